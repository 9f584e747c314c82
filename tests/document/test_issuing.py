"""The items of ISO/IEC 17025, clause 7.8, and the user's appendices."""

import base64
import io
from datetime import date

import openpyxl
import page
import pytest
from PIL import Image

from relia import InputError, installation
from relia.document import Formula, Origin, issuing
from relia.document.frames import from_grid
from relia.inputs.common import ReportDetails
from relia.inputs.files import Files
from relia.inputs.parameter_file import read_parameter_file
from relia.inputs.pictures import picture_of
from relia.inputs.supplements import read_supplements
from relia.run.verification import verify

FOLDER = installation.EXAMPLES / "aerospace-accelerated"
COMPLETE = {
    "number": "1",
    "date": "2025-02-03",
    "organisation": {"name": "Laboratory", "address": "Street", "accreditation": "XX.1"},
    "customer": "Works",
    "location": "Depot",
    "period": {"start": "2024-01-15", "end": "2025-01-14"},
    "signatures": [{"role": "approved", "position": "Head"}],
}
SHOWN = {
    "en": "Accelerated reliability test report No. 14/2025|Replaces No. 12/2025|Example Town, 2025-04-28|XX.0000|"
    "Customer: Example Instrument Works|Shock machine S-12 2025-06-30|power cut|Relative humidity|"
    "calculation group (simulated record), 2025-01-10. The two agree.|Figure A.2 — A cracked solder joint|"
    "No blisters|9000 5.5 6.8|ADC — air data computer|Battulga E.|only in full",
    "ru": "Протокол ускоренных испытаний № 14/2025|Взамен № 12/2025|Примерск, 28.04.2025|Ударный стенд У-12|"
    "Расхождений нет.|Рисунок А.2 — Трещина|Вздутий и коррозии нет|9000 5,5 6,8|ГОСТ ISO/IEC 17025-2019",
}


def warnings(formulas=(), **changes):
    return {one.code: one for one in issuing.cautions(ReportDetails(**COMPLETE | changes), formulas)}


@pytest.mark.parametrize("language", SHOWN)
def test_the_laboratorys_example_shows_every_item_and_passes_the_validator(build_report, language):
    report = build_report(FOLDER / f"laboratory-{language}.yaml")
    for shown in (report.pdf_text, report.html_text):
        assert [words for words in SHOWN[language].split("|") if words not in shown] == []
    assert not {"draft", "incomplete", "calibration-expired", "formula-not-found"} & set(report.warnings)
    assert {"object.png", "failure.png", f"inspection-{language}.md"} < set(report.pdf.attachments)
    for profile in ("3b", "ua1"):
        found = page.validate_pdf_bytes(report.files["report.pdf"], profile=profile)
        assert [failure.message for failure in found.failures] == []


def test_a_lone_pdf_with_appendices_verifies(build_report, builder, tmp_path):
    (tmp_path / "report.pdf").write_bytes(build_report(FOLDER / "laboratory-en.yaml").files["report.pdf"])
    assert verify(tmp_path / "report.pdf", builder).passed


@pytest.mark.parametrize(
    ("method", "name"), [("residual-life", "Отчёт по управлению ресурсом"), ("flight-risk", "Отчёт о безопасности")]
)
def test_a_report_of_service_is_not_called_a_test_report(build_report, method, name):
    shown = build_report(installation.example(method, "ru")).html_text
    assert name in shown
    assert "Протокол" not in shown and "Объект испытаний" not in shown


def test_only_an_accredited_laboratory_is_told_what_is_missing():
    assert warnings() == {}
    assert warnings(location=None, organisation={"name": "Works"}) == {}
    message = warnings(location=None, equipment=[{"name": "Gauge", "number": "1"}])["incomplete"].message
    assert "report.location" in message and "calibration" in message and "number" not in message


@pytest.mark.parametrize(
    ("until", "last_used", "expired"),
    [("2025-01-14", None, False), ("2025-01-13", None, True), ("2024-06-30", "2024-06-30", False)],
)
def test_a_calibration_must_hold_on_the_last_day_of_use(until, last_used, expired):
    gauge = {"name": "Gauge", "number": "1", "calibrated_until": until, "last_used": last_used}
    assert ("calibration-expired" in warnings(equipment=[gauge])) == expired


@pytest.mark.parametrize(
    ("line", "typed"),
    [(r"\omega(t) = 1", "omega"), (r"\Psi^{-1}(t) = 1", "Ψ^-1"), (r"t_{\text{axis}} = 1", "t_axis"), ("K = 1", "K")],
)
def test_a_comparison_stands_only_beside_its_own_formula(line, typed):
    checks = [{"formula": typed, "by": "Metrologist", "date": date(2025, 1, 2)}]
    own, other = (Formula([one], origin=Origin.RECONSTRUCTED) for one in (line, "k = 2"))
    given = ReportDetails(formula_checks=checks).formula_checks
    assert "Metrologist, 2025-01-02" in issuing.with_comparisons(own, given).compared
    assert issuing.with_comparisons(other, given).compared == ""
    assert warnings([own], formula_checks=checks) == {}
    assert "are: k." in warnings([other], formula_checks=checks)["formula-not-found"].message
    differing = [checks[0] | {"difference": "The power is 2"}]
    assert warnings([own], formula_checks=differing)["formula-differs"].could_change_verdict


def appendix(folder, name, content=None, **more):
    (folder / "job").mkdir(exist_ok=True)
    (folder / "job" / "case.yaml").write_text("method: freight-car\n")
    if content is not None:
        (folder / "job" / name).write_bytes(content)
    files = Files(folder / "job")
    details = ReportDetails(appendices=[{"title": "Ours", "file": name, **more}])
    return read_supplements(read_parameter_file(files, "case.yaml", ()), details, files).appendices[0]


@pytest.mark.parametrize("address", ["../out.png", "sub/../../out.png", "..%2Fout.png", "{folder}/out.png", "link.png"])
def test_markdown_reads_no_file_outside_the_job(tmp_path, link, address):
    Image.new("L", (4, 4)).save(tmp_path / "out.png")
    (tmp_path / "job").mkdir()
    if address == "link.png":
        link(tmp_path / "job" / address, tmp_path / "out.png")
    with pytest.raises(InputError, match="outside the parameter file's folder"):
        appendix(tmp_path, "a.md", f"![]({address.format(folder=tmp_path)})".encode())


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("../a.md", b"Text", "outside"),
        ("a.md", None, "no such file"),
        ("a.md", b" \n", "is empty"),
        ("a.docx", b"PK", "cannot be an appendix"),
        ("a.png", b"\x89PNG", "is damaged"),
        ("a.svg", b"<svg xmlns='http://www.w3.org/2000/svg'><script/></svg>", "holds a script"),
        ("a.svg", b"<svg xmlns='http://www.w3.org/2000/svg'><image href='b.png'/></svg>", "another file"),
    ],
)
def test_a_bad_appendix_is_refused_by_its_key(tmp_path, name, content, message):
    with pytest.raises(InputError, match=f"appendices.*{message}"):
        appendix(tmp_path, name, content)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("Ось;Ползун, мм\n007;0,50\n", [["Ось", "Ползун, мм"], ["007", "0,50"]]),
        ("Ползун\n0,5\n1,5\n", [["Ползун"], ["0,5"], ["1,5"]]),
        ('a,b\n"1;2",3\n', [["a", "b"], ["1;2", "3"]]),
    ],
)
def test_a_text_table_is_shown_as_it_was_typed(tmp_path, text, rows):
    assert appendix(tmp_path, "a.csv", text.encode("cp1251")).rows == rows


def test_a_sheet_keeps_its_merged_header_and_its_digits(tmp_path):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in (
        [None, "Survey"],
        [None, "Axle", "Flat"],
        [None, None, "left", "right"],
        [None, "007", 0.125, 1234567.891],
    ):
        book.active.append(row)
    book.active.merge_cells("B2:B3")
    book.active.merge_cells("C2:D2")
    book.save(saved)
    table = from_grid("", appendix(tmp_path, "a.xlsx", saved.getvalue()))
    assert table.note == "Survey"
    assert table.header == ["Axle", "Flat / left", "Flat / right"]
    assert table.rows == [["007", "0.125", "1\u00a0234\u00a0567.891"]]


def test_a_cameras_photograph_is_turned_upright_and_fits_half_a_page():
    exif, saved = Image.Exif(), io.BytesIO()
    exif[0x0112] = 6  # turned by a quarter
    Image.new("RGB", (3000, 1000)).save(saved, "JPEG", exif=exif)
    shown = Image.open(io.BytesIO(base64.b64decode(picture_of(saved.getvalue(), "a", photograph=True).content)))
    assert shown.size == (800, 2400)
    assert shown.height / shown.info["dpi"][1] * 25.4 == pytest.approx(100, abs=1)
