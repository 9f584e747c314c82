"""The parameters of the method."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, Literal

from pydantic import Field, model_validator

from relia.inputs.common import CommonParams
from relia.inputs.fields import (
    Conflict,
    Duration,
    NotNegative,
    Number,
    Positive,
    Probability,
    Section,
    Share,
    TableSource,
    Text,
)
from relia.language import _
from relia.stats.nearness import Law

NORMAL = "normal"
# What a cell may say in place of a number, from the gravest: the English title, the Russian one, other spellings.
STATE_WORDS = {
    "catastrophic": ("catastrophic", "КС", "catastrophic situation", "катастрофическая", "катастрофическая ситуация"),
    "emergency": ("emergency", "АС", "emergency situation", "аварийная", "аварийная ситуация"),
    "complex": ("complex", "СС", "complex situation", "сложная", "сложная ситуация"),
    "complicated": (
        "complicated",
        "УУП",
        "complicated flight conditions",
        "усложнённые условия полёта",
        "усложненные условия полета",
        "усложнение условий полёта",
        "усложнение условий полета",
    ),
    NORMAL: ("normal", "норма", "нормальное"),
}
_LOOK_ALIKES = str.maketrans("ackyp", "аскур")
_WORD_KEYS = {word.casefold().translate(_LOOK_ALIKES): key for key, words in STATE_WORDS.items() for word in words}
_RESERVED_COLUMNS = ("flight", "time", "time_s")


def state_named(word: str) -> str | None:
    """The key of `STATE_WORDS` that a word spells, if any."""
    return _WORD_KEYS.get(word.strip().casefold().translate(_LOOK_ALIKES))


class Cause(Section):
    """One parameter of the helicopter's state. With neither `normal` nor `critical` it is judged in words alone."""

    normal: Number | None = None
    """Normal state — the last state of normal operation, where the threat coefficient is f*."""
    critical: Number | None = None
    """Critical state — the state at which the probability of catastrophe is 0.5."""
    error: NotNegative = 0.0
    """Error Δ — of measurement. Each state is first moved by it towards the critical one."""
    admissible_error: NotNegative | None = None
    """Admissible error Δ* — by default, (1 − K) times the size of the normal state."""
    column: Text | None = None
    """Column — of the states, where it is not the cause's key. Two causes may bound one column from both sides."""
    name: Text | None = None
    """Name — what the report calls the cause."""
    unit: Text | None = None
    """Unit — printed beside the states. Nothing is converted."""

    @property
    def qualitative(self) -> bool:
        return self.normal is None or self.critical is None

    def conflicts(self) -> Iterator[Conflict]:
        if (self.normal is None) != (self.critical is None):
            message = _("give both normal and critical, or neither for a cause that is judged in words alone.")
            yield "normal" if self.normal is None else "critical", message
        elif self.qualitative:
            for key in ("error", "admissible_error"):
                if getattr(self, key):
                    yield key, _("an error needs a measured state. Add normal and critical, or remove the error.")
        elif self.normal == self.critical:
            yield "critical", _("the critical state equals the normal one. Correct one of them.")


class Factor(Section):
    """A risk factor, which can lead to a catastrophe whatever the others do."""

    causes: dict[str, Cause]
    """Causes — each is named as its column of the states. One with no normal and no critical state is judged in words.
    """
    rule: Literal["worst", "best"] = "worst"
    """Main cause — the one whose threat coefficient decides.

    worst: The worst: the smallest coefficient
    best: The best: the largest coefficient
    """
    name: Text | None = None
    """Name — what the report calls the factor."""

    def conflicts(self) -> Iterator[Conflict]:
        if not self.causes:
            yield "causes", _("a factor needs a cause. Add one, as in oil_c: {normal: 110, critical: 150}.")
        for key, cause in self.causes.items():
            if (cause.column or key).casefold() in _RESERVED_COLUMNS:
                yield f"causes.{key}", _("this column holds the flight or the time. Give the cause another name.")


class Situations(Section):
    """The operator's own threat coefficients for special situations. The keys may also be КС, АС, СС and УУП."""

    catastrophic: Number | None = None
    """Catastrophic — its threat coefficient."""
    emergency: Number | None = None
    """Emergency — its threat coefficient."""
    complex: Number | None = None
    """Complex — its threat coefficient."""
    complicated: Number | None = None
    """Complicated conditions — their threat coefficient."""

    @model_validator(mode="before")
    @classmethod
    def _from_any_spelling(cls, value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        renamed = {state_named(str(key)) or key: threat for key, threat in value.items()}
        return renamed if len(renamed) == len(value) else value

    @classmethod
    def __get_pydantic_json_schema__(cls, core_schema: Any, handler: Any) -> dict[str, Any]:
        schema = handler.resolve_ref_schema(handler(core_schema))
        schema["properties"] |= {STATE_WORDS[key][1]: field for key, field in schema["properties"].items()}
        return schema

    @property
    def threats(self) -> dict[str, float]:
        """Those that have a value, from the gravest."""
        return {key: threat for key, threat in self if threat is not None}

    def conflicts(self) -> Iterator[Conflict]:
        for (graver, lower), (milder, higher) in pairwise(self.threats.items()):
            if higher < lower:
                message = _("a graver situation has a smaller threat coefficient. Make this larger than {graver}.")
                yield milder, message.format(graver=graver)


class DataFiles(Section):
    flights: TableSource
    """Flights — one row for each flight."""
    states: TableSource
    """States — one row for each moment of each flight."""


class Params(CommonParams):
    """Flight safety level and acceptable risk of helicopter operations, by GOST R 56495-2015."""

    method: Literal["flight-risk"] = "flight-risk"
    """Method — the name of the method that the report follows."""
    target_probability: Probability = 5e-6
    """Target probability P* — the probability of catastrophe at the normal state (4.6)."""
    threat_scale: Positive = 10.0
    """Threat scale f* — the threat coefficient at the normal state (5.6)."""
    required_confidence: Share = 0.95
    """Required confidence K — the admissible confidence of a measured state (formula 19)."""
    forecast: list[Duration] = Field(default_factory=list)
    """Forecast — how far ahead to extrapolate each cause's trend, such as 30 s and 60 s."""
    trend_window: Duration | None = None
    """Trend window — how far back the trend is taken. By default, the shortest horizon."""
    max_gap: Duration | None = None
    """Longest gap — a longer time with no measurement is named as a break. By default five usual steps, and at least a
    minute."""
    factors: dict[str, Factor]
    """Risk factors — each can lead to a catastrophe whatever the others do."""
    situations: Situations = Situations()
    """Special situations — the operator's own threat coefficients for them."""
    data: DataFiles | None = None
    """Records — without them the report gives the acceptable levels only."""

    @property
    def law(self) -> Law:
        return Law(self.target_probability, self.threat_scale)

    @property
    def horizons_s(self) -> list[float]:
        return sorted({horizon.to("s") for horizon in self.forecast})

    @property
    def trend_window_s(self) -> float:
        return self.trend_window.to("s") if self.trend_window else min(self.horizons_s, default=0.0)

    @property
    def word_threats(self) -> dict[str, float]:
        """The threat coefficient of each word that a cell may hold."""
        return self.situations.threats | {NORMAL: self.threat_scale}

    def conflicts(self) -> Iterator[Conflict]:
        if self.target_probability >= 0.5:
            yield "target_probability", _("0.5 is the probability at the critical state. Give less, such as 5e-6.")
        if self.required_confidence == 0:
            yield "required_confidence", _("a confidence of zero admits any state. Give more, such as 0.95.")
        if not self.factors:
            yield "factors", _("there is nothing to assess. Add a risk factor with its causes.")
        if self.trend_window and not self.forecast:
            yield "trend_window", _("a trend serves only the forecast. Add forecast, as in [30 s, 60 s].")
