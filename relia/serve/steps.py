"""The steps of a report on the page, and which of them each parameter and each problem belongs to."""

from dataclasses import dataclass
from enum import StrEnum, auto

from relia.errors import Problem
from relia.inputs.common import CommonParams
from relia.language import _, pgettext
from relia.serve.checking import Checked
from relia.serve.form import control_id
from relia.serve.history import label_of
from relia.serve.report_file import PROGRAM_KEYS, ReportFile


class Step(StrEnum):
    RECORDS = auto()
    NORMS = auto()
    TITLE = auto()
    REPORT = auto()
    FILE = auto()


def titles() -> dict[Step, str]:
    return {
        Step.RECORDS: _("Records"),
        Step.NORMS: _("Norms and plan"),
        Step.TITLE: _("Title page"),
        Step.REPORT: pgettext("page", "Report"),
        Step.FILE: _("Parameter file"),
    }


@dataclass(frozen=True)
class Finding:
    """A problem, with where on the page it can be mended."""

    step: Step
    problem: Problem
    place: str  # in the form's words; empty for a problem in a table
    targets: tuple[str, ...] = ()  # its control, and then those that hold it

    @property
    def text(self) -> str:
        return self.problem.message if self.place else str(self.problem)

    @property
    def is_omission(self) -> bool:
        return self.problem.message == _("this key is required. Add it.")


def step_of(key: str, checked: Checked) -> Step:
    """Of a key at the top level."""
    shape = checked.shape.fields.get(key) if checked.method else None
    if shape is None or key in ("method", *PROGRAM_KEYS):
        return Step.FILE
    if key == "accepted_reservations":
        return Step.REPORT
    if key in CommonParams.model_fields:
        return Step.TITLE
    return Step.RECORDS if shape.is_all_tables else Step.NORMS


def findings(report: ReportFile, checked: Checked) -> list[Finding]:
    found = []
    for problem in checked.problems:
        if problem.file != report.path.name and checked.method:
            found.append(Finding(Step.RECORDS, problem, ""))
            continue
        path = tuple((problem.column or "").split("."))
        step = step_of(path[0], checked)
        place = "" if step is Step.FILE else label_of(path, checked.shape)
        found.append(Finding(step, problem, place, tuple(control_id(path[:n]) for n in range(len(path), 0, -1))))
    return found
