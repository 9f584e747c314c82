"""The stock tools: a Jupyter kernel runs the notebook, and nbconvert makes the report."""

import copy
import subprocess
import sys

import nbformat
import pytest
from nbclient import NotebookClient
from nbconvert import get_exporter

from relia import BuildError, InputError, installation
from relia.document.blocks import MIME_TYPE
from relia.run.verification import verify

OURS = """from relia.document import Caution, Check, Formula, Origin, Outcome
report.show(Formula(["x = 1"], origin=Origin.RECONSTRUCTED), Check("Our assumption", Outcome.HOLDS, "By eye."))
report.show(Caution("first", "The first thought."))"""


def converted(name, path):
    return get_exporter(name)().from_filename(str(path))[0]


@pytest.fixture(scope="module")
def executed(write_case, tmp_path_factory):
    case = write_case(tmp_path_factory.mktemp("stock") / "job")
    run = case.parent.parent / "run.ipynb"
    command = [sys.executable, "-m", "papermill", installation.notebook("freight-car"), run, "-p", "params_file", case]
    subprocess.run(command, check=True, capture_output=True, timeout=200)
    return case, run


def test_nbconvert_gives_the_same_bytes_as_relia_report(executed, build_report):
    case, run = executed
    files = build_report(case).files
    command = [sys.executable, "-m", "nbconvert", "--to", "relia-pdf", run]
    subprocess.run(command, check=True, capture_output=True, timeout=200)
    assert run.with_suffix(".pdf").read_bytes() == files["report.pdf"]
    assert converted("relia-html", run).encode() == files["report.html"]


def test_a_report_folders_own_notebook_converts(executed, build_report, tmp_path):
    files = build_report(executed[0]).files
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    assert converted("relia-html", tmp_path / "report.ipynb").encode() == files["report.html"]
    (tmp_path / "report.pdf").unlink()
    with pytest.raises(InputError, match="were not found: case"):
        converted("relia-html", tmp_path / "report.ipynb")


def test_a_kernel_shows_numbers_for_references(executed):
    outputs = [one for cell in nbformat.read(executed[1], as_version=4).cells for one in cell.get("outputs", ())]
    views = "".join(one.data["text/html"] for one in outputs if MIME_TYPE in one.data)
    assert "Table 2 — Totals" in views and '<a href="#heading-' in views
    assert "…" not in views


def test_inputs_that_changed_since_the_run_are_refused(executed):
    case, run = executed
    table = case.with_name("cars.csv")
    before = table.read_bytes()
    table.write_bytes(before + b"A4,1\n")
    try:
        with pytest.raises(InputError, match=r"cars\.csv has changed"):
            converted("relia-html", run)
    finally:
        table.write_bytes(before)


def test_a_notebook_that_other_versions_ran_is_refused(executed, monkeypatch):
    monkeypatch.setattr(installation, "build_name", lambda: "another")
    with pytest.raises(BuildError, match="other versions"):
        converted("relia-html", executed[1])


def test_a_notebook_that_was_not_run_is_refused():
    with pytest.raises(BuildError, match="Run all its cells"):
        converted("relia-pdf", installation.notebook("freight-car"))


@pytest.fixture(scope="module")
def rerun(executed, tmp_path_factory):
    """As in JupyterLab: a cell is added, then changed and run again; and then the last cell is run again."""
    notebook = nbformat.read(executed[1], as_version=4)
    notebook.cells.insert(-1, nbformat.v4.new_code_cell(OURS))
    client = NotebookClient(notebook)
    with client.setup_kernel():
        send = client.kc.session.msg

        def run(index):
            named = {"cellId": notebook.cells[index].id}
            client.kc.session.msg = lambda *given, **more: send(*given, **more) | {"metadata": named}
            client.execute_cell(notebook.cells[index], index, execution_count=client.code_cells_executed + 1)

        last = len(notebook.cells) - 1
        for index in range(last + 1):
            run(index)
        notebook.cells[-2].source = OURS.replace("first", "second")
        run(last - 1)
        halfway = copy.deepcopy(notebook)
        run(last)
    path = tmp_path_factory.mktemp("rerun") / "run.ipynb"
    nbformat.write(notebook, path)
    return halfway, path


def test_a_cell_that_is_run_again_takes_the_place_of_its_last_run(rerun):
    html = converted("relia-html", rerun[1])
    counts = [html.count(words) for words in ("first thought", "second thought", "Our assumption")]
    assert counts == [0, 1, 1]
    assert "In this report, formula (" in html


def test_results_older_than_a_changed_cell_are_refused(rerun):
    with pytest.raises(BuildError, match="was not run after the cells above it"):
        get_exporter("relia-html")().from_notebook_node(rerun[0])


def test_a_report_from_an_edited_notebook_says_so_and_verifies(rerun, builder, tmp_path):
    (tmp_path / "report.pdf").write_bytes(converted("relia-pdf", rerun[1]))
    assert "An edited copy" in converted("relia-html", rerun[1])
    found = verify(tmp_path / "report.pdf", builder, notebook=rerun[1])
    assert found.passed, [finding.line for finding in found.findings]
