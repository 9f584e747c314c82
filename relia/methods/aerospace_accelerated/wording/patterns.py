"""The most frequent failures."""

from collections.abc import Iterator

from relia.document import Paragraph, Part
from relia.document.pareto import most_frequent_first, ranked_failures
from relia.language import _
from relia.methods.aerospace_accelerated.assessment import Assessment


def frequent_failures(assessment: Assessment) -> Iterator[Part]:
    failures = assessment.failures
    causes = failures.loc[failures["status"] != "excluded", "cause"]
    if not (causes != "").any():
        yield Paragraph(_("The log names no causes.") if len(causes) else _("There were no counted failures."))
        return
    opening = _("Table {n} ranks the causes of all failures but the excluded ones.")
    yield ranked_failures(opening, _("Cause"), most_frequent_first(causes.value_counts()))
