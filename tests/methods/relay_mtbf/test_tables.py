import pytest

from relia.errors import InputError
from relia.inputs.fields import ParameterError
from relia.methods.relay_mtbf.delays import Basis, Delay

UNITS = "serial,type,shipped 1,A,2020-01-10 1,B,2020-02-10 2,A,2020-03-10"
CLAIMS = "serial,type,date,accepted,returned "


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ("9,,2021-01-01,yes,", 'row 2, column "serial": 9 is not in units.csv'),
        ("1,,2021-01-01,yes,", 'row 2, column "serial": units of several types'),
        ("2,B,2021-01-01,yes,", 'row 2, column "type": units.csv has no unit 2 of type B'),
        ("1,B,2020-02-09,no,", 'row 2, column "date": 2020-02-09 is before unit 1 was shipped, on 2020-02-10'),
        ("2,,2021-01-01,yes,2020-12-31", 'row 2, column "returned": 2020-12-31 is before the date of the claim'),
    ],
)
def test_an_impossible_claim_is_refused_by_row(load, claim, message):
    with pytest.raises(InputError) as refusal:
        load(UNITS, CLAIMS + claim)
    assert refusal.value.total == 1
    assert f"claims.csv, {message}" in str(refusal.value)


def test_impossible_dates_of_units_are_all_named_at_once(load):
    rows = "1,A,2020-05-01,2020-04-01, 2,A,2020-05-01,,2020-04-01 3,A,2020-05-01,2020-07-01,2020-06-01"
    with pytest.raises(InputError) as refusal:
        load("serial,type,shipped,commissioned,retired " + rows)
    places = [problem.split(":")[0].removeprefix("units.csv, ") for problem in refusal.value.problems]
    assert places == ['row 2, column "commissioned"', 'row 3, column "retired"', 'row 4, column "retired"']


def test_a_claim_goes_to_the_unit_of_its_type(load):
    _, data = load(UNITS, CLAIMS + "1,B,2021-01-01,yes, 2,,2021-01-01,no,")
    assert {fleet.name: fleet.claims["unit"].tolist() for fleet in data.fleets} == {"A": [4], "B": [3]}


def test_rows_after_the_end_date_are_left_out_and_kept_for_the_report(load):
    _, data = load(UNITS, CLAIMS + "1,A,2020-02-10,yes, 1,A,2020-02-11,yes,", end_date="2020-02-10")
    assert [(len(fleet.units), len(fleet.claims)) for fleet in data.fleets] == [(1, 1), (1, 0)]
    assert (data.later_units.index.tolist(), data.later_claims.index.tolist()) == ([4], [3])


def test_an_end_date_before_every_shipment_is_refused(load):
    with pytest.raises(ParameterError, match=r"end_date: .* 2020-01-10"):
        load(UNITS, end_date="2019-01-01")


def test_delays_are_means_apart_for_units_with_and_without_claims(load):
    units = "1,A,2020-01-01,2020-01-11 2,A,2020-01-01,2020-01-31 3,A,2020-01-01, 4,A,2020-01-01,2020-01-04"
    claims = "4,,2021-01-01,no,2021-01-06 4,,2022-01-01,yes,2022-01-08 3,,2022-01-01,yes,"
    _, data = load("serial,type,shipped,commissioned " + units, CLAIMS + claims)
    delays = data.fleets[0].delays
    assert delays.commissioning_delay == Delay(20 * 24, Basis.ESTIMATED, 2)
    assert delays.claimed_delay == Delay(3 * 24, Basis.ESTIMATED, 1)
    assert delays.repair_time == Delay(6 * 24, Basis.ESTIMATED, 2)


def test_a_given_delay_comes_before_an_estimate_even_if_zero(load):
    units = "serial,type,shipped,commissioned 1,A,2020-01-01,2020-01-11"
    _, data = load(units, types={"A": {"commissioning_delay": "0 h"}})
    assert data.fleets[0].delays.commissioning_delay == Delay(0, Basis.GIVEN)


def test_delays_with_no_records_are_asked_for(load):
    with pytest.raises(ParameterError) as refusal:
        load(UNITS, fallback={"repair_time": "2 months"}, types={"A": {"claimed_delay": "1 month"}})
    keys = [key for key, _ in refusal.value.conflicts]
    assert keys == ["types.A.commissioning_delay", "types.B.commissioning_delay"]  # B has no claim
