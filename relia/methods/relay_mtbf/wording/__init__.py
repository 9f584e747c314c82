"""The report's sections, as blocks."""

from relia.methods.relay_mtbf.wording.calculation import calculation, delays, notation, operating_time
from relia.methods.relay_mtbf.wording.findings import advice, cautions, finding
from relia.methods.relay_mtbf.wording.norms import norms
from relia.methods.relay_mtbf.wording.patterns import frequent_failures
from relia.methods.relay_mtbf.wording.planning import planned_volume, single_stage_plan, true_risks
from relia.methods.relay_mtbf.wording.records import appendices, sample, statistical_data
from relia.methods.relay_mtbf.wording.summary import all_verdicts, conclusion, decision_rule, summary

__all__ = [
    "advice", "all_verdicts", "appendices", "calculation", "cautions", "conclusion", "decision_rule", "delays",
    "finding", "frequent_failures", "norms", "notation", "operating_time", "planned_volume", "sample",
    "single_stage_plan", "statistical_data", "summary", "true_risks",
]  # fmt: skip
