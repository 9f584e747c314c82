import math

import pytest
from pytest import approx
from scipy import optimize, special, stats

from relia.document.blocks import Caution, Formula, Reservation, Table, flattened
from relia.methods.residual_life import wording

GROUP = "group,elements,commissioned,meets_specification,condition_survey,functional_tests a,{},1995-01-01,yes,yes,yes"
STEADY = " ".join(f"a,{year},{2 + year % 3}" for year in range(1995, 2024))


def reservations(found):
    parts = list(flattened(wording.finding([found])))
    assert all("<math" in part.bundle()["text/html"] for part in parts if isinstance(part, Formula))
    return {part.code: part.message for part in parts if isinstance(part, Reservation)}


def test_a_few_late_failures_are_ageing(judge, yearly):
    found = judge(*yearly([0] * 26 + [1, 2, 3, 3], 2000))
    assert (found.verdict, found.tests.is_ageing) == ("inconclusive", True)


def test_with_no_failures_the_bound_allows_for_unseen_wear(judge, yearly):
    found = judge(*yearly([0] * 30, 200))
    # So few elements fail twice that the renewal function is the Weibull distribution itself.
    renewals = -math.log(0.05) / 200
    scale = optimize.brentq(lambda scale: stats.weibull_min.cdf(30, 4, scale=scale) - renewals, 30, 300)
    assert found.forward_time_bound == approx(scale * special.gamma(1.25) * (1 + renewals) - 30, rel=0.005)


@pytest.mark.parametrize(
    ("until", "count", "ageing"), [("2024-04-30", 8, True), ("2024-04-30", 2, False), ("2024-12-30", 3, False)]
)
def test_an_unfinished_last_year_is_tested(judge, until, count, ageing):
    found = judge(GROUP.format(2000), f"group,year,count {STEADY} a,2024,{count}", observed_until=until)
    assert (found.tests.is_ageing, found.verdict == "complies") == (ageing, not ageing)
    if until == "2024-04-30":
        expected = stats.binom.sf(count - 1, found.group.failures, 121 / 366 / found.group.years)
        assert found.tests.part_year_p == approx(expected)


def test_a_leap_in_a_last_year_of_eleven_months_is_no_plain_pass(judge):
    found = judge(GROUP.format(200), f"group,year,count {STEADY} a,2024,15", observed_until="2024-11-30")
    assert found.verdict != "complies" or "wear-out" in reservations(found)


def test_failures_on_one_element_name_it(judge):
    rows = " ".join(f"a,{year}-06-01,K7" for year in range(1996, 2024, 2))
    found = judge(GROUP.format(40), f"group,date,element {rows}", extension="25 years")
    assert (found.verdict, found.reserved) == ("complies", True)
    assert "K7 (14)" in reservations(found)["units-differ"]


def test_a_steady_group_is_plain(judge):
    found = judge(GROUP.format(400), f"group,year,count {STEADY}")
    assert (found.verdict, reservations(found)) == ("complies", {})


def test_the_summary_states_no_life_far_beyond_the_years_observed(load, judge, yearly):
    tables = yearly([0, 0, 1] * 3 + [0] * 21, 90)
    [table] = [part for part in flattened(wording.summary(load(*tables)[0], [judge(*tables)])) if type(part) is Table]
    assert table.rows[0][3] == "over 60"


@pytest.mark.parametrize(("start", "codes"), [("2000-01-01", []), ("2024-01-01", ["period-differs"])])
def test_a_stated_period_is_held_against_the_one_computed(load, start, codes):
    params, data = load(report={"period": {"start": start, "end": "2024-12-31"}})
    assert [part.code for part in flattened(wording.sample(params, data)) if isinstance(part, Caution)] == codes
