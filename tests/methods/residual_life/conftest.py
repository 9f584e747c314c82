from pathlib import Path

import pytest

from relia.inputs.files import Files
from relia.inputs.tables import TableReader
from relia.methods import residual_life
from relia.methods.residual_life.params import Params

BASE = {"method": "residual-life", "observed_until": "2024-12-31", "extension": "10 years"}
HEADER = "group,elements,commissioned,meets_specification,condition_survey,functional_tests"


@pytest.fixture
def load():
    """Reads tables given as text with spaces for line ends; returns the parameters and the data."""

    def load(
        groups=f"{HEADER} a,10,2000-01-01,yes,yes,yes",
        failures="group,year",
        checks=None,
        items=None,
        sizes=None,
        **changes,
    ):
        texts = {"groups": groups, "failures": failures, "checks": checks, "obsolescence": items, "sizes": sizes}
        texts = {name: "\n".join(text.split()).encode() for name, text in texts.items() if text}
        params = Params.model_validate(BASE | {"data": {name: f"{name}.csv" for name in texts}} | changes)
        files = Files(Path(), only={f"{name}.csv": text for name, text in texts.items()})
        return params, residual_life.METHOD.read(params, TableReader(files))

    return load


@pytest.fixture
def judge(load):
    """The assessment of the first group, by the notebook's steps."""

    def judge(*tables, **changes):
        params, data = load(*tables, **changes)
        group = data.groups[0]
        tests = residual_life.examine_flow(group, params)
        return residual_life.assess(
            group,
            tests,
            residual_life.estimate_life(group, tests, params),
            residual_life.fit_cross_check(group),
            residual_life.times_between_failures(group),
            monitored=residual_life.monitor(data, params),
            params=params,
        )

    return judge


@pytest.fixture
def yearly():
    """The two tables of one group whose yearly counts end with 2024."""

    def yearly(counts, elements, criteria="yes,yes,yes"):
        first = 2025 - len(counts)
        rows = " ".join(f"a,{first + year},{count}" for year, count in enumerate(counts))
        return f"{HEADER} a,{elements},{first}-01-01,{criteria}", f"group,year,count {rows}"

    return yearly
