"""The method's keys of results.json."""

from typing import Any

import pandas as pd

from relia.methods.flight_risk.acceptable import AcceptableRisk
from relia.methods.flight_risk.events import Events
from relia.methods.flight_risk.gaps import Gaps
from relia.methods.flight_risk.levels import Levels

MOST_EVENTS = 2000  # a noisy sensor gives a hundred thousand, and the report attaches them all as CSV
_LEVEL = ["level_per_h", "acceptable_per_h", "verdict"]
_TOTAL = ["flights", "duration_h", *_LEVEL]
_FLIGHT = ["aircraft", "group", "duration_h", "probability", "min_threat", "special_situation", *_LEVEL]
_WORST_MOMENT = ["min_threat", "time_s", "main_cause", "state", "situation", "confidence"]
_SITUATION = ["flight", "factor", "start_s", "length_s", "ended", *_WORST_MOMENT, "missing", "corrections", "lead_s"]
_FORECAST = ["horizon_s", "main_cause", "state", "forecast_state", "forecast_threat", "expected_in_s", "corrections"]


def results(
    acceptable: AcceptableRisk,
    table: list[AcceptableRisk],
    levels: Levels | None = None,
    events: Events | None = None,
    gaps: Gaps | None = None,
) -> dict[str, Any]:
    factors: dict[str, dict[str, Any]] = {
        limit.factor.key: {
            "acceptable_probability": limit.probability,
            "acceptable_threat": limit.threat,
            "causes": {
                cause.scale.key: {"admissible_error": cause.admissible_error, "acceptable_threat": cause.threat}
                for cause in limit.causes
            },
            "by_confidence": [
                {"confidence": row.confidence, "probability": row.factors[position].probability} for row in table
            ],
        }
        for position, limit in enumerate(acceptable.factors)
    }
    found = {"acceptable_probability": acceptable.probability, "factors": factors}
    if levels is None or events is None or gaps is None:
        return found | {"groups": {}, "aircraft": {}, "flights": {}}
    for key, share in _by_index(levels.factors, ["share"]).items():
        factors[key] |= share
    return found | {
        "groups": _by_index(levels.groups, _TOTAL),
        "aircraft": _by_index(levels.aircraft, _TOTAL),
        "flights": _flights(levels),
        "special_situation_count": len(events.situations),
        "special_situations": _records(_gravest(events.situations, "min_threat"), _SITUATION),
        "forecast_warning_count": len(events.alerts),
        "forecast_warnings": _records(
            _gravest(events.alerts, "forecast_threat"), ["flight", "factor", "time_s", *_FORECAST, "lead_s"]
        ),
        "gaps": {
            "flights": list(gaps.no_states),
            "factors": _records(gaps.factors, ["flight", "factor"]),
            "causes": _records(gaps.causes, ["flight", "factor", "cause"]),
            "breaks": _records(gaps.breaks, ["flight", "factor", "start_s", "end_s"]),
            "cause_breaks": _records(gaps.cause_breaks, ["flight", "factor", "cause", "start_s", "end_s"]),
            "values": _records(_gravest(gaps.values, "threat"), ["flight", "factor", "cause", "time_s", "threat"]),
        },
    }


def _gravest(events: pd.DataFrame, threat: str) -> pd.DataFrame:
    return events.nsmallest(MOST_EVENTS, threat).sort_index()


def _flights(levels: Levels) -> dict[str, Any]:
    flights: list[dict[str, Any]] = [flight | {"factors": {}} for flight in _records(levels.flights, _FLIGHT)]
    minima = _records(levels.minima, ["probability", *_WORST_MOMENT])
    for position, factor, minimum in zip(levels.minima["position"], levels.minima["factor"], minima, strict=True):
        flights[position]["factors"][factor] = minimum
    return dict(zip(levels.flights["flight"], flights, strict=True))


def _by_index(frame: pd.DataFrame, keys: list[str]) -> dict[str, dict[str, Any]]:
    return dict(zip(frame.index, _records(frame, keys), strict=True))


def _records(frame: pd.DataFrame, keys: list[str]) -> list[dict[str, Any]]:
    """With None for NaN and for empty text."""
    columns = [frame[key].astype(object).where(frame[key].notna() & (frame[key] != ""), None).tolist() for key in keys]
    return [dict(zip(keys, row, strict=True)) for row in zip(*columns, strict=True)]
