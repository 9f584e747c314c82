"""Words that make a header mean something other than what was observed in the test."""

import re

from relia.inputs.columns import Column

_NORM = (
    r"норм(?:а|ы|е|атив\w*)|план(?:а|у|ов\w+)?|прогноз\w*|лимит\w*|гарант\w+|допуст\w+|остат\w+|"
    r"norms?|standard|plan(?:ned)?|target|limits?|forecast|budget|warranty|allowed|remaining|"
    r"с начала эксплуатации|с постройки|since new|lifetime"
)
NOT_OBSERVED = re.compile(rf"\b(?:{_NORM})\b", re.IGNORECASE)
_ANOTHER_SPAN = re.compile(
    r"\b(?:межремонт\w+|до (?:начала|испытан\w+|ремонта)|(?:от|после|с) (?:\w+ого ){0,2}(?:ремонта|дР|кР)|"
    r"предыдущ\w+|прошл\w+|средн\w+|\w*суточн\w+|за (?:месяц|квартал|сутки)|на начало|на конец|одометр\w*|"
    r"before|previous|prior|since (?:last )?(?:overhaul|repair)|average|daily|monthly|odometer)\b",
    re.IGNORECASE,
)
PER_DAY = re.compile(r"\b(?:\w*суточн\w+|(?:в|за) (?:сутки|день)|daily|(?:per|a) day)\b", re.IGNORECASE)


def changes_meaning(text: str, column: Column) -> bool:
    """Whether the text has such words, while the column's own names have none of their kind."""
    own = " ".join((*column.en, *column.ru))
    if "life" in column.key:  # an assigned life is a norm itself
        return False
    return any(words.search(text) and not words.search(own) for words in (NOT_OBSERVED, _ANOTHER_SPAN))
