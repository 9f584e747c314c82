"""The method's results with no document."""

from relia.inputs.analysis import Analysis
from relia.methods.aerospace_accelerated.assessment import assess
from relia.methods.aerospace_accelerated.params import Params
from relia.methods.aerospace_accelerated.planning import plan
from relia.methods.aerospace_accelerated.results import results
from relia.methods.aerospace_accelerated.schedule import schedule_test
from relia.methods.aerospace_accelerated.tables import Data


def analyse(params: Params, data: Data) -> Analysis:
    # Imported here, since the wording loads the plotting library.
    from relia.methods.aerospace_accelerated.wording.cautions import cautions
    from relia.methods.aerospace_accelerated.wording.reservations import reservations

    chosen = plan(params, data.boundaries)
    schedule = schedule_test(params, chosen.equivalent_time_h)
    if data.log is None:
        return Analysis.of(params, None, results(chosen, schedule, None))
    assessment = assess(data.log, chosen, schedule.chosen.acceleration)
    findings = cautions(params, chosen, schedule, assessment), reservations(assessment, chosen)
    return Analysis.of(params, assessment.verdict, results(chosen, schedule, assessment), findings)
