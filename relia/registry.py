"""The installed methods, as the entry points of the group `relia.methods` declare them. No method is imported."""

import hashlib
import pkgutil
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib import metadata, util
from pathlib import Path

from relia.installation import PACKAGE, VERSION

GROUP = "relia.methods"
_CORE = "relia"
_SOURCE_PATTERNS = ("*.py", "*.po", "*.ipynb")


@dataclass(frozen=True)
class Entry:
    """A distribution's offer of a method."""

    name: str
    target: str  # "package:METHOD"
    distribution: str
    version: str

    @property
    def is_built_in(self) -> bool:
        return self.distribution == _CORE

    @property
    def module(self) -> str:
        return self.target.partition(":")[0].strip()

    @property
    def provider(self) -> str:
        return f"{self.distribution} {self.version}"


@cache
def built_in() -> dict[str, Entry]:
    """relia's own. An editable install keeps the entry points of the day it was made, so its folders count too."""
    folders = [module.name for module in pkgutil.iter_modules([str(PACKAGE / "methods")]) if module.ispkg]
    targets = {folder.replace("_", "-"): f"{GROUP}.{folder}:METHOD" for folder in folders}
    with suppress(metadata.PackageNotFoundError):
        targets |= {point.name: point.value for point in metadata.distribution(_CORE).entry_points.select(group=GROUP)}
    return {name: Entry(name, target, _CORE, VERSION) for name, target in sorted(targets.items())}


@cache
def plugins() -> tuple[Entry, ...]:
    """Those of every other distribution. This reads a file of each, so a built-in method never asks for it."""
    by_distribution: dict[str, list[Entry]] = {}
    for distribution in metadata.distributions():
        points = distribution.entry_points.select(group=GROUP)
        if points and distribution.name != _CORE:
            offered = [Entry(one.name, one.value, distribution.name, distribution.version) for one in points]
            by_distribution.setdefault(distribution.name, offered)  # the first on the path, as imports go
    return tuple(entry for _name, offered in sorted(by_distribution.items()) for entry in offered)


def names() -> list[str]:
    """Of every method, the built-in ones first."""
    return list(dict.fromkeys([*built_in(), *(entry.name for entry in plugins())]))


def offers(name: str) -> list[Entry]:
    """The entries that may serve for a name. A built-in method has no rivals."""
    if name in built_in():
        return [built_in()[name]]
    return [entry for entry in plugins() if entry.name == name]


def describe_plugin(method: str) -> dict[str, str] | None:
    """As a manifest names the plug-in of a method. None for a built-in method, and for one that is not installed."""
    entries = offers(method)
    if len(entries) != 1 or entries[0].is_built_in:
        return None
    (entry,) = entries
    return {"name": entry.distribution, "version": entry.version, "sha256": _source_digest(entry.module)}


@cache
def _source_digest(module: str) -> str:
    """Tells apart two states of a plug-in that carry one version number, as they do while it is being written."""
    spec = util.find_spec(module.partition(".")[0])
    sources: dict[str, Path] = {}
    if spec and spec.submodule_search_locations:
        for folder in map(Path, spec.submodule_search_locations):
            paths = (path for pattern in _SOURCE_PATTERNS for path in folder.rglob(pattern))
            sources |= {path.relative_to(folder).as_posix(): path for path in paths}
    elif spec and spec.origin:
        sources[Path(spec.origin).name] = Path(spec.origin)
    total = hashlib.sha256()
    for name, path in sorted(sources.items()):
        if ".ipynb_checkpoints" not in name:
            total.update(name.encode() + b"\0" + path.read_bytes().replace(b"\r\n", b"\n") + b"\0")
    return total.hexdigest()
