"""The verdict of a staged test, and of a subsystem against its own plan."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relia.methods.aerospace_cyclic.counting import Tally
from relia.methods.aerospace_cyclic.planning import SubsystemPlan
from relia.stats.counts import smallest_count
from relia.verdict import Verdict


@dataclass(frozen=True)
class Decision:
    """`stage` is the one passed or, while inconclusive, the one that `cycles_needed` clean cycles would pass.

    `cycle` is where a test with no fixes was decided. With fixes the rule is applied to the whole log, and an
    inconclusive test has no stage if it cannot be passed without another fix.
    """

    verdict: Verdict
    stage: int | None = None
    cycle: int | None = None
    cycles_needed: int | None = None


def decide(tally: Tally, stages: Sequence[int]) -> Decision:
    return _with_fixes(tally, stages) if tally.fixes else _without_fixes(tally, stages)


def events_by_stage(tally: Tally, stages: Sequence[int]) -> list[int]:
    """The counted events up to the end of each stage."""
    return np.searchsorted(tally.counted_cycles, stages, side="right").tolist()


def _without_fixes(tally: Tally, stages: Sequence[int]) -> Decision:
    for stage, (cycles, events) in enumerate(zip(stages, events_by_stage(tally, stages), strict=True)):
        if events <= stage:
            if cycles <= tally.cycles:
                return Decision(Verdict.COMPLIES, stage, cycle=cycles)
            return Decision(Verdict.INCONCLUSIVE, stage, cycles_needed=cycles - tally.cycles)
    return Decision(Verdict.DOES_NOT_COMPLY, cycle=int(tally.counted_cycles[len(stages) - 1]))


def _with_fixes(tally: Tally, stages: Sequence[int]) -> Decision:
    if (stage := _stage_passed(tally, stages)) is not None:
        return Decision(Verdict.COMPLIES, stage)
    if tally.trials >= stages[-1]:
        return Decision(Verdict.DOES_NOT_COMPLY)
    # Clean cycles add to k and also make each fix more credible, so M falls as the test goes on.
    longest = _clean_run_to(tally, stages[-1], 0)
    fewest = math.ceil(tally.after_clean_run(longest).against)
    options = [
        (needed, stage)
        for stage in range(fewest, min(math.ceil(tally.against) + 1, len(stages)))
        if (needed := _clean_run_passing(tally, stage, stages[stage], longest)) is not None
    ]
    needed, stage = min(options) if options else (None, None)
    return Decision(Verdict.INCONCLUSIVE, stage, cycles_needed=needed)


def _stage_passed(tally: Tally, stages: Sequence[int]) -> int | None:
    stage = math.ceil(tally.against)
    return stage if stage < len(stages) and tally.trials >= stages[stage] else None


def _clean_run_passing(tally: Tally, allowed: int, cycles: int, longest: int) -> int | None:
    least = smallest_count(lambda run: tally.after_clean_run(run).against <= allowed, least=0, most=longest)
    return None if least is None else _clean_run_to(tally, cycles, least)


def _clean_run_to(tally: Tally, cycles: int, least: int) -> int:
    """The shortest clean run, from `least` on, that brings k + M up to `cycles`."""
    while (short := cycles - tally.after_clean_run(least).trials) > 0:
        least += math.ceil(short)
    return least


def judge_subsystem(plan: SubsystemPlan, cycles: int, events: float, fixed: Sequence[bool] = ()) -> Verdict:
    """`events` is M + D, and `fixed` says of each failing cause whether a fix has held."""
    if plan.failures:
        # A part that ran longer than planned is held to the plan's frequency of failures.
        within = events * plan.cycles <= plan.failures * max(cycles, plan.cycles)
    else:
        within = (all(fixed) and events < plan.expected) if fixed else events == 0
    if cycles >= plan.cycles:
        return Verdict.COMPLIES if within else Verdict.DOES_NOT_COMPLY
    # A short test fails early only where no fix could yet gain credit.
    return Verdict.INCONCLUSIVE if within or any(fixed) else Verdict.DOES_NOT_COMPLY
