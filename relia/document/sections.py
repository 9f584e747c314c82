"""The sections that every method's report has. Their order is that of the freight-car standard's clause A.16."""

from collections.abc import Iterator, Sequence
from typing import Literal

from relia.document import back_matter, issuing
from relia.document.blocks import Heading, Items, Paragraph, Part, paragraph
from relia.document.numbers import day
from relia.document.rich_text import Inline, joined, text
from relia.inputs.common import Period, ReportDetails
from relia.language import _, pgettext

SectionName = Literal["sample", "statistics", "estimates", "norms", "conformity", "frequent-failures"]


def identification(details: ReportDetails, *, source: str, plan_only: bool, of_a_test: bool = True) -> Iterator[Part]:
    """Items 1 to 4: the object, its maker and specification, the programme, and the dates."""
    item, customer = details.object, details.customer
    yield Heading(_("Object of the test") if of_a_test else _("Object of the assessment"))
    yield _stated(_("Name"), item.name)
    yield _stated(_("Designation"), item.designation)
    yield _if_given(_("Customer"), ", ".join(filter(None, (customer.name, customer.address, customer.contact))))
    yield _if_given(_("Date of receipt"), day(details.received) if details.received else None)
    yield _if_given(_("Sampling"), details.sampling)
    yield back_matter.mentions(details)
    yield Heading(_("Manufacturer and specification"))
    yield _stated(_("Manufacturer"), item.manufacturer)
    yield _stated(_("Made to"), item.specification)
    yield Heading(_("Test programme and method") if of_a_test else _("Programme and method"))
    yield _stated(_("Test programme") if of_a_test else _("Programme"), details.programme)
    yield paragraph(
        _("The calculation follows {source}. References to the source are to this document."), source=source
    )
    yield _if_given(_("Accreditation of the laboratory"), details.organisation.accreditation)
    yield _if_given(_("Place of the test") if of_a_test else _("Place of the work"), details.location)
    yield issuing.circumstances(details)
    yield Heading(_("Dates of the test") if of_a_test else _("Period covered"))
    yield _dates(details.period, plan_only=plan_only, of_a_test=of_a_test)


def _dates(period: Period | None, *, plan_only: bool, of_a_test: bool) -> Paragraph:
    if period is None:
        return Paragraph(_("The dates are not yet set.") if plan_only else _("The dates are not stated."))
    if not of_a_test:
        sentence = _("The report covers the time from {start} to {end}.")
    elif plan_only:
        sentence = _("The test is planned from {start} to {end}.")
    else:
        sentence = _("The test ran from {start} to {end}.")
    return paragraph(sentence, start=period.start, end=period.end)


def heading(name: SectionName, *, plan_only: bool) -> Heading:
    """Of items 5 to 10, which each method fills itself. The name is also the label that references use."""
    title = {
        "sample": _("Observed sample"),
        "statistics": _("Statistical data"),
        "estimates": _("Estimates and confidence bounds"),
        "norms": _("Norms and other inputs"),
        "conformity": _("How the results will be judged") if plan_only else _("Conclusions on conformity"),
        "frequent-failures": _("The most frequent failures and their causes"),
    }[name]
    return Heading(title, label=name)


def recommendations(details: ReportDetails, derived: Sequence[Inline] = ()) -> Iterator[Part]:
    """Item 11: the user's own recommendations, then those that follow from the calculation."""
    yield Heading(_("Recommendations"))
    if details.recommendations:
        yield Paragraph(_("The authors of the report recommend the following."))
        yield Items(details.recommendations, numbered=True)
    if derived:
        yield Paragraph(_("The calculation leads to these recommendations."))
        yield Items(derived, numbered=True)
    if not details.recommendations and not derived:
        yield Paragraph(_("No recommendations are made."))


def missing_items(details: ReportDetails, *, plan_only: bool) -> list[str]:
    """What a finished report must state and this one does not, with the key that would state it."""
    required = [
        (_("the object's name"), "object.name", details.object.name),
        (_("its designation"), "object.designation", details.object.designation),
        (_("the manufacturer"), "object.manufacturer", details.object.manufacturer),
        (_("the specification"), "object.specification", details.object.specification),
        (_("the test programme"), "programme", details.programme),
        (_("the dates of the test"), "period", plan_only or details.period),
    ]
    return [f"{name} (report.{key})" for name, key, value in required if not value]


def _stated(name: str, value: str | None) -> Paragraph:
    value = (value or "").strip() or _("not stated")
    line = text(pgettext("a stated item", "{name}: {value}"), name=name, value=value)
    return Paragraph(joined([line, "" if value[-1] == "." else "."], ""))


def _if_given(name: str, value: str | None) -> Paragraph | None:
    return _stated(name, value) if value else None
