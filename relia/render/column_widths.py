"""Widths that let a table fill the page with nothing cut off. Typst's own would let long words overlap."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from relia.render.fonts import printable, width

TEXT_WIDTH = 467.7  # points: A4 less the margins
LANDSCAPE_WIDTH = 714.3
FONT_SIZES = (10.0, 9.0, 8.0, 7.0)
LONGEST_WORD = 14.0  # ems; a longer word may be broken anywhere
PADDING = 0.9  # ems, on both sides of a cell together
_BOLD = 1.09
_BOLDEST, _KERNING = 1.3, 1.04  # the most that they widen a line
_UNBROKEN = re.compile(r"[\w\u00a0\u202f.,]*|[\d-]+")
_BREAKS = re.compile(r"[ \n]|(?<=[^\W\d]-)")


@dataclass(frozen=True)
class TableLayout:
    size: float  # points
    widths: list[float]  # points

    def room(self, column: int) -> float:
        """In ems."""
        return self.widths[column] / self.size - PADDING

    def height(self, rows: Sequence[Sequence[Any]]) -> float:
        """In points, and rather too much than too little."""
        lines = sum(max((_lines(cell, self.room(n)) for n, cell in enumerate(row)), default=0) for row in rows)
        return (1.2 * lines + 0.6 * len(rows)) * self.size

    def takes_one_line(self, row: Sequence[Any]) -> bool:
        """True only where that is sure."""
        return any(row) and all(_surely_fits(cell, self.room(n)) for n, cell in enumerate(row))


def _surely_fits(cell: Any, room: float) -> bool:
    shown = _shown(cell)
    if isinstance(cell, str):
        allowance = 1.0 if _UNBROKEN.fullmatch(shown) else _KERNING
    elif any(span[0] in ("math", "code") for span in cell):
        return False
    else:
        allowance = _BOLDEST
    return "\n" not in shown and width(shown) * allowance <= room


def _lines(cell: Any, room: float) -> int:
    return sum(1 + int(1.2 * width(line) / room) for line in _shown(cell).split("\n"))


def _shown(cell: Any) -> str:
    return printable(cell if isinstance(cell, str) else "".join(_stand_in(*span[:2]) for span in cell))


def lowest_titles(table: Mapping[str, Any]) -> list[Any]:
    """The title that stands over each column alone."""
    titles = list(table["header"])
    for tier in table.get("tiers", ()):
        for cell in tier:
            titles[cell["column"]] = cell["title"]
    return titles


def lay_out(header: Sequence[Any], rows: Sequence[Sequence[Any]], room: float = TEXT_WIDTH) -> TableLayout:
    narrowest, widest = [], []
    for n, column in enumerate(zip(*([header] if header else []), *rows, strict=True)):
        title = _extent(column[0], _BOLD) if header else (0.0, 0.0)
        distinct = {cell if isinstance(cell, str) else tuple(map(tuple, cell)) for cell in column[bool(header) :]}
        extents = [_extent(cell) for cell in distinct]
        narrowest.append(max([title[0], *(word for word, _line in extents)]) + PADDING + 0.05)
        # A title may wrap to several lines before it widens its column.
        lines = [title[1] / 3, *(line for _word, line in extents)]
        widest.append(max(narrowest[n], min(max(lines), 45) + PADDING + 0.05))
    comfortable = sum(min(wide, max(narrow, 9.0)) for narrow, wide in zip(narrowest, widest, strict=True))
    size = next((size for size in FONT_SIZES[:2] if comfortable * size <= room), None)
    size = size or next((size for size in FONT_SIZES[1:] if sum(narrowest) * size <= room), FONT_SIZES[-1])
    size = min(size, room / (len(widest) * (PADDING + 1.6)))
    return TableLayout(size, [round(share * size, 2) for share in _share_out(room / size, narrowest, widest)])


def _share_out(room: float, narrowest: list[float], widest: list[float]) -> list[float]:
    if sum(widest) <= room:
        return [wide + (room - sum(widest)) / len(widest) for wide in widest]
    if sum(narrowest) > room:
        narrowest, widest = [PADDING + 1.5] * len(widest), narrowest
    # Raise a common ceiling until the room is used up: short cells then stay on one line, and long ones wrap.
    low, high = 0.0, room
    for _step in range(30):
        ceiling = (low + high) / 2
        widths = [max(narrow, min(wide, ceiling)) for narrow, wide in zip(narrowest, widest, strict=True)]
        low, high = (low, ceiling) if sum(widths) > room else (ceiling, high)
    return widths


def _extent(cell: Any, scale: float = 1.0) -> tuple[float, float]:
    """The widths of its longest word and of its longest line."""
    if not isinstance(cell, str) and any(span[0] not in ("plain", "math", "reference") for span in cell):
        scale = _BOLD
    shown = _shown(cell)
    longest_word = max(map(width, _BREAKS.split(shown))) * scale
    return min(longest_word, LONGEST_WORD), max(map(width, shown.split("\n"))) * scale


def _stand_in(style: str, content: str) -> str:
    """Text about as wide as a formula."""
    if style != "math":
        return content
    symbols = re.sub(r"\\[A-Za-z]+", "M", re.sub(r"\\(text|mathrm|hat|bar|left|right|frac)\b", "", content))
    return re.sub(r"[{}^_]", "", symbols).replace(" ", "\u00a0")


def breakable(text: str, room: float) -> str:
    """Let a word that is wider than `room` ems break anywhere."""
    if len(text) <= room:  # no glyph is much wider than an em
        return text
    return re.sub(
        rf"[^ \n]{{{max(int(room), 0) + 1},}}",
        lambda word: "\u200b".join(word[0]) if _too_wide(word[0], room) else word[0],
        text,
    )


def _too_wide(word: str, room: float) -> bool:
    return len(word) > room and max(map(width, _BREAKS.split(word))) > room
