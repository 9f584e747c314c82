"""The parameters of an accelerated equivalent-cyclic test."""

from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Literal, get_args

from pydantic import Field

from relia.inputs.common import CommonParams
from relia.inputs.fields import (
    Conflict,
    Count,
    Duration,
    Number,
    Positive,
    PositiveCount,
    Probability,
    Risk,
    Section,
    Share,
    TableSource,
    YesNo,
)
from relia.language import _
from relia.methods.aerospace_accelerated.factor_params import FactorName, Factors

Scheme = Literal["complex", "combined", "sequential"]
SCHEMES: tuple[Scheme, ...] = get_args(Scheme)

_SERVICE_NEEDED = {
    "random_vibration": ("flight_share",),
    "swept_sine": ("flight_share",),
    "fixed_sine": ("flight_share",),
    "shock": ("flights_per_year", "assigned_life"),
    "humidity": ("covered_life",),
    "thermal": ("covered_life", "long_flights", "short_flights", "short_stops"),
}


class Service(Section):
    """The service that the test stands for. A key is needed only by the factors that use it."""

    flight_share: Annotated[Share, Field(gt=0)] | None = None
    """Share in flight A — the share of operating time spent in flight."""
    flights_per_year: Positive | None = None
    """Flights a year — their mean number."""
    assigned_life: Duration | None = None
    """Assigned life — the assigned service life."""
    covered_life: Duration | None = None
    """Covered life — the service life that the equivalent time stands for."""
    long_flights: Count | None = None
    """Long flights — flights of over 1 h in the covered life."""
    short_flights: Count | None = None
    """Short flights — flights of up to 1 h in the covered life."""
    short_stops: Count | None = None
    """Short stops — stops of up to 1 h in the covered life."""


class DataFiles(Section):
    log: TableSource
    """Test log — each failure, and the end of each sample's test."""


class Params(CommonParams):
    method: Literal["aerospace-accelerated"]
    """Method — the name of the method that the report follows."""
    mtbf: Duration | None = None
    """Required MTBF — the mean time between failures, which is the reject level Tβ."""
    probability: Annotated[Probability, Field(le=1 - 1e-9)] | None = None
    """Required probability — of no failure in the mission time, in place of an MTBF."""
    mission_time: Duration | None = None
    """Mission time — the time that the probability holds for."""
    supplier_risk: Annotated[Risk, Field(ge=1e-6)]
    """Supplier's risk α — the chance of rejecting equipment that is at the accept level."""
    consumer_risk: Annotated[Risk, Field(ge=1e-6)]
    """Consumer's risk β — the chance of accepting equipment that is at the reject level."""
    level_ratio: Annotated[Number, Field(gt=1, le=1000)]
    """Ratio of levels D — Tα/Tβ, or qβ/qα. From 1.5 to 2 for a system, and from 2 to 3 for a subsystem."""
    equipment: Literal["system", "subsystem"] | None = None
    """Equipment — narrows the check of the ratio of levels.

    system: A system
    subsystem: A subsystem
    """
    prior_compliance: YesNo = False
    """Earlier compliance — there is earlier evidence that the norm is met, so the two levels lie on either side of it.
    """
    boundaries: TableSource | None = None
    """Contract's boundaries — a contract's own plan, taken as it is. Its times are multiples of the reject level."""
    boundaries_in_trials: YesNo = False
    """Boundaries in trials — for a probability: the contract's boundaries are counts of trials instead."""
    samples: Annotated[PositiveCount, Field(le=100_000)]
    """Samples n — how many are tested together."""
    cycles: Annotated[PositiveCount, Field(ge=3, le=100_000)] = 3
    """Cycles N — the test cycles that make up the equivalent time."""
    equivalent_time: Duration | None = None
    """Equivalent time — the service time that each sample's N cycles stand for. By default, the plan's expected time
    over n."""
    life_limit: Duration | None = None
    """Life limit — the life to first overhaul, which no sample may exceed."""
    scheme: Scheme = "sequential"
    """Scheme — how the factors are applied.

    complex: All at once
    combined: In groups
    sequential: One by one
    """
    groups: list[Annotated[list[FactorName], Field(min_length=1)]] = Field(default_factory=list)
    """Groups — the factors that act together in the combined scheme, as in [[random_vibration, thermal], [shock]]."""
    service: Service = Service()
    """Service — the service that the test stands for. A value is needed only by the factors that use it."""
    factors: Factors = Factors()
    """Factors — the loads of the test. Each is optional."""
    data: DataFiles | None = None
    """Records — without them the report is a test plan."""

    def conflicts(self) -> Iterator[Conflict]:
        yield from self._norm_conflicts()
        yield from self._group_conflicts()
        if self.boundaries_in_trials and not (self.boundaries and self.probability):
            yield "boundaries_in_trials", _('this goes with "boundaries" and "probability". Remove it.')
        needed = {key: name for name in reversed(self.factors.names) for key in _SERVICE_NEEDED.get(name, ())}
        for key, name in needed.items():
            if getattr(self.service, key) is None:
                yield f"service.{key}", _('the factor "{factor}" needs this key. Add it.').format(factor=name)

    def _norm_conflicts(self) -> Iterator[Conflict]:
        if (self.mtbf is None) == (self.probability is None):
            yield "mtbf", _('give one norm: either "mtbf", or "probability" with "mission_time".')
        elif self.probability is None:
            if self.mission_time is not None:
                yield "mission_time", _('this goes with "probability", not with "mtbf". Remove it.')
        else:
            if self.mission_time is None:
                yield "mission_time", _('"probability" needs the time that it holds for. Add it, as in 4 h.')
            if self.prior_compliance:
                yield "prior_compliance", _('the method has this rule only for "mtbf". Remove it.')

    def _group_conflicts(self) -> Iterator[Conflict]:
        if not self.groups:
            if self.scheme == "combined":
                yield "groups", _("the combined scheme needs its groups, as in [[random_vibration, thermal], [shock]].")
            return
        listed = Counter(name for group in self.groups for name in group)
        for name in dict.fromkeys([*listed, *self.factors.names]):
            if name not in self.factors.names:
                message = _('"{factor}" is not among the factors. Add it there, or remove it here.')
            elif not listed[name]:
                message = _('"{factor}" is in no group. Add it to one, or give it a group of its own.')
            elif listed[name] > 1:
                message = _('"{factor}" is listed more than once. Keep it in one group.')
            else:
                continue
            yield "groups", message.format(factor=name)
