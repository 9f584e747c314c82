"""The groups, their failures and rates, and the records themselves."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from relia.document import (
    Formula,
    Heading,
    Listed,
    Origin,
    Paragraph,
    Part,
    Remark,
    introduced,
    latex,
    listing,
    paragraph,
    reference,
)
from relia.document.listing import cell
from relia.document.numbers import fixed, given, number, with_unit, working
from relia.document.period import period_differs
from relia.document.phrases import chi2_legend, lower, upper
from relia.language import _
from relia.methods.residual_life.columns import FAILURES, GROUPS
from relia.methods.residual_life.group import RATE_CONFIDENCE, Group
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.tables import Data
from relia.methods.residual_life.terms import counted_groups
from relia.methods.residual_life.wording.service import ages_at_failure, changes_of_size, restorations
from relia.stats.exponential import chi2_quantile

_DECADE = 10
_MOST_DECADES = 500  # ten pages of them; a longer list is attached
_OWN_COLUMNS = ("group", "date", "year", "count", "element")


def sample(params: Params, data: Data) -> Iterator[Part]:
    groups = data.groups
    columns = [Listed(_("Group"), [group.name for group in groups])]
    for key in ("system", "safety_class"):
        if any(values := [getattr(group, key) for group in groups]):
            columns.append(Listed(GROUPS[key].title, values))
    columns += [
        Listed(_("Elements, m"), [group.elements for group in groups]),
        Listed(_("Commissioned"), pd.to_datetime([group.commissioned for group in groups])),
        Listed(with_unit("T", "year"), [group.years for group in groups], lambda years: fixed(years, 3)),
    ]
    sentence = _(
        "Table {n} lists the sample: {groups} of like elements. Each was observed for the time $T$, from "
        "its commissioning to the end of {day}. A failed element is taken to be replaced at once by a new one."
    )
    table = listing(_("Groups of like elements"), columns)
    yield introduced(sentence, table, groups=counted_groups(len(groups)), day=params.observed_until)
    yield changes_of_size(groups)
    rule = _("Time is counted in calendar years from commissioning, and a dated failure is placed at noon.")
    yield Remark(Origin.OWN_RULE, rule)
    remedy = _(
        "Each group is counted from its commissioning to observed_until, so its records must cover all that time. "
        "Correct the dates, or remove report.period."
    )
    yield period_differs(params.report.period, data.period.start, data.period.end, remedy=remedy)


def statistical_data(params: Params, data: Data) -> Iterator[Part]:
    groups, log = data.groups, data.failures
    total, dated = int(log["count"].sum()), int(log.loc[log["date"].notna(), "count"].sum())
    if total:
        sentence = _(
            "Failures on record: {total}; known by date: {dated}; known only by year: {counted}. All of them are "
            "counted. Appendix {appendix} gives them year by year."
        )
        yield paragraph(sentence, total=total, dated=dated, counted=total - dated, appendix=reference("yearly-counts"))
    else:
        yield Paragraph(_("No failures are on record."))
    yield paragraph(
        _("The mean failure rate of one element, and its bounds, each with a confidence of {q}, are:"),
        q=given(RATE_CONFIDENCE),
    )
    line = (
        r"\lambda = \frac{n}{mT}, \quad @low = \frac{\chi^2(@p; 2n)}{2mT}, \quad @high = \frac{\chi^2(@q; 2n+2)}{2mT}"
    )
    yield Formula(
        [latex(line, low=lower(r"\lambda"), high=upper(r"\lambda"), p=given(1 - RATE_CONFIDENCE), q=RATE_CONFIDENCE)],
        [
            ("n", _("the number of failures")),
            ("m", _("the number of elements")),
            chi2_legend(),
        ],
        _("Formulas B.31 to B.34 of the standard."),
    )
    columns = [
        Listed(_("Group"), [group.name for group in groups]),
        Listed("n", [group.failures for group in groups]),
        Listed(_("In {year}").format(year=params.observed_until.year), [int(group.counts[-1]) for group in groups]),
        Listed(with_unit("mT", "year"), [group.element_years for group in groups], working),
        Listed(_("Lower χ²"), [chi2_quantile(1 - RATE_CONFIDENCE, 2 * group.failures) for group in groups], working),
        Listed(_("Upper χ²"), [chi2_quantile(RATE_CONFIDENCE, 2 * group.failures + 2) for group in groups], working),
        Listed(with_unit("λ", "/year"), [group.rate.value for group in groups], number),
        Listed(with_unit(_("Lower bound"), "/year"), [group.rate.bounds.low for group in groups], number),
        Listed(with_unit(_("Upper bound"), "/year"), [group.rate.bounds.high for group in groups], number),
    ]
    yield introduced(_("Table {n} works this out for each group."), listing(_("Failures and mean rates"), columns))
    yield ages_at_failure(groups), restorations(groups)


def appendices(data: Data) -> Iterator[Part]:
    if groups := [group for group in data.groups if group.failures]:
        yield Heading(_("Failures by year"), label="yearly-counts")
        yield _yearly_counts(groups)
    log = data.failures
    details = [column.key for column in FAILURES.columns if column.key not in _OWN_COLUMNS]
    has_details = log[[*details, "element"]].notna() & (log[[*details, "element"]] != "")
    listed = log["date"].notna() | has_details.any(axis=1)
    if listed.any():
        yield Heading(_("Failure records"))
        yield _records(log[listed], [key for key in details if has_details[key].any()])


def _yearly_counts(groups: Sequence[Group]) -> Part:
    rows = []
    for group in groups:
        marks = ["" if whole else "*" for whole in group.is_whole_year]
        cells = dict(zip(group.calendar_years, map("{}{}".format, group.counts.tolist(), marks), strict=True))
        for decade in range(group.commissioned.year // _DECADE * _DECADE, group.calendar_years.stop, _DECADE):
            rows.append([group.name, str(decade), *(cells.get(decade + year, "") for year in range(_DECADE))])
    titles = [_("Group"), _("Year"), *(f"+{year}" for year in range(_DECADE))]
    columns = [Listed(title, values, str) for title, values in zip(titles, zip(*rows, strict=True), strict=True)]
    partial = any(not group.is_whole_year.all() for group in groups)
    note = (
        _("* A year observed only in part. It counts in the estimates, and is tested only if it is the last.")
        if partial
        else ""
    )
    sentence = _(
        "Table {n} gives the number of failures in each calendar year, ten years to a row. Each year's rate and "
        "bounds are drawn in the group's figure, and listed in the attached results."
    )
    table = listing(_("Number of failures by year"), columns, note=note, most_rows=_MOST_DECADES)
    return introduced(sentence, replace(table, align="l" + "c" * (len(columns) - 1)))


def _records(log: pd.DataFrame, details: Sequence[str]) -> Part:
    columns = [Listed(_("Group"), log["group"])]
    if log["date"].isna().any():
        columns.append(Listed(_("Year"), log["year"].astype(int), str))
    columns += [
        Listed(FAILURES[key].title, log[key])
        for key, shown in (
            ("date", log["date"].notna()),
            ("count", log["count"] != 1),
            ("element", log["element"] != ""),
        )
        if shown.any()
    ]
    if len(details) <= 3:
        columns += [Listed(_title(key), log[key]) for key in details]
    else:  # all the fields of 6.1.4.1 would not fit across a page
        columns.append(Listed(_("Details"), _details(log, details)))
    sentence = _("Table {n} lists the records that hold more than a year's count (6.1.4.1).")
    return introduced(sentence, listing(_("Failure records"), columns, side_by_side=2 if len(columns) < 3 else 1))


def _title(key: str) -> str:
    return with_unit(FAILURES[key].title, FAILURES[key].unit)


def _details(log: pd.DataFrame, keys: Sequence[str]) -> pd.Series:
    lines = pd.Series("", index=log.index, dtype=object)
    for key in keys:
        filled = log[key].dropna()
        worded = {
            value: f"{_title(key)}: {cell(value)}\n" for value in filled.drop_duplicates().tolist() if value != ""
        }
        lines += filled.astype(object).map(worded).reindex(log.index).astype(object).where(lambda x: x.notna(), "")
    return lines.str.rstrip("\n")
