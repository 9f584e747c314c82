"""A diagram along one scale. It takes half the time of matplotlib's axes, and a report may have many."""

from collections.abc import Sequence
from typing import Any

from matplotlib import figure, markers, rcParams
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.transforms import Bbox, BboxTransform, offset_copy

from relia.document.charts import round_ticks

_NUMBERS_BELOW, _TITLE_BELOW = 7, 21  # points


class NumberLine:
    """It fills the figure within its margins. `x` is a value on the scale, and `y` a share of the height."""

    def __init__(self, drawing: figure.Figure, left: float, right: float) -> None:
        self.left, self.right, self._drawing = left, right, drawing
        margins = drawing.subplotpars
        frame = Bbox.from_extents(margins.left, margins.bottom, margins.right, margins.top)
        self._placing = BboxTransform(Bbox.from_extents(left, 0, right, 1), frame) + drawing.transFigure

    def plot(self, x: Sequence[float], y: Sequence[float], **style: Any) -> None:
        self._drawing.add_artist(Line2D(x, y, transform=self._placing, **style))

    def text(self, x: float, y: float, words: str, *, points_lower: float = 0, **style: Any) -> None:
        placing = offset_copy(self._placing, self._drawing, y=-points_lower, units="points")
        self._drawing.text(x, y, words, transform=placing, **style)

    def shade(self, start: float, end: float, color: str) -> None:
        self._drawing.add_artist(Rectangle((start, 0), end - start, 1, color=color, lw=0, transform=self._placing))

    def scale(self, title: str) -> None:
        ticks = round_ticks(self.left, self.right, bins=5, steps=[1, 2, 2.5, 5, 10])
        values = [value for value, _label in ticks]
        self.plot([self.left, self.right], [0, 0], color="black", linewidth=rcParams["axes.linewidth"])
        tick = {"markersize": rcParams["xtick.major.size"], "mew": rcParams["xtick.major.width"]}
        self.plot(values, [0] * len(values), color="black", linestyle="", marker=markers.TICKDOWN, **tick)
        for value, label in ticks:
            self.text(value, 0, label, points_lower=_NUMBERS_BELOW, ha="center", va="top")
        self.text((self.left + self.right) / 2, 0, title, points_lower=_TITLE_BELOW, ha="center", va="top")
