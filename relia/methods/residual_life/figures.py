"""Each group's flow and lives in one figure, and its times between failures."""

import numpy as np

from relia.document import Figure
from relia.document.charts import ACCENT, GREY, INK, SHADE
from relia.document.numbers import unit_name, with_unit
from relia.document.panels import DASHED, DOTTED, Band, Dots, Panel, Series, panels
from relia.language import _
from relia.methods.residual_life.assessment import Assessment
from relia.methods.residual_life.intervals import Intervals
from relia.methods.residual_life.life import NEGLIGIBLE_SURVIVAL, LifeEstimate, Solution
from relia.methods.residual_life.terms import law_name
from relia.stats.weibull_renewal import renewal_function

_POINTS = 120
_RUST = "#a5481b"


def flow_and_lives(assessment: Assessment, estimate: LifeEstimate) -> Figure:
    solution, name = estimate.solution, assessment.group.name
    flows = [_flow(assessment, estimate), _straightened(assessment, solution)]
    if solution is None:
        caption = _("{name}: the flow of failures").format(name=name)
        return panels(caption, [flows], height=5, margins=(1.9, 1.0, 0.4, 0.85))
    caption = _("{name}: the flow of failures and the lives").format(name=name)
    lives = [_distributions(solution), _residual_life(solution)]
    return panels(caption, [flows, lives], height=9.3, margins=(1.9, 1.55, 0.4, 0.85))


def times_between_failures(name: str, intervals: Intervals) -> Figure:
    lifetimes, best = intervals.lifetimes, intervals.laws[0]
    longest = float(lifetimes.times[-1])
    ages = np.linspace(0, longest, _POINTS)
    steps = np.append(0, np.repeat(lifetimes.times, 2)), np.repeat(np.append(1, lifetimes.kaplan_meier()), 2)[:-1]
    survival = [
        Series(*steps, INK, _("Kaplan–Meier"), width=1),
        Series(ages, best.survival(ages), _RUST, _("distribution: {name}").format(name=law_name(best.law)), DASHED),
    ]
    heights, edges = lifetimes.histogram()
    density = [
        Band.between(edges, np.zeros_like(heights), heights, SHADE, _("histogram")),
        Series(ages, lifetimes.kernel_density(ages), ACCENT, _("kernel estimate")),
    ]
    age = with_unit(_("Age"), "year")
    row = [
        Panel(age, _("Probability"), survival, longest),
        Panel(age, with_unit(_("Density"), "/year"), density, longest),
    ]
    caption = _("{name}: the times between failures").format(name=name)
    return panels(caption, [row], height=5.5, margins=(1.9, 1.1, 0.4, 0.85))


def _flow(assessment: Assessment, estimate: LifeEstimate) -> Panel:
    group = assessment.group
    values, lows, highs = np.array([(rate.value, rate.bounds.low, rate.bounds.high) for rate in group.yearly_rates]).T
    times, middles = np.linspace(0, group.years, _POINTS), (group.edges[:-1] + group.edges[1:]) / 2
    rates = estimate.kernel.rate(times)
    series = [
        Band.between(group.edges, lows, highs, SHADE, _("yearly bounds")),
        Dots(middles, values, INK, _("observed")),
        Series(times, rates, ACCENT, _("estimate")),
    ]
    if fit := assessment.cross_check:
        fitted = np.diff(renewal_function(np.array(fit.shape), times / fit.scale)) / np.diff(times)
        series.append(Series((times[:-1] + times[1:]) / 2, fitted, _RUST, _("Weibull cross-check"), DASHED, width=1))
    # A partial year of a few days has a huge upper bound, which would flatten the rest.
    top = max(values.max(), rates.max(), np.median(highs), highs[group.is_whole_year].max(initial=0))
    return Panel(with_unit(_("Time in service"), "year"), f"ω, {unit_name('/year')}", series, group.years, 1.05 * top)


def _straightened(assessment: Assessment, solution: Solution | None) -> Panel:
    group = assessment.group
    clock = solution.clock if solution else None
    times = clock(group.edges) if clock else group.edges
    series: list[Series] = [Dots(times, np.append(0, group.failures_per_element), INK)]
    if solution:
        series.append(Series(times[[0, -1]], [0, times[-1] / solution.renewal.mean], ACCENT))
    title = _("Straightened time") if clock else with_unit(_("Time in service"), "year")
    return Panel(title, _("Failures per element"), series, times[-1])


def _distributions(solution: Solution) -> Panel:
    life, forward, backward = curves = (solution.life, solution.forward, solution.backward)
    reach = min(solution.years, max(curve.span_reached_with(NEGLIGIBLE_SURVIVAL / 2) for curve in curves))
    spans = np.linspace(0, reach, _POINTS)
    series = [
        Series(
            spans, life.at(spans), ACCENT, _("life of a first element, P(t)") if solution.clock else _("life, P(t)")
        ),
        Series(spans, forward.at(spans), INK, _("forward time"), DASHED),
        Series(spans, backward.at(spans), GREY, _("backward time"), DOTTED),
    ]
    return Panel(with_unit(_("Time t"), "year"), _("Chance to exceed t"), series, reach, 1.02)


def _residual_life(solution: Solution) -> Panel:
    reach = min(solution.years, solution.life.span_reached_with(NEGLIGIBLE_SURVIVAL))
    ages = np.linspace(0, reach, _POINTS)
    lives = solution.residual_life(ages)
    titles = with_unit(_("Age"), "year"), with_unit(_("Residual life"), "year")
    return Panel(*titles, [Series(ages, lives, ACCENT)], reach, 1.15 * float(np.nanmax(lives)))
