"""Whether two versions of matplotlib drew the same chart.

They space the lines of a label otherwise, and may choose other ticks, so their pixels cannot be compared. Their
shapes can: each curve, marker and letter must have a twin of the same form and colour nearby.
"""

import ctypes
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import pypdfium2.raw as raw

from relia.run.pdf_pages import Area, Drawn, Page, around, centre, darkest, grown, height, holds, overlap, pixels, width

_WHITE = (255, 255, 255, 255)
_SAMPLES = 48
# In points.
_SMALLEST_CHART = 60
_LETTER_SIZE = 14
_LETTER_SHIFT, _LETTER_FORM = 18, 0.25
_CURVE_SHIFT = 8
_INK_RATIO = 1.3


class Likeness(IntEnum):
    DIFFERENT = 0
    OTHER_TICKS = 1  # the same, but for the ticks and their labels
    SAME = 2


@dataclass(frozen=True)
class Shape:
    paint: tuple[object, ...]
    area: Area  # from the chart's corner
    points: np.ndarray  # evenly along its outline

    @property
    def is_letter(self) -> bool:
        """Or a marker."""
        return max(width(self.area), height(self.area)) < _LETTER_SIZE and self.paint[0] not in (None, _WHITE)

    @property
    def is_line(self) -> bool:
        return self.paint[0] is None and min(np.ptp(self.points, axis=0)) < 0.01

    @property
    def is_tick(self) -> bool:
        return self.is_line and max(width(self.area), height(self.area)) < 7

    @property
    def is_grid_line(self) -> bool:
        stroke = self.paint[1]
        return self.is_line and isinstance(stroke, tuple) and 200 < min(stroke[:3]) < 255 and self.paint[2] == "thin"


def chart_areas(page: Page) -> list[Area]:
    """A chart starts with its white ground."""
    areas: list[Area] = []
    for one in page.drawn:
        large = min(width(one.area), height(one.area)) > _SMALLEST_CHART
        if (
            one.is_path
            and large
            and _paint(one)[0] == _WHITE
            and not any(overlap(grown(one.area, -1), a) for a in areas)
        ):
            areas.append(one.area)
    return areas


def likeness(page: Page, genuine_page: Page, area: Area) -> tuple[Likeness, Area]:
    """And where on `page` the chart differs."""
    shapes, genuine = _shapes(page, area), _shapes(genuine_page, area)
    extra, missing = _without_ligatures(*_unmatched(shapes, genuine))
    verdict = Likeness.SAME
    if any(shape.is_tick for shape in (*extra, *missing)):
        plots = [shape.area for shape in genuine[1:] if shape.paint[0] == _WHITE and not shape.is_letter]
        ticks = [shape for shape in (*shapes, *genuine) if shape.is_tick]
        extra, missing = ([one for one in rest if not _of_the_scale(one, ticks, plots)] for rest in (extra, missing))
        verdict = Likeness.OTHER_TICKS
    if place := around([shape.area for shape in (*extra, *missing)]):
        return Likeness.DIFFERENT, (place[0] + area[0], place[1] + area[1], place[2] + area[0], place[3] + area[1])
    # A shape that is there may still be kept from showing.
    inks = [float((255 - darkest(one.picture[pixels(area)])).sum()) for one in (page, genuine_page)]
    return (verdict if max(inks) <= _INK_RATIO * min(inks) else Likeness.DIFFERENT), area


def _of_the_scale(shape: Shape, ticks: list[Shape], plots: list[Area]) -> bool:
    if shape.is_tick or shape.is_grid_line:
        return True
    beside_a_tick = any(holds(grown(tick.area, 45), centre(shape.area)) for tick in ticks)
    return shape.is_letter and beside_a_tick and not any(holds(plot, centre(shape.area)) for plot in plots)


def _unmatched(shapes: list[Shape], genuine: list[Shape]) -> tuple[list[Shape], list[Shape]]:
    """Twins are looked for in the order of drawing, so that the same letters cannot spell something else."""
    extra, missing, position = [], [], 0
    for index, shape in enumerate(shapes):
        ahead = (n for n in range(position, min(position + 150, len(genuine))) if _twins(shape, genuine[n]))
        # After a gap, one likeness may be chance.
        found = next(
            (n for n in ahead if n == position or _run_on(shapes[index + 1 : index + 3], genuine[n + 1 : n + 3])), None
        )
        if found is None:
            extra.append(shape)
        else:
            missing += genuine[position:found]
            position = found + 1
    return extra, missing + genuine[position:]


def _run_on(shapes: list[Shape], genuine: list[Shape]) -> bool:
    return all(map(_twins, shapes, genuine))


def _twins(one: Shape, other: Shape) -> bool:
    if one.paint != other.paint:
        return False
    offsets = one.points - other.points
    if one.is_letter:
        shift = offsets.mean(axis=0)
        return bool(np.abs(shift).max() < _LETTER_SHIFT and np.abs(offsets - shift).max() < _LETTER_FORM)
    return bool(np.abs(offsets).max() < _CURVE_SHIFT)


def _without_ligatures(extra: list[Shape], missing: list[Shape]) -> tuple[list[Shape], list[Shape]]:
    """Later versions join the letters of fi, fl and ff."""
    for joined, apart in ((extra, missing), (missing, extra)):
        for ligature in [shape for shape in joined if shape.is_letter]:
            runs = (slice(n, n + count) for count in (2, 3) for n in range(len(apart) - count + 1))
            if run := next((run for run in runs if _spelt_by(ligature, apart[run])), None):
                del apart[run]
                joined[:] = [shape for shape in joined if shape is not ligature]
    return extra, missing


def _spelt_by(ligature: Shape, letters: list[Shape]) -> bool:
    together = around([letter.area for letter in letters])
    assert together is not None
    same_size = (
        abs(width(together) - width(ligature.area)) < 1.2 and abs(height(together) - height(ligature.area)) < 1.2
    )
    nearby = holds(grown(together, _LETTER_SHIFT), centre(ligature.area))
    return same_size and nearby and all(letter.paint == ligature.paint and letter.is_letter for letter in letters)


def _shapes(page: Page, area: Area) -> list[Shape]:
    inside = [one for one in page.drawn if overlap(one.area, grown(area, -1))]
    corner = np.array(area[:2])
    shapes = []
    for one in inside:
        left, top, right, bottom = np.array(one.area) - np.tile(corner, 2)
        if one.is_path:
            shapes.append(Shape(_paint(one), (left, top, right, bottom), _outline(page, one) - corner))
        else:
            shapes.append(
                Shape((None, None, one.kind), (left, top, right, bottom), np.array([(left, top), (right, bottom)]))
            )
    return shapes


def _paint(path: Drawn) -> tuple[object, ...]:
    """The fill's colour, the stroke's colour, and the stroke's weight."""
    weight = "thin" if path.stroke_width < 1 else round(path.stroke_width)
    return path.fill, path.stroke, weight if path.stroke else None


def _outline(page: Page, path: Drawn) -> np.ndarray:
    placing, x, y = page.placing(path.handle), ctypes.c_float(), ctypes.c_float()
    corners = []
    for index in range(raw.FPDFPath_CountSegments(path.handle)):
        raw.FPDFPathSegment_GetPoint(raw.FPDFPath_GetPathSegment(path.handle, index), x, y)
        corners.append(page.from_pdf(placing.on_point(x.value, y.value) * 2)[:2])
    points = np.array(corners or [(0.0, 0.0)])
    along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
    stops = np.linspace(0, along[-1], _SAMPLES)
    return np.column_stack([np.interp(stops, along, points[:, axis]) for axis in (0, 1)])
