"""Each group's lives, with the numbers put in."""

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
    Table,
    introduced,
    joined,
    latex,
    listing,
    paragraph,
    text,
)
from relia.document.ageing import trend_formula
from relia.document.numbers import (
    DIGITS,
    GIVEN_DIGITS,
    NO_VALUE,
    WORKING_DIGITS,
    against,
    digits_apart,
    given,
    number,
    probability_digits,
    quantity,
    working,
)
from relia.document.phrases import in_quotes, lower, marked
from relia.language import _, pgettext
from relia.methods.residual_life import figures
from relia.methods.residual_life.assessment import Assessment
from relia.methods.residual_life.cross_check import CONFIDENCE, STEEPEST_UNSEEN
from relia.methods.residual_life.group import LEAST_FAILURES, RATE_CONFIDENCE
from relia.methods.residual_life.life import LifeEstimate, Measures, SigmaSource, Solution
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.terms import clause, form_name, mean_symbol, p_against
from relia.methods.residual_life.wording.homogeneity import (
    flow_finding,
    part_year_finding,
    table_of_tests,
    trend_findings,
)
from relia.methods.residual_life.wording.intervals import no_intervals, times_between_failures
from relia.stats.exponential import chi2_quantile
from relia.stats.renewal import Instability

Row = list[Inline]


def calculation(assessment: Assessment, params: Params) -> Iterator[Part]:
    """About a page; nothing for a group with few failures."""
    group, estimate = assessment.group, assessment.estimate
    if estimate is None:
        return
    tests, lives = table_of_tests(assessment, estimate), lives_table(assessment, estimate, params)
    figure = figures.flow_and_lives(assessment, estimate)
    yield Heading(group.name, 2)
    yield Paragraph(joined([flow_finding(assessment, tests), *trend_findings(estimate)]))
    yield tests
    shown = text(_("Table {table} and figure {figure} give the estimates."), table=lives, figure=figure)
    yield Paragraph(joined([shown, notes_on_lives(assessment, estimate)]))
    yield lives, figure
    if assessment.intervals:
        yield times_between_failures(group.name, assessment.intervals)


def few_failures(assessments: Sequence[Assessment]) -> Iterator[Part]:
    few = [each for each in assessments if each.estimate is None]
    if not few:
        return
    yield Heading(_("Groups with few failures"), 2)
    rule = _(
        "With fewer than {least} failures the mean life is that of a constant rate. So few cannot exclude wear that "
        "has only begun to show, so the verdict takes the lesser of two bounds in place of both estimates. One is for "
        "a constant rate. The other is the least V(T) of the Weibull lives, of shape 1 to {steepest}, that the yearly "
        "counts allow at a confidence of {confidence}."
    ).format(least=LEAST_FAILURES, steepest=given(STEEPEST_UNSEEN), confidence=given(CONFIDENCE))
    yield marked(rule, Origin.OWN_RULE)
    lines = [
        latex(r"@mean = V(T) = \frac{mT}{n}, \quad @bound = \min(V_1; V_2)", mean=mean_symbol(), bound=lower("V")),
        latex(r"V_1 = \frac{2mT}{\chi^2(@q; 2n+2)}, \quad V_2 = \mu (1 + H) - T", q=RATE_CONFIDENCE),
    ]
    meaning = _("the shape and the mean of those lives, and the failures that one element expects by the age T")
    yield Formula(lines, [(r"k, \mu, H", meaning)], origin=Origin.OWN_RULE)
    required = few[0].required_years
    columns = [
        Listed(_("Group"), [each.group.name for each in few]),
        Listed("n", [each.group.failures for each in few]),
        Listed("mT", [each.group.element_years for each in few], working),
        Listed("χ²", [chi2_quantile(RATE_CONFIDENCE, 2 * each.group.failures + 2) for each in few], working),
        Listed(
            pgettext("of an element", "Mean life"),
            [each.mean_life or math.nan for each in few],
            number,
        ),
        Listed(
            text("$V_1$"), [1 / each.group.rate.bounds.high for each in few], lambda bound: against(bound, required)
        ),
        Listed(text("$k$"), [each.wear.shape for each in few], number),
        Listed(text(r"$\mu$"), [each.wear.mean for each in few], working),
        Listed(text("$H$"), [each.wear.renewals for each in few], working),
        Listed(text("$V_2$"), [each.wear.forward_time for each in few], lambda bound: against(bound, required)),
    ]
    note = _("With no failures there is only a lower bound.") if any(not each.group.failures for each in few) else ""
    table = listing(_("Lives of the groups with few failures, in years"), columns, note=note)
    yield introduced(_("Table {n} works this out for each group."), table)
    for each in few:
        if trend := each.tests.ageing:
            sentence = _("“{name}” has enough failures a year for the test of ageing: $z$ = {z}, $p$ = {p}.")
            p_value = p_against(trend.p_rising, each.tests.significance)
            yield paragraph(sentence, name=each.group.name, z=trend.statistic, p=p_value)
        tests = each.tests
        if tests.trend and tests.trend_p_rising is not None and tests.trend_p_rising < tests.significance:
            sentence = _("The failures of “{name}” come more often as it ages (one-sided $p$ = {p}):")
            yield paragraph(sentence, name=each.group.name, p=p_against(tests.trend_p_rising, tests.significance))
            yield trend_formula(tests.trend)
        if tests.leaps:
            yield Paragraph(joined([in_quotes(each.group.name), part_year_finding(each)], ". "))


def notes_on_lives(assessment: Assessment, estimate: LifeEstimate) -> Inline:
    return joined([_sigma(estimate), _instability(estimate.solution), no_intervals(assessment)])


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


def lives_table(assessment: Assessment, estimate: LifeEstimate, params: Params) -> Table:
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
        rows.append([_("Cross-check"), _("the data do not determine a Weibull distribution"), NO_VALUE])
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
            (_("at γ = {gamma}%; the life is a first element's") if solution.clock else _("at γ = {gamma}%")).format(
                gamma=gamma
            ),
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
