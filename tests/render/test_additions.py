"""What analysts add to a notebook appears in the report, or is refused by its cell."""

import io
import json
import zipfile

import nbformat
import numpy as np
import page
import pandas as pd
import pytest
from nbformat.v4 import new_markdown_cell, new_output
from PIL import Image

from relia import BuildError, installation
from relia.document.frames import from_frame
from relia.document.mathml import spoken
from relia.render.outputs import payloads
from relia.run.job import Job
from relia.run.verification import verify

LATEX = r"""# Our model
$\newcommand{\rate}{\lambda_0}$ The law $ P = e^{-\rate t} $ costs $5 and $10, see \eqref{law}.
$$P(t)=e^{-\rate t}\tag{1}\label{law}$$
\begin{align} a_1 &= b_1 * c_1 \\ d &= \frac{1}{2} * e \end{align}
\begin{equation} f = \begin{cases} 1 & x > 0 \\ 0 & \text{иначе} \end{cases} \end{equation}

![The rig](rig.png)

#panic("x") <script>alert(1)</script>
"""
CELLS = [
    "import helpers\nprint('\\x1b[1;31m' + helpers.NOTE + '\\x1b[0m')\nprint('10%\\r100%')",
    "import pandas as pd\ncolumns = [('Run', 'least'), ('Run', 'most'), ('Cost', '')]\n"
    "frame = pd.DataFrame([[1, 2, 99999.99]], ['North'], pd.MultiIndex.from_tuples(columns))\nframe",
    "pd.DataFrame({'Share': [0.256, 0.744]}).style.format('{:.1%}').hide().highlight_max().set_caption('Styled')",
    "import matplotlib.pyplot as plt\nfigure = plt.figure('Drawn and returned')\nplt.plot([1, 2])\nfigure",
    "import matplotlib\nmatplotlib.use('Agg')\nfor name in ('First', 'Second'):\n"
    "    plt.plot([1, 3])\n    plt.title(name + ' on Agg')\n    plt.show()\n    plt.close()",
    "plt.figure('Left open')\nplt.hist([1, 2, 2])",
]
LATE = """from relia.document import Caution
report.show(Caution("few-depots", "All the cars ran from one depot.", could_change_verdict=True))
report.conclusion("A late word.")"""


@pytest.fixture(scope="module")
def added(build_report, write_case, edited_notebook, tmp_path_factory):
    folder = tmp_path_factory.mktemp("added")
    path = edited_notebook(folder / "ours.ipynb", new_markdown_cell(LATEX), *CELLS)
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(LATE))
    nbformat.write(notebook, path)
    (folder / "helpers.py").write_text("NOTE = 'Written by the helper'")
    Image.new("RGB", (60, 20), "navy").save(folder / "rig.png")
    case = write_case(folder, more="notebook: ours.ipynb\nextra_files: [helpers.py, rig.png]")
    report = build_report(case, formats=("pdf", "html", "docx"))
    report.folder = folder
    return report


def blocks_of(cell):
    return [payload["block"] for payload in payloads({"cells": [cell]}, {})]


def output_blocks(data):
    return blocks_of(nbformat.v4.new_code_cell(outputs=[new_output("display_data", data)]))


def test_each_addition_appears_once(added):
    once = "Written by the helper|North 1 2 99 999.99|— Styled|74.4%|— The rig|— Drawn and returned|— First on Agg"
    for shown in (added.pdf_text, added.html_text):
        for words in (*once.split("|"), "— Second on Agg", "— Left open", "costs $5 and $10", '#panic("x") <script>'):
            assert shown.count(words) == 1, words
        assert [words for words in ("\\", "[1;31m", "10%100", "array(", "#)") if words in shown] == []


def test_headers_stand_in_tiers_and_a_highlight_is_bold(added):
    html = added.files["report.html"].decode()
    assert 'colspan="2" rowspan="1">Run<' in html and 'colspan="1" rowspan="2">Cost<' in html
    assert '<b class="bold">74.4%' in html and '<b class="bold">25.6%' not in html
    word = zipfile.ZipFile(io.BytesIO(added.files["report.docx"])).read("word/document.xml")
    assert word.count(b'<w:vMerge w:val="restart"') == word.count(b'<w:vMerge w:val="continue"') == 2


def test_the_pdf_with_the_additions_passes_the_validator(added):
    for profile in ("3b", "ua1"):
        assert [
            one.message for one in page.validate_pdf_bytes(added.files["report.pdf"], profile=profile).failures
        ] == []


def test_a_cell_after_finish_still_warns_and_reserves(added):
    assert added.warnings == ["few-depots"]
    assert "data-in-doubt" in [one["code"] for one in added.results["reservations"]]
    assert added.html_text.count("How to reproduce this report") == 2  # with the contents
    assert "There are no warnings" not in added.html_text
    assert added.html_text.index("A late word.") < added.html_text.index("Prepared by")


def test_the_kept_notebook_is_valid_and_shows_numbers_for_references(added):
    notebook = nbformat.reads(added.files["report.ipynb"].decode(), as_version=4)
    nbformat.validate(notebook)
    views = "".join(
        one.get("data", {}).get("text/html", "") for cell in notebook.cells for one in cell.get("outputs", ())
    )
    assert "Table 1 — " in views and '<a href="#table-' in views


@pytest.mark.parametrize(
    ("values", "shown"),
    [
        ([99999.99, 0.1 + 0.2, 0.1234567890123], ["99 999.99", "0.3", "0.1234567890123"]),
        ([1 / 3, 2e6 / 3], ["0.333333", "666 666.666667"]),
        (np.array([0.1], dtype="float32"), ["0.1"]),
        ([1234567890123456789], ["1234567890123456789"]),
    ],
)
def test_a_frame_keeps_the_digits_that_were_typed(values, shown):
    assert [row[0].replace("\u00a0", " ") for row in from_frame(pd.DataFrame({"x": values})).rows] == shown


@pytest.mark.parametrize(
    ("source", "said"),
    [
        (r"$\displaystyle \frac{x^{2}}{2} + \sin{\left(x \right)}$", "(x^2)/2+sin(x)"),  # as SymPy writes them
        (r"$\displaystyle \left[\begin{matrix}1 & a\\0 & 1\end{matrix}\right]$", "[1a;01]"),
        (r"\begin{eqnarray} a &=& b \end{eqnarray}", "a=b"),
        (r"\[ \sqrt{2} \]", "√2"),
    ],
)
def test_a_latex_output_is_a_formula_though_a_picture_comes_with_it(source, said):
    (block,) = output_blocks({"text/latex": source, "image/png": "AAAA", "text/plain": "x"})
    assert "".join(spoken(block["lines"][0]).split()) == said


@pytest.mark.parametrize(
    ("source", "formulas"),
    [
        ("$a_1 * b_2$ and $c_3 * d$", ["a_1 * b_2", "c_3 * d"]),
        ("`$a$` and \\$b\\$\n\n```\n$c$\n```\n\n    $d$", []),
        ("From 5$ to 10$, or $5-$10.", []),
        ("$2x$ and \\\\( y \\\\)", ["2x", "y"]),
        ("| a |\n|---|\n| $|x|$ |", ["|x|"]),
    ],
)
def test_mathematics_is_found_where_jupyterlab_finds_it(source, formulas):
    blocks = blocks_of(new_markdown_cell(source))
    texts = [text for one in blocks for row in one.get("rows", [[one.get("text", "")]]) for text in row]
    spans = [span for text in texts for span in text]
    assert [span[1] for span in spans if span[0] == "math"] == formulas
    assert "\ue000" not in json.dumps(blocks, ensure_ascii=False)


@pytest.mark.parametrize(
    ("source", "message"),
    [(r"$\nosuch x$", "cannot be typeset"), ("![](gone.png)", "List it under extra_files"), (r"$\frac{1$", "Correct")],
)
def test_what_cannot_be_shown_is_refused_by_its_cell(source, message):
    with pytest.raises(BuildError, match=f"cell 1: .*{message}"):
        blocks_of(new_markdown_cell(source))


def test_the_report_verifies_with_the_verifiers_copy_of_the_module(added, builder, tmp_path):
    folder = added.folder
    (tmp_path / "report.pdf").write_bytes(added.files["report.pdf"])
    assert verify(tmp_path / "report.pdf", builder, notebook=folder / "ours.ipynb").passed


def test_a_carried_module_is_never_run(builder, write_case, edited_notebook, tmp_path):
    notebook = edited_notebook(tmp_path / "ours.ipynb", "import helpers")
    write_case(tmp_path, more="notebook: ours.ipynb\nextra_files: [helpers.py]")
    inputs = {path.name: path.read_bytes() for path in tmp_path.iterdir()} | {"helpers.py": b"1 / 0"}
    job = Job(tmp_path, "case.yaml", formats=(), inputs=inputs, programs={"ours.ipynb": notebook.read_bytes()})
    assert "helpers.py is a program too" in builder.build(job).message


@pytest.mark.parametrize("version", [(3, 0), (4, 2)])
def test_a_notebook_of_an_older_format_and_with_no_tags_reads_the_users_data(
    build_report, write_case, tmp_path, version
):
    notebook = nbformat.read(installation.notebook("freight-car"), as_version=4)
    notebook.cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in notebook.cells:
        cell.metadata = {}
        del cell["id"]
    notebook.metadata, notebook.nbformat_minor = {}, version[1]
    (tmp_path / "ours.ipynb").write_text(json.dumps(nbformat.convert(notebook, version[0])))
    report = build_report(write_case(tmp_path, more="notebook: ours.ipynb"), formats=())
    assert report.results["indicators"][0]["total"] == 600_000


def test_a_notebook_that_reads_other_parameters_is_refused(builder, write_case, tmp_path):
    source = installation.notebook("freight-car").read_text("utf-8").replace("METHOD, params_file, overrides", "METHOD")
    (tmp_path / "ours.ipynb").write_text(source, "utf-8")
    write_case(tmp_path, more="notebook: ours.ipynb")
    assert "read example-en.yaml, not this" in builder.build(Job(tmp_path, "case.yaml", formats=())).message
