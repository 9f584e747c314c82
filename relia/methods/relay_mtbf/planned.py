"""The plan as data, for the planning screen."""

from collections.abc import Iterator

import numpy as np

from relia.inputs.planned import Amount, Characteristic, PlannedTest, TrueRisk
from relia.language import _
from relia.methods.relay_mtbf.assessment import planned_types
from relia.methods.relay_mtbf.params import Params
from relia.methods.relay_mtbf.planning import plan
from relia.methods.relay_mtbf.tables import Data


def planned(params: Params, _data: Data | None) -> Iterator[PlannedTest]:
    found = plan(params)
    units = [
        Amount(_("Units of {type} needed").format(type=each.name), each.min_units)
        for each in planned_types(None, found, params)
        if each.min_units
    ]
    volume = (
        Amount(_("Total operating time"), round(found.max_time_h), "h"),
        Amount(_("Failures that reject a type"), found.failure_limit),
        *units,
    )
    risks = (
        TrueRisk(_("Consumer's risk"), found.true_consumer_risk, params.consumer_risk),
        TrueRisk(_("Supplier's risk"), found.true_supplier_risk, params.supplier_risk),
    )
    beyond = min(found.level_ratio, 3) ** 0.6
    mtbfs = np.geomspace(found.reject_level_h / beyond, found.accept_level_h * beyond, 60).tolist()
    levels = ((_("reject level"), found.reject_level_h), (_("accept level"), found.accept_level_h))
    curve = Characteristic(
        _("True MTBF"),
        "h",
        tuple((mtbf, found.acceptance_at(mtbf)) for mtbf in mtbfs),
        tuple((name, mtbf, found.acceptance_at(mtbf)) for name, mtbf in levels),
    )
    yield PlannedTest("", volume, risks, curve)
