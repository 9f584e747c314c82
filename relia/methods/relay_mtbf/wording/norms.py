"""The norm and the other inputs."""

from collections.abc import Iterator

from relia.document import Inline, Part, facts, introduced, text
from relia.document.numbers import GIVEN_DIGITS, given, quantity, stated
from relia.document.phrases import assumed
from relia.document.rich_text import Field
from relia.language import _
from relia.methods.relay_mtbf.params import Params
from relia.methods.relay_mtbf.planning import Plan


def norms(params: Params, plan: Plan) -> Iterator[Part]:
    month = quantity(params.hours_per_month, "h", GIVEN_DIGITS)
    rows: list[tuple[Inline, Field]] = [
        (
            text(_(r"MTBF to confirm, which is the reject level $T_\beta$")),
            quantity(plan.reject_level_h, "h", GIVEN_DIGITS),
        ),
        (text(_(r"Supplier's risk $\alpha$")), given(plan.supplier_risk)),
        (text(_(r"Consumer's risk $\beta$")), given(plan.consumer_risk)),
        (text(_(r"Largest ratio of the levels $T_\alpha / T_\beta$")), given(params.level_ratio))
        if params.level_ratio
        else (text(_("Failure limit $r$")), plan.failure_limit),
        (_("Length of a month"), month),
    ]
    if params.data:
        rows += [(_("Claims kept from"), params.start_date)] * bool(params.start_date)
        rows += [(_("End date"), params.end_date), (_("Longest delay of a claim"), stated(params.reporting_delay))]
    yield introduced(_("Table {n} gives the inputs of the test."), facts(_("Inputs of the test"), rows))
    yield assumed(params, "hours_per_month", _("A month is {month}. The article's is 720 h.").format(month=month))
