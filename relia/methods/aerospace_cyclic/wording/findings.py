"""How the results stand against the plan, and what to do next."""

from collections.abc import Iterator

from relia.document import (
    Caution,
    Inline,
    Listed,
    Origin,
    Part,
    Remark,
    Statement,
    Table,
    introduced,
    joined,
    latex,
    listing,
    paragraph,
    text,
)
from relia.document.numbers import given, listed
from relia.document.phrases import in_quotes, marked
from relia.document.rich_text import Field
from relia.language import _, pgettext
from relia.methods.aerospace_cyclic import figures, terms
from relia.methods.aerospace_cyclic.assessment import Assessment, ranking
from relia.methods.aerospace_cyclic.decision import Decision, events_by_stage
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.planning import Plan
from relia.methods.aerospace_cyclic.system import Group, System
from relia.methods.aerospace_cyclic.wording.calculation import credit
from relia.methods.aerospace_cyclic.wording.records import counting_rule
from relia.methods.aerospace_cyclic.wording.reservations import reservations
from relia.verdict import ReservationCode, Verdict

MOST_NAMED = 5


def finding(params: Params, judged: Assessment | System | None, plan: Plan) -> Iterator[Part]:
    if isinstance(judged, System):
        yield statement(judged, plan, params)
        if judged.cycles_needed:
            yield Caution("test-too-short", _too_short(judged))
        yield from _subsystems(judged, plan)
        yield from reservations(params, judged)
    elif judged:
        yield from _test(judged, plan, params)
        yield from reservations(params, judged)
    else:
        yield counting_rule(params)
        yield paragraph(
            _(
                "If fixes are made, the events of a cause that does not come back are given a weight below 1. The "
                "equipment then complies if at some stage {symbol} $\\leq m$ and $k + M \\geq n_m$. Here {symbol} is "
                "the weighted count of events, and $k$ the cycles with no counted failure."
            ),
            symbol=terms.against_symbol(params),
        )


def statement(judged: Assessment | System, plan: Plan, params: Params) -> Statement:
    reserved = params.is_reserved(judged.scrutiny.codes)
    return Statement(judged.verdict, grounds(judged, plan, params), reserved=reserved)


def _too_short(system: System) -> str:
    if any(part.failures for part in system.parts):
        opening = _("The estimate meets the requirement, but the parts' tests were too short to confirm it.")
    else:
        opening = _("No part failed: their tests were too short to confirm the requirement.")
    sentence = _("Each part must have run at least {cycles}, with no further failure.")
    return f"{opening} {sentence.format(cycles=terms.cycles(system.cycles_needed or 0))}"


def grounds(judged: Assessment | System, plan: Plan, params: Params) -> Inline:
    if isinstance(judged, System):
        lower = judged.root.trials.lower
        reaches = _("The system's lower bound, {lower}, is not below the required probability of {required}.")
        misses = _("The system's lower bound, {lower}, is below the required probability of {required}.")
        sentence = reaches if judged.verdict is Verdict.COMPLIES else misses
        said = text(sentence, lower=terms.chance(lower, plan.probability), required=terms.required(params, lower))
        return joined([said, _too_short(judged) if judged.cycles_needed else None])
    decision = judged.decision
    tally = decision.earlier or judged.tally
    stage = decision.stage
    values: dict[str, Field] = {
        "m": plan.max_failures if stage is None else stage,
        "n": plan.cycles[-1 if stage is None else stage],
        "cycle": decision.cycle,
        "needed": terms.cycles(decision.cycles_needed or 0),
        "events": terms.effective(tally.against),
        "trials": terms.effective(tally.trials),
    }
    moment = text(_("This is on the log up to cycle {cycle}."), **values) if decision.earlier and tally.fixes else None
    outcome = text(_weighed(decision) if tally.fixes else _counted(decision), **values)
    return joined([outcome, moment])


def _passed_in_doubt(assessment: Assessment, plan: Plan) -> bool:
    return assessment.verdict is Verdict.COMPLIES and assessment.estimate.lower < plan.probability


def _counted(decision: Decision) -> str:
    return {
        Verdict.COMPLIES: _(
            "The test was passed at cycle {n}, with no more counted events than the {m} that this stage allows."
        ),
        Verdict.INCONCLUSIVE: _(
            "The test is not finished. To pass it at cycle {n}, the equipment must run a further {needed} with no "
            "counted event."
        ),
        Verdict.DOES_NOT_COMPLY: _(
            "In cycle {cycle}, before any stage was passed, the counted events exceeded the {m} that the plan allows."
        ),
    }[decision.verdict]


def _weighed(decision: Decision) -> str:
    if decision.verdict is Verdict.COMPLIES:
        return _(
            "The test is passed with credit for the fixes. The weighted count of events, {events}, is within the {m} "
            "that stage {m} allows, and the credited cycles, {trials}, reach the {n} that it requires."
        )
    if decision.verdict is Verdict.DOES_NOT_COMPLY:
        return _(
            "Even with credit for the fixes, the weighted count of events, {events}, exceeds the {m} allowed. The "
            "credited cycles, {trials}, have reached the plan's full length of {n}."
        )
    if decision.stage is None:
        return _(
            "The test is not finished, but the weighted count of events, now {events}, will stay above the {m} "
            "allowed until it ends. It cannot be passed without a further fix."
        )
    return _(
        "The test is not finished. The weighted count of events is {events}, and the credited cycles are {trials}. To "
        "pass, the equipment must run a further {needed} with no counted event."
    )


def _test(assessment: Assessment, plan: Plan, params: Params) -> Iterator[Part]:
    tally, decision = assessment.tally, assessment.decision
    table, figure = _stages(assessment, plan, params), figures.course(tally, plan)
    yield paragraph(
        _("Table {table} and figure {figure} hold the results against each stage."), table=table, figure=figure
    )
    yield table, figure
    if decision.earlier and decision.earlier.fixes:
        sentence = _(
            "The test was passed at cycle {cycle}, so the table takes the log up to then, weighted as follows."
        )
        yield paragraph(sentence, cycle=decision.cycle), credit(decision.earlier, params)
    elif decision.first_met and decision.first_met < tally.cycles:
        sentence = _("The table takes the whole log. The condition of a stage was first met earlier, at cycle {cycle}.")
        yield paragraph(sentence, cycle=decision.first_met)
    yield statement(assessment, plan, params)
    if tally.fixes:
        remark = _(
            "With fixes, the test is failed when it reaches its full length with a weighted count above the most "
            "allowed, unless it was passed earlier."
        )
        yield Remark(Origin.OWN_RULE, remark)
    if (
        decision.verdict is Verdict.COMPLIES
        and decision.cycle
        and (later := (tally.counted_cycles > decision.cycle).sum())
    ):
        yield paragraph(
            _("Counted events after the test was passed: {n}. They enter the estimates, but not the verdict."),
            n=int(later),
        )
    lower = assessment.estimate.lower
    values = {"lower": terms.chance(lower, plan.probability), "required": terms.required(params, lower)}
    if _passed_in_doubt(assessment, plan) and not assessment.scrutiny.needs_prior:
        message = _(
            "The test was passed, but over the whole log the lower bound of the probability, {lower}, is below the "
            "required {required}."
        )
        yield Caution("bound-below-norm", message.format(**values))
    elif decision.verdict is not Verdict.COMPLIES and lower >= plan.probability:
        sentence = _(
            "Over the whole log the lower bound, {lower}, meets the required {required}. The verdict follows the "
            "plan, not the bound."
        )
        yield paragraph(sentence, **values)
    if plan.stages != plan.stricter:
        sentence = _("The stricter plan's rule would give the same verdict.")
        if assessment.stricter.verdict is not decision.verdict:
            sentence = _("By the stricter plan the result would be: {verdict}.")
        yield paragraph(sentence, verdict=assessment.stricter.verdict)


def _stages(assessment: Assessment, plan: Plan, params: Params) -> Table:
    decision = assessment.decision
    tally = decision.earlier or assessment.tally
    stages = range(len(plan.cycles))
    columns = [Listed(text(_("Failures allowed, $m$")), stages), Listed(text(_("Typical cycles, $n_m$")), plan.cycles)]
    if tally.fixes:
        within = latex(
            r"@symbol = @events \leq m", symbol=terms.against_symbol(params), events=terms.effective(tally.against)
        )
        enough = latex(r"k + M = @trials \geq n_m", trials=terms.effective(tally.trials))
        columns += [
            Listed(text("{test}", test=within), [tally.against <= stage for stage in stages]),
            Listed(text("{test}", test=enough), [tally.trials >= cycles for cycles in plan.cycles]),
        ]
        return listing(_("Results against the stages"), columns)
    counts = events_by_stage(assessment.tally, plan.cycles)

    def outcome(stage: int) -> str:
        if decision.stage is not None and stage > decision.stage:
            return _("not needed") if decision.verdict is Verdict.COMPLIES else _("not reached")
        if counts[stage] > stage:
            return _("too many events")
        return pgettext("stage", "passed") if decision.verdict is Verdict.COMPLIES else _("not reached")

    columns += [
        Listed(_("Counted events in these cycles"), counts),
        Listed(_("Outcome"), [outcome(stage) for stage in stages]),
    ]
    return listing(_("Results against the stages"), columns)


def _subsystems(system: System, plan: Plan) -> Iterator[Part]:
    plans = {each.name: each for each in plan.subsystems}
    parts = [part for part in system.parts if part.verdict]
    if untested := [name for name in plans if name not in {part.name for part in parts}]:
        message = _("These subsystems have a plan, but no part of the system has their name: {names}.")
        yield Caution("subsystem-not-tested", message.format(names=listed(untested)))
    if not parts:
        return
    header: list[Inline] = [
        _("Part"),
        _("Cycles planned"),
        _("Cycles run"),
        _("Failures allowed"),
        text("$M$"),
        _("Verdict"),
    ]
    rows: list[list[Field]] = [
        [
            terms.node_name(part),
            plans[part.name].cycles,
            part.cycles,
            plans[part.name].failures,
            terms.effective(part.failures),
            part.verdict,
        ]
        for part in parts
    ]
    sentence = _("Table {n} also holds each part against its own plan. This does not change the verdict on the system.")
    yield introduced(sentence, Table(_("Parts against their own plans"), header, rows, "lrrrrl"))
    if any(plans[part.name].failures == 0 for part in parts):
        rule = text(_("A part whose plan allows no failure also passes if every cause was fixed and $M < x_i$."))
        yield marked(rule, Origin.RECONSTRUCTED)
    if any(plans[part.name].failures for part in parts):
        rule = text(
            _(
                "A part whose plan allows failures passes if it has run the planned cycles with no more than those. "
                "In a longer test the failures allowed grow in proportion."
            )
        )
        yield marked(rule, Origin.OWN_RULE)
    if failing := [terms.node_name(part) for part in parts if part.verdict is not Verdict.COMPLIES]:
        yield Caution(
            "subsystem-not-passed",
            _("These parts have not passed their own plans: {parts}.").format(parts=listed(failing)),
        )


def advice(params: Params, judged: Assessment | System | None, plan: Plan) -> list[Inline]:
    items: list[Inline] = []
    if judged and ReservationCode.RESTS_ON_FIXES in judged.scrutiny.codes:
        items.append(_("Run more cycles with the fixed equipment, to show that the fixes work."))
    if isinstance(judged, System):
        return items + _system_advice(judged)
    if judged is None:
        if plan.stages != plan.stricter:
            sentence = _(
                "If the consumer's risk must not exceed {risk}, agree on the stricter plan before the test begins."
            )
            items.append(text(sentence, risk=given(1 - params.confidence)))
        return items
    if needed := judged.decision.cycles_needed:
        items.append(text(_("Continue the test for at least {cycles}."), cycles=terms.cycles(needed)))
    removed = {fix.cause for fix in judged.tally.fixes if not fix.returned_at}
    if left := [cause for cause in ranking(judged.tally).index if cause not in removed]:
        names = listed((in_quotes(terms.cause_name(cause)) for cause in left), MOST_NAMED)
        items.append(text(_("Investigate and remove the causes that no fix has yet removed: {causes}."), causes=names))
    if judged.verdict is Verdict.DOES_NOT_COMPLY:
        items.append(_("Repeat the test after the equipment is improved."))
    return items


def _system_advice(system: System) -> list[Inline]:
    root = system.root
    if needed := system.cycles_needed:
        short = listed(terms.node_name(part) for part in system.parts if part.cycles < needed)
        return [text(_("Test these parts on to {cycles}: {parts}."), cycles=terms.cycles(needed), parts=short)]
    if system.verdict is Verdict.COMPLIES or not isinstance(root, Group) or root.joining != "series":
        return []
    sentence = _(
        "To raise the bound, improve No. {weakest}, which fails most often, or test No. {shortest} further, "
        "since it has the fewest trials."
    )
    weakest = max(root.members, key=lambda member: member.trials.failure_share)
    shortest = min(root.members, key=lambda member: member.trials.count)
    return [text(sentence, weakest=terms.node_name(weakest), shortest=terms.node_name(shortest))]
