"""Words compared as a reader sees them: whatever their case, punctuation or look-alike letters."""

import re
import unicodedata
from functools import lru_cache

_LOOK_ALIKES = str.maketrans("aceopxykmthbё", "асеорхукмтнве")
_LOOK_ALIKES_BY_CASE = str.maketrans("aceopxykACEOPXYKMTHB", "асеорхукАСЕОРХУКМТНВ")
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]|^[\u200c\u200d]|[\u200c\u200d]$")
_NUMBER_SIGN = re.compile(r"№|#|(?<![^\W_])(?:no|nr|num|number|н[оo]м[еe][рp])(?![^\W_])", re.IGNORECASE)
_MIXED_SCRIPTS = re.compile("[A-Za-z][А-яЁё]|[А-яЁё][A-Za-z]")


def visible(text: str) -> str:
    """The text without what cannot be seen in a cell."""
    text = _INVISIBLE.sub("", unicodedata.normalize("NFC", text))
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " ").replace("\u202f", " ").strip()


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """Only the letters and digits, in a form that all spellings of a word share."""
    return re.sub(r"[\W_]+", "", same_letters(text))


def same_letters(text: str) -> str:
    """As `fold`, with the spaces and signs kept."""
    return unicodedata.normalize("NFKC", text).casefold().translate(_LOOK_ALIKES)


def folded_words(words: str) -> frozenset[str]:
    return frozenset(map(fold, words.split()))


@lru_cache(maxsize=8192)
def fold_header(text: str) -> str:
    """As `fold`, with "№", "No." and "номер" as one word."""
    return fold(_NUMBER_SIGN.sub("number", text))


def mixes_scripts(text: str) -> bool:
    return not text.isascii() and _MIXED_SCRIPTS.search(text) is not None


def in_cyrillic(text: str) -> str:
    """The text with the Latin look-alikes in its Russian words replaced."""
    return re.sub(
        r"[^\W\d_]+", lambda word: word[0].translate(_LOOK_ALIKES_BY_CASE) if mixes_scripts(word[0]) else word[0], text
    )
