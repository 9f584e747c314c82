"""What the gaps in the records mean for a verdict, and the rows of the table of assumptions."""

from collections.abc import Iterator

from relia.document import Caution, Check, Outcome, Part, Reservation
from relia.document.numbers import listed, number, quantity
from relia.language import _
from relia.methods.flight_risk.gaps import Gaps
from relia.methods.flight_risk.levels import Levels, rests_on_gaps
from relia.verdict import ReservationCode


def reservations(levels: Levels, gaps: Gaps) -> Iterator[Part]:
    doubtful = levels.groups.index[rests_on_gaps(levels.groups)]
    flights = levels.flights[levels.flights["unwatched"] & levels.flights["group"].isin(doubtful)]
    if len(levels.groups) > 1:
        message = _("“{group}” passes on records with gaps, and one unseen moment could overturn that: {flights}.")
    else:
        message = _("The pass rests on records with gaps, and one unseen moment could overturn it: {flights}.")
    for group, names in flights.groupby("group")["flight"]:
        worded = message.format(group=group, flights=listed(names, 5))
        yield Reservation(ReservationCode.DATA_IN_DOUBT, worded, str(group))
    if len(doubtful):
        outcome = Outcome.RESERVATION
    else:
        outcome = Outcome.HARMLESS if gaps.unwatched or gaps.no_states or len(gaps.factors) else Outcome.HOLDS
    how = _("The search for causes that were not measured, and for breaks in the records.")
    yield Check(_("The records hold each flight's worst moment"), outcome, how)
    needs = _("It needs records of accidents, with the states that led to them.")
    yield Check(
        _("The factors are independent, and the probability follows the standard's formula (7)"),
        Outcome.NOT_CHECKED,
        needs,
    )
    highest = levels.flights.nlargest(1, "level_per_h")
    for flight in highest[highest["level_per_h"] > 1].itertuples():
        message = _(
            "The level of flight {flight}, {level}, is a rate and not a probability: it is the flight's probability, "
            "{probability}, over its duration of {duration}."
        )
        worded = message.format(
            flight=flight.flight,
            level=quantity(flight.level_per_h, "/h"),
            probability=number(flight.probability),
            duration=quantity(flight.duration_h, "h"),
        )
        yield Caution("level-above-one", worded)
