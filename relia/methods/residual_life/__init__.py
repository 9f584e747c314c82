"""The residual life of a nuclear plant's control and instrumentation, after GOST R 58341.13-2022."""

from relia.inputs.method import Method
from relia.methods.residual_life.analysis import analyse
from relia.methods.residual_life.assessment import assess
from relia.methods.residual_life.columns import CHECKS, FAILURES, GROUPS, OBSOLESCENCE, SIZES
from relia.methods.residual_life.cross_check import fit_cross_check
from relia.methods.residual_life.document import DOCUMENT
from relia.methods.residual_life.homogeneity import examine_flow
from relia.methods.residual_life.intervals import times_between_failures
from relia.methods.residual_life.life import estimate_life
from relia.methods.residual_life.monitoring import monitor
from relia.methods.residual_life.obsolescence import rank_obsolescence
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.results import results
from relia.methods.residual_life.tables import read

METHOD = Method(
    "residual-life",
    Params,
    read,
    lambda params: (GROUPS, FAILURES, CHECKS, OBSOLESCENCE, SIZES),
    DOCUMENT,
    analyse=analyse,
)

__all__ = [
    "METHOD",
    "assess",
    "estimate_life",
    "examine_flow",
    "fit_cross_check",
    "monitor",
    "rank_obsolescence",
    "results",
    "times_between_failures",
]
