"""The list of appendix A: its priorities (A.5.7) and the indicators of its management (A.8)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from relia.methods.residual_life.params import Params
from relia.methods.residual_life.tables import TOP_SIGNIFICANCE, Data, obsolete_components

PRIORITIES = (1, 2, 3)
PRIORITY_FLOORS = (0.7, 0.4)  # the least score of priority 1, and of priority 2
YEARLY_TOTALS = ("incidents", "lost_generation", "deferred_maintenance", "temporary_modifications")


@dataclass(frozen=True)
class Indicators:
    """None where the data do not record it."""

    obsolete_components: int
    obsolete_share: float | None
    by_priority: dict[int, int]
    unidentified: int
    reviewed: int | None
    mean_closing_days: float | None
    totals: dict[str, float | None]  # of YEARLY_TOTALS


@dataclass(frozen=True, eq=False)
class Ranking:
    ranked: pd.DataFrame  # the most urgent first, with the three factors, `score` and `priority`
    struck_off: pd.DataFrame  # with `reason`: resolved, available or stocked (A.5.5)
    horizon_years: float
    greatest_demand: float
    indicators: Indicators


def rank_obsolescence(data: Data, params: Params) -> Ranking | None:
    if data.obsolescence is None:
        return None
    items, horizon = data.obsolescence, params.unit_years_left
    need = items["demand"] * horizon
    # No spare at all is not a stock that lasts, even for an item that has never been needed.
    stocked = (items["stock"] >= need) & (items["stock"] > 0)
    reason = np.select(
        [items["resolved"].notna(), items["status"] == "available", stocked], ["resolved", "available", "stocked"], ""
    )
    listed = items[reason == ""]
    greatest_demand = float(listed["demand"].max()) if len(listed) else 0.0
    factors = pd.DataFrame(
        {
            "significance_factor": listed["significance"] / TOP_SIGNIFICANCE,
            "demand_factor": listed["demand"] / (greatest_demand or 1),
            "stock_factor": (1 - listed["stock"] / need[listed.index]).fillna(1),
        }
    )
    weights = params.obsolescence.weights
    shares = np.array([weights.significance, weights.demand, weights.stock])
    score = (factors.to_numpy(dtype=float) @ shares / shares.sum()).round(9)
    ranked = listed.join(factors).assign(score=score, priority=1 + (score[:, None] < PRIORITY_FLOORS).sum(axis=1))
    ranked = ranked.sort_values("score", ascending=False, kind="stable")
    struck_off = items.assign(reason=reason)[reason != ""]
    return Ranking(ranked, struck_off, horizon, greatest_demand, _indicators(items, ranked, params))


def _indicators(items: pd.DataFrame, ranked: pd.DataFrame, params: Params) -> Indicators:
    obsolete, components = obsolete_components(items), params.obsolescence.safety_components
    closing_days = (items["resolved"] - items["identified"]).dropna().dt.days
    return Indicators(
        obsolete_components=obsolete,
        obsolete_share=obsolete / components if components else None,
        by_priority={priority: int((ranked["priority"] == priority).sum()) for priority in PRIORITIES},
        unidentified=int(((items["manufacturer"] == "") | (items["model"] == "")).sum()),
        reviewed=params.obsolescence.reviewed,
        mean_closing_days=float(closing_days.mean()) if len(closing_days) else None,
        totals={key: float(items[key].sum()) if items[key].notna().any() else None for key in YEARLY_TOTALS},
    )
