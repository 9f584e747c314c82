"""The special situations (8), and the warnings that the forecast would have given of them (5.8)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from relia.methods.flight_risk.params import Params
from relia.methods.flight_risk.tables import Data
from relia.methods.flight_risk.tracks import Track
from relia.stats import series
from relia.stats.series import Floats, Indices


@dataclass(frozen=True, eq=False)
class Events:
    """Both frames are in the order of flight and time, and name the `flight`, `factor` and `main_cause`."""

    # start_s, length_s, ended (f was seen back at f*), lead_s (NaN if no warning came); and of the worst moment,
    # the columns of `Track.describe`, corrections, and the causes that were missing.
    situations: pd.DataFrame
    # time_s, horizon_s, state, forecast_state, forecast_threat, expected_in_s, corrections, and lead_s (NaN if no
    # special situation followed).
    alerts: pd.DataFrame


def find_events(data: Data, tracks: list[Track], params: Params) -> Events:
    def joined(frames: tuple[pd.DataFrame, ...], time: str) -> pd.DataFrame:
        frame = pd.concat(frames).sort_values(["position", time], kind="stable", ignore_index=True)
        return frame.assign(flight=data.flights["flight"].to_numpy()[frame["position"]])

    situations, alerts = zip(*(_events_of(track, params) for track in tracks), strict=True)
    return Events(joined(situations, "start_s"), joined(alerts, "time_s"))


def _events_of(track: Track, params: Params) -> tuple[pd.DataFrame, pd.DataFrame]:
    starts, lasts = series.runs(track.factor.is_special(track.threat), track.flight)
    slopes = _slopes(track, params)
    horizons = track.factor.first_horizon(track.cause_threats, slopes, params.horizons_s)
    raised, dropped = series.runs(~np.isnan(horizons), track.flight)

    following = _situation_after(track, dropped, starts, max(params.horizons_s, default=0.0))
    lead = np.append(track.time_s[starts], np.nan)[following] - track.time_s[raised]
    longest_lead = np.full(len(starts) + 1, np.nan)
    np.fmax.at(longest_lead, following, lead)
    return (
        _situations(track, starts, lasts).assign(lead_s=longest_lead[:-1]),
        _alerts(track, raised, slopes[:, raised], horizons[raised]).assign(lead_s=lead),
    )


def _situations(track: Track, starts: Indices, lasts: Indices) -> pd.DataFrame:
    # Between two situations of a factor f is at least f*, so the lowest point up to the next start is this one's.
    worst = series.lowest_points(track.threat, starts)
    ended = ~series.closes(track.flight)[lasts]
    return track.describe(worst).assign(
        start_s=track.time_s[starts],
        length_s=track.time_s[lasts + ended] - track.time_s[starts],
        ended=ended,
        missing=track.missing(worst),
        corrections=track.corrections(track.cause_threats[:, worst], worst),
    )


def _slopes(track: Track, params: Params) -> Floats:
    """The trend of each cause's threat coefficient, per second. A state given as a word has none."""
    slopes = np.zeros_like(track.cause_threats)
    if params.forecast:
        for slope, numbers, threats in zip(slopes, track.numbers, track.cause_threats, strict=True):
            known = ~np.isnan(numbers)
            window = params.trend_window_s
            slope[known] = series.slopes(threats[known], track.flight[known], track.time_s[known], window=window)
    return slopes


def _alerts(track: Track, moments: Indices, slopes: Floats, horizons: Floats) -> pd.DataFrame:
    threats, states = track.cause_threats[:, moments], track.numbers[:, moments]
    foreseen = threats + slopes * horizons
    cause, threat = track.factor.main_cause(foreseen)
    changes = np.array([scale.change(row) for scale, row in zip(track.factor.scales, slopes * horizons, strict=True)])
    of_main_cause = cause, np.arange(len(moments))
    return pd.DataFrame(
        {
            "position": track.flight[moments],
            "factor": track.factor.key,
            "time_s": track.time_s[moments],
            "horizon_s": horizons,
            "main_cause": track.cause_keys[cause],
            "state": states[of_main_cause],
            "forecast_state": (states + changes)[of_main_cause],
            "forecast_threat": threat,
            "expected_in_s": track.factor.time_to_special(threats, slopes),
            "corrections": track.corrections(foreseen, moments),
        }
    )


def _situation_after(track: Track, dropped: Indices, starts: Indices, reach_s: float) -> Indices:
    """For each warning, the situation that began at the next state or within the horizon; len(starts) if none did."""
    if not len(starts):
        return np.zeros_like(dropped)
    following = np.searchsorted(starts, dropped)
    start = starts[np.minimum(following, len(starts) - 1)]
    soon = (start == dropped + 1) | (track.time_s[start] - track.time_s[dropped] <= reach_s + series.TIME_TOLERANCE)
    return np.where(soon & (track.flight[start] == track.flight[dropped]), following, len(starts))
