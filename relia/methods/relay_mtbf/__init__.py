"""The MTBF of digital relay protection, confirmed from shipments and claims by the plan [NMS] of GOST 27.410-87."""

from relia.inputs.method import Method
from relia.methods.relay_mtbf.analysis import analyse
from relia.methods.relay_mtbf.assessment import assess, planned_types
from relia.methods.relay_mtbf.document import DOCUMENT
from relia.methods.relay_mtbf.params import Params
from relia.methods.relay_mtbf.planned import planned
from relia.methods.relay_mtbf.planning import plan
from relia.methods.relay_mtbf.results import results
from relia.methods.relay_mtbf.tables import CLAIMS, UNITS, read

METHOD = Method("relay-mtbf", Params, read, lambda params: (UNITS, CLAIMS), DOCUMENT, planned, analyse=analyse)

__all__ = ["METHOD", "assess", "plan", "planned_types", "results"]
