"""Numbers and units as people write them: `250 000 км`, `3,25 года`, `4e-6 /km`, `90%`."""

import math
import re
from dataclasses import dataclass
from enum import Enum, auto

from relia.language import _, current_language

MONTHS_PER_YEAR = 12
HOURS_PER_DAY = 24
DAYS_PER_YEAR = 365.25
KM_PER_MILE = 1.609344


class Dimension(Enum):
    DISTANCE = auto()
    TIME = auto()
    PER_DISTANCE = auto()
    PER_TIME = auto()


_HOURS = {
    "s": 1 / 3600,
    "min": 1 / 60,
    "h": 1.0,
    "day": HOURS_PER_DAY,
    "month": HOURS_PER_DAY * DAYS_PER_YEAR / MONTHS_PER_YEAR,
    "year": HOURS_PER_DAY * DAYS_PER_YEAR,
}
_SPELLINGS = {
    "km": "km kms kilometre kilometres kilometer kilometers км километр километра километров километры километрах",
    "s": "s sec secs second seconds с сек секунда секунды секунд секунду секундах",
    "min": "min mins minute minutes мин минута минуты минут минуту минутах",
    "h": "h hr hrs hour hours ч час часа часов часы часах моточас моточаса моточасов моточасы",
    "day": "d day days сут сутки суток сутках дн день дня дней дни днях",
    "month": "mo month months мес месяц месяца месяцев месяцы месяцах",
    "year": "y yr yrs year years г год года лет годы годов годах",
}
UNIT_WORDS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
# Units that are read, and at once converted to one of the above.
_OTHER_UNITS = {
    **dict.fromkeys(("mi", "mile", "miles", "миля", "мили", "миль", "милях"), (KM_PER_MILE, "km")),
    **dict.fromkeys(("metres", "meters", "метры", "метров", "метрах"), (0.001, "km")),
    **dict.fromkeys(("wk", "wks", "week", "weeks", "нед", "неделя", "недели", "недель", "неделях"), (7.0, "day")),
}
_IN_RUSSIAN = {"km": "км", "s": "с", "min": "мин", "h": "ч", "days": "сут", "months": "мес", "years": "лет"}
MULTIPLIERS = {
    **dict.fromkeys(("тыс", "тысяч", "тысячи", "тысяча", "тысячах", "thousand", "thousands", "tsd"), 1e3),
    **dict.fromkeys(("млн", "миллион", "миллиона", "миллионов", "миллионах", "million", "millions", "mln"), 1e6),
}
_LATIN_TO_CYRILLIC = str.maketrans("aceopxykmthb", "асеорхукмтнв")
_NUMBER = re.compile(r"[+-]?(?:\d{1,3}(?: \d{3})+|\d+|(?=[.,]\d))(?:[.,]\d+)?(?:e[+-]?\d+)?", re.IGNORECASE)
_THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_POINT_BEFORE_THREE = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}(?![\deE])")


def dimension_of(unit: str) -> Dimension:
    if unit.startswith("/"):
        return Dimension.PER_DISTANCE if unit == "/km" else Dimension.PER_TIME
    return Dimension.DISTANCE if unit == "km" else Dimension.TIME


def conversion(source: str, target: str) -> float:
    """How many `target` units make one `source` unit. Units are km, s, min, h, day, month, year, and /each."""
    if dimension_of(source) is not dimension_of(target):
        raise ValueError(f"{source} cannot be converted to {target}")
    if source.startswith("/"):
        return conversion(target[1:], source[1:])
    return 1.0 if source == target else _HOURS[source] / _HOURS[target]


@dataclass(frozen=True)
class Quantity:
    value: float
    unit: str

    @property
    def dimension(self) -> Dimension:
        return dimension_of(self.unit)

    def to(self, unit: str) -> float:
        return self.value * conversion(self.unit, unit)


def parse_unit(text: str) -> Quantity | None:
    """`тыс. км` is 1000 km, and `1/ч` is 1 /h. None if the text is no unit."""
    text = text.strip().casefold()
    if inverse := re.fullmatch(r"(?:1?\s*/|per\s|на\s|в\s)(.+)|(.+?)\s*(?:\^?-1|⁻¹)", text):
        base = parse_unit(inverse[1] or inverse[2])
        return Quantity(1 / base.value, "/" + base.unit) if base and not base.unit.startswith("/") else None
    words = [_known_spelling(word) for word in text.replace(".", " ").split()]
    if not 1 <= len(words) <= 2 or not (words[-1] in UNIT_WORDS or words[-1] in _OTHER_UNITS):
        return None
    size, unit = _OTHER_UNITS.get(words[-1]) or (1.0, UNIT_WORDS[words[-1]])
    multiplier = MULTIPLIERS.get(words[0]) if len(words) == 2 else 1.0
    return Quantity(multiplier * size, unit) if multiplier else None


def _known_spelling(word: str) -> str:
    is_known = word in UNIT_WORDS or word in MULTIPLIERS or word in _OTHER_UNITS
    return word if is_known else word.translate(_LATIN_TO_CYRILLIC)


def as_example(quantity: str) -> str:
    """A quantity such as `4 h`, for a message in the current language."""
    if current_language() != "ru":
        return quantity
    return re.sub("[a-z]+", lambda word: _IN_RUSSIAN.get(word[0], word[0]), quantity)


def _ways_to_write(number: str) -> dict[str, str]:
    """A number like 1,250 as a whole number and as a fraction, neither of which can be taken for the other."""
    whole, decimals = re.split("[.,]", number)
    decimals = decimals.rstrip("0") if decimals.endswith("0") else decimals + "0"
    return {"whole": whole + number[-3:], "fraction": f"{whole}.{decimals}".rstrip(".")}


def _leading_number(text: str) -> tuple[float, str] | None:
    text = re.sub(r"\s+", " ", text.strip()).replace("−", "-")
    found = _NUMBER.match(text)
    if not found:
        return None
    if _THOUSANDS_OR_DECIMALS.fullmatch(found[0]):
        message = _("in {value} the comma may mark thousands or decimals. Write {whole} or {fraction}.")
        raise ValueError(message.format(value=text, **_ways_to_write(found[0])))
    value = float(found[0].replace(" ", "").replace(",", "."))
    return (value, text[found.end() :].strip()) if math.isfinite(value) else None


def parse_number(text: str, *, percent: bool = False) -> float:
    """Raises ValueError with a message for the user."""
    found = _leading_number(text)
    if found and percent and found[1] == "%":
        return found[0] / 100
    if not found or found[1]:
        raise ValueError(_('"{value}" is not a number. Write it in digits, with no unit.').format(value=text))
    return found[0]


def parse_quantity(text: str, *, example: str = "250000 km") -> Quantity:
    """Raises ValueError with a message for the user."""
    found, example = _leading_number(text), as_example(example)
    if found and not found[1]:
        raise ValueError(_("{value} has no unit. Add one, as in {example}.").format(value=text, example=example))
    unit = parse_unit(found[1]) if found else None
    if not found or not unit:
        message = _('"{value}" is not a number with a unit. Write it as in {example}; the units are {units}.')
        raise ValueError(message.format(value=text, example=example, units=_("km, s, min, h, day, month, year")))
    # People write 2.125 h, but neither the zero of 1.500 h nor a run to the metre.
    dotted = _POINT_BEFORE_THREE.match(text.strip())
    could_be_thousands = unit.unit not in ("month", "year")
    if dotted and could_be_thousands and (dotted[0].endswith("0") or unit == Quantity(1, "km")):
        message = _("in {value} the point may mark thousands or decimals. Write {whole} or {fraction}.")
        raise ValueError(message.format(value=text, **_ways_to_write(dotted[0])))
    return Quantity(found[0] * unit.value, unit.unit)
