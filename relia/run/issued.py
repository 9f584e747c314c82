"""A report that already stands in the output folder: whether it is relia's or signed, and what must stay."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from relia.inputs.files import digest
from relia.run import manifest
from relia.run.comparison import differing_results, without_wording

_MADE_FROM = ("method", "language", "overrides", "inputs", "own_templates")


def read_json(path: Path) -> dict[str, Any]:
    """Empty if the file is missing or damaged."""
    try:
        value = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return {}
    return value if isinstance(value, dict) else {}


def is_own_report(folder: Path) -> bool:
    """By the content of either file, since one may be damaged, and other programs use the same names."""
    record, results = read_json(folder / manifest.MANIFEST), read_json(folder / manifest.RESULTS)
    return "relia_sha256" in record or {"format", "method", "verdict", "warnings"} <= results.keys()


def is_signed_copy(content: bytes, built_digest: str) -> bool:
    """Whether a PDF is the one that was built, with signatures appended."""
    if not _has_signature(content):
        return False
    ends = (found.end() for found in re.finditer(b"%%EOF", content))
    return any(digest(content[:end]) == built_digest for end in ends)


class Issued:
    """A report's folder, against the files of a new build."""

    def __init__(self, folder: Path, files: Mapping[str, bytes]) -> None:
        self._folder, self._files = folder, files
        self._record = read_json(folder / manifest.MANIFEST)
        self._new_record = json.loads(files[manifest.MANIFEST])
        self._pdf = folder / manifest.PDF

    def is_current(self) -> bool:
        """Whether the folder may stay as it is."""
        if self._has_same_pdf():
            kept = {manifest.PDF} if self._is_signed_inside() else set()
            if all(_holds(self._folder / name, self._files[name]) for name in self._files.keys() - kept):
                return True
        # New versions of relia or of a library are no reason to take a signed report away.
        return self._is_signed() and self._says_the_same() and self._is_whole()

    def files_to_keep(self) -> list[Path]:
        """What the new folder takes over: the user's own files, and the signatures while they are of the same PDF."""
        own = {*self._files, *self._record.get("outputs", ()), manifest.MANIFEST}
        signatures = manifest.detached_signatures(self._pdf)
        others = [
            path
            for path in self._folder.rglob("*")
            if (path.is_symlink() or path.is_file())
            and not self._was_written(path.relative_to(self._folder).as_posix(), own)
            and path not in signatures
        ]
        if not self._has_same_pdf():
            # Such as report-signed.pdf: it is a copy of the old report, and must not be taken for the new one.
            return [path for path in others if not path.name.lower().startswith("report")]
        return [*others, *signatures, *[self._pdf] * self._is_signed_inside()]

    @staticmethod
    def _was_written(name: str, own: set[str]) -> bool:
        return name in own or bool(manifest.OWN_FILE.fullmatch(name))

    def _has_same_pdf(self) -> bool:
        built, new = (record.get("outputs", {}).get(manifest.PDF) for record in (self._record, self._new_record))
        return bool(built == new)

    def _is_signed(self) -> bool:
        return self._pdf.is_file() and (bool(manifest.detached_signatures(self._pdf)) or self._is_signed_inside())

    def _is_signed_inside(self) -> bool:
        """Some programs save the whole file anew as they sign, so the built file need not be its beginning."""
        if not self._pdf.is_file() or not _has_signature(content := self._pdf.read_bytes()):
            return False
        from relia.run.verification.evidence import Unverifiable, attachments

        with suppress(Unverifiable, KeyError, ValueError):
            return _made_from(json.loads(attachments(content)[manifest.MANIFEST])) == _made_from(self._record)
        return False

    def _says_the_same(self) -> bool:
        if _made_from(self._record) != _made_from(self._new_record):
            return False
        results = without_wording(read_json(self._folder / manifest.RESULTS))
        new_results = without_wording(json.loads(self._files[manifest.RESULTS]))
        same_reservations = results.get("reservations", []) == new_results.get("reservations", [])
        return bool(results) and same_reservations and not any(differing_results(results, new_results, exact=False))

    def _is_whole(self) -> bool:
        """And has every format that is asked for."""
        others = {name: stated for name, stated in self._record["outputs"].items() if name != manifest.PDF}
        paths = {self._folder / name: stated for name, stated in others.items()}
        return set(self._new_record["formats"]) <= set(self._record["formats"]) and all(
            path.is_file() and digest(path.read_bytes()) == stated for path, stated in paths.items()
        )


def _made_from(record: Mapping[str, Any]) -> list[Any]:
    notebook = record.get("notebook", {})
    return [*map(record.get, _MADE_FROM), notebook if notebook.get("own") else None]


def _has_signature(pdf: bytes) -> bool:
    return b"/ByteRange" in pdf  # a signature's dictionary is never compressed


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content
