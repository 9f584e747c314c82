"""The interval diagrams and the cumulative-failure plot."""

import numpy as np
from scipy import special

from relia.document import Chart, Figure
from relia.document.ageing_figures import expected_while_watched, fitted_label
from relia.document.charts import ACCENT, GREY, INK, SHADE, as_svg, blank_figure
from relia.document.number_line import NumberLine
from relia.document.numbers import percent, with_unit
from relia.language import _
from relia.methods.freight_car.assessment import Assessment
from relia.methods.freight_car.history import RateHistory
from relia.methods.freight_car.results import reported_bounds
from relia.methods.freight_car.terms import Shown, indicator_name
from relia.stats.ageing import PowerLaw, fit_power_law
from relia.stats.rise import is_rising

BAND_CONFIDENCE = 0.95
_BACKING = {"facecolor": "white", "linewidth": 0, "pad": 1}  # so that a level's line does not cross a label


def interval_against_levels(assessment: Assessment) -> Figure:
    """After the standard's figures 1 to 3."""
    indicator, requirement, estimate = assessment.indicator, assessment.requirement, assessment.estimate
    assert estimate is not None
    shown, (low, high) = Shown.assessed(assessment), reported_bounds(estimate.standard)
    reject, accept = requirement.reject_level, requirement.accept_level
    known = [value for value in (low, high, estimate.value, reject, accept) if value is not None]
    margin = 0.3 * (max(known) - min(known) or 0.1 * reject)
    left, right = max(0, min(known) - margin), min(max(known) + margin, 1 if indicator.kind.is_probability else np.inf)
    caption = _("{name}: the confidence interval against the requirement").format(name=indicator_name(indicator))
    with blank_figure(height=4.5, margins=(1.2, 1.1, 1.2, 1.25)) as drawing:
        line = NumberLine(drawing, left, right)
        line.shade(*((left, reject) if requirement.positive else (reject, right)), color="#ececec")
        line.scale(with_unit(_("Value"), indicator.value_unit))
        levels = [(reject, _("norm"))] if accept is None else [(reject, _("reject level")), (accept, _("accept level"))]
        _mark_levels(line, [(value, f" {label} \n {shown.level(value)} ") for value, label in sorted(levels)])
        line.plot([left if low is None else low, right if high is None else high], [0.5, 0.5], color=ACCENT, lw=2.5)
        for bound, edge, arrow, side in ((low, left, "<", "right"), (high, right, ">", "left")):
            if bound is None:
                line.plot([edge], [0.5], color=ACCENT, marker=arrow, markersize=8)
            else:
                line.plot([bound], [0.5], color=ACCENT, marker="|", markersize=13, mew=2)
                line.text(bound, 0.7, shown(bound), ha=side, va="bottom", bbox=_BACKING)
        if estimate.value is not None:
            line.plot([estimate.value], [0.5], color=INK, marker="o", markersize=6)
            label = f"{_('estimate')} {shown(estimate.value)}"
            line.text(estimate.value, 0.34, label, ha="center", va="top", bbox=_BACKING)
        return Figure(caption, as_svg(drawing))


def _mark_levels(line: NumberLine, levels: list[tuple[float, str]]) -> None:
    """Two labels face away from each other, and stop short of the figure's edges."""
    room = 0.17 * (line.right - line.left)
    for (value, label), side in zip(levels, ("center",) if len(levels) == 1 else ("right", "left"), strict=True):
        line.plot([value, value], [0, 1], color=INK, linestyle="--", linewidth=0.9)
        place = value if side == "center" else min(max(value, line.left + room), line.right - room)
        line.text(place, 1.04, label, ha=side, va="bottom")


def cumulative_failures(history: RateHistory) -> Figure:
    curve = history.curve
    record = history.record
    assert record is not None
    ages = np.concatenate([[record.youngest], curve.ages, [history.last_age]])
    grid = np.linspace(ages[0], ages[-1], 100)
    constant = PowerLaw(history.mean_rate * record.oldest, 1.0, record.oldest)
    mean, error = (np.concatenate([[0], values, values[-1:]]) for values in (curve.mean, curve.standard_error))
    half_width = special.ndtri((1 + BAND_CONFIDENCE) / 2) * error
    with Chart(_("Mean cumulative number of counted failures per car"), margins=(1.6, 1.2, 0.6, 1.4)) as chart:
        axes = chart.axes
        axes.step(ages, mean, where="post", label=_("observed"))
        band = _("{level} band (Lawless–Nadeau)").format(level=percent(BAND_CONFIDENCE))
        axes.fill_between(
            ages, np.maximum(mean - half_width, 0), mean + half_width, step="post", color=SHADE, label=band
        )
        axes.plot(grid, expected_while_watched(record, constant, grid), "--", color=GREY, label=_("constant rate"))
        if (history.not_constant or is_rising(history.test)) and (
            law := fit_power_law(record, confidence=BAND_CONFIDENCE).best
        ):
            fitted = expected_while_watched(record, law, grid) * len(record.ages) / record.events
            axes.plot(grid, fitted, "-.", color=INK, label=fitted_label(law))
        age = _("The car's run") if history.unit == "km" else _("The car's operating time")
        axes.set(
            xlabel=with_unit(age, history.unit),
            ylabel=_("Failures per car"),
            xlim=ages[[0, -1]],
            ylim=(0, None),
        )
        chart.legend()
    return chart.block
