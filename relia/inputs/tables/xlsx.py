"""XLSX workbooks. Calamine reads the values, once a survey has shown that the sheet is safe to load."""

import io
import posixpath
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice, repeat

from python_calamine import CalamineSheet, CalamineWorkbook

from relia.inputs.tables.archive import Archive
from relia.inputs.tables.sheet import Cell, Merge, Place, Row, Sheet, Workbook, as_cell, changes_meaning, in_batches
from relia.inputs.tables.xlsx_survey import Survey

MAIN_PART = "xl/workbook.xml"
_TEXTS_PART = "xl/sharedStrings.xml"
BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}


def open_xlsx(data: bytes, archive: Archive, file: str) -> Workbook:
    archive.verify()
    targets = sheet_parts(archive, "xl/_rels/workbook.xml.rels")
    parts, hidden, never_computed = {}, set(), False
    for tag, attributes in archive.elements(MAIN_PART):
        if tag == "sheet" and attributes.get("id") in targets:
            parts[attributes["name"]] = targets[attributes["id"]]
            if attributes.get("state", "visible") != "visible":
                hidden.add(attributes["name"])
        elif tag == "calcPr":
            never_computed = attributes.get("fullCalcOnLoad") in ("1", "true")
    formats, struck = _meaningful_styles(archive)
    struck_texts = _struck_texts(archive)

    def sheet(name: str) -> Sheet:
        place = Place(file, name)
        survey = Survey(place, formats, struck, struck_texts, never_computed=never_computed)
        survey.scan(partial(archive.blocks, parts[name]))
        loaded = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name)
        merges = [Merge(top + 1, left, end + 1, right) for (top, left), (end, right) in loaded.merged_cell_ranges or ()]
        return Sheet(place, "XLSX", in_batches(partial(rows_of, loaded, survey)), name, merges, marks=survey.marks)

    return Workbook(list(parts), frozenset(hidden), sheet)


def sheet_parts(archive: Archive, links: str) -> dict[str, str]:
    """The name in the archive of each worksheet, by the identifier of its link."""
    return {
        link["Id"]: posixpath.normpath(posixpath.join("xl", link["Target"]))
        for tag, link in archive.elements(links)
        if tag == "Relationship" and link["Type"].endswith("/worksheet")
    }


def _meaningful_styles(archive: Archive) -> tuple[dict[int, str], list[int]]:
    """The number formats that change what a cell says, by the index of their style; and the struck-through styles."""
    codes = dict(BUILT_IN_FORMATS)
    styles: list[dict[str, str]] = []
    fonts, struck_fonts = 0, set()
    section = ""
    for tag, attributes in archive.elements("xl/styles.xml") if "xl/styles.xml" in archive else ():
        if tag in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[attributes["numFmtId"]] = attributes.get("formatCode", "")
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append(attributes)
        elif (section, tag) == ("fonts", "font"):
            fonts += 1
        elif (section, tag) == ("fonts", "strike") and _is_on(attributes):
            struck_fonts.add(str(fonts - 1))
    meaningful = {key: code for key, code in codes.items() if changes_meaning(code)}
    keys = (style.get("numFmtId", "0") for style in styles)
    formats = {index: meaningful[key] for index, key in enumerate(keys) if key in meaningful}
    return formats, [index for index, style in enumerate(styles) if style.get("fontId") in struck_fonts]


def _struck_texts(archive: Archive) -> set[int]:
    """The indexes of the shared texts that are struck through in part, as an old value beside its correction is."""
    struck, index = set(), -1
    for tag, attributes in archive.elements(_TEXTS_PART) if archive.holds(_TEXTS_PART, b"strike") else ():
        index += tag == "si"
        if tag == "strike" and _is_on(attributes):
            struck.add(index)
    return struck


def _is_on(attributes: dict[str, str]) -> bool:
    return attributes.get("val", "1") in ("1", "true")


def rows_of(loaded: CalamineSheet, survey: Survey) -> Iterator[Row]:
    # Calamine leaves out the empty columns on the left, but not the empty rows on top.
    left = loaded.start[1] if loaded.start else 0
    rows = chain(loaded.iter_rows() if loaded.start else (), repeat([]))
    for number, values in enumerate(islice(rows, survey.rows), start=1):
        row: list[Cell] = [""] * survey.columns
        row[left : left + len(values)] = map(as_cell, values)
        for column, cell in survey.corrections.get(number, ()):
            row[column] = cell
        yield row
