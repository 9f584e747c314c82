"""From a job to its method, and to the notebook and templates that it will be built with."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from relia import registry
from relia.errors import InputError
from relia.inputs.files import Files
from relia.inputs.loading import Inputs, load_file, read_named_files
from relia.inputs.method import Method
from relia.inputs.parameter_file import ParameterFile, nearest, read_parameter_file
from relia.inputs.supplements import read_supplements
from relia.inputs.tables import TableReader
from relia.inputs.validation import validate
from relia.language import _, choose_language, system_language
from relia.methods import find_method
from relia.run.helper_modules import read_modules
from relia.run.job import Job


@dataclass(frozen=True)
class Programs:
    notebook: bytes
    templates: Mapping[str, bytes]  # the user's own


def open_inputs(job: Job) -> Inputs[Any, Any]:
    """Also sets the language of this thread."""
    reader = TableReader(job.input_files())
    try:
        return read_inputs(job, reader, "en")
    except InputError:
        # A report must not depend on the machine that builds it, but its refusal may.
        if (language := system_language()) != "en":
            read_inputs(job, TableReader(reader.files), language)
        raise


def read_inputs(job: Job, reader: TableReader, default_language: str) -> Inputs[Any, Any]:
    file = read_parameter_file(reader.files, job.params_name, job.overrides, default_language=default_language)
    return load_file(method_of(file), file, reader.files, reader)


def open_programs(file: ParameterFile, params: Any, files: Files) -> Programs:
    key = "notebook"
    try:
        notebook = files.read(params.notebook) if params.notebook else notebook_of(find_method(params.method))
        key = "templates"
        return Programs(notebook, files.read_folder(params.templates) if params.templates else {})
    except InputError as error:
        raise InputError(file.problem(key, str(error))) from error


def notebook_of(method: Method[Any, Any]) -> bytes:
    if not method.notebook.is_file():
        message = _("the method {method} was installed without its file {file}. Repair or reinstall it.")
        raise InputError(message.format(method=method.name, file=method.notebook))
    return method.notebook.read_bytes()


def packed(job: Job) -> Job:
    """The job with its files inside it, for a machine that does not share this disk."""
    files, programs = job.input_files(), job.program_files()
    file = read_parameter_file(files, job.params_name, job.overrides)
    params = validate(file, method_of(file).params)
    read_named_files(file, params, files)
    read_supplements(file, params.report, files)
    open_programs(file, params, programs)
    read_modules(params, programs)
    return replace(job, inputs=files.used, programs=programs.used)


def method_of(file: ParameterFile) -> Method[Any, Any]:
    name = file.values.get("method")
    choose_language(file.language)
    if isinstance(name, str) and registry.offers(name):
        try:
            method = find_method(name)
        except InputError as error:
            raise InputError(*file.problems, file.problem("method", str(error))) from error
        choose_language(file.language, name)
        return method
    choices = ", ".join(registry.names())
    if name is None:
        message = _("this key is required. Choose one of: {choices}.").format(choices=choices)
    elif close := nearest(str(name), registry.names()):
        message = _('"{value}" is not a method. Did you mean "{method}"?').format(value=name, method=close)
    else:
        message = _('"{value}" is not known. Choose one of: {choices}.').format(value=name, choices=choices)
        message += " " + _("If the method is a plug-in, install it.")
    raise InputError(*file.problems, file.problem("method", message))
