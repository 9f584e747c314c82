"""The sequential chart, the operating characteristic, the cycle's timeline and the equivalent spectra."""

from collections.abc import Sequence

import numpy as np

from relia.document import Chart, Figure
from relia.document.charts import ACCENT, GREY, INK, SHADE, short_label
from relia.document.numbers import given, with_unit
from relia.language import _
from relia.methods.aerospace_accelerated.assessment import Assessment
from relia.methods.aerospace_accelerated.factor_params import Band, SpectrumPoint
from relia.methods.aerospace_accelerated.factors import AXES, VibrationTerm, equivalent_amplitude
from relia.methods.aerospace_accelerated.planning import Plan
from relia.methods.aerospace_accelerated.schedule import Cycle, stage_length
from relia.methods.aerospace_accelerated.terms import exposure_title, factor_name, hours, mode_name

_PALE = "#ececec"


def sequential_chart(plan: Plan, assessment: Assessment | None) -> Figure:
    """The regions are drawn as steps, so the path decides exactly where it touches one."""
    boundaries, scale = plan.boundaries, 1 if plan.trials else plan.unit_h
    limit, right = boundaries.failure_limit, 1.1 * boundaries.cut_off * scale
    bottom, top = -0.05 * limit - 0.1, 1.1 * limit + 0.2
    accept = [*np.multiply(boundaries.accept, scale), right], [*range(limit), limit - 1]
    rejecting = [(boundary * scale, count) for count, boundary in enumerate(boundaries.reject) if boundary]
    reject = [0, *(time for time, _count in rejecting), right], [*(count for _time, count in rejecting), limit, limit]
    caption = _("The test's path on the sequential chart") if assessment else _("The sequential chart")
    with Chart(caption, height=9, margins=(1.6, 1.2, 0.6, 0.9)) as chart:
        axes = chart.axes
        axes.fill_between(*accept, bottom, step="post", facecolor=SHADE, edgecolor=ACCENT, label=_("accept"))
        axes.fill_between(*reject, top, step="post", facecolor=_PALE, edgecolor=GREY, hatch="//", label=_("reject"))
        if assessment:
            outcome = assessment.outcome
            times = np.multiply([0, *assessment.with_status("counted")["exposure"], outcome.exposure], scale)
            counts = [*range(outcome.failures + 1), outcome.failures]
            axes.step(times, counts, "-", where="post", color=INK, linewidth=1.8, label=_("path of the test"))
            end = _("end of the log") if outcome.accepted is None else _("decision")
            axes.plot(times[-1], counts[-1], "o", color=INK, markersize=7, clip_on=False, label=end)
        axes.set(xlim=(0, right), ylim=(bottom, top), xlabel=exposure_title(plan), ylabel=_("Counted failures"))
        axes.locator_params(axis="y", integer=True)
        axes.locator_params(axis="x", nbins=7)
        chart.legend(4)
    return chart.block


def operating_characteristic(plan: Plan) -> Figure:
    curve, levels = plan.characteristic(), [plan.performance(rate) for rate in (plan.need.bad, plan.need.good)]
    scale = 1 if plan.trials else plan.unit_h
    along, at_levels = ([one.rate if plan.trials else scale / one.rate for one in points] for points in (curve, levels))
    caption = _("The operating characteristic and the expected length of the test")
    with Chart(caption, height=7, margins=(1.4, 1.2, 0.4, 0.9), ncols=2, gridspec_kw={"wspace": 0.36}) as chart:
        chance, length = chart.axes
        chance.plot(along, [one.acceptance for one in curve], label=_("sequential plan"))
        length.plot(along, [one.expected_exposure * scale for one in curve])
        marked = {"marker": "o", "linestyle": "none", "color": INK}
        chance.plot(at_levels, [one.acceptance for one in levels], label=_("reject and accept levels"), **marked)
        length.plot(at_levels, [one.expected_exposure * scale for one in levels], **marked)
        if plan.single:
            length.axhline(plan.single.exposure * scale, color=GREY, linestyle="--", label=_("single-stage test"))
        chance.set(ylim=(0, 1.02), ylabel=_("Probability of acceptance"))
        length.set(ylim=(0, 1.05 * length.get_ylim()[1]), ylabel=exposure_title(plan))
        for axes in chart.axes:
            axes.set_xlabel(_("True probability of failure") if plan.trials else with_unit(_("True MTBF"), "h"))
            axes.locator_params(axis="x", nbins=4)
            if max(along) > 30 * min(along):
                axes.set_xscale("log")
        chart.legend()
    return chart.block


def timeline(cycle: Cycle) -> Figure:
    names = [short_label(factor_name(name), 24) for name in cycle.factors]
    with Chart(_("Timeline of one test cycle"), height=1.9 + 0.95 * len(names), margins=(4.2, 1.2, 1.8, 0.2)) as chart:
        axes, start, row = chart.axes, 0.0, 0
        for stage in cycle.stages:
            for factor in stage:
                parts = 1 if factor.axis_h is None else AXES
                width = factor.cycle_h / parts
                lefts = start + width * np.arange(parts)
                axes.barh([row] * parts, width, 0.6, lefts, color=SHADE, edgecolor=ACCENT, clip_on=False)
                place = (min(start + factor.cycle_h, cycle.cycle_h), row)
                axes.annotate(hours(factor.cycle_h, 3), place, (4, 0), textcoords="offset points", va="center")
                row += 1
            start += stage_length(stage)
        axes.set_yticks(range(len(names)), names)
        axes.set(xlim=(0, cycle.cycle_h), ylim=(len(names) - 0.5, -0.5))
        axes.set_xlabel(with_unit(_("Time from the start of the cycle"), "h"))
        axes.grid(False, axis="y")
    return chart.block


def spectrum(terms: Sequence[VibrationTerm], points: Sequence[SpectrumPoint], conversion: float) -> Figure:
    """One mode's equivalent amplitudes, with the levels of its bands or tones."""
    mode = mode_name(terms[0].mode_number, terms[0].mode)
    caption = _("Equivalent spectrum and test levels: {mode}").format(mode=mode)
    with Chart(caption, height=5.5, margins=(1.6, 1.2, 0.6, 0.9)) as chart:
        axes = chart.axes
        frequencies = [point.frequency for point in points]
        amplitudes = [equivalent_amplitude(point, conversion) for point in points]
        axes.plot(frequencies, amplitudes, "o", color=INK, label=_("equivalent amplitude"))
        for term in terms:
            if isinstance(part := term.part, Band):
                axes.plot([part.low, part.high], [term.service_level] * 2, "--", color=GREY, label=_("base level"))
                axes.plot([part.low, part.high], [term.test_level] * 2, "-", color=ACCENT, lw=2, label=_("test level"))
            elif part:
                axes.vlines(part.frequency, 0, part.test_amplitude, color=GREY, linewidth=0.8)
                axes.plot(part.frequency, part.test_amplitude, "^", color=ACCENT, ms=7, label=_("test level"))
        if bands := [term.part for term in terms if isinstance(term.part, Band)]:
            edges = sorted({edge for band in bands for edge in (band.low, band.high)})
            axes.set_xscale("log")
            axes.set_xticks(edges, [given(edge) for edge in edges])
            axes.minorticks_off()
        else:
            axes.set_xlim(0, 1.2 * max(frequencies))
        axes.set(xlabel=_("Frequency, Hz"), ylabel=_("Amplitude, g"), ylim=(0, 1.1 * axes.get_ylim()[1]))
        axes.locator_params(axis="y", nbins=4)
        chart.legend()
    return chart.block
