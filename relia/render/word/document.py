"""Puts the Word file together."""

import re
from collections.abc import Mapping

from nbformat import NotebookNode

from relia.language import _
from relia.render.exporter import template
from relia.render.outline import Outline
from relia.render.outputs import Json
from relia.render.pdf import render_pdf
from relia.render.word.body import Body
from relia.render.word.contents import BODY_BOOKMARK, contents, paginate
from relia.render.word.markup import TAB, field, paragraph, part, run
from relia.render.word.package import packed
from relia.render.word.pictures import Pictures
from relia.render.word.styles import PAGE, numbering_part, styles_part
from relia.render.word.tables import Tables
from relia.render.word.text import Text
from relia.render.word.title_page import title_page

_SECTION = f'<w:sectPr><w:footerReference w:type="default" r:id="footer"/>{PAGE}</w:sectPr>'
# Without the mode, Word opens the file as one from 2007, in which it draws no SVG.
_SETTINGS = (
    '<w:compat><w:doNotExpandShiftReturn/><w:compatSetting w:name="compatibilityMode" '
    'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>'
    '<m:mathPr><m:mathFont m:val="Cambria Math"/><m:brkBin m:val="repeat"/><m:dispDef/></m:mathPr>'
)


def render_word(
    notebook: NotebookNode, outline: Outline, own_templates: Mapping[str, bytes], pdf: bytes | None = None
) -> bytes:
    """The contents list takes its page numbers from the report's `pdf`, which is made here if it is not given.

    Of a user's own templates only words.j2 has an effect.
    """
    in_effect = {name: content for name, content in own_templates.items() if not name.endswith(".typ.j2")}
    if pdf is None or len(in_effect) < len(own_templates):
        pdf = render_pdf(notebook, outline, {}, in_effect)
    pagination, title = paginate(outline, pdf), outline.title
    figures = [block for block in [title["logo"], *outline.blocks] if block and block["kind"] == "figure"]
    text, pictures = Text(), Pictures(figures)
    tables = Tables(text)
    body = Body(template("words.j2", in_effect).module, text, tables, pictures, pagination.page_starts)
    pages = (
        title_page(title, pictures),
        body.from_new_page(outline.summary),
        contents(outline, pagination, text),
        body.running_on(outline.body).join(text.bookmark(BODY_BOOKMARK)),
        paragraph("LastLine", run(_("End of the document"))),
    )
    document = part("document", f"<w:body>{text.formulas.filled_in(''.join(pages))}{_SECTION}</w:body>")
    parts = {
        "styles": styles_part(title["language"], tables.sizes),
        "numbering": numbering_part(body.lists),
        "settings": part("settings", _SETTINGS),
        "footer": part("ftr", _footer(title, pagination.total)),
    }
    return packed(document, parts, pictures.media, title)


def _footer(title: Json, pages: int) -> str:
    fields = {"{page}": field("PAGE", "1"), "{pages}": field("NUMPAGES", str(pages))}
    count = "".join(fields.get(piece) or run(piece) for piece in re.split(r"(\{\w+\})", _("Page {page} of {pages}")))
    return paragraph("Footer", run(title["name"] + (f" — {_('DRAFT')}" if title["draft"] else "")) + TAB + count)
