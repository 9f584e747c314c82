"""CSV and TSV files, as the sheets that they may be read as."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice

from relia.errors import InputError
from relia.inputs.tables import limits
from relia.inputs.tables.encoding import Candidate
from relia.inputs.tables.sheet import Batch, Place, Row, Sheet
from relia.inputs.tables.splitting import regular_rows
from relia.language import _

SEPARATORS = (",", ";", "\t", "|")
_SEPARATOR_LINE = re.compile(r'\ufeff?"?sep=(\\t|[^\w"\r\n])"?[,;\t ]*\s*', re.IGNORECASE)
_LONGEST_LINE = 1 << 22
_BATCH = 1 << 17  # characters
_END_OF_FILE_MARK = b"\x1a"  # DOS programs write it


def check_size(data: bytes, file: str, encoding: Candidate) -> None:
    for start in range(0, len(data) - _LONGEST_LINE, _LONGEST_LINE):
        if all(data.find(end, start, start + _LONGEST_LINE) < 0 for end in (b"\n", b"\r")):
            raise limits.too_wide(file)
    lines = max(data.count(b"\n"), data.count(b"\r")) + (not _ends_its_last_line(data))
    if lines > limits.MAX_ROWS and b'"' in data:
        # A cell may hold several lines. A row ends only where all quotes so far are closed.
        lines, quotes = 0, 0
        for line in _lines(data, encoding.codec):
            quotes += line.count('"')
            lines += quotes % 2 == 0
            if lines > limits.MAX_ROWS + 1:
                break
    limits.check_rows(file, lines)


def readings(data: bytes, file: str, encoding: Candidate) -> Iterator[Sheet]:
    """The file as a sheet, for each separator that it may have."""
    if data.endswith(_END_OF_FILE_MARK) and not encoding.codec.startswith(("utf-16", "utf-32")):
        data = data.rstrip(_END_OF_FILE_MARK)
    stated = _SEPARATOR_LINE.fullmatch(_lines(data, encoding.codec).readline())
    for separator in [stated[1].replace("\\t", "\t")] if stated else SEPARATORS:
        yield Sheet(
            place=Place(file),
            format="TSV" if separator == "\t" else "CSV",
            # Excel does not show the `sep=` line, so it has no row number.
            batches=partial(_batches, data, file, encoding.codec, separator, skip=bool(stated)),
            encoding=encoding.title,
            separator=separator,
            last_line_ended=_ends_its_last_line(data),
        )


def _ends_its_last_line(data: bytes) -> bool:
    return data[-4:].rstrip(b"\0").endswith((b"\n", b"\r"))


def _lines(data: bytes, codec: str) -> io.TextIOWrapper:
    return io.TextIOWrapper(io.BytesIO(data), encoding=codec, newline="")


def _batches(data: bytes, file: str, codec: str, separator: str, *, skip: bool) -> Iterator[Batch]:
    stream = _lines(data, codec)
    if skip:
        stream.readline()
    count = 0
    while text := stream.read(_BATCH) + stream.readline():
        if (rows := regular_rows(text, separator)) is not None:
            count += len(rows)
            yield rows
            continue
        batch: list[Row] = []
        try:
            for row in _with_care(io.StringIO(text, newline="").readlines(), stream, separator):
                batch.append(row if len(row) <= limits.MAX_COLUMNS else _narrowed(row, file))
                count += 1
        except (csv.Error, InputError) as error:
            yield batch  # the rows before the fault show whether this is the file's separator at all
            if isinstance(error, InputError):
                raise
            message = _(
                '{file}, row {row}: a cell opens a quote (") that is not closed, or is too long. Close or remove the '
                "quote, and check that the file is not cut short."
            )
            raise InputError(message.format(file=file, row=count + 1)) from None
        yield batch


def _parse(lines: Iterable[str], separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=strict)


def _with_care(lines: list[str], following: Iterator[str], separator: str) -> Iterator[list[str]]:
    """The rows that start in `lines`. A stray quote swallows rows, so a row of several lines must be flawless."""
    taken: list[str] = []

    def watched() -> Iterator[str]:
        for line in chain(lines, following):
            taken.append(line)
            yield line
        taken.append("")  # so that a quote left open on the last line is checked too

    left = len(lines)
    for row in _parse(watched(), separator):
        if len(taken) > 1:
            list(_parse(taken, separator, strict=True))
            if len(row) > 2 and all(line.count(separator) == len(row) - 1 for line in taken):
                raise csv.Error("each line is a row of its own")
        yield row
        left -= len(taken)
        taken.clear()
        if left <= 0:
            return


def _narrowed(row: list[str], file: str) -> Row:
    if any(islice(row, limits.MAX_COLUMNS, None)):
        raise limits.too_wide(file)
    return row[: limits.MAX_COLUMNS]
