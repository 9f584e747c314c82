"""The sequential plan with its true risks, and the equivalent time."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from relia.document import (
    Formula,
    Inline,
    Latex,
    Listed,
    Origin,
    Paragraph,
    Part,
    Remark,
    Table,
    introduced,
    listing,
    paragraph,
    reference,
    text,
)
from relia.document.numbers import (
    GIVEN_DIGITS,
    WORKING_DIGITS,
    against,
    fixed,
    given,
    number,
    operand,
    percent,
    stated,
    with_unit,
)
from relia.document.rich_text import Field
from relia.language import _
from relia.methods.aerospace_accelerated import figures
from relia.methods.aerospace_accelerated.params import Params
from relia.methods.aerospace_accelerated.planning import Plan
from relia.methods.aerospace_accelerated.terms import exposure_text, hours, line, symbols
from relia.stats.sequential_design import TIME_DECIMALS, Lines, RatedPlan


def sequential_plan(plan: Plan) -> Iterator[Part]:
    if plan.rated.lines:
        yield from _lines(plan, plan.rated.lines)
    else:
        yield Paragraph(_("The plan is the contract's own, and is taken as it is."))
    sentence = _(
        "Table {n} gives the boundaries. Its last two columns are the probabilities that the test ends in acceptance "
        "with that many failures, for equipment at the accept level and at the reject level."
    )
    yield introduced(sentence, replace(_boundaries(plan), label="boundaries"))


def _lines(plan: Plan, lines: Lines) -> Iterator[Part]:
    yield Paragraph(
        _(
            "The boundaries are two parallel lines with Wald's slope. Their intercepts and the cut were moved from "
            "Wald's values until both true risks were within the nominal ones."
        )
    )
    per_failure, per_exposure = plan.need.slopes
    general = (
        r"\frac{\ln D + g}{g} = \frac{@log + @g}{@g}" if plan.trials else r"\frac{\ln D}{1 - 1/D} = \frac{@log}{@g}"
    )
    log_ratio = per_failure - per_exposure * plan.trials
    slope, cut = given(lines.slope), given(lines.cut_off)
    accept, reject = (
        line(r"@slope \cdot r @sign @size", slope=slope, sign=Latex("-" if at < 0 else "+"), size=given(abs(at)))
        for at in (lines.accept, lines.reject)
    )
    worked = [
        line(f"s = {general} = @slope", log=operand(log_ratio, slope), g=operand(per_exposure, slope), slope=slope),
        line(r"@accept = \min(@at; @cut)", at=accept, cut=cut),
        line(r"@reject = @at, \quad @rlim = @limit", at=reject, limit=lines.failure_limit),
    ]
    in_trials = _("the boundaries, in trials, rounded up and down respectively")
    legend = [
        ("r", _("the number of counted failures")),
        (line("@accept, @reject"), in_trials if plan.trials else text(_("the boundaries, in multiples of $T_\\beta$"))),
        (line("@rlim"), _("the failure that always rejects")),
    ]
    if plan.trials:
        worked.insert(0, line(r"g = \ln \frac{1 - q_\alpha}{1 - q_\beta} = @g", g=per_exposure))
    yield Formula(worked, legend, origin=Origin.OWN_RULE)
    remark = _(
        "The article asks for a truncated sequential plan that keeps both risks, but does not print its tables of "
        "plans. The plan here was found by a search, and its risks are computed exactly."
    )
    yield Remark(Origin.OWN_RULE, remark)


def _boundaries(plan: Plan) -> Table:
    boundaries = plan.boundaries
    reject, accept = np.array([*boundaries.reject, math.inf], dtype=float), np.append(boundaries.accept, math.nan)

    def shown(value: float, digits: int = WORKING_DIGITS) -> str:
        return _("always") if value == math.inf else number(float(f"{value:.12g}"), digits)

    def in_units(value: float) -> str:
        rounded = plan.rated.lines and not plan.trials and math.isfinite(value)
        return fixed(value, TIME_DECIMALS) if rounded else shown(value, GIVEN_DIGITS)

    unit = _("trials") if plan.trials else text(r"$T_\beta$")
    letter = "q" if plan.trials else "T"
    columns = [
        Listed(text("$r$"), range(len(accept))),
        Listed(text(_("Reject up to, {unit}"), unit=unit), reject, in_units),
        Listed(text(_("Accept from, {unit}"), unit=unit), accept, in_units),
        Listed(text(_("Reject up to, {unit}"), unit=_("h")), reject * plan.unit_h, shown),
        Listed(text(_("Accept from, {unit}"), unit=_("h")), accept * plan.unit_h, shown),
    ]
    for side, rate in ((r"\alpha", plan.need.good), (r"\beta", plan.need.bad)):
        chances = np.append(plan.performance(rate).accepted, math.nan)
        title = text(_("Probability at {level}"), level=Latex(f"{letter}_{side}"))
        columns.append(Listed(title, chances, lambda chance: fixed(chance, 5)))
    return listing(_("Boundaries of the plan"), columns, note=_("Times are the total equivalent time of all samples."))


def true_risks(params: Params, plan: Plan) -> Iterator[Part]:
    yield Paragraph(
        _(
            "The probabilities are exact. The distribution of the failure count is carried from each boundary value "
            "to the next, and whatever has reached a boundary is taken out:"
        )
    )
    step = (
        r"\binom{d}{r - j} q^{r - j} (1 - q)^{d - r + j}" if plan.trials else r"\frac{(d/T)^{r - j}}{(r - j)!} e^{-d/T}"
    )
    legend = [
        ("p_k(r)", _("the probability that the test reaches the k-th boundary value with r failures")),
        ("d", _("the step from the previous boundary value")),
        ("q", _("the true probability that a trial fails")) if plan.trials else ("T", _("the true MTBF")),
    ]
    yield Formula([rf"p_k(r) = \sum_{{j \le r}} p_{{k - 1}}(j) {step}"], legend, origin=Origin.OWN_RULE)
    yield paragraph(_("The sums of the last two columns of table {n} give the true risks:"), n=reference("boundaries"))
    alpha, beta = plan.rated.supplier_risk, plan.rated.consumer_risk
    template = r"\alpha' = 1 - @accepted = @alpha, \quad \beta' = @beta"
    yield Formula([line(template, accepted=fixed(1 - alpha, 5), alpha=fixed(alpha, 5), beta=fixed(beta, 5))])
    yield from _comparison(params, plan)
    sentence = _("Figure {n} shows how the plan treats equipment of any true reliability.")
    yield introduced(sentence, figures.operating_characteristic(plan))


def _comparison(params: Params, plan: Plan) -> Iterator[Part]:
    def row(name: str, rated: RatedPlan) -> list[Field]:
        risks = [
            against(rated.supplier_risk, params.supplier_risk),
            against(rated.consumer_risk, params.consumer_risk),
        ]
        lengths = [hours(length * plan.unit_h, 3) for length in (rated.expected_exposure, rated.plan.cut_off)]
        return [name, *risks, rated.plan.failure_limit, *lengths]

    rows = [row(_("This plan"), plan.rated)]
    if plan.textbook:
        rows.append(row(_("Wald's, unadjusted"), plan.textbook))
    header: list[Inline] = [_("Plan"), text(r"$\alpha'$"), text(r"$\beta'$"), text("{rlim}", **symbols())]
    header += [_("Expected time"), _("Cut-off time")]
    sentence = _("Table {n} adds the total equivalent time: that expected at the accept level, and the longest.")
    yield introduced(sentence, Table(_("True risks and length of the test"), header, rows))
    if plan.single:
        sentence = _(
            "A single-stage test with the nominal risks would need {single}, with a failure limit of {limit}. The "
            "expected length of this plan is {share} of that."
        )
        share = percent(plan.rated.expected_exposure / plan.single.exposure)
        single = exposure_text(plan.single.exposure, plan, 3)
        yield paragraph(sentence, single=single, limit=plan.single.failure_limit, share=share)


def equivalent_time(params: Params, plan: Plan) -> Iterator[Part]:
    if params.equivalent_time:
        sentence = _("The programme sets the equivalent time of each sample, {te} = {time}.")
        yield paragraph(sentence, time=hours(plan.equivalent_time_h, GIVEN_DIGITS), **symbols())
    else:
        yield Paragraph(_("The equivalent time of each sample is its share of the plan's expected time:"))
        template = r"@te = \frac{\bar{t}}{n} = \frac{@total}{@n} = @result"
        worked = line(template, total=plan.expected_time_h, n=plan.samples, result=hours(plan.equivalent_time_h))
        legend = [(r"\bar{t}", with_unit(_("the expected total time at the accept level"), "h"))]
        yield Formula([worked], legend, _("The article, planning of accelerated tests."))
        yield Remark(Origin.DEFAULT, _("The equivalent time is the plan's expected time at the accept level, over n."))
    sentence = _(
        "The test cycle is sized so that {cycles} of them make up this time. Cycles are repeated until the plan "
        "decides, which takes at most {most} of equivalent time for each sample."
    )
    yield paragraph(sentence, cycles=params.cycles, most=hours(plan.cut_off_h / plan.samples))
    if params.life_limit:
        yield paragraph(_("Both are within the life to first overhaul, {life}."), life=stated(params.life_limit))
