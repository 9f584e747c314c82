"""The standard's estimate of a group's lives: the kernel flow, the renewal equation and the trend (B.3 to B.24)."""

from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

import numpy as np

from relia.methods.residual_life.group import Group
from relia.methods.residual_life.homogeneity import FlowTests, examine_counts
from relia.methods.residual_life.params import LEAST_SIGMA_YEARS, Params
from relia.stats.flow import Floats, Flow, KernelFlow
from relia.stats.renewal import ExponentialRenewal, Instability, Renewal, SolvedRenewal, instability, solve_renewal
from relia.stats.trend_renewal import (
    BoundedClock,
    Clock,
    SurvivalCurve,
    backward_time,
    first_life,
    fit_bounded_clock,
    fit_power_clock,
    forward_time,
)

FIRST_SIGMA, GREATEST_SIGMA = 1.0, 3.0
SIGMA_ROUNDS, SIGMA_TOLERANCE = 20, 0.01
TRIAL_SIGMAS = (0.5, 1.0, 2.0, 3.0)
NEGLIGIBLE_SURVIVAL = 0.05  # below this, B.38 divides one small difference by another


class SigmaSource(StrEnum):
    GIVEN = "given"
    SETTLED = "settled"
    AT_LIMIT = "at-limit"
    NOT_SETTLED = "not-settled"


class Form(StrEnum):
    BOUNDED = "bounded"
    POWER = "power"


class Dropped(StrEnum):
    """Why a form of Ψ⁻¹ is not used."""

    NO_FIT = "no-fit"
    STOPPED = "stopped"
    ENDLESS = "endless"  # the integral for the forward time does not converge


@dataclass(frozen=True, eq=False)
class Solution:
    """The lives under one clock, or under none for a homogeneous flow. Its times are real years."""

    years: float
    clock: Clock | None
    kernel: KernelFlow  # in the clock's time, as is `renewal`
    renewal: Renewal
    instability: Instability | None  # if any, `renewal` is exponential
    mass: float | None  # of the solved equation, whether it was used or not
    forward: SurvivalCurve

    @property
    def forward_time(self) -> float:
        """V(T). For a homogeneous flow Wald's identity makes it the mean life."""
        return self.forward.mean if self.clock else self.renewal.mean

    @property
    def backward(self) -> SurvivalCurve:
        return backward_time(self.renewal, self.years, self.clock)

    @property
    def life(self) -> SurvivalCurve:
        """P(t) of an element that was installed at commissioning."""
        return first_life(self.renewal, self.years, self.clock)

    def residual_life(self, ages: Floats) -> Floats:
        """B.38 at each age; NaN where P is negligible."""
        life = self.life
        mean, survival = life.mean if self.clock else self.renewal.mean, life.at(ages)
        return (mean - life.area_to(ages)) / np.where(survival >= NEGLIGIBLE_SURVIVAL, survival, np.nan)


@dataclass(frozen=True, eq=False)
class Trend:
    form: Form
    clock: Clock | None
    solution: Solution | None
    dropped: Dropped | None


@dataclass(frozen=True, eq=False)
class Measures:
    """What the governing solution gives at the end of the observation, in years."""

    forward_time: float
    backward_time: float
    survival: float  # P(T)
    survival_area: float  # ∫₀ᵀP
    residual_life: float | None  # B.38
    gamma_life: float
    gamma_forward_time: float
    extension_probability: float

    @property
    def cycle(self) -> float:
        """B.48."""
        return self.forward_time + self.backward_time


@dataclass(frozen=True)
class Trial:
    """The estimate under another σ."""

    sigma: float
    mean_life: float
    forward_time: float | None


@dataclass(frozen=True, eq=False)
class LifeEstimate:
    kernel: KernelFlow
    sigma_source: SigmaSource
    mean_life: float  # B.39
    trends: tuple[Trend, ...]  # none for a homogeneous flow
    solution: Solution | None  # the one that governs; None if no form of the trend can be used
    measures: Measures | None
    straightened_tests: FlowTests | None
    trials: tuple[Trial, ...]

    @property
    def sigma(self) -> float:
        return self.kernel.sigma


def estimate_life(group: Group, tests: FlowTests, params: Params) -> LifeEstimate | None:
    """None for a group with few failures."""
    if group.has_few_failures:
        return None
    flow = group.flow
    sigma, source = (params.sigma.to("year"), SigmaSource.GIVEN) if params.sigma else choose_sigma(flow)
    trends = () if tests.is_homogeneous else tuple(_trend(form, group, sigma) for form in Form)
    usable = [trend.solution for trend in trends if trend.solution] if trends else [solve(flow, sigma)]
    solution = min(usable, key=lambda each: each.forward_time, default=None)
    straightened_tests = None
    if solution and solution.clock:
        straightened_tests = examine_counts(solution.kernel.flow.regrouped(len(tests.counts)), params.significance)
    kernel = KernelFlow(flow, sigma)
    return LifeEstimate(
        kernel=kernel,
        sigma_source=source,
        mean_life=kernel.mean_life(),
        trends=trends,
        solution=solution,
        measures=_measures(solution, params) if solution else None,
        straightened_tests=straightened_tests,
        trials=tuple(_trial(flow, other, usable, sigma) for other in TRIAL_SIGMAS),
    )


def choose_sigma(flow: Flow) -> tuple[float, SigmaSource]:
    """Set σ to the standard deviation of the life that it gives, until it settles (B.12, B.13)."""
    sigma = FIRST_SIGMA
    for _ in range(SIGMA_ROUNDS):
        solved = _solved(flow, sigma)
        deviation = solved.standard_deviation() if solved else None
        previous, sigma = sigma, min(max(deviation or GREATEST_SIGMA, LEAST_SIGMA_YEARS), GREATEST_SIGMA)
        if abs(sigma - previous) <= SIGMA_TOLERANCE * previous:
            return sigma, SigmaSource.AT_LIMIT if sigma == GREATEST_SIGMA else SigmaSource.SETTLED
    return sigma, SigmaSource.NOT_SETTLED


def solve(flow: Flow, sigma: float, clock: Clock | None = None) -> Solution:
    straightened = flow.mapped(clock) if clock else flow
    kernel = KernelFlow(straightened, sigma * straightened.duration / flow.duration)
    solved = _solved(straightened, kernel.sigma)
    trouble = instability(solved)
    renewal = solved if solved and not trouble else ExponentialRenewal(kernel.mean_life(), straightened.duration)
    forward = forward_time(renewal, flow.duration, clock)
    return Solution(flow.duration, clock, kernel, renewal, trouble, solved.mass if solved else None, forward)


@lru_cache(maxsize=2)  # the iteration for σ often ends on the value that it last solved for
def _solved(flow: Flow, sigma: float) -> SolvedRenewal | None:
    kernel = KernelFlow(flow, sigma)
    return solve_renewal(kernel.expected_on_grid, duration=kernel.flow.duration, mean=kernel.mean_life())


def _trend(form: Form, group: Group, sigma: float) -> Trend:
    fit = fit_bounded_clock if form is Form.BOUNDED else fit_power_clock
    clock = fit(group.edges[1:], group.failures_per_element)
    if clock is None:
        return Trend(form, None, None, Dropped.NO_FIT)
    if isinstance(clock, BoundedClock) and clock.has_stopped:
        return Trend(form, clock, None, Dropped.STOPPED)
    solution = solve(group.flow, sigma, clock)
    if not solution.forward.dies_out:
        return Trend(form, clock, None, Dropped.ENDLESS)
    return Trend(form, clock, solution, None)


def _trial(flow: Flow, sigma: float, solutions: list[Solution], their_sigma: float) -> Trial:
    mean_life = KernelFlow(flow, sigma).mean_life()
    if sigma != their_sigma:
        solutions = [solve(flow, sigma, each.clock) if each.clock else each for each in solutions]
    times = [each.forward_time if each.clock else mean_life for each in solutions]
    return Trial(sigma, mean_life, min(times, default=None))


def _measures(solution: Solution, params: Params) -> Measures:
    end, life = np.array(solution.years), solution.life
    residual_life = float(solution.residual_life(end))
    return Measures(
        forward_time=solution.forward_time,
        backward_time=solution.backward.mean,
        survival=float(life.at(end)),
        survival_area=float(life.area_to(end)),
        residual_life=residual_life if residual_life > 0 else None,
        gamma_life=life.span_reached_with(params.gamma / 100),
        gamma_forward_time=solution.forward.span_reached_with(params.gamma / 100),
        extension_probability=float(solution.forward.at(np.array(params.extension_years))),
    )
