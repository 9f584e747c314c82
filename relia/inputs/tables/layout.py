"""A row of headers laid against a table's columns: which became what, and what is missing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from relia.inputs.columns import Column
from relia.inputs.fields import TableSource
from relia.inputs.quantities import Quantity
from relia.inputs.tables import stated
from relia.inputs.tables.header_units import units_in
from relia.inputs.tables.header_words import changes_meaning
from relia.inputs.tables.names import Match, Names, Strength, fits
from relia.inputs.tables.sheet import column_letters, in_quotes, in_yaml, listed, quoted
from relia.inputs.tables.units import example_header
from relia.language import _

Header = tuple[str, ...]  # its whole text, and then what it may be shortened to; empty if the column has none


@dataclass(frozen=True)
class Placed:
    index: int
    header: str
    column: Column
    unit: Quantity | None  # None if the column has no unit, or the header gives none
    is_stated: bool = True


@dataclass
class Layout:
    names: Names
    headers: Sequence[Header]
    tier: Sequence[str] = ()  # the row over the header, where it heads columns and is not a title
    # By key. The terms of `calculated`, and the columns that only `where` reads, have keys with a # in them.
    placed: dict[str, Placed] = field(default_factory=dict)
    calculated: dict[str, list[tuple[int, str]]] = field(default_factory=dict)  # the sign and key of each term
    filters: dict[str, str] = field(default_factory=dict)  # the key that each name in `where` reads
    faults: list[str] = field(default_factory=list)
    passed_over: dict[int, str] = field(default_factory=dict)  # the doubts, by the ignored column
    doubts: list[str] = field(default_factory=list)
    left_out: set[int] = field(default_factory=set)  # the columns that `ignore` names
    named: set[str] = field(default_factory=set)  # the keys that some header names, even if faultily
    dropped: dict[int, str] = field(default_factory=dict)  # the upper tiers that headers were matched without

    @property
    def score(self) -> int:
        return len(self.named) + sum(bool(each.unit or not each.column.unit) for each in self.placed.values())

    @property
    def missing(self) -> list[tuple[Column, ...]]:
        """Of each of these groups, one column is needed."""
        spec = self.names.spec
        groups = dict.fromkeys([*((column.key,) for column in spec.columns if column.required), *spec.any_of])
        return [tuple(spec[key] for key in group) for group in groups if self.named.isdisjoint(group)]

    @property
    def is_complete(self) -> bool:
        return bool(self.named) and not self.missing

    @property
    def ignored(self) -> dict[int, str]:
        used = {placed.index for placed in self.placed.values()}
        return {index: header[0] for index, header in enumerate(self.headers) if header and index not in used}

    @property
    def spare(self) -> dict[int, str]:
        """The ignored columns of which the parameter file says nothing."""
        return {index: header for index, header in self.ignored.items() if index not in self.left_out}

    @property
    def lead(self) -> Placed | None:
        """The column that says what a row is about."""
        keys = (*(column.key for column in self.names.spec.columns if column.required), *self.placed)
        return next((self.placed[key] for key in keys if key in self.placed), None)

    def place(self, index: int, column: Column, unit: Quantity | None, *, is_stated: bool = True) -> None:
        self.placed[column.key] = Placed(index, self.headers[index][0], column, unit, is_stated)

    def tier_over(self, index: int) -> str:
        return self.dropped.get(index) or (self.tier[index] if index < len(self.tier) else "")

    def problems(self) -> Iterator[str]:
        yield from dict.fromkeys(self.faults)
        for group in self.missing:
            wanted = _(" or ").join(f"{in_quotes(example_header(column))} ({column.key})" for column in group)
            near = [(header, column) for column in group for header in self.near(column).values()]
            if len(near) == 1:
                message = _(
                    'there is no column {column}. If it is "{header}", rename it, or add '
                    "{setting} to the table in the parameter file."
                )
                header, column = near[0]
                yield message.format(column=wanted, header=quoted(header), setting=mapping(column, header))
            else:
                message = _(
                    "there is no column {column}. The headers are: {headers}. Add the column, or add {setting} to the "
                    "table in the parameter file, with its header."
                )
                headers = listed([header[0] for header in self.headers if header])
                text = message.format(column=wanted, headers=headers, setting=mapping(group[0], "…"))
                summed = next((column for column in group if self._has_several_in_unit(column)), None)
                yield f"{text} {_sum_advice(summed)}" if summed else text

    def _has_several_in_unit(self, column: Column) -> bool:
        texts = self.ignored.values()
        return sum(any(fits(unit, column) for unit in units_in(text).set_off) for text in texts) > 1

    def near(self, column: Column) -> dict[int, str]:
        """The ignored headers that may have been meant for the column. A counter's reading is not a run."""
        resembling = ((index, text) for index, text in self.spare.items() if self.names.resembles(text, column))
        return {index: text for index, text in resembling if not changes_meaning(text, column)}


def mapping(column: Column, header: str) -> str:
    """The line of a parameter file that reads a header as a column."""
    return f"columns: {{{column.key}: {in_yaml(header)}}}"


def _sum_advice(column: Column) -> str:
    message = _("For two readings of a counter, write {difference}. For parts that add up to it, write {total}.")
    return message.format(
        difference=f'columns: {{{column.key}: {{end: "…", start: "…"}}}}',
        total=f'columns: {{{column.key}: {{sum: ["…", "…"]}}}}',
    )


def lay_out(headers: Sequence[Header], names: Names, source: TableSource, tier: Sequence[str] = ()) -> Layout:
    layout = Layout(names, headers, tier)
    claims: dict[str, list[tuple[int, Match]]] = defaultdict(list)
    layout.left_out = stated.left_out(layout, source.ignore)
    taken = set(layout.left_out)
    for key, header in source.columns.items():
        if not isinstance(header, str):
            stated.place_terms(layout, key, header)
            continue
        for index, match in stated.claims_of(layout, key, header):
            claims[match.column.key].append((index, match))
            taken.add(index)
    for index, forms in enumerate(headers):
        matches = _matches(layout, index) if index not in taken else []
        free = [match for match in matches if match.column.key not in claims]
        if any(match.column.key in layout.calculated for match in matches):
            continue
        if len(matches) > 1 and matches[0].strength is Strength.NO_UNIT:
            _claim_without_unit(layout, forms[0], matches)
        elif matches:
            match = (free or matches)[0]
            claims[match.column.key].append((index, match))
    for key, rivals in claims.items():
        layout.named.add(key)
        _settle(layout, sorted(rivals, key=lambda claim: -claim[1].strength))
    for name in source.where:
        stated.place_filter(layout, name)
    layout.placed = dict(sorted(layout.placed.items(), key=lambda item: item[1].index))
    return layout


def _matches(layout: Layout, index: int) -> list[Match]:
    forms = layout.headers[index]
    form, matches = next(((form, found) for form in forms if (found := layout.names.matches(form))), ("", []))
    if matches and forms[0].endswith(f", {form}"):
        layout.dropped[index] = forms[0].removesuffix(f", {form}")
    if matches and matches[0].strength is Strength.NO_UNIT:
        above = units_in(layout.tier_over(index)).set_off
        fitting = [
            Match(one.column, Strength.NAME, unit) for one in matches for unit in above if fits(unit, one.column)
        ]
        return fitting if len(fitting) == 1 else matches
    return matches


def _claim_without_unit(layout: Layout, header: str, matches: list[Match]) -> None:
    layout.named.update(match.column.key for match in matches)
    layout.faults.append(no_unit(header, *(match.column for match in matches)))


def no_unit(header: str, *columns: Column) -> str:
    examples = _(" or ").join(in_quotes(example_header(column, header)) for column in columns)
    return _('the header "{header}" gives no unit. Add it, as in {example}.').format(
        header=quoted(header), example=examples
    )


def _settle(layout: Layout, rivals: list[tuple[int, Match]]) -> None:
    index, match = rivals[0]
    layout.place(index, match.column, match.unit, is_stated=match.strength is Strength.STATED)
    for other_index, other in rivals[1:]:
        fields = {
            "first": f"{column_letters(index)} {in_quotes(layout.headers[index][0])}",
            "second": f"{column_letters(other_index)} {in_quotes(layout.headers[other_index][0])}",
            "key": match.column.key,
            "setting": mapping(match.column, "…"),
        }
        if other.strength is match.strength and layout.headers[index] == layout.headers[other_index]:
            message = _(
                "the columns {first} and {second} could both be {key}. If the table goes on to the right, move that "
                "part under the first; otherwise rename one."
            )
            layout.faults.append(message.format(**fields))
        elif other.strength is match.strength:
            message = _(
                "the columns {first} and {second} could both be {key}. Rename one, or add {setting} to the table in "
                "the parameter file, with the right header."
            )
            advice = _sum_advice(match.column) if match.column.unit else ""
            layout.faults.append(f"{message.format(**fields)} {advice}".strip())
        elif match.strength is not Strength.STATED:
            message = _("the column {first} was read as {key}, and {second}, which could be the same, was ignored.")
            layout.passed_over[other_index] = message.format(**fields)
