"""The other files of a report's folder: the HTML, the Word file and the executed notebook."""

import base64
import html
import io
import json
import re
import tempfile
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import typst

from relia.document.blocks import MIME_TYPE
from relia.inputs.files import MAX_TABLE_BYTES
from relia.language import _
from relia.run import manifest
from relia.run.comparison import differing_results
from relia.run.landmarks import landmark
from relia.run.pdf_pages import Document
from relia.run.verification.findings import Finding, Mark
from relia.run.verification.pages import Leeway, changed_words, compare_page, rounded_otherwise

HTML, WORD = "report.html", "report.docx"
KINDS = (HTML, WORD, manifest.NOTEBOOK)
DAMAGE = (
    ValueError,
    KeyError,
    TypeError,
    AttributeError,
    IndexError,
    RecursionError,
    zipfile.BadZipFile,
    typst.TypstError,
)
_PICTURE = re.compile(r"data:image/(?:svg\+xml|png|jpeg);base64,([\w+/=]*)")
_FONT = re.compile(r"data:font/\w+;base64,[\w+/=]*")


@dataclass(frozen=True)
class Content:
    text: str  # with its markup
    pictures: list[bytes]
    results: Any = None
    aside: str = ""  # what libraries printed on standard error


def compare_companion(name: str, stated: bytes, genuine: bytes, leeway: Leeway, *, other_markup: bool) -> list[Finding]:
    """`other_markup` says that another version of its converter wrote the formulas, or the Word file."""
    if stated == genuine:
        return [Finding(Mark.AGREES, _("{file}, byte for byte").format(file=name), "file")]
    try:
        mine, theirs = (_content(name, one) for one in (stated, genuine))
        found = list(_differences(mine, theirs, leeway, other_markup=other_markup))
    except DAMAGE:
        found = [(Mark.DIFFERS, _("it is damaged"))]
    findings = [Finding(mark, f"{name}: {text}", "file") for mark, text in dict.fromkeys(found)]
    if any(finding.mark is Mark.DIFFERS for finding in findings):
        return findings
    return [Finding(Mark.AGREES, _("{file}: its text and its pictures").format(file=name), "file"), *findings]


def _differences(mine: Content, theirs: Content, leeway: Leeway, *, other_markup: bool) -> Iterator[tuple[Mark, str]]:
    if rounded_otherwise(mine.text, theirs.text, leeway.results) is None:
        words, right = (_without_markup(one.text) for one in (mine, theirs))
        if rounded_otherwise(words, right, leeway.results) is None:
            yield Mark.DIFFERS, changed_words(words, right)[2]
        elif other_markup:
            yield Mark.UNCHECKED, _("its markup, which another version of a library wrote")
        else:
            yield Mark.DIFFERS, changed_words(mine.text, theirs.text)[2]
    if any(differing_results(mine.results, theirs.results, exact=False)):
        yield Mark.DIFFERS, _("it holds other results")
    if mine.aside and mine.aside != theirs.aside:
        yield Mark.UNCHECKED, _("the messages that libraries printed on the authors' machine")
    if len(mine.pictures) != len(theirs.pictures):
        yield Mark.DIFFERS, _("a picture was added or removed")
        return
    for picture, genuine in zip(mine.pictures, theirs.pictures, strict=True):
        if picture != genuine:
            yield from _compare_picture(picture, genuine, leeway)


def _compare_picture(picture: bytes, genuine: bytes, leeway: Leeway) -> Iterator[tuple[Mark, str]]:
    marks = {Mark.UNCHECKED}  # pixels that another matplotlib drew cannot be compared
    if b"<svg" in genuine[:1000] or not leeway.other_charts:
        pages = zip(_as_page(picture), _as_page(genuine), strict=True)
        marks = {finding.mark for page, genuine_page in pages for finding in compare_page(page, genuine_page, leeway)}
    if Mark.DIFFERS in marks:
        yield Mark.DIFFERS, _("a picture is not the one that the inputs give")
    elif marks:
        yield Mark.UNCHECKED, _("details of the charts, which your version of matplotlib draws otherwise")


def _as_page(picture: bytes) -> Document:
    """In a folder of its own, beyond which Typst reads nothing."""
    with tempfile.TemporaryDirectory(prefix="relia-", ignore_cleanup_errors=True) as folder:
        Path(folder, "picture").write_bytes(picture)
        source = Path(folder, "page.typ")
        source.write_text('#set page(width: 468pt, height: auto, margin: 0pt)\n#image("picture", width: 100%)')
        return Document(typst.compile(str(source), root=folder, ignore_system_fonts=True))


def _content(name: str, content: bytes) -> Content:
    if name == HTML:
        page = _FONT.sub("", content.decode())
        return Content(_PICTURE.sub("", page), [base64.b64decode(data) for data in _PICTURE.findall(page)])
    if name == WORD:
        parts = _unpacked(content)
        pictures = [part for path, part in parts.items() if path.startswith("word/media/")]
        texts = [f"<{path}>{part.decode()}" for path, part in parts.items() if not path.startswith("word/media/")]
        return Content("".join(texts), pictures)
    return _of_notebook(json.loads(content))


def _unpacked(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_TABLE_BYTES:
            raise ValueError("too large")
        return {name: archive.read(name) for name in archive.namelist()}


def _of_notebook(notebook: Any) -> Content:
    texts, pictures, aside, results = [], [], [], []
    for cell in notebook["cells"]:
        texts += [cell["cell_type"], "".join(cell["source"])]
        for output in cell.get("outputs", ()):
            if output.get("name") == "stderr":
                aside.append("".join(output["text"]))
                continue
            data = output.get("data") or {"other": output}
            data.get(MIME_TYPE, {}).pop("run", None)  # a digest of every bit of the results
            blocks = _blocks(data.get(MIME_TYPE, {}))
            for block in (block for block in blocks if block["kind"] == "results"):
                results += [block.pop("values"), {"model": _shown_results(data)}]
            held = [(kind, data.pop(kind)) for kind in sorted(data) if kind.startswith("image/")]
            held += [(block["media_type"], block.pop("content")) for block in blocks if block["kind"] == "figure"]
            pictures += [
                "".join(one).encode() if "svg" in kind else base64.b64decode("".join(one)) for kind, one in held
            ]
            text = _FONT.sub("", _joined(data))
            pictures += map(base64.b64decode, _PICTURE.findall(text))
            texts.append(_PICTURE.sub("", text))
    # A chart stands in its block, and again in the view for JupyterLab.
    return Content("\n".join(texts), list(dict.fromkeys(pictures)), results, "".join(aside))


def _blocks(payload: dict[str, Any]) -> list[dict[str, Any]]:
    return [payload["block"]] if "block" in payload else list(payload.get("blocks", ()))


def _shown_results(data: dict[str, Any]) -> list[Any]:
    """The views of the results print every bit of each number, so they are compared as a model's results are."""
    views = "".join(_joined(data.pop(kind)) for kind in sorted(data) if kind != MIME_TYPE)
    # A long view is cut short, at a place that depends on those bits.
    pieces = re.split(r"(-?\d+\.\d+(?:e[-+]\d+)?|-?\d+e-\d+)", views)[:400]
    return [float(piece) if n % 2 else piece for n, piece in enumerate(pieces)]


def _joined(value: Any) -> str:
    """Jupyter may store a text as a list of its lines."""
    if isinstance(value, dict):
        return "\n".join(f"{key}: {_joined(item)}" for key, item in sorted(value.items()))
    if isinstance(value, list):
        return " ".join(map(_joined, value))
    return str(value)


def _without_markup(text: str) -> str:
    return html.unescape(re.sub(r"<[^<>]*>", " ", text))


def summary_of(name: str, content: bytes) -> str:
    """The summary's words and figures, without its formulas."""
    if name == manifest.NOTEBOOK:
        outputs = (output for cell in json.loads(content)["cells"] for output in cell.get("outputs", ()))
        payloads = (output.get("data", {}).get(MIME_TYPE, {}) for output in outputs)
        blocks = (block for one in payloads if one.get("place") == "summary" for block in _blocks(one))
        return "\n".join(text for block in blocks for text in _texts(block))
    markup = content.decode() if name == HTML else _unpacked(content)["word/document.xml"].decode()
    markup = re.sub(r"<(math|m:oMath|w:instrText|style)\b.*?</\1>", " ", markup, flags=re.DOTALL)
    markup = re.sub(r"</(p|td|th|div|li|h\d|w:p)>|<w:br\b[^<>]*>", "\n", markup)
    text = html.unescape(re.sub(r"<[^<>]*>", "", markup))
    found = re.search(rf"^{landmark('Summary of results')}$(.*?)^{landmark('Contents')}$", text, re.I | re.M | re.S)
    return found[1] if found else ""


def _texts(block: dict[str, Any]) -> Iterator[str]:
    cells = [
        *block.get("header", ()),
        *(cell for row in block.get("rows", ()) for cell in row),
        *block.get("items", ()),
    ]
    for inline in (*(block.get(key, "") for key in ("title", "text", "caption")), *cells, block.get("note", "")):
        spans = [["plain", inline]] if isinstance(inline, str) else inline or ()
        yield "".join(" " if span[0] in ("math", "reference") else span[1] for span in spans)
