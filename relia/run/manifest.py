"""manifest.json: the digests of all that went into a report and came out of it, and the versions that built it."""

import json
import re
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from pathlib import Path, PureWindowsPath
from typing import Any

from relia import installation, registry
from relia.inputs.files import digest

FORMAT = 1
MANIFEST, RESULTS, NOTEBOOK, PDF = "manifest.json", "results.json", "report.ipynb", "report.pdf"
CONSTRAINTS = "constraints.txt"
INPUTS_FOLDER = "inputs"
OWN_FILE = re.compile(r"report\.(pdf|html|docx|ipynb)|(results|manifest)\.json|list-\d+\.csv|constraints\.txt")
_SIGNATURE_ENDINGS = (".sig", ".sgn", ".sign", ".p7s")

Manifest = dict[str, Any]


def is_report(file_names: Collection[str]) -> bool:
    return MANIFEST in file_names and RESULTS in file_names


def is_list(name: str) -> bool:
    """A long table of a report's, or its constraints."""
    return name == CONSTRAINTS or bool(re.fullmatch(r"list-\d+\.csv", name))


def detached_signatures(pdf: Path) -> list[Path]:
    """Such as report.pdf.sig, which GOST signing tools write; with several signers, also report.pdf.1.sig."""
    try:
        beside = sorted(pdf.parent.iterdir())
    except OSError:
        return []
    signatures = [path for path in beside if path.suffix.lower() in _SIGNATURE_ENDINGS]
    return [path for path in signatures if path.name.startswith(pdf.name) or path.stem == pdf.stem]


def as_json(value: Any) -> bytes:
    return json.dumps(value, ensure_ascii=False, indent=2, allow_nan=False).encode(errors="replace") + b"\n"


def digests(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: digest(content) for name, content in sorted(files.items())}


@cache
def built_in_templates() -> dict[str, str]:
    return digests({path.name: path.read_bytes() for path in installation.TEMPLATES.iterdir() if path.is_file()})


def software() -> Manifest:
    return {
        "versions": installation.versions(),
        "relia_sha256": installation.source_digest(),
        "templates": built_in_templates(),
    }


def describe_method(method: str) -> Manifest:
    """Nothing for a built-in method, which the digest of relia's source covers."""
    plugin = registry.describe_plugin(method)
    return {"plugin": plugin} if plugin else {}


def constraints(versions: Mapping[str, str]) -> bytes:
    """The libraries' exact versions, for `pip install -c`."""
    pins = [f"{name}=={version}" for name, version in versions.items() if name not in ("relia", "python")]
    heading = (
        f"# Built with relia {versions['relia']} on Python {versions['python']}. Use: pip install -c {CONSTRAINTS} ."
    )
    return "\n".join([heading, *pins, ""]).encode()


def describe_formats(formats: Sequence[str]) -> Manifest:
    """pandoc shapes only the Word file, so the PDF must not depend on its version."""
    return {"formats": list(formats), "pandoc": installation.pandoc_version() if "docx" in formats else None}


def describe_inputs(inputs: Mapping[str, bytes], reserved: set[str]) -> list[dict[str, str]]:
    """Each input by the name that the parameters give it, and by the flat, distinct name of its attachment."""
    taken = {name.casefold() for name in reserved}
    described = []
    for name, content in inputs.items():
        attachment = own = "".join(c if c.isprintable() else "_" for c in PureWindowsPath(name).name)
        copy = 1
        while attachment.casefold() in taken:
            copy += 1
            attachment = f"{copy}-{own}"
        taken.add(attachment.casefold())
        described.append({"name": name, "attachment": attachment, "sha256": digest(content)})
    return described
