"""Which parameter file each report in the output folder comes from. A report itself names no absolute path."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from relia.run import manifest
from relia.run.discovery import Source
from relia.run.issued import read_json
from relia.run.store import WORK, Store


class Origins:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._file = store.folder / WORK / "origins.json"
        self._places: dict[str, list[str]] = read_json(self._file)

    def rival(self, source: Source) -> Path | None:
        """Another parameter file that still exists, and whose report has the folder that this one would take."""
        known = self._find(source.name)
        if known is None or not (self._store.folder / source.name / manifest.MANIFEST).exists():
            return None
        with suppress(OSError):
            if known.samefile(source.path):
                return None
        return known

    def is_gone(self, name: str) -> bool:
        """Whether the report's parameter file was deleted or moved, as far as can be seen."""
        return name in self._places and self._find(name) is None

    def record(self, sources: Iterable[Source]) -> None:
        """Hold the store's lock from the making of this object."""
        places = {one.name: self._ways_to(one.path) for one in sources if os.path.lexists(one.path)}
        if self._places | places != self._places:
            self._places |= places
            self._store.write(self._file, manifest.as_json(self._places))

    def _find(self, name: str) -> Path | None:
        for way in self._places.get(name, ()):
            path = Path(os.path.normpath(self._store.folder.resolve() / way))
            try:
                if path.is_file():
                    return path
                # A folder stands here only because it could not be read.
                os.listdir(path)  # noqa: PTH208
            except PermissionError:
                return path
            except OSError:
                continue
        return None

    def _ways_to(self, path: Path) -> list[str]:
        """From the output folder, which holds if both are moved together, and from the root."""
        absolute = Path(os.path.realpath(path.parent), path.name)
        with suppress(ValueError):  # on another drive
            return [os.path.relpath(absolute, self._store.folder.resolve()), str(absolute)]
        return [str(absolute)]
