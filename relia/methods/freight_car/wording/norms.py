"""The norms, the other inputs and the levels."""

from collections.abc import Iterator, Sequence

from relia.document import Caution, Formula, Latex, Origin, Part, Remark, Table, facts, introduced, latex, paragraph
from relia.document.numbers import given, operand, stated
from relia.document.phrases import assumed, norm_symbol
from relia.language import _
from relia.methods.freight_car.assessment import Requirement
from relia.methods.freight_car.kinds import Kind
from relia.methods.freight_car.params import Indicator, Params
from relia.methods.freight_car.planning import Plan
from relia.methods.freight_car.terms import Shown, indicator_name, limit_symbol, norm_text, plan_name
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
        rows.append([indicator_name(plan.indicator), norm_text(plan.indicator), *map(shown.level, levels * any_levels)])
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
        *((title, stated(value)) for title, value in quantities if value),
    ]


def _defaults(params: Params) -> Iterator[Part]:
    if params.confidence is None:
        by_risk = _("The confidence is q = 1 − β = {q} (5.5.1).")
        yield Remark(
            Origin.DEFAULT,
            (by_risk if params.consumer_risk else _("The confidence is q = {q}.")).format(q=given(params.q)),
        )
    elif params.consumer_risk and params.q < round(1 - params.consumer_risk, 12):
        message = _(
            "The confidence of {q} is below the {needed} that the consumer's risk asks for (5.5.1). A pass has a "
            "reservation unless it also holds at {needed}."
        )
        needed = given(1 - params.consumer_risk)
        yield Caution("confidence-below-risk", message.format(q=given(params.q), needed=needed))
    yield assumed(
        params, "relative_error", _("The relative error is ε = {error}.").format(error=given(params.relative_error))
    )
    yield assumed(params, "plan", _("No plan is named, so the test is treated as unplanned (5.6)."))


def _levels(plan: Plan, requirement: Requirement, params: Params) -> Iterator[Part]:
    indicator = plan.indicator
    if indicator.reject_level and indicator.number(indicator.reject_level) != requirement.reject_level:
        message = _("For “{name}” the reject level was given as the better of the two. The levels were swapped.")
        yield Caution("levels-swapped", message.format(name=indicator_name(indicator)))
    if requirement.levels and not requirement.levels.low <= requirement.norm <= requirement.levels.high:
        message = _("The levels of “{name}” do not contain its norm, as 6.3.1 asks, so they do not test that norm.")
        yield Caution("levels-miss-norm", message.format(name=indicator_name(indicator)))
    if indicator.levels:
        sentence = _(
            "The levels of “{name}” are the bounds that an estimate equal to the norm would get with $d$ = {d} "
            "(6.3.4 a)."
        )
        yield paragraph(sentence, name=indicator_name(indicator), d=plan.failures)
    if requirement.ratio is None:
        return
    lines = []
    is_computed = isinstance(indicator.level_ratio, str)
    if params.supplier_risk and params.consumer_risk and is_computed:
        above, below = (chi2_quantile(p, 2 * plan.failures) for p in (1 - params.consumer_risk, params.supplier_risk))
        line = r"D = \frac{\chi^2(1 - \beta; 2@d)}{\chi^2(\alpha; 2@d)} = \frac{@above}{@below} = @ratio"
        lines.append(latex(line, d=limit_symbol(), above=above, below=below, ratio=requirement.ratio))
    better = r"@rate \cdot @ratio" if indicator.kind.of_restorations else r"\frac{@rate}{@ratio}"
    rate_symbol = norm_symbol(r"\rho" if indicator.kind is Kind.AVAILABILITY else r"\lambda")
    lines += _rate_at_norm(indicator, requirement.norm, rate_symbol)
    general = value_at(indicator, latex(better, rate=rate_symbol, ratio=Latex("D")), worked=False)
    result = Shown.of(indicator, requirement)(requirement.accept_level)
    rate, ratio = operand(indicator.model.rate(requirement.norm), result), operand(requirement.ratio, result)
    worked = value_at(indicator, latex(better, rate=rate, ratio=ratio), worked=True)
    lines.append(latex(r"R_\alpha = @general = @worked = @result", general=general, worked=worked, result=result))
    yield paragraph(
        _("The reject level of “{name}” is its norm, and the accept level is"), name=indicator_name(indicator)
    )
    meaning = _("the ratio of the levels") if is_computed else _("the ratio of the levels, as given with the norm")
    legend = [("D", meaning), (rate_symbol, _("the value at which the indicator equals its norm"))]
    yield Formula(lines, legend, _("Clause 6.3.2 of the standard."), Origin.OWN_RULE)


def _rate_at_norm(indicator: Indicator, norm: float, symbol: Latex) -> list[Latex]:
    if indicator.kind is Kind.FAILURE_RATE:
        return []
    expression = {
        Kind.SURVIVAL: r"\frac{-\ln @norm}{@t}",
        Kind.RESTORATION_PROBABILITY: r"\frac{-\ln(1 - @norm)}{@t}",
        Kind.AVAILABILITY: r"\frac{1}{@norm} - 1",
    }.get(indicator.kind, r"\frac{-\ln(@gamma/100)}{@norm}" if indicator.gamma else r"\frac{1}{@norm}")
    worked = latex(expression, t=indicator.model.over, norm=given(norm), gamma=indicator.gamma)
    return [latex("@symbol = @worked = @rate", symbol=symbol, worked=worked, rate=indicator.model.rate(norm))]
