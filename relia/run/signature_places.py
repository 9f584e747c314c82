"""The blank lines that a report leaves for signatures, found by the words printed under them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from relia.run.landmarks import landmark
from relia.run.pdf_pages import Area, Page, centre, darkest, pixels

ROLES = ("approved", "agreed", "prepared")
_HEADINGS = dict(zip(ROLES, ("APPROVED", "AGREED", "Prepared by"), strict=True))
# In points.
_LARGEST_HINT = 9.5
_HINT_GAP = 10
_TALLEST_PLACE = 26


@dataclass(frozen=True)
class Blank:
    kind: str  # signature or date
    role: str | None
    page: int
    line: Area
    hint: Area


def blanks(page: Page) -> Iterator[Blank]:
    headings = sorted(
        (found.start(), role) for role in ROLES for found in re.finditer(landmark(_HEADINGS[role]), page.text)
    )
    for kind in ("signature", "date"):
        for found in re.finditer(rf"\b{landmark(kind)}\b", page.text):
            hint = page.area_of(*found.span())
            if hint and page.type_size(found.start()) <= _LARGEST_HINT and (line := _line_above(page, hint)):
                role = next((role for start, role in reversed(headings) if start < found.start()), None)
                yield Blank(kind, role, page.number, line, hint)


def room_above(page: Page, blank: Blank) -> Area:
    """The empty paper over the line."""
    left, line_top, right, _bottom = blank.line
    top, ink = line_top - 1, darkest(page.picture)
    while line_top - top < _TALLEST_PLACE and ink[pixels((left, top - 2, right, top))].min(initial=255) == 255:
        top -= 1
    return left + 1, top, right - 1, line_top - 0.5


def _line_above(page: Page, hint: Area) -> Area | None:
    middle = centre(hint)[0]
    lines = (one.area for one in page.drawn if one.is_rule and one.area[0] < middle < one.area[2])
    return next((line for line in lines if -1 < hint[1] - line[3] < _HINT_GAP), None)
