"""Workbooks in the XML format of Excel 2003, which programs export under the name .xls."""

from datetime import datetime

from relia.inputs.tables import encoding
from relia.inputs.tables.archive import local_name, xml_parser
from relia.inputs.tables.grid import Grid
from relia.inputs.tables.sheet import UNCOMPUTED, Cell, Place, Sheet, Workbook, as_shown, in_batches

_DAY_ZERO = datetime(1899, 12, 31)  # a time or a duration is written as a moment after it
_DURATIONS_END = datetime(1900, 3, 1)


def open_xml_workbook(data: bytes, file: str, stated: str | None) -> Workbook:
    content, parser = _Content(file), xml_parser()
    parser.StartElementHandler, parser.EndElementHandler = content.start, content.end
    parser.CharacterDataHandler = content.text
    # As text, so that an encoding that is wrongly declared, or not at all, does no harm.
    parser.Parse(data.decode(encoding.candidates(data, file, stated)[0].codec).lstrip(), True)

    def sheet(name: str) -> Sheet:
        grid = content.grids[name]
        return Sheet(grid.place, "XML 2003", in_batches(grid.rows), name, grid.merges, marks=grid.marks)

    return Workbook(list(content.grids), frozenset(content.hidden), sheet)


class _Content:
    def __init__(self, file: str) -> None:
        self.grids: dict[str, Grid] = {}
        self.hidden: list[str] = []
        self._file, self._grid = file, Grid(Place(file))
        self._formats: dict[str, str] = {}  # by style
        self._struck_styles: set[str] = set()
        self._column_styles: dict[int, str] = {}
        self._style = ""
        self._row = self._column = 0  # the last that were taken, from 1
        self._row_attributes: dict[str, str] = {}
        self._cell: dict[str, str] = {}
        self._type: str | None = None
        self._texts: list[str] = []
        self._is_reading = self._in_comment = self._is_struck = False

    def start(self, tag: str, given: dict[str, str]) -> None:
        tag, attributes = local_name(tag), {local_name(name): value for name, value in given.items()}
        if tag == "Style":
            self._style = attributes.get("ID", "")
            self._formats[self._style] = self._formats.get(attributes.get("Parent", ""), "")
        elif tag == "Font" and attributes.get("StrikeThrough") == "1":
            self._struck_styles.add(self._style)
        elif tag == "NumberFormat":
            self._formats[self._style] = attributes.get("Format", "").replace("Percent", "0%")
        elif tag == "Worksheet":
            name = attributes.get("Name", "")
            if name in self.grids:
                raise ValueError("two sheets share a name")
            self._grid = self.grids[name] = Grid(Place(self._file, name))
            self._row, self._column, self._column_styles = 0, 0, {}
        elif tag == "Column":
            self._column = int(attributes.get("Index", self._column + 1))
            self._column_styles[self._column] = attributes.get("StyleID", "")
            self._column += int(attributes.get("Span", 0))
        elif tag == "Row":
            self._row, self._column, self._row_attributes = int(attributes.get("Index", self._row + 1)), 0, attributes
            if attributes.get("Hidden") == "1":
                self._grid.marks.hide(self._row)
        elif tag == "Cell":
            self._column = int(attributes.get("Index", self._column + 1))
            self._cell, self._type, self._texts = attributes, None, []
            self._is_struck = attributes.get("StyleID", self._row_attributes.get("StyleID")) in self._struck_styles
        elif tag == "S" and self._is_reading:
            self._is_struck = True
        elif tag == "Comment":
            self._in_comment = True
        elif tag == "Data" and not self._in_comment:
            self._type, self._is_reading = attributes.get("Type", "String"), True
        elif tag == "Visible":
            self._texts, self._is_reading = [], True

    def text(self, text: str) -> None:
        if self._is_reading:
            self._texts.append(text)

    def end(self, tag: str) -> None:
        tag = local_name(tag)
        if tag in ("Data", "Visible", "Comment"):
            self._is_reading, self._in_comment = False, self._in_comment and tag != "Comment"
        if tag == "Visible" and "Hidden" in "".join(self._texts):
            self.hidden.append(self._grid.place.sheet or "")
        elif tag == "Row":
            self._row += int(self._row_attributes.get("Span", 0))
        elif tag == "Cell":
            rows, columns = (max(int(self._cell.get(name, 0)), 0) + 1 for name in ("MergeDown", "MergeAcross"))
            self._grid.put(self._row, self._column - 1, self._value(), rows=rows, columns=columns)
            if self._texts and self._is_struck:
                self._grid.marks.struck.add((self._row, self._column - 1))
            self._column += columns - 1

    def _value(self) -> Cell:
        text = "".join(self._texts)
        if self._type is None or (not text and self._type != "String"):
            return UNCOMPUTED if "Formula" in self._cell else ""
        try:
            if self._type == "Number":
                style = self._cell.get("StyleID") or self._column_styles.get(self._column, "")
                return as_shown(float(text), code) if (code := self._formats.get(style)) else float(text)
            if self._type == "DateTime":
                moment = datetime.fromisoformat(text).replace(tzinfo=None)
                return moment - _DAY_ZERO if _DAY_ZERO <= moment < _DURATIONS_END else moment
        except ValueError:  # exports put any text under these types, and it is refused by its row
            return text
        return {"1": "TRUE", "0": "FALSE"}.get(text, text) if self._type == "Boolean" else text
