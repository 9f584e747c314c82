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
    address: Text | None = None
    contact: Text | None = None
    """A telephone number or an e-mail address."""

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
    number: Text | None = None
    """Its serial or inventory number."""
    calibrated_until: Date | None = None
    """The last day on which its calibration holds."""
    last_used: Date | None = None
    """Where that was before the test ended."""


class Superseded(Section):
    number: Text
    date: Date | None = None
    reason: Text | None = None
    """What was changed, and why."""


class Appendix(Section):
    title: Text
    file: Text
    """Markdown (.md), a picture or a table, in the parameter file's folder or below it."""
    sheet: Text | None = None
    """The sheet of a workbook."""
    encoding: str | None = None
    """The encoding of a text file, such as cp1251."""


class Photograph(Section):
    file: Text
    """A picture in the parameter file's folder or below it."""
    caption: Text | None = None
    of: Literal["object", "failure"] = "object"


class FormulaCheck(Section):
    """Who compared a reconstructed (†) formula with a clean copy of the source."""

    formula: Text
    """The symbol on the formula's left side, such as z_3."""
    by: Text
    date: Date | None = None
    edition: Text | None = None
    """The copy that it was compared with."""
    difference: Text | None = None
    """How the clean copy differs. Left out, the two agree."""
