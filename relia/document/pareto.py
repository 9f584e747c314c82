"""The Pareto chart of the most frequent failures."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from relia.document.blocks import Figure
from relia.document.charts import GREY, SHADE, Chart, short_label
from relia.document.numbers import percent
from relia.language import _

BARS = 10


def pareto(caption: str, names: Sequence[str], counts: ArrayLike, *, counted: str) -> Figure:
    """`counts` are in falling order, and `counted` labels their axis."""
    heights = np.asarray(counts)
    if len(names) > BARS:
        names, heights = (
            [*names[: BARS - 1], _("all others")],
            np.append(heights[: BARS - 1], heights[BARS - 1 :].sum()),
        )
    rows, total = np.arange(len(names)), heights.sum()
    with Chart(caption, height=2.6 + 0.8 * len(names), margins=(5.2, 1.2, 1.4, 0.9)) as chart:
        axes = chart.axes
        axes.barh(rows, heights, height=0.6, color=SHADE, edgecolor=GREY, label=_("of this kind"))
        axes.plot(heights.cumsum(), rows, "o-", clip_on=False, label=_("cumulative, with its share"))
        for row, reached in zip(rows, heights.cumsum(), strict=True):
            axes.text(reached + 0.015 * total, row - 0.1, percent(reached / total))
        axes.set_yticks(rows, [short_label(label) for label in names])
        axes.set(xlabel=counted, xlim=(0, total), ylim=(len(names) - 0.5, -0.5))
        axes.locator_params(axis="x", integer=True, nbins=6)
        axes.grid(False, axis="y")
        chart.legend()
    return chart.block
