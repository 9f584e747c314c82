"""The names, symbols and number formats that the report's sections share."""

from collections.abc import Iterable

from relia.document.numbers import DIGITS, WORKING_DIGITS, digits_apart, given, listed, number, quantity
from relia.language import _
from relia.methods.relay_mtbf.assessment import Assessment, PlannedType
from relia.methods.relay_mtbf.params import Params
from relia.methods.relay_mtbf.planning import Plan


def hours_against(value: float | None, *against: float) -> str:
    """With digits enough to compare it with `against`."""
    return quantity(value, "h", digits_apart(value, *against))


def hours_and_months(value: float, params: Params) -> str:
    return f"{quantity(value, 'h', WORKING_DIGITS)} ({quantity(value / params.hours_per_month, 'month', DIGITS)})"


def risks(plan: Plan) -> str:
    if plan.supplier_risk == plan.consumer_risk:
        return f"α = β = {given(plan.supplier_risk)}"
    return f"α = {given(plan.supplier_risk)}; β = {given(plan.consumer_risk)}"


def type_title(name: str) -> str:
    return _("Type {name}").format(name=name)


def names(types: Iterable[Assessment | PlannedType]) -> str:
    return listed(one.name for one in types)


def risk_texts(plan: Plan) -> tuple[str, str]:
    """The supplier's and the consumer's. An exact plan has the nominal ones, but for rounding noise."""
    if not plan.printed:
        return given(plan.supplier_risk), given(plan.consumer_risk)
    supplier, consumer = plan.true_supplier_risk, plan.true_consumer_risk
    digits = max(digits_apart(supplier, plan.supplier_risk), digits_apart(consumer, plan.consumer_risk))
    return number(supplier, digits), number(consumer, digits)
