"""How a method declares its tables. The reader, the blank workbook and the docs all follow from this."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from relia.language import current_language


class Kind(Enum):
    """What a column holds, and so its type in the frame."""

    IDENTIFIER = auto()  # str, leading zeros kept; "" where empty
    TEXT = auto()  # str; "" where empty
    CHOICE = auto()  # str, a key of `choices`; "" where empty
    NUMBER = auto()  # float, in `unit` if it has one; NaN where empty
    COUNT = auto()  # float that is a whole number; NaN where empty
    DATE = auto()  # datetime64 at 00:00; NaT where empty
    TIMESTAMP = auto()  # datetime64; NaT where empty
    YES_NO = auto()  # pandas "boolean"; NA where empty
    NUMBER_OR_CHOICE = auto()  # as NUMBER, with the words in a second, CHOICE column named KEY + ":choice"


@dataclass(frozen=True)
class Column:
    """`key` names the column in the frame and is a header too. The first name in each language is its title.

    With a `unit`, the header must give a unit of the same dimension, and the values are converted. So
    `run_km` and `operating_h` may share the name "Наработка": the header's unit tells them apart.
    """

    key: str
    kind: Kind
    en: tuple[str, ...]
    ru: tuple[str, ...]
    about: str = ""  # for the docs and the blank workbook; mark it with N_
    unit: str | None = None
    required: bool = False  # the column must be there, and each of its cells filled
    signed: bool = False  # negative numbers are possible
    # CHOICE: key -> its spellings, the English title first and the Russian one second.
    # YES_NO: the same under "yes" and "no", on top of the usual spellings.
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    adds_up: bool = False  # `repeated: sum` adds its values, and a row of totals is checked against them
    overrides: str | None = None  # YES_NO: the key of the column that decides where this one has no entry
    is_an_end: bool = False  # DATE: one far ahead, such as 31.12.2099, comes to the same as none, and is not doubted

    @property
    def title(self) -> str:
        return (self.ru if current_language() == "ru" else self.en)[0]

    def choice_title(self, key: str) -> str:
        return self.choices[key][current_language() == "ru"]


def count_column(about: str, en: tuple[str, ...], ru: tuple[str, ...]) -> Column:
    """The column of a table that `expands`. `en` and `ru` are its names besides the usual ones."""
    return Column(
        "count", Kind.COUNT, ("Count", "Quantity", "Qty", *en), ("Количество", "Кол-во", *ru), about, adds_up=True
    )


@dataclass(frozen=True)
class TableSpec:
    name: str  # its key in the parameter file
    title: str  # mark it with N_
    columns: tuple[Column, ...]
    any_of: tuple[tuple[str, ...], ...] = ()  # of each group, at least one column must be there
    unique: tuple[str, ...] = ()  # columns whose values together may not repeat
    may_be_empty: bool = False  # a header with no rows is a valid table, as a log with no failures is
    expands: bool = False  # a row stands for as many records as its column "count" says, and becomes so many rows
    counts_only: tuple[str, str] | None = None  # a column and its choice: other rows are kept even with a count of 0

    def __getitem__(self, key: str) -> Column:
        return {column.key: column for column in self.columns}[key]
