"""Each group's tests and lives, with the numbers put in."""

import math
from collections.abc import Iterator, Sequence

from relia.document import (
    Formula,
    Heading,
    Inline,
    Listed,
    Origin,
    Paragraph,
    Part,
    Remark,
    Table,
    introduced,
    joined,
    latex,
    listing,
    paragraph,
    text,
)
from relia.document.numbers import (
    DIGITS,
    GIVEN_DIGITS,
    NO_VALUE,
    WORKING_DIGITS,
    digits_apart,
    given,
    number,
    probability_digits,
    quantity,
    with_unit,
)
from relia.language import _, pgettext
from relia.methods.residual_life import figures
from relia.methods.residual_life.assessment import Assessment
from relia.methods.residual_life.group import LEAST_FAILURES, RATE_CONFIDENCE
from relia.methods.residual_life.homogeneity import FlowTests, simulated_samples
from relia.methods.residual_life.intervals import Intervals, unplaced_failures
from relia.methods.residual_life.life import Dropped, LifeEstimate, Measures, SigmaSource, Solution, Trend
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.terms import (
    against,
    clause,
    form_name,
    law_name,
    lower,
    mean_symbol,
    p_against,
    working,
)
from relia.stats.exponential import chi2_quantile
from relia.stats.lifetimes import FittedLaw, Law
from relia.stats.renewal import Instability
from relia.stats.trend_renewal import BoundedClock

Row = list[Inline]


def calculation(assessment: Assessment, params: Params) -> Iterator[Part]:
    """About a page; nothing for a group with few failures."""
    group, estimate = assessment.group, assessment.estimate
    if estimate is None:
        return
    tests, lives = _tests(assessment, estimate), _lives(assessment, estimate, params)
    figure = figures.flow_and_lives(assessment, estimate)
    yield Heading(group.name, 2)
    yield Paragraph(joined([_flow_finding(assessment, tests), *_trend_findings(estimate)]))
    yield tests
    shown = text(_("Table {table} and figure {figure} give the estimates."), table=lives, figure=figure)
    yield Paragraph(joined([shown, _sigma(estimate), _instability(estimate.solution), _no_intervals(assessment)]))
    yield lives, figure
    if assessment.intervals:
        yield _intervals(group.name, assessment.intervals)


def few_failures(assessments: Sequence[Assessment]) -> Iterator[Part]:
    few = [each for each in assessments if each.estimate is None]
    if not few:
        return
    yield Heading(_("Groups with few failures"), 2)
    rule = _(
        "With fewer than {least} failures nothing is fitted. The rate is taken as constant, and the lower bound of "
        "the mean life stands for both estimates in the verdict."
    ).format(least=LEAST_FAILURES)
    yield Paragraph(rule), Remark(Origin.OWN_RULE, rule)
    line = r"@mean = V(T) = \frac{mT}{n}, \quad @bound = \frac{2mT}{\chi^2(@q; 2n+2)}"
    yield Formula([latex(line, mean=mean_symbol(), bound=lower("V"), q=RATE_CONFIDENCE)], origin=Origin.OWN_RULE)
    required = few[0].required_years
    columns = [
        Listed(_("Group"), [each.group.name for each in few]),
        Listed("n", [each.group.failures for each in few]),
        Listed(with_unit("mT", "year"), [each.group.elements * each.group.years for each in few], working),
        Listed("χ²", [chi2_quantile(RATE_CONFIDENCE, 2 * each.group.failures + 2) for each in few], working),
        Listed(
            with_unit(pgettext("of an element", "Mean life"), "year"),
            [each.mean_life or math.nan for each in few],
            number,
        ),
        Listed(
            with_unit(_("Lower bound"), "year"),
            [each.forward_time_bound for each in few],
            lambda bound: against(bound, required),
        ),
    ]
    note = _("With no failures there is only a lower bound.") if any(not each.group.failures for each in few) else ""
    table = listing(_("Lives of the groups with few failures"), columns, note=note)
    yield introduced(_("Table {n} works this out for each group."), table)
    for each in few:
        if trend := each.tests.ageing:
            sentence = _("“{name}” has enough failures a year for the test of ageing: $z$ = {z}, $p$ = {p}.")
            p_value = p_against(trend.p_rising, each.tests.significance)
            yield paragraph(sentence, name=each.group.name, z=trend.statistic, p=p_value)


def _flow_finding(assessment: Assessment, table: Table) -> Inline:
    group, tests = assessment.group, assessment.tests
    if all(p_value is None for p_value in tests.deciding_p_values.values()):
        finding = _("There are too few whole years to test the flow (table {n}), so it is taken as homogeneous.")
    elif tests.is_ageing and tests.is_homogeneous:
        finding = _("The flow passes as homogeneous, but it is **ageing** (table {n}).")
    elif tests.is_ageing:
        finding = _("The flow is not homogeneous, and it is **ageing** (table {n}).")
    elif tests.is_homogeneous:
        finding = _("The flow is homogeneous, and ageing is not found (table {n}).")
    elif tests.randomness and tests.rejects("randomness") and tests.randomness.score < 0:
        finding = _("The flow is not homogeneous: it is **falling** (table {n}).")
    else:
        finding = _("The flow is not homogeneous, but ageing is not found (table {n}).")
    sizes = text(
        _(r"Here $m$ = {m}, $n$ = {n}, $T$ = {years}, $Y$ = {whole} and $\bar{v}$ = {mean}.")
        if len(tests.counts)
        else _("Here $m$ = {m}, $n$ = {n} and $T$ = {years}."),
        m=group.elements,
        n=group.failures,
        years=quantity(group.years, "year", 5),
        whole=len(tests.counts),
        mean=working(tests.mean_count),
    )
    return joined([sizes, text(finding, n=table)])


def _tests(assessment: Assessment, estimate: LifeEstimate) -> Table:
    tests, again = assessment.tests, estimate.straightened_tests
    names = {
        "poisson": _("Poisson law"),
        "constancy": _("Constancy"),
        "randomness": _("Randomness"),
        "ageing": _("No ageing"),
    }
    rows = [[name, _statistic(tests, key), _p_value(tests, key), _outcome(tests, key)] for key, name in names.items()]
    header = [_("Hypothesis"), _("Statistic"), "p", _("Outcome")]
    if again:
        header.append(_("p, straightened"))
        rows = [[*row, _p_value(again, key, short=True)] for row, key in zip(rows, names, strict=True)]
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


def _trend_findings(estimate: LifeEstimate) -> Iterator[Inline]:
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


def _sigma(estimate: LifeEstimate) -> Inline:
    source = {
        SigmaSource.GIVEN: _(r"They use $\sigma$ = {sigma}, as given."),
        SigmaSource.SETTLED: _(r"They use $\sigma$ = {sigma}, found by iteration."),
        SigmaSource.AT_LIMIT: _(r"They use $\sigma$ = {sigma}, the limit of the iteration."),
        SigmaSource.NOT_SETTLED: _(r"They use $\sigma$ = {sigma}, the last value of an iteration that did not settle."),
    }[estimate.sigma_source]
    digits = GIVEN_DIGITS if estimate.sigma_source is SigmaSource.GIVEN else DIGITS
    used = text(source, sigma=quantity(estimate.sigma, "year", digits))
    times = [trial.forward_time for trial in estimate.trials if trial.forward_time]
    if not times:
        return used
    digits = min(digits_apart(min(times), max(times)), WORKING_DIGITS)
    sensitivity = text(
        _(r"With $\sigma$ from {least} to {most} years, $V(T)$ is {shortest} to {longest}."),
        least=estimate.trials[0].sigma,
        most=estimate.trials[-1].sigma,
        shortest=number(min(times), digits),
        longest=quantity(max(times), "year", digits),
    )
    return joined([used, sensitivity])


def _instability(solution: Solution | None) -> str | None:
    if solution is None or solution.instability is None:
        return None
    reason = {
        Instability.TOO_MANY_STEPS: _("the lives are too short against the time observed"),
        Instability.NOT_CONVERGED: _("it changes with the step"),
        Instability.MASS_LOST: _("its probabilities add up to {mass}").format(mass=number(solution.mass)),
        Instability.AREA_EXCEEDS_MEAN: _("the area under P(t) exceeds the mean life"),
    }[solution.instability]
    sentence = _("The renewal equation has no usable solution: {reason}. Exponential lives are used instead.")
    return sentence.format(reason=reason)


def _no_intervals(assessment: Assessment) -> str | None:
    group = assessment.group
    if assessment.intervals or (group.records["element"] == "").all():
        return None
    sentence = _("Times between failures are not given, since some failures lack an element or a date: {count}.")
    return sentence.format(count=number(unplaced_failures(group)))


def _lives(assessment: Assessment, estimate: LifeEstimate, params: Params) -> Table:
    group, required = assessment.group, assessment.required_years
    worked = f"{working(group.years)} / {working(group.years / estimate.mean_life)}"
    rows: list[Row] = [[_("Mean life (B.39)"), worked, number(estimate.mean_life)]]
    if estimate.solution and estimate.measures:
        rows += _measures(estimate, estimate.solution, estimate.measures, params)
    if fit := assessment.cross_check:
        renewals = (fit.forward_time + group.years) / fit.mean - 1
        rows += [
            [_("Cross-check: mean life"), f"{working(fit.scale)} · Γ(1 + 1/{working(fit.shape)})", number(fit.mean)],
            [_("Cross-check: V(T)"), _wald(fit.mean, renewals, group.years), against(fit.forward_time, required)],
            [
                text(_("**Cross-check: lower bound of V(T)**")),
                _("by resampling"),
                against(fit.forward_time_bound, required),
            ],
        ]
    else:
        rows.append([_("Cross-check"), _("the data do not determine a Weibull law"), NO_VALUE])
    caption = _("{name}: the lives, in years").format(name=group.name)
    return Table(caption, [_("Indicator"), _("Calculation"), _("Value")], rows, "llr")


def _measures(estimate: LifeEstimate, solution: Solution, measures: Measures, params: Params) -> list[Row]:
    years, required = solution.years, params.required_years
    if solution.clock:
        times = {trend.form: trend.solution.forward_time for trend in estimate.trends if trend.solution}
        forward = "; ".join(f"{form_name(form)} {against(time, required)}" for form, time in times.items())
        mean, backward = solution.life.mean, clause("60")
    else:
        mean, backward = estimate.mean_life, clause("47")
        forward = _wald(mean, years / mean, years)
    residual = f"({working(mean)} − {working(measures.survival_area)}) / {working(measures.survival)}"
    gamma, chance = given(params.gamma), measures.extension_probability
    return [
        [text(_("**Mean forward time V(T)**")), forward, against(measures.forward_time, required)],
        [_("Mean backward time R(T)"), _("by {formula}").format(formula=backward), number(measures.backward_time)],
        [
            _("Their sum (B.48)"),
            f"{working(measures.forward_time)} + {working(measures.backward_time)}",
            number(measures.cycle),
        ],
        [
            _("Residual life at age T (B.38)"),
            residual if measures.residual_life else _("hardly any element lives so long"),
            number(measures.residual_life),
        ],
        [
            _("Gamma-percent life; forward time"),
            (_("at γ = {gamma}%; of a first element") if solution.clock else _("at γ = {gamma}%")).format(gamma=gamma),
            f"{number(measures.gamma_life)}; {number(measures.gamma_forward_time)}",
        ],
        [
            _("Chance to run through the extension"),
            _("for one element; no unit"),
            number(chance, probability_digits(chance)) if chance >= 1e-6 else "<\u00a0" + number(1e-6),
        ],
    ]


def _wald(mean: float, renewals: float, years: float) -> str:
    # After many renewals this is a small difference of large numbers, and needs more digits to come out by hand.
    digits = WORKING_DIGITS + int(math.log10(1 + renewals))
    return f"{number(mean, digits)} · (1 + {number(renewals, digits)}) − {number(years, digits)}"


def _intervals(name: str, intervals: Intervals) -> Iterator[Part]:
    rows: list[Row] = [
        [
            law_name(law.law),
            _parameters(law),
            number(law.mean),
            number(intervals.residual_life(law)),
            number(law.aic, 4),
        ]
        for law in intervals.laws
    ]
    rows += [[law_name(law), _("the fit does not converge"), *[NO_VALUE] * 3] for law in intervals.unfitted]
    header = [
        _("Law"),
        _("Parameters"),
        with_unit(pgettext("of an element", "Mean life"), "year"),
        with_unit(_("Residual life at age T"), "year"),
        _("Akaike's criterion"),
    ]
    table = Table(_("{name}: laws of the time between failures").format(name=name), header, rows, "llrrr")
    figure = figures.times_between_failures(name, intervals)
    sentence = _(
        "The records name each failed element, so the times between failures are known: {ended} have ended, and "
        "{running} are still running. Figure {figure} gives their empirical and kernel estimates (B.1 to B.5), with a "
        "bandwidth of {width}. Table {table} gives the laws of B.19.1, the best first. These do not enter the verdict."
    )
    lifetimes = intervals.lifetimes
    counts = {"ended": int(lifetimes.failed.sum()), "running": int(lifetimes.running.sum())}
    yield paragraph(sentence, figure=figure, table=table, width=quantity(lifetimes.bandwidth(), "year"), **counts)
    yield figure, table
    rule = _(
        "Times between failures allow for the running times by the Kaplan–Meier estimate. Their kernels have "
        "Silverman's bandwidth and are reflected at zero."
    )
    yield Remark(Origin.OWN_RULE, rule)


def _parameters(law: FittedLaw) -> str:
    if law.law is Law.EXPONENTIAL:
        return f"λ = {quantity(1 / law.scale, '/year')}"
    if law.law is Law.TRUNCATED_NORMAL:
        return f"μ = {quantity(law.shape * law.scale, 'year')}; σ = {quantity(law.scale, 'year')}"
    return _("shape {shape}; scale {scale}").format(shape=number(law.shape), scale=quantity(law.scale, "year"))
