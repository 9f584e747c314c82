"""What one report is asked for, and what came of it. Both travel between processes and machines."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from relia.inputs.files import Files

FORMATS = ("pdf", "html", "docx", "json")
DEFAULT_FORMATS = ("pdf", "html")
DEFAULT_TIMEOUT = 600.0


def fair_share_of_memory(reports_at_once: int) -> int:
    """The default limit for one report, in bytes."""
    import psutil

    return max(int(0.8 * psutil.virtual_memory().total / reports_at_once), 2_000_000_000)


@dataclass(frozen=True)
class Job:
    folder: Path  # of the parameter file
    params_name: str
    overrides: tuple[str, ...] = ()
    formats: tuple[str, ...] = DEFAULT_FORMATS
    strict: bool = False
    timeout: float = DEFAULT_TIMEOUT  # seconds
    memory: int | None = None  # bytes
    # Files that came with the job. Given these, nothing is read from `folder`. A notebook or a template is
    # looked for only in `programs`, so that one can never be passed off as data.
    inputs: Mapping[str, bytes] | None = None
    programs: Mapping[str, bytes] = field(default_factory=dict)

    def input_files(self) -> Files:
        return Files(self.folder, only=self.inputs)

    def program_files(self) -> Files:
        return Files(self.folder, only=None if self.inputs is None else self.programs)


@dataclass(frozen=True)
class Built:
    files: dict[str, bytes]  # the report's folder


@dataclass(frozen=True)
class Failed:
    status: int
    message: str
    notebook: bytes | None = None  # as far as it ran
