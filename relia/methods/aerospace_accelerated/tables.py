"""The test log and a contract's boundaries, and what must hold within them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from relia.errors import InputError, Problems
from relia.inputs.columns import Column, Kind, TableSpec
from relia.inputs.failure_classes import FAILURE_CLASS, FAILURE_COUNT
from relia.inputs.fields import MOST_PLANNED_FAILURES
from relia.inputs.tables import Table, TableReader
from relia.language import N_, _
from relia.methods.aerospace_accelerated.params import Params
from relia.methods.aerospace_accelerated.planning import plan
from relia.methods.aerospace_accelerated.schedule import schedule_test
from relia.stats.sequential import SequentialPlan

LOG = TableSpec(
    "log",
    N_("Test log"),
    (
        Column(
            "sample",
            Kind.IDENTIFIER,
            ("Sample", "Sample number", "Serial number", "Unit"),
            ("Образец", "Номер образца", "№ образца", "Заводской номер", "Заводской №", "Изделие"),
            N_("The sample's number or name."),
            required=True,
        ),
        Column(
            "test_time_h",
            Kind.NUMBER,
            ("Test time", "Time", "Time on test", "Operating time"),
            ("Время испытаний", "Время", "Наработка", "Наработка на испытаниях", "Время от начала испытаний"),
            N_("Time on test since the common start, less any stops. Not equivalent time."),
            unit="h",
            required=True,
        ),
        Column(
            "event",
            Kind.CHOICE,
            ("Event",),
            ("Событие", "Вид события"),
            N_("A failure, after which the sample is repaired and goes on, or the end of its test."),
            required=True,
            choices={
                "failure": ("failure", "отказ", "failed"),
                "end": ("end", "окончание", "ended", "removed", "конец", "снят", "снятие", "окончание испытаний"),
            },
        ),
        Column(
            "cause",
            Kind.TEXT,
            ("Cause", "Failure cause"),
            ("Причина", "Причина отказа"),
            N_("Failures with the same text are counted together."),
        ),
        FAILURE_CLASS,
        FAILURE_COUNT,
    ),
    expands=True,
    counts_only=("event", "failure"),
)

_NONE = {"none": ("none", "нет", "n/a", "na", "null", "-", "–", "—")}
BOUNDARIES = TableSpec(
    "boundaries",
    N_("Boundaries of the plan"),
    (
        Column(
            "failures",
            Kind.COUNT,
            ("Failures", "Number of failures"),
            ("Число отказов", "Отказы", "Количество отказов"),
            N_("One row for each count, from 0."),
            required=True,
        ),
        Column(
            "reject",
            Kind.NUMBER_OR_CHOICE,
            ("Reject", "Reject at or before"),
            ("Браковка", "Граница браковки", "Несоответствие"),
            N_("This failure rejects if it comes at or before this time. Empty where it cannot reject."),
            choices=_NONE,
        ),
        Column(
            "accept",
            Kind.NUMBER_OR_CHOICE,
            ("Accept", "Accept on reaching"),
            ("Приёмка", "Граница приёмки", "Соответствие"),
            N_("The test accepts on reaching this time. Empty in the last row, whose failure always rejects."),
            choices=_NONE,
        ),
    ),
    any_of=(("reject",), ("accept",)),
    unique=("failures",),
)


@dataclass(frozen=True)
class Data:
    boundaries: SequentialPlan | None
    log: pd.DataFrame | None


def tables(params: Params) -> tuple[TableSpec, ...]:
    return (LOG, BOUNDARIES) if params.boundaries else (LOG,)


def read(params: Params, reader: TableReader) -> Data:
    log_source = params.data.log if params.data else None
    log, contract = reader.read_together((LOG, log_source), (BOUNDARIES, params.boundaries))
    problems = Problems()
    if log:
        _check_log(log, params.samples, problems)
    if contract:
        _check_boundaries(contract, problems, trials=params.boundaries_in_trials)
    problems.raise_any()
    boundaries = _contract_plan(contract.frame, params) if contract else None
    # Only the plan and the cycle show whether the parameters can be met, and `relia check` must find that too.
    schedule_test(params, plan(params, boundaries).equivalent_time_h)
    return Data(boundaries, log.frame if log else None)


def _check_log(log: Table, samples: int, problems: Problems) -> None:
    frame = log.frame
    ends = frame[frame["event"] == "end"]
    end_rows = ends.index.to_series().groupby(ends["sample"]).first()
    end_h = frame["sample"].map(ends.groupby("sample")["test_time_h"].max())

    def after_end(row: int) -> str:
        message = _("{value} is after this sample's test ended, in row {row}. Correct one of the times.")
        return message.format(value="{value}", row=end_rows[frame.at[row, "sample"]])

    newcomers = ~frame["sample"].duplicated()
    surplus = _('{value} is one sample more than "samples", which is {samples}. Correct one or the other.')
    surplus = surplus.format(value="{value}", samples=samples)
    log.refuse(problems, newcomers & (newcomers.cumsum() > samples), "sample", surplus)
    twice = _("the test of sample {value} has already ended. Keep one end for each sample.")
    log.refuse(problems, ends["sample"].duplicated(), "sample", twice)
    log.refuse(problems, frame["test_time_h"] > end_h, "test_time_h", after_end)
    classed = _("only a failure has a class. Clear this cell, or give the failure a row of its own.")
    log.refuse(problems, ends["class"] != "", "class", classed)


def _check_boundaries(table: Table, problems: Problems, *, trials: bool) -> None:
    frame = table.frame.sort_values("failures")
    failures, reject, accept = frame["failures"], frame["reject"], frame["accept"]
    if failures.max() > MOST_PLANNED_FAILURES:
        message = _("{file}: the plan takes over {most} failures, which is the limit. Use a shorter plan.")
        raise InputError(message.format(file=table.name, most=MOST_PLANNED_FAILURES))
    gap = _("the count before {value} has no row. Give one row for each count, from 0.")
    table.refuse(problems, failures - failures.shift(fill_value=-1) > 1, "failures", gap)
    is_limit = (failures == failures.max()) & (failures > 0)
    no_accept = _("a time above zero is needed here. Only the last row, the failure limit, may have none.")
    table.refuse(problems, (accept == 0) | (accept.isna() & ~is_limit), "accept", no_accept)
    no_failure = _("with no failure there is nothing to reject. Clear this cell.")
    table.refuse(problems, (failures == 0) & (reject > 0), "reject", no_failure)
    crossing = _("{value} is beyond this row's accept boundary. Check that the two columns are not swapped.")
    table.refuse(problems, reject > accept, "reject", crossing)
    falling = _("a boundary may not fall, or vanish, as failures grow. Correct this cell or the one before.")
    table.refuse(problems, accept < accept.shift(), "accept", falling)
    table.refuse(problems, (reject.fillna(0) < reject.shift()) & accept.notna(), "reject", falling)
    if trials:
        fraction = _("these boundaries are counts of trials, and {value} is not whole. Correct it.")
        for key in ("reject", "accept"):
            table.refuse(problems, frame[key] % 1 > 0, key, fraction)


def _contract_plan(frame: pd.DataFrame, params: Params) -> SequentialPlan:
    rows = frame.sort_values("failures").dropna(subset="accept")[["accept", "reject"]]
    if params.probability is not None and not params.boundaries_in_trials:
        # Tβ is 1/qβ trials. A boundary is reached at the first whole trial on or past it.
        trials = (rows / (1 - params.probability)).round(6)
        rows = pd.DataFrame({"accept": np.ceil(trials["accept"]), "reject": np.floor(trials["reject"])})
    reject = tuple(boundary if boundary > 0 else None for boundary in rows["reject"].tolist())
    return SequentialPlan(tuple(rows["accept"].tolist()), reject, params.probability is not None)
