"""The expected values are worked out by hand, in the comments or in place."""

import math

import pytest
from pytest import approx

from relia.errors import InputError

SERVICE = {
    "flight_share": 0.5,
    "flights_per_year": 120,
    "assigned_life": "10 years",
    "covered_life": "3 years",
    "long_flights": 500,
    "short_flights": 100,
    "short_stops": 60,
}
# With m = ln 2 /h, a short spell reaches half of the service range: (100 + 60)·(50/100)³ = 20 cycles.
THERMAL = {
    "test_range": 100,
    "service_range": 100,
    "per_100_flights": 6,
    "per_storage_year": 4,
    "heating": "90 min",
    "cooling": "0.5 h",
    "heating_rate": f"{math.log(2)} /h",
    "running_acceleration": 2,
}
RANDOM = {
    "modes": [{"share": 0.75, "service_rms": 1, "test_rms": 2, "exponent": 4}, {"share": 0.25, "acceleration": 4}]
}
FACTORS = {
    "random_vibration": RANDOM | {"running_acceleration": 7},
    "shock": {"per_minute": 40},
    "humidity": {"per_year": "2 days"},
    "thermal": THERMAL,
    "operation": {"acceleration": 4},
}
POINT = {"frequency": 20, "density": 0.125, "bandwidth": 2}
BAND = {"low": 10, "high": 100, "test_amplitude": 4, "quality": 10, "exponent": 2}


@pytest.fixture
def scheduled(results):
    return lambda **changes: results(**{"equivalent_time": "1920 h", "service": SERVICE, "factors": FACTORS} | changes)


def swept(spectrum, bands, share=1):
    return {"swept_sine": {"conversion": 2, "modes": [{"share": share, "spectrum": spectrum, "bands": bands}]}}


def test_each_factors_time(scheduled):
    factors = scheduled()["factors"]
    assert factors["random_vibration"]["axis_h"] == approx(35)  # 320·(0.75/16 + 0.25/4)
    assert (factors["shock"]["count"], factors["shock"]["cycle_h"]) == approx((400, 0.5))
    assert factors["humidity"]["cycle_h"] == approx(48)
    assert (factors["thermal"]["count"], factors["thermal"]["cycle_h"]) == (21, 42)  # (30 + 20 + 12)/3, rounded up


def test_a_swept_sine_takes_each_bands_greatest_amplitude(scheduled):
    # a = 2·√(S·Δf) is 1, 2 and 3; the bands' severities are 4/2 and 9/3.
    spectrum = [POINT, POINT | {"frequency": 50, "density": 0.5}, {"frequency": 300, "density": 0.25, "bandwidth": 9}]
    bands = [BAND, {"low": 100, "high": 400, "test_amplitude": 9, "quality": 27, "exponent": 3}]
    sine = scheduled(factors=swept(spectrum, bands, share=0.5))["factors"]["swept_sine"]
    assert sine["axis_h"] == approx(320 * 0.5 * (10 * math.log(10) / 4 + math.log(4)))
    assert sine["cycle_h"] == approx(3 * sine["axis_h"])


def test_a_fixed_sine_sums_over_modes_and_tones(scheduled):
    tones = [
        POINT | {"test_amplitude": 2, "exponent": 4},
        POINT | {"frequency": 40, "test_amplitude": 4, "exponent": 1},
    ]
    modes = [{"share": 0.8, "tones": tones}, {"share": 0.2, "tones": tones[:1]}]
    sine = scheduled(factors={"fixed_sine": {"conversion": 2, "modes": modes}})["factors"]["fixed_sine"]
    assert sine["axis_h"] == approx(16 + 64 + 4)  # 320·(0.8/16 + 0.8/4 + 0.2/16)


def test_arrhenius(scheduled):
    operation = {"test_temperature": 126.85, "activation_energy": 12000, "modes": [{"share": 1, "temperature": 26.85}]}
    found = scheduled(factors={"operation": operation})
    assert found["acceleration"] == approx(math.exp(5))  # 6000·(1/300 − 1/400)


def test_the_three_schemes(scheduled):
    # Operation needs 480 h in all. Thermal cycling alone earns 3·42/2 = 63 h; with vibration, 3·105/7 = 45 h.
    found = scheduled(scheme="combined", groups=[["thermal", "random_vibration"], ["shock"], ["humidity", "operation"]])
    cycles = {scheme: cycle["cycle_h"] for scheme, cycle in found["schemes"].items()}
    assert cycles == approx({"complex": 160, "combined": 105 + 0.5 + 145, "sequential": 105 + 0.5 + 48 + 42 + 139})
    assert found["acceleration"] == approx(640 / 250.5)


def test_a_group_with_operation_earns_no_credit(scheduled):
    groups = [["thermal", "operation", "random_vibration"], ["shock", "humidity"]]
    assert scheduled(scheme="combined", groups=groups)["factors"]["operation"]["cycle_h"] == approx(160)


def test_credit_never_takes_operation_below_zero(scheduled):
    found = scheduled(factors={"thermal": THERMAL, "operation": {"acceleration": 100}})
    assert (found["factors"]["operation"]["cycle_h"], found["cycle_h"]) == (0, 42)


def test_switchings_are_shared_by_time(scheduled):
    found = scheduled()
    assert found["switchings"] == 1200 == approx(sum(factor["switchings"] for factor in found["factors"].values()))
    assert found["factors"]["humidity"]["switchings"] == approx(1200 * 48 / 334.5)


def test_with_no_factors_the_test_runs_in_real_time(scheduled):
    found = scheduled(factors=None, service=None)
    assert (found["cycle_h"], found["acceleration"], found["switchings"]) == (640, 1, None)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"service": None}, 'flight_share.*"random_vibration" needs this key'),
        ({"scheme": "combined"}, "needs its groups"),
        ({"groups": [["shock", "shock"], ["fixed_sine"]]}, "(?s)more than once.*not among the factors.*in no group"),
        ({"factors": {"random_vibration": {"modes": RANDOM["modes"] * 2}}}, "shares sum to 2"),
        ({"factors": {"random_vibration": {"modes": [{"share": 1, "test_rms": 3}]}}}, "service_rms.*required"),
        ({"factors": {"operation": {"test_temperature": 70, "modes": [{"share": 0.9, "temperature": 9}]}}}, "to 0.9"),
        ({"factors": {"operation": {"test_temperature": 70, "activation_energy": 15}}}, "in cal/mol"),
        ({"factors": swept([POINT | {"frequency": 5}], [BAND])}, "(?s)lies in no band"),
        ({"factors": swept([POINT], [BAND, BAND])}, "overlaps"),
        ({"factors": swept([POINT], [BAND | {"test_amplitude": 1e200}])}, "a cycle of no length"),
    ],
)
def test_factors_that_cannot_be_right_are_refused(scheduled, changes, message):
    with pytest.raises(InputError, match=message):
        scheduled(**changes)
