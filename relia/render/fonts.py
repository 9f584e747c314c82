"""What the report's fonts can show, how wide it is, and a subset of one for the HTML."""

import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path

import uharfbuzz as harfbuzz

from relia import installation


@cache
def _face(path: Path) -> harfbuzz.Face:
    return harfbuzz.Face(harfbuzz.Blob.from_file_path(str(path)))


@cache
def _fonts() -> list[harfbuzz.Font]:
    return [harfbuzz.Font(_face(path)) for path in (*installation.text_fonts(), installation.math_font())]


@cache
def _width_of(character: str) -> float | None:
    for font in _fonts():
        if glyph := font.get_nominal_glyph(ord(character)):
            return float(font.get_glyph_h_advance(glyph) / font.face.upem)
    return None


@lru_cache(maxsize=10_000)
def width(text: str) -> float:
    """In ems."""
    return sum(_width_of(character) or 0.0 for character in text)


def printable(text: str) -> str:
    """PDF/A forbids a missing glyph, so a character that no font has is shown by its code."""
    return text if text.isascii() and text.isprintable() else "".join(map(_printable, text.replace("\r\n", "\n")))


@cache
def _printable(character: str) -> str:
    if character in "\n\r\u2028\u2029":
        return "\n"
    if character == "\t":
        return " "
    hidden = unicodedata.category(character) in ("Cc", "Cf", "Co", "Cs", "Cn") and character not in "\u00ad\u200b"
    return f"[U+{ord(character):04X}]" if hidden or _width_of(character) is None else character


def math_font_subset(characters: Iterable[str]) -> bytes:
    request = harfbuzz.SubsetInput()
    used = set(characters)
    request.unicode_set.update({ord(character) for character in used | set(map(_italic, used)) | set("√‾")})
    request.flags |= harfbuzz.SubsetFlags.NO_HINTING
    return bytes(harfbuzz.subset(_face(installation.math_font()), request).blob.data)


def _italic(letter: str) -> str:
    """A browser shows a one-letter variable by its twin among the mathematical italics."""
    name = unicodedata.name(letter, "").removeprefix("LATIN ").removeprefix("GREEK ")
    try:
        return unicodedata.lookup("MATHEMATICAL ITALIC " + name.replace("LETTER ", "").replace("LUNATE ", ""))
    except KeyError:
        return {"h": "ℎ"}.get(letter, letter)
