"""The norms, the other inputs, the planned volume and the levels."""

from collections.abc import Iterator, Sequence

from relia.document import (
    Caution,
    Formula,
    Heading,
    Latex,
    Origin,
    Paragraph,
    Part,
    Remark,
    Table,
    facts,
    introduced,
    latex,
    paragraph,
)
from relia.document.numbers import GIVEN_DIGITS, WORKING_DIGITS, given, quantity, with_unit
from relia.language import _
from relia.methods.freight_car.assessment import Requirement
from relia.methods.freight_car.kinds import Kind
from relia.methods.freight_car.params import Indicator, Params
from relia.methods.freight_car.planning import Basis, Plan
from relia.methods.freight_car.terms import Shown, limit_symbol, name, norm_symbol, norm_text, plan_name
from relia.methods.freight_car.wording.calculation import value_at
from relia.stats.exponential import chi2_quantile


def norms(params: Params, plans: Sequence[Plan], requirements: Sequence[Requirement]) -> Iterator[Part]:
    yield introduced(_("Table {n} gives the inputs of the test."), facts(_("Inputs of the test"), _inputs(params)))
    yield from _defaults(params)
    any_levels = any(requirement.levels for requirement in requirements)
    header = [_("Indicator"), _("Norm"), *[_("Reject level"), _("Accept level")] * any_levels]
    rows = []
    for plan, requirement in zip(plans, requirements, strict=True):
        shown = Shown.of(plan.indicator, requirement)
        levels = [requirement.reject_level if requirement.levels else None, requirement.accept_level]
        rows.append([name(plan.indicator), norm_text(plan.indicator), *map(shown.level, levels * any_levels)])
    yield introduced(_("Table {n} gives the norms."), Table(_("Norms"), header, rows))
    for plan, requirement in zip(plans, requirements, strict=True):
        yield from _levels(plan, requirement, params)


def _inputs(params: Params) -> list[tuple[str, str]]:
    planning = params.planning
    numbers = [
        (_("Confidence q"), params.q),
        (_("Limiting relative error ε"), params.relative_error),
        (_("Supplier's risk α"), params.supplier_risk),
        (_("Consumer's risk β"), params.consumer_risk),
        (_("Cars available"), planning.cars),
        (_("Agreed number of failures"), planning.stop_failures),
    ]
    quantities = [(_("Time available"), planning.duration), (_("Daily run of a car"), planning.daily_run)]
    return [
        (_("Test plan"), plan_name(params)),
        *((title, given(value)) for title, value in numbers if value),
        *((title, quantity(value.value, value.unit, GIVEN_DIGITS)) for title, value in quantities if value),
    ]


def _defaults(params: Params) -> Iterator[Remark]:
    if params.confidence is None:
        by_risk = _("The confidence is q = 1 − β = {q} (5.5.1).")
        yield Remark(
            Origin.DEFAULT,
            (by_risk if params.consumer_risk else _("The confidence is q = {q}.")).format(q=given(params.q)),
        )
    if "relative_error" not in params.model_fields_set:
        yield Remark(Origin.DEFAULT, _("The relative error is ε = {error}.").format(error=given(params.relative_error)))
    if "plan" not in params.model_fields_set:
        yield Remark(Origin.DEFAULT, _("No plan is named, so the test is treated as unplanned (5.6)."))


def _levels(plan: Plan, requirement: Requirement, params: Params) -> Iterator[Part]:
    indicator = plan.indicator
    if indicator.reject_level and indicator.number(indicator.reject_level) != requirement.reject_level:
        message = _("For “{name}” the reject level was given as the better of the two. The levels were swapped.")
        yield Caution("levels-swapped", message.format(name=name(indicator)))
    if indicator.levels:
        sentence = _(
            "The levels of “{name}” are the bounds that an estimate equal to the norm would get with $d$ = {d} "
            "(6.3.4 a)."
        )
        yield paragraph(sentence, name=name(indicator), d=plan.failures)
    if requirement.ratio is None:
        return
    lines = []
    if params.supplier_risk and params.consumer_risk and isinstance(indicator.level_ratio, str):
        above, below = (chi2_quantile(p, 2 * plan.failures) for p in (1 - params.consumer_risk, params.supplier_risk))
        line = r"D = \frac{\chi^2(1 - \beta; 2@d)}{\chi^2(\alpha; 2@d)} = \frac{@above}{@below} = @ratio"
        lines.append(latex(line, d=limit_symbol(), above=above, below=below, ratio=requirement.ratio))
    better = r"@rate \cdot @ratio" if indicator.kind.of_restorations else r"\frac{@rate}{@ratio}"
    rate_symbol = norm_symbol(r"\rho" if indicator.kind is Kind.AVAILABILITY else r"\lambda")
    general = value_at(indicator, latex(better, rate=rate_symbol, ratio=Latex("D")), worked=False)
    worked = value_at(
        indicator, latex(better, rate=indicator.model.rate(requirement.norm), ratio=requirement.ratio), worked=True
    )
    result = Shown.of(indicator, requirement)(requirement.accept_level)
    lines.append(latex(r"R_\alpha = @general = @worked = @result", general=general, worked=worked, result=result))
    yield paragraph(_("The reject level of “{name}” is its norm, and the accept level is"), name=name(indicator))
    legend = [("D", _("the ratio of the levels")), (rate_symbol, _("the value at which the indicator equals its norm"))]
    yield Formula(lines, legend, _("Clause 6.3.2 of the standard."), Origin.OWN_RULE)


def planned_volume(plan: Plan, params: Params) -> Iterator[Part]:
    indicator = plan.indicator
    yield Heading(_("Planned volume: {name}").format(name=name(indicator)), 2)
    yield from _planned_failures(plan, params)
    if plan.mean is None or plan.total is None:
        return
    unit = indicator.total_unit
    lines = [_mean_line(indicator, plan.mean)] if indicator.gamma or indicator.value_unit != unit else []
    values: dict[str, float | str | None] = {
        "norm": norm_symbol("T"), "d": limit_symbol(), "mean": plan.mean, "failures": plan.failures,
        "total": plan.total, "result": quantity(plan.total, unit, WORKING_DIGITS), "per_day": plan.per_day,
    }  # fmt: skip
    lines.append(latex(r"T_\Sigma = @norm \cdot @d = @mean \cdot @failures = @result", **values))
    legend: list[tuple[str, str]] = [(norm_symbol("T"), with_unit(_("the norm as a mean"), unit))]
    planning = params.planning
    if plan.per_day and planning.duration:
        line = r"N = \left\lceil \frac{T_\Sigma}{t \cdot S} \right\rceil"
        line += r" = \left\lceil \frac{@total}{@days \cdot @per_day} \right\rceil = @cars"
        lines.append(latex(line, days=planning.duration.to("day"), cars=plan.cars, **values))
    if plan.per_day and planning.cars:
        line = r"t = \frac{T_\Sigma}{N \cdot S} = \frac{@total}{@cars \cdot @per_day} = @days"
        lines.append(latex(line, cars=planning.cars, days=quantity(plan.duration_days, "day"), **values))
    sized = plan.cars is not None
    if sized:
        legend += [("N", _("the number of cars")), ("t", with_unit(_("the duration of each car's test"), "day"))]
        legend.append(("S", with_unit(_("a car's run or time in a day"), unit)))
    yield Formula(
        lines, legend, _("Formulas (5.1) to (5.3) of the standard.") if sized else _("Formula (5.1) of the standard.")
    )


def _planned_failures(plan: Plan, params: Params) -> Iterator[Part]:
    values: dict[str, float | str | None] = {
        "d": limit_symbol(),
        "n": plan.failures,
        "q": given(params.q),
        "error": given(params.relative_error),
    }
    if plan.basis is Basis.AGREED:
        yield paragraph(_("The parties agreed on {d} = {n} (5.3, note 1)."), **values)
    elif plan.basis is Basis.TABLE:
        yield paragraph(
            _("For $q$ = {q} and $\\varepsilon$ = {error}, the standard's table B.1 gives {d} = {n}."), **values
        )
    else:
        sentence = _(
            "The standard's table B.1 has no entry for $q$ = {q} and $\\varepsilon$ = {error}, so {d} was computed. "
            "It is {n}, the smallest number for which"
        )
        yield paragraph(sentence, **values)
        positive = plan.indicator.kind.positive
        level, relation = ("1 - q", r"\le 1 +") if positive else ("q", r"\ge 1 -")
        quantile = chi2_quantile(1 - params.q if positive else params.q, 2 * plan.failures)
        line = rf"\frac{{2d}}{{\chi^2({level}; 2d)}} = \frac{{@twice}}{{@quantile}} = @ratio {relation} \varepsilon"
        ratio = quantity(2 * plan.failures / quantile, None, 7)
        yield Formula([latex(line, twice=2 * plan.failures, quantile=quantile, ratio=ratio)], origin=Origin.OWN_RULE)
    if plan.mean is None:
        yield Paragraph(_("An availability sets no mean time between failures, so no total time follows from it."))


def _mean_line(indicator: Indicator, mean: float) -> Latex:
    expression = {
        Kind.SURVIVAL: r"\frac{@t}{-\ln @norm}",
        Kind.RESTORATION_PROBABILITY: r"\frac{@t}{-\ln(1 - @norm)}",
        Kind.FAILURE_RATE: r"\frac{1}{@norm}",
    }.get(indicator.kind, r"\frac{@norm}{-\ln(@gamma/100)}")
    general = latex(expression, t=Latex("t"), norm=norm_symbol("R"), gamma=Latex(r"\gamma"))
    worked = latex(
        expression, t=indicator.model.over, norm=given(indicator.number(indicator.norm)), gamma=indicator.gamma
    )
    result = quantity(mean, indicator.total_unit, WORKING_DIGITS)
    return latex(
        "@symbol = @general = @worked = @result", symbol=norm_symbol("T"), general=general, worked=worked, result=result
    )
