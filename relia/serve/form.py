"""A form: the shapes of a model, filled with the text that a parameter file has for them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from enum import Enum
from typing import Any

from relia.document.numbers import given, stated, unit_name
from relia.inputs.files import digest
from relia.inputs.quantities import Quantity
from relia.language import _, pgettext
from relia.serve.shapes import Shape, Widget
from relia.serve.yaml_edit import Place
from relia.serve.yaml_text import block

_YES, _NO = ("yes", "true", "да", "on", "y"), ("no", "false", "нет", "off", "n")
_COLLECTIONS = (Widget.GROUP, Widget.ITEMS, Widget.NAMED)
_MOST_UNFOLDED = 5


@dataclass(frozen=True)
class Control:
    widget: Widget
    place: Place
    shape: Shape
    label: str
    help: str = ""
    text: str = ""
    is_set: bool = False
    placeholder: str = ""
    options: Mapping[str, str] = field(default_factory=dict)  # values and their labels; of NAMED, the free keys
    children: Sequence["Control"] = ()
    folded: Sequence["Control"] = ()  # empty optional fields, shown on request

    @property
    def id(self) -> str:
        return control_id(self.place)

    @property
    def is_collection(self) -> bool:
        return self.widget in _COLLECTIONS

    @property
    def may_state_none(self) -> bool:
        """Whether an empty list says something other than no list does."""
        return self.widget is Widget.LINES and self.shape.info is not None and self.shape.info.default is None

    def walk(self) -> Iterator["Control"]:
        yield self
        for child in (*self.children, *self.folded):
            yield from child.walk()


def control_id(place: Sequence[str | int]) -> str:
    """A name of the user's may hold any sign, so the identifier is a digest."""
    return "f" + digest(".".join(map(str, place)).encode(errors="replace"))[:10]


def control(shape: Shape, place: Place, value: Any, files: Sequence[str]) -> Control:
    """`files` are those that a file may be chosen from."""
    about = shape.description
    if shape.widget is Widget.FILE and isinstance(value, dict) and list(value) == ["file"]:
        value = value["file"]
    widget = shape.widget if _fits(shape, value) else Widget.YAML
    base = Control(widget, place, shape, about.label, _help(shape), is_set=value is not None)
    match widget:
        case Widget.GROUP:
            return _group(base, value or {}, files)
        case Widget.ITEMS | Widget.NAMED:
            return _collection(base, value, files)
        case Widget.LINES:
            return replace(base, text="\n".join([value] if isinstance(value, str) else value or ()))
        case Widget.YAML | Widget.TABLE:
            return replace(base, widget=Widget.YAML, text="\n".join(block(value, brief=True)))
    options = _options(shape, value or "", files)
    return replace(base, text=value or "", options=options, placeholder=_placeholder(shape, options))


def _fits(shape: Shape, value: Any) -> bool:
    if value is None:
        return True
    match shape.widget:
        case Widget.GROUP:
            return isinstance(value, dict) and (not value or not value.keys().isdisjoint(shape.fields))
        case Widget.NAMED:
            return isinstance(value, dict)
        case Widget.ITEMS:
            return isinstance(value, list)
        case Widget.LINES:
            return all(map(_is_line, value if isinstance(value, list) else [value]))
    return _is_line(value)


def _is_line(value: Any) -> bool:
    return isinstance(value, str) and "\n" not in value


def _group(base: Control, values: dict[str, Any], files: Sequence[str]) -> Control:
    unknown = {key: Shape(Widget.TEXT, key) for key in values if key not in base.shape.fields}
    shapes = {**base.shape.fields, **unknown}
    children = [control(shape, (*base.place, key), values.get(key), files) for key, shape in shapes.items()]
    return replace(base, children=[replace(one, label=one.label or one.shape.key) for one in children])


def _collection(base: Control, value: Any, files: Sequence[str]) -> Control:
    shape = base.shape
    assert shape.item is not None
    names = {key: shape.description.choices.get(key, key) for key in shape.choices}
    entries = list(value.items() if isinstance(value, dict) else enumerate(value or ()))
    if not entries and shape.required and shape.widget is Widget.ITEMS:
        entries = [(0, None)]
    children = []
    for key, item in entries:
        label = _("No. {number}").format(number=key + 1) if isinstance(key, int) else names.get(key) or key
        children.append(_with_folded(replace(control(shape.item, (*base.place, key), item, files), label=label)))
    free = {key: label for key, label in names.items() if key not in dict(entries)}
    return replace(base, children=children, options=free)


def _with_folded(item: Control) -> Control:
    if len(item.children) <= _MOST_UNFOLDED:
        return item
    shown = [child for child in item.children if child.is_set or child.shape.required] or item.children[:3]
    return replace(item, children=shown, folded=[child for child in item.children if child not in shown])


def _options(shape: Shape, text: str, files: Sequence[str]) -> dict[str, str]:
    if shape.widget is Widget.YES_NO:
        yes, no = (text if text.casefold() in words else words[0] for words in (_YES, _NO))
        options = {yes: pgettext("form", "yes"), no: pgettext("form", "no")}
    elif shape.widget is Widget.CHOICE:
        options = {choice: shape.description.choices.get(choice, choice) for choice in shape.choices}
    elif shape.widget is Widget.FILE:
        options = {name: name for name in files}
    else:
        return {}
    return options | {text: text} if text and text not in options else options


def _placeholder(shape: Shape, options: Mapping[str, str]) -> str:
    default = None if shape.info is None or shape.required else shape.info.default
    if isinstance(default, bool):
        shown = list(options.values())[not default]
    elif isinstance(default, Quantity):
        shown = stated(default)
    elif isinstance(default, int | float):
        shown = f"{default:g}" if 0 < abs(default) < 0.001 else given(default)
    elif isinstance(default, str | Enum | date):
        shown = options.get(str(default), str(default))
    else:
        return _("YYYY-MM-DD") if shape.widget is Widget.DATE else ""
    return _("{value} (default)").format(value=shown)


def _help(shape: Shape) -> str:
    sentences = [shape.description.help.replace("`", "")]
    if shape.units:
        units = (f"1/{unit_name(unit[1:])}" if unit[0] == "/" else unit_name(unit) for unit in shape.units)
        sentences.append(_("Units: {units}.").format(units=", ".join(units)))
    if shape.widget is Widget.LINES:
        sentences.append(_("One on each line."))
    return " ".join(filter(None, sentences))
