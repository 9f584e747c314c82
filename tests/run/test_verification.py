import io
import json
import os
import shutil

import pytest
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject

from relia import installation
from relia.inputs.files import digest
from relia.run.store import Store
from relia.run.verification import verify
from relia.run.verification.comparison import differing_results


@pytest.fixture(scope="module")
def genuine(build_report, write_case, tmp_path_factory):
    source = tmp_path_factory.mktemp("source")
    files = build_report(write_case(source), "confidence=0.8").files
    shutil.rmtree(source)
    return files


@pytest.fixture
def verified(builder):
    def run(path, **named):
        verification = verify(path, builder, **named)
        return verification.passed, "\n".join(finding.line for finding in verification.findings)

    return run


def folder_of(files, tmp_path):
    Store(tmp_path).publish("report", files)
    return tmp_path / "report"


def forged(pdf, path, attachments=(), page=None):
    writer = PdfWriter(clone_from=io.BytesIO(pdf))
    for attachment in writer.attachment_list:
        if attachment.name in attachments:
            attachment.content = attachments[attachment.name]
    if page:
        stream = DecodedStreamObject()
        stream.set_data(writer.pages[page - 1].get_contents().get_data() + b"\n1 g 80 700 400 60 re f\n")
        writer.pages[page - 1].replace_contents(stream)
    writer.write(path)
    return path


def attached(pdf, name):
    return next(one.content for one in PdfWriter(clone_from=io.BytesIO(pdf)).attachment_list if one.name == name)


def test_a_folder_and_a_lone_pdf_verify_without_their_sources(genuine, verified, relia_command, tmp_path):
    passed, findings = verified(folder_of(genuine, tmp_path))
    assert passed
    assert "report.html, byte for byte" in findings
    (tmp_path / "renamed.pdf").write_bytes(genuine["report.pdf"])
    done = relia_command("verify", tmp_path / "renamed.pdf")
    assert (done.returncode, done.stdout.splitlines()[-1][:9]) == (0, "Verified:")


def test_a_folder_without_a_pdf_verifies_from_its_own_inputs(build_report, write_case, verified, tmp_path):
    folder = folder_of(build_report(write_case(tmp_path / "in"), formats=()).files, tmp_path)
    assert verified(folder)[0]
    (folder / "inputs" / "cars.csv").rename(tmp_path / "outside.csv")
    (folder / "inputs" / "cars.csv").symlink_to(tmp_path / "outside.csv")
    assert not verified(folder)[0]


def test_a_changed_page_is_named(genuine, verified, tmp_path):
    passed, findings = verified(forged(genuine["report.pdf"], tmp_path / "f.pdf", page=2))
    assert (passed, findings.endswith("these pages differ: 2")) == (False, True), findings


def test_a_changed_input_fails_even_with_its_digest_mended(genuine, verified, tmp_path):
    pdf, log = genuine["report.pdf"], b"car,class\nA1,design\n"
    record = attached(pdf, "manifest.json").replace(
        digest(attached(pdf, "failures.csv")).encode(), digest(log).encode()
    )
    passed, findings = verified(forged(pdf, tmp_path / "f.pdf", {"failures.csv": log, "manifest.json": record}))
    assert not passed
    assert "indicators.0.failures: the report has 2, and the inputs give 1" in findings


@pytest.mark.parametrize("name", ["results.json", "report.html"])
def test_a_changed_file_in_a_folder_fails_even_with_its_digest_mended(genuine, verified, tmp_path, name):
    changed = genuine[name].replace(b"complies", b"inconclusive")
    record = genuine["manifest.json"].replace(digest(genuine[name]).encode(), digest(changed).encode())
    passed, findings = verified(folder_of(genuine | {name: changed, "manifest.json": record}, tmp_path))
    assert not passed
    assert f"DIFFERS     {name}" in findings


def test_under_other_versions_only_the_results_are_compared(genuine, relia_command, tmp_path):
    (tmp_path / "scipy-99.0.dist-info").mkdir()
    (tmp_path / "scipy-99.0.dist-info" / "METADATA").write_text("Name: scipy\nVersion: 99.0\n")
    done = relia_command("verify", folder_of(genuine, tmp_path), env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert done.returncode == 0, done.stdout
    assert "within a relative 1e-06" in done.stdout
    assert f"other versions: scipy {installation.versions()['scipy']}" in done.stdout
    assert "the pages could not be compared" in done.stdout


def test_a_manifest_cannot_claim_other_versions_to_hide_a_changed_page(genuine, verified, tmp_path):
    record = json.loads(attached(genuine["report.pdf"], "manifest.json"))
    record["relia_sha256"] = "0" * 64
    path = forged(genuine["report.pdf"], tmp_path / "f.pdf", {"manifest.json": json.dumps(record).encode()}, page=2)
    passed, findings = verified(path)
    assert (passed, "the last page names others" in findings) == (False, True)


def test_the_tolerance_applies_only_under_other_versions():
    stated = {"a": [1.0, None], "verdict": "complies"}
    assert list(differing_results(stated, {"a": [1 + 1e-9, None], "verdict": "complies", "new": 1}, exact=False)) == []
    assert [key for key, *_ in differing_results(stated, {"a": [1.0001, 0.0], "verdict": None}, exact=False)] == [
        "a.0",
        "a.1",
        "verdict",
    ]
    assert [key for key, *_ in differing_results(stated, stated | {"a": [1 + 1e-9, None]}, exact=True)] == ["a.0"]


def test_nothing_is_run_read_or_written_on_the_files_say(genuine, verified, edited_notebook, tmp_path):
    pdf, secret = genuine["report.pdf"], tmp_path / "secret.csv"
    secret.write_text("car,run_km\nA1,1\nA2,1\nA3,1\n")
    notebook = edited_notebook(tmp_path / "evil.ipynb", f"open({str(tmp_path / 'ran')!r}, 'w')")
    record = json.loads(attached(pdf, "manifest.json"))
    smuggled = {"name": str(notebook), "attachment": "results.json", "sha256": ""}
    for changes in (
        {"overrides": [f"data.cars={secret}"]},
        {"overrides": [f"notebook={notebook}"], "inputs": [*record["inputs"], smuggled]},
    ):
        attachments = {"manifest.json": json.dumps(record | changes).encode(), "results.json": notebook.read_bytes()}
        passed, findings = verified(forged(pdf, tmp_path / "f.pdf", attachments))
        assert not passed
        assert "is not among the files that came with the report" in findings
    assert sorted(path.name for path in tmp_path.iterdir()) == ["evil.ipynb", "f.pdf", "secret.csv"]


def test_an_edited_notebook_and_templates_must_be_named_and_match(
    build_report, write_case, edited_notebook, verified, tmp_path
):
    ours, other = edited_notebook(tmp_path / "ours.ipynb", "print(1)"), edited_notebook(tmp_path / "other.ipynb")
    (tmp_path / "house").mkdir()
    (tmp_path / "house" / "report.css").write_text("body { color: navy }")
    folder = folder_of(
        build_report(write_case(tmp_path, more="notebook: ours.ipynb\ntemplates: house")).files, tmp_path / "out"
    )
    assert "name it with --notebook" in verified(folder)[1]
    assert "is not the notebook" in verified(folder, notebook=other)[1]
    assert "with --templates" in verified(folder, notebook=ours)[1]
    assert "does not hold the templates" in verified(folder, notebook=ours, templates=tmp_path)[1]
    assert verified(folder, notebook=ours, templates=tmp_path / "house")[0]


@pytest.mark.parametrize("length", [0, 100, 30_000])
def test_a_damaged_pdf_fails_without_a_traceback(genuine, relia_command, tmp_path, length):
    (tmp_path / "cut.pdf").write_bytes(genuine["report.pdf"][:length])
    done = relia_command("verify", tmp_path / "cut.pdf")
    assert (done.returncode, done.stderr[:12]) == (1, "NOT VERIFIED")
