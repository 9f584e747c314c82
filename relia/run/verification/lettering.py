"""Whether a page shows what its text says. A PDF can draw one digit and give programs another.

The text is set again, letter by letter, in the installed fonts, and the two pictures are compared.
"""

import ctypes
from contextlib import closing
from functools import cache
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from relia import installation
from relia.run.pdf_pages import Area, Page, darkest, grown, is_blank, pixels
from relia.run.verification.pictures import differing_area

_MATH = "STIXTwoMath"
_PALEST_TEXT = 130  # of 255, in its darkest channel
_SMALLEST_TEXT = 5  # points
_PAPER = 235  # the ground of a table's header is paper too


def false_lettering(page: Page, start: int, end: int, *, nothing_else: bool) -> Area | None:
    """Where the characters from `start` to `end` are not drawn as they read.

    With `nothing_else`, also where anything but them and ruled lines is drawn among them.
    """
    if (extent := page.area_of(start, end)) is None:
        return None
    unjudged = page.ruled_lines()
    with closing(pdfium.PdfDocument.new()) as document:
        copy = document.new_page(*page.size)
        fonts = {name: _loaded(document, program) for name, program in _programs().items()}
        for index in (n for n in range(len(page.text)) if not is_blank(page.text[n])):
            character, face = page.text[index], page.typeface(index)
            # Formulas take glyphs that no character names, such as those of subscripts.
            if not start <= index < end or (face.startswith(_MATH) and not _is_plain(page, index)):
                unjudged.append(grown(page.box(index), 0.5))
            elif face not in fonts or min(page.colour(index)) > _PALEST_TEXT or page.type_size(index) < _SMALLEST_TEXT:
                return page.box(index)
            else:
                _set(document, copy, fonts[face], character, page, index)
        raw.FPDFPage_GenerateContent(copy)
        expected = Page(copy, page.number).picture
        for font in fonts.values():
            raw.FPDFFont_Close(font)
    judged = pixels((0, extent[1] - 1, page.size[0], extent[3] + 1) if not nothing_else else (0, 0, *page.size))
    seen = _ink(expected)
    seen[judged] = _ink(page.picture)[judged]
    return differing_area(seen, _ink(expected), unjudged, step=90)


def _is_plain(page: Page, index: int) -> bool:
    return page.text[index] in "⁰¹²³⁴⁵⁶⁷⁸⁹⁻✓✗"


def _ink(picture: np.ndarray) -> np.ndarray:
    return np.minimum(darkest(picture), _PAPER)[..., np.newaxis]


@cache
def _programs() -> dict[str, bytes]:
    import uharfbuzz as harfbuzz

    programs = [path.read_bytes() for path in (*installation.text_fonts(), installation.math_font())]
    return {
        harfbuzz.Face(program).get_name(harfbuzz.OTNameIdPredefined.POSTSCRIPT_NAME): program for program in programs
    }


def typefaces() -> set[str]:
    return set(_programs())


def _loaded(document: pdfium.PdfDocument, program: bytes) -> Any:
    data = (ctypes.c_uint8 * len(program)).from_buffer_copy(program)
    return raw.FPDFText_LoadFont(document, data, len(program), raw.FPDF_FONT_TRUETYPE, True)


def _set(document: pdfium.PdfDocument, copy: pdfium.PdfPage, font: Any, character: str, page: Page, index: int) -> None:
    letter = raw.FPDFPageObj_CreateTextObj(document, font, page.type_size(index))
    encoded = ctypes.create_string_buffer((character + "\0").encode("utf-16-le"))
    raw.FPDFText_SetText(letter, ctypes.cast(encoded, raw.FPDF_WIDESTRING))
    raw.FPDFPageObj_SetFillColor(letter, *page.colour(index), 255)
    left, down = page.origin(index)
    raw.FPDFPageObj_Transform(letter, 1, 0, 0, 1, left, page.size[1] - down)
    raw.FPDFPage_InsertObject(copy, letter)
