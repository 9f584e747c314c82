"""The delays, the operating time, and the estimates from it."""

from collections.abc import Iterator, Sequence

from relia.document import Formula, Inline, Origin, Paragraph, Part, Remark, Table, introduced, latex, paragraph, text
from relia.document.numbers import fixed, given, number, with_unit
from relia.document.phrases import chi2_legend, lower, marked
from relia.language import _, ngettext
from relia.methods.relay_mtbf.assessment import Assessment
from relia.methods.relay_mtbf.delays import Basis, Delay
from relia.methods.relay_mtbf.params import Params
from relia.methods.relay_mtbf.planning import Plan
from relia.methods.relay_mtbf.terms import hours_against, hours_and_months, names
from relia.methods.relay_mtbf.wording.records import all_units
from relia.stats.exponential import chi2_quantile


def delays(params: Params, assessments: Sequence[Assessment]) -> Iterator[Part]:
    by_type = [
        (one, (one.delays.commissioning_delay, one.delays.claimed_delay, one.delays.repair_time)) for one in assessments
    ]
    header: list[Inline] = [
        _("Type"),
        text(_("To commissioning, with no claim, $t_1$")),
        text(_("To commissioning, with a claim, $t_2$")),
        text(_("Repair, $t_3$")),
    ]
    rows = [[one.name, *(_delay_cell(delay, params) for delay in own)] for one, own in by_type]
    sentence = _(
        "The method uses three mean times for each type: from shipment to commissioning, separately for units "
        "without and with claims, and from a claim to the unit's return. Table {n} gives them, and what each rests on."
    )
    yield introduced(sentence, Table(_("Mean delays"), header, rows))
    if assumed := [one for one, own in by_type if any(delay.basis is Basis.FALLBACK for delay in own)]:
        remark = _("Where these types have no records to estimate a delay from, the fallback value is used: {names}.")
        yield Remark(Origin.DEFAULT, remark.format(names=names(assumed)))


def _delay_cell(delay: Delay, params: Params) -> str:
    if delay.basis is Basis.UNUSED:
        return _("not needed")
    basis = {
        Basis.GIVEN: _("given"),
        Basis.FALLBACK: _("fallback value"),
        Basis.ESTIMATED: ngettext("from {n} record", "mean of {n} records", delay.records),
    }[delay.basis]
    return f"{hours_and_months(delay.hours, params)}\n{basis.format(n=number(delay.records))}"


def operating_time(params: Params, assessments: Sequence[Assessment]) -> Iterator[Part]:
    average = _(
        "A unit starts $t_2$ after its shipment if it has any claim, and $t_1$ after it otherwise. That holds "
        "even where its date of commissioning is recorded: such dates serve only to find the means."
    )
    recorded = _(
        "A unit starts on its recorded date of commissioning. With none, it starts $t_2$ after its shipment if it "
        "has any claim, and $t_1$ after it otherwise."
    )
    running = _("A unit runs 24 h a day, but stands for $t_3$ from the date of each claim. Its operating time is:")
    yield paragraph(recorded if params.commissioning == "recorded" else average)
    if params.start_date:
        sentence = _("Claims were kept from {start}, so no unit is taken to start before that date.")
        yield marked(text(sentence, start=params.start_date), Origin.OWN_RULE)
    yield paragraph(running)
    legend: list[tuple[str, Inline]] = [
        ("D_i", text(_("the end date, {end}, or the unit's earlier retirement"), end=params.end_date)),
        ("S_i", _("its date of shipment")),
        ("w_i", text(_("the time from shipment to its start, or to $D_i$ if that is sooner"))),
        ("p_i", text(_("its time in repair between its start and $D_i$"))),
    ]
    source = _("Formulas (5) and (6) of the article, extended to any number of claims.")
    yield Formula(["T_i = (D_i - S_i) - w_i - p_i"], legend, source, Origin.OWN_RULE)
    yield _one_unit(assessments)
    yield Paragraph(_("The total operating time of a type is the sum over its units:"))
    total = r"T_\Sigma = \sum T_i = \sum (D_i - S_i) - \sum w_i - \sum p_i"
    yield Formula([total], source=_("Formula (7) of the article."))
    sums = {
        "elapsed_h": _("Since shipment"),
        "delay_h": _("Before the start"),
        "repair_h": _("In repair"),
        "operating_h": _(r"Total $T_\Sigma$"),
    }
    header: list[Inline] = [_("Type"), *(text(with_unit(title, "h")) for title in sums.values())]
    rows = [[one.name, *(fixed(one.operation.units[key].sum(), 0) for key in sums)] for one in assessments]
    table = Table(_("Total operating time by type"), header, rows, note=_("Each sum is rounded to a whole hour."))
    yield introduced(_("Table {n} gives these sums on {end}."), table, end=params.end_date)
    yield from _time_remarks(params)


def _one_unit(assessments: Sequence[Assessment]) -> Paragraph:
    units = all_units(assessments)
    unit = units.iloc[int((units["repair_h"] > 0).argmax())]
    worked = latex(
        "T_i = @elapsed - @delay - @repair = @total",
        **{key: fixed(unit[f"{key}_h"], 1) for key in ("elapsed", "delay", "repair")},
        total=fixed(unit["operating_h"], 1),
    )
    sentence = _("For example, unit {serial} of type {name}, shipped on {shipped}, has run {worked} h.")
    return paragraph(sentence, serial=unit["serial"], name=unit["type"], shipped=unit["shipped"].date(), worked=worked)


def _time_remarks(params: Params) -> Iterator[Remark]:
    yield Remark(
        Origin.OWN_RULE,
        _(
            "Every date means 00:00. A unit stands for the mean repair time after each claim, accepted or not, and "
            "repairs that overlap count once. A unit that is recorded as commissioned after the end date has not run."
        ),
    )
    if params.commissioning == "recorded":
        remark = _("A unit's own date of commissioning is used where there is one. The article uses the mean for all.")
        yield Remark(Origin.DEPARTURE, remark)
    elif "commissioning" not in params.model_fields_set:
        yield Remark(Origin.DEFAULT, _("Every unit starts after the mean delay of its type, as in the article."))


def notation(plan: Plan) -> Iterator[Part]:
    yield paragraph(
        _(
            "The plan stops at its decision, but the units run on. So the MTBF is also estimated from all the data, "
            r"with a one-sided lower bound at the confidence $1 - \beta$ = {q}. These do not change the verdict."
        ),
        q=given(1 - plan.consumer_risk),
    )
    lines = [r"\hat{T} = \frac{T_\Sigma}{d}", lower("T") + r" = \frac{2 T_\Sigma}{\chi^2(1 - \beta; 2d + 2)}"]
    legend: list[tuple[str, Inline]] = [
        (r"T_\Sigma", _("the type's total operating time on the end date")),
        ("d", _("its failures by that date")),
        chi2_legend(),
    ]
    source = _("The usual estimate and bound for a constant failure rate.")
    yield Formula(lines, legend, source, Origin.OWN_RULE)


def calculation(assessment: Assessment) -> Iterator[Part]:
    total, failures, plan = assessment.operation.total_time_h, assessment.failures, assessment.plan
    confidence, degrees = 1 - plan.consumer_risk, 2 * failures + 2
    estimate = latex(
        r"\hat{T} = \frac{@total}{@d} = @result",
        total=total,
        d=failures,
        result=hours_against(assessment.estimate_h, plan.reject_level_h),
    )
    bound = latex(
        r"@symbol = \frac{2 \cdot @total}{\chi^2(@q; @k)} = \frac{2 \cdot @total}{@chi} = @result",
        symbol=lower("T"),
        total=total,
        q=given(confidence),
        k=degrees,
        chi=number(chi2_quantile(confidence, degrees), 7),
        result=hours_against(assessment.lower_h, plan.reject_level_h),
    )
    sentence = _("For type {name}:") if failures else _("Type {name} has had no failure, so it has only the bound:")
    yield paragraph(sentence, name=assessment.name)
    yield Formula([estimate, bound] if failures else [bound])
