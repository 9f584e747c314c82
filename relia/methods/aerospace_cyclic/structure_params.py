"""The parameters of a system that is judged from the tests of its parts."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from relia.inputs.fields import Conflict, Count, PositiveCount, Section, Share, TableSource, Text, YesNo
from relia.language import _

MOST_CYCLES = 10**12
Cycles = Annotated[PositiveCount, Field(le=MOST_CYCLES)]
CyclesOrNone = Annotated[Count, Field(le=MOST_CYCLES)]


class Fix(Section):
    not_removed: Share
    """Chance not removed — an agreed chance that the fix did not remove the cause, in place of the computed one."""


class Node(Section):
    """A part with its test results, or a `series` or `parallel` group of nodes."""

    name: Text | None = None
    """Name — of the part or the group."""
    series: "list[Node] | None" = None
    """In series — the parts that must all work."""
    parallel: "list[Node] | None" = None
    """In parallel — the parts of which one is enough."""
    identical: YesNo = False
    """Identical — the parallel parts are of one design, so their trials are pooled."""
    successes: CyclesOrNone | None = None
    """Good cycles — a part's cycles with no counted failure."""
    failures: CyclesOrNone | None = None
    """Failed cycles — a part's cycles with a counted failure."""
    events: TableSource | None = None
    """Events — a part's own log, in place of `successes` and `failures`."""
    cycles_done: Cycles | None = None
    """Cycles done — the cycles that the part's log covers."""
    fixes: dict[str, Fix] = Field(default_factory=dict)
    """Fixes — agreed values for the fixes in the part's log, by cause."""

    @property
    def members(self) -> "list[Node]":
        return self.series or self.parallel or []

    def walk(self, key: str = "structure") -> "Iterator[tuple[str, Node]]":
        """Each node with its dotted key, members before their group."""
        for index, member in enumerate(self.members):
            yield from member.walk(self.member_key(key, index))
        yield key, self

    def member_key(self, key: str, index: int) -> str:
        return f"{key}.{'series' if self.series else 'parallel'}.{index}"

    def conflicts(self) -> Iterator[Conflict]:
        counts = [key for key in ("successes", "failures") if getattr(self, key) is not None]
        forms = [key for key in ("series", "parallel", "events") if getattr(self, key) is not None] + counts[:1]
        if len(forms) != 1:
            yield forms[-1] if forms else "", _("give one of: series, parallel, successes with failures, or events.")
            return
        if self.identical and self.parallel is None:
            yield "identical", _("only a parallel group can be identical. Put this key beside parallel.")
        if self.events is None:
            for key in ("cycles_done", "fixes"):
                if getattr(self, key):
                    yield key, _("this key goes with a table of events. Add the table, or remove the key.")
        if forms[0] in ("series", "parallel"):
            if not self.members:
                yield forms[0], _("the group is empty. List its parts.")
            return
        if not self.name:
            yield forms[0], _("the part has no name. Add one.")
        if len(counts) == 1:
            yield counts[0], _("successes and failures go together. Give both.")
        elif counts and not (self.successes or self.failures):
            yield "successes", _("the part has no cycles at all. Enter its test results.")
