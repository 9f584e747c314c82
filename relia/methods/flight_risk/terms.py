"""The names, symbols and number formats that the report's sections share."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from relia.document import Latex, Listed, latex
from relia.document.numbers import (
    DIGITS,
    GIVEN_DIGITS,
    NBSP,
    NO_VALUE,
    WORKING_DIGITS,
    digits_apart,
    given,
    number,
    with_unit,
)
from relia.document.phrases import subscripted
from relia.document.support import verdict_column
from relia.language import _, current_language, pgettext
from relia.methods.flight_risk.params import STATE_WORDS, Params
from relia.methods.flight_risk.tables import Data
from relia.methods.flight_risk.threat import TOLERANCE, RiskFactor, Scale, risk_factors
from relia.verdict import Verdict


def normal_symbol() -> Latex:
    return subscripted("x", pgettext("subscript of the normal state", "norm"))


def critical_symbol() -> Latex:
    return subscripted("x", pgettext("subscript of the critical state", "cr"))


def admissible(symbol: str) -> Latex:
    return subscripted(symbol, pgettext("subscript of an admissible value", "adm"))


def operand(value: float, digits: int | None = None) -> Latex:
    """A number to put after a sign, in brackets if it is negative. Without `digits` it is the user's, unrounded."""
    shown = given(value) if digits is None else number(value, digits)
    return latex("(@x)" if value < 0 else "@x", x=shown)


def word_title(word: str) -> str:
    return STATE_WORDS[word][current_language() == "ru"]


def group_name(group: str, data: Data) -> str:
    return group if data.has_groups else _("all flights")


def in_unit(shown: str, scale: Scale) -> str:
    return f"{shown}{NBSP}{scale.cause.unit}" if scale.cause.unit else shown


def seconds(value: float) -> str:
    return given(round(value, 3)) if math.isfinite(value) else NO_VALUE


def digits_against(values: ArrayLike, limits: ArrayLike) -> int:
    """The digits at which no value looks equal to its limit unless it is."""
    values, limits = np.broadcast_arrays(np.atleast_1d(values).astype(float), np.asarray(limits, dtype=float))
    close = (np.abs(values - limits) < 0.02 * limits) & (np.abs(values - limits) > TOLERANCE * limits)
    nearest = np.argsort(np.abs(values[close] / limits[close] - 1))[:20]
    return max(map(digits_apart, values[close][nearest], limits[close][nearest]), default=DIGITS)


def to_digits(digits: int) -> Callable[[float], str]:
    return lambda value: number(value, digits)


def level_columns(frame: pd.DataFrame) -> list[Listed]:
    """The level of each flight, aircraft or group, beside its acceptable level and its verdict."""
    shown = to_digits(digits_against(frame["level_per_h"], frame["acceptable_per_h"]))
    return [
        Listed(with_unit(_("Level"), "/h"), frame["level_per_h"], shown),
        Listed(with_unit(_("Acceptable"), "/h"), frame["acceptable_per_h"], shown),
        verdict_column(frame["verdict"], frame["reserved"]),
    ]


def worst_first(frame: pd.DataFrame) -> pd.DataFrame:
    """By verdict, and then by how far the level is above the acceptable one."""
    rank = frame["verdict"].map({verdict.value: -n for n, verdict in enumerate(Verdict)})
    return frame.iloc[np.lexsort((-frame["level_per_h"] / frame["acceptable_per_h"], rank))]


@dataclass(frozen=True)
class Names:
    """Words the rows of a frame that has the columns `factor` and `main_cause`."""

    factors: Mapping[str, RiskFactor]
    scales: Mapping[tuple[str, str], Scale]

    @classmethod
    def of(cls, params: Params) -> "Names":
        factors = {factor.key: factor for factor in risk_factors(params)}
        return cls(factors, {(key, scale.key): scale for key, factor in factors.items() for scale in factor.scales})

    def factor(self, frame: pd.DataFrame) -> list[str]:
        return [self.factors[key].name for key in frame["factor"].tolist()]

    def scale(self, frame: pd.DataFrame) -> list[Scale]:
        return [self.scales[key] for key in zip(frame["factor"].tolist(), frame["main_cause"].tolist(), strict=True)]

    def cause(self, frame: pd.DataFrame) -> list[str]:
        """With the factor, where two factors have causes of one name."""
        names = [scale.name for scale in self.scales.values()]
        if len(set(names)) == len(names):
            return [scale.name for scale in self.scale(frame)]
        return [f"{factor}: {scale.name}" for factor, scale in zip(self.factor(frame), self.scale(frame), strict=True)]

    def state(self, frame: pd.DataFrame, key: str = "state", *, digits: int = GIVEN_DIGITS) -> list[str]:
        words = frame["situation"].tolist() if "situation" in frame else [""] * len(frame)
        shown = _remembering(digits)
        return [
            word_title(word) if word else NO_VALUE if math.isnan(value) else in_unit(shown(value), scale)
            for value, word, scale in zip(frame[key].tolist(), words, self.scale(frame), strict=True)
        ]

    def corrections(self, frame: pd.DataFrame) -> list[str]:
        """The main cause's change alone, or each cause's by name where it is not the only one."""
        worded, shown = [], _remembering(WORKING_DIGITS)
        for factor, main, changes in zip(
            *(frame[key].tolist() for key in ("factor", "main_cause", "corrections")), strict=True
        ):
            parts = []
            for key, change in changes.items():
                scale = self.scales[factor, key]
                signed = in_unit("+" * (change > 0) + shown(change), scale)
                parts.append(signed if list(changes) == [main] else f"{scale.name}: {signed}")
            worded.append("; ".join(parts))
        return worded


def _remembering(digits: int) -> Callable[[float], str]:
    """Rounds and words a number. A long list repeats few values, and each is worded once."""
    worded = cache(lambda rounded: given(float(rounded)))
    return lambda value: worded(f"{value:.{digits}g}")
