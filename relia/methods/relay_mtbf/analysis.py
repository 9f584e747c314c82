"""The method's results with no document."""

from relia.inputs.analysis import Analysis
from relia.methods.relay_mtbf.assessment import assess, planned_types
from relia.methods.relay_mtbf.params import Params
from relia.methods.relay_mtbf.planning import plan
from relia.methods.relay_mtbf.results import results
from relia.methods.relay_mtbf.tables import Data
from relia.verdict import worst


def analyse(params: Params, data: Data | None) -> Analysis:
    # Imported here, since the wording loads the plotting library.
    from relia.methods.relay_mtbf.wording.findings import cautions
    from relia.methods.relay_mtbf.wording.reservations import reservations

    chosen = plan(params)
    assessments = [assess(fleet, data, chosen, params) for fleet in data.fleets] if data else []
    values = results(chosen, assessments, planned_types(data, chosen, params), data)
    verdict = worst(one.verdict for one in assessments)
    return Analysis.of(params, verdict, values, cautions(params, assessments), map(reservations, assessments))
