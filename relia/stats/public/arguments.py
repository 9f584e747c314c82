"""Checks of arguments. Each returns the value as a plain number, or raises an error that names the argument."""

import math
from decimal import Decimal
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from relia.stats.exposure import Floats

SMALLEST_RISK = 1e-6


def real(name: str, value: object) -> float:
    """Any finite number."""
    if isinstance(value, bool | np.timedelta64) or not isinstance(value, Real | Decimal):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite, not {value}")
    return float(value)


def positive(name: str, value: object) -> float:
    """A number above 0."""
    number = real(name, value)
    if number <= 0:
        raise ValueError(f"{name} must be above 0, not {value}")
    return number


def count(name: str, value: object, *, least: int = 0) -> int:
    """A whole number. It may be a float, as the sum of a column often is."""
    number = real(name, value)
    if number < least or not number.is_integer():
        raise ValueError(f"{name} must be a whole number, {least} or more, not {value}")
    return int(number)


def probability(name: str, value: object) -> float:
    """A number between 0 and 1."""
    number = real(name, value)
    if not 0 < number < 1:
        raise ValueError(f"{name} must be above 0 and below 1, not {value}. For 90%, write 0.9")
    return number


def confidence(value: object) -> float:
    """Of a one-sided bound. Below 0.5 the two bounds would change places, and a risk was probably meant."""
    number = probability("confidence", value)
    if number < 0.5:
        raise ValueError(f"confidence must be at least 0.5, not {value}. For a risk of 0.1, write 0.9")
    return number


def risk(name: str, value: object) -> float:
    """The chance of a wrong decision."""
    number = real(name, value)
    if not SMALLEST_RISK <= number < 0.5:
        raise ValueError(f"{name} must be at least {SMALLEST_RISK:g} and below 0.5, not {value}. For 10%, write 0.1")
    return number


def times(name: str, values: ArrayLike) -> Floats:
    """A list of finite numbers, none below 0. One number counts as a list of one."""
    remedy = f"{name} must be a flat list of numbers. Turn dates and durations into numbers of one unit first"
    try:
        given = np.atleast_1d(values)
    except ValueError:
        raise TypeError(remedy) from None
    if given.ndim != 1 or given.dtype.kind not in "iufO":
        raise TypeError(remedy)
    if given.dtype.kind == "O":
        given = np.array([real(f"{name}[{position}]", value) for position, value in enumerate(given)])
    if np.ma.is_masked(given):
        raise ValueError(f"{name} has masked values. Leave them out, or fill them in")
    unusable = np.flatnonzero(~np.isfinite(given) | (given < 0))
    if len(unusable):
        raise ValueError(f"{name}[{unusable[0]}] must be finite and not below 0, not {given[unusable[0]]}")
    return given.astype(np.float64)
