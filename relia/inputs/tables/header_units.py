"""The units that a header speaks of, wherever in it they stand."""

import re
from dataclasses import dataclass, field

from relia.inputs.quantities import MULTIPLIERS, Quantity, parse_unit

CLOCK = Quantity(1, "h")  # told by identity: hours written as 2:30, where 2.30 is not two and three tenths
CLOCK_WORDS = re.compile(
    r"(?<![^\W_])(?:чч?|час|hh?)\.?\s?[:.,/-]\s?(?:мм|мин|mm|min)\.?(?::(?:сс?|сек|ss))?(?![^\W_])", re.IGNORECASE
)
PREPOSITION = re.compile(r"(?:in|в)\s+", re.IGNORECASE)
THOUSAND = re.compile(r"(?:[x×х]\s?)?(?:1 ?000|10\^3|10³|(?<!\d)['’]?000|\bk(?= ?(?:km|mi)))\s*")
_FOREIGN = re.compile(
    r"(?<![^\W_])(?:cycles?|landings|starts|operations|revolutions|shifts|trips|pcs|usd|eur|rub|nm|ft|feet|yards|m|"
    r"(?:nautical|hundreds?(?: of)?|сот(?:ни|ен|нях)|десят(?:ки|ков|ках)|морск\w+) \w+|tonnes|tons|litres|тонн|литров|"
    r"цикл(?:ы|ов|ах)|посад(?:ки|ок)|пуск(?:и|ов)|включений|срабатываний|оборот(?:ы|ов)|смены?|рейс(?:ы|ов)|шт|руб|м|"
    r"(?:т|tonne|ton|чел|человеко|нормо|man|квт|kw)[.·*\s-]*(?:км|km|ч|час\w*|h|hours?)|"
    r"tkm|kmi|[x×х]?\s?(?:100?|10\^?[²2]|0[.,]0*1)\s?(?:км|km|mi|miles|ч|h)|"
    r"(?:км|km|miles?|ч|h|hours)\s?/\s?(?:ч|h|сут\w*|день|day))(?![^\W_])|%"
)
# These name a period as often as a unit: "Месяц" over the months, "Run, year 2", "с начала испытаний".
_UNSURE = frozenset("с s d y г год года месяц день неделя year month day week".split())  # noqa: SIM905
_REMARK = re.compile(r".*(?:[,(\[]|\s(?:in|в)\s)\s*([^,(\[\])]+)[)\]\s*:]*", re.IGNORECASE)
# Words that say which figure a column has, and not what it is in.
_NOT_A_UNIT = re.compile(
    r"факт\w*|всего|итого|общ\w+|сумм\w*|полн\w+|(?:по|за|на|с|от|до|при|без|из) .*|.*(?:испытан|эксплуатац|период).*|"
    r"\w+[оеи]м \w+|\w+(?:ый|ий|ой|ая|ое)|начало|конец|шт|штук|ед|"
    r"actual|total|sum|net|gross|loaded|empty|odometer|start|end|"
    r"(?:at|by|to|from|since|for|of|the|this) .*|.*(?:test|service|period|repair).*|\w{3,}ed|pcs|[ivx]+|.*\d.*",
    re.IGNORECASE,
)
# Units of measured states, which are compared and never converted.
_MEASURES = {
    spelling: spellings.split()[0]
    for spellings in (
        "m м metres meters метры метров",
        "km км",
        "ft feet футы футов",
        "nm nmi",
        "°c °с c ℃",
        "°f f",
        "k к",
        "% pct проц",
        "rpm об/мин",
        "km/h км/ч",
        "m/s м/с",
        "kt kn knots уз узлы",
    )
    for spelling in spellings.split()
}
_BEFORE_A_PERIOD = re.compile(r"за|this|last|per|for|\d+")


@dataclass
class HeaderUnits:
    set_off: list[Quantity] = field(default_factory=list)  # by a comma, brackets or "in"
    loose: list[Quantity] = field(default_factory=list)  # words that may be a unit, as in "Days in repair"
    multiplier: float | None = None  # with no unit, as in "Пробег, тыс."
    foreign: str | None = None  # a unit that is neither a run nor a time

    def __bool__(self) -> bool:
        return bool(self.set_off or self.loose or self.multiplier or self.foreign)


def units_in(header: str) -> HeaderUnits:
    found = HeaderUnits()
    if CLOCK_WORDS.search(header):
        found.set_off.append(CLOCK)
    text = THOUSAND.sub(" thousand ", CLOCK_WORDS.sub("", header.casefold()))
    if foreign := _FOREIGN.search(text):
        found.foreign = foreign[0]
    pieces = [piece.strip(" *:") for piece in re.split(r"[,;()\[\]]|\b(?:in|в)\s", _FOREIGN.sub("", text))]
    pieces = list(filter(None, pieces))
    for position, piece in enumerate(pieces):
        unit = parse_unit(piece)
        if (
            unit
            and (piece.rstrip(".") not in _UNSURE or position == len(pieces) - 1)
            and (position or len(pieces) == 1)
        ):
            found.set_off.append(unit)
        else:
            _add_words(found, piece, opens=position > 0)
    return found


def unit_like_ending(header: str) -> str | None:
    """The word or two that stand where a unit would, as in "Run, furlongs", unless they are known to be none."""
    found = _REMARK.fullmatch(header)
    ending = found[1].strip(" .*:") if found else ""
    return ending if 0 < len(ending.split()) <= 2 and not _NOT_A_UNIT.fullmatch(ending) else None


def measure(text: str) -> str | None:
    """The one spelling of a unit such as °C or ft."""
    return _MEASURES.get(text.casefold().replace("º", "°").replace(" ", ""))


def _add_words(found: HeaderUnits, piece: str, *, opens: bool) -> None:
    """`opens` says that a unit at the start of the piece is set off."""
    words = re.findall(r"[^\W_]+", piece)
    for at, word in enumerate(words):
        before = words[at - 1] if at else ""
        multiplied = before in MULTIPLIERS
        if word in MULTIPLIERS and not parse_unit(" ".join(words[at : at + 2])):
            found.multiplier = MULTIPLIERS[word]
        unit = parse_unit(f"{before} {word}" if multiplied else word)
        is_last = at == len(words) - 1
        if not unit or (word in _UNSURE and not (is_last and at)) or _BEFORE_A_PERIOD.fullmatch(before):
            continue
        is_set_off = (
            (opens and at == multiplied)
            or (is_last and piece.endswith(f"_{word}"))
            or (is_last and (multiplied or unit.unit == "km"))
        )
        (found.set_off if is_set_off else found.loose).append(unit)
