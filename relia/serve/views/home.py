"""The first screen: the reports in the folder, and the start of a new one."""

from dataclasses import dataclass
from typing import Any

from flask import Blueprint, g, make_response, redirect, render_template, request
from flask.typing import ResponseReturnValue

from relia.errors import InputError
from relia.inputs.method import Method
from relia.language import _, speaking
from relia.methods import usable_methods
from relia.serve import history, starting
from relia.serve.checking import shape_for
from relia.serve.report_file import ReportFile
from relia.serve.site import site
from relia.serve.steps import Step
from relia.serve.views.frame import report_named, step_url
from relia.serve.yaml_edit import value_at

pages = Blueprint("home", __name__)


@dataclass(frozen=True)
class Offer:
    name: str
    topic: str
    decides: str


@dataclass(frozen=True)
class Row:
    report: ReportFile
    url: str
    subject: str
    edition: history.Edition | None

    @property
    def is_stale(self) -> bool:
        return self.edition is not None and not history.is_up_to_date(self.report, self.edition)


@pages.get("/")
def home() -> str:
    workspace = site().workspace
    rows = [_row(ReportFile(workspace, name)) for name in workspace.parameter_files()]
    offers = list(map(_offer, usable_methods().values()))
    return render_template("home.html.j2", rows=rows, offers=offers, folder=workspace.root)


@pages.post("/new")
def new() -> ResponseReturnValue:
    method, name = request.form.get("method"), request.form.get("name", "")
    if method is None or method not in usable_methods():
        raise InputError(_("Choose a method first."))
    start = starting.from_example if request.form.get("start") == "example" else starting.empty
    return _go_to(start(site().workspace, name, method))


@pages.post("/next/<path:name>")
def next_report(name: str) -> ResponseReturnValue:
    earlier = report_named(name)
    return _go_to(starting.from_earlier(earlier, request.form.get("name", ""), shape_for(earlier)))


@pages.get("/stamp/<path:name>")
def stamp(name: str) -> ResponseReturnValue:
    return {"stamp": report_named(name).stamp()}


@pages.post("/quit")
def quit_serving() -> str:
    site().quitting.set()
    return render_template("stopped.html.j2")


def _go_to(report: ReportFile) -> ResponseReturnValue:
    url = step_url(Step.RECORDS, report)
    return make_response("", {"HX-Redirect": url}) if "HX-Request" in request.headers else redirect(url, 303)


def _offer(method: Method[Any, Any]) -> Offer:
    name, document = method.name, method.document
    with speaking(g.language, name):
        return Offer(name, _(document.topic) if document.topic else name, document.decides and _(document.decides))


def _row(report: ReportFile) -> Row:
    edition, subject = history.current(report), value_at(report.values(), ("report", "object", "name"))
    url = step_url(Step.REPORT if edition else Step.RECORDS, report)
    return Row(report, url, subject if isinstance(subject, str) else "", edition)
