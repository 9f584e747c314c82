"""`relia sign`: a PAdES signature, appended so that the built file and earlier signatures stay as they are."""

import io
import json
import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import Any

from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers

from relia.errors import BuildError, InputError, ReliaError
from relia.language import _
from relia.run import manifest
from relia.run.pdf_pages import Document, grown, overlap
from relia.run.signature_places import blanks, room_above
from relia.run.stamp import Stamp
from relia.run.store import patiently
from relia.run.verification.evidence import Unverifiable, attachments
from relia.run.verification.signatures import holder_of

Rectangle = tuple[float, float, float, float]  # in the PDF's own space


class WrongPassword(InputError):
    """Or the key's file is damaged: the two cannot be told apart."""


def language_of(pdf: Path) -> str:
    with suppress(OSError, ValueError, KeyError, TypeError, Unverifiable):
        return "ru" if json.loads(attachments(pdf.read_bytes())[manifest.MANIFEST])["language"] == "ru" else "en"
    return "en"


def load_key(path: Path, password: str | None) -> signers.SimpleSigner:
    """From a PKCS#12 file (.p12 or .pfx)."""
    secret = password.encode() if password else None
    try:
        content = path.read_bytes()
        key, certificate, _chain = pkcs12.load_key_and_certificates(content, secret)
    except OSError as error:
        raise InputError(_("{file} cannot be read: {reason}.").format(file=path, reason=error.strerror)) from error
    except ValueError as error:
        message = _("{file} does not open: the password is wrong, or it is no PKCS#12 file with an RSA or EC key.")
        raise WrongPassword(message.format(file=path)) from error
    if key is None or certificate is None:
        raise InputError(_("{file} must hold a private key and its certificate. Export both.").format(file=path))
    return signers.SimpleSigner.load_pkcs12_data(content, other_certs=(), passphrase=secret)


def sign_file(pdf: Path, key: signers.SimpleSigner, *, role: str | None = None, out: Path | None = None) -> Path:
    """Sign in place, or into the new file `out`. Returns the signed file's path."""
    target = out or pdf
    in_place = target.exists() and target.samefile(pdf)
    if target.exists() and not in_place:
        raise InputError(_("{file} exists. Name a new file with --out.").format(file=target))
    if in_place and (detached := manifest.detached_signatures(pdf)):
        message = _("{file} is a signature of this PDF as it is, and would no longer hold. Sign a copy, with --out.")
        raise InputError(message.format(file=detached[0]))
    draft = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        with draft.open("wb") as file:
            file.write(signed(pdf.read_bytes(), key, role))
            file.flush()
            os.fsync(file.fileno())
        patiently(lambda: draft.replace(target))
    except OSError as error:
        message = _("{file} cannot be written: {reason}. Close it in your PDF viewer, and check the permissions.")
        raise BuildError(message.format(file=target, reason=error.strerror)) from error
    finally:
        draft.unlink(missing_ok=True)
    return target


def signed(pdf: bytes, key: signers.SimpleSigner, role: str | None = None) -> bytes:
    """With a stamp in the first free place of `role`; without a role, unseen."""
    logging.getLogger("pyhanko").setLevel(logging.CRITICAL)
    with _explaining_damage():
        # Typst ends its file without a line end, and the next object would stand in a comment.
        writer = _Writer(io.BytesIO(pdf if pdf.endswith(b"\n") else pdf + b"\n"), strict=False)
        taken = {name: field.get_object() for name, _value, field in fields.enumerate_sig_fields(writer)}
        name = next(name for n in range(1, len(taken) + 2) if (name := f"{role or 'signature'}-{n}") not in taken)
        page, box = _free_place(pdf, role, list(taken.values()), writer) if role else (0, None)
        who = holder_of(key.signing_cert)
        field = fields.SigFieldSpec(name, on_page=page, box=box, readable_field_name=who)  # type: ignore[arg-type]
        details = signers.PdfSignatureMetadata(field_name=name, subfilter=fields.SigSeedSubFilter.PADES)
        stamp = Stamp(who=who, day=date.today())
        output = signers.PdfSigner(details, key, stamp_style=stamp, new_field_spec=field).sign_pdf(writer)
    return bytes(output.getvalue())


class _Writer(IncrementalPdfFileWriter):
    def _update_meta(self) -> None:
        """pyHanko would write the XMP anew, and lose what makes the file PDF/A."""

    def register_extension(self, ext: Any) -> None:
        """For an EC key pyHanko would declare an extension of PDF 2.0, and PDF/A-3 is PDF 1.7."""
        if ext.base_version == "/1.7":
            super().register_extension(ext)

    def ensure_output_version(self, version: tuple[int, int]) -> None:
        super().ensure_output_version(min(version, (1, 7)))


@contextmanager
def _explaining_damage() -> Iterator[None]:
    try:
        yield
    except ReliaError:
        raise
    except Exception as error:  # a damaged file can raise anything
        raise InputError(
            _("the PDF cannot be signed: it is damaged or locked ({reason}).").format(reason=error)
        ) from error


def _free_place(pdf: bytes, role: str, taken: list[Any], writer: _Writer) -> tuple[int, Rectangle]:
    """The page, from 0, and the room over the line."""
    has_place = False
    for page in Document(pdf):
        reference = writer.find_page_for_modification(page.number - 1)[0]
        on_page = [field for field in taken if "/P" not in field or _same_object(field.raw_get("/P"), reference)]
        stamps = [page.from_pdf(tuple(map(float, field["/Rect"]))) for field in on_page if "/Rect" in field]
        for blank in (one for one in blanks(page) if (one.kind, one.role) == ("signature", role)):
            has_place, room = True, room_above(page, blank)
            if not any(overlap(grown(room, -1), stamp) for stamp in stamps):
                return page.number - 1, page.to_pdf(room)
    if has_place:
        message = _('every place for "{role}" is signed. List more under report.signatures, or sign without --role.')
    else:
        message = _('this PDF has no place for "{role}" to sign. Sign without --role.')
    raise InputError(message.format(role=role))


def _same_object(one: generic.IndirectObject, other: generic.IndirectObject) -> bool:
    return bool(one.idnum == other.idnum)
