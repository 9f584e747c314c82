"""Prints the seconds that the calculation, the figures and the Typst compile take in a warm process.

There is no notebook, export, HTML, manifest or new process here, so no report can be faster.
"""

import sys
import tempfile
import time
from pathlib import Path

import nbformat

from relia import installation
from relia.document.blocks import flattened
from relia.inputs.loading import load
from relia.methods import freight_car
from relia.methods.freight_car import wording
from relia.render import pdf
from relia.render.outline import assemble
from relia.run import engine


def calculate_and_draw(case: Path) -> None:
    inputs = load(freight_car.METHOD, case)
    params, data = inputs.params, inputs.data
    assessments = [freight_car.assess(freight_car.plan(one, params), params, data) for one in params.indicators]
    findings = [wording.finding(freight_car.outlook(one, params, data), params) for one in assessments]
    patterns = [
        wording.constant_rate(freight_car.rate_history(params, data)),
        wording.frequent_failures(freight_car.ranking(data), data),
    ]
    list(flattened([findings, patterns]))


def floor(case: Path) -> float:
    source = nbformat.read(installation.notebook("freight-car"), as_version=4)
    notebook = engine.execute(source, {"params_file": case.name}, case.parent).notebook
    assert notebook is not None
    outline = assemble(notebook)
    with tempfile.TemporaryDirectory() as name:
        pdf.write_source(Path(name), notebook, outline, {}, {})
        start = time.perf_counter()
        calculate_and_draw(case)
        # Only the first compile counts: Typst would answer a second one from its cache.
        pdf.compile_source(Path(name), outline)
        return time.perf_counter() - start


if __name__ == "__main__":
    print(floor(Path(sys.argv[1])))
