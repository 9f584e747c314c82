import math
from fractions import Fraction

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from relia.stats.nearness import Law, any_of


def test_the_probability_is_the_laplace_survival_function():
    distances = np.linspace(-30, 60, 19)
    expected = stats.laplace.sf(distances, scale=10 / math.log(1e5))
    assert Law(5e-6, 10).probability(distances) == approx(expected, rel=1e-12, abs=0)


@settings(derandomize=True, max_examples=60)
@given(st.lists(st.floats(-40, 0).map(lambda power: 10**power), min_size=1, max_size=6))
def test_the_union_matches_exact_arithmetic(probabilities):
    exact = 1 - math.prod(1 - Fraction(probability) for probability in probabilities)
    assert any_of(probabilities) == approx(float(exact), rel=1e-12, abs=0)


def test_the_union_passes_over_what_is_unknown():
    assert any_of([[0.5, np.nan], [np.nan, np.nan], [0.5, 1e-30]]) == approx([0.75, 1e-30], rel=1e-12, abs=0)
