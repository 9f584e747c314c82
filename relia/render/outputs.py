"""The blocks in an executed notebook: those it displayed, and those made from a user's own cells."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from relia.document.blocks import MIME_TYPE, Block, Figure, Formula, Place, Preformatted
from relia.errors import BuildError
from relia.language import _
from relia.render.markdown import markdown_blocks

Json = dict[str, Any]

# What the last line of a plotting cell leaves behind, such as [<matplotlib.lines.Line2D at 0x…>].
_PLOTTING_ECHO = re.compile(r"[\[(]*(array\(\[*)?(<(matplotlib\.|Axes|Figure|\w+Container)|Text\()")


def placed_blocks(notebook: Mapping[str, Any]) -> Iterator[tuple[Place, Json]]:
    for number, cell in numbered_cells(notebook):
        if "note" in cell["metadata"].get("tags", ()):
            continue
        try:
            if cell["cell_type"] == "markdown":
                blocks = markdown_blocks(cell["source"], cell.get("attachments", {}))
                yield from ((Place.BODY, block.as_json()) for block in blocks)
            elif cell["cell_type"] == "raw" and cell["source"].strip():
                yield Place.BODY, Preformatted(cell["source"]).as_json()
            for output in cell.get("outputs", ()):
                if payload := output.get("data", {}).get(MIME_TYPE):
                    yield Place(payload["place"]), dict(payload["block"])
                else:
                    yield from ((Place.BODY, block.as_json()) for block in _foreign_blocks(output))
        except BuildError as error:
            raise BuildError(_("cell {number}: {problem}").format(number=number, problem=error)) from error


def numbered_cells(notebook: Mapping[str, Any]) -> Iterator[tuple[int, Json]]:
    """Numbered as in the notebook's author's own copy, without the cell that Papermill adds."""
    number = 0
    for cell in notebook["cells"]:
        number += "injected-parameters" not in cell["metadata"].get("tags", ())
        yield number, cell


def _foreign_blocks(output: Json) -> Iterator[Block]:
    if output["output_type"] == "stream":
        if output["name"] == "stdout" and output["text"].strip():
            yield Preformatted(output["text"].rstrip("\n"))
        return
    data = output.get("data", {})
    if picture := next((kind for kind in ("image/svg+xml", "image/png", "image/jpeg") if kind in data), None):
        yield Figure("", data[picture].strip(), picture)
    elif "text/markdown" in data:
        yield from markdown_blocks(data["text/markdown"], {})
    elif "text/latex" in data:
        yield Formula([data["text/latex"].strip().strip("$").removeprefix(r"\displaystyle")])
    elif set(data) == {"text/plain"}:
        if not _PLOTTING_ECHO.match(data["text/plain"]):
            yield Preformatted(re.sub(r" at 0x[0-9a-fA-F]+>", ">", data["text/plain"]))
    elif data:
        message = _(
            "a report cannot show an output of type {types}. Show a DataFrame, a figure or Markdown instead, "
            'or tag the cell "note" to leave it out.'
        )
        raise BuildError(message.format(types=", ".join(sorted(set(data) - {"text/plain"}))))
