import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia.document.blocks import Caution, flattened
from relia.errors import InputError
from relia.methods import residual_life
from relia.methods.residual_life import wording
from relia.stats.sizes import Sizes
from relia.stats.weibull_renewal import fit_weibull_renewal

HEADER = "group,elements,commissioned,meets_specification,condition_survey,functional_tests"
ITEMS = "item,status,installed,significance,demand,stock,measure,due relay,obsolete,9,3,2,1,buy,"


def codes(*parts):
    return [part.code for part in flattened(parts) if isinstance(part, Caution)]


def of_group(found, params):
    return residual_life.results([found], None, params)["groups"]["a"]


@pytest.mark.parametrize(("before", "after"), [(100, 400), (400, 100)])
@pytest.mark.parametrize("dated", [False, True])
def test_a_change_in_the_number_of_elements_is_no_change_in_their_rate(judge, before, after, dated):
    counts = {year: (before if year < 2015 else after) // 50 for year in range(2005, 2025)}
    failures = "group,year,count " + " ".join(f"a,{year},{count}" for year, count in counts.items())
    if dated:
        days = (f"a,{year}-{1 + 12 * n // count:02}-15" for year, count in counts.items() for n in range(count))
        failures = "group,date " + " ".join(days)
    sizes = f"group,date,elements a,2015-01-01,{after} a,2005-01-01,{before}"
    found = judge(f"{HEADER} a,{after},2005-01-01,yes,yes,yes", failures, sizes=sizes, sigma="0.5 years")
    assert [rate.value for rate in found.group.yearly_rates] == approx([0.02] * 20)
    assert (found.tests.is_ageing, found.tests.is_homogeneous, found.verdict) == (False, True, "complies")
    assert (found.forward_time, found.cross_check.mean) == approx((50, 50), rel=0.03)
    assert found.scrutiny.short == {}


def test_new_elements_do_not_hide_the_wear_of_the_old():
    random, edges = np.random.default_rng(1), np.arange(31.0)
    times = [entry + (30 * random.weibull(3, (number, 6))).cumsum(axis=1) for entry, number in ((0, 500), (20, 2000))]
    counts = sum(np.histogram(each, edges)[0] for each in times).astype(float)
    sizes = Sizes(np.array([0.0, 20, 30]), np.array([500.0, 2500]))
    fit = fit_weibull_renewal(edges, counts, sizes, quantile=0.05, resamples=20, seed=1)
    assert (fit.shape, fit.scale) == approx((3, 30), rel=0.1)


@pytest.mark.parametrize(
    ("rows", "told"),
    [
        ("a,2001-01-01,10", "not the day of its commissioning"),
        ("a,2000-01-01,10 a,2010-01-01,12", "groups.csv has another"),
        ("a,2000-01-01,0 a,2010-01-01,10", "cannot have 0 elements"),
        ("a,2000-01-01,10 a,2000-01-01,10", "already has a number"),
        ("a,2000-01-01,5 a,2025-01-01,10", "after observed_until"),
        ("b,2000-01-01,10", "not in groups.csv"),
    ],
)
def test_sizes_that_cannot_be_right(load, rows, told):
    with pytest.raises(InputError, match=told):
        load(sizes=f"group,date,elements {rows}")


def test_restoration_indicators(judge, load):
    found = judge(failures="group,year,count,restoration_h a,2003,1,0.5 a,2010,2,6 a,2015,1,30 a,2020,1,")
    restored = of_group(found, load()[0])["restoration"]
    assert restored.pop("probability_within_h") == {"1": 0.25, "8": 0.75, "24": 0.75}
    upper_h = 42.5 / stats.gamma.ppf(0.05, 4)
    assert restored == approx({"count": 4, "mean_h": 10.625, "upper_h": upper_h, "rate_per_h": 4 / 42.5})


def test_a_date_of_installation_gives_the_age_and_shows_a_planned_replacement(judge, load):
    rows = [f"a,{2010 + n}-01-01,K{n},," for n in range(9)] + ["a,2021-01-01,K9,2016-01-01,4"]
    failures = " ".join(["group,date,element,installed,service_life_years", *rows])
    found, (params, data) = judge(failures=failures), load(failures=failures)
    ages = of_group(found, params)["ages_at_failure"]
    assert (ages["count"], ages["mean"], ages["beyond_service_life"]) == (1, approx(5, abs=0.01), 1)
    lifetimes = found.intervals.lifetimes
    assert lifetimes.times[lifetimes.failed > 0].round().tolist() == [5, *range(10, 19)]
    assert (lifetimes.failed + lifetimes.running) @ lifetimes.times == approx(10 * 25)
    assert codes(wording.statistical_data(params, data)) == ["not-replaced-at-failure"]


@pytest.mark.parametrize(
    ("cells", "serviceable", "verdict", "warnings"),
    [
        ("25,yes", True, "complies", []),
        ("25,", None, "complies", []),
        ("25,no", False, "inconclusive", []),
        ("20,yes", False, "complies", ["assigned-life-exceeded"]),
    ],
)
def test_the_serviceable_state(judge, load, cells, serviceable, verdict, warnings):
    found = judge(f"{HEADER},assigned_life_years,metrology a,200,2000-01-01,yes,yes,yes,{cells}")
    assert (found.serviceable, found.verdict) == (serviceable, verdict)
    params = load()[0]
    assert (
        codes(wording.service_lives(params, [found]), wording.finding([found]), wording.summary(params, [found]))
        == warnings
    )


def test_a_programme_names_what_it_lacks(load):
    params, data = load(items=ITEMS, obsolescence={"programme": {"aim": "Keep spares"}})
    parts = flattened(wording.obsolescence(params, residual_life.rank_obsolescence(data, params)))
    [lack] = [part.message for part in parts if isinstance(part, Caution)]
    assert "grounds, measures_taken" in lack and "no due date: relay" in lack


def test_an_empty_table_of_sizes_changes_nothing(load):
    assert load(sizes="group,date,elements")[1].groups[0].element_years == 250
