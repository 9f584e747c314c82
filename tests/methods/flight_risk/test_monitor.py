import math
import shutil
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from relia.methods.flight_risk import Monitor
from relia.methods.flight_risk.levels import running_level


def wandering_flight(seed):
    """States at uneven times that cross every limit, with empty cells and words among them."""
    generator = np.random.default_rng(seed)
    times = [*np.unique(generator.integers(0, 36_000, 250)) / 10, 3600.0]
    states = []
    for time in times:
        swing = np.sin(time / np.array([150, 110, 70]) + seed) + generator.normal(0, 0.1, 3)
        numbers = (np.array([4500, 330, 92]) + np.array([2000, 120, 14]) * swing).round(1).tolist()
        cells = [generator.choice(np.array([x, None, "complex"], object), p=[0.83, 0.15, 0.02]) for x in numbers]
        states.append((float(time), dict(zip(("lateral", "vertical", "oil"), cells, strict=True))))
    return states


def beginnings(statuses, foreseen):
    """Each alert of one kind that its factor's last measurement did not have."""
    active, found = {}, []
    for status in statuses:
        alerts = {alert.factor: alert for alert in status.warnings if (alert.horizon_s > 0) == foreseen}
        found += [(status.time_s, alert) for factor, alert in alerts.items() if not active.get(factor)]
        active |= {factor: factor in alerts for factor in status.threats}
    return found


@pytest.mark.parametrize("seed", range(3))
def test_the_monitor_agrees_with_the_report(assess, seed):
    states = wandering_flight(seed)
    rows = (",".join(["A", str(time), *(str(cell or "") for cell in state.values())]) for time, state in states)
    report = assess(" ".join(rows), forecast=["30 s", "1 min"])
    monitor = Monitor(report.params)
    statuses = [monitor.update(time, state) for time, state in states]

    flight, last = report.results["flights"]["A"], statuses[-1]
    assert (last.flight_level_per_h, last.acceptable_per_h) == approx(
        (flight["level_per_h"], flight["acceptable_per_h"])
    )
    assert last.flight_verdict == flight["verdict"]
    levels = [status.level_per_h for status in statuses if status.level_per_h is not None]
    assert levels == approx(running_level(report.tracks, 0)[1].tolist(), rel=1e-12, abs=0)

    situations, warnings = report.results["special_situations"], report.results["forecast_warnings"]
    assert min(len(situations), len(warnings)) > 10
    assert [(time, alert.factor) for time, alert in beginnings(statuses, foreseen=False)] == [
        (situation["start_s"], situation["factor"]) for situation in situations
    ]
    for (time, alert), warning in zip(beginnings(statuses, foreseen=True), warnings, strict=True):
        assert (time, alert.main_cause, alert.horizon_s) == (
            warning["time_s"],
            warning["main_cause"],
            warning["horizon_s"],
        )
        assert (alert.threat, alert.expected_in_s) == approx((warning["forecast_threat"], warning["expected_in_s"]))
        assert alert.corrections == approx(warning["corrections"])


def test_the_correction_clears_the_situation_and_the_flight_remembers_it(make_params):
    monitor = Monitor(make_params())
    [alert] = monitor.update(10, {"vertical": 200, "oil": 80}).warnings
    status = monitor.update(20, {"vertical": 200 + alert.corrections["vertical"], "oil": 80})
    assert (alert.expected_in_s, status.warnings, status.threats["separation"]) == (0, (), approx(10))
    assert status.flight_verdict == "does-not-comply"
    monitor.reset()
    status = monitor.update(0, {"oil": 80})
    assert (status.level_per_h, status.flight_verdict) == (None, "inconclusive")


@pytest.mark.parametrize(
    ("time", "state", "told"),
    [
        (10, {"oil": 130}, "is not after 10 s"),
        (math.nan, {"oil": 130}, "is not a time"),
        (20, {"oil": 130, "oill": 1}, "'oill' is not a column"),
        (20, {"oil": 130, "lateral": "bad"}, "'bad' is not a float"),
        (20, {"oil": math.inf}, "is not a measured state"),
    ],
)
def test_a_refused_state_changes_nothing(make_params, time, state, told):
    monitor = Monitor(make_params())
    before = monitor.update(10, {"oil": 80, "lateral": 9000})
    with pytest.raises(ValueError, match=told):
        monitor.update(time, state)
    assert monitor.update(20, {}).flight_probability == before.flight_probability


def test_a_reports_parameter_file_serves_without_its_tables(tmp_path):
    example = Path(__file__).parents[3] / "params" / "flight-risk" / "example-en.yaml"
    monitor = Monitor.from_file(shutil.copy(example, tmp_path))
    monitor.update(600, {"oil_c": 96, "icing": "normal"})
    [alert] = monitor.update(630, {"oil_c": 104, "icing": "normal"}).warnings
    # 8 degrees in 30 s, with 5 left to the limit of 110 less the error of 1.
    assert (alert.horizon_s, alert.expected_in_s, alert.corrections) == (30, approx(18.75), {"oil_c": approx(-3)})
