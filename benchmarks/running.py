"""The wall time and peak memory of a command, with all its processes."""

import contextlib
import os
import subprocess
import sys
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path

import psutil

ROUNDS = 3


@dataclass(frozen=True)
class Command:
    arguments: list[object]  # of `python -m`
    environment: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def fastest(*commands: Command, rounds: int = ROUNDS, memory: bool = False) -> list[Cost]:
    """The best run of each command. They take turns, so that a drift in the machine's speed meets them all.

    Watching memory slows a run by up to a quarter, so it has a run of its own.
    """
    turns = [[_once(command, memory=False).seconds for command in commands] for _round in range(rounds)]
    peaks = [_once(command, memory=True).megabytes if memory else 0 for command in commands]
    return [Cost(min(seconds), peak) for *seconds, peak in zip(*turns, peaks, strict=True)]


def report_command(path: Path, *options: object) -> Command:
    return Command(["relia", "report", path, "--out", path.with_name(f"{path.stem}-out"), *options])


def _once(command: Command, *, memory: bool) -> Cost:
    # -P: the checkout in the current folder must not stand in for another that PYTHONPATH names.
    arguments = [sys.executable, "-P", "-m", *map(str, command.arguments)]
    environment = os.environ | command.environment
    peak, finished = [0], threading.Event()
    start = time.perf_counter()
    process = subprocess.Popen(arguments, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)

    def watch() -> None:
        while not finished.wait(0.05):
            with contextlib.suppress(psutil.Error):
                root = psutil.Process(process.pid)
                peak[0] = max(peak[0], sum(map(_own_memory, [root, *root.children(recursive=True)])))

    if memory:
        threading.Thread(target=watch, daemon=True).start()
    errors = process.communicate()[1]
    seconds = time.perf_counter() - start
    finished.set()
    if process.returncode:
        raise RuntimeError(f"{' '.join(arguments)} failed:\n{errors.decode(errors='replace')}")
    return Cost(seconds, peak[0] / 1e6)


def _own_memory(process: psutil.Process) -> int:
    # Linux can share out the pages that a forked child has in common with its parent.
    return int(process.memory_full_info().pss if sys.platform == "linux" else process.memory_info().rss)
