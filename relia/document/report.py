"""The report as a notebook sees it: it shows blocks, one step of the method at a time, and then finishes."""

import io
import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from IPython.display import display

from relia import installation, registry
from relia.document import back_matter, closing, issuing, reservations, sections
from relia.document.blocks import (
    MIME_TYPE,
    VERDICT_PLACES,
    Aside,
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
    flattened,
    labels_from,
    restart_labels,
)
from relia.document.ledger import Ledger
from relia.document.notebook_outputs import show_frames_and_plots
from relia.document.previews import preview_html
from relia.document.rich_text import Inline
from relia.inputs.analysis import Analysis
from relia.inputs.analysis import strict_json as strict_json
from relia.inputs.common import Period, ReportDetails
from relia.inputs.files import digest
from relia.inputs.loading import Inputs, load
from relia.inputs.method import DataT, Document, Method, ParamsT
from relia.inputs.supplements import read_supplements
from relia.language import _, choose_language
from relia.verdict import Verdict

RESULTS_FORMAT = 1
_WORDED = ("text", "items", "caption", "header", "note", "legend", "source")


def open_report(
    method: Method[ParamsT, DataT], params_file: str | Path = "", overrides: Sequence[str] = ()
) -> tuple["Report", ParamsT, DataT]:
    """Read and check the parameters and tables; with no file named, those of the method's example."""
    inputs = load(method, params_file or method.example(), overrides)
    choose_language(inputs.params.language, method.name)
    show_frames_and_plots()
    restart_labels()
    return Report(inputs, method.document), inputs.params, inputs.data


class Report:
    def __init__(self, inputs: Inputs[Any, Any], document: Document | None = None) -> None:
        self._inputs, self._document = inputs, document or Document()
        self._folder = inputs.files.folder.absolute()
        self._details: ReportDetails = inputs.params.report
        self._title, self._source, self._plan_only = "", "", False
        self._doubts = [Caution(notice.code, notice.message, notice.could_change_verdict) for notice in inputs.notices]
        supplements = read_supplements(inputs.file, self._details, inputs.files)
        with labels_from("appendix"):
            self._appendices = list(flattened(back_matter.appendices(inputs, supplements)))
        self._ledger = Ledger(after_cell=self._close)
        # From `finish` on: what it was given, the closing's parts by name, and what they were made from.
        self._verdict: Verdict | None = None
        self._results: dict[str, Any] | None = None
        self._closing: dict[str, dict[str, Any]] = {}
        self._state: object = None

    def begin(self, title: str, *, source: str, plan_only: bool = False, period: Period | None = None) -> None:
        """Name the report and its source document, and show the sections that identify the test.

        `period` gives the test's dates where they follow from the data and the user states none.
        """
        self._details = self._details.model_copy(update={"period": self._details.period or period})
        self._title, self._source, self._plan_only = title, source, plan_only
        of_a_test = self._document.of_a_test
        self.show(sections.identification(self._details, source=source, plan_only=plan_only, of_a_test=of_a_test))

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

    def preview(self, caption: str, content: Any) -> None:
        """Show a table to the analyst in Jupyter. It is no part of the report.

        `content` is a DataFrame, a result, or rows as `{title: value}`. `relia report` never looks at it, so a
        generator of rows, or a function that returns any of these, costs a batch nothing.
        """
        if self._ledger.kernel and (html := preview_html(caption, content)):
            # To the exporters this is a part with no blocks.
            display({MIME_TYPE: part_of("preview", Place.BODY, []), "text/html": html}, raw=True)

    def file(self, name: str) -> io.BytesIO:
        """A file that `extra_files` names."""
        return io.BytesIO(self._inputs.files.read(name))

    def finish(self, verdict: Verdict | None, results: Mapping[str, Any]) -> None:
        """Show the title page, the warnings, the last appendices and the results.

        What a later cell adds still counts: the parts that it changes are shown again at its end.
        """
        self._verdict, self._results = verdict, strict_json(results)
        self._closing, self._state = {}, None
        self._close()

    def _close(self) -> None:
        if self._results is None:
            return
        noted = [self._ledger.asides(kind) for kind in (Caution, Remark, Reservation, Check)]
        state = (noted, self._ledger.formulas(), list(self._inputs.files.used))
        if state == self._state:
            return
        self._state = state
        with labels_from("closing"):
            parts = [part_of(name, place, blocks) for name, place, blocks in self._closing_parts(self._results)]
        # Of a later cell's, the exporters must know that they amend this very run.
        run = self._closing.get("record", {}).get("run") or digest(json.dumps(parts).encode())[:12]
        parts.append(part_of("record", Place.TITLE, []) | {"record": self._record()})
        for part in parts:
            part["run"] = run
        changed = [part for part in parts[:-1] if part["blocks"] and part != self._closing.get(part["part"])]
        self._closing = {part["part"]: part for part in parts}
        self._ledger.show(changed)
        self._ledger.show(parts[-1:], metadata={"relia": {"folder": str(self._folder)}})

    def _closing_parts(self, results: Mapping[str, Any]) -> Iterator[tuple[str, Place, Part]]:
        inputs, details, document = self._inputs, self._details, self._document
        cautions = self._cautions()
        if missing := sections.missing_items(details, plan_only=self._plan_only):
            message = _("This report is a draft. It does not state {items}.").format(items=", ".join(missing))
            cautions.append(Caution("draft", message))
        name = _(document.plan_name if self._plan_only else document.name)
        page = closing.title_page(inputs, name=name, title=self._title, source=self._source, draft=bool(missing))
        yield "title", Place.TITLE, page
        warned = [Notice(caution.message) for caution in cautions] or Paragraph(_("There are no warnings."))
        yield "warnings", Place.SUMMARY, [issuing.supersession(details), Heading(_("Warnings"), 2), warned]
        signed = closing.sign_off(details, plan_only=self._plan_only, of_a_test=document.of_a_test)
        yield "sign-off", Place.CONCLUSION, signed
        analysis = self._analysis(self._verdict, results)
        checks = self._ledger.asides(Check)
        if analysis.doubted_data():
            how = _("The warnings on the summary page name the doubts.")
            checks.append(Check(_("The records are right, and were read as meant"), Outcome.RESERVATION, how))
        assumptions = list(flattened(closing.assumptions(self._ledger.asides(Remark), self._ledger.formulas(), checks)))
        reproduction = list(flattened(closing.reproduction(inputs)))
        yield "lists", Place.LISTS, back_matter.lists(document, details, self._words([*assumptions, *reproduction]))
        yield "appendices", Place.APPENDIX, self._appendices
        yield "assumptions", Place.LAST_APPENDICES, assumptions
        yield "reproduction", Place.LAST_APPENDICES, reproduction
        own = {"own_notebook": bool(inputs.params.notebook), "own_templates": bool(inputs.params.templates)}
        yield "command", Place.LAST_APPENDICES, closing.command(inputs.file.overrides, **own)
        common = {
            "format": RESULTS_FORMAT,
            "method": inputs.params.method,
            "verdict": self._verdict,
            "warnings": [{"code": caution.code, "message": caution.message} for caution in cautions],
            **analysis.reservation_lists(),
        }
        common = strict_json(common)
        yield "results", Place.BODY, Results({**common, **results, **common})

    def _record(self) -> dict[str, Any]:
        """What the report was computed from, so that an exporter can attach it."""
        inputs, params = self._inputs, self._inputs.params
        return {
            "method": params.method,
            "language": params.language,
            "parameter_file": inputs.file.name,
            "overrides": list(inputs.file.overrides),
            "inputs": [[name, digest(content)] for name, content in inputs.files.used.items()],
            "notebook": params.notebook,
            "templates": params.templates,
            "software": installation.software_names(),
            "plugin": registry.describe_plugin(params.method),
        }

    def _words(self, more: Sequence[Block | Aside]) -> str:
        """The report's own, without those of its long lists."""
        blocks = [payload["block"] for payload in self._ledger.payloads() if "block" in payload]
        blocks += [block.as_json() for block in more if isinstance(block, Block)]
        texts = [[block.get(key) for key in _WORDED] + block.get("rows", [])[:30] for block in blocks]
        return json.dumps(texts, ensure_ascii=False).replace("\\n", " ")

    def _cautions(self) -> list[Caution]:
        shown = self._ledger.asides(Caution)
        return [*dict.fromkeys([*self._doubts, *shown]), *issuing.cautions(self._details, self._ledger.formulas())]

    def _analysis(self, verdict: Verdict | None, results: Mapping[str, Any]) -> Analysis:
        """With what the cells have shown so far."""
        return Analysis.of(self._inputs.params, verdict, results, self._ledger.asides(Reservation), self._cautions())

    def _show(self, place: Place, parts: Sequence[Part]) -> None:
        payloads = []
        for part in flattened(parts):
            if not isinstance(part, Block):
                self._ledger.note(part)
                continue
            if isinstance(part, Formula) and part.origin:
                part = issuing.with_comparisons(part, self._details.formula_checks)
                self._ledger.note(part)
            block = part.as_json()
            if isinstance(part, Statement) and place in VERDICT_PLACES:
                # For the notebook's reader. The outline does it again, with any reservation that comes later.
                block = reservations.qualified(block, self._analysis(part.verdict, {}).reservation_lists())
            payloads.append({"place": place.value, "block": block})
        self._ledger.show(payloads)


def part_of(name: str, place: Place, blocks: Part) -> dict[str, Any]:
    """The payload of a part of the closing. It takes the place of an earlier one of that name."""
    shown = [block.as_json() for block in flattened([blocks]) if isinstance(block, Block)]
    return {"place": place.value, "part": name, "blocks": shown}
