from pathlib import Path
from types import SimpleNamespace

import pytest

from relia.inputs.files import Files
from relia.inputs.tables import TableReader
from relia.methods import flight_risk

FACTORS = {
    "separation": {
        "rule": "best",
        "causes": {
            "lateral": {"normal": 4000, "critical": 1000},
            "vertical": {"normal": 300, "critical": 100, "error": 10},
        },
    },
    "engine": {"causes": {"oil": {"normal": 100, "critical": 140}}},
}
SITUATIONS = {"catastrophic": 0, "emergency": 2.5, "complex": 5, "complicated": 7.5}


@pytest.fixture(scope="session")
def make_params():
    def make(**changes):
        return flight_risk.Params.model_validate({"factors": FACTORS, "situations": SITUATIONS} | changes)

    return make


@pytest.fixture(scope="session")
def assess(make_params):
    """Every step of the notebook, from the text of the tables."""

    def run(states, flights="A,H1,north,1", *, header="flight,time_s,lateral,vertical,oil", **changes):
        params = make_params(data={"flights": "flights.csv", "states": "states.csv"}, **changes)
        flights = flights if flights.startswith("flight") else f"flight,aircraft,group,duration_h {flights}"
        texts = {"flights.csv": flights, "states.csv": f"{header} {states}"}
        files = {name: "".join(f"{row}\n" for row in text.split()).encode() for name, text in texts.items()}
        data = flight_risk.METHOD.read(params, TableReader(Files(Path(), only=files)))
        acceptable = flight_risk.acceptable_risk(params)
        tracks = flight_risk.track_factors(data, params)
        levels = flight_risk.safety_levels(data, tracks, acceptable)
        events, gaps = flight_risk.find_events(data, tracks, params), flight_risk.find_gaps(data, tracks, params)
        results = flight_risk.results(acceptable, flight_risk.by_confidence(params), levels, events, gaps)
        return SimpleNamespace(params=params, data=data, tracks=tracks, levels=levels, gaps=gaps, results=results)

    return run
