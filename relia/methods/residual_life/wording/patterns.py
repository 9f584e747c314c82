"""The most frequent failures."""

from collections.abc import Iterator

from relia.document import Paragraph, Part, introduced, listing
from relia.document.pareto import most_frequent_first, pareto, ranking_columns
from relia.language import _
from relia.methods.residual_life.columns import FAILURES
from relia.methods.residual_life.tables import Data

MOST_FREQUENT = 10


def frequent_failures(data: Data) -> Iterator[Part]:
    log = data.failures[data.failures["count"] > 0]
    if log.empty:
        yield Paragraph(_("No failures are on record."))
        return
    captions = {
        "description": _("The most frequent failures"),
        "part": _("The parts that failed most often"),
        "cause": _("The most frequent direct causes"),
        "root_cause": _("The most frequent root causes"),
    }
    stated = {key: log[log[key] != ""] for key in captions if (log[key] != "").any()}
    if not stated:
        yield Paragraph(_("The records neither describe the failures nor name their causes."))
    for key, rows in stated.items():
        counts = most_frequent_first(rows.groupby(key)["count"].sum())
        columns = ranking_columns(FAILURES[key].title, counts, counted=_("Failures"), most=MOST_FREQUENT)
        sentence = _(
            "The field “{field}” is filled in for {known} of the {total} failures. Table {n} ranks them; first "
            "comes “{name}”."
        )
        values: dict[str, str | int] = {
            "field": FAILURES[key].title,
            "known": int(counts.sum()),
            "total": int(log["count"].sum()),
        }
        yield introduced(sentence, listing(captions[key], columns), name=counts.index[0], **values)
        if key == next(iter(stated)):
            yield pareto(counts, counted=_("Failures"))
