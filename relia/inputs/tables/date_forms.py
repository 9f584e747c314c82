"""The ways to write one date or one time of day."""

import re
from dataclasses import dataclass
from datetime import date

from relia.inputs.tables.spelling import fold, folded_words

YEARS = range(1800, 2201)
CENTURY_TURNS_AT = 50  # 49 is 2049, and 50 is 1950

_MONTH_NAMES = (
    "january jan январь января янв",
    "february feb февраль февраля фев февр",
    "march mar март марта мар",
    "april apr апрель апреля апр",
    "may май мая",
    "june jun июнь июня июн",
    "july jul июль июля июл",
    "august aug август августа авг",
    "september sep sept сентябрь сентября сен сент",
    "october oct октябрь октября окт",
    "november nov ноябрь ноября ноя нояб",
    "december dec декабрь декабря дек",
)
_MONTHS = {fold(name): str(number) for number, names in enumerate(_MONTH_NAMES, start=1) for name in names.split()}
_WEEKDAYS = (
    "monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat sun понедельник вторник среда "
    "четверг пятница суббота воскресенье пн вт ср чт пт сб вс"
)
_SPARE_WORDS = folded_words(f"г год года st nd rd th of {_WEEKDAYS}")
_NUMERIC = re.compile(r"'?([0-9]{1,4})([./-]) ?([0-9]{1,2})\2 ?([0-9]{1,4})(?: ?г(?:ода)?)?\.?")
# What 1C, SAP, SQL Server and Excel write where there is no date, or no end.
NO_DATE = re.compile(
    r"(?:0?1[./-]0?1[./-](?:0001|0100|1753|1900|3999)|(?:0001|0100|1753|1900|3999)-01-01|00010101|"
    r"31[./-]12[./-](?:[239]999|1899)|12/31/9999|(?:[239]999|1899)-12-31|99991231|30[./-]12[./-]1899|1899-12-30|"
    r"0?0[./-]0?1[./-]1900|1/0/1900|0+[./-]0+[./-]0+|0{8}|0:00:00|[ _]*\.[ _]*\.[ _:]*)"
)
_COMPACT = re.compile(r"((?:19|20)[0-9]{2})([0-9]{2})([0-9]{2})")
_TIME = re.compile(
    r"([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}(?:[.,][0-9]+)?))? ?(?:([ap])\.?m\.?)? ?"
    r"(?:(z|utc|gmt)|(?:utc|gmt)?([-+])([0-9]{2}):?([0-9]{2})?)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class WrittenDate:
    fields: tuple[str, str, str]
    order: str | None  # None where the writing does not show it, as in 03/04/2024
    is_certain: bool = True  # if not, the parameter file's `date_order` overrides `order`

    def read(self, order: str) -> date | None:
        year, month, day = (self.fields[order.index(part)] for part in "ymd")
        if len(year) not in (2, 4) or len(day) > 2 or len(month) > 2:
            return None
        century = 0 if len(year) == 4 else 2000 if int(year) < CENTURY_TURNS_AT else 1900
        try:
            return date(century + int(year), int(month), int(day))
        except ValueError:
            return None

    @property
    def has_short_year(self) -> bool:
        return max(map(len, self.fields)) < 4


def written_date(text: str) -> WrittenDate | None:
    if found := _COMPACT.fullmatch(text):
        return WrittenDate((found[1], found[2], found[3]), "ymd")
    if found := _NUMERIC.fullmatch(text):
        fields = (found[1], found[3], found[4])
        if len(found[1]) == 4:
            return WrittenDate(fields, "ymd")
        return WrittenDate(fields, "dmy" if found[2] == "." else None, is_certain=False)
    words = [word for word in map(fold, re.findall(r"[0-9]+|[^\W\d_]+", text[:60])) if word not in _SPARE_WORDS]
    named = [word for word in words if not (word.isascii() and word.isdigit())]
    if len(words) != 3 or len(named) != 1 or named[0] not in _MONTHS or words[2] == named[0] or "?" in text:
        return None
    first, second, third = (_MONTHS.get(word, word) for word in words)
    return WrittenDate((first, second, third), "mdy" if words[0] == named[0] else "ymd" if len(first) == 4 else "dmy")


def written_month(text: str) -> date | None:
    """The first day of a month written as Jul 2024, «июль 2024 г.», Jul-24, 2024-07, 07.2024, or as a date."""
    if (whole := written_date(text.removesuffix(" 00:00:00"))) and whole.order:
        day = whole.read(whole.order)
        return day and day.replace(day=1)
    words = [word for word in map(fold, re.findall(r"[0-9]+|[^\W\d_]+", text[:60])) if word not in _SPARE_WORDS]
    is_named = any(word in _MONTHS for word in words)
    if len(words) != 2 or not (is_named or any(len(word) == 4 for word in words)):
        return None
    month, year = words if words[0] in _MONTHS or (len(words[1]) == 4 and words[1] not in _MONTHS) else words[::-1]
    month = _MONTHS.get(month, month)
    day = WrittenDate(("1", month, year), "dmy").read("dmy") if (month + year).isdecimal() else None
    return day if day and day.year in YEARS[100:] else None


def time_of_day(text: str) -> tuple[float, float | None] | None:
    """The seconds since midnight, and the seconds that the time zone, if one is given, is ahead of UTC."""
    found = _TIME.fullmatch(text)
    if not found:
        return None
    hours, minutes, seconds = int(found[1]), int(found[2]), float((found[3] or "0").replace(",", "."))
    if hours > (12 if found[4] else 23) or minutes > 59 or seconds >= 60:
        return None
    if found[4]:
        hours = hours % 12 + 12 * (found[4].lower() == "p")
    zone = 0.0 if found[5] else None
    if found[6]:
        zone = (int(found[7]) * 3600.0 + int(found[8] or 0) * 60) * (-1 if found[6] == "-" else 1)
    return hours * 3600 + minutes * 60 + seconds, zone
