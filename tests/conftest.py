"""Reports built for the tests, and read back."""

import json
import re
from dataclasses import dataclass
from html.parser import HTMLParser
from io import BytesIO
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from pypdf import PdfReader

from relia.language import choose_language
from relia.run.builder import Builder
from relia.run.job import Built, Job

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

    @property
    def pdf(self):
        return PdfReader(BytesIO(self.files["report.pdf"]))

    @property
    def pdf_text(self):
        return one_line(" ".join(page.extract_text() for page in self.pdf.pages))

    @property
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
