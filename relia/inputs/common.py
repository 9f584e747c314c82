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
    """Name — as the title page gives it."""
    address: Text | None = None
    """Address — its postal address."""
    city: Text | None = None
    """City — for the foot of the title page."""
    accreditation: Text | None = None
    """Accreditation — its number. With it, a report that lacks an item of ISO/IEC 17025 gets a warning."""
    logo: InputFile | None = None
    """Logo — a PNG or JPEG picture for the title page."""


class TestedObject(Section):
    __test__ = False  # not a pytest class

    name: Text | None = None
    """Name — what the product is called."""
    designation: Text | None = None
    """Designation — its model or drawing number."""
    manufacturer: Text | None = None
    """Manufacturer — who made it."""
    specification: Text | None = None
    """Specification — the document that the object is made to."""


class Period(Section):
    start: Date
    """First day — of the test."""
    end: Date
    """Last day — of the test."""

    def conflicts(self) -> Iterator[Conflict]:
        if self.end < self.start:
            yield "end", _("the period ends before it starts. Correct one of the dates.")


class Signature(Section):
    role: Literal["approved", "agreed", "prepared"]
    """Role — it sets where the signature stands.

    approved: Approves
    agreed: Agrees
    prepared: Prepared the report
    """
    position: Text | None = None
    """Position — the signer's job title."""
    name: Text | None = None
    """Name — printed beside the line."""


class ReportDetails(Section):
    """What the report says of itself. While a required item is missing, the report is a draft."""

    title: Text | None = None
    """Title — the document's name, in place of the method's."""
    number: Text | None = None
    """Report number — as your organisation registers it."""
    date: Date | None = None
    """Date of issue — the date on the title page."""
    supersedes: Superseded | None = None
    """Superseded report — the report that this one replaces."""
    customer: Customer = Customer()
    """Customer — who ordered the test."""
    organisation: Organisation = Organisation()
    """Organisation — the one that issues the report."""
    object: TestedObject = TestedObject()
    """Object — what was tested or observed."""
    programme: Text | None = None
    """Programme — the test programme and method."""
    period: Period | None = None
    """Dates of the test — its first and last day."""
    received: Date | None = None
    """Date received — the day on which the items were received."""
    sampling: Text | None = None
    """Sampling — who chose the items, when and how."""
    location: Text | None = None
    """Location — where the test was done."""
    conditions: Sentences = Field(default_factory=list)
    """Conditions — those under which the test was done."""
    deviations: Sentences | None = None
    """Deviations — from the programme. An empty list states that there were none."""
    equipment: list[Equipment] = Field(default_factory=list)
    """Equipment — the test rigs and measuring instruments."""
    photographs: list[Photograph] = Field(default_factory=list)
    """Photographs — of the object and its failures."""
    appendices: list[Appendix] = Field(default_factory=list)
    """Appendices — your own texts, pictures and tables."""
    formula_checks: list[FormulaCheck] = Field(default_factory=list)
    """Checks of formulas — who compared a reconstructed (†) formula with a clean copy of the source."""
    sources: list[Text] = Field(default_factory=list)
    """Sources — further documents for the list of sources, each cited in full."""
    abbreviations: dict[Text, Text] = Field(default_factory=dict)
    """Abbreviations — further ones, each with its meaning."""
    recommendations: list[Text] = Field(default_factory=list)
    """Recommendations — printed in the conclusion."""
    signatures: list[Signature] = Field(default_factory=list)
    """Signatures — who approves, agrees and prepared the report."""


class CommonParams(Section):
    method: str
    """Method — the name of the method that the report follows."""
    language: Literal["en", "ru"] = "en"
    """Language — of the report and of its error messages.

    en: English
    ru: Russian
    """
    notebook: Text | None = None
    """Notebook — an edited copy of the method's notebook."""
    templates: Text | None = None
    """Templates — a folder whose templates override the built-in ones."""
    extra_files: list[InputFile] = Field(default_factory=list)
    """Attached files — further files to attach to the report, such as those that an edited notebook reads."""
    report: ReportDetails = ReportDetails()
    """Title page — what the report says of itself. While a required item is missing, the report is a draft."""
    accepted_reservations: dict[ReservationCode, Text] = Field(default_factory=dict)
    """Accepted reservations — those that the parties accept, each with their reason. The verdict is then plain.

    norm-not-shown: The exact bound is short of the norm
    wear-out: Wear-out
    early-failures: Early failures
    units-differ: The units differ
    restoration-spread: Restoration times vary widely
    claims-may-be-late: Claims may be late
    rests-on-fixes: The pass rests on the fixes
    data-in-doubt: The records are in doubt
    """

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
