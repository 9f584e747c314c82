"""The law of a life, from times to failure and running times that have not ended yet."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import scipy  # which loads `optimize` only when it is used
from numpy.typing import ArrayLike
from scipy import special

from relia.stats.flow import Floats, normal_density

_MOST_KERNELS = 2000
_REACH = 12.0  # how far a parameter's logarithm may go from its start; a fit that gets near it has no optimum


class Law(StrEnum):
    EXPONENTIAL = "exponential"
    GAMMA = "gamma"
    TRUNCATED_NORMAL = "truncated-normal"
    WEIBULL = "weibull"


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """Distinct times in rising order, with the number of lives that failed at each, and that are still running."""

    times: Floats
    failed: Floats
    running: Floats

    @classmethod
    def of(cls, times: Floats, failed: Floats, running: Floats) -> "Lifetimes":
        distinct, index = np.unique(times, return_inverse=True)
        return cls(distinct, np.bincount(index, failed).astype(float), np.bincount(index, running).astype(float))

    def kaplan_meier(self) -> Floats:
        """The chance of outliving each of the times.

        Not SciPy's `ecdf`, which takes no counts, and whose import would add half a second to a report.
        """
        at_risk = np.cumsum((self.failed + self.running)[::-1])[::-1]
        return np.cumprod(1 - self.failed / np.maximum(at_risk, 1), dtype=np.float64)

    def histogram(self) -> tuple[Floats, Floats]:
        """The density and the edges of Sturges's number of classes, weighted by the Kaplan–Meier steps."""
        classes = math.ceil(math.log2(self.failed.sum())) + 1
        masses, edges = np.histogram(self.times, classes, (0, self.times[-1]), weights=self._steps())
        return masses / np.diff(edges), edges

    def bandwidth(self) -> float:
        """Silverman's rule; times that are all alike get a hundredth of their own length."""
        centre = np.average(self.times, weights=self._steps())
        spread = math.sqrt(np.average((self.times - centre) ** 2, weights=self._steps()))
        return max(1.06 * spread * self.failed.sum() ** -0.2, centre / 100)

    def kernel_density(self, ages: Floats) -> Floats:
        """Normal kernels weighted by the Kaplan–Meier steps, reflected at zero so that no life is negative."""
        centres, weights, width = self.times, self._steps(), self.bandwidth()
        if len(centres) > _MOST_KERNELS:
            weights, edges = np.histogram(centres, _MOST_KERNELS, weights=weights)
            centres = (edges[:-1] + edges[1:]) / 2
        column = ages[:, None]
        kernels = normal_density((column - centres) / width) + normal_density((column + centres) / width)
        return kernels @ weights / width

    def _steps(self) -> Floats:
        return -np.diff(self.kaplan_meier(), prepend=1)


@dataclass(frozen=True)
class FittedLaw:
    """For the truncated normal law, `scale` is σ and `shape` is μ/σ, both before the truncation at zero."""

    law: Law
    shape: float
    scale: float
    log_likelihood: float

    @property
    def aic(self) -> float:
        """Akaike's criterion. Of laws fitted to the same lives, the one with the lowest fits best."""
        parameters = 1 if self.law is Law.EXPONENTIAL else 2
        return 2 * parameters - 2 * self.log_likelihood

    @property
    def mean(self) -> float:
        """The mean life, in the unit of the scale."""
        return self.scale * _FORMS[self.law].area_beyond(0.0, self.shape)

    def survival(self, ages: ArrayLike) -> Floats:
        """The chance of outliving each of the ages, which are in the unit of the scale."""
        in_scales = np.asarray(ages, dtype=np.float64) / self.scale
        with np.errstate(divide="ignore"):
            return np.exp(_FORMS[self.law].log_survival(in_scales, self.shape))

    def residual_life(self, age: float) -> float:
        """∫ₜ^∞P/P(t). The age must be one that lives do reach."""
        area = self.scale * _FORMS[self.law].area_beyond(age / self.scale, self.shape)
        return area / float(self.survival(np.array(age)))


def fit_law(law: Law, lifetimes: Lifetimes) -> FittedLaw | None:
    """Maximum likelihood; None if it has no maximum, as when all the lives are equal."""
    form, failures = _FORMS[law], float(lifetimes.failed.sum())
    failed, running = lifetimes.failed > 0, lifetimes.running > 0
    mean = float(lifetimes.times @ (lifetimes.failed + lifetimes.running)) / failures

    def parameters(point: Floats) -> tuple[float, float]:
        scale = mean * math.exp(point[1])
        if law is Law.TRUNCATED_NORMAL:  # its shape may be negative
            return float(point[0]), scale
        return math.exp(point[0]), scale

    def cost(point: Floats) -> float:
        shape, scale = parameters(point)
        with np.errstate(all="ignore"):
            total = lifetimes.failed[failed] @ form.log_density(lifetimes.times[failed] / scale, shape)
            total += lifetimes.running[running] @ form.log_survival(lifetimes.times[running] / scale, shape)
        if not math.isfinite(total):
            return 1e300
        return math.log(scale) - float(total) / failures

    best = np.zeros(2)
    if law is not Law.EXPONENTIAL:
        options = {"initial_simplex": [[0, 0], [0.5, 0], [0, -0.5]], "xatol": 1e-5, "fatol": 1e-9, "maxfev": 1000}
        found = scipy.optimize.minimize(
            cost, best, method="Nelder-Mead", bounds=[(-_REACH, _REACH)] * 2, options=options
        )
        if not found.success or np.abs(found.x).max() > 0.9 * _REACH:
            return None
        best = found.x
    return FittedLaw(law, *parameters(best), -failures * cost(best))


@dataclass(frozen=True)
class _Form:
    """A law at a scale of 1, as functions of the age and the shape."""

    log_density: Callable[[Floats, float], Floats]
    log_survival: Callable[[Floats, float], Floats]
    area_beyond: Callable[[float, float], float]


def _normal_area_beyond(age: float, shape: float) -> float:
    gap = age - shape
    share = math.exp(special.log_ndtr(-gap) - special.log_ndtr(shape))
    return share * (math.sqrt(2 / math.pi) / special.erfcx(gap / math.sqrt(2)) - gap)


_WEIBULL = _Form(
    lambda age, shape: math.log(shape) + (shape - 1) * np.log(age) - age**shape,
    lambda age, shape: -(age**shape),
    lambda age, shape: float(special.gamma(1 + 1 / shape) * special.gammaincc(1 / shape, age**shape)),
)
_FORMS = {
    Law.EXPONENTIAL: _WEIBULL,
    Law.WEIBULL: _WEIBULL,
    Law.GAMMA: _Form(
        lambda age, shape: (shape - 1) * np.log(age) - age - special.gammaln(shape),
        lambda age, shape: np.log(special.gammaincc(shape, age)),
        lambda age, shape: float(shape * special.gammaincc(shape + 1, age) - age * special.gammaincc(shape, age)),
    ),
    Law.TRUNCATED_NORMAL: _Form(
        lambda age, shape: -((age - shape) ** 2 + math.log(2 * math.pi)) / 2 - special.log_ndtr(shape),
        lambda age, shape: special.log_ndtr(shape - age) - special.log_ndtr(shape),
        _normal_area_beyond,
    ),
}
