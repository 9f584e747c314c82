"""The contents list: Word's own field, filled in, so that the file opens with no question about updating it."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pypdf import PdfReader

from relia.language import _
from relia.render.outline import Outline
from relia.render.word.markup import AS_STYLED, TAB, Format, field, field_end, field_start, paragraph, run
from relia.render.word.text import Text, bookmark_name

BODY_BOOKMARK = "ReportBody"
CONTENTS = "contents"
_TOP_OF_TEXT = 770  # points above the foot of the page, less a line


@dataclass(frozen=True)
class Pagination:
    """The PDF's pages. Only Word knows its own, and puts them in when the reader updates the list."""

    total: int
    of_heading: dict[str, int]  # by anchor
    page_starts: frozenset[str] = frozenset()  # the anchors of the headings that start a page, and CONTENTS if it does


def paginate(outline: Outline, pdf: bytes) -> Pagination:
    reader = PdfReader(io.BytesIO(pdf))
    anchors = [CONTENTS, *(block["anchor"] for block in outline.body if block["kind"] == "heading")]
    # The PDF's first bookmarks are those of the summary.
    marks = dict(zip(anchors, list(_flattened(reader.outline))[-len(anchors) :], strict=True))
    pages = {anchor: (reader.get_destination_page_number(mark) or 0) + 1 for anchor, mark in marks.items()}
    starts = frozenset(anchor for anchor, mark in marks.items() if mark.top > _TOP_OF_TEXT)
    return Pagination(len(reader.pages), pages, starts)


def _flattened(marks: list[Any]) -> Iterator[Any]:
    for mark in marks:
        yield from _flattened(mark) if isinstance(mark, list) else [mark]


def contents(outline: Outline, pagination: Pagination, text: Text) -> str:
    headings = outline.contents
    lines = []
    for block in headings:
        target = bookmark_name("Toc", block["anchor"])
        number = f"{_('Appendix')} {block['number']}." if block["appendix"] else block["number"]
        page = field(rf"PAGEREF {target} \h", str(pagination.of_heading[block["anchor"]]))
        words = run(number and number + " ") + text.inline(block["text"])
        lines.append(f'<w:hyperlink w:anchor="{target}">{words}{TAB}{page}</w:hyperlink>')
    depth = max(block["level"] for block in headings)
    lines[0] = field_start(rf'TOC \o "1-{depth}" \h \z \b {BODY_BOOKMARK}') + lines[0]
    lines[-1] += field_end()
    entries = "".join(paragraph(f"TOC{block['level']}", line) for block, line in zip(headings, lines, strict=True))
    form = AS_STYLED if CONTENTS in pagination.page_starts else Format(new_page=False, before=24)
    heading = paragraph("TOCHeading", run(_("Contents"), "capitals"), form)
    return (
        '<w:sdt><w:sdtPr><w:docPartObj><w:docPartGallery w:val="Table of Contents"/><w:docPartUnique/></w:docPartObj>'
        f"</w:sdtPr><w:sdtContent>{heading}{entries}</w:sdtContent></w:sdt>"
    )
