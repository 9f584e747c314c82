"""The verdict of a staged test, and of a subsystem against its own plan."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from relia.methods.aerospace_cyclic.counting import Tally, quiet_runs
from relia.methods.aerospace_cyclic.planning import SubsystemPlan
from relia.stats.counts import smallest_count
from relia.verdict import Verdict


@dataclass(frozen=True)
class Decision:
    """`stage` is the one passed or, while inconclusive, the one that `cycles_needed` clean cycles would pass.

    `cycle` is where the test was decided, and None if that was on the whole log of a test with fixes. If such a test
    was passed before its end, `earlier` is its tally then. An inconclusive one has no stage if it cannot be passed
    without another fix.
    """

    verdict: Verdict
    stage: int | None = None
    cycle: int | None = None
    cycles_needed: int | None = None
    earlier: Tally | None = field(default=None, compare=False, repr=False)
    first_met: int | None = field(default=None, compare=False, repr=False)  # the cycle, where the whole log passes too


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
    earlier, at_end = first_pass(tally, stages), _stage_passed(tally, stages)
    # A pass that needed no fix comes first. Otherwise the whole log decides if it can, as the report works it out.
    if earlier and (at_end is None or not earlier.fixes):
        return Decision(Verdict.COMPLIES, _stage_passed(earlier, stages), cycle=earlier.cycles, earlier=earlier)
    if at_end is not None:
        return Decision(Verdict.COMPLIES, at_end, first_met=earlier.cycles if earlier else None)
    if tally.trials >= stages[-1]:
        return Decision(Verdict.DOES_NOT_COMPLY)
    needed, stage = _shortest_pass(tally, stages, _clean_run_to(tally, stages[-1], 0)) or (None, None)
    return Decision(Verdict.INCONCLUSIVE, stage, cycles_needed=needed)


def first_pass(tally: Tally, stages: Sequence[int]) -> Tally | None:
    """The tally at the first moment when the log up to then passed some stage. Nothing later revokes that."""
    soonest = stages[0] - len(tally.counted_cycles)  # a cycle that several causes spoilt counts more than once
    for start, quiet in quiet_runs(tally, from_cycle=soonest, most_unfixed=len(stages) - 1):
        if _stage_passed(start.after_clean_run(quiet), stages) is not None:
            needed, _stage = _shortest_pass(start, stages, quiet) or (quiet, None)
            return start.after_clean_run(min(needed, quiet))
    return None


def _shortest_pass(tally: Tally, stages: Sequence[int], longest: int) -> tuple[int, int] | None:
    """The fewest clean cycles that pass a stage, and that stage, if M falls far enough within `longest`."""
    # Clean cycles add to k and also make each fix more credible, so M falls as the test goes on.
    fewest = math.ceil(tally.after_clean_run(longest).against)
    options = [
        (needed, stage)
        for stage in range(fewest, min(math.ceil(tally.against) + 1, len(stages)))
        if (needed := _clean_run_passing(tally, stage, stages[stage], longest)) is not None
    ]
    return min(options, default=None)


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
