"""`python -m benchmarks [ROW…]` prints a Markdown table, and fails if a target is missed."""

import argparse
import compileall
import sys
from collections.abc import Iterator

from benchmarks import largest, pipeline, reading, scaling
from benchmarks.measure import Measure
from relia import installation

OTHER_ROWS = {"plant": largest.plant, "cars": largest.cars, "scaling": scaling.measure, "reading": reading.measure}
ROWS = [*pipeline.ROWS, *OTHER_ROWS]


def measures(rows: list[str]) -> Iterator[Measure]:
    yield from pipeline.measure([row for row in pipeline.ROWS if row in rows or "pipeline" in rows])
    for name, measure in OTHER_ROWS.items():
        if name in rows:
            yield from measure()


parser = argparse.ArgumentParser("python -m benchmarks", description="Speed and memory, as ratios in one run.")
parser.add_argument("rows", nargs="*", metavar="ROW", help=f"{', '.join(ROWS)}; by default, all")
chosen = parser.parse_args().rows or ROWS
if unknown := set(chosen) - {*ROWS, "pipeline"}:
    parser.error(f"no such row: {', '.join(sorted(unknown))}. Choose from {', '.join(ROWS)}.")

compileall.compile_dir(installation.PACKAGE, quiet=1)  # as pip has done for the libraries that relia is compared with
print("| Measure | Ratio | Target | Measured |\n|---|--:|---|---|", flush=True)
missed = False
for found in measures(chosen):
    print(found.as_row(), flush=True)
    missed |= not found.met
sys.exit(missed)
