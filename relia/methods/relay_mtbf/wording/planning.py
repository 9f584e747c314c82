"""The plan with its true risks, and the volume of the test."""

from collections.abc import Iterator, Sequence

from relia.document import (
    Caution,
    Formula,
    Inline,
    Origin,
    Paragraph,
    Part,
    Remark,
    Table,
    introduced,
    latex,
    paragraph,
    text,
)
from relia.document.numbers import against, fixed, given, listed, number, quantity, with_unit, working
from relia.document.phrases import chi2_legend
from relia.document.rich_text import Field
from relia.language import _
from relia.methods.relay_mtbf import figures
from relia.methods.relay_mtbf.assessment import Assessment, PlannedType
from relia.methods.relay_mtbf.params import Params
from relia.methods.relay_mtbf.planning import Plan, exact_plan
from relia.methods.relay_mtbf.tables import Data
from relia.methods.relay_mtbf.terms import hours_and_months, risk_texts
from relia.stats.exponential import chi2_quantile

RATIO_DIGITS = 7  # enough for the product of two ratios to give T_max nearly to the hour


def single_stage_plan(params: Params, plan: Plan) -> Iterator[Part]:
    yield Paragraph(
        _(
            "The plan is the single-stage plan [NMS] of GOST 27.410-87: failed units are repaired and run on, and "
            "the failure rate is taken to be constant. Its exact ratios are:"
        )
    )
    yield _exact_ratios(plan.exact)
    if params.level_ratio:
        yield _choice_of_limit(plan, params.level_ratio)
    if plan.printed:
        sentence = _("Table 1 of the article prints this plan as {ratio} and {time_ratio}, and these are used:")
        yield paragraph(sentence, ratio=fixed(plan.level_ratio, 3), time_ratio=fixed(plan.time_ratio, 3))
    else:
        yield Paragraph(_("Table 1 of the article has no such plan, so the exact ratios are used:"))
        yield Remark(Origin.OWN_RULE, _("The plan is not among those that the article prints, and is computed."))
    level = latex(
        r"T_\alpha = @ratio \cdot @reject = @accept",
        ratio=number(plan.level_ratio, RATIO_DIGITS),
        reject=given(plan.reject_level_h),
        accept=quantity(plan.accept_level_h, "h", RATIO_DIGITS),
    )
    limit = latex(
        r"T_{\max} = @ratio \cdot @accept = @limit",
        ratio=number(plan.time_ratio, RATIO_DIGITS),
        accept=number(plan.accept_level_h, RATIO_DIGITS),
        limit=hours_and_months(plan.max_time_h, params),
    )
    yield Formula([level, limit])
    sentence = _("Figure {n} sets this limiting time among those of other risks and failure limits.")
    yield introduced(sentence, figures.time_against_limit(plan, params))


def _exact_ratios(exact: Plan) -> Formula:
    degrees = 2 * exact.failure_limit
    numbers: dict[str, float | str] = {
        "alpha": given(exact.supplier_risk),
        "q": given(1 - exact.consumer_risk),
        "k": degrees,
        "low": number(chi2_quantile(exact.supplier_risk, degrees), RATIO_DIGITS),
        "high": number(chi2_quantile(1 - exact.consumer_risk, degrees), RATIO_DIGITS),
        "ratio": number(exact.level_ratio, RATIO_DIGITS),
        "time": number(exact.time_ratio, RATIO_DIGITS),
    }
    lines = (
        r"\frac{T_\alpha}{T_\beta} = \frac{\chi^2(1 - \beta; 2r)}{\chi^2(\alpha; 2r)}"
        r" = \frac{\chi^2(@q; @k)}{\chi^2(@alpha; @k)} = \frac{@high}{@low} = @ratio",
        r"\frac{T_{\max}}{T_\alpha} = \frac{\chi^2(\alpha; 2r)}{2} = \frac{@low}{2} = @time",
    )
    legend: list[tuple[str, Inline]] = [
        (r"T_\alpha", _("the accept level of the MTBF")),
        (r"T_{\max}", _("the limiting total operating time")),
        chi2_legend(),
    ]
    return Formula([latex(line, **numbers) for line in lines], legend, _("The formulas behind table 1 of the article."))


def _choice_of_limit(plan: Plan, wanted: float) -> Paragraph:
    sentence = _("Here $r$ = {r} is the smallest failure limit whose exact ratio does not exceed {wanted}.")
    if plan.failure_limit == 1:
        return paragraph(sentence, r=1, wanted=given(wanted))
    ratio = exact_plan(plan.failure_limit - 1, plan.reject_level_h, plan.supplier_risk, plan.consumer_risk).level_ratio
    before = against(ratio, wanted, least=4)
    sentence += " " + _("With one failure fewer it is {before}.")
    return paragraph(sentence, r=plan.failure_limit, wanted=given(wanted), before=before)


def true_risks(plan: Plan) -> Iterator[Part]:
    yield paragraph(_("A type is accepted if fewer than $r$ failures occur within $T_{\\max}$. The chance of that is:"))
    supplier, consumer = risk_texts(plan)
    lines = [
        r"P(T) = \sum_{k=0}^{r-1} \frac{m^k}{k!} e^{-m}, \quad m = \frac{T_{\max}}{T}",
        latex(r"\alpha' = 1 - P(T_\alpha) = @risk \quad (m = @mean)", risk=supplier, mean=plan.time_ratio),
        latex(r"\beta' = P(T_\beta) = @risk \quad (m = @mean)", risk=consumer, mean=plan.time_ratio * plan.level_ratio),
    ]
    legend = [("T", _("the type's true MTBF")), (r"\alpha', \beta'", _("the true risks of supplier and consumer"))]
    yield Formula(lines, legend, _("The Poisson distribution of the number of failures."))
    yield introduced(
        _("Figure {n} shows this chance for other values of the MTBF."), figures.operating_characteristic(plan)
    )
    if not plan.printed:
        return
    header: list[Inline] = [
        _("Plan"),
        *map(text, (r"$T_\alpha / T_\beta$", r"$T_{\max} / T_\alpha$", with_unit(r"$T_{\max}$", "h"))),
    ]
    rows: list[list[Field]] = [
        [
            name,
            working(one.level_ratio),
            working(one.time_ratio),
            one.max_time_h,
            *risk_texts(one),
        ]
        for name, one in ((_("Printed, and used"), plan), (_("Exact"), plan.exact))
    ]
    table = Table(_("The printed plan and the exact one"), [*header, text(r"$\alpha'$"), text(r"$\beta'$")], rows)
    sentence = _(
        "The printed ratios are not exact, so the true risks differ a little from the nominal ones. Table {n} "
        "gives the exact plan beside the printed one."
    )
    yield introduced(sentence, table)


def planned_volume(
    params: Params, plan: Plan, assessments: Sequence[Assessment], planned: Sequence[PlannedType], data: Data | None
) -> Iterator[Part]:
    if assessments:
        yield _durations(assessments, params)
    yield _types_without_units(assessments, planned, data)
    types: list[Assessment | PlannedType] = [*assessments, *(one for one in planned if one.duration_h)]
    yield paragraph(_("To reach $T_{\\max}$ within the test duration $t$ takes at least this many units:"))
    yield Formula([r"N_{\min} = \lceil T_{\max} / t \rceil"], source=_("Formula (1) of the article, rounded up."))
    if not types:
        yield Paragraph(_("No test duration is given, so the number of units is not computed."))
        return
    header: list[Inline] = [
        _("Type"),
        text(_("Duration $t$")),
        text(r"$T_{\max} / t$"),
        text(_(r"Units needed $N_{\min}$")),
    ]
    rows = [_volume_row(one, plan, params) for one in types]
    sentence = _(
        "Table {n} gives it for each type. It is a guide to the size of the sample, and no condition of the verdict."
    )
    yield introduced(sentence, Table(_("Units needed"), header, rows))
    if timed := sorted((one.duration_h, one.name) for one in types if one.duration_h):
        extremes = [(name, duration) for duration, name in sorted({timed[0], timed[-1]})]
        sentence = _("Figure {n} compares these numbers with those for other risks and failure limits.")
        if len(timed) > len(extremes):
            sentence += " " + _("It shows the types with the shortest and the longest test.")
        yield introduced(sentence, figures.units_against_limit(plan, extremes, params))


def _volume_row(one: Assessment | PlannedType, plan: Plan, params: Params) -> list[Field]:
    if not one.duration_h or one.min_units is None:
        return [one.name, _("not yet begun"), None, None]
    ratio = plan.max_time_h / one.duration_h
    duration = hours_and_months(one.duration_h, params)
    if isinstance(one, PlannedType) and params.data:
        duration = _("{duration}, planned").format(duration=duration)
    return [one.name, duration, against(ratio, one.min_units - 1, least=4), one.min_units]


def _durations(assessments: Sequence[Assessment], params: Params) -> Iterator[Part]:
    yield Paragraph(_("The test duration of a type is:"))
    legend = [("D", _("the end date")), ("S_1", _("the date of the type's first shipment"))]
    lead = r"\max(t_1, t_2)"
    if params.start_date:
        lead = r"\max(t_1, t_2, D_0 - S_1)"
        legend.append(("D_0", _("the date that claims were kept from")))
    general = Formula([f"t = (D - S_1) - {lead} - t_3"], legend, _("Formula (2) of the article."))
    yield general
    symbols = ("$D - S_1$", f"${lead}$", "$t_3$", "$t$")
    header: list[Inline] = [_("Type"), *(text(with_unit(symbol, "h")) for symbol in symbols)]
    rows = [
        [
            one.name,
            *(working(value) for value in (one.elapsed_h, one.lead_h, one.delays.repair_time.hours, one.duration_h)),
        ]
        for one in assessments
    ]
    note = "" if all(one.duration_h for one in assessments) else _("A negative duration is taken as zero.")
    yield introduced(_("Table {n} puts the numbers in."), Table(_("Test duration"), header, rows, note=note))
    for one in assessments:
        if (own := params.types.get(one.name)) and own.duration:
            sentence = _("Type {name} has records, so its planned duration of {duration} is not used.")
            yield paragraph(sentence, name=one.name, duration=hours_and_months(params.hours(own.duration), params))
    remark = _(
        "Formula (2) of the article subtracts the end date from the date of the first shipment. Its own examples "
        "go the other way, as formula ({n}) does. The duration is not rounded down to whole months."
    )
    yield Remark(Origin.DEPARTURE, text(remark, n=general))


def _types_without_units(
    assessments: Sequence[Assessment], planned: Sequence[PlannedType], data: Data | None
) -> Caution | None:
    """A name that matches nothing may be a misprint, and the type that was meant then lacks its delays."""
    if data is None:
        return None
    shipped_later = set(data.later_units["type"])
    unknown = [one.name for one in planned if one.duration_h is None and one.name not in shipped_later]
    if not unknown:
        return None
    message = _("The parameters name types that {file} does not have: {unknown}. Its types are {known}.")
    known = listed(one.name for one in assessments)
    return Caution("type-without-units", message.format(file=data.units_file, unknown=listed(unknown), known=known))
