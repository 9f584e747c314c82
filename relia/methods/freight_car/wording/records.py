"""The sample, the statistical data, and the appendices that list them."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from relia.document import (
    Caution,
    Formula,
    Heading,
    Listed,
    Origin,
    Paragraph,
    Part,
    Remark,
    facts,
    introduced,
    latex,
    listing,
    paragraph,
    reference,
)
from relia.document.numbers import WORKING_DIGITS, listed, quantity, stated, with_unit
from relia.document.rich_text import Field
from relia.inputs.quantities import Quantity, conversion
from relia.inputs.tables import Table
from relia.language import _, ngettext
from relia.methods.freight_car.history import time_unit, wrong_check_digits
from relia.methods.freight_car.observations import TotalFrom, normative_hours, restoration_sums, total_from_sums
from relia.methods.freight_car.params import Params
from relia.methods.freight_car.tables import AGE_COLUMNS, Data
from relia.methods.freight_car.terms import restoration_symbol
from relia.methods.freight_car.wording.cautions import cautions
from relia.methods.freight_car.wording.form_g1 import (
    blank_form,
    filled_form,
    form_kind,
    normative_note,
    reasons,
    restoration_cells,
)


def sample(params: Params, data: Data | None) -> Iterator[Part]:
    cars = len(data.cars.frame) if data else params.totals.cars if params.totals else None
    if cars:
        yield paragraph(ngettext("The observed sample is {n} car.", "The observed sample is {n} cars.", cars), n=cars)
    if data is None:
        yield Paragraph(_("Only the sums of the test were supplied, so the cars are not identified here."))
        return
    sentence = _("Appendix {n} lists each car's number, with its run or operating time in the test.")
    yield paragraph(sentence, n=reference("cars"))
    if wrong := wrong_check_digits(data.cars.frame["car"]):
        message = _("These car numbers fail their check digit and may be mistyped: {numbers}.")
        yield Caution("car-number-check-digit", message.format(numbers=listed(wrong)))


def statistical_data(params: Params, data: Data | None) -> Iterator[Part]:
    yield from _logged(params, data) if data else _summed(params)
    yield cautions(params, data)


def _logged(params: Params, data: Data) -> Iterator[Part]:
    log, fleet = data.failures.frame, data.cars.frame
    rows: list[tuple[str, Field]] = [(_("Cars"), len(fleet))]
    for key, title, unit in (
        ("run_km", _("Total run"), "km"),
        ("operating_h", _("Total operating time"), time_unit(params)),
    ):
        if fleet[key].notna().all():
            rows.append((title, quantity(fleet[key].sum() * conversion(AGE_COLUMNS[key], unit), unit, 9)))
    rows += [(_("Failures recorded"), len(log)), (_("of them excluded"), len(data.excluded))]
    rows.append((_("Counted failures"), len(data.counted)))
    if data.failures.has("limit_state"):
        rows.append((_("of them limit states"), int(data.counted["limit_state"].sum())))
    normative = normative_hours(params, data)
    if data.failures.has("restoration_h") or len(normative):
        restorations, hours = restoration_sums(params, data)
        rows += [
            (_("Restorations of counted failures"), restorations),
            *[(_("of them at the normative time (A.12)"), len(normative))] * bool(len(normative)),
            (_("Total restoration time"), quantity(hours, "h", 9)),
        ]
    yield introduced(
        _("Table {n} sums up the records, as 6.1.3 to 6.1.5 prescribe."), facts(_("Totals of the test"), rows)
    )
    yield Paragraph(
        _(
            "Design, manufacturing and component failures count. Dependent failures, those from outside causes or "
            "wrong operation, and those removed by preventive maintenance do not (6.1.2). Where the log gives the "
            "manufacturer's assessment, that decides."
        )
    )
    if len(log):
        yield paragraph(_("Appendix {n} lists the failures, and the reason for each exclusion."), n=reference("log"))


def _summed(params: Params) -> Iterator[Part]:
    totals = params.totals
    assert totals is not None
    supplied = [
        (_("Cars"), totals.cars),
        (_("Duration of each car's test"), totals.duration),
        (_("Total run or time"), totals.operating_time),
        (_("Counted failures"), totals.failures),
        (_("Restorations of counted failures"), totals.restorations),
        (_("Total restoration time"), totals.restoration_time),
    ]
    rows: list[tuple[str, Field]] = [
        (title, stated(value) if isinstance(value, Quantity) else value)
        for title, value in supplied
        if value is not None
    ]
    yield introduced(_("Table {n} gives the sums as they were supplied."), facts(_("Totals of the test"), rows))
    for unit in dict.fromkeys(one.total_unit for one in params.indicators if not one.kind.of_restorations):
        yield from _total_formula(params, unit)
    if (
        totals.restoration_time
        and totals.restorations is None
        and any(one.kind.needs_restorations for one in params.indicators)
    ):
        yield Remark(Origin.DEFAULT, _("The number of restorations is taken to equal the number of failures."))


def _total_formula(params: Params, unit: str) -> Iterator[Part]:
    totals, (total, basis) = params.totals, total_from_sums(params, unit)
    if basis is TotalFrom.GIVEN or totals is None or totals.duration is None:
        return
    daily_run = params.planning.daily_run if basis is TotalFrom.DAILY_RUN else None
    own_unit = "day" if daily_run else unit
    numbers: str
    general, numbers = r"N \cdot t", latex(r"@cars \cdot @t", cars=totals.cars, t=totals.duration.to(own_unit))
    legend = [("N", _("the number of cars")), ("t", with_unit(_("the duration of each car's test"), own_unit))]
    if totals.restoration_time and own_unit != "km":
        general += " - " + restoration_symbol()
        numbers += latex(" - @time", time=totals.restoration_time.to(own_unit))
        legend.append((restoration_symbol(), with_unit(_("the total restoration time"), own_unit)))
    if daily_run:
        general, numbers = rf"({general}) \cdot S", f"({numbers})" + latex(r" \cdot @run", run=daily_run.value)
        legend.append(("S", with_unit(_("a car's daily run"), "km")))
    result = latex("@total", total=quantity(total, unit, WORKING_DIGITS))
    yield Paragraph(_("The total run or time of the sample is"))
    origin = Origin.OWN_RULE if daily_run else None
    yield Formula(
        [rf"T_\Sigma = {general} = {numbers} = {result}"],
        legend,
        _("Clause 6.1.4 and example V.2 of the standard."),
        origin,
    )


def appendices(params: Params, data: Data | None) -> Iterator[Part]:
    form = form_kind(params, data)
    if data is not None:
        yield _cars(params, data)
        yield filled_form(params, data) if form == "filled" else _log(params, data)
    if form == "blank":
        yield blank_form(params)


def _cars(params: Params, data: Data) -> Iterator[Part]:
    titles = {
        "car": _("Car"),
        "serial": _("Serial number"),
        "model": _("Model"),
        "built": _("Built"),
        "depot": _("Depot"),
    }
    columns = [*_texts(data.cars, data.cars.frame, titles), *_ages(params, data.cars, data.cars.frame)]
    columns += _ages(params, data.cars, data.cars.frame, before=True)
    yield Heading(_("Cars of the observed sample"), label="cars")
    table = listing(_("Cars of the observed sample"), columns, side_by_side={2: 4, 3: 3, 4: 2}.get(len(columns), 1))
    yield introduced(_("Table {n} lists the cars in the order of {file}."), table, file=data.cars.name)


def _log(params: Params, data: Data) -> Iterator[Part]:
    if data.failures.frame.empty:
        return
    yield Heading(_("Failure log"), label="log")
    if len(data.counted):
        columns = _log_columns(params, data, data.counted, counted=True)
        table = listing(_("Counted failures"), columns, note=normative_note(params, data))
        yield introduced(
            _("Table {n} lists the counted failures, by their rows in {file}."), table, file=data.failures.name
        )
    if len(data.excluded):
        table = listing(_("Excluded failures"), _log_columns(params, data, data.excluded, counted=False))
        yield introduced(_("Table {n} lists the excluded failures."), table)
    else:
        yield Paragraph(_("No failure was excluded."))


def _log_columns(params: Params, data: Data, log: pd.DataFrame, *, counted: bool) -> list[Listed]:
    table = data.failures
    columns = [Listed(_("Row"), log.index, str, "c"), *_texts(table, log, {"car": _("Car"), "date": _("Date")})]
    columns += _ages(params, table, log)
    described = [log[key] for key in ("part", "symptom", "cause") if table.has(key)]
    if described:
        words = ["; ".join(filter(None, cells)) for cells in zip(*(cells.tolist() for cells in described), strict=True)]
        columns.append(Listed(_("Failure and its cause"), words))
    if not counted:
        return [*columns, Listed(_("Reason for exclusion"), reasons(log, counted))]
    columns += [Listed(_("Class"), reasons(log, counted))] * table.has("class")
    columns += _texts(table, log, {"limit_state": _("Limit state")})
    if table.has("restoration_h") or params.normative_restoration:
        columns.append(Listed(with_unit(_("Repair"), "h"), restoration_cells(params, data, log), align="r"))
    return columns


def _texts(table: Table, rows: pd.DataFrame, titles: dict[str, str]) -> list[Listed]:
    return [
        Listed(title, rows[key], align="c" if key == "car" else "") for key, title in titles.items() if table.has(key)
    ]


def _ages(params: Params, table: Table, rows: pd.DataFrame, *, before: bool = False) -> list[Listed]:
    def rounded(value: Any) -> str:
        return quantity(value, None, 8)

    prefix = "prior_" if before else ""
    titles = (_("Run before the test"), _("Time before the test")) if before else (_("Run"), _("Time"))
    return [
        Listed(with_unit(title, unit), rows[prefix + key] * conversion(AGE_COLUMNS[key], unit), rounded)
        for key, title, unit in zip(AGE_COLUMNS, titles, ("km", time_unit(params)), strict=True)
        if table.has(prefix + key)
    ]
