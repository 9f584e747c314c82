"""The norm, the other inputs, and the probability that they require."""

from collections.abc import Iterator

from relia.document import (
    Caution,
    Formula,
    Inline,
    Origin,
    Paragraph,
    Part,
    Remark,
    facts,
    introduced,
    latex,
    paragraph,
    text,
)
from relia.document.numbers import WORKING_DIGITS, given, quantity, stated
from relia.document.phrases import assumed, norm_symbol
from relia.document.rich_text import Field
from relia.language import _
from relia.methods.aerospace_cyclic import terms
from relia.methods.aerospace_cyclic.kinds import Law, relative_error
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.planning import Plan


def norms(params: Params, plan: Plan) -> Iterator[Part]:
    yield introduced(_("Table {n} gives the inputs of the test."), facts(_("Inputs of the test"), _inputs(params)))
    yield assumed(params, "confidence", _("The confidence is γ = {value}.").format(value=given(params.confidence)))
    yield assumed(params, "max_failures", _("The most failures allowed are {value}.").format(value=params.max_failures))
    if "repeat" in params.indicator.times and params.cycle.repeat_check is None:
        yield Remark(Origin.DEFAULT, _("There are no repeated checks."))
    if params.indicator.norm:
        yield from _required_probability(params, plan, params.indicator.norm.to("h"))


def _inputs(params: Params) -> list[tuple[Inline, Field]]:
    cycle = params.cycle
    times = {
        "flight": cycle.flight,
        "operating": cycle.operating,
        "checks": cycle.checks,
        "repeat": cycle.repeat_check,
        "year": params.annual_flight_time,
    }
    rows: list[tuple[Inline, Field]] = [
        (_("Indicator"), terms.indicator_name(params)),
        (_("Norm"), terms.norm_text(params)),
        (text(_("Confidence, $\\gamma$")), given(params.confidence)),
        (text(_("Most failures allowed, $m_{\\max}$")), params.max_failures),
    ]
    if params.indicator.basis == "flight":
        rows.insert(2, (_("The norm is stated in"), _("flight hours")))
    for key, time in times.items():
        if time:
            title = text("{title}, {symbol}", title=terms.time_title(key), symbol=terms.time_symbol(key))
            rows.append((title, stated(time)))
    if cycle.repeat_rate is not None:
        rows.append((text(_("Repeated checks per cycle, $q$")), given(cycle.repeat_rate)))
    return rows


def _required_probability(params: Params, plan: Plan, norm: float) -> Iterator[Part]:
    planned, time, cycle = params.planned_norm_h, params.cycle_time_h, params.cycle
    if params.plan_on_lower_bound:
        yield Paragraph(
            _("The test is planned on the lower bound, so the norm is first reduced by its relative error:")
        )
        symbol = norm_symbol("T")
        line = latex(
            r"T = @norm (1 - \delta) = @hours \cdot (1 - @error) = @result",
            norm=symbol,
            hours=norm,
            error=relative_error(norm),
            result=quantity(planned, "h", WORKING_DIGITS),
        )
        legend = [(r"\delta", _("0.10 for a norm up to 150 h, 0.15 up to 500 h, and 0.20 above"))]
        yield Formula([line], legend, terms.article(), Origin.RECONSTRUCTED)
        message = _(
            "The test is planned on the lower bound. Passing it confirms {lowered}, not the full norm of {norm}."
        )
        yield Caution(
            "norm-lowered",
            message.format(lowered=quantity(planned, "h", WORKING_DIGITS), norm=quantity(norm, "h", WORKING_DIGITS)),
        )
    keys = params.indicator.times
    symbols = " + ".join(("q " if key == "repeat" else "") + terms.time_symbol(key) for key in keys)
    numbers = " + ".join(
        latex(r"@q \cdot @t", q=cycle.repeat_rate or 0, t=cycle.hours("repeat_check"))
        if key == "repeat"
        else latex("@t", t=cycle.hours(key))
        for key in keys
    )
    steps = ["t", symbols, *[numbers] * (len(keys) > 1), latex("@t", t=quantity(time, "h", WORKING_DIGITS))]
    yield Paragraph(_("The part of each cycle that the norm is measured in is"))
    yield Formula([" = ".join(steps)], source=terms.article(), label="cycle-time")
    template = {
        Law.START: r"P = \frac{T}{T + t} = \frac{@T}{@T + @t} = @p",
        Law.MIDDLE: r"P = \frac{2T - t}{2T + t} = \frac{2 \cdot @T - @t}{2 \cdot @T + @t} = @p",
        Law.END: r"P = \frac{T - t}{T} = \frac{@T - @t}{@T} = @p",
    }[params.indicator.rules.law]
    yield paragraph(_("The mean time $T$ then requires this probability of a good cycle:"))
    yield Formula(
        [latex(template, T=planned, t=time, p=terms.working_chance(plan.probability))], source=terms.article()
    )
