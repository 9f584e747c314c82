"""Each group's flow and lives in one figure, and its times between failures."""

from typing import Any

import numpy as np

from relia.document import Chart, Figure
from relia.document.charts import ACCENT, GREY, INK, SHADE
from relia.document.numbers import unit_name, with_unit
from relia.language import _
from relia.methods.residual_life.assessment import Assessment
from relia.methods.residual_life.intervals import Intervals
from relia.methods.residual_life.life import NEGLIGIBLE_SURVIVAL, LifeEstimate, Solution
from relia.methods.residual_life.terms import law_name
from relia.stats.weibull_renewal import renewal_function

_POINTS = 120
_RUST = "#a5481b"


def flow_and_lives(assessment: Assessment, estimate: LifeEstimate) -> Figure:
    solution = estimate.solution
    caption = _("{name}: the flow of failures and the lives") if solution else _("{name}: the flow of failures")
    with Chart(
        caption.format(name=assessment.group.name),
        height=9.3 if solution else 5,
        margins=(1.9, 1.55 if solution else 1.0, 0.4, 0.85),
        nrows=2 if solution else 1,
        ncols=2,
        gridspec_kw={"wspace": 0.3, "hspace": 0.4},
    ) as chart:
        panels = chart.axes.flat
        _flow(panels[0], assessment, estimate)
        _straightened(panels[1], assessment, solution)
        chart.legend(columns=4)
        if solution:
            _distributions(panels[2], solution)
            _residual_life(panels[3], solution)
            chart.figure.legend(handles=panels[2].lines, loc="lower center", ncols=3, borderaxespad=0)
    return chart.block


def times_between_failures(name: str, intervals: Intervals) -> Figure:
    lifetimes = intervals.lifetimes
    longest = float(lifetimes.times[-1])
    ages = np.linspace(0, longest, _POINTS)
    caption = _("{name}: the times between failures").format(name=name)
    with Chart(caption, height=5.9, margins=(1.9, 1.1, 0.4, 1.3), ncols=2, gridspec_kw={"wspace": 0.3}) as chart:
        left, right = chart.axes
        steps = np.append(0, lifetimes.times), np.append(1, lifetimes.kaplan_meier())
        left.step(*steps, where="post", color=INK, lw=1, label=_("Kaplan–Meier"))
        right.stairs(*lifetimes.histogram(), fill=True, color=SHADE, label=_("histogram"))
        right.plot(ages, lifetimes.kernel_density(ages), color=ACCENT, label=_("kernel estimate"))
        best = intervals.laws[0]
        left.plot(
            ages,
            best.survival(ages),
            "--",
            color=_RUST,
            label=_("distribution: {name}").format(name=law_name(best.law)),
        )
        _frame(left, with_unit(_("Age"), "year"), _("Probability"), longest)
        _frame(right, with_unit(_("Age"), "year"), with_unit(_("Density"), "/year"), longest)
        chart.legend(columns=2)
    return chart.block


def _flow(axes: Any, assessment: Assessment, estimate: LifeEstimate) -> None:
    group = assessment.group
    values, lows, highs = np.array([(rate.value, rate.bounds.low, rate.bounds.high) for rate in group.yearly_rates]).T
    times, middles = np.linspace(0, group.years, _POINTS), (group.edges[:-1] + group.edges[1:]) / 2
    rates = estimate.kernel.rate(times)
    axes.stairs(highs, group.edges, baseline=lows, fill=True, color=SHADE, label=_("yearly bounds"))
    axes.plot(middles, values, "o", color=INK, markersize=2.2, clip_on=False, label=_("observed"))
    axes.plot(times, rates, "-", color=ACCENT, label=_("estimate"))
    if fit := assessment.cross_check:
        fitted = np.diff(renewal_function(np.array(fit.shape), times / fit.scale)) / np.diff(times)
        axes.plot((times[:-1] + times[1:]) / 2, fitted, "--", color=_RUST, lw=1, label=_("Weibull cross-check"))
    # A partial year of a few days has a huge upper bound, which would flatten the rest.
    top = max(values.max(), rates.max(), np.median(highs), highs[group.is_whole_year].max(initial=0))
    _frame(axes, with_unit(_("Time in service"), "year"), f"ω, {unit_name('/year')}", group.years, 1.05 * top)


def _straightened(axes: Any, assessment: Assessment, solution: Solution | None) -> None:
    group = assessment.group
    clock = solution.clock if solution else None
    times = clock(group.edges) if clock else group.edges
    cumulative = np.append(0, group.failures_per_element)
    axes.plot(times, cumulative, "o", color=INK, markersize=2.2, clip_on=False)
    if solution:
        axes.plot(times[[0, -1]], [0, times[-1] / solution.renewal.mean], "-", color=ACCENT)
    title = _("Straightened time") if clock else with_unit(_("Time in service"), "year")
    _frame(axes, title, _("Failures per element"), times[-1])


def _distributions(axes: Any, solution: Solution) -> None:
    curves = (solution.life, solution.forward, solution.backward)
    reach = min(solution.years, max(curve.span_reached_with(NEGLIGIBLE_SURVIVAL / 2) for curve in curves))
    spans = np.linspace(0, reach, _POINTS)
    labels = (
        _("life of a first element, P(t)") if solution.clock else _("life, P(t)"),
        _("forward time"),
        _("backward time"),
    )
    for curve, label, line, colour in zip(curves, labels, ("-", "--", ":"), (ACCENT, INK, GREY), strict=True):
        axes.plot(spans, curve.at(spans), line, color=colour, label=label)
    _frame(axes, with_unit(_("Time t"), "year"), _("Chance to exceed t"), reach, 1.02)


def _residual_life(axes: Any, solution: Solution) -> None:
    reach = min(solution.years, solution.life.span_reached_with(NEGLIGIBLE_SURVIVAL))
    ages = np.linspace(0, reach, _POINTS)
    lives = solution.residual_life(ages)
    axes.plot(ages, lives, "-", color=ACCENT)
    top = 1.15 * float(np.nanmax(lives))
    _frame(axes, with_unit(_("Age"), "year"), with_unit(_("Residual life"), "year"), reach, top)


def _frame(axes: Any, across: str, up: str, right: float, top: float | None = None) -> None:
    """Few ticks, and titles at fixed places: finding their places is slow, and a plant has 200 figures."""
    axes.set(xlim=(0, right), ylim=(0, top), xlabel=across, ylabel=up)
    axes.locator_params(nbins=4, steps=[1, 2, 5, 10])
    axes.tick_params(labelsize=9, length=0)
    axes.xaxis.set_label_coords(0.5, -0.16)
    axes.yaxis.set_label_coords(-0.17, 0.5)
    axes.set_title("", y=1)
