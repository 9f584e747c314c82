import pytest
from pytest import approx
from scipy import stats

from relia.methods.residual_life import monitor

HEADER = "group,parameter,date,value,lower_limit,upper_limit,passed"


@pytest.fixture
def series(load):
    def series(rows):
        params, data = load(checks=f"{HEADER} {rows}")
        return monitor(data, params)[0]

    return series


@pytest.mark.parametrize(("limits", "sign"), [(",20", 1), ("-20,", -1)])
def test_the_trend_is_the_regression_line_and_meets_the_limit_ahead(series, limits, sign):
    values = [sign * value for value in (10, 11.5, 11.8, 13.4)]
    found = series(" ".join(f"a,p,{2020 + year}-07-02,{value},{limits}," for year, value in enumerate(values)))
    line = stats.linregress([-4.5, -3.5, -2.5, -1.5], values)
    assert (found.line.slope, found.line.p_value) == approx((line.slope, line.pvalue), rel=0.01)
    assert found.years_to_limit == approx((sign * 20 - line.intercept) / line.slope, rel=0.01)
    assert found.condition == "approaching-limit"


@pytest.mark.parametrize(
    ("rows", "condition"),
    [
        ("a,p,2023-01-01,9,,5, a,p,2024-01-01,5,,,", "within-limits"),  # mended, and on the limit
        ("a,p,2024-01-01,1,2,5, a,p,2024-01-01,4,2,5,", "beyond-limit"),  # the worse of one day's readings
        ("a,p,2023-01-01,9,,5, a,p,2024-01-01,,,,yes", "beyond-limit"),  # an inspection clears no measurement
        ("a,p,2023-01-01,,,,no a,p,2024-01-01,,,,yes", "within-limits"),
        ("a,p,2023-01-01,,,,yes a,p,2024-01-01,,,,no", "beyond-limit"),
        ("a,p,2022-01-01,4.9,,5, a,p,2023-01-01,4.9,,5, a,p,2024-01-01,4.9,,5,", "within-limits"),
    ],
)
def test_the_latest_reading_decides(series, rows, condition):
    found = series(rows)
    assert (found.condition, found.years_to_limit) == (condition, None)
