"""Whether a built report is still what its job would give."""

import hashlib
import json
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

from relia import registry
from relia.errors import InputError
from relia.inputs.parameter_file import files_by_pattern
from relia.run import manifest
from relia.run.issued import is_signed_copy, read_json
from relia.run.job import FORMATS, Job

_DAMAGE = (OSError, ValueError, KeyError, TypeError, AttributeError, InputError)


def is_fresh(job: Job, folder: Path) -> bool:
    try:
        record = json.loads((folder / manifest.MANIFEST).read_bytes())
        return (
            _same_software(job, record)
            and record.get("plugin") == registry.describe_plugin(record["method"])
            and has_same_inputs(job, folder)
            and all(_is_as_built(folder / name, digest) for name, digest in record["outputs"].items())
            and not (job.strict and _is_draft(folder))
        )
    except _DAMAGE:
        return False  # what is missing or damaged is built again


def has_same_inputs(job: Job, folder: Path) -> bool:
    try:
        return _same_inputs(job, read_json(folder / manifest.MANIFEST))
    except _DAMAGE:
        return False


def with_formats_kept(job: Job, folder: Path) -> Job:
    """A run that asks for fewer formats must not take the others from a report whose inputs are unchanged."""
    built = read_json(folder / manifest.MANIFEST).get("formats")
    if not isinstance(built, list) or built == list(job.formats) or not has_same_inputs(job, folder):
        return job
    kept = [name for name in built if name != "docx" or find_spec("pypandoc")]
    return replace(job, formats=tuple(name for name in FORMATS if name in job.formats or name in kept))


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _same_software(job: Job, record: manifest.Manifest) -> bool:
    """The digest of relia's source covers its own notebooks."""
    return all(
        record[key] == value for key, value in (manifest.describe_formats(job.formats) | manifest.software()).items()
    )


def _is_as_built(path: Path, digest: str) -> bool:
    return file_digest(path) == digest or (path.name == manifest.PDF and is_signed_copy(path.read_bytes(), digest))


def _same_inputs(job: Job, record: manifest.Manifest) -> bool:
    if (record["parameter_file"], record["overrides"]) != (job.params_name, list(job.overrides)):
        return False
    files, notebook, templates = job.input_files(), record["notebook"], record["own_templates"]
    if files_by_pattern(files, job.params_name, job.overrides) - {entry["name"] for entry in record["inputs"]}:
        return False
    expected = [(files.path(entry["name"]), entry["sha256"]) for entry in record["inputs"]]
    if notebook["own"]:
        expected.append((files.path(notebook["own"]), notebook["sha256"]))
    if templates["folder"] and manifest.digests(files.read_folder(templates["folder"])) != templates["files"]:
        return False
    return all(file_digest(path) == digest for path, digest in expected)


def _is_draft(folder: Path) -> bool:
    return any(
        warning["code"] == "draft" for warning in json.loads((folder / manifest.RESULTS).read_bytes())["warnings"]
    )
