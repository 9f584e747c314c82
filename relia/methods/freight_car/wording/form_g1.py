"""The standard's form of records (appendix G), filled from the failure log or blank."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from relia.document import Heading, Listed, Part, Table, introduced, listing, paragraph
from relia.document.listing import cell
from relia.document.numbers import given, quantity
from relia.document.phrases import choice_titles
from relia.inputs.quantities import conversion
from relia.language import _
from relia.methods.freight_car.history import time_unit
from relia.methods.freight_car.observations import normative_hours
from relia.methods.freight_car.params import Params
from relia.methods.freight_car.tables import COUNTED_CLASSES, FAILURES, Data

BLANK_ROWS = 6


def form_kind(params: Params, data: Data | None) -> str:
    """`filled`, `blank` or `none`. A form can be filled only from a log."""
    has_log = data is not None and not data.failures.frame.empty
    if params.form_g1 is not None:
        return "blank" if params.form_g1 == "filled" and not has_log else params.form_g1
    if params.plan_only:
        return "blank"
    kept_as_the_form = data is not None and data.failures.has("date") and data.failures.has("symptom")
    return "filled" if has_log and kept_as_the_form else "none"


def _titles() -> list[tuple[str, str]]:
    operator, maker = _("Filled in by the operator"), _("Filled in by the manufacturer")
    return [
        (operator, _("Serial number")),
        (operator, _("Network number")),
        (operator, _("Date of the failure")),
        (operator, _("How the failure showed")),
        (operator, _("Run or time since entering service")),
        (operator, _("Run or time since the test began")),
        (operator, _("Restoration time, without preparation, h")),
        (operator, _("Date back in service")),
        (maker, _("Cause of the failure")),
        (maker, _("Restoration time under warranty, h")),
        (maker, _("Date back in service under warranty")),
        (maker, _("Assessment: counted or not")),
    ]


def blank_form(params: Params) -> Iterator[Part]:
    tiers = _titles()
    rows = [["\n\u00a0"] * len(tiers)] * BLANK_ROWS
    table = Table(_caption(), [title for _party, title in tiers], rows, "l" * len(tiers), tiers=tiers)
    yield Heading(_("Form of records, to be filled in"), landscape=True)
    yield _object(params), introduced(_("Enter each failure in a row of table {n}."), table), _signatures()


def filled_form(params: Params, data: Data) -> Iterator[Part]:
    log = data.failures.frame
    serials = log["car"].map(data.cars.frame.set_index("car")["serial"]) if data.cars.has("serial") else ""
    empty = pd.Series("", index=log.index)
    values = [
        log["serial"].where(log["serial"] != "", serials),
        log["car"],
        log["date"],
        _joined(log["part"], log["symptom"]),
        log["lifetime"],
        _ages(params, log),
        restoration_cells(params, data, log),
        log["returned"],
        log["cause"],
        empty,
        empty,
        _assessments(data),
    ]
    tiers = [(_("Row"), ""), *_titles()]
    columns = [Listed(_("Row"), log.index, str, "c")]
    for (_party, title), column in zip(tiers[1:], values, strict=True):
        columns.append(Listed(title, column, lambda value: "" if pd.isna(value) or value == "" else cell(value)))
    table = replace(listing(_caption(), columns, note=normative_note(params, data)), tiers=tiers)
    yield Heading(_("Failure log"), label="log", landscape=True)
    sentence = _("Table {n} lists the failures by their rows in {file}, with the reason for each exclusion.")
    yield _object(params), introduced(sentence, table, file=data.failures.name), _signatures()


def restoration_cells(params: Params, data: Data, log: pd.DataFrame) -> pd.Series:
    """In hours. A normative time is text, with the mark that `normative_note` explains."""
    marked = normative_hours(params, data).map(lambda hours: f"{given(hours)}*").reindex(log.index)
    timed = log["restoration_h"]
    return timed.astype(object).where(marked.isna(), marked) if marked.notna().any() else timed


def normative_note(params: Params, data: Data) -> str:
    note = _("* The operator's normative time: this restoration was not timed (A.12).")
    return note if len(normative_hours(params, data)) else ""


def reasons(log: pd.DataFrame, counts: pd.Series | bool) -> pd.Series:
    """Why each failure `counts` or does not: its class, or the manufacturer's assessment where that decided."""
    classes = choice_titles(FAILURES["class"], log["class"])
    overridden = log["class"].isin(COUNTED_CLASSES) != counts
    assessed = _("the manufacturer's assessment")
    return classes.where(~overridden, classes + f" ({assessed})").where(classes != "", assessed)


def _assessments(data: Data) -> pd.Series:
    log = data.failures.frame
    words = data.counts.map({True: _("counted"), False: _("not counted")}) + ": " + reasons(log, data.counts)
    return _joined(words, log["limit_state"].fillna(False).map({True: _("limit state"), False: ""}))


def _ages(params: Params, log: pd.DataFrame) -> pd.Series:
    unit = time_unit(params)
    runs = log["run_km"].dropna().map(lambda km: quantity(km, "km", 8))
    times = (log["operating_h"].dropna() * conversion("h", unit)).map(lambda time: quantity(time, unit, 8))
    return _joined(*(ages.astype(object).reindex(log.index, fill_value="") for ages in (runs, times)))


def _joined(first: pd.Series, second: pd.Series) -> pd.Series:
    return (first + "; " + second).where((first != "") & (second != ""), first + second)


def _caption() -> str:
    return _("Records of the operating test (form G.1)")


def _object(params: Params) -> Part:
    item = params.report.object
    name = ", ".join(filter(None, (item.name, item.designation))) or "_" * 40
    return paragraph(_("Object of the test (type and model of car): {name}"), name=name)


def _signatures() -> Part:
    line = _("{party}: ____________________________________ (position, signature, name)")
    parties = (_("For the operator"), _("For the manufacturer"))
    return [paragraph("\n" + line, party=party) for party in parties]
