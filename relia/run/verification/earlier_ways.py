"""Each function here puts back a calculation as release 0.1.0 did it, for the rest of its process.

They run only in the process of one build that is thrown away, whose results are held against an old report's. The
methods thus keep no trace of their old faults. Tests hold each function to the results that 0.1.0 gave.
"""

from dataclasses import replace
from importlib import import_module
from typing import Any


def _module(name: str) -> Any:
    return import_module(f"relia.methods.{name}")


def _put(owner: Any, name: str, value: Any) -> None:
    getattr(owner, name)  # if it was renamed, fail
    setattr(owner, name, value)


def leave_out_redundant_failures() -> None:
    count = _module("aerospace_cyclic.counting").tally
    _put(_module("aerospace_cyclic.system"), "tally", lambda log, kind, **_part: count(log, kind))


def judge_only_the_whole_log() -> None:
    _put(_module("aerospace_cyclic.decision"), "first_pass", lambda *_arguments: None)


def bound_few_failures_by_a_constant_rate() -> None:
    assessment = _module("residual_life.assessment").Assessment
    today = assessment.forward_time_bound.fget
    _put(
        assessment,
        "forward_time_bound",
        property(lambda one: today(one) if one.estimate else 1 / one.group.rate.bounds.high),
    )
    _put(_module("residual_life.homogeneity").FlowTests, "trend_p_rising", None)


def examine_only_whole_years() -> None:
    _put(_module("residual_life.group").Group, "tested_counts", property(lambda one: one.counts[one.is_whole_year]))
    _put(_module("residual_life.homogeneity"), "last_year_p_value", lambda _group: None)


def end_by_failures_as_planned() -> None:
    estimation = _module("freight_car.estimation")

    def ends_by_failures(plan: Any, params: Any, failures: int) -> bool:
        return bool(params.plan == "failures" or (params.plan == "time-or-failures" and failures >= plan.failures))

    def estimate(model: Any, observed: Any, *, ended_by_failures: bool, confidence: float) -> Any:
        found = estimation.estimate(model, observed, ended_by_failures=ended_by_failures, confidence=confidence)
        if not (found and found.rate and ended_by_failures and observed.failures <= 1):
            return found
        rates = estimation._rate_bounds(model.kind, estimation.Rule.EXACT, found.rate, observed, confidence)
        values = estimation.Interval(*sorted((model.value(rates.low), model.value(rates.high))))
        bounds = replace(found.standard, rate=rates, value=values)  # the rule's name is only for the wording
        return replace(found, standard=bounds, exact=bounds)

    _put(_module("freight_car.assessment"), "estimate", estimate)
    for name in ("assessment", "outlook"):
        _put(_module(f"freight_car.{name}"), "ends_by_failures", ends_by_failures)


def start_each_unit_after_the_mean_delay() -> None:
    today = _module("relay_mtbf.operation").operate

    def operate(fleet: Any, *arguments: Any, recorded_starts: bool, **options: Any) -> Any:
        if not recorded_starts:
            dates = fleet.units["commissioned"]
            fleet = replace(fleet, units=fleet.units.assign(commissioned=dates.mask(dates.notna())))
        return today(fleet, *arguments, recorded_starts=recorded_starts, **options)

    _put(_module("relay_mtbf.assessment"), "operate", operate)
