"""What one action in a form does to the text of the parameter file."""

from typing import Any

from relia.errors import InputError
from relia.inputs.yaml_tree import leaves
from relia.language import _
from relia.serve import yaml_edit
from relia.serve.report_file import parsed, values_of
from relia.serve.shapes import Shape, Widget
from relia.serve.yaml_edit import Place, value_at


def edited(text: str, root: Shape, action: str, place: Place, typed: str) -> str:
    typed, shape = typed.replace("\r\n", "\n"), root.at(place)
    old = value_at(values_of(text), place)
    match action:
        case "set":
            is_same = old in (typed, {"file": typed})
            return text if is_same else with_value(text, root, place, typed.strip() or None)
        case "lines":
            lines = [line.strip() for line in typed.split("\n") if line.strip()]
            is_same = [line.strip() for line in ([old] if isinstance(old, str) else old or ())] == lines
            return text if is_same else with_value(text, root, place, lines or None)
        case "none":
            return with_value(text, root, place, [] if typed else None)
        case "yaml":
            return with_value(text, root, place, parsed(typed))
        case "add" if shape and shape.item:
            blank: dict[str, Any] | None = {} if shape.item.widget is Widget.GROUP else None
            if shape.widget is Widget.ITEMS and shape.required and not old:  # the form already shows a first item
                return _put(text, root, place, [blank, blank])
            return _put(text, root, (*place, _new_key(shape, old, typed.strip())), blank)
        case "rename":
            return yaml_edit.rename(text, place, _name(typed.strip()))
        case "remove":
            return _pruned(yaml_edit.remove(text, place), root, place[:-1])
    raise InputError(_("This request is not understood."))


def with_value(text: str, root: Shape, place: Place, value: Any) -> str:
    """None takes the value out, and with it the sections that it leaves empty."""
    if value == value_at(values_of(text), place):
        return text
    if value is not None or not _is_field(root, place):
        return _put(text, root, place, value)
    return _pruned(yaml_edit.clear(text, place), root, place[:-1])


def _put(text: str, root: Shape, place: Place, value: Any) -> str:
    top = root.at(place[:1])
    comment = f"{top.description.label}. {top.description.help}".strip() if top else ""
    return yaml_edit.put(text, place, value, comment="" if f"# {comment}" in text else comment)


def _is_field(root: Shape, place: Place) -> bool:
    holder = root.at(place[:-1])
    return holder is not None and holder.widget in (Widget.GROUP, Widget.TABLE)


def _pruned(text: str, root: Shape, place: Place) -> str:
    while place and _is_field(root, place) and _is_blank(root.at(place), value_at(values_of(text), place)):
        text, place = yaml_edit.clear(text, place), place[:-1]
    return text


def _is_blank(shape: Shape | None, value: Any) -> bool:
    is_section = shape is not None and shape.widget is Widget.GROUP
    return not value or (is_section and all(item is None for _path, item in leaves(value)))


def _new_key(shape: Shape, old: Any, name: str) -> str | int:
    if shape.widget is Widget.ITEMS:
        return len(old or ())
    if name in (old or ()):
        raise InputError(_('The name "{name}" is taken. Choose another.').format(name=name))
    return _name(name)


def _name(name: str) -> str:
    if not name:
        raise InputError(_("Give a name first."))
    return name
