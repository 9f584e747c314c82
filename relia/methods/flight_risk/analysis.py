"""The method's results with no document."""

from relia.inputs.analysis import Analysis
from relia.methods.flight_risk.acceptable import acceptable_risk, by_confidence
from relia.methods.flight_risk.events import find_events
from relia.methods.flight_risk.gaps import find_gaps
from relia.methods.flight_risk.levels import safety_levels
from relia.methods.flight_risk.params import Params
from relia.methods.flight_risk.results import results
from relia.methods.flight_risk.tables import Data
from relia.methods.flight_risk.tracks import track_factors


def analyse(params: Params, data: Data | None) -> Analysis:
    # Imported here, since the wording loads the plotting library.
    from relia.methods.flight_risk.wording.records import completeness
    from relia.methods.flight_risk.wording.reservations import reservations

    acceptable, table = acceptable_risk(params), by_confidence(params)
    if data is None:
        return Analysis.of(params, None, results(acceptable, table))
    tracks = track_factors(data, params)
    gaps, levels = find_gaps(data, tracks, params), safety_levels(data, tracks, acceptable)
    values = results(acceptable, table, levels, find_events(data, tracks, params), gaps)
    return Analysis.of(params, levels.verdict, values, completeness(params, data, gaps), reservations(levels, gaps))
