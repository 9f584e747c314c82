"""The output folder. A report appears in it whole or not at all, and one that it replaces goes to the history."""

import contextlib
import ctypes
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import TypeVar

from filelock import FileLock

from relia.errors import InputError
from relia.language import _
from relia.run import manifest
from relia.run.issued import Issued, is_own_report

HISTORY, FAILED, WORK = "_history", "_failed", ".relia"
_RESERVED = {HISTORY, FAILED, WORK, "index.html", "index.json", "relia-index.html", "relia-index.json", "", ".", ".."}
_RESERVE_BYTES = 256_000
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8, 1.5)  # seconds

ResultT = TypeVar("ResultT")


class Held(PermissionError):
    """A report or a file could not be replaced, as on Windows while another program has it open."""


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._work = folder / WORK
        self._work.mkdir(parents=True, exist_ok=True)
        self._lock = FileLock(self._work / "lock")

    def locked(self) -> contextlib.AbstractContextManager[object]:
        """Against other runs on this folder. The system frees the lock of a run that is killed."""
        return self._lock

    def check_name(self, name: str, source: Path) -> None:
        """A folder that is not a report's must never be moved aside to make room for one."""
        target, path = self.folder / name, PurePosixPath(name)
        inside_report = any(is_own_report(self.folder / parent) for parent in path.parents[:-1])
        foreign = target.exists() and not (target.is_dir() and (is_own_report(target) or not any(target.iterdir())))
        holds_source = source.resolve().is_relative_to(target.resolve())
        if name.partition("/")[0].casefold() in _RESERVED or inside_report or foreign or holds_source:
            message = _("{folder} is in use for something else. Rename the parameter file, or choose another --out.")
            raise InputError(message.format(folder=target))

    def publish(self, name: str, files: Mapping[str, bytes]) -> bool:
        """False if a signed report that says the same was left in the place of this one."""
        target = self.folder / name
        with self.locked():
            issued = Issued(target, files)
            if not patiently(issued.is_current):
                with self._staged(files) as staged:
                    patiently(lambda: _copy(issued.files_to_keep(), target, staged))
                    self._put_in_place(staged, name)
            self.failed_notebook(name).unlink(missing_ok=True)
            return (target / manifest.MANIFEST).read_bytes() == files[manifest.MANIFEST]

    def failed_notebook(self, name: str) -> Path:
        return self.folder / FAILED / f"{name}.ipynb"

    def history(self, name: str) -> list[Path]:
        """The earlier reports, oldest first."""
        numbered = (path for path in (self.folder / HISTORY / name).glob("*") if path.name.isdecimal())
        return sorted(numbered, key=lambda path: int(path.name))

    def report_names(self) -> Iterator[str]:
        for place, folders, files in os.walk(self.folder):
            is_report = manifest.is_report(files) and Path(place) != self.folder and is_own_report(Path(place))
            folders[:] = [] if is_report else [name for name in folders if name not in _RESERVED and name[0] != "."]
            if is_report:
                yield Path(place).relative_to(self.folder).as_posix()

    def write(self, path: Path, content: bytes) -> None:
        """Replace one file at a stroke."""
        with self.locked(), self._staged({"file": content}) as staged:
            path.parent.mkdir(parents=True, exist_ok=True)
            patiently(lambda: (staged / "file").replace(path))

    def keep_reserve(self) -> None:
        """Room that `free_reserve` gives back, so that the index can still tell of a full disk."""
        with self.locked(), contextlib.suppress(OSError):
            if not (self._work / "reserve").exists():
                (self._work / "reserve").write_bytes(os.urandom(_RESERVE_BYTES))

    def free_reserve(self) -> None:
        (self._work / "reserve").unlink(missing_ok=True)

    @contextlib.contextmanager
    def _staged(self, files: Mapping[str, bytes]) -> Iterator[Path]:
        staged = self._work / "staged"
        shutil.rmtree(staged, ignore_errors=True)  # left by a run that was killed
        try:
            for name, content in files.items():
                (staged / name).parent.mkdir(parents=True, exist_ok=True)
                with (staged / name).open("wb") as file:
                    file.write(content)
                    file.flush()
                    os.fsync(file.fileno())
            yield staged
        finally:
            shutil.rmtree(staged, ignore_errors=True)

    def _put_in_place(self, staged: Path, name: str) -> None:
        target = self.folder / name
        target.parent.mkdir(parents=True, exist_ok=True)
        if not target.exists():
            _move(staged, target)
            return
        if not any(target.iterdir()):
            target.rmdir()
            _move(staged, target)
            return
        earlier = self.history(name)
        slot = self.folder / HISTORY / name / f"{int(earlier[-1].name) + 1 if earlier else 1:04}"
        slot.parent.mkdir(parents=True, exist_ok=True)
        # The old report is never in the work folder, which the next run would clear.
        if sys.platform == "linux":
            _move(staged, slot)
            if _exchange(slot, target):
                return
            _move(slot, staged)
        try:
            _move(target, slot)
            _move(staged, target)
        except BaseException:  # Ctrl-C too
            if not target.exists():
                _move(slot, target)
            raise


def patiently(step: Callable[[], ResultT]) -> ResultT:
    """An antivirus or an indexer holds a new file for a moment."""
    for pause in _PAUSES:
        with contextlib.suppress(PermissionError):
            return step()
        time.sleep(pause)
    try:
        return step()
    except PermissionError as error:
        raise Held(*error.args) from error


def _move(source: Path, target: Path) -> None:
    patiently(lambda: source.rename(target))


def _copy(paths: Sequence[Path], source: Path, target: Path) -> None:
    for path in paths:
        copy = target / path.relative_to(source)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.unlink(missing_ok=True)
        shutil.copy2(path, copy, follow_symlinks=False)


def _exchange(one: Path, other: Path) -> bool:
    """Swap two folders in one step, where the system can."""
    if sys.platform != "linux" or not (rename := getattr(ctypes.CDLL(None), "renameat2", None)):
        return False
    current_folder, exchange = -100, 2  # AT_FDCWD, RENAME_EXCHANGE
    return bool(rename(current_folder, os.fsencode(one), current_folder, os.fsencode(other), exchange) == 0)
