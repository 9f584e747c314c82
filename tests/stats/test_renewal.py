import numpy as np
import pytest
from pytest import approx

from relia.stats.renewal import Instability, instability, mean_forward_time, solve_renewal
from relia.stats.trend_renewal import backward_time, forward_time


def erlang_expected(times, rate=0.5):  # ω = λ(1 − exp(−2λt))/2
    return rate * times / 2 + np.expm1(-2 * rate * times) / 4


def volterra(free, density, step):
    """Solve y = free + y∗density by the trapezoidal rule, for a density that starts at zero."""
    solved = free.copy()
    for index in range(1, len(free)):
        solved[index] += step * (solved[:index] @ density[index:0:-1] - solved[0] * density[index] / 2)
    return solved


@pytest.mark.parametrize("mean", [2, 10, 300])
def test_a_constant_flow_gives_exponential_lives(mean):
    solved = solve_renewal(lambda times: times / mean, duration=20, mean=mean)
    ages = mean * np.array([0.1, 1, 3])
    assert instability(solved) is None
    assert solved.survival(ages) == approx(np.exp(-ages / mean), rel=1e-3)
    assert solved.forward_survival(ages) == approx(np.exp(-ages / mean), rel=1e-3)
    assert solved.last_density == approx(np.exp(-20 / mean) / mean, rel=0.01)
    assert solved.standard_deviation() == approx(mean, rel=0.01)
    assert forward_time(solved, 20).mean == approx(mean, rel=1e-3)
    assert backward_time(solved, 20).mean == approx(-mean * np.expm1(-20 / mean), rel=1e-3)


def test_erlang_flow_gives_erlang_lives():
    solved = solve_renewal(erlang_expected, duration=12, mean=4)
    assert solved.probabilities == approx((1 + solved.times / 2) * np.exp(-solved.times / 2), rel=1e-3)
    assert solved.standard_deviation() == approx(np.sqrt(8), rel=0.01)


def test_forward_and_backward_times_solve_the_standards_own_equations():  # GOST R 58341.13-2022, B.46 and B.47
    solved = solve_renewal(erlang_expected, duration=7, mean=4)
    times, decay = solved.times, np.exp(-solved.times / 2)
    density, survival, area_beyond = times / 4 * decay, (1 + times / 2) * decay, (4 + times) * decay
    forward = volterra(area_beyond, density, times[1])
    assert mean_forward_time(4, erlang_expected(times), times) == approx(forward, rel=1e-3)
    assert forward_time(solved, 7).mean == approx(forward[-1], rel=1e-3)
    assert backward_time(solved, 7).mean == approx(volterra(times * survival, density, times[1])[-1], rel=1e-3)


def test_the_step_resolves_short_lives():
    assert solve_renewal(lambda times: 10 * times, duration=10, mean=0.1).times[1] <= 0.1 / 40


@pytest.mark.parametrize(
    ("expected", "mean", "trouble"),
    [
        (lambda times: 5000 * times, 1 / 5000, Instability.TOO_MANY_STEPS),
        (lambda times: 3 * times.clip(0, 1), 10 / 3, Instability.MASS_LOST),  # a flow that stops
        (lambda times: times / 5, 3, Instability.AREA_EXCEEDS_MEAN),
    ],
)
def test_a_solution_that_is_no_distribution_is_named(expected, mean, trouble):
    assert instability(solve_renewal(expected, duration=10, mean=mean)) is trouble


def test_survival_stays_a_survival_function_under_a_ragged_flow():
    solved = solve_renewal(lambda times: times + np.sin(2 * times) / 2, duration=30, mean=1)
    assert solved.probabilities[0] == 1 and solved.probabilities.min() >= 0
    assert (np.diff(solved.probabilities) <= 0).all()


def test_the_forward_times_law_never_outruns_its_mean():
    solved = solve_renewal(lambda times: times / 4 + np.sin(times) / 40, duration=12, mean=4)
    assert forward_time(solved, 12).mean <= 4 * 1.0001
