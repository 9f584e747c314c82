import re
from pathlib import Path

from pytest import approx

from relia.inputs.loading import load
from relia.methods.aerospace_accelerated import METHOD
from tools.simulate import aerospace_accelerated as simulation

EXAMPLES = Path(__file__).parents[3] / "params" / "aerospace-accelerated"


def cycle_table(report):
    return report.html_text.split("Switchings in N cycles")[1].split("The switchings are shared")[0]


def test_the_example_states_its_verdict_and_works_its_numbers(build_report):
    report = build_report(EXAMPLES / "example-en.yaml")
    test, plan = report.results["test"], report.results["plan"]
    assert (report.results["verdict"], report.warnings) == ("complies", ["running-time-short"])
    assert report.results["reservations"] == []
    assert (test["failures"], test["excluded_failures"], test["total_time_h"]) == (6, 3, approx(plan["accept_h"][6]))
    for shown in (report.pdf_text, report.html_text):
        assert "The accept boundary was reached at 13 460 h" in shown
        assert "reproduce only 2533 h of the 3000 h" in shown and "to an equivalent age of 3742 h" in shown
        assert "Take-off and landing" in shown and "Chamber overheated" in shown
        assert "Reconstructed" in shown and "follows the formula" in shown
        assert "$" not in shown
    switchings = [int(count) for count in re.findall(r"\d [A-Z][a-z ]+ [\d.]+ (\d+)(?= )", cycle_table(report))]
    assert sum(switchings) == report.results["switchings"]
    assert switchings == approx([factor["switchings"] for factor in report.results["factors"].values()], abs=1)


def test_the_rigs_levels_come_with_their_times(build_report):
    shown = build_report(EXAMPLES / "example-en.yaml").html_text
    # 3000 h · 0.8 in flight · 0.9 in cruise, at (5/2)⁴, over three cycles.
    assert "Random vibration (Cruise) 10 to 2000 Hz; RMS 5 g 18.43 h on each axis" in shown
    assert "from −50 °C to 70 °C; warming 1.5 h, cooling 1.5 h thermal cycles: 31" in shown
    assert "Take the levels" not in shown
    assert "Take the levels" in build_report(EXAMPLES / "plan.yaml", formats=("html",)).html_text


def test_the_russian_example_gives_the_same_results(build_report):
    report = build_report(EXAMPLES / "example-ru.yaml", formats=("html",))
    assert report.results | {"warnings": []} == build_report(EXAMPLES / "example-en.yaml").results | {"warnings": []}
    assert "Граница приёмки достигнута" in report.html_text and "Крейсерский полёт" in report.html_text


def test_a_plan_for_a_probability_has_no_verdict_and_draws_its_spectra(build_report):
    report = build_report(EXAMPLES / "plan.yaml", formats=("html",))
    assert (report.results["verdict"], report.results["test"], report.warnings) == (None, None, [])
    assert f"{report.results['plan']['accept_trials'][0]} trials" in report.html_text
    assert "Equivalent spectrum and test levels: Hover" in report.html_text


def test_a_rejection_keeps_the_users_text_as_text(build_report, write):
    log = "sample,test_time_h,event,cause A,1,failure,$x$<b>{n} A,9,failure,#fail() A,9,end,"
    contract = "failures,reject,accept 0,,10 1,,16 2,5,20 3,20,"
    path = write(log, contract, samples=1, mtbf=None, probability=0.8, mission_time="4 h", boundaries_in_trials="yes")
    report = build_report(path)
    assert report.results["verdict"] == "does-not-comply"
    for shown in (report.pdf_text, report.html_text):
        assert "Failure No. 2 came at 3 trials, which is not beyond its reject boundary of 5 trials" in shown
        assert "$x$<b>{n}" in shown and "#fail()" in shown


def test_an_undecided_test_says_what_is_left(build_report, write):
    report = build_report(
        write("sample,test_time_h,event A,100,end", mtbf="1 year", prior_compliance="yes"), formats=("html",)
    )
    left_h = report.results["plan"]["accept_h"][0] - 400
    assert (report.results["verdict"], report.results["test"]["time_to_accept_h"]) == ("inconclusive", approx(left_h))
    assert f"accepts after {left_h:,.0f} h more".replace(",", " ") in report.html_text
    assert "≥ 1 year (8766 h)" in report.html_text and "on either side" in report.html_text


def test_the_examples_logs_are_what_the_script_writes(tmp_path):
    log = simulation.example()
    simulation.write_english(log, tmp_path, "-en")
    simulation.write_russian(log, tmp_path)
    for name in ("log-en.csv", "log-ru.csv"):
        assert (tmp_path / name).read_bytes() == (EXAMPLES / name).read_bytes()
    assert load(METHOD, simulation.write_case(tmp_path, 10)).data.log["sample"].nunique() == 40
