import numpy as np
import pytest

from relia import InputError, installation
from relia.inputs.loading import load
from relia.methods import freight_car

HEADINGS = {
    "en": "Object of the test|Manufacturer and specification|Test programme and method|Dates of the test|"
    "Observed sample|Statistical data|Estimates and confidence bounds|Norms and other inputs|"
    "Conclusions on conformity|The most frequent failures and their causes|Recommendations",
    "ru": "Объект испытаний|Изготовитель и нормативный документ|Программа и методика испытаний|Сроки испытаний|"
    "Наблюдаемая выборка|Статистические данные|Оценки и доверительные границы|Нормы и другие исходные данные|"
    "Выводы о соответствии|Наиболее частые отказы и их причины|Рекомендации",
}


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_example_has_the_eleven_items_of_a16_in_order(build_report, language):
    report = build_report(installation.example("freight-car", language))
    contents = " ".join(report.pdf.pages[2].extract_text().split())
    for number, heading in enumerate(HEADINGS[language].split("|"), 1):
        assert f"{number} {heading}" in contents
        assert f"{number} {heading}" in report.html_text
    lower = f"{round(report.results['indicators'][0]['lower']):,}".replace(",", " ")
    assert lower in " ".join(report.pdf.pages[1].extract_text().split())
    assert report.warnings == []


def test_the_russian_excel_files_give_the_results_of_the_clean_ones(build_report):
    english, russian = (build_report(installation.example("freight-car", language)) for language in ("en", "ru"))
    assert english.results == russian.results


def test_a_rising_rate_is_told_on_the_summary_page(build_report, write_case, tmp_path):
    path = write_case(tmp_path)
    rows = "".join(f"A1,{run:.0f},design\n" for run in np.linspace(150_000, 199_000, 9))
    (tmp_path / "failures.csv").write_text("car,run_km,class\n" + rows)
    report = build_report(path)
    assert report.warnings == ["rate-not-constant"]
    assert "failures become more frequent with age" in " ".join(report.pdf.pages[1].extract_text().split())


@pytest.mark.parametrize(
    ("plan", "failures", "language"),
    [("time", 0, "en"), ("failures", 1, "ru"), ("failures", 8, "en"), ("time", 8, "ru")],
)
def test_every_kind_and_way_of_setting_levels_can_be_worded(build_report, tmp_path, plan, failures, language):
    (tmp_path / "all.yaml").write_text(f"""\
method: freight-car
language: {language}
plan: {plan}
supplier_risk: 0.2
consumer_risk: 0.1
relative_error: 0.3
planning: {{cars: 30, duration: 1 year, daily_run: 200 km}}
totals: {{cars: 20, duration: 1 year, failures: {failures}, restoration_time: {2.4 * failures} h}}
indicators:
  - {{kind: mtbf, gamma: 90, norm: 9000 km, levels: derived}}
  - {{kind: storage-life, norm: 2 years, reject_level: 3 years, accept_level: 2 years}}
  - {{kind: survival, over: 30 days, norm: 0.9, level_ratio: from-risks}}
  - {{kind: failure-rate, norm: 4e-6 /km, level_ratio: 2}}
  - {{kind: restoration-time, norm: 4 h}}
  - {{kind: restoration-probability, over: 8 h, norm: 0.9, level_ratio: 2}}
  - {{kind: availability, norm: 0.999, level_ratio: 2}}
""")
    report = build_report(tmp_path / "all.yaml")  # with the PDF, so that Typst sets every formula
    assert "levels-swapped" in report.warnings
    assert ("not-estimated" in report.warnings) == (failures == 0)
    assert ("exact-verdict-differs" in report.warnings) == any(
        one["verdict"] != one["exact"]["verdict"] for one in report.results["indicators"]
    )
    assert not {"nan", "inf", "None"} & set(report.html_text.split())


def test_the_assessment_overrides_the_class_and_each_exclusion_is_listed(build_report, write_case, tmp_path):
    path = write_case(tmp_path)
    (tmp_path / "failures.csv").write_text(
        "car,class,counted\nA1,design,no\nA2,external,yes\nA3,operator,\nA3,design,\n"
    )
    report = build_report(path, formats=("html",))
    assert (report.results["indicators"][0]["failures"], report.results["excluded_failures"]) == (2, 2)
    assert "2 A1 design (the manufacturer's assessment) 4 A3 operator" in report.html_text


@pytest.mark.parametrize(
    ("log", "overrides", "message"),
    [
        ("car,class\nA1,design\nB7,design\n", [], 'failures.csv, row 3, column "car": B7 is not in cars.csv'),
        ("car,run_km,class\nA2,150001,design\n", [], 'row 2, column "run_km": 150001 is beyond'),
        ("car,class,part\nA1,design,x\nA2,,axle\n", [], "row 3.*neither a class nor an assessment"),
        ("car,class\nA1,design\n", ["indicators.0.kind=life"], "limit_state"),
        ("car,class\nA1,design\n", ["indicators.0.norm=9 h"], 'needs the column "operating_h"'),
        ("car,class\nA1,design\n", ["relative_error=0.001"], "over 10000 failures"),
        ("car,class\nA1,design\n", ["indicators.0.gamma=0.9"], "in per cent"),
    ],
)
def test_what_cannot_be_true_is_refused_by_place(write_case, tmp_path, log, overrides, message):
    path = write_case(tmp_path)
    (tmp_path / "failures.csv").write_text(log)
    with pytest.raises(InputError, match=message):
        load(freight_car.METHOD, path, overrides)


def test_form_g1_is_filled_from_the_log_on_pages_that_lie_on_their_side(build_report, write_case, tmp_path):
    path = write_case(tmp_path, more='normative_restoration: {"*": 2.5 h}\n')
    log = "car,date,symptom,class,restoration_h\nA1,2024-03-01,hot box,design,\nA2,2024-04-01,dent,external,4\n"
    (tmp_path / "failures.csv").write_text(log, encoding="utf-8")
    report = build_report(path)
    [form] = [page for page in report.pdf.pages if page.mediabox.width > page.mediabox.height]
    assert "form G.1" in form.extract_text()
    for text in (report.pdf_text, report.html_text):
        for expected in ("Filled in by the manufacturer", "hot box 2.5*", "not counted: external", "For the operator"):
            assert expected in text
