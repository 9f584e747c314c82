"""The reference pages, in the current language: the parameters that a model declares, and the columns of tables."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from relia.document.numbers import stated
from relia.inputs.columns import Column, Kind, TableSpec
from relia.inputs.descriptions import describe
from relia.inputs.fields import InputFile, TableSource
from relia.inputs.quantities import Quantity
from relia.language import _, current_language

_VALUES = {
    Quantity: ("quantity", "величина"),
    float: ("number", "число"),
    int: ("whole number", "целое число"),
    bool: ("yes/no", "да/нет"),
    date: ("date", "дата"),
    str: ("text", "текст"),
}
_SECTIONS = {TableSource: ("table", "таблица"), InputFile: ("file", "файл"), BaseModel: ("section", "раздел")}
_CELLS = {
    Kind.IDENTIFIER: ("identifier", "обозначение"),
    Kind.TEXT: _VALUES[str],
    Kind.NUMBER: _VALUES[float],
    Kind.NUMBER_OR_CHOICE: _VALUES[float],
    Kind.COUNT: _VALUES[int],
    Kind.DATE: _VALUES[date],
    Kind.TIMESTAMP: ("date and time", "дата и время"),
    Kind.YES_NO: _VALUES[bool],
}
_LIMITS = {"ge": "≥", "gt": ">", "le": "≤", "lt": "<"}


def said(english: str, russian: str) -> str:
    """The pages' own few words. They are no part of the product, so its catalogues do not hold them."""
    return russian if current_language() == "ru" else english


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(cells: Sequence[str]) -> str:
        # Outside code, a star would start italics.
        parts = " | ".join(cell.replace("|", r"\|") for cell in cells).split("`")
        return "| " + "`".join(part if n % 2 else part.replace("*", r"\*") for n, part in enumerate(parts)) + " |\n"

    return line(header) + "|---" * len(header) + "|\n" + "".join(map(line, rows))


def parameter_table(model: type[BaseModel], without: Collection[str] = ()) -> str:
    header = said("Key|Name|Value|Default|Meaning", "Ключ|Название|Значение|По умолчанию|Пояснение").split("|")
    return markdown_table(header, _parameter_rows(model, "", without, {}))


def _parameter_rows(
    model: type[BaseModel], prefix: str, without: Collection[str], listed_at: dict[type[BaseModel], str]
) -> Iterator[list[str]]:
    """`listed_at` has the key of each section listed so far. One that comes again refers to it, so a tree ends."""
    model.model_rebuild()
    for key, field in model.model_fields.items():
        if key in without:
            continue
        described, forms = describe(key, field), list(_forms(field.annotation))
        meaning = [described.help, *(f"`{value}`: {label}" for value, label in described.choices.items())]
        inner_rows: list[list[str]] = []
        for steps, inner in forms:
            if not _is_section(inner) or not (inner.model_fields.keys() - _common_keys(inner)):
                continue
            if inner in listed_at:
                meaning[0] += said(" Its keys are those of `{}`.", " Ключи те же, что у `{}`.").format(listed_at[inner])
            else:
                listed_at[inner] = prefix + key + steps
                inner_rows += _parameter_rows(inner, f"{listed_at[inner]}.", _common_keys(inner), listed_at)
        value = _value(forms) + _limits(field)
        yield [f"`{prefix}{key}`", described.label, value, _default(field), "<br>".join(meaning)]
        yield from inner_rows


def _forms(annotation: Any, steps: str = "") -> Iterator[tuple[str, Any]]:
    """Each type that a field may hold, after the steps that lead to it: `.N` into a list, `.NAME` into a mapping."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (Union, UnionType):
        for argument in arguments:
            yield from _forms(argument, steps)
    elif origin in (list, tuple):
        yield from _forms(arguments[0], f"{steps}.N")
    elif origin is dict:
        yield from _forms(arguments[1], f"{steps}.NAME")
    elif origin is Annotated:
        yield from _forms(arguments[0], steps)
    elif annotation is not NoneType:
        yield steps, annotation


def field_at(model: type[BaseModel], dotted_key: str) -> FieldInfo:
    key, _dot, rest = dotted_key.partition(".")
    field = model.model_fields[key]
    if not rest:
        return field
    section = next(held for _steps, held in _forms(field.annotation) if _is_section(held))
    return field_at(section, rest.removeprefix("N.").removeprefix("NAME."))


def _is_section(annotation: Any) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, BaseModel)


def _common_keys(model: type[BaseModel]) -> Collection[str]:
    """The options that every table has stand once, on the page about tables."""
    if issubclass(model, TableSource):
        return TableSource.model_fields
    return InputFile.model_fields if model is InputFile else ()


def _value(forms: list[tuple[str, Any]]) -> str:
    def named(steps: str, held: Any) -> str:
        if steps:
            return (
                said("`NAME: value` pairs", "пары `NAME: значение`")
                if steps.startswith(".NAME")
                else said("list", "список")
            )
        if _is_section(held):
            return said(*next(words for section, words in _SECTIONS.items() if issubclass(held, section)))
        if get_origin(held) is Literal or held not in _VALUES:
            return said("choice", "вариант")
        return said(*_VALUES[held])

    return said(" or ", " или ").join(dict.fromkeys(named(*form) for form in forms))


def _limits(field: FieldInfo) -> str:
    """But for a limit of zero, which goes without saying."""
    found = {
        sign: getattr(rule, name) for rule in _rules(field) for name, sign in _LIMITS.items() if hasattr(rule, name)
    }
    return "".join(f", {sign}\u00a0{_number(limit)}" for sign, limit in found.items() if limit)


def _rules(field: FieldInfo) -> Iterator[Any]:
    yield from field.metadata
    for optional in get_args(field.annotation):  # pydantic leaves the rules of `X | None` inside X
        if get_origin(optional) is Annotated:
            yield from FieldInfo.from_annotation(optional).metadata


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return said("required", "обязателен")
    match field.default:
        case bool(yes):
            return said("yes", "да") if yes else said("no", "нет")
        case int(number) | float(number):
            return _number(number)
        case Quantity() as quantity:
            return stated(quantity)
        case str(text):
            return f"`{text}`"
    return ""


def _number(value: float) -> str:
    return f"{value:.10g}".replace("e+", "e").replace("e-0", "e-").replace(".", said(".", ","))


def column_table(spec: TableSpec) -> str:
    groups = "; ".join(said(" or ", " или ").join(f"`{key}`" for key in group) for group in spec.any_of)
    needs = (
        said("Besides the required columns, it needs {}.\n\n", "Кроме обязательных столбцов нужны: {}.\n\n").format(
            groups
        )
        if groups
        else ""
    )
    header = said("Column|Value|Holds|Other headers", "Столбец|Значение|Что содержит|Другие заголовки").split("|")
    return (
        f"### `{spec.name}`: {_(spec.title).lower()}\n\n{needs}{markdown_table(header, map(_column_row, spec.columns))}"
    )


def _column_row(column: Column) -> list[str]:
    names = (*column.ru, *column.en) if current_language() == "ru" else (*column.en, *column.ru)
    return [
        f"`{column.key}`" + said(" (required)", " (обязателен)") * column.required,
        _cell(column),
        _(column.about),
        "; ".join(name for name in dict.fromkeys(names) if name != column.key),
    ]


def _cell(column: Column) -> str:
    choices = ", ".join(f"`{key}` ({names[1]})" for key, names in column.choices.items())
    if column.kind is Kind.CHOICE:
        return choices
    if column.unit:
        return said("run", "пробег") if column.unit == "km" else said("time, in any unit", "время в любых единицах")
    alternative = said(", or ", " или ") + choices if column.kind is Kind.NUMBER_OR_CHOICE and choices else ""
    return said(*_CELLS[column.kind]) + alternative
