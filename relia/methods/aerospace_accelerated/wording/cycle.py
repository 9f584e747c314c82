"""The service that the test stands for, the test cycle, and the three schemes compared."""

from collections.abc import Iterator

from relia.document import Formula, Heading, Inline, Origin, Paragraph, Part, Remark, Table, introduced, paragraph, text
from relia.document.numbers import GIVEN_DIGITS, given, quantity, with_unit, working
from relia.document.rich_text import Field
from relia.language import _
from relia.methods.aerospace_accelerated import figures
from relia.methods.aerospace_accelerated.params import Params
from relia.methods.aerospace_accelerated.planning import Plan
from relia.methods.aerospace_accelerated.schedule import Cycle, Schedule, stage_length
from relia.methods.aerospace_accelerated.terms import factor_name, hours, line, scheme_name, symbols
from relia.methods.aerospace_accelerated.wording.rig import rig_levels
from relia.stats.counts import largest_remainder


def service(params: Params) -> Iterator[Part]:
    yield Heading(_("Test conditions"), label="conditions")
    use = params.service
    lives = [
        quantity(life.to("year"), "year", GIVEN_DIGITS) if life else None
        for life in (use.assigned_life, use.covered_life)
    ]
    values: list[tuple[str, str, float | str | None]] = [
        (_("Share of operating time in flight"), "A", use.flight_share),
        (_("Flights a year"), "Q_1", use.flights_per_year),
        (_("Assigned service life"), "@Ta", lives[0]),
        (_("Service life that the test covers"), "@Tc", lives[1]),
        (_("Flights of over 1 h in the covered life"), "Q_2", use.long_flights),
        (_("Flights of up to 1 h in the covered life"), "Q_3", use.short_flights),
        (_("Stops of up to 1 h in the covered life"), "Q_4", use.short_stops),
    ]
    rows = [
        [title, line(symbol), value if isinstance(value, str) else given(value)]
        for title, symbol, value in values
        if value is not None
    ]
    if rows:
        table = Table(_("Conditions of service"), [_("Item"), _("Symbol"), _("Value")], rows, "lcr")
        yield introduced(_("Table {n} describes the service that the test stands for."), table)
    if not params.factors.names:
        yield paragraph(_("No test factors are given, so the test runs in real time: {Ka} = 1."), **symbols())
        yield Remark(Origin.DEFAULT, _("With no test factors, an hour on test is an hour of equivalent time."))


def cycle(params: Params, plan: Plan, schedule: Schedule) -> Iterator[Part]:
    chosen = schedule.chosen
    if schedule.switchings is not None:
        yield paragraph(_("Over its $N$ cycles a sample is switched on and off twice for each flight:"))
        use = params.service
        template = r"2 (Q_2 + Q_3) = 2 \cdot (@long + @short) = @total"
        worked = line(template, long=use.long_flights, short=use.short_flights, total=schedule.switchings)
        yield Formula([worked], source=_("Section 4 of the article."))
    table, figure = _stages(schedule), figures.timeline(chosen)
    sentence = _(
        "Table {table} and figure {figure} lay out one cycle. The scheme is {scheme}. Mechanical factors act along "
        "three axes in turn."
    )
    yield paragraph(sentence, table=table, figure=figure, scheme=scheme_name(chosen.scheme)), table, figure
    yield rig_levels(params, chosen)
    yield Paragraph(_("A stage lasts as long as its longest factor. The cycle and the overall acceleration are"))
    lengths = " + ".join(line("@length", length=stage_length(stage)) for stage in chosen.stages)
    lines = [
        line(f"@tc = {lengths} = @total" if len(chosen.stages) > 1 else "@tc = @total", total=hours(chosen.cycle_h)),
        line(
            r"@Ka = \frac{@te}{N @tc} = \frac{@t}{@n \cdot @length} = @result",
            t=plan.equivalent_time_h,
            n=params.cycles,
            length=chosen.cycle_h,
            result=chosen.acceleration,
        ),
    ]
    yield Formula(lines, source=_("Section 5 of the article."))


def _stages(schedule: Schedule) -> Table:
    switched = schedule.switchings is not None
    header = [
        _("Stage"),
        _("Factor"),
        with_unit(_("Time in one cycle"), "h"),
        *[_("Switchings in N cycles")] * switched,
    ]
    factors = [(position, factor) for position, stage in enumerate(schedule.chosen.stages, 1) for factor in stage]
    switchings = largest_remainder(schedule.switchings or 0, [factor.cycle_h for _position, factor in factors])
    rows: list[list[Field]] = [
        [position, factor_name(factor.name), working(factor.cycle_h), *[count] * switched]
        for (position, factor), count in zip(factors, switchings, strict=True)
    ]
    note = (
        _("The switchings are shared among the factors in proportion to their time, as whole numbers.")
        if switched
        else ""
    )
    return Table(_("One test cycle"), header, rows, "clr" + "r" * switched, note)


def schemes(params: Params, plan: Plan, schedule: Schedule) -> Iterator[Part]:
    def row(one: Cycle) -> list[Field]:
        name, cut_off = scheme_name(one.scheme), plan.boundaries.cut_off
        on_test = [plan.time_on_test(length, one.acceleration) for length in (plan.rated.expected_exposure, cut_off)]
        title = text("**{name}**", name=name) if one is schedule.chosen else name
        return [title, len(one.stages), one.cycle_h, one.acceleration, *on_test]

    header: list[Inline] = [
        _("Scheme"),
        _("Stages"),
        text("{tc}, {unit}", unit=_("h"), **symbols()),
        text("{Ka}", **symbols()),
    ]
    header += [with_unit(_("Expected time on test"), "h"), with_unit(_("Longest time on test"), "h")]
    combined = next(one for one in schedule.schemes if one.scheme == "combined")
    groups = "; ".join(" + ".join(factor_name(factor.name).lower() for factor in stage) for stage in combined.stages)
    note = _("Groups of the combined scheme: {groups}.").format(groups=groups)
    sentence = _(
        "Table {n} compares the schemes, with the chosen one in bold. The time on test is the plan's total "
        "equivalent time divided by $n$ and by {Ka}."
    )
    table = Table(_("The three schemes"), header, [row(one) for one in schedule.schemes], note=note)
    yield introduced(sentence, table, **symbols())
    if not params.groups:
        remark = _(
            "No groups are given. For the comparison alone, the combined scheme runs vibration with thermal cycling, "
            "where the test has both, and every other factor by itself."
        )
        yield Remark(Origin.DEFAULT, remark)
