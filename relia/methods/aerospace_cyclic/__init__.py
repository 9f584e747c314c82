"""Equivalent-cyclic reliability tests of on-board equipment in real time."""

from relia.inputs.method import Method
from relia.methods.aerospace_cyclic.analysis import analyse
from relia.methods.aerospace_cyclic.assessment import assess
from relia.methods.aerospace_cyclic.counting import tally
from relia.methods.aerospace_cyclic.decision import decide
from relia.methods.aerospace_cyclic.document import DOCUMENT
from relia.methods.aerospace_cyclic.estimation import estimate
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.planned import planned
from relia.methods.aerospace_cyclic.planning import plan
from relia.methods.aerospace_cyclic.results import results
from relia.methods.aerospace_cyclic.system import reduce_system
from relia.methods.aerospace_cyclic.tables import EVENTS, read
from relia.methods.aerospace_cyclic.year import base_cycle

METHOD = Method("aerospace-cyclic", Params, read, lambda params: (EVENTS,), DOCUMENT, planned, analyse=analyse)

__all__ = ["METHOD", "assess", "base_cycle", "decide", "estimate", "plan", "reduce_system", "results", "tally"]
