"""What the records leave out: whole flights, factors, causes and stretches of time."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from relia.inputs.quantities import conversion
from relia.methods.flight_risk.params import Params
from relia.methods.flight_risk.tables import Data
from relia.methods.flight_risk.tracks import Track
from relia.stats.series import TIME_TOLERANCE, Flags, Floats, closes, opens

SECONDS_PER_HOUR = round(conversion("h", "s"))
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
    # factor, cause, start_s, end_s: under `worst`, a stretch in which only the factor's other causes were measured
    cause_breaks: pd.DataFrame
    # factor, cause, time_s, threat: under `best`, the worst special moment of a flight at which this cause had no value
    values: pd.DataFrame
    unwatched: tuple[str, ...]  # the flights in which a worse state than any recorded may have gone unseen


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
    unmeasured = joined(causes)
    factor_breaks = [_breaks(track, _any_number(track), duration_s, params) for track in tracks]
    own_breaks = [_cause_breaks(*pair, duration_s, params) for pair in zip(tracks, factor_breaks, strict=True)]
    breaks, cause_breaks = joined(factor_breaks, "start_s"), joined(own_breaks, "start_s")
    # Under `best` a cause that was not measured could only have lowered the level.
    decisive = unmeasured[unmeasured["factor"].isin([one.factor.key for one in tracks if not one.factor.takes_best])]
    unwatched = np.unique(np.concatenate([frame["position"] for frame in (decisive, breaks, cause_breaks)]))
    return Gaps(
        no_states=tuple(identifiers[~recorded]),
        factors=joined(factors),
        causes=unmeasured,
        breaks=breaks,
        beyond_duration=tuple(identifiers[present(data.flight[late])]),
        cause_breaks=cause_breaks,
        values=joined([_missing_values(track) for track in tracks], "time_s"),
        unwatched=tuple(identifiers[unwatched]),
    )


def _missing_values(track: Track) -> pd.DataFrame:
    decided_by_the_rest = (
        np.isnan(track.cause_threats) & track.factor.is_special(track.threat) & track.factor.takes_best
    )
    cause, moment = np.nonzero(decided_by_the_rest)
    found = pd.DataFrame(
        {
            "position": track.flight[moment],
            "factor": track.factor.key,
            "cause": track.cause_keys[cause],
            "time_s": track.time_s[moment],
            "threat": track.threat[moment],
        }
    )
    return found.sort_values("threat", kind="stable").drop_duplicates(["position", "cause"])


def _cause_breaks(track: Track, factor_breaks: pd.DataFrame, duration_s: Floats, params: Params) -> pd.DataFrame:
    found = [factor_breaks[:0].assign(cause="")]
    if len(track.factor.scales) > 1 and not track.factor.takes_best:
        for key, numbers, threats in zip(track.cause_keys, track.numbers, track.cause_threats, strict=True):
            measured = ~np.isnan(threats) & np.isin(track.flight, track.flight[~np.isnan(numbers)])
            found.append(_breaks(track, measured, duration_s, params).assign(cause=key))
    marked = pd.concat(found).merge(factor_breaks, how="left", indicator=True)
    return marked[marked.pop("_merge") == "left_only"]


def _any_number(track: Track) -> Flags:
    """Words are entered when something changes, so a factor that a flight gave only in words has no breaks there."""
    return np.isin(track.flight, track.flight[~np.isnan(track.numbers).all(axis=0)])


def _breaks(track: Track, measured: Flags, duration_s: Floats, params: Params) -> pd.DataFrame:
    flight, time_s = track.flight[measured], track.time_s[measured]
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
