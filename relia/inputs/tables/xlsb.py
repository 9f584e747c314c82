"""XLSB workbooks. As for XLSX, calamine reads the values once a survey has shown that the sheet is safe to load.

The records are those of "[MS-XLSB]: Excel (.xlsb) Binary File Format".
"""

import io
import struct
from collections.abc import Iterator
from functools import partial

from python_calamine import CalamineWorkbook

from relia.inputs.tables import limits
from relia.inputs.tables.archive import Archive
from relia.inputs.tables.sheet import Merge, Place, Sheet, Workbook, as_shown, changes_meaning, in_batches
from relia.inputs.tables.xlsx import BUILT_IN_FORMATS, rows_of, sheet_parts
from relia.inputs.tables.xlsx_survey import Survey

MAIN_PART = "xl/workbook.bin"
_ROW, _FORMAT, _STYLE, _SHEET, _MERGE, _CELL_STYLES_BEGIN, _CELL_STYLES_END = 0, 44, 47, 156, 176, 617, 618
_FILLED_CELLS, _ERRORS, _DOUBLES, _PACKED_NUMBER = range(2, 12), (3, 11), (5, 9), 2
_FONT, _STRUCK_OUT = 43, 0x08
_ROW_FLAGS, _NO_HEIGHT, _OUTLINE_LEVEL = slice(11, 12), 0x10, 0x07
_SHORT_CELLS = range(13, 19)  # with no column of their own, which calamine would leave out


def open_xlsb(data: bytes, archive: Archive, file: str) -> Workbook:
    archive.verify()
    targets = sheet_parts(archive, "xl/_rels/workbook.bin.rels")
    parts: dict[str, str] = {}
    hidden: set[str] = set()
    for kind, body in _records(archive, MAIN_PART):
        if kind == _SHEET:
            link, end = _text(body, 8)
            name = _text(body, end)[0]
            parts |= {name: targets[link]} if link in targets else {}
            hidden |= {name} if body[0] else set()
    formats, struck = _meaningful_styles(archive) if "xl/styles.bin" in archive else ({}, set())

    def sheet(name: str) -> Sheet:
        place = Place(file, name)
        survey, merges = _survey(_records(archive, parts[name]), place, formats, struck)
        loaded = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name)
        return Sheet(place, "XLSB", in_batches(partial(rows_of, loaded, survey)), name, merges, marks=survey.marks)

    return Workbook(list(parts), frozenset(hidden), sheet)


def _survey(
    records: Iterator[tuple[int, bytes]], place: str, formats: dict[int, str], struck: set[int]
) -> tuple[Survey, list[Merge]]:
    survey, merges, row = Survey(place, {}, never_computed=False), [], 0
    for kind, body in records:
        if kind == _ROW:
            row = int.from_bytes(body[:4], "little") + 1
            if (flags := int.from_bytes(body[_ROW_FLAGS], "little")) & _NO_HEIGHT:
                survey.marks.hide(row, in_outline=bool(flags & _OUTLINE_LEVEL))
        elif kind in _FILLED_CELLS:
            column, style = struct.unpack_from("<II", body)
            if row > survey.rows or column >= survey.columns:
                survey.rows, survey.columns = max(survey.rows, row), max(survey.columns, column + 1)
                limits.check_extent(place, survey.rows, survey.columns)
            if style & 0xFFFFFF in struck:
                survey.marks.struck.add((row, column))
            if kind in _ERRORS:
                survey.corrections[row].append((column, "#N/A"))
            elif (code := formats.get(style & 0xFFFFFF)) and kind in (*_DOUBLES, _PACKED_NUMBER):
                survey.corrections[row].append((column, as_shown(_number(kind, body), code)))
        elif kind in _SHORT_CELLS:
            raise ValueError("cells in a form that is not read")
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            merges.append(Merge(top + 1, left, bottom + 1, right))
    return survey, merges


def _number(kind: int, body: bytes) -> float:
    if kind in _DOUBLES:
        return float(struct.unpack_from("<d", body, 8)[0])
    (packed,) = struct.unpack_from("<i", body, 8)
    number = packed >> 2 if packed & 2 else struct.unpack("<d", struct.pack("<ii", 0, packed & ~3))[0]
    return float(number / 100 if packed & 1 else number)


def _meaningful_styles(archive: Archive) -> tuple[dict[int, str], set[int]]:
    codes = {int(key): code for key, code in BUILT_IN_FORMATS.items()}
    styles, fonts, of_cells = [], [], False
    for kind, body in _records(archive, "xl/styles.bin"):
        if kind == _FORMAT:
            codes[int.from_bytes(body[:2], "little")] = _text(body, 2)[0]
        elif kind in (_CELL_STYLES_BEGIN, _CELL_STYLES_END):
            of_cells = kind == _CELL_STYLES_BEGIN
        elif kind == _STYLE and of_cells:
            styles.append(struct.unpack_from("<HH", body, 2))
        elif kind == _FONT:
            fonts.append(body[2] & _STRUCK_OUT)
    formats = {index: codes[key] for index, (key, _font) in enumerate(styles) if changes_meaning(codes.get(key, ""))}
    return formats, {index for index, (_key, font) in enumerate(styles) if any(fonts[font : font + 1])}


def _records(archive: Archive, part: str) -> Iterator[tuple[int, bytes]]:
    data, at = b"".join(archive.blocks(part)), 0
    while at < len(data):
        kind, at = _varying_integer(data, at, 2)
        size, at = _varying_integer(data, at, 4)
        if at + size > len(data):
            raise ValueError("a record is cut short")
        yield kind, data[at : at + size]
        at += size


def _varying_integer(data: bytes, at: int, most_bytes: int) -> tuple[int, int]:
    """The number, and where it ends. Each byte has seven bits of it, and one that says whether more follow."""
    number = 0
    for count in range(most_bytes):
        number |= (data[at + count] & 0x7F) << 7 * count
        if data[at + count] < 0x80:
            break
    return number, at + count + 1


def _text(body: bytes, at: int) -> tuple[str, int]:
    (length,) = struct.unpack_from("<i", body, at)
    end = at + 4 + 2 * max(length, 0)
    return body[at + 4 : end].decode("utf-16-le"), end
