"""A whole plant, against the first release, and a whole fleet, against a fifth of it."""

import compileall
import io
import os
import re
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from importlib import metadata
from pathlib import Path

from benchmarks.measure import Measure, of_memory, of_time
from benchmarks.running import fastest, report_command
from benchmarks.scaling import MEMORY_LIMIT_MB, costs
from tools.simulate import residual_life

FIRST_RELEASE = "4ef75e6"
PLANT_MEMORY_MB = 700


def plant() -> Iterator[Measure]:
    with tempfile.TemporaryDirectory() as name:
        command = report_command(residual_life.write_case(Path(name), scale=10), "--force")
        released = replace(command, environment=first_release(Path(name) / "released"))
        before, now = fastest(released, command, rounds=2, memory=True)
    yield of_time(f"200 plant groups: time, to commit {FIRST_RELEASE}", now.seconds, before.seconds, 1 / 3)
    yield of_memory("200 plant groups: memory, to 700 MB", now.megabytes, PLANT_MEMORY_MB, 1)
    yield of_memory(f"200 plant groups: memory, to commit {FIRST_RELEASE}", now.megabytes, before.megabytes, None)


def cars() -> Iterator[Measure]:
    usual, fifth, whole = costs("freight-car", [1, 500, 2500])
    yield of_time("200,000 cars: time, to 400", fifth.seconds, usual.seconds, 5)
    yield of_time("1,000,000 cars: time, to 200,000", whole.seconds, fifth.seconds, 6)
    yield of_memory("1,000,000 cars: memory, to 1.5 GB", whole.megabytes, MEMORY_LIMIT_MB, 1)


def first_release(folder: Path) -> dict[str, str]:
    """Unpack it from git, and return the environment in which `python -m relia` runs it on today's libraries."""
    archive = subprocess.check_output(["git", "archive", "--format=zip", FIRST_RELEASE], cwd=Path(__file__).parents[1])
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    compileall.compile_dir(folder / "relia", quiet=1)
    required = tomllib.loads((folder / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    libraries = folder / "libraries"
    if missing := [one for one in required if not any(metadata.distributions(name=re.split("[<>=]", one)[0]))]:
        install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", libraries, *missing]
        subprocess.run(install, check=True, stdout=sys.stderr)
    return {"PYTHONPATH": os.pathsep.join(map(str, (folder, libraries)))}
