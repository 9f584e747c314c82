"""`python -m tools.calibration [--trials N] [METHOD...]` prints the table of docs/reservations.md.

Its status is 1 if a row misses its target by more than the noise of the simulation.
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from tools.calibration.methods import METHODS, scenarios_of
from tools.calibration.scenario import Rates


def measure(trials: int, row: tuple[str, int]) -> Rates:
    method, position = row
    return scenarios_of(method)[position].rates(trials)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="*", metavar="METHOD", default=METHODS, help=", ".join(METHODS))
    parser.add_argument("--trials", type=int, default=1000, help="simulated tests for each row")
    options = parser.parse_args()
    rows = [(method, position) for method in options.methods for position in range(len(scenarios_of(method)))]
    print("| Method | Truth | Complies | Plain pass | Target |\n|---|---|--:|--:|--:|")
    missed = 0
    with ProcessPoolExecutor() as pool:
        for (method, position), rates in zip(rows, pool.map(partial(measure, options.trials), rows), strict=True):
            scenario = scenarios_of(method)[position]
            truth = f"*Good:* {scenario.truth}" if scenario.good else scenario.truth
            target = f"{'≥' if scenario.good else '≤'} {scenario.target:.0%}"
            if not scenario.meets_target(rates):
                target += ", missed"
            missed += not scenario.meets_target(rates, slack=scenario.noise(options.trials))
            print(f"| `{method}` | {truth} | {rates.complies:.0%} | {rates.plain:.0%} | {target} |", flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
