import pytest
from pytest import approx

from relia.methods.flight_risk import acceptable_risk, by_confidence


@pytest.fixture
def one_factor(make_params):
    return lambda **causes: make_params(factors={"factor": {"causes": causes}})


def test_table_1_of_the_standard(one_factor):  # GOST R 56495-2015, which prints 1.08 as 1.0 twice
    table = by_confidence(one_factor(x={"normal": 1, "critical": 0.25}))
    printed = [0.50, 0.011, 2.3e-4, 1.1e-4, 5.0e-5, 2.3e-5, 1.1e-5, 7.9e-6, 5.8e-6, 5.1e-6]
    assert [float(f"{row.probability:.2g}") for row in table] == printed


@pytest.mark.parametrize("ratio", [0, 0.2, 0.4, 0.9])
@pytest.mark.parametrize("normal", [300, -20])
def test_it_is_formula_20_wherever_that_applies(one_factor, normal, ratio):
    [cause] = acceptable_risk(one_factor(x={"normal": normal, "critical": normal * ratio})).causes
    assert cause.threat == approx(10 * (0.95 - ratio) / (1 - ratio))
    assert not cause.depends_on_zero


def test_only_a_given_error_makes_celsius_and_kelvin_agree(one_factor):
    def limits(**error):
        scales = {
            name: {"normal": 100 + zero, "critical": 140 + zero, **error} for name, zero in (("c", 0), ("k", 273))
        }
        return acceptable_risk(one_factor(**scales)).causes

    assert [(cause.threat, cause.depends_on_zero) for cause in limits()] == [
        (approx(8.75), True),
        (approx(5.3375), True),
    ]
    assert [(cause.threat, cause.depends_on_zero) for cause in limits(admissible_error=2)] == [(9.5, False)] * 2


def test_a_factor_takes_its_strictest_cause(one_factor):
    params = one_factor(loose={"normal": 100, "critical": 75}, strict={"normal": 100, "critical": 0})
    assert acceptable_risk(params).probability == approx(0.5 * 1e-5**0.95)


def test_an_error_wider_than_the_scale_gives_the_mirrored_probability(one_factor):
    assert acceptable_risk(one_factor(x={"normal": 100, "critical": 97.5})).probability == approx(1 - 5e-6, rel=1e-12)


def test_a_cause_in_words_has_the_scale_of_the_threat_coefficient(one_factor):
    assert acceptable_risk(one_factor(icing={})).factors[0].threat == approx(9.5)


@pytest.mark.parametrize(("error", "too_large"), [(30, False), (30.01, True)])
def test_an_error_equal_to_the_admissible_one_is_admitted(make_params, error, too_large):
    factors = {"factor": {"causes": {"x": {"normal": 300, "critical": 75, "error": error}}}}
    assert acceptable_risk(make_params(factors=factors, required_confidence=0.9)).causes[0].error_too_large is too_large
