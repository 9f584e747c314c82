"""The working behind a reservation for a rate that rises with age."""

from collections.abc import Iterator, Sequence

from relia.document.ageing import fitted_law, p_value_text, trend_formula, under_law
from relia.document.ageing_figures import fitted_cumulative
from relia.document.blocks import Caution, Check, Outcome, Part, introduced, paragraph
from relia.document.numbers import WORKING_DIGITS, against, given, number, quantity
from relia.document.phrases import upper
from relia.document.rich_text import text
from relia.language import _
from relia.stats.ageing import FEWEST_FOR_NORMAL_LAW, FEWEST_FOR_TREND, SIGNIFICANCE, TrendTest
from relia.stats.rise import Rise, is_rising, p_rising


def changing_rate(test: TrendTest | None) -> Caution | None:
    if not (test and (test.rises or test.falls)):
        return None
    rising = _("The failure rate rises with age (p = {p}), though the method takes it as constant.")
    falling = _("The failure rate falls with age (p = {p}), though the method takes it as constant.")
    return Caution("rate-not-constant", (rising if test.rises else falling).format(p=p_value_text(test)))


def rise_check(test: TrendTest | None, *, reserved: bool, subject: str = "") -> Check:
    """`reserved` says that a pass has a reservation because of the trend."""
    assumption = _("The failure rate does not change with age")
    if test is None:
        needs = _("It needs at least {n} failures, each with the run or time at which it came.")
        return Check(assumption, Outcome.NOT_CHECKED, needs.format(n=FEWEST_FOR_TREND), subject=subject)
    how, p_value = _("Laplace's test, at a significance of {level}."), p_value_text(test)
    if is_rising(test) and not test.rises:
        how, p_value = _("Laplace's test for a rise, one-sided, at a significance of {level}."), _p_rising_text(test)
    outcome = Outcome.NOT_CONTRADICTED
    if is_rising(test) or test.falls:
        outcome = Outcome.RESERVATION if reserved else Outcome.HARMLESS
    sentence = _("$U$ = {u}; the exact $p$ = {p}.") if test.events < FEWEST_FOR_NORMAL_LAW else "$U$ = {u}; $p$ = {p}."
    found = text(sentence, u=number(test.statistic), p=p_value)
    return Check(assumption, outcome, how.format(level=given(SIGNIFICANCE)), found, subject)


def _p_rising_text(test: TrendTest) -> str:
    return against(p_rising(test), SIGNIFICANCE, least=2)


def worked_rise(rise: Rise, unit: str, value_lines: Sequence[str], name: str = "") -> Iterator[Part]:
    """The test, the law, its bound on the rate, `value_lines`: the indicator at that rate, and the plot."""
    test = rise.fit.record.trend
    assert test
    sentence = _("The failures come more often as the equipment ages (one-sided $p$ = {p}):")
    yield paragraph(sentence, p=_p_rising_text(test))
    yield trend_formula(test)
    rate = quantity(rise.upper_rate, f"/{unit}", WORKING_DIGITS)
    line = under_law(upper(r"\lambda"), r"\frac{@theta \cdot @b}{@T}", rise.worst, rate, bound=True)
    yield from fitted_law(rise.fit, rise.worst, [line, *value_lines], unit)
    caption = _("Cumulative failures, observed and fitted")
    sentence = _("Figure {n} sets the fitted law against the observed failures.")
    yield introduced(sentence, fitted_cumulative(rise.fit, f"{name}. {caption}" if name else caption, unit))
