"""A file's format, told from its bytes and never from its name."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from relia.errors import InputError
from relia.inputs.tables.archive import Archive
from relia.inputs.tables.dbf import is_dbf, open_dbf
from relia.inputs.tables.encoding import not_a_table
from relia.inputs.tables.sheet import Workbook
from relia.language import _

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # XLS, and any workbook that Excel has encrypted
_ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le")
_OLD_WORD_TEXT = "WordDocument".encode("utf-16-le")
_BARE_XLS = re.compile(rb"\x09[\x00\x02\x04\x08][\x04-\x10]\x00")  # a stream of records with no container
_MARKUP = re.compile(
    rb"(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*"
    rb"(?:<[?!]|<(?:html|head|body|table|meta|style|div|span|font|center|title|h[1-6]|p|b|br|(?:\w+:)?workbook)[\s>/]|"
    rb"mime-version)",
    re.IGNORECASE,
)
_XML_WORKBOOK = re.compile(rb"<(?:\w+:)?Workbook[\s>]")


def open_workbook(data: bytes, file: str, encoding: str | None = None) -> Workbook | None:
    """None if the file is not a workbook, and may be text."""
    if re.fullmatch(rb"[\xef\xbb\xbf\xff\xfe\s,;]*", data):
        raise InputError(_("{file} is empty. Put the table in it, with its header.").format(file=file))
    if data.startswith((b"%PDF", b"{\\rtf")):
        raise not_a_table(file)
    with reading_workbook(file):
        if data.startswith(_ZIP):
            return _open_archive(data, file)
        if data.startswith(_COMPOUND_FILE) or _BARE_XLS.match(data):
            return _open_compound_file(data, file, encoding)
        if _MARKUP.match(start := data[:8192].replace(b"\0", b"")):
            return _open_markup(data, start, file, encoding)
        return open_dbf(data, file, encoding) if is_dbf(data) else None


@contextmanager
def reading_workbook(file: str) -> Iterator[None]:
    """Parsers meet damage with errors of every kind, and calamine with panics, which are not `Exception`s."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except BaseException as error:
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        if "is encrypted" in str(error):
            raise _protected(file) from error
        message = _(
            "{file} is damaged or cut short, or is not a workbook. Copy it again, or open it in a spreadsheet and "
            "save it as XLSX."
        )
        raise InputError(message.format(file=file)) from error


def _open_archive(data: bytes, file: str) -> Workbook:
    from relia.inputs.tables import ods, word, xlsb, xlsx

    archive = Archive(data, file)
    if archive.is_encrypted:
        raise _protected(file)
    if xlsx.MAIN_PART in archive:
        return xlsx.open_xlsx(data, archive, file)
    if xlsb.MAIN_PART in archive:
        return xlsb.open_xlsb(data, archive, file)
    if word.MAIN_PART in archive:
        return word.open_word(archive, file)
    manifest = "META-INF/manifest.xml"
    if manifest in archive and any(tag == "encryption-data" for tag, _attributes in archive.elements(manifest)):
        raise _protected(file)
    if ods.MAIN_PART in archive:
        return ods.open_ods(archive, file)
    raise not_a_table(file)


def _open_markup(data: bytes, start: bytes, file: str, encoding: str | None) -> Workbook:
    from relia.inputs.tables.web_page import open_web_page
    from relia.inputs.tables.xml_workbook import open_xml_workbook

    is_workbook = _XML_WORKBOOK.search(start) and b"<html" not in start.lower()
    return (open_xml_workbook if is_workbook else open_web_page)(data, file, encoding)


def _open_compound_file(data: bytes, file: str, encoding: str | None) -> Workbook:
    from relia.inputs.tables.xls import open_xls

    if _ENCRYPTED_PACKAGE in data:
        raise _protected(file)
    if _OLD_WORD_TEXT in data and not any(name.encode("utf-16-le") + b"\0\0" in data for name in ("Workbook", "Book")):
        raise InputError(_("{file} is a document of Word 97–2003. Save it as DOCX.").format(file=file))
    return open_xls(data, file, encoding)


def _protected(file: str) -> InputError:
    return InputError(_("{file} is protected by a password. Save a copy of it without one.").format(file=file))
