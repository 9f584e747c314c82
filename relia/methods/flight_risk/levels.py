"""The safety levels of flights, aircraft and groups (9–11, 16), and their verdicts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from relia.methods.flight_risk.acceptable import AcceptableRisk
from relia.methods.flight_risk.gaps import SECONDS_PER_HOUR, find_gaps
from relia.methods.flight_risk.tables import Data
from relia.methods.flight_risk.threat import TOLERANCE
from relia.methods.flight_risk.tracks import Track
from relia.stats.nearness import any_of
from relia.stats.series import Floats, lowest_points, opens
from relia.verdict import ReservationCode, Verdict, worst


@dataclass(frozen=True, eq=False)
class Levels:
    """A probability or level is NaN where nothing was measured, and a lower bound where something was not."""

    # The columns of `Data.flights`, then probability, level_per_h, acceptable_per_h, min_threat, main_factor,
    # special_situation, incomplete, unwatched (see `Gaps`), verdict and reserved.
    flights: pd.DataFrame
    # Each factor's worst moment in each flight: the columns of `Track.describe`, and probability.
    minima: pd.DataFrame
    # By name: flights, duration_h, probability (the sum), level_per_h, acceptable_per_h, failing, incomplete,
    # unwatched, verdict and reserved.
    groups: pd.DataFrame
    aircraft: pd.DataFrame
    # By factor: probability (the sum over flights), share, and special (the flights with a special situation).
    factors: pd.DataFrame

    @property
    def verdict(self) -> Verdict | None:
        return worst(map(Verdict, self.groups["verdict"]))

    def worst_flights(self, count: int) -> pd.DataFrame:
        """Those furthest above their acceptable level, which is the order of their probabilities."""
        measured = self.flights.dropna(subset="probability")
        return measured.sort_values(["probability", "min_threat"], ascending=[False, True], kind="stable").head(count)


def judge(level: ArrayLike, acceptable: ArrayLike, incomplete: ArrayLike) -> np.ndarray:
    """What was not measured can only raise a level: it leaves an excess standing, and compliance unproven."""
    exceeds = np.greater(level, np.multiply(acceptable, 1 + TOLERANCE))
    return np.where(exceeds, Verdict.DOES_NOT_COMPLY, np.where(incomplete, Verdict.INCONCLUSIVE, Verdict.COMPLIES))


def safety_levels(data: Data, tracks: list[Track], acceptable: AcceptableRisk) -> Levels:
    worst_moments = [
        track.describe(lowest_points(track.threat, np.flatnonzero(opens(track.flight)))) for track in tracks
    ]
    threats = np.full((len(tracks), len(data.flights)), np.nan)
    for row, moments in zip(threats, worst_moments, strict=True):
        row[moments["position"]] = moments["min_threat"]
    factor = tracks[0].factor  # the law and the criterion are the same for all
    probabilities = factor.law.probability(threats)
    min_threat = np.fmin.reduce(threats, axis=0)
    keys = np.array([track.factor.key for track in tracks], dtype=object)

    flights = data.flights.assign(probability=np.where(np.isnan(min_threat), np.nan, any_of(probabilities)))
    flights = _with_levels(
        flights.assign(
            min_threat=min_threat,
            main_factor=np.where(np.isnan(min_threat), "", keys[np.argmax(threats == min_threat, axis=0)]),
            special_situation=factor.is_special(min_threat),
            incomplete=np.isnan(threats).any(axis=0),
            unwatched=flights["flight"].isin(find_gaps(data, tracks, acceptable.params).unwatched),
        ),
        acceptable,
    )
    minima = pd.concat(worst_moments).sort_values("position", kind="stable", ignore_index=True)
    sums = pd.Series(np.nansum(probabilities, axis=1), index=keys)
    return Levels(
        flights=flights,
        minima=minima.assign(probability=factor.law.probability(minima["min_threat"])),
        groups=_totals(flights, "group", acceptable),
        aircraft=_totals(flights if data.has_aircraft else flights[:0], "aircraft", acceptable),
        factors=pd.DataFrame(
            {"probability": sums, "share": sums / sums.sum(), "special": factor.is_special(threats).sum(axis=1)}
        ),
    )


def _with_levels(frame: pd.DataFrame, acceptable: AcceptableRisk) -> pd.DataFrame:
    level = frame["probability"] / frame["duration_h"]
    limit = acceptable.probability * frame.get("flights", 1) / frame["duration_h"]
    verdict = judge(level, limit, frame["incomplete"] > 0)
    judged = frame.assign(level_per_h=level, acceptable_per_h=limit, verdict=verdict)
    not_accepted = acceptable.params.is_reserved([ReservationCode.DATA_IN_DOUBT])
    return judged.assign(reserved=rests_on_gaps(judged) & not_accepted)


def rests_on_gaps(frame: pd.DataFrame) -> pd.Series:
    """Which flights, aircraft or groups pass on records with a gap. One unseen moment could overturn any pass."""
    return (frame["verdict"] == Verdict.COMPLIES) & (frame["unwatched"] > 0)


def _totals(flights: pd.DataFrame, key: str, acceptable: AcceptableRisk) -> pd.DataFrame:
    """The flights' levels weighted by flight time, which is ΣP/ΣT (11)."""
    counted = flights.assign(flights=1, failing=flights["verdict"] == Verdict.DOES_NOT_COMPLY)
    summed = ["flights", "duration_h", "probability", "failing", "incomplete", "unwatched"]
    return _with_levels(counted.groupby(key)[summed].sum(min_count=1), acceptable)


def running_level(tracks: Sequence[Track], flight: int) -> tuple[Floats, Floats]:
    """The moments of a flight after its start, and the level at each: its own P over the time flown (16)."""
    parts = [(track, track.of_flight(flight)) for track in tracks]
    time_s = np.unique(np.concatenate([track.time_s[part] for track, part in parts]))
    threats = np.full((len(tracks), len(time_s)), np.nan)
    for row, (track, part) in zip(threats, parts, strict=True):
        row[np.searchsorted(time_s, track.time_s[part])] = track.threat[part]
    probability = any_of(tracks[0].factor.law.probability(threats))
    return time_s[time_s > 0], probability[time_s > 0] / (time_s[time_s > 0] / SECONDS_PER_HOUR)
