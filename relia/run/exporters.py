"""nbconvert's exporters `relia-pdf`, `relia-html` and `relia-docx`. `relia report` goes through them too.

Jupyter loads this module only to list them, so all else is imported when it is needed.
"""

import sys
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from nbconvert.exporters import Exporter
from nbformat import NotebookNode
from traitlets import Unicode, default
from traitlets.config import Application

from relia.errors import InputError, ReliaError
from relia.language import _, speaking

if TYPE_CHECKING:
    from relia.run.material import Material

MATERIAL = "relia_material"  # a key of `resources`, for a caller that has run the notebook and holds its files


class ReportExporter(Exporter):
    """Makes one format of the report that an executed notebook holds. It runs no cell."""

    inputs_folder = Unicode(help="The parameter file's folder, if it has moved since the notebook ran.").tag(
        config=True
    )

    def from_notebook_node(self, nb: NotebookNode, resources: Any = None, **options: Any) -> tuple[Any, dict[str, Any]]:
        try:
            material = (resources or {}).get(MATERIAL)
            if material is None or material.notebook is not nb:
                from relia.run.executed import material_of

                resources = {key: value for key, value in (resources or {}).items() if key != MATERIAL}
                nb, resources = super().from_notebook_node(nb, resources, **options)
                material = material_of(nb, resources["metadata"], self.inputs_folder)
            with speaking(material.outline.title["language"], material.outline.results["method"]):
                return self.render(material), resources
        except ReliaError as error:
            # The command would bury the message under a traceback.
            if Application.initialized() and Application.instance().name == "jupyter-nbconvert":
                print(f"relia: {error}", file=sys.stderr)
                raise SystemExit(error.status) from error
            raise

    def render(self, material: "Material") -> bytes | str:
        raise NotImplementedError


class PdfExporter(ReportExporter):
    export_from_notebook = "relia report (PDF)"
    output_mimetype = "application/pdf"

    @default("file_extension")
    def _extension(self) -> str:
        return ".pdf"

    def render(self, material: "Material") -> bytes:
        return material.pdf


class HtmlExporter(ReportExporter):
    export_from_notebook = "relia report (HTML)"
    output_mimetype = "text/html"

    @default("file_extension")
    def _extension(self) -> str:
        return ".html"

    def render(self, material: "Material") -> str:
        return material.html().decode()


class WordExporter(ReportExporter):
    export_from_notebook = "relia report (Word)"
    output_mimetype = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"

    @default("file_extension")
    def _extension(self) -> str:
        return ".docx"

    def render(self, material: "Material") -> bytes:
        if find_spec("pypandoc") is None:
            raise InputError(_('the Word file needs the "word" extra. Install it: pip install pypandoc-binary'))
        return material.word()


EXPORTERS: dict[str, type[ReportExporter]] = {"pdf": PdfExporter, "html": HtmlExporter, "docx": WordExporter}
