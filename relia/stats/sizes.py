"""The number of like elements in service, where it changes over the years."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Sizes:
    """`numbers[k]` elements, at least one, were in service from `edges[k]` to `edges[k + 1]`. The first edge is 0."""

    edges: Floats
    numbers: Floats

    @classmethod
    def constant(cls, elements: int, duration: float) -> "Sizes":
        return cls(np.array([0.0, duration]), np.array([float(elements)]))

    @property
    def change(self) -> bool:
        return bool(np.ptp(self.numbers))

    @property
    def totals(self) -> Floats:
        """The exposure up to each edge."""
        return np.append(0.0, np.cumsum(self.numbers * np.diff(self.edges)))

    def exposure(self, times: ArrayLike) -> Floats:
        """The time that all the elements together have served by each of `times`."""
        return np.interp(np.asarray(times, dtype=float), self.edges, self.totals)

    def mean_between(self, starts: Floats, ends: Floats) -> Floats:
        """Where a start and its end are equal, the number at that moment."""
        step = (np.searchsorted(self.edges, starts, side="right") - 1).clip(0, len(self.numbers) - 1)
        within_step = (ends <= self.edges[step + 1]) | (ends <= starts)
        spans = np.where(within_step, 1.0, ends - starts)
        return np.where(within_step, self.numbers[step], (self.exposure(ends) - self.exposure(starts)) / spans)

    def mapped(self, clock: Callable[[Floats], Floats]) -> "Sizes":
        return Sizes(clock(self.edges), self.numbers)

    def cohorts(self, edges: Floats) -> tuple[Floats, Floats]:
        """When each batch of new elements entered service, and its mean size between `edges` from then on.

        Elements that leave are taken from all the batches in proportion.
        """
        added = np.maximum(np.diff(self.numbers, prepend=0), 0)
        kept = np.cumprod(np.append(1.0, np.minimum(self.numbers[1:] / self.numbers[:-1], 1)))
        staying, batches = Sizes(self.edges, kept), np.flatnonzero(added)
        sizes = []
        for batch in batches:
            since = np.maximum(edges, self.edges[batch])
            sizes.append(added[batch] / kept[batch] * staying.mean_between(since[:-1], since[1:]))
        return self.edges[batches], np.array(sizes)
