"""Flight safety level and acceptable risk of helicopter operations, by GOST R 56495-2015."""

from relia.inputs.method import Method
from relia.methods.flight_risk.acceptable import acceptable_risk, by_confidence
from relia.methods.flight_risk.analysis import analyse
from relia.methods.flight_risk.document import DOCUMENT
from relia.methods.flight_risk.events import find_events
from relia.methods.flight_risk.gaps import find_gaps
from relia.methods.flight_risk.levels import safety_levels
from relia.methods.flight_risk.monitor import Alert, Monitor, Status
from relia.methods.flight_risk.params import Params
from relia.methods.flight_risk.results import results
from relia.methods.flight_risk.tables import read, tables
from relia.methods.flight_risk.tracks import track_factors

METHOD = Method("flight-risk", Params, read, tables, DOCUMENT, analyse=analyse)

__all__ = [
    "METHOD",
    "Alert",
    "Monitor",
    "Params",
    "Status",
    "acceptable_risk",
    "by_confidence",
    "find_events",
    "find_gaps",
    "results",
    "safety_levels",
    "track_factors",
]
