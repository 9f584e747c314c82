"""The picture on the title page."""

import io

from PIL import Image

from relia.errors import InputError
from relia.inputs.files import Files
from relia.language import _

MAX_BYTES = 10_000_000


def read_logo(files: Files, name: str) -> tuple[str, bytes]:
    """Its media type and content."""
    content = files.read(name, limit=MAX_BYTES)
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as image:
            image.load()
            return ("image/png" if image.format == "PNG" else "image/jpeg"), content
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError) as error:
        message = _("{file} is not a PNG or JPEG picture. Save the logo in one of these formats.")
        raise InputError(message.format(file=name)) from error
