"""Standard streams: for a program with no console, and for output that goes to a file or a pipe."""

import codecs
import io
import os
import sys

_PLAINLY = "relia-plainly"
_STAND_INS = {"→": "->", "—": "-", "–": "-", "−": "-", "«": '"', "»": '"', "…": "...", "≤": "<=", "≥": ">=", "×": "x"}
_STAND_INS |= {"≈": "~", "·": "*", "\u00a0": " ", "\u202f": " "}


def provide_streams() -> None:
    """Under pythonw they are None, and the first library that flushes one would fail."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: PTH123, SIM115 (it stays open)


def choose_encodings() -> None:
    """UTF-8 for a file or a pipe, where Windows would use a code page, unless PYTHONIOENCODING names another."""
    codecs.register_error(_PLAINLY, _plainly)
    for stream, errors in ((sys.stdin, "replace"), (sys.stdout, _PLAINLY), (sys.stderr, _PLAINLY)):
        if isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors=errors)


def _plainly(error: UnicodeError) -> tuple[str, int]:
    """For a character that the encoding lacks: one that reads the same, or else its code."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    return _STAND_INS.get(character) or character.encode("ascii", "backslashreplace").decode(), error.start + 1
