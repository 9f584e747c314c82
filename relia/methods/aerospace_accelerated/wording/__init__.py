"""The report's sections, as blocks."""

from relia.methods.aerospace_accelerated.wording.cautions import cautions
from relia.methods.aerospace_accelerated.wording.cycle import cycle, schemes, service
from relia.methods.aerospace_accelerated.wording.factors import factor
from relia.methods.aerospace_accelerated.wording.findings import advice, calculation, finding
from relia.methods.aerospace_accelerated.wording.norms import equivalent_time, norms, sequential_plan, true_risks
from relia.methods.aerospace_accelerated.wording.records import frequent_failures, sample, statistical_data
from relia.methods.aerospace_accelerated.wording.summary import conclusion, decision_rule, summary

__all__ = [
    "advice", "calculation", "cautions", "conclusion", "cycle", "decision_rule", "equivalent_time", "factor", "finding",
    "frequent_failures", "norms", "sample", "schemes", "sequential_plan", "service", "statistical_data", "summary",
    "true_risks",
]  # fmt: skip
