"""Web pages, which many programs export under the name .xls. Nothing that a page links to is opened."""

import email
import re
from contextlib import suppress
from dataclasses import dataclass, field
from html.parser import HTMLParser

from relia.errors import InputError
from relia.inputs.tables import encoding, limits
from relia.inputs.tables.grid import Grid, document_of
from relia.inputs.tables.sheet import Cell, Place, Workbook
from relia.language import _

_CHARSET = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_BREAKS = ("br", "p", "div", "li")
_UNSEEN = ("script", "style", "title")
_FOOTNOTE = "sup"  # 70010¹ must not become 700101
_STRIKES = ("s", "strike", "del")
_HIDING_STYLE = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_DEEPEST = 50


def open_web_page(data: bytes, file: str, stated: str | None) -> Workbook:
    pages = _pages_in_archive(data) if re.match(rb"\W*mime-version", data, re.IGNORECASE) else [data]
    tables, title = _Tables(file), None
    for page in pages:
        candidate = _encoding_of(page, file, stated)
        tables.feed(page.decode(candidate.codec))
        title = candidate.title
    tables.close()
    if tables.open:
        raise InputError(_("{file} ends in the middle of a table. Copy or export it again.").format(file=file))
    return document_of(tables.grids, file, "HTML", title)


def _pages_in_archive(data: bytes) -> list[bytes]:
    parts = email.message_from_bytes(data.removeprefix(b"\xef\xbb\xbf")).walk()
    payloads = (part.get_payload(decode=True) for part in parts if part.get_content_type() == "text/html")
    return [payload for payload in payloads if isinstance(payload, bytes)]


def _encoding_of(page: bytes, file: str, stated: str | None) -> encoding.Candidate:
    """A page that was saved again may still declare its old encoding, so valid UTF-8 comes first."""
    likeliest = encoding.candidates(page, file, stated)[0]
    declared = _CHARSET.search(page[:4096])
    if declared and not stated and not likeliest.codec.startswith("utf"):
        with suppress(InputError):
            own = encoding.candidates(page, file, declared[1].decode())[0]
            return likeliest if own.codec.startswith("utf") else own
    return likeliest


@dataclass
class _Table:
    grid: Grid
    row: int = 0
    column: int = 0
    covered: dict[int, int] = field(default_factory=dict)  # the last row that a cell above takes, by column
    cell: dict[str, str] | None = None  # the attributes of the open one
    texts: list[str] = field(default_factory=list)
    is_struck: bool = False  # the open cell


class _Tables(HTMLParser):
    """Pages leave out the end tags of cells and rows, and put tables in tables for their layout."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self.grids: list[Grid] = []
        self.open: list[_Table] = []
        self._file, self._unseen = file, False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unseen = tag in _UNSEEN
        if tag == "table":
            if len(self.open) > _DEEPEST:
                raise ValueError("tables are nested too deeply")
            self.open.append(_Table(Grid(Place(self._file))))
            self.grids.append(self.open[-1].grid)
        elif self.open and tag in ("tr", "td", "th"):
            table = self.open[-1]
            self._end_cell(table)
            if tag == "tr" or not table.row:
                table.row, table.column = table.row + 1, 0
            attributes = {name: value or "" for name, value in attrs}
            if tag != "tr":
                table.cell, table.is_struck = attributes, "line-through" in attributes.get("style", "")
            elif "hidden" in attributes or _HIDING_STYLE.search(attributes.get("style", "")):
                table.grid.marks.hide(table.row)
        elif self.open and tag in _STRIKES:
            self.open[-1].is_struck = True
        elif tag in (*_BREAKS, _FOOTNOTE):
            self.handle_data("^" if tag == _FOOTNOTE else " ")

    def handle_endtag(self, tag: str) -> None:
        self._unseen = False
        if self.open and tag in ("td", "th", "tr", "table"):
            self._end_cell(self.open.pop() if tag == "table" else self.open[-1])
        elif tag in _BREAKS:
            self.handle_data(" ")

    def handle_data(self, data: str) -> None:
        if self.open and self.open[-1].cell is not None and not self._unseen:
            self.open[-1].texts.append(data)

    def _end_cell(self, table: _Table) -> None:
        if table.cell is None:
            return
        while table.covered.get(table.column, 0) >= table.row:
            table.column += 1
        rows, columns = _span(table.cell, "rowspan"), min(_span(table.cell, "colspan"), limits.MAX_COLUMNS)
        cell = _value(" ".join("".join(table.texts).replace("\0", "").split()), table.cell)
        table.grid.put(table.row, table.column, cell, rows=rows, columns=columns)
        if table.is_struck and cell != "":
            table.grid.marks.struck.add((table.row, table.column))
        if rows > 1 and table.column < limits.MAX_COLUMNS:
            table.covered |= dict.fromkeys(range(table.column, table.column + columns), table.row + rows - 1)
        table.column, table.cell, table.texts = table.column + columns, None, []


def _span(attributes: dict[str, str], name: str) -> int:
    digits = re.match(r"\s*([0-9]{1,7})", attributes.get(name, ""))
    return max(int(digits[1]), 1) if digits else 1


def _value(shown: str, attributes: dict[str, str]) -> Cell:
    """Excel keeps the unrounded number beside what it shows. For a date or for thousands, the two differ widely."""
    with suppress(ValueError):
        exact, digits = float(attributes.get("x:num", "")), shown.replace(" ", "")
        readings = (digits.replace(",", "."), digits.replace(",", ""), digits.replace(".", "").replace(",", "."))
        for reading in readings:
            if re.fullmatch(r"-?(?!0\d)\d+(?:\.\d+)?", reading) and abs(float(reading) - exact) <= 0.5:
                return exact
    return shown
