import pytest
from pytest import approx

from relia.methods import aerospace_cyclic as cyclic
from relia.methods.aerospace_cyclic.kinds import Law


@pytest.fixture
def planned(loaded):
    return lambda **keys: cyclic.plan(loaded(**keys).params)


@pytest.mark.parametrize(
    ("kind", "basis", "probability"),
    [
        ("mission", "operating", 300 / 302),
        ("in-flight", "operating", 598.5 / 601.5),
        ("in-flight", "flight", 598 / 602),
        ("overall", "operating", 597.5 / 602.5),
        ("overall", "flight", 597 / 603),
        ("with-damage", "operating", 298 / 300),
        ("with-maintenance", "operating", 297.4 / 300),
        ("with-maintenance", "flight", 296.9 / 300),
    ],
)
def test_a_norm_becomes_a_probability(planned, kind, basis, probability):
    assert planned(indicator={"kind": kind, "norm": "300 h", "basis": basis}).probability == approx(probability, 1e-12)


@pytest.mark.parametrize("law", Law)
def test_mean_time_inverts_probability(law):
    assert law.mean_time(law.probability(300, 2), 2) == approx(300)


@pytest.mark.parametrize(("norm", "lowered"), [("9000 min", 135), ("151 h", 128.35), ("500 h", 425), ("501 h", 400.8)])
def test_planning_on_the_lower_bound(planned, norm, lowered):
    plan = planned(indicator={"kind": "mission", "norm": norm}, plan_on_lower_bound=True)
    assert plan.probability == approx(lowered / (lowered + 2), 1e-12)


def test_base_cycles_are_the_whole_part_plus_one(planned):
    plan = planned(indicator={"probability": 0.99}, cycle={"flight": "6 min"}, annual_flight_time="22.9 h")
    assert (plan.cycles[:2], plan.base_cycles[:2]) == ((229, 387), (2, 2))


def test_hold_risk_runs_the_stricter_plan(planned):
    plan = planned(hold_risk=True)
    assert plan.stages == plan.stricter
    assert plan.stages.consumer_risk <= 0.1 < plan.nominal.consumer_risk


def test_determination_is_not_rounded_up_by_noise(planned):
    assert planned(determination={"expected_probability": 0.98, "variance": 1e-4}).determination_cycles == 196


def subsystem(planned, failures, **part):
    return planned(indicator={"probability": 0.99}, max_failures=failures, subsystems={"a": part}).subsystems[0]


def test_subsystem_plans_by_hand(planned):
    # The system's plan is 3 in 666, so R = 2.22. Q = 0.02/√2.22 = 0.013423, and x = 8.94.
    pair = subsystem(planned, 3, probability=0.98, redundancy=2)
    assert (pair.failures, pair.cycles) == (9, 671)
    good = subsystem(planned, 3, probability=0.999)
    assert (good.expected, good.failures, good.cycles) == (approx(0.3), 0, 666)


@pytest.mark.parametrize(("allowed", "expected"), [(0, (0, 229)), (1, (1, 387)), (3, (4, 888))])
def test_a_subsystem_with_the_norm_of_the_system_has_a_whole_x(planned, allowed, expected):
    same = subsystem(planned, allowed, probability=0.99)
    assert (same.failures, same.cycles) == expected
