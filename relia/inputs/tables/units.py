"""Units as relia itself writes them in headers and messages."""

from relia.inputs.columns import Column
from relia.inputs.quantities import KM_PER_MILE, Quantity, conversion
from relia.inputs.tables.names import endings, fits
from relia.language import current_language

# Not in the catalogue: whatever is written here must be read back by `parse_unit`.
_SYMBOLS = {
    "km": ("km", "км"),
    "s": ("s", "с"),
    "min": ("min", "мин"),
    "h": ("h", "ч"),
    "day": ("days", "сут"),
    "month": ("months", "мес"),
    "year": ("years", "лет"),
}
_MULTIPLIERS = {1e3: ("thousand ", "тыс. "), 1e6: ("million ", "млн ")}
_OTHERS = {
    Quantity(KM_PER_MILE, "km"): ("miles", "мили"),
    Quantity(1e3 * KM_PER_MILE, "km"): ("thousand miles", "тыс. миль"),
    Quantity(0.001, "km"): ("metres", "метры"),
    Quantity(7, "day"): ("weeks", "нед"),
}


def unit_text(unit: Quantity) -> str:
    russian = current_language() == "ru"
    if unit.unit.startswith("/"):
        return "1/" + unit_text(Quantity(round(1 / unit.value), unit.unit[1:]))
    if unit in _OTHERS:
        return _OTHERS[unit][russian]
    multiplier = _MULTIPLIERS[unit.value][russian] if unit.value in _MULTIPLIERS else f"{unit.value:.10g} "
    return multiplier * (unit.value != 1) + _SYMBOLS[unit.unit][russian]


def example_header(column: Column, name: str | None = None) -> str:
    """The column's title, or another name for it, with its unit."""
    name = name or column.title
    if column.unit is None or any(fits(ending.unit, column) and ending.set_off for ending in endings(name)):
        return name
    return f"{name}, {unit_text(Quantity(1, column.unit))}"


def factor(unit: Quantity, column: Column) -> float:
    """What a number in `unit` is multiplied by, to be in the column's unit."""
    return unit.value * conversion(unit.unit, column.unit or unit.unit)
