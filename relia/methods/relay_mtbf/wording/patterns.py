"""The most frequent failures."""

from collections.abc import Iterator, Sequence

from relia.document import Listed, Paragraph, Part
from relia.document.numbers import listed, number
from relia.document.pareto import most_frequent_first, ranked_failures
from relia.language import _
from relia.methods.relay_mtbf.assessment import Assessment
from relia.methods.relay_mtbf.wording.records import all_claims

NAMED_TYPES = 3


def frequent_failures(assessments: Sequence[Assessment]) -> Iterator[Part]:
    claims = all_claims(assessments)
    failures = claims[claims["accepted"]]
    if not (failures["cause"] != "").any():
        yield Paragraph(_("The claims name no causes of failure.") if len(failures) else _("There were no failures."))
        return
    counts = most_frequent_first(failures.groupby("cause").size())
    types_of: dict[str, list[str]] = {}
    for (cause, name), count in most_frequent_first(failures.groupby(["cause", "type"]).size()).items():
        types_of.setdefault(cause, []).append(f"{name}\u00a0({number(count)})")
    by_type = Listed(_("By type"), [listed(types_of[cause], NAMED_TYPES) for cause in counts.index])
    yield ranked_failures(_("Table {n} ranks the causes of the failures."), _("Cause"), counts, by_type)
