"""The most frequent failures."""

from collections.abc import Iterator, Sequence

import pandas as pd

from relia.document import Listed, Paragraph, Part, listing, paragraph
from relia.document.numbers import listed, number, percent
from relia.document.pareto import pareto
from relia.language import _
from relia.methods.relay_mtbf.decision import Assessment
from relia.methods.relay_mtbf.wording.records import all_claims

NAMED_TYPES = 3


def frequent_failures(assessments: Sequence[Assessment]) -> Iterator[Part]:
    claims = all_claims(assessments)
    failures = claims[claims["accepted"]]
    if not (failures["cause"] != "").any():
        yield Paragraph(_("The claims name no causes of failure.") if len(failures) else _("There were no failures."))
        return
    counts = _ranked(failures.groupby("cause").size())
    types_of: dict[str, list[str]] = {}
    for (cause, name), count in _ranked(failures.groupby(["cause", "type"]).size()).items():
        types_of.setdefault(cause, []).append(f"{name}\u00a0({number(count)})")
    causes = [cause or _("not stated") for cause in counts.index]
    columns = [
        Listed(_("Cause"), causes),
        Listed(_("Failures"), counts),
        Listed(_("Share"), counts / counts.sum(), percent),
        Listed(_("Cumulative share"), counts.cumsum() / counts.sum(), percent),
        Listed(_("By type"), [listed(types_of[cause], NAMED_TYPES) for cause in counts.index]),
    ]
    first = next(cause for cause in counts.index if cause)
    sentence = _("Table {table} and figure {figure} rank the causes. Of those named, “{name}” leads with {share}.")
    table = listing(_("Causes of failure, the most frequent first"), columns)
    figure = pareto(_("Pareto chart of the causes of failure"), causes, counts.to_numpy(), counted=_("Failures"))
    yield paragraph(sentence, table=table, figure=figure, name=first, share=percent(counts[first] / counts.sum()))
    yield table, figure


def _ranked(counts: pd.Series) -> pd.Series:
    return counts.sort_values(ascending=False, kind="stable")
