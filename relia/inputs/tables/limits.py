"""The sizes past which a table is refused before it is loaded."""

from relia.errors import InputError
from relia.inputs.files import MAX_TABLE_BYTES
from relia.inputs.tables.sheet import column_letters
from relia.language import _

MAX_ROWS = 5_000_000
MAX_COLUMNS = 1_000
# A sheet is held as a rectangle, so one stray cell far away costs as much as a full table.
MAX_SHEET_CELLS = 20_000_000


def check_unpacked(file: str, size: int) -> None:
    if size > MAX_TABLE_BYTES:
        message = _("{file} unpacks to more than the limit of {limit} MB. Split it, or leave out what is not needed.")
        raise InputError(message.format(file=file, limit=MAX_TABLE_BYTES // 1_000_000))


def check_rows(place: str, rows: int) -> None:
    if rows > MAX_ROWS + 1:  # and the header
        raise InputError(
            _("{file} has more than the limit of 5,000,000 rows. Split it, or leave out what is not needed.").format(
                file=place
            )
        )


def too_wide(place: str) -> InputError:
    message = _("{file} has more than the limit of 1,000 columns. Delete the columns that are not needed.")
    return InputError(message.format(file=place))


def check_extent(place: str, rows: int, columns: int) -> None:
    """Check a sheet whose last filled cells are in that row and column, counted from 1."""
    check_rows(place, rows)
    if columns > MAX_COLUMNS:
        raise too_wide(place)
    if rows * columns > MAX_SHEET_CELLS:
        message = _(
            "{file} is filled as far as row {row} and column {column}, past the limit of 20,000,000 cells for a "
            "sheet. Delete stray cells outside the table, or save it as CSV."
        )
        raise InputError(message.format(file=place, row=rows, column=column_letters(columns - 1)))
