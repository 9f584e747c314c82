"""A system's bound from the tests of its parts."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Literal

from relia.methods.aerospace_cyclic.counting import Tally, tally
from relia.methods.aerospace_cyclic.decision import judge_subsystem
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.planning import Plan
from relia.methods.aerospace_cyclic.reservations import Scrutiny, short_bounds
from relia.methods.aerospace_cyclic.structure_params import MOST_CYCLES, Node
from relia.methods.aerospace_cyclic.tables import Data
from relia.stats.counts import smallest_count
from relia.stats.trials import Redundancy, Trials, in_parallel, in_series, tested
from relia.verdict import Verdict


@dataclass(frozen=True)
class Part:
    """`verdict` is against the subsystem plan of the same name, where there is one."""

    number: int
    name: str
    trials: Trials
    cycles: int
    successes: int
    failures: float
    tally: Tally | None
    verdict: Verdict | None


@dataclass(frozen=True)
class Group:
    number: int
    name: str | None
    trials: Trials
    joining: Literal["series", "parallel", "identical"]
    members: tuple["Part | Group", ...]
    redundancy: Redundancy | None = None


@dataclass(frozen=True)
class System:
    """Parts are numbered from 1, and the groups after them in the order in which they are reduced."""

    root: Part | Group
    parts: tuple[Part, ...]
    groups: tuple[Group, ...]
    verdict: Verdict
    scrutiny: Scrutiny
    # Where the estimate meets the requirement and the bound does not: the cycles that every part must have run, with
    # no further failure, for the bound to meet it too.
    cycles_needed: int | None = None

    @property
    def nodes(self) -> tuple[Part | Group, ...]:
        return (*self.parts, *self.groups)


def reduce_system(params: Params, data: Data, plan: Plan) -> System:
    assert params.structure is not None
    nodes = params.nodes()
    numbers: Iterator[int] = count(1)
    tallies = {key: tally(log, params.indicator.rules, of_part=True) for key, log in data.parts.items()}
    parts = {key: _part(next(numbers), node, tallies.get(key), params, plan) for key, node in nodes if not node.members}
    groups: dict[str, Group] = {}
    for key, node in nodes:
        if node.members:
            keys = [node.member_key(key, index) for index in range(len(node.members))]
            members = tuple(parts.get(member) or groups[member] for member in keys)
            groups[key] = _group(next(numbers), node, members, params.confidence)
    root = parts.get("structure") or groups["structure"]
    lower, confidence = root.trials.lower, params.confidence
    lower_unfixed = None
    if any(counts.fixes for counts in tallies.values()):
        lower_unfixed = _reduced(root, _without_credit, confidence).lower
    if lower >= plan.probability:
        verdict, codes, needed = Verdict.COMPLIES, short_bounds(params, lower, lower_unfixed), None
    else:
        verdict, codes, needed = Verdict.DOES_NOT_COMPLY, (), _cycles_needed(root, plan.probability, confidence)
    scrutiny = Scrutiny(codes, confidence, lower, lower_unfixed)
    return System(root, tuple(parts.values()), tuple(groups.values()), verdict, scrutiny, needed)


def _without_credit(part: Part) -> tuple[float, float]:
    return part.successes, len(part.tally.counted_cycles) if part.tally else part.failures


def _cycles_needed(root: Part | Group, probability: float, confidence: float) -> int | None:
    def suffices(cycles: int) -> bool:
        def run_on(part: Part) -> tuple[float, float]:
            more = max(cycles - part.cycles, 0)
            return part.successes + more, part.tally.after_clean_run(more).against if part.tally else part.failures

        return _reduced(root, run_on, confidence).lower >= probability

    return smallest_count(suffices, most=MOST_CYCLES) if root.trials.probability >= probability else None


def _reduced(node: Part | Group, counts_of: Callable[[Part], tuple[float, float]], confidence: float) -> Trials:
    """The node's trials, had each part had the successes and failures that `counts_of` gives."""
    if isinstance(node, Part):
        return tested(*counts_of(node), confidence=confidence)
    members = [_reduced(member, counts_of, confidence) for member in node.members]
    if node.joining == "series":
        return in_series(members, confidence=confidence)
    return in_parallel(members, confidence=confidence, identical=node.joining == "identical").trials


def _part(number: int, node: Node, counts: Tally | None, params: Params, plan: Plan) -> Part:
    fixed: list[bool] = []
    if counts:
        cycles, successes, failures = counts.cycles, counts.clean_cycles, counts.against
        fixed = [fix.returned_at is None for fix in counts.fixes]
        if counts.unfixed_failures or counts.unfixed_damage:
            fixed.append(False)
    else:
        successes, failures = node.successes or 0, node.failures or 0
        cycles = successes + int(failures)
    own = next((each for each in plan.subsystems if each.name == node.name), None)
    verdict = judge_subsystem(own, cycles, failures, fixed) if own else None
    trials = tested(successes, failures, confidence=params.confidence)
    return Part(number, node.name or "", trials, cycles, successes, failures, counts, verdict)


def _group(number: int, node: Node, members: tuple[Part | Group, ...], confidence: float) -> Group:
    trials = [member.trials for member in members]
    if node.series:
        return Group(number, node.name, in_series(trials, confidence=confidence), "series", members)
    found = in_parallel(trials, confidence=confidence, identical=node.identical)
    return Group(number, node.name, found.trials, "identical" if node.identical else "parallel", members, found)
