"""Each verdict with its grounds, the answers to the next questions, and what they recommend."""

from collections.abc import Iterator, Sequence

from relia.document import Heading, Inline, Items, Latex, Paragraph, Part, Statement, introduced, joined, latex, text
from relia.document.numbers import digits_apart, given, number, percent, quantity
from relia.language import _, ngettext
from relia.methods.freight_car import figures
from relia.methods.freight_car.assessment import Assessment
from relia.methods.freight_car.estimation import Bounds, events_and_total
from relia.methods.freight_car.history import Ranking, RateHistory
from relia.methods.freight_car.outlook import HIGHEST_CONFIDENCE, Outlook
from relia.methods.freight_car.params import Params
from relia.methods.freight_car.terms import Shown, indicator_name
from relia.methods.freight_car.wording.reservations import remedies, reservations
from relia.verdict import Verdict


def finding(outlook: Outlook, params: Params) -> Iterator[Part]:
    assessment = outlook.assessment
    yield Heading(indicator_name(assessment.indicator), 2)
    if assessment.estimate is None:
        yield Statement(assessment.verdict, _("No restoration was recorded, so there are no bounds to compare."))
        return
    grounds = _grounds(assessment, assessment.estimate.standard)
    yield Statement(assessment.verdict, grounds, reserved=params.is_reserved(assessment.reservations))
    levels = assessment.requirement.levels
    sentence = (
        _("Figure {n} shows the interval against the levels.")
        if levels
        else _("Figure {n} shows the interval against the norm.")
    )
    yield introduced(sentence, figures.interval_against_levels(assessment))
    yield Paragraph(_("The volume of the test and the margin of this verdict (A.14, A.15):"))
    yield Items([*_volume(outlook, params), *_margin(outlook)])
    yield reservations(assessment)


def _grounds(assessment: Assessment, bounds: Bounds) -> Inline:
    requirement, shown = assessment.requirement, Shown.assessed(assessment)
    low, high = (
        _("The lower bound ({value})").format(value=shown.bounds(bounds)[0]),
        _("The upper bound ({value})").format(value=shown.bounds(bounds)[1]),
    )
    worse, better = (low, high) if requirement.positive else (high, low)
    clears = requirement.clears_reject_level(bounds.value)
    below, above, not_below, not_above = _("is below"), _("is above"), _("is not below"), _("is not above")
    relation = (not_below if clears else below) if requirement.positive else (not_above if clears else above)
    level = shown.level(requirement.reject_level)
    if requirement.levels is None:
        sentence = _("{bound} {relation} the norm of {level}. Rule: clause 6.3.4 b.")
        return sentence.format(bound=worse, relation=relation, level=level)
    passes = requirement.passes_accept_level(bounds.value)
    second = (above if passes else not_above) if requirement.positive else (below if passes else not_below)
    clause = "6.3.3.3" if clears != passes else "6.3.3.1" if requirement.positive else "6.3.3.2"
    sentence = _(
        "{bound} {relation} the reject level of {level}. {other} {second} the accept level of {accept}. "
        "Rule: clause {clause}."
    )
    accept = shown.level(requirement.accept_level)
    return sentence.format(
        bound=worse, relation=relation, level=level, other=better, second=second, accept=accept, clause=clause
    )


def _volume(outlook: Outlook, params: Params) -> Iterator[Inline]:
    assessment = outlook.assessment
    unit, planned, total = assessment.indicator.total_unit, assessment.plan.total, assessment.observed.total
    if outlook.shortfall is not None:
        digits = digits_apart(total, planned)
        reached = _("The total is {total}, and the plan's {planned} is reached.")
        short = _("The total is {total}, which is {share} of the plan's {planned}.")
        share = percent(total / planned, digits_apart(total / planned, 1)) if planned else ""
        first = text(
            short if outlook.shortfall else reached,
            total=quantity(total, unit, digits),
            planned=quantity(planned, unit, digits),
            share=share,
        )
        yield joined([first, _closing_the_gap(outlook)])
    if outlook.achieved_error is not None:
        achieved = number(outlook.achieved_error, digits_apart(outlook.achieved_error, params.relative_error, least=2))
        sentence = _("The relative error achieved is {worked} = {achieved}, against the planned {planned}.")
        worked = _worked_error(assessment, params)
        yield text(sentence, worked=worked, achieved=achieved, planned=given(params.relative_error))


def _worked_error(assessment: Assessment, params: Params) -> Latex:
    kind = assessment.indicator.kind
    twice = 2 * events_and_total(kind, assessment.observed)[0]
    ratio = latex(
        r"@twice/\chi^2(@level; @twice)", twice=twice, level=given(1 - params.q if kind.positive else params.q)
    )
    return latex(r"\varepsilon = @ratio - 1" if kind.positive else r"\varepsilon = 1 - @ratio", ratio=ratio)


def _closing_the_gap(outlook: Outlook) -> str | None:
    ways = []
    if days := outlook.more_days:
        ways.append(ngettext("{n} more day of the test", "{n} more days of the test", days).format(n=number(days)))
    if cars := outlook.more_cars:
        ways.append(
            ngettext("{n} more car tested as long", "{n} more cars tested as long", cars).format(n=number(cars))
        )
    return _("To reach it would take {ways}.").format(ways=_(", or ").join(ways)) if ways else None


def _margin(outlook: Outlook) -> Iterator[Inline]:
    highest = outlook.highest_confidence
    if highest is None:
        yield _("It complies at no confidence of 0.5 or more.")
    elif highest == HIGHEST_CONFIDENCE:
        yield text(_("It complies even at a confidence of {q}."), q=given(highest))
    else:
        yield text(_("The highest confidence at which it complies is {q}."), q=given(highest))
    if outlook.run_to_comply:
        more = quantity(outlook.run_to_comply, outlook.assessment.indicator.total_unit)
        yield text(_("A further {more} in all, with no counted failure, would make it comply."), more=more)
    if count := outlook.failures_to_overturn:
        sentence = ngettext(
            "At the same total, {n} more counted failure would overturn the verdict.",
            "At the same total, {n} more counted failures would overturn the verdict.",
            count,
        )
        yield text(sentence, n=count)


def advice(outlooks: Sequence[Outlook], history: RateHistory | None, ranking: Ranking | None) -> list[Inline]:
    items: list[Inline] = []
    for outlook in outlooks:
        assessment = outlook.assessment
        if assessment.estimate is None:
            sentence = _("Record restoration times, so that “{name}” can be estimated.")
        elif assessment.verdict is Verdict.INCONCLUSIVE:
            sentence = _("Continue the test for “{name}”, or agree on the decision between the parties (6.3.3.3).")
        elif assessment.verdict is Verdict.COMPLIES:
            items += remedies(assessment)
            continue
        elif _estimate_meets_norm(assessment):
            sentence = _("Consider a longer test for “{name}”: the data neither confirm its norm nor contradict it.")
        else:
            sentence = _("Find and remove the causes of the shortfall in “{name}”, and test again.")
        items.append(text(sentence, name=indicator_name(assessment.indicator)))
    if history and history.not_constant:
        items.append(_("Find why the failure rate changes with age, and do not apply these estimates to other ages."))
    if ranking and len(ranking.counts) > 1 and ranking.counts.index[0]:
        items.append(
            text(
                _("Direct improvements first at “{name}”, which leads in counted failures."),
                name=ranking.counts.index[0],
            )
        )
    return items


def _estimate_meets_norm(assessment: Assessment) -> bool:
    value, norm = assessment.estimate.value if assessment.estimate else None, assessment.requirement.norm
    return value is None or (value >= norm if assessment.requirement.positive else value <= norm)
