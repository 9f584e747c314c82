"""The law with ageing against the observed failures."""

import math

import numpy as np

from relia.document.blocks import Figure
from relia.document.charts import ACCENT, GREY, INK, Chart
from relia.document.numbers import given, number, with_unit
from relia.document.rich_text import Inline
from relia.language import _, pgettext
from relia.stats.ageing import AgeRecord, PowerLaw, PowerLawFit
from relia.stats.exposure import Floats

_MOST_POINTS = 200
_MARGINS = (1.8, 1.2, 0.6, 1.0)
_PERCENT_TICKS = (1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 3, 10, 30, 63, 90, 99)


def fitted_label(law: PowerLaw) -> str:
    return _("fitted law, b = {shape}").format(shape=number(float(law.shape)))


def expected_while_watched(record: AgeRecord, law: PowerLaw, ages: Floats) -> Floats:
    """The law's events per unit up to each age, less those of the ages at which no unit was watched."""
    path = record.exposure
    unwatched = np.diff(law.expected(path.times)) * (path.running[:-1] == 0)
    missed = law.expected(path.times[0]) + np.concatenate([[0.0], np.cumsum(unwatched)])
    return np.maximum(law.expected(ages) - np.interp(ages, path.times, missed), 0.0)


def fitted_cumulative(fit: PowerLawFit, caption: Inline, unit: str) -> Figure:
    """The mean cumulative failures of a repaired unit: observed, fitted, and at a constant rate."""
    record = fit.record
    ages, observed = _thinned(*record.cumulative())
    grid = np.linspace(record.youngest, record.oldest, _MOST_POINTS)
    constant = PowerLaw(record.events * record.oldest / record.exposure.totals[-1], 1.0, record.oldest)
    with Chart(caption, height=6.5, margins=_MARGINS) as chart:
        axes = chart.axes
        steps = np.concatenate([[0], observed])
        axes.step([grid[0], *ages, grid[-1]], [*steps, steps[-1]], where="post", label=_("observed"))
        if fit.best:
            axes.plot(
                grid, expected_while_watched(record, fit.best, grid), "-.", color=INK, label=fitted_label(fit.best)
            )
        axes.plot(grid, expected_while_watched(record, constant, grid), "--", color=GREY, label=_("constant rate"))
        axes.set(xlabel=with_unit(_age(), unit), ylabel=_("Failures per unit"), xlim=grid[[0, -1]], ylim=(0, None))
        chart.legend()
    return chart.block


def weibull_plot(fit: PowerLawFit, worst: PowerLaw, caption: Inline, unit: str, *, norm: float) -> Figure:
    """A Weibull law is a straight line here. `worst` is the law of the bound, and `norm` the life required."""
    record = fit.record
    ages, hazards = record.cumulative()
    hazards = hazards - np.diff(hazards, prepend=0) / 2  # each point in the middle of its step
    if fit.best:
        hazards = hazards + fit.best.expected(ages) - expected_while_watched(record, fit.best, ages)
    ages, hazards = _thinned(ages[ages > 0], hazards[ages > 0])
    span = np.array([np.min(ages, initial=min(record.oldest, norm) / 2) / 1.5, 1.5 * max(record.oldest, norm)])
    lowest = np.min(hazards, initial=min(float(worst.theta), 0.05)) / 2
    with Chart(caption, height=7, margins=(*_MARGINS[:3], 1.4)) as chart:
        axes = chart.axes
        if len(ages):
            axes.plot(ages, np.log(hazards), "o", color=ACCENT, markersize=3.5, label=_("observed"))
        if fit.best:
            axes.plot(span, np.log(fit.best.expected(span)), "-", color=INK, label=fitted_label(fit.best))
        bound = _("law of the bound, b = {shape}").format(shape=number(worst.shape))
        axes.plot(span, np.log(worst.expected(span)), "-.", color=INK, label=bound)
        axes.axvline(record.oldest, color=GREY, linestyle=":", label=_("oldest age observed"))
        axes.axvline(norm, color=GREY, linestyle="--", label=_("norm"))
        ticks = [math.log(-math.log1p(-share / 100)) for share in _PERCENT_TICKS]
        axes.set_yticks(ticks, [given(share) for share in _PERCENT_TICKS])
        axes.set(xscale="log", xlim=span, ylim=(math.log(lowest), ticks[-1] + 0.3))
        axes.set(xlabel=with_unit(_age(), unit), ylabel=_("Share failed, %"))
        chart.legend()
    return chart.block


def _age() -> str:
    return pgettext("as a run or an operating time", "Age")


def _thinned(ages: Floats, values: Floats) -> tuple[Floats, Floats]:
    kept = np.unique(np.linspace(0, len(ages) - 1, min(len(ages), _MOST_POINTS)).round().astype(int))
    return ages[kept], values[kept]
