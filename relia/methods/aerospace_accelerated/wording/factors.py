"""The time under each factor, worked out."""

import math
from collections.abc import Iterator

from relia.document import (
    Formula,
    Heading,
    Inline,
    Latex,
    Origin,
    Paragraph,
    Part,
    Remark,
    Table,
    introduced,
    paragraph,
    text,
)
from relia.document.numbers import WORKING_DIGITS, against, digits_apart, given, number, with_unit, working
from relia.document.phrases import assumed
from relia.language import _
from relia.methods.aerospace_accelerated.factor_params import FactorName, Humidity, Operation, Shock, Thermal
from relia.methods.aerospace_accelerated.factors import (
    LEAST_RAMP,
    FactorTime,
    ageing_in_service,
    covered_years,
    ramp_per_minute,
    thermal_cycles,
)
from relia.methods.aerospace_accelerated.params import Params
from relia.methods.aerospace_accelerated.planning import Plan
from relia.methods.aerospace_accelerated.schedule import Cycle, Schedule
from relia.methods.aerospace_accelerated.terms import factor_name, hours, line, mode_name
from relia.methods.aerospace_accelerated.wording import vibration
from relia.stats.counts import round_up


def factor(name: FactorName, params: Params, plan: Plan, schedule: Schedule) -> Iterator[Part]:
    time, given_as = schedule.chosen.factors[name], getattr(params.factors, name)
    yield Heading(factor_name(name), 2)
    match name:
        case "random_vibration":
            yield from vibration.random_vibration(time, params, plan.equivalent_time_h)
        case "swept_sine" | "fixed_sine":
            yield from vibration.sine(time, given_as, params, plan.equivalent_time_h)
        case "shock":
            yield from _shock(time, given_as, params)
        case "humidity":
            yield from _humidity(time, given_as, params)
        case "thermal":
            yield from _thermal(time, given_as, params)
        case "operation":
            yield from _operation_acceleration(time, given_as)
            yield from _operation_time(time, schedule.chosen, params, plan.equivalent_time_h)


def _shock(time: FactorTime, shock: Shock, params: Params) -> Iterator[Part]:
    service = params.service
    assert service.assigned_life and time.axis_h and time.count
    yield Paragraph(_("In one cycle, the shocks along one axis, their time, and the time along all three are"))
    values = {"flights": service.flights_per_year, "life": service.assigned_life.to("year"), "count": time.count}
    lines = [
        line(r"z = \frac{Q_1 @Ta}{N} = \frac{@flights \cdot @life}{@n} = @count", n=params.cycles, **values),
        line(
            r"@ta = \frac{z}{60 F} = \frac{@count}{60 \cdot @rate} = @axis",
            count=time.count,
            rate=shock.per_minute,
            axis=hours(time.axis_h),
        ),
        vibration.three_axes(time),
    ]
    yield Formula(lines, [("F", _("the shocks in a minute"))], _("Section 3.3 of the article."))
    if not math.isclose(round_up(time.count), time.count):
        yield paragraph(_("On the rig, round the shocks up to {n} an axis."), n=round_up(time.count))
    both_ways = _(
        "The article calls the flights of the assigned life the total of shocks over three axes, but its formula "
        "applies them to each axis. This report follows the formula, which is the more severe reading."
    )
    yield Paragraph(both_ways), Remark(Origin.DEPARTURE, both_ways)


def _humidity(time: FactorTime, humidity: Humidity, params: Params) -> Iterator[Part]:
    yield Paragraph(_("The equipment is off but for brief switchings. The time in one cycle is"))
    worked = line(
        r"t = \frac{t_1 @Tc}{N} = \frac{@yearly \cdot @years}{@n} = @result",
        yearly=humidity.per_year.to("h"),
        years=covered_years(params.service),
        n=params.cycles,
        result=hours(time.cycle_h),
    )
    legend = [("t_1", with_unit(_("the time in the chamber that equals a year of service"), "h"))]
    yield Formula([worked], legend, _("Section 3.4 of the article."))


def _thermal(time: FactorTime, thermal: Thermal, params: Params) -> Iterator[Part]:
    service, cycles = params.service, thermal_cycles(thermal, params.service)
    values = {
        "hundred": thermal.per_100_flights, "long": service.long_flights, "first": cycles.long_flights,
        "short": service.short_flights, "stops": service.short_stops, "second": cycles.short_spells,
        "narrow": thermal.service_range, "wide": thermal.test_range, "m": thermal.heating_rate.to("/h"),
        "yearly": thermal.per_storage_year, "years": covered_years(service), "third": cycles.parking,
        "total": number(cycles.total, digits_apart(cycles.total, round(cycles.total), least=WORKING_DIGITS)),
        "n": params.cycles, "count": time.count, "result": hours(time.cycle_h),
        "heating": thermal.heating.to("h"), "cooling": thermal.cooling.to("h"),
    }  # fmt: skip
    source = _("Section 3.5 of the article.")
    yield Paragraph(_("The thermal cycles that stand for the long flights and for parking are"))
    templates = [
        r"z_1 = \frac{c_1 Q_2}{100} = \frac{@hundred \cdot @long}{100} = @first",
        r"z_2 = c_2 @Tc = @yearly \cdot @years = @third",
    ]
    legend = [("c_1, c_2", _("the test's thermal cycles that equal 100 long flights and a year of parking"))]
    yield Formula([line(template, **values) for template in templates], legend, source)
    yield Paragraph(_("Those that stand for the short flights and stops, each taken to last 1 h, are"))
    templates = [
        r"z_3 = (Q_3 + Q_4) \left( \frac{\Delta T_{@service} (1 - e^{-m \cdot 1})}{\Delta T_{@test}} \right)^3",
        r"z_3 = (@short + @stops) \left( \frac{@narrow \cdot (1 - e^{-@m})}{@wide} \right)^3 = @second",
    ]
    legend = [
        (line(r"\Delta T_{@service}, \Delta T_{@test}"), _("the ranges of temperature in service and in the test, °C")),
        ("m", with_unit(_("the equipment's heating rate"), "/h")),
    ]
    yield Formula([line(template, **values) for template in templates], legend, source, Origin.RECONSTRUCTED)
    yield Paragraph(_("In one test cycle, the number of thermal cycles, rounded up, and their time are"))
    templates = [
        r"z = \left\lceil \frac{z_1 + z_2 + z_3}{N} \right\rceil = \left\lceil \frac{@total}{@n} \right\rceil = @count",
        r"t = z (\tau_1 + \tau_2) = @count \cdot (@heating + @cooling) = @result",
    ]
    legend = [(r"\tau_1, \tau_2", with_unit(_("the times that the most massive part takes to warm and to cool"), "h"))]
    yield Formula([line(template, **values) for template in templates], legend, source)
    if thermal.chambers == 1:
        ramp = ramp_per_minute(thermal)
        sentence = _("In one chamber the slower ramp is {ramp} °C/min; the article asks for at least 2 °C/min.")
        yield paragraph(sentence, ramp=against(ramp, LEAST_RAMP))
    else:
        yield Paragraph(_("The samples are moved between two chambers, a hot and a cold one."))
    yield assumed(
        thermal, "chambers", _("Thermal cycling uses two chambers, so no least rate of heating or cooling applies.")
    )
    yield assumed(thermal, "heating_rate", _("The heating rate is 0.72 h⁻¹, as for equipment of over 0.5 kg."))


def _operation_acceleration(time: FactorTime, operation: Operation) -> Iterator[Part]:
    if operation.acceleration is not None:
        sentence = _(
            "The acceleration is given: $K$ = {k}. It is the failure rate of the weakest component in the test over "
            "that in service."
        )
        yield paragraph(sentence, k=given(operation.acceleration))
        return
    rates = ageing_in_service(operation)
    sentence = _("At a test temperature of {temperature} °C, Arrhenius's law gives the acceleration")
    yield paragraph(sentence, temperature=given(operation.test_temperature))
    lines = [
        line(r"v = \exp\left( -\frac{E}{R} \left( \frac{1}{T_{@service}} - \frac{1}{T_{@test}} \right) \right)"),
        line(r"K = \frac{1}{\sum B v} = \frac{1}{@sum} = @k", sum=1 / (time.acceleration or 1), k=time.acceleration),
    ]
    legend: list[tuple[str, Inline]] = [
        ("E", text(_("the activation energy, {energy} cal/mol"), energy=given(operation.activation_energy))),
        ("R", _("the gas constant, taken as 2 cal/(mol·K)")),
        (line("T_{@service}, T_{@test}"), _("the temperatures of the mode and of the test, in kelvins (°C + 273.15)")),
        ("B", _("the mode's share of the time")),
    ]
    yield Formula(lines, legend, _("Section 4 of the article."), Origin.RECONSTRUCTED)
    rows = [
        [mode_name(position, mode), given(mode.share), given(mode.temperature)]
        + [working(value) for value in (rate, mode.share * rate)]
        for position, (mode, rate) in enumerate(zip(operation.modes, rates, strict=True), 1)
    ]
    header: list[Inline] = [_("Mode"), text("$B$"), _("Temperature, °C"), text("$v$"), text("$B v$")]
    yield introduced(_("Table {n} gives the terms of the sum."), Table(_("Modes of operation"), header, rows))
    yield Paragraph(
        _(
            "This law applies only if the components' thermal and electrical loads have been shown to be within "
            "their limits, and the equipment's life is no longer than the components'."
        )
    )
    yield assumed(
        operation, "activation_energy", _("The activation energy is 15 kcal/mol, as the article takes it without data.")
    )


def _operation_time(time: FactorTime, cycle: Cycle, params: Params, equivalent_time_h: float) -> Iterator[Part]:
    source = _("Section 4 of the article.")
    for credit in cycle.credits:
        sentence = _("The equipment also runs under other factors ({factors}), which earns a credit of")
        yield paragraph(sentence, factors=", ".join(factor_name(name).lower() for name in credit.group))
        worked = line(
            r"C = \frac{N t'}{K'} = \frac{@n \cdot @t}{@k} = @result",
            n=params.cycles,
            t=credit.cycle_h,
            k=credit.acceleration,
            result=hours(credit.total_h),
        )
        legend = [
            ("t'", with_unit(_("the time of that stage in one cycle"), "h")),
            ("K'", _("the greatest acceleration of running under its factors")),
        ]
        yield Formula([worked], legend, source)
    values = {"t": equivalent_time_h, "k": time.acceleration, "n": params.cycles, "result": hours(time.cycle_h)}
    if cycle.credits:
        yield Paragraph(_("Less the credit, the time of forced operation in one cycle is"))
        template = r"t = \frac{\max(@te/K - \sum C; 0)}{N} = \frac{\max(@t/@k - @credit; 0)}{@n} = @result"
    else:
        yield Paragraph(_("No running under other factors is credited, so the time in one cycle is"))
        template = r"t = \frac{@te}{K N} = \frac{@t}{@k \cdot @n} = @result"
    credit_h = math.fsum(credit.total_h for credit in cycle.credits)
    yield Formula([line(template, credit=credit_h, **values)], source=source)
    if cycle.credits:
        yield from _running_reproduced(time, cycle, params)


def _running_reproduced(time: FactorTime, cycle: Cycle, params: Params) -> Iterator[Part]:
    assert cycle.running_h is not None
    sentence = _(
        "An hour of a credited stage ages the equipment by $K'$ hours, so the running that the cycles reproduce is"
    )
    yield paragraph(sentence)
    stages = " + ".join(line(r"@k \cdot @t", t=credit.cycle_h, k=credit.acceleration) for credit in cycle.credits)
    worked = line(
        r"N \left(K t + \sum K' t'\right) = @n \cdot (@k \cdot @t + @stages) = @result",
        n=params.cycles,
        k=time.acceleration,
        t=time.cycle_h,
        stages=Latex(stages),
        result=hours(cycle.running_h),
    )
    yield Formula([worked], origin=Origin.OWN_RULE)
