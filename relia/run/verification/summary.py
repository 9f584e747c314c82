"""Whether the printed summary of a report from another release says what its results say."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from relia.language import _
from relia.run.landmarks import landmark
from relia.run.pdf_pages import Document, squeezed
from relia.run.verification import first_release
from relia.run.verification.findings import Finding, Mark, excerpt, on_page
from relia.run.verification.lettering import false_lettering
from relia.run.verification.pages import changed_words
from relia.run.verification.printed_numbers import Pool, Token, figures_from
from relia.run.verification.script import Reading
from relia.run.verification.wholeness import footer_pattern

Span = tuple[int, int]
_BOX_LENGTH = 3000  # characters, at most


@dataclass(frozen=True)
class Excerpt:
    """A part of a PDF's text. Each character keeps its place among those of all the pages."""

    document: Document
    start: int
    text: str

    def places(self, span: Span) -> Iterator[tuple[int, Span]]:
        """The pages that a span of the text lies on, with its span on each."""
        start, end = (self.start + side for side in span)
        for number, text in enumerate(self.document.texts, 1):
            if start < len(text) and end > 0:
                yield number, (max(start, 0), min(end, len(text)))
            start, end = start - len(text) - 1, end - len(text) - 1

    def fault(self, span: Span, words: str) -> Finding:
        for number, on_it in self.places((span[0], max(span[1], span[0] + 1))):
            for page in self.document.pages([number]):
                return on_page("summary", number, page.area_of(*on_it), words)
        return Finding(Mark.DIFFERS, words, "summary")

    def check_lettering(self, *, whole_pages: bool) -> Iterator[Finding]:
        for number, span in self.places((0, len(self.text.rstrip()))):
            for page in self.document.pages([number]):
                if where := false_lettering(page, *span, nothing_else=whole_pages):
                    yield on_page("overlay", number, where, _("what is drawn here is not what the text says"))


def printed_summary(document: Document) -> Excerpt:
    text = _running_text(document)
    found = re.search(rf"^{_heading('Summary of results')}(.*?)^{_heading('Contents')}", text, re.M | re.S)
    return Excerpt(document, found.start(1), found[1]) if found else Excerpt(document, len(text) + 1, "")


def printed_conclusion(document: Document) -> Excerpt:
    text = _running_text(document)
    headings = list(re.finditer(rf"^{_heading('Conclusion')}", text, re.M))
    start = headings[0].end() if headings else len(text) + 1
    return Excerpt(document, start, text[start : start + _BOX_LENGTH])


def _heading(english: str) -> str:
    return landmark(english, capitals=True) + r"[ \r]*$"


def _running_text(document: Document) -> str:
    """With blanks in the place of what a page break brings."""
    furniture = re.compile(rf"^{footer_pattern()}\s*\Z|{landmark('Continuation of table')}\s+\d+", re.M)
    return "\n".join(furniture.sub(lambda found: " " * len(found[0]), text) for text in document.texts)


@dataclass(frozen=True)
class FirstRelease:
    """The yardstick for a report of release 0.1.0."""

    results: Mapping[str, Any]
    params: Any
    allowed: Pool | None = None  # the figures that the authors' own notebook adds

    def departure(self, text: str, *, box_only: bool = False) -> tuple[Span, str] | None:
        try:
            box, summary = first_release.box_and_summary(self.results, self.params)
            span = Reading(text, self.allowed).departure(box if box_only else summary, to_the_end=not box_only)
        except (LookupError, TypeError, ValueError, ArithmeticError, AttributeError):
            return (0, 0), _("results.json lacks what the summary is made from")
        if span is None:
            return None
        passage = excerpt(text[span[0] : span[1] + 30].strip(" .,\r\n")[-90:], 90)
        return span, _('the summary does not say what the results say, at "{passage}"').format(passage=passage)


def departure_from_today(text: str, today: str, results: Pool) -> tuple[Span, str] | None:
    """The yardstick for any other build: the verdicts and figures of today's summary, in their order."""
    for one, other in zip_longest(figures_from(text), figures_from(today)):
        if not (one and other and results.same_figure(one, other) and _label(text, one) == _label(today, other)):
            message = _('it reads "{stated}" where the inputs give "{computed}"')
            stated, computed = (
                excerpt(whole[at.start :], 25) if at else "" for whole, at in ((text, one), (today, other))
            )
            return (one.start, one.end) if one else (0, 0), message.format(stated=stated, computed=computed)
    return None


def rewording(text: str, today: str) -> Iterator[Finding]:
    if squeezed(text) != squeezed(today):
        message = _("the summary is worded otherwise: {change}").format(change=changed_words(text, today)[2])
        yield Finding(Mark.WARNING, message, "summary")


def _label(text: str, token: Token) -> str:
    """The start of the words after a verdict's mark, which is enough to tell the verdicts apart."""
    return squeezed(text[token.end : token.end + 40]).casefold()[:8] if token.text[0] in "✓✗?" else ""
