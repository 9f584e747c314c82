"""The pieces of WordprocessingML. Lengths are given in points.

Word refuses a file whose properties are out of the schema's order, so each kind is written in one place, here.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from xml.sax.saxutils import escape

from relia.render.fonts import printable

OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
DRAWING = "http://schemas.openxmlformats.org/drawingml/2006"
NAMESPACES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "m": f"{OFFICE}/math",
    "r": f"{OFFICE}/relationships",
    "a": f"{DRAWING}/main",
    "pic": f"{DRAWING}/picture",
    "wp": f"{DRAWING}/wordprocessingDrawing",
}
TAB = "<w:r><w:tab/></w:r>"
_UNUSUAL = re.compile("[^ -~А-я]")


def twips(points: float) -> int:
    return round(points * 20)


def part(root: str, content: str) -> str:
    declared = " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in NAMESPACES.items())
    return f"<w:{root} {declared}>{content}</w:{root}>"


def setting(name: str, value: object) -> str:
    """Nothing for None; a bool switches the property on or off."""
    return "" if value is None else f'<w:{name} w:val="{int(value) if isinstance(value, bool) else value}"/>'


def escaped(text: str) -> str:
    """Safe in an element or an attribute. A control character is shown by its code, as in the PDF."""
    return escape(_UNUSUAL.sub(lambda found: _visible(found[0]), text.replace("\r\n", "\n")), {'"': "&quot;"})


@cache
def _visible(character: str) -> str:
    # A letter that the PDF's fonts lack stays as it is: Word finds a font for it.
    return printable(character) if unicodedata.category(character)[0] in "CZ" else character


def run(text: str, style: str | None = None) -> str:
    if not text:
        return ""
    lines = escaped(text).replace("\n", '</w:t><w:br/><w:t xml:space="preserve">')
    properties = f"<w:rPr>{setting('rStyle', style)}</w:rPr>" if style else ""
    return f'<w:r>{properties}<w:t xml:space="preserve">{lines}</w:t></w:r>'


def field_start(instruction: str) -> str:
    code = f'<w:r><w:instrText xml:space="preserve"> {escaped(instruction)} </w:instrText></w:r>'
    return _field_mark("begin") + code + _field_mark("separate")


def field_end() -> str:
    return _field_mark("end")


def field(instruction: str, shown: str) -> str:
    """`shown` stands until the reader updates the field."""
    return field_start(instruction) + run(shown) + field_end()


def _field_mark(kind: str) -> str:
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def borders(sides: str, width: float, *, space: int = 0, colour: str = "000000") -> str:
    """Name the sides in this order: top, left, bottom, right, insideH, insideV."""
    line = f'w:val="single" w:sz="{round(width * 8)}" w:space="{space}" w:color="{colour}"'
    return "".join(f"<w:{side} {line}/>" for side in sides.split())


@dataclass(frozen=True)
class Format:
    """A paragraph's properties. What is None comes from its style."""

    keep_next: bool | None = None
    keep_lines: bool | None = None
    new_page: bool | None = None
    at_page_foot: bool = False
    list_number: int | None = None
    borders: str = ""
    tabs: str = ""
    before: float | None = None
    after: float | None = None
    line: float | None = None  # at least: a formula may need more
    left: float | None = None
    right: float | None = None
    first_line: float | None = None  # a negative one hangs
    align: str | None = None
    outline_level: int | None = None


@cache
def paragraph_properties(style: str | None, form: Format) -> str:
    first_line = "hanging" if (form.first_line or 0) < 0 else "firstLine"
    line_rule = ' w:lineRule="atLeast"' if form.line else ""
    frame = '<w:framePr w:wrap="notBeside" w:vAnchor="margin" w:hAnchor="margin" w:xAlign="center" w:yAlign="bottom"/>'
    properties = (
        setting("pStyle", style),
        setting("keepNext", form.keep_next),
        setting("keepLines", form.keep_lines),
        setting("pageBreakBefore", form.new_page),
        frame if form.at_page_foot else "",
        f"<w:numPr>{setting('ilvl', 0)}{setting('numId', form.list_number)}</w:numPr>" if form.list_number else "",
        form.borders and f"<w:pBdr>{form.borders}</w:pBdr>",
        form.tabs and f"<w:tabs>{form.tabs}</w:tabs>",
        _lengths("spacing", line_rule, before=form.before, after=form.after, line=form.line),
        _lengths("ind", left=form.left, right=form.right, **{first_line: form.first_line and abs(form.first_line)}),
        setting("jc", form.align),
        setting("outlineLvl", form.outline_level),
    )
    return f"<w:pPr>{''.join(properties)}</w:pPr>"


def _lengths(name: str, more: str = "", /, **points: float | None) -> str:
    given = "".join(f' w:{key}="{twips(value)}"' for key, value in points.items() if value is not None)
    return given and f"<w:{name}{given}{more}/>"


AS_STYLED = Format()


def paragraph(style: str, content: str = "", form: Format = AS_STYLED) -> str:
    return f"<w:p>{paragraph_properties(style, form)}{content}</w:p>"


def cell(
    paragraphs: str, width: float, *, span: int = 1, merge: str | None = None, fill: str = "", align: str | None = None
) -> str:
    """`merge` is "restart" for a cell that reaches into the rows below, and "continue" for its places there."""
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{twips(width)}" w:type="dxa"/>{setting("gridSpan", span) if span > 1 else ""}'
        + setting("vMerge", merge)
        + (fill and f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>')
        + f"{setting('vAlign', align)}</w:tcPr>{paragraphs}</w:tc>"
    )


def row(cells: Iterable[str], *, whole: bool = True, header: bool = False) -> str:
    """A `whole` row is not split between pages, and a `header` is repeated on each."""
    return f"<w:tr><w:trPr>{'<w:cantSplit/>' * whole}{'<w:tblHeader/>' * header}</w:trPr>{''.join(cells)}</w:tr>"


def table(
    rows: Iterable[str], widths: Sequence[float], *, style: str | None = None, padding: tuple[float, float] = (0, 0)
) -> str:
    """Without a style it has no rules. `padding` is above and below a cell's text, and then beside it."""
    sides = zip(("top", "left", "bottom", "right"), padding * 2, strict=True)
    margins = "".join(f'<w:{side} w:w="{twips(points)}" w:type="dxa"/>' for side, points in sides)
    grid = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr>{setting("tblStyle", style)}<w:tblW w:w="{sum(map(twips, widths))}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )
