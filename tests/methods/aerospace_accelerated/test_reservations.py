import pytest
from pytest import approx
from scipy import stats

from relia.document.blocks import Formula, Reservation, flattened
from relia.methods.aerospace_accelerated import wording
from tools.calibration.aerospace_accelerated import CREDITED

MISSIONS = {"mtbf": None, "probability": 0.996, "mission_time": "4 h"}


def log(failures, end):
    """`failures` are pairs of a sample and a time. All four samples run to `end`."""
    rows = [f"{sample},{time:.1f},failure" for sample, time in failures] + [f"{name},{end},end" for name in "ABCD"]
    return " ".join(["sample,test_time_h,event", *rows])


@pytest.fixture
def reserved(analyse):
    """The assessment of a pass, and its reservations' messages by code."""

    def reserved(**changes):
        plan, schedule, found = analyse(**changes)
        parts = list(flattened(wording.finding(found, plan, schedule.chosen.acceleration)))
        assert found.verdict == "complies"
        assert all("<math" in part.bundle()["text/html"] for part in parts if isinstance(part, Formula))
        return found, {part.code: part.message for part in parts if isinstance(part, Reservation)}

    return reserved


def test_an_acceptance_at_the_boundary_is_plain(reserved):
    assert reserved(log=log([], 1287))[1] == {}


def test_later_failures_that_contradict_an_acceptance(reserved):
    found, said = reserved(log=log([("ABCD"[n % 4], 1300 + 20 * n) for n in range(8)], 2800))
    assert list(said) == ["norm-not-shown"]
    assert 1 / found.scrutiny.rate == approx(2 * 11.2 / stats.chi2.ppf(0.9, 18))


def test_a_pass_by_levels_on_either_side_of_the_norm(reserved, analyse):
    plan, *_ = analyse(prior_compliance=True)
    failures = [("ABCD"[n % 4], plan.boundaries.accept[n] * plan.unit_h / 4 - 150) for n in range(9)]
    end = round(plan.boundaries.accept[9] * plan.unit_h / 4) + 1
    assert "norm-not-shown" in reserved(log=log(failures, end), prior_compliance=True)[1]


@pytest.mark.parametrize("norm", [{}, MISSIONS])
def test_samples_that_wear_out(reserved, norm):
    failures = [("ABCD"[n % 4], 12_000 * (n / 25) ** (1 / 3)) for n in range(1, 25)]
    assert list(reserved(log=log(failures, 12_000), **norm)[1]) == ["wear-out"]


@pytest.mark.parametrize("norm", [{}, MISSIONS])
def test_one_bad_sample_is_named(reserved, norm):
    _, said = reserved(log=log([("C", 500 * n) for n in range(1, 21)], 10_500), **norm)
    assert list(said) == ["units-differ"] and "C (20)" in said["units-differ"]


def test_the_credit_leaves_part_of_the_running_out(results, reserved):
    # 540 h of humidity at 2, and 3000/6 − 540/2 = 230 h of forced operation at 6.
    assert results(**CREDITED)["running_reproduced_h"] == approx(540 * 2 + 230 * 6)
    failures = [("ABCD"[n % 4], 50 + 100 * n) for n in range(11)]
    assert "82%" in reserved(log=log(failures, 1310), **CREDITED)[1]["norm-not-shown"]


def test_an_accepted_reservation_leaves_the_verdict_plain(reserved):
    late = log([("ABCD"[n % 4], 1300 + 20 * n) for n in range(8)], 2800)
    found, said = reserved(log=late, accepted_reservations={"norm-not-shown": "Agreed"})
    assert (list(said), found.reserved) == (["norm-not-shown"], False)


@pytest.mark.parametrize(("alpha", "beta"), [(0.05, 0.2), (0.2, 0.05)])
def test_unequal_risks_each_keep_their_own_side(results, alpha, beta):
    risks = {"supplier_risk": alpha, "consumer_risk": beta}
    plan = results(**risks)["plan"]
    assert 0.9 * alpha < plan["true_supplier_risk"] <= alpha and 0.9 * beta < plan["true_consumer_risk"] <= beta
    # An acceptance with no failure is the best result, so its bound is that of a test of fixed length.
    accepted = results(log=log([], 5000), **risks)["test"]
    assert accepted["lower_h"] == approx(plan["accept_h"][0] / stats.gamma.ppf(1 - beta, 1))
    # With no boundary met, the upper bound after one failure is that of the time to a first failure.
    undecided = results(log=log([("A", 300)], 300), **risks)["test"]
    assert undecided["upper_h"] == approx(1200 / stats.gamma.ppf(alpha, 1))
