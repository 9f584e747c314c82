import pytest

from relia.inputs.loading import load
from relia.methods.aerospace_accelerated import METHOD, wording

SERVICE = {
    "flight_share": 1,
    "flights_per_year": 10,
    "assigned_life": "9 years",
    "covered_life": "3 years",
    "long_flights": 100,
    "short_flights": 0,
    "short_stops": 0,
}
THERMAL = {
    "test_range": 120,
    "service_range": 60,
    "per_100_flights": 3,
    "per_storage_year": 1,
    "heating": "1 h",
    "cooling": "0.5 h",
    "chambers": 1,
}
MILD = {"share": 1, "service_rms": 2, "test_rms": 1.9, "acceleration": 10}
LOG = "sample,test_time_h,event "


def with_factors(**factors):
    return {"service": SERVICE, "factors": {"operation": {"acceleration": 5}} | factors}


@pytest.mark.parametrize(
    ("changes", "codes"),
    [
        (with_factors(thermal=THERMAL, shock={"per_minute": 80}), ""),
        ({"level_ratio": 3.5}, "level-ratio-unusual"),
        ({"level_ratio": 2.5, "equipment": "system"}, "level-ratio-unusual"),
        ({"level_ratio": 50}, "level-ratio-unusual little-time-saved"),
        ({"boundaries": "failures,reject,accept 0,,3"}, "risk-above-nominal"),
        (with_factors(random_vibration={"modes": [{"share": 0.9, "acceleration": 9}]}), "shares-below-one"),
        (with_factors(random_vibration={"modes": [MILD]}), "test-milder-than-service"),
        (with_factors(thermal=THERMAL | {"service_range": 130}), "test-milder-than-service"),
        (
            with_factors(operation={"test_temperature": 30, "modes": [{"share": 1, "temperature": 35}]}),
            "test-milder-than-service no-acceleration",
        ),
        (with_factors(operation=None, humidity={"per_year": "9 h"}), "operation-not-reproduced"),
        (with_factors(shock={"per_minute": 81}), "shock-rate-unusual"),
        (with_factors(thermal=THERMAL | {"heating_rate": 4}), "heating-rate-unusual"),
        (with_factors(thermal=THERMAL | {"cooling": "61 min"}), "ramp-too-slow"),
        (with_factors(thermal=THERMAL | {"cooling": "61 min", "chambers": 2}), ""),
        ({"service": SERVICE | {"covered_life": "10 years"}}, "covered-life-too-long"),
        ({"log": LOG + "A,5,failure A,5,failure"}, "sample-without-end repeated-record"),
        ({"samples": 1, "log": LOG + "A,9000,failure A,9000,end"}, "failures-after-acceptance"),
        (
            with_factors(shock={"per_minute": 60})
            | {"samples": 1, "equivalent_time": "9 years", "log": LOG + "A,2000,end"},
            "accepted-within-first-cycle",
        ),
        (
            {
                "samples": 9,
                "life_limit": "3000 h",
                "log": LOG + "A,4000,end " + " ".join(f"{n},0,end" for n in range(8)),
            },
            "beyond-life-limit",
        ),
        (
            {"samples": 1, "log": LOG + "A,49,end", "report": {"period": {"start": "2025-01-01", "end": "2025-01-02"}}},
            "log-longer-than-period",
        ),
    ],
)
def test_each_doubt_has_its_warning(write, analyse, changes, codes):
    cautions = wording.cautions(load(METHOD, write(**changes)).params, *analyse(**changes))
    assert [caution.code for caution in cautions] == codes.split()
