"""The method's results with no document."""

from relia.inputs.analysis import Analysis
from relia.methods.freight_car.assessment import assess
from relia.methods.freight_car.history import rate_history
from relia.methods.freight_car.outlook import outlook
from relia.methods.freight_car.params import Params
from relia.methods.freight_car.planning import plan
from relia.methods.freight_car.results import results
from relia.methods.freight_car.tables import Data
from relia.verdict import worst


def analyse(params: Params, data: Data | None) -> Analysis:
    # Imported here, since the wording loads the plotting library.
    from relia.methods.freight_car.wording.cautions import cautions
    from relia.methods.freight_car.wording.reservations import reservations

    plans = [plan(indicator, params) for indicator in params.indicators]
    if params.plan_only:
        return Analysis.of(params, None, results(plans, [], rate_history(params, data), data))
    assessments = [assess(one, params, data) for one in plans]
    outlooks = [outlook(one, params, data) for one in assessments]
    values = results(plans, outlooks, rate_history(params, data), data)
    verdict = worst(one.verdict for one in assessments)
    return Analysis.of(params, verdict, values, cautions(params, data), map(reservations, assessments))
