"""One parameter file in the workspace, with the files beside it. The page keeps no copy of either."""

import codecs
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from relia.errors import InputError
from relia.inputs.files import digest
from relia.inputs.ordering import name_order
from relia.inputs.parameter_file import MAX_BYTES, decode
from relia.inputs.yaml_tree import YamlError, leaves, parse_yaml
from relia.language import _
from relia.run.discovery import Source
from relia.serve.workspace import ConfinedFiles, Workspace, write_whole

PROGRAM_KEYS = ("notebook", "templates")
TABLE_SUFFIXES = tuple(f".{name}" for name in ("xlsx", "xlsm", "xlsb", "xls", "ods", "csv", "tsv", "txt", "dbf"))
TABLE_SUFFIXES += (".docx", ".xml", ".html", ".htm", ".mht")
DATA_SUFFIXES = (*TABLE_SUFFIXES, ".png", ".jpg", ".jpeg", ".svg", ".md", ".pdf")


class ChangedOutside(InputError):
    """The page showed an older state of the file."""


@dataclass(frozen=True)
class ReportFile:
    workspace: Workspace
    name: str  # from the workspace, with forward slashes

    @property
    def path(self) -> Path:
        return self.workspace.root / self.name

    @property
    def title(self) -> str:
        parts = PurePosixPath(self.name).with_suffix("").parts
        return " / ".join(dict.fromkeys(parts))

    @property
    def source(self) -> Source:
        """As `relia report FOLDER` would name it."""
        return Source(self.path, PurePosixPath(self.name).with_suffix("").as_posix())

    @property
    def built(self) -> Path:
        return self.workspace.inside(self.workspace.out / self.source.name)

    def files(self) -> ConfinedFiles:
        return ConfinedFiles(self.path.parent, self.workspace)

    def content(self) -> bytes:
        return self.files().read(self.path.name, limit=MAX_BYTES)

    def text(self) -> str:
        return decode(self.content(), self.path.name).replace("\r\n", "\n")

    def values(self) -> dict[str, Any]:
        """Empty for a file that cannot be parsed."""
        with suppress(InputError):
            return values_of(self.text())
        return {}

    def neighbours(self, suffixes: tuple[str, ...] = DATA_SUFFIXES) -> list[str]:
        """The data files beside it, by the names that it would give them."""
        found = (path for path in self.path.parent.iterdir() if path.suffix.lower() in suffixes)
        own = (path for path in found if not path.name.startswith((".", "~$")))
        return sorted((path.name for path in own if self.workspace.holds(path) and path.is_file()), key=name_order)

    def stamp(self) -> str:
        """Its first part changes with the parameter file, and its second with the data files."""
        named = {value for _path, value in leaves(self.values()) if str(value).lower().endswith(DATA_SUFFIXES)}
        states, files = [], self.files()
        for name in sorted({*self.neighbours(), *named}):
            with suppress(InputError, OSError):
                found = files.path(name).stat()
                states.append((name, found.st_size, found.st_mtime_ns))
        return f"{digest(self.content())[:16]}-{digest(ascii(states).encode())[:16]}"

    def change(self, stamp: str, edit: Callable[[str], str]) -> None:
        """Rewrite the file's text, unless someone else has done so since `stamp` was taken."""
        with self.workspace.lock:
            self.require_unchanged(stamp)
            before, old = self.content(), self.text()
            if (new := edit(old)) == old:
                return
            self._refuse_new_programs(values_of(new))
            content = (new.replace("\n", "\r\n") if b"\r\n" in before else new).encode(errors="replace")
            if len(content) > MAX_BYTES:
                raise InputError(_("The parameter file would be too large. Move the data to a table."))
            write_whole(self.path.resolve(), codecs.BOM_UTF8 * before.startswith(codecs.BOM_UTF8) + content)

    def require_unchanged(self, stamp: str) -> None:
        if stamp.partition("-")[0] != digest(self.content())[:16]:
            message = _("{file} was changed outside this page, so your last change was not saved. Reload the page.")
            raise ChangedOutside(message.format(file=self.path.name))

    def _refuse_new_programs(self, new: dict[str, Any]) -> None:
        old = self.values()
        for key in PROGRAM_KEYS:
            if new.get(key) not in (None, old.get(key)):
                message = _('"{key}" names a program, which this page does not take. Set it in a text editor.')
                raise InputError(message.format(key=key))


def values_of(text: str) -> dict[str, Any]:
    values = parsed(text)
    if not isinstance(values, dict):
        raise InputError(_("this is not a parameter file: it has no keys such as `method:`. `relia new` writes one."))
    return values


def parsed(text: str) -> Any:
    try:
        return parse_yaml(text).value
    except YamlError as error:
        raise InputError(_("Not saved. Line {line}: {fault}").format(line=error.line, fault=error)) from error
