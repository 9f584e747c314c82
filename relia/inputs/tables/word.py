"""The tables of a Word document.

They are parsed here, since python-docx leaves out text that was typed with changes tracked, and checks no limit.
"""

from dataclasses import dataclass, field

from relia.inputs.tables.archive import Archive, local_name, xml_parser
from relia.inputs.tables.grid import Grid, document_of
from relia.inputs.tables.sheet import Merge, Place, Workbook

MAIN_PART = "word/document.xml"
_SIGNS = {"tab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}
# Deleted text, the properties that a change replaced, and drawings with their text boxes.
_ASIDES = ("del", "moveFrom", "tcPrChange", "trPrChange", "rPrChange", "pPr", "drawing", "pict", "AlternateContent")


def open_word(archive: Archive, file: str) -> Workbook:
    content, parser = _Content(file), xml_parser()
    parser.StartElementHandler, parser.EndElementHandler = content.start, content.end
    parser.CharacterDataHandler = content.text
    for block in archive.blocks(MAIN_PART):
        parser.Parse(block)
    parser.Parse(b"", True)
    return document_of(content.grids, file, "DOCX")


@dataclass
class _Table:
    grid: Grid
    row: int = 0
    column: int = 0
    span: int = 1
    goes_on: bool = False  # the open cell is merged with the one above
    tops: dict[int, int] = field(default_factory=dict)  # the row of the last cell that began in each column
    merges: dict[tuple[int, int], Merge] = field(default_factory=dict)
    texts: list[str] = field(default_factory=list)


class _Content:
    def __init__(self, file: str) -> None:
        self.grids: list[Grid] = []
        self._file = file
        self._open: list[_Table] = []
        self._aside_depth = 0
        self._in_text = self._is_struck = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = local_name(tag)
        if self._aside_depth or tag in _ASIDES:
            self._aside_depth += 1
        elif tag == "tbl":
            self._open.append(_Table(Grid(Place(self._file))))
            self.grids.append(self._open[-1].grid)
        elif self._open:
            value = next((value for name, value in attributes.items() if local_name(name) == "val"), "")
            self._start_in_table(self._open[-1], tag, value)

    def _start_in_table(self, table: _Table, tag: str, value: str) -> None:
        self._in_text = tag == "t"
        if tag == "tr":
            table.row, table.column = table.row + 1, 0
        elif tag == "gridBefore":
            table.column = int(value)
        elif tag == "tc":
            table.span, table.goes_on, table.texts = 1, False, []
        elif tag == "gridSpan":
            table.span = max(int(value), 1)
        elif tag == "vMerge":
            table.goes_on = value != "restart"
        elif tag == "vertAlign" and value == "superscript":
            table.texts.append("^")  # 70010¹ must not become 700101
        elif tag == "r":
            self._is_struck = False
        elif tag in ("strike", "dstrike"):
            self._is_struck = value not in ("0", "false", "off")
        elif tag in _SIGNS:
            table.texts.append(_SIGNS[tag])

    def text(self, text: str) -> None:
        if self._in_text and not self._aside_depth:
            table = self._open[-1]
            table.texts.append(text)
            if self._is_struck and text.strip():
                table.grid.marks.struck.add((table.row, table.column))

    def end(self, tag: str) -> None:
        tag, self._in_text = local_name(tag), False
        if self._aside_depth:
            self._aside_depth -= 1
        elif self._open and tag == "p":
            self._open[-1].texts.append(" ")
        elif self._open and tag == "tc":
            self._end_cell(self._open[-1])
        elif tag == "tbl":
            table = self._open.pop()
            table.grid.merges = list(table.merges.values())

    @staticmethod
    def _end_cell(table: _Table) -> None:
        if not table.goes_on:
            table.tops[table.column] = table.row
            table.grid.put(table.row, table.column, " ".join("".join(table.texts).split()))
        top = table.tops.get(table.column, table.row)
        if top < table.row or table.span > 1:
            table.merges[top, table.column] = Merge(top, table.column, table.row, table.column + table.span - 1)
        table.column += table.span
