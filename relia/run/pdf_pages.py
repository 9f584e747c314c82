"""A PDF's pages as a reader sees them: their text with its places, what is drawn on them, and their pictures."""

import ctypes
import re
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

SCALE = 2  # pixels to a point
_LARGEST_SIDE = 1700  # points: A2. A larger page is pictured only that far.
_DEEPEST_NESTING = 32
_THICKEST_LINE = 2.6  # points
Area = tuple[float, float, float, float]  # left, top, right and bottom, in points from the page's top left corner


@dataclass(frozen=True)
class Drawn:
    """A run of text, a path, an image or a shading."""

    kind: int  # one of pdfium's FPDF_PAGEOBJ_ values
    area: Area
    handle: Any

    @property
    def is_text(self) -> bool:
        return bool(self.kind == raw.FPDF_PAGEOBJ_TEXT)

    @property
    def is_path(self) -> bool:
        return bool(self.kind == raw.FPDF_PAGEOBJ_PATH)

    @cached_property
    def fill(self) -> tuple[int, ...] | None:
        """A path's red, green, blue and opacity, each up to 255."""
        return _colour(raw.FPDFPageObj_GetFillColor, self.handle) if self._draw_mode[0] else None

    @cached_property
    def stroke(self) -> tuple[int, ...] | None:
        return _colour(raw.FPDFPageObj_GetStrokeColor, self.handle) if self._draw_mode[1] else None

    @property
    def stroke_width(self) -> float:
        weight = ctypes.c_float()
        raw.FPDFPageObj_GetStrokeWidth(self.handle, weight)
        return weight.value

    @cached_property
    def _draw_mode(self) -> tuple[int, int]:
        filled, stroked = ctypes.c_int(), ctypes.c_int()
        raw.FPDFPath_GetDrawMode(self.handle, filled, stroked)
        return filled.value, stroked.value

    @property
    def is_line_work(self) -> bool:
        """A ruled line, the bar of a fraction, or a frame."""
        if not self.is_path:
            return False
        if self.fill is None:
            return self.stroke_width <= _THICKEST_LINE
        return min(width(self.area), height(self.area)) <= _THICKEST_LINE

    @property
    def is_rule(self) -> bool:
        return self.is_path and height(self.area) < 2.5 < width(self.area)


class Page:
    """It can be used only until the next page of its document is asked for."""

    def __init__(self, page: pdfium.PdfPage, number: int) -> None:
        self.number = number
        self._page = page
        self.size: tuple[float, float] = page.get_size()
        self.rotation: int = page.get_rotation()
        self._left, _bottom, _right, self._top = page.get_bbox()

    @cached_property
    def _letters(self) -> pdfium.PdfTextPage:
        return self._page.get_textpage()

    @cached_property
    def text(self) -> str:
        """In the order of drawing. An index in it is the one that the methods below take."""
        points = (raw.FPDFText_GetUnicode(self._letters, n) for n in range(self._letters.count_chars()))
        units = "".join(chr(point) if point < 0x110000 else "\ufffd" for point in points)
        # pdfium gives a hyphen that ends a line as U+0002, and a letter of a formula as two halves.
        whole = re.sub("[\ud800-\udbff][\udc00-\udfff]", _joined_halves, units.replace("\x02", "-"))
        return re.sub("[\ud800-\udfff]", "\ufffd", whole)

    def box(self, index: int) -> Area:
        """Of the glyph's ink."""
        return self.from_pdf(self._letters.get_charbox(index))

    def area_of(self, start: int, end: int) -> Area | None:
        return around([self.box(n) for n in range(start, min(end, len(self.text))) if not is_blank(self.text[n])])

    def origin(self, index: int) -> tuple[float, float]:
        x, y = ctypes.c_double(), ctypes.c_double()
        raw.FPDFText_GetCharOrigin(self._letters, index, x, y)
        return self.from_pdf((x.value, y.value) * 2)[:2]

    def colour(self, index: int) -> tuple[int, ...]:
        return _colour(raw.FPDFText_GetFillColor, self._letters, index)[:3]

    def type_size(self, index: int) -> float:
        return float(raw.FPDFText_GetFontSize(self._letters, index))

    def typeface(self, index: int) -> str:
        name = ctypes.create_string_buffer(200)
        raw.FPDFText_GetFontInfo(self._letters, index, name, len(name), None)
        return _without_subset_tag(name.value)

    def drawing_order(self, index: int) -> int | None:
        """The place in `drawn` of the run that holds a character."""
        run = _address(raw.FPDFText_GetTextObject(self._letters, index))
        return next((n for n, one in enumerate(self.drawn) if _address(one.handle.raw) == run), None)

    @cached_property
    def drawn(self) -> list[Drawn]:
        found = (one for one in self._page.get_objects(max_depth=_DEEPEST_NESTING) if one.type != raw.FPDF_PAGEOBJ_FORM)
        return [
            Drawn(one.type, self.from_pdf(self.placing(one.container).on_rect(*one.get_bounds())), one) for one in found
        ]

    def placing(self, handle: Any) -> pdfium.PdfMatrix:
        """From an object's own space to the page's."""
        if handle is None:
            return pdfium.PdfMatrix()
        return handle.get_matrix().multiply(self.placing(handle.container))

    def ruled_lines(self) -> list[Area]:
        """With the four sides of each frame."""
        sides = []
        for left, top, right, bottom in (one.area for one in self.drawn if one.is_line_work):
            sides += [
                (left, top, right, top),
                (left, bottom, right, bottom),
                (left, top, left, bottom),
                (right, top, right, bottom),
            ]
        return [grown(side, _THICKEST_LINE) for side in sides]

    def from_pdf(self, rectangle: tuple[float, ...]) -> Area:
        left, bottom, right, top = rectangle
        xs, ys = (left - self._left, right - self._left), (self._top - top, self._top - bottom)
        return min(xs), min(ys), max(xs), max(ys)

    def to_pdf(self, area: Area) -> tuple[float, float, float, float]:
        left, top, right, bottom = area
        return left + self._left, self._top - bottom, right + self._left, self._top - top

    @cached_property
    def picture(self) -> np.ndarray:
        """Rows of RGB pixels, without annotations."""
        return self._rendered(annotations=False)

    def annotated_picture(self) -> np.ndarray:
        """With the annotations and form fields."""
        return self._rendered(annotations=True)

    def picture_of_text(self) -> np.ndarray:
        others = [one.handle for one in self.drawn if not one.is_text]
        for handle in others:
            raw.FPDFPageObj_SetIsActive(handle, False)
        picture = self._rendered(annotations=False)
        for handle in others:
            raw.FPDFPageObj_SetIsActive(handle, True)
        return picture

    def _rendered(self, *, annotations: bool) -> np.ndarray:
        beyond_right, beyond_bottom = (max(0, side - _LARGEST_SIDE) for side in self.size)
        options = {"draw_annots": annotations, "may_draw_forms": annotations, "rev_byteorder": True}
        with closing(self._page.render(SCALE, crop=(0, beyond_bottom, beyond_right, 0), **options)) as bitmap:
            return bitmap.to_numpy()[..., :3].copy()


class Document:
    def __init__(self, content: bytes) -> None:
        self.content = content
        self._pdf = pdfium.PdfDocument(content)
        if self._pdf.get_formtype() == raw.FORMTYPE_ACRO_FORM:
            self._pdf.init_forms()
            raw.FPDF_SetFormFieldHighlightAlpha(self._pdf.formenv, 0)

    def __len__(self) -> int:
        return len(self._pdf)

    def __iter__(self) -> Iterator[Page]:
        return self.pages(range(1, len(self) + 1))

    def pages(self, numbers: range | list[int]) -> Iterator[Page]:
        """One at a time, so that a long report takes no more memory than a short one."""
        for number in numbers:
            with closing(self._pdf[number - 1]) as page:
                yield Page(page, number)

    @cached_property
    def texts(self) -> list[str]:
        return [page.text for page in self]


def is_blank(character: str) -> bool:
    return character.isspace() or character in "\u200b\u00ad\u2060\ufffe\0"


def squeezed(text: str) -> str:
    """Without the white space, which depends on where the lines break."""
    return re.sub(r"[\s\u200b\u00ad\u2060\ufffe\0]+", "", text)


def width(area: Area) -> float:
    return area[2] - area[0]


def height(area: Area) -> float:
    return area[3] - area[1]


def centre(area: Area) -> tuple[float, float]:
    return (area[0] + area[2]) / 2, (area[1] + area[3]) / 2


def holds(area: Area, point: tuple[float, float]) -> bool:
    return area[0] <= point[0] <= area[2] and area[1] <= point[1] <= area[3]


def overlap(one: Area, other: Area) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def grown(area: Area, margin: float) -> Area:
    return area[0] - margin, area[1] - margin, area[2] + margin, area[3] + margin


def around(areas: list[Area]) -> Area | None:
    if not areas:
        return None
    lefts, tops, rights, bottoms = zip(*areas, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def pixels(area: Area) -> tuple[slice, slice]:
    """The rows and columns of a picture that an area touches."""
    left, top, right, bottom = (max(0, side * SCALE) for side in area)
    return slice(int(top), int(np.ceil(bottom))), slice(int(left), int(np.ceil(right)))


def area_of_pixels(mask: np.ndarray) -> Area | None:
    rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
    if not len(rows):
        return None
    return (
        float(columns[0] / SCALE),
        float(rows[0] / SCALE),
        float((columns[-1] + 1) / SCALE),
        float((rows[-1] + 1) / SCALE),
    )


def darkest(picture: np.ndarray) -> np.ndarray:
    """Each pixel's darkest channel, so that ink of any colour counts as ink."""
    return np.minimum(np.minimum(picture[..., 0], picture[..., 1]), picture[..., 2])


def _colour(getter: Any, *subject: Any) -> tuple[int, ...]:
    channels = [ctypes.c_uint() for _channel in "RGBA"]
    getter(*subject, *channels)
    return tuple(channel.value for channel in channels)


def _address(pointer: Any) -> int | None:
    return ctypes.cast(pointer, ctypes.c_void_p).value


def _joined_halves(found: re.Match[str]) -> str:
    return found[0].encode("utf-16", "surrogatepass").decode("utf-16") + "\u2060"


def _without_subset_tag(name: bytes) -> str:
    return name.decode(errors="replace").rpartition("+")[2].removesuffix("-Identity-H")
