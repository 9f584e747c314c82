"""The forms of the norms and the title page, and the parameter file's own text."""

import json

from flask import Blueprint, abort, redirect, request
from flask.typing import ResponseReturnValue

from relia.serve.checking import shape_for
from relia.serve.edits import edited
from relia.serve.form import Control, control
from relia.serve.planning import shown_plans
from relia.serve.steps import Step, step_of
from relia.serve.views.frame import Screen, report_named, sent_stamp, step_url
from relia.serve.yaml_edit import Place

pages = Blueprint("forms", __name__)


@pages.get("/<any(norms, title, file):step>/<path:name>")
def form(step: str, name: str) -> ResponseReturnValue:
    screen = Screen(report_named(name), Step(step))
    if screen.step is Step.FILE:
        return screen.render("file.html.j2", text=screen.report.text())
    if screen.checked.method is None:
        return redirect(step_url(Step.FILE, screen.report))
    return _form(screen, "form.html.j2")


@pages.post("/<any(norms, title, report):step>/<path:name>")
def edit(step: str, name: str) -> ResponseReturnValue:
    """One field. The answer has the form itself only where its layout has changed, so typing is not disturbed."""
    report, action, typed = report_named(name), request.form["action"], request.form.get("value", "")
    place, shape = _place(request.form["place"]), shape_for(report)
    report.change(sent_stamp(), lambda text: edited(text, shape, action, place, typed))
    screen = Screen(report, Step(step))
    if action not in ("add", "remove", "rename", "none"):
        return _form(screen, "saved.html.j2")
    return _form(screen, "accepted.html.j2" if screen.step is Step.REPORT else "form.html.j2")


@pages.post("/file/<path:name>")
def save_text(name: str) -> ResponseReturnValue:
    report = report_named(name)
    report.change(sent_stamp(), lambda _old: request.form["text"].replace("\r\n", "\n"))
    return Screen(report, Step.FILE).render("saved.html.j2", plans=None)


def controls(screen: Screen) -> list[Control]:
    checked, files = screen.checked, screen.report.neighbours()
    own = {key: shape for key, shape in checked.shape.fields.items() if step_of(key, checked) is screen.step}
    with screen.speaking():
        return [control(shape, (key,), checked.values.get(key), files) for key, shape in own.items()]


def _form(screen: Screen, template: str) -> ResponseReturnValue:
    method = screen.checked.method
    is_planned = screen.step is Step.NORMS and method is not None and method.planned is not None
    plans = shown_plans(screen.checked) if is_planned else None
    return screen.render(template, controls=controls(screen) if method else [], plans=plans)


def _place(sent: str) -> Place:
    try:
        place = json.loads(sent)
    except ValueError:
        abort(400)
    is_place = isinstance(place, list) and all(type(key) in (str, int) for key in place)
    return tuple(place) if is_place and place and isinstance(place[0], str) else abort(400)
