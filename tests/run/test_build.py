import json
import os
import shutil
import subprocess
import sys

import nbformat
import pytest

import relia
from relia import installation
from relia.document.blocks import MIME_TYPE
from relia.run.job import Job

ADDED_CELL = len(nbformat.read(installation.notebook("freight-car"), as_version=4).cells)  # it stands before the last


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("x = 1\n1 / 0", f"cell {ADDED_CELL} of ours.ipynb (x = 1) failed: ZeroDivisionError"),
        ("import sys; sys.exit(0)", "failed: SystemExit"),
        ("def broken(:", "SyntaxError"),
        ("report.finish = lambda *results: None", "ended without its results"),
        (
            "from IPython.display import HTML\nHTML('<b>x</b>')",
            f"cell {ADDED_CELL}: a report cannot show an output of type text/html",
        ),
        ("from relia.document import reference\nreport.show(reference('gone'))", 'refers to "gone"'),
    ],
)
def test_a_failing_cell_is_named_and_its_notebook_kept(builder, write_case, edited_notebook, tmp_path, cell, message):
    edited_notebook(tmp_path / "ours.ipynb", cell)
    write_case(tmp_path, more="notebook: ours.ipynb")
    failed = builder.build(Job(tmp_path, "case.yaml"))
    assert (failed.status, message in failed.message) == (1, True), failed.message
    kept = nbformat.reads(failed.notebook.decode(), as_version=4)
    nbformat.validate(kept)
    assert cell in [one.source for one in kept.cells]


@pytest.mark.parametrize(
    ("more", "status", "message"),
    [
        ("notebook: cars.csv", 2, "not a Jupyter notebook"),
        ("notebook: gone.ipynb", 2, 'line 9, "notebook": gone.ipynb: no such file'),
        ("templates: gone", 2, "no such folder"),
        ("templates: house", 1, "the template report.html.j2 failed: 'misspelt' is undefined"),
    ],
)
def test_a_bad_notebook_or_template_is_explained(builder, write_case, tmp_path, more, status, message):
    write_case(tmp_path, more=more)
    (tmp_path / "house").mkdir()
    (tmp_path / "house" / "report.html.j2").write_text("{{ misspelt }}")
    failed = builder.build(Job(tmp_path, "case.yaml", formats=("html",)))
    assert (failed.status, message in failed.message) == (status, True), failed.message


def test_reports_share_no_state(builder, write_case, edited_notebook, tmp_path):
    edited_notebook(tmp_path / "ours.ipynb", "import math\n\nassert not hasattr(math, 'seen')\nmath.seen = True")
    write_case(tmp_path, more="notebook: ours.ipynb")
    first, second = (builder.build(Job(tmp_path, "case.yaml", formats=())) for _ in range(2))
    assert first.files == second.files


def test_the_same_bytes_from_another_folder_locale_zone_and_start_method(build_report, relia_command, tmp_path):
    elsewhere = shutil.copytree(installation.EXAMPLES / "freight-car", tmp_path / "другая {папка}")
    (elsewhere / "matplotlibrc").write_text("lines.linewidth: 9\naxes.facecolor: red\n")
    strange = {"TZ": "Asia/Kamchatka", "LC_ALL": "C", "PYTHONHASHSEED": "5", "RELIA_START_METHOD": "spawn"}
    names = ("example-ru", "standard-v2")
    done = relia_command("report", *(f"{name}.yaml" for name in names), cwd=elsewhere, env=os.environ | strange)
    assert done.returncode == 0, done.stderr
    for name in names:
        for file, content in build_report(installation.EXAMPLES / "freight-car" / f"{name}.yaml").files.items():
            assert (elsewhere / "reports" / name / file).read_bytes() == content, file
            assert str(installation.EXAMPLES).encode() not in content


def test_the_stock_papermill_command_shows_the_same_blocks(build_report, tmp_path):
    example = installation.example("freight-car", "ru")
    command = [sys.executable, "-m", "papermill", installation.notebook("freight-car"), tmp_path / "out.ipynb"]
    subprocess.run([*command, "-p", "params_file", example], check=True, capture_output=True, timeout=200)

    def outputs(notebook):
        return [output["data"] for cell in json.loads(notebook)["cells"] for output in cell.get("outputs", ())]

    stock = outputs((tmp_path / "out.ipynb").read_bytes())
    # Only a kernel shows the analyst's previews, which are no part of the report.
    assert [data[MIME_TYPE] for data in stock if data[MIME_TYPE].get("part") != "preview"] == [
        data[MIME_TYPE] for data in outputs(build_report(example).files["report.ipynb"])
    ]
    assert all("".join(data["text/html"]).strip() for data in stock)


def test_the_python_function_returns_paths_and_results_or_raises(write_case, tmp_path):
    path = write_case(tmp_path)
    run = relia.report(path, out=tmp_path / "out", language="ru", overrides={"indicators.0.norm": "900000 km"})
    assert (run.verdict, run.results["indicators"][0]["total"]) == (relia.Verdict.DOES_NOT_COMPLY, 600_000)
    assert {key: path.name for key, path in run.paths.items()} == {
        "pdf": "report.pdf",
        "html": "report.html",
        "json": "results.json",
        "notebook": "report.ipynb",
        "manifest": "manifest.json",
    }
    with pytest.raises(relia.InputError, match="--format"):
        relia.report(path, out=tmp_path / "out", formats="odt")
