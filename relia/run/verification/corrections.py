"""The results that relia has corrected since an earlier release, so that its honest reports do not read as forgeries.

To add one, add a `Correction` to the table at the end. A correction excuses nothing on its own word: see `undo`.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from relia.language import N_
from relia.run.verification.evidence import release_number
from relia.verdict import Verdict, worst

Results = dict[str, Any]


@dataclass(frozen=True)
class Correction:
    """`applies` and `undo` take the results computed today, and the parameters. They never see the report's own.

    `undo` changes those results into what the earlier release gave, and the report must then agree with them. Without
    it, `keys` may differ; but a report whose verdicts or summary figures differ is then not confirmed.
    """

    method: str
    keys: str  # in results.json, with spaces between them. Each covers what is under it, and * is any name
    what: str  # a sentence for the auditor
    applies: Callable[[Results, Any], object] = lambda _results, _params: True
    undo: Callable[[Results, Any], None] | None = None
    since: str = "0.2.0"  # the first release that has it

    def covers(self, key: str) -> bool:
        patterns = (re.escape(pattern).replace(r"\*", ".+") for pattern in self.keys.split())
        return bool(re.fullmatch(rf"({'|'.join(patterns)})(\..+)?", key, re.DOTALL))


def corrections_for(release: tuple[int, ...], results: Results, params: Any) -> list[Correction]:
    later = (one for one in CORRECTIONS if one.method == results["method"] and release < release_number(one.since))
    return [one for one in later if one.applies(results, params)]


def _groups_with_few_failures(results: Results, _params: Any) -> list[Results]:
    return [group for group in results["groups"].values() if group["failures"] < 10]


def _bound_by_a_constant_rate(results: Results, params: Any) -> None:
    for group in _groups_with_few_failures(results, params):
        bound, ranks = 1 / group["rate_upper"], group["tests"]["ageing"]
        ageing = bool(ranks and ranks["p_value"] < params.significance and group["failures"] >= 1.5 * group["years"])
        found = {name: name in group["obstacles"] for name in ("criterion-failed", "criterion-missing", "beyond-limit")}
        found |= {"too-little-experience": bound < results["required_years"], "ageing": ageing}
        order = ("criterion-failed", "too-little-experience", "ageing", "criterion-missing", "beyond-limit")
        obstacles = [name for name in order if found[name]]
        verdict = Verdict.INCONCLUSIVE if obstacles else Verdict.COMPLIES
        group |= {
            "forward_time_lower_years": bound,
            "ageing": ageing,
            "obstacles": obstacles,
            "outlasts_unit": bound >= params.unit_years_left or None,
            "verdict": Verdict.DOES_NOT_COMPLY if found["criterion-failed"] else verdict,
        }
    results["verdict"] = worst(Verdict(group["verdict"]) for group in results["groups"].values())


def _passed_before_the_end(results: Results, _params: Any) -> bool:
    return bool(results.get("fixes") and results["decision"]["cycle"] and results["verdict"] == Verdict.COMPLIES)


def _whole_log_decision(results: Results) -> tuple[Verdict, int | None] | None:
    """And its stage. None if it is inconclusive: the results do not tell how many more cycles were needed."""
    found, stages = results["estimate"], results["plan"]["cycles"]
    stage = math.ceil(round(found["effective_failures"] + found["effective_damage"], 12))
    trials = round(found["successes"] + found["effective_failures"], 12)
    if stage < len(stages) and trials >= stages[stage]:
        return Verdict.COMPLIES, stage
    return (Verdict.DOES_NOT_COMPLY, None) if trials >= stages[-1] else None


def _judge_the_whole_log(results: Results, _params: Any) -> None:
    # A fix whose cause never came back to the log took no part.
    if (decision := _whole_log_decision(results)) and any(fix["not_removed"] < 1 for fix in results["fixes"].values()):
        results["verdict"], stage = decision
        results["decision"] |= {"stage": stage, "cycle": None}


_PASS_STANDS = N_("A test with fixes is now passed at the first moment when it meets the condition.")

CORRECTIONS = [
    Correction(
        "aerospace-cyclic",
        "system subsystems.*.verdict verdict",
        N_("Failures of redundant items now count in the trials of a system's part."),
        applies=lambda results, _params: "system" in results,
    ),
    Correction("aerospace-cyclic", "verdict decision", _PASS_STANDS, _passed_before_the_end, _judge_the_whole_log),
    Correction(
        "aerospace-cyclic",
        "verdict decision",
        _PASS_STANDS,
        applies=lambda results, params: _passed_before_the_end(results, params) and not _whole_log_decision(results),
    ),
    Correction(
        "residual-life",
        "groups.*.forward_time_lower_years groups.*.ageing groups.*.verdict groups.*.obstacles groups.*.outlasts_unit "
        "verdict",
        N_("With fewer than 10 failures, the bound on the residual life now allows for wear."),
        applies=_groups_with_few_failures,
        undo=_bound_by_a_constant_rate,
    ),
    Correction(
        "residual-life",
        "groups verdict",
        N_("The unfinished last year of the records is now tested with the others."),
        applies=lambda _results, params: (params.observed_until.month, params.observed_until.day) != (12, 31),
    ),
    Correction(
        "freight-car",
        "indicators.*.lower indicators.*.upper indicators.*.verdict indicators.*.exact indicators.*.levels "
        "indicators.*.outlook verdict",
        N_("A test that ended with one failure, or before its planned failures, is now taken as ended by time."),
        applies=lambda _results, params: params.plan in ("failures", "time-or-failures"),
    ),
    Correction("freight-car", "constant_rate", N_("The test for a trend now weighs each car by its run.")),
    Correction(
        "relay-mtbf",
        "types.*.total_time_h types.*.estimate_h types.*.lower_h types.*.decided_on types.*.failures_at_decision "
        "types.*.projected_on types.*.projected_rejection_on types.*.verdict verdict",
        N_("A unit that was commissioned after the end of the data no longer earns hours."),
        applies=lambda results, params: results["verdict"] and params.commissioning == "average",
    ),
]
