"""The acceptable risk (section 6): the probability of catastrophe at the normal state, less the admissible error."""

from dataclasses import dataclass, field

from relia.methods.flight_risk.params import Params
from relia.methods.flight_risk.threat import TOLERANCE, RiskFactor, Scale, risk_factors
from relia.stats.nearness import any_of

TABLE_CONFIDENCES = (0.25, 0.5, 0.75, 0.8, 0.85, 0.9, 0.95, 0.97, 0.99, 0.999)  # the standard's table 1


@dataclass(frozen=True)
class CauseLimit:
    scale: Scale
    admissible_error: float  # Δ*
    threat: float  # f_adm

    @property
    def ratio(self) -> float | None:
        """λ, the critical state over the normal one."""
        return self.scale.critical / self.scale.normal if self.scale.normal else None

    @property
    def within_standard(self) -> bool:
        """Whether formula (20) covers this cause."""
        return self.ratio is not None and 0 <= self.ratio < 1

    @property
    def depends_on_zero(self) -> bool:
        """Whether the limit would change if the same states were given on a scale with another zero."""
        return not self.within_standard and self.scale.cause.admissible_error is None

    @property
    def error_too_large(self) -> bool:
        return self.scale.cause.error > self.admissible_error * (1 + TOLERANCE)


@dataclass(frozen=True)
class FactorLimit:
    factor: RiskFactor
    causes: tuple[CauseLimit, ...]

    @property
    def deciding(self) -> CauseLimit:
        return max(self.causes, key=lambda cause: cause.threat)

    @property
    def threat(self) -> float:
        return self.deciding.threat

    @property
    def probability(self) -> float:
        return float(self.factor.law.probability(self.threat))


@dataclass(frozen=True)
class AcceptableRisk:
    confidence: float
    factors: tuple[FactorLimit, ...]
    params: Params = field(compare=False, repr=False)

    @property
    def probability(self) -> float:
        """Of one flight, from all the factors (9, 17)."""
        return float(any_of([factor.probability for factor in self.factors]))

    @property
    def causes(self) -> list[CauseLimit]:
        return [cause for factor in self.factors for cause in factor.causes]


def acceptable_risk(params: Params, *, confidence: float | None = None) -> AcceptableRisk:
    """Formulas (18) to (20), at the required confidence unless another is given."""
    confidence = params.required_confidence if confidence is None else confidence
    factors = tuple(
        FactorLimit(factor, tuple(_cause_limit(scale, confidence) for scale in factor.scales))
        for factor in risk_factors(params)
    )
    return AcceptableRisk(confidence, factors, params)


def by_confidence(params: Params) -> list[AcceptableRisk]:
    """The standard's table 1, for these factors."""
    return [acceptable_risk(params, confidence=confidence) for confidence in TABLE_CONFIDENCES]


def _cause_limit(scale: Scale, confidence: float) -> CauseLimit:
    given = scale.cause.admissible_error
    error = (1 - confidence) * abs(scale.normal) if given is None else given
    return CauseLimit(scale, error, scale.law.scale * (1 - error / abs(scale.normal - scale.critical)))
