"""The zip archive of XML parts that an XLSX, XLSB or ODS workbook or a Word document is."""

import copy
import io
import zipfile
from collections.abc import Iterator
from xml.parsers import expat

from relia.inputs.tables import limits

_BLOCK = 1 << 20


class Archive:
    def __init__(self, data: bytes, file: str) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        members = self._zip.infolist()
        limits.check_unpacked(file, sum(member.file_size for member in members))
        self._members = {_part_name(member.filename): member for member in members}
        if len(self._members) < len(members):
            raise zipfile.BadZipFile("two parts share a name")
        self.is_encrypted = any(member.flag_bits & 1 for member in members)

    def __contains__(self, name: str) -> bool:
        return _part_name(name) in self._members

    def verify(self) -> None:
        """Raise if a part is damaged, or is larger than the archive says."""
        for name in self._members:
            for _block in self.blocks(name):
                pass

    def blocks(self, name: str) -> Iterator[bytes]:
        member = copy.copy(self._members[_part_name(name)])
        member.file_size += 1  # a part that understates its size then fails its checksum
        with self._zip.open(member) as part:
            while block := part.read(_BLOCK):
                yield block

    def holds(self, name: str, word: bytes) -> bool:
        """Far quicker than parsing the part."""
        rest = b""
        for block in self.blocks(name) if name in self else ():
            if word in rest + block:
                return True
            rest = block[-len(word) :]
        return False

    def elements(self, name: str) -> Iterator[tuple[str, dict[str, str]]]:
        """The tags of a part with their attributes, without prefixes."""
        found: list[tuple[str, dict[str, str]]] = []
        parser = xml_parser()
        parser.StartElementHandler = lambda tag, attributes: found.append((tag, attributes))
        for block in self.blocks(name):
            parser.Parse(block)
            for tag, attributes in found:
                yield local_name(tag), {local_name(key): value for key, value in attributes.items()}
            found.clear()
        parser.Parse(b"", True)


def local_name(name: str) -> str:
    return name.rpartition(":")[2]


def xml_parser() -> expat.XMLParserType:
    def refuse(*_declaration: object) -> None:
        raise expat.ExpatError("entities could expand past any limit")

    parser = expat.ParserCreate()
    parser.EntityDeclHandler = refuse
    parser.buffer_text = True
    return parser


def _part_name(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").casefold()
