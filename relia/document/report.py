"""The report as a notebook sees it: it shows blocks, one step of the method at a time, and then finishes."""

import io
import math
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from IPython.display import display

from relia import installation
from relia.document import closing, reservations, sections
from relia.document.blocks import (
    VERDICT_PLACES,
    Block,
    Caution,
    Check,
    Formula,
    Heading,
    Notice,
    Outcome,
    Paragraph,
    Part,
    Place,
    Remark,
    Reservation,
    Results,
    Statement,
    bundle_of,
    flattened,
    restart_labels,
)
from relia.document.notebook_outputs import show_frames_and_plots
from relia.document.rich_text import Inline
from relia.inputs.common import Period, ReportDetails
from relia.inputs.loading import Inputs, load
from relia.inputs.method import DataT, Method, ParamsT
from relia.language import _, choose_language
from relia.verdict import Verdict

RESULTS_FORMAT = 1


def open_report(
    method: Method[ParamsT, DataT], params_file: str | Path = "", overrides: Sequence[str] = ()
) -> tuple["Report", ParamsT, DataT]:
    """Read and check the parameters and tables; with no file named, those of the method's example."""
    inputs = load(method, params_file or installation.example(method.name), overrides)
    choose_language(inputs.params.language, method.name)
    show_frames_and_plots()
    restart_labels()
    return Report(inputs), inputs.params, inputs.data


class Report:
    def __init__(self, inputs: Inputs[Any, Any]) -> None:
        self._inputs = inputs
        self._details: ReportDetails = inputs.params.report
        self._title, self._source, self._plan_only = "", "", False
        self._cautions = [
            Caution("table-doubt", doubt, could_change_verdict=True)
            for reading in inputs.readings
            for doubt in reading.doubts
        ]
        self._remarks: list[Remark] = []
        self._formulas: list[Formula] = []
        self._reservations: dict[Reservation, None] = {}
        self._checks: list[Check] = []

    def begin(self, title: str, *, source: str, plan_only: bool = False, period: Period | None = None) -> None:
        """Name the report and its source document, and show the sections that identify the test.

        `period` gives the test's dates where they follow from the data and the user states none.
        """
        self._details = self._details.model_copy(update={"period": self._details.period or period})
        self._title, self._source, self._plan_only = title, source, plan_only
        self.show(sections.identification(self._details, source=source, plan_only=plan_only))

    def section(self, name: sections.SectionName) -> None:
        """Start one of the sections that every report has."""
        self.show(sections.heading(name, plan_only=self._plan_only))

    def heading(self, title: Inline, level: int = 1) -> None:
        self.show(Heading(title, level))

    def show(self, *parts: Part) -> None:
        """Add to the numbered sections. Warnings, remarks, reservations and checks go to their own places."""
        self._show(Place.BODY, parts)

    def recommendations(self, derived: Sequence[Inline] = ()) -> None:
        self.show(sections.recommendations(self._details, derived))

    def summary(self, *parts: Part) -> None:
        """Add to the page that follows the title page."""
        self._show(Place.SUMMARY, parts)

    def conclusion(self, *parts: Part) -> None:
        """Add to the conclusion, above the signatures."""
        self._show(Place.CONCLUSION, parts)

    def appendix(self, *parts: Part) -> None:
        """Add to the appendices. Each first-level heading starts one."""
        self._show(Place.APPENDIX, parts)

    def file(self, name: str) -> io.BytesIO:
        """A file that `extra_files` names."""
        return io.BytesIO(self._inputs.files.read(name))

    def finish(self, verdict: Verdict | None, results: Mapping[str, Any]) -> None:
        """Show the title page, the warnings, the last appendices and the results."""
        details = self._details
        cautions = list(self._cautions)
        if missing := sections.missing_items(details, plan_only=self._plan_only):
            message = _("This report is a draft. It does not state {items}.").format(items=", ".join(missing))
            cautions.append(Caution("draft", message))
        page = closing.title_page(
            self._inputs, title=self._title, source=self._source, draft=bool(missing), plan_only=self._plan_only
        )
        self._show(Place.TITLE, [page])
        warned = [Notice(caution.message) for caution in cautions]
        self.summary(Heading(_("Warnings"), 2), warned or Paragraph(_("There are no warnings.")))
        self.conclusion(closing.sign_off(details, plan_only=self._plan_only))
        passes = verdict is Verdict.COMPLIES or _any_pass(results)
        checks = [*self._checks, *self._check_of_records(passes=passes)]
        last = [*closing.assumptions(self._remarks, self._formulas, checks), *closing.reproduction(self._inputs)]
        self._show(Place.LAST_APPENDICES, last)
        common = {
            "format": RESULTS_FORMAT,
            "method": self._inputs.params.method,
            "verdict": verdict,
            "warnings": [{"code": caution.code, "message": caution.message} for caution in cautions],
            **self._reservation_lists(passes=passes),
        }
        self.show(Results(strict_json({**common, **results, **common})))

    def _reservation_lists(self, *, passes: bool) -> dict[str, Any]:
        found = list(self._reservations)
        if passes and (doubt := reservations.doubted_data(self._cautions)):
            found.append(doubt)
        return reservations.as_results(found, self._inputs.params.accepted_reservations)

    def _check_of_records(self, *, passes: bool) -> list[Check]:
        if not (passes and reservations.doubted_data(self._cautions)):
            return []
        how = _("The warnings on the summary page name the doubts.")
        return [Check(_("The records are right, and were read as meant"), Outcome.RESERVATION, how)]

    def _show(self, place: Place, parts: Sequence[Part]) -> None:
        for part in flattened(parts):
            if isinstance(part, Statement) and place in VERDICT_PLACES:
                # For the notebook's reader. The outline does it again, with any reservation that comes later.
                lists = self._reservation_lists(passes=part.verdict is Verdict.COMPLIES)
                display(bundle_of(reservations.qualified(part.as_json(), lists), place), raw=True)
            elif isinstance(part, Block):
                display(part.bundle(place), raw=True)
            if isinstance(part, Formula) and part.origin:
                self._formulas.append(part)
            elif isinstance(part, Caution) and part not in self._cautions:
                self._cautions.append(part)
            elif isinstance(part, Remark) and part not in self._remarks:
                self._remarks.append(part)
            elif isinstance(part, Reservation):
                self._reservations[part] = None
            elif isinstance(part, Check):
                self._checks.append(part)


def _any_pass(results: Any) -> bool:
    """Whether an indicator, type or group complies, though the whole may not."""
    if isinstance(results, Mapping):
        if results.get("verdict") == Verdict.COMPLIES:
            return True
        results = list(results.values())
    return isinstance(results, list | tuple) and any(map(_any_pass, results))


def strict_json(value: Any) -> Any:
    """Plain Python values; an open bound, or a value that was not estimated, is None."""
    if isinstance(value, Mapping):
        return {str(key): strict_json(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [strict_json(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, date):
        return value.isoformat().removesuffix("T00:00:00") if value == value else None
    if isinstance(value, str):
        return str(value)
    if value is None or isinstance(value, int):
        return value
    raise TypeError(f"results.json cannot hold a {type(value).__name__}")
