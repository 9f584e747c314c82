"""One line of the benchmark's table."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Measure:
    name: str
    ratio: float
    target: float | None
    at_least: bool = False
    detail: str = ""

    @property
    def met(self) -> bool:
        return self.target is None or (self.ratio >= self.target if self.at_least else self.ratio <= self.target)
