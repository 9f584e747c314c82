"""A system's bound from the tests of its parts."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Literal

from relia.methods.aerospace_cyclic.counting import Tally, tally
from relia.methods.aerospace_cyclic.decision import judge_subsystem
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.planning import Plan
from relia.methods.aerospace_cyclic.structure_params import Node
from relia.methods.aerospace_cyclic.tables import Data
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

    @property
    def nodes(self) -> tuple[Part | Group, ...]:
        return (*self.parts, *self.groups)


def reduce_system(params: Params, data: Data, plan: Plan) -> System:
    assert params.structure is not None
    nodes = params.nodes()
    numbers: Iterator[int] = count(1)
    parts = {
        key: _part(
            next(numbers), node, tally(data.parts[key], params.indicator.rules) if node.events else None, params, plan
        )
        for key, node in nodes
        if not node.members
    }
    groups: dict[str, Group] = {}
    for key, node in nodes:
        if node.members:
            keys = [node.member_key(key, index) for index in range(len(node.members))]
            members = tuple(parts.get(member) or groups[member] for member in keys)
            groups[key] = _group(next(numbers), node, members, params.confidence)
    root = parts.get("structure") or groups["structure"]
    verdict = Verdict.COMPLIES if root.trials.lower >= plan.probability else Verdict.DOES_NOT_COMPLY
    return System(root, tuple(parts.values()), tuple(groups.values()), verdict)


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
