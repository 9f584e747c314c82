"""The types of parameters. A parameter file's scalars arrive as text, and each type reads its own."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    TypeAdapter,
    WithJsonSchema,
    WrapValidator,
    model_validator,
)

from relia.inputs.quantities import Dimension, Quantity, as_example, parse_number, parse_quantity
from relia.language import _

Conflict = tuple[str, str]  # the dotted key, relative to its section, and the message
MOST_PLANNED_FAILURES = 10_000


class ParameterError(ValueError):
    """Conflicts between parameters. Raise it for those that only the tables or a calculation bring out."""

    def __init__(self, *conflicts: Conflict) -> None:
        super().__init__("\n".join(f"{key}: {message}" for key, message in conflicts))
        self.conflicts = conflicts


class Section(BaseModel):
    """A mapping in a parameter file. A field's docstring describes it: see `relia.inputs.descriptions`."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True, defer_build=True
    )

    def conflicts(self) -> Iterator[Conflict]:
        """What is wrong between fields that are each right by themselves."""
        return iter(())

    @model_validator(mode="before")
    @classmethod
    def _leave_out_empty_keys(cls, values: Any) -> Any:
        if not isinstance(values, dict):
            return values
        return {key: value for key, value in values.items() if value is not None or key not in cls.model_fields}

    @model_validator(mode="after")
    def _refuse_conflicts(self) -> Self:
        if conflicts := tuple(self.conflicts()):
            raise ParameterError(*conflicts)
        return self


def _number(value: Any) -> Any:
    return parse_number(value) if isinstance(value, str) else value


def _fraction(value: Any) -> Any:
    return parse_number(value, percent=True) if isinstance(value, str) else value


def _probability(value: Any) -> Any:
    fraction = _fraction(value)
    if isinstance(fraction, int | float) and not 0 < fraction < 1:
        raise ValueError(_("{value} is not a probability between 0 and 1. Write it as 0.9 or 90%.").format(value=value))
    return fraction


def _risk(value: Any) -> Any:
    risk = _probability(value)
    if isinstance(risk, float) and risk >= 0.5:
        raise ValueError(_("a risk must be below 0.5. Write it as 0.1 or 10%."))
    return risk


def _date(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    dotted = re.fullmatch(r"(\d{1,2})\.(\d{1,2})\.(\d{4})", value.strip())
    try:
        return date(*map(int, reversed(dotted.groups()))) if dotted else date.fromisoformat(value.strip())
    except ValueError:
        raise ValueError(
            _('"{value}" is not a date. Write it as 2024-12-31 or 31.12.2024.').format(value=value)
        ) from None


def _yes_no(value: Any) -> Any:
    return {"да": True, "нет": False}.get(value.casefold(), value) if isinstance(value, str) else value


def quantity_of(*dimensions: Dimension, example: str, zero: bool = False) -> Callable[[Any], Quantity]:
    """A validator of a positive quantity in one of `dimensions`; with `zero`, it may be 0."""

    def validate(value: Any) -> Quantity:
        quantity = value if isinstance(value, Quantity) else parse_quantity(str(value), example=example)
        if quantity.dimension not in dimensions:
            message = _("{value} is in the wrong kind of unit. Write it as in {example}.")
            raise ValueError(message.format(value=value, example=as_example(example)))
        if quantity.value < 0 or (quantity.value == 0 and not zero):
            raise ValueError(_("{value} must be more than zero.").format(value=value))
        return quantity

    return validate


_AS_TEXT = WithJsonSchema({"type": "string"})
_AS_NUMBER_OR_TEXT = WithJsonSchema({"type": ["number", "string"]})

Text = Annotated[str, _AS_NUMBER_OR_TEXT]
Number = Annotated[float, BeforeValidator(_number), _AS_NUMBER_OR_TEXT]
Positive = Annotated[float, Field(gt=0), BeforeValidator(_number), _AS_NUMBER_OR_TEXT]
NotNegative = Annotated[Number, Field(ge=0)]
Count = Annotated[int, Field(ge=0), BeforeValidator(_number)]
PositiveCount = Annotated[int, Field(ge=1), BeforeValidator(_number)]
Probability = Annotated[float, BeforeValidator(_probability), _AS_NUMBER_OR_TEXT]  # strictly between 0 and 1
Risk = Annotated[float, BeforeValidator(_risk), _AS_NUMBER_OR_TEXT]  # the supplier's or the consumer's
Share = Annotated[float, Field(ge=0, le=1), BeforeValidator(_fraction), _AS_NUMBER_OR_TEXT]
Date = Annotated[date, BeforeValidator(_date), _AS_TEXT]
YesNo = Annotated[bool, BeforeValidator(_yes_no), WithJsonSchema({"type": ["boolean", "string"]})]
Duration = Annotated[Quantity, PlainValidator(quantity_of(Dimension.TIME, example="4 h")), _AS_TEXT]
DurationOrZero = Annotated[Quantity, PlainValidator(quantity_of(Dimension.TIME, example="4 h", zero=True)), _AS_TEXT]
Distance = Annotated[Quantity, PlainValidator(quantity_of(Dimension.DISTANCE, example="200 km")), _AS_TEXT]
RunOrTime = Annotated[
    Quantity, PlainValidator(quantity_of(Dimension.DISTANCE, Dimension.TIME, example="250000 km")), _AS_TEXT
]


class InputFile(Section):
    """A file that the report reads, carries in its PDF and sends to a cluster. A bare name will do."""

    file: Text
    """File — its name, relative to the parameter file."""

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str | list) else value

    @classmethod
    def __get_pydantic_json_schema__(cls, core_schema: Any, handler: Any) -> dict[str, Any]:
        schema = handler.resolve_ref_schema(handler(core_schema))
        schema["type"] = ["string", "object", *["array"] * issubclass(cls, TableSource)]
        return schema


class Calculated(Section):
    """A column that is the difference of two others, or the sum of several. Each is named by its header."""

    end: Text | None = None
    """Reading at the end — the header of the column that is subtracted from."""
    start: Text | None = None
    """Reading at the start — the header of the column that is subtracted."""
    sum: list[Text] = Field(default_factory=list)
    """Terms — the headers of the columns to add up."""

    @property
    def terms(self) -> list[tuple[int, str]]:
        """The sign and the header of each."""
        return [(1, self.end), (-1, self.start)] if self.end and self.start else [(1, header) for header in self.sum]

    def conflicts(self) -> Iterator[Conflict]:
        if (bool(self.end), bool(self.start)) != (not self.sum, not self.sum):
            yield "", _("a column is a difference or a sum. Give both end and start, or only sum.")
        elif len({header for _sign, header in self.terms}) < len(self.terms):
            yield "", _("a header is named twice. Correct one of them.")


def _text_or(other: Any, kind: type) -> WrapValidator:
    """For a union with text. Pydantic would give a finding for each branch, where the user meant one."""

    def validate(value: Any, _handler: Any) -> Any:
        is_other = isinstance(value, kind | Section)
        return TypeAdapter(other if is_other else str).validate_python(value)

    return WrapValidator(validate)


_Texts = Annotated[list[Text], Field(min_length=1)]
TextOrTexts = Annotated[Text | _Texts, _text_or(_Texts, list)]


class TableSource(InputFile):
    """A table's files, which of their rows to read, and how to read them where that cannot be told from the files."""

    file: TextOrTexts  # type: ignore[assignment]
    """File — relative to the parameter file. A list, or a name with * in it, makes one table of several files."""
    sheet: TextOrTexts | None = None
    """Sheet — of a workbook: a name, a list of them, or "*" for all that have the table's columns."""
    columns: dict[str, Annotated[Text | Calculated, _text_or(Calculated, dict)]] = Field(default_factory=dict)
    """Columns — headers that relia does not know, as `column: header`, `column: {end: …, start: …}` or `column: {sum:
    […]}`."""
    ignore: list[Text] = Field(default_factory=list)
    """Columns to leave out — headers that relia would read or doubt, but that mean something else in this table."""
    where: dict[str, TextOrTexts] = Field(default_factory=dict)
    """Filter — only the rows with these values, as `column: value`. A list is any of them, and "*" is any filled cell.
    """
    values: dict[str, dict[str, Text | None]] = Field(default_factory=dict)
    """Codes — your own codes, as `column: {code: meaning}`."""
    repeated: Literal["sum", "same"] | None = None
    """Repeated rows — what to do where one identifier is on several rows. By default that is refused.

    sum: Add the rows up
    same: Take one, if they agree
    """
    encoding: str | None = None
    """Encoding — of a text file, a DBF file or an Excel 95 workbook, such as cp1251."""
    decimal: Literal[".", ","] | None = None
    """Decimal mark — give it where the numbers could be read in two ways.

    .: Point: 1.5
    ,: Comma: 1,5
    """
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    """Order in dates — for dates like 03/04/2024.

    dmy: Day, month, year
    mdy: Month, day, year
    ymd: Year, month, day
    """
