"""One report, from its job to the bytes of its files. It changes its process, so only a worker calls it."""

import traceback
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import nbformat
from nbformat import NotebookNode

from relia.errors import BuildError, InputError, ReliaError
from relia.inputs.fields import ParameterError
from relia.inputs.files import digest, display_name
from relia.inputs.loading import Inputs, handing_over, located
from relia.language import _
from relia.render.outline import assemble
from relia.render.outputs import add_views, record_of
from relia.run import engine, manifest
from relia.run.exporters import EXPORTERS, MATERIAL
from relia.run.helper_modules import importable, read_modules
from relia.run.job import Built, Failed, Job, no_scratch_space
from relia.run.material import Material
from relia.run.opening import open_inputs, open_programs


def build(job: Job) -> Built | Failed:
    execution = engine.Execution()
    try:
        inputs = open_inputs(job)
        programs = open_programs(inputs.file, inputs.params, job.program_files())
        parameters = {"params_file": job.params_name, "overrides": list(job.overrides)}
        own_notebook, used = inputs.params.notebook, inputs.files.used
        modules = read_modules(inputs.params, job.program_files())
        with handing_over(inputs), importable(modules, own_notebook or ""):
            execution = engine.execute(_parsed(programs.notebook, inputs), parameters, job.folder)
        if not own_notebook:  # what a user's cells have defined may still be called
            engine.start_afresh()
        notebook = _completed(execution, inputs, job)
        _check_what_was_read(notebook, inputs)
        outline = assemble(notebook, used)
        if job.strict and outline.title["draft"]:
            draft = next(warning for warning in outline.results["warnings"] if warning["code"] == "draft")
            raise InputError(
                inputs.file.problem("report", _("--strict refuses a draft. {why}").format(why=draft["message"]))
            )
        material = Material(
            notebook, outline, job.params_name, job.overrides, used, programs, own_notebook, inputs.params.templates
        )
        return Built(_files(material, job.formats))
    except InputError as error:
        return Failed(error.status, str(error))
    except ReliaError as error:
        message = str(error)
    except MemoryError:
        return Failed(BuildError.status, _("the machine ran out of memory."))
    except OSError as error:  # the inputs tell of their own faults, so only the temporary files are left
        return no_scratch_space(error)
    except Exception:
        message = _("an unexpected error. Please report it, with these lines:") + "\n" + traceback.format_exc()
    if execution.notebook is None:
        return Failed(BuildError.status, message)
    with suppress(ReliaError):  # the fault may lie in a block
        add_views(execution.notebook, {})
    return Failed(BuildError.status, message, engine.serialised(execution.notebook))


def _parsed(content: bytes, inputs: Inputs[Any, Any]) -> NotebookNode:
    try:
        # A notebook that was converted from format 3 is of a class that Papermill does not know.
        notebook = nbformat.from_dict(nbformat.reads(content.decode("utf-8-sig"), as_version=4))
        engine.prepare(notebook)
    except (ValueError, AttributeError, KeyError, TypeError, AssertionError, nbformat.ValidationError) as error:
        message = _("this file is not a Jupyter notebook. Name a copy of the method's notebook.")
        raise InputError(inputs.file.problem("notebook", message)) from error
    return notebook


def _completed(execution: engine.Execution, inputs: Inputs[Any, Any], job: Job) -> NotebookNode:
    error, notebook = execution.error, execution.notebook
    assert notebook is not None
    if error is None:
        return notebook
    if isinstance(error, ParameterError):
        raise located(error, inputs.file)
    if isinstance(error, InputError | MemoryError):
        raise error
    cell = next(cell for cell in reversed(notebook.cells) if cell.get("execution_count"))
    raise BuildError(
        _("cell {number} of {notebook} ({start}) failed: {error}").format(
            number=execution.failed_cell,
            notebook=display_name(inputs.params.notebook or f"{inputs.params.method}.ipynb"),
            start=cell.source.strip().partition("\n")[0][:60],
            error=traceback.format_exception_only(error)[-1].strip() + _remedy(error, inputs, job),
        )
    )


def _remedy(error: BaseException, inputs: Inputs[Any, Any], job: Job) -> str:
    if not isinstance(error, ModuleNotFoundError) or not inputs.params.notebook:
        return ""
    module = f"{error.name}".replace(".", "/")
    listed = [name for name in inputs.files.used if f"/{name}".endswith((f"/{module}.py", f"/{module}/__init__.py"))]
    if listed and job.inputs is not None:
        message = _("{file} is a program too. Get it, read it, and put it beside the notebook.")
        return ". " + message.format(file=listed[0])
    return ". " + _("Install it. If it is a module of your own, list its file under extra_files.")


def _check_what_was_read(notebook: NotebookNode, inputs: Inputs[Any, Any]) -> None:
    """Otherwise the pages would show one test, and the attachments hold another."""
    record = record_of(notebook)
    own = inputs.file.name, digest(inputs.files.used[inputs.file.name]), list(inputs.file.overrides)
    if record and (record["parameter_file"], dict(record["inputs"]).get(inputs.file.name), record["overrides"]) != own:
        message = _(
            "the notebook read {other}, not this parameter file with its overrides. Let it call open_report(METHOD, "
            'params_file, overrides), and set those two only in the cell tagged "parameters".'
        )
        raise BuildError(message.format(other=record["parameter_file"]))


def _files(material: Material, formats: Sequence[str]) -> dict[str, bytes]:
    files = dict(material.computed)
    if "pdf" not in formats:
        files |= {f"{manifest.INPUTS_FOLDER}/{name}": content for name, content in material.attached_inputs.items()}
    for name, exporter in EXPORTERS.items():
        if name in formats:
            output, _resources = exporter(default_preprocessors=[]).from_notebook_node(
                material.notebook, {MATERIAL: material}
            )
            files[f"report.{name}"] = output.encode() if isinstance(output, str) else output
    add_views(material.notebook, material.outline.labelled)
    files[manifest.NOTEBOOK] = engine.serialised(material.notebook)
    record = material.record | manifest.describe_formats(formats) | {"outputs": manifest.digests(files)}
    return files | {manifest.MANIFEST: manifest.as_json(record)}
