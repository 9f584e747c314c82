"""Many time series laid end to end: each point has the number of its series, and they are sorted by series and time."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

# Times typed as decimals differ from their sums by rounding noise: 30.1 − 30 is not 0.1.
TIME_TOLERANCE = 1e-6


def opens(series: Indices) -> Flags:
    """Whether each point is the first of its series."""
    first = np.ones(len(series), dtype=bool)
    first[1:] = series[1:] != series[:-1]
    return first


def closes(series: Indices) -> Flags:
    """Whether each point is the last of its series."""
    return np.roll(opens(series), -1)


def runs(flags: Flags, series: Indices) -> tuple[Indices, Indices]:
    """The first and the last point of each unbroken run of flags within a series."""
    first = flags & (opens(series) | ~np.roll(flags, 1))
    last = flags & (closes(series) | ~np.roll(flags, -1))
    return np.flatnonzero(first), np.flatnonzero(last)


def lowest_points(values: Floats, starts: Indices) -> Indices:
    """The first lowest point of each stretch, which lasts from one start to the next. No value may be NaN."""
    if not len(starts):
        return starts
    lowest = np.repeat(np.minimum.reduceat(values, starts), np.diff(starts, append=len(values)))
    candidates = starts[0] + np.flatnonzero(values[starts[0] :] == lowest)
    return candidates[np.searchsorted(candidates, starts)]


def next_point(series: Indices, times: Floats, *, of_series: Indices, after: Floats) -> Indices:
    """The position of the first point past each given series and time. It may belong to a later series."""
    # NumPy orders complex numbers by the real part and then the imaginary one, which is the order of the points.
    # A stable sort merges two sorted lists in one pass, where a search would start afresh for each time.
    merged = np.argsort(np.concatenate([series + 1j * times, of_series + 1j * after]), kind="stable")
    is_sought = merged >= len(times)
    positions = np.empty(len(after), dtype=np.intp)
    positions[merged[is_sought] - len(times)] = np.flatnonzero(is_sought) - np.arange(len(after))
    return positions


def slopes(values: Floats, series: Indices, times: Floats, *, window: float) -> Floats:
    """The mean rate of change since the last point at least `window` earlier; zero until there is such a point."""
    base = next_point(series, times, of_series=series, after=times - window + TIME_TOLERANCE) - 1
    known = (base >= 0) & (series[base] == series) & (times[base] < times)
    return np.divide(values - values[base], times - times[base], out=np.zeros(len(values)), where=known)


def thin(values: Floats, *, most: int, starts: Indices | None = None) -> Indices:
    """About `most` points that draw the same line: the ends, lowest and highest point of each of equal stretches.

    No stretch reaches across one of `starts`, so a line that is broken there keeps the ends of its pieces.
    """
    if len(values) <= most:
        return np.arange(len(values))
    edges = np.linspace(0, len(values), most // 4, endpoint=False).astype(np.intp)
    edges = edges if starts is None else np.union1d(edges, starts)
    ends = np.append(edges[1:], len(values)) - 1
    return np.unique(np.concatenate([edges, ends, lowest_points(values, edges), lowest_points(-values, edges)]))
