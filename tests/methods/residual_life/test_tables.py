import numpy as np
import pytest
from pydantic import ValidationError
from pytest import approx

from relia.errors import InputError
from relia.inputs.fields import ParameterError

GROUPS = "group,elements,commissioned a,2,2020-07-02"
ITEMS = "item,status,installed,significance,demand,stock,identified,resolved"


def test_partial_years_and_mixed_records(load):
    failures = "group,date,year,count a,,2020,2 a,2022-07-02,, a,,2022, a,,2022,3 a,,2024,1 a,,2001,0"
    group = load(GROUPS, failures, observed_until="2024-07-01")[1].groups[0]
    assert group.edges == approx([0, 0.5, 1.5, 2.5, 3.5, 4])  # both are the 183rd day of 366
    assert (group.failures, group.counts.tolist()) == (8, [2, 0, 5, 0, 1])
    assert group.counts[group.is_whole_year].tolist() == [0, 5, 0]
    assert group.flow.starts[group.flow.starts == group.flow.ends] == approx([2])
    assert [rate.value for rate in group.yearly_rates] == approx([2, 0, 2.5, 0, 1])


def test_the_order_of_rows_does_not_matter(load):
    groups, failures = ["r10,5,2000-01-01", "r2,5,2000-01-01"], ["r2,2003-01-05", "r10,2001-02-03", "r2,2002-08-09"]
    for step in (1, -1):
        tables = " ".join(["group,elements,commissioned", *groups[::step]]), " ".join(["group,date", *failures[::step]])
        data = load(*tables)[1]
        assert [group.name for group in data.groups] == ["r2", "r10"]
        assert np.diff(data.groups[0].records["time"]) > 0


@pytest.mark.parametrize(
    ("tables", "place", "says"),
    [
        (
            {"groups": "group,elements,commissioned a,0,2020-01-01"},
            'groups.csv, row 2, column "elements"',
            "0 elements",
        ),
        ({"groups": "group,elements,commissioned a,1,2025-01-01"}, 'row 2, column "commissioned"', "observed_until"),
        ({"groups": "group,elements,commissioned a,1,1700-01-01"}, 'row 2, column "commissioned"', "1700"),
        ({"failures": "group,year a,2021 b,2021"}, 'failures.csv, row 3, column "group"', "b is not in groups.csv"),
        ({"failures": "group,date,year,count a,,,2"}, 'column "date"', "neither a date nor a year"),
        ({"failures": "group,date,year a,2021-01-01,2022"}, 'column "year"', "not the year of the row's date"),
        ({"failures": "group,date a,2020-07-01"}, 'column "date"', "commissioned, on 2020-07-02"),
        ({"failures": "group,year a,2019"}, 'column "year"', "before the group was commissioned"),
        ({"failures": "group,date a,2025-01-01"}, 'column "date"', "after observed_until"),
        ({"failures": "group,year a,2025"}, 'column "year"', "after observed_until"),
        ({"failures": "group,year,count a,2021,2000000"}, 'column "count"', "2000000"),
        ({"failures": "group,year,installed a,2021,2022-01-01"}, 'column "installed"', "after the failure"),
        ({"failures": "group,year,element a,2021,x a,2021,y a,2022,x a,2022,z"}, "row 5", "with z, more elements"),
        ({"checks": "group,parameter,date,value a,p,2024-01-01,3"}, 'column "value"', "no limit"),
        ({"checks": "group,parameter,date,value a,p,2024-01-01,"}, 'column "value"', "neither a value"),
        ({"checks": "group,parameter,date,passed b,p,2024-01-01,yes"}, 'column "group"', "not in groups.csv"),
        (
            {"checks": "group,parameter,date,value,lower_limit,upper_limit a,p,2024-01-01,3,5,4"},
            'column "lower_limit"',
            "above the upper limit",
        ),
        (
            {"checks": "group,parameter,date,value,unit,upper_limit a,p,2023-01-01,3,mV,5 a,p,2024-01-01,3,V,5"},
            'row 3, column "unit"',
            "one unit",
        ),
        ({"items": f"{ITEMS} x,obsolete,1,6,1,1,,"}, 'column "significance"', "Use 1"),
        ({"items": f"{ITEMS} x,obsolete,1,5,1,1,2024-02-01,2024-01-01"}, 'column "resolved"', "before the item"),
    ],
)
def test_what_cannot_be_true_is_refused_by_row(load, tables, place, says):
    with pytest.raises(InputError) as refusal:
        load(**{"groups": GROUPS} | tables)
    assert refusal.value.total == 1
    assert place in str(refusal.value) and says in str(refusal.value)


def test_more_obsolete_components_than_there_are(load):
    with pytest.raises(ParameterError, match="safety_components"):
        load(items=f"{ITEMS} x,obsolete,9,5,1,1,,", obsolescence={"safety_components": 8})


@pytest.mark.parametrize(
    "changes",
    [
        {"margin": 0.5},
        {"significance": 0.95},
        {"sigma": "1 h"},
        {"extension": "100000 years"},
        {"unit_service_until": "2024-12-31"},
        {"obsolescence": {"reviewed": 3}},
    ],
)
def test_parameters_out_of_range(load, changes):
    with pytest.raises(ValidationError, match=next(iter(changes))):
        load(**changes)
