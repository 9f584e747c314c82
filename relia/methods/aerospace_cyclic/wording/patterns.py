"""The most frequent failures."""

from collections.abc import Iterator

import pandas as pd

from relia.document import Listed, Paragraph, Part, introduced, listing
from relia.document.numbers import number
from relia.document.pareto import pareto, ranking_columns
from relia.language import _
from relia.methods.aerospace_cyclic import terms
from relia.methods.aerospace_cyclic.assessment import Assessment, ranking
from relia.methods.aerospace_cyclic.counting import Tally
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.system import System
from relia.methods.aerospace_cyclic.wording.records import logs


def frequent_failures(params: Params, judged: Assessment | System) -> Iterator[Part]:
    rows: list[tuple[str, str, float, str]] = [
        (part, terms.cause_name(cause), count, state)
        for part, tally in logs(judged)
        for cause, count, state in _ranked(tally)
    ]
    if isinstance(judged, System):
        unknown = _("the totals name no causes")
        rows += [
            (terms.node_name(part), unknown, part.failures, "")
            for part in judged.parts
            if part.failures and not part.tally
        ]
    if not rows:
        yield Paragraph(_("There were no counted failures."))
        return
    parts, causes, counts, states = zip(*sorted(rows, key=lambda row: -row[2]), strict=True)
    ranked, counted = pd.Series(counts, causes), terms.events_name(params)
    columns = [
        *[Listed(_("Part"), parts)] * isinstance(judged, System),
        *ranking_columns(_("Cause"), ranked, counted=counted),
        Listed(_("Fix"), states),
    ]
    table = listing(_("Counted events by cause, the most frequent first"), columns)
    yield introduced(_("Table {n} ranks the counted events, and says what was done about each cause."), table)
    if isinstance(judged, Assessment):
        yield pareto(ranked, counted=counted)


def _ranked(tally: Tally) -> Iterator[tuple[str, int, str]]:
    held, returned = (
        _("after cycle {cycle}; the cause has not come back"),
        _("after cycle {cycle}; the cause came back in cycle {back}"),
    )
    states = {
        fix.cause: (returned if fix.returned_at else held).format(cycle=number(fix.cycle), back=number(fix.returned_at))
        for fix in tally.fixes
    }
    states |= dict.fromkeys(tally.idle_fixes, _("made before these events"))
    for cause, count in ranking(tally).items():
        yield cause, count, states.get(cause, _("not made"))
