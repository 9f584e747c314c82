from datetime import date, timedelta

import pytest
from pytest import approx
from scipy import stats

from relia.document.blocks import Reservation, flattened
from relia.methods.relay_mtbf import wording

PLAN = {"failure_limit": 15, "supplier_risk": 0.1, "consumer_risk": 0.1}


def shipped(count, day, commissioned=""):
    return " ".join(["serial,type,shipped,commissioned", *(f"{n},A,{day},{commissioned}" for n in range(count))])


def claims(*rows):
    return " ".join(["serial,date,accepted", *(f"{serial},{day},yes" for serial, day in rows)])


def messages(assessment):
    return {part.code: part.message for part in flattened(wording.finding(assessment)) if isinstance(part, Reservation)}


def test_a_young_fleet_may_have_claims_on_their_way(judge):
    units = shipped(1000, "2023-09-30")  # 93 days
    found = judge(units, **PLAN)
    assert found.scrutiny.lower_bounds["claims-may-be-late"] == approx(1000 * 3 * 24 / stats.expon.ppf(0.9))
    assert list(messages(found)) == ["claims-may-be-late"]
    assert judge(units, **PLAN, reporting_delay="0 days").reservations == ()
    assert not judge(units, **PLAN, accepted_reservations={"claims-may-be-late": "Agreed"}).reserved


def test_claims_that_all_come_in_the_last_year_show_wear_out(judge):
    late = [(n, date(2023, 1, 10) + timedelta(20 * n)) for n in range(16)]
    found = judge(shipped(100, "2018-01-01"), claims(*late), **PLAN)
    shares = [(day - date(2018, 1, 1)).days / 2191 for _serial, day in late]
    assert found.scrutiny.trend.statistic == approx((sum(shares) - 8) / (16 / 12) ** 0.5)
    assert list(messages(found)) == ["wear-out"]
    assert [one.code for one in wording.cautions(judge.params, [found])] == ["rate-not-constant"]


def test_claims_that_cluster_name_their_unit(judge):
    same_unit = [(7, date(2019, 3, 1) + timedelta(140 * n)) for n in range(12)]
    assert "7 (12)" in messages(judge(shipped(60, "2019-01-01"), claims(*same_unit), **PLAN))["units-differ"]


def test_time_and_claims_count_from_the_start_date(judge):
    found = judge(shipped(20, "2010-01-01"), claims((1, "2015-01-01"), (2, "2023-06-01")), start_date="2023-01-01")
    assert (found.operation.total_time_h, found.duration_h, found.failures) == (20 * 8760, 8760, 1)
    assert found.operation.ages.youngest == (date(2023, 1, 1) - date(2010, 1, 1)).days * 24


@pytest.mark.parametrize(
    ("period_start", "start_date", "differs"),
    [
        ("2022-01-01", None, True),
        ("2022-01-01", "2022-01-01", False),
        ("2009-01-01", None, False),
        ("2009-01-01", "2022-01-01", True),
    ],
)
def test_a_period_that_is_not_the_one_counted(judge, period_start, start_date, differs):
    period = {"start": period_start, "end": "2024-01-01"}
    found = judge(shipped(20, "2010-01-01"), report={"period": period}, start_date=start_date)
    assert ("period-differs" in [one.code for one in wording.cautions(judge.params, [found])]) is differs


def test_a_unit_commissioned_after_the_end_date_has_not_run(judge):
    found = judge(shipped(2, "2023-01-01", "2024-06-01"), types={"A": {"commissioning_delay": "1 month"}})
    assert (found.operation.total_time_h, found.operation.waiting) == (0, 2)


def test_with_no_claims_their_delays_are_not_asked_for(judge):
    found = judge(shipped(1, "2023-01-01", "2023-01-11"), fallback={})
    assert (found.operation.total_time_h, found.delays.repair_time.basis) == (355 * 24, "unused")


def test_types_stand_in_the_order_of_their_numbers(load):
    _params, data = load("serial,type,shipped 1,RP-10,2023-01-01 2,RP-9,2023-01-01")
    assert [fleet.name for fleet in data.fleets] == ["RP-9", "RP-10"]
