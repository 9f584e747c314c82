import numpy as np
from pytest import approx

from relia.methods import aerospace_cyclic as cyclic

SEASONS = [{"name": "cold", "share": 0.333, "temperature": -40}, {"name": "hot", "share": 0.667, "temperature": 40}]
PROFILE = [
    {"duration": "30 min", "vibration": 3, "pressure": 50, "temperature": 10, "temperature_in": {"cold": -20}},
    {"duration": "90 min", "vibration": 1},
]


def test_rows_and_columns_both_add_up(loaded):
    missions = [{"name": name, "share": 0.333} for name in "abc"]
    year = cyclic.base_cycle(loaded(conditions=SEASONS, missions=missions).params, 100.4)
    assert (year.cycles, year.by_condition, year.by_mission) == (100, (33, 67), (34, 33, 33))
    assert (tuple(np.sum(year.counts, axis=1)), tuple(np.sum(year.counts, axis=0))) == ((33, 67), (34, 33, 33))


def cyclogram(loaded, profile, **keys):
    cycle = {"flight": "2 h", "operating": "2 h", "checks": "1 h", "parking": "1 h", "humidity": "3 h"}
    params = loaded(cycle=cycle, conditions=SEASONS, missions=[{"name": "a", "share": 1, "profile": profile}], **keys)
    return cyclic.base_cycle(params.params, 100).cyclograms[0]


def test_the_complex_scheme_applies_everything_at_once(loaded):
    found = cyclogram(loaded, PROFILE)
    assert [segment.stage for segment in found.segments] == ["parking", "checks", "flight", "flight", "checks"]
    climb, cruise = found.segments[2:4]
    assert (climb.vibration, climb.temperatures, climb.pressure) == (3, ((-40, -20), (40, 10)), (101.325, 50))
    assert (cruise.temperatures, cruise.pressure) == (((-20, -20), (10, 10)), (50, 50))
    assert found.duration_h == approx(4)


def test_the_sequential_scheme_is_mechanical_then_humidity_then_climate(loaded):
    found = cyclogram(loaded, PROFILE, scheme="sequential")
    assert [segment.stage for segment in found.segments][:4] == ["mechanical", "mechanical", "humidity", "parking"]
    assert [segment.vibration for segment in found.segments] == [3, 1, 0, 0, 0, 0, 0, 0]
    assert found.duration_h == approx(9)


def test_long_bursts_and_short_pauses_are_found(loaded):
    steps = [(10, False), (2, True), (60, False), (1.5, True), (1, True), (59, False), (1, True), (5, False)]
    found = cyclogram(loaded, [{"duration": f"{seconds} s", "gunfire": firing} for seconds, firing in steps])
    assert (found.long_bursts_s, found.short_pauses_s) == ((2.5,), (59,))
