import pytest

from relia.document.blocks import Caution, Reservation, flattened
from relia.methods.flight_risk import Monitor, wording
from relia.methods.flight_risk.wording.reservations import reservations

TWO_CAUSES = {"engine": {"causes": {key: {"normal": 100, "critical": 140} for key in ("oil", "gearbox")}}}


def said(found, kind):
    parts = flattened(
        [wording.completeness(found.params, found.data, found.gaps), reservations(found.levels, found.gaps)]
    )
    return {part.code: part.message for part in parts if isinstance(part, kind)}


def test_under_best_an_empty_cell_that_decides_is_named(assess):
    found = assess("A,0,9000,400,80 A,60,900,,80 A,120,9000,400,80", "A,H,G,0.04")
    warned = said(found, Caution)
    assert "A (no “vertical” at 60\u00a0s)" in warned["value-missing"]
    assert "is a rate and not a probability" in warned["level-above-one"]
    assert found.results["special_situations"][0]["missing"] == ["vertical"]
    assert Monitor(found.params).update(60, {"lateral": 900}).warnings[0].missing == ("vertical",)


def test_under_best_an_empty_cell_beside_a_normal_one_is_harmless(assess):
    found = assess("A,0,9000,400,80 A,60,9000,,80 A,120,9000,400,80", "A,H,G,0.04")
    assert (said(found, Caution), said(found, Reservation)) == ({}, {})


@pytest.mark.parametrize("accepted", [{}, {"data-in-doubt": "The crew saw nothing amiss"}])
def test_a_pass_with_a_sensor_out_has_a_reservation(assess, accepted):
    rows = " ".join(
        f"{flight},{time},{'' if flight == 'A' and 1000 < time < 2000 else 80},80"
        for flight in "AB"
        for time in range(0, 3601, 100)
    )
    keys = {"header": "flight,time_s,oil,gearbox", "factors": TWO_CAUSES, "accepted_reservations": accepted}
    found = assess(rows, "A,H,north,1 B,H,south,1", **keys)
    assert found.levels.verdict == "complies"
    assert found.levels.groups["reserved"].to_dict() == {"north": not accepted, "south": False}
    assert said(found, Reservation)["data-in-doubt"].startswith("“north”")


@pytest.mark.parametrize(("end", "codes"), [("2025-06-30", []), ("2025-06-10", ["period-differs"])])
def test_flights_outside_the_stated_period(assess, end, codes):
    found = assess(
        "A,2025-06-20T10:00:00,9000,400,80 A,2025-06-20T10:01:00,9000,400,80",
        "A,H,G,0.02",
        header="flight,time,lateral,vertical,oil",
        report={"period": {"start": "2025-06-01", "end": end}},
    )
    assert list(said(found, Caution)) == codes
