"""The article's four figures, and the plan's operating characteristic."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from relia.document import Chart, Figure, text
from relia.document.charts import ACCENT, GREY, INK, short_label
from relia.document.numbers import number, quantity, with_unit
from relia.language import _
from relia.methods.relay_mtbf.assessment import Assessment
from relia.methods.relay_mtbf.params import Params
from relia.methods.relay_mtbf.planning import Plan, alternatives
from relia.methods.relay_mtbf.terms import risks, type_title
from relia.stats.exponential import chi2_quantile

MOST_MARKED_FAILURES = 60
WIDEST_LINEAR_RANGE = 15  # past this ratio to the largest value, a limit's line would merge with the axis
_RING: dict[str, Any] = {"marker": "o", "markersize": 10, "mfc": "none", "mec": INK, "ls": "", "clip_on": False}


def operating_characteristic(plan: Plan) -> Figure:
    limit, tail = plan.failure_limit, min(plan.supplier_risk, plan.consumer_risk) / 20
    low, high = (2 * plan.max_time_h / chi2_quantile(share, 2 * limit) for share in (1 - tail, tail))
    mtbfs = np.geomspace(low, min(high, 2 * plan.accept_level_h), 120)
    with Chart(_("Operating characteristic of the plan"), height=6.5, margins=(1.6, 1.2, 0.8, 0.8)) as chart:
        axes = chart.axes
        axes.plot(mtbfs, [plan.acceptance_at(mtbf) for mtbf in mtbfs])
        for level, marker, label in (
            (plan.reject_level_h, "s", _("at the reject level: {chance}")),
            (plan.accept_level_h, "o", _("at the accept level: {chance}")),
        ):
            chance = plan.acceptance_at(level)
            axes.plot([level, level], [0, chance], ":", color=GREY)
            axes.plot(level, chance, marker, color=INK, markersize=5, label=label.format(chance=number(chance)))
        axes.set(xlabel=with_unit(_("True MTBF"), "h"), ylabel=_("Probability of acceptance"), ylim=(0, 1.02))
        axes.locator_params(nbins=6)
        if plan.level_ratio > WIDEST_LINEAR_RANGE:
            axes.set_xscale("log")
        chart.legend()
    return chart.block


def time_against_limit(plan: Plan, params: Params) -> Figure:
    """After the article's figure 1."""
    caption = text(_(r"Limiting total time $T_{\max}$ against the failure limit $r$"))
    with Chart(caption, height=7, margins=(1.9, 1.2, 0.8, 1.3)) as chart:
        _plot_alternatives(chart.axes, plan, lambda other: other.max_time_h / params.hours_per_month)
        chart.axes.set_ylabel(with_unit(_("Limiting total time"), "month"))
        chart.legend(4)
    return chart.block


def units_against_limit(plan: Plan, durations: Sequence[tuple[str, float]], params: Params) -> Figure:
    """After the article's figure 2: a panel for each type's name and test duration."""
    caption = text(_(r"Units needed $N_{\min}$ against the failure limit $r$"))
    with Chart(caption, margins=(1.9, 1.2, 0.8, 1.9), ncols=len(durations), sharey=True, squeeze=False) as chart:
        for axes, (name, duration_h) in zip(chart.axes[0], durations, strict=True):
            _plot_alternatives(axes, plan, partial(Plan.min_units, duration_h=duration_h))
            months = quantity(duration_h / params.hours_per_month, "month")
            axes.set_title(f"{short_label(type_title(name), 30, 1)}, {months}")
        chart.axes[0, 0].locator_params(axis="y", integer=True)
        chart.axes[0, 0].set_ylabel(_("Units needed"))
        chart.legend(4)
    return chart.block


def _plot_alternatives(axes: Any, plan: Plan, value_of: Callable[[Plan], float | None]) -> None:
    for row, marker in zip(alternatives(plan), "os^D", strict=False):
        limits = [other.failure_limit for other in row]
        axes.plot(limits, [value_of(other) for other in row], marker=marker, label=risks(row[0]))
    axes.plot(plan.failure_limit, value_of(plan), label=_("this plan"), **_RING)
    axes.set_xlabel(_("Failure limit"))
    axes.locator_params(axis="x", nbins=6, steps=[1, 5, 10], integer=True)
    axes.locator_params(axis="y", nbins=6)
    axes.update_datalim([(plan.failure_limit, 0)])
    axes.autoscale_view()


def progress(assessment: Assessment) -> Figure:
    """After the article's figures 3 and 4."""
    plan, operation, decision = assessment.plan, assessment.operation, assessment.decision
    failures, count = operation.failures, assessment.failures
    sides = (
        ("total_h", operation.total_time_h, plan.max_time_h, with_unit(_("Total operating time"), "h")),
        ("in_service", operation.in_service, assessment.min_units, _("Units in service")),
    )
    caption = _("Type {name}: total operating time and units in service at each failure").format(name=assessment.name)
    with Chart(caption, height=6.8, margins=(2.3, 1.2, 0.5, 1.4), ncols=2, gridspec_kw={"wspace": 0.32}) as chart:
        for axes, (key, last, limit, title) in zip(chart.axes, sides, strict=True):
            marker = "o" if count <= MOST_MARKED_FAILURES else ""
            numbers = np.arange(1, count + 1)
            axes.plot(numbers, failures[key], marker=marker, markersize=3, clip_on=False, label=_("at a failure"))
            axes.plot(count, last, "s", color=ACCENT, mfc="white", ms=5, clip_on=False, label=_("on the end date"))
            axes.axvline(plan.failure_limit, color=INK, linestyle=":", label=_("failure limit"))
            if limit:
                axes.axhline(limit, color=INK, linestyle="--", linewidth=1, label=_("needed by the plan"))
            axes.set(xlabel=_("Number of the failure"), ylabel=title)
            _scale(axes, "x", count, plan.failure_limit)
            _scale(axes, "y", np.max(failures[key].to_numpy(), initial=last), limit or last or 1)
        if decision:
            chart.axes[0].plot(decision.failures, decision.total_h, label=_("decision"), **_RING)
        chart.legend()
    return chart.block


def _scale(axes: Any, axis: str, reached: float, limit: float) -> None:
    """From zero to past both the data and the limit: linear, or logarithmic where they are far apart."""
    if reached <= WIDEST_LINEAR_RANGE * limit:
        axes.set(**{f"{axis}lim": (0, 1.08 * max(reached, limit))})
        axes.locator_params(axis=axis, nbins=5, integer=True)
        return
    linear_below = max(1, 10 ** (math.floor(math.log10(limit)) - 1))
    getattr(axes, f"set_{axis}scale")("symlog", linthresh=linear_below, linscale=0.5)
    axes.set(**{f"{axis}lim": (0, 1.6 * reached)})
