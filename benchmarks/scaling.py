"""Each method at ten times its usual input, and at the largest sizes that it is meant for."""

import tempfile
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from benchmarks.measure import Measure
from benchmarks.running import Cost, fastest, report_command
from relia.methods import FOLDERS

MEMORY_LIMIT_MB = 1500
# The size in words and as a multiple of the usual input, and the most times slower that it may be.
LARGEST = {
    "freight-car": ("200,000 cars", 500, 5.0),
    "relay-mtbf": ("100,000 units", 223, None),
    "flight-risk": ("a million states", 260, 3.0),
}


def measure() -> Iterator[Measure]:
    for method in FOLDERS:
        size, scale, target = LARGEST.get(method, ("", 0, None))
        usual, tenfold, *largest = _costs(method, [1, 10, scale] if scale else [1, 10])
        yield _time(f"{method}, tenfold input: time", tenfold, usual, 10)
        yield _memory(f"{method}, tenfold input: memory", tenfold, usual.megabytes, 10)
        for cost in largest:
            yield _time(f"{method}, {size}: time", cost, usual, target)
            yield _memory(f"{method}, {size}: memory, to 1.5 GB", cost, MEMORY_LIMIT_MB, 1)


def _costs(method: str, scales: list[int]) -> list[Cost]:
    simulation = import_module(f"tools.simulate.{FOLDERS[method]}")
    with tempfile.TemporaryDirectory() as name:
        cases = [simulation.write_case(Path(tempfile.mkdtemp(dir=name)), scale) for scale in scales]
        return fastest(*(report_command(case, "--force") for case in cases), rounds=2, memory=True)


def _time(name: str, cost: Cost, usual: Cost, target: float | None) -> Measure:
    detail = f"{cost.seconds:.1f} s against {usual.seconds:.1f} s"
    return Measure(name, cost.seconds / usual.seconds, target, detail=detail)


def _memory(name: str, cost: Cost, megabytes: float, target: float) -> Measure:
    detail = f"{cost.megabytes:.0f} MB against {megabytes:.0f} MB"
    return Measure(name, cost.megabytes / megabytes, target, detail=detail)
