"""What one choice on the records screen does to a table's keys in the parameter file."""

from collections.abc import Sequence
from copy import deepcopy
from typing import Any

from werkzeug.datastructures import MultiDict

from relia.errors import InputError
from relia.inputs.columns import TableSpec
from relia.inputs.tables.names import Names
from relia.language import _
from relia.serve.checking import Slot
from relia.serve.edits import with_value
from relia.serve.report_file import values_of
from relia.serve.shapes import Shape
from relia.serve.yaml_edit import value_at

AS_WRITTEN, NO_ENTRY = "", "-"  # among the meanings of a code

Options = dict[str, Any]


def with_files(text: str, root: Shape, slot: Slot, names: Sequence[str]) -> str:
    options = _options(text, slot)
    if options.get("file") != _one_or_list(names):
        options.pop("sheet", None)
    return _saved(text, root, slot, options | {"file": _one_or_list(names)})


def with_choice(text: str, root: Shape, slot: Slot, form: MultiDict[str, str]) -> str:
    options, chosen = _options(text, slot), [value for value in form.getlist("value") if value]
    value = chosen[0] if chosen else None
    match form["action"]:
        case "file" if not (chosen and options.get("file")):
            return with_files(text, root, slot, chosen)
        case "remove":
            options = {}
        case "file" | "sheet":
            options[form["action"]] = _one_or_list(chosen)
        case "option" if form["key"] in slot.shape.fields:
            options[form["key"]] = value
        case "column" if slot.spec:
            _match(options, slot.spec, form["header"], value, form.get("unit"))
        case "consider":
            _set_ignored(options, form["header"], False)
        case "calculated" if slot.spec:
            _calculate(options, slot.spec, form["key"], form.get("how"), form)
        case "code":
            codes = _section(_section(options, "values"), form["key"])
            codes.pop(form["code"], None)
            codes.update({form["code"]: None if value == NO_ENTRY else value} if value else {})
            options["values"] = {key: each for key, each in options["values"].items() if each}
        case "where":
            where = _section(options, "where")
            where.pop(form["header"], None)
            # "Any filled cell" is where a filter starts; a value that is then ticked narrows it.
            named = [each for each in chosen if each != "*"]
            where.update({form["header"]: _one_or_list(named or chosen)} if chosen else {})
        case _:
            raise InputError(_("This request is not understood."))
    return _saved(text, root, slot, options)


def _options(text: str, slot: Slot) -> Options:
    stated = value_at(values_of(text), slot.place)
    return deepcopy(stated) if isinstance(stated, dict) else {"file": stated}


def _saved(text: str, root: Shape, slot: Slot, options: Options) -> str:
    kept = {key: value for key, value in options.items() if value}
    was_bare = not isinstance(value_at(values_of(text), slot.place), dict)
    value = kept["file"] if list(kept) == ["file"] and was_bare else kept
    return with_value(text, root, slot.place, value or None)


def _section(options: Options, key: str) -> dict[str, Any]:
    if not isinstance(options.get(key), dict):
        options[key] = {}
    section: dict[str, Any] = options[key]
    return section


def _match(options: Options, spec: TableSpec, header: str, key: str | None, unit: str | None) -> None:
    columns = _without(options, spec, key)
    for left, right in list(columns.items()):
        if header in (left, right):
            del columns[left]
    _set_ignored(options, header, key is None)  # or it might be matched again by its name
    if column := next((column for column in spec.columns if column.key == key), None):
        # A name with a unit says what unit the header's column is in.
        columns[f"{column.title}, {unit}" if unit and column.unit else column.key] = header


def _set_ignored(options: Options, header: str, is_ignored: bool) -> None:
    listed = options["ignore"] if isinstance(options.get("ignore"), list) else []
    options["ignore"] = [other for other in listed if other != header] + [header] * is_ignored


def _calculate(options: Options, spec: TableSpec, key: str, how: str | None, form: MultiDict[str, str]) -> None:
    columns = _without(options, spec, key)
    if how == "difference":
        columns[key] = {"end": form["end"], "start": form["start"]}
    elif how == "sum":
        if not form.getlist("sum"):
            raise InputError(_("Tick the columns to add up."))
        columns[key] = {"sum": form.getlist("sum")}


def _without(options: Options, spec: TableSpec, key: str | None) -> dict[str, Any]:
    """`columns`, less the line that names the column `key` by any of its names."""
    columns, names = _section(options, "columns"), Names(spec)
    for left in list(columns):
        if left == key or [match.column.key for match in names.matches(left)] == [key]:
            del columns[left]
    return columns


def _one_or_list(values: Sequence[str]) -> str | list[str]:
    return values[0] if len(values) == 1 else list(values)
