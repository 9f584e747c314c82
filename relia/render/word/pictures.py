"""Figures and the logo. An SVG comes with a PNG of itself, for programs that cannot draw it."""

import base64
import io
import tempfile
from collections.abc import Sequence
from pathlib import Path

import typst
from PIL import ExifTags, Image, ImageOps

from relia import installation
from relia.render.column_widths import TEXT_WIDTH
from relia.render.outputs import Json
from relia.render.word.markup import NAMESPACES, escaped
from relia.render.word.styles import MM

_SVG = "image/svg+xml"
_PPI = 200
_EMU = 12700  # to a point
_LARGEST_FIGURE = (TEXT_WIDTH, 220 * MM)
_LARGEST_LOGO = (80 * MM, 20 * MM)
_PAGE_FOR_EACH = """
#set page(width: auto, height: auto, margin: 0pt)
#for n in range({count}) {{
  pagebreak(weak: true)
  context {{
    let path = str(n) + ".svg"
    let natural = measure(image(path))
    image(path, width: natural.width * calc.min(1, {0}pt / natural.width, {1}pt / natural.height))
  }}
}}
"""


class Pictures:
    """`media` gathers the files that the drawings refer to. A file's name is also its relationship's id."""

    def __init__(self, figures: Sequence[Json]) -> None:
        drawn = list(dict.fromkeys(figure["content"] for figure in figures if figure["media_type"] == _SVG))
        self._fallbacks = dict(zip(drawn, _rasterised(drawn), strict=True)) if drawn else {}
        self.media: dict[str, bytes] = {}

    def drawing(self, figure: Json, description: str, *, logo: bool = False) -> str:
        vector = figure["media_type"] == _SVG
        content = self._fallbacks[figure["content"]] if vector else _upright(base64.b64decode(figure["content"]))
        with Image.open(io.BytesIO(content)) as image:
            density = _PPI if vector else float(image.info.get("dpi", (72,))[0]) or 72
            natural = [pixels * 72 / density for pixels in image.size]
            name = self._stored(content, "png" if image.format == "PNG" else "jpeg")
        fits = min(
            room / length for room, length in zip(_LARGEST_LOGO if logo else _LARGEST_FIGURE, natural, strict=True)
        )
        width, height = (round(length * (fits if logo else min(1, fits)) * _EMU) for length in natural)
        extent, identity = f'cx="{width}" cy="{height}"', f'id="{len(self.media)}" name="{name}"'
        svg = _svg_extension(self._stored(figure["content"].encode(), "svg")) if vector else ""
        return (
            f'<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {extent}/>'
            f'<wp:docPr {identity} descr="{escaped(description)}"/>'
            '<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>'
            f'<a:graphic><a:graphicData uri="{NAMESPACES["pic"]}"><pic:pic>'
            f"<pic:nvPicPr><pic:cNvPr {identity}/><pic:cNvPicPr/></pic:nvPicPr>"
            f'<pic:blipFill><a:blip r:embed="{name}">{svg}</a:blip><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
            f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {extent}/></a:xfrm>'
            '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>'
            "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
        )

    def _stored(self, content: bytes, extension: str) -> str:
        name = f"image{len(self.media) + 1}.{extension}"
        self.media[name] = content
        return name


def _svg_extension(name: str) -> str:
    return (
        '<a:extLst><a:ext uri="{96DAC541-7B7A-43D3-8B79-37D633B846F1}">'
        f'<asvg:svgBlip xmlns:asvg="http://schemas.microsoft.com/office/drawing/2016/SVG/main" r:embed="{name}"/>'
        "</a:ext></a:extLst>"
    )


def _upright(content: bytes) -> bytes:
    """A camera only notes how its picture is turned, and not every version of Word reads the note."""
    with Image.open(io.BytesIO(content)) as image:
        if image.getexif().get(ExifTags.Base.Orientation, 1) == 1:
            return content
        turned = io.BytesIO()
        ImageOps.exif_transpose(image).save(turned, image.format, quality=95, dpi=image.info.get("dpi", (72, 72)))
        return turned.getvalue()


def _rasterised(drawings: Sequence[str]) -> list[bytes]:
    """Each at the size that it has on the page."""
    with tempfile.TemporaryDirectory(prefix="relia-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        for number, svg in enumerate(drawings):
            (folder / f"{number}.svg").write_bytes(svg.encode())
        source = folder / "figures.typ"
        source.write_text(_PAGE_FOR_EACH.format(*_LARGEST_FIGURE, count=len(drawings)), encoding="utf-8")
        fonts = [str(installation.text_fonts()[0].parent)]
        pages = typst.compile(
            str(source), root=name, font_paths=fonts, ignore_system_fonts=True, format="png", ppi=_PPI
        )
    return pages if isinstance(pages, list) else [pages]
