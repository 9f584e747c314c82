"""The check of a constant rate, and the most frequent failures."""

from collections.abc import Iterator

import pandas as pd

from relia.document import Caution, Listed, Notice, Paragraph, Part, introduced, paragraph
from relia.document.ageing import p_value_text, trend_formula
from relia.document.numbers import given, number
from relia.document.pareto import ranked_failures
from relia.language import _
from relia.methods.freight_car import figures
from relia.methods.freight_car.history import FEWEST_FOR_TEST, Ranking, RateHistory
from relia.methods.freight_car.tables import CLASSES, FAILURES, Data
from relia.stats.ageing import SIGNIFICANCE
from relia.stats.rise import is_rising


def constant_rate(history: RateHistory | None) -> Iterator[Part]:
    yield Paragraph(_("The standard's formulas assume that the failure rate is constant (4.3)."))
    if history is None or history.test is None:
        sentence = _("This could not be checked: the check needs at least {n} counted failures with a run or time.")
        yield paragraph(sentence, n=FEWEST_FOR_TEST)
    else:
        yield paragraph(_("Laplace's test checks this, on the cars' ages at their counted failures:"))
        yield trend_formula(history.test)
        yield from _finding(history, history.test.statistic, p_value_text(history.test))
    if history:
        sentence = _("In figure {n}, a constant rate would keep the steps close to the straight line.")
        yield introduced(sentence, figures.cumulative_failures(history))


def _finding(history: RateHistory, statistic: float, p_value: str) -> Iterator[Part]:
    if is_rising(history.test) and not history.not_constant:
        sentence = _(
            "The two-sided $p$ = {p} is not below {limit}. But half of it, which tests for a rise alone, is, so a "
            "pass is also checked at the oldest age observed."
        )
        yield paragraph(sentence, p=p_value, limit=given(SIGNIFICANCE))
        return
    if not history.not_constant:
        sentence = _("The two-sided $p$ = {p} is not below {limit}, so the data do not contradict a constant rate.")
        yield paragraph(sentence, p=p_value, limit=given(SIGNIFICANCE))
        return
    rising = _(
        "The constant-rate model does not fit: failures become more frequent with age (Laplace test, p = {p}). "
        "The estimates are averages over the test, and older cars will do worse than they say."
    )
    falling = _(
        "The constant-rate model does not fit: failures become less frequent with age (Laplace test, p = {p}). "
        "The estimates are averages over the test, and new cars will do worse than they say."
    )
    message = (rising if statistic > 0 else falling).format(p=p_value)
    yield paragraph(_("The two-sided $p$ = {p} is below {limit}."), p=p_value, limit=given(SIGNIFICANCE))
    yield Notice(message)
    yield Caution("rate-not-constant", message)


def frequent_failures(ranking: Ranking | None, data: Data | None) -> Iterator[Part]:
    if ranking is None:
        none_counted = data is not None and data.counted.empty
        yield Paragraph(
            _("There were no counted failures.") if none_counted else _("The data name no parts or causes.")
        )
        return
    title = {"part": _("Part"), "symptom": _("Symptom"), "cause": _("Cause")}[ranking.by]
    causes = [Listed(_("Main causes"), [_causes(ranking.causes.get(name)) for name in ranking.counts.index])]
    yield ranked_failures(
        _("Table {n} ranks the counted failures."), title, ranking.counts, *causes * bool(ranking.causes)
    )


def _causes(counts: pd.Series | None) -> str:
    if counts is None:
        return ""
    named = ((FAILURES["class"].choice_title(key) if key in CLASSES else key, n) for key, n in counts.head(3).items())
    return "; ".join(f"{cause} ({number(count)})" for cause, count in named)
