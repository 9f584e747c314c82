"""Whether an indicator's pass survives the checks of the standard's assumptions."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from relia.inputs.quantities import conversion
from relia.methods.freight_car.estimation import estimate
from relia.methods.freight_car.evidence import CarAges, car_ages, record_of_sums
from relia.methods.freight_car.history import trend_of
from relia.methods.freight_car.kinds import Kind
from relia.methods.freight_car.observations import Observed
from relia.methods.freight_car.params import Indicator, Params
from relia.methods.freight_car.tables import Data
from relia.stats.ageing import AgeRecord, PowerLaw, PowerLawFit, TrendTest, fit_power_law
from relia.stats.dispersion import Clustering, Lognormal, clustering, fit_lognormal
from relia.stats.exponential import f_quantile
from relia.stats.rise import is_rising
from relia.verdict import ReservationCode

_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Ageing:
    """The indicator under the law with ageing."""

    fit: PowerLawFit
    worst: PowerLaw
    estimate: float | None  # None with no failures
    bound: float


@dataclass(frozen=True, eq=False)
class Scrutiny:
    """Each bound is the indicator's less favourable one, in the unit of its norm, or None where it does not apply."""

    indicator: Indicator
    observed: Observed
    ended_by_failures: bool
    params: Params
    data: Data | None

    @property
    def confidence(self) -> float:
        """The report's, or what the consumer's risk asks for if that is more."""
        return max(self.params.q, round(1 - (self.params.consumer_risk or 1), 12))

    @cached_property
    def short_bounds(self) -> dict[ReservationCode, float | None]:
        """The reservations that a pass would get. A life beyond the ages observed may have no bound to show."""
        bounds = {
            ReservationCode.NORM_NOT_SHOWN: self.exact_bound,
            self._ageing_code: self.ageing.bound if self.ageing else None,
            ReservationCode.UNITS_DIFFER: self.clustered_bound,
            ReservationCode.RESTORATION_SPREAD: self.lognormal_bound,
        }
        short = {code: bound for code, bound in bounds.items() if bound is not None and self._is_short(bound)}
        unfitted_life = self.indicator.kind.of_limit_states and not self.ageing
        if unfitted_life and self.record and self._is_short(self.record.oldest):
            return {**short, ReservationCode.WEAR_OUT: None}
        return dict(short)

    def _is_short(self, bound: float) -> bool:
        margin = bound / self.indicator.number(self.indicator.norm) - 1
        return margin < -_ROUNDING if self.indicator.kind.positive else margin > _ROUNDING

    @cached_property
    def exact_bound(self) -> float | None:
        model, ended = self.indicator.model, self.ended_by_failures
        found = estimate(model, self.observed, ended_by_failures=ended, confidence=self.confidence)
        if found is None:
            return None
        return found.exact.value.low if model.kind.positive else found.exact.value.high

    @cached_property
    def _cars(self) -> CarAges | None:
        if self.data is None or self.indicator.kind.of_restorations:
            return None
        return car_ages(self.data, self.indicator.total_unit)

    @cached_property
    def record(self) -> AgeRecord | None:
        """The ages observed, in the unit of the total."""
        kind = self.indicator.kind
        if kind.of_restorations:
            return None
        if self.data is None or self._cars is None:
            return record_of_sums(self.params, self.indicator.total_unit, self.observed.total)
        if kind.of_limit_states:
            return self._cars.lives(self.data.counted["limit_state"].fillna(False).to_numpy(dtype=bool))
        return self._cars.repaired()

    @cached_property
    def trend(self) -> TrendTest | None:
        """Of the limit states for a life, and else of all the counted failures, as the report shows it."""
        if self.record is None or self.data is None:
            return None
        return self.record.trend if self.indicator.kind.of_limit_states else trend_of(self.params, self.data)

    @property
    def stretch(self) -> float | None:
        """The run or time without failure that the norm speaks of, where it speaks of one."""
        indicator = self.indicator
        if indicator.kind is Kind.SURVIVAL:
            return indicator.model.over
        return indicator.number(indicator.norm) if indicator.kind is Kind.MTBF and indicator.gamma else None

    @cached_property
    def ageing(self) -> Ageing | None:
        if self.record is None or not self._needs_ageing(self.record):
            return None
        fit = fit_power_law(self.record, confidence=self.confidence)
        worst = fit.worst(self.value_under, higher_is_better=self.indicator.kind.positive)
        with np.errstate(over="ignore"):
            best = float(self.value_under(fit.best)) if fit.best else None
        return Ageing(fit, worst, best, float(self.value_under(worst)))

    def _needs_ageing(self, record: AgeRecord) -> bool:
        kind, trend = self.indicator.kind, self.trend
        if kind.of_limit_states:
            return bool(len(record.ages)) or not record.events
        if self.stretch is not None:
            return self.stretch > record.oldest or is_rising(trend) or bool(trend and trend.falls)
        estimated = kind is not Kind.AVAILABILITY or self.observed.restorations > 0
        return estimated and is_rising(trend)

    def value_under(self, law: PowerLaw) -> Any:
        """The indicator under a law with ageing, or under an array of them."""
        kind, gamma = self.indicator.kind, self.indicator.gamma
        if gamma:
            hazard = -math.log(gamma / 100)
            return law.age_at(hazard) if kind.of_limit_states else law.worst_stretch_length(hazard)
        if kind.of_limit_states:
            return law.mean_life()
        if kind is Kind.SURVIVAL:
            return np.exp(-law.expected_in_worst_stretch(self.indicator.model.over))
        rate = law.rate_at_oldest()
        if kind is Kind.AVAILABILITY:
            return 1 / (1 + rate * self.mean_restoration)
        return rate if kind is Kind.FAILURE_RATE else 1 / rate

    @property
    def mean_restoration(self) -> float:
        return self.observed.restoration_total / self.observed.restorations

    @property
    def _ageing_code(self) -> ReservationCode:
        falls = self.ageing and self.trend and self.trend.falls and self.ageing.worst.shape < 1
        return ReservationCode.EARLY_FAILURES if falls else ReservationCode.WEAR_OUT

    @cached_property
    def clustering(self) -> Clustering | None:
        cars = self._cars
        if cars is None or self.indicator.kind.of_limit_states:
            return None
        return clustering(np.bincount(cars.owners, minlength=len(cars.ends)), cars.ends - cars.starts)

    @property
    def clustered_bound(self) -> float | None:
        found, model = self.clustering, self.indicator.model
        if found is None or not found.significant:
            return None
        if model.kind is not Kind.AVAILABILITY:
            return model.value(found.upper_rate(self.confidence))
        if not self.observed.restorations:
            return None
        events = found.events / found.inflation + 1
        quantile = f_quantile(self.confidence, 2 * events, 2 * self.observed.restorations)
        return model.value(events * found.inflation / found.exposure * self.mean_restoration * quantile)

    @cached_property
    def lognormal(self) -> Lognormal | None:
        """Of the restoration times, in the unit of the total."""
        if self.data is None or not self.indicator.kind.needs_restorations:
            return None
        return fit_lognormal(self.data.counted["restoration_h"].dropna() * conversion("h", self.indicator.total_unit))

    @property
    def lognormal_bound(self) -> float | None:
        law, model, observed = self.lognormal, self.indicator.model, self.observed
        if law is None or law.advantage <= 0:
            return None
        if model.kind is Kind.RESTORATION_PROBABILITY:
            return law.lower_share_within(model.over, self.confidence)
        if model.kind is Kind.RESTORATION_TIME:
            return law.upper_mean(self.confidence)
        mean = law.upper_mean(self.confidence, other_variance=1 / observed.failures)
        return model.value(mean * observed.failures / observed.total)
