"""What every screen of one report shares: finding it, checking it, and the frame around its content."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flask import Response, abort, g, make_response, render_template, request, url_for

from relia.language import _, speaking
from relia.serve.checking import Checked, check
from relia.serve.report_file import ReportFile
from relia.serve.site import site
from relia.serve.steps import Step, findings, titles

STAMP = "Relia-Stamp"


def report_named(name: str) -> ReportFile:
    if not site().workspace.is_parameter_file(name):
        abort(404)
    return ReportFile(site().workspace, name)


def sent_stamp() -> str:
    return request.headers.get(STAMP, "")


def step_url(step: Step, report: ReportFile, **query: Any) -> str:
    endpoint = {Step.RECORDS: "records.records", Step.REPORT: "building.report"}.get(step)
    if endpoint:
        return url_for(endpoint, name=report.name, **query)
    return url_for("forms.form", step=str(step), name=report.name, **query)


class Screen:
    """One answer about a report, as it is on the disk now."""

    def __init__(self, report: ReportFile, step: Step) -> None:
        self.report, self.step = report, step
        self.stamp = report.stamp()  # before the check, so that a change between the two is not missed
        self.checked: Checked = check(report)
        self.findings = findings(report, self.checked)

    @contextmanager
    def speaking(self) -> Iterator[None]:
        """In the terms of the report's method."""
        method = self.checked.method
        with speaking(g.language, method.name if method else None):
            yield

    def render(self, template: str, **content: Any) -> Response:
        """The whole page; or, for htmx, the step's content with the parts of the frame that may have changed."""
        method = self.checked.method
        with self.speaking():
            page = render_template(
                template,
                report=self.report,
                step=self.step,
                steps=titles(),
                step_url=lambda step, **query: step_url(step, self.report, **query),
                stamp=self.stamp,
                checked=self.checked,
                findings=self.findings,
                topic=method and (_(method.document.topic) if method.document.topic else method.name),
                is_part="HX-Request" in request.headers,
                **content,
            )
        response = make_response(page)
        response.headers[STAMP] = self.stamp
        return response
