"""What the records leave out: whole flights, factors, causes and stretches of time."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from relia.methods.flight_risk.levels import SECONDS_PER_HOUR
from relia.methods.flight_risk.params import Params
from relia.methods.flight_risk.tables import Data
from relia.methods.flight_risk.tracks import Track
from relia.stats.series import TIME_TOLERANCE, Floats, closes, opens

USUAL_STEPS = 5
SHORTEST_BREAK_S = 60.0
DURATION_ROUNDING_S = 180.0  # logbooks round a flight to a tenth of an hour


@dataclass(frozen=True, eq=False)
class Gaps:
    """The frames name the `flight`, in the order of the table of flights."""

    no_states: tuple[str, ...]
    factors: pd.DataFrame  # factor: one that a flight with states never measured
    causes: pd.DataFrame  # factor, cause: one that a flight never measured, though it did another of that factor
    breaks: pd.DataFrame  # factor, start_s, end_s: a stretch with no measurement
    beyond_duration: tuple[str, ...]  # the flights with states after their end


def find_gaps(data: Data, tracks: list[Track], params: Params) -> Gaps:
    identifiers = data.flights["flight"].to_numpy()
    duration_s = data.flights["duration_h"].to_numpy() * SECONDS_PER_HOUR

    def present(flight: np.ndarray) -> np.ndarray:
        return np.bincount(flight, minlength=len(identifiers)) > 0

    def where(flights: np.ndarray, **columns: str) -> pd.DataFrame:
        return pd.DataFrame({"position": np.flatnonzero(flights), **columns})

    def joined(frames: list[pd.DataFrame], *order: str) -> pd.DataFrame:
        frame = pd.concat(frames).sort_values(["position", *order], kind="stable", ignore_index=True)
        return frame.assign(flight=identifiers[frame["position"]])

    recorded = present(data.flight)
    factors, causes = [], []
    for track in tracks:
        measured = present(track.flight)
        factors.append(where(recorded & ~measured, factor=track.factor.key))
        for scale, threats in zip(track.factor.scales, track.cause_threats, strict=True):
            # An empty column of words beside measured causes says only that nothing happened.
            missing = measured & ~present(track.flight[~np.isnan(threats)]) & (not scale.cause.qualitative)
            causes.append(where(missing, factor=track.factor.key, cause=scale.key))
    late = data.time_s > duration_s[data.flight] + DURATION_ROUNDING_S
    return Gaps(
        no_states=tuple(identifiers[~recorded]),
        factors=joined(factors),
        causes=joined(causes),
        breaks=joined([_breaks(track, duration_s, params) for track in tracks], "start_s"),
        beyond_duration=tuple(identifiers[present(data.flight[late])]),
    )


def _breaks(track: Track, duration_s: Floats, params: Params) -> pd.DataFrame:
    """Words are entered when something changes, so a factor that a flight gave only in words has no breaks there."""
    numeric = np.bincount(track.flight[~np.isnan(track.numbers).all(axis=0)], minlength=len(duration_s)) > 0
    flight, time_s = track.flight[numeric[track.flight]], track.time_s[numeric[track.flight]]
    first, last = opens(flight), closes(flight)
    previous = np.where(first, 0.0, np.roll(time_s, 1))
    if params.max_gap:
        longest = np.full(len(duration_s), params.max_gap.to("s"))
    else:
        usual = pd.Series((time_s - previous)[~first]).groupby(flight[~first]).median()
        longest = np.fmax(USUAL_STEPS * usual.reindex(range(len(duration_s))).to_numpy(), SHORTEST_BREAK_S)
    before = time_s - previous > longest[flight] + TIME_TOLERANCE
    after = last & (duration_s[flight] - time_s > longest[flight] + DURATION_ROUNDING_S)
    return pd.DataFrame(
        {
            "position": np.concatenate([flight[before], flight[after]]),
            "factor": track.factor.key,
            "start_s": np.concatenate([previous[before], time_s[after]]),
            "end_s": np.concatenate([time_s[before], duration_s[flight[after]]]),
        }
    )
