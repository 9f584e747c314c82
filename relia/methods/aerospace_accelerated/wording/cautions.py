"""The warnings about the plan, the factors and the log."""

from collections.abc import Iterator

from relia.document import Caution
from relia.document.numbers import against, digits_apart, given, listed, number, percent, stated
from relia.document.phrases import row_cautions
from relia.language import _
from relia.methods.aerospace_accelerated.assessment import Assessment
from relia.methods.aerospace_accelerated.factor_params import SHARE_TOLERANCE, total_share
from relia.methods.aerospace_accelerated.factors import LEAST_RAMP, ramp_per_minute
from relia.methods.aerospace_accelerated.params import Params
from relia.methods.aerospace_accelerated.planning import Plan
from relia.methods.aerospace_accelerated.schedule import Cycle, Schedule
from relia.methods.aerospace_accelerated.terms import factor_name, hours, mode_name

# The article's ranges.
LEVEL_RATIOS = {"system": (1.5, 2.0), "subsystem": (2.0, 3.0), None: (1.5, 3.0)}
SHOCKS_PER_MINUTE = (40, 80)
HEATING_RATES = (0.72, 3.6)


def cautions(params: Params, plan: Plan, schedule: Schedule, assessment: Assessment | None) -> Iterator[Caution]:
    yield from _of_plan(params, plan)
    yield from _of_cycle(params, schedule.chosen)
    yield from _of_running(plan, schedule.chosen)
    yield from _of_ranges(params)
    if assessment:
        yield from _of_log(params, assessment, schedule.chosen)


def _of_plan(params: Params, plan: Plan) -> Iterator[Caution]:
    low, high = LEVEL_RATIOS[params.equipment]
    if not low <= params.level_ratio <= high:
        message = _("The ratio of the levels, {ratio}, is outside the article's range of {low} to {high}.")
        worded = message.format(ratio=given(params.level_ratio), low=given(low), high=given(high))
        yield Caution("level-ratio-unusual", worded)
    if not plan.rated.holds(plan.need):
        message = _(
            "The contract's plan does not hold the nominal risks. The supplier's true risk is {alpha} against "
            "{nominal_alpha}, and the consumer's {beta} against {nominal_beta}."
        )
        worded = message.format(
            alpha=against(plan.rated.supplier_risk, params.supplier_risk),
            beta=against(plan.rated.consumer_risk, params.consumer_risk),
            nominal_alpha=given(params.supplier_risk),
            nominal_beta=given(params.consumer_risk),
        )
        yield Caution("risk-above-nominal", worded)
    if plan.single and not params.boundaries and not plan.saves_enough:
        message = _("So few failures decide that the plan saves little: it lasts {share} of a single-stage test.")
        share = percent(plan.rated.expected_exposure / plan.single.exposure)
        yield Caution("little-time-saved", message.format(share=share))


def _of_cycle(params: Params, cycle: Cycle) -> Iterator[Caution]:
    for name, time in cycle.factors.items():
        if time.terms and (total := total_share(getattr(params.factors, name).modes)) < 1 - SHARE_TOLERANCE:
            message = _("{factor}: the modes' shares sum to {total}, so the rest of flight time is not reproduced.")
            yield Caution("shares-below-one", message.format(factor=factor_name(name), total=given(total)))
    if milder := list(dict.fromkeys(_milder_levels(params, cycle))):
        message = _("The test is milder than service in: {factors}. Check these levels.")
        yield Caution("test-milder-than-service", message.format(factors=listed(milder)))
    if cycle.acceleration < 1 - 1e-9:
        message = _("The test takes longer than the service it stands for: the overall acceleration is {k}.")
        yield Caution(
            "no-acceleration", message.format(k=number(cycle.acceleration, digits_apart(cycle.acceleration, 1)))
        )
    if cycle.stages and not params.factors.operation:
        message = _(
            "The cycle has no forced operation, so its acceleration takes no account of ageing by running time."
        )
        yield Caution("operation-not-reproduced", message)


def _of_running(plan: Plan, cycle: Cycle) -> Iterator[Caution]:
    if cycle.running_h is not None and cycle.running_share < 1:
        message = _(
            "With the article's credit for running under other factors, the cycles reproduce only {running} of the "
            "{equivalent} of running. The estimates and the risks count all of it."
        )
        digits = digits_apart(cycle.running_h, plan.equivalent_time_h)
        times = {"running": hours(cycle.running_h, digits), "equivalent": hours(plan.equivalent_time_h, digits)}
        yield Caution("running-time-short", message.format(**times))


def _milder_levels(params: Params, cycle: Cycle) -> Iterator[str]:
    thermal, operation = params.factors.thermal, params.factors.operation
    for name, time in cycle.factors.items():
        title = factor_name(name).lower()
        for term in time.terms:
            if term.acceleration < 1 or (term.test_level and term.test_level < (term.service_level or 0)):
                yield f"{title} ({mode_name(term.mode_number, term.mode)})"
        if name == "operation" and operation:
            for position, mode in enumerate(operation.modes, 1):
                if mode.temperature > (operation.test_temperature or 0):
                    yield f"{title} ({mode_name(position, mode)})"
            if (operation.acceleration or 1) < 1:
                yield title
        elif (getattr(params.factors, name).running_acceleration or 1) < 1 or (
            name == "thermal" and thermal and thermal.test_range < thermal.service_range
        ):
            yield title


def _of_ranges(params: Params) -> Iterator[Caution]:
    shock, thermal, service = params.factors.shock, params.factors.thermal, params.service
    if shock and not SHOCKS_PER_MINUTE[0] <= shock.per_minute <= SHOCKS_PER_MINUTE[1]:
        message = _("The shock rate, {rate} a minute, is outside the article's range of 40 to 80.")
        yield Caution("shock-rate-unusual", message.format(rate=given(shock.per_minute)))
    if thermal and not HEATING_RATES[0] <= (rate := round(thermal.heating_rate.to("/h"), 9)) <= HEATING_RATES[1]:
        message = _("The heating rate, {rate} h⁻¹, is outside the article's range of 0.72 to 3.6 h⁻¹.")
        yield Caution("heating-rate-unusual", message.format(rate=given(rate)))
    if thermal and thermal.chambers == 1 and (ramp := ramp_per_minute(thermal)) < LEAST_RAMP:
        message = _("In one chamber the temperature must change by at least 2 °C/min; here it changes by {ramp}.")
        yield Caution("ramp-too-slow", message.format(ramp=against(ramp, LEAST_RAMP)))
    covered, assigned = service.covered_life, service.assigned_life
    if covered and assigned and covered.to("h") > assigned.to("h"):
        message = _("The covered life, {covered}, is longer than the assigned life, {assigned}.")
        yield Caution("covered-life-too-long", message.format(covered=stated(covered), assigned=stated(assigned)))


def _of_log(params: Params, assessment: Assessment, cycle: Cycle) -> Iterator[Caution]:
    if assessment.open_samples:
        message = _("Samples with no logged end: {n} of {total}. They are taken to run until the log's last record.")
        yield Caution(
            "sample-without-end", message.format(n=number(assessment.open_samples), total=number(params.samples))
        )
    failures = assessment.failures
    found = {
        "repeated-record": (
            failures.index[failures.filter(["sample", "test_time_h", "cause", "class", "ordinal"]).duplicated()],
            _("These rows of the log repeat another row exactly, and may be a double entry: {rows}."),
        ),
        "failures-after-acceptance": (
            assessment.with_status("late").index if assessment.outcome.accepted else [],
            _("The failures in these rows of the log came after acceptance, and do not change it: {rows}."),
        ),
    }
    yield from row_cautions(found)
    if assessment.outcome.accepted and len(cycle.stages) > 1 and assessment.test_time_h < cycle.cycle_h:
        message = _("The plan accepted before the first test cycle was over, so not every factor had acted in full.")
        yield Caution("accepted-within-first-cycle", message)
    served_h = assessment.samples["test_time_h"].clip(upper=assessment.test_time_h) * cycle.acceleration
    if params.life_limit and len(worn := served_h.index[served_h > params.life_limit.to("h") * (1 + 1e-9)]):
        message = _("These samples ran beyond the life to first overhaul, and that time is counted: {samples}.")
        yield Caution("beyond-life-limit", message.format(samples=listed(worn)))
    period = params.report.period
    if period and (longest := assessment.samples["test_time_h"].max()) > 24 * ((period.end - period.start).days + 1):
        message = _("The log runs to {time} h, which is more than the test's dates allow. Is it in equivalent time?")
        yield Caution("log-longer-than-period", message.format(time=given(longest)), could_change_verdict=True)
