"""dBASE and FoxPro tables. The libraries for them read only files on a disk, and open the memo files beside them."""

import struct
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from relia.errors import InputError
from relia.inputs.tables import encoding, limits
from relia.inputs.tables.reading import Doubt
from relia.inputs.tables.sheet import Cell, Place, Row, Sheet, Workbook, in_batches
from relia.language import _

_VERSIONS = b"\x03\x04\x05\x30\x31\x32\x43\x63\x83\x8b\xcb\xf5\xfb"
_ENTRY = 32  # bytes of the file's header, and of each field's
_END_OF_FIELDS, _DELETED = 0x0D, ord("*")
_CODE_PAGES = {0x26: "cp866", 0x65: "cp866", 0xC9: "cp1251"}  # programs leave the other marks as they find them
_JULIAN_DAY_OF_2000 = 2_451_545
_YES_NO = dict.fromkeys("TtYy", "TRUE") | dict.fromkeys("FfNn", "FALSE")


class _Field(NamedTuple):
    name: bytes
    kind: str
    start: int
    end: int


def is_dbf(data: bytes) -> bool:
    has_fields = len(data) > 2 * _ENTRY and data[_ENTRY + 11 : _ENTRY + 12].isalpha()
    return has_fields and data[0] in _VERSIONS and data[2] <= 12 and data[3] <= 31 and b"\0" in data[:_ENTRY]


def open_dbf(data: bytes, file: str, stated: str | None) -> Workbook:
    """Row 1 has the fields' names, and record n is row n + 1. A deleted record leaves its row empty."""
    count, start, size = struct.unpack_from("<IHH", data, 4)
    fields = list(_fields(data[:start]))
    limits.check_extent(file, count + 1, len(fields))
    if not fields or fields[-1].end > size or len(data) < start + count * size:
        raise ValueError("the header does not describe the records")
    if data[start + count * size :].strip(b"\x1a\0 \r\n"):
        raise ValueError("there are more records than the header counts")
    offsets = range(start, start + count * size, size)
    codec = _codec(data, file, stated, fields, offsets)

    def rows() -> Iterator[Row]:
        yield [field.name.decode(codec.codec, "replace") for field in fields]
        for at in offsets:
            cells = (_value(data[at + field.start : at + field.end], field.kind, codec.codec) for field in fields)
            yield [] if data[at] == _DELETED else list(cells)

    doubts = []
    for name in (field.name.decode(codec.codec, "replace") for field in fields if field.kind == "M"):
        message = _(
            'the field "{column}" keeps its text in a memo file, which is not read. Export it as XLSX if it is needed.'
        )
        doubts.append(Doubt(message.format(column=name), matters=False))
    deleted = [number for number, at in enumerate(offsets, start=2) if data[at] == _DELETED]
    sheet = Sheet(Place(file), "DBF", in_batches(rows), encoding=codec.title, doubts=tuple(doubts), deleted=deleted)
    return Workbook(["1"], frozenset(), lambda _name: sheet)


def _fields(header: bytes) -> Iterator[_Field]:
    start = 1  # after the mark of deletion
    for at in range(_ENTRY, len(header) - _ENTRY + 1, _ENTRY):
        if header[at] == _END_OF_FIELDS:
            return
        kind = chr(header[at + 11])
        length = header[at + 16] + 256 * header[at + 17] * (kind == "C")
        yield _Field(header[at : at + 11].partition(b"\0")[0], kind, start, start + length)
        start += length


def _codec(data: bytes, file: str, stated: str | None, fields: list[_Field], offsets: range) -> encoding.Candidate:
    texts = [data[at + field.start : at + field.end] for at in offsets[:5000] for field in fields if field.kind == "C"]
    sample = b" ".join(b" ".join([*(field.name for field in fields), *texts]).replace(b"\0", b" ").split())
    marked = _CODE_PAGES.get(data[29])
    try:
        likely = encoding.candidates(sample, file, stated)
    except InputError:
        if stated or not marked:
            raise
        return encoding.Candidate(marked)
    # The mark is often wrong, so it decides only where the letters do not.
    near = [each.codec for each in likely if each.likelihood > likely[0].likelihood - encoding.CLEAR_LEAD]
    return encoding.Candidate(marked) if marked and not stated and (marked in near or sample.isascii()) else likely[0]


def _value(raw: bytes, kind: str, codec: str) -> Cell:
    if kind in "IY+" and len(raw) in (4, 8):
        return int.from_bytes(raw, "little", signed=True) / (10_000 if kind == "Y" else 1)
    if kind == "B" and len(raw) == 8:
        return float(struct.unpack("<d", raw)[0])
    if kind == "T" and len(raw) == 8:
        day, milliseconds = struct.unpack("<II", raw)
        with suppress(OverflowError):
            return datetime(2000, 1, 1) + timedelta(days=day - _JULIAN_DAY_OF_2000, milliseconds=milliseconds)
        return "#VALUE!" if raw.strip(b"\0 ") else ""
    text = raw.decode(codec, "replace").replace("\0", "").strip()
    if kind in "NF":
        with suppress(ValueError):
            return float(text.replace(",", "."))
    if kind == "L":
        return _YES_NO.get(text, "")
    return text if kind in "CDNFV" else ""
