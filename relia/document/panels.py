"""Small plots in the style of `Chart`, written straight to SVG, for a figure that a report may hold hundreds of times.

matplotlib takes a fifth of a second for four panels. These have only linear axes that start at zero.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import uharfbuzz as harfbuzz
from numpy.typing import ArrayLike

from relia import installation
from relia.document.blocks import Figure
from relia.document.charts import STYLE, WIDTH_CM, round_ticks
from relia.document.rich_text import Inline

DASHED, DOTTED = (3.7, 1.6), (1.0, 1.65)  # in line widths

_POINTS_IN_CM = 72 / 2.54
_WIDTH = WIDTH_CM * _POINTS_IN_CM
_TITLE_SIZE, _TICK_SIZE, _LEGEND_SIZE = STYLE["font.size"], 9, STYLE["legend.fontsize"]
_GAP_ACROSS, _GAP_DOWN = 0.3, 0.4  # between panels, as shares of a panel
_HEADROOM = 1.05
_DOT_RADIUS = 1.6
_EM = 1000
_TITLES = '<g id="relia-titles">'


@dataclass(frozen=True)
class Box:
    """In points, from the figure's top left corner."""

    left: float
    top: float
    width: float
    height: float

    def outline(self) -> str:
        return f"M{self.left:.2f} {self.top:.2f}h{self.width:.2f}v{self.height:.2f}h{-self.width:.2f}z"


@dataclass(frozen=True, eq=False)
class Series:
    """A line through the points. It is broken where a value is not finite."""

    across: ArrayLike
    up: ArrayLike
    colour: str
    label: str = ""
    dashes: Sequence[float] = ()
    width: float = STYLE["lines.linewidth"]

    def drawn(self, points: np.ndarray) -> str:
        dashes = ",".join(f"{length * self.width:.2f}" for length in self.dashes) or "none"
        return _stroke(_through(points), self.colour, self.width, f' stroke-dasharray="{dashes}"')

    def sample(self, box: Box) -> str:
        middle = box.top + box.height / 2
        return self.drawn(np.array([(box.left, middle), (box.left + box.width, middle)]))


class Dots(Series):
    def drawn(self, points: np.ndarray) -> str:
        dots = (f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{_DOT_RADIUS}"/>' for x, y in points.tolist())
        return f'<g fill="{self.colour}">{"".join(dots)}</g>'

    def sample(self, box: Box) -> str:
        return self.drawn(np.array([(box.left + box.width / 2, box.top + box.height / 2)]))


class Band(Series):
    @classmethod
    def between(cls, edges: ArrayLike, lows: ArrayLike, highs: ArrayLike, colour: str, label: str) -> "Band":
        """Filled from a low to a high value between each two edges."""
        corners = np.repeat(edges, 2)[1:-1]
        heights = np.append(np.repeat(highs, 2), np.repeat(lows, 2)[::-1])
        return cls(np.append(corners, corners[::-1]), heights, colour, label)

    def drawn(self, points: np.ndarray) -> str:
        return f'<path d="{_through(points)}z" fill="{self.colour}"/>'

    def sample(self, box: Box) -> str:
        return f'<path d="{box.outline()}" fill="{self.colour}"/>'


@dataclass(frozen=True)
class Panel:
    """The titles of its axes, what it shows, and where the axes end. With no `top`, all the values fit."""

    across: str
    up: str
    series: Sequence[Series]
    right: float
    top: float | None = None


def panels(caption: Inline, rows: Sequence[Sequence[Panel]], *, height: float, margins: Sequence[float]) -> Figure:
    """Sizes are in centimetres, as for `Chart`. The first row's legend stands above, and the other rows' below."""
    left, bottom, right, top = (margin * _POINTS_IN_CM for margin in margins)
    whole = Box(0, 0, _WIDTH, height * _POINTS_IN_CM)
    wide = (whole.width - left - right) / (len(rows[0]) * (1 + _GAP_ACROSS) - _GAP_ACROSS)
    high = (whole.height - top - bottom) / (len(rows) * (1 + _GAP_DOWN) - _GAP_DOWN)
    plots, titles = _Layer("u"), _Layer("t")
    plots.add(f'<path d="{whole.outline()}" fill="#ffffff"/>')
    for down, row in enumerate(rows):
        for across, panel in enumerate(row):
            box = Box(left + across * wide * (1 + _GAP_ACROSS), top + down * high * (1 + _GAP_DOWN), wide, high)
            _draw_panel(panel, box, plots, titles, f"panel-{down}-{across}")
    _draw_legend(rows[0], titles, baseline=12)
    _draw_legend([panel for row in rows[1:] for panel in row], titles, baseline=whole.height - 5)
    size = (
        f'width="{whole.width:.2f}pt" height="{whole.height:.2f}pt" viewBox="0 0 {whole.width:.2f} {whole.height:.2f}"'
    )
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return Figure(caption, f"<svg {spaces} {size}>{plots.markup()}{_TITLES}{titles.markup()}</g></svg>")


def titles_apart(svg: str) -> tuple[str, str] | None:
    """A figure of `panels` as two of the same size: its plots, and its titles with its legends. None for any other.

    Most of a figure's letters are in the second, which repeats from figure to figure, and Typst keeps it only once.
    """
    plots, found, titles = svg.partition(_TITLES)
    opening_tag = plots[: plots.find(">") + 1]
    return (f"{plots}</svg>", opening_tag + found + titles) if found else None


def _draw_panel(panel: Panel, box: Box, plots: "_Layer", titles: "_Layer", name: str) -> None:
    values = [np.column_stack([series.across, series.up]).astype(float) for series in panel.series]
    heights = np.concatenate(values)[:, 1]
    top = panel.top or _HEADROOM * heights[np.isfinite(heights)].max(initial=0) or 1.0
    floor = box.top + box.height
    across = [(box.left + share * box.width, label) for share, label in _ticks(panel.right)]
    up = [(floor - share * box.height, label) for share, label in _ticks(top)]
    grid = [f"M{x:.2f} {box.top:.2f}V{floor:.2f}" for x, _label in across]
    grid += [f"M{box.left:.2f} {y:.2f}h{box.width:.2f}" for y, _label in up]
    plots.add(_stroke("".join(grid), STYLE["grid.color"], STYLE["grid.linewidth"]))
    plots.add(f'<clipPath id="{name}"><path d="{box.outline()}"/></clipPath>')
    for series, points in zip(panel.series, values, strict=True):
        shares = (points / (panel.right or 1.0, top)).clip(-1000, 1000)
        drawn = series.drawn((box.left, floor) + shares * (box.width, -box.height))
        # A dot on an axis is shown whole.
        plots.add(drawn if isinstance(series, Dots) else f'<g clip-path="url(#{name})">{drawn}</g>')
    plots.add(_stroke(f"M{box.left:.2f} {box.top:.2f}V{floor:.2f}h{box.width:.2f}", "#000000", STYLE["axes.linewidth"]))
    for x, label in across:
        plots.write(label, x, floor + 10, _TICK_SIZE)
    for y, label in up:
        plots.write(label, box.left - 3.5, y + 3, _TICK_SIZE, anchor=1)
    titles.write(panel.across, box.left + box.width / 2, floor + 23, _TITLE_SIZE)
    clear = max(_length(label) for _y, label in up) * _TICK_SIZE + 9
    titles.write(panel.up, box.left - min(max(clear, 31), 44), box.top + box.height / 2, _TITLE_SIZE, turn=-90)


def _ticks(end: float) -> list[tuple[float, str]]:
    """Each one's place as a share of the axis, and its label."""
    end = end or 1.0
    return [(value / end, label) for value, label in round_ticks(0, end, bins=4, steps=[1, 2, 5, 10])]


def _draw_legend(shown: Sequence[Panel], layer: "_Layer", baseline: float) -> None:
    """One centred line, made smaller if it would not fit."""
    labelled = [series for panel in shown for series in panel.series if series.label]
    sample, space, gap = 2.0, 0.6, 1.6  # ems
    lengths = [sample + space + _length(series.label) + gap for series in labelled]
    size = min(_LEGEND_SIZE, _WIDTH / (sum(lengths) or 1))
    x = (_WIDTH - (sum(lengths) - gap) * size) / 2
    for series, length in zip(labelled, lengths, strict=True):
        layer.add(series.sample(Box(x, baseline - 0.65 * size, sample * size, 0.7 * size)))
        layer.write(series.label, x + (sample + space) * size, baseline, size, anchor=0)
        x += length * size


def _through(points: np.ndarray) -> str:
    known = ~np.isnan(points).any(axis=1)
    continues = np.append(False, known[:-1])[known].tolist()
    steps = zip(continues, points[known].tolist(), strict=True)
    return "".join(f"{'L' if joined else 'M'}{x:.2f} {y:.2f}" for joined, (x, y) in steps)


def _stroke(path: str, colour: str, width: float, more: str = "") -> str:
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round"{more}/>'


class _Layer:
    """Shapes and text. The text is outlines, as in every chart, so that it needs no font where it is shown."""

    def __init__(self, id_prefix: str) -> None:
        self._id_prefix = id_prefix
        self._shapes: list[str] = []
        self._used: set[str] = set()

    def add(self, shape: str) -> None:
        self._shapes.append(shape)

    def write(self, text: str, x: float, y: float, size: float, *, anchor: float = 0.5, turn: float = 0) -> None:
        """`anchor` is the share of the text's length that comes before (x, y), which is on its baseline."""
        self._used.update(text)
        position, placed = -anchor * _length(text) * _EM, []
        for letter in text:
            outline, advance = _glyph(letter)
            if outline:
                placed.append(f'<use xlink:href="#{self._id(letter)}" x="{position:.0f}"/>')
            position += advance
        scale = size / _EM
        placing = f"translate({x:.2f} {y:.2f}) rotate({turn:g}) scale({scale:.5f} {-scale:.5f})"
        self.add(f'<g transform="{placing}">{"".join(placed)}</g>')

    def markup(self) -> str:
        drawn = [letter for letter in sorted(self._used) if _glyph(letter)[0]]
        outlines = "".join(f'<path id="{self._id(letter)}" d="{_glyph(letter)[0]}"/>' for letter in drawn)
        return f"<defs>{outlines}</defs>{''.join(self._shapes)}"

    def _id(self, letter: str) -> str:
        return f"{self._id_prefix}{ord(letter):x}"


def _length(text: str) -> float:
    """In ems."""
    return sum(_glyph(letter)[1] for letter in text) / _EM


@cache
def _glyph(letter: str) -> tuple[str, float]:
    """Its outline and its advance, from the first of the report's fonts that has it."""
    font = next((font for font in _fonts() if font.get_nominal_glyph(ord(letter))), _fonts()[0])
    glyph = font.get_nominal_glyph(ord(letter)) or 0
    steps: list[str] = []
    pen = harfbuzz.DrawFuncs()
    pen.set_move_to_func(lambda x, y, _data: steps.append(f"M{x:g} {y:g}"))
    pen.set_line_to_func(lambda x, y, _data: steps.append(f"L{x:g} {y:g}"))
    pen.set_quadratic_to_func(lambda a, b, x, y, _data: steps.append(f"Q{a:g} {b:g} {x:g} {y:g}"))
    pen.set_close_path_func(lambda _data: steps.append("z"))
    font.draw_glyph(glyph, pen, None)
    return "".join(steps), font.get_glyph_h_advance(glyph)


@cache
def _fonts() -> list[harfbuzz.Font]:
    regular, *others = installation.text_fonts()
    paths = (regular, installation.math_font(), *others)
    fonts = [harfbuzz.Font(harfbuzz.Face(harfbuzz.Blob.from_file_path(str(path)))) for path in paths]
    for font in fonts:
        font.scale = (_EM, _EM)
    return fonts
