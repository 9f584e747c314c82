"""The report's sections, as blocks."""

from relia.methods.freight_car.wording.calculation import calculation, exact_comparison, notation
from relia.methods.freight_car.wording.findings import advice, finding
from relia.methods.freight_car.wording.norms import norms
from relia.methods.freight_car.wording.patterns import constant_rate, frequent_failures
from relia.methods.freight_car.wording.planning import planned_volume
from relia.methods.freight_car.wording.records import appendices, sample, statistical_data
from relia.methods.freight_car.wording.summary import conclusion, decision_rule, summary

__all__ = [
    "advice", "appendices", "calculation", "conclusion", "constant_rate", "decision_rule", "exact_comparison",
    "finding", "frequent_failures", "norms", "notation", "planned_volume", "sample", "statistical_data", "summary",
]  # fmt: skip
