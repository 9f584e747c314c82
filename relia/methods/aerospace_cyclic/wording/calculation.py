"""The worked estimates of one test, with the credit for its fixes."""

from collections.abc import Iterator
from functools import partial

from relia.document import (
    Formula,
    Heading,
    Inline,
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
    reference,
    text,
)
from relia.document.numbers import digits_apart, given, number, operand, quantity, working
from relia.document.phrases import lower
from relia.language import _
from relia.methods.aerospace_cyclic import terms
from relia.methods.aerospace_cyclic.assessment import Assessment
from relia.methods.aerospace_cyclic.counting import FixedCause, Tally
from relia.methods.aerospace_cyclic.kinds import Law
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.tables import EVENTS

MOST_WORKED = 3  # fixes worked out in full; the table gives them all


def calculation(params: Params, assessment: Assessment) -> Iterator[Part]:
    if assessment.tally.fixes:
        yield Heading(_("Credit for the fixes"), 2)
        yield from credit(assessment.tally, params)
    yield Heading(terms.probability_name(params), 2)
    yield from _probability(assessment, params)
    if params.indicator.kind:
        yield Heading(terms.indicator_name(params), 2)
        yield from _mean_time(assessment, params)


def credit(tally: Tally, params: Params) -> Iterator[Part]:
    fixes, with_damage = tally.fixes, params.indicator.rules.counts_everything
    yield paragraph(
        _(
            "The events of a cause that was fixed and has not come back are weighted by $r_i$, the probability "
            "that the fix did not remove it. Every other event has the weight 1."
        )
    )
    computed = [(index, fix) for index, fix in enumerate(fixes, 1) if fix.agreed is None and not fix.returned_at]
    worked = r"r_{@i} = \frac{@k/@m + 1}{@n + @k/@m + 1} = @r"
    lines = [
        latex(worked, i=index, k=fix.before, m=fix.count, n=fix.after, r=fix.not_removed)
        for index, fix in computed[:MOST_WORKED]
    ]
    legend = [
        ("m_i", _("the cycles in which the cause showed")),
        ("k_i, n_i", _("the cycles with no counted failure before and after its last fix")),
    ]
    general = r"r_i = \frac{k_i/m_i + 1}{n_i + k_i/m_i + 1}"
    yield Formula([general, *lines], legend, terms.article(), Origin.RECONSTRUCTED)
    columns = [
        Listed(text("$i$"), range(1, len(fixes) + 1)),
        Listed(_("Cause"), [fix.cause for fix in fixes]),
        *[Listed(_("Event"), [EVENTS["event"].choice_title(fix.event) for fix in fixes])] * with_damage,
        Listed(_("Fixed after cycle"), [fix.cycle for fix in fixes]),
        Listed(text("$m_i$"), [fix.count for fix in fixes]),
        Listed(text("$k_i$"), [fix.before for fix in fixes]),
        Listed(text("$n_i$"), [fix.after for fix in fixes]),
        Listed(text("$r_i$"), [fix.not_removed for fix in fixes], working),
        *[Listed(_("Note"), [_note(fix) for fix in fixes])] * (len(computed) < len(fixes)),
    ]
    table = listing(_("Fixes and their weights"), columns)
    yield introduced(_("Table {n} gives each fix."), table)
    yield Paragraph(_("With these weights, the effective count is"))
    lines = [_weighted("M", "m_0", tally.unfixed_failures, tally, "failure", tally.failures)]
    legend = [("m_0", _("the counted failures whose causes had no fix"))]
    if with_damage:
        lines.append(_weighted("D", "d_0", tally.unfixed_damage, tally, "damage", tally.damage))
        legend.append(("d_0", _("the same for damage; each sum is over the fixes of its own kind of event")))
    yield Formula(lines, legend, terms.article())
    shown = set(tally.events.loc[tally.events["counted"], ["cause", "cycle"]].itertuples(index=False, name=None))
    if any(fix.returned_at and (fix.cause, fix.returned_at) not in shown for fix in fixes):
        remark = _("A failure that this indicator does not count still shows that its cause has come back.")
        yield Remark(Origin.OWN_RULE, remark)


def _note(fix: FixedCause) -> str:
    if fix.returned_at:
        return _("came back in cycle {cycle}").format(cycle=number(fix.returned_at))
    return "" if fix.agreed is None else _("agreed value")


def _weighted(symbol: str, rest: str, unfixed: int, tally: Tally, event: str, total: float) -> Latex:
    fixes = [fix for fix in tally.fixes if fix.event == event]
    addends = [latex(r"@r \cdot @m", r=fix.not_removed, m=fix.count) for fix in fixes]
    summed = " + ".join(addends) if 0 < len(addends) <= MOST_WORKED else latex("@sum", sum=total - unfixed)
    return latex(
        rf"{symbol} = {rest} + \sum_i r_i m_i = @rest + @sum = @total", rest=unfixed, sum=Latex(summed), total=total
    )


def _probability(assessment: Assessment, params: Params) -> Iterator[Part]:
    tally, found, with_damage = assessment.tally, assessment.estimate, params.indicator.rules.counts_everything
    good, bad, low = Latex("k'" if with_damage else "k"), terms.against_symbol(params), lower("P")
    values: dict[str, float | str] = {
        "good": good,
        "bad": bad,
        "k": tally.clean_cycles,
        "m": tally.against,
        "p": terms.working_chance(found.probability),
    }
    legend = [
        (
            good,
            _("the cycles with no counted failure or damage")
            if with_damage
            else _("the cycles with no counted failure"),
        ),
        ("M", _("the counted failures, with credit for the fixes") if tally.fixes else _("the counted failures")),
        *[("D", _("the same for damage"))] * with_damage,
    ]
    estimate = latex(r"\hat P = \frac{@good + 1}{@good + @bad + 2} = \frac{@k + 1}{@k + @m + 2} = @p", **values)
    variance = latex(
        r"\sigma_P^2 = \frac{\hat P (1 - \hat P)}{@good + @bad + 3} = \frac{@p \cdot @q}{@k + @m + 3} = @v",
        q=1 - found.probability,
        v=number(found.variance),
        **values,
    )
    origin = Origin.OWN_RULE if with_damage else None
    yield Paragraph(_("The estimate of the probability and its variance are"))
    yield Formula([estimate, variance], legend, terms.article(), origin)
    if with_damage:
        remark = _("In the probability, its variance and its bound, a cycle with damage counts as a failed one.")
        yield Remark(Origin.OWN_RULE, remark)
    if not tally.fixes:
        remark = _(
            "For a test with no fixes the article divides the variance of the probability by $k + m + 1$. Its own "
            "general formula, and the beta distribution behind both, give $k + m + 3$, which is used here."
        )
        yield Remark(Origin.DEPARTURE, text(remark))
    yield paragraph(_("The one-sided lower bound at $\\gamma$ = {confidence} is"), confidence=given(params.confidence))
    line = latex(
        r"@low = B(1 - \gamma; @good + 1; @bad + 1) = B(@risk; @a; @b) = @bound",
        low=low,
        risk=given(1 - params.confidence),
        a=tally.clean_cycles + 1,
        b=tally.against + 1,
        bound=terms.chance(found.lower, params.required_probability),
        **values,
    )
    yield Formula([line], [quantile_legend()], terms.article(), origin)


def quantile_legend() -> tuple[str, Inline]:
    return "B(p; a; b)", text(_("the quantile of level $p$ of the beta distribution; in a spreadsheet, BETA.INV"))


def _mean_time(assessment: Assessment, params: Params) -> Iterator[Part]:
    tally, found, law = assessment.tally, assessment.estimate, params.indicator.rules.law
    values: dict[str, float | str | None] = {
        "k": tally.successes,
        "m": tally.failures,
        "e": max(tally.against, 1),
        "t": params.cycle_time_h,
        "r": quantity(found.mean_time_h, "h"),
    }
    estimate = {
        Law.START: r"\hat T = \frac{(k + 1) t}{M} = \frac{(@k + 1) \cdot @t}{@e} = @r",
        Law.MIDDLE: r"\hat T = \frac{(k + 1) t}{M} + \frac{t}{2} = \frac{(@k + 1) \cdot @t}{@e} + \frac{@t}{2} = @r",
        Law.END: r"\hat T = \frac{(k + M + 1) t}{M + D} = \frac{(@k + @m + 1) \cdot @t}{@e} = @r",
    }[law]
    meaning = text(
        _("the hours of one cycle that the norm is measured in, by formula ({n})"), n=reference("cycle-time")
    )
    yield Paragraph(_("The estimate of the mean time is"))
    yield Formula([latex(estimate, **values)], [("t", meaning)], terms.article())
    if tally.against < 1:
        yield Paragraph(_("The denominator is below 1, so it is taken as 1, as the article prescribes."))
    yield from _mean_time_variance(assessment, law, params.cycle_time_h)
    bound = {
        Law.START: r"@T = \frac{t @P}{1 - @P} = \frac{@t \cdot @p}{@q} = @r",
        Law.MIDDLE: r"@T = \frac{t @P}{1 - @P} + \frac{t}{2} = \frac{@t \cdot @p}{@q} + \frac{@t}{2} = @r",
        Law.END: r"@T = \frac{t}{1 - @P} = \frac{@t}{@q} = @r",
    }[law]
    line = latex(
        bound,
        T=lower("T"),
        P=lower("P"),
        t=params.cycle_time_h,
        p=terms.working_chance(found.lower),
        q=1 - found.lower,
        r=lower_time(assessment, params),
    )
    yield Paragraph(_("The mean time that answers to the lower bound of the probability is"))
    yield Formula([line], origin=Origin.OWN_RULE)


def lower_time(assessment: Assessment, params: Params) -> str:
    hours, norm = assessment.estimate.mean_time_lower_h, params.indicator.norm
    return quantity(hours, "h", digits_apart(hours, params.planned_norm_h, norm.to("h") if norm else None))


def _mean_time_variance(assessment: Assessment, law: Law, cycle_time_h: float) -> Iterator[Part]:
    tally, found = assessment.tally, assessment.estimate
    if found.mean_time_variance_h2 is None:
        yield Paragraph(
            _("The variance of this estimate is not defined, since the count in its denominator is below 2.")
        )
        return
    if law is Law.END:
        general = r"\sigma_T^2 = \frac{t^2 (k + M + 1)(k + M + 2)}{(M + D)(M + D - 1)} - \hat T^2"
        worked = r"\sigma_T^2 = \frac{@time^2 \cdot @a \cdot @b}{@e \cdot @less} - @mean^2 = @v^2"
        first = tally.trials + 1
    else:
        general = r"\sigma_T^2 = \frac{t^2 (k + 1)(k + M + 1)}{M^2 (M - 1)}"
        worked = r"\sigma_T^2 = \frac{@time^2 \cdot @a \cdot @b}{@e^2 \cdot @less} = @v^2"
        first = tally.successes + 1
    variance = quantity(found.mean_time_variance_h2, "h")
    spare = 4 if law is Law.END else 2  # a difference of near numbers loses digits
    shown = partial(operand, result=variance, spare=spare)
    line = latex(
        worked,
        a=shown(first),
        b=shown(tally.trials + (2 if law is Law.END else 1)),
        e=shown(tally.against),
        less=shown(tally.against - 1),
        time=terms.raised(shown(cycle_time_h)),
        mean=terms.raised(shown(found.mean_time_h)),
        v=variance,
    )
    yield Paragraph(_("Its variance is"))
    yield Formula([general, line], source=terms.article())
    if law is Law.MIDDLE:
        remark = _(
            "In the variance of the mean time the article leaves the shift $t/2$ inside the subtracted square. "
            "A shift does not change a variance, so it is left out here."
        )
        yield Remark(Origin.DEPARTURE, text(remark))
