"""The plan's decision on each type, and the estimates from all its data."""

from dataclasses import dataclass, field
from datetime import date

import pandas as pd

from relia.inputs.quantities import HOURS_PER_DAY
from relia.methods.relay_mtbf.delays import TypeDelays
from relia.methods.relay_mtbf.operation import Operation, operate
from relia.methods.relay_mtbf.params import Params
from relia.methods.relay_mtbf.planning import Plan
from relia.methods.relay_mtbf.scrutiny import Scrutiny, lower_mtbf, scrutinise
from relia.methods.relay_mtbf.tables import Data, Fleet
from relia.verdict import ReservationCode, Verdict


@dataclass(frozen=True)
class Decision:
    """The plan stopped on `day`, with `failures` counted in `total_h`."""

    verdict: Verdict
    day: date
    failures: int
    total_h: float


@dataclass(frozen=True)
class Projection:
    """What an undecided test will come to, with no further shipments, retirements or time in repair."""

    shortfall_h: float
    spare_failures: int  # how many more still allow acceptance
    acceptance_on: date | None  # when T_max is reached; None if it never is
    mean_units: float | None  # running from the end date until then
    rejection_on: date | None  # when the failure rate so far would reach r, if that is sooner


@dataclass(frozen=True)
class Assessment:
    name: str
    plan: Plan
    delays: TypeDelays
    operation: Operation
    decision: Decision | None
    projection: Projection | None  # where there is no decision
    exact_verdict: Verdict
    scrutiny: Scrutiny | None = field(default=None, repr=False)
    reserved: bool = False  # a pass with a reservation that the parties have not accepted

    @property
    def verdict(self) -> Verdict:
        return _verdict_of(self.decision)

    @property
    def reservations(self) -> tuple[ReservationCode, ...]:
        """Only a pass has any."""
        return self.scrutiny.short if self.scrutiny and self.verdict is Verdict.COMPLIES else ()

    @property
    def failures(self) -> int:
        return int(self.operation.claims["accepted"].sum())

    @property
    def elapsed_h(self) -> float:
        return float((self.operation.end_date - self.operation.first_shipment).days * HOURS_PER_DAY)

    @property
    def lead_h(self) -> float:
        """From the first shipment to the start of counting: the longer delay, or the time to the start date."""
        uncounted_days = (self.operation.counted_from - self.operation.first_shipment).days
        return max(self.delays.longer_start_h, uncounted_days * HOURS_PER_DAY)

    @property
    def duration_h(self) -> float:
        """Formula (2); zero while the delays are longer than the time since the first shipment."""
        return max(self.elapsed_h - self.lead_h - self.delays.repair_time.hours, 0.0)

    @property
    def min_units(self) -> int | None:
        return self.plan.min_units(self.duration_h)

    @property
    def estimate_h(self) -> float | None:
        return self.operation.total_time_h / self.failures if self.failures else None

    @property
    def lower_h(self) -> float:
        return lower_mtbf(self.failures, self.operation.total_time_h, self.plan)

    @property
    def later_data_disagree(self) -> bool:
        estimate = self.estimate_h
        return self.verdict is Verdict.COMPLIES and estimate is not None and estimate < self.plan.reject_level_h


@dataclass(frozen=True)
class PlannedType:
    """A type that the parameters name and that has no units by the end date."""

    name: str
    duration_h: float | None
    min_units: int | None


def assess(fleet: Fleet, data: Data, plan: Plan, params: Params) -> Assessment:
    recorded = params.commissioning == "recorded"
    operation = operate(fleet, data.end_date, recorded_starts=recorded, start_date=data.start_date)
    decision = decide(operation, plan)
    projection = None if decision else project(operation, plan)
    exact_verdict = _verdict_of(decide(operation, plan.exact))
    scrutiny = scrutinise(operation, plan, params.hours(params.reporting_delay))
    reserved = _verdict_of(decision) is Verdict.COMPLIES and params.is_reserved(scrutiny.short)
    return Assessment(
        fleet.name, plan, fleet.delays, operation, decision, projection, exact_verdict, scrutiny, reserved
    )


def decide(operation: Operation, plan: Plan) -> Decision | None:
    """Whichever of T_max and r comes first. On each date the time is tested before that day's failures count."""
    failed_on = operation.failures["date"]
    reached_on = operation.date_of_total(plan.max_time_h)
    if reached_on and reached_on <= operation.end_date:
        failures = int((failed_on < pd.Timestamp(reached_on)).sum())
        if failures < plan.failure_limit:
            return Decision(Verdict.COMPLIES, reached_on, failures, operation.total_on(reached_on))
    if len(failed_on) < plan.failure_limit:
        return None
    last = failed_on.iloc[plan.failure_limit - 1]
    failures = int((failed_on <= last).sum())
    return Decision(Verdict.DOES_NOT_COMPLY, last.date(), failures, operation.total_on(last.date()))


def project(operation: Operation, plan: Plan) -> Projection:
    total, failures = operation.total_time_h, len(operation.failures)
    shortfall = plan.max_time_h - total
    hours_left = operation.path.time_to_reach(plan.max_time_h)
    total_at_limit = total * plan.failure_limit / failures if failures else 0.0
    return Projection(
        shortfall,
        spare_failures=plan.failure_limit - 1 - failures,
        acceptance_on=operation.date_of_total(plan.max_time_h),
        mean_units=shortfall / hours_left if hours_left else None,
        rejection_on=operation.date_of_total(total_at_limit) if 0 < total_at_limit < plan.max_time_h else None,
    )


def planned_types(data: Data | None, plan: Plan, params: Params) -> list[PlannedType]:
    shipped = {fleet.name for fleet in data.fleets} if data else set()
    durations = {name: params.hours(own.duration) if own.duration else None for name, own in params.types.items()}
    return [
        PlannedType(name, hours, plan.min_units(hours) if hours else None)
        for name, hours in durations.items()
        if name not in shipped
    ]


def _verdict_of(decision: Decision | None) -> Verdict:
    return decision.verdict if decision else Verdict.INCONCLUSIVE
