"""The folder that is served. Nothing outside it is read or written."""

import os
import re
import threading
import unicodedata
from contextlib import suppress
from pathlib import Path

from relia.errors import InputError
from relia.inputs.files import Files
from relia.language import _
from relia.run.discovery import find_sources
from relia.run.store import patiently

OUT = "reports"
_LONGEST_NAME = 100
_NOT_IN_NAMES = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f\u202a-\u202e\u2066-\u2069]')
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|com\d|lpt\d) *(\.|$)", re.IGNORECASE)


class Workspace:
    def __init__(self, folder: Path) -> None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            message = _("{folder} cannot be written: {reason}. Choose another folder.")
            raise InputError(message.format(folder=folder, reason=error.strerror)) from error
        self.root = folder.resolve()
        self.lock = threading.RLock()  # for reading a file and writing it back

    @property
    def out(self) -> Path:
        return self.inside(self.root / OUT)

    def holds(self, path: Path) -> bool:
        # By its spelling first: on Windows, even resolving \\host\share would call that host.
        try:
            is_spelt_inside = Path(os.path.normpath(path)).is_relative_to(self.root)
            return is_spelt_inside and path.resolve().is_relative_to(self.root)
        except (OSError, ValueError, RuntimeError):
            return False

    def inside(self, path: Path, name: str | None = None) -> Path:
        if not self.holds(path):
            message = _("{file} lies outside the folder that this page works in. Drop a copy of it on the page.")
            raise InputError(message.format(file=name or path.name))
        return path

    def parameter_files(self) -> list[str]:
        """Their names, from the folder."""
        paths = []
        with suppress(InputError):  # there are none yet
            paths = [source.path for source in find_sources([self.root]) if not source.problem]
        names = (path.relative_to(self.root).as_posix() for path in paths)
        return [name for name in names if self.is_parameter_file(name)]

    def is_parameter_file(self, name: str) -> bool:
        path, parts = self.root / name, name.replace("\\", "/").split("/")
        is_listed = parts[0].casefold() != OUT and all(part and part[0] != "." for part in parts)
        return is_listed and path.suffix.lower() in (".yaml", ".yml") and self.holds(path) and path.is_file()


class ConfinedFiles(Files):
    """Whatever a parameter file names, only what is in the workspace is read."""

    def __init__(self, folder: Path, workspace: Workspace) -> None:
        super().__init__(folder)
        self._workspace = workspace

    def path(self, name: str) -> Path:
        return self._workspace.inside(super().path(name), name)


def safe_name(name: str) -> str:
    """A name that every system takes for one plain file. Letters of any alphabet stay. It may be empty."""
    plain = " ".join(_NOT_IN_NAMES.sub(" ", unicodedata.normalize("NFC", name)).split()).strip(". ")
    if len(plain) > _LONGEST_NAME:
        suffix = Path(plain).suffix[:10]
        plain = plain[: _LONGEST_NAME - len(suffix)].rstrip(". ") + suffix
    return f"_{plain}" if _DEVICE.match(plain) else plain


def write_whole(path: Path, content: bytes) -> None:
    """A program that reads the file meanwhile sees the old one or the new, never a part."""
    staged = path.with_name(f".{os.urandom(6).hex()}.part")
    try:
        staged.write_bytes(content)
        patiently(lambda: staged.replace(path))
    finally:
        staged.unlink(missing_ok=True)
