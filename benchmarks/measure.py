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

    def as_row(self) -> str:
        target = "" if self.target is None else f"{'≥' if self.at_least else '≤'} {self.target:.3g}"
        return f"| {self.name} | {self.ratio:.3f} | {target}{'' if self.met else ', MISSED'} | {self.detail} |"


def of_time(name: str, seconds: float, base: float, target: float | None, *, at_least: bool = False) -> Measure:
    return Measure(name, seconds / base, target, at_least, f"{seconds:.2f} s against {base:.2f} s")


def of_memory(name: str, megabytes: float, base: float, target: float | None) -> Measure:
    return Measure(name, megabytes / base, target, detail=f"{megabytes:.0f} MB against {base:.0f} MB")
