"""The tables of units and claims, and what must hold between them."""

import re
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from relia.errors import Problems
from relia.inputs.columns import Column, Kind, TableSpec, count_column
from relia.inputs.common import Period
from relia.inputs.fields import Conflict, ParameterError
from relia.inputs.tables import Table, TableReader
from relia.language import N_, _
from relia.methods.relay_mtbf.delays import TypeDelays, type_delays
from relia.methods.relay_mtbf.nevada import read_chart
from relia.methods.relay_mtbf.params import DataFiles, Params

_SERIAL_EN = ("Serial number", "Serial no", "S/N", "Unit")
_SERIAL_RU = ("Заводской номер", "Заводской №", "Зав. №", "Серийный номер", "Серийный №", "Номер блока", "Номер")
_TYPE_EN = ("Type", "Unit type", "Model")
_TYPE_RU = ("Тип", "Тип блока", "Тип устройства", "Тип изделия", "Модель")

UNITS = TableSpec(
    "units",
    N_("Units shipped"),
    (
        Column(
            "serial", Kind.IDENTIFIER, _SERIAL_EN, _SERIAL_RU, N_("It may repeat only between types."), required=True
        ),
        Column("type", Kind.IDENTIFIER, _TYPE_EN, _TYPE_RU, N_("Each type is judged apart."), required=True),
        Column(
            "shipped",
            Kind.DATE,
            ("Shipped", "Shipment date", "Date shipped", "Ship date", "Shipping date"),
            ("Дата отгрузки", "Отгружен", "Отгрузка", "Дата поставки"),
            N_("When the unit left the manufacturer."),
            required=True,
        ),
        Column(
            "commissioned",
            Kind.DATE,
            ("Commissioned", "Commissioning date", "Date commissioned"),
            ("Дата ввода в эксплуатацию", "Дата ввода", "Ввод в эксплуатацию", "Введён в эксплуатацию"),
            N_("When it was put into service, where that is known."),
        ),
        Column(
            "retired",
            Kind.DATE,
            ("Retired", "Retirement date", "Date retired", "Decommissioned"),
            ("Дата вывода из эксплуатации", "Дата вывода", "Вывод из эксплуатации", "Дата списания", "Списан"),
            N_("When it was taken out of service for good."),
            is_an_end=True,
        ),
        Column(
            "site",
            Kind.TEXT,
            ("Site", "Location", "Substation"),
            ("Место установки", "Объект", "Подстанция", "Место эксплуатации"),
            N_("Where it is installed."),
        ),
        count_column(
            N_("How many units the row stands for; 1 if empty. The serial number then names the lot."),
            ("Number of units", "Units", "Lot size", "Quantity shipped", "Units shipped"),
            ("Количество блоков", "Количество устройств", "Количество изделий", "Число блоков", "Объём партии"),
        ),
    ),
    expands=True,
    unique=("type", "serial"),
)

CLAIMS = TableSpec(
    "claims",
    N_("Claims"),
    (
        Column("serial", Kind.IDENTIFIER, _SERIAL_EN, _SERIAL_RU, N_("As in the table of units."), required=True),
        Column("type", Kind.IDENTIFIER, _TYPE_EN, _TYPE_RU, N_("Needed where a serial number repeats between types.")),
        Column(
            "date",
            Kind.DATE,
            ("Claim date", "Date", "Date of claim", "Failure date"),
            ("Дата претензии", "Дата", "Дата рекламации", "Дата замечания", "Дата отказа", "Дата возникновения отказа"),
            N_("The unit stands idle from this date."),
            required=True,
        ),
        Column(
            "accepted",
            Kind.YES_NO,
            ("Accepted", "Recognised", "Recognized", "Claim accepted"),
            ("Признана", "Признано", "Признан", "Признана изготовителем", "Признана производителем", "Оценка отказа"),
            N_("Whether the manufacturer recognised the claim. Only accepted claims are failures."),
            required=True,
            choices={
                "yes": ("accepted", "признана", "признано", "признан", "учитываемый"),
                "no": ("not accepted", "не признана", "не признано", "не признан", "не учитываемый", "rejected"),
            },
        ),
        Column(
            "returned",
            Kind.DATE,
            ("Returned", "Return date", "Date returned"),
            ("Дата возврата", "Возвращён", "Возврат", "Дата возврата из ремонта"),
            N_("When the customer got the unit back."),
        ),
        Column(
            "cause",
            Kind.TEXT,
            ("Cause", "Failure cause", "Finding"),
            ("Причина", "Причина отказа", "Заключение"),
            N_("What the manufacturer found."),
        ),
        count_column(
            N_("How many like claims the row stands for; 1 if empty. In a lot, each is of another unit."),
            ("Number of claims", "Claims", "Number of failures", "Failures"),
            ("Количество претензий", "Число претензий", "Количество рекламаций", "Количество отказов", "Число отказов"),
        ),
    ),
    expands=True,
    may_be_empty=True,
)


@dataclass(frozen=True)
class Fleet:
    """The records of one type up to the end date. The claims are in order of date; `unit` is a row of `units`."""

    name: str
    units: pd.DataFrame
    claims: pd.DataFrame
    delays: TypeDelays


@dataclass(frozen=True)
class Data:
    end_date: date
    fleets: tuple[Fleet, ...]  # in order of name, with RP-9 before RP-10
    later_units: pd.DataFrame  # dated after `end_date`, and so left out
    later_claims: pd.DataFrame
    units_file: str
    claims_file: str
    start_date: date | None = None
    earlier_claims: pd.DataFrame = field(default_factory=pd.DataFrame)  # dated before it, and so left out

    @property
    def period(self) -> Period:
        first_shipment = min(fleet.units["shipped"].min() for fleet in self.fleets).date()
        return Period(start=max(first_shipment, self.start_date or date.min), end=self.end_date)


def read(params: Params, reader: TableReader) -> Data | None:
    if params.data is None or params.end_date is None:
        return None
    end = pd.Timestamp(params.end_date)
    units, matched, (units_file, claims_file) = _records(params.data, end, reader)
    # In an order of their own, so that the sums do not depend on the order of the rows.
    shipments = units.sort_values(["type", "shipped", "serial"])
    matched = matched.sort_values(["type", "date", "serial", "accepted", "cause", "returned"])
    shipped, claimed = shipments["shipped"] <= end, matched["date"] <= end
    if not shipped.any():
        message = _("no unit was shipped by this date; the first was shipped on {first}. Give a later date.")
        raise ParameterError(("end_date", message.format(first=shipments["shipped"].min().date())))
    earlier = matched["date"] < pd.Timestamp(params.start_date or pd.NaT)
    fleets = _by_type(shipments[shipped], matched[claimed & ~earlier], params)
    later = shipments[~shipped], matched[~claimed]
    return Data(params.end_date, fleets, *later, units_file, claims_file, params.start_date, matched[earlier])


def _records(data: DataFiles, end: pd.Timestamp, reader: TableReader) -> tuple[pd.DataFrame, pd.DataFrame, list[str]]:
    """The units, the claims with their units, and the file of each."""
    if data.returns:
        shipped, returned, name = read_chart(data.returns, end, reader)
        return shipped, returned, [name, name]
    units, claims = reader.read_together((UNITS, data.units), (CLAIMS, data.claims))
    assert units and claims
    problems = Problems()
    _check_units(units, problems)
    matched = _match_claims(claims, units, problems)
    problems.raise_any()
    return units.frame, matched, [units.name, claims.name]


def _by_type(units: pd.DataFrame, claims: pd.DataFrame, params: Params) -> tuple[Fleet, ...]:
    claims_of = dict(iter(claims.groupby("type")))
    fleets: list[Fleet] = []
    missing: list[Conflict] = []
    for name, own_units in units.groupby("type"):
        own_claims = claims_of.get(name, claims.iloc[:0])
        try:
            fleets.append(Fleet(name, own_units, own_claims, type_delays(name, own_units, own_claims, params)))
        except ParameterError as error:
            missing += error.conflicts
    if missing:
        raise ParameterError(*missing)
    return tuple(sorted(fleets, key=lambda fleet: _natural_order(fleet.name)))


def _natural_order(name: str) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(30), name.casefold())


def _check_units(units: Table, problems: Problems) -> None:
    frame = units.frame
    unshipped = _("{value} is before the unit was shipped. Correct one of the dates.")
    unstarted = _("{value} is before the unit was commissioned. Correct one of the dates.")
    faults = [
        (frame["commissioned"] < frame["shipped"], "commissioned", unshipped),
        (frame["retired"] < frame["shipped"], "retired", unshipped),
        (frame["retired"].between(frame["shipped"], frame["commissioned"], inclusive="left"), "retired", unstarted),
    ]
    units.refuse_all(problems, faults)


def _match_claims(claims: Table, units: Table, problems: Problems) -> pd.DataFrame:
    """The claims, each with the row and the type of its unit."""
    firsts = np.flatnonzero(units.frame["ordinal"] == 0)  # of each lot
    frame, fleet = claims.frame, units.frame.iloc[firsts].reset_index(drop=True)
    rows = fleet.index.to_series()
    alone = ~fleet["serial"].duplicated(keep=False)
    by_serial = frame["serial"].map(rows[alone].set_axis(fleet["serial"][alone]))
    by_type = rows.set_axis(pd.MultiIndex.from_frame(fleet[["type", "serial"]])).reindex(
        pd.MultiIndex.from_frame(frame[["type", "serial"]])
    )
    known, typed = frame["serial"].isin(fleet["serial"]), frame["type"] != ""
    unit = by_type.set_axis(frame.index).where(typed, by_serial)
    shipped = fleet["shipped"].reindex(unit).set_axis(frame.index)

    def of_another_type(row: Any) -> str:
        message = _("{file} has no unit {serial} of type {value}. Correct the type or the number.")
        return message.format(file=units.name, serial=frame.at[row, "serial"], value="{value}")

    def too_early(row: Any) -> str:
        message = _("{value} is before unit {serial} was shipped, on {shipped}. Correct one of the dates.")
        return message.format(value="{value}", serial=frame.at[row, "serial"], shipped=shipped[row].date())

    unknown = _("{value} is not in {file}. Add the unit there, or correct the number.")
    ambiguous = _('units of several types have the number {value}. Give this claim\'s type in a column "type".')
    before_claim = _("{value} is before the date of the claim. Correct one of the dates.")
    claims.refuse_all(
        problems,
        [
            (~known, "serial", unknown.format(value="{value}", file=units.name)),
            (known & typed & unit.isna(), "type", of_another_type),
            (known & ~typed & unit.isna(), "serial", ambiguous),
            (frame["date"] < shipped, "date", too_early),
            (frame["returned"] < frame["date"], "returned", before_claim),
        ],
    )
    lot = unit.dropna().astype(int)
    matched = frame.loc[lot.index].astype({"accepted": bool})
    # The claims on a lot go to its units in turn.
    turn = lot.loc[matched.sort_values(["date", "accepted", "cause", "returned"]).index].pipe(_turns).loc[lot.index]
    sizes = np.diff(firsts, append=len(units.frame))
    positions = firsts[lot] + turn.to_numpy() % sizes[lot]
    return matched.assign(unit=units.frame.index[positions].to_numpy(), type=fleet["type"][lot].to_numpy())


def _turns(lots: pd.Series) -> pd.Series:
    return lots.groupby(lots).cumcount()
