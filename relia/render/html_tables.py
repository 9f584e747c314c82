"""Tables that a notebook shows as HTML, as a Styler does. Only their text and their emphasis are taken."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from relia.document.blocks import Table
from relia.document.frames import side_of, tiered
from relia.document.listing import Listed
from relia.document.rich_text import Field, RichText, Span

_WRAPPERS = {"div", "span", "center", "p", "tbody", "tfoot", "colgroup", "col", "a", "b", "strong", "i", "em", "font"}
_EMPHASIS = re.compile(r"\b(background|color|font-weight:\s*(bold|[6-9]00))")
_MOST_SPANNED = 5000


@dataclass
class _Cell:
    text: str = ""
    heads: bool = False
    marked: bool = False


@dataclass
class _Table:
    caption: _Cell = field(default_factory=_Cell)
    cells: dict[tuple[int, int], _Cell] = field(default_factory=dict)
    rows: int = 0
    header_rows: int = 0


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self.only_tables = True
        self._marked_ids: set[str] = set()
        self._cell: _Cell | None = None
        self._column = 0
        self._in_style = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "style":
            self._in_style = True
        elif tag == "table" and self._cell is None:
            self.tables.append(_Table())
        elif tag in _WRAPPERS or tag == "thead":
            pass
        elif not self.tables or tag in ("table", "img", "svg", "script"):
            self.only_tables = False
        elif tag == "tr":
            self.tables[-1].rows += 1
            self._column = 0
        elif tag == "caption":
            self._cell = self.tables[-1].caption
        elif tag in ("td", "th"):
            self._open_cell(tag, {key: value or "" for key, value in attrs})
        elif self._cell is not None:
            # A Styler does not escape its values, so this may be one, such as <none>.
            self._cell.text += "\n" if tag == "br" else self.get_starttag_text() or ""

    def _open_cell(self, tag: str, attrs: dict[str, str]) -> None:
        table = self.tables[-1]
        marked = attrs.get("id") in self._marked_ids or bool(_EMPHASIS.search(attrs.get("style", "")))
        self._cell, row = _Cell(heads=tag == "th", marked=marked), max(table.rows - 1, 0)
        while (row, self._column) in table.cells:
            self._column += 1
        spans = (attrs.get(key, "") for key in ("rowspan", "colspan"))
        rows, columns = (min(int(span), _MOST_SPANNED) if span.isdecimal() else 1 for span in spans)
        for down in range(rows):
            table.cells |= {(row + down, self._column + across): self._cell for across in range(columns)}

    def handle_endtag(self, tag: str) -> None:
        self._in_style = False
        if tag in ("td", "th", "caption", "table"):
            self._cell = None
        elif tag == "thead" and self.tables:
            self.tables[-1].header_rows = self.tables[-1].rows

    def handle_data(self, data: str) -> None:
        if self._in_style:
            for selectors, rules in re.findall(r"([^{}]+)\{([^{}]*)\}", data):
                self._marked_ids.update(re.findall(r"#([\w-]+)", selectors) if _EMPHASIS.search(rules) else ())
        elif self._cell is not None:
            self._cell.text += re.sub(r"[ \t\r\n]+", " ", data)
        elif data.strip():
            self.only_tables = False


def tables_in(markup: str) -> list[Table]:
    """None, if the HTML holds anything else, which would be lost."""
    reader = _Reader()
    reader.feed(markup)
    reader.close()
    return [_block(table) for table in reader.tables if table.cells] if reader.only_tables else []


def _block(table: _Table) -> Table:
    width = 1 + max(column for _row, column in table.cells)
    rows = [[table.cells.get((row, column), _Cell()) for column in range(width)] for row in range(max(table.rows, 1))]
    depth = table.header_rows or int(all(cell.heads for cell in rows[0]))
    titles = []
    for column in range(width):
        distinct = {id(row[column]): row[column].text.strip() for row in rows[:depth]}
        titles.append([text for text in distinct.values() if text])
    tiers = max(1, *map(len, titles))
    titles = [own + [""] * (tiers - len(own)) for own in titles]
    columns = [_column([row[column] for row in rows[depth:]]) for column in range(width)]
    return tiered(table.caption.text.strip(), titles, columns)


def _column(cells: list[_Cell]) -> Listed:
    """Cells that a colour picks out are set in bold, which a grey page keeps."""
    texts = [cell.text.strip() for cell in cells]
    all_alike = all(cell.marked for cell in cells)
    marks = (cell.marked and not all_alike for cell in cells)

    def show(text: str) -> Field:
        return RichText((Span("bold", text),)) if next(marks, False) and text else text

    return Listed("", texts, show, side_of(texts))
