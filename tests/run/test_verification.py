"""Each honest and forged copy is made for real, of a report of this release and of one of release 0.1.0."""

import io
import json
import os
import zipfile
from dataclasses import replace

import pytest
from PIL import Image

import relia
from relia import installation
from relia.inputs.files import digest
from relia.run.comparison import differing_results
from relia.run.job import Job
from relia.run.pdf_pages import Document
from relia.run.signing import signed
from relia.run.verification import Mark
from relia.run.verification.charts import chart_areas
from relia.run.verification.pages import rounded_otherwise
from relia.run.verification.printed_numbers import Pool
from tests.run import copies
from tests.run.copies import attached, painted, place_of, with_attachments


def told(verification):
    return "\n".join(finding.line for finding in verification.findings)


def faults(verification):
    return {(finding.code, finding.page) for finding in verification.findings if finding.mark is Mark.DIFFERS}


def mended(files, name, content):
    record = files["manifest.json"].replace(digest(files[name]).encode(), digest(content).encode())
    assert content != files[name]
    return files | {name: content, "manifest.json": record}


def rezipped(docx, old, new):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(docx)) as source, zipfile.ZipFile(output, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return output.getvalue()


@pytest.fixture(scope="module", params=["this release", "0.1.0"])
def report(request, genuine, released, build_report, small_case):
    """The files of a report that complies, and the PDF of its twin that does not."""
    if request.param == "0.1.0":
        files = {name.removeprefix("passing/"): one for name, one in released.items() if name.startswith("passing/")}
        return files, released["failing.pdf"]
    return genuine, build_report(small_case, "indicators.0.norm=500000 km", formats=("pdf",)).files["report.pdf"]


HONEST = {
    "saved again": lambda pdf, keys: copies.saved_by_pdfium(copies.edited(pdf)),
    "signed in turn": lambda pdf, keys: signed(signed(signed(pdf, keys[0], "prepared"), keys[1], "approved"), keys[0]),
    "signed by another program": lambda pdf, keys: copies.signed_by_pyhanko(pdf, keys[0], (300, 70, 500, 110), page=1),
}


@pytest.mark.parametrize("kind", HONEST)
def test_an_honest_copy_verifies(report, keys, verified, kind):
    verification = verified(HONEST[kind](report[0]["report.pdf"], keys))
    assert verification.status() == 0, told(verification)


def verdict_box(pdf):
    left, bottom, right, top = place_of(pdf, "COMPLIES")
    return left, bottom - 3, right, top + 3


# Each gives the copy, and a finding that it must get.
FORGED = {
    "a figure": (lambda pdf, twin, key: copies.with_letters_swapped(pdf, "300", "900"), 2),
    "a figure that reads as before": (
        lambda pdf, twin, key: copies.with_letters_swapped(pdf, "300", "900", deceiving=True),
        2,
    ),
    "a word": (lambda pdf, twin, key: copies.with_letters_swapped(pdf, "nf", "ns"), 2),
    "the summary swapped": (lambda pdf, twin, key: copies.with_page_from(pdf, twin, 2), 2),
    "a later page swapped": (lambda pdf, twin, key: copies.with_page_from(pdf, twin, 5), 5),
    "the summary removed": (lambda pdf, twin, key: copies.without_page(pdf, 2), None),
    "a page added": (lambda pdf, twin, key: copies.with_blank_page(pdf), None),
    "painted": (lambda pdf, twin, key: painted(pdf, (90, 600, 400, 700), page=4), 4),
    "blacked out from below": (
        lambda pdf, twin, key: painted(pdf, (90, 600, 400, 700), page=4, colour=0, under=True),
        4,
    ),
    "written on": (lambda pdf, twin, key: copies.written_on(pdf, "Approved for service"), 2),
    "a note": (lambda pdf, twin, key: copies.with_note(pdf, verdict_box(pdf)), 2),
    "a stamp over the verdict": (lambda pdf, twin, key: copies.signed_by_pyhanko(pdf, key, verdict_box(pdf)), 2),
    "painted, then signed": (lambda pdf, twin, key: signed(painted(pdf, verdict_box(pdf)), key, "approved"), 2),
}


@pytest.mark.parametrize("kind", FORGED)
def test_a_forged_page_is_found_and_named(report, keys, verified, kind):
    forge, page = FORGED[kind]
    verification = verified(forge(report[0]["report.pdf"], report[1], keys[0]))
    assert verification.status() == 1
    assert any(code == "pages" if page is None else number == page for code, number in faults(verification)), told(
        verification
    )


def test_a_changed_input_or_result_fails_even_with_its_digest_mended(report, verified):
    pdf = report[0]["report.pdf"]
    findings = told(verified(with_attachments(pdf, {"failures.csv": b"car,class\nA1,design\n"})))
    assert "indicators.0.failures: the report has 2, and the inputs give 1" in findings
    results = attached(report[1], "results.json").replace(b"does-not-comply", b"complies")
    assert ("results", None) in faults(verified(with_attachments(report[1], {"results.json": results})))


def test_a_folder_verifies_and_each_of_its_files_is_judged(report, verified):
    files = report[0]
    whole, is_today = verified(files), b'"relia": "0.1.0"' not in files["manifest.json"]
    assert (whole.status(), whole.status(strict=True), whole.pages_compared) == (0, 0 if is_today else 4, is_today)
    assert is_today or "git checkout 4ef75e6" in told(whole)
    old, new = ("300\u00a0000".encode(), "900\u00a0000".encode())
    for name in ("report.html", "report.ipynb"):
        files = mended(files, name, files[name].replace(old, new))
    findings = told(verified(mended(files, "report.docx", rezipped(files["report.docx"], old, new))))
    assert all(f"DIFFERS       {name}" in findings for name in ("report.html", "report.ipynb", "report.docx")), findings


def test_the_command_says_where_a_page_differs_and_pictures_it(genuine, relia_command, tmp_path):
    (tmp_path / "copy.pdf").write_bytes(painted(genuine["report.pdf"], (72, 698, 144, 770), page=1, colour=0))
    done = relia_command("verify", tmp_path / "copy.pdf", "--pictures", tmp_path / "seen")
    assert (done.returncode, done.stderr[:12]) == (1, "NOT VERIFIED")
    assert "page 1, 25–51 mm from the top and 25–51 mm from the left" in done.stdout
    assert Image.open(tmp_path / "seen" / "page-1.png").width > 2000


def test_a_report_from_another_processor_verifies_wholly(small_case, relia_command, verified, tmp_path):
    relia_command("report", small_case, "--out", tmp_path, env=os.environ | {"OPENBLAS_CORETYPE": "Nehalem"})
    assert verified(tmp_path / "case").status(strict=True) == 0


def test_the_last_bit_of_a_result_may_differ(genuine, verified):
    pdf = genuine["report.pdf"]
    results = json.loads(attached(pdf, "results.json"))
    results["indicators"][0]["lower"] *= 1 + 1e-15
    assert verified(with_attachments(pdf, {"results.json": json.dumps(results).encode()})).status(strict=True) == 0
    stated = {"a": [1.0, None, True], "verdict": "complies"}
    assert [key for key, *_ in differing_results(stated, {"a": [1.0001, 0.0, 1], "verdict": None}, exact=False)] == [
        *("a.0", "a.1", "a.2", "verdict")
    ]


def test_a_figure_may_be_rounded_the_other_way_only_on_the_edge():
    assert rounded_otherwise("is 4.31 h", "is 4.30 h", Pool([4.305])) == [(3, 7)]
    assert rounded_otherwise("is 4.31 h", "is 4.30 h", Pool([4.3049])) is None


@pytest.fixture(scope="module")
def built_with(sparing_builder, small_case):
    """A PDF that names other versions, or another build of relia."""

    def build(source_digest=None, *overrides, **versions):
        software = installation.Software(
            installation.versions() | versions, source_digest or installation.source_digest()
        )
        job = Job(small_case.parent, small_case.name, overrides, formats=("pdf",))
        return sparing_builder.build(replace(job, software=software)).files["report.pdf"]

    return build


def test_under_other_libraries_the_pages_are_still_compared(built_with, verified):
    pdf = built_with(scipy="1.13.99", matplotlib="3.9.99")
    assert "scipy==1.13.99" in attached(pdf, "constraints.txt").decode()
    assert verified(copies.edited(pdf)).status(strict=True) == 0
    assert faults(verified(painted(pdf, verdict_box(pdf)))) == {("page-picture", 2)}
    page, (left, bottom, right, top) = next(
        (page.number, page.to_pdf(area)) for page in Document(pdf) for area in chart_areas(page)
    )
    on_the_chart = painted(pdf, (left + 100, bottom + 30, right - 100, top - 30), page=page)
    assert "the chart is not the one" in told(verified(on_the_chart))


@pytest.mark.parametrize("release", ["0.1.0", "0.1.5"])
def test_claiming_an_earlier_release_gets_no_false_figure_through(built_with, verified, release):
    pdf = built_with("0" * 64, relia=release)
    assert ("summary", 2) in faults(verified(copies.with_letters_swapped(pdf, "300", "900")))


def test_a_warning_that_another_build_lacked_leaves_its_summary_in_doubt_and_passes_no_forgery(built_with, verified):
    pdf = copies.with_letters_swapped(built_with("0" * 64, "confidence=0.8", "consumer_risk=0.1"), "300", "900")
    assert ("summary", 2) in faults(verified(pdf))
    results = json.loads(attached(pdf, "results.json"))
    assert results["warnings"]
    unwarned = verified(with_attachments(pdf, {"results.json": json.dumps(results | {"warnings": []}).encode()}))
    assert (unwarned.status(), unwarned.conclusion[:13]) == (1, "Not confirmed")
    assert "did not yet warn" in told(unwarned)


def test_a_manifest_alone_cannot_claim_another_build(genuine, verified):
    pdf = copies.with_letters_swapped(genuine["report.pdf"], "nf", "ns")
    assert ("manifest", None) in faults(verified(with_attachments(pdf, {}, relia_sha256="0" * 64)))


def test_a_folder_without_a_pdf_verifies_from_its_own_inputs(build_report, small_case, verified, link, tmp_path):
    files = build_report(small_case, formats=()).files
    assert verified(files).status(strict=True) == 0
    (folder,) = tmp_path.iterdir()
    (folder / "inputs" / "cars.csv").rename(tmp_path / "outside.csv")
    link(folder / "inputs" / "cars.csv", tmp_path / "outside.csv")
    assert not verified(folder).passed


def test_nothing_is_run_read_or_written_on_the_files_say(genuine, verified, edited_notebook, tmp_path):
    pdf, secret = genuine["report.pdf"], tmp_path / "secret.csv"
    secret.write_text("car,run_km\nA1,1\nA2,1\nA3,1\n")
    notebook = edited_notebook(tmp_path / "evil.ipynb", f"open({str(tmp_path / 'ran')!r}, 'w')")
    inputs = json.loads(attached(pdf, "manifest.json"))["inputs"]
    smuggled = {"name": str(notebook), "attachment": "results.json", "sha256": ""}
    for changes in (
        {"overrides": [f"data.cars={secret}"]},
        {"overrides": [f"notebook={notebook}"], "inputs": [*inputs, smuggled]},
    ):
        verification = verified(with_attachments(pdf, {"results.json": notebook.read_bytes()}, **changes))
        assert not verification.passed
        assert "is not among the files that came with the report" in told(verification)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["copy.pdf", "evil.ipynb", "secret.csv"]


def test_an_edited_notebook_and_templates_must_be_named_and_match(
    build_report, write_case, edited_notebook, verified, tmp_path
):
    ours, other = edited_notebook(tmp_path / "ours.ipynb", "print(1)"), edited_notebook(tmp_path / "other.ipynb")
    (tmp_path / "house").mkdir()
    (tmp_path / "house" / "report.css").write_text("body { color: navy }")
    files = build_report(write_case(tmp_path, more="notebook: ours.ipynb\ntemplates: house")).files
    unnamed = verified(files)
    assert (unnamed.status(), unnamed.status(strict=True), unnamed.conclusion[:13]) == (2, 4, "No conclusion")
    assert "name it with --notebook" in told(unnamed) and "with --templates" in told(unnamed)
    assert "is not the notebook" in told(verified(files, notebook=other))
    assert "does not hold the templates" in told(verified(files, notebook=ours, templates=tmp_path))
    assert verified(files, notebook=ours, templates=tmp_path / "house").complete


@pytest.mark.parametrize("length", [0, 100, 30_000])
def test_a_damaged_pdf_fails_without_a_traceback(genuine, builder, tmp_path, length):
    (tmp_path / "cut.pdf").write_bytes(genuine["report.pdf"][:length])
    verification = relia.verify(tmp_path / "cut.pdf", builder)
    assert (verification.status(), "is damaged" in told(verification)) == (1, True)
