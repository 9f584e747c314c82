"""Columns of numbers. The decimal mark is told from the column's own cells, and is never guessed."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import partial

import numpy as np

from relia.inputs.columns import Column, Kind
from relia.inputs.quantities import Quantity
from relia.inputs.tables.header_units import CLOCK
from relia.inputs.tables.names import fits
from relia.inputs.tables.number_forms import Form, Marks, colons_in_duration, form_of, seconds_in, seconds_in_words
from relia.inputs.tables.parsed import Parsed, by_distinct, of_type, rewritten, shapes, spreadsheet_fault
from relia.inputs.tables.sheet import Formatted
from relia.inputs.tables.spelling import visible
from relia.inputs.tables.units import factor, unit_text
from relia.inputs.tables.words import read_choices, spellings_of
from relia.language import _

_SECOND = Quantity(1, "s")
_OTHER_MARK = {".": ",", ",": "."}
_LARGEST = 1e100  # sums and squares of anything smaller stay finite


def read_numbers(cells: np.ndarray, column: Column, unit: Quantity | None, decimal: str | None) -> Parsed:
    """`unit` is the header's, and `decimal` the parameter file's."""
    numbers = _Numbers(cells, column, unit)
    numbers.read_texts(decimal)
    numbers.read_other_cells()
    return numbers.checked()


def plain_numbers(cells: np.ndarray) -> np.ndarray:
    """The numbers among the cells, with NaN for whatever is not surely one."""
    return np.asarray(read_numbers(cells, Column("", Kind.NUMBER, (), (), signed=True), None, None).values)


class _Numbers:
    def __init__(self, cells: np.ndarray, column: Column, unit: Quantity | None) -> None:
        self._cells, self._column, self._unit = cells, column, unit
        self._is_text = of_type(cells, str)
        self._parsed = Parsed(np.full(len(cells), np.nan), np.zeros(len(cells), dtype=bool))
        self._codes = np.full(len(cells), -1)
        self._codes[self._is_text], self._shapes = shapes(cells[self._is_text])

    def _having(self, shape_indexes: Sequence[int]) -> np.ndarray:
        wanted = np.zeros(len(self._shapes) + 1, dtype=bool)  # the last entry is for cells that are not text
        wanted[list(shape_indexes)] = True
        return np.asarray(wanted[self._codes])

    def read_texts(self, stated: str | None) -> None:
        forms: dict[Form, list[int]] = defaultdict(list)
        durations, words = [], []
        for index, shape in enumerate(self._shapes):
            form = form_of(shape)
            if form and (form.unit is None or fits(form.unit, self._column)):
                forms[form].append(index)
            elif self._is_duration(shape):
                durations.append(index)
            else:
                words.append(index)
        self._read_forms(forms, stated)
        if durations:
            mask = self._having(durations)
            seconds = np.array([seconds_in(text) for text in self._cells[mask]])
            self._store(mask, seconds, _SECOND)
            self._parsed.refuse(mask & np.isnan(self._parsed.values), self._not_a_number())
        self._read_words(self._having(words))

    def _is_duration(self, shape: str) -> bool:
        if not fits(_SECOND, self._column):
            return False
        if seconds_in_words(shape) is not None:
            return True
        # 1:30 may be minutes and seconds, unless the header speaks of hours.
        colons = colons_in_duration(shape)
        return colons == 2 or (colons == 1 and self._unit == Quantity(1, "h"))

    def _read_forms(self, forms: dict[Form, list[int]], stated: str | None) -> None:
        proven = {form.decimal for form in forms if form.marks in (Marks.DECIMAL, Marks.GROUPED)}
        grouped = {form.decimal for form in forms if form.marks is Marks.GROUPED}
        self._parsed.decimal = stated or (next(iter(proven)) if len(proven) == 1 else None)
        unsure, contrary, may_group = [], [], []
        for form, indexes in forms.items():
            decimal: str | None = form.decimal
            if form.marks is Marks.EITHER:
                decimal = stated or _decimal_for(form.decimal, proven, grouped)
                may_group += indexes if decimal and not stated and not proven else []
            elif stated and form.marks is not Marks.NONE and decimal != stated:
                contrary += indexes
                continue
            if decimal is None:
                unsure += indexes
                continue
            mask = self._having(indexes)
            texts = self._cells[mask]
            if not (form.is_bare and decimal == "."):
                texts = rewritten(texts, partial(_for_python, suffix=form.suffix, decimal=decimal))
            self._store(mask, texts.astype(float), form.unit or self._unit)
            if form.unit and form.unit != self._unit:
                self._parsed.notes.append(_("{unit} where the cell says so").format(unit=unit_text(form.unit)))
        self._parsed.point_may_group = self._having(may_group) if may_group else None
        self._parsed.refuse(self._having(unsure), ambiguous_number(), once=True)
        message = _(
            '{value} does not have the decimal mark "{mark}" that the parameter file gives. Correct one of them.'
        )
        self._parsed.refuse(self._having(contrary), message.replace("{mark}", stated or ""))

    def _read_words(self, mask: np.ndarray) -> None:
        parsed = self._parsed
        words = by_distinct(
            self._cells[mask], lambda cells: read_choices(cells, spellings_of(self._column), self._fault_of_word)
        )
        parsed.empty[mask] = words.empty
        if self._column.kind is Kind.NUMBER_OR_CHOICE:
            parsed.choices = np.full(len(mask), "", dtype=object)
            parsed.choices[mask] = words.values
        for faulty, message in words.faults:
            everywhere = mask.copy()
            everywhere[mask] = faulty
            parsed.refuse(everywhere, message)

    def _fault_of_word(self, text: str) -> str:
        if text.endswith("%"):
            return _("{value} is a percentage, and may mean either of two numbers. Write the number with no % sign.")
        return spreadsheet_fault(text) or self._not_a_number()

    def _not_a_number(self) -> str:
        if not self._column.choices:
            return _('"{value}" is not a number. Write it in digits, or leave the cell empty if it is not known.')
        titles = ", ".join(map(self._column.choice_title, self._column.choices))
        return _('"{value}" is not a number, nor one of: {choices}. Correct it.').replace("{choices}", titles)

    def read_other_cells(self) -> None:
        if self._is_text.all():
            return
        numbers, durations = of_type(self._cells, float), of_type(self._cells, timedelta)
        formatted = of_type(self._cells, Formatted)
        self._store(numbers & ~formatted, self._cells[numbers & ~formatted].astype(float), self._unit)
        for scale, unit in dict.fromkeys((cell.scale, cell.unit) for cell in self._cells[formatted]):
            alike = formatted.copy()
            alike[formatted] = [(cell.scale, cell.unit) == (scale, unit) for cell in self._cells[formatted]]
            self._read_formatted(alike, scale, unit)
        refused = of_type(self._cells, datetime)
        if fits(_SECOND, self._column):
            self._store(durations, np.array([cell.total_seconds() for cell in self._cells[durations]]), _SECOND)
        else:
            refused |= durations
        message = _(
            "{value} is a date or a time, not a number: the spreadsheet may have changed what was typed. Give the "
            "cell a number format, and type it again."
        )
        self._parsed.refuse(refused, message)
        self._parsed.refuse(numbers & np.isnan(self._parsed.values), self._not_a_number())

    def _read_formatted(self, mask: np.ndarray, scale: float, own: Quantity | None) -> None:
        """A header in thousands speaks of what the cell shows, and a plain one of what it holds."""
        numbers = self._cells[mask].astype(float)
        unit = own if own and fits(own, self._column) else self._unit
        if unit and unit != self._unit:
            self._parsed.notes.append(_("{unit} where the cell says so").format(unit=unit_text(unit)))
        if scale > 1 and unit and unit.value >= scale:
            numbers /= scale
            self._parsed.notes.append(
                _("read as shown, since the cells' format divides by {n}").format(n=f"{scale:.0f}")
            )
        elif scale > 1:
            self._parsed.notes.append(
                _("read as stored, though the cells' format divides by {n}").format(n=f"{scale:.0f}")
            )
        self._store(mask, numbers, unit)

    def _store(self, mask: np.ndarray, numbers: np.ndarray, unit: Quantity | None) -> None:
        if self._column.unit and unit is None and len(numbers):
            self._parsed.lacks_unit = True
        if unit is CLOCK:
            fractions = mask.copy()
            fractions[mask] = numbers % 1 != 0
            message = _(
                "{value} is under a header in hours and minutes. Write it as 2:30, or put only hours in the header."
            )
            self._parsed.refuse(fractions, message)
        scale = factor(unit, self._column) if unit else 1.0
        with np.errstate(over="ignore", invalid="ignore"):
            self._parsed.values[mask] = numbers + 0.0 if scale == 1 else rounded(numbers * scale)

    def checked(self) -> Parsed:
        parsed, values = self._parsed, self._parsed.values
        huge = np.abs(values) > _LARGEST
        parsed.refuse(huge, _("{value} is too large to be true. Correct it."))
        values[huge] = np.nan
        if not self._column.signed:
            parsed.refuse(values < 0, _("{value} is negative, which cannot be. Correct it."))
        if self._column.kind is Kind.COUNT:
            parsed.refuse(np.abs(values - np.round(values)) > 1e-9, _("{value} is not a whole number. Correct it."))
            parsed.values = np.round(values)
        return parsed


def ambiguous_number() -> str:
    return _(
        'in {value} the mark may separate thousands or decimals. Add decimal: "," or decimal: "." to the table in '
        "the parameter file, whichever is its decimal mark."
    )


def _decimal_for(mark: str, proven: set[str], grouped: set[str]) -> str | None:
    """The decimal mark of a number like 1,234, whose one mark is `mark`."""
    if proven == {mark} or (not proven and mark == "."):
        return mark
    # 12.5 beside 1,234 proves nothing, since people mix the marks. 1,234.5 does.
    return _OTHER_MARK[mark] if proven == grouped == {_OTHER_MARK[mark]} else None


def _for_python(joined: str, suffix: str, decimal: str) -> str:
    if suffix or not joined.isascii():
        joined = visible(joined).replace("−", "-").replace("–", "-")
    if suffix:
        joined = re.sub(re.escape(suffix).replace("1", r"\d"), "", joined)
    for ignored in (_OTHER_MARK[decimal], "'", "’"):
        joined = joined.replace(ignored, "")
    return "".join(joined.split()).replace(decimal, ".")


def rounded(numbers: np.ndarray) -> np.ndarray:
    """To 15 digits, so that 66.1005 thousand km is the 66100.5 km of another table, and not a hair beyond it."""
    with np.errstate(divide="ignore"):
        places = 14 - np.floor(np.log10(np.abs(numbers)))
    usable = (places >= 0) & (places <= 22)  # these powers of ten are exact
    scale = 10.0 ** np.where(usable, places, 0)
    nearest = np.round(numbers * scale) / scale
    return np.where(usable & (np.abs(nearest - numbers) <= 2 * np.spacing(np.abs(numbers))), nearest, numbers)
