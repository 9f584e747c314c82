"""A table's own totals, set against the rows that were read. A mismatch shows a row left out, or one taken in."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from relia.inputs.columns import Column
from relia.inputs.tables import row_kinds
from relia.inputs.tables.body import Body, Total
from relia.inputs.tables.header_units import units_in
from relia.inputs.tables.header_words import changes_meaning
from relia.inputs.tables.layout import Layout, Placed
from relia.inputs.tables.numbers import read_numbers
from relia.inputs.tables.parsed import Parsed
from relia.inputs.tables.sheet import quoted
from relia.inputs.tables.spelling import fold
from relia.inputs.tables.units import factor
from relia.language import _

_OF_A_GROUP = re.compile(r"\b(?:по|за|for)\b|\s(?:итог|total)$", re.IGNORECASE)  # and not "Total rejected"
_RUNNING = re.compile(r"нараст|с начала|с учётом|с учетом|перенос|cumulative|to date|forward", re.IGNORECASE)
_MOST_PLACES = 6
_COARSEST = 0.005  # of a total: its last zeros may be rounding, as in 583,000, but not those of 100
_STEM = 5
_MOST_CHECKED = 500


@dataclass(frozen=True)
class Ledger:
    """All the records of a sheet, before `where` has selected among them."""

    numbers: np.ndarray
    columns: Mapping[str, Parsed]
    breaks: np.ndarray  # the numbers of the rows that are not records, at which a subtotal may start or end

    def sum_of(self, key: str) -> float:
        if key not in self.columns:
            return len(self.numbers) if key == "count" else 0
        return float(np.nan_to_num(self.columns[key].values, nan=key == "count").sum())


def doubts(body: Body, layout: Layout, ledger: Ledger, others: Sequence[Ledger]) -> Iterator[str]:
    """`others` are the table's other sheets and files, which a grand total may take in."""
    totals = sorted(body.totals)
    weights = list(_weights(body, layout, ledger))
    for position, placed in enumerate(layout.placed.values()):
        if placed.column.adds_up and not ledger.columns[placed.column.key].faults:
            yield from _about_sums(totals, position, placed, ledger, weights, others)
    yield from _about_tallies(totals, layout, ledger, weights, others)


def _weights(body: Body, layout: Layout, ledger: Ledger) -> Iterator[np.ndarray]:
    """How often a fair total may take each row: once, if selected, once for each identifier, or by its count."""
    selected = np.isin(ledger.numbers, body.numbers)
    for rows in (np.ones(len(selected), dtype=bool), *([] if selected.all() else [selected])):
        yield rows.astype(float)
        if layout.lead and layout.names.spec.unique:
            yield rows * ~pd.Series(ledger.columns[layout.lead.column.key].values).duplicated().to_numpy() * 1.0
        if "count" in ledger.columns:
            yield rows * np.nan_to_num(ledger.columns["count"].values, nan=1)


def _about_sums(
    totals: list[Total],
    position: int,
    placed: Placed,
    ledger: Ledger,
    weights: list[np.ndarray],
    others: Sequence[Ledger],
) -> Iterator[str]:
    parsed, is_count = ledger.columns[placed.column.key], placed.column.key == "count"
    scale = factor(placed.unit, placed.column) if placed.unit else 1.0  # rounding shows in the file's own unit
    cells = np.array([total.cells[position] for total in totals], dtype=object)
    stated = read_numbers(cells, placed.column, placed.unit, parsed.decimal).values / scale
    values = np.nan_to_num(parsed.values, nan=is_count) / scale
    given = [(total, figure) for total, figure in zip(totals, stated.tolist(), strict=True) if figure > 0]
    if not given or (len(values) and not values.any()):
        return
    sums = _Sums(ledger, [values * each for each in weights], _last_place(values) if placed.unit else None)
    elsewhere = sum(other.sum_of(placed.column.key) for other in others) / scale
    if any(sums.is_of_all(figure, elsewhere) for _total, figure in given):
        return
    # Under a column of times, a row of totals may as well have their mean, or how many there are.
    figures = np.array([values[~parsed.empty].mean(), (~parsed.empty).sum()] if not parsed.empty.all() else [])
    for total, figure in given[-_MOST_CHECKED:]:
        before = np.searchsorted(ledger.numbers, total.row)
        stack = [each for other, each in given if np.searchsorted(ledger.numbers, other.row) == before]
        if not _is_a_plain_sum(total.label, placed.column, is_alone=len(stack) == 1):
            continue
        is_another_figure = not is_count and (np.abs(figures - figure) <= _last_place(np.array([figure])) / 2).any()
        if not is_another_figure and not sums.is_of_a_run(total.row, figure):
            message = _(
                'row {row} ("{text}") gives a total of {stated} in the column "{column}", but the rows that were read '
                "add up to {sum}. Look for a missing or an extra row, or correct the total."
            )
            read, header = _written(sums.beside(total, figure), parsed), quoted(placed.header)
            shown = quoted(total.cells[position])
            yield message.format(row=total.row, text=total.label, stated=shown, column=header, sum=read)
            return


def _written(number: float, parsed: Parsed) -> str:
    return f"{number:.10g}".replace(".", parsed.decimal or ".")


def _is_a_plain_sum(label: str, column: Column, *, is_alone: bool) -> bool:
    """Totals that stand together may each be of one kind of row, wherever those rows are."""
    if row_kinds.is_sum_label(label):
        return True
    is_of_other_rows = _RUNNING.search(label) or changes_meaning(label, column) or units_in(label).set_off
    return is_alone and row_kinds.names_a_sum(label) and bool(_OF_A_GROUP.search(label)) and not is_of_other_rows


class _Sums:
    """The sums of a column between the breaks in its rows. `step` is what the rows are rounded to, if they may be."""

    def __init__(self, ledger: Ledger, addends: list[np.ndarray], step: float | None) -> None:
        self._numbers, self._step = ledger.numbers, step
        self._edges = np.unique([0, *np.searchsorted(ledger.numbers, ledger.breaks), len(ledger.numbers)])
        self._running = np.array([np.concatenate([[0], np.cumsum(each)])[self._edges] for each in addends])

    def is_of_all(self, figure: float, elsewhere: float) -> bool:
        return self._agrees(figure, np.add.outer(self._running[:, -1], [0, elsewhere]), np.array(len(self._numbers)))

    def is_of_a_run(self, row: int, figure: float) -> bool:
        own = self._edge_of(row)
        sums = np.abs(self._running - self._running[:, [own]])
        return self._agrees(figure, sums, np.abs(self._edges - self._edges[own]))

    def beside(self, total: Total, figure: float) -> float:
        """Of the sums that the total may have been meant for, the nearest to it."""
        sums = np.abs(self._running[0] - self._running[0, self._edge_of(total.row)])
        sums = np.append(sums[sums > 0], self._running[0, -1])
        return float(sums[np.abs(sums - figure).argmin()])

    def _edge_of(self, row: int) -> int:
        return int(np.searchsorted(self._edges, np.searchsorted(self._numbers, row)))

    def _agrees(self, figure: float, sums: np.ndarray, rows: np.ndarray) -> bool:
        slack = np.full(rows.shape, 1e-9 * figure)
        if self._step is not None:
            # Errors of rounding mostly cancel: 1.5 steps times the root of their number is five standard deviations.
            of_rows = np.minimum(self._step * np.minimum(rows / 2, 1.5 * np.sqrt(rows)), 4 * _COARSEST * figure)
            slack = slack + of_rows + _last_place(np.array([figure]), 2 * _COARSEST * figure) / 2
        return bool((np.abs(sums - figure) <= slack).any())


def _last_place(values: np.ndarray, coarsest: float = 1) -> float:
    """The largest power of ten that divides them all. Above 1, it is at most `coarsest`."""
    for power in range(int(np.log10(max(coarsest, 1))), -_MOST_PLACES, -1):
        steps = values[:1000] / 10.0**power
        if (np.abs(steps - np.round(steps)) < 1e-6).all():
            return 10.0**power
    return 10.0**-_MOST_PLACES


def _about_tallies(
    totals: list[Total], layout: Layout, ledger: Ledger, weights: list[np.ndarray], others: Sequence[Ledger]
) -> Iterator[str]:
    """A row like "Total records: 8"."""
    tallies = [(total, total.tally) for total in totals if total.tally and _counts_the_rows(total.label, layout)]
    sums = _Sums(ledger, weights, None) if tallies else None
    elsewhere = sum(other.sum_of("count") for other in others)
    for total, tally in tallies[-_MOST_CHECKED:]:
        if sums and not sums.is_of_all(tally, elsewhere) and not sums.is_of_a_run(total.row, tally):
            message = _(
                'row {row} ("{text}") gives {stated} as the number of records, but {count} were read. Look for a '
                "missing or an extra row, or correct the number."
            )
            yield message.format(row=total.row, text=total.label, stated=tally, count=int(sums.beside(total, tally)))
            return


def _counts_the_rows(label: str, layout: Layout) -> bool:
    """Whether the label names what a row is: "Всего отказов" does in a log, and not under a list of cars."""
    words, spec = re.findall(r"[^\W\d_]+", label), layout.names.spec
    if row_kinds.RECORD_TALLY.match(label):
        return True
    if len(words) != 2 or not row_kinds.names_a_sum(label) or spec.counts_only or not layout.lead:
        return False
    naming = [column for column in spec.columns if column.key == "count"] or [layout.lead.column] * bool(spec.unique)
    names = (spec.name, *(name for column in naming for name in (*column.en, *column.ru)))
    return any(fold(word)[:_STEM] == fold(words[1])[:_STEM] for name in names for word in name.split())
