"""The check of a constant rate, and the most frequent failures."""

from collections.abc import Iterator

import pandas as pd

from relia.document import Caution, Formula, Listed, Notice, Origin, Paragraph, Part, introduced, latex, paragraph
from relia.document.numbers import digits_apart, given, number, with_unit
from relia.document.pareto import ranked_failures
from relia.language import _
from relia.methods.freight_car import figures
from relia.methods.freight_car.history import FEWEST_FOR_TEST, SIGNIFICANCE, Ranking, RateHistory
from relia.methods.freight_car.tables import CLASSES, FAILURES, Data


def constant_rate(history: RateHistory | None) -> Iterator[Part]:
    yield Paragraph(_("The standard's formulas assume that the failure rate is constant (4.3)."))
    if history is None or history.test is None:
        sentence = _("This could not be checked: the check needs at least {n} counted failures with a run or time.")
        yield paragraph(sentence, n=FEWEST_FOR_TEST)
    else:
        test = history.test
        yield paragraph(_("The pooled Laplace test checks this. Failures in the test: {n}."), n=history.failures)
        line = r"U = \frac{\sum_j (t_j - E_j/2)}{\sqrt{\sum_j E_j^2/12}} = \frac{@offset}{@spread} = @u"
        legend = [
            ("t_j", with_unit(_("the car's run or time at the failure"), history.unit)),
            ("E_j", with_unit(_("the same car's total in the test"), history.unit)),
        ]
        worked = latex(line, offset=test.offset, spread=test.spread, u=number(test.statistic))
        yield Formula([worked], legend, _("Clause 4.3 of the standard, note 1."), Origin.OWN_RULE)
        yield from _finding(
            history, test.statistic, number(test.p_value, digits_apart(test.p_value, SIGNIFICANCE, least=2))
        )
    if history:
        sentence = _("In figure {n}, a constant rate would keep the steps close to the straight line.")
        yield introduced(sentence, figures.cumulative_failures(history))


def _finding(history: RateHistory, statistic: float, p_value: str) -> Iterator[Part]:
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
