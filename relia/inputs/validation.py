"""Validates a parameter file against a method's model, and words pydantic's findings for the user."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from relia.errors import InputError
from relia.inputs.fields import ParameterError
from relia.inputs.parameter_file import ParameterFile, nearest
from relia.inputs.yaml_tree import KeyPath
from relia.language import N_, _

ModelT = TypeVar("ModelT", bound=BaseModel)

_MAPPING = N_("keys and values are expected here, as in {{key: value}}.")
_WHOLE = N_("{value} is not a whole number. Correct it.")
_NUMBER = N_("a number is expected here.")
_YES_NO = N_('"{value}" is neither yes nor no. Write one of them.')
_MESSAGES = {
    "missing": N_("this key is required. Add it."),
    "greater_than": N_("{value} must be more than {gt}."),
    "greater_than_equal": N_("{value} must be at least {ge}."),
    "less_than": N_("{value} must be less than {lt}."),
    "less_than_equal": N_("{value} must be at most {le}."),
    "too_short": N_("too few items: give at least {min_length}."),
    "too_long": N_("too many items: give at most {max_length}."),
    "string_type": N_("text is expected here. If it holds a colon or brackets, put it in quotes."),
    "date_type": N_("a date is expected here, as in 2024-12-31."),
    **dict.fromkeys(("list_type", "tuple_type"), N_("a list is expected here, as in [first, second].")),
    **dict.fromkeys(("dict_type", "model_type", "model_attributes_type"), _MAPPING),
    **dict.fromkeys(("int_from_float", "int_parsing", "int_parsing_size", "int_type"), _WHOLE),
    **dict.fromkeys(("float_type", "float_parsing", "finite_number"), _NUMBER),
    **dict.fromkeys(("bool_parsing", "bool_type"), _YES_NO),
}


def validate(file: ParameterFile, model: type[ModelT]) -> ModelT:
    try:
        params = model.model_validate(file.values)
    except ValidationError as error:
        found = [problem for finding in error.errors() for problem in _problems(finding, file, model)]
        found.sort(key=lambda problem: file.lines.get(problem[0], 0))
        raise InputError(*file.problems, *dict.fromkeys(file.problem(*problem) for problem in found)) from None
    if file.problems:
        raise InputError(*file.problems)
    return params


def _problems(finding: Mapping[str, Any], file: ParameterFile, model: type[BaseModel]) -> Iterator[tuple[KeyPath, str]]:
    path = _path_in_file(finding, file.values)
    kind, value, context = finding["type"], finding["input"], finding.get("ctx", {})
    if isinstance(cause := context.get("error"), ParameterError):
        yield from (((*path, *filter(None, key.split("."))), message) for key, message in cause.conflicts)
    elif cause is not None:
        yield path, str(cause)
    elif kind == "extra_forbidden":
        yield path, _unknown_key(path[-1], value, _keys_at(model, path[:-1]))
    elif kind in ("literal_error", "enum"):
        choices = ", ".join(re.findall(r"'([^']*)'", context["expected"])) or context["expected"]
        yield path, _('"{value}" is not known. Choose one of: {choices}.').format(value=value, choices=choices)
    elif kind in _MESSAGES:
        limits = {name: f"{limit:g}" if isinstance(limit, float) else limit for name, limit in context.items()}
        yield path, _(_MESSAGES[kind]).format(value=value, **limits)
    else:
        yield path, _("this value does not fit here ({reason}). Correct it.").format(reason=kind)


def _path_in_file(finding: Mapping[str, Any], values: Any) -> KeyPath:
    """Pydantic's path, less the names that it gives to the branches of a union."""
    path = []
    for depth, key in enumerate(finding["loc"], 1):
        if (isinstance(values, dict) and key in values) or (isinstance(values, list) and isinstance(key, int)):
            values = values[key] if not isinstance(key, int) or key < len(values) else None
        elif not (finding["type"] == "missing" and depth == len(finding["loc"])):
            continue
        path.append(str(key))
    return tuple(path)


def _unknown_key(key: str, value: Any, known: list[str]) -> str:
    if value is None and (key[:1].isdigit() or " " in key):
        return _("inside {{…}} a comma ends the value. Put a value with a comma in quotes.").format()
    if close := nearest(key, known):
        return _('unknown key. Did you mean "{key}"?').format(key=close)
    return _("unknown key. The keys here are: {keys}.").format(keys=", ".join(known))


def _keys_at(model: type[BaseModel], path: KeyPath) -> list[str]:
    models = [model]
    for key in path:
        fields = [
            field for owner in models for name, field in owner.model_fields.items() if key == (field.alias or name)
        ]
        # A key that is no field is a list's index or a name of the user's, and leaves the model as it is.
        models = [inner for field in fields for inner in _models_in(field.annotation)] or models
    return list(dict.fromkeys(field.alias or name for owner in models for name, field in owner.model_fields.items()))


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and not get_args(annotation) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
