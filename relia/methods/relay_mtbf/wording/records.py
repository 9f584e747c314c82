"""The sample, the claims, and the appendices that list them."""

from collections.abc import Iterator, Sequence

import pandas as pd

from relia.document import (
    Caution,
    Heading,
    Inline,
    Listed,
    Origin,
    Paragraph,
    Part,
    Remark,
    Table,
    introduced,
    listing,
    paragraph,
    reference,
    text,
)
from relia.document.numbers import day, fixed, listed, with_unit
from relia.document.phrases import row_cautions
from relia.inputs.tables.spelling import fold
from relia.language import _, ngettext
from relia.methods.relay_mtbf.assessment import Assessment
from relia.methods.relay_mtbf.tables import CLAIMS, UNITS, Data


def all_units(assessments: Sequence[Assessment]) -> pd.DataFrame:
    return pd.concat([one.operation.units for one in assessments])


def all_claims(assessments: Sequence[Assessment]) -> pd.DataFrame:
    frames = [one.operation.claims for one in assessments]
    return pd.concat([frame for frame in frames if len(frame)] or frames[:1])


def sample(assessments: Sequence[Assessment], data: Data) -> Iterator[Part]:
    rows = []
    for one in assessments:
        run, units = one.operation, len(one.operation.units)
        retired = units - run.in_service - run.waiting
        rows.append((one.name, run.first_shipment, units, run.in_service, run.waiting, retired))
    header = [_("Type"), _("First shipment"), _("Shipped"), _("In service"), _("Not yet in service"), _("Retired")]
    note = _("A unit in repair is counted as in service.")
    count = sum(len(one.operation.units) for one in assessments)
    sentence = ngettext(
        "The observed sample is {count} unit, shipped by {end}. Table {n} gives its state on that date, and "
        "appendix {appendix} identifies it.",
        "The observed sample is all {count} units shipped by {end}. Table {n} gives their state on that date, and "
        "appendix {appendix} lists their serial numbers.",
        count,
    )
    table = Table(_("Units by type"), header, rows, "lcrrrr", note)
    yield introduced(sentence, table, count=count, end=data.end_date, appendix=reference("units"))
    yield left_out(data)
    yield _all_claims_left_out(assessments, data)
    names = pd.Series([one.name for one in assessments])
    if alike := names[names.map(fold).duplicated(keep=False)].tolist():
        message = _(
            "These types are judged apart, though their names differ only in case, punctuation or alphabet: {names}."
        )
        yield Caution("similar-names", message.format(names=listed(alike)))


def left_out(data: Data) -> Paragraph | None:
    units, claims = len(data.later_units), len(data.later_claims) + len(data.earlier_claims)
    if not (units or claims):
        return None
    sentence = _("Rows dated outside {start} to {end} are left out (appendix {n}). Units: {units}. Claims: {claims}.")
    dates = {"start": data.period.start, "end": data.end_date}
    return paragraph(sentence, n=reference("later"), units=units, claims=claims, **dates)


def _all_claims_left_out(assessments: Sequence[Assessment], data: Data) -> Caution | None:
    """A date that was left from another test can drop every claim, and so pass any type."""
    outside = len(data.later_claims) + len(data.earlier_claims)
    if not outside or any(len(one.operation.claims) for one in assessments):
        return None
    message = _(
        "Every claim in {file}, {count} in all, is dated outside {start} to {end} and left out. Check the dates."
    )
    dates = {"start": day(data.period.start), "end": day(data.end_date)}
    return Caution("claims-outside-period", message.format(file=data.claims_file, count=outside, **dates))


def statistical_data(assessments: Sequence[Assessment], data: Data) -> Iterator[Part]:
    claims = all_claims(assessments)
    if claims.empty:
        yield paragraph(_("No claim had been made by {end}."), end=data.end_date)
        return
    rows = [
        (one.name, len(one.operation.claims), len(one.operation.claims) - one.failures, one.failures)
        for one in assessments
    ]
    header: list[Inline] = [_("Type"), _("Claims"), _("Not accepted"), text(_("Accepted: failures $d$"))]
    sentence = _(
        "Only the claims that the manufacturer accepted are failures. Table {n} counts the claims, and "
        "appendix {appendix} lists them."
    )
    yield introduced(sentence, Table(_("Claims by type"), header, rows), appendix=reference("claims"))
    if early := int(claims["before_start"].sum()):
        sentence = _(
            "Claims dated before their unit is taken to have started: {count}. Those that were accepted count as "
            "failures all the same."
        )
        yield paragraph(sentence, count=early)
        yield Remark(Origin.OWN_RULE, _("An accepted claim is a failure even if its unit had not yet started."))
    found = {
        "repeated-record": (
            claims.index[claims.duplicated(["unit", "date"], keep=False)],
            _("These rows of {file} share a unit and a date, and each is taken as a separate claim: {rows}."),
        ),
        "claim-after-retirement": (
            claims.index[claims["after_retirement"]],
            _("These rows of {file} are dated after their unit was retired, yet are kept in the calculation: {rows}."),
        ),
    }
    yield from row_cautions(found, file=data.claims_file)


def appendices(assessments: Sequence[Assessment], data: Data | None) -> Iterator[Part]:
    if data:
        yield _unit_list(all_units(assessments), data)
        yield _claim_lists(all_claims(assessments), data)
        yield _later_rows(data)


def _unit_list(units: pd.DataFrame, data: Data) -> Iterator[Part]:
    columns = [Listed(_("Type"), units["type"]), Listed(_("Number"), units["serial"])]
    titles = {
        "shipped": _("Shipped on"),
        "commissioned": _("Commissioned"),
        "retired": _("Retired on"),
        "site": _("Site"),
    }
    columns += _filled(units, titles)
    times = {"delay_h": "$w_i$", "repair_h": "$p_i$", "operating_h": "$T_i$"}
    columns += [Listed(text(with_unit(symbol, "h")), units[key], _whole) for key, symbol in times.items()]
    note = text(_("$w_i$ is the time before the start, $p_i$ the time in repair, and $T_i$ the operating time."))
    yield Heading(_("Units of the observed sample"), label="units")
    sentence = _("Table {n} lists the units of {file} by type and date of shipment, with their times in whole hours.")
    yield introduced(sentence, listing(_(UNITS.title), columns, note=note), file=data.units_file)


def _claim_lists(claims: pd.DataFrame, data: Data) -> Iterator[Part]:
    if claims.empty:
        return
    failures, excluded = claims[claims["accepted"]], claims[~claims["accepted"]]
    yield Heading(_(CLAIMS.title), label="claims")
    if len(failures):
        columns = [
            *_claim_columns(failures),
            Listed(text("$d$"), failures.groupby("type").cumcount() + 1),
            Listed(text(with_unit(r"$T_\Sigma$", "h")), failures["total_h"], _whole),
            Listed(text("$N$"), failures["in_service"]),
        ]
        note = text(
            _(
                r"$d$ is the failure's number within its type; $T_\Sigma$ and $N$ are the type's total operating time "
                "and units in service on that date."
            )
        )
        table = listing(_("Accepted claims, which are the failures"), columns, note=note)
        yield introduced(_("Table {n} lists the failures, with their rows in {file}."), table, file=data.claims_file)
    if len(excluded):
        table = listing(_("Claims that were not accepted"), _claim_columns(excluded))
        yield introduced(_("Table {n} lists the claims that are not failures, since they were not accepted."), table)
    else:
        yield Paragraph(_("Every claim was accepted."))


def _claim_columns(claims: pd.DataFrame) -> list[Listed]:
    titles = {"type": _("Type"), "serial": _("Number"), "date": _("Date"), "returned": _("Returned on")}
    return [Listed(_("Row"), claims.index, str), *_filled(claims, titles | {"cause": _("Cause")})]


def _later_rows(data: Data) -> Iterator[Part]:
    parts = [
        rows[["type", "serial"]].assign(file=file, date=rows[key]).sort_index()
        for rows, file, key in (
            (data.earlier_claims, data.claims_file, "date"),
            (data.later_claims, data.claims_file, "date"),
            (data.later_units, data.units_file, "shipped"),
        )
        if len(rows)
    ]
    if parts:
        rows = pd.concat(parts)
        columns = [Listed(_("File"), rows["file"]), Listed(_("Row"), rows.index, str)]
        columns += _filled(rows, {"type": _("Type"), "serial": _("Number"), "date": _("Date")})
        yield Heading(_("Rows left out"), label="later")
        sentence = _("Table {n} lists the claims and shipments outside the period, which take no part in the result.")
        yield introduced(sentence, listing(_("Rows dated outside the period"), columns))


def _filled(rows: pd.DataFrame, titles: dict[str, str]) -> list[Listed]:
    """The columns that have anything in them."""
    return [Listed(title, rows[key]) for key, title in titles.items() if (rows[key].notna() & (rows[key] != "")).any()]


def _whole(hours: float) -> str:
    return fixed(hours, 0)
