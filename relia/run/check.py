"""`relia check`: read everything, build nothing, and say how each table was understood."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from relia.document import back_matter, issuing
from relia.document.blocks import flattened
from relia.document.sections import missing_items
from relia.errors import InputError, Problem
from relia.inputs.files import Files
from relia.inputs.loading import Inputs
from relia.inputs.notices import Notice
from relia.inputs.parameter_file import language_of_messages
from relia.inputs.supplements import read_supplements
from relia.inputs.tables import Preview, Reading, TableReader
from relia.language import _, speaking
from relia.run.job import Job
from relia.run.opening import open_programs, read_inputs


@dataclass(frozen=True)
class Examination:
    """What reading a parameter file and its tables found. The texts are in `language`."""

    path: Path
    language: str
    method: str | None = None  # None where there are problems
    error: InputError | None = None
    warnings: tuple[Notice, ...] = ()
    readings: tuple[Reading, ...] = ()
    previews: tuple[Preview, ...] = ()  # also of the tables that have problems

    @property
    def problems(self) -> tuple[Problem, ...]:
        return self.error.problems if self.error else ()

    def lines(self) -> list[str]:
        """For the console, where there are no problems."""
        with speaking(self.language, self.method):
            lines = [
                _("{file}: the parameters and tables are in order ({method}).").format(
                    file=self.path, method=self.method
                )
            ]
            for reading in self.readings:
                lines.append(f"  {reading.title}: {reading.file}")
                lines += (f"    {label}: {value}" for label, value in reading.facts())
                lines += (f'    "{header}" → {column}: {how}' for header, column, how in reading.column_rows())
        return [*lines, *(f"  ! {warning.message}" for warning in self.warnings)]

    def as_dict(self) -> dict[str, Any]:
        """For `relia check --json`."""
        return {
            "file": str(self.path),
            "ok": self.error is None,
            "method": self.method,
            "problems": [problem.as_dict() for problem in self.problems],
            "problem_count": self.error.total if self.error else 0,
            "warnings": [asdict(warning) for warning in self.warnings],
            "tables": [asdict(reading) for reading in self.readings],
        }


def examine(path: Path, overrides: Sequence[str] = (), *, preview_rows: int = 0) -> Examination:
    """Prints nothing, raises nothing for bad input, and leaves the language as it was."""
    job = Job(path.parent, path.name, tuple(overrides))
    language = language_of_messages(path, overrides)
    reader = TableReader(job.input_files())
    with speaking(language):
        try:
            inputs = read_inputs(job, reader, language)
            warnings = review(inputs, job.program_files())
        except InputError as error:
            return Examination(path, language, error=error, previews=_previews(reader, preview_rows))
        previews = _previews(reader, preview_rows)
        return Examination(path, language, inputs.params.method, None, warnings, inputs.readings, previews)


def review(inputs: Inputs[Any, Any], programs: Files) -> tuple[Notice, ...]:
    """Open the other files that a build needs, and give the warnings that are known before it. Raises InputError."""
    open_programs(inputs.file, inputs.params, programs)
    details = inputs.params.report
    list(flattened(back_matter.appendices(inputs, read_supplements(inputs.file, details, inputs.files))))
    of_issue = (Notice(one.code, one.message) for one in issuing.cautions_on_details(details))
    return (*inputs.notices, *of_issue, *_draft(details))


def check(path: Path, overrides: Sequence[str]) -> Iterator[str]:
    """The lines to print. Raises InputError before the first."""
    found = examine(path, overrides)
    if found.error:
        raise found.error
    yield from found.lines()


def _previews(reader: TableReader, rows: int) -> tuple[Preview, ...]:
    return tuple(reader.previews(rows)) if rows else ()


def _draft(report: Any) -> Iterator[Notice]:
    # Whether the dates are needed is known only once the notebook has run.
    if missing := missing_items(report, plan_only=True):
        yield Notice(
            "draft", _("The report will be a draft. It does not state {items}.").format(items=", ".join(missing))
        )
