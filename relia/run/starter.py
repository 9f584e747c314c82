"""`relia new`: a method's example as the start of one's own report."""

import re
from pathlib import Path

from relia import installation
from relia.errors import BuildError, InputError
from relia.inputs.blank_workbook import blank_workbook
from relia.inputs.loading import load
from relia.inputs.notices import STARTER_SCHEMA
from relia.language import _, speaking
from relia.methods import FOLDERS, find_method
from relia.run.manifest import as_json

SCHEMA_FILE, WORKBOOK_FILE = STARTER_SCHEMA, "blank.xlsx"


def schema(method: str) -> bytes:
    """The JSON Schema of a method's parameter file."""
    described = find_method(method).params.model_json_schema()
    described["properties"]["method"] = {"const": method}
    return as_json(
        {"$schema": "https://json-schema.org/draft/2020-12/schema", **described, "title": f"relia: {method}"}
    )


def write_starter(method_name: str, folder: Path, language: str) -> list[Path]:
    """The files written, the parameter file first. No existing file is touched."""
    method, example = find_method(method_name), installation.example(method_name, language)
    inputs = load(method, example)
    text = re.sub(rb"\A# yaml-language-server:.*\n", b"", inputs.files.used[example.name])
    files = {_file_name(method_name, folder): f"# yaml-language-server: $schema={SCHEMA_FILE}\n".encode() + text}
    files |= {name: content for name, content in inputs.files.used.items() if name != example.name}
    with speaking(language, method_name):
        files |= {WORKBOOK_FILE: blank_workbook(method.tables(inputs.params)), SCHEMA_FILE: schema(method_name)}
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


def _file_name(method_name: str, folder: Path) -> str:
    """It also names the report, which must not meet another starter's, or a folder of the examples' reports."""
    name = folder.resolve().name
    return f"{name}.yaml" if name[:1].isalnum() and name not in FOLDERS else f"my-{method_name}.yaml"
