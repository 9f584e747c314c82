"""The plan of each indicator as data, for the planning screen, with the chance that its test is passed."""

import math
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np
from scipy import special

from relia.inputs.planned import Amount, Characteristic, PlannedTest, TrueRisk
from relia.language import _
from relia.methods.freight_car.assessment import Assessment, ends_by_failures, requirement
from relia.methods.freight_car.observations import Observed
from relia.methods.freight_car.params import Params
from relia.methods.freight_car.planning import Plan, plan
from relia.methods.freight_car.terms import indicator_name
from relia.stats.counts import smallest_count
from relia.stats.exponential import acceptance_probability
from relia.verdict import Verdict

_STEPS = 10**6  # in the planned total, when the total that just passes is sought
_WIDEST = 1000  # times the planned total


def planned(params: Params, _data: object) -> Iterator[PlannedTest]:
    for indicator in params.indicators:
        found, title = plan(indicator, params), indicator_name(indicator)
        if found.total is None:
            remark = _("An availability sets no mean time between failures, so no total time follows from it.")
            yield PlannedTest(title, _volume(found), remark=remark)
            continue
        chance, model, need = chance_of_passing(found, params), indicator.model, requirement(found, params)
        levels = [(_("reject level") if need.levels else _("norm"), need.reject_level)]
        risks = [TrueRisk(_("Consumer's risk"), chance(model.rate(need.reject_level)), 1 - params.q)]
        if need.accept_level is not None:
            levels.append((_("accept level"), need.accept_level))
            refused = 1 - chance(model.rate(need.accept_level))
            risks.append(TrueRisk(_("Supplier's risk"), refused, params.supplier_risk))
        rates, beyond = [model.rate(level) for _name, level in levels], math.exp(4 / math.sqrt(found.failures + 3))
        # The pass lies on the side of low rates, but for restorations, which should be quick.
        low, high = (beyond**0.3, beyond) if indicator.kind.of_restorations else (beyond, beyond**0.3)
        curve = Characteristic(
            _("True value"),
            indicator.value_unit,
            tuple((model.value(rate), chance(rate)) for rate in np.geomspace(min(rates) / low, max(rates) * high, 60)),
            tuple((name, level, chance(model.rate(level))) for name, level in levels),
        )
        yield PlannedTest(title, _volume(found), tuple(risks), curve)


def chance_of_passing(found: Plan, params: Params) -> Callable[[float], float]:
    """Of a test of the planned volume, by the report's own rule (6.3), as a function of the true constant rate.

    A pass with reservations counts as a pass. Restorations are counted to their planned number.
    """
    assert found.total is not None
    limit, total = found.failures, found.total

    @cache
    def passes(failures: int, share: float = 1.0) -> bool:
        ended = ends_by_failures(found, params, failures)
        need, observed = requirement(found, params, ended_by_failures=ended), Observed(*(failures, share * total) * 2)
        return Assessment(found, need, observed, ended, params.q).verdict is Verdict.COMPLIES

    def first_share(verdict: bool) -> float:
        steps = smallest_count(lambda steps: passes(limit, steps / _STEPS) is verdict, most=_STEPS * _WIDEST)
        return _WIDEST if steps is None else steps / _STEPS

    def ends_after(share: float, rate: float) -> float:
        return acceptance_probability(limit, rate * share * total)

    if found.indicator.kind.of_restorations:
        longest = first_share(False)
        return lambda rate: 1 - ends_after(longest, rate)
    if params.plan == "failures":
        shortest = first_share(True)
        return lambda rate: ends_after(shortest, rate)
    stops = params.plan == "time-or-failures"
    most = smallest_count(lambda failures: not passes(failures), least=0, most=limit if stops else limit * _WIDEST)
    allowed = limit if most is None else most  # the first count that does not pass
    earliest = min(first_share(True), 1.0) if stops else 1.0

    def chance(rate: float) -> float:
        by_time = float(special.pdtr(allowed - 1, rate * total)) if allowed else 0.0
        return by_time + ends_after(earliest, rate) - ends_after(1.0, rate)

    return chance


def _volume(found: Plan) -> tuple[Amount, ...]:
    unit, of_restorations = found.indicator.total_unit, found.indicator.kind.of_restorations
    amounts = (
        (_("Cars needed"), found.cars, None),
        (_("Duration"), found.whole_days, "day"),
        (_("Total run") if unit == "km" else _("Total time"), found.total, unit),
        (_("Restorations planned") if of_restorations else _("Failures planned"), found.failures, None),
    )
    return tuple(Amount(label, value, unit) for label, value, unit in amounts if value is not None)
