"""A report's builds, and what changed from each to the next."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from relia.document.numbers import NO_VALUE, day, digits_apart, number
from relia.errors import InputError
from relia.inputs.parameter_file import decode
from relia.inputs.yaml_tree import leaves
from relia.language import _
from relia.run import manifest
from relia.run.batch import Options
from relia.run.comparison import ABSENT, differing_results, is_number, without_wording
from relia.run.freshness import has_same_inputs
from relia.run.issued import is_own_report, read_json
from relia.run.store import Store
from relia.serve.report_file import ReportFile, values_of
from relia.serve.shapes import Shape
from relia.serve.workspace import OUT
from relia.verdict import Verdict, verdict_label

CURRENT = "current"
DOWNLOADS = ("report.pdf", "report.docx", "report.html", manifest.RESULTS)


@dataclass(frozen=True)
class Change:
    subject: str
    before: str
    after: str


@dataclass(frozen=True)
class Edition:
    key: str  # CURRENT, or its folder's name in the history
    folder: Path

    @cached_property
    def results(self) -> dict[str, Any]:
        return read_json(self.folder / manifest.RESULTS)

    @cached_property
    def record(self) -> dict[str, Any]:
        return read_json(self.folder / manifest.MANIFEST)

    @property
    def verdict(self) -> Verdict | None:
        return next((verdict for verdict in Verdict if verdict == self.results.get("verdict")), None)

    @property
    def reservations(self) -> list[dict[str, Any]]:
        return list(self.results.get("reservations", ()))

    @property
    def label(self) -> str:
        return verdict_label(self.verdict, reserved=bool(self.reservations))

    @property
    def tone(self) -> str:
        return "reserved" if self.reservations and self.verdict is Verdict.COMPLIES else self.verdict or "none"

    @property
    def made(self) -> str:
        moment = datetime.fromtimestamp((self.folder / manifest.MANIFEST).stat().st_mtime)
        return f"{day(moment.date())}, {moment:%H:%M}"

    def has(self, file: str) -> bool:
        return (self.folder / file).is_file()

    @property
    def input_digests(self) -> dict[str, str]:
        return {entry["name"]: entry["sha256"] for entry in self.record.get("inputs", ())}

    def parameters(self) -> dict[tuple[str, ...], Any] | None:
        """As they were, from the copy that the report carries. None where that cannot be read."""
        from pypdf import PdfReader
        from pypdf.errors import PyPdfError

        with suppress(OSError, LookupError, StopIteration, ValueError, PyPdfError, InputError):
            own = self.record["parameter_file"]
            name = next(entry["attachment"] for entry in self.record["inputs"] if entry["name"] == own)
            content = PdfReader(self.folder / manifest.PDF).attachments[name][0]
            return dict(leaves(values_of(decode(content, name))))
        return None


def current(report: ReportFile) -> Edition | None:
    folder = report.workspace.root / OUT / report.source.name
    return Edition(CURRENT, folder) if _is_edition(report, folder) else None


def editions(report: ReportFile) -> list[Edition]:
    """The newest first."""
    if not (latest := current(report)):
        return []
    earlier = reversed(Store(report.workspace.out).history(report.source.name))
    return [latest, *(Edition(folder.name, folder) for folder in earlier if _is_edition(report, folder))]


def is_up_to_date(report: ReportFile, edition: Edition) -> bool:
    with suppress(InputError):
        for name in edition.input_digests:
            report.files().path(name)
        return has_same_inputs(Options().job(report.source), edition.folder)
    return False


def changed_inputs(before: Edition, after: Edition, shape: Shape | None) -> Iterator[Change]:
    old, new = before.parameters(), after.parameters()
    for path in {**old, **new} if old and new else ():
        assert old and new
        if old.get(path) != new.get(path):
            yield Change(label_of(path, shape), old.get(path) or NO_VALUE, new.get(path) or NO_VALUE)
    files = before.input_digests, after.input_digests
    for name in files[0] | files[1]:
        is_told = bool(old and new and old != new) and name == after.record.get("parameter_file")
        if files[0].get(name) != files[1].get(name) and not is_told:
            state = _("new") if name not in files[0] else _("edited") if name in files[1] else _("no longer read")
            yield Change(name, "", state)
    if before.record.get("relia_sha256") != after.record.get("relia_sha256"):
        yield Change("relia", "", _("another version"))


def changed_results(before: Edition, after: Edition) -> Iterator[Change]:
    for key, old, new in differing_results(without_wording(before.results), without_wording(after.results), exact=True):
        digits = digits_apart(old, new, least=4) if is_number(old) and is_number(new) else 4
        yield Change(key, _shown(old, digits), _shown(new, digits))


def label_of(path: tuple[str, ...], shape: Shape | None) -> str:
    labels = []
    for depth, key in enumerate(path, 1):
        inner = shape and shape.at(path[:depth])
        labels.append((inner and inner.description.label) or (str(int(key) + 1) if key.isdecimal() else key))
    return " › ".join(labels)


def _shown(value: Any, digits: int) -> str:
    if is_number(value):
        return number(value, digits)
    if value in (None, ABSENT, []):
        return NO_VALUE
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return text if len(text) <= 80 else text[:79] + "…"


def _is_edition(report: ReportFile, folder: Path) -> bool:
    own = (folder / manifest.MANIFEST, folder / manifest.RESULTS, folder / manifest.PDF)
    return all(map(report.workspace.holds, own)) and (folder / manifest.RESULTS).is_file() and is_own_report(folder)
