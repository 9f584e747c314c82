"""The ways to write one number, and what each shows of the decimal mark."""

import re
from dataclasses import dataclass
from enum import Enum, auto

from relia.inputs.quantities import Dimension, Quantity, parse_unit
from relia.inputs.tables.spelling import visible

_NUMBER = re.compile(r"'?([-+−–]?)([0-9.,](?:[0-9.,]|[\s'’](?=[0-9]))*)((?:[eE][-+]?[0-9]+)?)\s*(.*)", re.DOTALL)
_SPACED = r"(?:\d+|\d{1,3}(?:[\s'’]\d{3})+)"
_READINGS = {
    mark: re.compile(rf"(?:{_SPACED}|[1-9]\d{{0,2}}(?:[{other}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+")
    for mark, other in (".,", ",.")
}
_CLOCK = re.compile(r"[0-9]+:[0-9]{2}(:[0-9]{2}(?:[.,][0-9]+)?)?")
_AMOUNT = r"([0-9]+(?:[.,][0-9]{1,2})?)\s*([^\W\d_]+)\.?,?\s*"
_AMOUNTS = re.compile(f"(?:{_AMOUNT}){{2,4}}")


class Marks(Enum):
    """What the points and commas in a number can be."""

    NONE = auto()  # 1234, 1 234
    DECIMAL = auto()  # 12,5: this one is decimal, whatever others in the column are
    GROUPED = auto()  # 1,234,567 or 1,234.5: the thousands are marked for certain
    EITHER = auto()  # 1,234


@dataclass(frozen=True)
class Form:
    marks: Marks
    decimal: str  # for EITHER, the mark that it has
    unit: Quantity | None = None
    suffix: str = ""  # the unit as written
    is_bare: bool = False  # Python reads it as it stands


def form_of(shape: str) -> Form | None:
    """None if the text is no number."""
    found = _NUMBER.fullmatch(visible(shape))
    unit = parse_unit(found[4]) if found and found[4] else None
    if not found or (found[4] and not unit):
        return None
    digits = found[2]
    possible = [mark for mark, reading in _READINGS.items() if reading.fullmatch(digits)]
    present = [mark for mark in ".," if mark in digits]
    if not possible:
        return None
    if not present:
        marks, decimal = Marks.NONE, "."
    elif len(possible) == 2 and not found[3]:
        marks, decimal = Marks.EITHER, present[0]
    elif len(possible) == 2:
        marks, decimal = Marks.DECIMAL, present[0]
    else:
        marks, decimal = Marks.DECIMAL if present == possible else Marks.GROUPED, possible[0]
    return Form(marks, decimal, unit, found[4], is_bare=re.fullmatch(r"[-+0-9.eE]+", shape) is not None)


def colons_in_duration(shape: str) -> int:
    """1 for 1:30, 2 for 1:30:00, and 0 for anything else."""
    return shape.count(":") if _CLOCK.fullmatch(shape.strip()) else 0


def seconds_in_words(text: str) -> float | None:
    """Of a duration like «2 ч 30 мин» or "1d 4h", whose units must come from the largest down."""
    text = visible(text)
    if not _AMOUNTS.fullmatch(text):
        return None
    amounts = re.findall(_AMOUNT, text)
    units = [parse_unit("min" if word.lower() in ("m", "м") else word) for _number, word in amounts]
    sizes = [unit.to("s") for unit in units if unit and unit.dimension is Dimension.TIME]
    if len(sizes) < len(units) or sizes != sorted(set(sizes), reverse=True):
        return None
    return sum(float(number.replace(",", ".")) * size for (number, _word), size in zip(amounts, sizes, strict=True))


def seconds_in(duration: str) -> float:
    if (in_words := seconds_in_words(duration)) is not None:
        return in_words
    hours, minutes, seconds = (*map(float, duration.replace(",", ".").split(":")), 0.0)[:3]
    return hours * 3600 + minutes * 60 + seconds if max(minutes, seconds) < 60 else float("nan")
