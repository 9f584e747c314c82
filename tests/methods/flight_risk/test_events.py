from pytest import approx


def oil(*values, flight="A", step=10):
    return " ".join(f"{flight},{step * n},9000,400,{value}" for n, value in enumerate(values))


def pick(records, *keys):
    return [tuple(record[key] for key in keys) for record in records]


def test_a_situation_lasts_until_the_factor_is_seen_normal_and_never_into_the_next_flight(assess):
    states = oil(100, 104, "", 112, 100, 90, 101, 102) + " " + oil(103, 90, flight="B")
    situations = assess(states, "A,H,G,1 B,H,G,1").results["special_situations"]
    assert pick(situations, "flight", "start_s", "length_s", "ended", "state", "corrections") == [
        ("A", 10, 30, True, 112, {"oil": approx(-12)}),
        ("A", 60, 10, False, 102, {"oil": approx(-2)}),
        ("B", 0, 10, True, 103, {"oil": approx(-3)}),
    ]


def test_one_restored_cause_is_enough_under_best_and_all_are_needed_under_worst(assess):
    causes = {"lateral": {"normal": 4000, "critical": 1000}, "vertical": {"normal": 300, "critical": 100, "error": 10}}
    factors = {rule: {"rule": rule, "causes": causes} for rule in ("best", "worst")}
    assert pick(
        assess("A,0,2500,250,", factors=factors).results["special_situations"], "main_cause", "corrections"
    ) == [
        ("vertical", {"vertical": approx(60)}),
        ("lateral", {"lateral": approx(1500), "vertical": approx(60)}),
    ]


def test_a_steady_rise_is_foreseen_a_horizon_ahead(assess):
    # 0.1 degree a second from 80.5 passes 100 at 195 s, and is first recorded above it at 200 s.
    results = assess(oil(*(80.5 + n for n in range(25))), forecast=["1 min", "30 s"]).results
    [warning] = results["forecast_warnings"]
    assert pick([warning], "time_s", "horizon_s", "forecast_state", "expected_in_s", "lead_s") == [
        approx((140, 60, 100.5, 55, 60))
    ]
    assert warning["corrections"] == {"oil": approx(-0.5)}
    assert results["special_situations"][0]["lead_s"] == 60


def test_a_rise_that_stops_is_a_warning_with_no_situation_and_a_jump_has_no_warning(assess):
    results = assess(oil(80, 90, 90, 90, 90, 90, 90, 120), forecast=["20 s"], trend_window="10 s").results
    assert pick(results["forecast_warnings"], "time_s", "lead_s") == [(10, None)]
    assert pick(results["special_situations"], "start_s", "lead_s") == [(70, None)]


def test_under_best_the_last_interval_to_be_lost_sets_the_time(assess):
    states = "A,0,4600,410,80 A,10,4300,385,80"
    [warning] = assess(states, forecast=["40 s"], trend_window="10 s").results["forecast_warnings"]
    assert (warning["main_cause"], warning["expected_in_s"]) == ("vertical", approx(30))


def test_a_warning_at_a_flights_end_is_not_confirmed_by_the_next_flight(assess):
    results = assess(oil(80, 95) + " " + oil(120, flight="B"), "A,H,G,1 B,H,G,1", forecast=["10 s"]).results
    assert pick(results["forecast_warnings"], "flight", "lead_s") == [("A", None)]
