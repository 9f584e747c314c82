"""An executed notebook with the files that it was computed from: all that a report's formats are made of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from nbformat import NotebookNode

from relia import installation
from relia.inputs.files import digest
from relia.render.html import render_html
from relia.render.outline import Outline
from relia.render.pdf import render_pdf
from relia.run import manifest
from relia.run.opening import Programs


@dataclass(frozen=True)
class Material:
    notebook: NotebookNode
    outline: Outline
    parameter_file: str
    overrides: Sequence[str]
    inputs: Mapping[str, bytes]
    programs: Programs
    notebook_name: str | None  # of the user's own
    templates_name: str | None

    @cached_property
    def computed(self) -> dict[str, bytes]:
        """The files that every report has, whichever formats are asked for."""
        files = {manifest.RESULTS: manifest.as_json(self.outline.results), **self.outline.full_lists}
        return files | {manifest.CONSTRAINTS: manifest.constraints(installation.versions())}

    @cached_property
    def record(self) -> manifest.Manifest:
        """The PDF's manifest. It cannot hold the PDF's own digest, and must not depend on the other formats."""
        return {
            "format": manifest.FORMAT,
            "method": self.outline.results["method"],
            "language": self.outline.title["language"],
            "object": self.outline.title["subject"],
            "parameter_file": self.parameter_file,
            "overrides": list(self.overrides),
            "inputs": manifest.describe_inputs(self.inputs, {*self.computed, manifest.MANIFEST}),
            "notebook": {"own": self.notebook_name, "sha256": digest(self.programs.notebook)},
            "own_templates": {"folder": self.templates_name, "files": manifest.digests(self.programs.templates)},
            **manifest.software(),
            **manifest.describe_method(self.outline.results["method"]),
            "outputs": manifest.digests(self.computed),
        }

    @property
    def attached_inputs(self) -> dict[str, bytes]:
        return {entry["attachment"]: self.inputs[entry["name"]] for entry in self.record["inputs"]}

    @cached_property
    def pdf(self) -> bytes:
        attachments = {**self.attached_inputs, **self.computed, manifest.MANIFEST: manifest.as_json(self.record)}
        return render_pdf(self.notebook, self.outline, attachments, self.programs.templates)

    def html(self) -> bytes:
        return render_html(self.notebook, self.outline, self.programs.templates)

    def word(self) -> bytes:
        from relia.render.word import render_word

        # Its contents list takes its page numbers from the PDF, if that was made already.
        return render_word(self.notebook, self.outline, self.programs.templates, vars(self).get("pdf"))
