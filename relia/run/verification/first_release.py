"""What the summary of release 0.1.0 says, given its results and parameters. This is history, and never changes.

first_release.json holds that release's sentences, in both languages, under their opening words.
"""

import json
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from relia.render.fonts import printable
from relia.run.comparison import leaves
from relia.run.verification.printed_numbers import figures_from
from relia.run.verification.script import AnyOf, OneOf, Step, Words

RELEASE = "0.1.0"
Results = Mapping[str, Any]
Parts = tuple[Step, Step]  # the grounds in the verdict's box, and what follows the box

COMPLIES, OPEN, FAILS = _VERDICTS = ("complies", "inconclusive", "does-not-comply")
_LABELS = {
    COMPLIES: ("✓ complies", "✓ соответствует"),
    OPEN: ("? inconclusive", "? решение не принято"),
    FAILS: ("✗ does not comply", "✗ не соответствует"),
}
# The number of a table or of a section. A notebook's own text has none.
_TABLE = OneOf(1, 2, None)
_ELSEWHERE = OneOf(*range(1, 100), None)


def box_and_summary(results: Results, params: Any) -> Parts:
    """The verdict's box, which the conclusion repeats, and the whole summary."""
    grounds, rest = _METHODS[results["method"]](results, params)
    box = [_label(results["verdict"]), grounds]
    return box, [box, rest, [_name(warning["message"]) for warning in results["warnings"]]]


def titles(verdict: str | None) -> list[str]:
    """Of the verdict's box, without spaces."""
    return [label.replace(" ", "") for label in _LABELS[verdict]] if verdict else [""]


@cache
def _sentences() -> dict[str, list[str]]:
    return dict(json.loads(Path(__file__).with_suffix(".json").read_bytes()))


def _say(opening: str, **values: Step) -> Step:
    def steps(sentence: str) -> list[Step]:
        pieces = re.split(r"\$[^$]*\$|\{(\w+)\}", sentence.replace("**", ""))
        return [values[piece] if n % 2 else Words(piece) for n, piece in enumerate(pieces) if piece and piece.strip()]

    return OneOf(*map(steps, _sentences()[opening]))


def _label(verdict: str | None) -> Step:
    return OneOf(*map(Words, _LABELS[verdict])) if verdict else None


def _name(name: str) -> Step:
    return OneOf(Words(name), Words(printable(name)))


def _listed(names: Sequence[str], most: int) -> Step:
    return [*map(_name, names[:most]), len(names) - most if len(names) > most else None]


def _day(iso: str | None) -> Step:
    return date.fromisoformat(iso) if iso else None


def _pick(values: Results, *keys: str) -> list[Any]:
    return [values[key] for key in keys]


def _figures_in(texts: Iterable[object]) -> Step:
    found = {text[one.start : one.end] for text in texts if isinstance(text, str) for one in figures_from(text)}
    return AnyOf(*map(Words, found))


def _ceiling(value: float) -> int:
    return math.ceil(value - 1e-9 * value)


def _freight_car(results: Results, params: Any) -> Parts:
    def name(one: Results, given: Any) -> Step:
        return _name(one["name"]) if one["name"] else given.gamma or (given.over and given.over.value)

    named = [(name(*pair), pair[0]) for pair in zip(results["indicators"], params.indicators, strict=True)]
    verdict = results["verdict"]
    if verdict is None:
        volumes = [_pick(one["planned"], "failures", "total", "cars", "duration_days") for _title, one in named]
        sized = [(cars, days) for _failures, _total, cars, days in volumes if cars and days]
        start = _say("This is a test plan, and gives no verdict. Plan:", plan=5.6 if params.plan == "none" else None)
        rows = [[title, one["norm"], volume] for (title, one), volume in zip(named, volumes, strict=True)]
        return [start, [max(column) for column in zip(*sized, strict=True)]], [_TABLE, _TABLE, rows]
    finding = {
        COMPLIES: "The test confirms the norm of every",
        OPEN: "The data do not yet decide on:",
        FAILS: "The test does not confirm the norm of:",
    }[verdict]
    levels = [_pick(one["levels"], "low", "high") if one["levels"] else None for _title, one in named]
    rows = [
        [title, one["norm"], pair, _pick(one, "estimate", "lower", "upper"), _label(one["verdict"])]
        for (title, one), pair in zip(named, levels, strict=True)
    ]
    return _say(finding, names=[title for title, one in named if one["verdict"] == verdict]), [
        _say("Table {n} gives each indicator with its one-sided", n=_TABLE, q=params.q),
        _TABLE,
        rows,
        None if all(levels) else _say("An indicator judged by its norm complies"),
        _say("An indicator judged by two levels complies") if any(levels) else None,
    ]


def _relay_mtbf(results: Results, params: Any) -> Parts:
    def with_months(hours: float) -> Step:
        return [hours, hours / params.hours_per_month]

    plan, norm = results["plan"], params.hours(params.mtbf)
    limit, most = _pick(plan, "max_time_h", "failure_limit")
    rule = [
        _say("A type complies if its total operating time", limit=limit, r=most),
        _say("The true risk is {supplier}", supplier=plan["true_supplier_risk"], consumer=plan["true_consumer_risk"]),
    ]
    judged = {name: one for name, one in results["types"].items() if one["verdict"]}
    if not judged:
        sized = {name: one for name, one in results["types"].items() if one["duration_h"]}
        rows = [[_name(name), with_months(one["duration_h"]), one["min_units"]] for name, one in sized.items()]
        opening = "This is a test plan, and gives no verdict. To confirm"
        return _say(opening, norm=norm, limit=with_months(limit), r=most), [_TABLE, _TABLE, rows, rule]
    grounds = [_say("The norm is a mean time between failures", norm=norm)]
    findings = {
        FAILS: "The norm is not confirmed for type",
        OPEN: "The data do not yet decide on type",
        COMPLIES: "The norm is confirmed for type",
    }
    for verdict, finding in findings.items():
        if names := [name for name, one in judged.items() if one["verdict"] == verdict]:
            grounds.append(_say(finding, names=_listed(names, 10)))
    some = AnyOf(*map(_name, judged), *range(1, len(judged) - 9))
    grounds.append(OneOf(None, _say("**Later data contradict the acceptance", names=some)))
    shown, note = list(judged), None
    if len(judged) > 8:
        shown = sorted(judged, key=lambda name: (-_VERDICTS.index(judged[name]["verdict"]), judged[name]["lower_h"]))[
            :8
        ]
        note = _say("These are the {shown} types", shown=8, count=len(judged), n=_ELSEWHERE)
    opening = "Table {n} gives the verdicts, with each type's"
    table = [_say(opening, n=_TABLE, end=params.end_date, q=1 - params.consumer_risk), _TABLE]
    return grounds, [table, [_relay_row(name, judged[name]) for name in shown], note, rule]


def _relay_row(name: str, one: Results) -> Step:
    decided = [_day(one["decided_on"]), one["failures_at_decision"]] if one["decided_on"] else _day(one["projected_on"])
    return [_name(name), _pick(one, "units", "failures", "estimate_h", "lower_h"), decided, _label(one["verdict"])]


def _aerospace_accelerated(results: Results, params: Any) -> Parts:
    plan, test = results["plan"], results["test"]
    by_trials = "accept_trials" in plan
    unit = "" if by_trials else "_h"
    accept = plan["accept_trials" if by_trials else "accept_h"]
    pace = params.samples * results["acceleration"]
    rule = _say(
        "The equipment complies once the test reaches",
        limit=plan["failure_limit"],
        good=plan[f"accept_level{unit}"],
        bad=plan[f"reject_level{unit}"],
        alpha=plan["true_supplier_risk"],
        beta=plan["true_consumer_risk"],
    )
    norm = params.probability
    if params.mtbf:
        norm = [params.mtbf.value, None if params.mtbf.unit == "h" else params.mtbf.to("h")]
    indicator = [params.mission_time and params.mission_time.value, norm]
    if test is None:
        times = {"expected": plan["expected_time_h"] / pace, "longest": plan["accept_h"][-1] / pace}
        lengths = [accept[0], round(plan["expected_trials"]) if by_trials else plan["expected_time_h"], accept[-1]]
        volume = [indicator, lengths, _pick(results, "equivalent_time_h", "cycle_h", "acceleration")]
        grounds = _say("This is a test plan, and gives no verdict. Samples:", samples=params.samples, **times)
        return grounds, [_TABLE, _TABLE, volume, rule]
    confidences = {"lower": 1 - params.consumer_risk, "upper": 1 - params.supplier_risk}
    row = [indicator, _pick(test, f"estimate{unit}", f"lower{unit}", f"upper{unit}"), _label(results["verdict"])]
    table = [_say("In table {n} the lower bound has a confidence", n=_TABLE, **confidences), _TABLE, row]
    return _accelerated_grounds(results, params.samples), [table, rule]


def _accelerated_grounds(results: Results, samples: int) -> Step:
    plan, test = results["plan"], results["test"]
    unit, failures = "trials" if "trials" in test else "h", test["failures"]
    stands = {"r": failures, "reached": test.get("trials", test["total_time_h"])}
    then = _say("The time on test was then", time=test["test_time_h"])
    if results["verdict"] == COMPLIES:
        return [_say("The test confirms the norm."), _say("The accept boundary was reached at", **stands), then]
    if results["verdict"] == FAILS:
        if failures == plan["failure_limit"]:
            why = _say("Failure No. {r}, which is the plan's limit", **stands)
        else:
            why = _say("Failure No. {r} came at", boundary=plan[f"reject_{unit}"][failures] or 0, **stands)
        return [_say("The test does not confirm the norm."), why, then]
    boundary = plan[f"accept_{unit}"][failures]
    left = hours_left = test["time_to_accept_h"] or 0
    if unit == "trials":
        left = boundary - test["trials"]
        hours_left = _ceiling(left / samples) * samples * plan["accept_h"][failures] / boundary
    on_test = _ceiling(hours_left / samples / results["acceleration"])
    return [
        _say("The plan has not yet decided."),
        _say("The test stands at", boundary=boundary, **stands),
        _say("With no further failure it accepts after", left=left, time=on_test),
    ]


def _aerospace_cyclic(results: Results, params: Any) -> Parts:
    def span(counts: Sequence[int]) -> Step:
        return list(dict.fromkeys((counts[0], counts[-1])))

    plan, verdict, given = results["plan"], results["verdict"], params.indicator
    required, most = plan["probability"], len(plan["cycles"]) - 1
    name = _name(given.name) if given.name else None
    norm = given.norm and [given.norm.value, params.planned_norm_h if params.plan_on_lower_bound else None]
    rule: Step = OneOf(
        _say("The equipment complies at the first stage", most=most),
        _say("Stage $m$ of the plan allows $m$ counted", most=most, symbol=None),
    )
    if verdict is None:
        grounds = [
            _say("This is a test plan, and gives no verdict. With no counted", first=plan["cycles"][0]),
            _say("With the most allowed,", most=most, last=plan["cycles"][-1]) if most else None,
        ]
        brief = [name, norm, required, params.confidence, span(plan["cycles"]), span(plan["base_cycles"])]
        determination = results.get("determination", {}).get("cycles") or None
        return grounds, [_TABLE, _TABLE, brief, plan["true_consumer_risk"], determination, rule]
    found = results.get("system") or results["estimate"]
    times = norm and [norm, found.get("mean_time_h"), found.get("mean_time_lower_h"), _label(verdict)]
    rows = [name, times, required, found["probability"], found["lower"], _label(verdict)]
    table = [_say("Table {n} gives the indicator with its one-sided", n=_TABLE, confidence=params.confidence), _TABLE]
    if "system" not in results:
        return _cyclic_grounds(results), [table, rows, rule]
    finding = "The system's lower bound, {lower}, is " + ("not below" if verdict == COMPLIES else "below")
    rule = _say("The system complies if the lower bound")
    return _say(finding, lower=found["lower"], required=required), [table, rows, rule]


def _cyclic_grounds(results: Results) -> Step:
    cycles, decision, found = results["plan"]["cycles"], results["decision"], results["estimate"]
    stage = len(cycles) - 1 if decision["stage"] is None else decision["stage"]
    values = {
        "m": stage,
        "n": cycles[stage],
        "cycle": decision["cycle"],
        "needed": decision["cycles_needed"] or 0,
        "events": round(found["effective_failures"] + found["effective_damage"], 12),
        "trials": found["successes"] + found["effective_failures"],
    }
    findings = {
        COMPLIES: ["The test was passed at cycle", "The test is passed with credit"],
        OPEN: [
            "The test is not finished. To pass it",
            "The test is not finished, but",
            "The test is not finished. The",
        ],
        FAILS: ["In cycle {cycle}, before any stage", "Even with credit for the fixes"],
    }[results["verdict"]]
    in_doubt = results["verdict"] == COMPLIES and found["lower"] < results["plan"]["probability"]
    doubt = _say("**Over the whole log, however") if in_doubt else None
    return [OneOf(*(_say(finding, **values) for finding in findings)), doubt]


def _residual_life(results: Results, params: Any) -> Parts:
    def row(name: str) -> Step:
        one = groups[name]
        lives = _pick(one, "forward_time_years", "forward_time_lower_years")
        return [_name(name), one["years"], results["required_years"], lives, _label(one["verdict"])]

    groups, extension = results["groups"], params.extension.value
    good, undecided, bad = ([one["verdict"] for one in groups.values()].count(verdict) for verdict in _VERDICTS)
    grounds: Step
    if len(groups) == 1:
        finding = {
            COMPLIES: "Extending the service of group",
            OPEN: "The data do not yet justify extending",
            FAILS: "The service of group {name} cannot",
        }[results["verdict"]]
        grounds = _say(finding, name=_figures_in(groups), extension=extension)
    else:
        finding = {0: "not justified", len(groups): "justified for every"}.get(good, "justified for {good}")
        grounds = [
            _say(
                f"Extending the service by {{extension}} is {finding}",
                extension=extension,
                good=good,
                total=len(groups),
            ),
            _say("Groups that do not meet the criteria", bad=bad) if bad else None,
            _say("Groups on which the data do not yet decide", open=undecided) if undecided else None,
        ]
    ranks = {
        name: (-_VERDICTS.index(one["verdict"]), one["forward_time_lower_years"] or 0) for name, one in groups.items()
    }
    shown = sorted(groups, key=ranks.__getitem__)[: 4 if len(groups) > 8 else None]
    table = [_TABLE, _ELSEWHERE if len(groups) > 8 else None, _TABLE, list(map(row, shown))]
    return grounds, [table, _say("A group does not comply if its estimated")]


def _flight_risk(results: Results, params: Any) -> Parts:
    def row(name: str) -> Step:
        figures = _pick(groups[name], "flights", "duration_h", "level_per_h", "acceptable_per_h")
        return [OneOf(_name(name), None) if len(groups) == 1 else _name(name), figures, _label(groups[name]["verdict"])]

    # The names and units of factors and causes may hold digits.
    titles = _figures_in([*results["factors"], *leaves(params.model_dump(include={"factors"})), *_causes(results)])
    rule, nearness = _say("A flight or a group complies if"), _say("These probabilities measure nearness")
    if results["verdict"] is None:
        limits = [
            [titles, _pick(one, "acceptable_threat", "acceptable_probability")] for one in results["factors"].values()
        ]
        grounds = _say("No flights were supplied", level=results["acceptable_probability"])
        return grounds, [_TABLE, _TABLE, limits, rule, nearness]
    groups, count = results["groups"], results["special_situation_count"]
    shown = _worst_first(groups)[: max(5, 10 - count)]
    table = [_TABLE, _ELSEWHERE if len(shown) < len(groups) else None, nearness, _TABLE, list(map(row, shown))]
    if not count:
        return _flight_grounds(results), [table, _say("No special situation was detected."), rule]
    gravest = sorted(results["special_situations"], key=lambda one: one["min_threat"])[: 10 - len(shown)]
    situations = [
        _say("{n} special situation was detected.", n=count),
        [_TABLE, _ELSEWHERE if len(gravest) < count else None, _TABLE],
        [_situation_row(one, titles) for one in gravest],
        _say("The threat coefficient $f$ is {scale} at", scale=params.threat_scale),
    ]
    return _flight_grounds(results), [table, situations, rule]


def _causes(results: Results) -> list[str]:
    return [cause for factor in results["factors"].values() for cause in factor.get("causes", ())]


def _situation_row(one: Results, titles: Step) -> Step:
    times = [value and round(value, 3) for value in _pick(one, "start_s", "length_s")]
    state = None if one["situation"] else one["state"]
    return [_name(one["flight"]), times, titles, state, titles, one["min_threat"]]


def _worst_first(levels: Results) -> list[str]:
    def rank(name: str) -> tuple[int, float]:
        one = levels[name]
        return -_VERDICTS.index(one["verdict"]), -(one["level_per_h"] or 0) / (one["acceptable_per_h"] or math.inf)

    return sorted(levels, key=rank)


def _flight_grounds(results: Results) -> Step:
    def named(levels: Results, verdict: str) -> list[str]:
        return [name for name in _worst_first(levels) if levels[name]["verdict"] == verdict]

    findings = {
        COMPLIES: ["The risk is within the acceptable level in every", "Over all the flights, the risk is within"],
        OPEN: ["The records are incomplete, and do not decide", "The records are incomplete, and do not show"],
        FAILS: ["The risk is above the acceptable level in these", "Over all the flights, the risk is above"],
    }[results["verdict"]]
    groups, flights = _listed(named(results["groups"], results["verdict"]), 5), results["flights"]
    counts = [
        _say(opening, n=len(names), total=len(flights), flights=_listed(names, 5))
        for verdict, opening in (
            (FAILS, "The acceptable level is exceeded in"),
            (OPEN, "The records are too incomplete"),
        )
        if (names := named(flights, verdict))
    ]
    return [OneOf(*(_say(one, names=groups) for one in findings)), counts or _say("Every flight is within")]


_METHODS: dict[str, Callable[[Results, Any], Parts]] = {
    "freight-car": _freight_car,
    "relay-mtbf": _relay_mtbf,
    "aerospace-accelerated": _aerospace_accelerated,
    "aerospace-cyclic": _aerospace_cyclic,
    "residual-life": _residual_life,
    "flight-risk": _flight_risk,
}
