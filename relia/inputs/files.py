"""The files that a parameter file names. Each is read once, so its digest is that of the bytes used."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from pathlib import Path, PureWindowsPath
from posixpath import normpath

from relia.errors import InputError
from relia.inputs.ordering import name_order
from relia.language import _

MAX_TABLE_BYTES = 500_000_000


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def display_name(name: str) -> str:
    """A file's name for the report, which holds no absolute path."""
    path = PureWindowsPath(name)
    return path.name if path.root else name


def is_pattern(name: str) -> bool:
    return "*" in name or "?" in name


def _fits(name: str, pattern: str) -> bool:
    """Whatever the letter case, on every system. Hidden files and Excel's lock files never fit."""
    wildcards = {"*": "[^/]*", "?": "[^/]"}
    parts = ("".join(wildcards.get(sign) or re.escape(sign) for sign in part) for part in pattern.split("/"))
    guarded = (r"(?![.]|~\$)" * is_pattern(part) + text for part, text in zip(pattern.split("/"), parts, strict=True))
    return re.fullmatch("/".join(guarded), name, re.IGNORECASE) is not None


class Files:
    """Reads names relative to `folder`; or, given `only`, knows those files and never touches the disk."""

    def __init__(self, folder: Path, *, only: Mapping[str, bytes] | None = None) -> None:
        self.folder = folder
        self._only = only
        self.used: dict[str, bytes] = {}

    def read(self, name: str, *, limit: int = MAX_TABLE_BYTES) -> bytes:
        if name not in self.used:
            self.used[name] = self._from_disk(name, limit) if self._only is None else self._carried(self._only, name)
        if len(self.used[name]) > limit:
            raise _too_large(name, limit)
        return self.used[name]

    def matching(self, names: str | Sequence[str]) -> list[str]:
        """The files of a table, each once. In a name, * stands for any letters and ? for one."""
        found: dict[str, str] = {}
        for name in [names] if isinstance(names, str) else names:
            fitting = self._fitting(name.replace("\\", "/")) if is_pattern(name) else [name]
            if not fitting:
                message = _(
                    "{file}: no file has such a name. Paths are relative to the parameter file; correct the name."
                )
                raise InputError(message.format(file=name))
            for each in fitting:
                found.setdefault(each.replace("\\", "/").removeprefix("./"), each)
        return list(found.values())

    def _fitting(self, pattern: str) -> list[str]:
        names = list(self._only) if self._only is not None else self._on_disk(pattern)
        tables = (name for name in names if not name.lower().endswith((".yaml", ".yml")))
        return sorted((name for name in tables if _fits(name.replace("\\", "/"), pattern)), key=name_order)

    def _on_disk(self, pattern: str) -> list[str]:
        parts = pattern.split("/")
        fixed = next(depth for depth, part in enumerate(parts) if is_pattern(part))
        prefix = "".join(f"{part}/" for part in parts[:fixed])
        found = self.path(prefix).glob("/".join("*" for _part in parts[fixed:]))
        return [prefix + path.relative_to(self.path(prefix)).as_posix() for path in found if path.is_file()]

    def read_folder(self, name: str) -> dict[str, bytes]:
        """The files that lie directly in a folder, by their own names."""
        prefix = name.rstrip("/\\") + "/"
        if self._only is not None:
            names = [key.removeprefix(prefix) for key in self._only if key.startswith(prefix)]
        elif self.path(name).is_dir():
            names = [path.name for path in self.path(name).iterdir() if path.is_file()]
        else:
            message = _("{folder}: no such folder. Paths are relative to the parameter file; correct the name.")
            raise InputError(message.format(folder=name))
        return {own: self.read(prefix + own) for own in sorted(names) if not own.startswith(".")}

    def holds(self, name: str) -> bool:
        """Whether the name leads to a place inside the folder, by whatever links."""
        path = PureWindowsPath(name)
        if path.anchor or ":" in name or "\0" in name or normpath(path.as_posix()).partition("/")[0] == "..":
            return False
        return self._only is not None or self.path(name).resolve().is_relative_to(self.folder.resolve())

    def path(self, name: str) -> Path:
        # A parameter file written on Windows should work on the server too.
        return self.folder / name.replace("\\", "/")

    @staticmethod
    def _carried(carried: Mapping[str, bytes], name: str) -> bytes:
        if name not in carried:
            raise InputError(_("{file} is not among the files that came with the report.").format(file=name))
        return carried[name]

    def _from_disk(self, name: str, limit: int) -> bytes:
        path = self.path(name)
        try:
            if not path.is_file():
                message = _("{file}: no such file. Paths are relative to the parameter file; correct the name.")
                raise InputError(message.format(file=name))
            if path.stat().st_size > limit:
                raise _too_large(name, limit)
            return path.read_bytes()
        except OSError as error:
            message = _("{file} cannot be read: {reason}. Check its permissions, and that no program has it locked.")
            raise InputError(message.format(file=name, reason=error.strerror)) from error


def _too_large(name: str, limit: int) -> InputError:
    message = _("{file} is larger than the limit of {limit} MB. Split it, or leave out what is not needed.")
    return InputError(message.format(file=name, limit=limit // 1_000_000))
