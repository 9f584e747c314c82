"""One report, from its job to the bytes of its files. It changes its process, so it gets one of its own."""

import traceback
from typing import Any

import nbformat
from nbformat import NotebookNode

from relia import installation
from relia.errors import BuildError, InputError, ReliaError
from relia.inputs.fields import ParameterError
from relia.inputs.files import digest, display_name
from relia.inputs.loading import Inputs, handing_over, located
from relia.language import _
from relia.render.html import render_html
from relia.render.outline import Outline, assemble
from relia.render.pdf import render_pdf
from relia.run import engine, manifest
from relia.run.job import Built, Failed, Job, no_scratch_space
from relia.run.opening import Programs, open_inputs, open_programs


def build(job: Job) -> Built | Failed:
    execution = engine.Execution()
    try:
        inputs = open_inputs(job)
        programs = open_programs(inputs.file, inputs.params, job.program_files())
        parameters = {"params_file": job.params_name, "overrides": list(job.overrides)}
        with handing_over(inputs):
            execution = engine.execute(_parsed(programs.notebook, inputs), parameters, job.folder)
        notebook = _completed(execution, inputs)
        outline = assemble(notebook)
        if job.strict and outline.title["draft"]:
            draft = next(warning for warning in outline.results["warnings"] if warning["code"] == "draft")
            raise InputError(
                inputs.file.problem("report", _("--strict refuses a draft. {why}").format(why=draft["message"]))
            )
        return Built(_files(job, inputs, programs, notebook, outline))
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
    return Failed(BuildError.status, message, engine.serialised(execution.notebook) if execution.notebook else None)


def _parsed(content: bytes, inputs: Inputs[Any, Any]) -> NotebookNode:
    try:
        notebook = nbformat.reads(content.decode("utf-8-sig"), as_version=4)
        for cell in notebook.cells:
            if cell.cell_type == "code":
                cell.outputs, cell.execution_count = [], None
    except (ValueError, AttributeError, KeyError, TypeError, nbformat.ValidationError) as error:
        message = _("this file is not a Jupyter notebook. Name a copy of the method's notebook.")
        raise InputError(inputs.file.problem("notebook", message)) from error
    return notebook


def _completed(execution: engine.Execution, inputs: Inputs[Any, Any]) -> NotebookNode:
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
            error=traceback.format_exception_only(error)[-1].strip(),
        )
    )


def _files(
    job: Job, inputs: Inputs[Any, Any], programs: Programs, notebook: NotebookNode, outline: Outline
) -> dict[str, bytes]:
    params, used = inputs.params, inputs.files.used
    files = {manifest.RESULTS: manifest.as_json(outline.results), **outline.full_lists}
    files[manifest.CONSTRAINTS] = manifest.constraints(installation.versions())
    described = manifest.describe_inputs(used, {*files, manifest.MANIFEST})
    attached_inputs = {entry["attachment"]: used[entry["name"]] for entry in described}
    # The PDF carries this much. It cannot hold its own digest, and must not depend on which other files were asked for.
    record = {
        "format": manifest.FORMAT,
        "method": params.method,
        "language": params.language,
        "object": outline.title["subject"],
        "parameter_file": job.params_name,
        "overrides": list(job.overrides),
        "inputs": described,
        "notebook": {"own": params.notebook, "sha256": digest(programs.notebook)},
        "own_templates": {"folder": params.templates, "files": manifest.digests(programs.templates)},
        **manifest.software(),
        "outputs": manifest.digests(files),
    }
    if "pdf" in job.formats:
        attachments = {**attached_inputs, **files, manifest.MANIFEST: manifest.as_json(record)}
        files[manifest.PDF] = render_pdf(notebook, outline, attachments, programs.templates)
    else:
        files |= {f"{manifest.INPUTS_FOLDER}/{name}": content for name, content in attached_inputs.items()}
    if "html" in job.formats:
        files["report.html"] = render_html(notebook, outline, programs.templates)
    if "docx" in job.formats:
        from relia.render.word import render_word

        files["report.docx"] = render_word(notebook, outline, programs.templates, files.get(manifest.PDF))
    files[manifest.NOTEBOOK] = engine.serialised(notebook)
    record |= manifest.describe_formats(job.formats) | {"outputs": manifest.digests(files)}
    return files | {manifest.MANIFEST: manifest.as_json(record)}
