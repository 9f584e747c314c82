"""A report folder or a lone PDF, read as untrusted bytes. No name found in it is ever used as a path."""

import io
import logging
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import pypdf
from pydantic import BaseModel, ValidationError

from relia.errors import BuildError
from relia.inputs.files import MAX_TABLE_BYTES
from relia.language import _
from relia.run import manifest

_MAX_ATTACHED_BYTES = 4 * MAX_TABLE_BYTES
_OWN_FILE = re.compile(r"report\.(pdf|html|docx|ipynb)|(results|manifest)\.json|list-\d+\.csv|constraints\.txt")


class Unverifiable(BuildError):
    """There is nothing whole to compute again."""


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


class Record(BaseModel):
    """manifest.json."""

    format: Literal[1]
    method: str
    language: Literal["en", "ru"]
    object: str
    parameter_file: str
    overrides: list[str]
    inputs: list[_Input]
    notebook: _Notebook
    own_templates: _Templates
    versions: dict[str, str]
    relia_sha256: str
    templates: dict[str, str]
    outputs: dict[str, str]
    pandoc: str | None = None


@dataclass(frozen=True)
class Evidence:
    record: Record  # the folder's, or else the PDF's
    files: Mapping[str, bytes]  # the folder's own files; for a lone PDF, that alone
    attached: Mapping[str, bytes]  # to the PDF
    attached_record: Record | None

    def input(self, attachment: str) -> bytes | None:
        if self.attached_record:
            return self.attached.get(attachment)
        return self.files.get(f"{manifest.INPUTS_FOLDER}/{attachment}")


def gather(path: Path) -> Evidence:
    try:
        files = dict(_folder_files(path)) if path.is_dir() else {manifest.PDF: path.read_bytes()}
    except OSError as error:
        raise Unverifiable(_("{file} cannot be read: {reason}.").format(file=path, reason=error.strerror)) from error
    attached = _attachments(files[manifest.PDF]) if manifest.PDF in files else {}
    attached_record = _record(attached, manifest.PDF) if manifest.PDF in files else None
    record = attached_record if attached_record and not path.is_dir() else _record(files, str(path))
    return Evidence(record, files, attached, attached_record)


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
    paths = [path for path in folder.iterdir() if _OWN_FILE.fullmatch(path.name)]
    paths += inputs.iterdir() if inputs.is_dir() and not inputs.is_symlink() else ()
    # A link could lead out of the folder.
    return ((p.relative_to(folder).as_posix(), p.read_bytes()) for p in paths if p.is_file() and not p.is_symlink())


def _attachments(pdf: bytes) -> dict[str, bytes]:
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
        message = _("{place} has no manifest.json. It is not a report of relia's, or another program saved it anew.")
        raise Unverifiable(message.format(place=place))
    try:
        return Record.model_validate_json(files[manifest.MANIFEST])
    except ValidationError as error:
        message = _("the manifest in {place} is damaged, or is of a later format. Try the latest relia.")
        raise Unverifiable(message.format(place=place)) from error
