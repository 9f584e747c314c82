import json

import pytest

from relia.inputs.loading import load
from relia.methods.aerospace_cyclic import METHOD

BASE = {
    "method": "aerospace-cyclic",
    "indicator": {"kind": "overall", "norm": "300 h"},
    "cycle": {"flight": "2 h", "operating": "1.5 h", "checks": "1 h", "repeat_check": "0.5 h", "repeat_rate": 0.2},
    "annual_flight_time": "200 h",
}


@pytest.fixture
def written(tmp_path):
    """Writes a parameter file, and `rows` as the log `events.csv`."""

    def write(rows=None, **keys):
        if rows is not None:
            lines = ["cycle,event,cause,phase,redundant,class", *(row + "," * (5 - row.count(",")) for row in rows)]
            (tmp_path / "events.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
            if "structure" not in keys:
                keys = {"data": {"events": "events.csv"}, "cycles_done": 1000} | keys
        path = tmp_path / "test.yaml"
        lines = [f"{key}: {json.dumps(value, ensure_ascii=False)}" for key, value in (BASE | keys).items()]
        path.write_text("\n".join(lines), encoding="utf-8")
        return path

    return write


@pytest.fixture
def loaded(written):
    return lambda rows=None, **keys: load(METHOD, written(rows, **keys))
