"""The blocks in an executed notebook: those it displayed, and those made from a user's own cells."""

import base64
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from relia.document.blocks import MIME_TYPE, Block, Figure, Place, Preformatted, labels_from
from relia.document.markdown import Markdown
from relia.document.mathml import parsed
from relia.document.numbering import Json as Json
from relia.document.numbering import view
from relia.document.tex import Dialect
from relia.errors import BuildError, ReliaError
from relia.inputs import markdown
from relia.inputs.pictures import Picture, embedded, picture_of
from relia.inputs.supplements import beside
from relia.language import _
from relia.render.html_tables import tables_in

_PICTURES = ("image/svg+xml", "image/png", "image/jpeg", "image/gif", "image/webp", "image/bmp")
# What the last line of a plotting cell leaves behind, such as [<matplotlib.lines.Line2D at 0x…>].
_PLOTTING_ECHO = re.compile(r"<(matplotlib\.|seaborn\.|Axes|Figure|\w+Container|a list of \d+ )|^[\[(]*Text\(")
_TERMINAL_CODES = re.compile(r"\x1b(\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(\x07|\x1b\\)|[(@-_][0-B]?)|\x07")


def payloads(notebook: Mapping[str, Any], files: Mapping[str, bytes]) -> list[Json]:
    """In the notebook's order. `files` are the job's, by their names in the parameter file."""
    found: list[Json] = []
    dialect, notebook_name = Dialect(), (record_of(notebook) or {}).get("notebook") or ""
    with labels_from("cell"):
        for number, cell in numbered_cells(notebook):
            reader = Markdown(partial(_picture, cell=cell, files=files, notebook=notebook_name), dialect)
            try:
                found += _cell_payloads(cell, reader)
            except ReliaError as error:
                raise BuildError(_("cell {number}: {problem}").format(number=number, problem=error)) from error
    return found


def numbered_cells(notebook: Mapping[str, Any]) -> Iterator[tuple[int, Json]]:
    """Numbered as in the notebook's author's own copy, without the cell that Papermill adds."""
    number = 0
    for cell in notebook["cells"]:
        number += "injected-parameters" not in cell["metadata"].get("tags", ())
        yield number, cell


def displayed(cell: Json) -> Iterator[tuple[Json, Json]]:
    """Each output that holds blocks, with its payload."""
    return ((output, output["data"][MIME_TYPE]) for output in cell.get("outputs", ()) if _has_blocks(output))


def record_of(notebook: Mapping[str, Any]) -> Json | None:
    """What the report was computed from, as `finish` noted it. From a kernel it also has the `folder`."""
    record = None
    for cell in notebook["cells"]:
        for output, payload in displayed(cell):
            if "record" in payload:
                record = payload["record"] | {"folder": output.get("metadata", {}).get("relia", {}).get("folder")}
    return record


def add_views(notebook: Mapping[str, Any], labelled: Mapping[str, Json]) -> None:
    """Give each block what JupyterLab will show for it, unless it has that already."""
    for cell in notebook["cells"]:
        for output, payload in displayed(cell):
            if not {"text/html", "image/png"} & set(output["data"]):
                output["data"]["text/html"] = view(payload, labelled)


def _has_blocks(output: Json) -> bool:
    return bool(output.get("data", {}).get(MIME_TYPE))


def _cell_payloads(cell: Json, reader: Markdown) -> Iterator[Json]:
    if "note" in cell["metadata"].get("tags", ()):
        # Its warnings count all the same, and its commands hold for the formulas below it.
        yield from (payload for _output, payload in displayed(cell) if "part" in payload)
        if cell["cell_type"] == "markdown" and re.search(r"\\(newcommand|def|DeclareMathOperator)\b", cell["source"]):
            reader.learn(markdown.parse(cell["source"]))
    elif cell["cell_type"] == "markdown":
        yield from _in_the_body(reader.blocks(markdown.parse(cell["source"])))
    elif cell["cell_type"] == "raw" and cell["source"].strip():
        yield from _in_the_body([Preformatted(cell["source"])])
    else:
        for output in _each_figure_once(_whole_streams(cell.get("outputs", ()))):
            if not _has_blocks(output):
                yield from _in_the_body(_foreign_blocks(output, reader))
                continue
            payload = output["data"][MIME_TYPE]
            for line in payload.get("block", {}).get("lines", ()):
                parsed(line, True)  # so that the error names the cell
            yield payload


def _in_the_body(blocks: Iterable[Block]) -> list[Json]:
    return [{"place": Place.BODY.value, "block": block.as_json()} for block in blocks]


def _whole_streams(outputs: Iterable[Json]) -> list[Json]:
    """A kernel sends printed text in pieces, as its buffer happens to fill. Standard error stays in the notebook."""
    whole: list[Json] = []
    for output in outputs:
        if output["output_type"] != "stream":
            whole.append(output)
        elif output["name"] == "stdout":
            earlier = whole.pop()["text"] if whole and whole[-1]["output_type"] == "stream" else ""
            whole.append({**output, "text": earlier + output["text"]})
    return whole


def _each_figure_once(outputs: list[Json]) -> Iterator[Json]:
    """A figure that is a cell's value is also drawn when the cell ends. Its last state counts."""
    drawings = [output["data"][MIME_TYPE].get("drawing") if _has_blocks(output) else None for output in outputs]
    for position, (output, drawing) in enumerate(zip(outputs, drawings, strict=True)):
        same = [outputs[n] for n in range(position + 1, len(outputs)) if drawings[n] == drawing] if drawing else []
        if not any(_repeats(output, later) for later in same):
            yield output


def _repeats(output: Json, later: Json) -> bool:
    contents = {one["data"][MIME_TYPE]["block"]["content"] for one in (output, later)}
    return len(contents) == 1 or output["output_type"] == "execute_result"


def _foreign_blocks(output: Json, reader: Markdown) -> Iterable[Block]:
    if output["output_type"] == "stream":
        return _printed(output["text"])
    data = output.get("data", {})
    markup = data.get("text/html", "")
    if "text/markdown" in data:
        return reader.blocks(markdown.parse(data["text/markdown"]))
    if tables := tables_in(markup):
        return tables
    if data.get("text/latex", "").startswith(r"\begin{Verbatim}"):  # IPython's `Code`
        return _printed(data.get("text/plain", ""))
    if "text/latex" in data:
        return _latex(data["text/latex"].strip(), reader)
    if kind := next((kind for kind in _PICTURES if kind in data), None):
        picture = picture_of(_decoded(kind, data[kind]), kind)
        return [Figure("", picture.content, picture.media_type)]
    if "application/json" in data:
        return [Preformatted(json.dumps(data["application/json"], ensure_ascii=False, indent=1, sort_keys=True))]
    words = data.get("text/plain", "")
    if set(data) <= {"text/plain"}:
        return [] if _PLOTTING_ECHO.search(words) else _printed(re.sub(r" at 0x[0-9a-fA-F]+>", ">", words))
    if markup.startswith("<pre") and words and not words.startswith("<IPython"):  # a terminal's text, as Rich shows it
        return _printed(words)
    message = _(
        "a report cannot show an output of type {types}. Show a DataFrame, a figure or Markdown instead, "
        'or tag the cell "note" to leave it out.'
    )
    raise BuildError(message.format(types=", ".join(sorted(set(data) - {"text/plain"}))))


def _latex(source: str, reader: Markdown) -> Iterable[Block]:
    """One formula, as SymPy and `Math` give it; or text with formulas in it."""
    if alone := re.fullmatch(r"\$\$?((?:[^$\\]|\\.)*)\$\$?|\\\[(.*)\\\]", source, re.DOTALL):
        return reader.formula((alone[1] or alone[2] or "").strip().removeprefix(r"\displaystyle"))
    if not re.search(r"\$|\\[\[(]", source) and re.search(r"[\\^_]", source):
        return reader.formula(source)
    return reader.blocks(markdown.parse(re.sub(r"(?<!\\)\\[\[\]()]", r"\\\g<0>", source)))


def _printed(text: str) -> list[Block]:
    """As a terminal leaves it, without its colours."""
    lines = []
    for line in _TERMINAL_CODES.sub("", text).replace("\r\n", "\n").split("\n"):
        shown = ""
        for overwriting in line.split("\r"):
            while "\b" in overwriting:
                overwriting = re.sub("[^\b]?\b", "", overwriting, count=1)
            shown = overwriting + shown[len(overwriting) :]
        lines.append(shown)
    return [Preformatted("\n".join(lines).rstrip("\n"))] if "".join(lines).strip() else []


def _decoded(media_type: str, content: str) -> bytes:
    if media_type == "image/svg+xml" and content.lstrip().startswith("<"):
        return content.encode()
    try:
        return base64.b64decode(content)
    except ValueError:
        return b""


def _picture(address: str, *, cell: Json, files: Mapping[str, bytes], notebook: str) -> Picture:
    for media_type, content in cell.get("attachments", {}).get(address.removeprefix("attachment:"), {}).items():
        return picture_of(_decoded(media_type, content), address)
    by_place = {beside("", name): content for name, content in files.items()}
    # JupyterLab looks beside the notebook, and a code cell runs beside the parameter file.
    for content in (embedded(address), by_place.get(beside(notebook, address)), by_place.get(beside("", address))):
        if content is not None:
            return picture_of(content, address[:200])
    message = _(
        "the picture {address} is not among the report's files. List it under extra_files in the parameter file, "
        "or paste it into the cell."
    )
    raise BuildError(message.format(address=address[:200]))
