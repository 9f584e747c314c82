"""The total operating time of a fleet as a function of calendar time, in O(n log n) for n spells of running."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class ExposurePath:
    """A broken line: `running[i]` items add to `totals[i]` from `times[i]` on. The last piece has no end."""

    times: Floats
    running: NDArray[np.int64]
    totals: Floats

    def total_at(self, time: ArrayLike) -> Floats:
        moment = np.maximum(np.asarray(time, dtype=float), self.times[0])
        piece = np.searchsorted(self.times, moment, side="right") - 1
        return self.totals[piece] + self.running[piece] * (moment - self.times[piece])

    def time_to_reach(self, total: float) -> float | None:
        """When the path first reaches a positive `total`; None if it never does."""
        # Rounding in the sums must not keep a path that levels off at exactly `total` from reaching it.
        piece = int(np.searchsorted(self.totals, total * (1 - 1e-13))) - 1
        if self.running[piece] == 0:
            return None
        return float(self.times[piece] + (total - self.totals[piece]) / self.running[piece])


def exposure_path(starts: Floats, stops: Floats, *, pause_starts: Floats, pause_stops: Floats) -> ExposurePath:
    """The path of at least one item that runs from its start to its stop, which may be infinite.

    Each pause lies within its item's run, and the pauses of one item do not overlap.
    """
    rises, falls = np.concatenate([starts, pause_stops]), np.concatenate([stops, pause_starts])
    falls = falls[np.isfinite(falls)]
    times, place = np.unique(np.concatenate([rises, falls]), return_inverse=True)
    risen, fallen = (np.bincount(part, minlength=len(times)) for part in np.split(place, [len(rises)]))
    running = np.cumsum(risen - fallen)
    return ExposurePath(times, running, np.concatenate([[0.0], np.cumsum(running[:-1] * np.diff(times))]))


def pause_ends(items: NDArray[np.int64], starts: Floats, length: float) -> Floats:
    """The ends of pauses of one `length`, each cut at its item's next pause, so that an overlap counts once."""
    order = np.lexsort((starts, items))
    earlier, later = order[:-1], order[1:]
    ends = starts + length
    ends[earlier] = np.minimum(ends[earlier], np.where(items[earlier] == items[later], starts[later], np.inf))
    return ends
