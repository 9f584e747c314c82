"""The output folder belongs to the user. Each distinct report is built once, and then handed out again."""

import errno
import json
import os
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

from relia import installation
from relia.cli import commands
from relia.run import batch, store
from relia.run.discovery import find_sources
from relia.run.job import Job

SIGNATURE = b"\n9 0 obj <</Type /Sig /ByteRange [0 1 2 3]>> endobj\n"


@pytest.fixture(scope="module")
def built_once(builder):
    done = {}

    def build(job):
        key = (job.params_name, (job.folder / job.params_name).read_bytes(), job.overrides, job.formats, job.software)
        if repr(key) not in done:
            done[repr(key)] = builder.build(job)
        return done[repr(key)]

    return build


@pytest.fixture
def run(built_once, monkeypatch, tmp_path):
    def report(*arguments, software=None):
        def built(jobs, *_options):
            yield from ((source, built_once(replace(job, software=software))) for source, job in jobs.items())

        monkeypatch.setattr(batch, "_built", built)
        return CliRunner().invoke(commands, ["report", *map(str, arguments), "--out", str(tmp_path / "out")])

    return report


@pytest.fixture
def case(write_case, tmp_path):
    return write_case(tmp_path / "in")


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def index_of(out, name="index.json"):
    return {entry["name"]: entry for entry in json.loads((out / name).read_bytes())["reports"]}


def demand_more(case):
    case.write_text(case.read_text().replace("50000 km", "900000 km"))


def test_an_index_that_relia_did_not_write_is_left_alone(run, case, out):
    theirs = {"index.html": b"<h1>Our laboratory</h1>", "index.json": b"[1, 2]"}
    for name, content in theirs.items():
        (out / name).write_bytes(content)
    run(case)
    assert "relia-index.html" in run(case).stdout
    assert theirs.items() <= contents(out).items()
    assert index_of(out, "relia-index.json")["case"]["verdict"] == "complies"


def test_a_damaged_index_is_made_again(run, case, out):
    run(case)
    (out / "index.json").write_text("{")
    run(case)
    assert list(index_of(out)) == ["case"]


@pytest.mark.parametrize("name", ["report.ipynb", "results.json", "manifest.json"])
def test_a_users_folder_is_not_taken_for_a_report(run, case, out, name):
    (out / "case").mkdir()
    (out / "case" / name).write_text('{"mine": 1}')
    assert run(case).exit_code == 2
    assert list(contents(out / "case")) == [name]


def test_a_signed_pdf_stays_until_its_content_changes(run, case, out):
    run(case)
    pdf = out / "case" / "report.pdf"
    pdf.write_bytes(pdf.read_bytes() + SIGNATURE)
    for name in ("report.pdf.sig", "report-scan.pdf", "notes.txt"):
        (out / "case" / name).write_text(name)
    signed = contents(out / "case")
    upgraded = installation.Software(installation.versions() | {"scipy": "99.0"}, "0" * 64)
    assert run(case).stdout.startswith("unchanged")
    assert [run(case, *more).exit_code for more in (["--force"], ["--format", "json", "--force"])] == [0, 0]
    assert run(case, "--force", software=upgraded).stdout.startswith("unchanged")
    assert (contents(out / "case"), (out / "_history").exists()) == (signed, False)

    (out / "case" / "report.html").unlink()
    run(case)
    assert contents(out / "case") == signed

    demand_more(case)
    run(case)
    assert contents(out / "_history" / "case" / "0002") == signed
    assert signed.keys() - contents(out / "case").keys() == {"report.pdf.sig", "report-scan.pdf"}
    assert SIGNATURE not in pdf.read_bytes()


def test_a_run_for_json_leaves_the_other_formats(run, case, out):
    run(case)
    before = contents(out)
    assert run(case, "--format", "json").stdout.startswith("unchanged")
    assert contents(out) == before


def test_two_files_of_one_name_do_not_replace_each_other(run, case, write_case, out, tmp_path):
    other = write_case(tmp_path / "elsewhere")
    demand_more(other)
    run(case)
    refused = run(other)
    assert (refused.exit_code, str(case) in refused.stderr) == (2, True)
    assert [index_of(out)["case"][key] for key in ("verdict", "error")] == ["complies", None]
    case.unlink()
    assert run(other).exit_code == 0


def test_a_report_whose_parameter_file_is_gone_is_stale(run, case, out):
    (case.parent / "bad.yaml").write_text("method: none")
    run(case.parent)
    case.unlink()
    (case.parent / "bad.yaml").rename(case.parent / "worse.yaml")
    run(case.parent)
    assert {name: entry["stale"] for name, entry in index_of(out).items()} == {"case": True, "worse": False}
    assert "its parameter file is gone" in (out / "index.html").read_text("utf-8")


def test_the_index_counts_verdicts_and_quiet_names_the_failing_report(run, case, out):
    demand_more(case)
    done = run(case, "--quiet", "--fail-on", "does-not-comply")
    assert (done.exit_code, done.stdout, done.stderr) == (3, "", f"{out / 'case'}: does not comply\n")
    page = (out / "index.html").read_text("utf-8")
    assert "does not comply: 1" in page and "Build errors: 0" in page
    assert json.loads((out / "index.json").read_bytes())["counts"]["does-not-comply"] == 1


@pytest.mark.parametrize(("refusals", "status"), [(2, 0), (99, 1)])
def test_a_report_that_is_open_elsewhere_costs_a_retry_and_then_a_message(
    run, case, out, monkeypatch, refusals, status
):
    run(case)
    before, rename, left = contents(out / "case"), Path.rename, iter(range(refusals))

    def as_on_windows(source, target):
        if source == out / "case" and next(left, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", as_on_windows)
    monkeypatch.setattr(store, "_exchange", lambda *_folders: False)
    monkeypatch.setattr(store, "_PAUSES", (0, 0, 0))
    demand_more(case)
    done = run(case)
    assert (done.exit_code, "open in another program" in done.stderr) == (status, bool(status))
    assert contents(out / "case" if status else out / "_history" / "case" / "0001") == before
    assert index_of(out)["case"]["stale"] == bool(status)


def test_ctrl_c_between_the_two_renames_puts_the_old_report_back(run, case, out, monkeypatch):
    run(case)
    before, rename = contents(out / "case"), Path.rename

    def interrupted(source, target):
        if (source.name, target) == ("staged", out / "case"):
            raise KeyboardInterrupt
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", interrupted)
    monkeypatch.setattr(store, "_exchange", lambda *_folders: False)
    demand_more(case)
    assert (run(case).exit_code, contents(out / "case")) == (1, before)


def test_yml_files_links_and_unreadable_folders_are_not_passed_over(run, case, out, monkeypatch, tmp_path):
    folder = case.parent
    (folder / "short.yml").write_text('\ufeff"method": freight-car', encoding="utf-16-le")
    (folder / "compose.yml").write_text("services:\n  method: get\n")
    (folder / "locked").mkdir()
    scandir = os.scandir

    def guarded(path):
        if str(path).endswith("locked"):
            raise PermissionError(errno.EACCES, "Permission denied", path)
        return scandir(path)

    monkeypatch.setattr(os, "scandir", guarded)
    assert [source.name for source in find_sources([folder])] == ["case", "short", "locked"]
    (folder / "short.yml").unlink()
    done = run(folder)
    assert (done.exit_code, "Permission denied" in index_of(out)["locked"]["error"]) == (2, True)
    if os.name == "posix":
        (tmp_path / "top").mkdir()
        (tmp_path / "top" / "linked").symlink_to(folder)
        (folder / "circle").symlink_to(tmp_path / "top")
        assert [source.name for source in find_sources([tmp_path / "top"])] == ["linked/case", "linked/locked"]


def test_a_temporary_folder_that_cannot_be_written_is_explained(case, monkeypatch, tmp_path):
    from relia.run import host

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "missing"))
    assert "set TMPDIR" in host.Host(None, "relia-")._outcome(Job(case.parent, case.name)).message
