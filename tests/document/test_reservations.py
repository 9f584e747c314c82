"""A reservation, wherever a notebook gives it, reaches every place where the verdict stands."""

import json
from datetime import date

import pytest

from relia.document.period import period_differs
from relia.inputs.common import Period

RESERVE = """\
from relia.document import Reservation
from relia.verdict import ReservationCode
report.show(Reservation(ReservationCode.WEAR_OUT, "Old <b>cars</b> show only 7 km.", "Run"))
"""
DOUBT = """\
from relia.document import Caution
report.show(Caution("odd", "The log is odd.", could_change_verdict=True))
"""


@pytest.fixture
def case_with(tmp_path, write_case, edited_notebook):
    def write(cell, more=""):
        edited_notebook(tmp_path / "own.ipynb", cell)
        return write_case(tmp_path, more="notebook: own.ipynb\n" + more)

    return write


def test_a_reservation_stands_in_the_box_the_conclusion_the_console_and_the_index(case_with, relia_command, tmp_path):
    done = relia_command("report", case_with(RESERVE), "--out", tmp_path / "out", "--fail-on", "reservations")
    assert done.returncode == 3
    assert "complies, with reservations" in done.stdout
    results = json.loads((tmp_path / "out/case/results.json").read_bytes())
    assert results["verdict"] == "complies"
    assert results["reservations"] == [
        {"code": "wear-out", "message": "Old <b>cars</b> show only 7 km.", "subject": "Run"}
    ]
    page = (tmp_path / "out/case/report.html").read_text(encoding="utf-8")
    assert page.count("complies, with reservations") == page.count("Old &lt;b&gt;cars&lt;/b&gt; show only 7 km.") == 2
    assert "complies, with reservations" in (tmp_path / "out/index.html").read_text(encoding="utf-8")
    again = relia_command("report", tmp_path / "case.yaml", "--out", tmp_path / "out", "--fail-on", "inconclusive")
    assert again.returncode == 0


def test_an_accepted_reservation_leaves_a_plain_pass_and_prints_its_reason(case_with, build_report):
    report = build_report(case_with(RESERVE, "accepted_reservations: {wear-out: Agreed in PM 1}\n"), formats=("pdf",))
    assert report.results["reservations"] == []
    assert [one["reason"] for one in report.results["accepted_reservations"]] == ["Agreed in PM 1"]
    assert "with reservations" not in report.pdf_text.lower()
    assert "Their reason: Agreed in PM 1." in report.pdf_text


def test_a_doubt_about_the_records_reserves_a_pass_and_nothing_else(case_with, build_report):
    case = case_with(DOUBT)
    assert [one["code"] for one in build_report(case, formats=()).results["reservations"]] == ["data-in-doubt"]
    failed = build_report(case, "indicators.0.norm=900000 km", formats=()).results
    assert (failed["verdict"], failed["reservations"]) == ("does-not-comply", [])


@pytest.mark.parametrize(
    ("accepted", "advice"),
    [("{wear-out: }", "Write their reason"), ("{wearout: fine}", "Choose one of: norm-not-shown")],
)
def test_an_acceptance_needs_a_known_code_and_a_reason(tmp_path, write_case, relia_command, accepted, advice):
    done = relia_command("check", write_case(tmp_path, more=f"accepted_reservations: {accepted}\n"))
    assert done.returncode == 2
    assert advice in done.stderr


@pytest.mark.parametrize(
    ("start", "end", "exact", "doubt"),
    [
        (date(2020, 1, 1), date(2021, 1, 1), True, None),
        (date(2019, 6, 1), date(2020, 12, 31), False, True),
        (date(2020, 1, 1), date(2020, 6, 1), True, False),
        (date(2020, 2, 1), date(2020, 6, 1), False, None),
    ],
)
def test_only_time_outside_the_stated_period_puts_the_verdict_in_doubt(start, end, exact, doubt):
    stated = Period(start=date(2020, 1, 1), end=date(2020, 12, 31))
    caution = period_differs(stated, start, end, remedy="", exact=exact)
    assert (caution and caution.could_change_verdict) is doubt
