"""The formulas of the safety level, worked for the worst flight and the worst group (5.4 to 5.9, 6.2)."""

from collections.abc import Iterator
from typing import Any

from relia.document import (
    Formula,
    Heading,
    Latex,
    Origin,
    Paragraph,
    Part,
    introduced,
    latex,
    listing,
    paragraph,
    reference,
    text,
)
from relia.document.numbers import given, number, quantity, with_unit, working
from relia.document.phrases import marked
from relia.language import _
from relia.methods.flight_risk.acceptable import AcceptableRisk
from relia.methods.flight_risk.levels import Levels
from relia.methods.flight_risk.params import Params
from relia.methods.flight_risk.tables import Data
from relia.methods.flight_risk.terms import (
    Names,
    admissible,
    critical_symbol,
    digits_against,
    group_name,
    normal_symbol,
    operand,
    worst_first,
)
from relia.methods.flight_risk.threat import Scale
from relia.methods.flight_risk.wording.records import worst_moment_columns
from relia.stats.nearness import Law


def notation(params: Params) -> Iterator[Part]:
    law, symbols = params.law, {"normal": normal_symbol(), "critical": critical_symbol()}
    yield Paragraph(
        _(
            "The standard judges a flight by how near its state came to a critical one. Each risk factor has one or "
            "more causes, and the state of a cause gives a threat coefficient, which is smaller the greater the threat:"
        )
    )
    yield Formula(
        [latex(r"f = f^* \cdot \frac{(x \pm \Delta) - @critical}{@normal - @critical}", **symbols)],
        [
            ("f^*", _("the threat coefficient at the normal state")),
            ("x", _("the measured state")),
            (
                r"\Delta",
                _("the error of measurement, taken in the direction from the normal state to the critical one"),
            ),
            (symbols["normal"], _("the normal state")),
            (symbols["critical"], _("the critical state")),
        ],
        _("Formulas (6) and (14) of the standard."),
        Origin.RECONSTRUCTED,
    )
    yield Paragraph(_("The probability of catastrophe from a factor is"))
    steepness = latex(
        r"a = \frac{\ln(@half/P^*)}{f^*} = \frac{\ln(@half/(@target))}{@scale} = @a",
        half=0.5,
        target=given(law.target),
        scale=given(law.scale),
        a=number(law.steepness, 6),
    )
    yield Formula(
        [latex(r"P_p = @half \cdot \exp(-a \cdot f)", half=0.5), steepness],
        [("P^*", _("the target probability, which holds at the normal state"))],
        _("Formula (7) of the standard."),
        Origin.RECONSTRUCTED,
    )
    yield paragraph(_("Beyond the critical state, where $f$ is negative, the law is mirrored so as never to pass 1:"))
    yield Formula([latex(r"P_p = 1 - @half \cdot \exp(a \cdot f)", half=0.5)], origin=Origin.OWN_RULE)
    main_cause = text(
        _(
            "At each moment a factor takes the $f$ of its main cause (5.9). This is the measured cause with the "
            "smallest $f$; or with the largest, for a factor that is safe while any one of its causes is normal. "
            "Over a flight, a factor takes its smallest $f$."
        )
    )
    yield marked(main_cause, Origin.OWN_RULE)


def nearness() -> Paragraph:
    return Paragraph(
        _(
            "A level is a rate, not a probability: it is the probability of catastrophe divided by the flight time. "
            "Both measure nearness to a critical state, and are not observed accident frequencies (5.8)."
        )
    )


def worked_probability(symbol: str, threat: float, law: Law) -> Latex:
    template = r"@half \cdot \exp(-@a \cdot @f)" if threat >= 0 else r"1 - @half \cdot \exp(@a \cdot @f)"
    numbers = latex(template, half=0.5, a=number(law.steepness, 6), f=operand(threat, 6))
    return latex("@symbol = @numbers = @p", symbol=Latex(symbol), numbers=numbers, p=float(law.probability(threat)))


def worked_union(symbol: str, term: str, probabilities: list[float], result: float) -> list[str]:
    """Formula (9), with two factors on a line so that it fits the page."""
    terms = [latex("(1 - @p)", p=probability) for probability in probabilities]
    lines = [r" \cdot ".join(terms[n : n + 2]) for n in range(0, len(terms), 2)]
    lines = [("= 1 - " if n == 0 else r"\times ") + line for n, line in enumerate(lines)]
    return [rf"{symbol} = 1 - \prod_p (1 - {term})", *lines[:-1], lines[-1] + latex(" = @p", p=result)]


def calculation(params: Params, data: Data, levels: Levels, acceptable: AcceptableRisk) -> Iterator[Part]:
    worst = levels.worst_flights(1)
    if worst.empty:
        yield Paragraph(_("No state was recorded, so no level can be estimated."))
        return
    [flight] = worst.itertuples()
    yield Heading(_("Level of a flight"), 2)
    yield from _flight(params, levels, flight, acceptable)
    yield Heading(_("Level of a group"), 2)
    group = next(worst_first(levels.groups.dropna(subset="probability")).itertuples())
    yield from _group(group_name(group.Index, data), group, acceptable)


def _flight(params: Params, levels: Levels, flight: Any, acceptable: AcceptableRisk) -> Iterator[Part]:
    minima = levels.minima[levels.minima["position"] == flight.Index]
    caption = _("Flight {flight}: each factor's worst moment").format(flight=flight.flight)
    sentence = _(
        "The calculation is shown for flight {flight}, which came nearest to a catastrophe. Table {n} gives each "
        "factor's worst moment in it, and appendix {list} the same for every flight. The limits and errors of the "
        "causes are in table {limits}."
    )
    table = listing(caption, worst_moment_columns(params, minima))
    yield introduced(sentence, table, flight=flight.flight, list=reference("flights"), limits=reference("factors"))

    names = Names.of(params)
    lowest = next(minima[minima["factor"] == flight.main_factor].itertuples())
    scale = names.scales[lowest.factor, lowest.main_cause]
    yield paragraph(
        _("For the factor “{factor}”, with the main cause “{cause}”,"),
        factor=names.factors[lowest.factor].name,
        cause=scale.name,
    )
    lines = [_worked_threat(scale, lowest), worked_probability("P_p", lowest.min_threat, params.law)]
    yield Formula(lines, source=_("Clause 5.8 of the standard.") if lowest.situation else "")
    yield from _confidence(names, minima)

    yield Paragraph(_("The factors are independent, so the flight's probability of catastrophe and its levels are"))
    digits = digits_against(flight.level_per_h, flight.acceptable_per_h)
    template = r"@level = \frac{@symbol}{T} = \frac{@p}{@hours} = @result"
    per_hour = [
        latex(template, level=level, symbol=symbol, p=p, hours=flight.duration_h, result=quantity(result, "/h", digits))
        for level, symbol, p, result in (
            (Latex("Y"), Latex("P"), flight.probability, flight.level_per_h),
            (admissible("Y"), admissible("P"), acceptable.probability, flight.acceptable_per_h),
        )
    ]
    yield Formula(
        [*worked_union("P", "P_p", minima["probability"].tolist(), flight.probability), *per_hour],
        [
            ("Y", _("the safety level, per flight hour: the lower, the safer")),
            ("T", with_unit(_("the duration of the flight"), "h")),
            (admissible("Y"), _("the acceptable level")),
            (admissible("P"), text(_("the acceptable probability, from formula ({n})"), n=reference("acceptable"))),
        ],
        _("Formulas (9), (10) and (17) of the standard."),
    )


def _worked_threat(scale: Scale, moment: Any) -> Latex:
    if moment.situation:
        return latex("f = @f", f=given(moment.min_threat))
    state = latex("@x", x=given(moment.state))
    if scale.cause.error:
        state = latex("(@x + @e)" if scale.shift > 0 else "(@x - @e)", x=state, e=given(scale.cause.error))
    return latex(
        r"f = @scale \cdot \frac{@state - @critical}{@normal - @critical} = @f",
        scale=given(scale.law.scale),
        state=state,
        normal=given(scale.normal),
        critical=operand(scale.critical),
        f=number(moment.min_threat, 6),
    )


def _confidence(names: Names, minima: Any) -> Iterator[Part]:
    if not any(scale.cause.error for scale in names.scales.values()):
        return
    line, known = r"K = 1 - \frac{\Delta}{\left|x\right|}", minima[minima["confidence"] < 1].sort_values("min_threat")
    if known.empty:
        yield Paragraph(_("The confidence of a measured state is"))
    else:
        moment, scale = next(known.itertuples()), names.scale(known)[0]
        yield paragraph(_("The confidence of the measured state of “{cause}” is"), cause=scale.name)
        numbers = {"error": given(scale.cause.error), "state": given(abs(moment.state)), "k": number(moment.confidence)}
        line += latex(r" = 1 - \frac{@error}{@state} = @k", **numbers)
    yield Formula([line], source=_("Formula (13) of the standard. It does not enter the verdict."))


def _group(name: str, group: Any, acceptable: AcceptableRisk) -> Iterator[Part]:
    sentence = _(
        "The level of a group, or of one helicopter, is the mean of its flights' levels, weighted by flight time. "
        "For the group “{group}”,"
    )
    yield paragraph(sentence, group=name)
    digits = digits_against(group.level_per_h, group.acceptable_per_h)
    hours = working(group.duration_h)
    level = latex(
        r"Y = \frac{\sum P}{\sum T} = \frac{@p}{@hours} = @y",
        p=group.probability,
        hours=hours,
        y=quantity(group.level_per_h, "/h", digits),
    )
    limit = latex(
        r"@level = \frac{n \cdot @symbol}{\sum T} = \frac{@n \cdot @p}{@hours} = @y",
        level=admissible("Y"),
        symbol=admissible("P"),
        n=group.flights,
        p=acceptable.probability,
        hours=hours,
        y=quantity(group.acceptable_per_h, "/h", digits),
    )
    yield Formula([level, limit], [("n", _("the number of flights"))], _("Formula (11) of the standard."))
