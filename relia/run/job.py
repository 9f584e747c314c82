"""What one report is asked for, and what came of it. Both travel between processes and machines."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar

from relia.errors import BuildError
from relia.inputs.files import Files
from relia.installation import Software
from relia.language import _

FORMATS = ("pdf", "html", "docx", "json")
DEFAULT_FORMATS = ("pdf", "html")
DEFAULT_TIMEOUT = 600.0

ResultT = TypeVar("ResultT")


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
    software: Software | None = None  # for the report to name in place of the installed one
    prelude: Callable[[], None] | None = None  # runs first, in the report's own process. It must pickle

    def input_files(self) -> Files:
        return Files(self.folder, only=self.inputs)

    def program_files(self) -> Files:
        return Files(self.folder, only=None if self.inputs is None else self.programs)


@dataclass(frozen=True)
class Task(Generic[ResultT]):
    """Other work that needs a process of its own and its limits, as opening an untrusted file does."""

    work: Callable[[], ResultT]  # it must pickle
    language: str = "en"
    timeout: float = DEFAULT_TIMEOUT  # seconds
    memory: int | None = None  # bytes


@dataclass(frozen=True)
class Built:
    files: dict[str, bytes]  # the report's folder


@dataclass(frozen=True)
class Failed:
    status: int
    message: str
    notebook: bytes | None = None  # as far as it ran


def no_scratch_space(error: OSError) -> Failed:
    message = _(
        "the temporary folder cannot be written: {reason}. Free some space there, or set TMPDIR (TEMP on Windows) to "
        "another folder."
    )
    return Failed(BuildError.status, message.format(reason=error.strerror or error))
