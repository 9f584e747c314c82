"""One test cycle under each of the three schemes, and the acceleration that it gives."""

import math
from dataclasses import dataclass

from relia.inputs.fields import ParameterError
from relia.language import _
from relia.methods.aerospace_accelerated.factor_params import FactorName
from relia.methods.aerospace_accelerated.factors import FactorTime, environment_times, operation_acceleration
from relia.methods.aerospace_accelerated.params import SCHEMES, Params, Scheme

Group = tuple[FactorName, ...]
_VIBRATIONS = ("random_vibration", "swept_sine", "fixed_sine")


@dataclass(frozen=True)
class Credit:
    """Running under other factors that counts towards `operation`, over all N cycles."""

    group: Group
    cycle_h: float
    acceleration: float
    total_h: float


@dataclass(frozen=True)
class Cycle:
    scheme: Scheme
    stages: tuple[tuple[FactorTime, ...], ...]  # one after another; the factors of a stage act together
    credits: tuple[Credit, ...]
    cycle_h: float
    acceleration: float
    # The running in service that N cycles reproduce, with each credited stage at its own acceleration, and its share
    # of the equivalent time, at most 1. The first is None without `operation`.
    running_h: float | None = None
    running_share: float = 1.0

    @property
    def factors(self) -> dict[FactorName, FactorTime]:
        return {factor.name: factor for stage in self.stages for factor in stage}


@dataclass(frozen=True)
class Schedule:
    chosen: Cycle
    schemes: tuple[Cycle, ...]
    switchings: int | None  # for a sample, over all N cycles; None if the flights are not given

    def switchings_under(self, name: FactorName) -> float | None:
        factors = self.chosen.factors
        share = factors[name].cycle_h / math.fsum(factor.cycle_h for factor in factors.values())
        return None if self.switchings is None else self.switchings * share


def schedule_test(params: Params, equivalent_time_h: float) -> Schedule:
    """With no factors, the test runs in real time."""
    try:
        times = environment_times(params, equivalent_time_h)
        schemes = {scheme: _cycle(scheme, times, params, equivalent_time_h) for scheme in SCHEMES}
        possible = all(0 < cycle.acceleration < math.inf for cycle in schemes.values())
    except ArithmeticError:
        possible = False
    if not possible:
        message = _("these values give a cycle of no length, or of no end. Check the levels and their units.")
        raise ParameterError(("factors", message))
    long, short = params.service.long_flights, params.service.short_flights
    switchings = None if long is None or short is None else 2 * (long + short)
    return Schedule(schemes[params.scheme], tuple(schemes.values()), switchings)


def groups_of(scheme: Scheme, params: Params) -> tuple[Group, ...]:
    names = params.factors.names
    if scheme == "complex":
        return (names,) if names else ()
    if scheme == "combined" and params.groups:
        return tuple(map(tuple, params.groups))
    vibration = next((name for name in names if name in _VIBRATIONS), None)
    if scheme == "combined" and vibration and "thermal" in names:
        # For the comparison alone: the pairing that the article itself uses.
        return ((vibration, "thermal"), *((name,) for name in names if name not in (vibration, "thermal")))
    return tuple((name,) for name in names)


def _cycle(scheme: Scheme, environment: tuple[FactorTime, ...], params: Params, equivalent_time_h: float) -> Cycle:
    times = {factor.name: factor for factor in environment}
    groups = groups_of(scheme, params)
    credits: tuple[Credit, ...] = ()
    running_h, running_share = None, 1.0
    if params.factors.operation:
        earning = [
            group
            for group in groups
            if "operation" not in group and (scheme == "combined" or (scheme, group) == ("sequential", ("thermal",)))
        ]
        credits = tuple(filter(None, (_credit(group, times, params) for group in earning)))
        acceleration = operation_acceleration(params.factors.operation)
        left_h = equivalent_time_h / acceleration - math.fsum(credit.total_h for credit in credits)
        times["operation"] = FactorTime("operation", max(0.0, left_h) / params.cycles, acceleration=acceleration)
        credited_h = params.cycles * math.fsum(credit.cycle_h * credit.acceleration for credit in credits)
        running_h = max(0.0, left_h) * acceleration + credited_h
        running_share = min(1.0, round(running_h / equivalent_time_h, 9))
    stages = tuple(tuple(times[name] for name in group) for group in groups)
    cycle_h = math.fsum(map(stage_length, stages)) if stages else equivalent_time_h / params.cycles
    overall = equivalent_time_h / (params.cycles * cycle_h) if stages else 1.0
    return Cycle(scheme, stages, credits, cycle_h, overall, running_h, running_share)


def stage_length(stage: tuple[FactorTime, ...]) -> float:
    return max(factor.cycle_h for factor in stage)


def _credit(group: Group, times: dict[FactorName, FactorTime], params: Params) -> Credit | None:
    acceleration = max(getattr(params.factors, name).running_acceleration or 0 for name in group)
    longest_h = max(times[name].cycle_h for name in group)
    return Credit(group, longest_h, acceleration, params.cycles * longest_h / acceleration) if acceleration else None
