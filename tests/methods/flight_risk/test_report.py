from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from relia.document import Chart, Table
from relia.document.blocks import flattened
from relia.methods import flight_risk
from relia.methods.flight_risk import figures, wording
from relia.methods.flight_risk.terms import digits_against
from tools.simulate import flight_risk as simulate

EXAMPLES = Path(__file__).parents[3] / "params" / "flight-risk"
UNTIDY = """\
method: flight-risk
forecast: [10 s]
situations: {complicated: 10}
factors:
  _separation $x$:
    rule: best
    causes: {lateral: {normal: 5000, critical: 1250}, vertical: {normal: 300, critical: 75, error: 40}}
  engine: {causes: {oil: {normal: 110, critical: 150}}}
  rotor: {causes: {speed: {normal: 92, critical: 88}}}
data: {flights: flights.csv, states: states.csv}
"""
UNTIDY_STATES = """\
flight,time_s,lateral,vertical,oil,speed
#A <b>,10,9000,,105,95
#A <b>,0,9000,,90,95
#A <b>,20,9000,,165,95
007,0,9000,400,,95
007,0,9000,400,,95
late,1200,9000,400,80,95
"""


@pytest.mark.parametrize(
    ("language", "on_summary", "worked"),
    [
        ("en", ["DOES NOT COMPLY", "9.66×10⁻⁵", "F-107 2130 30 Low speed", "not observed accident"], "Flight F-104"),
        ("ru", ["НЕ СООТВЕТСТВУЕТ", "9,66×10⁻⁵", "П-110 1200 300 Обледенение УУП", "4 особые ситуации"], "Полёт П-104"),
    ],
)
def test_the_summary_page_holds_the_verdict_and_the_special_situations(build_report, language, on_summary, worked):
    report = build_report(EXAMPLES / f"example-{language}.yaml")
    page = " ".join(report.pdf.pages[1].extract_text().split())
    assert [words for words in on_summary if words not in page] == []
    assert worked in report.html_text
    assert report.warnings == ["break-in-records", "special-situation"]
    # The closest pass was 235 m, less 15 m of error, between the limits of 300 m and 75 m.
    assert min(flight["min_threat"] for flight in report.results["flights"].values()) == approx(10 * 145 / 225)


def test_without_flights_the_report_is_the_standards_table(build_report):
    report = build_report(EXAMPLES / "plan.yaml", formats=("html",))
    assert (report.results["verdict"], report.warnings) == (None, [])
    assert "0.75 2.32×10⁻⁴" in report.html_text


def test_everything_untidy_is_named_and_users_text_stays_text(build_report, tmp_path):
    (tmp_path / "untidy.yaml").write_text(UNTIDY, encoding="utf-8")
    (tmp_path / "flights.csv").write_text("flight,duration_min\n#A <b>,60\n007,30\nnone,45\nlate,1\n", encoding="utf-8")
    (tmp_path / "states.csv").write_text(UNTIDY_STATES, encoding="utf-8")
    report = build_report(tmp_path / "untidy.yaml")
    assert set(report.warnings) == {
        "flight-without-states", "factor-not-measured", "cause-not-measured", "break-in-records", "times-unsorted",
        "repeated-record", "states-beyond-duration", "special-situation", "situation-never-detected",
        "limit-depends-on-scale", "limit-beyond-critical", "error-above-admissible", "draft",
    }  # fmt: skip
    for shown in (report.pdf_text, report.html_text):
        assert "#A <b> 20 ≥ 0 oil 165" in shown
        assert "_separation $x$" in shown


def test_a_flood_of_situations_is_counted_whole_and_its_gravest_come_first(assess):
    found = assess(" ".join(f"A,{n},9000,400,{101 + n / 1000 if n % 2 else 90}" for n in range(4100)))
    assert (found.results["special_situation_count"], len(found.results["special_situations"])) == (2050, 2000)
    assert found.results["special_situations"][-1]["start_s"] == 4099
    parts = wording.special_situations(found.params, flight_risk.find_events(found.data, found.tracks, found.params))
    [table] = [part for part in flattened(parts) if isinstance(part, Table)]
    assert (table.rows[0][1], len(table.full_list.splitlines())) == ("4099", 2051)


def test_a_drawn_line_keeps_its_minimum_and_stops_at_a_break():
    time_s, threat = np.delete(np.arange(50_000.0), np.s_[100:900]), np.full(49_200, 12.0)
    threat[31_337] = 3
    with Chart("") as chart:
        figures._line(chart.axes, time_s, threat, np.array([900.0]))
    minutes, drawn = chart.axes.lines[0].get_data()
    [cut] = np.flatnonzero(np.isnan(drawn))
    assert (np.nanmin(drawn), *(60 * minutes[[cut - 1, cut + 1]])) == approx((3, 99, 900))
    assert len(drawn) < 1300


def test_a_narrow_excess_gets_the_digits_that_show_it():
    assert digits_against([5e-6, 1.00004e-5, np.nan], [1e-5, 1e-5, 1e-5]) == 6


def test_the_examples_data_are_the_simulators(tmp_path):
    simulate.write_case(tmp_path)
    assert (tmp_path / "states-en.csv").read_bytes() == (EXAMPLES / "states-en.csv").read_bytes()
