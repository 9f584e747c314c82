"""Makes one table of its files and sheets, with one row for each record."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from relia.errors import InputError, Problem, Problems
from relia.inputs.columns import Kind, TableSpec
from relia.inputs.fields import TableSource
from relia.inputs.tables import limits, repeats, selection
from relia.inputs.tables.draft import Draft
from relia.inputs.tables.reading import Doubt, Reading
from relia.inputs.tables.sheet import Place, quoted
from relia.inputs.tables.table import Table
from relia.language import _

ORDINAL = "ordinal"  # in a table that expands: which of its row's records this is, from 0
_NAMED_PARTS = 3


def assemble(spec: TableSpec, source: TableSource, drafts: Sequence[Draft]) -> tuple[Table, list[Reading]]:
    """Raises InputError with every problem."""
    problems = Problems()
    parts = [draft.table(problems) for draft in drafts]
    table = replace(_joined(parts), unused=_unused(spec, drafts))
    steps: list[tuple[str, str]] = []
    doubts = [*_unselected(source, drafts, table.name), *_doubts_between(spec, source, parts)]
    if table.frame.empty and not spec.may_be_empty and not problems.total:
        problems.add(_no_rows(table, source))
    if source.repeated:
        problems.raise_any()
        doubts += repeats.doubts(table, spec, source)
        table, merging = repeats.merge(table, spec, source, problems)
        steps.append(merging)
    else:
        repeats.refuse(table, spec, _identified(spec, drafts), problems)
    problems.raise_any()
    for draft in drafts:
        draft.check_totals(drafts)
    if spec.expands:
        doubts += _doubt_totals_as_counts(table, spec)
        rows, table = len(table.frame), _expanded(table)
        if len(table.frame) > rows:
            step = _("Rows: {rows}. Records: {records}. Every value of a row holds for each of its records.")
            steps.append((_("Rows that stand for several records"), step.format(rows=rows, records=len(table.frame))))
    if len(parts) > 1:
        step = _("Files or sheets: {parts}. Records: {records}.").format(parts=len(parts), records=len(table.frame))
        steps.insert(0, (_("Joined into one table"), step))
    *readings, last = (draft.reading() for draft in drafts)
    return table, [*readings, replace(last, steps=(*last.steps, *steps), doubts=(*last.doubts, *doubts))]


def _joined(parts: Sequence[Table]) -> Table:
    if len(parts) == 1:
        return parts[0]
    origins = tuple(part.origins[0] for part in parts)
    places = [origin.place for origin in origins]
    frame = pd.concat([part.frame for part in parts])
    sources = np.column_stack([np.repeat(np.arange(len(parts)), [len(part.frame) for part in parts]), frame.index])
    names = _short_names(places)
    frame.index = pd.Index([f"{row} ({names[part]})" for part, row in sources.tolist()], dtype=object, name="row")
    headers = {key: header for part in reversed(parts) for key, header in part.headers.items()}
    typed = {
        key: np.concatenate([part.typed.get(key, np.full(len(part.frame), "", dtype=object)) for part in parts])
        for key in headers
    }
    files = list(dict.fromkeys(place.file for place in places))
    name = ", ".join(files[:_NAMED_PARTS]) + ", …" * (len(files) > _NAMED_PARTS)
    limits.check_rows(name, len(frame))
    return Table(frame, name, headers, typed, origins=origins, sources=sources)


def _short_names(places: Sequence[Place]) -> list[str]:
    for names in ([place.file for place in places], [place.sheet or "" for place in places]):
        if len(set(names)) == len(places) and all(names):
            return names
    both = [f"{place.file}, {place.sheet}" if place.sheet else place.file for place in places]
    return both if len(set(both)) == len(both) else [f"{name} {n}" for n, name in enumerate(both, start=1)]


def _unused(spec: TableSpec, drafts: Sequence[Draft]) -> frozenset[str]:
    """Optional columns that were left empty, as most of a blank workbook's are."""
    read = [(key, parsed.empty) for draft in drafts for key, parsed in draft.columns.items()]
    unused = {key for key, empty in read if len(empty)} - {key for key, empty in read if not empty.all()}
    for group in spec.any_of:
        if unused.issuperset(key for key, _empty in read if key in group):
            unused.difference_update(group)
    return frozenset(unused)


def _identified(spec: TableSpec, drafts: Sequence[Draft]) -> np.ndarray | None:
    """The rows whose identifier was read. None where the table has none."""
    masks = []
    for draft in drafts:
        own = [draft.columns[key] for key in spec.unique if key in draft.columns]
        if not own or any(spec[key].required and key not in draft.columns for key in spec.unique):
            return None
        unnamed = np.logical_and.reduce([parsed.empty for parsed in own])
        masks.append(~np.logical_or.reduce([unnamed, *(parsed.faulty for parsed in own)]))
    return np.concatenate(masks)


def _no_rows(table: Table, source: TableSource) -> Problem:
    if source.where:
        message = _('{file} has no row that "where" selects. Correct it in the parameter file.')
    else:
        message = _("{file} has a header but no rows. Fill in the table.")
    place = table.origins[0].place
    return Problem(message.format(file=table.name), file=place.file, sheet=place.sheet)


def _unselected(source: TableSource, drafts: Sequence[Draft], name: str) -> Iterator[Doubt]:
    """A misspelt value would leave a log with no failures."""
    found = set().union(*(draft.selected for draft in drafts))
    message = _('no row has "{value}" in "{column}", as "where" asks. Check its spelling.')
    for key in source.where if any(draft.unselected for draft in drafts) else ():
        for value in selection.wanted_values(source, key):
            if (key, value) not in found and value != selection.ANY:
                yield Doubt(message.format(value=quoted(value), column=quoted(key))).of(name)


def _doubts_between(spec: TableSpec, source: TableSource, parts: Sequence[Table]) -> Iterator[Doubt]:
    filled = [part for part in parts if len(part.frame)]
    if len(filled) < 2:
        return
    for column in spec.columns:
        having = [part for part in filled if column.key in part.typed]
        lacking = next((part for part in filled if column.key not in part.headers), None)
        having = [part for part in having if (part.typed[column.key] != "").any()]
        if having and lacking and column.kind is not Kind.TEXT:
            message = _('it has no column "{column}", which {other} has. Give them the same header, if it is there.')
            yield Doubt(message.format(column=having[0].headers[column.key], other=having[0].name)).of(lacking.name)
    if source.repeated == "same" or (spec.unique and not source.repeated):
        return
    hashes = [pd.util.hash_pandas_object(part.frame, index=False) for part in filled]
    owners = pd.concat([each.drop_duplicates() for each in hashes]).value_counts()
    is_dated = any(spec[key].kind in (Kind.DATE, Kind.TIMESTAMP) for key in filled[0].frame if key in filled[0].typed)
    for part, own in zip(reversed(filled), reversed(hashes), strict=True):
        shared = own.map(owners) > 1
        if shared.all() or (shared.any() and is_dated):
            message = _(
                "row {row} is also in another file or sheet of this table ({count} such in all), and was counted "
                "again. Leave out the copy, or add repeated: same to the table in the parameter file."
            )
            yield Doubt(message.format(row=shared.idxmax(), count=shared.sum())).of(part.name)
            return


def _doubt_totals_as_counts(table: Table, spec: TableSpec) -> Iterator[Doubt]:
    """A car's number of failures may stand beside each of them."""
    counts = table.frame["count"]
    if spec.unique or not (counts > 1).any():
        return
    lead = next(column.key for column in spec.columns if column.required)
    if (counts == counts.groupby(table.frame[lead]).transform("size")).all():
        message = _(
            'the column "{column}" was read as the number of records that each row stands for, but it equals the '
            'number of rows with the same "{other}". If it is their total, rename it.'
        )
        yield Doubt(message.format(column=table.headers["count"], other=table.headers[lead])).of(table.name)


def _expanded(table: Table) -> Table:
    counts = table.frame["count"].fillna(1).to_numpy()
    if counts.sum() > limits.MAX_ROWS:
        message = _('the counts in "{column}" of {file} add up to more than the limit of 5,000,000. Correct them.')
        raise InputError(message.format(column=table.headers["count"], file=table.name))
    counts = counts.astype(np.int64)
    if (counts == 1).all():
        return replace(table, frame=table.frame.drop(columns="count").assign(**{ORDINAL: 0}))
    positions = np.repeat(np.arange(len(counts)), counts)
    ordinals = np.arange(len(positions)) - (np.cumsum(counts) - counts)[positions]
    taken = table.take(positions)
    labels = []
    for label, ordinal, count in zip(taken.frame.index, ordinals.tolist(), counts[positions].tolist(), strict=True):
        number, space, part = str(label).partition(" ")
        labels.append(f"{number}/{ordinal + 1}{space}{part}" if count > 1 else str(label))
    frame = taken.frame.drop(columns="count").assign(**{ORDINAL: ordinals})
    return replace(taken, frame=frame.set_axis(pd.Index(labels, dtype=object, name="row")))
