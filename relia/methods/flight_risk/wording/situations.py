"""The special situations, and the forecast's warnings of them (5.8)."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import pandas as pd

from relia.document import (
    Caution,
    Formula,
    Listed,
    Origin,
    Paragraph,
    Part,
    Remark,
    introduced,
    joined,
    latex,
    listing,
    paragraph,
    text,
)
from relia.document.listing import MAX_ROWS
from relia.document.numbers import GIVEN_DIGITS, NBSP, given, listed, number, quantity, unit_name, with_unit
from relia.language import _, ngettext
from relia.methods.flight_risk.events import Events
from relia.methods.flight_risk.params import Params
from relia.methods.flight_risk.terms import (
    Names,
    critical_symbol,
    digits_against,
    normal_symbol,
    operand,
    seconds,
    to_digits,
)


def special_situations(params: Params, events: Events) -> Iterator[Part]:
    situations = events.situations
    criterion = _(
        "By criterion (8) of the standard, a special situation is detected while a factor has $f < f^*$. "
        "The standard calls for action on it whatever the level."
    )
    yield paragraph(criterion)
    if situations.empty:
        yield Paragraph(_("No special situation was detected."))
        return
    flights = situations["flight"].unique().tolist()
    message = _("Special situations call for action whatever the verdict (5.8). They occurred in: {flights}.")
    yield Caution("special-situation", message.format(flights=listed(flights)))
    shown = situations if len(situations) <= MAX_ROWS else gravest_first(situations)
    columns = [*situation_columns(params, shown), Listed(_("Correction"), Names.of(params).corrections(shown))]
    table = listing(_("Special situations"), columns, note=unfinished_note(shown))
    sentence = _(
        r"Table {n} lists them. Each lasts until $f$ is next recorded at $f^*$ or above. The state and $f$ are those "
        r"of its worst moment, and the correction is the change of that state which restores $f \ge f^*$."
    )
    yield introduced(sentence, replace(table, label="situations"))


def gravest_first(situations: pd.DataFrame) -> pd.DataFrame:
    return situations.sort_values("min_threat", kind="stable")


def situation_columns(params: Params, situations: pd.DataFrame) -> list[Listed]:
    names = Names.of(params)
    length = Listed(with_unit(_("Length"), "s"), situations["length_s"], seconds)
    if not situations["ended"].all():
        worded = situations["length_s"].map(cache(seconds))
        length = Listed(length.title, worded.where(situations["ended"], f"≥{NBSP}" + worded))
    digits = digits_against(situations["min_threat"], params.threat_scale)
    return [
        Listed(_("Flight"), situations["flight"]),
        Listed(with_unit(_("Start"), "s"), situations["start_s"], seconds),
        length,
        Listed(_("Main cause"), names.cause(situations)),
        Listed(_("State"), names.state(situations)),
        Listed(text("$f$"), situations["min_threat"], to_digits(digits)),
    ]


def unfinished_note(situations: pd.DataFrame) -> str:
    return "" if situations["ended"].all() else _("≥ marks a situation that still lasted when its records ended.")


def forecast(params: Params, events: Events) -> Iterator[Part]:
    if not params.forecast:
        yield Paragraph(_("No forecast was asked for."))
        return
    horizons = _(" and ").join(quantity(horizon, "s", GIVEN_DIGITS) for horizon in params.horizons_s)
    window = quantity(params.trend_window_s, "s", GIVEN_DIGITS)
    yield paragraph(
        _("At each moment, the trend of each measured cause is carried {horizons} ahead:"), horizons=horizons
    )
    yield Formula(
        [r"x(t + h) = x(t) + h \cdot \frac{x(t) - x(t_0)}{t - t_0}"],
        [
            ("h", _("the horizon")),
            (
                "t_0",
                text(_("the time of the last measurement that is at least {window} older than $t$"), window=window),
            ),
        ],
        _("Clause 5.8 of the standard."),
        Origin.OWN_RULE,
    )
    if params.trend_window is None:
        yield Remark(Origin.DEFAULT, _("The trend is taken over the shortest horizon, {window}.").format(window=window))
    yield paragraph(_("A warning is given while a factor is still normal, and its forecast has $f < f^*$."))
    yield from _record(events)
    if len(events.alerts):
        yield from _worked(params, events.alerts)
        yield from _warnings(params, events.alerts)


def _record(events: Events) -> Iterator[Part]:
    alerts, leads = events.alerts, events.situations["lead_s"]
    if alerts.empty:
        yield Paragraph(_("The forecast would have given no warning."))
        return
    given_in_all = ngettext(
        "The forecast would have given {n} warning, and a special situation followed {followed} of that number.",
        "The forecast would have given {n} warnings, and a special situation followed {followed} of them.",
        len(alerts),
    )
    foreseen = _("It foresaw {foreseen} of the {total} special situations, with a median lead time of {lead}.")
    sentences = [text(given_in_all, n=len(alerts), followed=int(alerts["lead_s"].count()))]
    if leads.count():
        lead = quantity(leads.median(), "s")
        sentences.append(text(foreseen, foreseen=int(leads.count()), total=len(leads), lead=lead))
    yield Paragraph(joined(sentences))


def _worked(params: Params, alerts: pd.DataFrame) -> Iterator[Part]:
    """The correction of the first warning whose main cause was measured."""
    measured = alerts[alerts["state"].notna()].head(1)
    for alert, scale in zip(measured.itertuples(), Names.of(params).scale(measured), strict=True):
        sentence = _("In flight {flight} at {time}, the correction to the forecast state of “{cause}” is")
        yield paragraph(sentence, flight=alert.flight, time=quantity(alert.time_s, "s", 9), cause=scale.name)
        line = latex(
            r"\delta x = \frac{f^* - f}{f^*} \cdot (@normal - @critical)"
            r" = \frac{@scale - @f}{@scale} \cdot (@x - @y) = @result",
            normal=normal_symbol(),
            critical=critical_symbol(),
            scale=given(params.threat_scale),
            f=operand(alert.forecast_threat, 7),
            x=given(scale.normal),
            y=operand(scale.critical),
            result=number(alert.corrections[scale.key]),
        )
        legend = [("f", _("the threat coefficient of the forecast state, with its error of measurement"))]
        yield Formula([line], legend, _("From formula (6) and criterion (8) of the standard."))


def _warnings(params: Params, alerts: pd.DataFrame) -> Iterator[Part]:
    names = Names.of(params)
    shown = alerts if len(alerts) <= MAX_ROWS else alerts.sort_values("lead_s", ascending=False, kind="stable")
    columns = [
        Listed(_("Flight"), shown["flight"]),
        Listed(text("$t$, {unit}", unit=unit_name("s")), shown["time_s"], seconds),
        Listed(text("$h$, {unit}", unit=unit_name("s")), shown["horizon_s"], seconds),
        Listed(_("Main cause"), names.cause(shown)),
        Listed(text("$x(t)$"), names.state(shown)),
        Listed(text("$x(t + h)$"), names.state(shown, "forecast_state", digits=5)),
        Listed(_("Correction"), names.corrections(shown)),
        Listed(with_unit(_("Lead time"), "s"), shown["lead_s"], seconds),
    ]
    sentence = _(
        "Table {n} lists each warning as it was first given. Its lead time runs to the special situation that "
        "followed, at the next state or within the longest horizon of the warning's end. A dash means that none did."
    )
    yield introduced(sentence, listing(_("Warnings of the forecast"), columns))
