"""Accelerated equivalent-cyclic tests of on-board equipment, judged by a truncated sequential plan."""

from relia.inputs.method import Method
from relia.methods.aerospace_accelerated.decision import follow_log
from relia.methods.aerospace_accelerated.params import Params
from relia.methods.aerospace_accelerated.plan import plan_test
from relia.methods.aerospace_accelerated.results import results
from relia.methods.aerospace_accelerated.schedule import schedule_test
from relia.methods.aerospace_accelerated.tables import read, tables

METHOD = Method("aerospace-accelerated", Params, read, tables)

__all__ = ["METHOD", "follow_log", "plan_test", "results", "schedule_test"]
