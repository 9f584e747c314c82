"""The summaries of release 0.1.0's examples, and the results that were corrected since."""

import json
from functools import partial
from pathlib import Path

import pytest

from relia import installation
from relia.inputs.files import Files
from relia.inputs.parameter_file import read_parameter_file
from relia.inputs.validation import validate
from relia.methods import find_method
from relia.run.job import Job
from relia.run.pdf_pages import Document
from relia.run.verification import Mark, Verification, corrections
from relia.run.verification.corrections import Correction, corrections_for, undo_all
from relia.run.verification.printed_numbers import figures_from
from relia.run.verification.results import compare_with_another_build
from relia.run.verification.summary import FirstRelease, printed_summary
from tests.run import copies

SUMMARY_FIGURES = json.loads(Path(__file__).with_name("summary-figures.json").read_bytes())


@pytest.fixture(scope="module")
def examples(released, tmp_path_factory):
    found = json.loads(released["summaries.json"])
    for one in found.values():
        files = Files(tmp_path_factory.getbasetemp(), only={"case.yaml": one["parameters"].encode()})
        one["params"] = validate(
            read_parameter_file(files, "case.yaml", ()), find_method(one["results"]["method"]).params
        )
    return found


def test_each_summary_keeps_to_its_results_and_no_figure_of_it_can_be_changed(examples):
    assert len(examples) == 21
    for name, example in examples.items():
        yardstick, text = FirstRelease(example["results"], example["params"]), example["summary"]
        assert yardstick.departure(text) is None, name
        for token in figures_from(text) if not name.endswith("-ru") else ():
            first = text[token.start]
            other = str((int(first) + 4) % 9 + 1) if first.isdecimal() else "✗" if first == "✓" else "✓"
            assert yardstick.departure(text[: token.start] + other + text[token.start + 1 :]), (name, token)


@pytest.mark.parametrize("example", SUMMARY_FIGURES)
def test_a_summary_keeps_the_figures_that_stored_reports_are_verified_against(build_report, example):
    pdf = build_report(installation.example(*example.split("/"))).files["report.pdf"]
    printed = [token.text for token in figures_from(printed_summary(Document(pdf)).text)]
    assert printed == SUMMARY_FIGURES[example].split()


@pytest.mark.parametrize("case", ["one-failure", "redundant", "passed-then-fixed", "last-year", "late-start"])
def test_a_corrected_result_is_computed_as_it_was(released, builder, case):
    files = {name.rpartition("/")[2]: one for name, one in released.items() if name.startswith(f"corrected/{case}/")}
    stated, today = json.loads(files.pop("results.json")), json.loads(files.pop("corrected.json"))
    fixes = corrections_for(stated["method"], (0, 1, 0))
    built = builder.build(Job(Path(), "case.yaml", formats=(), inputs=files, prelude=partial(undo_all, fixes)))

    def judged(results):
        compared = compare_with_another_build(results, today, fixes, json.loads(built.files["results.json"]))
        return Verification(tuple(compared.findings), pages_compared=False)

    honest = judged(stated)
    assert honest.status() == 0, honest.findings
    assert {"correction", "verdict-now"} <= {finding.code for finding in honest.findings}
    other = "inconclusive" if stated["verdict"] == "complies" else "complies"
    assert judged(stated | {"verdict": other}).status() == 1
    assert corrections_for(stated["method"], (0, 2, 0)) == []


def test_a_correction_that_cannot_be_undone_excuses_no_verdict_or_summary_figure(released, verified, monkeypatch):
    monkeypatch.setattr(corrections, "CORRECTIONS", [Correction("freight-car", "indicators verdict", "All changed.")])
    pdf = released["passing/report.pdf"]

    def claiming(pdf, **values):
        results = json.loads(copies.attached(pdf, "results.json"))
        results["indicators"][0] |= values
        return verified(copies.with_attachments(pdf, {"results.json": json.dumps(results).encode()}))

    minor = claiming(pdf, total=600001.0)
    assert (minor.status(), Mark.CORRECTED in {one.mark for one in minor.findings}) == (0, True)
    forged = claiming(copies.with_letters_swapped(pdf, "300", "900"), estimate=900000.0)
    assert (forged.status(), forged.conclusion[:13]) == (1, "Not confirmed")
