"""The reliability block diagram."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.patches import Rectangle

from relia.document import Chart, Figure
from relia.document.charts import INK, SHADE, WIDTH_CM, short_label
from relia.language import _
from relia.methods.aerospace_cyclic.system import Group, Part, System
from relia.methods.aerospace_cyclic.terms import chance

WIDEST_DIAGRAM, TALLEST_DIAGRAM = 24, 36  # in blocks


def block_diagram(system: System) -> Figure | None:
    """None where the blocks would be too small to read."""
    width, height = _size(system.root)
    if width > WIDEST_DIAGRAM or height > TALLEST_DIAGRAM:
        return None
    row_cm = min(2.0, 19 / height)
    columns = max(width, 4)
    letters = int((WIDTH_CM - 1) / columns * 4.6) if columns <= 7 and row_cm > 1.7 else 0
    with Chart(_("Reliability block diagram"), height=row_cm * height + 0.2, margins=(0.1, 0.1, 0.1, 0.1)) as chart:
        axes = chart.axes
        left = (columns - width) / 2
        _draw(axes, system.root, left, left + width, 0, letters)
        for ends, terminal in (((left - 0.1, left), 0), ((left + width, left + width + 0.1), 1)):
            axes.plot(ends, [0, 0], "o-", color=INK, linewidth=0.9, markevery=[terminal], clip_on=False)
        axes.set(xlim=(-0.15, columns + 0.15), ylim=(height / 2, -height / 2))
        axes.set_axis_off()
    return chart.block


_BUS = 0.1  # the room on each side of a parallel group for its connecting lines, in blocks


def _size(node: Part | Group) -> tuple[float, float]:
    if isinstance(node, Part):
        return 1, 1
    widths, heights = zip(*map(_size, node.members), strict=True)
    return (sum(widths), max(heights)) if node.joining == "series" else (max(widths) + 2 * _BUS, sum(heights))


def _draw(axes: Any, node: Part | Group, left: float, right: float, middle: float, letters: int) -> None:
    """Join `left` to `right` through the node. Blocks with no room for `letters` show only their numbers."""

    def wire(xs: Sequence[float], ys: Sequence[float]) -> None:
        axes.plot(xs, ys, color=INK, linestyle="-", linewidth=0.9, zorder=1)

    width, height = _size(node)
    start = (left + right - width) / 2
    wire([left, start], [middle, middle])
    wire([start + width, right], [middle, middle])
    if isinstance(node, Part):
        wire([start, start + 1], [middle, middle])
        axes.add_patch(Rectangle((start + 0.06, middle - 0.4), 0.88, 0.8, facecolor=SHADE, edgecolor=INK, zorder=2))
        label = str(node.number)
        if letters:
            label = f"{short_label(f'{label}. {node.name}', letters)}\n{chance(node.trials.probability)}"
        axes.text(start + 0.5, middle, label, ha="center", va="center", fontsize=9.5, zorder=3)
    elif node.joining == "series":
        for member in node.members:
            _draw(axes, member, start, start := start + _size(member)[0], middle, letters)
    else:
        heights = np.array([_size(member)[1] for member in node.members])
        levels = middle - height / 2 + heights.cumsum() - heights / 2
        for member, level in zip(node.members, levels, strict=True):
            _draw(axes, member, start + _BUS / 2, start + width - _BUS / 2, level, letters)
        for edge, bus in ((start, start + _BUS / 2), (start + width, start + width - _BUS / 2)):
            wire([edge, bus], [middle, middle])
            wire([bus, bus], levels[[0, -1]].tolist())
