"""The page as its users meet it, in Chromium."""

import json
import re
from datetime import date

import openpyxl
import pytest

from relia.methods import FOLDERS

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=120_000)


def untidy_workbook(path):
    """Simulated. Eight cars of the model ran 100, 110, … 170 thousand km, and had three failures that count."""
    book = openpyxl.Workbook()
    cars = book.active
    cars.title = "Парк"
    for row in (["Справка о пробеге вагонов за 2024 год"], [], ["Инв. №", "Модель", "Пробег, тыс. км", "Депо"]):
        cars.append(row)
    for n in range(8):
        cars.append([f"6120000{n}", "12-0000", 100 + 10 * n, "Северное"])
    cars.append(["70000001", "15-9999", 500, "Южное"])
    cars.append(["Итого", None, 1580])
    log = book.create_sheet("Журнал")
    log.append(["Номер вагона", "Дата отказа", "Характер отказа"])
    for n, code in enumerate(["К1", "К1", "Э7", "К1"]):
        log.append([f"6120000{n}", date(2024, 3 + 2 * n, 10), code])
    book.save(path)
    return path


def saved(page, act):
    """Do something that the page saves, and wait until it has drawn the answer."""
    with page.expect_response(lambda response: response.request.method == "POST") as answer:
        act()
    assert answer.value.ok, answer.value.text()
    expect(page.locator(".htmx-request")).to_have_count(0)


def test_an_untidy_russian_workbook_becomes_a_verified_pdf(page, visitor, tmp_path, build_report):
    page.get_by_role("link", name="Русский").click()
    page.get_by_label("Грузовые вагоны").check()
    page.get_by_label("Название отчёта").last.fill("Депо 4")
    page.keyboard.press("Enter")
    saved(page, lambda: page.locator("#files").set_input_files(untidy_workbook(tmp_path / "Учёт за год.xlsx")))

    saved(page, lambda: page.get_by_label("Читать «Инв. №» как").select_option("car"))
    expect(page.locator("tr.skipped", has_text="Итого")).to_be_visible()
    expect(page.get_by_label("Единица столбца «Пробег, тыс. км»")).to_have_value("тыс. км")
    page.get_by_text("Взять только часть строк").click()
    page.get_by_label("Столбец для отбора").select_option("Модель")
    saved(page, page.get_by_role("button", name="Отобрать").click)
    saved(page, page.get_by_label("12-0000").check)
    expect(page.locator("tr.skipped", has_text="15-9999")).to_be_visible()

    page.get_by_role("link", name="Далее: Отказы").click()
    saved(page, lambda: page.get_by_label("Читать «Характер отказа» как").select_option("class"))
    expect(page.locator("td.faulty").first).to_contain_text("К1")
    saved(page, lambda: page.get_by_label("К1").select_option("design"))
    saved(page, lambda: page.get_by_label("Э7").select_option("operator"))
    expect(page.locator("td.faulty")).to_have_count(0)

    page.get_by_role("link", name="Далее").click()
    saved(page, lambda: page.get_by_label("Вид", exact=True).select_option("mtbf"))
    norm = page.get_by_label("Норма", exact=True)
    saved(page, lambda: (norm.fill("100000"), norm.press("Tab")))
    expect(norm).to_have_accessible_description(re.compile("единиц"))
    expect(norm).to_have_attribute("aria-invalid", "true")
    norm.fill("100 тыс. км")
    page.get_by_role("link", name="Далее").click()  # straight from the field, which must still be saved

    name = '<b>Полувагон</b> #5: "опытный"'
    page.get_by_role("group").filter(has_text="Что испытывали").get_by_label("Наименование").fill(name)
    page.get_by_role("link", name="Далее").click()
    page.get_by_role("button", name="Сформировать отчёт").click()
    expect(page.locator("#outcome h2")).to_contain_text("соответствует")
    expect(page.frame_locator("iframe").get_by_text(name).first).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="Скачать PDF").click()
    assert download.value.suggested_filename == "Депо 4.pdf"
    download.value.save_as(pdf := tmp_path / "report.pdf")

    (indicator,) = json.loads((visitor.root / "reports/Депо 4/Депо 4/results.json").read_bytes())["indicators"]
    assert (indicator["total"], indicator["failures"], indicator["norm"]) == (1_080_000, 3, 100_000)
    assert pdf.read_bytes() == build_report(visitor.root / "Депо 4" / "Депо 4.yaml").files["report.pdf"]
    page.get_by_role("link", name="Проверить PDF").click()
    page.locator("#files").set_input_files(pdf)
    expect(page.locator("#verification .outcome.complies")).to_be_visible()


@pytest.mark.parametrize("method", FOLDERS)
def test_an_example_goes_through_its_form_and_back_unchanged(page, visitor, method):
    report = visitor.new(method, "example", "ru")
    before = (visitor.root / report).read_bytes()
    page.goto(f"/ru/norms/{report}")
    expect(page.locator(".problem span, #findings li")).to_have_count(0)
    first = page.locator("input[id$=-input]:not([value=''])").first
    stated = first.input_value()
    for value in (f"{stated} ?", stated):
        first.fill(value)
        saved(page, lambda: first.dispatch_event("change"))
        assert ((visitor.root / report).read_bytes() == before) == (value == stated)


def test_two_tabs_keep_their_languages_and_see_each_others_changes(page, visitor):
    report, other = visitor.new("relay-mtbf"), page.context.new_page()
    page.goto(f"/en/norms/{report}")
    other.goto(f"/ru/norms/{report}")
    field = page.get_by_label("MTBF to confirm")
    saved(page, lambda: (field.fill("5"), field.press("Tab")))
    expect(page.locator(".problem", has_text="5 has no unit")).to_be_visible()
    expect(other.get_by_label("Наработка между отказами")).to_have_value("5")
    expect(other.locator(".problem", has_text="4 ч")).to_be_visible()
    expect(other.get_by_role("alert")).to_contain_text("изменены вне этой страницы")


def test_the_plan_follows_the_inputs_typed_from_the_keyboard(page, visitor):
    page.goto(f"/en/norms/{visitor.new('relay-mtbf')}")
    page.get_by_label("MTBF to confirm").focus()
    for value in ("1000 h", "0.1", "0.1", "10"):  # with no pause, so the requests queue
        page.keyboard.type(value)
        page.keyboard.press("Tab")
    # Table 1 of the article: 1000 h × 2.283 × 6.221.
    expect(page.locator("#plan")).to_contain_text("14 203 h")
    expect(page.locator("#plan polyline")).to_be_visible()
    expect(page.get_by_label("Ratio of levels")).to_be_focused()
