"""Each built-in method's notebook, its tables for the analyst, and its `analyse`, held against each other."""

import re
from unittest import mock

import nbformat
import pytest

import relia
from relia import installation
from relia.document import Report, charts, ledger, previews
from relia.document.blocks import MIME_TYPE
from relia.inputs.loading import load
from relia.methods import FOLDERS, find_method, relay_mtbf
from relia.run.starter import write_starter
from relia.stats import Interval


def step_through(method, path, overrides=()):
    """Run the cells here, with the analyst's tables and without figures. Returns the results and those tables."""
    shown, tables = [], []
    names = {"params_file": path, "overrides": list(overrides)}
    with (
        mock.patch.object(charts, "as_svg", return_value="<svg></svg>"),
        mock.patch.object(ledger, "display", lambda bundle, **_options: shown.append(bundle[MIME_TYPE])),
        mock.patch.object(Report, "preview", lambda _self, *given: tables.append(previews.preview_html(*given))),
    ):
        for cell in nbformat.read(find_method(method).notebook, as_version=4).cells:
            if cell.cell_type == "code" and "parameters" not in cell.metadata.get("tags", ()):
                exec(cell.source, names)
    (results,) = (payload["blocks"][0]["values"] for payload in shown if payload.get("part") == "results")
    return {key: value for key, value in results.items() if key not in ("format", "method", "warnings")}, tables


ONE_DAY = {"report.period.start": "2024-06-01", "report.period.end": "2024-06-01"}
CASES = [(method, "example-ru.yaml", ONE_DAY) for method in FOLDERS]
CASES += [(path.parent.name, path.name, {}) for path in sorted(installation.EXAMPLES.glob("*/plan.yaml"))]
CASES += [("aerospace-cyclic", "system.yaml", {}), ("relay-mtbf", "example-en.yaml", {})]


@pytest.mark.parametrize(("method", "name", "overrides"), CASES)
def test_analyse_gives_the_notebooks_results_and_the_steps_show_readable_tables(method, name, overrides):
    path = installation.EXAMPLES / method / name
    results, tables = step_through(method, path, [f"{key}={value}" for key, value in overrides.items()])
    analysis = relia.analyse(path, overrides=overrides)
    assert analysis.results == results
    # Records that one day cannot hold put a pass in doubt.
    in_doubt = "data-in-doubt" in [one.code for one in analysis.reservations]
    assert in_doubt == bool(overrides)
    assert sum(map(bool, tables)) >= (1 if name == "plan.yaml" else 3)
    assert not re.search(r"\(…\)|>nan<|>None<| at 0x", "".join(tables))


def test_a_doubt_of_the_readers_qualifies_a_pass_until_it_is_accepted(write_case, tmp_path):
    path = write_case(tmp_path)
    plain = relia.analyse(path)
    assert (plain.verdict, plain.reservations) == ("complies", [])
    with mock.patch("relia.inputs.loading.notices", return_value=[mock.Mock(code="x", message="Row 7 is hidden.")]):
        (reservation,) = relia.analyse(path).reservations
        accepted = relia.analyse(path, overrides={"accepted_reservations.data-in-doubt": "we looked"})
    assert "Row 7 is hidden." in reservation.message
    assert (accepted.reservations, accepted.results["accepted_reservations"][0]["reason"]) == ([], "we looked")


def test_a_starters_notebook_reads_its_parameters_and_is_named_by_them(tmp_path):
    params_file, *_tables, copy = write_starter("relay-mtbf", tmp_path / "блоки #1", "ru", notebook=True)
    notebook = nbformat.read(copy, as_version=4)
    nbformat.validate(notebook)
    assert notebook.cells[0].source.startswith("# Средняя наработка")
    given = {}
    exec(notebook.cells[1].source, given)
    assert load(relay_mtbf.METHOD, copy.parent / given["params_file"]).params.notebook == copy.name == "блоки #1.ipynb"
    assert given["params_file"] == params_file.name


def test_a_batch_never_looks_at_a_preview(build_report, write_case, edited_notebook, tmp_path):
    edited_notebook(tmp_path / "ours.ipynb", "report.preview('Only mine', lambda: 1 / 0)", "assessments[0].observed")
    report = build_report(write_case(tmp_path, more="notebook: ours.ipynb"), formats=("html",))
    assert "Only mine" not in report.html_text
    # A result that a cell ends with is the analyst's addition, and appears as a table.
    assert "total 600 000" in report.html_text
    assert "Observed(" not in report.html_text


def test_a_result_displays_as_a_table_and_users_text_stays_text():
    plan = relay_mtbf.plan(load(relay_mtbf.METHOD, relay_mtbf.METHOD.example()).params)
    assert f"failure_limit</th><td>{plan.failure_limit}</td>" in previews.result_html(plan)
    assert "&lt;b&gt;" in previews.result_html({"<b>": Interval(1.0, 2.0)})
    assert previews.result_html([1, 2]) is None


def test_a_preview_never_rounds_a_bound_onto_its_norm():
    assert "<td>49\u00a0999.99</td>" in previews.preview_html("", {"bound": 49999.99, "norm": 50000.0})
