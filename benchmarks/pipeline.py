"""relia against the stock chain, `papermill` and then `jupyter nbconvert`, on one notebook and a 400-car log."""

import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from benchmarks.measure import Measure, of_time
from benchmarks.running import ROUNDS, Command, fastest, report_command
from relia import installation
from tools.simulate import freight_car

BATCH = 30
_STOCK = ("papermill", "nbconvert")
# The commands that each row needs. `unchanged` runs over the reports that `fork` has built.
ROWS = {
    "cold": (*_STOCK, "cold"),
    "batch": (*_STOCK, "fork"),
    "spawn": ("fork", "spawn"),
    "jobs": ("fork", "two jobs"),
    "unchanged": (*_STOCK, "fork", "unchanged"),
    "check": ("cold", "check"),
    "floor": ("fork",),
}
# Runs of a few seconds scatter the most, and more turns cost them little.
_SHORT_ROWS, _SHORT_ROUNDS = ("cold", "check"), 8


def measure(rows: Sequence[str]) -> list[Measure]:
    short = _in_turns([row for row in rows if row in _SHORT_ROWS], _SHORT_ROUNDS)
    return short + _in_turns([row for row in rows if row not in _SHORT_ROWS], ROUNDS)


def _in_turns(rows: Sequence[str], rounds: int) -> list[Measure]:
    if not rows:
        return []
    with tempfile.TemporaryDirectory() as name:
        case = freight_car.write_case(Path(name) / "one")
        needed = {key: command for key, command in _commands(case).items() if any(key in ROWS[row] for row in rows)}
        costs = fastest(*needed.values(), rounds=rounds)
        seconds = {key: cost.seconds for key, cost in zip(needed, costs, strict=True)}
        if "floor" in rows:
            seconds["floor"] = float(subprocess.check_output([sys.executable, "-m", "benchmarks.floor", case]))
    return [_row(row, seconds) for row in rows]


def _commands(case: Path) -> dict[str, Command]:
    folder = case.parent.parent
    executed, batch = folder / "executed.ipynb", folder / "batch"
    for number in range(BATCH):
        # Each has its own records, or Typst would answer the later ones from its cache.
        freight_car.write_case(batch / str(number), seed=number + 1)
    one_job = report_command(batch, "--force", "--jobs", 1)
    return {
        "papermill": Command(["papermill", installation.notebook("freight-car"), executed, "-p", "params_file", case]),
        "nbconvert": Command(["jupyter", "nbconvert", "--to", "html", executed]),
        "cold": report_command(case, "--force"),
        "check": Command(["relia", "check", case]),
        "spawn": replace(one_job, environment={"RELIA_START_METHOD": "spawn"}),
        "fork": one_job,  # the default on Linux; elsewhere this is `spawn` too
        "two jobs": report_command(batch, "--force", "--jobs", 2),
        "unchanged": report_command(batch),
    }


def _row(row: str, seconds: dict[str, float]) -> Measure:
    stock, each = sum(seconds.get(key, 0) for key in _STOCK), seconds.get("fork", 0) / BATCH
    match row:
        case "cold":
            return of_time("One report from a cold start, to the stock chain", seconds["cold"], stock, 0.45)
        case "batch":
            return of_time(f"Each of {BATCH} reports with `--jobs 1`, to the stock chain", each, stock, 0.14)
        case "spawn":
            return of_time("That batch under `spawn`, to `fork`", seconds["spawn"], seconds["fork"], 1.3)
        case "jobs":
            name = "That batch with `--jobs 1`, to `--jobs 2`"
            return of_time(name, seconds["fork"], seconds["two jobs"], 1.6, at_least=True)
        case "unchanged":
            return of_time("That batch again, unchanged, in all, to the stock chain", seconds[row], stock, 0.25)
        case "check":
            return of_time("`relia check`, to a report from a cold start", seconds["check"], seconds["cold"], None)
        case _:
            return of_time("A report of the batch, to the floor", each, seconds["floor"], None)
