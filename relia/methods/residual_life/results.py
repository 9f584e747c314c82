"""The method's keys of results.json."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from relia.methods.residual_life.assessment import Assessment
from relia.methods.residual_life.group import Group, Rate
from relia.methods.residual_life.homogeneity import FlowTests
from relia.methods.residual_life.intervals import Intervals
from relia.methods.residual_life.life import LifeEstimate, Measures, Solution, Trend
from relia.methods.residual_life.monitoring import Monitored
from relia.methods.residual_life.obsolescence import Ranking
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.service import RESTORED_WITHIN_H, Restoration, failed_ages, restoration
from relia.stats.homogeneity import ChiSquared, RankTrend
from relia.stats.trend_renewal import BoundedClock
from relia.stats.weibull_renewal import WeibullRenewal

_MEASURES = {
    "backward_time_years": "backward_time",
    "cycle_years": "cycle",
    "residual_life_years": "residual_life",
    "gamma_life_years": "gamma_life",
    "gamma_forward_time_years": "gamma_forward_time",
    "extension_probability": "extension_probability",
}
_DISTRIBUTION_POINTS = 11


def results(assessments: Sequence[Assessment], ranking: Ranking | None, params: Params) -> dict[str, Any]:
    return {
        "required_years": params.required_years,
        "groups": {each.group.name: _group(each) for each in assessments},
        "obsolescence": _obsolescence(ranking) if ranking else None,
    }


def _group(assessment: Assessment) -> dict[str, Any]:
    group, estimate = assessment.group, assessment.estimate
    trend, rise = group.trend, assessment.scrutiny.rise
    return {
        "elements": group.elements,
        "failures": group.failures,
        "years": group.years,
        **_rate(group.rate),
        "homogeneous": assessment.tests.is_homogeneous if estimate else None,
        "ageing": assessment.tests.is_ageing,
        "mean_life_years": assessment.mean_life,
        "forward_time_years": assessment.forward_time,
        "forward_time_lower_years": assessment.forward_time_bound,
        **_measures(estimate.measures if estimate else None),
        "element_years": group.element_years,
        "restoration": _restoration(restoration(group)),
        "ages_at_failure": (ages := failed_ages(group)) and asdict(ages),
        "state": assessment.state_conditions | {"serviceable": assessment.serviceable},
        "outlasts_unit": assessment.outlasts_unit,
        "verdict": assessment.verdict,
        "obstacles": assessment.obstacles,
        "tests": _tests(assessment.tests),
        "constant_rate": trend and {"statistic": trend.statistic, "p_value": trend.p_value},
        "part_year_p_value": assessment.tests.part_year_p,
        "ageing_law": rise and {"shape": rise.shape, "estimate": 1 / rise.rate, "bound": 1 / rise.upper_rate},
        "cross_check": _cross_check(assessment.cross_check) if assessment.cross_check else None,
        "model": _model(estimate, group) if estimate else None,
        "laws": _laws(assessment.intervals) if assessment.intervals else None,
        "checks": [_monitored(each) for each in assessment.monitored],
        "by_year": {
            str(year): {"failures": count, **_rate(rate)}
            for year, count, rate in zip(group.calendar_years, group.counts.tolist(), group.yearly_rates, strict=True)
        },
    }


def _restoration(found: Restoration | None) -> dict[str, Any] | None:
    if found is None:
        return None
    return {
        "count": found.count,
        "mean_h": found.mean_h,
        "upper_h": found.upper_mean_h,
        "rate_per_h": found.rate_per_h,
        "probability_within_h": dict(zip(map(str, RESTORED_WITHIN_H), found.within, strict=True)),
    }


def _rate(rate: Rate) -> dict[str, float]:
    return {"rate_per_year": rate.value, "rate_lower": rate.bounds.low, "rate_upper": rate.bounds.high}


def _measures(measures: Measures | None) -> dict[str, float | None]:
    return {key: getattr(measures, name) if measures else None for key, name in _MEASURES.items()}


def _tests(tests: FlowTests) -> dict[str, Any]:
    poisson, randomness, ageing = tests.poisson, tests.randomness, tests.ageing
    return {
        "poisson": _chi_squared(poisson) | {"simulated_p_value": tests.poisson_simulated_p} if poisson else None,
        "constancy": _chi_squared(tests.constancy) if tests.constancy else None,
        "randomness": _rank_trend(randomness, randomness.p_two_sided) if randomness else None,
        "ageing": _rank_trend(ageing, ageing.p_rising) if ageing else None,
    }


def _chi_squared(test: ChiSquared) -> dict[str, float | None]:
    statistic = test.statistic if math.isfinite(test.statistic) else None
    return {"statistic": statistic, "degrees": test.degrees, "p_value": test.p_value}


def _rank_trend(test: RankTrend, p_value: float) -> dict[str, float]:
    return {"statistic": test.statistic, "p_value": p_value}


def _cross_check(fit: WeibullRenewal) -> dict[str, float]:
    return {
        "shape": fit.shape,
        "scale_years": fit.scale,
        "mean_life_years": fit.mean,
        "forward_time_years": fit.forward_time,
    }


def _model(estimate: LifeEstimate, group: Group) -> dict[str, Any]:
    solution, straightened = estimate.solution, estimate.straightened_tests
    return {
        "sigma_years": estimate.sigma,
        "sigma_source": estimate.sigma_source,
        "sensitivity": [
            {"sigma_years": trial.sigma, "mean_life_years": trial.mean_life, "forward_time_years": trial.forward_time}
            for trial in estimate.trials
        ],
        "instability": solution.instability if solution else None,
        "trends": {trend.form.value: _trend(trend, solution) for trend in estimate.trends},
        "straightened_tests": _tests(straightened) if straightened else None,
        "distributions": _distributions(solution, group.years) if solution else None,
    }


def _trend(trend: Trend, governing: Solution | None) -> dict[str, Any]:
    clock = trend.clock
    return {
        "ceiling": clock.ceiling if isinstance(clock, BoundedClock) else None,
        "scale_years": clock.scale if clock else None,
        "exponent": clock.exponent if clock else None,
        "forward_time_years": trend.solution.forward_time if trend.solution else None,
        "governs": trend.solution is not None and trend.solution is governing,
        "dropped": trend.dropped,
    }


def _distributions(solution: Solution, years: float) -> dict[str, list[float]]:
    """The chance that a life, the forward time and the backward time are longer than each span."""
    spans = np.linspace(0, min(years, 5 * solution.forward_time), _DISTRIBUTION_POINTS)
    curves = {"life": solution.life, "forward_time": solution.forward, "backward_time": solution.backward}
    return {"years": spans.tolist()} | {key: curve.at(spans).tolist() for key, curve in curves.items()}


def _laws(intervals: Intervals) -> dict[str, Any]:
    return {
        law.law.value: {
            "shape": law.shape,
            "scale_years": law.scale,
            "mean_life_years": law.mean,
            "residual_life_years": intervals.residual_life(law),
            "aic": law.aic,
        }
        for law in intervals.laws
    } | {law.value: None for law in intervals.unfitted}


def _monitored(monitored: Monitored) -> dict[str, Any]:
    return {
        "parameter": monitored.parameter,
        "element": monitored.element or None,
        "date": monitored.last_date.isoformat(),
        "value": monitored.last_value,
        "slope_per_year": monitored.line.slope if monitored.line else None,
        "p_value": monitored.line.p_value if monitored.line else None,
        "years_to_limit": monitored.years_to_limit,
        "condition": monitored.condition,
    }


def _obsolescence(ranking: Ranking) -> dict[str, Any]:
    indicators = asdict(ranking.indicators)
    totals = indicators.pop("totals")
    indicators["by_priority"] = {str(priority): count for priority, count in indicators["by_priority"].items()}
    return {
        "ranked": ranking.ranked[["item", "model", "score", "priority"]].to_dict("records"),
        "struck_off": ranking.struck_off[["item", "model", "reason"]].to_dict("records"),
        "indicators": indicators | totals,
    }
