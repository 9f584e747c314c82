"""Finds the header of a sheet: under any titles, and in one row or several."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from relia.errors import InputError
from relia.inputs.fields import TableSource
from relia.inputs.tables.layout import Header, Layout, lay_out
from relia.inputs.tables.names import LONGEST_HEADER, Names, endings
from relia.inputs.tables.sheet import Merge, Row, Sheet, text_of
from relia.inputs.tables.spelling import fold

SEARCHED_ROWS = 100  # not counting empty ones
_SEARCHED_LINES = 100_000
TALLEST = 3
_VALUE = re.compile(r"[-+]?\d[\d\s.,:/-]*")


@dataclass(frozen=True)
class Located:
    sheet: Sheet
    layout: Layout
    rows: Mapping[int, Sequence[str]]  # the header's, by number
    above: Mapping[int, Sequence[str]]  # the filled rows above it
    error: InputError | None = None  # what kept the search from going on

    @property
    def rank(self) -> tuple[bool, int]:
        return self.layout.is_complete, self.layout.score


def find_header(sheet: Sheet, names: Names, source: TableSource, depth: int = SEARCHED_ROWS) -> Located:
    """The first header that has all that the table needs; failing that, the nearest to one."""
    seen: dict[int, list[str]] = {}
    best = Located(sheet, Layout(names, []), {}, {})
    try:
        for number, row in islice(_filled_rows(sheet), depth):
            if best.layout.is_complete and number > min(best.rows) + TALLEST - 1:
                break
            seen[number] = row
            for rows in _stacks(seen, number, names):
                if best.layout.is_complete and min(rows) > min(best.rows):
                    continue  # never trade a header for one further down: the rows between would be lost
                layout = lay_out(_headers(rows, sheet.merges), names, source, _tier_over(rows, seen, sheet.merges))
                found = Located(sheet, layout, rows, {at: texts for at, texts in seen.items() if at < min(rows)})
                if not best.rows or _is_better(found, best):
                    best = found
    except InputError as error:
        return Located(sheet, best.layout, best.rows, best.above, error)
    return best


def _is_better(found: Located, best: Located) -> bool:
    if found.rank != best.rank:
        return found.rank > best.rank
    if not best.layout.named:  # of rows that match nothing, the widest is shown to the user as the likely header
        return len(found.rows) == 1 and len(found.layout.ignored) > len(best.layout.ignored)
    # A row of units adds nothing to headers that have them already, but it is not data.
    units = (ending for text in found.rows[max(found.rows)] for ending in endings(text) if not ending.stem)
    return min(found.rows) == min(best.rows) and _has_no_words(found) and any(units)


def _has_no_words(found: Located) -> bool:
    """Whether the header's last row is empty under each column that has no unit."""
    last = found.rows[max(found.rows)]
    plain = (each.index for each in found.layout.placed.values() if not each.column.unit and each.index < len(last))
    return not any(fold(last[index]) for index in plain)


def _filled_rows(sheet: Sheet) -> Iterator[tuple[int, list[str]]]:
    for number, row in enumerate(islice(sheet.rows(), _SEARCHED_LINES), start=1):
        if row.count("") < len(row) and any(texts := _texts(row)):
            yield number, texts


def _texts(row: Row) -> list[str]:
    return [" ".join(text_of(cell)[: LONGEST_HEADER + 1].split()) if cell != "" else "" for cell in row]


def _stacks(seen: Mapping[int, list[str]], last: int, names: Names) -> Iterator[dict[int, list[str]]]:
    """The runs of rows that end at `last` and could be one header."""
    rows = {last: seen[last]}
    yield rows
    for above in range(last - 1, last - TALLEST, -1):
        if above not in seen or any(_VALUE.fullmatch(text) and not names.matches(text) for text in seen[above + 1]):
            return
        rows = {above: seen[above], **rows}
        yield rows


def _tier_over(rows: Mapping[int, list[str]], seen: Mapping[int, list[str]], merges: Sequence[Merge]) -> list[str]:
    """What stands over each column in the row above a header, unless that row is the table's title."""
    top = min(rows)
    upper, lower = list(seen.get(top - 1, ())), rows[top]
    filled = [index for index, text in enumerate(upper) if text]
    if not filled or (len(filled) == 1 and not any(lower[: filled[0]])) or upper[filled[0]].endswith(":"):
        return []
    upper = (upper + [""] * len(lower))[: len(lower)]
    _spread(upper, lower, [merge for merge in merges if merge.top <= top - 1 <= merge.bottom], by_gaps=not merges)
    return upper


def _headers(rows: Mapping[int, list[str]], merges: Sequence[Merge]) -> list[Header]:
    width = max(map(len, rows.values()))
    grid = {number: row + [""] * (width - len(row)) for number, row in rows.items()}
    for upper, lower in pairwise(grid):
        _spread(grid[upper], grid[lower], [merge for merge in merges if merge.top == upper], by_gaps=not merges)
    headers = []
    for texts in zip(*grid.values(), strict=True):
        parts = list(dict.fromkeys(filter(None, texts)))
        whole = [", ".join(parts[start:]) for start in range(len(parts))]
        # "Run, km" over "since the test began" has its unit in the middle.
        turned = [_unit_last(parts)] if len(parts) > 1 and "," in parts[0] else []
        headers.append((*whole[:1], *turned, *whole[1:]))
    return headers


def _unit_last(parts: Sequence[str]) -> str:
    name, _comma, unit = parts[0].rpartition(",")
    return f"{name} {' '.join(parts[1:])},{unit}"


def _spread(upper: list[str], lower: Sequence[str], merges: Sequence[Merge], *, by_gaps: bool) -> None:
    """Repeat a heading over each column that it spans. In CSV, only the gaps after it show that."""
    for index in range(1, len(upper)):
        merged = any(merge.left < index <= merge.right for merge in merges)
        if not upper[index] and lower[index] and (merged or (by_gaps and lower[index - 1])):
            upper[index] = upper[index - 1]
