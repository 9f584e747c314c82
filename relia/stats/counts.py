"""Whole numbers: the smallest that suffices, rounding up, and sharing out."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction


def smallest_count(suffices: Callable[[int], bool], *, least: int = 1, most: int) -> int | None:
    """The first count from `least` to `most` that suffices, given that every larger one does too."""
    if most < least or not suffices(most):
        return None
    while least < most:
        middle = (least + most) // 2
        least, most = (least, middle) if suffices(middle) else (middle + 1, most)
    return least


def round_up(value: float) -> int:
    """The ceiling, but not of rounding noise: 3.0000000000000004 gives 3."""
    return math.ceil(value - 1e-12 * abs(value))


def largest_remainder(total: int, weights: Sequence[float]) -> tuple[int, ...]:
    """Whole counts in proportion to `weights` that sum to `total`. Of equal remainders, the first wins."""
    if total == 0:
        return (0,) * len(weights)
    exact = [Fraction(f"{weight:.12g}") for weight in weights]  # as typed, so that a tie is a tie
    whole = sum(exact)
    quotas = [total * weight / whole for weight in exact]
    counts = [math.floor(quota) for quota in quotas]
    for index in sorted(range(len(quotas)), key=lambda index: counts[index] - quotas[index])[: total - sum(counts)]:
        counts[index] += 1
    return tuple(counts)
