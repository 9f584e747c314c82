"""The records screen: dropping files in, and saying how their tables are to be read."""

import io
from collections.abc import Sequence
from dataclasses import dataclass

from flask import Blueprint, abort, redirect, request, send_file
from flask.typing import ResponseReturnValue

from relia.errors import Problem
from relia.inputs.blank_workbook import blank_workbook
from relia.inputs.tables import Preview, Reading
from relia.language import _
from relia.serve import sheets, table_edits, uploads
from relia.serve.checking import Checked, Slot, check, files_of, has_files
from relia.serve.form import control
from relia.serve.report_file import TABLE_SUFFIXES, ReportFile
from relia.serve.steps import Step
from relia.serve.views.frame import Screen, report_named, sent_stamp, step_url
from relia.serve.yaml_edit import value_at

pages = Blueprint("records", __name__)
_WITH_OWN_CONTROLS = ("file", "sheet", "columns", "ignore", "where", "values")


@dataclass(frozen=True)
class Tab:
    slot: Slot
    files: Sequence[str]
    previews: Sequence[Preview]
    is_faulty: bool
    is_there: bool  # any of its files


@pages.get("/records/<path:name>")
def records(name: str) -> ResponseReturnValue:
    return _records(report_named(name))


@pages.post("/records/<path:name>")
def choose(name: str) -> ResponseReturnValue:
    report = report_named(name)
    checked = _with_method(check(report))
    slot = next((slot for slot in checked.slots if slot.key == request.args.get("table")), None) or abort(400)
    report.change(sent_stamp(), lambda text: table_edits.with_choice(text, checked.shape, slot, request.form))
    return _records(report)


@pages.post("/upload/<path:name>")
def upload(name: str) -> ResponseReturnValue:
    report = report_named(name)
    report.require_unchanged(sent_stamp())
    sent = {uploads.name_for(report, file.filename or ""): file for file in request.files.getlist("files")}
    notes = []
    for own, file in sent.items():
        if kept := uploads.store(report, own, file.read()):
            message = _("The earlier {file} is kept as {kept}.")
            notes.append(message.format(file=own, kept=kept.relative_to(report.path.parent).as_posix()))
    checked = _with_method(check(report))
    in_use = {file for slot in checked.slots for file in files_of(slot, checked)}
    chosen = uploads.assignments(checked, [own for own in sent if own not in in_use], report.files())
    slots = [slot for slot in checked.slots if slot.key in chosen]

    def assign(text: str) -> str:
        for slot in slots:
            text = table_edits.with_files(text, checked.shape, slot, chosen[slot.key])
        return text

    report.change(sent_stamp(), assign)
    if unused := [own for own in sent if own not in in_use.union(*chosen.values())]:
        message = _("Saved, and not yet used: {files}. Choose a table's file below, or a picture on the title page.")
        notes.append(message.format(files=", ".join(unused)))
    return _records(report, notes)


@pages.get("/blank/<path:name>")
def blank(name: str) -> ResponseReturnValue:
    screen = Screen(report_named(name), Step.RECORDS)
    with screen.speaking():
        specs = tuple(slot.spec for slot in _with_method(screen.checked).slots if slot.spec) or abort(404)
        return send_file(io.BytesIO(blank_workbook(specs)), as_attachment=True, download_name=_("records.xlsx"))


def _with_method(checked: Checked) -> Checked:
    return checked if checked.method else abort(400)


def _records(report: ReportFile, notes: Sequence[str] = ()) -> ResponseReturnValue:
    screen = Screen(report, Step.RECORDS)
    checked = screen.checked
    if checked.method is None:
        return redirect(step_url(Step.FILE, report))
    with screen.speaking():
        previews = checked.reader.previews(sheets.PREVIEW_ROWS)
        tabs = [_tab(slot, previews, screen) for slot in checked.slots]
        asked = [tab for tab in tabs if tab.slot.key == request.args.get("table")]
        tab = next(iter([*asked, *(tab for tab in tabs if tab.is_faulty), *tabs]), None)
        content = _table(tab, screen) if tab else {}
    others = [preview for each in tabs if each is not tab for preview in each.previews]
    own = tab.previews if tab else ()
    # One sheet may hold two tables.
    elsewhere = [one for one in checked.problems if _is_in_any(one, others) and not _is_in_any(one, own)]
    return screen.render("records.html.j2", tabs=tabs, tab=tab, notes=notes, elsewhere=elsewhere, **content)


def _is_in_any(problem: Problem, previews: Sequence[Preview]) -> bool:
    return any(sheets.is_in(problem, preview) for preview in previews)


def _tab(slot: Slot, previews: Sequence[Preview], screen: Screen) -> Tab:
    files = files_of(slot, screen.checked)
    own = [preview for preview in previews if preview.name == slot.shape.key]
    problems = screen.checked.problems
    in_sheet = any(_is_in_any(problem, own) for problem in problems)
    in_file = not own and any(problem.file in files for problem in problems)
    in_keys = any(f"{problem.column}.".startswith(f"{slot.key}.") for problem in problems)
    is_faulty = in_sheet or in_file or in_keys or any(preview.missing for preview in own)
    return Tab(slot, files, own, is_faulty, has_files(slot, screen.checked))


def _table(tab: Tab, screen: Screen) -> dict[str, object]:
    slot, checked = tab.slot, screen.checked
    faulty = (n for n, each in enumerate(tab.previews) if any(sheets.is_in(one, each) for one in checked.problems))
    part = max(0, min(request.args.get("part", next(faulty, 0), type=int), len(tab.previews) - 1))
    view = None
    if tab.previews and slot.spec and slot.source:
        header_row = request.args.get("header", 0, type=int)
        view = sheets.SheetView(tab.previews[part], slot.spec, slot.source, checked.problems, header_row)
    stated = value_at(checked.values, slot.place)
    stated = stated if isinstance(stated, dict) else {"file": stated}
    encoding = slot.source.encoding if slot.source else None
    names = [name for file in tab.files for name in checked.reader.sheet_names(file, encoding)]
    options = {key: shape for key, shape in slot.shape.fields.items() if key not in _WITH_OWN_CONTROLS}
    files, chosen_sheets = _listed(stated.get("file")), _listed(stated.get("sheet"))
    return {
        "part": part,
        "is_stated": any(stated.values()),
        "view": view,
        "meanings": sheets.meanings,
        "most_values": sheets.MOST_VALUES,
        "chosen_files": files,
        "file_choices": list(dict.fromkeys([*screen.report.neighbours(TABLE_SUFFIXES), *files])),
        "chosen_sheets": chosen_sheets,
        "sheet_choices": list(dict.fromkeys([*names, *chosen_sheets])),
        "options": [control(shape, (*slot.place, key), stated.get(key), ()) for key, shape in options.items()],
        "reading": next((each for each in checked.reader.readings if view and _is_of(each, view.preview)), None),
    }


def _is_of(reading: Reading, preview: Preview) -> bool:
    return (reading.name, reading.sheet) == (preview.name, preview.sheet) and reading.file.startswith(preview.file)


def _listed(value: object) -> list[str]:
    return [each for each in (value if isinstance(value, list) else [value]) if isinstance(each, str)]
