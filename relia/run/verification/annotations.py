"""What a PDF lays over its pages: notes, form fields, signatures' stamps, and content that depends on the viewer."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from relia.language import _
from relia.run.pdf_pages import Area, Document, Page, darkest, grown, height, pixels, width
from relia.run.signature_places import blanks
from relia.run.verification.evidence import reading_pdf
from relia.run.verification.findings import Finding, Mark, on_page
from relia.run.verification.pictures import differing_area

_INK = 235  # of 255: darker than a table's header, which is no content by itself
_DEEPEST_FIELD = 32


def check_annotations(document: Document) -> Iterator[Finding]:
    """Each is judged by its kind too, since viewers draw some that pdfium does not."""
    with reading_pdf(document.content) as reader:
        if len(reader.pages) != len(document):
            yield Finding(Mark.DIFFERS, _("PDF programs do not agree on how many pages this file has"), "pages")
            return
        if _depends_on_viewer(reader):
            message = _("the file has layers, scripts or forms of its own, so it may not look the same to every reader")
            yield Finding(Mark.DIFFERS, message, "active-content")
        on_pages = {number: _shown(page) for number, page in enumerate(reader.pages, 1)}
        for page in document.pages([number for number, shown in on_pages.items() if shown]):
            yield from _on_one_page(page, on_pages[page.number])


def _on_one_page(page: Page, annotations: list[Any]) -> Iterator[Finding]:
    stamps, foreign = [], False
    for annotation in annotations:
        area = page.from_pdf(tuple(float(side) for side in annotation["/Rect"]))
        is_signature_field = annotation.get("/Subtype") == "/Widget" and _inherited(annotation, "/FT") == "/Sig"
        if not is_signature_field:
            foreign = True
            yield on_page("annotation", page.number, area, _("a note, a stamp or a form field was added"))
        elif _inherited(annotation, "/V") is not None and width(area) and height(area):
            stamps.append(grown(area, 1))
            if _covers_content(page, area):
                yield on_page("annotation", page.number, area, _("a signature's stamp lies over the content"))
            else:
                message = _("page {page} bears a signature's stamp. What a stamp says is its signer's own")
                yield Finding(Mark.NOTE, message.format(page=page.number), "stamp", page.number, area)
        elif width(area) and height(area) and not _covers_content(page, area) and not _has_words(annotation):
            stamps.append(grown(area, 1))  # an empty place for the next signer
    if not foreign and (rest := differing_area(page.annotated_picture(), page.picture, stamps)):
        yield on_page("annotation", page.number, rest, _("a note, a stamp or a form field was added"))


def _covers_content(page: Page, area: Area) -> bool:
    """The line for a signature or a date, and the small word under it, are there to be signed over."""
    ink = darkest(page.picture) < _INK
    for blank in blanks(page):
        ink[pixels(grown(blank.line, 1))] = ink[pixels(grown(blank.hint, 1))] = False
    return bool(np.any(ink[pixels(grown(area, -0.5))]))


def _shown(page: Any) -> list[Any]:
    annotations = (entry.get_object() for entry in page.annotations or ())
    return [one for one in annotations if hasattr(one, "get") and not _is_plain_link(one)]


def _is_plain_link(annotation: Any) -> bool:
    border = annotation["/Border"] if "/Border" in annotation else (0, 0, 1)  # noqa: SIM401 (only [] resolves it)
    thickness = annotation["/BS"].get("/W", 1) if "/BS" in annotation else border[2]
    return bool(annotation.get("/Subtype") == "/Link" and "/AP" not in annotation and thickness == 0)


def _has_words(widget: Any) -> bool:
    appearance = widget["/AP"].get("/N") if "/AP" in widget else None
    drawing = appearance.get_object().get_data() if appearance is not None else b""
    return any(operator in drawing for operator in (b"BT", b"Do", b"BI")) or len(drawing) > 200


def _inherited(field: Any, key: str) -> Any:
    for _level in range(_DEEPEST_FIELD):
        if key in field:
            return field[key]
        if "/Parent" not in field:
            break
        field = field["/Parent"]
    return None


def _depends_on_viewer(reader: Any) -> bool:
    root = reader.root_object
    opening: Any = root["/OpenAction"] if "/OpenAction" in root else ()  # noqa: SIM401
    return (
        any(key in root for key in ("/OCProperties", "/AA", "/Collection"))
        or ("/Names" in root and "/JavaScript" in root["/Names"])
        or ("/AcroForm" in root and "/XFA" in root["/AcroForm"])
        or ("/S" in opening and opening["/S"] != "/GoTo")
        or any("/AA" in page for page in reader.pages)
    )
