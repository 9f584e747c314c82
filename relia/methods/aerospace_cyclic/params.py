"""The parameters of an equivalent-cyclic test in real time."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from relia.inputs.common import CommonParams
from relia.inputs.fields import (
    MOST_PLANNED_FAILURES,
    Conflict,
    Count,
    Duration,
    DurationOrZero,
    NotNegative,
    Number,
    PositiveCount,
    Probability,
    Section,
    TableSource,
    Text,
    YesNo,
)
from relia.language import _
from relia.methods.aerospace_cyclic.kinds import KINDS, IndicatorKind, relative_error
from relia.methods.aerospace_cyclic.structure_params import MOST_CYCLES, Cycles, Fix, Node
from relia.methods.aerospace_cyclic.year_params import Condition, Mission, share_conflicts

LEAST_FAILURE_CHANCE = 1e-9


class Indicator(Section):
    """A mean time with its `kind` and `norm`, or a plain `probability`."""

    kind: Literal["mission", "in-flight", "overall", "with-damage", "with-maintenance"] | None = None
    """Kind — which mean time is specified, and so which events count.

    mission: Per failure that aborts the mission
    in-flight: Between failures in flight
    overall: Between failures in flight and on the ground
    with-damage: Per failure or damage
    with-maintenance: Per failure or damage, with maintenance
    """
    norm: Duration | None = None
    """Norm — the specified mean time T."""
    basis: Literal["operating", "flight"] = "operating"
    """Hours of the norm — which hours the norm is in.

    operating: Operating hours
    flight: Flight hours
    """
    probability: Probability | None = None
    """Probability — the specified probability of a cycle with no failure, in place of a kind and a norm."""
    name: Text | None = None
    """Name — the indicator's name in the specification."""

    @property
    def rules(self) -> IndicatorKind:
        return KINDS[self.kind or "overall"]

    @property
    def times(self) -> tuple[str, ...]:
        """The parts of the cycle that the norm is measured in."""
        return tuple(self.basis if key == "operating" else key for key in self.rules.times) if self.kind else ()

    def conflicts(self) -> Iterator[Conflict]:
        if self.probability is not None:
            if self.kind or self.norm:
                yield "probability", _("give either a probability, or a kind with its norm, not both.")
        elif not (self.kind and self.norm):
            yield "norm" if self.kind else "kind", _("give a kind with its norm, or a probability.")


class Cycle(Section):
    """The typical cycle: one flight with its ground checks."""

    flight: Duration
    """Flight — its length, t_f."""
    operating: Duration | None = None
    """Operating time — the time for which the equipment works in flight, t_o."""
    checks: DurationOrZero | None = None
    """Checks — those before and after the flight together, t_c."""
    repeat_check: DurationOrZero | None = None
    """Repeated check — the length of one."""
    repeat_rate: NotNegative | None = None
    """Repeated checks — their mean number in a cycle."""
    parking: DurationOrZero | None = None
    """Parking — for the cyclograms: the time at the ground temperature before the checks."""
    humidity: DurationOrZero | None = None
    """Time under humidity — for the cyclograms of the sequential scheme."""

    def hours(self, key: str) -> float:
        if key == "repeat":
            return (self.repeat_rate or 0.0) * self.hours("repeat_check")
        time = getattr(self, key)
        return time.to("h") if time else 0.0

    def conflicts(self) -> Iterator[Conflict]:
        if (self.repeat_check is None) != (self.repeat_rate is None):
            key = "repeat_rate" if self.repeat_check is None else "repeat_check"
            yield key, _("repeat_check and repeat_rate go together. Give both, or neither.")


class Determination(Section):
    """A test that measures the probability, rather than checks it against a norm."""

    expected_probability: Probability
    """Expected probability — of a cycle with no failure."""
    variance: Annotated[Number, Field(ge=1e-20, lt=1)]
    """Variance — the largest variance of the estimate that is acceptable."""


class Subsystem(Section):
    probability: Probability
    """Probability — the subsystem's specified probability of a good cycle."""
    redundancy: PositiveCount = 1
    """Redundancy — how many such subsystems stand in parallel; 1 for none in reserve."""


class Prior(Section):
    """Earlier evidence on the same equipment, in flights or cycles like this test's."""

    successes: Annotated[Count, Field(le=MOST_CYCLES)]
    """Good cycles — the flights or cycles with no event that this indicator counts."""
    failures: Annotated[Count, Field(le=MOST_PLANNED_FAILURES)]
    """Failed cycles — the flights or cycles with such an event."""
    source: Text
    """Source — where the evidence is recorded, such as a report's number."""

    def conflicts(self) -> Iterator[Conflict]:
        if not self.successes + self.failures:
            yield "successes", _("there is no earlier cycle here. Give their numbers, or remove prior.")


class DataFiles(Section):
    events: TableSource
    """Events — the log of failures, damage and fixes."""


class Params(CommonParams):
    confidence: Annotated[Probability, Field(le=0.999999)] = 0.9
    """Confidence γ — at least 0.5."""
    indicator: Indicator
    """Indicator — a mean time with its kind and norm, or a plain probability."""
    max_failures: Annotated[Count, Field(le=MOST_PLANNED_FAILURES)] = 3
    """Failures allowed — the most failures with which the test can still be passed."""
    plan_on_lower_bound: YesNo = False
    """Plan on the lower bound — plan for the norm less its relative error δ."""
    hold_risk: YesNo = False
    """Hold the risk — run the stricter plan, whose true consumer's risk is at most 1 − γ."""
    prior: Prior | None = None
    """Earlier evidence — on the same equipment. It is pooled with the test's cycles in the plan."""
    cycle: Cycle
    """Typical cycle — one flight with its ground checks."""
    annual_flight_time: Duration
    """Annual flight time — the aircraft's mean flight time in a year."""
    determination: Determination | None = None
    """Determination test — one that measures the probability, rather than checks it against a norm."""
    subsystems: dict[str, Subsystem] = Field(default_factory=dict)
    """Subsystems — plans for the parts, by name. A part of the structure with that name is judged by its plan."""
    scheme: Literal["complex", "sequential"] = "complex"
    """Scheme — how the factors are applied.

    complex: Together
    sequential: One after another
    """
    conditions: list[Condition] = Field(default_factory=list)
    """Conditions — the seasons or climates in which the aircraft stands."""
    missions: list[Mission] = Field(default_factory=list)
    """Missions — the kinds of flight that make up a year."""
    samples: list[Text] = Field(default_factory=list)
    """Samples — the serial numbers of the items tested."""
    cycles_done: Cycles | None = None
    """Cycles done — the typical cycles run so far."""
    data: DataFiles | None = None
    """Records — without them or a structure, the report is a test plan."""
    fixes: dict[str, Fix] = Field(default_factory=dict)
    """Fixes — agreed values for the fixes in the log, by cause."""
    structure: Node | None = None
    """Structure — a system judged from tests of its parts, in place of a log: `series` and `parallel` groups."""

    @property
    def plan_only(self) -> bool:
        return not (self.data or self.structure)

    @property
    def prior_counts(self) -> tuple[int, int]:
        return (self.prior.successes, self.prior.failures) if self.prior else (0, 0)

    @property
    def cycle_time_h(self) -> float:
        """t: the part of a cycle that the norm is measured in."""
        return math.fsum(self.cycle.hours(key) for key in self.indicator.times)

    @property
    def planned_norm_h(self) -> float | None:
        if self.indicator.norm is None:
            return None
        norm = self.indicator.norm.to("h")
        return norm * (1 - relative_error(norm)) if self.plan_on_lower_bound else norm

    @property
    def required_probability(self) -> float:
        if self.planned_norm_h is None:
            assert self.indicator.probability is not None
            return self.indicator.probability
        return self.indicator.rules.law.probability(self.planned_norm_h, self.cycle_time_h)

    @property
    def norm_probability(self) -> float:
        """What the norm itself requires, where `plan_on_lower_bound` has lowered it for the plan."""
        if self.indicator.norm is None:
            return self.required_probability
        return self.indicator.rules.law.probability(self.indicator.norm.to("h"), self.cycle_time_h)

    def conflicts(self) -> Iterator[Conflict]:
        if self.confidence < 0.5:
            yield "confidence", _("a confidence must be at least 0.5. For a risk of 0.1, write 0.9.")
        if self.prior and self.hold_risk:
            yield "prior", _("a plan that relies on earlier evidence cannot hold the risk. Remove this or hold_risk.")
        if self.prior and self.structure:
            yield "prior", _("a system is judged from its parts, with no plan to shorten. Remove this key.")
        yield from self._norm_conflicts()
        yield from self._data_conflicts()
        yield from self._base_cycle_conflicts()

    def _norm_conflicts(self) -> Iterator[Conflict]:
        missing = [key for key in self.indicator.times if key != "repeat" and getattr(self.cycle, key) is None]
        for key in missing:
            message = _("an indicator of the kind {kind} needs this time. Add {key} to cycle.")
            yield f"cycle.{key}", message.format(kind=self.indicator.kind, key=key)
        if self.plan_on_lower_bound and not self.indicator.norm:
            yield "plan_on_lower_bound", _("this lowers a mean time, but the norm is a probability. Remove the key.")
        if missing:
            return
        key = "indicator.norm" if self.indicator.norm else "indicator.probability"
        if self.required_probability <= 0:
            yield key, _("the norm is too short for a cycle of this length. Check the units of both.")
        elif 1 - self.required_probability < LEAST_FAILURE_CHANCE * 0.999:
            yield key, _("a test of this norm would take billions of cycles. Check the norm and the cycle.")

    def _data_conflicts(self) -> Iterator[Conflict]:
        if self.data and self.structure:
            yield "structure", _("give either data or structure, not both.")
        if self.data and not self.cycles_done:
            yield "data", _("the log needs cycles_done, the number of cycles run. Add it.")
        if self.fixes and not self.data:
            yield "fixes", _("this key goes with a table of events. Add the table, or remove the key.")
        uncounted = [key for key, node in self.nodes() if node.events and not node.cycles_done]
        if not self.cycles_done:
            for key in uncounted:
                yield f"{key}.events", _("the log needs cycles_done, the number of cycles run. Add it.")
        elif not self.data and not uncounted:
            message = _("cycles_done needs the log in data.events. If nothing happened, give a log with no rows.")
            yield "cycles_done", message

    def _base_cycle_conflicts(self) -> Iterator[Conflict]:
        if self.annual_flight_time.to("h") < self.cycle.hours("flight") * (1 - 1e-12):
            yield "annual_flight_time", _("the year's flight time is shorter than one flight. Check the units of both.")
        elif self.annual_flight_time.to("year") > 1:
            yield "annual_flight_time", _("the year's flight time is longer than a year. Check its unit.")
        yield from share_conflicts("conditions", self.conditions)
        yield from share_conflicts("missions", self.missions)
        known = {condition.name for condition in self.conditions}
        for number, mission in enumerate(self.missions):
            for index, step in enumerate(mission.profile):
                for name in step.temperature_in:
                    if name not in known:
                        message = _('"{name}" is not among the conditions. Add it there, or correct the name.')
                        yield f"missions.{number}.profile.{index}.temperature_in.{name}", message.format(name=name)

    def nodes(self) -> list[tuple[str, Node]]:
        return list(self.structure.walk()) if self.structure else []
