"""Operating reliability tests of freight cars, after "Freight cars. Method of operating reliability tests"."""

from relia.inputs.method import Method
from relia.inputs.tables import TableReader
from relia.methods.freight_car.analysis import analyse
from relia.methods.freight_car.assessment import assess, requirement
from relia.methods.freight_car.document import DOCUMENT
from relia.methods.freight_car.history import ranking, rate_history
from relia.methods.freight_car.observations import observe
from relia.methods.freight_car.outlook import outlook
from relia.methods.freight_car.params import Params
from relia.methods.freight_car.planned import planned
from relia.methods.freight_car.planning import plan
from relia.methods.freight_car.results import results
from relia.methods.freight_car.tables import CARS, FAILURES, Data, read_tables

__all__ = ["METHOD", "assess", "outlook", "plan", "ranking", "rate_history", "requirement", "results"]


def _read(params: Params, reader: TableReader) -> Data | None:
    # Planning and summing can refuse the parameters too, and `relia check` should hear of it.
    for indicator in params.indicators:
        plan(indicator, params)
        if params.totals:
            observe(indicator, params, None)
    return read_tables(params, reader)


METHOD = Method("freight-car", Params, _read, lambda _params: (CARS, FAILURES), DOCUMENT, planned, analyse=analyse)
