"""The working behind a reservation for a rate that rises with age."""

from collections.abc import Iterator, Sequence

from relia.document.ageing import fitted_law, p_value_text, trend_check, trend_formula, under_law
from relia.document.ageing_figures import fitted_cumulative
from relia.document.blocks import Caution, Check, Outcome, Part, introduced, paragraph
from relia.document.numbers import WORKING_DIGITS, against, given, number, quantity
from relia.document.phrases import upper
from relia.document.rich_text import text
from relia.language import _
from relia.stats.ageing import SIGNIFICANCE, TrendTest
from relia.stats.rise import Rise, is_rising, p_rising


def changing_rate(test: TrendTest | None) -> Caution | None:
    if not (test and (test.rises or test.falls)):
        return None
    rising = _("The failure rate rises with age (p = {p}), though the method takes it as constant.")
    falling = _("The failure rate falls with age (p = {p}), though the method takes it as constant.")
    return Caution("rate-not-constant", (rising if test.rises else falling).format(p=p_value_text(test)))


def rise_check(test: TrendTest | None, *, reserved: bool, subject: str = "") -> Check:
    """As `trend_check`, but it also tells of a rise that only the one-sided test finds."""
    check = trend_check(test, reserved=reserved, subject=subject)
    if test is None or test.rises or not is_rising(test):
        return check
    how = _("Laplace's test for a rise, one-sided, at a significance of {level}.").format(level=given(SIGNIFICANCE))
    found = text("$U$ = {u}; $p$ = {p}.", u=number(test.statistic), p=_p_rising_text(test))
    return Check(check.assumption, Outcome.RESERVATION if reserved else Outcome.HARMLESS, how, found, subject)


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
