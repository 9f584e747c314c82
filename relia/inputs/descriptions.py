"""What each parameter is called and what it means, for the form, the JSON Schema and the docs.

All of it is in the field's docstring, which the catalogues translate as one message:

    Label — what it means.

    choice: Its label
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, get_args

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from relia.language import _


@dataclass(frozen=True)
class Description:
    label: str
    help: str  # a sentence or more
    choices: Mapping[str, str]  # the label of each value that the parameter may take


def describe(key: str, field: FieldInfo) -> Description:
    """In the current language. A docstring with no label is all help, and the key serves as the label."""
    written = _(as_message(field.description)) if field.description else ""
    text, _blank, listed = written.partition("\n\n")
    label, dash, meaning = " ".join(text.split()).partition(" — ")
    if not dash:
        label, meaning = field.title or key.replace("_", " ").capitalize(), label
    starts_with_word = re.match(r"[a-zа-яё]+(?:-\w+)?[ ,.;]", meaning)
    choices = dict(re.findall(r"^([\w.,-]+): (.+)$", listed, re.MULTILINE))
    return Description(label, meaning[0].upper() + meaning[1:] if starts_with_word else meaning, choices)


def as_message(docstring: str) -> str:
    """As the catalogues have it, wherever its lines were broken."""
    text, blank, choices = docstring.strip().partition("\n\n")
    return " ".join(text.split()) + blank + choices


def models_under(model: type[BaseModel]) -> list[type[BaseModel]]:
    """The model, and every model that its fields hold at any depth, each once."""
    found = [model]
    for each in found:
        each.model_rebuild()  # one that holds itself has its fields only then
        inner = (model for field in each.model_fields.values() for model in _models_in(field.annotation))
        found += [model for model in dict.fromkeys(inner) if model not in found]
    return found


def with_descriptions(schema: dict[str, Any]) -> dict[str, Any]:
    """A model's JSON Schema, with its fields' titles and descriptions in the current language."""
    for owner in (schema, *schema.get("$defs", {}).values()):
        for key, field in owner.get("properties", {}).items():
            if "description" in field:
                found = describe(key, FieldInfo(description=field["description"]))
                choices = "".join(f"\n{value}: {label}" for value, label in found.choices.items())
                field.update(title=found.label, description=found.help + choices)
    return schema


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and not get_args(annotation) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
