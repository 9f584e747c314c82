"""A new report: from a method's example, from nothing, or from an earlier report."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import count

from relia.errors import InputError
from relia.inputs.notices import OBSERVATION
from relia.inputs.yaml_tree import leaves
from relia.language import _, current_language, pgettext
from relia.run.starter import write_starter
from relia.serve import yaml_edit
from relia.serve.report_file import PROGRAM_KEYS, ReportFile, values_of
from relia.serve.shapes import Shape, Widget
from relia.serve.workspace import OUT, Workspace, safe_name, write_whole
from relia.serve.yaml_edit import Place

_LONGEST_NAME = 50  # it stands twice in the path of a report, and Windows allows 260 signs
_OF_ONE_ISSUE = ("number", "date", "period", "received", "supersedes")


def from_example(workspace: Workspace, name: str, method: str) -> ReportFile:
    with workspace.lock:
        folder = _new_file(workspace, name).path.parent
        path = write_starter(method, folder, current_language())[0]
    return ReportFile(workspace, path.relative_to(workspace.root).as_posix())


def empty(workspace: Workspace, name: str, method: str) -> ReportFile:
    heading = _("A parameter file of relia. Edit it on relia's page, or in any text editor.")
    with workspace.lock:
        return _written(_new_file(workspace, name), f"# {heading}\nmethod: {method}\nlanguage: {current_language()}\n")


def from_earlier(earlier: ReportFile, name: str, shape: Shape) -> ReportFile:
    """Its norms, title page and ways of reading stay. Its records, dates and accepted reservations do not."""
    text, values = earlier.text(), earlier.values()
    for place in _outdated(values, shape):
        text = yaml_edit.clear(text, place) if yaml_edit.value_at(values, place) is not None else text
    with earlier.workspace.lock:
        report = _written(_new_file(earlier.workspace, name), text)
        sources, targets = earlier.files(), report.files()
        for file in _carried(earlier, shape):
            with suppress(InputError):  # the check will tell of it
                if targets.holds(file):
                    content = sources.read(file)
                    targets.path(file).parent.mkdir(parents=True, exist_ok=True)
                    write_whole(targets.path(file), content)
    return report


def _outdated(values: dict[str, object], shape: Shape) -> Iterator[Place]:
    yield from (("report", key) for key in _OF_ONE_ISSUE)
    yield ("accepted_reservations",)
    # The first date that records were kept from holds for every year.
    yield from ((key,) for key in values if key in OBSERVATION - {"start_date"} and key in shape.fields)


def _carried(earlier: ReportFile, shape: Shape) -> Iterator[str]:
    """The logo, the appendices and the like, and the user's own notebook and templates."""
    values = values_of(earlier.text())
    for path, value in leaves(values):
        inner = (shape.at(path[:depth]) for depth in range(len(path) + 1))
        if isinstance(value, str) and any(each and each.widget is Widget.FILE for each in inner):
            yield value
    notebook, templates = (values.get(key) for key in PROGRAM_KEYS)
    yield from [notebook] if isinstance(notebook, str) else ()
    with suppress(InputError):
        if isinstance(templates, str):
            yield from (f"{templates}/{name}" for name in earlier.files().read_folder(templates))


def _new_file(workspace: Workspace, name: str) -> ReportFile:
    """In a folder of its own, so that its tables cannot replace another report's."""
    taken = {OUT, *(path.name.casefold() for path in workspace.root.iterdir())}
    if not (wanted := safe_name(name[:_LONGEST_NAME]).lstrip("_")):
        stem = pgettext("page", "Report")
        wanted = next(each for n in count(1) if (each := f"{stem} {n}").casefold() not in taken)
    if wanted.casefold() in taken or safe_name(wanted) != wanted:
        raise InputError(_('The name "{name}" is taken. Choose another.').format(name=wanted))
    return ReportFile(workspace, f"{wanted}/{wanted}.yaml")


def _written(report: ReportFile, text: str) -> ReportFile:
    report.path.parent.mkdir()
    write_whole(report.path, text.encode())
    return report
