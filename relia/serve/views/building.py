"""The report screen: building, reading and downloading a report, and its earlier builds."""

from dataclasses import replace
from io import BytesIO
from itertools import dropwhile

from flask import Blueprint, abort, make_response, redirect, render_template, request, send_file
from flask.typing import ResponseReturnValue

from relia.serve import history
from relia.serve.builds import Build, Stage, can_make_word
from relia.serve.checking import shape_for
from relia.serve.form import Control
from relia.serve.guards import REPORT_POLICY
from relia.serve.report_file import ReportFile
from relia.serve.site import site
from relia.serve.steps import Step
from relia.serve.views.forms import controls
from relia.serve.views.frame import Screen, report_named, step_url

pages = Blueprint("building", __name__)
_MOST_CHANGES = 40


@pages.get("/report/<path:name>")
def report(name: str) -> ResponseReturnValue:
    found = report_named(name)
    last = site().builds.of(found)
    return _report(found, last if last and last.is_news else None)


@pages.post("/build/<path:name>")
def build(name: str) -> ResponseReturnValue:
    found = report_named(name)
    site().builds.start(found, word="word" in request.form)
    return progress(name)


@pages.post("/cancel/<path:name>")
def cancel(name: str) -> ResponseReturnValue:
    site().builds.cancel(report_named(name))
    return progress(name)


@pages.get("/progress/<path:name>")
def progress(name: str) -> ResponseReturnValue:
    found = report_named(name)
    running = site().builds.of(found)
    if running and running.stage:
        is_poll = request.method == "GET"
        template = "progress.html.j2" if is_poll else "running.html.j2"
        return render_template(template, report=found, build=running, stages=list(Stage))
    response = make_response(_report(found, running))
    response.headers.update({"HX-Retarget": "#step", "HX-Reswap": "innerHTML"})
    return response


@pages.get("/built/<edition>/<file>/<path:name>")
def built(edition: str, file: str, name: str) -> ResponseReturnValue:
    found = report_named(name)
    path = _editions_from(found, edition)[0].folder / file
    if file not in history.DOWNLOADS or not found.workspace.holds(path) or not path.is_file():
        abort(404)
    if "view" in request.args and file == "report.html":
        return make_response(path.read_bytes(), {"Content-Security-Policy": REPORT_POLICY})
    stem = found.path.stem + ("" if edition == history.CURRENT else f" ({edition})")
    # From memory: Windows could not move a file to the history while it was being sent.
    return send_file(BytesIO(path.read_bytes()), as_attachment=True, download_name=stem + path.suffix)


@pages.get("/changes/<edition>/<path:name>")
def changes(edition: str, name: str) -> ResponseReturnValue:
    found = report_named(name)
    after, *earlier = _editions_from(found, edition)
    before = earlier[0] if earlier else abort(404)
    results = list(history.changed_results(before, after))
    return render_template(
        "changes.html.j2",
        inputs=list(history.changed_inputs(before, after, shape_for(found))),
        results=results[:_MOST_CHANGES],
        more=max(0, len(results) - _MOST_CHANGES),
    )


def _offering(accepted: Control, editions: list[history.Edition]) -> Control:
    """The reservations that the report has come first among those to accept."""
    codes = {reservation.get("code") for edition in editions[:1] for reservation in edition.reservations}
    return replace(accepted, options=dict(sorted(accepted.options.items(), key=lambda option: option[0] not in codes)))


def _editions_from(report: ReportFile, key: str) -> list[history.Edition]:
    return list(dropwhile(lambda edition: edition.key != key, history.editions(report))) or abort(404)


def _report(found: ReportFile, last: Build | None) -> ResponseReturnValue:
    screen = Screen(found, Step.REPORT)
    if screen.checked.method is None:
        return redirect(step_url(Step.FILE, found))
    editions = history.editions(found)
    return screen.render(
        "report.html.j2",
        build=last,
        stages=list(Stage),
        editions=editions,
        is_up_to_date=bool(editions) and history.is_up_to_date(found, editions[0]),
        can_make_word=can_make_word(),
        controls=[_offering(each, editions) for each in controls(screen)],
    )
