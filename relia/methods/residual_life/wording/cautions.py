"""The warnings: one of each kind, however many groups it concerns, so that they fit the summary page."""

from collections.abc import Callable, Iterator, Sequence

from relia.document import Caution
from relia.document.numbers import percent
from relia.language import _
from relia.methods.residual_life.assessment import Assessment, Obstacle
from relia.methods.residual_life.cross_check import OVERSTATEMENT
from relia.methods.residual_life.group import LEAST_FAILURES
from relia.methods.residual_life.life import GREATEST_SIGMA, SigmaSource
from relia.methods.residual_life.monitoring import Condition
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.terms import names_of


def cautions(params: Params, assessments: Sequence[Assessment]) -> Iterator[Caution]:
    for code, concerns, message in _kinds():
        if found := [each for each in assessments if concerns(each)]:
            values = {"groups": names_of(found, most=3), "least": LEAST_FAILURES, "excess": percent(OVERSTATEMENT - 1)}
            yield Caution(code, message.format(**values))
    if params.sigma and params.sigma.to("year") > GREATEST_SIGMA:
        yield Caution("sigma-out-of-range", _("The kernel parameter σ is above the 3 that the standard advises."))


def is_warned_of(assessment: Assessment) -> bool:
    return any(concerns(assessment) for _code, concerns, _message in _kinds())


def _kinds() -> list[tuple[str, Callable[[Assessment], object], str]]:
    return [
        ("ageing", lambda each: each.tests.is_ageing, _("The flow of failures is rising: {groups}.")),
        (
            "mean-life-overstated",
            lambda each: each.mean_life_overstated,
            _("The standard's mean life exceeds the Weibull cross-check's by more than {excess}: {groups}."),
        ),
        ("limit-exceeded", _has(Condition.BEYOND), _("A monitored parameter is beyond its limit: {groups}.")),
        (
            "limit-approaching",
            _has(Condition.APPROACHING),
            _("A monitored parameter is heading for its limit within the extension: {groups}."),
        ),
        (
            "not-estimated",
            lambda each: {Obstacle.NOT_ESTIMATED, Obstacle.NO_CROSS_CHECK} & set(each.obstacles),
            _("The forward time or its bound cannot be estimated: {groups}."),
        ),
        (
            "few-failures",
            lambda each: each.estimate is None,
            _("Fewer than {least} failures, so the verdict rests on a lower bound alone: {groups}."),
        ),
        (
            "renewal-unstable",
            lambda each: each.estimate and each.estimate.solution and each.estimate.solution.instability,
            _("The renewal equation has no usable solution, so exponential lives are assumed: {groups}."),
        ),
        (
            "not-straightened",
            lambda each: each.estimate and (tests := each.estimate.straightened_tests) and not tests.is_homogeneous,
            _("Even the straightened flow is not homogeneous, so the estimates are rough: {groups}."),
        ),
        (
            "sigma-not-settled",
            lambda each: each.estimate and each.estimate.sigma_source is SigmaSource.NOT_SETTLED,
            _("The iteration for the kernel parameter σ did not settle: {groups}."),
        ),
        (
            "sigma-sensitive",
            lambda each: each.depends_on_sigma,
            _("Whether the forward time meets the requirement depends on the kernel parameter σ: {groups}."),
        ),
    ]


def _has(condition: Condition) -> Callable[[Assessment], bool]:
    return lambda assessment: any(each.condition is condition for each in assessment.monitored)
