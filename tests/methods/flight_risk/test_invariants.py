"""The invariants of GOST R 56495-2015, 5.7 and 5.9."""

from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from relia.methods.flight_risk import Monitor, Params

quick = settings(derandomize=True, max_examples=50, deadline=None)
states = st.integers(-(10**6), 10**6).map(lambda hundredths: hundredths / 100)
limits = st.lists(states, min_size=2, max_size=2, unique=True).map(lambda two: {"normal": two[0], "critical": two[1]})
laws = st.fixed_dictionaries({"target_probability": st.floats(1e-20, 0.4), "threat_scale": st.floats(0.5, 100)})


def status(law, *causes_and_states):
    factors = {str(n): {"causes": {str(n): cause}} for n, (cause, _) in enumerate(causes_and_states)}
    monitor = Monitor(Params.model_validate(law | {"factors": factors}))
    return monitor.update(3600, {str(n): state for n, (_, state) in enumerate(causes_and_states)})


@quick
@given(laws, limits)
def test_the_probability_is_a_half_at_the_critical_state_and_the_target_at_the_normal_one(law, cause):
    assert status(law, (cause, cause["critical"])).probability == approx(0.5, rel=1e-12)
    normal = status(law, (cause, cause["normal"]))
    assert normal.level_per_h == approx(law["target_probability"], rel=1e-12, abs=0)
    assert (normal.warnings, normal.flight_verdict) == ((), "complies")


@quick
@given(laws, limits, states, states)
def test_the_probability_rises_from_the_normal_state_to_the_critical_one_and_beyond(law, cause, first, second):
    safer, riskier = sorted([first, second], reverse=cause["critical"] < cause["normal"])
    assert 0 <= status(law, (cause, safer)).probability <= status(law, (cause, riskier)).probability <= 1


@quick
@given(laws, limits, states, st.floats(0, 100))
def test_an_error_of_measurement_never_lowers_the_probability(law, cause, state, error):
    assert status(law, (cause | {"error": error}, state)).probability >= status(law, (cause, state)).probability


@quick
@given(laws, st.lists(st.tuples(limits, states), min_size=2, max_size=5))
def test_a_further_factor_never_lowers_the_probability(law, factors):
    assert status(law, *factors).probability >= status(law, *factors[:-1]).probability
