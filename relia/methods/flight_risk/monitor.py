"""The safety level in real time (5.1, 6.4): one state at a time, with the report's own mathematics."""

import math
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from relia.inputs.files import Files
from relia.inputs.parameter_file import read_parameter_file
from relia.inputs.validation import validate
from relia.language import speaking
from relia.methods.flight_risk.acceptable import acceptable_risk
from relia.methods.flight_risk.gaps import SECONDS_PER_HOUR
from relia.methods.flight_risk.levels import judge
from relia.methods.flight_risk.params import Params, state_named
from relia.methods.flight_risk.threat import RiskFactor, Scale, risk_factors, state_columns
from relia.stats.nearness import any_of
from relia.stats.series import TIME_TOLERANCE
from relia.verdict import Verdict


@dataclass(frozen=True)
class Alert:
    """A special situation that is here (`horizon_s` is 0), or that the trend leads to within `horizon_s`."""

    factor: str
    main_cause: str
    horizon_s: float
    threat: float  # f at the horizon
    expected_in_s: float  # until f falls below f*
    corrections: Mapping[str, float]  # by cause, the change of state that would restore f ≥ f*
    missing: tuple[str, ...] = ()  # the factor's causes with no value now; under `best`, one of them may be normal


@dataclass(frozen=True)
class Status:
    """The first fields are of this moment. The `flight_` ones take each factor's smallest f so far, as reports do.

    A probability or level is None while nothing is measured, and a level also at time 0.
    """

    time_s: float
    threats: Mapping[str, float]  # f of each factor measured at this moment
    probability: float | None
    level_per_h: float | None  # the running level, formula (16)
    acceptable_per_h: float | None
    warnings: tuple[Alert, ...]
    flight_probability: float | None
    flight_level_per_h: float | None
    flight_verdict: Verdict


class _Trend:
    """Keeps only the measurements of the last window, and the one before it."""

    def __init__(self, window_s: float) -> None:
        self._window_s = window_s
        self._points: deque[tuple[float, float]] = deque()

    def slope(self, time_s: float, threat: float) -> float:
        old_enough = time_s - self._window_s + TIME_TOLERANCE
        points = self._points
        points.append((time_s, threat))
        while len(points) > 1 and points[1][0] <= old_enough:
            points.popleft()
        base_time, base_threat = points[0]
        return (threat - base_threat) / (time_s - base_time) if base_time <= old_enough and base_time < time_s else 0.0


class Monitor:
    """Follows one flight of one helicopter. Its memory does not grow with the flight."""

    def __init__(self, params: Params) -> None:
        self._factors = risk_factors(params)
        self._columns = state_columns(params)
        self._law = params.law
        self._word_threats = params.word_threats
        self._horizons_s = params.horizons_s
        self._window_s = params.trend_window_s
        self._acceptable = acceptable_risk(params).probability
        self.reset()

    @classmethod
    def from_file(cls, path: str | Path) -> Self:
        """From a report's parameter file, whose tables are not read. Raises InputError if the file is at fault."""
        file = read_parameter_file(Files(Path(path).parent), Path(path).name)
        with speaking(file.language, "flight-risk"):
            return cls(validate(file, Params))

    def reset(self) -> None:
        """Begin a new flight."""
        self._time_s = -math.inf
        self._lowest: dict[str, float] = {}
        self._trends = {factor.key: [_Trend(self._window_s) for _ in factor.scales] for factor in self._factors}

    def update(self, time_s: float, state: Mapping[str, float | str | None]) -> Status:
        """Take the state `time_s` seconds into the flight: by column, a number, a situation's name, or None.

        A column that is left out is not measured at this moment. Raises ValueError, and changes nothing, if the
        state cannot be understood or is not later than the last one.
        """
        if not math.isfinite(time_s) or time_s < 0:
            raise ValueError(f"{time_s} is not a time in a flight. Give the seconds since it began.")
        if time_s <= self._time_s:
            raise ValueError(f"{time_s} s is not after {self._time_s} s. For a new flight, call reset() first.")
        cells = {column: self._understood(column, value) for column, value in state.items()}
        self._time_s = time_s

        threats, alerts = {}, []
        for factor in self._factors:
            threat, alert = self._follow(factor, [cells.get(scale.column, math.nan) for scale in factor.scales])
            if not math.isnan(threat):
                threats[factor.key] = threat
                self._lowest[factor.key] = min(threat, self._lowest.get(factor.key, math.inf))
            alerts += [alert] if alert else []
        probability, flight_probability = self._probability(threats), self._probability(self._lowest)
        verdict = judge(flight_probability or 0.0, self._acceptable, len(self._lowest) < len(self._factors))
        return Status(
            time_s=time_s,
            threats=threats,
            probability=probability,
            level_per_h=self._per_hour(probability),
            acceptable_per_h=self._per_hour(self._acceptable),
            warnings=tuple(alerts),
            flight_probability=flight_probability,
            flight_level_per_h=self._per_hour(flight_probability),
            flight_verdict=Verdict(verdict.item()),
        )

    def _understood(self, column: str, value: float | str | None) -> float | str:
        """A number, NaN for no measurement, or the key of a word that has a threat coefficient."""
        if column not in self._columns:
            raise ValueError(f"{column!r} is not a column of any cause. They are: {', '.join(self._columns)}.")
        if value is None or (isinstance(value, str) and not value.strip()):
            return math.nan
        if isinstance(value, str):
            word = state_named(value)
            if word is None or word not in self._word_threats:
                raise ValueError(f"{column}: {value!r} is not a float, nor one of: {', '.join(self._word_threats)}.")
            return word
        if math.isinf(value):
            raise ValueError(f"{column}: {value} is not a measured state. Pass None where there is no measurement.")
        if not math.isnan(value) and any(scale.cause.qualitative for scale in self._columns[column]):
            raise ValueError(f"{column}: {value} is a number, but its cause has no normal and critical state.")
        return float(value)

    def _follow(self, factor: RiskFactor, cells: list[float | str]) -> tuple[float, Alert | None]:
        causes = zip(factor.scales, self._trends[factor.key], cells, strict=True)
        threats, slopes = np.array([self._threat_and_slope(*cause) for cause in causes]).T[:, :, None]
        threat = factor.main_cause(threats)[1]
        special = factor.is_special(threat).item()
        horizon = 0.0 if special else factor.first_horizon(threats, slopes, self._horizons_s).item()
        if math.isnan(horizon):
            return threat.item(), None
        foreseen = threats + slopes * horizon
        cause, foreseen_threat = factor.main_cause(foreseen)
        measured = np.array([[not isinstance(cell, str)] for cell in cells])
        return threat.item(), Alert(
            factor=factor.key,
            main_cause=factor.scales[cause.item()].key,
            horizon_s=horizon,
            threat=foreseen_threat.item(),
            expected_in_s=factor.time_to_special(threats, slopes).item(),
            corrections=factor.by_cause(factor.corrections(foreseen, measured))[0],
            missing=tuple(scale.key for scale, row in zip(factor.scales, threats, strict=True) if np.isnan(row[0])),
        )

    def _threat_and_slope(self, scale: Scale, trend: _Trend, cell: float | str) -> tuple[float, float]:
        if isinstance(cell, str):
            return self._word_threats[cell], 0.0
        threat = float(scale.threat(cell))
        return threat, 0.0 if math.isnan(threat) else trend.slope(self._time_s, threat)

    def _probability(self, threats: Mapping[str, float]) -> float | None:
        return float(any_of(self._law.probability(list(threats.values())))) if threats else None

    def _per_hour(self, probability: float | None) -> float | None:
        return probability / (self._time_s / SECONDS_PER_HOUR) if probability is not None and self._time_s else None
