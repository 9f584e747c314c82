"""The test log, followed along the sequential plan to its verdict."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from relia.inputs.failure_classes import EXCLUDED_CLASSES
from relia.inputs.ordering import name_order
from relia.methods.aerospace_accelerated.planning import Plan
from relia.methods.aerospace_accelerated.reservations import Scrutiny, scrutinise
from relia.methods.aerospace_accelerated.schedule import schedule_test
from relia.stats.exponential import Interval
from relia.stats.sequential import Outcome, decide, rate_bounds_after
from relia.verdict import Verdict

_ROUNDING = 1e-9  # of a mission: a time this near a mission's end is at its end


@dataclass(frozen=True, eq=False)
class Assessment:
    outcome: Outcome  # in the plan's units
    total_time_h: float  # equivalent, of all samples, at the decision or at the end of the log
    test_time_h: float  # the same moment, by the test's clock
    logged_exposure: float
    # The logged failures, in order, with `exposure` and `status`: counted, excluded (by its class),
    # repeat (in a trial that had already failed) or late (after the decision).
    failures: pd.DataFrame
    samples: pd.DataFrame  # by sample named in the log: `test_time_h`, and `ended` if the log says so
    unnamed_samples: int
    estimate: float | None
    exposure_to_accept: float | None  # with no further failure; None once the test is decided
    plan: Plan
    scrutiny: Scrutiny

    @property
    def lower(self) -> float:
        """At confidence 1 − β."""
        return self.plan.indicator_at(self._rates.high)

    @property
    def upper(self) -> float | None:
        """At confidence 1 − α."""
        return self.plan.indicator_at(self._rates.low) if self._rates.low else None

    @cached_property
    def _rates(self) -> Interval:
        need = self.plan.need
        confidences = {"low_confidence": 1 - need.supplier_risk, "high_confidence": 1 - need.consumer_risk}
        return rate_bounds_after(self.plan.boundaries, self.outcome, **confidences)

    @property
    def reserved(self) -> bool:
        return self.plan.params.is_reserved(self.scrutiny.codes)

    @property
    def verdict(self) -> Verdict:
        if self.outcome.accepted is None:
            return Verdict.INCONCLUSIVE
        return Verdict.COMPLIES if self.outcome.accepted else Verdict.DOES_NOT_COMPLY

    @property
    def open_samples(self) -> int:
        """The samples with no logged end, which are taken to run until the last record."""
        return int((~self.samples["ended"]).sum()) + self.unnamed_samples

    def with_status(self, status: str) -> pd.DataFrame:
        return self.failures[self.failures["status"] == status]


def assess(log: pd.DataFrame, plan: Plan, acceleration: float) -> Assessment:
    samples = _samples(log)
    unnamed = plan.samples - len(samples)
    units_per_hour = acceleration / plan.unit_h
    ends = np.append(samples["test_time_h"], np.full(unnamed, log["test_time_h"].max())) * units_per_hour
    failures = log[log["event"] == "failure"].assign(
        moment=lambda frame: frame["test_time_h"] * units_per_hour,
        position=lambda frame: samples.index.get_indexer(frame["sample"]),
        status=lambda frame: np.where(frame["class"].isin(EXCLUDED_CLASSES), "excluded", "counted"),
    )
    failures = failures.sort_values(["moment", "position", "class", "cause"])
    if plan.trials:
        failures, ends = _number_trials(failures, ends, plan.boundaries.failure_limit)
    else:
        failures["exposure"] = _total_by(failures["moment"], ends)
    counted = failures[failures["status"] == "counted"]
    logged = math.fsum(ends)
    outcome = decide(plan.boundaries, counted["exposure"].head(plan.boundaries.failure_limit).tolist(), logged)
    failures.loc[counted.index[outcome.failures :], "status"] = "late"

    knots = np.unique(np.append(ends, 0))
    moment = float(np.interp(outcome.exposure, _total_by(knots, ends), knots))
    test_time_h = (math.ceil(moment - _ROUNDING) if plan.trials else moment) / units_per_hour
    if outcome.accepted is False:
        test_time_h = float(counted["test_time_h"].head(outcome.failures).max())
    running_share = schedule_test(plan.params, plan.equivalent_time_h).chosen.running_share
    rate = outcome.failures / outcome.exposure if outcome.exposure else math.inf
    can_estimate = outcome.failures > 0 or (plan.trials and outcome.exposure > 0)
    return Assessment(
        outcome,
        outcome.exposure * plan.unit_h,
        test_time_h,
        logged,
        failures.drop(columns=["moment", "position"]),
        samples,
        unnamed,
        plan.indicator_at(rate) if can_estimate else None,
        plan.boundaries.accept[outcome.failures] - logged if outcome.accepted is None else None,
        plan,
        scrutinise(counted, ends, outcome, plan, running_share),
    )


def _samples(log: pd.DataFrame) -> pd.DataFrame:
    names = sorted(log["sample"].unique(), key=name_order)
    end_h = log[log["event"] == "end"].set_index("sample")["test_time_h"].reindex(names)
    return pd.DataFrame({"test_time_h": end_h.fillna(log["test_time_h"].max()), "ended": end_h.notna()})


def _total_by(moments: ArrayLike, ends: NDArray[np.float64]) -> NDArray[np.float64]:
    """Σ min(moment, end) over the samples."""
    ordered, times = np.sort(ends), np.asarray(moments, dtype=float)
    ended = np.searchsorted(ordered, times)
    return np.append(0, ordered.cumsum())[ended] + times * (len(ordered) - ended)


def _number_trials(
    failures: pd.DataFrame, ends: NDArray[np.float64], most: int
) -> tuple[pd.DataFrame, NDArray[np.float64]]:
    """Each failure's trial, and each sample's count of trials. A mission cut short is a trial only if it failed.

    Trials that run side by side are numbered in the order of the samples. Numbering the failed ones first would
    make the order depend on the results, and the plan's risks would no longer be exact.
    """
    failures = failures.assign(mission=np.ceil(failures["moment"] - _ROUNDING).clip(lower=1), exposure=np.nan)
    failures = failures.sort_values(["mission", "position"], kind="stable")
    counted = failures[failures["status"] == "counted"]
    repeats = counted.duplicated(["mission", "position"])
    failures.loc[counted.index[repeats], "status"] = "repeat"
    missions = np.floor(ends + _ROUNDING)
    np.maximum.at(missions, counted["position"], counted["mission"])
    deciding = counted[~repeats].head(most)
    places = zip(deciding["position"], deciding["mission"], strict=True)
    side_by_side = [np.count_nonzero(missions[: position + 1] >= mission) for position, mission in places]
    failures.loc[deciding.index, "exposure"] = _total_by(deciding["mission"] - 1, missions) + side_by_side
    return failures, missions
