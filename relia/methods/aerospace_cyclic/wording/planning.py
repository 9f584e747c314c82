"""The staged plan with its true risk, and the plans that follow from it."""

from collections.abc import Iterator

import numpy as np

from relia.document import (
    Caution,
    Formula,
    Heading,
    Latex,
    Listed,
    Origin,
    Paragraph,
    Part,
    Remark,
    introduced,
    latex,
    listing,
    paragraph,
    text,
)
from relia.document.numbers import against, given, number, operand, quantity, with_unit, working
from relia.document.phrases import marked, subscripted
from relia.language import _, pgettext
from relia.methods.aerospace_cyclic import figures, terms
from relia.methods.aerospace_cyclic.params import Params, Prior
from relia.methods.aerospace_cyclic.planning import Plan
from relia.methods.aerospace_cyclic.reservations import late_risks
from relia.methods.aerospace_cyclic.terms import risk_text
from relia.stats.staged import stage_chances, stage_confidence


def planned_volume(params: Params, plan: Plan) -> Iterator[Part]:
    if params.structure:
        yield Paragraph(
            _("This is the plan for a test of the assembled system. The verdict from its parts does not use it.")
        )
    sentence = _(
        "Stage $m$ of the plan allows $m$ failures. Its length $n_m$ is the fewest cycles $n$ that confirm the "
        "required probability $P$ with the confidence {confidence}:"
    )
    yield paragraph(sentence, confidence=given(plan.stages.confidence))
    failures, cycles = np.arange(len(plan.cycles)), np.array(plan.cycles)
    reached = stage_confidence(plan.probability, cycles + sum(params.prior_counts), failures + params.prior_counts[1])

    def confidence(value: float) -> str:
        return against(value, plan.stages.confidence, least=4)

    level, first = given(plan.stages.confidence), confidence(reached[0])
    lines = [
        latex(r"\gamma_m = 1 - \sum_{j=0}^{m} C_{n+1}^{j} (1 - P)^j P^{n+1-j} \geq @level", level=level),
        latex(r"\gamma_0 = 1 - @p^{@n + 1} = @c", p=_base(plan, first, plan.cycles[0]), n=plan.cycles[0], c=first),
    ]
    legend = [("C_{n+1}^{j}", _("the binomial coefficient"))]
    yield Formula(
        lines[:1] if params.prior else lines,
        legend,
        _("Section 2.1 of the article, with its integral written as a sum."),
    )
    if params.prior:
        yield _prior(params.prior, plan, first)
    if params.hold_risk:
        yield Paragraph(
            _("This is the stricter plan, whose stages have a confidence above γ for the reason given below.")
        )
    yield Paragraph(
        _("A base cycle imitates one year of service. The number of base cycles, the unfinished one included, is")
    )
    per_year = subscripted("n", pgettext("subscript of a year", "y"))
    values = {"ny": per_year, "ty": terms.time_symbol("year"), "tf": terms.time_symbol("flight")}
    lines = [
        latex(
            r"@ny = @ty / @tf = @year / @flight = @n",
            year=params.annual_flight_time.to("h"),
            flight=params.cycle.hours("flight"),
            n=plan.cycles_per_year,
            **values,
        ),
        latex(
            r"L_m = \lfloor n_m / @ny \rfloor + 1, \quad L_0 = \lfloor @n / @per \rfloor + 1 = @l",
            n=plan.cycles[0],
            per=plan.cycles_per_year,
            l=plan.base_cycles[0],
            **values,
        ),
    ]
    yield Formula(lines, [(per_year, _("the typical cycles in a year"))], _("The article's introduction."))
    columns = [
        Listed(text(_("Failures allowed, $m$")), failures),
        Listed(text(_("Typical cycles, $n_m$")), cycles),
        Listed(text(_("Confidence, $\\gamma_m$")), reached, confidence),
        Listed(text(_("Base cycles, $L_m$")), plan.base_cycles),
        Listed(with_unit(_("Flight time imitated"), "h"), cycles * params.cycle.hours("flight"), number),
    ]
    if params.prior:
        columns.insert(2, Listed(_("Without the earlier evidence"), plan.own_cycles))
    yield introduced(_("Table {n} gives the stages."), listing(_("Stages of the test"), columns))


def _base(plan: Plan, result: str, power: int) -> Latex:
    """The required probability, in more digits than `result`, since a power multiplies its error."""
    return terms.raised(operand(plan.probability, result, spare=len(str(power)) + 1))


def _prior(prior: Prior, plan: Plan, reached: str) -> Iterator[Part]:
    rule = _(
        "The article lets earlier evidence shorten a test, but gives no formula. Its cycles and failures are added to "
        "those of each stage, which must still have a good cycle of its own. The estimates use this test alone."
    )
    yield marked(rule, Origin.OWN_RULE)
    sentence = _("The earlier evidence is {cycles}, with a failure count of {failures}. Its source: {source}.")
    cycles = terms.cycles(prior.successes + prior.failures)
    yield paragraph(sentence, cycles=cycles, failures=prior.failures, source=prior.source.removesuffix("."))
    pooled = plan.cycles[0] + prior.successes + prior.failures + 1
    line = latex(
        r"\gamma_0 = 1 - \sum_{j=0}^{@m} C_{@n}^{j} (1 - @p)^j \cdot @p^{@n - j} = @c,"
        r" \quad @n = @stage + @earlier + 1",
        m=prior.failures,
        n=pooled,
        p=_base(plan, reached, pooled),
        stage=plan.cycles[0],
        earlier=prior.successes + prior.failures,
        c=reached,
    )
    yield Formula([line], origin=Origin.OWN_RULE)


def true_risks(params: Params, plan: Plan) -> Iterator[Part]:
    values = {
        "nominal": given(1 - params.confidence),
        "risk": risk_text(plan.nominal.consumer_risk, params),
        "held": risk_text(plan.stricter.consumer_risk, params),
    }
    if params.structure and not params.hold_risk:
        yield paragraph(_("A test of the assembled system by this plan would have a risk of {risk}."), **values)
        return
    yield paragraph(
        _(
            "The consumer's risk is the probability that equipment which only just reaches the requirement passes. "
            "Every stage is one more chance to pass, so the true risk is the sum over the stages. In the article's "
            "plan it is"
        )
    )
    chances = {
        "nominal": stage_chances(plan.nominal.cycles, plan.probability),
        "stricter": stage_chances(plan.stricter.cycles, plan.probability),
    }
    addends = [latex("@b", b=number(each)) for each in chances["nominal"][:4]] + [r"\ldots"] * (plan.max_failures > 3)
    line = latex(r"\beta = \sum_m \beta_m = @sum = @risk", sum=Latex(" + ".join(addends)), **values)
    meaning = text(_("the binomial probability that stage $m$ is the first one passed; $\\beta_0 = P^{n_0}$"))
    yield Formula([line], [(r"\beta_m", meaning)], origin=Origin.OWN_RULE)
    if plan.nominal.consumer_risk <= 1 - params.confidence:
        yield paragraph(_("This is within the nominal risk of {nominal}, so no stricter plan is needed."), **values)
    else:
        columns = [Listed(text("$m$"), range(len(plan.cycles)))]
        for title, stages, key in (
            (_("Article's plan"), plan.nominal, "nominal"),
            (_("Stricter plan"), plan.stricter, "stricter"),
        ):
            columns += [
                Listed(text("{title}, $n_m$", title=title), stages.cycles),
                Listed(text("{title}, $\\beta_m$", title=title), chances[key], number),
            ]
        sentence = _(
            "This exceeds the nominal risk of {nominal}. The stricter plan of table {n} raises the confidence of each "
            "stage to {stages}, which brings the true risk down to {held}."
        )
        note = _("The article's plan here includes the earlier evidence, and the stricter one does not.")
        table = listing(_("The article's plan and the stricter one"), columns, note=note if params.prior else "")
        yield introduced(sentence, table, stages=given(plan.stricter.confidence), **values)
        if params.hold_risk:
            remark = _(
                "The test follows the stricter plan, which is longer than the article's, so that the true consumer's "
                "risk stays within 1 − γ."
            )
            yield Remark(Origin.DEPARTURE, remark)
        elif params.prior:
            message = _(
                "If the earlier evidence does not hold for this equipment, the plan's consumer's risk is {risk}, not "
                "the nominal {nominal}. A plan that holds {nominal} by itself needs up to {cycles}."
            )
            yield Caution("risk-above-nominal", message.format(cycles=terms.cycles(plan.stricter.cycles[-1]), **values))
        else:
            message = _(
                "The plan's true consumer's risk is {risk}, not the nominal {nominal}, since each stage is another "
                "chance to pass. A plan that holds {nominal} needs up to {cycles}."
            )
            yield Caution("risk-above-nominal", message.format(cycles=terms.cycles(plan.stricter.cycles[-1]), **values))
    if params.plan_only and (late := late_risks(plan, params)):
        sentence = _(
            "A pass from stage {stage} on will have a reservation, unless the test is run on until its lower bound "
            "meets the norm at a confidence of {confidence}."
        )
        yield paragraph(sentence, stage=min(late), confidence=given((1 + params.confidence) / 2))
    if params.indicator.norm:
        level = quantity(
            params.indicator.rules.law.mean_time(min(plan.passing_probability, 1 - 1e-16), params.cycle_time_h), "h"
        )
    else:
        level = terms.chance(plan.passing_probability)
    sentence = _(
        "Figure {n} shows the probability of passing, for a test with no fixes. To pass with a probability of "
        "{confidence}, the equipment's true indicator must be {level}."
    )
    yield introduced(
        sentence, figures.operating_characteristic(plan, params), confidence=given(params.confidence), level=level
    )


def other_plans(params: Params, plan: Plan) -> Iterator[Part]:
    if wanted := params.determination:
        yield Heading(_("Determination test"), 2)
        yield Paragraph(
            _("A test that is to measure the probability with the stated precision needs this many cycles:")
        )
        line = latex(
            r"n = \left\lceil \frac{P_0 (1 - P_0)}{\sigma_0^2} \right\rceil"
            r" = \left\lceil \frac{@p \cdot (1 - @p)}{@v} \right\rceil = @n",
            p=given(wanted.expected_probability),
            v=given(wanted.variance),
            n=plan.determination_cycles,
        )
        legend = [
            ("P_0", _("the expected probability of a good cycle")),
            (r"\sigma_0^2", _("the largest acceptable variance of its estimate")),
        ]
        yield Formula([line], legend, terms.article())
    if plan.subsystems:
        yield Heading(_("Plans of the subsystems"), 2)
        yield from _subsystems(plan, params)


def _subsystems(plan: Plan, params: Params) -> Iterator[Part]:
    longest = plan.own_cycles[-1]
    if plan.frequency_ratio is None:
        yield paragraph(
            _("The system's plan allows no failure, so each subsystem must run {cycles} with none."),
            cycles=terms.cycles(longest),
        )
    else:
        yield paragraph(
            _("The subsystems' plans follow from the system's last stage, with $n$ = {n} and $m$ = {m}:"),
            n=longest,
            m=plan.max_failures,
        )
        lines = [
            latex(
                r"R = \frac{1 - P}{m/n} = \frac{@q}{@m/@n} = @r",
                q=1 - plan.probability,
                m=plan.max_failures,
                n=longest,
                r=plan.frequency_ratio,
            ),
            r"Q_i = \frac{1 - P_i}{R^{1/s_i}}, \quad x_i = Q_i n",
        ]
        legend = [
            ("P_i", _("the subsystem's required probability")),
            ("s_i", _("the number of such subsystems in parallel")),
        ]
        yield Formula(lines, legend, terms.article(), Origin.RECONSTRUCTED)
        yield paragraph(
            _(
                "With $x_i < 1$ the subsystem must run $n$ cycles with no failure. Otherwise it is allowed "
                "$m_i = \\lfloor x_i \\rfloor + 1$ failures (one, if $x_i = 1$) in $\\lceil m_i/Q_i \\rceil$ cycles."
            )
        )
    plans, wanted = plan.subsystems, params.subsystems.values()
    columns = [
        Listed(_("Subsystem"), [each.name for each in plans]),
        Listed(text("$P_i$"), [each.probability for each in wanted]),
        Listed(text("$s_i$"), [each.redundancy for each in wanted]),
        Listed(text("$Q_i$"), [each.frequency for each in plans], working),
        Listed(text("$x_i$"), [each.expected for each in plans], terms.effective),
        Listed(_("Failures allowed"), [each.failures for each in plans]),
        Listed(_("Typical cycles"), [each.cycles for each in plans]),
    ]
    yield introduced(_("Table {n} gives the plans."), listing(_("Plans of the subsystems"), columns))
