"""The plan as data, for the planning screen."""

from collections.abc import Iterator

from relia.inputs.planned import Amount, Characteristic, PlannedTest, TrueRisk
from relia.language import _
from relia.methods.aerospace_accelerated.params import Params
from relia.methods.aerospace_accelerated.planning import plan
from relia.methods.aerospace_accelerated.schedule import schedule_test
from relia.methods.aerospace_accelerated.tables import Data


def planned(params: Params, data: Data | None) -> Iterator[PlannedTest]:
    if params.boundaries and data is None:
        return  # the plan is in a table that could not be read
    found = plan(params, data.boundaries if data else None)
    acceleration = schedule_test(params, found.equivalent_time_h).chosen.acceleration
    volume = (
        Amount(_("Expected time on test"), found.time_on_test(found.rated.expected_exposure, acceleration), "h"),
        Amount(_("Longest time on test"), found.time_on_test(found.boundaries.cut_off, acceleration), "h"),
        Amount(_("Expected total equivalent time"), found.expected_time_h, "h"),
        Amount(_("Failures that end the test"), found.boundaries.failure_limit),
    )
    risks = (
        TrueRisk(_("Consumer's risk"), found.rated.consumer_risk, params.consumer_risk),
        TrueRisk(_("Supplier's risk"), found.rated.supplier_risk, params.supplier_risk),
    )
    levels = ((_("reject level"), found.need.bad), (_("accept level"), found.need.good))
    curve = Characteristic(
        _("True probability of no failure") if found.trials else _("True MTBF"),
        None if found.trials else "h",
        tuple((found.indicator_at(each.rate), each.acceptance) for each in found.characteristic()),
        tuple((name, found.indicator_at(rate), found.performance(rate).acceptance) for name, rate in levels),
    )
    yield PlannedTest("", volume, risks, curve)
