"""A report folder or a lone PDF, read as untrusted bytes. No name found in it is ever used as a path."""

import io
import logging
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

import pypdf
from pydantic import BaseModel, ConfigDict, StringConstraints, ValidationError

from relia import installation
from relia.errors import BuildError
from relia.inputs.files import MAX_TABLE_BYTES
from relia.language import _
from relia.run import manifest

_MAX_ATTACHED_BYTES = 4 * MAX_TABLE_BYTES
_MAX_FILE_BYTES = 2 * MAX_TABLE_BYTES
_COMMITS = {"0.1.0": "4ef75e6"}  # of the releases that attach no constraints


class Unverifiable(BuildError):
    """There is nothing whole to compute again."""


# These are printed in the report that is built again, so they must have no room for a sentence.
_Name = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9][A-Za-z0-9._-]{0,49}$")]
_Version = Annotated[
    str, StringConstraints(pattern=r"^\d+(\.\d+)*(\.?(a|b|rc|post|dev)\d*)*(\+[a-z0-9.]{0,24})?$", max_length=50)
]
_Digest = Annotated[str, StringConstraints(pattern="^[0-9a-f]{64}$")]


class _Input(BaseModel):
    name: str
    attachment: str
    sha256: str


class _Notebook(BaseModel):
    own: str | None
    sha256: str


class _Templates(BaseModel):
    folder: str | None
    files: dict[str, str]


class Plugin(BaseModel):
    name: _Name
    version: Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9.+!_-]{1,50}$")]
    sha256: _Digest

    def __str__(self) -> str:
        return f"{self.name} {self.version} ({self.sha256[:12]})"


class Record(BaseModel):
    """manifest.json."""

    model_config = ConfigDict(extra="allow")

    format: Literal[1]
    method: str
    language: Literal["en", "ru"]
    object: str
    parameter_file: str
    overrides: list[str]
    inputs: list[_Input]
    notebook: _Notebook
    own_templates: _Templates
    versions: dict[_Name, _Version]
    relia_sha256: _Digest
    templates: dict[str, str]
    outputs: dict[str, str]
    pandoc: str | None = None
    plugin: Plugin | None = None  # that the method comes from

    @property
    def release(self) -> tuple[int, ...]:
        return release_number(self.versions["relia"])

    @property
    def is_this_build(self) -> bool:
        return (self.versions["relia"], self.relia_sha256) == (installation.VERSION, installation.source_digest())

    def other_libraries(self) -> set[str]:
        """Those of which another version is installed."""
        return {name for name, version in installation.versions().items() if self.versions.get(name) != version}

    def how_to_install(self) -> str:
        """The relia and the libraries that built the report."""
        release = self.versions["relia"]
        if release not in _COMMITS:
            message = _(
                "save constraints.txt from the PDF's attachments, and in a new environment run "
                "`pip install -c constraints.txt .` in the source of relia {release}, build {build}"
            )
            return message.format(release=release, build=self.relia_sha256[:12])
        pins = b" ".join(manifest.constraints(self.versions).splitlines()[1:]).decode()
        message = _(
            "in relia's repository run `git checkout {commit}`, and in a new environment `pip install . {pins}`"
        )
        return message.format(commit=_COMMITS[release], pins=pins)


def release_number(version: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", version)[:3]))


@dataclass(frozen=True)
class Evidence:
    record: Record  # the folder's, or else the PDF's
    files: Mapping[str, bytes]  # the folder's own files; for a lone PDF, that alone
    attached: Mapping[str, bytes]  # to the PDF
    attached_record: Record | None
    in_folder: bool
    detached_signatures: tuple[str, ...]  # their files' names

    def input(self, attachment: str) -> bytes | None:
        if self.attached_record:
            return self.attached.get(attachment)
        return self.files.get(f"{manifest.INPUTS_FOLDER}/{attachment}")


def gather(path: Path) -> Evidence:
    try:
        files = dict(_folder_files(path)) if path.is_dir() else {manifest.PDF: _read(path)}
        detached = manifest.detached_signatures(path / manifest.PDF if path.is_dir() else path)
    except OSError as error:
        raise Unverifiable(_("{file} cannot be read: {reason}.").format(file=path, reason=error.strerror)) from error
    attached = attachments(files[manifest.PDF]) if manifest.PDF in files else {}
    attached_record = _record(attached, manifest.PDF) if manifest.PDF in files else None
    record = attached_record if attached_record and not path.is_dir() else _record(files, str(path))
    return Evidence(record, files, attached, attached_record, path.is_dir(), tuple(one.name for one in detached))


@contextmanager
def reading_pdf(content: bytes) -> Iterator[pypdf.PdfReader]:
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    limits = ("maximum_declared_stream_length", "zlib_maximum_output_length", "stream_decoding_work_maximum_length")
    try:
        # Room for the largest table; and no outside program may be started on the file's say.
        with pypdf.apply_configuration(None, jbig2dec_binary=None, **dict.fromkeys(limits, 2 * MAX_TABLE_BYTES)):
            yield pypdf.PdfReader(io.BytesIO(content))
    except Unverifiable:
        raise
    except Exception as error:  # a damaged file can raise anything
        raise Unverifiable(_("the PDF is damaged, or is no PDF ({reason}).").format(reason=error)) from error


def _folder_files(folder: Path) -> Iterator[tuple[str, bytes]]:
    inputs = folder / manifest.INPUTS_FOLDER
    paths = [path for path in folder.iterdir() if manifest.OWN_FILE.fullmatch(path.name)]
    paths += inputs.iterdir() if inputs.is_dir() and not inputs.is_symlink() else ()
    # A link could lead out of the folder.
    return ((p.relative_to(folder).as_posix(), _read(p)) for p in paths if p.is_file() and not p.is_symlink())


def _read(path: Path) -> bytes:
    if not path.is_file() or path.stat().st_size > _MAX_FILE_BYTES:
        raise Unverifiable(_("{file} is no ordinary file, or is too large for a report.").format(file=path))
    return path.read_bytes()


def attachments(pdf: bytes) -> dict[str, bytes]:
    found: dict[str, bytes] = {}
    with reading_pdf(pdf) as reader:
        for attachment in reader.attachment_list:
            name = attachment.alternative_name or attachment.name
            if name in found or sum(map(len, found.values())) > _MAX_ATTACHED_BYTES:
                raise Unverifiable(_("the PDF's attachments repeat a name, or are too large."))
            found[name] = attachment.content
    return found


def _record(files: Mapping[str, bytes], place: str) -> Record:
    if manifest.MANIFEST not in files:
        message = _(
            "{place} has no manifest.json. It is not a report of relia's, or a program has dropped its attachments."
        )
        raise Unverifiable(message.format(place=place))
    try:
        record = Record.model_validate_json(files[manifest.MANIFEST])
        manifest.constraints(record.versions)
        return record
    except (ValidationError, KeyError) as error:
        message = _("the manifest in {place} is damaged, or is of a later format. Try the latest relia.")
        raise Unverifiable(message.format(place=place)) from error
