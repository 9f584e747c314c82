"""The parameters that every method shares."""

from collections.abc import Iterable, Iterator
from typing import Any, Literal

from pydantic import Field, field_validator

from relia.inputs.fields import Conflict, Date, InputFile, ParameterError, Section, Text
from relia.inputs.issuing import Appendix, Customer, Equipment, FormulaCheck, Photograph, Sentences, Superseded
from relia.language import _
from relia.verdict import ReservationCode


class Organisation(Section):
    name: Text | None = None
    address: Text | None = None
    city: Text | None = None
    accreditation: Text | None = None
    """The number of its accreditation. With it, a report that lacks an item of ISO/IEC 17025 gets a warning."""
    logo: InputFile | None = None
    """A PNG or JPEG picture for the title page."""


class TestedObject(Section):
    __test__ = False  # not a pytest class

    name: Text | None = None
    designation: Text | None = None
    manufacturer: Text | None = None
    specification: Text | None = None
    """The document that the object is made to."""


class Period(Section):
    start: Date
    end: Date

    def conflicts(self) -> Iterator[Conflict]:
        if self.end < self.start:
            yield "end", _("the period ends before it starts. Correct one of the dates.")


class Signature(Section):
    role: Literal["approved", "agreed", "prepared"]
    position: Text | None = None
    name: Text | None = None


class ReportDetails(Section):
    """What the report says of itself. While a required item is missing, the report is a draft."""

    title: Text | None = None
    """The document's name, in place of the method's."""
    number: Text | None = None
    date: Date | None = None
    supersedes: Superseded | None = None
    """The report that this one replaces."""
    customer: Customer = Customer()
    organisation: Organisation = Organisation()
    object: TestedObject = TestedObject()
    programme: Text | None = None
    """The test programme and method."""
    period: Period | None = None
    """The first and last day of the test."""
    received: Date | None = None
    """The day on which the items were received."""
    sampling: Text | None = None
    """Who chose the items, when and how."""
    location: Text | None = None
    """Where the test was done."""
    conditions: Sentences = Field(default_factory=list)
    """The conditions of the test."""
    deviations: Sentences | None = None
    """From the programme. An empty list states that there were none."""
    equipment: list[Equipment] = Field(default_factory=list)
    photographs: list[Photograph] = Field(default_factory=list)
    appendices: list[Appendix] = Field(default_factory=list)
    formula_checks: list[FormulaCheck] = Field(default_factory=list)
    sources: list[Text] = Field(default_factory=list)
    """Further documents for the list of sources, each cited in full."""
    abbreviations: dict[Text, Text] = Field(default_factory=dict)
    """Further abbreviations, as `abbreviation: meaning`."""
    recommendations: list[Text] = Field(default_factory=list)
    signatures: list[Signature] = Field(default_factory=list)


class CommonParams(Section):
    method: str
    language: Literal["en", "ru"] = "en"
    """The language of the report and of error messages."""
    notebook: Text | None = None
    """An edited copy of the method's notebook."""
    templates: Text | None = None
    """A folder whose templates override the built-in ones."""
    extra_files: list[InputFile] = Field(default_factory=list)
    """Further files to attach to the report, such as those that an edited notebook reads."""
    report: ReportDetails = ReportDetails()
    accepted_reservations: dict[ReservationCode, Text] = Field(default_factory=dict)
    """The reservations that the parties accept, as `code: their reason`. The verdict is then plain."""

    @field_validator("accepted_reservations", mode="before")
    @classmethod
    def _require_reasons(cls, accepted: Any) -> Any:
        message = _("the report prints why the parties accept this reservation. Write their reason.")
        given = accepted.items() if isinstance(accepted, dict) else ()
        if unexplained := [(code, message) for code, reason in given if not str(reason or "").strip()]:
            raise ParameterError(*unexplained)
        return accepted

    def is_reserved(self, codes: Iterable[ReservationCode]) -> bool:
        """Whether any of a pass's reservations is one that the parties have not accepted."""
        return any(code not in self.accepted_reservations for code in codes)
