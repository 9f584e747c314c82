"""A file's format, told from its bytes and never from its name."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from relia.errors import InputError
from relia.inputs.tables.archive import Archive
from relia.inputs.tables.encoding import not_a_table
from relia.inputs.tables.sheet import Workbook
from relia.language import _

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # XLS, and any workbook that Excel has encrypted
_ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le")
_MARKUP = re.compile(rb"(?:\xef\xbb\xbf|\xff\xfe)?\s*(?:<\?xml|<!doctype|<html|<table|<meta|mime-version)", re.I)


def open_workbook(data: bytes, file: str) -> Workbook | None:
    """None if the file is not a workbook, and may be text."""
    if re.fullmatch(rb"[\xef\xbb\xbf\xff\xfe\s,;]*", data):
        raise InputError(_("{file} is empty. Put the table in it, with its header.").format(file=file))
    if _MARKUP.match(data[:512].replace(b"\0", b"")):
        message = _("{file} is a web page or XML, not a table. Open it in a spreadsheet, and save it as XLSX or CSV.")
        raise InputError(message.format(file=file))
    if data.startswith((b"%PDF", b"{\\rtf")):
        raise not_a_table(file)
    if not data.startswith((_ZIP, _COMPOUND_FILE)):
        return None
    with reading_workbook(file):
        return _open_archive(data, file) if data.startswith(_ZIP) else _open_compound_file(data, file)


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
    from relia.inputs.tables import ods, xlsx

    archive = Archive(data, file)
    if archive.is_encrypted:
        raise _protected(file)
    if xlsx.MAIN_PART in archive:
        return xlsx.open_xlsx(data, archive, file)
    manifest = "META-INF/manifest.xml"
    if manifest in archive and any(tag == "encryption-data" for tag, _attributes in archive.elements(manifest)):
        raise _protected(file)
    if ods.MAIN_PART in archive:
        return ods.open_ods(archive, file)
    raise not_a_table(file)


def _open_compound_file(data: bytes, file: str) -> Workbook:
    from relia.inputs.tables.xls import open_xls

    if _ENCRYPTED_PACKAGE in data:
        raise _protected(file)
    return open_xls(data, file)


def _protected(file: str) -> InputError:
    return InputError(_("{file} is protected by a password. Save a copy of it without one.").format(file=file))
