"""The operating characteristic, the course of the test, and the cyclograms."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
from scipy import special

from relia.document import Chart, Figure
from relia.document.charts import ACCENT, GREY, INK, SHADE, short_label
from relia.document.numbers import with_unit
from relia.language import _
from relia.methods.aerospace_cyclic.counting import Tally
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.planning import Plan
from relia.methods.aerospace_cyclic.year import Cyclogram, Segment
from relia.stats.staged import pass_probability

MOST_POINTS = 2000
_MARGINS = (1.6, 1.2, 0.6, 0.9)


def operating_characteristic(plan: Plan, params: Params) -> Figure:
    odds = special.logit(plan.probability) + np.linspace(-0.8, 2.55, 40)
    chances, norm = special.expit(odds), params.planned_norm_h
    law = params.indicator.rules.law
    values = [law.mean_time(each, params.cycle_time_h) if norm else 1 - each for each in chances]
    with Chart(_("Operating characteristic of the plan"), height=6.5, margins=_MARGINS) as chart:
        axes = chart.axes
        for stages, label in ((plan.nominal, _("the article's plan")), (plan.stricter, _("the stricter plan"))):
            axes.plot(values, [pass_probability(stages.cycles, each) for each in chances], label=label)
        axes.axhline(1 - params.confidence, color=GREY, linestyle=":", label=_("nominal risk 1 − γ"))
        axes.axvline(norm or 1 - plan.probability, color=GREY, linestyle="-.", linewidth=0.9, label=_("requirement"))
        title = with_unit(_("True mean time"), "h") if norm else _("True probability of a failure in a cycle")
        axes.set(xscale="log", xlim=sorted((values[0], values[-1])), ylim=(0, 1))
        axes.set(xlabel=title, ylabel=_("Probability of passing"))
        chart.legend(4)
    return chart.block


def course(tally: Tally, plan: Plan) -> Figure:
    count, right = len(tally.counted_cycles), 1.04 * max(tally.cycles, plan.cycles[-1])
    kept = np.unique(np.linspace(0, count - 1, min(count, MOST_POINTS)).astype(int))
    with Chart(_("Course of the test against the plan"), height=6.5, margins=_MARGINS) as chart:
        axes = chart.axes
        allowed = [*range(len(plan.cycles)), plan.max_failures]
        floor = -0.05 * (max(count, plan.max_failures) + 1)
        axes.fill_between([*plan.cycles, right], floor, allowed, step="post", color=SHADE, label=_("region of passing"))
        axes.plot(plan.cycles, allowed[:-1], "s", color=GREY, markersize=4 if len(allowed) < 50 else 0)
        cycles, events = [0, *tally.counted_cycles[kept], tally.cycles], [0, *(kept + 1), count]
        axes.step(cycles, events, where="post", color=ACCENT, linestyle="-", label=_("observed"))
        if tally.fixes:
            fixed = np.unique([fix.cycle for fix in tally.fixes])[:MOST_POINTS]
            heights = np.searchsorted(tally.counted_cycles, fixed, side="right")
            axes.plot(fixed, heights, "v", color=INK, markersize=6, markerfacecolor="white", label=_("fix"))
            axes.plot(tally.trials, tally.against, "o", color=INK, markersize=6, label=_("with credit for the fixes"))
        axes.set(xlim=(0, right), ylim=(floor, 1.1 * max(count, plan.max_failures, 1)))
        axes.set(xlabel=_("Typical cycles"), ylabel=_("Counted events"))
        axes.locator_params(integer=True)
        chart.legend(4)
    return chart.block


def cyclogram(found: Cyclogram, params: Params) -> Figure:
    segments = found.segments
    hours = [moment for segment in segments for moment in (segment.start_h, segment.end_h)]
    conditions = params.conditions
    humid = any(each.humidity is not None for each in conditions) and any(s.stage == "humidity" for s in segments)
    caption = _("Cyclogram of the mission “{name}”").format(name=found.mission.name)
    top = 1.0 + 0.5 * -(-len(conditions) // 3)
    height = 8.2 + 2.4 * humid + top
    with Chart(caption, height=height, margins=(2.2, 1.2, 0.6, top), nrows=3 + humid, sharex=True) as chart:
        shaking, heat, pressure = chart.axes[:3]
        shaking.plot(hours, np.repeat([segment.vibration for segment in segments], 2), color=INK)
        shaking.set(
            ylabel=_narrow(_("Vibration RMS, g")),
            ylim=(0, 1.15 * max(each.vibration for each in segments) or 1),
            xlim=(0, found.duration_h),
        )
        for index in range(len(segments[0].temperatures)):
            label = short_label(conditions[index].name, lines=1) if conditions else None
            heat.plot(hours, [value for segment in segments for value in segment.temperatures[index]], label=label)
        heat.margins(y=0.12)
        heat.set(ylabel=_narrow(_("Temperature, °C")))
        pressure.plot(hours, [value for segment in segments for value in segment.pressure], color=INK)
        pressure.set(ylabel=_narrow(_("Pressure, kPa")), ylim=(0, 1.1 * max(max(each.pressure) for each in segments)))
        if humid:
            wet = next(segment for segment in segments if segment.stage == "humidity")
            for condition in conditions:
                level = np.nan if condition.humidity is None else 100 * condition.humidity
                chart.axes[3].plot([wet.start_h, wet.end_h], [level, level])
            chart.axes[3].set(ylabel=_narrow(_("Humidity, %")), ylim=(0, 110))
        _mark_stages(chart.axes, segments)
        chart.axes[-1].set(xlabel=with_unit(_("Time from the start of the cycle"), "h"))
        chart.figure.align_ylabels()
        if conditions:
            chart.legend()
    return chart.block


def _narrow(label: str) -> str:
    return label.replace(", ", ",\n")


def _mark_stages(panels: Sequence[Any], segments: Sequence[Segment]) -> None:
    titles = {
        "mechanical": _("vibration"),
        "humidity": _("humidity"),
        "parking": _("parking"),
        "flight": _("flight"),
        "checks": "",
    }
    for stage, group in groupby(segments, key=lambda segment: segment.stage):
        run = list(group)
        start, end = run[0].start_h, run[-1].end_h
        for axes in panels:
            axes.axvline(end, color=GREY, linewidth=0.6, linestyle="-")
            if stage == "checks":
                axes.axvspan(start, end, color=SHADE, linewidth=0)
        if end - start > 0.08 * segments[-1].end_h:
            panels[0].text(
                (start + end) / 2, 1.06, titles[stage], ha="center", transform=panels[0].get_xaxis_transform()
            )
    for axes in panels:
        axes.grid(False, axis="x")
        axes.locator_params(axis="y", nbins=4)
