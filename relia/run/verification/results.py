"""The results that a report states, against those that its inputs give."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel

from relia.language import _
from relia.run import manifest
from relia.run.comparison import TOLERANCE, codes, differing_results, missing_results, without_wording
from relia.run.verification.corrections import Correction
from relia.run.verification.evidence import Evidence, Unverifiable
from relia.run.verification.findings import Finding, Mark, excerpt
from relia.verdict import Verdict, verdict_word

Results = dict[str, Any]
Difference = tuple[str, Any, Any]
_SHOWN_DIFFERENCES = 10
# Each release has its own, so they are told of, and not compared.
_REMARKS = ("warnings", "reservations", "accepted_reservations")


class _Remark(BaseModel):
    code: str
    message: str


class _Common(BaseModel):
    method: str
    verdict: Verdict | None
    warnings: list[_Remark]
    reservations: list[_Remark] = []


def stated_results(evidence: Evidence) -> Results:
    copies = {files[manifest.RESULTS] for files in (evidence.files, evidence.attached) if manifest.RESULTS in files}
    try:
        (stated,) = map(json.loads, copies)
        _Common.model_validate(stated)
    except (ValueError, RecursionError):
        raise Unverifiable(_("results.json is missing or damaged, or is not the one attached to the PDF.")) from None
    return dict(stated)


def compare_with_this_build(stated: Results, computed: Results) -> list[Finding]:
    differences = [*differing_results(stated, computed, exact=False), *missing_results(stated, computed)]
    return _told(differences) or [_agreement(stated, exactly=stated == computed)]


@dataclass(frozen=True)
class EarlierResults:
    findings: list[Finding] = field(default_factory=list)
    # What the earlier release is known to give, where the stated results leave it on a correction's word alone.
    in_doubt_against: Results | None = None


def compare_with_another_build(
    stated: Results, computed: Results, corrections: Sequence[Correction], undone: Results | None
) -> EarlierResults:
    """`undone` was computed with the corrections undone, if any of them can be."""
    expected = _in_the_order_of(stated, undone or computed)
    left = _differences(stated, expected)
    on_their_word = [fix for fix in corrections if not (fix.undo and undone)]
    excused = [
        one for one in left if any(fix.covers(one[0]) or (fix.undo and one[0] == "verdict") for fix in on_their_word)
    ]
    if faults := _told([one for one in left if one not in excused]):
        return EarlierResults(faults)
    changed = _differences(stated, computed)
    findings = [_correction(fix, own) for fix in corrections if (own := [one for one in changed if fix.covers(one[0])])]
    reserved = [one for one in computed.get("reservations", ()) if one["code"] not in codes(stated, "reservations")]
    for one in reserved:
        message = _("a pass now has a reservation: {message}").format(message=one["message"])
        findings.append(Finding(Mark.CORRECTED, message, "reservation"))
    if findings or changed:
        findings.append(verdict_now(computed))
    if any(key.endswith("verdict") for key, *_values in excused):
        findings.append(unconfirmed())
    elif changed:
        findings.insert(
            0, Finding(Mark.AGREES, _("the results, but for those that relia has since corrected"), "results")
        )
    else:
        findings.insert(0, _agreement(stated, exactly=False))
    return EarlierResults([*findings, *_new_warnings(stated, computed)], expected if excused else None)


def _in_the_order_of(stated: Results, computed: Results) -> Results:
    """A release may sort the types or groups otherwise."""
    tables = {
        key: table for key, table in computed.items() if isinstance(table, dict) and isinstance(stated.get(key), dict)
    }
    return computed | {
        key: {name: table[name] for name in stated[key] if name in table} | table for key, table in tables.items()
    }


def verdict_now(computed: Results) -> Finding:
    message = _("relia has since corrected this; the verdict would now be: {verdict}")
    return Finding(Mark.CORRECTED, message.format(verdict=_verdict(computed)), "verdict-now")


def unconfirmed() -> Finding:
    message = _("the verdict or a summary figure is one that relia has since corrected, and cannot compute as it did")
    return Finding(Mark.UNCONFIRMED, message, "correction")


def _differences(stated: Results, computed: Results) -> list[Difference]:
    compared = {key: value for key, value in stated.items() if key not in _REMARKS}
    found = list(differing_results(without_wording(compared), without_wording(computed), exact=False))
    # A later release adds keys, but not an indicator, a type or a group with a verdict of its own.
    dropped = missing_results(compared, {key: value for key, value in computed.items() if key in compared})
    return found + [one for one in dropped if isinstance(one[2], dict) and _is_judged_item(one, stated)]


def _is_judged_item(difference: Difference, stated: Results) -> bool:
    table, _dot, name = difference[0].partition(".")
    others = stated[table].values() if isinstance(stated[table], dict) and "." not in name else [None]
    return "verdict" in difference[2] and all(isinstance(one, dict) for one in others)


def _told(differences: Sequence[Difference]) -> list[Finding]:
    message = _("the result {key}: the report has {stated}, and the inputs give {computed}")
    return [
        Finding(
            Mark.DIFFERS,
            message.format(key=excerpt(key), stated=excerpt(str(was)), computed=excerpt(str(now))),
            "results",
        )
        for key, was, now in differences[:_SHOWN_DIFFERENCES]
    ]


def _correction(correction: Correction, differences: Sequence[Difference]) -> Finding:
    key, was, now = differences[0]
    message = _("{what} For example, {key} was {stated}, and is now {computed}")
    values = {"key": excerpt(key), "stated": _brief(was), "computed": _brief(now)}
    return Finding(Mark.CORRECTED, message.format(what=_(correction.what), **values), "correction")


def _brief(value: Any) -> str:
    return f"{value:.6g}" if isinstance(value, float) else excerpt(json.dumps(value, ensure_ascii=False))


def _new_warnings(stated: Results, computed: Results) -> Iterator[Finding]:
    for warning in computed["warnings"]:
        if warning["code"] not in codes(stated, "warnings"):
            message = _("this relia also warns ({code}): {message}").format(**warning)
            yield Finding(Mark.NOTE, message, "warning")


def _agreement(results: Results, *, exactly: bool) -> Finding:
    within = _("the results, within a relative {tolerance}; the verdict is: {verdict}")
    message = _("the results, exactly; the verdict is: {verdict}") if exactly else within
    return Finding(Mark.AGREES, message.format(tolerance=f"{TOLERANCE:g}", verdict=_verdict(results)), "results")


def _verdict(results: Mapping[str, Any]) -> str:
    verdict = Verdict(results["verdict"]) if results["verdict"] else None
    return verdict_word(verdict, reserved=bool(results.get("reservations")))
