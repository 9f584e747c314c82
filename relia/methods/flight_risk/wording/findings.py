"""The levels against their norms, the worst flights, the factors' shares, and the advice that follows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from relia.document import (
    Heading,
    Inline,
    Listed,
    Paragraph,
    Part,
    Table,
    introduced,
    listing,
    paragraph,
    reference,
    text,
)
from relia.document.numbers import GIVEN_DIGITS, listed, percent, quantity, with_unit, working
from relia.language import _, ngettext
from relia.methods.flight_risk import figures
from relia.methods.flight_risk.acceptable import AcceptableRisk
from relia.methods.flight_risk.events import Events
from relia.methods.flight_risk.gaps import Gaps
from relia.methods.flight_risk.levels import Levels
from relia.methods.flight_risk.params import Params
from relia.methods.flight_risk.tables import Data
from relia.methods.flight_risk.terms import Names, group_name, level_columns, to_digits, worst_first
from relia.methods.flight_risk.tracks import Track
from relia.methods.flight_risk.wording.reservations import reservations
from relia.verdict import Verdict

DRAWN_FLIGHTS = 3


def courses(tracks: Sequence[Track], levels: Levels, gaps: Gaps, acceptable: AcceptableRisk) -> Iterator[Part]:
    yield from reservations(levels, gaps)
    flights = levels.worst_flights(DRAWN_FLIGHTS)
    # A flight whose only state is at its start has no course to draw.
    flights = flights.loc[[n for n in flights.index if any(one.time_s[one.of_flight(n)].any() for one in tracks)]]
    if flights.empty:
        return
    yield Heading(_("The worst flights"), 2)
    yield paragraph(
        _(
            "The upper part of each figure shows the threat coefficients of the four factors, at most, that came "
            "lowest; values far above $f^*$ run off its top. The lower part shows the running level, which is the "
            "probability of catastrophe at that moment over the time flown so far, by formula (16) of the standard. "
            "A long record is thinned for drawing, with its minima and maxima kept."
        )
    )
    for flight in flights.itertuples():
        breaks = gaps.breaks[gaps.breaks["position"] == flight.Index]
        figure = figures.course_of_flight(flight.Index, flight.flight, tracks, breaks, acceptable.probability)
        factor = next(track.factor for track in tracks if track.factor.key == flight.main_factor)
        sentence = _("Figure {n} shows flight {flight}, whose main factor was “{factor}”.")
        yield introduced(sentence, figure, flight=flight.flight, factor=factor.name)


def totals_table(
    caption: str, title: str, names: Sequence[str], totals: pd.DataFrame, target: float | None = None
) -> Table:
    columns = [Listed(title, names), Listed(_("Flights"), totals["flights"])]
    columns.append(Listed(with_unit(_("Flight time"), "h"), totals["duration_h"], working))
    *levels, verdict = level_columns(totals)
    if target:
        levels.append(Listed(text("$Y/Y^*$"), totals["level_per_h"] / target, to_digits(3)))
    return listing(caption, [*columns, *levels, verdict])


def finding(params: Params, data: Data, levels: Levels) -> Iterator[Part]:
    target = params.target_probability
    groups, aircraft = worst_first(levels.groups), worst_first(levels.aircraft)
    group_names = [group_name(group, data) for group in groups.index]
    yield Heading(_("Groups and helicopters"), 2)
    table = replace(totals_table(_("Levels of the groups"), _("Group"), group_names, groups, target), label="groups")
    sentence = _(
        "Table {n} gives each group's level $Y$, the worst first, and its ratio to the target level $Y^*$ = {target}. "
        "The target is for comparison; the verdict rests on the acceptable level."
    )
    yield introduced(sentence, table, target=quantity(target, "/h", GIVEN_DIGITS))
    if data.has_aircraft:
        table = totals_table(_("Levels of the helicopters"), _("Helicopter"), list(aircraft.index), aircraft, target)
        yield introduced(_("Table {n} gives the same for each helicopter, over all its flights."), table)
    if levels.flights["probability"].isna().all():
        return
    shown = pd.concat([groups.head(figures.MOST_ROWS // 2), aircraft]).head(figures.MOST_ROWS)
    names = [*group_names[: figures.MOST_ROWS // 2], *aircraft.index][: figures.MOST_ROWS]
    whole = len(shown) == len(groups) + len(aircraft)
    sentence = _("Figure {n} draws these levels.") if whole else _("Figure {n} draws the worst of these levels.")
    yield introduced(sentence, figures.levels_against_norms(names, shown, target))

    yield Heading(_("Flights"), 2)
    yield Paragraph(flight_counts(levels))
    sentence = _("Figure {n} draws the flights' levels, and appendix {list} lists them.")
    yield introduced(sentence, figures.flight_levels(levels.flights, target), list=reference("flights"))
    if len(levels.flights) > figures.MOST_POINTS:
        yield Paragraph(_("Of so many flights, the figure keeps the best and the worst of each short run."))
    if (levels.flights["level_per_h"] < target * figures.DEPTH).any():
        sentence = _("In the figures, a level below {floor} is drawn at that value.")
        yield paragraph(sentence, floor=quantity(target * figures.DEPTH, "/h"))


def _with_verdict(levels: Levels, verdict: Verdict) -> list[str]:
    return worst_first(levels.flights[levels.flights["verdict"] == verdict])["flight"].tolist()


def flight_counts(levels: Levels) -> str:
    failing, undecided = _with_verdict(levels, Verdict.DOES_NOT_COMPLY), _with_verdict(levels, Verdict.INCONCLUSIVE)
    if not failing and not undecided:
        return _("Every flight is within its acceptable level.")
    exceeded = ngettext(
        "The acceptable level is exceeded in {n} flight of {total}: {flights}.",
        "The acceptable level is exceeded in {n} flights of {total}: {flights}.",
        len(failing),
    )
    unknown = ngettext(
        "The records are too incomplete to judge {n} flight of {total}: {flights}.",
        "The records are too incomplete to judge {n} flights of {total}: {flights}.",
        len(undecided),
    )
    return " ".join(
        sentence.format(n=len(flights), total=len(levels.flights), flights=listed(flights, 5))
        for sentence, flights in ((exceeded, failing), (unknown, undecided))
        if flights
    )


def shares(params: Params, levels: Levels, events: Events) -> Iterator[Part]:
    factors = levels.factors.sort_values("probability", ascending=False, kind="stable")
    if factors["share"].isna().all():
        yield Paragraph(_("The records show no risk to share out among the factors."))
        return
    names = Names.of(params)
    titles = [names.factors[key].name for key in factors.index]
    counts = events.situations.groupby(["factor", "main_cause"]).size().sort_values(ascending=False, kind="stable")
    causes = [
        "; ".join(f"{names.scales[key].name} ({count})" for key, count in counts.items() if key[0] == factor)
        for factor in factors.index
    ]
    columns = [
        Listed(_("Factor"), titles),
        Listed(text(r"$\sum P_p$"), factors["probability"], to_digits(3)),
        Listed(_("Share"), factors["share"], percent),
        Listed(_("Main causes of its special situations, with their number"), causes),
    ]
    table = listing(_("The factors' shares of the risk"), columns)
    figure = figures.shares(titles[: figures.MOST_ROWS], factors["share"].to_numpy()[: figures.MOST_ROWS])
    sentence = _(
        "A factor's share is its probability of catastrophe, summed over the flights, against the same sum for all "
        "the factors. Table {table} and figure {figure} rank them."
    )
    yield paragraph(sentence, table=table, figure=figure), table, figure


def advice(params: Params, levels: Levels | None, events: Events | None, gaps: Gaps | None) -> list[Inline]:
    if levels is None or events is None or gaps is None:
        return []
    found: list[Inline] = []
    if len(events.situations):
        sentence = _("Investigate each special situation of table {n}, and act to prevent its return (5.8).")
        found.append(text(sentence, n=reference("situations")))
    if (levels.flights["verdict"] == Verdict.DOES_NOT_COMPLY).any():
        key = levels.factors["share"].idxmax()
        sentence = _("Begin with the factor “{factor}”, which carries {share} of the risk.")
        found.append(
            text(sentence, factor=Names.of(params).factors[key].name, share=percent(levels.factors["share"][key]))
        )
    if len(failing := worst_first(levels.aircraft[levels.aircraft["verdict"] == Verdict.DOES_NOT_COMPLY])):
        sentence = _("Examine the operation of the helicopters that exceed their acceptable level: {names}.")
        found.append(text(sentence, names=listed(failing.index)))
    if gaps.no_states or len(gaps.factors):
        found.append(_("Supply the missing records, and repeat the assessment."))
    if len(gaps.breaks) or len(gaps.cause_breaks) or len(gaps.values):
        found.append(_("Find the cause of the breaks in the records."))
    return found
