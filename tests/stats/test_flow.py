import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from relia.stats import flow as flow_module
from relia.stats.flow import Flow, KernelFlow


def flow_of(records, elements=4, duration=10.0):
    return Flow(elements, duration, *np.array(records, dtype=float).T)


MIXED = flow_of([(6.2, 6.2, 2), (0, 1, 3), (1, 2, 0), (1.4, 1.4, 1), (4, 5, 2)])


def test_mixed_records_are_ranked_together():
    def width(rank):
        return 0.8 * np.sqrt(rank / 4)

    times = np.array([0.3, 1.5, 4.4, 9.0])
    counted = sum(
        count * (stats.norm.cdf(times, start, width(rank)) - stats.norm.cdf(times, start + 1, width(rank)))
        for start, count, rank in [(0, 3, 1.5), (4, 2, 5)]
    )
    dated = sum(stats.norm.pdf(times, date, width(rank)) for date, rank in [(1.4, 4), (6.2, 7), (6.2, 8)])
    kernel = KernelFlow(MIXED, 0.8)
    assert kernel.rate(times) - kernel.correction(times) == approx((counted + dated) / 4)


@pytest.mark.parametrize("sigma", [0.05, 1, 3])  # at 0.05 the formula as printed overflows
def test_correction_is_the_integral_of_the_kernels_to_come(sigma):
    time, spacing = 9.95, 5

    def kernel(rank):
        return stats.norm.pdf(time, spacing * rank, sigma * np.sqrt(rank))

    oracle = integrate.quad(kernel, 2, 2 + 30 * sigma)[0]
    assert KernelFlow(MIXED, sigma).correction(np.array(time)) == approx(oracle, rel=1e-6)


def test_expected_failures_are_the_integral_of_the_rate():
    kernel, times = KernelFlow(MIXED, 1.3), np.linspace(0, 10, 4001)
    oracle = integrate.cumulative_simpson(kernel.rate(times), x=times, initial=0)
    assert kernel.expected(times) == approx(oracle, abs=1e-8)
    assert kernel.mean_life() == approx(10 / oracle[-1])


def test_pooling_many_dates_changes_nothing_that_matters(monkeypatch):
    dates = np.random.default_rng(2).uniform(0, 20, 6000)
    flow, times = Flow(500, 20.0, dates, dates, np.ones(6000)), np.linspace(1, 20, 20)
    pooled = KernelFlow(flow, 1).expected(times)
    monkeypatch.setattr(flow_module, "MOST_DATED_KERNELS", 6000)
    assert pooled == approx(KernelFlow(flow, 1).expected(times), abs=2e-4)


def test_a_mapped_flow_keeps_its_counts():
    mapped = MIXED.mapped(lambda times: times**2)
    assert (mapped.duration, mapped.ends[-1]) == (100, 25)
    assert mapped.regrouped(5).tolist() == [5, 3, 0, 0, 0]  # 16 to 25 straddles 20


@pytest.mark.parametrize("sigma", [0.02, 0.3, 1, 3])
@pytest.mark.parametrize("steps", [1000, 1024, 5000])
def test_the_quick_sum_on_a_grid_is_the_sum_of_every_kernel(sigma, steps):
    random = np.random.default_rng(3)
    years, dates = np.arange(10.0), np.sort(random.uniform(10, 30, 150))
    counts = np.append(random.poisson(4, 10), np.ones(150))
    kernel = KernelFlow(Flow(60, 30, np.append(years, dates), np.append(years + 1, dates), counts), sigma)
    times = np.linspace(0, 30, steps + 1)
    assert kernel.expected_on_grid(times) == approx(kernel.expected(times), rel=0, abs=1e-13)
