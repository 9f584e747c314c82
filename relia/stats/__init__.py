"""Reliability statistics: numbers in, frozen results out. Knows no standard, file or language.

The names in `__all__` are public, and docs/library.md describes them. They check their arguments, and then call the
modules beside this file, which the reports use directly and which check nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from relia.stats.ageing import TrendTest
    from relia.stats.exponential import Interval
    from relia.stats.lifetimes import FittedLaw
    from relia.stats.public.bounds import mtbf_bounds, rate_bounds, success_bounds
    from relia.stats.public.lives import fit_weibull, kaplan_meier
    from relia.stats.public.plans import FixedTest, SequentialTest, fixed_plan, sequential_plan, staged_plan
    from relia.stats.public.trends import AgeingFit, fit_ageing, trend_test
    from relia.stats.sequential import Outcome
    from relia.stats.staged import StagedPlan

__all__ = [
    "AgeingFit",
    "FittedLaw",
    "FixedTest",
    "Interval",
    "Outcome",
    "SequentialTest",
    "StagedPlan",
    "TrendTest",
    "fit_ageing",
    "fit_weibull",
    "fixed_plan",
    "kaplan_meier",
    "mtbf_bounds",
    "rate_bounds",
    "sequential_plan",
    "staged_plan",
    "success_bounds",
    "trend_test",
]

_NAMES_BY_MODULE = {
    "ageing": ["TrendTest"],
    "exponential": ["Interval"],
    "lifetimes": ["FittedLaw"],
    "sequential": ["Outcome"],
    "staged": ["StagedPlan"],
    "public.bounds": ["mtbf_bounds", "rate_bounds", "success_bounds"],
    "public.lives": ["fit_weibull", "kaplan_meier"],
    "public.plans": ["FixedTest", "SequentialTest", "fixed_plan", "sequential_plan", "staged_plan"],
    "public.trends": ["AgeingFit", "fit_ageing", "trend_test"],
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that a report pays only for the modules of its own method.
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
