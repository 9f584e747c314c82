"""Reading the tables, and what must hold between them."""

from dataclasses import dataclass

import pandas as pd

from relia.errors import Problems
from relia.inputs.common import Period
from relia.inputs.fields import ParameterError
from relia.inputs.ordering import name_order
from relia.inputs.tables import Table, TableReader
from relia.language import _
from relia.methods.residual_life.columns import CHECKS, FAILURES, GROUPS, OBSOLESCENCE, SIZES
from relia.methods.residual_life.group import Group, build_group
from relia.methods.residual_life.params import Params

LONGEST_OBSERVATION_YEARS = 300
MOST_ELEMENTS = 10_000_000
MOST_FAILURES_IN_ROW = 1_000_000
TOP_SIGNIFICANCE = 5
SERIES = ["group", "parameter", "element"]  # the readings of one parameter of one element
_LEAST_YEARLY_TOTAL = 3  # a smaller count may be that of one event


@dataclass(frozen=True, eq=False)
class Data:
    groups: tuple[Group, ...]  # in order of name
    failures: pd.DataFrame  # with `year` and `count` filled in, in order of group and time
    checks: pd.DataFrame | None  # in order of series and date
    obsolescence: pd.DataFrame | None
    period: Period  # from the first commissioning


def read(params: Params, reader: TableReader) -> Data:
    sources = params.data
    groups, failures, checks, items, sizes = reader.read_together(
        (GROUPS, sources.groups),
        (FAILURES, sources.failures),
        (CHECKS, sources.checks),
        (OBSOLESCENCE, sources.obsolescence),
        (SIZES, sources.sizes),
    )
    assert groups and failures
    end = pd.Timestamp(params.observed_until)
    problems = Problems()
    _check_groups(groups, end, problems)
    _check_failures(failures, groups, end, problems)
    _check_elements(failures, groups, sizes, problems)
    if sizes:
        _check_sizes(sizes, groups, end, problems)
    if checks:
        _check_readings(checks, groups, end, problems)
    if items:
        _check_items(items, end, problems)
    problems.raise_any()
    if items:
        _check_share(items, params)
    _doubt_repeated_failures(failures, reader)
    log = _completed(failures.frame)
    of_group = dict(iter(log[log["count"] > 0].groupby("group")))
    rows = sorted(groups.frame.to_dict("records"), key=lambda row: name_order(row["group"]))
    sizes_of = dict(iter(sizes.frame.sort_values("date").groupby("group"))) if sizes else {}
    return Data(
        tuple(
            build_group(
                row, of_group.get(row["group"], log.iloc[:0]), params.observed_until, sizes_of.get(row["group"])
            )
            for row in rows
        ),
        log,
        checks.frame.sort_values([*SERIES, "date", "value", "passed"]) if checks else None,
        items.frame.sort_values(["item", "model"]) if items else None,
        Period(start=groups.frame["commissioned"].min().date(), end=params.observed_until),
    )


def obsolete_components(items: pd.DataFrame) -> int:
    """How many of the components in service are obsolete, with no solution yet."""
    return int(items.loc[(items["status"] == "obsolete") & items["resolved"].isna(), "installed"].sum())


def _completed(frame: pd.DataFrame) -> pd.DataFrame:
    filled = frame.assign(year=frame["year"].fillna(frame["date"].dt.year), count=frame["count"].fillna(1))
    return filled.sort_values(["group", "year", "date", "element", "count", "description", "cause"])


def _after_the_end() -> str:
    return _("{value} is after observed_until, the last day observed. Correct it, or observe for longer.")


def _check_groups(groups: Table, end: pd.Timestamp, problems: Problems) -> None:
    frame = groups.frame
    impossible = _("a group cannot have {value} elements. Give the number in service.")
    groups.refuse(problems, ~frame["elements"].between(1, MOST_ELEMENTS), "elements", impossible)
    groups.refuse(problems, frame["commissioned"] > end, "commissioned", _after_the_end())
    too_early = _("{value} is more than {limit} years before observed_until. Correct one of the dates.")
    groups.refuse(
        problems,
        frame["commissioned"].dt.year < end.year - LONGEST_OBSERVATION_YEARS,
        "commissioned",
        too_early.format(value="{value}", limit=LONGEST_OBSERVATION_YEARS),
    )
    no_life = _("an assigned life must be more than zero. Leave the cell empty if there is none.")
    groups.refuse(problems, frame["assigned_life_years"] == 0, "assigned_life_years", no_life)


def _check_known_group(table: Table, groups: Table, problems: Problems) -> None:
    unknown = _("{value} is not in {file}. Add the group there, or correct the name.")
    known = table.frame["group"].isin(groups.frame["group"])
    table.refuse(problems, ~known, "group", unknown.format(value="{value}", file=groups.name))


def _of_own_group(table: Table, groups: Table, key: str) -> pd.Series:
    return groups.frame.set_index("group")[key].reindex(table.frame["group"]).set_axis(table.frame.index)


def _check_failures(failures: Table, groups: Table, end: pd.Timestamp, problems: Problems) -> None:
    frame = failures.frame
    dates, years = frame["date"], frame["year"]
    commissioned = _of_own_group(failures, groups, "commissioned")

    def too_early(row: int) -> str:
        message = _("{value} is before the group was commissioned, on {day}. Correct one of the two.")
        return message.format(value="{value}", day=commissioned[row].date().isoformat())

    _check_known_group(failures, groups, problems)
    timeless = _("the row has neither a date nor a year. Give one of them.")
    failures.refuse(problems, dates.isna() & years.isna(), "date" if failures.has("date") else "year", timeless)
    differs = _("{value} is not the year of the row's date. Correct one of the two.")
    failures.refuse(problems, dates.notna() & years.notna() & (years != dates.dt.year), "year", differs)
    failures.refuse(problems, dates < commissioned, "date", too_early)
    failures.refuse(problems, dates > end, "date", _after_the_end())
    # A table of years by groups has zeros for the years before a group was there.
    counted = dates.isna() & (frame["count"] != 0)
    failures.refuse(problems, counted & (years < commissioned.dt.year), "year", too_early)
    failures.refuse(problems, counted & (years > end.year), "year", _after_the_end())
    too_many = _("{value} is more failures than one row may hold, {limit}. Correct the count.")
    too_many = too_many.format(value="{value}", limit=MOST_FAILURES_IN_ROW)
    failures.refuse(problems, frame["count"] > MOST_FAILURES_IN_ROW, "count", too_many)
    installed_later = (frame["installed"] > dates) | (dates.isna() & (frame["installed"].dt.year > years))
    failures.refuse(problems, installed_later, "installed", _("{value} is after the failure. Correct one of the two."))


def _doubt_repeated_failures(failures: Table, reader: TableReader) -> None:
    """Rows that name no element may well be alike, so only those of one element, or of a whole year, are doubted."""
    frame = failures.frame
    of_one_element = (frame["element"] != "") & frame["date"].notna()
    of_a_year = frame["date"].isna() & (frame["count"] >= _LEAST_YEARLY_TOTAL)
    telling = frame[of_one_element | of_a_year]
    if len(repeated := telling.index[telling.duplicated()]):
        message = _(
            "row {row} is the same as an earlier one ({count} such in all), and was counted again. Delete the copy, or "
            "make the two one row with the sum of their counts."
        )
        reader.doubt(failures, message.format(row=repeated[0], count=len(repeated)))


def _check_elements(failures: Table, groups: Table, sizes: Table | None, problems: Problems) -> None:
    frame = failures.frame
    elements = _of_own_group(failures, groups, "elements")
    first_mention = (frame["element"] != "") & ~frame.duplicated(["group", "element"])
    if sizes:  # positions have come and gone
        first_mention &= ~frame["group"].isin(sizes.frame["group"])
    named = first_mention.groupby(frame["group"]).cumsum()

    def one_too_many(row: int) -> str:
        message = _(
            "with {value}, more elements are named than the group has, {elements}. "
            "Name positions, not serial numbers, or correct the group's size."
        )
        return message.format(value="{value}", elements=int(elements[row]))

    failures.refuse(problems, first_mention & (elements > 0) & (named == elements + 1), "element", one_too_many)


def _check_sizes(sizes: Table, groups: Table, end: pd.Timestamp, problems: Problems) -> None:
    frame = sizes.frame
    _check_known_group(sizes, groups, problems)
    dates, commissioned = frame["date"], _of_own_group(sizes, groups, "commissioned")
    by_group, known = dates.groupby(frame["group"]), commissioned.notna()
    impossible = _("a group cannot have {value} elements. Give the number in service.")
    sizes.refuse(problems, ~frame["elements"].between(1, MOST_ELEMENTS), "elements", impossible)
    sizes.refuse(problems, dates > end, "date", _after_the_end())
    twice = _("the group already has a number for {value}. Keep one of the rows.")
    sizes.refuse(problems, frame.duplicated(["group", "date"]), "date", twice)
    not_first = _("{value} is the group's first date, but not the day of its commissioning. Begin with that day.")
    sizes.refuse(problems, known & (dates == by_group.transform("min")) & (dates != commissioned), "date", not_first)
    not_now = _("{value} is the group's last number, but {file} has another. Give today's number in both.")
    differs = (frame["elements"] != _of_own_group(sizes, groups, "elements")).fillna(False)
    is_last = known & (dates == by_group.transform("max"))
    sizes.refuse(problems, is_last & differs, "elements", not_now.format(value="{value}", file=groups.name))


def _check_readings(checks: Table, groups: Table, end: pd.Timestamp, problems: Problems) -> None:
    frame = checks.frame
    _check_known_group(checks, groups, problems)
    checks.refuse(problems, frame["date"] > end, "date", _after_the_end())
    empty = _("the row has neither a value nor an outcome. Give one of them.")
    checks.refuse(
        problems, frame["value"].isna() & frame["passed"].isna(), "value" if checks.has("value") else "passed", empty
    )
    crossed = _("{value} is above the upper limit. Correct one of the limits.")
    checks.refuse(problems, frame["lower_limit"] > frame["upper_limit"], "lower_limit", crossed)
    series = [frame[key] for key in SERIES]
    unit = frame["unit"].where(frame["unit"] != "")
    other_unit = _("{value} is not the unit of this parameter's first row. Give all its readings in one unit.")
    checks.refuse(problems, unit.notna() & (unit != unit.groupby(series).transform("first")), "unit", other_unit)
    limited = frame[["lower_limit", "upper_limit"]].notna().any(axis=1).groupby(series).transform("any")
    no_limit = _("{value} has no limit to be judged by. Give a lower or an upper limit, or an outcome.")
    checks.refuse(problems, frame["value"].notna() & frame["passed"].isna() & ~limited, "value", no_limit)


def _check_items(items: Table, end: pd.Timestamp, problems: Problems) -> None:
    frame = items.frame
    off_scale = _("{value} is not on the scale of significance. Use 1 for the least and 5 for the most.")
    items.refuse(problems, ~frame["significance"].between(1, TOP_SIGNIFICANCE), "significance", off_scale)
    for key in ("identified", "resolved"):
        items.refuse(problems, frame[key] > end, key, _after_the_end())
    too_early = _("{value} is before the item was identified. Correct one of the dates.")
    items.refuse(problems, frame["resolved"] < frame["identified"], "resolved", too_early)


def _check_share(items: Table, params: Params) -> None:
    obsolete, total = obsolete_components(items.frame), params.obsolescence.safety_components
    if total is not None and obsolete > total:
        message = _("{file} lists more obsolete components than this, {obsolete}. Correct one of the two.")
        raise ParameterError(("obsolescence.safety_components", message.format(file=items.name, obsolete=obsolete)))
