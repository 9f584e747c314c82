import json

import pytest

from relia.inputs.loading import load as load_inputs
from relia.methods import aerospace_accelerated as accelerated

BASE = {
    "method": "aerospace-accelerated",
    "mtbf": "1000 h",
    "supplier_risk": 0.1,
    "consumer_risk": 0.1,
    "level_ratio": 2,
    "samples": 4,
}


@pytest.fixture
def write(tmp_path):
    """Writes a parameter file, and tables given as text with spaces for line ends. A key set to None is left out."""

    def write(log=None, boundaries=None, **changes):
        values = BASE | changes
        for name, text in (("log", log), ("boundaries", boundaries)):
            if text:
                (tmp_path / f"{name}.csv").write_text("\n".join(text.split()), encoding="utf-8")
        values |= {"data": log and {"log": "log.csv"}, "boundaries": boundaries and "boundaries.csv"}
        path = tmp_path / "test.yaml"
        given = {key: value for key, value in values.items() if value is not None}
        path.write_text(json.dumps(given, indent=1, ensure_ascii=False), encoding="utf-8")
        return path

    return write


@pytest.fixture
def analyse(write):
    """The plan, the schedule and the decision."""

    def analyse(**changes):
        inputs = load_inputs(accelerated.METHOD, write(**changes))
        plan = accelerated.plan(inputs.params, inputs.data.boundaries)
        schedule = accelerated.schedule_test(inputs.params, plan.equivalent_time_h)
        if inputs.data.log is None:
            return plan, schedule, None
        return plan, schedule, accelerated.assess(inputs.data.log, plan, schedule.chosen.acceleration)

    return analyse


@pytest.fixture
def results(analyse):
    return lambda **changes: accelerated.results(*analyse(**changes))
