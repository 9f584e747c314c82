"""Pages that cannot be built again, as those of an earlier release: are they all there, with nothing over them?"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache

from relia.language import _
from relia.run.landmarks import landmark
from relia.run.pdf_pages import Area, Document, Drawn, Page, area_of_pixels, around, darkest, grown, overlap
from relia.run.verification.charts import chart_areas
from relia.run.verification.evidence import reading_pdf
from relia.run.verification.findings import Finding, Mark, on_page
from relia.run.verification.lettering import typefaces

_HEADER_GREY = (240, 240, 240, 255)
_A4 = [595, 842]  # points, upright or on its side
_DARK, _PALE = 110, 180  # of 255


def check_wholeness(stated: Document, rebuilt: Document, *, house_style: bool) -> Iterator[Finding]:
    """`rebuilt` shows what the authors' own notebook, templates and logo may honestly add."""
    if not all(map(_footer, rebuilt.texts)) or house_style:
        message = _("whether anything was laid over the pages, since they have the authors' own style")
        yield Finding(Mark.UNCHECKED, message, "overlay")
        yield from _numbering(stated) if all(map(_footer, rebuilt.texts)) else ()
        return
    yield from _numbering(stated)
    yield from _foreign_fonts(stated)
    # Whether there are such pictures on the title page, as a logo is, and whether there are on others.
    with_pictures = cache(lambda: {page.number == 1 for page in rebuilt if _foreign_shapes(page)})
    for page in stated:
        foreign = _foreign_shapes(page)
        if foreign and (page.number == 1) in with_pictures():
            foreign = []
        if page.rotation or sorted(map(round, page.size)) != _A4:
            yield on_page("page-picture", page.number, None, _("its size was changed, or it was turned"))
        elif where := around([one.area for one in _after_the_footer(page) or foreign]) or _hidden_text(page):
            yield on_page("overlay", page.number, where, _("something was laid over the page"))


def footer_pattern() -> str:
    """The whole line, which starts with the report's name."""
    return rf"[^\n]*{landmark('Page {page} of {pages}')}"


def _footer(text: str) -> re.Match[str] | None:
    return next(reversed(list(re.finditer(landmark("Page {page} of {pages}"), text))), None)


def _numbering(stated: Document) -> Iterator[Finding]:
    footers = list(map(_footer, stated.texts))
    numbers = [tuple(map(int, re.findall(r"\d{1,9}", found[0])[:2])) if found else (0, 0) for found in footers]
    total = Counter(pages for _page, pages in numbers).most_common(1)[0][0]
    if total != len(stated):
        message = _("the file has {count} pages, and its pages say that there are {total}")
        yield Finding(Mark.DIFFERS, message.format(count=len(stated), total=total), "pages")
    if misplaced := next((n for n, pair in enumerate(numbers, 1) if pair != (n, total)), None):
        yield on_page("pages", misplaced, None, _("it does not bear this page's number"))


def _foreign_fonts(stated: Document) -> Iterator[Finding]:
    """A report embeds each font once. A page or a word from elsewhere brings its own."""
    pages_of: dict[str, dict[object, set[int]]] = defaultdict(lambda: defaultdict(set))
    with reading_pdf(stated.content) as reader:
        for number, page in enumerate(reader.pages, 1):
            resources = page.get_inherited("/Resources", {})
            for font in (one.get_object() for one in (resources["/Font"].values() if "/Font" in resources else ())):
                name = str(font.get("/BaseFont")).lstrip("/").rpartition("+")[2].removesuffix("-Identity-H")
                pages_of[name][
                    getattr(font.indirect_reference, "idnum", id(font)) if name in typefaces() else None
                ].add(number)
    foreign: set[int] = set()
    for copies in pages_of.values():
        foreign |= copies.pop(None, set())
        foreign.update(*sorted(copies.values(), key=len)[:-1])
    for number in sorted(foreign):
        yield on_page("overlay", number, None, _("it has a font from another file: the page or some words were put in"))


def _after_the_footer(page: Page) -> list[Drawn]:
    """Typst draws the page's number last."""
    footer = _footer(page.text)
    last = page.drawing_order(footer.end() - 1) if footer else None
    return [] if last is None else page.drawn[last + 1 :]


def _foreign_shapes(page: Page) -> list[Drawn]:
    """Outside its charts, a report draws only text, ruled lines and the ground of tables' headers."""
    charts = [
        area for area in chart_areas(page) if not any(one.is_text and overlap(one.area, area) for one in page.drawn)
    ]
    return [
        one
        for one in page.drawn
        if not (one.is_text or one.is_line_work or (one.is_path and one.fill == _HEADER_GREY))
        and not any(overlap(one.area, grown(area, -1)) for area in charts)
    ]


def _hidden_text(page: Page) -> Area | None:
    hidden = (darkest(page.picture_of_text()) < _DARK) & (darkest(page.picture) > _PALE)
    return area_of_pixels(hidden)
