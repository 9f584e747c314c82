"""The report's sections, as blocks."""

from relia.methods.aerospace_accelerated.wording.cautions import cautions
from relia.methods.aerospace_accelerated.wording.cycle import cycle, schemes, service
from relia.methods.aerospace_accelerated.wording.factors import factor
from relia.methods.aerospace_accelerated.wording.findings import advice, calculation, finding
from relia.methods.aerospace_accelerated.wording.norms import norms
from relia.methods.aerospace_accelerated.wording.patterns import frequent_failures
from relia.methods.aerospace_accelerated.wording.planning import equivalent_time, sequential_plan, true_risks
from relia.methods.aerospace_accelerated.wording.records import sample, statistical_data
from relia.methods.aerospace_accelerated.wording.summary import conclusion, decision_rule, summary

__all__ = [
    "advice", "calculation", "cautions", "conclusion", "cycle", "decision_rule", "equivalent_time", "factor", "finding",
    "frequent_failures", "norms", "sample", "schemes", "sequential_plan", "service", "statistical_data", "summary",
    "true_risks",
]  # fmt: skip
