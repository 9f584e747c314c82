"""The threat coefficient of a cause and of a factor (5.4, 5.9). The report and the monitor both compute with these."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relia.methods.flight_risk.params import Cause, Params
from relia.stats.nearness import Law
from relia.stats.series import Flags, Floats, Indices

# A state typed exactly at a limit must not fall on the wrong side of it through rounding noise.
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Scale:
    """A cause with its defaults filled in. One that is judged in words runs from 0 to f*, as f itself does."""

    key: str
    cause: Cause
    normal: float
    critical: float
    law: Law

    @property
    def name(self) -> str:
        return self.cause.name or self.key

    @property
    def column(self) -> str:
        return self.cause.column or self.key

    @property
    def shift(self) -> float:
        """The error, signed in the direction from the normal state to the critical one (13, 14)."""
        return self.cause.error if self.critical > self.normal else -self.cause.error

    def threat(self, state: ArrayLike) -> Floats:
        return self.law.distance(np.add(state, self.shift), normal=self.normal, critical=self.critical)

    def change(self, threat_change: Floats) -> Floats:
        """The change of state that changes the threat coefficient by so much."""
        return threat_change * (self.normal - self.critical) / self.law.scale

    def confidence(self, state: Floats) -> Floats:
        """K = 1 − Δ/|x| (13). It has no value at x = 0."""
        return 1 - self.cause.error / np.where(state == 0, np.nan, np.abs(state))


@dataclass(frozen=True)
class RiskFactor:
    """Its methods take threat coefficients as a row for each cause and a column for each moment, NaN where unknown."""

    key: str
    name: str
    takes_best: bool
    scales: tuple[Scale, ...]
    law: Law

    def main_cause(self, threats: Floats) -> tuple[Indices, Floats]:
        """At each moment, the main cause and its threat coefficient. Of equal causes the first is taken."""
        threat = (np.fmax if self.takes_best else np.fmin).reduce(threats, axis=0)
        return np.argmax(threats == threat, axis=0), threat

    def is_special(self, threat: Floats) -> Flags:
        """The criterion of a special situation, f < f* (8)."""
        return threat < self.law.scale * (1 - TOLERANCE)

    def corrections(self, threats: Floats, measured: Flags) -> Floats:
        """The change of each state that restores f ≥ f*; NaN where none is needed, or the state was a word.

        Under `worst` every cause below f* must be restored. Under `best` the main one is enough.
        """
        needed = self.is_special(threats) & measured
        if self.takes_best:
            needed &= np.arange(len(self.scales))[:, None] == self.main_cause(threats)[0]
        changes = [scale.change(self.law.scale - threat) for scale, threat in zip(self.scales, threats, strict=True)]
        return np.where(needed, changes, np.nan)

    def by_cause(self, values: Floats) -> list[dict[str, float]]:
        """For each moment, the values that are not NaN, under their causes' keys."""
        keys = [scale.key for scale in self.scales]
        return [
            {key: value for key, value in zip(keys, moment, strict=True) if not math.isnan(value)}
            for moment in values.T.tolist()
        ]

    def first_horizon(self, threats: Floats, slopes: Floats, horizons_s: list[float]) -> Floats:
        """At each moment, the shortest horizon at which a special situation is foreseen; NaN if none, or it is here."""
        found = np.full(threats.shape[1], np.nan)
        for horizon in reversed(horizons_s):
            found[self.is_special(self.main_cause(threats + slopes * horizon)[1])] = horizon
        found[self.is_special(self.main_cause(threats)[1])] = np.nan
        return found

    def time_to_special(self, threats: Floats, slopes: Floats) -> Floats:
        """The seconds until the trends bring the factor below f*, at moments when they are foreseen to."""
        margins = threats - self.law.scale
        times = np.divide(margins, -slopes, out=np.full(threats.shape, np.inf), where=slopes < 0)
        times = np.where(self.is_special(threats), 0.0, np.maximum(times, 0.0))
        return self.main_cause(np.where(np.isnan(threats), np.nan, times))[1]


def risk_factors(params: Params) -> tuple[RiskFactor, ...]:
    def scale(key: str, cause: Cause) -> Scale:
        normal = params.threat_scale if cause.normal is None else cause.normal
        return Scale(key, cause, normal, cause.critical or 0.0, params.law)

    return tuple(
        RiskFactor(
            key,
            factor.name or key,
            factor.rule == "best",
            tuple(scale(*entry) for entry in factor.causes.items()),
            params.law,
        )
        for key, factor in params.factors.items()
    )


def state_columns(params: Params) -> dict[str, list[Scale]]:
    """The columns of the table of states, each with the causes that read it."""
    columns: dict[str, list[Scale]] = {}
    for factor in risk_factors(params):
        for scale in factor.scales:
            columns.setdefault(scale.column, []).append(scale)
    return columns
