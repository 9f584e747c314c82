"""The sample, the statistical data with their gaps, and the appendices that list the flights."""

from collections.abc import Iterator

import pandas as pd

from relia.document import (
    Caution,
    Heading,
    Listed,
    Origin,
    Paragraph,
    Part,
    Remark,
    facts,
    introduced,
    listing,
    paragraph,
    reference,
    text,
)
from relia.document.listing import MAX_ROWS
from relia.document.numbers import WORKING_DIGITS, listed, quantity, unit_name, with_unit, working
from relia.document.period import period_differs
from relia.document.rich_text import Field
from relia.language import _, ngettext
from relia.methods.flight_risk.gaps import Gaps
from relia.methods.flight_risk.levels import Levels
from relia.methods.flight_risk.params import Params
from relia.methods.flight_risk.tables import Data
from relia.methods.flight_risk.terms import Names, digits_against, level_columns, seconds, to_digits, worst_first


def sample(data: Data) -> Paragraph:
    sentence = ngettext(
        "The observed sample is {n} flight, with a flight time of {time}. Appendix {list} identifies it.",
        "The observed sample is {n} flights, with a flight time of {time} in all. Appendix {list} lists them.",
        len(data.flights),
    )
    return paragraph(sentence, n=len(data.flights), time=_flight_time(data), list=reference("flights"))


def _flight_time(data: Data) -> str:
    return quantity(data.flights["duration_h"].sum(), "h", WORKING_DIGITS)


def statistical_data(data: Data) -> Iterator[Part]:
    rows: list[tuple[str, Field]] = [(_("Groups"), data.flights["group"].nunique())] * data.has_groups
    rows += [(_("Helicopters"), data.flights["aircraft"].nunique())] * data.has_aircraft
    rows += [(_("Flights"), len(data.flights)), (_("Flight time"), _flight_time(data))]
    rows.append((_("Recorded states"), len(data.time_s)))
    yield introduced(_("Table {n} sums up the records. None was excluded."), facts(_("Totals of the records"), rows))
    if data.timestamps:
        yield Remark(Origin.DEFAULT, _("The states carry timestamps, and each flight is taken to begin at its first."))
    if not data.has_groups:
        yield Remark(Origin.DEFAULT, _("The table of flights names no groups, so all the flights are one group."))


def completeness(params: Params, data: Data, gaps: Gaps) -> Iterator[Part]:
    names = Names.of(params)
    unmeasured = zip(gaps.factors["flight"], names.factor(gaps.factors), strict=True)
    unmeasured_causes = zip(
        gaps.causes["flight"], names.cause(gaps.causes.rename(columns={"cause": "main_cause"})), strict=True
    )
    found = {
        "value-missing": (
            _missing_values(gaps, names),
            _(
                "A factor is safe while any one of its causes is normal, but here a value was missing, so the other "
                "causes alone made a special situation, and the level may be far too high: {flights}."
            ),
        ),
        "flight-without-states": (gaps.no_states, _("These flights have no states, and are inconclusive: {flights}.")),
        "factor-not-measured": (
            [f"{flight} ({factor})" for flight, factor in unmeasured],
            _("A factor was never measured in these flights, so they are inconclusive at best: {flights}."),
        ),
        "cause-not-measured": (
            [f"{flight} ({cause})" for flight, cause in unmeasured_causes],
            _("A cause was never measured in these flights, and its factor rests on the other causes: {flights}."),
        ),
        "break-in-records": (
            list(dict.fromkeys([*gaps.breaks["flight"], *gaps.cause_breaks["flight"]])),
            _("The records of these flights have breaks, in which a worse state may have been missed: {flights}."),
        ),
        "times-unsorted": (
            data.unsorted,
            _("The states of these flights were out of order, and were sorted: {flights}."),
        ),
        "repeated-record": (
            data.repeated,
            _("These flights have several rows for one moment, which were joined into one state: {flights}."),
        ),
        "states-beyond-duration": (
            gaps.beyond_duration,
            _("These flights have states after their stated duration. The states are counted all the same: {flights}."),
        ),
    }
    cautions = [Caution(code, words.format(flights=listed(where))) for code, (where, words) in found.items() if where]
    yield [(Paragraph(caution.message), caution) for caution in cautions] or Paragraph(
        _("Every factor was recorded in every flight, in the order of time and with no breaks.")
    )
    if data.days:
        remedy = _("Correct report.period, or leave out the flights that it does not cover.")
        yield period_differs(params.report.period, *data.days, remedy=remedy, exact=False)
    if params.max_gap is None:
        rule = _(
            "A break in the records is a gap of more than five usual steps between measurements, and of over a minute."
        )
        yield Remark(Origin.DEFAULT, rule)
    if len(gaps.breaks) or len(gaps.cause_breaks):
        yield introduced(_("Table {n} lists the breaks."), listing(_("Breaks in the records"), _breaks(gaps, names)))
    if gaps.no_states or len(gaps.factors):
        yield Paragraph(_("A level that lacks a factor or a flight is a lower bound: the true one can only be higher."))


def _missing_values(gaps: Gaps, names: Names) -> list[str]:
    """The gravest first."""
    entry = _("{flight} (no “{cause}” at {time})")
    return [
        entry.format(
            flight=row.flight, cause=names.scales[row.factor, row.cause].name, time=quantity(row.time_s, "s", 9)
        )
        for row in gaps.values.sort_values("threat", kind="stable").itertuples()
    ]


def _breaks(gaps: Gaps, names: Names) -> list[Listed]:
    """One row for all the factors that a break touches."""
    joined: dict[tuple[str, float, float], list[str]] = {}
    causes = names.cause(gaps.cause_breaks.rename(columns={"cause": "main_cause"}))
    for breaks, unmeasured in ((gaps.breaks, names.factor(gaps.breaks)), (gaps.cause_breaks, causes)):
        stretches = breaks[["flight", "start_s", "end_s"]].itertuples(index=False, name=None)
        for stretch, name in zip(stretches, unmeasured, strict=True):
            joined.setdefault(stretch, []).append(name)
    frame = pd.DataFrame(list(joined), columns=["flight", "start_s", "end_s"])
    return [
        Listed(_("Flight"), frame["flight"]),
        Listed(with_unit(_("From"), "s"), frame["start_s"], seconds),
        Listed(with_unit(_("To"), "s"), frame["end_s"], seconds),
        Listed(_("Not measured"), ["; ".join(factors) for factors in joined.values()]),
    ]


def appendices(params: Params, data: Data | None, levels: Levels | None) -> Iterator[Part]:
    if data is None or levels is None:
        return
    flights = levels.flights if len(levels.flights) <= MAX_ROWS else worst_first(levels.flights)
    columns = [Listed(_("Flight"), flights["flight"])]
    columns += [Listed(_("Helicopter"), flights["aircraft"])] * data.has_aircraft
    columns += [Listed(_("Group"), flights["group"])] * data.has_groups
    columns += [
        Listed(text("$T$, {unit}", unit=unit_name("h")), flights["duration_h"], working),
        Listed(text("$P$"), flights["probability"], to_digits(3)),
        *level_columns(flights),
    ]
    yield Heading(_("Flights and their levels"), label="flights")
    sentence = _("Table {n} gives each flight's duration $T$, probability of catastrophe $P$, level and verdict.")
    yield introduced(sentence, listing(_("Flights and their levels"), columns))

    minima = levels.minima if len(levels.minima) <= MAX_ROWS else levels.minima.sort_values("min_threat", kind="stable")
    if len(minima):
        flight = Listed(_("Flight"), data.flights["flight"].to_numpy()[minima["position"]])
        table = listing(_("Each factor's worst moment in each flight"), [flight, *worst_moment_columns(params, minima)])
        yield introduced(_("Table {n} gives the states from which these probabilities follow."), table)


def worst_moment_columns(params: Params, minima: pd.DataFrame) -> list[Listed]:
    names = Names.of(params)
    any_error = any(scale.cause.error for scale in names.scales.values())
    digits = max(4, digits_against(minima["min_threat"], params.threat_scale))
    return [
        Listed(_("Factor"), names.factor(minima)),
        Listed(with_unit(_("Moment"), "s"), minima["time_s"], seconds),
        Listed(_("Main cause"), [scale.name for scale in names.scale(minima)]),
        Listed(_("State"), names.state(minima)),
        *[Listed(text("$K$"), minima["confidence"], to_digits(3))] * any_error,
        Listed(text("$f$"), minima["min_threat"], to_digits(digits)),
        Listed(text("$P_p$"), minima["probability"], to_digits(3)),
    ]
