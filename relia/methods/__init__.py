"""The table of methods. Each is loaded only when it is asked for."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from relia.inputs.method import Method

FOLDERS = {
    "freight-car": "freight_car",
    "relay-mtbf": "relay_mtbf",
    "aerospace-cyclic": "aerospace_cyclic",
    "aerospace-accelerated": "aerospace_accelerated",
    "residual-life": "residual_life",
    "flight-risk": "flight_risk",
}


def find_method(name: str) -> "Method[Any, Any]":
    return import_module(f"{__name__}.{FOLDERS[name]}").METHOD
