"""The columns and sheets that a table leaves out, and which of them look like data that matter."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, takewhile

import numpy as np

from relia.inputs.columns import Column, Kind
from relia.inputs.quantities import Quantity, parse_unit
from relia.inputs.tables import marks
from relia.inputs.tables.header import Located
from relia.inputs.tables.header_units import units_in
from relia.inputs.tables.header_words import NOT_OBSERVED, PER_DAY, changes_meaning
from relia.inputs.tables.layout import Layout, Placed, mapping
from relia.inputs.tables.names import Names, endings, fits
from relia.inputs.tables.numbers import plain_numbers
from relia.inputs.tables.reading import Doubt
from relia.inputs.tables.row_kinds import names_totals
from relia.inputs.tables.sheet import Row, column_letters, in_yaml, quoted, text_of
from relia.inputs.tables.spelling import fold, fold_header
from relia.inputs.tables.units import example_header
from relia.inputs.tables.words import spellings_of
from relia.language import _

_HOUR, _MINUTE = Quantity(1, "h"), Quantity(1, "min")
_MOST_CODES = 200  # a column of units or statuses has few distinct values
_OF_THE_TEST = re.compile(r"испытан|фактическ|на момент|\btest\b|\bactual\b|at failure", re.IGNORECASE)
_HOW_MANY = re.compile(
    r"\b(?:кол-?во|кол|количество|число|шт|штук|случаев|повторов|count|qty|quantity|(?:number|no\.?) of|pcs|times|"
    r"occurrences|lot size|menge|anzahl)\b",
    re.IGNORECASE,
)
_OF_RECORDS = re.compile(
    r"отказ|случа|повтор|неисправн|дефект|претенз|рекламац|событ|вагон|издели|блок|устройств|пол[её]т|партии|"
    r"failure|fault|defect|claim|event|case|cars|wagons|units|flights|lot",
    re.IGNORECASE,
)
_PERIOD = re.compile(
    r"\d+|\b[IV]+\b|\b(?i:янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек|"
    r"jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w{0,6}\b\.?"
)
_ABOUT_FAILURES = re.compile(r"отказ|неисправн|дефект|претенз|рекламац|failure|fault|defect|claim", re.IGNORECASE)


def column_doubts(located: Located, sample: np.ndarray) -> Iterator[Doubt]:
    """`sample` has the first rows that were read, with all their cells."""
    layout = located.layout
    yield from map(Doubt, (*layout.passed_over.values(), *layout.doubts))
    related = [Names(spec) for spec in layout.names.related if spec.name in layout.names.sharing]
    spare = {
        index: header
        for index, header in layout.spare.items()
        if index not in layout.passed_over and not any(names.matches(header) for names in related)
    }
    for column in layout.names.spec.columns:
        for index in layout.near(column) if column.key not in layout.named else ():
            if index in spare and (column.key != "count" or _counts_records(layout, spare[index], sample[:, index])):
                yield _resembling(spare.pop(index), column)
    filled = {index: header for index, header in spare.items() if np.nansum(plain_numbers(sample[:, index])) > 0}
    for placed in layout.placed.values():
        if placed.column.kind is not Kind.TEXT and not placed.is_stated:
            yield from list(_about_tier(layout, placed)) or _about_rivals(layout, placed, filled)
        elif placed.column.unit:
            yield from _about_title(located, placed)
    yield from _about_unheaded(layout, sample)
    coded = {index: header for index, header in spare.items() if len(set(sample[:, index])) <= _MOST_CODES}
    yield from _about_minutes(layout, filled)
    yield from _about_units_by_row(layout, coded, sample)
    yield from map(Doubt, marks.about_cancelled(coded, sample))
    for terms in layout.calculated.values():
        yield from _about_terms(layout, [layout.placed[key] for sign, key in terms if sign > 0], filled)
    for index, header in filled.items():
        if _counts_records(layout, header, sample[:, index]):
            yield _about_counts(layout, header)


def _resembling(header: str, column: Column) -> Doubt:
    message = _(
        'the column "{header}" was ignored, though it looks like "{column}". If it is that, add {setting} to the '
        "table in the parameter file."
    )
    text = message.format(header=quoted(header), column=example_header(column), setting=mapping(column, header))
    return Doubt(text, matters=column.kind is not Kind.TEXT)


def _about_tier(layout: Layout, placed: Placed) -> Iterator[Doubt]:
    tier = layout.tier_over(placed.index)
    if not tier or placed.column.kind in (Kind.IDENTIFIER, Kind.CHOICE, Kind.YES_NO):
        return
    units = units_in(tier)
    other_unit = any(fits(unit, placed.column) and unit != placed.unit for unit in units.set_off)
    if changes_meaning(tier, placed.column) or other_unit or (placed.unit and units.multiplier):
        message = _(
            'the column "{header}" was read as {key}, but stands under "{tier}", which may change its meaning. Add '
            "{setting} to the table in the parameter file, with the right header."
        )
        header, setting = quoted(placed.header.removeprefix(f"{tier}, ")), mapping(placed.column, "…")
        yield Doubt(message.format(header=header, key=placed.column.key, tier=quoted(tier), setting=setting))


def _about_rivals(layout: Layout, placed: Placed, filled: dict[int, str]) -> Iterator[Doubt]:
    """Ignored columns in the unit of one that was read."""
    if not placed.unit or _OF_THE_TEST.search(placed.header):
        return
    for header in filled.values():
        units = units_in(header)
        fitting = [unit for unit in (*units.set_off, *units.loose[-1:]) if fits(unit, placed.column)]
        alike = any(unit.unit == placed.unit.unit for unit in fitting) or layout.names.resembles(header, placed.column)
        if fitting and alike and not NOT_OBSERVED.search(header):
            message = _(
                'the column "{header}" was read as {key}, and "{other}", in a like unit, was ignored. Add {setting} '
                "to the table in the parameter file if that is right, or name the other header there."
            )
            key, setting = placed.column.key, mapping(placed.column, placed.header)
            yield Doubt(message.format(header=quoted(placed.header), key=key, other=quoted(header), setting=setting))
            return


def about_daily_figures(layout: Layout) -> Iterator[Doubt]:
    """For a table whose rows are not added up, where a day's figure would be taken for that of the whole test."""
    for key, placed in layout.placed.items():
        is_whole = layout.names.spec.unique and placed.column.adds_up and placed.column.unit and "#" not in key
        if is_whole and placed.is_stated and PER_DAY.search(placed.header):
            message = _(
                'the column "{header}" was read as {key}, which is for the whole test, but its header speaks of one '
                "day. Name the column of totals instead, or rename this one."
            )
            yield Doubt(message.format(header=quoted(placed.header), key=key))


def _about_unheaded(layout: Layout, sample: np.ndarray) -> Iterator[Doubt]:
    """The table may go on to the right, with no header of its own."""
    last = max(index for index, forms in enumerate(layout.headers) if forms)
    beyond = range(last + 1, len(layout.headers))
    numeric = [index for index in beyond if 2 * np.isfinite(plain_numbers(sample[:, index])).sum() > len(sample)]
    if len(numeric) > 1:
        message = _("the columns from {column} on have numbers but no header, and were ignored. Give them headers.")
        yield Doubt(message.format(column=column_letters(numeric[0])))


def _about_minutes(layout: Layout, filled: dict[int, str]) -> Iterator[Doubt]:
    """A flight log has the hours in one column and the minutes in the next."""
    for placed in layout.placed.values():
        if placed.unit != _HOUR or (other := filled.get(placed.index + 1)) is None:
            continue
        stems = {"", *(ending.stem for ending in endings(placed.header))}
        if any(ending.unit == _MINUTE and ending.stem in stems for ending in endings(other)):
            message = _(
                'the column "{other}" was ignored, though it may hold the minutes of "{header}". If it does, add '
                "{setting} to the table in the parameter file; if not, rename it."
            )
            key = placed.column.key.partition("#")[0]
            setting = f"columns: {{{key}: {{sum: {in_yaml([placed.header, other])}}}}}"
            yield Doubt(message.format(other=quoted(other), header=quoted(placed.header), setting=setting))


def _about_units_by_row(layout: Layout, spare: dict[int, str], sample: np.ndarray) -> Iterator[Doubt]:
    """SAP and 1C put a quantity's unit in the column beside it, and it may differ from row to row."""
    for placed in (each for each in layout.placed.values() if each.unit):
        for index in spare.keys() & {placed.index + 1, placed.index - 1}:
            if index < placed.index and any(each.unit and each.index == index - 1 for each in layout.placed.values()):
                continue
            texts = [text for text in map(text_of, dict.fromkeys(sample[:, index])) if text]
            units = list(takewhile(lambda unit: unit is not None, map(parse_unit, texts)))
            other = [text for text, unit in zip(texts, units, strict=False) if unit and fits(unit, placed.column)]
            other = [text for text in other if parse_unit(text) != placed.unit]
            if other and len(units) == len(texts):
                message = _(
                    'the column "{header}" was ignored, though "{unit}" in it may be the unit of "{other}". Convert '
                    "those values to the unit that was read, and delete the column."
                )
                yield Doubt(message.format(header=quoted(spare[index]), unit=other[0], other=quoted(placed.header)))


def _about_terms(layout: Layout, terms: Sequence[Placed], filled: dict[int, str]) -> Iterator[Doubt]:
    """A sum may take in its own total, or miss a column that is headed as its terms are."""
    if len(terms) < 2:
        return
    for term in terms:
        if names_totals(term.header.rpartition(", ")[2]) or names_totals(term.header):
            message = _('the column "{header}" was added to the others, though it looks like their total. Check "sum".')
            yield Doubt(message.format(header=quoted(term.header)))
    patterns = {_unnumbered(term.header) for term in terms}
    for header in filled.values():
        if len(patterns) == 1 and _unnumbered(header) in patterns:
            message = _('the column "{header}" was ignored, though it is like those in "sum". Add it, if it belongs.')
            yield Doubt(message.format(header=quoted(header)))
            return


def _unnumbered(header: str) -> str:
    return _PERIOD.sub("", header)


def _about_title(located: Located, placed: Placed) -> Iterator[Doubt]:
    """A header that `columns` names may have its unit only in the table's title."""
    if units_in(placed.header) or units_in(located.layout.tier_over(placed.index)):
        return
    for title in (text for row in located.above.values() for text in row):
        units = units_in(title)
        if units.multiplier or any(fits(unit, placed.column) and unit != placed.unit for unit in units.set_off):
            message = _(
                'the header "{header}" gives no unit, and the title "{title}" speaks of another than {key} does. End '
                "the header with a comma and its unit."
            )
            key = placed.column.key.partition("#")[0]
            yield Doubt(message.format(header=quoted(placed.header), title=quoted(title), key=key))
            return


def _counts_records(layout: Layout, header: str, cells: np.ndarray) -> bool:
    """Whether the column seems to say how many records each row stands for, and that is not always one."""
    spec, text = layout.names.spec, header.replace("_", " ")
    if any(placed.column.key in ("count", "elements", "installed") for placed in layout.placed.values()):
        return False
    subject = _HOW_MANY.sub("", text)
    if subject == text or (re.search(r"[^\W\d]{4}", subject) and not _OF_RECORDS.search(subject)):
        return False
    if spec.unique and _ABOUT_FAILURES.search(subject):  # a summary of the other table
        return False
    return bool((plain_numbers(cells) > 1).any())


def _about_counts(layout: Layout, header: str) -> Doubt:
    message = _('the column "{header}" was ignored, and each row was taken as one record.').format(
        header=quoted(header)
    )
    if count := next((column for column in layout.names.spec.columns if column.key == "count"), None):
        remedy = _("If a row stands for that many, add {setting} to the table in the parameter file.")
        return Doubt(f"{message} {remedy.format(setting=mapping(count, header))}")
    return Doubt(f"{message} {_('If a row stands for that many, give each a row of its own.')}")


def has_rows(located: Located) -> bool:
    rows = islice(located.sheet.rows(), max(located.rows, default=0), 1000)
    return any(row.count("") < len(row) for row in rows)


def looks_like(other: Located, own: Located) -> bool:
    """Whether another sheet seems to hold more of the table: by its headers, or by its cells if it has none."""
    first = next((row for row in islice(other.sheet.rows(), 20) if row.count("") < len(row)), ())
    if not other.layout.is_complete and is_like_a_record(first, own):
        return True
    if not other.layout.named:
        return False
    theirs, ours = ({fold_header(forms[0]) for forms in each.layout.headers if forms} for each in (other, own))
    mostly_read = other.layout.is_complete and 2 * len(other.layout.placed) >= max(len(theirs), 3)
    return (mostly_read or len(theirs & ours) >= max(0.6 * len(ours), 0.5 * len(theirs), 2)) and has_rows(other)


def is_like_a_record(row: Row | Sequence[str], own: Located) -> bool:
    """Whether a row from elsewhere has digits just where the first row under the header has them."""
    following = islice(own.sheet.rows(), max(own.rows), max(own.rows) + 20)
    model = next((each for each in following if each.count("") < len(each) - 1), ())
    indexes = [placed.index for placed in own.layout.placed.values() if placed.index < len(model)]

    def pattern(cells: Row | Sequence[str]) -> list[bool]:
        return [index < len(cells) and text_of(cells[index])[:1].isdigit() for index in indexes]

    choices = [placed for placed in own.layout.placed.values() if placed.column.kind is Kind.CHOICE]
    words = sum(
        fold(text_of(row[each.index])) in spellings_of(each.column) for each in choices if each.index < len(row)
    )
    return any(pattern(model)) and sum(pattern(model)) + words > 1 and pattern(row) == pattern(model)
