"""`relia.analyse`: the results of a parameter file, computed in this process, with no notebook and no document."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from relia.document.issuing import formula_differs
from relia.errors import BuildError
from relia.inputs.analysis import Analysis
from relia.inputs.fields import ParameterError
from relia.inputs.loading import located
from relia.inputs.parameter_file import language_of_messages
from relia.inputs.tables import TableReader
from relia.language import _, speaking
from relia.methods import find_method
from relia.run.api import as_changes
from relia.run.job import Job
from relia.run.opening import read_inputs
from relia.verdict import Caution


def analyse(
    path: str | Path, *, language: str | None = None, overrides: Mapping[str, object] | None = None
) -> Analysis:
    """The verdict, the reservations and the values that the file's report would have. Raises InputError for bad input.

    The file's own notebook, if it names one, is not run.
    """
    path, changes = Path(path), as_changes(overrides, language)
    job = Job(path.parent, path.name, tuple(changes))
    with speaking(language_of_messages(path, changes)):
        inputs = read_inputs(job, TableReader(job.input_files()), "en")
    params, method = inputs.params, find_method(inputs.params.method)
    with speaking(params.language, method.name):
        if method.analyse is None:
            message = _("the method {method} gives its results only in a report. Use relia.report.")
            raise BuildError(message.format(method=method.name))
        try:
            own = method.analyse(params, inputs.data)
        except ParameterError as error:
            raise located(error, inputs.file) from None
        of_reading = [Caution(one.code, one.message, True) for one in inputs.notices if one.could_change_verdict]
        of_formulas = [formula_differs(check) for check in params.report.formula_checks if check.difference]
    return replace(own, findings=(*of_reading, *own.findings, *of_formulas))
