"""Who signed a PDF, whether each signature still holds, and whether it covers what the reader sees."""

import io
import logging
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from relia.errors import InputError
from relia.language import _
from relia.run.pdf_pages import Document
from relia.run.verification.evidence import Unverifiable, attachments
from relia.run.verification.findings import Finding, Mark, Signer, excerpt
from relia.run.verification.pictures import differing_area


def read_certificates(paths: Sequence[Path]) -> list[bytes]:
    """In DER, from PEM or DER files."""
    from pyhanko.keys import load_certs_from_pemder

    found = []
    for path in paths:
        try:
            inside = [one.dump() for one in load_certs_from_pemder([str(path)]) if one.subject.native]
        except (OSError, ValueError, TypeError):
            inside = []
        if not inside:
            raise InputError(_("{file} holds no certificate. Name a PEM or DER file.").format(file=path))
        found += inside
    return found


def holder_of(certificate: Any) -> str:
    return str(certificate.subject.native.get("common_name") or certificate.subject.human_friendly)


def check_signatures(document: Document, trusted: Sequence[bytes]) -> Iterator[Finding]:
    if b"/ByteRange" not in document.content:
        if trusted:
            yield Finding(Mark.WARNING, _("the PDF has no signature"), "signature")
        return
    warnings.filterwarnings("ignore", module="pyhanko")  # of what its own libraries will drop
    from pyhanko.pdf_utils.reader import PdfFileReader

    for library in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(library).setLevel(logging.CRITICAL)
    try:
        signatures = PdfFileReader(io.BytesIO(document.content), strict=False).embedded_regular_signatures
    except Exception:  # a damaged file can raise anything
        yield Finding(Mark.WARNING, _("the PDF has a signature that cannot be read"), "signature")
        return
    for signature in signatures:
        yield _finding(_signer(signature, document, trusted))


def _signer(signature: Any, document: Document, trusted: Sequence[bytes]) -> Signer:
    from asn1crypto import x509
    from pyhanko.sign.validation import KeyUsageConstraints, SignatureCoverageLevel, validate_pdf_signature
    from pyhanko_certvalidator import ValidationContext

    name, field, signed_at = "?", excerpt(str(signature.field_name)), None
    try:
        name = excerpt(holder_of(signature.signer_cert))
        signed_at = signature.self_reported_timestamp
        # An empty list of roots keeps the system's own out, and nothing is fetched.
        roots = [x509.Certificate.load(one) for one in trusted]
        context = ValidationContext(trust_roots=roots, allow_fetching=False, moment=signed_at)
        usage = KeyUsageConstraints(key_usage={"digital_signature", "non_repudiation"})
        status = validate_pdf_signature(signature, context, context, key_usage_settings=usage, skip_diff=True)
    except Exception:  # such as a GOST algorithm
        return Signer(name, field, signed_at, None, None, None)
    intact = status.intact and status.valid
    whole = status.coverage in (SignatureCoverageLevel.ENTIRE_REVISION, SignatureCoverageLevel.ENTIRE_FILE)
    covers = intact and whole and _shows_the_same(document.content[: sum(list(signature.byte_range)[-2:])], document)
    return Signer(name, field, signed_at, intact, covers, status.trusted if trusted else None)


def _shows_the_same(signed: bytes, document: Document) -> bool:
    """pyHanko tells only which bytes were signed, and later signers add more."""
    if len(signed) == len(document.content):
        return True
    with suppress(Unverifiable, RuntimeError):
        then = Document(signed)
        return (
            len(then) == len(document)
            and attachments(signed) == attachments(document.content)
            and all(
                one.picture.shape == other.picture.shape and differing_area(one.picture, other.picture) is None
                for one, other in zip(then, document, strict=True)
            )
        )
    return False


def _finding(signer: Signer) -> Finding:
    who = f"{signer.name}, {signer.signed_at:%Y-%m-%d}" if signer.signed_at else signer.name
    if signer.intact is None:
        mark, state = Mark.NOTE, _("it was not checked: it is damaged, or of a kind that relia does not know")
    elif not signer.intact:
        mark, state = Mark.WARNING, _("it is broken: the file was changed or saved again after signing")
    elif not signer.covers_content:
        mark, state = Mark.WARNING, _("it does not cover the content: the pages or attachments were changed since")
    else:
        mark, state = {
            True: (Mark.AGREES, _("it covers the content, and chains to a certificate that you trust")),
            False: (Mark.WARNING, _("it covers the content, but does not chain to a certificate that you trust")),
            None: (Mark.NOTE, _("it covers the content. To check whose it is, name a certificate with --trust")),
        }[signer.trusted]
    return Finding(mark, _("the signature of {who}: {state}").format(who=who, state=state), "signature", signer=signer)
