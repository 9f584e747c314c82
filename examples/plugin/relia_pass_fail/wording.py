"""The report's words. Each function gives the blocks of one section."""

from collections.abc import Iterator

import pandas as pd

from relia.document import Check, Formula, Listed, Outcome, Part, Statement, introduced, latex, listing, paragraph, text
from relia.document.numbers import given, number, probability_digits
from relia.plugin import Analysis, Verdict, _
from relia_pass_fail.inputs import LOTS, Params


def title() -> tuple[str, str]:
    """Of the report, and of its source."""
    return _("Pass/fail trials"), _("the exact binomial bounds of Clopper and Pearson")


def sample(lots: pd.DataFrame) -> Part:
    columns = [Listed(column.title, lots[column.key]) for column in LOTS.columns]
    return introduced(_("Table {n} lists the lots."), listing(_("Lots tested"), columns))


def calculation(params: Params, analysis: Analysis) -> Iterator[Part]:
    trials, failures = analysis.values["trials"], analysis.values["failures"]
    figures = _figures(params, analysis)
    yield paragraph(_("The trials number $n$ = {n}, and the failures $f$ = {f}."), n=trials, f=failures)
    yield Formula([latex(r"\hat P = 1 - \frac{f}{n} = 1 - \frac{@f}{@n} = @estimate", f=failures, n=trials, **figures)])
    yield paragraph(_("The one-sided bounds at the confidence $γ$ = {confidence} solve these equations:"), **figures)
    chance = r"\binom{n}{k} (1 - P_@i)^k P_@i^{n - k} = 1 - \gamma, \quad P_@i = @bound"
    yield Formula([latex(r"\sum_{k=0}^{f} " + chance, i=1, bound=figures["lower"])])
    yield Formula([latex(r"\sum_{k=f}^{n} " + chance, i=2, bound=figures["upper"])])
    yield paragraph(_("With no successes $P_1$ is taken as 0, and with no failures $P_2$ is taken as 1."))


def finding(params: Params, analysis: Analysis) -> Iterator[Part]:
    rule = _(
        "**Decision rule.** The items comply if the lower bound reaches the norm, and do not comply if the upper "
        "bound is below it. Otherwise the test is inconclusive."
    )
    grounds = _("At a confidence of {confidence}, the bounds are {lower} and {upper}. The norm is {norm}.")
    yield Statement(analysis.verdict, text(grounds, **_figures(params, analysis)), bool(analysis.reservations))
    yield paragraph(rule)


def assumptions(analysis: Analysis) -> Iterator[Part]:
    yield analysis.findings
    if analysis.verdict is Verdict.COMPLIES:
        outcome = Outcome.RESERVATION if analysis.findings else Outcome.NOT_CONTRADICTED
        yield Check(_("No lot is below the norm"), outcome, _("Each lot's upper bound, by Bonferroni's rule."))


def _figures(params: Params, analysis: Analysis) -> dict[str, str]:
    chances = {key: analysis.values[key] for key in ("estimate", "lower", "upper")}
    digits = probability_digits(*chances.values(), params.norm)  # so that rounding never flips a comparison
    shown = {key: number(value, digits) for key, value in chances.items()}
    return shown | {"norm": given(params.norm), "confidence": given(params.confidence)}
