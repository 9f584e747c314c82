"""Where two sets of results differ."""

import math
import re
from collections.abc import Iterator
from typing import Any

TOLERANCE = 1e-6  # relative
# The search for a flat likelihood's peak stops at a slightly different place on each processor.
_FITTED, _FITTED_TOLERANCE = re.compile(r"\b(model|laws|cross_check|ageing)\."), 1e-4
ABSENT = "?"
# What is left of a zero after rounding errors. A small probability is told from it by being compared with a non-zero.
_NOISE = 1e-12


def differing_results(stated: Any, computed: Any, *, exact: bool, key: str = "") -> Iterator[tuple[str, Any, Any]]:
    """Unless `exact`, numbers may differ within the tolerance, and a later release may have added keys."""
    if isinstance(stated, dict) and isinstance(computed, dict):
        for name in stated | computed if exact else stated:
            inner = f"{key}.{name}".removeprefix(".")
            yield from differing_results(stated.get(name, ABSENT), computed.get(name, ABSENT), exact=exact, key=inner)
    elif isinstance(stated, list) and isinstance(computed, list) and len(stated) == len(computed):
        for index, pair in enumerate(zip(stated, computed, strict=True)):
            yield from differing_results(*pair, exact=exact, key=f"{key}.{index}")
    elif not _same(stated, computed) and (exact or not _close(stated, computed, key)):
        yield key, stated, computed


def _same(one: Any, other: Any) -> bool:
    return bool(one == other) and isinstance(one, bool) == isinstance(other, bool)


def near_misses(stated: Any, computed: Any) -> Iterator[tuple[float, float]]:
    """The numbers that differ within the tolerance."""
    for key, one, other in differing_results(stated, computed, exact=True):
        if _close(one, other, key):
            yield one, other


def missing_results(stated: Any, computed: Any) -> Iterator[tuple[str, Any, Any]]:
    """The keys that only `computed` has."""
    for key, now, was in differing_results(computed, stated, exact=False):
        if was == ABSENT:
            yield key, was, now


def without_wording(value: Any) -> Any:
    """Results without the sentences of their warnings and reservations, which a release may reword."""
    if isinstance(value, dict):
        dropped = ("message", "subject") if "code" in value and "message" in value else ()
        return {key: without_wording(item) for key, item in value.items() if key not in dropped}
    return list(map(without_wording, value)) if isinstance(value, list) else value


def _close(one: Any, other: Any, key: str) -> bool:
    if not (is_number(one) and is_number(other)) or (isinstance(one, int) and isinstance(other, int)):
        return False
    around_zero = min(one, other) <= 0 <= max(one, other)
    tolerance = _FITTED_TOLERANCE if _FITTED.search(key) else TOLERANCE
    return math.isclose(one, other, rel_tol=tolerance, abs_tol=_NOISE if around_zero else 0)


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def leaves(value: Any) -> Iterator[Any]:
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from leaves(item)
    else:
        yield value


def codes(results: dict[str, Any], kind: str) -> set[str]:
    """Of the warnings, or of the reservations."""
    return {str(entry["code"]) for entry in results.get(kind, ())}
