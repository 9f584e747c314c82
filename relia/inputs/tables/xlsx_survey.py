"""What calamine does not tell of an XLSX sheet.

That is its size before it is loaded, its error cells and formulas with no value (both of which calamine gives as
empty), the numbers whose format adds leading zeros or a percent sign, hidden rows and struck-through cells.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cache

from relia.inputs.tables import limits
from relia.inputs.tables.sheet import UNCOMPUTED, Cell, Marks, as_shown, column_letters

_LONGEST_ROW = 1 << 25
_PREFIX = re.compile(rb"<(/?)\w+:")
_ROW_OR_CELL = re.compile(rb"<(row|c)(?=[\s/>])([^>]*)>")
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)["']""")
_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>(?!</c>)')
_CELL = rb'<c r="([A-Z]+)(\d+)"(%s)(?<!/)>(%s[^<]*(?:<(?!/c>)[^<]*)*)</c>'
_FORMULA = re.compile(_CELL % (rb"[^>]*", rb"\s*<f\b"))
_ERROR = re.compile(_CELL % (rb'[^>]*\st="e"[^>]*', b""))
_SHARED_TEXT = re.compile(_CELL % (rb'[^>]*\st="s"[^>]*', b""))
_OWN_TEXT = re.compile(_CELL % (rb"[^>]*", rb"\s*<is\b"))
_STRIKE = re.compile(rb"""<strike\b(?!\s+val=["'][0f])""")
_HIDDEN = re.compile(rb"""hidden=["'][1t]""")
_HIDDEN_ROW = re.compile(rb"""<row(\s[^>]*?\bhidden=["'](?:1|true)["'][^>]*)>""")
_IN_OUTLINE = re.compile(rb"""outlineLevel=["'][1-9]""")
_VALUE = re.compile(rb"<v(?:\s[^>]*)?(?<!/)>([^<]*)")
_STYLE = re.compile(rb'\ss="(\d+)"')
_TYPE = re.compile(rb'\st="(\w+)"')


class Survey:
    def __init__(
        self,
        place: str,
        formats: Mapping[int, str],
        struck: Collection[int] = (),
        struck_texts: Collection[int] = (),
        *,
        never_computed: bool,
    ) -> None:
        """`formats` and `struck` are by the index of a style, and `struck_texts` by that of a shared text."""
        self.marks = Marks()
        self.rows = self.columns = 0
        self.corrections: dict[int, list[tuple[int, Cell]]] = defaultdict(list)  # by row: columns and their cells
        self._place = place
        self._formats = formats
        # Libraries that cannot compute a formula save 0 for it, and ask the spreadsheet to compute on opening.
        self._no_value = (b"", b"0") if never_computed else (b"",)
        self._formatted = _cells_in(formats)
        self._struck = _cells_in(struck) if struck else None
        self._struck_texts = {b"%d" % index for index in struck_texts}
        self._row = self._column = 0

    def scan(self, blocks: Callable[[], Iterator[bytes]]) -> None:
        limits.check_rows(self._place, sum(block.count(b"row>") - block.count(b"<row>") for block in blocks()))
        for xml in self._whole_rows(blocks()):
            if addresses := _FILLED.findall(xml):
                letters, numbers = map(set, zip(*addresses, strict=True))
                self.rows = max(self.rows, *map(int, numbers))
                self.columns = max(self.columns, *(_column_index(column) + 1 for column in letters))
                limits.check_extent(self._place, self.rows, self.columns)
                self._correct(xml)
                self._mark(xml)
            if b"<filterColumn" in xml:  # a filter hides rows of an outline too
                self.marks.folded.clear()

    def _mark(self, xml: bytes) -> None:
        for attributes in _HIDDEN_ROW.findall(xml) if _HIDDEN.search(xml) else ():
            if address := _ADDRESS.search(attributes):
                self.marks.hide(int(address[2]), in_outline=_IN_OUTLINE.search(attributes) is not None)
        if self._struck:
            self.marks.struck.update((row, column) for row, column, *_rest in _cells(self._struck, xml))
        for row, column, _attributes, _kind, index in _cells(_SHARED_TEXT, xml) if self._struck_texts else ():
            if index in self._struck_texts:
                self.marks.struck.add((row, column))
        for letters, number, _attributes, content in _OWN_TEXT.findall(xml) if b"<strike" in xml else ():
            if _STRIKE.search(content):
                self.marks.struck.add((int(number), _column_index(letters)))

    def _whole_rows(self, blocks: Iterator[bytes]) -> Iterator[bytes]:
        rest = b""
        for block in blocks:
            xml, end, rest = (rest + block).rpartition(b"row>")
            if len(rest) > _LONGEST_ROW and re.search(rb"[<:]c[\s>]", rest):
                raise limits.too_wide(self._place)
            rest = rest[-_LONGEST_ROW:]
            yield self._as_excel_writes(xml + end)
        yield self._as_excel_writes(rest)

    def _as_excel_writes(self, xml: bytes) -> bytes:
        """Other programs use prefixes, or leave out a cell's address, or put it after its other attributes."""
        if b":c>" in xml or b":row" in xml:
            xml = _PREFIX.sub(rb"<\1", xml)
        if not re.search(rb'<c(?! r="[A-Z]+\d+")[\s/>]', xml):
            return xml
        return _ROW_OR_CELL.sub(self._addressed, xml)

    def _addressed(self, tag: re.Match[bytes]) -> bytes:
        address = _ADDRESS.search(tag[2])
        if tag[1] == b"row":
            self._row, self._column = int(address[2]) if address else self._row + 1, -1
            return tag[0]
        self._column = _column_index(address[1].upper()) if address else self._column + 1
        row = int(address[2]) if address else self._row
        attributes = _ADDRESS.sub(b"", tag[2]).replace(b"'", b'"')
        return b'<c r="%s%d"%s>' % (column_letters(self._column).encode(), row, attributes)

    def _correct(self, xml: bytes) -> None:
        for row, column, attributes, kind, value in _cells(self._formatted, xml) if self._formats else ():
            if kind == b"n" and value and (style := _STYLE.search(attributes)):
                self.corrections[row].append((column, as_shown(float(value), self._formats[int(style[1])])))
        for row, column, _attributes, _kind, value in _cells(_ERROR, xml) if b't="e"' in xml else ():
            self.corrections[row].append((column, value.decode() or "#N/A"))
        for row, column, _attributes, kind, value in _cells(_FORMULA, xml) if b"<f" in xml else ():
            if kind == b"n" and value in self._no_value:
                self.corrections[row].append((column, UNCOMPUTED))


def _cells_in(styles: Collection[int]) -> re.Pattern[bytes]:
    return re.compile(_CELL % (rb'[^>]*\ss="(?:%s)"[^>]*' % "|".join(map(str, styles)).encode(), b""))


def _cells(pattern: re.Pattern[bytes], xml: bytes) -> Iterator[tuple[int, int, bytes, bytes, bytes]]:
    for letters, row, attributes, content in pattern.findall(xml):
        kind, value = _TYPE.search(attributes), _VALUE.search(content)
        yield int(row), _column_index(letters), attributes, kind[1] if kind else b"n", value[1] if value else b""


@cache
def _column_index(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters[:8]))) - 1
