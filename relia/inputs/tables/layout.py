"""A row of headers laid against a table's columns: which became what, and what is missing."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from relia.inputs.columns import Column
from relia.inputs.quantities import Quantity
from relia.inputs.tables.names import Match, Names, Strength, endings, fits
from relia.inputs.tables.sheet import column_letters, in_quotes, quoted
from relia.inputs.tables.spelling import fold_header
from relia.inputs.tables.units import example_header
from relia.language import _

Header = tuple[str, ...]  # its whole text, and then what it may be shortened to; empty if the column has none


@dataclass(frozen=True)
class Placed:
    index: int
    header: str
    column: Column
    unit: Quantity | None  # None if the column has no unit, or the header gives none


@dataclass
class Layout:
    names: Names
    headers: Sequence[Header]
    placed: dict[str, Placed] = field(default_factory=dict)  # by key
    faults: list[str] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    named: set[str] = field(default_factory=set)  # the keys that some header names, even if faultily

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

    def problems(self) -> Iterator[str]:
        yield from self.faults
        for group in self.missing:
            wanted = _(" or ").join(f"{in_quotes(example_header(column))} ({column.key})" for column in group)
            near = next(((header, column) for column in group for header in self._near(column)), None)
            if near:
                message = _(
                    'there is no column {column}. If it is "{header}", rename it, or add '
                    "{setting} to the table in the parameter file."
                )
                header = quoted(near[0])
                setting = f"columns: {{{near[1].key}: {json.dumps(header, ensure_ascii=False)}}}"
                yield message.format(column=wanted, header=header, setting=setting)
            else:
                message = _(
                    "there is no column {column}. The headers are: {headers}. Add the column, or name its header in "
                    '"columns" in the parameter file.'
                )
                yield message.format(column=wanted, headers=listed([header[0] for header in self.headers if header]))

    def doubts(self) -> Iterator[str]:
        yield from self.passed_over
        message = _(
            'the column "{header}" was ignored, though it looks like "{column}". If it is that, rename it, or name it '
            'in "columns" in the parameter file as {key}.'
        )
        doubted = set()
        for column in self.names.spec.columns:
            for header in self._near(column) if column.key not in self.placed else ():
                if header not in doubted:
                    doubted.add(header)
                    yield message.format(header=quoted(header), column=example_header(column), key=column.key)

    def _near(self, column: Column) -> Iterator[str]:
        return (header for header in self.ignored.values() if self.names.resembles(header, column))


def listed(texts: Sequence[str], most: int = 15) -> str:
    return ", ".join(in_quotes(text) for text in texts[:most]) + (", …" if len(texts) > most else "")


def lay_out(headers: Sequence[Header], names: Names, stated: Mapping[str, str]) -> Layout:
    layout = Layout(names, headers)
    claims: dict[str, list[tuple[int, Match]]] = defaultdict(list)
    taken = set()
    for key, header in stated.items():
        for index, match in _stated_claims(layout, key, header):
            claims[match.column.key].append((index, match))
            taken.add(index)
    for index, forms in enumerate(headers):
        matches = next(filter(None, map(names.matches, forms)), []) if index not in taken else []
        free = [match for match in matches if match.column.key not in claims]
        if len(matches) > 1 and matches[0].strength is Strength.NO_UNIT:
            _claim_without_unit(layout, forms[0], matches)
        elif matches:
            match = (free or matches)[0]
            claims[match.column.key].append((index, match))
    for key, rivals in claims.items():
        layout.named.add(key)
        _settle(layout, sorted(rivals, key=lambda claim: -claim[1].strength))
    layout.placed = dict(sorted(layout.placed.items(), key=lambda item: item[1].index))
    return layout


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
    layout.placed[match.column.key] = Placed(index, layout.headers[index][0], match.column, match.unit)
    for other_index, other in rivals[1:]:
        fields = {
            "first": f"{column_letters(index)} {in_quotes(layout.headers[index][0])}",
            "second": f"{column_letters(other_index)} {in_quotes(layout.headers[other_index][0])}",
            "key": match.column.key,
        }
        if other.strength is match.strength:
            message = _(
                "the columns {first} and {second} could both be {key}. Rename one, or name the right one in "
                '"columns" in the parameter file.'
            )
            layout.faults.append(message.format(**fields))
        elif match.strength is not Strength.STATED:
            message = _("the column {first} was read as {key}, and {second}, which could be the same, was ignored.")
            layout.passed_over.append(message.format(**fields))


def _stated_claims(layout: Layout, left: str, right: str) -> list[tuple[int, Match]]:
    """The claims of one line of `columns`, which may be written either way round."""
    for key, header in ((left, right), (right, left)):
        matches = layout.names.matches(key)
        exact = [index for index, forms in enumerate(layout.headers) if header.strip() in forms]
        wanted = fold_header(header)
        indexes = exact or [at for at, forms in enumerate(layout.headers) if wanted in map(fold_header, forms)]
        if matches and indexes:
            return [(index, _stated_match(layout, key, layout.headers[index][0], matches)) for index in indexes]
    known = layout.names.matches(left) or layout.names.matches(right)
    if known:
        layout.named.add(known[0].column.key)
        message = _('"columns" names the header "{header}", which is not there. The headers are: {headers}.')
        header = right if layout.names.matches(left) else left
        present = [forms[0] for forms in layout.headers if forms]
        layout.faults.append(message.format(header=quoted(header), headers=listed(present)))
    else:
        message = _('"{key}" in "columns" is not a column of this table. Its columns are: {keys}.')
        keys = ", ".join(column.key for column in layout.names.spec.columns)
        layout.faults.append(message.format(key=quoted(left), keys=keys))
    return []


def _stated_match(layout: Layout, key: str, header: str, matches: list[Match]) -> Match:
    ending = next(iter(endings(header)), None)
    match = next((each for each in matches if ending and fits(ending.unit, each.column)), matches[0])
    column, unit = match.column, match.unit
    if column.unit and ending and ending.unit != unit:
        # The column's own key only names it, while a key in another unit says what the unit is.
        names_only = match.strength is not Strength.NAME
        if ending.set_off and names_only and fits(ending.unit, column):
            unit = ending.unit
        elif ending.set_off or (names_only and fits(ending.unit, column)):
            message = _(
                '"columns" reads "{header}" as {key}, but the two seem to differ in their unit. End the header with '
                'a comma and its unit, as in "{example}", and write {own_key} in "columns".'
            )
            layout.faults.append(
                message.format(header=quoted(header), key=key, example=example_header(column), own_key=column.key)
            )
    return Match(column, Strength.STATED, unit)
