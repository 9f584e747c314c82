import csv
import io
import re
from pathlib import Path

import pytest
from pytest import approx

from tools.simulate.relay_mtbf import write_case

EXAMPLES = Path(__file__).parents[3] / "params" / "relay-mtbf"
ODD_NAME = "#[x] $y$ <b>{n}"


def spaced(value):
    return f"{value:,.0f}".replace(",", " ")


def test_the_example_shows_each_verdict_with_its_grounds(build_report):
    report = build_report(EXAMPLES / "example-en.yaml")
    types = report.results["types"]
    assert [one["verdict"] for one in types.values()] == ["complies", "does-not-comply", "inconclusive"]
    assert (report.results["verdict"], report.warnings) == ("does-not-comply", [])
    for shown in (report.pdf_text, report.html_text):
        assert f"(decided on {types['RP-100']['decided_on']})" in shown
        assert f"The projected date of a decision is {types['RP-300']['projected_on']}" in shown
        assert f"mean of {types['RP-200']['delays']['repair_time']['records']} records" in shown
        assert "The test ran from 2018-01-27 to 2024-12-31" in shown
        assert all(spaced(one[key]) in shown for one in types.values() for key in ("total_time_h", "lower_h"))
    # The operating characteristic, the two charts of plans, one for each type, and the Pareto chart.
    assert len(set(re.findall(r"Figure (\d+) —", report.pdf_text))) == 7


def test_the_russian_example_has_the_same_results(build_report):
    english = build_report(EXAMPLES / "example-en.yaml")
    russian = build_report(EXAMPLES / "example-ru.yaml", formats=("html",))
    assert list(russian.results["types"].values()) == list(english.results["types"].values())
    assert "Ожидаемая дата решения — 07.01.2028" in russian.html_text


def test_the_plan_gives_the_articles_figures(build_report):
    report = build_report(EXAMPLES / "plan.yaml", formats=("html",))
    assert (report.results["verdict"], report.results["types"]["B"]["min_units"]) == (None, 161)
    assert "3 359 660 h (4666 months)" in report.html_text
    assert "Observed sample" not in report.html_text


def test_a_plan_by_ratio_says_why_it_has_its_failure_limit(build_report):
    changes = ("failure_limit=", "level_ratio=2.94", "supplier_risk=0.2", "types=")
    report = build_report(EXAMPLES / "plan.yaml", *changes, formats=("html",))
    assert report.results["plan"]["true_supplier_risk"] == approx(0.2)
    assert "With one failure fewer it is 2.963" in report.html_text  # χ²(0.95; 10)/χ²(0.2; 10) = 18.307/6.179


def test_an_earlier_end_date_leaves_later_rows_out_and_counts_them(build_report):
    changes = ("end_date=2020-03-01", "fallback={commissioning_delay: 0 h, claimed_delay: 0 h, repair_time: 0 h}")
    report = build_report(EXAMPLES / "example-en.yaml", *changes, formats=("html",))
    with (EXAMPLES / "units-en.csv").open() as file:
        later = sum(row["shipped"] > "2020-03-01" for row in csv.DictReader(file))
    assert report.results["left_out"] == {"units": later, "claims": 74}
    assert f"Units: {later}. Claims: 74." in report.html_text
    assert [one["verdict"] for one in report.results["types"].values()] == ["inconclusive", "inconclusive", None]
    assert report.warnings == ["claims-outside-period"]


@pytest.fixture(scope="module")
def doubtful(build_report, tmp_path_factory):
    folder = tmp_path_factory.mktemp("doubtful")
    units = ["serial,type,shipped,retired", f"1,{ODD_NAME},2023-01-01,", "2,a,2023-01-01,2023-02-01", "3,A,2023-01-01,"]
    claims = ["serial,date,accepted", *["1,2023-12-31,yes"] * 40, "2,2023-03-01,no"]
    (folder / "units.csv").write_text("\n".join(units))
    (folder / "claims.csv").write_text("\n".join(claims))
    (folder / "doubtful.yaml").write_text(
        "{method: relay-mtbf, mtbf: 259.9 h, supplier_risk: 5%, consumer_risk: 5%, failure_limit: 25,"
        " end_date: 2024-01-01, data: {units: units.csv, claims: claims.csv}, types: {Z: {repair_time: 1 h}},"
        " fallback: {commissioning_delay: 1 month, claimed_delay: 0 h, repair_time: 0 h},"
        " report: {period: {start: 2023-01-01, end: 2023-12-01}}}"
    )
    return build_report(folder / "doubtful.yaml")


def test_every_doubt_is_a_warning(doubtful):
    assert set(doubtful.warnings) == {
        "later-data-disagree", "exact-verdict-differs", "repeated-record", "claim-after-retirement",
        "similar-names", "type-without-units", "period-differs", "rate-not-constant", "table-doubt", "draft",
    }  # fmt: skip
    assert "no date of a decision can be projected" in doubtful.pdf_text


def test_a_types_name_stays_text(doubtful):
    for shown in (doubtful.pdf_text, doubtful.html_text):
        assert f"Later data contradict the acceptance of {ODD_NAME}." in shown


def test_a_large_fleet_is_summarised_and_attached_in_full(build_report, tmp_path):
    report = build_report(write_case(tmp_path, 9), formats=("pdf",))
    [attached] = [files[0] for name, files in report.pdf.attachments.items() if name.startswith("list")]
    rows = list(csv.reader(io.StringIO(attached.decode("utf-8-sig"))))[1:]
    types = report.results["types"].values()
    assert len(rows) == sum(one["units"] for one in types) == 4050
    assert "These are the 8 types with the worst results" in report.pdf.pages[1].extract_text()
    assert "CONTENTS" in report.pdf.pages[2].extract_text()  # the summary still fits its page
    assert sum(float(row[-1]) for row in rows) == approx(sum(one["total_time_h"] for one in types))
