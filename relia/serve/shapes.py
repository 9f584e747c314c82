"""What a form shows for each parameter, found from the method's pydantic model alone."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from enum import Enum, StrEnum, auto
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel, TypeAdapter, ValidationError
from pydantic.fields import FieldInfo

from relia.inputs.descriptions import Description, describe
from relia.inputs.fields import InputFile, TableSource
from relia.inputs.quantities import Quantity
from relia.serve.yaml_edit import Place

_UNITS = ("km", "min", "h", "day", "month", "year", "/km", "/h")


class Widget(StrEnum):
    TEXT = auto()
    DATE = auto()
    CHOICE = auto()
    YES_NO = auto()
    FILE = auto()
    LINES = auto()  # a list of scalars
    GROUP = auto()  # a model
    ITEMS = auto()  # a list of models or files
    NAMED = auto()  # a mapping whose keys the user gives
    TABLE = auto()
    YAML = auto()  # what no other widget can hold


@dataclass(frozen=True)
class Shape:
    widget: Widget
    key: str = ""
    info: FieldInfo | None = None  # None for an item of a collection
    choices: tuple[str, ...] = ()  # of NAMED, for its keys
    units: tuple[str, ...] = ()
    fields: Mapping[str, "Shape"] = field(default_factory=dict)
    item: "Shape | None" = None

    @property
    def description(self) -> Description:
        return describe(self.key, self.info) if self.info else Description("", "", {})

    @property
    def required(self) -> bool:
        return self.info is not None and self.info.is_required()

    def at(self, place: Place) -> "Shape | None":
        if not place:
            return self
        inner = self.item or self.fields.get(str(place[0]))
        return inner and inner.at(place[1:])

    def tables(self, place: Place = ()) -> Iterator[tuple[Place, "Shape"]]:
        """Those that have one fixed place in the file."""
        if self.widget is Widget.TABLE:
            yield place, self
        elif self.widget is Widget.GROUP:
            for key, inner in self.fields.items():
                yield from inner.tables((*place, key))

    @property
    def is_all_tables(self) -> bool:
        inner = [shape.is_all_tables for shape in self.fields.values()]
        return self.widget is Widget.TABLE or (bool(inner) and all(inner))


_shapes: dict[type[BaseModel], Shape] = {}


class _Recursive(Exception):
    """A model holds itself. Its argument is the model."""


def shape_of(model: type[BaseModel]) -> Shape:
    if model not in _shapes:
        _shapes[model] = _model_shape(model, ())
    return _shapes[model]


def _model_shape(model: type[BaseModel], within: tuple[type, ...]) -> Shape:
    if model in within:
        raise _Recursive(model)
    if issubclass(model, InputFile) and not issubclass(model, TableSource):
        return Shape(Widget.FILE)
    model.model_rebuild()
    fields = {}
    try:
        for name, info in model.model_fields.items():
            shape = _shape(info.rebuild_annotation(), (*within, model))
            widget = Widget.FILE if name == "file" and shape.widget is Widget.TEXT else shape.widget
            fields[info.alias or name] = replace(shape, widget=widget, key=info.alias or name, info=info)
    except _Recursive as found:
        if found.args[0] is not model:
            raise
        return Shape(Widget.YAML)
    return Shape(Widget.TABLE if issubclass(model, TableSource) else Widget.GROUP, fields=fields)


def _shape(annotation: Any, within: tuple[type, ...]) -> Shape:
    kinds = list(_alternatives(annotation))
    if choices := _choices(kinds):
        return Shape(Widget.CHOICE, choices=choices)
    if all(kind in (str, int, float, Quantity) for kind in kinds):
        return Shape(Widget.TEXT, units=_units(annotation) if Quantity in kinds else ())
    if len(kinds) > 1:
        return Shape(Widget.YAML)
    kind, arguments = get_origin(kinds[0]) or kinds[0], get_args(kinds[0])
    if kind in (bool, date):
        return Shape(Widget.YES_NO if kind is bool else Widget.DATE)
    if (kind is list and arguments) or (kind is tuple and arguments[1:] == (...,)):
        return _list_shape(_shape(arguments[0], within))
    if kind is dict and arguments:
        keys = _choices(list(_alternatives(arguments[0])))
        return Shape(Widget.NAMED, choices=keys, item=_shape(arguments[1], within))
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return _model_shape(kind, within)
    return Shape(Widget.YAML)


def _list_shape(item: Shape) -> Shape:
    if item.widget in (Widget.TEXT, Widget.DATE):
        return Shape(Widget.LINES, units=item.units)
    return Shape(Widget.ITEMS, item=item) if item.widget in (Widget.GROUP, Widget.FILE) else Shape(Widget.YAML)


def _alternatives(annotation: Any) -> Iterator[Any]:
    if get_origin(annotation) is Annotated:
        yield from _alternatives(get_args(annotation)[0])
    elif get_origin(annotation) in (Union, UnionType):
        for argument in get_args(annotation):
            yield from _alternatives(argument)
    elif annotation is not NoneType:
        yield annotation


def _choices(kinds: list[Any]) -> tuple[str, ...]:
    if all(get_origin(kind) is Literal for kind in kinds):
        return tuple(str(choice) for kind in kinds for choice in get_args(kind))
    if len(kinds) == 1 and isinstance(kinds[0], type) and issubclass(kinds[0], Enum):
        return tuple(str(member.value) for member in kinds[0])
    return ()


def _units(annotation: Any) -> tuple[str, ...]:
    """Those that the field's own validator takes."""
    adapter, taken = TypeAdapter(annotation), []
    for unit in _UNITS:
        with suppress(ValidationError):
            adapter.validate_python(f"1 {unit}")
            taken.append(unit)
    return tuple(taken)
