"""The PDF/A-3 and PDF/UA-1 file. Text reaches Typst only inside string literals, so it is never read as markup."""

import base64
import json
import re
import shutil
import tempfile
from collections.abc import Mapping
from contextlib import nullcontext, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import typst
from nbformat import NotebookNode

from relia import installation
from relia.document.mathml import spoken
from relia.document.panels import titles_apart
from relia.document.templating import figure_text
from relia.errors import BuildError
from relia.language import _
from relia.render.column_widths import LANDSCAPE_WIDTH, TEXT_WIDTH, TableLayout, breakable, lay_out, lowest_titles
from relia.render.exporter import export
from relia.render.fonts import printable
from relia.render.memory import forget_earlier_documents, sparing_memory
from relia.render.outline import Outline
from relia.render.outputs import Json
from relia.render.typst_math import literal, typst_math

_LINE = TEXT_WIDTH / 14 - 4  # ems, in the largest running text
_LONG_SOURCE_BYTES = 400_000  # some 120 pages
_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".json": "application/json",
    ".yaml": "application/yaml",
    ".yml": "application/yaml",
}
_STREAM_START = re.compile(rb" 0 obj\s*<<\s*/Length (\d+).*?>>\s*stream\n", re.DOTALL)
_EXTENSIONS = {"image/svg+xml": "svg", "image/png": "png", "image/jpeg": "jpg"}


class TypstWriter:
    """What the Typst template calls to turn a block's content into source.

    `texts` gathers what a screen reader says for each formula and picture, by its source or file. `house_style` is
    whether the user's own templates may have changed the fonts or the page.
    """

    def __init__(self, folder: Path, *, house_style: bool = False) -> None:
        self._folder = folder
        self.house_style = house_style
        self._files = 0
        self._titles: dict[str, str] = {}  # Typst reads a picture once only if it is the same file
        self.texts: dict[str, str] = {}

    literal = staticmethod(literal)

    def string(self, value: str, room: float = _LINE) -> str:
        return self.literal(breakable(printable(value), room))

    def math(self, source: str, display: bool = True) -> str:
        converted = typst_math(source, display)
        self.texts[converted] = printable(spoken(source, display))
        return self.literal(converted)

    def inline(self, value: Any, room: float = _LINE) -> str:
        if isinstance(value, str):
            return self.string(value, room)
        return " + ".join(self._span(span, room) for span in value) or '""'

    def _span(self, span: list[str], room: float) -> str:
        style, content, *anchor = span
        if style == "plain":
            return self.string(content, room)
        if style == "math":
            return f"symbols({self.math(content, display=False)})"
        if style == "reference":
            return f"link(<{anchor[0]}>, {self.string(content)})"
        return f"styled({self.literal(style)}, {self.string(content, room)})"

    def table(self, block: Json, landscape: bool = False) -> Json:
        layout = lay_out(lowest_titles(block), block["rows"], LANDSCAPE_WIDTH if landscape else TEXT_WIDTH)
        rooms = [layout.room(column) for column in range(len(layout.widths))]
        header = ", ".join(self.inline(title, room / 1.09) for title, room in zip(block["header"], rooms, strict=False))
        rows = (", ".join(map(self.inline, row, rooms)) for row in block["rows"])
        # A few short rows move to the next page together. Anything that might fill a page must be free to break.
        most_rows, most_height = (30, 560) if block.get("keep_with_next") else (10, 300)
        all_rows = [block["header"], *block["rows"], [block["note"]]]
        short = len(block["rows"]) <= most_rows and layout.height(all_rows) < most_height
        tiers = []
        for cell in (cell for tier in block.get("tiers", ()) for cell in tier):
            room = sum(rooms[cell["column"] :][: cell["columns"]]) / 1.09
            tiers.append(f"({self.string(cell['title'], room)}, {cell['columns']}, {cell['rows']})")
        cells = {"header": header, "tiers": ", ".join(tiers), "rows": rows, "heights": self._heights(block, layout)}
        return {"size": layout.size, "widths": layout.widths, "short": short, **cells}

    def _heights(self, block: Json, layout: TableLayout) -> str:
        """Typst sets a row twice, first to measure it, unless it is told the height."""
        if self.house_style:
            return ""
        header = ["auto"] * (len(block.get("tiers", ())) or 1)
        rows = ["one-line" if layout.takes_one_line(row) else "auto" for row in block["rows"]]
        return ", ".join([*header, *rows, *(["auto"] if block["note"] else [])])

    def picture(self, block: Json) -> str:
        extension = _EXTENSIONS[block["media_type"]]
        content = block["content"].encode() if extension == "svg" else base64.b64decode(block["content"])
        name = self._store(content, extension)
        self.texts[name] = printable(figure_text(block))
        return self.literal(name)

    def layers(self, block: Json) -> tuple[str, str | None]:
        """A figure's file, and that of the titles to lay over it, if any. A house style gets the figure whole."""
        if self.house_style or (parted := titles_apart(block["content"])) is None:
            return self.picture(block), None
        plots, titles = parted
        if titles not in self._titles:
            self._titles[titles] = self.stored(titles.encode(), "svg")
        return self.picture({**block, "content": plots}), self._titles[titles]

    def stored(self, content: bytes, extension: str = "bin") -> str:
        return self.literal(self._store(content, extension))

    def _store(self, content: bytes, extension: str) -> str:
        self._files += 1
        name = f"file-{self._files}.{extension}"
        (self._folder / name).write_bytes(content)
        return name

    @staticmethod
    def media_type(name: str) -> str:
        # The `mimetypes` module reads the machine's own table, which would change the bytes.
        return _MEDIA_TYPES.get(Path(name).suffix.lower(), "application/octet-stream")


def render_pdf(
    notebook: NotebookNode, outline: Outline, attachments: Mapping[str, bytes], own_templates: Mapping[str, bytes]
) -> bytes:
    with tempfile.TemporaryDirectory(prefix="relia-", ignore_cleanup_errors=True) as name:
        write_source(Path(name), notebook, outline, attachments, own_templates)
        return compile_source(Path(name), outline)


def write_source(
    folder: Path,
    notebook: NotebookNode,
    outline: Outline,
    attachments: Mapping[str, bytes],
    own_templates: Mapping[str, bytes],
) -> None:
    # A house style may bring pictures and fonts of its own.
    for name, content in own_templates.items():
        (folder / Path(name).name).write_bytes(content)
    for font in (*installation.text_fonts(), installation.math_font()):
        shutil.copy(font, folder)  # Typst takes only whole folders of fonts
    writer = TypstWriter(folder, house_style=bool(own_templates))
    source = export("report.typ.j2", notebook, own_templates, outline=outline, attachments=attachments, typst=writer)
    (folder / "relia-texts.json").write_text(json.dumps(writer.texts), encoding="utf-8")
    (folder / "report.typ").write_text(source, encoding="utf-8", newline="\n")


def compile_source(folder: Path, outline: Outline) -> bytes:
    forget_earlier_documents()
    # A house style may lack what PDF/UA asks, such as a text for its own picture. Its file then claims only PDF/A.
    with suppress(typst.TypstError):
        return _compiled(folder, outline, ["a-3b", "ua-1"])
    try:
        return _compiled(folder, outline, ["a-3b"])
    except typst.TypstError as error:
        raise BuildError(_("the PDF could not be typeset: {reason}").format(reason=error)) from error


def _compiled(folder: Path, outline: Outline, standards: Any) -> bytes:
    dated = datetime.fromisoformat(outline.title["timestamp"] or "1970-01-01").replace(tzinfo=UTC)
    source = folder / "report.typ"
    with sparing_memory() if source.stat().st_size > _LONG_SOURCE_BYTES else nullcontext():
        content = typst.compile(
            str(source),
            root=str(folder),
            font_paths=[str(folder)],
            ignore_system_fonts=True,
            pdf_standards=standards,
            timestamp=max(0, int(dated.timestamp())),
        )
    return _without_default_flag(_with_plain_stream_ends(content))


def _without_default_flag(pdf: bytes) -> bytes:
    """The entry only states the default, and poppler prints an error for it. Spaces keep the offsets right."""
    flag = b"/Suspects false"
    before, found, after = pdf.rpartition(b"/MarkInfo<</Marked true" + flag)
    return before + found.replace(flag, b" " * len(flag)) + after


def _with_plain_stream_ends(pdf: bytes) -> bytes:
    """Where a stream's last byte happens to be CR, a validator takes it and the LF after it for one line end."""
    mended, position = bytearray(pdf), 0
    while start := _STREAM_START.search(pdf, position):
        position = start.end() + int(start[1])
        if pdf.startswith(b"\r\nendstream", position - 1):
            mended[position] = ord("\r")
    return bytes(mended)
