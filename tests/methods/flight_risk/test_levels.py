import json
import math

from pytest import approx

from relia.methods.flight_risk.levels import running_level


def probability(threat):
    return 0.5 * 1e-5 ** (threat / 10)


def test_a_flight_takes_each_factor_at_its_own_worst_moment(assess):
    # Separation: the better of 5 and 7 at 10 s, where the error takes 250 to 240. Engine: 6 at 20 s.
    flight = assess("A,0,1000,410,80 A,10,2500,250,90 A,20,7000,100,116", "A,H1,north,2").results["flights"]["A"]
    expected = 1 - (1 - probability(7)) * (1 - probability(6))
    assert (flight["probability"], flight["level_per_h"]) == approx((expected, expected / 2))
    assert (flight["min_threat"], flight["special_situation"], flight["verdict"]) == (6, True, "does-not-comply")
    separation = flight["factors"]["separation"]
    assert (separation["main_cause"], separation["time_s"], separation["confidence"]) == ("vertical", 10, 0.96)


def test_an_empty_cell_is_no_kept_interval(assess):
    assert assess("A,0,9000,210,80 A,10,,210,80").results["flights"]["A"]["min_threat"] == 5


def test_levels_far_below_machine_precision_survive(assess):
    level = assess("A,0,13000,,-20").results["flights"]["A"]["level_per_h"]
    assert level == approx(2 * probability(40), rel=1e-9, abs=0)


def test_a_state_far_past_the_critical_one_is_certain_and_still_strict_json(assess):
    results = assess("A,0,9000,0,9999").results
    assert json.loads(json.dumps(results, allow_nan=False))["flights"]["A"]["probability"] == 1


def test_groups_and_aircraft_weigh_flights_by_their_time(assess):
    found = assess("A,0,4000,,100 B,0,4000,,120 C,0,4000,,100", "A,H1,north,1 B,H1,south,3 C,H2,south,0.5")
    flights, south = found.results["flights"], found.results["groups"]["south"]
    for key in ("level_per_h", "acceptable_per_h"):
        assert south[key] == approx((3 * flights["B"][key] + 0.5 * flights["C"][key]) / 3.5)
        assert found.results["aircraft"]["H1"][key] == approx((flights["A"][key] + 3 * flights["B"][key]) / 4)
    assert (found.results["groups"]["north"]["verdict"], found.levels.verdict) == ("complies", "does-not-comply")
    assert found.results["factors"]["engine"]["share"] == approx((probability(5) + 1e-5) / (probability(5) + 2.5e-5))


def test_a_level_exactly_at_the_acceptable_one_complies(assess):
    factors = {"height": {"causes": {"x": {"normal": 1.1, "critical": 0.3, "admissible_error": 0.2}}}}
    found = assess("A,0,0.9 B,0,0.8999", "A,H,G,1 B,H,G,1", header="flight,time_s,x", factors=factors)
    assert list(found.levels.flights["verdict"]) == ["complies", "does-not-comply"]


def test_a_gap_leaves_an_excess_standing_and_compliance_unproven(assess):
    found = assess("A,0,9000,,80 B,0,9000,, C,0,1500,,", "A,H,one,1 B,H,one,1 C,H,two,1 D,H,three,1")
    assert list(found.levels.flights["verdict"]) == ["complies", "inconclusive", "does-not-comply", "inconclusive"]
    verdicts = {name: group["verdict"] for name, group in found.results["groups"].items()}
    assert verdicts == {"one": "inconclusive", "two": "does-not-comply", "three": "inconclusive"}
    assert found.results["flights"]["D"]["level_per_h"] is found.results["groups"]["three"]["level_per_h"] is None


def test_no_states_at_all_is_inconclusive(assess):
    found = assess("", forecast=["30 s"])
    assert (found.levels.verdict, found.gaps.no_states) == ("inconclusive", ("A",))


def test_a_word_takes_the_operators_coefficient_with_no_error(assess):
    flight = assess("A,0,,СС,80 A,10,9000,400,complicated").results["flights"]["A"]
    assert [(worst["min_threat"], worst["situation"]) for worst in flight["factors"].values()] == [
        (5, "complex"),
        (7.5, "complicated"),
    ]


def test_the_running_level_is_the_moments_probability_over_the_time_flown(assess):
    time_s, level = running_level(assess("A,0,4000,,100 A,900,,,120 A,1800,4000,,100").tracks, 0)
    assert time_s.tolist() == [900, 1800]
    assert level == approx([probability(5) / 0.25, -math.expm1(2 * math.log1p(-5e-6)) / 0.5])
