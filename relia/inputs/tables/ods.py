"""ODS workbooks.

They are parsed here, since calamine would expand repeated rows before any limit could be checked, and would lose
error cells, merged cells and leading zeros.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import repeat

from relia.inputs.tables import limits
from relia.inputs.tables.archive import Archive, xml_parser
from relia.inputs.tables.sheet import UNCOMPUTED, Cell, Marks, Merge, Place, Row, Sheet, Workbook, as_shown, in_batches

MAIN_PART = "content.xml"
_CELLS = ("table:table-cell", "table:covered-table-cell")
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_MOST_SPACES = 100


def open_ods(archive: Archive, file: str) -> Workbook:
    content = _Content(file)
    parser = xml_parser()
    parser.StartElementHandler, parser.EndElementHandler = content.start, content.end
    parser.CharacterDataHandler = content.text
    for block in archive.blocks(MAIN_PART):
        parser.Parse(block)
    parser.Parse(b"", True)

    def sheet(name: str) -> Sheet:
        grid = content.grids[name]
        return Sheet(grid.place, "ODS", in_batches(grid.rows), name, grid.merges, marks=grid.marks)

    return Workbook(list(content.grids), frozenset(content.hidden), sheet)


@dataclass
class _Grid:
    place: Place
    runs: list[tuple[int, list[Cell], int]] = field(default_factory=list)  # first row, cells, and how many such rows
    merges: list[Merge] = field(default_factory=list)
    marks: Marks = field(default_factory=Marks)
    width: int = 0

    def rows(self) -> Iterator[Row]:
        following = 1
        for first, cells, count in self.runs:
            yield from repeat([], first - following)
            yield from repeat(cells + [""] * (self.width - len(cells)), count)
            following = first + count


class _Content:
    """Follows the tags of content.xml. Empty rows and cells are only counted, however often they repeat."""

    def __init__(self, file: str) -> None:
        self.grids: dict[str, _Grid] = {}
        self.hidden: list[str] = []
        self._file = file
        self._grid = _Grid(Place(file))
        self._style = ""
        self._hiding_styles: set[str] = set()
        self._struck_styles: set[str] = set()
        self._visibility, self._outline_depth = "visible", 0
        self._row, self._row_count, self._column = 1, 1, 0
        self._cells: list[Cell] = []
        self._cell: dict[str, str] | None = None
        self._paragraphs: list[list[str]] = []
        self._in_paragraph = self._is_struck = False
        self._aside_depth = 0  # inside a comment or a drawing, whose text is not the cell's

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._aside_depth or tag.startswith(("office:annotation", "draw:")):
            self._aside_depth += 1
        elif tag in _CELLS:
            self._cell, self._paragraphs = attributes, []
            self._is_struck = attributes.get("table:style-name") in self._struck_styles
        elif tag == "text:span":
            self._is_struck |= attributes.get("text:style-name") in self._struck_styles
        elif tag == "text:p":
            self._paragraphs.append([])
            self._in_paragraph = True
        elif tag in _SPACES:
            self.text(_SPACES[tag] * min(int(attributes.get("text:c", 1)), _MOST_SPACES))
        elif tag == "table:table-row":
            self._cells, self._column, self._row_count = [], 0, _count(attributes, "table:number-rows-repeated")
            self._visibility = attributes.get("table:visibility", "visible")
        elif tag == "table:table-row-group":
            self._outline_depth += 1
        elif tag == "table:table":
            name = attributes.get("table:name", "")
            self._grid, self._row = _Grid(Place(self._file, name)), 1
            self.grids.setdefault(name, self._grid)
            if attributes.get("table:style-name") in self._hiding_styles:
                self.hidden.append(name)
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false":
            self._hiding_styles.add(self._style)
        elif attributes.get("style:text-line-through-style", "none") != "none":
            self._struck_styles.add(self._style)

    def text(self, text: str) -> None:
        if self._in_paragraph and not self._aside_depth:
            self._paragraphs[-1].append(text)

    def end(self, tag: str) -> None:
        if self._aside_depth:
            self._aside_depth -= 1
        elif tag == "text:p":
            self._in_paragraph = False
        elif tag in _CELLS and self._cell is not None:
            self._add(self._cell, hidden=tag != _CELLS[0])
        elif tag == "table:table-row":
            if self._cells:
                self._grid.runs.append((self._row, self._cells, self._row_count))
                for row in self._rows() if self._visibility != "visible" else ():
                    self._grid.marks.hide(row, in_outline=self._outline_depth > 0 and self._visibility != "filter")
            self._row += self._row_count
        elif tag == "table:table-row-group":
            self._outline_depth -= 1

    def _rows(self) -> range:
        return range(self._row, self._row + self._row_count)

    def _add(self, attributes: dict[str, str], *, hidden: bool) -> None:
        count = _count(attributes, "table:number-columns-repeated")
        cell = "" if hidden else _value(attributes, "\n".join(map("".join, self._paragraphs)))
        if cell != "":
            grid = self._grid
            grid.width = max(grid.width, self._column + count)
            limits.check_extent(grid.place, self._row + self._row_count - 1, grid.width)
            self._cells += [""] * (self._column - len(self._cells)) + [cell] * count
            if self._is_struck:
                grid.marks.struck.update((row, self._column) for row in self._rows())
            rows, columns = (_count(attributes, f"table:number-{side}-spanned") for side in ("rows", "columns"))
            if rows * columns > 1:
                grid.merges.append(Merge(self._row, self._column, self._row + rows - 1, self._column + columns - 1))
        self._column += count


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes[name]), 1) if name in attributes else 1


def _value(attributes: dict[str, str], shown: str) -> Cell:
    kind = attributes.get("office:value-type")
    if attributes.get("calcext:value-type") == "error":
        return shown if shown.startswith("#") else "#VALUE!"
    if kind in ("float", "currency"):
        number = float(attributes["office:value"])
        return shown if re.fullmatch("0[0-9]+", shown) and float(shown) == number else _with_its_format(number, shown)
    if kind == "percentage":
        return f"{float(attributes['office:value']) * 100:.12g}%"
    if kind == "boolean":
        return attributes["office:boolean-value"].upper()
    if kind == "date":
        try:
            return datetime.fromisoformat(attributes["office:date-value"])
        except ValueError:  # a year that no calendar has, which is refused by row
            return attributes["office:date-value"]
    if kind == "time" and (parts := _DURATION.fullmatch(attributes["office:time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds) * (-1 if parts[1] else 1)
    if kind is None and not shown and "table:formula" in attributes and not _was_computed(attributes):
        return UNCOMPUTED
    return attributes.get("office:string-value") or shown


def _with_its_format(number: float, shown: str) -> Cell:
    """Thousands and a unit, told from the text that the spreadsheet saved beside the number."""
    found = re.fullmatch(r"(\d[\d\s]*(?:[.,]\d+)?)\s*([^\d\"]*)", shown)
    if not found:
        return number
    digits = "".join(found[1].split()).replace(",", ".")
    last_place = 10.0 ** -len(digits.partition(".")[2])
    # 70,010 is the number itself with a comma in it, or its thousands.
    in_thousands = number >= 1000 and abs(float(digits) - number / 1000) <= last_place / 2 and last_place != 0.001
    return as_shown(number, f'0{"," * in_thousands}"{found[2]}"') if in_thousands or found[2] else number


def _was_computed(attributes: dict[str, str]) -> bool:
    """LibreOffice gives no type to a formula whose result is "", as is usual for rows not filled in yet."""
    return '""' in attributes["table:formula"]
