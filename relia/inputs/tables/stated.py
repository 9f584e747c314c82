"""The headers that a parameter file names in `columns`, `where` and `ignore`, laid against those of the file."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING

from relia.inputs.columns import Column, Kind
from relia.inputs.fields import Calculated
from relia.inputs.quantities import Quantity
from relia.inputs.tables.header_units import measure, unit_like_ending, units_in
from relia.inputs.tables.names import Match, Names, Strength, fits
from relia.inputs.tables.sheet import in_yaml, listed, quoted
from relia.inputs.tables.spelling import fold_header
from relia.inputs.tables.units import example_header, unit_text
from relia.language import _

if TYPE_CHECKING:
    from relia.inputs.tables.layout import Layout, Placed

_MANY = re.compile(r"десят|сот(?:ен|ни)|тыс|млн|tens|dozens|hundreds|thousand|million", re.IGNORECASE)


def claims_of(layout: "Layout", left: str, right: str) -> list[tuple[int, Match]]:
    """The claims of one line of `columns`, which may be written either way round."""
    for key, header in ((left, right), (right, left)):
        matches, indexes = layout.names.matches(key), _indexes_of(layout, header)
        if matches and indexes:
            return [(index, _match(layout, key, index, matches)) for index in indexes]
    if known := layout.names.matches(left) or layout.names.matches(right):
        layout.named.add(known[0].column.key)
        layout.faults.append(_not_there(layout, "columns", right if layout.names.matches(left) else left))
    else:
        layout.faults.append(not_a_column(layout.names, "columns", left))
    return []


def place_terms(layout: "Layout", key: str, calculated: Calculated) -> None:
    """Place each header of a sum or a difference as a column of its own."""
    matches = layout.names.matches(key)
    if not matches:
        return layout.faults.append(not_a_column(layout.names, "columns", key))
    column = matches[0].column
    layout.named.add(column.key)
    if column.kind not in (Kind.NUMBER, Kind.COUNT, Kind.NUMBER_OR_CHOICE):
        message = _('"{key}" is not a number, so it cannot be a sum or a difference. Name one header for it.')
        return layout.faults.append(message.format(key=key))
    terms: list[tuple[int, str]] = []
    for sign, header in calculated.terms:
        if index := _only_index(layout, "columns", header):
            term = replace(column, key=f"{column.key}#{len(terms)}", required=False, choices={})
            layout.place(index[0], term, _match(layout, key, index[0], matches[:1]).unit)
            terms.append((sign, term.key))
    if len(terms) == len(calculated.terms):
        layout.calculated[column.key] = terms
        _doubt_mixed_units(layout, [layout.placed[term] for _sign, term in terms])


def _doubt_mixed_units(layout: "Layout", terms: list["Placed"]) -> None:
    """Of "Start, thousand km" and "End", the second is hardly in the plain km of the column's key."""
    bare = [term for term in terms if not (units_in(term.header) or units_in(layout.tier_over(term.index)))]
    if bare and (other := next((term for term in terms if term.unit != bare[0].unit), None)):
        message = _(
            'the header "{header}" gives no unit, and was not read in that of "{other}". End it with a comma and its '
            "unit."
        )
        layout.doubts.append(message.format(header=quoted(bare[0].header), other=quoted(other.header)))


def place_filter(layout: "Layout", name: str) -> None:
    """A key of `where` is a header of the file, a column of its table, or one of a table that is read with it."""
    known = [match.column.key for match in layout.names.matches(name) if match.column.key in layout.placed]
    indexes = _indexes_of(layout, name) or [layout.placed[key].index for key in known[:1]]
    for related in map(Names, layout.names.related) if not indexes else ():
        wanted = {match.column.key for match in related.matches(name)}
        found = ((index, related.matches(header)) for index, header in layout.ignored.items())
        indexes = indexes or [index for index, matches in found if matches and matches[0].column.key in wanted]
    if len(indexes) != 1:
        return layout.faults.append(_not_there(layout, "where", name) if not indexes else _twice("where", name))
    key = next((key for key, placed in layout.placed.items() if placed.index == indexes[0]), None)
    if key is None:
        key = f"where#{name}"
        layout.place(indexes[0], Column(key, Kind.TEXT, (name,), (name,)), None)
    layout.filters[name] = key


def left_out(layout: "Layout", headers: list[str]) -> set[int]:
    found = {header: _indexes_of(layout, header) for header in headers}
    layout.faults += [_not_there(layout, "ignore", header) for header, indexes in found.items() if not indexes]
    return {index for indexes in found.values() for index in indexes}


def not_a_column(names: Names, option: str, key: str) -> str:
    message = _('"{key}" in "{option}" is not a column of this table. Its columns are: {keys}.')
    return message.format(key=quoted(key), option=option, keys=", ".join(column.key for column in names.spec.columns))


def _indexes_of(layout: "Layout", header: str) -> list[int]:
    wanted, numbered = fold_header(header), list(enumerate(layout.headers))
    return (
        [at for at, forms in numbered if " ".join(header.split()) in forms]
        or [at for at, forms in numbered if wanted in map(fold_header, forms)]
        # A header may have its unit in the row below.
        or [at for at, forms in numbered if forms and fold_header(forms[0].rpartition(", ")[0]) == wanted != ""]
    )


def _only_index(layout: "Layout", option: str, header: str) -> list[int]:
    indexes = _indexes_of(layout, header)
    if len(indexes) == 1:
        return indexes
    layout.faults.append(_twice(option, header) if indexes else _not_there(layout, option, header))
    return []


def _not_there(layout: "Layout", option: str, header: str) -> str:
    message = _('"{option}" names the header "{header}", which is not there. The headers are: {headers}.')
    present = [forms[0] for forms in layout.headers if forms]
    return message.format(option=option, header=quoted(header), headers=listed(present))


def _twice(option: str, header: str) -> str:
    message = _('"{option}" names the header "{header}", which several columns have. Rename them to differ.')
    return message.format(option=option, header=quoted(header))


def _match(layout: "Layout", key: str, index: int, matches: list[Match]) -> Match:
    header = layout.headers[index][0]
    units = units_in(header) or units_in(layout.tier_over(index))
    match = next((each for each in matches if any(fits(unit, each.column) for unit in units.set_off)), matches[0])
    column, unit = match.column, match.unit
    if not column.unit:
        _check_measure(layout, key, header, column)
        return Match(column, Strength.STATED)
    # The column's own key only names it, while a key in another unit says what the unit is.
    names_only = match.strength is not Strength.NAME
    fitting = list(dict.fromkeys(each for each in units.set_off if fits(each, column)))
    loose = [each for each in units.loose if fits(each, column)]
    if len(fitting) == 1 and (names_only or fitting[0] == unit):
        unit = fitting[0]
    elif not fitting and units.foreign and (unit is None or unit not in loose):
        layout.faults.append(_not_convertible(header, key, units.foreign, unit_text(Quantity(1, column.unit))))
    elif units.set_off or (names_only and any(each != unit for each in loose)):
        message = _(
            '"columns" reads "{header}" as {key}, but the two seem to differ in their unit. End the header with '
            'a comma and its unit, as in "{example}", and write {own_key} in "columns".'
        )
        example = example_header(column)
        layout.faults.append(message.format(header=quoted(header), key=key, example=example, own_key=column.key))
    elif unit and not units and "," not in key and (ending := unit_like_ending(header)):
        layout.doubts.append(_unknown_unit(header, ending, unit_text(unit), example_header(column)))
    if units.multiplier and unit and unit.value < units.multiplier:
        unit = Quantity(unit.value * units.multiplier, unit.unit)
    return Match(column, Strength.STATED, unit)


def _check_measure(layout: "Layout", key: str, header: str, column: Column) -> None:
    """A measured state has its unit only among its names, and a count has none."""
    ending = unit_like_ending(header)
    if ending and column.kind is Kind.COUNT and _MANY.match(ending):
        layout.faults.append(_not_convertible(header, key, ending, "1"))
    name = next((name for name in column.en if ", " in name), None)
    if not ending or not name or column.kind is not Kind.NUMBER_OR_CHOICE:
        return
    own = name.rpartition(", ")[2]
    if (measure(ending) or ending.casefold()) == (measure(own) or own.casefold()):
        return
    if measure(ending) and measure(own):
        layout.faults.append(_not_convertible(header, key, ending, own))
    elif not key.endswith(f", {own}"):
        layout.doubts.append(_unknown_unit(header, ending, own, name))


def _not_convertible(header: str, key: str, unit: str, own: str) -> str:
    message = _(
        '"columns" reads "{header}" as {key}, but "{unit}" cannot be converted to {own}. Name a column that is '
        "in such a unit, or end this header with a comma and its true unit."
    )
    return message.format(header=quoted(header), key=key, unit=unit, own=own)


def _unknown_unit(header: str, ending: str, own: str, name: str) -> str:
    message = _(
        'the column "{header}" was read in {unit}, since "{ending}" is not a known unit. If it is another unit, '
        'convert the values. If not, write {name} in place of its key in "columns".'
    )
    return message.format(header=quoted(header), unit=own, ending=quoted(ending), name=in_yaml(name))
