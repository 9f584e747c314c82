"""The rows under a header, sorted into data and rows that are skipped. Every row ends up as one or the other."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from typing import NamedTuple

import numpy as np
import pandas as pd

from relia.inputs.columns import Kind
from relia.inputs.tables import row_kinds
from relia.inputs.tables.header import Located
from relia.inputs.tables.numbers import plain_numbers
from relia.inputs.tables.reading import Doubt, SkippedRows, runs
from relia.inputs.tables.row_kinds import RowKinds
from relia.inputs.tables.sheet import Cell, Row, quoted, text_of
from relia.inputs.tables.spelling import fold, folded_words
from relia.language import _

_SURELY_NUMBERING = 3  # no real row of this many cells is 1, 2, 3
_SECOND_NAMES = folded_words("2 б b")
_LARGEST_POOL = 30_000
_LONGEST_FOOTER = 30
_SAMPLE_ROWS = 5000
# A title like these says something of the rows under it that no column does.
_TELLING_TITLE = re.compile(
    r"не ?учит|исключ|не ?призн|списан|снят|не ?участв|резерв|справочно|в том числе|из них|план|прогноз|"
    r"exclu|not (?:counted|accepted|in)|scrapped|retired|withdrawn|of which|planned|forecast",
    re.IGNORECASE,
)
_ANYTHING_GOES = (Kind.IDENTIFIER, Kind.TEXT, *row_kinds.NUMERIC)


class Total(NamedTuple):
    """A row that was skipped as totals."""

    row: int
    label: str
    cells: Row  # in the columns that are read
    tally: int | None  # its only number, wherever that stands


class Body:
    def __init__(self, located: Located) -> None:
        self._located = located
        self._kinds = RowKinds(located)
        self._placed = list(located.layout.placed.values())
        self._indexes = [placed.index for placed in self._placed]
        self._width = len(located.layout.headers)
        self._takes_any_digits = all(placed.column.kind in _ANYTHING_GOES for placed in self._placed)
        self._skipped: dict[str, list[int]] = defaultdict(list, {row_kinds.TITLE: list(located.above)})
        self._skipped[row_kinds.DELETED] += located.sheet.deleted
        self._pools: dict[int, dict[Cell, Cell]] = defaultdict(dict)
        self._lengths: dict[int, int] = {}  # of the rows that are not as long as the header
        self.overflowing: dict[int, str] = {}  # rows with cells past the header's last, and the first such cell
        self.shared: list[tuple[int, str]] = []  # the row and key of each number that is merged over several rows
        self.doubts: list[str] = []
        self.totals: list[Total] = []
        self.filled_columns = np.zeros(self._width, dtype=bool)
        self.sample = np.empty((0, self._width), dtype=object)  # the first rows that are kept, with all their cells
        self._numbering: list[Cell] = []  # the row of column numbers, in the columns that are read
        self._doubted: set[str] = set()

        blocks = [self._sifted(numbers, cells) for numbers, cells in self._blocks()]
        self.numbers = np.concatenate([numbers for numbers, _cells in blocks])
        self._cells = np.concatenate([cells.T for _numbers, cells in blocks], axis=1).T  # each column in one piece
        self._drop_repeated_numbering()
        self._drop_footer()
        self._fill_merged_cells()
        self._drop_unlabelled_totals()
        self.cut_short_at = self._check_lengths()

    def columns(self) -> dict[str, np.ndarray]:
        return {placed.column.key: self._cells[:, position] for position, placed in enumerate(self._placed)}

    def row(self, position: int) -> Row:
        return list(self._cells[position])

    def drop(self, reasons: Mapping[int, str]) -> None:
        """Skip the rows at these positions."""
        for position, reason in reasons.items():
            self._skipped[reason].append(int(self.numbers[position]))
            if reason == row_kinds.TOTALS:
                self._note_total(int(self.numbers[position]), self.row(position), self.row(position))
        if reasons:
            self._keep(~np.isin(np.arange(len(self.numbers)), list(reasons)))

    def drop_all(self, mask: np.ndarray, reason: str) -> None:
        self._skipped[reason] += self.numbers[mask].tolist()
        self._keep(~mask)

    def breaks(self) -> np.ndarray:
        """The numbers of the filled rows that are skipped."""
        return np.array([number for numbers in self._skipped.values() for number in numbers], dtype=np.int64)

    def _note_total(self, number: int, row: Row, cells: Row) -> None:
        texts = list(filter(None, map(quoted, row)))
        figures = re.findall(r"(?<!\S)\d+(?: \d{3})*(?!\S)", "\t".join(texts).replace(":", ": "))
        tally = int(figures[0].replace(" ", "")) if len(figures) == 1 else None
        self.totals.append(Total(number, texts[0], cells, tally))

    def note_section(self, number: int, title: str) -> None:
        if _TELLING_TITLE.search(title):
            message = _(
                'row {row} ("{text}") was skipped as a title, and the rows under it were read like all others. If '
                "they differ, say so in a column, or delete them."
            )
            self._doubt_once(message, row=number, text=quoted(title))

    def _doubt_once(self, message: str, **values: object) -> None:
        if message not in self._doubted:
            self._doubted.add(message)
            self.doubts.append(message.format(**values))

    def _keep(self, mask: np.ndarray) -> None:
        self.numbers, self._cells = self.numbers[mask], np.asfortranarray(self._cells[mask])

    def skipped(self) -> tuple[SkippedRows, ...]:
        known = np.concatenate([self.numbers, list(self._located.rows), *self._skipped.values()]).astype(np.int64)
        empty = np.ones(known.max() + 1, dtype=bool)
        empty[0] = empty[known] = False
        rows = {**self._skipped, row_kinds.EMPTY: np.flatnonzero(empty).tolist()}
        found = [SkippedRows(_(reason), runs(np.sort(numbers))) for reason, numbers in rows.items() if numbers]
        return tuple(sorted(found, key=lambda skipped: skipped.ranges))

    def _blocks(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The rows' numbers and their cells. Empty rows may be left out."""
        width, start = self._width, self._after_numbering(max(self._located.rows) + 1)
        yield np.empty(0, dtype=np.int64), np.empty((0, width), dtype=object)
        following = 1
        for batch in self._located.sheet.batches():
            rows = batch[max(start - following, 0) :]
            following += len(batch)
            numbers = np.arange(following - len(rows), following)
            if isinstance(rows, np.ndarray) and rows.shape[1] == width:
                yield numbers, rows
                continue
            rows = rows.tolist() if isinstance(rows, np.ndarray) else rows
            filled = [position for position, row in enumerate(rows) if row.count("") < len(row)]
            cells = chain.from_iterable(self._fitted(int(numbers[position]), rows[position]) for position in filled)
            yield numbers[filled], np.fromiter(cells, object, len(filled) * width).reshape(-1, width)

    def _after_numbering(self, start: int) -> int:
        """Where the data starts: after the row of column numbers, if there is one."""
        rows = enumerate(islice(self._located.sheet.rows(), start - 1, None), start)
        first = list(islice(((number, row) for number, row in rows if row.count("") < len(row)), 2))
        if not first or not row_kinds.is_numbering(first[0][1]) or not self._numbers_every_column(first[0][1]):
            return start
        could_be_data = self._takes_any_digits
        number, row = first[0]
        leads = [fold(next(filter(None, map(text_of, each)), "")) for _number, each in first]
        lead = self._located.layout.lead
        # Cars 1, 2 … or А, Б … may follow; but "2" may as well be the next row's place in a list.
        is_named_first = lead is not None and fold(text_of(row[lead.index])) == leads[0]
        if could_be_data and (len(first) == 1 or (leads[1] in _SECOND_NAMES and is_named_first)):
            return start
        self._numbering = [row[index] for index in self._indexes]
        self._skipped[row_kinds.COLUMN_NUMBERS].append(number)
        if could_be_data and is_named_first and leads[0] == "1" and self._width < _SURELY_NUMBERING:
            message = _("row {row} was skipped as the numbers of the columns. If it is data, move it down.")
            self.doubts.append(Doubt(message.format(row=number), matters=False))
        return number + 1

    def _numbers_every_column(self, row: Row) -> bool:
        return all(index < len(row) and row[index] != "" for index in self._indexes)

    def _fitted(self, number: int, row: Row) -> Row:
        if len(row) == self._width:
            return row
        self._lengths[number] = len(row)
        if surplus := next(filter(None, map(text_of, row[self._width :])), ""):
            self.overflowing[number] = quoted(surplus)
        return [*row[: self._width], *[""] * (self._width - len(row))]

    def _sifted(self, numbers: np.ndarray, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        filled = cells != ""
        keep = filled.any(axis=1)
        suspects = self._kinds.may_be_extra(cells[np.arange(len(cells)), filled.argmax(axis=1)])
        few = filled[:, self._indexes].sum(axis=1) < min(2, len(self._indexes))
        lead = self._located.layout.lead
        unnamed = ~filled[:, lead.index] if lead else few
        for position in np.flatnonzero(keep & (suspects | few | unnamed)):
            if reason := self._kinds.reason_to_skip(int(numbers[position]), cells[position]):
                keep[position] = False
                self._skipped[reason].append(numbers[position])
                self._doubt_skipped(int(numbers[position]), cells[position], reason)
        if len(self.sample) < _SAMPLE_ROWS:
            self.sample = np.concatenate([self.sample, cells[keep][:_SAMPLE_ROWS]])
        self._skipped.pop(row_kinds.EMPTY, None)  # empty rows are the gaps between all the others
        self.filled_columns |= filled[keep].any(axis=0)
        return numbers[keep], np.array([self._pooled(cells[keep, index], index) for index in self._indexes]).T

    def _doubt_skipped(self, number: int, row: Row, reason: str) -> None:
        texts = [text for text in map(text_of, row) if text not in ("", "0")]
        if reason == row_kinds.SECTION:
            self.note_section(number, texts[0])
        elif reason == row_kinds.TOTALS:
            self._note_total(number, row, [row[index] for index in self._indexes])
        elif reason == row_kinds.NOTHING_READ and sum(text[0].isdigit() for text in texts) > 1 and len(texts) > 2:
            message = _("row {row} was skipped, as it has values only in columns that are not read. Check its place.")
            self._doubt_once(message, row=number)

    def _drop_repeated_numbering(self) -> None:
        """A printed form has its column numbers at the top of each page."""
        if len(self._numbering) > 1:
            again = (self._cells == np.array(self._numbering, dtype=object)).all(axis=1)
            self.drop_all(again, row_kinds.COLUMN_NUMBERS)
        elif not self._takes_any_digits:  # only the later pages may have them
            typed = next(at for at, placed in enumerate(self._placed) if placed.column.kind not in _ANYTHING_GOES)
            number = self._indexes[typed] + 1
            candidates = np.flatnonzero(
                pd.Series(self._cells[:, typed], dtype=object).isin([str(number), float(number)])
            )
            wanted = [str(index + 1) for index in self._indexes]
            found = [at for at in candidates[:_SAMPLE_ROWS].tolist() if list(map(text_of, self._cells[at])) == wanted]
            self.drop(dict.fromkeys(found if len(wanted) > 2 else (), row_kinds.COLUMN_NUMBERS))

    def _pooled(self, cells: np.ndarray, index: int) -> np.ndarray:
        """The cells with one object for each value, which halves the memory of a typical log."""
        pool = self._pools[index]
        if len(pool) > _LARGEST_POOL:
            return cells
        listed = cells.tolist()
        return np.fromiter(map(pool.setdefault, listed, listed), object, len(listed))

    def _drop_footer(self) -> None:
        count = len(self.numbers)
        for start in range(max(count - _LONGEST_FOOTER, 0), count):
            set_apart = start > 0 and self.numbers[start] - self.numbers[start - 1] > 1
            first, *rest = self._cells[start:]
            if not self._kinds.is_prose(first, set_apart=set_apart):
                continue
            is_marked = row_kinds.is_marked_note(first)
            if all(
                self._kinds.is_prose(row, set_apart=set_apart) or (is_marked and self._kinds.may_follow_a_note(row))
                for row in rest
            ):
                if not is_marked:
                    message = _('row {row} ("{text}") was skipped as a note. If it is data, move it up to the others.')
                    text = next(filter(None, map(quoted, self._cells[start])))
                    self.doubts.append(message.format(row=self.numbers[start], text=text))
                return self._drop_from(start, row_kinds.NOTE)

    def _drop_unlabelled_totals(self) -> None:
        """A last row that could not be data, and has only the sums of the columns above it."""
        if len(self.numbers) < 3:
            return
        last = dict(zip((placed.column.key for placed in self._placed), map(text_of, self._cells[-1]), strict=True))
        filled = [placed.column for placed in self._placed if last[placed.column.key]]
        lacks_its_name = any(placed.column.required and not last[placed.column.key] for placed in self._placed)
        if filled and lacks_its_name and all(column.kind in row_kinds.NUMERIC for column in filled):
            sums = [plain_numbers(self.columns()[column.key]) for column in filled]
            if all(np.isclose(np.nansum(values[:-1]), values[-1], rtol=1e-6) for values in sums):
                self._drop_from(len(self.numbers) - 1, row_kinds.TOTALS)

    def _drop_from(self, start: int, reason: str) -> None:
        self._skipped[reason] += self.numbers[start:].tolist()
        self.numbers, self._cells = self.numbers[:start], self._cells[:start]

    def _fill_merged_cells(self) -> None:
        """A name or a date merged over several rows belongs to each. A number may as well be their sum."""
        for merge in self._located.sheet.merges:
            first, end = np.searchsorted(self.numbers, [merge.top, merge.bottom + 1])
            is_filled = end - first > 1 and self.numbers[first] == merge.top
            for position in (at for at, index in enumerate(self._indexes) if is_filled and index == merge.left):
                self._cells[first:end, position] = cell = self._cells[first, position]
                column = self._placed[position].column
                if column.kind in row_kinds.NUMERIC and cell != "":
                    self.shared.append((merge.top, column.key))

    def _check_lengths(self) -> int | None:
        """Doubt the rows of a text file whose cells may have shifted. Returns the last row, if it is cut short."""
        odd = np.fromiter(self._lengths, np.int64, len(self._lengths))
        lengths = {number: self._lengths[number] for number in odd[np.isin(odd, self.numbers)].tolist()}
        self.overflowing = {number: cell for number, cell in self.overflowing.items() if number in lengths}
        if not lengths or self._located.sheet.separator is None:
            return None
        counts = Counter({self._width: len(self.numbers) - len(lengths)}) + Counter(lengths.values())
        usual = counts.most_common(1)[0][0]
        unusual = [number for number, length in lengths.items() if length != usual]
        last = int(self.numbers[-1])
        if unusual == [last] and lengths[last] < usual and not self._located.sheet.last_line_ended:
            return last
        if unusual:
            message = _(
                "some rows have more or fewer cells than the rest, first row {row} ({count} in all). Check that "
                "their values are under the right headers."
            )
            self.doubts.append(message.format(row=unusual[0], count=len(unusual)))
        return None
