"""A user's Markdown as blocks. HTML in it stays text."""

import html
from collections.abc import Iterator, Mapping
from typing import Any

import mistune

from relia.document.blocks import Block, Figure, Formula, Heading, Items, Notice, Paragraph, Preformatted, Table
from relia.document.rich_text import RichText, Span, joined
from relia.errors import BuildError
from relia.language import _

Token = dict[str, Any]
Attachments = Mapping[str, Mapping[str, str]]


def markdown_blocks(source: str, attachments: Attachments) -> Iterator[Block]:
    tokens: Any = mistune.create_markdown(renderer="ast", plugins=["table", "math"])(source)
    for token in tokens:
        yield from _blocks(token, attachments)


def _blocks(token: Token, attachments: Attachments) -> Iterator[Block]:
    match token["type"]:
        case "heading":
            yield Heading(_text(token), min(token["attrs"]["level"], 3))
        case "paragraph":
            words = [child for child in token["children"] if child["type"] != "image"]
            if any(span.content.strip() for span in _text({"children": words}).spans):
                yield Paragraph(_text({"children": words}))
            yield from (_figure(child, attachments) for child in token["children"] if child["type"] == "image")
        case "list":
            yield Items([_item(item) for item in token["children"]], numbered=token["attrs"]["ordered"])
        case "block_quote":
            yield Notice(_item(token))
        case "block_math":
            yield Formula([token["raw"]])
        case "block_code":
            yield Preformatted(token["raw"].rstrip("\n"))
        case "block_html" if not token["raw"].lstrip().startswith("<!--"):
            yield Paragraph(token["raw"].strip())
        case "table":
            head, *body = token["children"]
            rows = [[_text(cell) for cell in row["children"]] for part in body for row in part["children"]]
            align = "".join((cell["attrs"]["align"] or "left")[0] for cell in head["children"])
            yield Table("", [_text(cell) for cell in head["children"]], rows, align)


def _item(token: Token) -> RichText:
    """An item's paragraphs and inner lists, each on a line of its own."""
    lines = []
    for child in token["children"]:
        if child["type"] == "list":
            lines += [joined(["–", _item(inner)]) for inner in child["children"]]
        elif child["type"] != "blank_line":
            lines.append(RichText(tuple(_spans(child, "plain"))))
    return joined(lines, "\n")


def _text(token: Token) -> RichText:
    return RichText(tuple(span for child in token["children"] for span in _spans(child, "plain")))


def _spans(token: Token, style: str) -> Iterator[Span]:
    kind = token["type"]
    if kind == "image":
        raise BuildError(_("a picture must stand in a paragraph of its own, not in a list, table or link."))
    if kind in ("softbreak", "linebreak"):
        yield Span(style, " " if kind == "softbreak" else "\n")
    elif "raw" in token:
        own = {"codespan": "code", "block_code": "code", "inline_math": "math", "block_math": "math"}.get(kind, style)
        yield Span(own, html.unescape(token["raw"]) if kind == "text" else token["raw"])
    for child in token.get("children", ()):
        yield from _spans(child, {"strong": "bold", "emphasis": "italic"}.get(kind, style))
    if kind == "link" and token["children"] != [{"type": "text", "raw": token["attrs"]["url"]}]:
        yield Span(style, f" ({token['attrs']['url']})")


def _figure(token: Token, attachments: Attachments) -> Figure:
    address = token["attrs"]["url"]
    for media_type, content in attachments.get(address.removeprefix("attachment:"), {}).items():
        if media_type in ("image/png", "image/jpeg"):
            return Figure(_text(token), content, media_type)
    message = _("the picture {address} is not in the notebook. Paste it into the cell as a PNG or JPEG.")
    raise BuildError(message.format(address=address))
