"""The language of the report being built, and the translation of messages into it.

Messages are written in English. `locale/ru/` has a gettext catalogue for each part of the core, and
`locale/ru/methods/` one for each method, since two methods may need different words for one English term.
"""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "ru")
CATALOGUES = Path(__file__).parent / "locale" / "ru"

_WINDOWS_RUSSIAN = 0x19  # a primary language identifier
_added_catalogues: dict[str | None, Path] = {}

# The main thread's choice. A notebook's must outlast its cell, and a kernel may run each cell in a context of its own.
_chosen: tuple[str, str | None] = ("en", None)
_passing: ContextVar[tuple[str, str | None] | None] = ContextVar("language", default=None)


def add_catalogue(method: str, path: Path) -> None:
    """For a method whose Russian is not among relia's own."""
    _added_catalogues[method] = path
    translations.cache_clear()


def choose_language(language: str, method: str | None = None) -> None:
    """Translate into `language` from now on, in the terms of `method`.

    The main thread chooses for all threads that have made no choice. Any other chooses only for itself.
    """
    global _chosen
    if threading.current_thread() is threading.main_thread():
        _chosen = (language, method)
    else:
        _passing.set((language, method))


def system_language() -> str:
    """The language of the user's locale, for messages where no file or option gives one."""
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if locale := os.environ.get(variable):
            return "ru" if locale.lower().startswith("ru") else "en"
    if sys.platform == "win32":
        import ctypes

        return "ru" if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF == _WINDOWS_RUSSIAN else "en"
    return "en"


def current_language() -> str:
    return (_passing.get() or _chosen)[0]


@contextmanager
def speaking(language: str, method: str | None = None) -> Iterator[None]:
    """Translate into `language` for a while, in the terms of `method`."""
    token = _passing.set((language, method))
    try:
        yield
    finally:
        _passing.reset(token)


def _(message: str) -> str:
    return _russian(message, 0) or message


def pgettext(context: str, message: str) -> str:
    """For one English message that Russian words in two ways, as by gender or case."""
    return _russian(f"{context}\x04{message}", 0) or message


def ngettext(singular: str, plural: str, count: int) -> str:
    if current_language() == "ru" and (translated := _russian(singular, _russian_plural_rule()(int(abs(count))))):
        return translated
    return singular if count == 1 else plural


def N_(message: str) -> str:
    """Mark a message in a constant; `_` translates it where it is used."""
    return message


@cache
def _russian_plural_rule() -> Callable[[int], int]:
    """From a count to the position of its form in a catalogue."""
    from gettext import c2py

    from babel.messages.plurals import get_plural

    return c2py(get_plural("ru").plural_expr)


def _russian(key: str, form: int) -> str | None:
    language, method = _passing.get() or _chosen
    forms = translations(method).get(key) if language == "ru" else None
    return forms[min(form, len(forms) - 1)] if forms else None


@cache
def translations(method: str | None) -> dict[str, tuple[str, ...]]:
    """The core's messages and those of `method`, or of every method if none is named."""
    own = [_added_catalogues[method]] if method in _added_catalogues else _catalogues(f"methods/{method or '*'}.po")
    merged: dict[str, tuple[str, ...]] = {}
    # The later win: the browser page's words can never replace those of a report, nor a method's those of the core.
    for path in filter(Path.is_file, [*_catalogues("browser/*.po"), *own, *_catalogues("*.po")]):
        merged |= _read_catalogue(path)
    return merged


def _catalogues(pattern: str) -> list[Path]:
    return sorted(CATALOGUES.glob(pattern))


@cache
def _read_catalogue(path: Path) -> dict[str, tuple[str, ...]]:
    from babel.messages.pofile import read_po

    with path.open("rb") as file:
        messages = [message for message in read_po(file) if message.id and message.string]
    entries = {}
    for message in messages:
        key = message.id if isinstance(message.id, str) else message.id[0]
        forms = (message.string,) if isinstance(message.string, str) else tuple(message.string or ())
        # In Russian a dash may not start a line.
        forms = tuple(form.replace(" — ", "\u00a0— ") for form in forms)
        entries[f"{message.context}\x04{key}" if message.context else key] = forms
    return entries
