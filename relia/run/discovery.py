"""Finds the parameter files, and names the report of each."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from relia.errors import InputError
from relia.language import _
from relia.run import manifest
from relia.run.issued import is_own_report

_LARGEST_FILE = 1_000_000
# At the top level: at the start of a line, after a byte-order mark, or in a file that is one mapping in braces.
_METHOD_KEY = re.compile(rb"""(?:^[\xef\xbb\xbf\xfe\xff]*|\A\s*\{(?s:.*?))["']?method["']?[ \t]*:""", re.MULTILINE)


@dataclass(frozen=True)
class Source:
    path: Path
    name: str  # the report's folder under OUT, with forward slashes
    problem: str | None = None  # why a folder could not be searched


def find_sources(paths: Iterable[str | Path]) -> list[Source]:
    """A path that is missing is still a source: it fails by itself, and the index says so."""
    found: dict[tuple[str, str], Source] = {}
    for path in map(Path, paths):
        is_folder = os.path.isdir(path)  # noqa: PTH112 (it never raises)
        inside = list(_under(path)) if is_folder else [Source(path, Path(path.name).with_suffix("").name)]
        if not inside:
            raise InputError(_("{folder} holds no *.yaml file. `relia new` writes one.").format(folder=path))
        for source in inside:
            found.setdefault((os.path.realpath(source.path), source.name), source)
    return list(found.values())


def _under(folder: Path) -> Iterator[Source]:
    errors: list[OSError] = []
    searched = [folder.resolve()]
    for place, folders, files in os.walk(folder, onerror=errors.append, followlinks=True):
        # A built report may hold a copy of its parameter file.
        inner = [] if manifest.is_report(files) and is_own_report(Path(place)) else sorted(folders)
        folders[:] = [name for name in inner if name[0] != "." and _leads_further(Path(place, name), searched)]
        for file in (Path(place, name) for name in sorted(files) if name[0] != "."):
            if _is_parameter_file(file):
                yield Source(file, file.relative_to(folder).with_suffix("").as_posix())
    for error in errors:
        unread = Path(error.filename)
        message = _("the folder cannot be read: {reason}. No report in it was built. Check its permissions.")
        name = unread.relative_to(folder).as_posix() if unread != folder else folder.resolve().name
        yield Source(unread, name, message.format(reason=error.strerror))


def _leads_further(folder: Path, searched: list[Path]) -> bool:
    """A link is followed, unless it leads to what is searched anyway, or in a circle."""
    if not os.path.islink(folder):  # noqa: PTH114 (it never raises)
        return True
    target = folder.resolve()
    if any(target.is_relative_to(other) or other.is_relative_to(target) for other in searched):
        return False
    searched.append(target)
    return True


def _is_parameter_file(path: Path) -> bool:
    """Other programs' settings often end in .yml, so such a file must name a method."""
    if path.suffix.lower() != ".yml":
        return path.suffix.lower() == ".yaml"
    try:
        with path.open("rb") as file:
            start = file.read(_LARGEST_FILE)
    except OSError:
        return True  # it will fail by name
    return bool(_METHOD_KEY.search(start.replace(b"\0", b"")))  # the zeros of UTF-16


def clashes(sources: list[Source]) -> dict[Source, str]:
    """Those whose folders would be one, even where letter case is ignored, or lie one inside the other."""
    by_name = defaultdict(list)
    for source in sources:
        by_name[source.name.casefold()].append(source)
    refused = {}
    for source in sources:
        own = PurePosixPath(source.name.casefold())
        for other in (other for name in (own, *own.parents) for other in by_name.get(str(name), ()) if other != source):
            message = _("{first} and {second} would share the report folder {name}. Rename one of them.")
            refused[source] = refused[other] = message.format(first=other.path, second=source.path, name=other.name)
    return refused
