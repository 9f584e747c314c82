"""The method's results with no document."""

from relia.inputs.analysis import Analysis
from relia.methods.aerospace_cyclic.assessment import Assessment, assess
from relia.methods.aerospace_cyclic.counting import tally
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.planning import plan
from relia.methods.aerospace_cyclic.results import results
from relia.methods.aerospace_cyclic.system import System, reduce_system
from relia.methods.aerospace_cyclic.tables import Data
from relia.methods.aerospace_cyclic.year import base_cycle


def analyse(params: Params, data: Data | None) -> Analysis:
    # Imported here, since the wording loads the plotting library.
    from relia.methods.aerospace_cyclic.wording.records import sample
    from relia.methods.aerospace_cyclic.wording.reservations import reservations

    chosen = plan(params)
    year = base_cycle(params, chosen.cycles_per_year)
    judged: Assessment | System
    if data and data.log:
        judged = assess(tally(data.log, params.indicator.rules), chosen, params)
    elif data and params.structure:
        judged = reduce_system(params, data, chosen)
    else:
        return Analysis.of(params, None, results(chosen, year, None))
    values = results(chosen, year, judged)
    return Analysis.of(params, judged.verdict, values, sample(params, judged), reservations(params, judged))
