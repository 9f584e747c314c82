import csv
import io
import re
import shutil
import subprocess
from xml.etree import ElementTree

import nbformat
import pypdfium2
import pytest
from page import validate_pdf_bytes
from PIL import Image

from relia import installation
from relia.methods import FOLDERS
from relia.render.column_widths import TEXT_WIDTH, lay_out

MARKUP = '#panic("x") $a$ {{ 7*7 }} <b>&amp;</b> \\ // *s* _u_ @r `c` ]'


@pytest.fixture(scope="module")
def russian(build_report):
    return build_report(installation.example("freight-car", "ru"))


def test_the_pdf_is_an_a4_archive_with_its_inputs_attached(russian):
    pdf = russian.pdf
    assert [round(float(side)) for side in pdf.pages[0].mediabox[2:]] == [595, 842]
    assert re.search(rb"pdfaid:part>3<", pdf.xmp_metadata.stream.get_data())
    assert set(pdf.attachments) == {
        "example-ru.yaml",
        "cars-ru.csv",
        "failures-ru.csv",
        "results.json",
        "manifest.json",
        "constraints.txt",
    }
    assert pdf.attachments["cars-ru.csv"] == [(installation.EXAMPLES / "freight-car" / "cars-ru.csv").read_bytes()]
    fonts = {font.get_object()["/BaseFont"] for page in pdf.pages for font in page["/Resources"]["/Font"].values()}
    assert all("STIX" in font or "DejaVu" in font for font in fonts)


@pytest.mark.parametrize("method", FOLDERS)
def test_each_methods_pdf_passes_an_outside_validator(build_report, method):
    pdf = build_report(installation.example(method, "ru")).files["report.pdf"]
    for profile in ("3b", "ua1"):
        assert [failure.message for failure in validate_pdf_bytes(pdf, profile=profile).failures] == []


def test_the_tags_give_the_language_the_headers_and_a_text_for_each_figure_and_formula(russian):
    def elements(node):
        node = node.get_object()
        if isinstance(node, dict):
            yield node
            node = [node["/K"]] if "/K" in node else []
        for child in node if isinstance(node, list) else ():
            yield from elements(child)

    tags = [tag for tag in elements(russian.pdf.root_object["/StructTreeRoot"]) if "/S" in tag]
    texts = [tag["/Alt"] for tag in tags if tag["/S"] in ("/Figure", "/Formula")]
    assert russian.pdf.root_object["/Lang"] == "ru"
    assert {"/H1", "/H2", "/TH", "/Figure", "/Formula"} <= {tag["/S"] for tag in tags}
    assert all(text.strip() and "\\" not in text for text in texts)


@pytest.mark.parametrize("method", FOLDERS)
def test_no_page_is_nearly_empty(build_report, method):
    for sheet in pypdfium2.PdfDocument(build_report(installation.example(method, "ru")).files["report.pdf"]):
        lower_three_quarters = sheet.get_textpage().get_text_bounded(bottom=57, top=57 + 0.75 * 728)
        drawn = (one for one in sheet.get_objects(max_depth=1) if 57 < one.get_bounds()[1] < 600)
        assert lower_three_quarters.strip() or any(drawn)


@pytest.mark.parametrize("method", ["aerospace-accelerated", "aerospace-cyclic"])
def test_the_signatures_stand_on_the_page_of_the_verdict(build_report, method):
    pages = (page.extract_text() for page in build_report(installation.example(method, "ru")).pdf.pages)
    signed = next(page for page in pages if "Составил" in page)
    assert "ЗАКЛЮЧЕНИЕ" in signed and "СООТВЕТСТВУЕТ" in signed


def test_every_page_names_the_report_and_its_place(russian):
    pages = [" ".join(page.extract_text().split()) for page in russian.pdf.pages]
    for number, page in enumerate(pages, 1):
        assert "№ 17/2025" in page
        assert f"Страница {number} из {len(pages)}" in page
    assert pages[0].index("СОГЛАСОВАНО") < pages[0].index("УТВЕРЖДАЮ")
    assert "Конец документа" in pages[-1]
    assert "Продолжение таблицы А.1" in russian.pdf_text


def test_the_formats_number_tables_and_figures_alike(russian):
    captions = re.compile(r"(?:Таблица|Рисунок) [\w.]+ — \w+")
    assert captions.findall(russian.pdf_text) == captions.findall(russian.html_text) != []


@pytest.mark.parametrize("width", [375, 1280])
def test_the_html_fits_a_phone_and_a_desk_in_a_real_browser(russian, in_browser, width):
    script = """
        page.defaultView.scrollTo(0, 3000);
        return {
            overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
            pictures: [...page.images].map(image => image.naturalWidth > 0),
            fonts: [...page.fonts].map(font => font.status),
            brokenLinks: [...page.querySelectorAll('a[href^="#"]')]
                .filter(link => !page.getElementById(link.getAttribute('href').slice(1))).length,
            fraction: page.querySelector('mfrac').getBoundingClientRect().height,
            contentsTop: page.querySelector('nav').getBoundingClientRect().top,
            scripts: page.scripts.length,
            cutOff: [...page.querySelectorAll('.formula > div, .summary .scrolls')]
                .filter(box => box.scrollWidth > box.clientWidth + 1).length,
        }"""
    found = in_browser(russian.files["report.html"].decode(), script, width)
    assert (found["overflow"], found["brokenLinks"], found["scripts"], found["fonts"]) == (0, 0, 0, ["loaded"])
    assert found["pictures"] == [True] * 5
    assert found["cutOff"] == 0
    assert found["fraction"] > 25
    assert (found["contentsTop"] == 0) == (width > 1000)


@pytest.fixture(scope="module")
def awkward(build_report, write_case, tmp_path_factory):
    folder = tmp_path_factory.mktemp("awkward")
    path = write_case(folder)
    (folder / "cars.csv").write_text("car,run_km\n" + "".join(f"=A{n},1000\n" for n in range(2001)))
    with (folder / "failures.csv").open("w", encoding="utf-8", newline="") as file:
        parts = [MARKUP, "Щ" * 150, "轴承 \U0001f9ff", "_hidden $\\frac$"]
        csv.writer(file).writerows([("car", "class", "part"), *(("=A1", "design", part) for part in parts)])
    Image.new("RGB", (60, 20), "navy").save(folder / "logo.png")
    keys = ("report.object.name", "report.number", "indicators.0.name", "report.organisation.name")
    return build_report(path, *(f"{key}={MARKUP}" for key in keys), "report.organisation.logo=logo.png")


def test_users_text_stays_text(awkward):
    assert awkward.pdf_text.replace(" ", "").count(MARKUP.replace(" ", "")) > 5
    assert awkward.html_text.count(MARKUP) > 5
    assert b"<b>&amp;</b>" not in awkward.files["report.html"]
    assert "[U+8F74][U+627F][U+1F9FF]" in awkward.pdf_text.replace(" ", "")
    assert len(awkward.pdf.pages[0].images) == 1


def test_a_long_list_is_attached_whole(awkward):
    rows = list(csv.reader(io.StringIO(awkward.pdf.attachments["list-1.csv"][0].decode("utf-8-sig"))))
    assert (len(rows), rows[-1]) == (2002, ["'=A2000", "1000"])
    assert "The table shows the first 40 of 2001 rows. The whole list is attached as list-1.csv." in awkward.pdf_text


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler is not installed")
def test_no_word_runs_into_a_margin(awkward, russian):
    for report in (awkward, russian):
        boxes = subprocess.run(["pdftotext", "-bbox", "-", "-"], input=report.files["report.pdf"], capture_output=True)
        words = list(ElementTree.fromstring(boxes.stdout).iterfind(".//{*}word"))
        assert min(float(word.get("xMin")) for word in words) > 84
        assert max(float(word.get("xMax")) for word in words) < 554


@pytest.mark.parametrize("columns", [1, 4, 12, 60])
def test_columns_fill_the_page_exactly(columns):
    layout = lay_out(["Heading"] * columns, [["word " * (n % 7 * 5) + "W" * (n % 3 * 20) for n in range(columns)]])
    assert sum(layout.widths) == pytest.approx(TEXT_WIDTH, abs=0.5)
    assert min(map(layout.room, range(columns))) > 1


def test_a_users_own_cells_and_templates_appear(build_report, write_case, edited_notebook, tmp_path):
    markdown = "# Our remarks\n\nIt is **cold**, $x^2$ <i>raw</i>.\n\n- first\n\n| a | b |\n|---|--:|\n| left | 12 |"
    edited_notebook(
        tmp_path / "ours.ipynb",
        nbformat.v4.new_markdown_cell(markdown),
        nbformat.v4.new_markdown_cell("Only for the analyst", metadata={"tags": ["note"]}),
        "import pandas as pd\n\npd.read_csv(report.file('depots.csv'))",
        "import matplotlib.pyplot as plt\n\nplt.figure('Our plot')\nplt.plot([1, 2])",
        "print('printed line')",
    )
    (tmp_path / "depots.csv").write_text("depot,share\nNorthern,0.25\n")
    (tmp_path / "house").mkdir()
    (tmp_path / "house" / "report.html.j2").write_text(
        '{% extends "relia/report.html.j2" %}{% block last_line %}House line{% endblock %}'
    )
    (tmp_path / "house" / "report.typ.j2").write_text(
        '{% extends "relia/report.typ.j2" %}{% block last_line %}House line{% endblock %}'
    )
    report = build_report(
        write_case(tmp_path, more="notebook: ours.ipynb\ntemplates: house\nextra_files: [depots.csv]")
    )
    for shown in (report.pdf_text, report.html_text):
        for expected in (
            "12 Our remarks",
            "<i>raw</i>",
            "left 12",
            "Northern 0.25",
            "Figure 2 — Our plot",
            "printed line",
        ):
            assert expected in shown
        assert "House line" in shown
        assert "analyst" not in shown
        assert "Line2D" not in shown
    assert "depots.csv" in report.pdf.attachments
