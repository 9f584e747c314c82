"""The sections that every method's report has. Their order is that of the freight-car standard's clause A.16."""

from collections.abc import Iterator, Sequence
from typing import Literal

from relia.document.blocks import Heading, Items, Paragraph, Part, paragraph
from relia.document.rich_text import Inline, joined, text
from relia.inputs.common import ReportDetails
from relia.language import _

SectionName = Literal["sample", "statistics", "estimates", "norms", "conformity", "frequent-failures"]


def identification(details: ReportDetails, *, source: str, plan_only: bool) -> Iterator[Part]:
    """Items 1 to 4: the object, its maker and specification, the programme, and the dates."""
    item = details.object
    yield Heading(_("Object of the test"))
    yield _stated(_("Name"), item.name)
    yield _stated(_("Designation"), item.designation)
    yield Heading(_("Manufacturer and specification"))
    yield _stated(_("Manufacturer"), item.manufacturer)
    yield _stated(_("Made to"), item.specification)
    yield Heading(_("Test programme and method"))
    yield _stated(_("Test programme"), details.programme)
    yield paragraph(
        _("The calculation follows {source}. References to the source are to this document."), source=source
    )
    yield Heading(_("Dates of the test"))
    if period := details.period:
        sentence = (
            _("The test is planned from {start} to {end}.") if plan_only else _("The test ran from {start} to {end}.")
        )
        yield paragraph(sentence, start=period.start, end=period.end)
    else:
        yield Paragraph(_("The dates are not yet set.") if plan_only else _("The dates are not stated."))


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
    return Paragraph(joined([text("{name}: {value}", name=name, value=value), "" if value[-1] == "." else "."], ""))
