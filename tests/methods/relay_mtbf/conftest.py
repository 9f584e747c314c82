from pathlib import Path

import pytest

from relia.inputs.files import Files
from relia.inputs.tables import TableReader
from relia.methods import relay_mtbf
from relia.methods.relay_mtbf.assessment import assess
from relia.methods.relay_mtbf.params import Params
from relia.methods.relay_mtbf.tables import read

ARTICLE = {
    "method": "relay-mtbf",
    "mtbf": "100000 h",
    "supplier_risk": 0.05,
    "consumer_risk": 0.05,
    "failure_limit": 25,
    "hours_per_month": 720,
}
WITH_DATA = {
    "end_date": "2024-01-01",
    "fallback": {"commissioning_delay": "0 h", "claimed_delay": "0 h", "repair_time": "0 h"},
    "data": {"units": "units.csv", "claims": "claims.csv"},
}


@pytest.fixture
def make_params():
    return lambda **changes: Params.model_validate(ARTICLE | changes)


@pytest.fixture
def load(make_params):
    """Reads tables given as text with spaces for line ends; returns the parameters and the data."""

    def load(units, claims="serial,date,accepted", **changes):
        params = make_params(**WITH_DATA | changes)
        texts = {"units.csv": units, "claims.csv": claims}
        files = Files(Path(), only={name: "\n".join(text.split()).encode() for name, text in texts.items()})
        return params, read(params, TableReader(files))

    return load


@pytest.fixture
def judge(load):
    """The assessment of the first type. `judge.params` are then its parameters."""

    def judge(*tables, **changes):
        params, data = load(*tables, **changes)
        judge.params = params
        return assess(data.fleets[0], data, relay_mtbf.plan(params), params)

    return judge
