"""A notebook that Papermill or JupyterLab executed: whether it is whole, and where its files are."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from relia import installation, registry
from relia.document import closing
from relia.document.blocks import Place
from relia.document.report import part_of
from relia.errors import BuildError, InputError
from relia.inputs.files import Files, digest
from relia.inputs.supplements import beside
from relia.language import _, speaking
from relia.methods import find_method
from relia.render.outline import assemble
from relia.render.outputs import Json, displayed, numbered_cells, record_of
from relia.run import manifest
from relia.run.material import Material
from relia.run.opening import Programs


def material_of(notebook: NotebookNode, about: Mapping[str, Any], inputs_folder: str = "") -> Material:
    """`about` is nbconvert's metadata on the notebook's file."""
    record = record_of(notebook)
    with speaking(record["language"] if record else "en"):
        _refuse_failed_cells(notebook)
        # The last page names the versions that ran the notebook, and the manifest those that export it.
        if record is None or not _ran_with_this_software(record):
            message = _(
                "this notebook holds no finished report, or other versions of relia or its libraries ran it. Run all "
                "its cells, as with Papermill or --execute, and convert the result."
            )
            raise BuildError(message)
        here = Path(about.get("path") or "")
        places = [Path(name) for name in (inputs_folder, record["folder"]) if name] + [here, Path()]
        folder, inputs = _inputs(record, places, here)
        name, overrides = record["notebook"], list(record["overrides"])
        source = _named_notebook(record, folder)
        edited = source is None or _steps(_read(source)) != _steps(notebook)
        _refuse_stale_cells(notebook, edited=edited)
        amended = []
        if source is None or edited:
            # The report must name the notebook that really made it, or it could never be verified.
            path = here / f"{about.get('name') or 'notebook'}.ipynb"
            source = path.read_bytes() if path.is_file() else nbformat.writes(notebook).encode()
            name = beside(name or "", path.name)
            overrides.append(f"notebook={name}")
            command = closing.command(overrides, own_notebook=True, own_templates=bool(record["templates"]))
            amended.append(part_of("command", Place.LAST_APPENDICES, command))
        templates = Files(folder).read_folder(record["templates"]) if record["templates"] else {}
        outline = assemble(notebook, inputs, *amended)
    programs = Programs(source, templates)
    return Material(notebook, outline, record["parameter_file"], overrides, inputs, programs, name, record["templates"])


def _ran_with_this_software(record: Json) -> bool:
    if not registry.offers(record["method"]):
        message = _("the method {method} is not installed. Install its plug-in, and convert again.")
        raise BuildError(message.format(method=record["method"]))
    same_plugin = record.get("plugin") == registry.describe_plugin(record["method"])
    return same_plugin and record.get("software") == installation.software_names()


def _code_cells(notebook: NotebookNode) -> list[tuple[int, Json]]:
    cells = numbered_cells(notebook)
    return [(number, cell) for number, cell in cells if cell["cell_type"] == "code" and cell["source"].strip()]


def _refuse_failed_cells(notebook: NotebookNode) -> None:
    # Papermill puts cells of its own above a failed one.
    cells = [cell for cell in notebook.cells if "papermill-error-cell-tag" not in cell.metadata.get("tags", ())]
    for number, cell in _code_cells(NotebookNode(cells=cells)):
        for error in (output for output in cell["outputs"] if output["output_type"] == "error"):
            message = _("cell {number} failed: {error}. Correct it, and run the notebook again.")
            raise BuildError(message.format(number=number, error=f"{error['ename']}: {error['evalue']}".rstrip(". ")))


def _refuse_stale_cells(notebook: NotebookNode, *, edited: bool) -> None:
    """The outputs must come from one run. A cell of an unedited notebook gives the same whenever it is run."""
    cells = [
        (number, cell)
        for number, cell in _code_cells(notebook)
        if "note" not in cell["metadata"].get("tags", ()) or any(displayed(cell))
    ]
    stale = [number for number, cell in cells if not cell["execution_count"]]
    if not stale:
        runs = {number: {one.get("run") for _output, one in displayed(cell)} - {None} for number, cell in cells}
        shown = [(number, cell["execution_count"]) for number, cell in cells if any(displayed(cell))]
        finish = max(n for n, cell in cells if any(one.get("part") == "title" for _output, one in displayed(cell)))
        counts = {number: cell["execution_count"] for number, cell in cells}
        stale += [number for number, count in shown if count < shown[0][1]]
        stale += [number for number in runs if number > finish and runs[number] - runs[finish]]
        if edited and any(count > counts[finish] for number, count in counts.items() if number < finish):
            stale.append(finish)
        later = [(number, count) for number, count in counts.items() if number >= finish]
        stale += [number for (_above, before), (number, count) in pairwise(later) if count < before and runs[number]]
    if stale:
        message = _("cell {number} was not run after the cells above it. Run all the cells, save, and convert again.")
        raise BuildError(message.format(number=min(stale)))


def _read(content: bytes) -> NotebookNode | None:
    with suppress(ValueError, AttributeError, KeyError, TypeError, nbformat.ValidationError):
        return nbformat.reads(content.decode("utf-8-sig"), as_version=4)
    return None


def _steps(notebook: NotebookNode | None) -> list[tuple[object, ...]]:
    """What in a notebook can change its report, but for the parameters."""
    steps: list[tuple[object, ...]] = []
    for cell in notebook.cells if notebook else ():
        tags = set(cell.metadata.get("tags", ()))
        explains = "note" in tags and cell.cell_type != "code"
        if cell.source.strip() and not explains and not tags & {"parameters", "injected-parameters"}:
            steps.append((cell.cell_type, cell.source.strip(), "note" in tags))
    return steps


def _named_notebook(record: Json, folder: Path) -> bytes | None:
    if not record["notebook"]:
        return find_method(record["method"]).notebook.read_bytes()
    with suppress(InputError):
        return Files(folder).read(record["notebook"])
    return None


def _inputs(record: Json, places: list[Path], here: Path) -> tuple[Path, dict[str, bytes]]:
    """The first place where each file is still the one that the notebook read."""
    wanted = dict(record["inputs"])
    changed = None
    for files in (*map(Files, places), *_in_report_folder(here)):
        with suppress(InputError):
            if differing := [name for name, expected in wanted.items() if digest(files.read(name)) != expected]:
                changed = changed or differing[0]
            else:
                return files.folder, files.used
    if changed:
        message = _("{file} has changed since the notebook ran. Run the notebook again.")
        raise InputError(message.format(file=changed))
    message = _(
        "the report carries the files that it was computed from, and they were not found: {files}. Name their "
        "folder with --ReportExporter.inputs_folder=FOLDER."
    )
    raise InputError(message.format(files=", ".join(wanted)))


def _in_report_folder(folder: Path) -> Iterator[Files]:
    """The inputs that a report's own folder carries, for its report.ipynb."""
    from pypdf import PdfReader
    from pypdf.errors import PyPdfError

    with suppress(OSError, ValueError, KeyError, TypeError, PyPdfError):
        entries = json.loads((folder / manifest.MANIFEST).read_bytes())["inputs"]
        if (folder / manifest.PDF).is_file():
            carried = {name: copies[0] for name, copies in PdfReader(folder / manifest.PDF).attachments.items()}
        else:
            carried = {path.name: path.read_bytes() for path in (folder / manifest.INPUTS_FOLDER).iterdir()}
        yield Files(folder, only={entry["name"]: carried[entry["attachment"]] for entry in entries})
