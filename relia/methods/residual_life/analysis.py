"""The method's results with no document."""

from relia.inputs.analysis import Analysis
from relia.methods.residual_life.assessment import assess
from relia.methods.residual_life.cross_check import fit_cross_check
from relia.methods.residual_life.homogeneity import examine_flow
from relia.methods.residual_life.intervals import times_between_failures
from relia.methods.residual_life.life import estimate_life
from relia.methods.residual_life.monitoring import monitor
from relia.methods.residual_life.obsolescence import rank_obsolescence
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.results import results
from relia.methods.residual_life.tables import Data
from relia.verdict import worst


def analyse(params: Params, data: Data) -> Analysis:
    # Imported here, since the wording loads the plotting library.
    from relia.methods.residual_life.wording.records import sample
    from relia.methods.residual_life.wording.reservations import reservations

    monitored, assessments = monitor(data, params), []
    for group in data.groups:
        tests = examine_flow(group, params)
        lives = estimate_life(group, tests, params), fit_cross_check(group), times_between_failures(group)
        assessments.append(assess(group, tests, *lives, monitored=monitored, params=params))
    values = results(assessments, rank_obsolescence(data, params), params)
    verdict = worst(one.verdict for one in assessments)
    return Analysis.of(params, verdict, values, sample(params, data), reservations(assessments))
