"""The words by which the parts of a printed report are found, in each language."""

import re
from functools import cache

from relia.language import LANGUAGES, N_, _, speaking

# Reports outlive a release's wording, so the Russian of release 0.1.0 stands beside today's.
_FIRST_RUSSIAN = {
    N_("Summary of results"): "Основные результаты",
    N_("Contents"): "Содержание",
    N_("Conclusion"): "Заключение",
    N_("Page {page} of {pages}"): "Страница {page} из {pages}",
    N_("Continuation of table"): "Продолжение таблицы",
    N_("APPROVED"): "УТВЕРЖДАЮ",
    N_("AGREED"): "СОГЛАСОВАНО",
    N_("Prepared by"): "Составил",
    N_("signature"): "подпись",
    N_("date"): "дата",
}


@cache
def landmark(english: str, *, capitals: bool = False) -> str:
    """A regular expression, in which a field in braces is a number."""
    forms = {english, _FIRST_RUSSIAN[english]}
    for language in LANGUAGES:
        with speaking(language):
            forms.add(_(english))
    patterns = (r"\s+".join(map(re.escape, (form.upper() if capitals else form).split())) for form in sorted(forms))
    return "(?:" + re.sub(r"\\\{\w+\\\}", r"\\d+", "|".join(patterns)) + ")"
