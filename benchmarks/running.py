"""The wall time and peak memory of a command, with all its processes."""

import contextlib
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

REPEATS = 3


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def cost(*arguments: object, repeats: int = REPEATS, memory: bool = False) -> Cost:
    """Of `python -m ARGUMENTS`: the fastest of several runs. Watching memory takes a little of the other core."""
    return min(
        (_once([sys.executable, "-m", *map(str, arguments)], memory) for _ in range(repeats)), key=lambda c: c.seconds
    )


def report_cost(path: Path, *options: object, repeats: int = REPEATS, memory: bool = False) -> Cost:
    out = path.with_name(f"{path.stem}-out")
    return cost("relia", "report", path, "--out", out, *options, repeats=repeats, memory=memory)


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
