"""The report's sections, as blocks."""

from relia.methods.flight_risk.wording.calculation import calculation, notation
from relia.methods.flight_risk.wording.findings import advice, courses, finding, shares
from relia.methods.flight_risk.wording.norms import acceptable_level, confidence_table, norms
from relia.methods.flight_risk.wording.records import appendices, completeness, sample, statistical_data
from relia.methods.flight_risk.wording.situations import forecast, special_situations
from relia.methods.flight_risk.wording.summary import conclusion, decision_rule, summary

__all__ = [
    "acceptable_level", "advice", "appendices", "calculation", "completeness", "conclusion", "confidence_table",
    "courses", "decision_rule", "finding", "forecast", "norms", "notation", "sample", "shares", "special_situations",
    "statistical_data", "summary",
]  # fmt: skip
