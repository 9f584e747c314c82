"""The wall time and peak memory of a command, with all its processes."""

import contextlib
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

ROUNDS = 3
Command = list[object]  # the arguments of `python -m`


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def fastest(*commands: Command, rounds: int = ROUNDS, memory: bool = False) -> list[Cost]:
    """The best run of each command. They take turns, so that a drift in the machine's speed meets them all.

    Watching memory takes a little of the other core.
    """
    turns = [
        [_once([sys.executable, "-m", *map(str, command)], memory) for command in commands] for _round in range(rounds)
    ]
    return [min(runs, key=lambda run: run.seconds) for runs in zip(*turns, strict=True)]


def report_command(path: Path, *options: object) -> Command:
    return ["relia", "report", path, "--out", path.with_name(f"{path.stem}-out"), *options]


def _once(command: list[str], memory: bool) -> Cost:
    peak, finished = [0], threading.Event()
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)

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
        raise RuntimeError(f"{' '.join(command)} failed:\n{errors.decode(errors='replace')}")
    return Cost(seconds, peak[0] / 1e6)


def _own_memory(process: psutil.Process) -> int:
    # Linux can share out the pages that a forked child has in common with its parent.
    return int(process.memory_full_info().pss if sys.platform == "linux" else process.memory_info().rss)
