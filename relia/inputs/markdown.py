"""Markdown as a tree of tokens, with its mathematics found where JupyterLab finds it."""

import html
import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import unquote

Token = dict[str, Any]

_IN_A_PARAGRAPH = r"(?:\\.|[^\\$\n]|\n(?![ \t]*\n))"
_MATHEMATICS = re.compile(
    r"^[ \t>]*(?P<fence>`{3,}|~{3,})[^`\n]*\n.*?(?:^[ \t>]*(?P=fence)|\Z)"
    r"|(?P<ticks>`+)(?:[^\n]|\n(?!\n))+?(?P=ticks)"
    r"|\$\$(?P<display>(?:\\.|[^\\])+?)\$\$"
    r"|\\\\\[(?P<bracketed>.+?)\\\\\]"
    r"|(?P<environment>\\begin\{(?P<name>[A-Za-z]+\*?)\}.*?\\end\{(?P=name)\})"
    r"|\\\\\((?P<parenthesised>.+?)\\\\\)"
    r"|\\."
    # Prices are not mathematics: "$5 and $10", "5$ and 10$".
    rf"|\$(?!\d{_IN_A_PARAGRAPH}*?[\s(/–-]\$\d)(?![\d.,]+\s+[^\W\d_]{{2}}{_IN_A_PARAGRAPH}*?[\s(]\$)"
    rf"(?!(?<=\d\$)[\s,.;])(?P<inline>{_IN_A_PARAGRAPH}+?)\$",
    re.DOTALL | re.MULTILINE,
)
_STAND_IN = re.compile("\ue000(\\d+)\ue001")
_HTML_PICTURE = re.compile(r"<img\s[^<>]*>", re.IGNORECASE)


def parse(source: str) -> list[Token]:
    """mistune's tokens. A formula is `inline_math` or `display_math` among a paragraph's children."""
    import mistune

    formulas: list[re.Match[str]] = []

    def set_aside(found: re.Match[str]) -> str:
        if found.lastgroup in (None, "fence", "ticks"):
            return found[0]
        formulas.append(found)
        return f"\ue000{len(formulas) - 1}\ue001"

    source = _MATHEMATICS.sub(set_aside, source.replace("\r\n", "\n").replace("\ue000", ""))
    tokens: Any = mistune.create_markdown(renderer="ast", plugins=["table", "strikethrough"])(source)
    return list(_restored(tokens, formulas))


def picture_addresses(tokens: list[Token]) -> Iterator[str]:
    for token in tokens:
        if token["type"] == "image":
            yield token["attrs"]["url"]
        yield from picture_addresses(token.get("children", []))


def _restored(tokens: list[Token], formulas: list[re.Match[str]]) -> Iterator[Token]:
    def as_written(text: str) -> str:
        return _STAND_IN.sub(lambda mark: formulas[int(mark[1])][0], text)

    for token in tokens:
        kind = token["type"]
        if "url" in token.get("attrs", {}):
            token["attrs"]["url"] = as_written(unquote(html.unescape(token["attrs"]["url"])))
        if kind == "text":
            yield from _words(html.unescape(token["raw"]), formulas)
        elif kind == "inline_html":
            yield from _html(token["raw"], formulas)
        elif kind == "block_html":
            yield {"type": "paragraph", "children": list(_html(token["raw"].strip(), formulas))}
        elif "raw" in token:
            yield token | {"raw": as_written(token["raw"])}
        else:
            yield token | {"children": list(_restored(token.get("children", []), formulas))}


def _words(text: str, formulas: list[re.Match[str]]) -> Iterator[Token]:
    for position, piece in enumerate(_STAND_IN.split(text)):
        if position % 2:
            found = formulas[int(piece)]
            inline = found.lastgroup in ("inline", "parenthesised")
            source = re.sub(r"\n[ \t]*>[ >]", "\n", found[found.lastgroup or 0])  # the marks of a quotation
            yield {"type": "inline_math" if inline else "display_math", "raw": source.strip()}
        elif piece:
            yield {"type": "text", "raw": piece}


def _html(markup: str, formulas: list[re.Match[str]]) -> Iterator[Token]:
    """It stays text, but for a comment, a line break and a picture."""
    for piece in re.split(r"(<!--.*?-->|<br\s*/?>|<img\s[^<>]*>)", markup, flags=re.DOTALL | re.IGNORECASE):
        if _HTML_PICTURE.fullmatch(piece):
            pairs = re.findall(r"""(\w+)\s*=\s*("[^"]*"|'[^']*'|[^\s>]+)""", piece)
            stated = {key.lower(): html.unescape(value.strip("\"'")) for key, value in pairs}
            caption = list(_words(stated.get("alt", ""), formulas))
            yield {"type": "image", "attrs": {"url": unquote(stated.get("src", ""))}, "children": caption}
        elif re.fullmatch(r"<br\s*/?>", piece, re.IGNORECASE):
            yield {"type": "linebreak"}
        elif not re.fullmatch("<!--.*-->", piece, re.DOTALL):
            yield from _words(piece, formulas)
