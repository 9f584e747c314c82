"""The parts of a Word file in their zip, with nothing in it from the clock or the machine."""

import io
import zipfile
from collections.abc import Iterable, Mapping

from relia.render.outputs import Json
from relia.render.word.markup import OFFICE, escaped
from relia.render.word.styles import LOCALES

_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_FORMATS = "application/vnd.openxmlformats"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_PROPERTIES = "docProps/core.xml"
_LONGEST_PROPERTY = 255
_MEDIA_TYPES = {
    "rels": f"{_FORMATS}-package.relationships+xml",
    "xml": "application/xml",
    "png": "image/png",
    "jpeg": "image/jpeg",
    "svg": "image/svg+xml",
}


def packed(document: str, parts: Mapping[str, str], media: Mapping[str, bytes], title: Json) -> bytes:
    """`parts` are keyed by their kind, such as "styles", and `media` by file name. A key is its relationship's id."""
    of_package = [
        ("document", f"{OFFICE}/relationships/officeDocument", "word/document.xml"),
        ("properties", f"{_PACKAGE}/relationships/metadata/core-properties", _PROPERTIES),
    ]
    of_document = [(kind, f"{OFFICE}/relationships/{kind}", f"{kind}.xml") for kind in parts]
    of_document += [(name, f"{OFFICE}/relationships/image", f"media/{name}") for name in media]
    texts = {
        "[Content_Types].xml": _content_types(parts),
        "_rels/.rels": _relationships(of_package),
        _PROPERTIES: _properties(title),
        "word/document.xml": document,
        "word/_rels/document.xml.rels": _relationships(of_document),
        **{f"word/{kind}.xml": content for kind, content in parts.items()},
    }
    files = {name: (_DECLARATION + content).encode() for name, content in texts.items()}
    files |= {f"word/media/{name}": content for name, content in media.items()}
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # dated 1980-01-01
            entry.create_system = 0
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return output.getvalue()


def _content_types(kinds: Iterable[str]) -> str:
    word = f"{_FORMATS}-officedocument.wordprocessingml"
    named = {_PROPERTIES: f"{_FORMATS}-package.core-properties+xml", "word/document.xml": f"{word}.document.main+xml"}
    named |= {f"word/{kind}.xml": f"{word}.{kind}+xml" for kind in kinds}
    entries = [f'<Default Extension="{ending}" ContentType="{kind}"/>' for ending, kind in _MEDIA_TYPES.items()]
    entries += [f'<Override PartName="/{name}" ContentType="{kind}"/>' for name, kind in named.items()]
    return f'<Types xmlns="{_PACKAGE}/content-types">{"".join(entries)}</Types>'


def _relationships(links: Iterable[tuple[str, str, str]]) -> str:
    entries = "".join(f'<Relationship Id="{name}" Type="{kind}" Target="{target}"/>' for name, kind, target in links)
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{entries}</Relationships>'


def _properties(title: Json) -> str:
    values = {
        "title": f"{title['name']}. {title['title']}",
        "subject": title["subject"],
        "creator": title["organisation"],
        "language": LOCALES[title["language"]],
    }
    entries = "".join(f"<dc:{key}>{escaped(value[:_LONGEST_PROPERTY])}</dc:{key}>" for key, value in values.items())
    return (
        f'<cp:coreProperties xmlns:cp="{_PACKAGE}/metadata/core-properties" '
        f'xmlns:dc="http://purl.org/dc/elements/1.1/">{entries}</cp:coreProperties>'
    )
