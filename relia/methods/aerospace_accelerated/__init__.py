"""Accelerated equivalent-cyclic tests of on-board equipment, judged by a truncated sequential plan."""

from relia.inputs.method import Method
from relia.methods.aerospace_accelerated.analysis import analyse
from relia.methods.aerospace_accelerated.assessment import assess
from relia.methods.aerospace_accelerated.document import DOCUMENT
from relia.methods.aerospace_accelerated.params import Params
from relia.methods.aerospace_accelerated.planned import planned
from relia.methods.aerospace_accelerated.planning import plan
from relia.methods.aerospace_accelerated.results import results
from relia.methods.aerospace_accelerated.schedule import schedule_test
from relia.methods.aerospace_accelerated.tables import read, tables

METHOD = Method("aerospace-accelerated", Params, read, tables, DOCUMENT, planned, analyse=analyse)

__all__ = ["METHOD", "assess", "plan", "results", "schedule_test"]
