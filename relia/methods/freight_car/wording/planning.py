"""The planned volume of the test (section 5)."""

from collections.abc import Iterator

from relia.document import Caution, Formula, Heading, Latex, Origin, Paragraph, Part, latex, paragraph
from relia.document.numbers import WORKING_DIGITS, given, operand, quantity, with_unit
from relia.document.phrases import norm_symbol, subscripted
from relia.language import _, pgettext
from relia.methods.freight_car.kinds import Kind
from relia.methods.freight_car.params import Indicator, Params
from relia.methods.freight_car.planning import Basis, Plan
from relia.methods.freight_car.terms import indicator_name, limit_symbol
from relia.stats.exponential import chi2_quantile


def planned_volume(plan: Plan, params: Params) -> Iterator[Part]:
    indicator = plan.indicator
    yield Heading(_("{name}: planned volume").format(name=indicator_name(indicator)), 2)
    yield from _planned_failures(plan, params)
    if plan.mean is None or plan.total is None:
        return
    unit = indicator.total_unit
    if unit == "km" and not plan.per_day and (params.planning.duration or params.planning.cars):
        yield Caution("daily-run-missing", _("No daily run is given, so a run in km is not turned into cars and days."))
    lines = [_mean_line(indicator, plan.mean)] if indicator.gamma or indicator.value_unit != unit else []
    total = quantity(plan.total, unit, WORKING_DIGITS)
    duration = subscripted("t", pgettext("subscript", "test"))  # a plain t may be the span of a probability
    values: dict[str, float | str | None] = {
        "norm": norm_symbol("T"),
        "t": duration,
        "d": limit_symbol(),
        "mean": operand(plan.mean, total, spare=1),
        "failures": plan.failures,
        "total": plan.total,
        "result": total,
        "per_day": plan.per_day,
    }
    lines.append(latex(r"T_\Sigma = @norm \cdot @d = @mean \cdot @failures = @result", **values))
    legend: list[tuple[str, str]] = [(norm_symbol("T"), with_unit(_("the norm as a mean"), unit))]
    planning = params.planning
    if plan.per_day and planning.duration:
        line = r"N = \left\lceil \frac{T_\Sigma}{@t \cdot S} \right\rceil"
        line += r" = \left\lceil \frac{@total}{@days \cdot @per_day} \right\rceil = @cars"
        lines.append(latex(line, days=planning.duration.to("day"), cars=plan.cars, **values))
    if plan.per_day and planning.cars:
        line = r"@t = \left\lceil \frac{T_\Sigma}{N \cdot S} \right\rceil"
        line += r" = \left\lceil \frac{@total}{@cars \cdot @per_day} \right\rceil = @days"
        lines.append(latex(line, cars=planning.cars, days=quantity(plan.whole_days, "day"), **values))
    sized = plan.cars is not None
    if sized:
        legend += [("N", _("the number of cars")), (duration, with_unit(_("the duration of each car's test"), "day"))]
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
        sentence = _(
            "For $q$ = {q}, $\\varepsilon$ = {error} and an indicator that is better when {better}, the standard's "
            "table B.1 plans for {d} = {n} failures or restorations."
        )
        yield paragraph(sentence, better=_("higher") if plan.indicator.kind.positive else _("lower"), **values)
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
        worked = latex(line, twice=2 * plan.failures, quantile=operand(quantile, ratio), ratio=ratio)
        yield Formula([worked], origin=Origin.OWN_RULE)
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
