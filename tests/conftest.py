"""Reports built for the tests, and read back."""

import contextlib
import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from functools import cached_property
from html import escape
from html.parser import HTMLParser
from io import BytesIO
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest
from hypothesis import HealthCheck, settings
from pypdf import PdfReader

from relia import installation
from relia.language import choose_language
from relia.run.builder import Builder
from relia.run.job import Built, Job

os.environ["LANGUAGE"] = "en"  # the tests read messages in English, whatever the system's locale
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


def one_line(text):
    return re.sub(r"\s+", " ", text.replace("\u200b", ""))


class _VisibleText(HTMLParser):
    def __init__(self):
        super().__init__()
        self.pieces = []

    def handle_starttag(self, tag, attrs):
        self.pieces.append(" " * (tag in ("p", "td", "th", "li", "div", "h1", "h2", "h3", "figcaption")))

    def handle_data(self, data):
        self.pieces.append("" if self.lasttag == "style" else data)


@dataclass
class ReadBack:
    """In its texts, every run of white space is one plain space."""

    files: dict

    @property
    def results(self):
        return json.loads(self.files["results.json"])

    @property
    def warnings(self):
        return [warning["code"] for warning in self.results["warnings"]]

    @cached_property
    def pdf(self):
        return PdfReader(BytesIO(self.files["report.pdf"]))

    @cached_property
    def pdf_text(self):
        return one_line(" ".join(page.extract_text() for page in self.pdf.pages))

    @cached_property
    def html_text(self):
        parser = _VisibleText()
        parser.feed(self.files["report.html"].decode())
        return one_line("".join(parser.pieces))


@pytest.fixture(scope="session")
def builder():
    with Builder() as shared:
        yield shared


@pytest.fixture(scope="session")
def build_report(builder):
    """`build_report(path, "key=value", formats=("html",))`. The same request is built only once."""
    done = {}

    def build(path, *overrides, formats=("pdf", "html")):
        path = Path(path).absolute()
        key = (path, path.read_bytes(), overrides, tuple(formats))
        if key not in done:
            outcome = builder.build(Job(path.parent, path.name, overrides, tuple(formats)))
            assert isinstance(outcome, Built), outcome.message
            done[key] = ReadBack(outcome.files)
        return done[key]

    return build


@pytest.fixture(autouse=True)
def _english_after_each_test():
    yield
    choose_language("en")


@pytest.fixture(scope="session")
def link():
    """`link(path, target)`: a symbolic link, or else the test is skipped."""

    def make(path, target):
        with contextlib.suppress(OSError):
            path.symlink_to(target)
        if not path.is_symlink():  # Wine reports success, and makes none
            pytest.skip("this user may not make links")

    return make


SMALL_CASE = """\
method: freight-car
report:
  object: {name: Open car, designation: 12-0000, manufacturer: Works, specification: TU 1}
  programme: PM 1
  period: {start: 2024-01-15, end: 2025-01-14}
data: {cars: cars.csv, failures: failures.csv}
indicators:
  - {kind: mtbf, norm: 50000 km}
"""


@pytest.fixture(scope="session")
def write_case():
    """`write_case(folder, name, more)`: a small freight-car test that complies, with `more` lines of parameters."""

    def write(folder, name="case", more=""):
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "cars.csv").write_text("car,run_km\nA1,200000\nA2,150000\nA3,250000\n", encoding="utf-8")
        (folder / "failures.csv").write_text("car,class\nA1,design\nA3,component\nA2,operator\n", encoding="utf-8")
        (folder / f"{name}.yaml").write_text(SMALL_CASE + more, encoding="utf-8")
        return folder / f"{name}.yaml"

    return write


@pytest.fixture(scope="session")
def edited_notebook():
    """`edited_notebook(path, *cells)`: the freight-car notebook with cells added before its last. A str is code."""

    def write(path, *cells):
        notebook = nbformat.read(installation.notebook("freight-car"), as_version=4)
        notebook.cells[-1:-1] = [nbformat.v4.new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells]
        nbformat.write(notebook, path)
        return path

    return write


@pytest.fixture(scope="session")
def relia_command():
    """`relia_command("report", path)`: the command in a process of its own."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "relia", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=280, **options)

    return run


@pytest.fixture(scope="session")
def in_browser(tmp_path_factory):
    """`in_browser(html, script, width)`: what a script returns of the page, as a real browser lays it out.

    The page forbids scripts, so the script runs in a parent page, and `page` is the document in its frame.
    """
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if browser is None:
        pytest.skip("no Chromium is installed")

    def measure(html, script, width=1280):
        folder = tmp_path_factory.mktemp("browser")
        (folder / "outer.html").write_text(
            f'<meta charset="utf-8"><iframe style="width:{width}px;height:800px;border:0" srcdoc="{escape(html)}">'
            "</iframe><script>async function measure(page) { await page.fonts.ready;"
            f"const found = (() => {{ {script} }})();"
            "document.body.textContent = 'FOUND' + encodeURIComponent(JSON.stringify(found)) };"
            "onload = () => measure(frames[0].document)</script>",
            encoding="utf-8",
        )
        flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
        flags += " --disable-component-update --disable-sync --virtual-time-budget=5000 --dump-dom"
        flags += " --no-sandbox" if hasattr(os, "geteuid") and os.geteuid() == 0 else ""
        command = [browser, *flags.split(), f"--user-data-dir={folder / 'profile'}", (folder / "outer.html").as_uri()]
        dump = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True).stdout
        return json.loads(unquote(re.search(r"<body>FOUND([^<]*)", dump)[1]))

    return measure
