"""Honest and forged copies of a PDF, each made as a person with a PDF program would make it."""

import io
import json
from datetime import UTC, datetime, timedelta

import pypdfium2
import typst
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import FreeText
from pypdf.generic import (
    ByteStringObject,
    ContentStream,
    DecodedStreamObject,
    DictionaryObject,
    NameObject,
    TextStringObject,
)

from relia.inputs.files import digest
from relia.run.pdf_pages import Document

PASSWORD = "пароль 1"


def write_keys(folder, *names):
    """ca.pem, and NAME.p12 for each name."""

    def certificate(name, key):
        subject, issuer = (x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, one)]) for one in (name, "Test CA"))
        now, is_authority = datetime.now(UTC), key is authority
        usage = x509.KeyUsage(True, True, False, False, False, is_authority, is_authority, False, False)
        draft = x509.CertificateBuilder(
            issuer, subject, key.public_key(), x509.random_serial_number(), now - timedelta(1), now + timedelta(1)
        )
        draft = draft.add_extension(x509.BasicConstraints(is_authority, None), True).add_extension(usage, True)
        return draft.sign(authority, hashes.SHA256())

    authority = ec.generate_private_key(ec.SECP256R1())
    (folder / "ca.pem").write_bytes(certificate("Test CA", authority).public_bytes(serialization.Encoding.PEM))
    for name in names:
        key, locked = ec.generate_private_key(ec.SECP256R1()), serialization.BestAvailableEncryption(PASSWORD.encode())
        content = pkcs12.serialize_key_and_certificates(None, key, certificate(name, key), None, locked)
        (folder / f"{name}.p12").write_bytes(content)
    return folder


def edited(pdf, edit=lambda _writer: None, **options):
    writer = PdfWriter(io.BytesIO(pdf), incremental=True) if options else PdfWriter(clone_from=io.BytesIO(pdf))
    edit(writer)
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def saved_by_pdfium(pdf):
    output = io.BytesIO()
    pypdfium2.PdfDocument(pdf).save(output)
    return output.getvalue()


def attached(pdf, name):
    return PdfReader(io.BytesIO(pdf)).attachments[name][0]


def with_attachments(pdf, changes, **record):
    """The manifest's digests are mended, and `record` replaces its keys."""
    manifest = json.dumps(json.loads(attached(pdf, "manifest.json")) | record)
    for name, content in changes.items():
        manifest = manifest.replace(digest(attached(pdf, name)), digest(content))

    def edit(writer):
        for attachment in writer.attachment_list:
            attachment.content = (changes | {"manifest.json": manifest.encode()}).get(
                attachment.name, attachment.content
            )

    return edited(pdf, edit)


def place_of(pdf, words, page=2):
    """Left, bottom, right and top."""
    for shown in Document(pdf).pages([page]):
        start = shown.text.replace("\u00a0", " ").index(words)
        return shown.to_pdf(shown.area_of(start, start + len(words)))


def _redraw(page, change):
    stream = DecodedStreamObject()
    stream.set_data(change(page.get_contents().get_data()))
    page.replace_contents(stream)


def painted(pdf, box, page=2, *, colour=1, under=False, **options):
    left, bottom, right, top = box
    paint = f"q {colour} g {left} {bottom} {right - left} {top - bottom} re f Q\n".encode()
    change = (lambda old: paint + old) if under else (lambda old: b"q\n" + old + b"\nQ\n" + paint)
    return edited(pdf, lambda writer: _redraw(writer.pages[page - 1], change), **options)


def written_on(pdf, words, page=2):
    sheet = typst.compile(f'#set page(paper: "a4", fill: none)\n#v(240mm) {words}'.encode())
    return edited(pdf, lambda writer: writer.pages[page - 1].merge_page(PdfReader(io.BytesIO(sheet)).pages[0]))


def with_letters_swapped(pdf, old, new, page=2, *, deceiving=False):
    """In the page's own font. A `deceiving` copy shows `new`, and still tells programs `old`."""

    def edit(writer):
        target = writer.pages[page - 1]
        content, codes = ContentStream(target.get_contents(), writer), {}
        for operands, operator in content.operations:
            if operator == b"Tf":
                mapping = target["/Resources"]["/Font"][operands[0]]["/ToUnicode"].get_data().decode()
                pairs = (
                    line.replace("<", "").replace(">", "").split() for line in mapping.splitlines() if line[:1] == "<"
                )
                codes = {chr(int(pair[1], 16)): bytes.fromhex(pair[0]) for pair in pairs if len(pair[1]) == 4}
            elif operator in (b"TJ", b"Tj") and set(old + new) <= codes.keys():
                pieces = operands[0] if operator == b"TJ" else operands
                before, after = (b"".join(codes[letter] for letter in word) for word in (old, new))
                for n, piece in enumerate(pieces):
                    if before in (letters := getattr(piece, "original_bytes", b"")):
                        pieces[n] = ByteStringObject(letters.replace(before, after))
                        return _put(target, content, operands, letters, codes, deceiving)
        raise AssertionError(f"{old} is not on page {page}")

    return edited(pdf, edit)


def _put(page, content, operands, letters, codes, deceiving):
    if deceiving:
        letter_of = {code: letter for letter, code in codes.items()}
        at = next(n for n, operation in enumerate(content.operations) if operation[0] is operands)
        parts = operands[0] if isinstance(operands[0], list) else operands
        assert len([part for part in parts if hasattr(part, "original_bytes")]) == 1
        told = TextStringObject("".join(letter_of[letters[n : n + 2]] for n in range(0, len(letters), 2)))
        span = [NameObject("/Span"), DictionaryObject({NameObject("/ActualText"): told})]
        content.operations[at : at + 1] = [(span, b"BDC"), content.operations[at], ([], b"EMC")]
    page.replace_contents(content)


def with_page_from(pdf, other, page):
    def edit(writer):
        writer.insert_page(PdfReader(io.BytesIO(other)).pages[page - 1], page - 1)
        del writer.pages[page]

    return edited(pdf, edit)


def without_page(pdf, page):
    return edited(pdf, lambda writer: writer.remove_page(page - 1))


def with_blank_page(pdf):
    return edited(pdf, lambda writer: writer.add_blank_page())


def with_note(pdf, box, page=2):
    return edited(pdf, lambda writer: writer.add_annotation(page - 1, FreeText(text="complies", rect=box)))


def signed_by_pyhanko(pdf, key, box=None, page=2):
    """With that library's own stamp and habits."""
    field = fields.SigFieldSpec("theirs", on_page=page - 1, box=box and tuple(map(round, box)))
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf), strict=False)
    return signers.sign_pdf(writer, signers.PdfSignatureMetadata("theirs"), key, new_field_spec=field).getvalue()
