"""Puts a notebook's blocks in the report's order, numbers them, and fills in the references."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import takewhile, zip_longest
from typing import Any

from relia.document.blocks import VERDICT_PLACES, Heading, Place
from relia.document.numbers import NBSP
from relia.document.reservations import qualified
from relia.errors import BuildError
from relia.language import _, speaking
from relia.render.outputs import Json, placed_blocks

_APPENDIX_LETTERS = {"en": "ABCDEFGHJKLMNPQRSTUVWXYZ", "ru": "АБВГДЕЖИКЛМНПРСТУФХЦШЩЭЮЯ"}
_TEXT_FIELDS = ("text", "caption", "note", "source")


@dataclass(frozen=True)
class Outline:
    """What the templates are given. A block is its JSON, with `number` and `anchor` where it has a label."""

    title: Json
    summary: list[Json]
    body: list[Json]  # with the conclusion and the appendices
    results: Json

    @property
    def blocks(self) -> list[Json]:
        return [*self.summary, *self.body]

    @property
    def contents(self) -> list[Json]:
        """The headings of the first two levels; of the first alone, where the list would run to pages."""
        headings = [block for block in self.body if block["kind"] == "heading" and block["level"] <= 2]
        return headings if len(headings) <= 60 else [block for block in headings if block["level"] == 1]

    @property
    def full_lists(self) -> dict[str, bytes]:
        """The tables that are too long for the pages, as CSV files. The byte-order mark is for Excel."""
        tables = [block for block in self.blocks if block.get("full_list")]
        return {block["list_name"]: block["full_list"].encode("utf-8-sig") for block in tables}


def assemble(notebook: Mapping[str, Any]) -> Outline:
    parts: dict[Place, list[Json]] = {place: [] for place in Place}
    results = None
    for place, block in placed_blocks(notebook):
        if block["kind"] == "results":
            results = block["values"]
        else:
            parts[place].append(block | {"place": place.value})
    if results is None or not parts[Place.TITLE]:
        raise BuildError(_("the notebook ended without its results. Its last step must be report.finish(...)."))
    title = parts[Place.TITLE][-1]
    with speaking(title["language"]):
        for place in VERDICT_PLACES:
            parts[place] = [qualified(one, results) if one["kind"] == "statement" else one for one in parts[place]]
        for place, heading in ((Place.SUMMARY, _("Summary of results")), (Place.CONCLUSION, _("Conclusion"))):
            parts[place].insert(0, Heading(heading, label=place.value).as_json() | {"place": place.value})
    body = [block for place in list(Place)[2:] for block in parts[place]]
    outline = Outline(title, parts[Place.SUMMARY], body, results)
    _resolve(outline.blocks, _number(outline.blocks, _APPENDIX_LETTERS[title["language"]]))
    _mark_page_breaks(outline.blocks)
    return outline


def _mark_page_breaks(blocks: list[Json]) -> None:
    """A sentence stays with the formula or list that it opens, and the signatures with the verdict that they sign."""
    for block, following in zip_longest(blocks, blocks[1:], fillvalue=dict.fromkeys(("kind", "place"))):
        opens = block["kind"] == "paragraph" and following["kind"] in ("formula", "items")
        block["keep_with_next"] = opens or block["place"] == following["place"] == Place.CONCLUSION
    # Nor does the last line go to a page of its own, or with only a line or two.
    for block in takewhile(lambda one: one["kind"] in ("paragraph", "preformatted"), reversed(blocks[-6:])):
        block["keep_with_next"] = True


def _number(blocks: list[Json], letters: str) -> dict[str, Json]:
    labelled: dict[str, Json] = {}
    counts: Counter[str] = Counter()
    section: list[int] = []
    appendices, letter = 0, ""
    for position, block in enumerate(blocks):
        if "label" not in block:
            continue
        kind, in_appendix = block["kind"], block["place"] in (Place.APPENDIX, Place.LAST_APPENDICES)
        block |= {"anchor": f"{kind}-{position}", "number": "", "appendix": False}
        if kind != "heading":
            counts[letter + kind] += 1
            block["number"] = ".".join(filter(None, (letter, str(counts[letter + kind]))))
        elif in_appendix and block["level"] == 1:
            letter = letters[appendices] if appendices < len(letters) else str(appendices + 1)
            appendices, section = appendices + 1, [1]
            block |= {"number": letter, "appendix": True}
        elif in_appendix or block["place"] == Place.BODY:
            level = min(block["level"], len(section) + 1)
            section = [*section[: level - 1], [*section, 0][level - 1] + 1]
            block |= {"level": level, "number": ".".join([letter or str(section[0]), *map(str, section[1:])])}
        if block.get("full_list"):
            counts["list"] += 1
            block["list_name"] = f"list-{counts['list']}.csv"
        labelled.setdefault(block["label"], block)
    return labelled


def _kept_together(words: str, before: str, after: str) -> str:
    """No line may break in "table 7", or between a symbol and its value."""
    if before == "math" and words.startswith(" = "):
        words = f"{NBSP}={NBSP}{words[3:]}"
    return words[:-1] + NBSP if after == "reference" and words[-1:] == " " and words[-2:-1].isalpha() else words


def _resolve(blocks: list[Json], labelled: Mapping[str, Json]) -> None:
    """Turn each ["reference", label] into ["reference", number, anchor], leaving the notebook as it is."""

    def spans(inline: list[Any]) -> Iterator[list[str]]:
        styles = ["", *(span[0] for span in inline), ""]
        for before, (style, content), after in zip(styles, inline, styles[2:], strict=False):
            if style == "plain":
                yield [style, _kept_together(content, before, after)]
            elif style != "reference":
                yield [style, content]
            elif content in labelled:
                yield [style, labelled[content]["number"], labelled[content]["anchor"]]
            else:
                message = _(
                    'the text refers to "{label}", which the report does not show. Show it, or drop the reference.'
                )
                raise BuildError(message.format(label=content))

    def resolved(inline: Any) -> Any:
        return inline if isinstance(inline, str) else list(spans(inline))

    for block in blocks:
        block |= {name: resolved(block[name]) for name in _TEXT_FIELDS if name in block}
        block |= {name: [resolved(item) for item in block[name]] for name in ("items", "header") if name in block}
        if "rows" in block:
            block["rows"] = [[resolved(cell) for cell in row] for row in block["rows"]]
        if "legend" in block:
            block["legend"] = [[symbol, resolved(meaning)] for symbol, meaning in block["legend"]]
