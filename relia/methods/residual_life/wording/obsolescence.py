"""The list of appendix A, with its priorities and indicators."""

from collections.abc import Iterator

import pandas as pd

from relia.document import Formula, Listed, Origin, Paragraph, Part, Table, facts, introduced, latex, listing, paragraph
from relia.document.numbers import against, given, number, percent, quantity
from relia.document.phrases import assumed
from relia.language import _
from relia.methods.residual_life.columns import OBSOLESCENCE
from relia.methods.residual_life.obsolescence import PRIORITY_FLOORS, Indicators, Ranking
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.tables import TOP_SIGNIFICANCE
from relia.methods.residual_life.terms import item_names
from relia.methods.residual_life.wording.programme import programme


def obsolescence(params: Params, ranking: Ranking | None) -> Iterator[Part]:
    if ranking is None:
        yield Paragraph(_("No list of items subject to obsolescence was given."))
        return
    written = params.obsolescence.programme
    if ranking.ranked.empty:
        yield Paragraph(_("No item needs a priority."))
    else:
        yield _score(ranking, params)
        table = _ranked(ranking.ranked, with_measures=written is None)
        yield introduced(_("Table {n} ranks the items, the most urgent first."), table)
    if not ranking.struck_off.empty:
        yield _struck_off(ranking)
    table = facts(_("Indicators of obsolescence management"), _indicators(ranking.indicators, params))
    yield introduced(_("Table {n} gives the indicators of clause A.8."), table)
    if written:
        yield programme(written, ranking.ranked)


def _score(ranking: Ranking, params: Params) -> Iterator[Part]:
    weights, (first, second) = params.obsolescence.weights, PRIORITY_FLOORS
    sentence = _(
        "An item's score weighs its significance, the demand for spares and their shortage. From {first} it has "
        "priority 1, from {second} priority 2, and otherwise priority 3."
    )
    yield paragraph(sentence, first=first, second=second)
    line = r"B = \frac{@a \cdot S/@top + @b \cdot Q/@most + @c \cdot (1 - Z/(Q \cdot @years))}{@total}"
    shares = {"a": weights.significance, "b": weights.demand, "c": weights.stock}
    numbers = {"top": TOP_SIGNIFICANCE, "most": ranking.greatest_demand or 1, "years": ranking.horizon_years}
    yield Formula(
        [latex(line, total=sum(shares.values()), **shares, **numbers)],
        [
            ("S", _("the significance, from 1 to 5")),
            ("Q", _("the yearly demand, here divided by the greatest in the list")),
            ("Z", _("the stock, here divided by the demand over the unit's remaining years; with none, shortage is 1")),
        ],
        _("Clause A.5.7 of the standard names the factors, and the operator weighs them."),
        Origin.OWN_RULE,
    )
    yield assumed(
        params.obsolescence, "weights", _("The three factors of an obsolete item's priority have equal weights.")
    )


def _ranked(items: pd.DataFrame, *, with_measures: bool) -> Table:
    columns = [
        Listed(_("Component"), item_names(items)),
        Listed(_("Status"), items["status"], OBSOLESCENCE["status"].choice_title),
        Listed(_("In service"), items["installed"]),
        Listed("S", items["significance"]),
        Listed("Q", items["demand"]),
        Listed("Z", items["stock"]),
        Listed("B", items["score"], lambda score: against(score, *PRIORITY_FLOORS)),
        Listed(_("Priority"), items["priority"]),
    ]
    if with_measures and (items["measure"] != "").any():
        columns.append(Listed(_("Measure"), items["measure"]))
    return listing(_("Items subject to obsolescence"), columns)


def _struck_off(ranking: Ranking) -> Part:
    items = ranking.struck_off
    reasons = {
        "resolved": _("the problem is solved"),
        "available": _("it is still on the market"),
        "stocked": _("the stock lasts for {years}").format(years=quantity(ranking.horizon_years, "year")),
    }
    columns = [
        Listed(_("Component"), item_names(items)),
        Listed(_("In service"), items["installed"]),
        Listed(_("Yearly demand"), items["demand"]),
        Listed(_("Stock"), items["stock"]),
        Listed(_("Reason"), items["reason"].map(reasons)),
    ]
    sentence = _("The items of table {n} need no priority (A.5.5).")
    return introduced(sentence, listing(_("Items struck off the list"), columns))


def _indicators(indicators: Indicators, params: Params) -> list[tuple[str, str]]:
    obsolete = number(indicators.obsolete_components)
    if indicators.obsolete_share is not None:
        total, share = number(params.obsolescence.safety_components), percent(indicators.obsolete_share)
        obsolete = _("{count} of {total}, or {share}").format(count=obsolete, total=total, share=share)
    totals, closing = indicators.totals, indicators.mean_closing_days
    return [
        (_("Obsolete components among those important to safety"), obsolete),
        (_("Incidents due to obsolescence in the year"), _recorded(totals["incidents"])),
        (_("Items of priority 1; 2; 3"), "; ".join(map(number, indicators.by_priority.values()))),
        (_("Items that are not fully identified"), number(indicators.unidentified)),
        (_("Systems or components reviewed in the year"), _recorded(indicators.reviewed)),
        (_("Mean time to close a problem"), _("not recorded") if closing is None else quantity(closing, "day")),
        (_("Generation lost, MWh"), _recorded(totals["lost_generation"])),
        (_("Maintenance jobs cancelled or put off"), _recorded(totals["deferred_maintenance"])),
        (_("Temporary modifications"), _recorded(totals["temporary_modifications"])),
    ]


def _recorded(value: float | None) -> str:
    return _("not recorded") if value is None else given(value)
