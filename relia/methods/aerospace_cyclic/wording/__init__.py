"""The report's sections, as blocks."""

from relia.methods.aerospace_cyclic.wording.calculation import calculation
from relia.methods.aerospace_cyclic.wording.findings import advice, finding
from relia.methods.aerospace_cyclic.wording.loading import base_cycle, profiles
from relia.methods.aerospace_cyclic.wording.norms import norms
from relia.methods.aerospace_cyclic.wording.patterns import frequent_failures
from relia.methods.aerospace_cyclic.wording.planning import other_plans, planned_volume, true_risks
from relia.methods.aerospace_cyclic.wording.records import appendices, sample, statistical_data
from relia.methods.aerospace_cyclic.wording.reduction import reduction
from relia.methods.aerospace_cyclic.wording.summary import conclusion, decision_rule, summary

__all__ = [
    "advice", "appendices", "base_cycle", "calculation", "conclusion", "decision_rule", "finding", "frequent_failures",
    "norms", "other_plans", "planned_volume", "profiles", "reduction", "sample", "statistical_data", "summary",
    "true_risks",
]  # fmt: skip
