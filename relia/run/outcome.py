"""What a run says of each report."""

import json
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from typing import Any

from relia.run import manifest
from relia.verdict import Verdict


class State(StrEnum):
    BUILT = "built"
    UNCHANGED = "unchanged"
    FAILED = "failed"


@dataclass(frozen=True)
class Outcome:
    name: str
    source: Path
    folder: Path
    state: State
    status: int = 0  # as the command's exit status
    error: str | None = None

    @cached_property
    def results(self) -> dict[str, Any]:
        """The content of results.json; empty if the report failed."""
        return {} if self.error else json.loads((self.folder / manifest.RESULTS).read_bytes())

    @property
    def verdict(self) -> Verdict | None:
        return Verdict(self.results["verdict"]) if self.results.get("verdict") else None

    @property
    def reserved(self) -> bool:
        """Whether a pass in the report has a reservation that the parties have not accepted."""
        return bool(self.results.get("reservations"))

    @property
    def paths(self) -> dict[str, Path]:
        """The report's files, under the keys pdf, html, docx, json, notebook and manifest."""
        names = {kind: f"report.{kind}" for kind in ("pdf", "html", "docx")}
        names |= {"json": manifest.RESULTS, "notebook": manifest.NOTEBOOK, "manifest": manifest.MANIFEST}
        return {
            key: self.folder / name for key, name in names.items() if not self.error and (self.folder / name).exists()
        }
