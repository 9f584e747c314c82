"""Each method at ten times its usual input, and at the largest sizes that it is meant for."""

import tempfile
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from benchmarks.measure import Measure, of_memory, of_time
from benchmarks.running import Cost, fastest, report_command
from relia.methods import FOLDERS

MEMORY_LIMIT_MB = 1500
# The size in words and as a multiple of the usual input, and the most times slower that it may be.
LARGEST = {
    "relay-mtbf": ("100,000 units", 223, None),
    "flight-risk": ("a million states", 260, 3.0),
}


def measure() -> Iterator[Measure]:
    for method in FOLDERS:
        size, scale, target = LARGEST.get(method, ("", 0, None))
        usual, tenfold, *largest = costs(method, [1, 10, scale], rounds=2) if scale else costs(method, [1, 10], 1)
        yield of_time(f"{method}, tenfold input: time", tenfold.seconds, usual.seconds, 10)
        yield of_memory(f"{method}, tenfold input: memory", tenfold.megabytes, usual.megabytes, 10)
        for cost in largest:
            yield of_time(f"{method}, {size}: time", cost.seconds, usual.seconds, target)
            yield of_memory(f"{method}, {size}: memory, to 1.5 GB", cost.megabytes, MEMORY_LIMIT_MB, 1)


def costs(method: str, scales: list[int], rounds: int = 2) -> list[Cost]:
    simulation = import_module(f"tools.simulate.{FOLDERS[method]}")
    with tempfile.TemporaryDirectory() as name:
        cases = [simulation.write_case(Path(tempfile.mkdtemp(dir=name)), scale) for scale in scales]
        return fastest(*(report_command(case, "--force") for case in cases), rounds=rounds, memory=True)
