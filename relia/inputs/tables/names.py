"""Which column of a table a header names, and in what unit."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from enum import IntEnum, auto
from functools import lru_cache

from relia.inputs.columns import Column, TableSpec
from relia.inputs.quantities import Quantity, dimension_of, parse_unit
from relia.inputs.tables.header_units import CLOCK, CLOCK_WORDS, PREPOSITION, THOUSAND
from relia.inputs.tables.spelling import fold, fold_header, folded_words

LONGEST_HEADER = 300
_WORD_START = re.compile(r"(?<![^\W_])[^\W_]|(?<=[a-zа-я])[A-ZА-Я]")
_REMARK = re.compile(r"(.+?)\s*[,(\[]([^,(\[]+)")
# Remarks that do not change what a column is, unlike that of "Date (repair)".
_HARMLESS_REMARKS = folded_words(
    "шт штук ед pcs г год utc мск да/нет yes/no y/n 1/0 дд.мм.гггг дд.мм.гг чч.мм.гггг dd.mm.yyyy yyyy-mm-dd "
    "гггг-мм-дд dd/mm/yyyy mm/dd/yyyy optional required необязательно обязательно"
)
_NEAR = 0.82


class Strength(IntEnum):
    """Where two headers name one column, the stronger is read."""

    NO_UNIT = auto()
    NAME = auto()
    KEY = auto()
    STATED = auto()  # in `columns`


@dataclass(frozen=True)
class Match:
    column: Column
    strength: Strength
    unit: Quantity | None = None


@dataclass(frozen=True)
class Ending:
    """A header as a name and a unit."""

    stem: str
    unit: Quantity
    set_off: bool  # as in "Run, km" or "run_km", and not in "Hours this year"


@lru_cache(maxsize=4096)
def endings(header: str) -> tuple[Ending, ...]:
    """Each way to read the header's last words as a unit, the longest first."""
    if (clock := CLOCK_WORDS.search(header)) and not fold(header[clock.end() :]):
        return (Ending(fold_header(header[: clock.start()]), CLOCK, True),)
    found = []
    for word in list(_WORD_START.finditer(header))[-4:]:
        before, rest = header[: word.start()], header[word.start() :].replace("_", " ").strip(" )]*:")
        preposition = PREPOSITION.match(rest)
        rest = rest[preposition.end() :] if preposition else rest
        if unit := parse_unit(THOUSAND.sub("thousand ", rest)):
            set_off = bool(preposition) or before.rstrip()[-1:] in ",([_"
            found.append(Ending(fold_header(before), unit, set_off))
    return tuple(found)


@lru_cache(maxsize=4096)
def _without_remark(header: str) -> str:
    remark = _REMARK.fullmatch(header)
    return fold_header(remark[1] if remark and fold(remark[2]) in _HARMLESS_REMARKS else header)


def fits(unit: Quantity, column: Column) -> bool:
    return column.unit is not None and unit.dimension is dimension_of(column.unit)


class Names:
    """The headers that a table's columns go by."""

    def __init__(self, spec: TableSpec, related: Sequence[TableSpec] = (), sharing: Collection[str] = ()) -> None:
        """`related` are the tables read with this one, and `sharing` names those of them in the same file."""
        self.spec, self.related, self.sharing = spec, related, sharing
        self._stems = {column.key: frozenset(_stems(column)) for column in spec.columns}

    def matches(self, header: str) -> list[Match]:
        """The strongest matches of a header. There are several where columns share a name."""
        folded = fold_header(header) if len(header) <= LONGEST_HEADER else ""
        found = [match for column in self.spec.columns if folded and (match := self._match(header, folded, column))]
        strongest = max((match.strength for match in found), default=None)
        return [match for match in found if match.strength is strongest]

    def _match(self, header: str, folded: str, column: Column) -> Match | None:
        stems = self._stems[column.key]
        if folded == fold_header(column.key):
            return Match(column, Strength.KEY, Quantity(1, column.unit) if column.unit else None)
        if column.unit is None:
            return Match(column, Strength.NAME) if folded in stems or _without_remark(header) in stems else None
        for ending in endings(header):
            # Over a column of seconds, "hh:mm:ss" is as likely the time of day.
            if ending.stem in stems and fits(ending.unit, column) and (ending.unit is not CLOCK or column.unit == "h"):
                return Match(column, Strength.NAME, ending.unit)
        return Match(column, Strength.NO_UNIT) if folded in stems else None

    def resembles(self, header: str, column: Column) -> bool:
        """Whether a header may have been meant for the column: misspelt, or with more words or an unknown unit."""
        forms = {fold_header(header), *(ending.stem for ending in endings(header))} - {""}
        words = header.replace("_", " ").split()
        openings = {fold_header(" ".join(words[:count])) for count in range(1, len(words))}
        return any(
            stem in openings or any(SequenceMatcher(None, stem, form).ratio() >= _NEAR for form in forms)
            for stem in self._stems[column.key]
            if stem
        )


def _stems(column: Column) -> Iterator[str]:
    for name in (column.key, *column.en, *column.ru):
        with_unit = [ending.stem for ending in endings(name) if fits(ending.unit, column)]
        yield from with_unit[:1]
        yield fold_header(name)
