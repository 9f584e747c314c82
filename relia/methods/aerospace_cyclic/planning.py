"""The staged plan of a check test, the size of a determination test, and the plans of subsystems."""

import math
from dataclasses import dataclass

from relia.methods.aerospace_cyclic.params import Params, Subsystem
from relia.stats.counts import round_up
from relia.stats.staged import StagedPlan, plan_holding_risk, probability_passing, staged_plan


@dataclass(frozen=True)
class SubsystemPlan:
    """At most `failures` in `cycles`. `frequency` is Q_i, and `expected` is x = Q_i·n."""

    name: str
    frequency: float
    expected: float
    failures: int
    cycles: int


@dataclass(frozen=True)
class Plan:
    """`stages` is the plan in force: the method's own (`nominal`), or the `stricter` one that holds 1 − γ."""

    probability: float
    stages: StagedPlan
    nominal: StagedPlan
    stricter: StagedPlan
    cycles_per_year: float
    base_cycles: tuple[int, ...]
    # The probability of a good cycle that the equipment needs, to pass with the chance γ.
    passing_probability: float
    determination_cycles: int | None
    # R, the ratio of the allowed chance of failure to the plan's frequency of failures; None if it allows none.
    frequency_ratio: float | None
    subsystems: tuple[SubsystemPlan, ...]
    without_prior: StagedPlan | None = None  # None if there is no earlier evidence

    @property
    def own_cycles(self) -> tuple[int, ...]:
        """The stages that the test would have to pass by itself."""
        return (self.without_prior or self.stages).cycles

    @property
    def cycles(self) -> tuple[int, ...]:
        return self.stages.cycles

    @property
    def max_failures(self) -> int:
        return len(self.cycles) - 1


def plan(params: Params) -> Plan:
    probability = params.required_probability
    nominal = staged_plan(probability, params.max_failures, confidence=params.confidence)
    stricter = plan_holding_risk(probability, params.max_failures, confidence=params.confidence)
    without_prior = None
    if params.prior:
        without_prior = nominal
        nominal = staged_plan(probability, params.max_failures, confidence=params.confidence, prior=params.prior_counts)
    stages = stricter if params.hold_risk else nominal
    per_year = params.annual_flight_time.to("h") / params.cycle.hours("flight")
    longest = (without_prior or stages).cycles[-1]
    ratio = (1 - probability) * longest / params.max_failures if params.max_failures else None
    return Plan(
        probability=probability,
        stages=stages,
        nominal=nominal,
        stricter=stricter,
        cycles_per_year=per_year,
        base_cycles=tuple(_base_cycles(cycles, per_year) for cycles in stages.cycles),
        passing_probability=probability_passing(stages.cycles, params.confidence),
        determination_cycles=_determination_cycles(params),
        frequency_ratio=ratio,
        subsystems=tuple(_subsystem_plan(name, part, longest, ratio) for name, part in params.subsystems.items()),
        without_prior=without_prior,
    )


def _base_cycles(cycles: int, per_year: float) -> int:
    return math.floor(_snapped(cycles / per_year)) + 1


def _determination_cycles(params: Params) -> int | None:
    if params.determination is None:
        return None
    expected = params.determination.expected_probability
    return round_up(_snapped(expected * (1 - expected) / params.determination.variance))


def _subsystem_plan(name: str, part: Subsystem, cycles: int, ratio: float | None) -> SubsystemPlan:
    frequency = (1 - part.probability) / ratio ** (1 / part.redundancy) if ratio else 0.0
    expected = _snapped(frequency * cycles)
    if expected < 1:
        return SubsystemPlan(name, frequency, expected, 0, cycles)
    failures = 1 if expected == 1 else math.floor(expected) + 1
    return SubsystemPlan(name, frequency, expected, failures, round_up(_snapped(failures / frequency)))


def _snapped(value: float) -> float:
    """A whole number again, where 1 − P has lost it its last digits."""
    return float(round(value)) if math.isclose(value, round(value), rel_tol=1e-10) else value
