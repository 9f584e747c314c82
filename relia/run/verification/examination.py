"""All the comparisons of a report with the one built again. They open untrusted files, so they run under limits."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from relia import installation
from relia.language import _, choose_language
from relia.run import manifest
from relia.run.comparison import leaves, near_misses
from relia.run.job import Job
from relia.run.pdf_pages import Document
from relia.run.verification import companions
from relia.run.verification.annotations import check_annotations
from relia.run.verification.evidence import Evidence, Unverifiable, attachments
from relia.run.verification.findings import Finding, Mark, Verification, differ
from relia.run.verification.other_build import OtherBuild
from relia.run.verification.pages import Leeway, compare_pages, rounded_otherwise
from relia.run.verification.pictures import side_by_side
from relia.run.verification.printed_numbers import Pool
from relia.run.verification.results import compare_with_this_build, stated_results
from relia.run.verification.signatures import check_signatures
from relia.run.verification.summary import departure_from_today

_MOST_PAGE_FINDINGS = 30


@dataclass(frozen=True)
class Examination:
    evidence: Evidence
    job: Job
    computed: Mapping[str, bytes]  # the folder that was built again
    trusted: Sequence[bytes]  # certificates
    language: str
    with_pictures: bool

    def __call__(self) -> Verification:
        choose_language(self.language)
        try:
            return self._examine()
        except Unverifiable as error:
            return Verification(tuple(differ(str(error))), pages_compared=False)
        except Exception as error:  # a file made to mislead can raise anything, and must not pass for it
            message = _("the files could not be compared ({reason}).").format(reason=repr(error))
            return Verification(tuple(differ(message)), pages_compared=False)

    def _examine(self) -> Verification:
        stated, computed = stated_results(self.evidence), json.loads(self.computed[manifest.RESULTS])
        findings, pages_compared = compare_with_this_build(stated, computed), True
        # Another build of relia may still give the same report, and that is the better check.
        if self.evidence.record.is_this_build or not _any_differs(findings):
            findings += self._whole_comparison(Pool(leaves(computed), twins=list(near_misses(stated, computed))))
        if _any_differs(findings) and not self.evidence.record.is_this_build:
            other = OtherBuild(self.evidence, self.job, self.computed, self._pdf, self._rebuilt_pdf, self.language)
            findings, pages_compared = other.findings(stated, computed), False
        if self._pdf and self._pdf.content != self.computed[manifest.PDF]:
            findings += _at_most(list(check_annotations(self._pdf)))
        if self._pdf:
            findings += check_signatures(self._pdf, self.trusted)
        pictures = dict(self._pictures(findings, beside_genuine=pages_compared)) if self.with_pictures else {}
        return Verification(tuple(findings), pages_compared, pictures)

    @cached_property
    def _pdf(self) -> Document | None:
        return Document(self.evidence.files[manifest.PDF]) if manifest.PDF in self.evidence.files else None

    @cached_property
    def _rebuilt_pdf(self) -> Document | None:
        return Document(self.computed[manifest.PDF]) if manifest.PDF in self.computed else None

    def _whole_comparison(self, results: Pool) -> Iterator[Finding]:
        record, files = self.evidence.record, self.evidence.files
        others = record.other_libraries()
        leeway = Leeway(results, other_charts="matplotlib" in others)
        if self._pdf and self._rebuilt_pdf:
            yield from self._compare_pdf(self._pdf, self._rebuilt_pdf, leeway)
            yield from self._compare_lists(self.evidence.attached, attachments(self._rebuilt_pdf.content), results)
        if self.evidence.in_folder:
            yield from self._compare_lists(files, self.computed, results)
        for name in (name for name in companions.KINDS if name in files):
            if name not in self.computed:
                yield from self._word_without_pandoc(results)
                continue
            other_word = name == companions.WORD and record.pandoc != installation.pandoc_version()
            other_markup = other_word or "math-core" in others
            yield from companions.compare_companion(
                name, files[name], self.computed[name], leeway, other_markup=other_markup
            )

    def _compare_pdf(self, stated: Document, genuine: Document, leeway: Leeway) -> Iterator[Finding]:
        if stated.content == genuine.content:
            yield Finding(Mark.AGREES, _("{file}, byte for byte").format(file=manifest.PDF), "pages")
            return
        findings = list(compare_pages(stated, genuine, leeway))
        if not _any_differs(findings):
            yield Finding(
                Mark.AGREES,
                _("the text and the picture of each page, {count} in all").format(count=len(stated)),
                "pages",
            )
        yield from _at_most(findings)
        if _any_differs(findings) and "typst" in self.evidence.record.other_libraries():
            message = _("the pages were typeset by another version of typst. To rule that out: {how}")
            yield Finding(Mark.NOTE, message.format(how=self.evidence.record.how_to_install()), "release")

    def _compare_lists(
        self, stated: Mapping[str, bytes], genuine: Mapping[str, bytes], results: Pool
    ) -> Iterator[Finding]:
        for name in sorted(name for name in {*stated, *genuine} if manifest.is_list(name)):
            mine, theirs = (files.get(name, b"").decode(errors="replace") for files in (stated, genuine))
            if rounded_otherwise(mine, theirs, results) is None:
                yield Finding(Mark.DIFFERS, f"{name}: " + _("it is not what the inputs give"), "file")

    def _word_without_pandoc(self, results: Pool) -> Iterator[Finding]:
        word = companions.summary_of(companions.WORD, self.evidence.files[companions.WORD])
        if found := departure_from_today(
            word, companions.summary_of(companions.HTML, self.computed[companions.HTML]), results
        ):
            yield Finding(Mark.DIFFERS, f"{companions.WORD}: {found[1]}", "file")
        message = _('report.docx beyond its summary\'s verdicts and figures: that needs the "word" extra')
        yield Finding(Mark.UNCHECKED, message, "file")

    def _pictures(self, findings: Sequence[Finding], *, beside_genuine: bool) -> Iterator[tuple[int, bytes]]:
        faults = [finding for finding in findings if finding.mark is Mark.DIFFERS and finding.page]
        for page in self._pdf.pages(sorted({fault.page or 0 for fault in faults})) if self._pdf else ():
            pictures = [page.annotated_picture()]
            if beside_genuine and self._rebuilt_pdf and page.number <= len(self._rebuilt_pdf):
                pictures += [genuine.picture for genuine in self._rebuilt_pdf.pages([page.number])]
            areas = [fault.area for fault in faults if fault.page == page.number and fault.area]
            yield page.number, side_by_side(pictures, areas)


def _any_differs(findings: Sequence[Finding]) -> bool:
    return any(finding.mark is Mark.DIFFERS for finding in findings)


def _at_most(findings: list[Finding]) -> list[Finding]:
    """The gravest first."""
    return sorted(findings, key=lambda finding: finding.mark is not Mark.DIFFERS)[:_MOST_PAGE_FINDINGS]
