"""Each page against the page that was built again: its text, and its picture."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher

from relia.language import _
from relia.run.pdf_pages import Area, Document, Page, grown, squeezed
from relia.run.verification.charts import Likeness, chart_areas, likeness
from relia.run.verification.findings import Finding, Mark, excerpt, on_page
from relia.run.verification.pictures import differing_area
from relia.run.verification.printed_numbers import Pool, between_figures, figures_from

_WORD = re.compile(r"[^\s\u200b]+")


@dataclass(frozen=True)
class Leeway:
    """What may differ between honest builds."""

    results: Pool
    other_charts: bool  # another version of matplotlib drew them


def compare_pages(stated: Document, genuine: Document, leeway: Leeway) -> Iterator[Finding]:
    pairs = _paired(stated, genuine)
    mine, theirs = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    for number in sorted(set(range(1, len(stated) + 1)) - set(mine)):
        yield on_page("pages", number, None, _("it was added"))
    for number in sorted(set(range(1, len(genuine) + 1)) - set(theirs)):
        message = _("page {page} of {pages} is missing").format(page=number, pages=len(genuine))
        yield Finding(Mark.DIFFERS, message, "pages")
    for page, genuine_page in zip(stated.pages(mine), genuine.pages(theirs), strict=True):
        yield from compare_page(page, genuine_page, leeway)


def _paired(stated: Document, genuine: Document) -> list[tuple[int, int]]:
    """Page numbers. One missing page must not make all the later ones differ."""
    if len(stated) == len(genuine):
        return [(number, number) for number in range(1, len(stated) + 1)]
    texts, genuine_texts = (list(map(squeezed, one.texts)) for one in (stated, genuine))
    matcher = SequenceMatcher(None, texts, genuine_texts, False)
    return [
        pair
        for _kind, start, end, genuine_start, genuine_end in matcher.get_opcodes()
        for pair in zip(range(start + 1, end + 1), range(genuine_start + 1, genuine_end + 1), strict=False)
    ]


def compare_page(page: Page, genuine: Page, leeway: Leeway) -> Iterator[Finding]:
    if page.rotation != genuine.rotation or page.picture.shape != genuine.picture.shape:
        yield on_page("page-picture", page.number, None, _("its size was changed, or it was turned"))
        return
    rounded = rounded_otherwise(page.text, genuine.text, leeway.results)
    if rounded is None:
        start, end, fault = changed_words(page.text, genuine.text)
        yield on_page("page-text", page.number, page.area_of(start, end), fault)
        return
    excused = [grown(area, 2) for start, end in rounded if (area := page.area_of(start, end))]
    if differing_area(page.picture, genuine.picture, excused) is None:
        return
    for area in chart_areas(genuine) if leeway.other_charts else ():
        yield from _compare_chart(page, genuine, area)
        excused.append(grown(area, 1))
    if where := differing_area(page.picture, genuine.picture, excused):
        yield on_page("page-picture", page.number, where, _("it looks different: something was drawn, hidden or moved"))


def _compare_chart(page: Page, genuine: Page, area: Area) -> Iterator[Finding]:
    alike, where = likeness(page, genuine, area)
    if alike is Likeness.DIFFERENT:
        yield on_page("page-picture", page.number, where, _("the chart is not the one that the inputs give"))
    elif alike is Likeness.OTHER_TICKS:
        message = _("page {page}: the ticks of a chart, since your version of matplotlib chooses others")
        yield Finding(Mark.UNCHECKED, message.format(page=page.number), "chart-ticks", page.number, area)


def rounded_otherwise(text: str, genuine: str, results: Pool) -> list[tuple[int, int]] | None:
    """The spans of the figures that another machine may honestly print otherwise; None if anything else differs."""
    if squeezed(text) == squeezed(genuine):
        return []
    if list(map(squeezed, between_figures(text))) != list(map(squeezed, between_figures(genuine))):
        return None
    pairs = [
        pair for pair in zip(figures_from(text), figures_from(genuine), strict=True) if pair[0].text != pair[1].text
    ]
    return (
        [(one.start, one.end) for one, _other in pairs] if all(results.same_figure(*pair) for pair in pairs) else None
    )


def changed_words(text: str, genuine: str) -> tuple[int, int, str]:
    """The span of the first change in `text`, and a sentence on it."""
    words, right = list(_WORD.finditer(text)), _WORD.findall(genuine)
    shown = [word[0] for word in words]
    first = next((n for n, pair in enumerate(zip(shown, right, strict=False)) if pair[0] != pair[1]), None)
    first = min(len(shown), len(right)) if first is None else first
    window = slice(first, first + 300)
    changes = SequenceMatcher(None, shown[window], right[window], False).get_opcodes()
    _kind, _start, count, _right_start, right_count = changes[0] if changes else ("", 0, 0, 0, 0)
    changed = words[first : first + count]
    message = _('it reads "{stated}" where the inputs give "{computed}"').format(
        stated=excerpt(" ".join(shown[first : first + count])),
        computed=excerpt(" ".join(right[first : first + right_count])),
    )
    place = changed or words[first : first + 1]
    return (place[0].start(), place[-1].end(), message) if place else (0, 0, message)
