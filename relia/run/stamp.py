"""What a visible signature shows. Its letters are outlines, since PDF/A allows no font that is not embedded."""

import textwrap
from dataclasses import dataclass
from datetime import date
from typing import Any

import uharfbuzz as harfbuzz
from fontTools.pens.basePen import BasePen
from pyhanko.stamp import BaseStamp, BaseStampStyle

from relia import installation
from relia.language import _

_LARGEST_TYPE = 7  # points
_LEADING = 1.1
_LONGEST_LINE = 26  # characters
_INK = b"0.1 0.2 0.5 rg"


@dataclass(frozen=True)
class Stamp(BaseStampStyle):
    border_width: int = 0
    who: str = ""
    day: date = date.min

    def create_stamp(self, writer: Any, box: Any, text_params: Any) -> BaseStamp:
        name = textwrap.wrap(self.who, _LONGEST_LINE, max_lines=2, placeholder="…")
        return _Drawn(writer, self, box, [*name, _("e-signed {day:%Y-%m-%d}").format(day=self.day)])


class _Drawn(BaseStamp):
    def __init__(self, writer: Any, style: Stamp, box: Any, lines: list[str]) -> None:
        super().__init__(writer=writer, style=style, box=box)
        self._lines = lines

    def _render_inner_content(self) -> list[bytes]:
        font = harfbuzz.Font(harfbuzz.Face(harfbuzz.Blob.from_file_path(str(installation.text_fonts()[0]))))
        rows = [[font.get_nominal_glyph(ord(letter)) or 0 for letter in line] for line in self._lines]
        widths = [sum(map(font.get_glyph_h_advance, row)) for row in rows]
        room, tall, em = float(self.box.width), float(self.box.height), font.face.upem
        size = min(_LARGEST_TYPE, tall / (_LEADING * len(rows)), room * em / max(widths))
        scale, commands = size / em, [b"q", _INK]
        for above, (row, width) in enumerate(reversed(list(zip(rows, widths, strict=True)))):
            left, base = (room - width * scale) / 2, size * (0.25 + _LEADING * above)
            for glyph in row:
                pen = _Outline()
                font.draw_glyph_with_pen(glyph, pen)
                if pen.commands:
                    commands += [b"q %f 0 0 %f %f %f cm" % (scale, scale, left, base), *pen.commands, b"f Q"]
                left += font.get_glyph_h_advance(glyph) * scale
        return [*commands, b"Q"]


class _Outline(BasePen):
    def __init__(self) -> None:
        super().__init__()
        self.commands: list[bytes] = []

    def _add(self, operator: bytes, *points: tuple[float, float]) -> None:
        self.commands.append(b" ".join([*(b"%.0f %.0f" % point for point in points), operator]))

    def _moveTo(self, point: tuple[float, float]) -> None:
        self._add(b"m", point)

    def _lineTo(self, point: tuple[float, float]) -> None:
        self._add(b"l", point)

    def _curveToOne(self, *points: tuple[float, float]) -> None:
        self._add(b"c", *points)

    def _closePath(self) -> None:
        self._add(b"h")
