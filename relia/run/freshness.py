"""Whether a built report is still what its job would give."""

import hashlib
import json
from pathlib import Path

from relia import installation
from relia.errors import InputError
from relia.run import manifest
from relia.run.job import Job


def is_fresh(job: Job, folder: Path) -> bool:
    try:
        record = json.loads((folder / manifest.MANIFEST).read_bytes())
        return (
            _same_request(job, record) and _same_files(job, record, folder) and not (job.strict and _is_draft(folder))
        )
    except (OSError, ValueError, KeyError, TypeError, AttributeError, InputError):
        return False  # what is missing or damaged is built again


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _same_request(job: Job, record: manifest.Manifest) -> bool:
    request = {"parameter_file": job.params_name, "overrides": list(job.overrides)}
    return all(
        record[key] == value
        for key, value in (request | manifest.describe_formats(job.formats) | manifest.software()).items()
    )


def _same_files(job: Job, record: manifest.Manifest, folder: Path) -> bool:
    files, notebook, templates = job.input_files(), record["notebook"], record["own_templates"]
    notebook_path = files.path(notebook["own"]) if notebook["own"] else installation.notebook(record["method"])
    expected = [
        (notebook_path, notebook["sha256"]),
        *((files.path(entry["name"]), entry["sha256"]) for entry in record["inputs"]),
        *((folder / name, digest) for name, digest in record["outputs"].items()),
    ]
    if templates["folder"] and manifest.digests(files.read_folder(templates["folder"])) != templates["files"]:
        return False
    return all(file_digest(path) == digest for path, digest in expected)


def _is_draft(folder: Path) -> bool:
    return any(
        warning["code"] == "draft" for warning in json.loads((folder / manifest.RESULTS).read_bytes())["warnings"]
    )
