"""What the tests of a group's flow found, and the trends fitted to it."""

import math
from collections.abc import Iterator

from relia.document import Inline, Table, joined, text
from relia.document.numbers import NO_VALUE, given, number, percent, quantity, working
from relia.language import _
from relia.methods.residual_life.assessment import Assessment
from relia.methods.residual_life.homogeneity import AGEING_LEAST_MEAN, FlowTests, simulated_samples
from relia.methods.residual_life.life import Dropped, LifeEstimate, Trend
from relia.methods.residual_life.terms import form_name, p_against
from relia.stats.trend_renewal import BoundedClock


def flow_finding(assessment: Assessment, table: Table) -> Inline:
    tests = assessment.tests
    if not tests.leaps and all(p_value is None for p_value in tests.deciding_p_values.values()):
        finding = _("There are too few whole years to test the flow (table {n}), so it is taken as homogeneous.")
    elif tests.is_ageing and tests.is_homogeneous:
        finding = _("The flow passes as homogeneous, but it is **ageing** (table {n}).")
    elif tests.is_ageing:
        finding = _("The flow is not homogeneous, and it is **ageing** (table {n}).")
    elif tests.rejects("ageing"):
        finding = _(
            r"The counts show signs of a rise (table {n}). But with $\bar{v}$ under {least} the standard does not use "
            "that test, so ageing is not established."
        ).replace("{least}", given(AGEING_LEAST_MEAN))
    elif tests.is_homogeneous:
        finding = _("The flow is homogeneous, and ageing is not found (table {n}).")
    elif tests.randomness and tests.rejects("randomness") and tests.randomness.score < 0:
        finding = _("The flow is not homogeneous: it is **falling** (table {n}).")
    else:
        finding = _("The flow is not homogeneous, but ageing is not found (table {n}).")
    return joined([sizes(assessment), text(finding, n=table), part_year_finding(assessment)])


def sizes(assessment: Assessment) -> Inline:
    group, tests = assessment.group, assessment.tests
    return text(
        _(r"Here $m$ = {m}, $n$ = {n}, $T$ = {years}, $Y$ = {whole} and $\bar{v}$ = {mean}.")
        if len(tests.counts)
        else _("Here $m$ = {m}, $n$ = {n} and $T$ = {years}."),
        m=group.elements,
        n=group.failures,
        years=quantity(group.years, "year", 5),
        whole=len(tests.counts),
        mean=working(tests.mean_count),
    )


def part_year_finding(assessment: Assessment) -> Inline | None:
    group, tests = assessment.group, assessment.tests
    if tests.part_year_p is None:
        return None
    sentence = _(
        "The unfinished last year has {count} of the {total} failures in {share} of the time; at a constant rate, the "
        "chance of so many is $p$ = {p}."
    )
    share, p_value = (
        percent(group.yearly_element_years[-1] / group.element_years),
        p_against(tests.part_year_p, tests.significance),
    )
    return text(sentence, count=int(group.counts[-1]), total=group.failures, share=share, p=p_value)


def table_of_tests(assessment: Assessment, estimate: LifeEstimate) -> Table:
    tests, again = assessment.tests, estimate.straightened_tests
    names = {
        "poisson": _("Poisson distribution"),
        "constancy": _("Constancy"),
        "randomness": _("Randomness"),
        "ageing": _("No ageing"),
    }
    rows = [[name, _statistic(tests, key), _p_value(tests, key), _outcome(tests, key)] for key, name in names.items()]
    header = [_("Hypothesis"), _("Statistic"), "p", _("Outcome")]
    if again:
        header.append(_("p, straightened"))
        rows = [[*row, _p_value(again, key, short=True)] for row, key in zip(rows, names, strict=True)]
    if tests.part_year_p is not None:
        outcome = _("rejected") if tests.leaps else _("not rejected")
        row = [_("No leap in the unfinished year"), NO_VALUE, p_against(tests.part_year_p, tests.significance), outcome]
        rows.append([*row, NO_VALUE][: len(header)])
    caption = _("{name}: the tests of the flow").format(name=assessment.group.name)
    return Table(caption, header, rows, "llrlr"[: len(header)])


def _statistic(tests: FlowTests, key: str) -> str:
    if key in ("poisson", "constancy"):
        test = tests.poisson if key == "poisson" else tests.constancy
        if test is None:
            return NO_VALUE
        statistic = number(test.statistic) if math.isfinite(test.statistic) else "∞"
        return _("χ² = {value}, df = {degrees}").format(value=statistic, degrees=test.degrees)
    trend = tests.randomness
    return f"z = {number(trend.score)}/√{working(trend.variance)} = {number(trend.statistic)}" if trend else NO_VALUE


def _p_value(tests: FlowTests, key: str, *, short: bool = False) -> str:
    deciding = p_against(tests.deciding_p_values[key], tests.significance)
    if key != "poisson" or tests.poisson is None:
        return deciding
    if tests.poisson_simulated_p == 1 / (simulated_samples(tests.significance) + 1):  # no sample was as extreme
        deciding = "≤\u00a0" + deciding
    if short:
        return deciding
    tabulated = p_against(tests.poisson.p_value, tests.significance)
    return _("{simulated} (by χ²: {tabulated})").format(simulated=deciding, tabulated=tabulated)


def _outcome(tests: FlowTests, key: str) -> str:
    if tests.deciding_p_values[key] is None:
        return _("cannot be tested")
    if key == "ageing" and tests.rejects(key) and not tests.is_ageing:
        return _("too few failures a year")
    return _("rejected") if tests.rejects(key) else _("not rejected")


def trend_findings(estimate: LifeEstimate) -> Iterator[Inline]:
    yield from map(_trend_finding, estimate.trends)
    if estimate.solution is None:
        yield text(_("**Neither form can be used, so the forward time is not estimated.**"))
    elif estimate.straightened_tests and not estimate.straightened_tests.is_homogeneous:
        yield _("Even the straightened flow is not homogeneous, so the estimates are rough.")


def _trend_finding(trend: Trend) -> Inline:
    clock, name = trend.clock, form_name(trend.form).capitalize()
    if clock is None:
        return _("{form}: least squares find no optimum.").format(form=name)
    fitted = [text("$c$ = {c}", c=number(clock.ceiling, 4))] if isinstance(clock, BoundedClock) else []
    fitted.append(text(r"$\theta$ = {scale}", scale=quantity(clock.scale, "year", 4)))
    fitted.append(text(r"$\beta$ = {exponent}", exponent=number(clock.exponent, 4)))
    sentence = {
        None: "{form}: {fitted}.",
        Dropped.STOPPED: _("{form}: {fitted}; it is dropped, because its last slope is zero."),
        Dropped.ENDLESS: _("{form}: {fitted}; it is dropped, because its forward time does not converge."),
    }[trend.dropped]
    return text(sentence, form=name, fitted=joined(fitted, "; "))
