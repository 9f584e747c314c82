"""Puts displayed blocks in the report's order, numbers them, and fills in the references."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from relia.document.blocks import Paragraph, Place
from relia.document.numbers import NBSP
from relia.document.templating import lab_view
from relia.errors import BuildError
from relia.language import _

Json = dict[str, Any]

_APPENDIX_LETTERS = {"en": "ABCDEFGHJKLMNPQRSTUVWXYZ", "ru": "АБВГДЕЖИКЛМНПРСТУФХЦШЩЭЮЯ"}
_TEXT_FIELDS = ("text", "caption", "note", "source")


def blocks_of(payload: Json) -> list[Json]:
    """A payload is one block, or a `part` of the closing with its `blocks`."""
    return payload["blocks"] if "part" in payload else [payload["block"]]


def arranged(payloads: Iterable[Json]) -> dict[Place, list[Json]]:
    """Copies of the blocks, by place. The closing's parts end their places, and each counts as it was last shown."""
    own, closing = [], {}
    for payload in payloads:
        if "part" in payload:
            closing[payload["part"]] = payload
        else:
            own.append(payload)
    places: dict[Place, list[Json]] = {place: [] for place in Place}
    for payload in (*own, *closing.values()):
        places[Place(payload["place"])] += [block | {"place": payload["place"]} for block in blocks_of(payload)]
    return places


def view(payload: Json, labelled: Mapping[str, Json]) -> str:
    """A payload as JupyterLab shows it, with the numbers that are known."""
    if "record" in payload:
        names = ", ".join(name for name, _digest in payload["record"]["inputs"])
        return lab_view(Paragraph(_("Computed from: {files}.").format(files=names)).as_json())
    views = []
    for block in blocks_of(payload):
        numbered = labelled.get(block.get("label", ""), {})
        own = {key: numbered[key] for key in ("number", "appendix") if key in numbered}
        views.append(lab_view(resolved(block | own, labelled, complete=False)))
    return "".join(views)


def number_blocks(blocks: Iterable[Json], language: str) -> dict[str, Json]:
    """Give each block that has a label its `number` and `anchor`, and return those blocks by label."""
    letters = _APPENDIX_LETTERS[language]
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
        for label in (block["label"], *block.get("aliases", ())):
            labelled.setdefault(label, block)
    return labelled


def _kept_together(words: str, before: str, after: str) -> str:
    """No line may break in "table 7", or between a symbol and its value."""
    if before == "math" and words.startswith(" = "):
        words = f"{NBSP}={NBSP}{words[3:]}"
    return words[:-1] + NBSP if after == "reference" and words[-1:] == " " and words[-2:-1].isalpha() else words


def resolved(block: Json, labelled: Mapping[str, Json], *, complete: bool = True) -> Json:
    """With each ["reference", label] as ["reference", number, anchor]. Until the report is `complete`, one may stay."""

    def spans(inline: list[Any]) -> Iterator[list[str]]:
        styles = ["", *(span[0] for span in inline), ""]
        for before, (style, content), after in zip(styles, inline, styles[2:], strict=False):
            if style == "plain":
                yield [style, _kept_together(content, before, after)]
            elif style != "reference":
                yield [style, content]
            elif content in labelled:
                yield [style, labelled[content]["number"], labelled[content]["anchor"]]
            elif not complete:
                yield [style, content]
            else:
                message = _(
                    'the text refers to "{label}", which the report does not show. Show it, or drop the reference.'
                )
                raise BuildError(message.format(label=content.rpartition("tex:")[2]))

    def filled(inline: Any) -> Any:
        return inline if isinstance(inline, str) else list(spans(inline))

    block = block | {name: filled(block[name]) for name in _TEXT_FIELDS if name in block}
    block |= {name: [filled(item) for item in block[name]] for name in ("items", "header") if name in block}
    if "rows" in block:
        block["rows"] = [[filled(cell) for cell in row] for row in block["rows"]]
    if "legend" in block:
        block["legend"] = [[symbol, filled(meaning)] for symbol, meaning in block["legend"]]
    return block
