"""Each method's scenarios are the `SCENARIOS` of the module named after it."""

from importlib import import_module
from pathlib import Path

from tools.calibration.scenario import Scenario

METHODS = sorted(path.stem.replace("_", "-") for path in Path(__file__).parent.glob("[a-z]*_*.py"))


def scenarios_of(method: str) -> list[Scenario]:
    return import_module(f"{__package__}.{method.replace('-', '_')}").SCENARIOS
