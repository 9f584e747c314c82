"""The parameter file of the freight-car method."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator, WithJsonSchema

from relia.inputs.common import CommonParams
from relia.inputs.fields import (
    MOST_PLANNED_FAILURES,
    Conflict,
    Count,
    Distance,
    Duration,
    DurationOrZero,
    PositiveCount,
    Probability,
    Risk,
    RunOrTime,
    Section,
    TableSource,
    Text,
)
from relia.inputs.quantities import Dimension, Quantity, as_example, parse_number, parse_quantity
from relia.language import _
from relia.methods.freight_car.kinds import Kind, Model

DEFAULT_CONFIDENCE = 0.9


def _level(value: Any) -> Quantity | float:
    text = str(value).strip()
    return (
        parse_number(text, percent=True) if text[-1:] in "0123456789%" and text[-2:] != "-1" else parse_quantity(text)
    )


def _gamma(value: Any) -> float:
    gamma = parse_number(str(value).strip().removesuffix("%"))
    if not 1 < gamma < 100:
        raise ValueError(_("γ is in per cent, between 1 and 100. Write it as 90."))
    return gamma


def _level_ratio(value: Any) -> float | str:
    if value == "from-risks":
        return "from-risks"
    if not str(value)[:1].isdigit() or (ratio := parse_number(str(value))) <= 1:
        raise ValueError(_("write a number above 1, or from-risks."))
    return ratio


_NUMBER_OR_TEXT = WithJsonSchema({"type": ["number", "string"]})
Level = Annotated[Quantity | float, PlainValidator(_level), _NUMBER_OR_TEXT]


class Indicator(Section):
    name: Text | None = None
    """Name — its name in the report. By default, that of its kind."""
    kind: Kind
    """Kind — what the norm is set for.

    mtbf: Mean run or time between failures
    life: Life
    storage-life: Storage life
    survival: Probability of no failure
    failure-rate: Failure rate
    restoration-time: Mean restoration time
    restoration-probability: Probability of restoration
    availability: Availability
    """
    norm: Level
    """Norm — the required value, with its unit unless it is a probability: 250000 km, or 0.95."""
    gamma: Annotated[float, BeforeValidator(_gamma), _NUMBER_OR_TEXT] | None = None
    """γ, per cent — for a gamma-percent run or life."""
    over: RunOrTime | None = None
    """Over — the run or time that a probability refers to."""
    reject_level: Level | None = None
    """Reject level — with the accept level, for a check by two levels."""
    accept_level: Level | None = None
    """Accept level — with the reject level, for a check by two levels."""
    level_ratio: Annotated[float | str, PlainValidator(_level_ratio), _NUMBER_OR_TEXT] | None = None
    """Ratio of levels — how many times better than the norm the accept level is, or `from-risks`."""
    levels: Literal["derived"] | None = None
    """Derived levels — take as levels the bounds that the norm itself would get (6.3.4 a).

    derived: Derive them from the norm
    """

    @property
    def value_unit(self) -> str | None:
        return self.norm.unit if isinstance(self.norm, Quantity) else None

    @property
    def total_unit(self) -> str:
        """Of the total run or time."""
        return self.over.unit if self.over else (self.value_unit or "h").removeprefix("/")

    @property
    def model(self) -> Model:
        return Model(self.kind, self.gamma, self.over.value) if self.over else Model(self.kind, self.gamma)

    def number(self, level: Quantity | float) -> float:
        """A level in the unit of the norm."""
        return level.to(self.value_unit or "") if isinstance(level, Quantity) else level

    @property
    def stated_levels(self) -> list[float]:
        return [self.number(level) for level in (self.reject_level, self.accept_level) if level]

    def conflicts(self) -> Iterator[Conflict]:
        faults = [
            (key, fault)
            for key in ("norm", "reject_level", "accept_level")
            if (level := getattr(self, key)) is not None and (fault := self._fault_of(level))
        ]
        yield from faults
        if (self.kind in (Kind.SURVIVAL, Kind.RESTORATION_PROBABILITY)) != (self.over is not None):
            yield "over", _("`over` is needed for survival and restoration-probability, and for no other kind.")
        elif self.kind is Kind.RESTORATION_PROBABILITY and self.total_unit == "km":
            yield "over", _("a restoration takes time, not run. Write it as in 4 h.")
        if self.gamma is not None and self.kind is not Kind.MTBF and not self.kind.of_limit_states:
            yield "gamma", _("γ applies only to mtbf, life and storage-life. Remove it.")
        if (self.reject_level is None) != (self.accept_level is None):
            yield "reject_level", _("give both reject_level and accept_level, or neither.")
        elif not faults and len(self.stated_levels) == 2 and len(set(self.stated_levels)) == 1:
            yield "accept_level", _("the two levels are equal. Remove both to compare with the norm alone.")
        if sum(way is not None for way in (self.reject_level, self.level_ratio, self.levels)) > 1:
            yield "", _("the levels are set in more than one way. Keep one of: the two levels, level_ratio, levels.")

    def _fault_of(self, level: Quantity | float) -> str | None:
        if self.kind.is_probability:
            fits = isinstance(level, float) and 0 < level < 1
            return None if fits else _("this must be a probability between 0 and 1. Write it as 0.9 or 90%.")
        dimensions, example = {
            Kind.FAILURE_RATE: ((Dimension.PER_DISTANCE, Dimension.PER_TIME), "4e-6 /km"),
            Kind.RESTORATION_TIME: ((Dimension.TIME,), "4 h"),
        }.get(self.kind, ((Dimension.DISTANCE, Dimension.TIME), "250000 km"))
        example = as_example(example)
        if not isinstance(level, Quantity):
            return _("{value} has no unit. Add one, as in {example}.").format(value=f"{level:.12g}", example=example)
        if level.dimension not in dimensions or level.value <= 0:
            return _("for this kind, write a positive value as in {example}.").format(example=example)
        if isinstance(self.norm, Quantity) and level.dimension is not self.norm.dimension:
            return _("a level must be in the same kind of unit as the norm.")
        return None


class Planning(Section):
    duration: Duration | None = None
    """Time available — the number of cars is then computed."""
    cars: PositiveCount | None = None
    """Cars available — the duration is then computed."""
    daily_run: Distance | None = None
    """Daily run — a car's mean run in a day."""
    stop_failures: Annotated[PositiveCount, Field(le=MOST_PLANNED_FAILURES)] | None = None
    """Agreed failures — a number of failures agreed in place of that of table B.1."""


class Totals(Section):
    """The sums of a test whose records were not kept."""

    cars: PositiveCount | None = None
    """Cars — how many were tested."""
    duration: RunOrTime | None = None
    """Run or time of each — the length of each car's test."""
    operating_time: RunOrTime | None = None
    """Total run or time — of all the cars together."""
    failures: Count
    """Failures — how many count against the norm."""
    restorations: Count | None = None
    """Restorations — how many were timed."""
    restoration_time: DurationOrZero | None = None
    """Restoration time — the total of all the restorations."""

    def conflicts(self) -> Iterator[Conflict]:
        if (self.restorations or 0) > self.failures:
            yield "restorations", _("there are more restorations than failures. Correct one of the counts.")


class DataFiles(Section):
    cars: TableSource
    """Cars — one row for each car under test."""
    failures: TableSource
    """Failures — one row for each. A table with only its header stands for a test with no failures."""


class Params(CommonParams):
    plan: Literal["time", "total-run", "failures", "time-or-failures", "none"] = "none"
    """Plan — what ends the test (5.6).

    time: A set time, [NMt]
    total-run: A total run, [NMTΣ]
    failures: A number of failures, [NMd]
    time-or-failures: Time or failures, [NM(t,d)]
    none: No plan
    """
    confidence: Probability | None = None
    """Confidence q — of each one-sided bound. By default 1 less the consumer's risk, or else 0.9."""
    relative_error: Probability = 0.1
    """Relative error ε — it sets the number of failures to plan for."""
    supplier_risk: Risk | None = None
    """Supplier's risk α — the chance of rejecting cars that are at the accept level."""
    consumer_risk: Risk | None = None
    """Consumer's risk β — the chance of accepting cars that are at the reject level."""
    planning: Planning = Planning()
    """Cars and time — give one of them, and the other is computed."""
    data: DataFiles | None = None
    """Records — without them or totals, the report is a test plan."""
    totals: Totals | None = None
    """Totals in place of records — the sums of a test whose records were not kept."""
    indicators: list[Indicator] = Field(min_length=1)
    """Indicators — each is checked against its own norm."""
    normative_restoration: dict[str, Duration] = Field(default_factory=dict)
    """Normative restoration times — the operator's, by part, for failures whose restoration was not timed (A.12). "*"
    is any part."""
    form_g1: Literal["filled", "blank", "none"] | None = None
    """Form G.1 — by default it is filled from a log with dates and symptoms, and blank in a test plan.

    filled: Filled from the log
    blank: Blank
    none: Left out
    """

    @property
    def q(self) -> float:
        if self.confidence is not None:
            return self.confidence
        return DEFAULT_CONFIDENCE if self.consumer_risk is None else round(1 - self.consumer_risk, 12)

    @property
    def plan_only(self) -> bool:
        return self.data is None and self.totals is None

    def conflicts(self) -> Iterator[Conflict]:
        if self.data and self.totals:
            yield "totals", _("give either data or totals, not both.")
        if self.confidence is not None and self.confidence < 0.5:
            yield "confidence", _("a confidence below 0.5 puts the bounds the wrong way round. Write it as 0.9.")
        for n, indicator in enumerate(self.indicators):
            if indicator.level_ratio == "from-risks" and not (self.supplier_risk and self.consumer_risk):
                yield f"indicators.{n}.level_ratio", _("from-risks needs supplier_risk and consumer_risk. Add them.")
        totals, needed = self.totals, any(indicator.kind.needs_restorations for indicator in self.indicators)
        if (
            needed
            and totals
            and totals.restorations
            and not (totals.restoration_time and totals.restoration_time.value)
        ):
            yield "totals.restoration_time", _("the restorations need their total time. Add it.")
