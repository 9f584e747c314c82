"""The wording that methods share for the trend test, the law with ageing, and unlike units."""

from collections.abc import Iterator, Sequence

import numpy as np

from relia.document.blocks import Check, Formula, Origin, Outcome, Paragraph, Part, paragraph
from relia.document.latex import Latex, latex
from relia.document.numbers import WORKING_DIGITS, digits_apart, given, number, operand, quantity, with_unit
from relia.document.phrases import chi2_legend, upper
from relia.document.rich_text import Inline, text
from relia.language import _
from relia.stats.ageing import SIGNIFICANCE, PowerLaw, PowerLawFit, TrendTest, shape_range
from relia.stats.dispersion import CLUSTERING_LIMIT, FEWEST_EVENTS, Clustering
from relia.stats.exponential import chi2_quantile


def p_value_text(test: TrendTest) -> str:
    return number(test.p_value, digits_apart(test.p_value, SIGNIFICANCE, least=2))


def trend_formula(test: TrendTest | None = None) -> Formula:
    """With the numbers of `test` put in, if one is given."""
    line = r"U = \frac{\sum_j u_j - n/2}{\sqrt{n/12}}"
    if test:
        share_sum = number(test.share_sum, WORKING_DIGITS + len(str(test.events)))
        worked = r" = \frac{@sum - @n/2}{\sqrt{@n/12}} = @u"
        line += latex(worked, sum=share_sum, n=test.events, u=number(test.statistic))
    legend = [
        ("u_j", _("the share of the whole sample's run or time that came before the age of the failure")),
        ("n", _("the number of failures with an age; the last of a unit's several is left out if it ends its record")),
    ]
    return Formula([line], legend, _("Laplace's test of a trend."), Origin.OWN_RULE)


def ages_observed(youngest: float, oldest: float, unit: str) -> str:
    return _("from {youngest} to {oldest}").format(youngest=number(youngest), oldest=quantity(oldest, unit))


def fitted_law(fit: PowerLawFit, worst: PowerLaw, value_lines: Sequence[str], unit: str) -> Iterator[Part]:
    """The law, its best and its worst plausible parameters, and `value_lines`: the indicator under them."""
    low, high = shape_range(len(fit.record.ages))
    values = {"q": given(fit.confidence), "low": given(low), "high": given(high)}
    if fit.record.events:
        sentence = _(
            r"The law below lets the rate change with age. Of all the pairs $(\theta, b)$ with $b$ from {low} to "
            "{high} that the likelihood-ratio test allows at a confidence of {q}, the starred one is the worst for "
            "the indicator, and gives its bound."
        )
    else:
        sentence = _(
            "With no failure, the data cannot tell a constant rate from wear that has not yet shown. For each $b$ "
            r"from {low} to {high} in the law below, $\theta$ is such that the chance of no failure is 1 − {q}. The "
            "starred pair is the worst for the indicator, and gives its bound."
        )
    yield paragraph(sentence, **values)
    lines = [latex(r"\Lambda(t) = \theta (t/T)^b, \qquad T = @oldest", oldest=quantity(worst.oldest, unit, 6))]
    if fit.best:
        lines.append(latex(r"\hat{\theta} = @theta, \qquad \hat{b} = @b", theta=fit.best.theta, b=fit.best.shape))
    lines.append(latex(r"\theta^* = @theta, \qquad b^* = @b", theta=worst.theta, b=worst.shape))
    legend: list[tuple[str, Inline]] = [
        (
            r"\Lambda(t)",
            text(_("the failures that one unit expects by the age $t$; for a life, its cumulative hazard")),
        ),
        ("T", with_unit(_("the oldest age observed"), unit)),
        ("b", _("the shape: above 1 the rate rises with age, and below 1 it falls")),
    ]
    source = _("The Weibull law of a life, or the power-law process of a repaired unit, by maximum likelihood.")
    yield Formula([*lines, *value_lines], legend, source, Origin.OWN_RULE)


def under_law(
    symbol: str, template: str, law: PowerLaw, result: str, *, bound: bool, **more: tuple[str, float]
) -> Latex:
    """`symbol = template in symbols = the same in numbers = result`.

    The template's fields are @theta, @b and @T, and those of `more`, each of which is a symbol and its number.
    """
    theta, shape = (r"\theta^*", "b^*") if bound else (r"\hat{\theta}", r"\hat{b}")
    fields = {"theta": (theta, float(law.theta)), "b": (shape, float(law.shape)), "T": ("T", law.oldest), **more}
    general = latex(template, **{name: Latex(pair[0]) for name, pair in fields.items()})
    worked = latex(template, **{name: operand(pair[1], result) for name, pair in fields.items()})
    return latex(
        "@left = @general = @worked = @result", left=Latex(symbol), general=general, worked=worked, result=result
    )


def clustering_check(found: Clustering | None, *, reserved: bool, subject: str = "") -> Check:
    assumption = _("All the units have the same failure rate")
    if found is None:
        needs = _("It needs at least {n} failures, and the failures and the run or time of each of several units.")
        return Check(assumption, Outcome.NOT_CHECKED, needs.format(n=FEWEST_EVENTS), subject=subject)
    outcome = Outcome.NOT_CONTRADICTED
    if found.significant:
        outcome = Outcome.RESERVATION if reserved else Outcome.HARMLESS
    how = text(_("Dean and Lawless's test: the units differ if $z$ is above {limit}."), limit=given(CLUSTERING_LIMIT))
    statistic = number(found.statistic, digits_apart(found.statistic, CLUSTERING_LIMIT))
    return Check(assumption, outcome, how, text("$z$ = {z}.", z=statistic), subject)


def most_failing(found: Clustering, names: np.ndarray | Sequence[str]) -> str:
    """`names` are those of the units that were tested, in their order. Empty if no unit failed twice."""
    units = ", ".join(f"{names[position]} ({count})" for position, count in found.most_failing)
    return _("The most failures are on: {units}.").format(units=units) if units else ""


def clustered_rate(found: Clustering, confidence: float, unit: str, value_lines: Sequence[str]) -> Iterator[Part]:
    """The test, the widened bound on the rate, and `value_lines`: the indicator at that rate."""
    yield Paragraph(_("Failures that cluster on a few units tell less than as many spread over all of them:"))
    degrees = 2 * found.events / found.inflation + 2
    values: dict[str, float | str] = {
        "squares": found.squared_residuals, "means": found.squared_means, "d": found.events, "N": found.units,
        "z": number(found.statistic), "phi": found.inflation, "total": found.exposure, "q": given(confidence),
        "k": degrees, "chi": chi2_quantile(confidence, degrees), "bound": upper(r"\lambda"),
        "rate": quantity(found.upper_rate(confidence), f"/{unit}", WORKING_DIGITS),
    }  # fmt: skip
    lines = (
        r"z = \frac{\sum_i (n_i - \mu_i)^2 - d}{\sqrt{2 \sum_i \mu_i^2}}"
        r" = \frac{@squares - @d}{\sqrt{2 \cdot @means}} = @z",
        r"\varphi = \frac{N}{N - 1} \cdot \frac{\sum_i (n_i - \mu_i)^2}{d}"
        r" = \frac{@N}{@N - 1} \cdot \frac{@squares}{@d} = @phi",
        r"\chi^2(q; 2d/\varphi + 2) = \chi^2(@q; @k) = @chi",
        r"@bound = \frac{\varphi \chi^2(q; 2d/\varphi + 2)}{2 T_\Sigma}"
        r" = \frac{@phi \cdot @chi}{2 \cdot @total} = @rate",
    )
    legend: list[tuple[str, Inline]] = [
        ("n_i", text(_("the failures of unit $i$, of the $N$ units with $d$ failures in all"))),
        (r"\mu_i", text(_("its share of $d$, in proportion to its run or time"))),
        chi2_legend(),
    ]
    worked = [*(latex(line, **values) for line in lines), *value_lines]
    yield Formula(worked, legend, _("Dean and Lawless's test, and the quasi-Poisson bound."), Origin.OWN_RULE)
