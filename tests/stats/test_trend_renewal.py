from dataclasses import astuple

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize

from relia.stats.renewal import solve_renewal
from relia.stats.trend_renewal import (
    BoundedClock,
    PowerClock,
    backward_time,
    first_life,
    fit_bounded_clock,
    fit_power_clock,
    forward_time,
)

YEARS = np.arange(1.0, 31)
BOUNDED = BoundedClock(ceiling=3, scale=20, exponent=1.5, end=30)


def test_exact_data_give_back_their_clocks():
    assert astuple(fit_power_clock(YEARS, (YEARS / 15) ** 2)) == approx((15, 2), rel=1e-5)
    assert astuple(fit_bounded_clock(YEARS, BOUNDED(YEARS))) == approx(astuple(BOUNDED), rel=1e-5)


def test_the_fit_is_unweighted_least_squares():
    cumulative = np.cumsum(np.random.default_rng(3).poisson(60 * np.diff(BOUNDED(np.arange(31.0))))) / 60
    power = optimize.curve_fit(lambda times, *fit: PowerClock(*fit)(times), YEARS, cumulative, (10, 1))[0]
    bounded = optimize.curve_fit(lambda times, *fit: BoundedClock(*fit, 30)(times), YEARS, cumulative, (3, 20, 1))[0]
    assert astuple(fit_power_clock(YEARS, cumulative)) == approx(power, rel=1e-3)
    assert astuple(fit_bounded_clock(YEARS, cumulative))[:3] == approx(bounded, rel=1e-3)


def test_data_that_never_level_off_make_the_bounded_form_a_power_law():
    assert fit_bounded_clock(YEARS, YEARS**0.6)(YEARS) == approx(YEARS**0.6, rel=1e-3)


def test_the_bounded_form_goes_on_at_its_last_slope():
    before, at, after = BOUNDED(np.array([30 - 1e-5, 30, 40]))
    assert (after - at) / 10 == approx((at - before) / 1e-5, rel=1e-4)


@pytest.mark.parametrize("cumulative", [np.ones(30), 1.0 * (YEARS == 30)])
def test_a_step_at_either_end_has_no_power_law(cumulative):
    assert fit_power_clock(YEARS, cumulative) is None


def test_a_flow_that_ended_long_ago_has_stopped():
    assert fit_bounded_clock(YEARS, -np.expm1(-((YEARS / 3) ** 2))).has_stopped
    assert not BOUNDED.has_stopped


@pytest.mark.parametrize("clock", [PowerClock(15, 2), PowerClock(8, 0.5), BOUNDED])
def test_times_map_back_as_the_closed_forms_for_exponential_lives_say(clock):
    def told(time):
        return float(clock(np.array(time, dtype=float)))

    solved = solve_renewal(lambda times: times, duration=told(30), mean=1)
    forward = integrate.quad(lambda span: np.exp(told(30) - told(30 + span)), 0, np.inf)[0]
    backward = integrate.quad(lambda span: np.exp(told(30 - span) - told(30)), 0, 30)[0]
    assert forward_time(solved, 30, clock).mean == approx(forward, rel=1e-3)
    assert backward_time(solved, 30, clock).mean == approx(backward, rel=1e-3)
    assert told(first_life(solved, 30, clock).span_reached_with(0.9)) == approx(-np.log(0.9), rel=1e-3)


def test_a_forward_time_beyond_reach_is_not_passed_off_as_a_number():
    clock = PowerClock(1e6, 0.06)
    solved = solve_renewal(lambda times: times, duration=float(clock(np.array(30.0))), mean=1)
    assert not forward_time(solved, 30, clock).dies_out
    assert forward_time(solved, 30).dies_out


def test_a_surge_in_the_last_two_years_is_a_trend():
    cumulative = np.array([0] * 23 + [1, 15]) / 100
    assert fit_power_clock(np.arange(1.0, 26), cumulative).exponent == approx(np.log(15) / np.log(25 / 24), rel=0.01)
