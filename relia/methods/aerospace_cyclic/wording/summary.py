"""The summary page and the conclusion."""

from collections.abc import Iterator, Sequence

from relia.document import (
    Inline,
    Paragraph,
    Part,
    Statement,
    Table,
    facts,
    introduced,
    joined,
    paragraph,
    standing,
    text,
)
from relia.document.numbers import NO_VALUE, WORKING_DIGITS, digits_apart, given, number, quantity
from relia.document.phrases import rule_paragraph
from relia.document.rich_text import Field
from relia.document.support import no_further
from relia.language import _
from relia.methods.aerospace_cyclic import terms
from relia.methods.aerospace_cyclic.assessment import Assessment
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.planning import Plan
from relia.methods.aerospace_cyclic.system import System
from relia.methods.aerospace_cyclic.terms import risk_text
from relia.methods.aerospace_cyclic.wording.calculation import lower_time
from relia.methods.aerospace_cyclic.wording.findings import statement


def summary(params: Params, plan: Plan, judged: Assessment | System | None) -> Iterator[Part]:
    yield _statement(params, plan, judged)
    if judged is None:
        yield introduced(
            _("Table {n} gives the main figures of the plan."), facts(_("The plan in brief"), _brief(params, plan))
        )
    else:
        header = [_("Indicator"), _("Norm"), _("Estimate"), _("Lower bound"), _("Verdict")]
        table = Table(_("Indicator and verdict"), header, _rows(params, plan, judged), "lrrrl")
        sentence = _("Table {n} gives the indicator with its one-sided lower bound at $\\gamma$ = {confidence}.")
        yield introduced(sentence, table, confidence=given(params.confidence))
    yield decision_rule(params, judged)


def decision_rule(params: Params, judged: Assessment | System | None) -> Paragraph:
    if isinstance(judged, System):
        rule = _(
            "The system complies if the lower bound of its probability of a good cycle, found from the tests of its "
            "parts, is at least the required probability. Otherwise it does not comply."
        )
    elif judged and judged.tally.fixes:
        rule = _(
            "Stage $m$ of the plan allows $m$ counted events in $n_m$ cycles. With $k$ the cycles that had no counted "
            "failure, and {symbol} the events weighted for the fixes, the equipment complies if, at any moment and for "
            "some stage, $k + M \\geq n_m$ and {symbol} $\\leq m$. Failing that, it does not comply if $k + M$ has "
            "reached the end of the last stage while {symbol} exceeds {most} (‡). Otherwise the result is inconclusive."
        )
    else:
        rule = _(
            "The equipment complies at the first stage $m$ whose $n_m$ cycles have at most $m$ counted events. It does "
            "not comply if the events exceed {most} before that. Until one of these happens the result is inconclusive."
        )
    worded = text(rule, symbol=terms.against_symbol(params), most=params.max_failures)
    return rule_paragraph(worded)


def conclusion(params: Params, plan: Plan, judged: Assessment | System | None) -> Iterator[Part]:
    yield _statement(params, plan, judged)
    if judged:
        sentence = _("{name} (norm {norm}), at a confidence of {confidence}: {verdict}.")
        values = {"name": terms.indicator_name(params), "norm": _norm(params), "confidence": given(params.confidence)}
        yield paragraph(sentence, verdict=_standing(params, judged), **values)
        yield _ages(params, judged)
    if not isinstance(judged, System):
        sentence = _("The plan's true consumer's risk, computed for a test with no fixes, is {risk}.")
        yield paragraph(sentence, risk=risk_text(plan.stages.consumer_risk, params))


def _standing(params: Params, judged: Assessment | System) -> Inline:
    return standing(judged.verdict, params.is_reserved(judged.scrutiny.codes))


def _ages(params: Params, judged: Assessment | System) -> Paragraph:
    if isinstance(judged, System):
        cycles = min(part.cycles for part in judged.parts)
        sentence = _("Every part was observed for at least {cycles}, or {time} of flight.")
    else:
        cycles = judged.tally.cycles
        sentence = _("The equipment was observed for {cycles} in all, or {time} of flight.")
    observed = sentence.format(cycles=terms.cycles(cycles), time=quantity(cycles * params.cycle.hours("flight"), "h"))
    return Paragraph(no_further(observed))


def _statement(params: Params, plan: Plan, judged: Assessment | System | None) -> Statement:
    if judged:
        return statement(judged, plan, params)
    sentence = _("This is a test plan, and gives no verdict. With no counted event the test takes **{first}**.")
    longest = _("With the most allowed, {most}, it takes **{last}**.")
    values: dict[str, Field] = {
        "first": terms.cycles(plan.cycles[0]),
        "last": terms.cycles(plan.cycles[-1]),
        "most": plan.max_failures,
    }
    return Statement(None, joined([text(sentence, **values), text(longest, **values) if plan.max_failures else None]))


def _norm(params: Params) -> str:
    if not params.plan_on_lower_bound:
        return terms.norm_text(params)
    lowered = quantity(params.planned_norm_h, "h", WORKING_DIGITS)
    return _("{norm}, lowered to {lowered}").format(norm=terms.norm_text(params), lowered=lowered)


def _brief(params: Params, plan: Plan) -> list[tuple[Inline, Field]]:
    def span(counts: Sequence[int]) -> str:
        return "–".join(dict.fromkeys(number(count) for count in (counts[0], counts[-1])))

    rows: list[tuple[Inline, Field]] = [(terms.indicator_name(params), _norm(params))]
    if params.indicator.norm:
        rows.append((terms.probability_name(params), "≥\u00a0" + terms.required(params)))
    rows += [
        (text(_("Confidence, $\\gamma$")), given(params.confidence)),
        (_("Typical cycles"), span(plan.cycles)),
        (_("Base cycles (years of service)"), span(plan.base_cycles)),
        (_("True consumer's risk"), risk_text(plan.stages.consumer_risk, params)),
    ]
    if plan.determination_cycles:
        rows.append((_("Cycles of a determination test"), plan.determination_cycles))
    return rows


def _rows(params: Params, plan: Plan, judged: Assessment | System) -> list[list[Field]]:
    found = judged.root.trials if isinstance(judged, System) else judged.estimate
    required = "≥\u00a0" + terms.required(params, found.lower, found.probability)
    chances = [required, terms.chance(found.probability, plan.probability), terms.chance(found.lower, plan.probability)]
    verdict = _standing(params, judged)
    if not params.indicator.norm:
        return [[terms.indicator_name(params), *chances, verdict]]
    times = [NO_VALUE, NO_VALUE]
    if isinstance(judged, Assessment):
        mean = judged.estimate.mean_time_h
        times = [quantity(mean, "h", digits_apart(mean, params.planned_norm_h)), lower_time(judged, params)]
    return [
        [terms.indicator_name(params), _norm(params), *times, verdict],
        [terms.probability_name(params), *chances, verdict],
    ]
