"""A method's results with no document: the verdict, its reservations, and the values of results.json."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from relia.inputs.common import CommonParams
from relia.language import _, ngettext
from relia.verdict import Caution, Reservation, ReservationCode, Verdict


@dataclass(frozen=True)
class Analysis:
    verdict: Verdict | None  # None for a test plan
    values: Mapping[str, Any]  # the method's own keys of results.json
    findings: tuple[Reservation | Caution, ...] = ()  # what qualifies a pass
    accepted: Mapping[ReservationCode, str] = field(default_factory=dict)  # by the parties, with their reasons

    @classmethod
    def of(cls, params: CommonParams, verdict: Verdict | None, values: Mapping[str, Any], *parts: object) -> "Analysis":
        """`parts` are what a report could show. Of them it keeps the reservations, and the doubts about the records."""
        return cls(verdict, values, tuple(dict.fromkeys(_findings_in(parts))), params.accepted_reservations)

    @property
    def passes(self) -> bool:
        """Whether the whole complies, or else any indicator, type or group."""
        return self.verdict is Verdict.COMPLIES or _any_pass(self.values)

    @property
    def reservations(self) -> list[Reservation]:
        """Those that the parties have not accepted. A pass is plain only if there is none."""
        return [one for one in self._all_reservations() if one.code not in self.accepted]

    @property
    def results(self) -> dict[str, Any]:
        """As in results.json, but for `format`, `method` and `warnings`."""
        common = {"verdict": self.verdict, **self.reservation_lists()}
        return strict_json({**common, **self.values, **common})

    def reservation_lists(self) -> dict[str, Any]:
        """The two lists of results.json."""
        lists: dict[str, Any] = {"reservations": [], "accepted_reservations": []}
        for one in self._all_reservations():
            entry = {"code": one.code.value, "message": one.message, "subject": one.subject}
            if one.code in self.accepted:
                lists["accepted_reservations"].append(entry | {"reason": self.accepted[one.code]})
            else:
                lists["reservations"].append(entry)
        return lists

    def doubted_data(self) -> Reservation | None:
        """The reservation that a pass gets from the warnings which could change it."""
        doubts = [one for one in self.findings if isinstance(one, Caution) and one.could_change_verdict]
        if not (doubts and self.passes):
            return None
        message = _("The records are in doubt, and the verdict could change with them. {doubt}")
        message = message.format(doubt=doubts[0].message)
        if others := len(doubts) - 1:
            more = ngettext("The warnings give {n} more doubt.", "The warnings give {n} more doubts.", others)
            message += " " + more.format(n=others)
        return Reservation(ReservationCode.DATA_IN_DOUBT, message, _("the records"))

    def _all_reservations(self) -> list[Reservation]:
        return [one for one in (*self.findings, self.doubted_data()) if isinstance(one, Reservation)]


def _findings_in(parts: Iterable[object]) -> Iterator[Reservation | Caution]:
    for part in parts:
        if isinstance(part, Reservation) or (isinstance(part, Caution) and part.could_change_verdict):
            yield part
        elif isinstance(part, Iterable) and not isinstance(part, str):
            yield from _findings_in(part)


def _any_pass(results: Any) -> bool:
    """Whether an indicator, type or group complies, though the whole may not."""
    if isinstance(results, Mapping):
        if results.get("verdict") == Verdict.COMPLIES:
            return True
        results = list(results.values())
    return isinstance(results, list | tuple) and any(map(_any_pass, results))


def strict_json(value: Any) -> Any:
    """Plain Python values; an open bound, or a value that was not estimated, is None."""
    if isinstance(value, Mapping):
        return {str(key): strict_json(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [strict_json(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, date):
        return value.isoformat().removesuffix("T00:00:00") if value == value else None
    if isinstance(value, str):
        return str(value)
    if value is None or isinstance(value, int):
        return value
    raise TypeError(f"results.json cannot hold a {type(value).__name__}")
