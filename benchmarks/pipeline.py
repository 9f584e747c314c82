"""relia against the stock chain, `papermill` and then `jupyter nbconvert`, on one notebook and a 400-car log."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import Measure
from benchmarks.running import fastest, report_command
from relia import installation
from tools.simulate import freight_car

BATCH = 30


def measure() -> list[Measure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        case, executed = freight_car.write_case(folder / "one"), folder / "executed.ipynb"
        batch = folder / "batch"
        for number in range(BATCH):
            shutil.copytree(case.parent, batch / str(number))
        costs = fastest(
            ["papermill", installation.notebook("freight-car"), executed, "-p", "params_file", case],
            ["jupyter", "nbconvert", "--to", "html", executed],
            report_command(case, "--force"),
            report_command(batch, "--force", "--jobs", 1),
            report_command(batch, "--force", "--jobs", 2),
            report_command(batch),
        )
        papermill, nbconvert, cold, one_job, two_jobs, unchanged = (cost.seconds for cost in costs)
        floor = float(subprocess.check_output([sys.executable, "-m", "benchmarks.floor", case]))
    stock, each = papermill + nbconvert, one_job / BATCH

    def against(name: str, seconds: float, base: float, target: float | None) -> Measure:
        return Measure(name, seconds / base, target, detail=f"{seconds:.2f} s against {base:.2f} s")

    return [
        against("One report from a cold start, to the stock chain", cold, stock, 0.8),
        against(f"Each of {BATCH} reports with --jobs 1, to the stock chain", each, stock, 0.25),
        against(f"The same {BATCH} unchanged, in all, to the stock chain", unchanged, stock, 0.25),
        Measure(
            "Speed with --jobs 2, to --jobs 1",
            one_job / two_jobs,
            1.6,
            True,
            f"{two_jobs:.1f} s against {one_job:.1f} s",
        ),
        against("A report of the batch, to the floor", each, floor, None),
    ]
