"""Each method at ten times its usual input, and at the largest sizes that it is meant for."""

import tempfile
from importlib import import_module
from pathlib import Path

from benchmarks.measure import Measure
from benchmarks.running import Cost, report_cost
from relia.methods import FOLDERS

MEMORY_LIMIT_MB = 1500
# The method, the size in words and as a multiple of the usual input, and the most times slower that it may be.
LARGEST = [
    ("freight-car", "200,000 cars", 500, 5.0),
    ("flight-risk", "a million states", 260, 3.0),
    ("relay-mtbf", "100,000 units", 223, None),
]


def measure() -> list[Measure]:
    measures = []
    usual = {method: _cost(method, 1) for method in FOLDERS}
    for method in FOLDERS:
        larger = _cost(method, 10)
        measures.append(_time(f"{method}, tenfold input: time", larger, usual[method], 10))
        detail = f"{larger.megabytes:.0f} MB against {usual[method].megabytes:.0f} MB"
        measures.append(
            Measure(f"{method}, tenfold input: memory", larger.megabytes / usual[method].megabytes, 10, detail=detail)
        )
    for method, size, scale, target in LARGEST:
        largest = _cost(method, scale)
        measures.append(_time(f"{method}, {size}: time, to the example's", largest, usual[method], target))
        memory = largest.megabytes / MEMORY_LIMIT_MB
        measures.append(
            Measure(f"{method}, {size}: memory, to 1.5 GB", memory, 1, detail=f"{largest.megabytes:.0f} MB")
        )
    return measures


def _cost(method: str, scale: int) -> Cost:
    with tempfile.TemporaryDirectory() as name:
        case = import_module(f"tools.simulate.{FOLDERS[method]}").write_case(Path(name), scale)
        return report_cost(case, "--force", repeats=2, memory=True)


def _time(name: str, cost: Cost, usual: Cost, target: float | None) -> Measure:
    return Measure(
        name, cost.seconds / usual.seconds, target, detail=f"{cost.seconds:.1f} s against {usual.seconds:.1f} s"
    )
