"""A user's picture, in a form that every format of the report can show."""

import base64
import io
import re
from dataclasses import dataclass
from xml.etree import ElementTree

from PIL import ExifTags, Image, ImageOps

from relia.errors import InputError
from relia.language import _

MAX_BYTES = 50_000_000
SUFFIXES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".svg")
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
_MOST_PIXELS = 2400  # along a side: 300 dots an inch on the page
_PHOTOGRAPH = (150 / 25.4, 100 / 25.4)  # inches; two fit on a page
_INSIDE_THE_FILE = re.compile(r"#|data:image/(png|jpeg|gif);")


@dataclass(frozen=True)
class Picture:
    content: str  # SVG as it is, or PNG or JPEG in base64
    media_type: str


def picture_of(content: bytes, name: str, *, photograph: bool = False) -> Picture:
    """Upright, and no finer than a page can print. A `photograph` takes at most half a page."""
    try:
        if re.match(rb"(\xef\xbb\xbf)?\s*<", content):
            return _drawing(content.decode("utf-8-sig"), name)
        with Image.open(io.BytesIO(content), formats=_FORMATS) as image:
            image.load()
            if getattr(image, "n_frames", 1) > 1 and image.format == "TIFF":
                raise InputError(_("{file} holds several pages. Save each as a picture of its own.").format(file=name))
            form = "JPEG" if image.format in ("JPEG", "MPO") else "PNG"
            if photograph or not _ready_for_the_page(image):
                content = _redrawn(image, form, photograph=photograph)
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError) as error:
        message = _("{file} is not a picture, or is damaged. Save it as PNG or JPEG.")
        raise InputError(message.format(file=name)) from error
    return Picture(base64.b64encode(content).decode(), f"image/{form.lower()}")


def embedded(address: str) -> bytes | None:
    """The content of a `data:` address."""
    found = re.fullmatch(r"data:image/[\w+]+;base64,(.*)", address, re.DOTALL)
    if found is None:
        return None
    try:
        return base64.b64decode(found[1])
    except ValueError:
        return b""  # no picture, which `picture_of` will say


def _ready_for_the_page(image: Image.Image) -> bool:
    upright = image.getexif().get(ExifTags.Base.Orientation, 1) == 1
    common = image.format in ("PNG", "JPEG") and image.mode in ("1", "L", "LA", "P", "RGB", "RGBA")
    return upright and common and max(image.size) <= _MOST_PIXELS


def _redrawn(image: Image.Image, form: str, *, photograph: bool) -> bytes:
    upright = ImageOps.exif_transpose(image)
    if upright.mode.startswith("I"):  # 16 bits of grey, which a conversion would clip to white
        upright = upright.convert("I").point(lambda level: level / 256)
    upright = upright.convert("RGBA" if form == "PNG" and image.has_transparency_data else "RGB")
    upright.thumbnail((_MOST_PIXELS, _MOST_PIXELS))
    density = 96.0
    if photograph:
        density = max(density, *(pixels / inches for pixels, inches in zip(upright.size, _PHOTOGRAPH, strict=True)))
    saved = io.BytesIO()
    upright.save(saved, form, quality=88, dpi=(round(density),) * 2, icc_profile=None)
    return saved.getvalue()


def _drawing(svg: str, name: str) -> Picture:
    if "<!ENTITY" in svg or not (root := ElementTree.fromstring(svg)).tag.endswith("svg"):
        raise ValueError(name)
    for element in root.iter():
        tag = element.tag.rpartition("}")[2]
        addresses = [value for key, value in element.items() if key.endswith("href") and tag != "a"]
        active = tag in ("script", "foreignObject") or any(key.startswith("on") for key in element.attrib)
        if active or not all(map(_INSIDE_THE_FILE.match, addresses)):
            message = _("{file} holds a script or HTML, or refers to another file. Save it as PNG.")
            raise InputError(message.format(file=name))
    return Picture(svg.strip(), "image/svg+xml")
