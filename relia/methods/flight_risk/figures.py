"""The levels against their norms, the course of a flight, and the factors' shares."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from relia.document import Chart, Figure
from relia.document.charts import ACCENT, GREY, INK, SHADE, short_label
from relia.document.numbers import percent, with_unit
from relia.inputs.quantities import conversion
from relia.language import _
from relia.methods.flight_risk.gaps import SECONDS_PER_HOUR
from relia.methods.flight_risk.levels import running_level
from relia.methods.flight_risk.tracks import Track
from relia.stats.series import Floats, thin

MOST_ROWS = 20
MOST_LINES = 4  # as many as have a line style of their own
MOST_POINTS = 1200
NAMED_FLIGHTS = 24
DEPTH = 1e-6  # of a logarithmic axis below the target, where a level may be 1e-100
_MINUTES = conversion("s", "min")


def levels_against_norms(names: Sequence[str], totals: pd.DataFrame, target: float) -> Figure:
    rows = np.arange(len(names))
    caption = _("Safety levels against the acceptable and target levels")
    with Chart(caption, height=2.6 + 0.55 * len(names), margins=(5.2, 1.2, 0.6, 0.9)) as chart:
        axes = chart.axes
        axes.plot(np.maximum(totals["level_per_h"], target * DEPTH), rows, "o", markersize=6, label=_("level"))
        axes.plot(totals["acceptable_per_h"], rows, "|", color=INK, markersize=12, mew=2, label=_("acceptable level"))
        axes.axvline(target, color=GREY, linestyle="--", label=_("target level"))
        axes.set_yticks(rows, [short_label(name, lines=1) for name in names])
        axes.set(xscale="log", xlabel=with_unit(_("Level"), "/h"), ylim=(len(names) - 0.5, -0.5))
        chart.legend()
    return chart.block


def flight_levels(flights: pd.DataFrame, target: float) -> Figure:
    level = np.maximum(flights["level_per_h"].to_numpy(), target * DEPTH)
    acceptable = flights["acceptable_per_h"].to_numpy()
    shown = thin(np.nan_to_num(level / acceptable), most=MOST_POINTS)
    failing = flights["verdict"].to_numpy()[shown] == "does-not-comply"
    named = len(flights) <= NAMED_FLIGHTS
    with Chart(_("Safety level of each flight"), margins=(1.8, 2.1 if named else 1.2, 0.6, 0.9)) as chart:
        axes, size = chart.axes, 6 if named else 3
        for chosen, marker, colour, label in (
            (shown[~failing], "o", ACCENT, _("level")),
            (shown[failing], "^", INK, _("level exceeded")),
        ):
            if len(chosen):
                axes.plot(chosen + 1, level[chosen], marker, color=colour, markersize=size, label=label)
        axes.plot(shown + 1, acceptable[shown], "_", color=INK, markersize=2 * size, label=_("acceptable level"))
        axes.axhline(target, color=GREY, linestyle="--", label=_("target level"))
        axes.set(yscale="log", ylabel=with_unit(_("Level"), "/h"), xlim=(0.5, len(flights) + 0.5))
        if named:
            labels = [name if len(name) <= 9 else "…" + name[-8:] for name in flights["flight"]]
            axes.set_xticks(shown + 1, labels, rotation=45, ha="right", rotation_mode="anchor")
        axes.set_xlabel(_("Flight") if named else _("Flight, in the order of the table of flights"))
        chart.legend(4)
    return chart.block


def course_of_flight(
    position: int, name: str, tracks: Sequence[Track], breaks: pd.DataFrame, acceptable_probability: float
) -> Figure:
    """`breaks` are this flight's. Of more than four factors, those that came lowest are drawn."""
    parts = [(track, part) for track in tracks if (part := track.of_flight(position)).stop > part.start]
    lowest = [track.threat[part].min() for track, part in parts]
    drawn = [parts[n] for n in sorted(np.argsort(lowest, kind="stable")[:MOST_LINES])]
    law = tracks[0].factor.law
    caption = _("Flight {flight}: the threat coefficients and the running level").format(flight=name)
    layout = {"nrows": 2, "sharex": True, "height_ratios": (5, 3), "gridspec_kw": {"hspace": 0.08}}
    with Chart(caption, height=9.6, margins=(1.8, 1.2, 0.6, 1.3), **layout) as chart:
        above, below = chart.axes
        bottom = min(*lowest, 0) - 0.05 * law.scale
        above.axhspan(bottom, law.scale, color="#f0f0f0", linewidth=0, zorder=0, label=_("special situation, f < f*"))
        for track, part in drawn:
            ends = breaks.loc[breaks["factor"] == track.factor.key, "end_s"].to_numpy()
            in_words = np.isnan(track.numbers[:, part]).all()
            style = {"drawstyle": "steps-post"} if in_words else {}
            _line(
                above,
                track.time_s[part],
                track.threat[part],
                ends,
                label=short_label(track.factor.name, 26, 1),
                **style,
            )
        above.set(ylabel=_("Threat coefficient f"), ylim=(bottom, max(2 * law.scale, 1.2 * min(lowest))))
        above.locator_params(axis="y", nbins=5)

        time_s, level = running_level(tracks, position)
        if len(time_s):
            _line(below, time_s, np.maximum(level, law.target * DEPTH), breaks["end_s"].to_numpy(), color=INK, lw=0.9)
            flown = np.geomspace(time_s[0], time_s[-1], 100)
            acceptable = acceptable_probability * SECONDS_PER_HOUR / flown
            below.plot(flown * _MINUTES, acceptable, color=GREY, linestyle=(0, (6, 2)), label=_("acceptable level"))
            below.set_yscale("log")
            below.locator_params(axis="y", numticks=4)
        below.set(xlabel=with_unit(_("Time flown"), "min"), ylabel=with_unit(_("Level"), "/h"))
        above.margins(x=0.01)
        below.margins(x=0.01)
        chart.legend()
    return chart.block


def _line(axes: Any, time_s: Floats, values: Floats, break_ends: Floats, **style: Any) -> None:
    """Thinned with every minimum and maximum kept, and not drawn across a break."""
    pieces = np.searchsorted(time_s, break_ends)
    pieces = np.unique(pieces[(pieces > 0) & (pieces < len(time_s))])
    kept = thin(values, most=MOST_POINTS, starts=pieces)
    cuts = np.searchsorted(kept, pieces)
    # A point with no neighbour draws no line.
    edges = np.concatenate([[0], cuts, [len(kept)]])
    alone = np.flatnonzero(np.diff(edges) == 1)
    marks = {"marker": "o", "markersize": 3, "markevery": (edges[alone] + alone).tolist()} if len(alone) else {}
    axes.plot(np.insert(time_s[kept] * _MINUTES, cuts, np.nan), np.insert(values[kept], cuts, np.nan), **marks, **style)


def shares(names: Sequence[str], fractions: Floats) -> Figure:
    rows = np.arange(len(names))
    caption = _("The factors' shares of the risk")
    with Chart(caption, height=1.8 + 0.8 * len(names), margins=(5.2, 1.2, 1.6, 0.2)) as chart:
        axes = chart.axes
        axes.barh(rows, 100 * fractions, height=0.6, color=SHADE, edgecolor=GREY)
        for row, fraction in zip(rows, fractions, strict=True):
            axes.annotate(percent(fraction), (100 * fraction, row), (4, 0), textcoords="offset points", va="center")
        axes.set_yticks(rows, [short_label(name) for name in names])
        axes.set(xlabel=_("Share, %"), xlim=(0, 100), ylim=(len(names) - 0.5, -0.5))
        axes.grid(False, axis="y")
    return chart.block
