"""`relia check`: read everything, build nothing, and say how each table was understood."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from relia.document.sections import missing_items
from relia.language import _
from relia.run.job import Job
from relia.run.opening import open_inputs, open_programs


def check(path: Path, overrides: Sequence[str]) -> Iterator[str]:
    """The lines to print. Raises InputError before the first."""
    job = Job(path.parent, path.name, tuple(overrides))
    inputs = open_inputs(job)
    open_programs(inputs.file, inputs.params, job.program_files())
    yield _("{file}: the parameters and tables are in order ({method}).").format(file=path, method=inputs.params.method)
    for reading in inputs.readings:
        yield f"  {reading.title}: {reading.file}"
        yield from (f"    {label}: {value}" for label, value in reading.facts())
        yield from (f'    "{header}" → {column}: {how}' for header, column, how in reading.column_rows())
        yield from (f"    ! {doubt}" for doubt in reading.doubts)
    # Whether the dates are needed is known only once the notebook has run.
    if missing := missing_items(inputs.params.report, plan_only=True):
        yield "  ! " + _("The report will be a draft. It does not state {items}.").format(items=", ".join(missing))
