"""A repaired unit's failure rate at the oldest age observed, where the trend test finds that it rises."""

from dataclasses import dataclass

from relia.stats.ageing import SIGNIFICANCE, AgeRecord, PowerLaw, PowerLawFit, TrendTest, fit_power_law


@dataclass(frozen=True, eq=False)
class Rise:
    fit: PowerLawFit
    worst: PowerLaw  # of the laws that the data allow, the one with the highest rate at the oldest age

    @property
    def shape(self) -> float:
        assert self.fit.best
        return float(self.fit.best.shape)

    @property
    def rate(self) -> float:
        assert self.fit.best
        return float(self.fit.best.rate_at_oldest())

    @property
    def upper_rate(self) -> float:
        return float(self.worst.rate_at_oldest())


def p_rising(test: TrendTest) -> float:
    """One-sided."""
    return test.p_value / 2 if test.statistic > 0 else 1 - test.p_value / 2


def is_rising(test: TrendTest | None) -> bool:
    """Only a rise endangers a pass, and the two-sided test misses it twice as often."""
    return test is not None and p_rising(test) < SIGNIFICANCE


def find_rise(record: AgeRecord, *, confidence: float) -> Rise | None:
    """None unless the rate rises significantly. Rates are per unit of the record's ages."""
    if not is_rising(record.trend):
        return None
    fit = fit_power_law(record, confidence=confidence)
    return Rise(fit, fit.worst(PowerLaw.rate_at_oldest, higher_is_better=False))
