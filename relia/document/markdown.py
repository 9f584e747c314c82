"""A user's Markdown as blocks. HTML in it stays text."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from relia.document.blocks import Block, Figure, Formula, Heading, Items, Notice, Paragraph, Preformatted, Table
from relia.document.mathml import parsed
from relia.document.rich_text import RichText, Span, joined
from relia.document.tex import Dialect
from relia.errors import BuildError
from relia.inputs.markdown import Token
from relia.inputs.pictures import Picture
from relia.language import _

_REFERENCE = re.compile(r"\\(eq)?ref\{([^{}]*)\}")
_INDENT = "\u00a0" * 4
_STYLES = {"strong": "bold", "emphasis": "italic", "codespan": "code", "block_code": "code"}


@dataclass
class Markdown:
    """`picture` gives the picture at an address. `under` is the level of the heading that the text stands under."""

    picture: Callable[[str], Picture]
    dialect: Dialect = field(default_factory=Dialect)
    under: int = 0
    scope: str = "tex"  # keeps one text's \label apart from another's

    def blocks(self, tokens: Sequence[Token]) -> Iterator[Block]:
        for token in tokens:
            yield from self._blocks(token)

    def formula(self, source: str) -> Iterator[Formula]:
        """Nothing, if it only defines commands."""
        plain = self._checked(source, display=True)
        if plain and self.dialect.labels:
            first, *others = (f"{self.scope}:{label}" for label in self.dialect.labels)
            yield Formula([plain], label=first, aliases=others)
        elif plain:
            yield Formula([plain])

    def learn(self, tokens: Sequence[Token]) -> None:
        """The commands that a text defines, where the text itself is left out."""
        for token in tokens:
            if token["type"].endswith("_math"):
                self.dialect.plain(token["raw"])
            self.learn(token.get("children", ()))

    def _checked(self, source: str, *, display: bool) -> str:
        if plain := self.dialect.plain(source):
            parsed(plain, display)
        return plain

    def _blocks(self, token: Token) -> Iterator[Block]:
        match token["type"]:
            case "heading" if token["children"]:
                yield Heading(self._text(token["children"]), min(token["attrs"]["level"] + self.under, 3))
            case "paragraph":
                yield from self._paragraph(token["children"])
            case "list":
                yield from self._list(token)
            case "block_quote":
                yield Notice(self._item(token))
            case "block_code":
                yield Preformatted(token["raw"].rstrip("\n"))
            case "table":
                head, *body = token["children"]
                rows = [self._row(row) for part in body for row in part["children"]]
                align = "".join((cell["attrs"]["align"] or "left")[0] for cell in head["children"])
                yield Table("", self._row(head), rows, align)

    def _paragraph(self, children: Sequence[Token]) -> Iterator[Block]:
        """A picture or a displayed formula breaks it."""
        for apart, run in groupby(children, lambda child: child["type"] in ("image", "display_math")):
            if apart:
                for child in run:
                    yield from self.formula(child["raw"]) if "raw" in child else [self._figure(child)]
            elif (words := _stripped(self._text(list(run)))).spans:
                yield Paragraph(words)

    def _figure(self, token: Token) -> Figure:
        found = self.picture(token["attrs"]["url"])
        return Figure(self._text(token["children"]) if token["children"] else "", found.content, found.media_type)

    def _list(self, token: Token) -> Iterator[Block]:
        items, start = [self._item(item) for item in token["children"]], token["attrs"].get("start", 1)
        if start == 1:
            yield Items(items, numbered=token["attrs"]["ordered"])
        else:  # it goes on from an earlier list
            yield from (Paragraph(joined([f"{number})", item])) for number, item in enumerate(items, start))

    def _row(self, row: Token) -> list[RichText]:
        return [self._text(cell["children"]) for cell in row["children"]]

    def _item(self, token: Token) -> RichText:
        """An item's paragraphs and inner lists, each on a line of its own."""
        lines = []
        for child in token["children"]:
            if child["type"] == "list":
                for number, inner in enumerate(child["children"], child["attrs"].get("start", 1)):
                    mark = f"{number})" if child["attrs"]["ordered"] else "–"
                    lines.append(joined([_INDENT * (child["attrs"]["depth"] + 3) + mark, self._item(inner)]))
            elif child["type"] != "blank_line":
                lines.append(self._text([child]))
        return joined(lines, "\n")

    def _text(self, tokens: Sequence[Token]) -> RichText:
        return RichText(tuple(span for token in tokens for span in self._spans(token, "plain") if span.content))

    def _spans(self, token: Token, style: str) -> Iterator[Span]:
        kind = token["type"]
        style = _STYLES.get(kind, style)
        if kind == "image":
            raise BuildError(_("a picture must stand in a paragraph of its own, not in a list, table or link."))
        if kind == "strikethrough":
            yield Span(style, f"[{_('struck out')}: ")
        if kind in ("softbreak", "linebreak"):
            yield Span(style, " " if kind == "softbreak" else "\n")
        elif kind.endswith("_math") and not _REFERENCE.fullmatch(token["raw"]):
            yield Span("math", self._checked(token["raw"], display=False))
        elif "raw" in token:
            yield from [Span(style, token["raw"])] if style == "code" else self._with_references(token["raw"], style)
        for child in token.get("children", ()):
            yield from self._spans(child, style)
        if kind == "strikethrough":
            yield Span(style, "]")
        if kind == "link" and token["children"] != [{"type": "text", "raw": token["attrs"]["url"]}]:
            yield Span(style, f" ({token['attrs']['url']})")

    def _with_references(self, words: str, style: str) -> Iterator[Span]:
        position = 0
        for found in _REFERENCE.finditer(words):
            yield Span(style, words[position : found.start()] + "(" * bool(found[1]))
            yield Span("reference", f"{self.scope}:{found[2]}")
            yield Span(style, ")" * bool(found[1]))
            position = found.end()
        yield Span(style, words[position:])


def _stripped(words: RichText) -> RichText:
    spans = list(words.spans)
    while spans and not spans[0].content.strip():
        del spans[0]
    if spans:
        spans[0] = spans[0]._replace(content=spans[0].content.lstrip())
    return RichText(tuple(spans))
