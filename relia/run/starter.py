"""`relia new`: a method's example as the start of one's own report."""

import json
import re
from pathlib import Path

from relia import registry
from relia.errors import BuildError, InputError
from relia.inputs.blank_workbook import blank_workbook
from relia.inputs.descriptions import with_descriptions
from relia.inputs.loading import load
from relia.inputs.notices import STARTER_SCHEMA
from relia.language import _, speaking
from relia.methods import find_method
from relia.run.manifest import as_json
from relia.run.opening import notebook_of

SCHEMA_FILE, WORKBOOK_FILE = STARTER_SCHEMA, "blank.xlsx"


def schema(method: str) -> bytes:
    """The JSON Schema of a method's parameter file."""
    described = with_descriptions(find_method(method).params.model_json_schema())
    described["properties"]["method"] = {"const": method}
    return as_json(
        {"$schema": "https://json-schema.org/draft/2020-12/schema", **described, "title": f"relia: {method}"}
    )


def write_starter(method_name: str, folder: Path, language: str, *, notebook: bool = False) -> list[Path]:
    """The files written, the parameter file first and any notebook last. No existing file is touched."""
    method, params_name = find_method(method_name), _file_name(method_name, folder)
    example = method.example(language)
    inputs = load(method, example)
    text = re.sub(rb"\A# yaml-language-server:.*\n", b"", inputs.files.used[example.name])
    files = {params_name: f"# yaml-language-server: $schema={SCHEMA_FILE}\n".encode() + text}
    files |= {name: content for name, content in inputs.files.used.items() if name != example.name}
    with speaking(language, method_name):
        files |= {WORKBOOK_FILE: blank_workbook(method.tables(inputs.params)), SCHEMA_FILE: schema(method_name)}
        if notebook:
            copy = params_name.removesuffix(".yaml") + ".ipynb"
            why = _("The report is built with this copy of the method's notebook.")
            files[params_name] += f"\n# {why}\nnotebook: {json.dumps(copy, ensure_ascii=False)}\n".encode()
            files[copy] = _ready_to_open(notebook_of(method), params_name)
        if existing := [str(folder / name) for name in files if (folder / name).exists()]:
            message = _("these files exist already, so nothing was written: {files}. Choose another folder.")
            raise InputError(message.format(files=", ".join(existing)))
        try:
            for name, content in files.items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(content)
        except OSError as error:
            message = _("{folder} cannot be written: {reason}. Choose another folder.")
            raise BuildError(message.format(folder=folder, reason=error.strerror)) from error
    return [folder / name for name in files]


def paragraphs_of(note: str) -> list[str]:
    """Of a notebook's note, as the catalogues have them."""
    return [" ".join(paragraph.splitlines()) for paragraph in note.split("\n\n")]


def _ready_to_open(notebook: bytes, params_name: str) -> bytes:
    """It reads the parameter file beside it, and its notes are in the current language."""
    content = json.loads(notebook)
    for cell in content["cells"]:
        source, tags = "".join(cell["source"]), cell["metadata"].get("tags", ())
        if "parameters" in tags:
            setting = f"params_file = {json.dumps(params_name, ensure_ascii=False)}"
            source = "\n".join(setting if line.startswith("params_file") else line for line in source.splitlines())
        elif cell["cell_type"] == "markdown" and "note" in tags:
            source = "\n\n".join(map(_, paragraphs_of(source)))
        cell["source"] = source.splitlines(keepends=True)
    return json.dumps(content, ensure_ascii=False, indent=1).encode() + b"\n"


def _file_name(method_name: str, folder: Path) -> str:
    """It also names the report, which must not meet another starter's, or a folder of the examples' reports."""
    name = folder.resolve().name
    return f"{name}.yaml" if name[:1].isalnum() and name not in registry.names() else f"my-{method_name}.yaml"
