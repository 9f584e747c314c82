import contextlib
import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import jsonschema
import pytest
from click.testing import CliRunner
from ruamel.yaml import YAML

import relia
from relia import InputError, installation
from relia.cli import commands
from relia.methods import FOLDERS
from relia.run.batch import Options
from relia.run.starter import schema

ROOT = Path(__file__).parent.parent
EXAMPLES = sorted(installation.EXAMPLES.rglob("*.yaml"))


def test_the_version_names_the_build_that_a_manifest_records(build_report, write_case, tmp_path):
    manifest = json.loads(build_report(write_case(tmp_path), formats=("html",)).files["manifest.json"])
    printed = CliRunner().invoke(commands, ["--version"]).output.split()
    assert (printed[2], printed[4]) == (f"{relia.__version__},", manifest["relia_sha256"][:12])
    assert manifest["versions"]["relia"] == relia.__version__


def test_help_imports_no_numerical_library():
    done = subprocess.run([sys.executable, "-X", "importtime", "-m", "relia", "--help"], capture_output=True, text=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"pandas", "matplotlib", "numpy", "scipy", "pydantic"}


def test_check_imports_nothing_that_only_a_report_needs():
    examples = [str(installation.example(method)) for method in FOLDERS]
    program = (
        "import sys, pathlib; from relia.run.check import examine\n"
        "assert not any(examine(pathlib.Path(name), ()).problems for name in sys.argv[1:]); print(*sys.modules)"
    )
    imported = set(subprocess.check_output([sys.executable, "-c", program, *examples], text=True).split())
    assert "pandas" in imported
    assert not imported & {"matplotlib", "IPython", "papermill", "nbconvert", "nbformat", "typst", "scipy.stats"}


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("method", FOLDERS)
def test_each_starter_builds_as_it_is_and_is_never_overwritten(build_report, tmp_path, method, language):
    arguments = ["new", method, str(tmp_path), "--language", language]
    assert CliRunner().invoke(commands, arguments).exit_code == 0
    report = build_report(tmp_path / f"{tmp_path.name}.yaml")
    assert report.results["verdict"] is not None
    assert "draft" not in report.warnings
    assert ("Конец документа" if language == "ru" else "End of the document") in report.html_text
    assert zipfile.is_zipfile(tmp_path / "blank.xlsx")
    assert isinstance(CliRunner().invoke(commands, arguments).exception, InputError)


def test_starters_build_side_by_side_and_beside_the_examples_reports(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("reports/freight-car/example-en").mkdir(parents=True)
    folders = ["mine", "вагоны", "freight-car"]
    for folder in folders:
        assert CliRunner().invoke(commands, ["new", "freight-car", folder]).exit_code == 0
    assert CliRunner().invoke(commands, ["report", *folders, "--format", "json"]).exit_code == 0
    built = {path.parent.name for path in Path("reports").glob("*/results.json")}
    assert built == {"mine", "вагоны", "my-freight-car"}


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_each_example_passes_the_check_and_the_schema(path):
    assert CliRunner().invoke(commands, ["check", str(path)]).exit_code == 0
    values = json.loads(json.dumps(YAML(typ="safe").load(path), default=str))
    validator = jsonschema.Draft202012Validator(json.loads(schema(values["method"])))
    validator.validate(values)
    assert not validator.is_valid(values | {"misspelt": 1})


def test_check_says_how_each_table_was_understood(write_case, tmp_path):
    path = write_case(tmp_path)
    (tmp_path / "cars.csv").write_bytes(
        "Парк\nНомер вагона;Пробег, тыс. км\nA1;1,5\nA2;2\nA3;3\nИтого;6,5\n".encode("cp1251")
    )
    said = CliRunner().invoke(commands, ["check", str(path)]).output
    for expected in ("1251", "Header row: 2", "Rows read: 3", '"Пробег, тыс. км" → Run (run_km)', "Rows skipped: 1"):
        assert expected in said


def test_exit_statuses(relia_command, write_case, tmp_path):
    path = write_case(tmp_path)
    common = ["report", path, "--out", tmp_path / "out", "--format", "json", "--quiet"]
    common += ["--set", "indicators.0.norm=9e5 km", "--set", "report.programme="]
    quiet = relia_command(*common)
    assert (quiet.returncode, quiet.stdout, quiet.stderr) == (0, "", "")
    assert relia_command(*common, "--fail-on", "does-not-comply").returncode == 3
    strict = relia_command(*common, "--strict", "--fail-on", "does-not-comply")
    assert (strict.returncode, "report.programme" in strict.stderr) == (2, True)
    assert relia_command("report", path, "--jobs", "0").returncode == 2


@pytest.mark.skipif(sys.platform == "win32", reason="no pseudo-terminal")
def test_a_terminal_gets_a_progress_bar(write_case, tmp_path):
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "relia", "report", write_case(tmp_path), "--format", "json"]
    run = subprocess.Popen(command, cwd=tmp_path, stdout=terminal, stderr=terminal, env=os.environ | {"TERM": "xterm"})
    os.close(terminal)
    shown = b""
    with contextlib.suppress(OSError):
        while piece := os.read(screen, 4096):
            shown += piece
    os.close(screen)
    assert (run.wait(), b"0/1" in shown, b"complies" in shown) == (0, True, True)


def test_a_missing_extra_is_named_with_its_remedy(monkeypatch):
    monkeypatch.setitem(sys.modules, "pypandoc", None)
    with pytest.raises(InputError, match=r'pip install "\.\[word\]"'):
        Options(formats=["docx"])


def test_the_wheel_builds_a_report_from_any_folder_with_no_program_on_the_path(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    shutil.unpack_archive(next(tmp_path.glob("*.whl")), tmp_path / "site", "zip")
    options = {"cwd": tmp_path, "env": os.environ | {"PATH": "", "PYTHONPATH": str(tmp_path / "site")}, "check": True}
    subprocess.run([sys.executable, "-m", "relia", "new", "freight-car", "mine"], **options)
    subprocess.run([sys.executable, "-m", "relia", "report", "mine"], **options)
    where = subprocess.run(
        [sys.executable, "-c", "from relia.installation import *; print(TEMPLATES)"], capture_output=True, **options
    ).stdout
    assert (tmp_path / "reports" / "mine" / "report.pdf").stat().st_size > 100_000
    assert b"bundled" in where
