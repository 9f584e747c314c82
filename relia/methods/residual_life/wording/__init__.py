"""The report's sections, as blocks."""

from relia.methods.residual_life.wording.calculation import calculation, few_failures
from relia.methods.residual_life.wording.cautions import cautions
from relia.methods.residual_life.wording.condition import measures, monitored_parameters
from relia.methods.residual_life.wording.findings import advice, finding, service_lives
from relia.methods.residual_life.wording.formulas import notation
from relia.methods.residual_life.wording.long_report import calculations
from relia.methods.residual_life.wording.norms import norms
from relia.methods.residual_life.wording.obsolescence import obsolescence
from relia.methods.residual_life.wording.patterns import frequent_failures
from relia.methods.residual_life.wording.records import appendices, sample, statistical_data
from relia.methods.residual_life.wording.summary import conclusion, decision_rule, summary

__all__ = [
    "advice", "appendices", "calculation", "calculations", "cautions", "conclusion", "decision_rule", "few_failures",
    "finding", "frequent_failures", "measures", "monitored_parameters", "norms", "notation", "obsolescence", "sample",
    "service_lives", "statistical_data", "summary",
]  # fmt: skip
