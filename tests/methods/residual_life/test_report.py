"""Whole reports, read back from their PDF and HTML."""

import re
from pathlib import Path

import pytest
from pytest import approx

from tools.simulate import residual_life as simulation

EXAMPLES = Path(__file__).parents[3] / "params" / "residual-life"
MARKUP = "<b>$x$ #1 {n}*"

# The elements, the day of commissioning, the three criteria, and the counts up to 2024, which is cut short.
AWKWARD = {
    MARKUP: (400, "2005-01-01", "yes,yes,yes", [8, 11, 9, 12, 7, 10, 13, 9, 10, 6, 11, 10, 14, 8, 9, 12, 10, 7, 11, 4]),
    "all-at-first": (5000, "2005-01-01", "yes,yes,yes", [15] + [0] * 19),
    "one-burst": (300, "2010-05-05", "yes,,yes", [0] * 7 + [30] + [0] * 7),
    "half-a-year": (9000, "2024-01-10", "yes,yes,yes", [12]),
    "short-lived": (1, "2012-01-01", "yes,yes,yes", [8, 11, 9, 12, 7, 10, 13, 9, 10, 6, 11, 10, 5]),
    "few-but-rising": (900, "2018-01-01", "yes,yes,yes", [0, 0, 1, 2, 3, 3, 0]),
    "none": (2, "2020-01-01", "yes,yes,yes", []),
    "one": (80, "2000-01-01", "no,yes,yes", [1]),
    "three": (80, "2000-01-01", "yes,yes,yes", [3, 0]),
}


@pytest.fixture(scope="module")
def awkward(tmp_path_factory, build_report):
    folder = tmp_path_factory.mktemp("awkward")
    groups = [f"{name},{size},{day},{criteria}" for name, (size, day, criteria, _) in AWKWARD.items()]
    failures = [
        f"{name},{2025 - len(counts) + year},{count},,,,,"
        for name, (*_, counts) in AWKWARD.items()
        for year, count in enumerate(counts)
    ]
    files = {
        "groups.csv": ["group,elements,commissioned,meets_specification,condition_survey,functional_tests", *groups],
        "failures.csv": [
            "group,year,count,element,part,root_cause,installed,restoration_h",
            *failures,
            f"{MARKUP},2020,1,K1,coil,damp,2010-02-03,1.5",
        ],
        "checks.csv": ["group,parameter,date,value,upper_limit", "three,leakage,2024-03-01,7,5"],
        "plant.yaml": [
            "method: residual-life",
            "observed_until: 2024-06-30",
            "extension: 10 years",
            "sigma: 0.05 years",
            "data: {groups: groups.csv, failures: failures.csv, checks: checks.csv}",
        ],
    }
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    return build_report(folder / "plant.yaml")


def test_the_example_shows_its_results_with_their_working(build_report):
    report = build_report(EXAMPLES / "example-en.yaml")
    supplies = report.results["groups"]["Power supply modules"]
    assert (report.results["verdict"], supplies["obstacles"]) == ("does-not-comply", ["life-short", "ageing"])
    assert report.warnings == ["ageing", "mean-life-overstated", "limit-approaching", "few-failures"]
    for shown in (report.pdf_text, report.html_text):
        assert "is justified for 5 of the 6 groups" in shown
        assert f"The mean forward time, {supplies['forward_time_years']:.1f} years, is short of the 15 years" in shown
        assert "The temperature in the cabinets fell" in shown and "487 of 5200, or 9.37%" in shown
    worked = re.findall(r"Mean life \(B\.39\) ([\d.]+) / ([\d.]+) ([\d.]+)", report.html_text)
    assert len(worked) == 4
    assert [float(years) / float(flow) for years, flow, _ in worked] == approx(
        [float(row[2]) for row in worked], abs=0.05
    )


def test_the_russian_example_gives_the_same_numbers(build_report):
    english = build_report(EXAMPLES / "example-en.yaml")
    russian = build_report(EXAMPLES / "example-ru.yaml", formats=("html",))
    for key in ("rate_upper", "forward_time_lower_years", "backward_time_years"):
        values = [{group[key] for group in report.results["groups"].values()} for report in (english, russian)]
        assert values[0] == values[1]
    assert "Среднее прямое остаточное время (10,5 года) меньше требуемого (15 лет)" in russian.html_text
    assert not re.search(r"\b(the|of|years)\b", russian.html_text)


def test_each_awkward_group_says_what_it_lacks_and_stops_no_other(awkward):
    groups = awkward.results["groups"]
    assert groups[MARKUP]["verdict"] == "complies"
    assert groups["all-at-first"]["forward_time_years"] is None
    assert groups["half-a-year"]["tests"] == dict.fromkeys(("poisson", "constancy", "randomness", "ageing"))
    assert {"not-estimated", "renewal-unstable", "not-straightened", "limit-exceeded", "items-missing"} <= set(
        awkward.warnings
    )
    assert any(MARKUP in " ".join(page.extract_text().split()) for page in awkward.pdf.pages)
    for words in (
        MARKUP,
        "Neither form can be used",
        "too few whole years to test the flow",
        "Exponential lives are used instead",
        "Its flow of failures is rising",
        "Criteria not met: “Meets specification”",
        "Criteria with no record: “Condition survey”",
        "Parameters beyond their limits: “leakage”",
        "Times between failures are not given",
        "Restoration, h: 1.5",
    ):
        assert words in awkward.html_text


def test_the_summary_keeps_to_one_page(awkward):
    assert "for the worst groups" in " ".join(awkward.pdf.pages[1].extract_text().split())
    assert awkward.pdf.pages[2].extract_text().startswith("CONTENTS")


def test_the_examples_data_are_the_simulations(tmp_path, monkeypatch):
    monkeypatch.setattr(simulation, "EXAMPLES", tmp_path)
    simulation.main()
    assert {path.name: path.read_text(encoding="utf-8") for path in tmp_path.iterdir()} == {
        path.name: path.read_text(encoding="utf-8") for path in EXAMPLES.glob("*.csv")
    }
