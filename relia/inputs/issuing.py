"""The keys of `report` that a laboratory needs to issue it, after ISO/IEC 17025, clause 7.8."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, WithJsonSchema, model_validator

from relia.inputs.fields import Date, Section, Text


def _as_list(value: Any) -> Any:
    if isinstance(value, dict):
        return [f"{name}: {item}" if isinstance(item, str) else item for name, item in value.items()]
    return [value] if isinstance(value, str) else value


# One sentence, a list of them, or names with their values.
Sentences = Annotated[list[Text], BeforeValidator(_as_list), WithJsonSchema({"type": ["string", "array", "object"]})]


class Customer(Section):
    name: Text | None = None
    """Name — of the organisation or person."""
    address: Text | None = None
    """Address — its postal address."""
    contact: Text | None = None
    """Contact — a telephone number or an e-mail address."""

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        return {"name": value} if isinstance(value, str) else value

    @classmethod
    def __get_pydantic_json_schema__(cls, core_schema: Any, handler: Any) -> dict[str, Any]:
        schema = handler.resolve_ref_schema(handler(core_schema))
        schema["type"] = ["string", "object"]
        return schema


class Equipment(Section):
    name: Text
    """Name — with its type."""
    number: Text | None = None
    """Number — its serial or inventory number."""
    calibrated_until: Date | None = None
    """Calibrated until — the last day on which its calibration holds."""
    last_used: Date | None = None
    """Last used — where that was before the test ended."""


class Superseded(Section):
    number: Text
    """Number — of the report that is replaced."""
    date: Date | None = None
    """Date — on which that report was issued."""
    reason: Text | None = None
    """Reason — what was changed, and why."""


class Appendix(Section):
    title: Text
    """Title — the heading of the appendix."""
    file: Text
    """File — Markdown (.md), a picture or a table, in the parameter file's folder or below it."""
    sheet: Text | None = None
    """Sheet — the sheet of a workbook."""
    encoding: str | None = None
    """Encoding — of a text file, such as cp1251."""


class Photograph(Section):
    file: Text
    """File — a picture in the parameter file's folder or below it."""
    caption: Text | None = None
    """Caption — printed under the picture."""
    of: Literal["object", "failure"] = "object"
    """Subject — what the picture shows.

    object: The object
    failure: A failure
    """


class FormulaCheck(Section):
    """Who compared a reconstructed (†) formula with a clean copy of the source."""

    formula: Text
    """Formula — the symbol on its left side, such as z_3."""
    by: Text
    """Checked by — who compared it."""
    date: Date | None = None
    """Date — when it was compared."""
    edition: Text | None = None
    """Edition — the copy that it was compared with."""
    difference: Text | None = None
    """Difference — how the clean copy differs. Left out, the two agree."""
