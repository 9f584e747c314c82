"""Users' copies of the notebooks and templates of release 0.1.0 keep working. The archive holds them unchanged."""

import shutil
import zipfile
from pathlib import Path

import pytest

from relia import installation
from relia.methods import FOLDERS

RELEASED = zipfile.Path(Path(__file__).parents[1] / "released" / "programs-0.1.0.zip")


@pytest.mark.parametrize("method", [path.stem for path in (RELEASED / "notebooks").iterdir()])
def test_a_released_notebook_gives_todays_results(build_report, tmp_path, method):
    assert method in FOLDERS
    folder = shutil.copytree(installation.EXAMPLES / method, tmp_path / method)
    (folder / "ours.ipynb").write_bytes((RELEASED / "notebooks" / f"{method}.ipynb").read_bytes())
    old = build_report(folder / "example-en.yaml", "notebook=ours.ipynb", formats=("html",))
    today = build_report(installation.example(method))
    assert old.results == today.results
    assert old.html_text.count("Table ") == today.html_text.count("Table ")


@pytest.mark.parametrize(
    "names",
    [
        "report.typ.j2 style.typ.j2 words.j2 report.html.j2 blocks.html.j2 report.css blocks.css",
        "report.typ.j2 report.html.j2",
        "style.typ.j2 blocks.html.j2",
    ],
)
def test_released_templates_work_alone_or_among_todays(build_report, write_case, edited_notebook, tmp_path, names):
    (tmp_path / "house").mkdir()
    for name in names.split():
        (tmp_path / "house" / name).write_bytes((RELEASED / "templates" / name).read_bytes())
    tiers = "import pandas as pd\npd.DataFrame({('Run', 'least'): [17], ('Run', 'most'): [29]})"
    edited_notebook(tmp_path / "ours.ipynb", tiers)
    more = ("report.customer=Example Leasing", "report.supersedes.number=3/2024")
    report = build_report(write_case(tmp_path, more="templates: house\nnotebook: ours.ipynb"), *more)
    for shown in (report.pdf_text, report.html_text):
        for expected in ("Customer: Example Leasing", "replaces No. 3/2024", "least", "17 29", "End of the document"):
            assert expected in shown
