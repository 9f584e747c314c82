"""Finds the parameter files, and names the report of each."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from relia.errors import InputError
from relia.language import _
from relia.run import manifest


@dataclass(frozen=True)
class Source:
    path: Path
    name: str  # the report's folder under OUT, with forward slashes


def find_sources(paths: Iterable[str | Path]) -> list[Source]:
    """A path that is missing is still a source: it fails by itself, and the index says so."""
    found: dict[tuple[Path, str], Source] = {}
    for path in map(Path, paths):
        inside = (
            [(file, file.relative_to(path)) for file in _under(path)] if path.is_dir() else [(path, Path(path.name))]
        )
        if not inside:
            raise InputError(_("{folder} holds no *.yaml file. `relia new` writes one.").format(folder=path))
        for file, relative in inside:
            name = relative.with_suffix("").as_posix()
            found.setdefault((file.resolve(), name), Source(file, name))
    return list(found.values())


def _under(folder: Path) -> Iterator[Path]:
    for place, folders, files in os.walk(folder):
        # A built report may hold a copy of its parameter file.
        folders[:] = [] if manifest.is_report(files) else sorted(name for name in folders if not name.startswith("."))
        yield from (Path(place, name) for name in sorted(files) if name.lower().endswith(".yaml") and name[0] != ".")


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
