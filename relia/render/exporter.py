"""nbconvert's template exporter, with relia's Jinja2 environment: strict, escaping, and free of pandoc."""

from collections.abc import Mapping
from typing import Any

from jinja2 import Environment, Template, TemplateError
from nbconvert.exporters.templateexporter import TemplateExporter
from nbformat import NotebookNode
from nbformat.v4 import new_notebook

from relia.document.templating import environment
from relia.errors import BuildError
from relia.language import _


class ReportExporter(TemplateExporter):
    """Renders one template. It finds the notebook's ordered blocks in `resources.outline`."""

    def __init__(self, template_name: str, own_templates: Mapping[str, bytes]) -> None:
        self._name, self._own_templates = template_name, own_templates
        super().__init__(default_preprocessors=[], template_name="base")

    def _create_environment(self) -> Environment:
        return environment({name: text.decode("utf-8-sig", "replace") for name, text in self._own_templates.items()})

    def _load_template(self) -> Template:
        return self.environment.get_template(self._name)

    def _get_conf(self) -> dict[str, Any]:
        # nbconvert would search the machine's Jupyter folders, whose settings must not change a report.
        return {}

    def get_template_names(self) -> list[str]:
        return []


def export(name: str, notebook: NotebookNode, own_templates: Mapping[str, bytes], **resources: Any) -> str:
    # The outline already holds the cells' content, and nbconvert would copy every cell twice.
    metadata_only = new_notebook(metadata=notebook.metadata)
    try:
        return ReportExporter(name, own_templates).from_notebook_node(metadata_only, resources)[0]
    except TemplateError as error:
        line = getattr(error, "lineno", None)
        place = f"{getattr(error, 'name', None) or name}:{line}" if line else name
        raise BuildError(_("the template {place} failed: {reason}").format(place=place, reason=error)) from error
