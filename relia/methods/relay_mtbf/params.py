"""The parameters of `relay-mtbf`."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field

from relia.inputs.common import CommonParams
from relia.inputs.fields import (
    MOST_PLANNED_FAILURES,
    Conflict,
    Date,
    Duration,
    DurationOrZero,
    Positive,
    PositiveCount,
    Risk,
    Section,
    TableSource,
    Text,
)
from relia.inputs.quantities import HOURS_PER_DAY, Quantity, conversion
from relia.language import _
from relia.stats.exponential import failure_limit_for

SHORTEST_MONTH_H, LONGEST_MONTH_H = 28 * HOURS_PER_DAY, 31 * HOURS_PER_DAY


class Delays(Section):
    commissioning_delay: DurationOrZero | None = None
    """Commissioning delay — the mean time from shipment to commissioning of a unit with no claim."""
    claimed_delay: DurationOrZero | None = None
    """Delay of claimed units — the mean time from shipment to commissioning of a unit with a claim."""
    repair_time: DurationOrZero | None = None
    """Repair time — the mean time that a unit is away after a claim, with transport both ways."""


class UnitType(Delays):
    """A delay that is left out is estimated from the records."""

    duration: Duration | None = None
    """Planned duration — of the test, for a type with no data."""


class Returns(TableSource):
    type: Text
    """Type — the type of unit that the chart is of."""


class DataFiles(Section):
    units: TableSource | None = None
    """Units shipped — one row for each unit or lot."""
    claims: TableSource | None = None
    """Claims — the customers' claims. If there were none, a table with only its header."""
    returns: Returns | None = None
    """Nevada chart — in place of both tables: the units shipped in each month, and those returned in each."""

    def conflicts(self) -> Iterator[Conflict]:
        for key in ("units", "claims"):
            if self.returns and getattr(self, key):
                yield key, _("the chart under returns takes the place of this table. Keep one of them.")
            elif not self.returns and not getattr(self, key):
                yield key, _("this key is required. Add it.")


class Params(CommonParams):
    mtbf: Duration
    """MTBF to confirm — the mean time between failures, which is the reject level."""
    supplier_risk: Risk
    """Supplier's risk α — the chance of rejecting a type whose MTBF is at the accept level."""
    consumer_risk: Risk
    """Consumer's risk β — the chance of accepting a type whose MTBF is at the reject level."""
    failure_limit: PositiveCount | None = None
    """Failure limit r — the number of failures that rejects a type. Give this or the ratio of levels."""
    level_ratio: Positive | None = None
    """Ratio of levels — the largest ratio of accept to reject level that the plan may have."""
    hours_per_month: Positive = conversion("month", "h")
    """Hours in a month — the length of a month in these parameters and in the report."""
    start_date: Date | None = None
    """Start date — the date that claims were kept from. Earlier operating time and claims are left out."""
    end_date: Date | None = None
    """End date — the date that operating time is counted to. Rows dated later are left out."""
    reporting_delay: DurationOrZero = Quantity(90, "day")
    """Reporting delay — how late a claim may arrive. Write 0 days if claims arrive at once."""
    types: dict[str, UnitType] = Field(default_factory=dict)
    """Types — delays or a planned duration, by the type's name in the table of units. A delay that is left out is
    estimated from the records."""
    fallback: Delays = Delays()
    """Fallback delays — for a type that has neither its own nor records to estimate them from."""
    commissioning: Literal["average", "recorded"] = "average"
    """Start of operation — when a unit's operating time begins.

    average: After the type's mean delay
    recorded: On its recorded date, if it has one
    """
    data: DataFiles | None = None
    """Records — without them the report is a test plan."""

    def hours(self, quantity: Quantity) -> float:
        return quantity.value * self.hours_per_month if quantity.unit == "month" else quantity.to("h")

    def planned_failure_limit(self) -> int | None:
        """r, given or found from `level_ratio`; None where no plan within the limit has that ratio."""
        if self.level_ratio is None:
            return self.failure_limit
        return failure_limit_for(
            self.level_ratio,
            supplier_risk=self.supplier_risk,
            consumer_risk=self.consumer_risk,
            most=MOST_PLANNED_FAILURES,
        )

    def conflicts(self) -> Iterator[Conflict]:
        yield from self._plan_conflicts()
        if not SHORTEST_MONTH_H <= self.hours_per_month <= LONGEST_MONTH_H:
            message = _("units run round the clock, so a month has {least} to {most} hours. Write 720 or 730.5.")
            yield "hours_per_month", message.format(least=SHORTEST_MONTH_H, most=LONGEST_MONTH_H)
        if self.data and self.end_date is None:
            yield "end_date", _("operating time is counted to this date. Add it, as in end_date: 2024-12-31.")
        if self.start_date and self.end_date and self.start_date >= self.end_date:
            yield "start_date", _("this is not before end_date. Correct one of the two dates.")

    def _plan_conflicts(self) -> Iterator[Conflict]:
        if self.failure_limit is None and self.level_ratio is None:
            yield "failure_limit", _("the plan needs failure_limit or level_ratio. Add one of them.")
        elif self.failure_limit is not None and self.level_ratio is not None:
            yield "level_ratio", _("failure_limit and level_ratio each fix the plan. Keep one of them.")
        elif self.level_ratio is not None and self.level_ratio <= 1:
            yield "level_ratio", _("the accept level is above the reject level. Give a ratio over 1.")
        elif self.level_ratio is not None and self.planned_failure_limit() is None:
            message = _("this ratio needs a plan of over {most} failures. Raise the ratio or the risks.")
            yield "level_ratio", message.format(most=MOST_PLANNED_FAILURES)
        elif self.failure_limit is not None and self.failure_limit > MOST_PLANNED_FAILURES:
            yield (
                "failure_limit",
                _("a plan may have at most {most} failures. Lower it.").format(most=MOST_PLANNED_FAILURES),
            )
