"""Fills in a template: the user's own of that name, or else the built-in one."""

from collections.abc import Mapping
from typing import Any

from jinja2 import Template, TemplateError
from nbformat import NotebookNode

from relia.document.templating import environment
from relia.errors import BuildError
from relia.language import _


def template(name: str, own_templates: Mapping[str, bytes]) -> Template:
    texts = {own: content.decode("utf-8-sig", "replace") for own, content in own_templates.items()}
    return environment(texts).get_template(name)


def export(name: str, notebook: NotebookNode, own_templates: Mapping[str, bytes], **resources: Any) -> str:
    """As in nbconvert's own templates, the notebook is `nb` and all else is in `resources`."""
    try:
        return template(name, own_templates).render(nb=notebook, resources=resources).lstrip("\r\n")
    except TemplateError as error:
        line = getattr(error, "lineno", None)
        place = f"{getattr(error, 'name', None) or name}:{line}" if line else name
        raise BuildError(_("the template {place} failed: {reason}").format(place=place, reason=error)) from error
