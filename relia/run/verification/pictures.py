"""Where two pictures of a page differ, and a picture that shows it."""

import io
from collections.abc import Iterable, Sequence

import numpy as np
from PIL import Image, ImageDraw

from relia.run.pdf_pages import SCALE, Area, area_of_pixels, grown, pixels

_VISIBLE_STEP = 24  # of 255
_FEWEST_PIXELS = 2
_GAP = 20  # pixels


def differing_area(
    one: np.ndarray, other: np.ndarray, ignored: Iterable[Area] = (), step: int = _VISIBLE_STEP
) -> Area | None:
    """A shift of one pixel is no difference: a program that saves a PDF may round its coordinates."""
    if np.array_equal(one, other):
        return None
    from scipy import ndimage

    differs = (np.maximum(one, other) - np.minimum(one, other) > step).any(axis=2)
    for area in ignored:
        differs[pixels(area)] = False
    if (suspect := area_of_pixels(differs)) is None:
        return None
    window = pixels(grown(suspect, 1))
    beyond = np.zeros_like(differs[window])
    for mine, theirs in ((one[window], other[window]), (other[window], one[window])):
        least, most = ndimage.minimum_filter(theirs, (3, 3, 1)), ndimage.maximum_filter(theirs, (3, 3, 1))
        level = mine.astype(np.int16)
        beyond |= ((least - level > step) | (level - most > step)).any(axis=2)
    differs[window] &= beyond
    return area_of_pixels(differs) if differs.sum() >= _FEWEST_PIXELS else None


def side_by_side(pictures: Sequence[np.ndarray], areas: Iterable[Area]) -> bytes:
    """A PNG, with the areas framed in red on each picture."""
    pages = [Image.fromarray(picture) for picture in pictures]
    for area in areas:
        for page in pages:
            ImageDraw.Draw(page).rectangle([side * SCALE for side in grown(area, 4)], outline="red", width=4)
    sheet = Image.new(
        "RGB", (sum(page.width + _GAP for page in pages) - _GAP, max(page.height for page in pages)), "grey"
    )
    left = 0
    for page in pages:
        sheet.paste(page, (left, 0))
        left += page.width + _GAP
    output = io.BytesIO()
    sheet.save(output, "PNG")
    return output.getvalue()
