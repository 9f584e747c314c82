"""The results that relia has corrected since an earlier release, so that its honest reports do not read as forgeries.

To add one, add a `Correction` to the table. If it can change a verdict or a summary figure, give it an `undo`.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from relia.language import N_
from relia.run.verification import earlier_ways
from relia.run.verification.evidence import release_number

UNDONE = "undone.json"  # the results with the corrections undone, among the files that were built again


@dataclass(frozen=True)
class Correction:
    """With `undo`, the report is computed once more in the old way, and must agree with that.

    Without it, `keys` may differ; but a report whose verdicts or summary figures differ is then not confirmed.
    """

    method: str
    keys: str  # in results.json, with spaces between them. Each covers what is under it, and * is any name
    what: str  # a sentence for the auditor
    undo: Callable[[], None] | None = None
    since: str = "0.2.0"  # the first release that has it

    def covers(self, key: str) -> bool:
        patterns = (re.escape(pattern).replace(r"\*", ".+") for pattern in self.keys.split())
        return bool(re.fullmatch(rf"({'|'.join(patterns)})(\..+)?", key, re.DOTALL))


CORRECTIONS = [
    Correction(
        "aerospace-cyclic",
        "system subsystems",
        N_("Failures of redundant items now count in the trials of a system's part."),
        earlier_ways.leave_out_redundant_failures,
    ),
    Correction(
        "aerospace-cyclic",
        "decision",
        N_("A test with fixes is now passed at the first moment when it meets the condition."),
        earlier_ways.judge_only_the_whole_log,
    ),
    Correction(
        "residual-life",
        "groups.*.forward_time_lower_years",
        N_("With fewer than 10 failures, the bound on the residual life now allows for wear."),
        earlier_ways.bound_few_failures_by_a_constant_rate,
    ),
    Correction(
        "residual-life",
        "groups.*.tests groups.*.homogeneous groups.*.ageing",
        N_("The tests of the flow now take in the unfinished last year, and a trend among few failures."),
        earlier_ways.examine_only_whole_years,
    ),
    Correction("residual-life", "groups.*.laws", N_("An element's life now counts from its recorded installation.")),
    Correction(
        "freight-car",
        "indicators",
        N_("A test that ended with one failure, or before its planned failures, is now taken as ended by time."),
        earlier_ways.end_by_failures_as_planned,
    ),
    Correction("freight-car", "constant_rate", N_("The test for a trend now weighs each car by its run.")),
    Correction(
        "relay-mtbf",
        "types",
        N_("A unit that was commissioned after the end of the data no longer earns hours."),
        earlier_ways.start_each_unit_after_the_mean_delay,
    ),
]


def corrections_for(method: str, release: tuple[int, ...]) -> list[Correction]:
    return [one for one in CORRECTIONS if one.method == method and release < release_number(one.since)]


def undo_all(corrections: Sequence[Correction]) -> None:
    for correction in corrections:
        if correction.undo:
            correction.undo()
