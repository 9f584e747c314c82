"""Each factor's threat coefficient through every flight."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from relia.methods.flight_risk.params import Params
from relia.methods.flight_risk.tables import NO_WORD, WORDS, Data
from relia.methods.flight_risk.threat import RiskFactor, risk_factors
from relia.stats.series import Floats, Indices


@dataclass(frozen=True, eq=False)
class Track:
    """The moments at which a factor is known, by flight and time. Two-dimensional arrays have a row for each cause."""

    factor: RiskFactor
    flight: Indices
    time_s: Floats
    numbers: Floats
    words: np.ndarray
    cause_threats: Floats
    main_cause: Indices
    threat: Floats

    def of_flight(self, flight: int) -> slice:
        return slice(*np.searchsorted(self.flight, [flight, flight + 1]))

    def describe(self, moments: Indices) -> pd.DataFrame:
        """The main cause at these moments, with its state, which is a number or a word."""
        cause = self.main_cause[moments]
        confidences = [
            scale.confidence(row) for scale, row in zip(self.factor.scales, self.numbers[:, moments], strict=True)
        ]
        return pd.DataFrame(
            {
                "position": self.flight[moments],
                "factor": self.factor.key,
                "time_s": self.time_s[moments],
                "main_cause": self.cause_keys[cause],
                "state": self.numbers[cause, moments],
                "situation": np.array([*WORDS, ""], dtype=object)[self.words[cause, moments]],
                "confidence": np.array(confidences)[cause, np.arange(len(moments))],
                "min_threat": self.threat[moments],
            }
        )

    def missing(self, moments: Indices) -> list[list[str]]:
        """For each moment, the causes that had no value."""
        keys = self.cause_keys
        return [keys[absent].tolist() for absent in np.isnan(self.cause_threats[:, moments]).T]

    @property
    def cause_keys(self) -> np.ndarray:
        return np.array([scale.key for scale in self.factor.scales], dtype=object)

    def corrections(self, threats: Floats, moments: Indices) -> list[dict[str, float]]:
        """For each moment, the change of each cause's state that would bring these coefficients up to f*."""
        changes = self.factor.corrections(threats, ~np.isnan(self.numbers[:, moments]))
        return self.factor.by_cause(changes)


def track_factors(data: Data, params: Params) -> list[Track]:
    # The last entry is the one that NO_WORD picks.
    word_threats = np.array([*(params.word_threats.get(word, np.nan) for word in WORDS), np.nan])
    return [_track(factor, data, word_threats) for factor in risk_factors(params)]


def _track(factor: RiskFactor, data: Data, word_threats: Floats) -> Track:
    numbers = np.array([data.numbers[scale.column] for scale in factor.scales])
    words = np.array([data.words[scale.column] for scale in factor.scales])
    known = (~np.isnan(numbers) | (words != NO_WORD)).any(axis=0)
    numbers, words = numbers.compress(known, axis=1), words.compress(known, axis=1)
    measured = [scale.threat(row) for scale, row in zip(factor.scales, numbers, strict=True)]
    threats = np.where(words == NO_WORD, measured, word_threats[words])
    return Track(factor, data.flight[known], data.time_s[known], numbers, words, threats, *factor.main_cause(threats))
