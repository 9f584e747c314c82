"""A report from another release or build of relia, whose wording and layout cannot be built again."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from relia.inputs.loading import Inputs
from relia.language import _, choose_language
from relia.run import manifest
from relia.run.comparison import codes, leaves
from relia.run.job import Job
from relia.run.opening import open_inputs
from relia.run.pdf_pages import Document, squeezed
from relia.run.verification import companions, first_release
from relia.run.verification.corrections import UNDONE, corrections_for
from relia.run.verification.evidence import Evidence
from relia.run.verification.findings import Finding, Mark
from relia.run.verification.printed_numbers import Pool, figures_from
from relia.run.verification.results import Results, compare_with_another_build, unconfirmed, verdict_now
from relia.run.verification.summary import (
    Excerpt,
    FirstRelease,
    Span,
    departure_from_today,
    printed_conclusion,
    printed_summary,
    rewording,
)
from relia.run.verification.wholeness import check_wholeness


@dataclass(frozen=True)
class OtherBuild:
    evidence: Evidence
    job: Job
    computed: Mapping[str, bytes]
    pdf: Document | None
    rebuilt_pdf: Document | None
    language: str

    def findings(self, stated: Results, computed: Results) -> list[Finding]:
        corrections = corrections_for(computed["method"], self.evidence.record.release)
        undone = json.loads(self.computed[UNDONE]) if UNDONE in self.computed else None
        compared = compare_with_another_build(stated, computed, corrections, undone)
        findings = [*self._allowing_for_misreading(compared.findings, computed), *self._summaries(stated)]
        if compared.in_doubt_against and unconfirmed() not in findings:
            known = compared.in_doubt_against | {"warnings": stated["warnings"]}
            if any(self._departure(text, today, known) for text, today in self._summary_texts.values()):
                findings.append(unconfirmed())
        if self.pdf and self.rebuilt_pdf:
            findings += self._pages(self.pdf, self.rebuilt_pdf, stated)
        findings = self._allowing_for_new_remarks(findings, stated, computed)
        message = _(
            "the wording, and the tables, formulas and charts beyond the summary, since relia {release} (build "
            "{build}) wrote them. To compare them too: {how}"
        )
        record = self.evidence.record
        values = {
            "release": record.versions["relia"],
            "build": record.relia_sha256[:12],
            "how": record.how_to_install(),
        }
        return [*findings, Finding(Mark.UNCHECKED, message.format(**values), "release")]

    def _allowing_for_misreading(self, findings: list[Finding], computed: Results) -> list[Finding]:
        """Release 0.1.0 misread some untidy tables. That cannot be undone, so it cannot be told from a forgery."""
        differ = any(finding.mark is Mark.DIFFERS for finding in findings)
        if not (differ and self._is_first_release and not all(map(_is_plain, self._inputs.readings))):
            return findings
        message = _(
            "either the report was changed, or relia 0.1.0 misread a table: it could miss a unit, a count, a dash, a "
            "ditto mark or a row of totals"
        )
        doubts = [replace(finding, mark=Mark.UNCONFIRMED) for finding in findings]
        return [*doubts, Finding(Mark.UNCONFIRMED, message, "correction"), verdict_now(computed)]

    def _allowing_for_new_remarks(self, findings: list[Finding], stated: Results, computed: Results) -> list[Finding]:
        """With a warning or a reservation that the other build lacked, today's summary is no yardstick for its own."""
        has_more = any(codes(computed, kind) - codes(stated, kind) for kind in ("warnings", "reservations"))
        departures = [one for one in findings if (one.mark, one.code) == (Mark.DIFFERS, "summary")]
        if self._is_first_release or not (has_more and departures):
            return findings
        message = _("either the summary was changed, or the relia that wrote it did not yet warn of what this one does")
        doubts = [replace(one, mark=Mark.UNCONFIRMED) if one in departures else one for one in findings]
        return [*doubts, Finding(Mark.UNCONFIRMED, message, "correction")]

    @cached_property
    def _inputs(self) -> Inputs[Any, Any]:
        inputs = open_inputs(self.job)
        choose_language(self.language)
        return inputs

    @property
    def _is_first_release(self) -> bool:
        return self.evidence.record.versions["relia"] == first_release.RELEASE

    @property
    def _has_house_style(self) -> bool:
        return any(name.endswith(".typ.j2") for name in self.evidence.record.own_templates.files)

    @cached_property
    def _summary_texts(self) -> dict[str, tuple[str, str]]:
        """Each file's summary, and that of the same file as it is built today."""
        texts = {}
        if self.pdf and self.rebuilt_pdf:
            texts[manifest.PDF] = printed_summary(self.pdf).text, printed_summary(self.rebuilt_pdf).text
        for name in (name for name in companions.KINDS if name in self.evidence.files):
            twin = name if name in self.computed else companions.HTML
            today = companions.summary_of(twin, self.computed[twin])
            try:
                texts[name] = companions.summary_of(name, self.evidence.files[name]), today
            except companions.DAMAGE:
                texts[name] = "", today
        return texts

    def _departure(self, text: str, today: str, results: Results) -> tuple[Span, str] | None:
        record = self.evidence.record
        from_today = (
            departure_from_today(text, today, Pool(leaves(results))) if text else ((0, 0), _("it has no summary"))
        )
        if not self._is_first_release:
            return from_today
        if not (record.notebook.own or record.own_templates.folder):
            return FirstRelease(results, self._inputs.params).departure(text)
        # The authors' own notebook may add to the summary, or write another.
        return from_today and FirstRelease(results, self._inputs.params, Pool(printed=figures_from(today))).departure(
            text
        )

    def _summaries(self, stated: Results) -> Iterator[Finding]:
        for name, (text, today) in self._summary_texts.items():
            found = self._departure(text, today, stated)
            if found is None:
                message = _("{file}: the summary's verdicts and figures are those of the results").format(file=name)
                yield Finding(Mark.AGREES, message, "summary")
                yield from () if self._is_first_release else rewording(text, today)
            elif name == manifest.PDF and self.pdf:
                yield printed_summary(self.pdf).fault(*found)
            else:
                yield Finding(Mark.DIFFERS, f"{name}: {found[1]}", "summary")

    def _pages(self, pdf: Document, rebuilt: Document, stated: Results) -> Iterator[Finding]:
        faults = [*check_wholeness(pdf, rebuilt, house_style=self._has_house_style), *self._last_pages(pdf)]
        summary, conclusion = printed_summary(pdf), printed_conclusion(pdf)
        if found := self._other_conclusion(conclusion, printed_conclusion(rebuilt), stated):
            faults.append(conclusion.fault(found, _("the conclusion does not say what the results say")))
        if not self._has_house_style:
            own_pages = self._is_first_release and not self.evidence.record.notebook.own
            faults += summary.check_lettering(whole_pages=own_pages)
            first_line = re.match(r"\s*.*", conclusion.text)
            faults += Excerpt(pdf, conclusion.start, first_line[0] if first_line else "").check_lettering(
                whole_pages=False
            )
        if not faults:
            message = _("the pages, {count} in all, are in their order, with nothing drawn over them")
            yield Finding(Mark.AGREES, message.format(count=len(pdf)), "pages")
        yield from faults

    def _other_conclusion(self, conclusion: Excerpt, today: Excerpt, stated: Results) -> Span | None:
        if self._is_first_release and not (self.evidence.record.notebook.own or self._has_house_style):
            found = FirstRelease(stated, self._inputs.params).departure(conclusion.text, box_only=True)
            return found[0] if found else None
        titles = (squeezed(one.text.strip().partition("\n")[0]) for one in (conclusion, today))
        mine, theirs = (title if title[:1] in ("✓", "✗", "?") else "" for title in titles)
        first_release_title = self._is_first_release and mine.casefold() in first_release.titles(stated["verdict"])
        return None if mine == theirs or first_release_title else (0, 30)

    def _last_pages(self, pdf: Document) -> Iterator[Finding]:
        """Or the manifest alone could be edited, just to escape the comparison of the pages."""
        record = self.evidence.record
        printed = squeezed("".join(re.sub(r"[^\n]*\Z", "", text) for text in pdf.texts))
        release = re.search(rf"relia{re.escape(record.versions['relia'])}(?!\.?\d)", printed)
        if not (release and record.relia_sha256[:12] in printed):
            yield Finding(Mark.DIFFERS, _("the last appendix names another relia than the manifest does"), "manifest")
        if (
            squeezed(record.object) not in squeezed(pdf.texts[0])
            and record.object.isprintable()
            and not self._has_house_style
        ):
            yield Finding(Mark.DIFFERS, _("the title page names another object than the inputs do"), "summary", 1)


def _is_plain(reading: Any) -> bool:
    """Whether a table was text with nothing to skip, convert or interpret."""
    remarks = any(re.search("[,;]", column.how) for column in reading.columns)
    return reading.format == "CSV" and not (reading.skipped or reading.steps or reading.doubts or remarks)
