"""`relia.report`: the `relia report` command as a function."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from relia.errors import BuildError, InputError
from relia.run.batch import Options, run_batch
from relia.run.discovery import find_sources
from relia.run.job import DEFAULT_FORMATS, DEFAULT_TIMEOUT
from relia.run.outcome import Outcome
from relia.verdict import Verdict, worst


@dataclass(frozen=True)
class Run:
    """`paths` and `results` are those of the only report. For a folder, go through `reports`."""

    reports: tuple[Outcome, ...]

    @property
    def paths(self) -> dict[str, Path]:
        return self._only().paths

    @property
    def results(self) -> dict[str, Any]:
        return self._only().results

    @property
    def verdict(self) -> Verdict | None:
        """The worst."""
        return worst(outcome.verdict for outcome in self.reports)

    def _only(self) -> Outcome:
        if len(self.reports) != 1:
            raise ValueError(f"this run has {len(self.reports)} reports; go through its `reports`")
        return self.reports[0]


def as_changes(overrides: Mapping[str, object] | None, language: str | None) -> list[str]:
    """As --set takes them."""
    changes = [f"{key}={'' if value is None else value}" for key, value in (overrides or {}).items()]
    return [*changes, f"language={language}"] if language else changes


def report(
    path: str | Path | Sequence[str | Path],
    out: str | Path = "reports",
    *,
    formats: str | Sequence[str] = DEFAULT_FORMATS,
    language: str | None = None,
    overrides: Mapping[str, object] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    memory: int | None = None,
    force: bool = False,
    strict: bool = False,
    check: bool = True,
) -> Run:
    """Build the report of a parameter file, or of each one under a folder.

    When all have been tried, a failure raises InputError or BuildError, unless `check` is false.
    """
    changes = as_changes(overrides, language)
    wanted = formats.split(",") if isinstance(formats, str) else formats
    options = Options(wanted, changes, jobs, scheduler, timeout, memory, force, strict)
    outcomes = run_batch(find_sources([path] if isinstance(path, str | Path) else path), Path(out), options)
    failed = [outcome for outcome in outcomes if outcome.error]
    if check and failed:
        kind = InputError if all(outcome.status == InputError.status for outcome in failed) else BuildError
        raise kind("\n".join(f"{one.name}: {one.error}" if len(outcomes) > 1 else str(one.error) for one in failed))
    return Run(tuple(outcomes))
