"""The most frequent failures: their ranking, its table and its Pareto chart.

`counts` is always indexed by name, the most frequent first. An empty name stands for "not stated".
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from relia.document.blocks import Figure, Paragraph, Part, introduced
from relia.document.listing import Listed, listing
from relia.document.numbers import percent
from relia.document.rich_text import joined, text
from relia.language import _

BARS = 10


def most_frequent_first(counts: pd.Series) -> pd.Series:
    """Equal counts go by name, so that the order of the log's rows does not matter."""
    return counts.sort_index().sort_values(ascending=False, kind="stable")


def ranked_failures(opening: str, title: str, counts: pd.Series, *more: Listed) -> Iterator[Part]:
    """The table and the chart. `opening` refers to the table as `{n}`, and `title` heads the column of names."""
    counted = _("Failures")
    table = listing(_("Failures, the most frequent first"), [*ranking_columns(title, counts, counted=counted), *more])
    sentences = [text(opening, n=table)]
    if name := next(filter(None, counts.index), None):
        leader = _("Of those named, “{name}” leads with {share}.")
        sentences.append(text(leader, name=name, share=percent(counts[name] / counts.sum())))
    yield Paragraph(joined(sentences)), table
    yield pareto(counts, counted=counted)


def ranking_columns(title: str, counts: pd.Series, *, counted: str, most: int | None = None) -> list[Listed]:
    """With `most`, only so many rows; their shares are still those of the whole."""
    shown = counts.iloc[:most]
    return [
        Listed(title, _names(shown)),
        Listed(counted, shown),
        Listed(_("Share"), shown / counts.sum(), percent),
        Listed(_("Cumulative share"), shown.cumsum() / counts.sum(), percent),
    ]


def pareto(counts: pd.Series, *, counted: str) -> Part:
    """The chart with its sentence, unless there is only one bar. `counted` labels the axis."""
    if len(counts) < 2:
        return None
    return introduced(_("Figure {n} shows how their shares add up."), _chart(counts, counted))


def _names(counts: pd.Series) -> list[str]:
    return [name or _("not stated") for name in counts.index]


def _chart(counts: pd.Series, counted: str) -> Figure:
    from relia.document.charts import GREY, SHADE, Chart, short_label  # `relia check` needs no matplotlib

    names, heights = _names(counts), counts.to_numpy()
    if len(names) > BARS:
        names = [*names[: BARS - 1], _("all others")]
        heights = np.append(heights[: BARS - 1], heights[BARS - 1 :].sum())
    rows, total, labels = np.arange(len(names)), heights.sum(), [short_label(name) for name in names]
    row_cm = 1.0 if any("\n" in label for label in labels) else 0.8
    caption = _("Pareto chart: {counted}").format(counted=counted.lower())
    with Chart(caption, height=2.6 + row_cm * len(names), margins=(5.2, 1.2, 1.4, 0.9)) as chart:
        axes = chart.axes
        axes.barh(rows, heights, height=0.6, color=SHADE, edgecolor=GREY, label=_("of this kind"))
        axes.plot(heights.cumsum(), rows, "o-", clip_on=False, label=_("cumulative, with its share"))
        for row, reached in zip(rows, heights.cumsum(), strict=True):
            axes.text(reached + 0.015 * total, row - 0.1, percent(reached / total))
        axes.set_yticks(rows, labels)
        axes.set(xlabel=counted, xlim=(0, total), ylim=(len(names) - 0.5, -0.5))
        axes.locator_params(axis="x", integer=True, nbins=6)
        axes.grid(False, axis="y")
        chart.legend()
    return chart.block
