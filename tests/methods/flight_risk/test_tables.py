import pytest
from pydantic import ValidationError

from relia.errors import InputError


def test_rows_in_any_order_give_the_same_results_and_are_named(assess):
    rows = ["A,0,9000,,80", "B,0,9000,,80", "A,10,9000,,110", "B,10,9000,,85", "A,20,9000,,90"]
    ordered, mixed = (
        assess(" ".join(rows[n] for n in order), "A,H,G,1 B,H,G,1") for order in (range(5), (4, 1, 0, 3, 2))
    )
    assert mixed.results == ordered.results
    assert (ordered.data.unsorted, mixed.data.unsorted) == ((), ("A",))


def test_rows_of_one_moment_are_joined(assess):
    found = assess("A,0,9000,,80 A,0,,120,80")
    assert found.results == assess("A,0,9000,120,80").results
    assert found.data.repeated == ("A",)


def test_timestamps_count_from_each_flights_first_state(assess):
    states = "A,2025-06-01T23:59:50,9000,,80 B,2025-06-02T08:00:00,9000,,80 A,2025-06-02T00:00:20,9000,,80"
    found = assess(states, "A,H,G,1 B,H,G,1", header="flight,time,lateral,vertical,oil")
    assert found.data.time_s.tolist() == [0, 30, 0]


def test_without_groups_all_flights_are_one(assess):
    results = assess("A,0,9000,,80 B,0,9000,,80", "flight,duration_h A,1 B,2").results
    assert (results["groups"]["all"]["duration_h"], results["aircraft"]) == (3, {})


def test_gaps_are_named(assess):
    steady = " ".join(f"A,{time},9000,400,{'' if 1000 < time < 2000 else 80}" for time in range(0, 3601, 100))
    found = assess(f"{steady} B,0,9000,, B,10,9000,, D,0,1,1,1 D,400,1,1,1", "A,H,G,1 B,H,G,0.5 C,H,G,1 D,H,G,0.05")
    assert found.results["gaps"] == {
        "flights": ["C"],
        "factors": [{"flight": "B", "factor": "engine"}],
        "causes": [{"flight": "B", "factor": "separation", "cause": "vertical"}],
        "breaks": [
            {"flight": "A", "factor": "engine", "start_s": 1000, "end_s": 2000},
            {"flight": "B", "factor": "separation", "start_s": 10, "end_s": 1800},
        ],
        "cause_breaks": [],
        "values": [],
    }
    assert found.gaps.beyond_duration == ("D",)
    assert assess(steady, max_gap="20 min").results["gaps"]["breaks"] == []


@pytest.mark.parametrize(
    ("states", "changes", "told"),
    [
        ("A,0,1,1,1 Z,0,1,1,1", {}, 'states.csv, row 3, column "flight": Z is not in flights.csv'),
        ("A,0,1,1,1", {"flights": "A,H,G,0"}, 'row 2, column "duration_h": a flight cannot last 0'),
        ("A,0,1,1,1", {"flights": "A,H,G,1 B,H,,1"}, 'row 3, column "group": the cell is empty'),
        ("A,0,1,1,1 A,,1,1,1", {}, 'row 3, column "time_s": the state has no time'),
        ("A,0,1,1,80 A,0,1,1,90", {}, 'row 2, column "oil": another row gives this moment'),
        ("A,0,1,1,80 A,0,1,1,АС", {}, 'row 2, column "oil": another row gives this moment'),
        ("A,0,1,1,АС", {"situations": {}}, "АС has no threat coefficient. Add emergency under situations"),
        ("A,0,1,1,80", {"factors": {"engine": {"causes": {"oil": {}}}}}, "80 is a number, but its cause has no normal"),
    ],
)
def test_what_cannot_be_true_is_refused_by_row(assess, states, changes, told):
    with pytest.raises(InputError) as refusal:
        assess(states, **changes)
    assert told in str(refusal.value)


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"target_probability": 0.5}, "probability at the critical state"),
        ({"factors": {"f": {"causes": {"x": {"normal": 1, "critical": 1}}}}}, "equals the normal one"),
        ({"factors": {"f": {"causes": {"x": {"normal": 1}}}}}, "give both normal and critical"),
        ({"factors": {"f": {"causes": {"x": {"error": 1}}}}}, "an error needs a measured state"),
        ({"factors": {"f": {"causes": {"time_s": {}}}}}, "holds the flight or the time"),
        ({"situations": {"AC": 5, "СС": 2.5}}, "larger than emergency"),
        ({"trend_window": "10 s"}, "serves only the forecast"),
    ],
)
def test_parameters_that_contradict_each_other_are_refused(make_params, changes, told):
    with pytest.raises(ValidationError, match=told):
        make_params(**changes)
