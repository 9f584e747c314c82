"""The norm, the other inputs and the levels."""

from collections.abc import Iterator

from relia.document import Formula, Inline, Latex, Origin, Paragraph, Part, Remark, facts, introduced, paragraph
from relia.document.numbers import GIVEN_DIGITS, given, number, stated, with_unit
from relia.document.phrases import assumed, chi2_legend
from relia.document.rich_text import Field
from relia.language import _
from relia.methods.aerospace_accelerated.params import Params
from relia.methods.aerospace_accelerated.planning import Plan
from relia.methods.aerospace_accelerated.terms import hours, indicator_name, line, norm_text, scheme_name, symbols
from relia.stats.exponential import chi2_quantile


def norms(params: Params, plan: Plan) -> Iterator[Part]:
    rows: list[tuple[str, Field]] = [
        (indicator_name(params), norm_text(params)),
        (_("Supplier's risk α"), given(params.supplier_risk)),
        (_("Consumer's risk β"), given(params.consumer_risk)),
        (_("Ratio of the levels D"), given(params.level_ratio)),
        (_("Samples n"), params.samples),
        (_("Test cycles N"), params.cycles),
        (_("Life to first overhaul"), stated(params.life_limit) if params.life_limit else None),
        (_("Scheme"), scheme_name(params.scheme) if params.factors.names else None),
    ]
    table = facts(_("Inputs of the test"), [row for row in rows if row[1]])
    yield introduced(_("Table {n} gives the norm and the other inputs of the test."), table)
    yield from _straddling_levels(params, plan) if plan.straddling_limit else _levels(params, plan)
    yield assumed(params, "cycles", _("The test has three cycles, the fewest that the article allows."))
    if "scheme" not in params.model_fields_set and params.factors.names:
        yield Remark(Origin.DEFAULT, _("No scheme is named, so the factors act one after another."))


def _levels(params: Params, plan: Plan) -> Iterator[Part]:
    ratio, need = given(params.level_ratio), plan.need
    if plan.trials:
        sentence = _(
            "A trial is one mission of {tm} = {time} of equivalent time. The probabilities that it fails, at the "
            "reject level and at the accept level, are"
        )
        yield paragraph(sentence, time=hours(plan.unit_h, GIVEN_DIGITS), **symbols())
        lines = [
            line(r"q_\beta = 1 - P = 1 - @norm = @bad", norm=given(params.probability), bad=need.bad),
            line(r"q_\alpha = q_\beta / D = @bad / @ratio = @good", bad=need.bad, ratio=ratio, good=need.good),
        ]
    else:
        sentence = _("The norm is the reject level, $T_\\beta$ = {level}, and the accept level is")
        yield paragraph(sentence, level=hours(plan.unit_h, GIVEN_DIGITS))
        template = r"T_\alpha = D \cdot T_\beta = @ratio \cdot @bad = @good"
        lines = [line(template, ratio=ratio, bad=plan.unit_h, good=hours(plan.indicator_at(need.good)))]
    yield Formula(lines, source=_("The article, planning of accelerated tests."))


def _straddling_levels(params: Params, plan: Plan) -> Iterator[Part]:
    limit = plan.straddling_limit
    assert limit and params.mtbf
    yield Paragraph(_("There is earlier evidence that the norm is met, so the levels lie on either side of it:"))
    lines = [
        line(
            r"T_@side = \frac{2 r T}{\chi^2(@level; 2r)} = \frac{2 \cdot @r \cdot @norm}{@quantile} = @result",
            side=Latex(side),
            level=Latex(level),
            r=limit,
            norm=params.mtbf.to("h"),
            quantile=chi2_quantile(probability, 2 * limit),
            result=hours(plan.indicator_at(rate)),
        )
        for side, level, probability, rate in (
            (r"\alpha", r"\alpha", params.supplier_risk, plan.need.good),
            (r"\beta", r"1 - \beta", 1 - params.consumer_risk, plan.need.bad),
        )
    ]
    meaning = _("the failure limit of the single-stage test for the given risks and ratio")
    legend: list[tuple[str, Inline]] = [
        ("T", with_unit(_("the norm"), "h")),
        ("r", _("the failure limit of the contract's plan") if params.boundaries else meaning),
        chi2_legend(),
    ]
    yield Formula(lines, legend, _("The article, planning of accelerated tests."), Origin.RECONSTRUCTED)
    yield paragraph(_("Their ratio, {ratio}, takes the place of $D$ below."), ratio=number(1 / plan.need.good, 5))
    if not params.boundaries:
        remark = _(
            "The article sets the levels from the plan's own failure limit. Here they are set from the single-stage "
            "limit, because a sequential plan that holds its risks needs a higher limit than the one that set "
            "its levels."
        )
        yield Remark(Origin.DEPARTURE, remark)
