"""The HTML file: one piece, with no script and nothing to fetch."""

import base64
import html
import re
from collections.abc import Mapping

from nbformat import NotebookNode

from relia.render.exporter import export
from relia.render.fonts import math_font_subset
from relia.render.outline import Outline

# Users' text cannot produce this, since its brackets are escaped.
_FONT_PLACE = "<math-font>"


def render_html(notebook: NotebookNode, outline: Outline, own_templates: Mapping[str, bytes]) -> bytes:
    page = export("report.html.j2", notebook, own_templates, outline=outline)
    formulas = re.sub("<[^>]+>", "", "".join(re.findall("<math [^>]*>(.*?)</math>", page, re.DOTALL)))
    font = base64.b64encode(math_font_subset(html.unescape(formulas))).decode()
    return page.replace(_FONT_PLACE, font, 1).encode()
