"""The report that an executed notebook holds, as the templates are given it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import takewhile, zip_longest
from typing import Any

from relia.document.blocks import VERDICT_PLACES, Heading, Place, Results
from relia.document.numbering import arranged, number_blocks, resolved
from relia.document.reservations import qualified
from relia.errors import BuildError
from relia.language import _, current_language, speaking
from relia.render.outputs import Json, payloads, record_of

_MOST_ROWS_KEPT = 22


@dataclass(frozen=True)
class Outline:
    """What the templates are given. A block is its JSON, with `number` and `anchor` where it has a label."""

    title: Json
    summary: list[Json]
    body: list[Json]  # with the conclusion and the appendices
    results: Json
    labelled: Mapping[str, Json] = field(default_factory=dict)

    @property
    def blocks(self) -> list[Json]:
        return [*self.summary, *self.body]

    @property
    def contents(self) -> list[Json]:
        """The headings of the first two levels; of the first alone, where the list would run to pages."""
        headings = [block for block in self.body if block["kind"] == "heading" and block["level"] <= 2]
        headings = [block for block in headings if block["level"] == 1 or block["place"] != Place.LAST_APPENDICES]
        return headings if len(headings) <= 60 else [block for block in headings if block["level"] == 1]

    @property
    def full_lists(self) -> dict[str, bytes]:
        """The tables that are too long for the pages, as CSV files. The byte-order mark is for Excel."""
        tables = [block for block in self.blocks if block.get("full_list")]
        return {block["list_name"]: block["full_list"].encode("utf-8-sig") for block in tables}


def assemble(notebook: Mapping[str, Any], files: Mapping[str, bytes] | None = None, *more: Json) -> Outline:
    """`files` are the job's, for pictures in Markdown. `more` are payloads that count as displayed last."""
    language = (record_of(notebook) or {}).get("language", current_language())
    with speaking(language):
        parts = arranged([*payloads(notebook, files or {}), *more])
    results = [Results.values_of(block) for block in parts[Place.BODY] if block["kind"] == "results"]
    if not results or not parts[Place.TITLE]:
        raise BuildError(_("the notebook ended without its results. Its last step must be report.finish(...)."))
    parts[Place.BODY] = [block for block in parts[Place.BODY] if block["kind"] != "results"]
    title = parts[Place.TITLE][-1]
    with speaking(title["language"]):
        for place in VERDICT_PLACES:
            parts[place] = [qualified(one, results[-1]) if one["kind"] == "statement" else one for one in parts[place]]
        for place, heading in ((Place.SUMMARY, _("Summary of results")), (Place.CONCLUSION, _("Conclusion"))):
            parts[place].insert(0, Heading(heading, label=place.value).as_json() | {"place": place.value})
        blocks = [block for place in list(Place)[1:] for block in parts[place]]
        labelled = number_blocks(blocks, title["language"])
        blocks = [resolved(block, labelled) for block in blocks]
    _mark_page_breaks(blocks)
    in_summary = len(parts[Place.SUMMARY])
    return Outline(title, blocks[:in_summary], blocks[in_summary:], results[-1], labelled)


def _mark_page_breaks(blocks: list[Json]) -> None:
    """A sentence stays with the formula or list that it opens, and the signatures with the verdict that they sign."""
    for block, following in zip_longest(blocks, blocks[1:], fillvalue=dict.fromkeys(("kind", "place"))):
        opens = block["kind"] == "paragraph" and following["kind"] in ("formula", "items")
        block["keep_with_next"] = opens or block["place"] == following["place"] == Place.CONCLUSION
    # Nor do the last lines go to a page of their own: they take the last table along.
    ending = list(takewhile(lambda one: one["kind"] in ("paragraph", "items", "preformatted"), reversed(blocks[-8:])))
    before = blocks[-len(ending) - 2 :][:2]
    if [block["kind"] for block in before] == ["paragraph", "table"] and len(before[1]["rows"]) <= _MOST_ROWS_KEPT:
        ending += before
    for block in ending:
        block["keep_with_next"] = True
