"""What ISO/IEC 17025, clause 7.8, asks of a report beyond its results."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace

from relia.document.blocks import (
    Caution,
    Formula,
    Heading,
    Items,
    Origin,
    Paragraph,
    Part,
    Table,
    introduced,
    paragraph,
)
from relia.document.mathml import spoken
from relia.document.numbers import NO_VALUE, day, listed
from relia.document.rich_text import Field, joined
from relia.inputs.common import ReportDetails
from relia.inputs.issuing import FormulaCheck
from relia.language import _


def circumstances(details: ReportDetails) -> Iterator[Part]:
    """The subsections on the conditions, the equipment and the deviations, where the user gives them."""
    if details.conditions:
        yield Heading(_("Conditions of the test"), 2)
        yield _sentences(details.conditions)
    if details.equipment:
        header = [_("Instrument"), _("Serial or inventory number"), _("Calibrated until")]
        rows: list[list[Field]] = [
            [one.name, one.number or NO_VALUE, one.calibrated_until] for one in details.equipment
        ]
        if any(one.last_used for one in details.equipment):
            header.append(_("Last used"))
            rows = [[*row, one.last_used] for row, one in zip(rows, details.equipment, strict=True)]
        yield Heading(_("Measuring and test equipment"), 2)
        table = Table(_("Equipment used"), header, rows, "ll".ljust(len(header), "c"))
        yield introduced(_("Table {n} lists the equipment."), table)
    if details.deviations is not None:
        yield Heading(_("Deviations from the programme"), 2)
        yield _sentences(details.deviations or [_("There were no deviations from the programme.")])


def supersession(details: ReportDetails) -> Iterator[Part]:
    if earlier := details.supersedes:
        sentence = _("This document replaces No. {number}.")
        if earlier.date:
            sentence = _("This document replaces No. {number} of {date}.")
        said = paragraph(sentence, number=earlier.number, date=earlier.date).text
        reason = earlier.reason and _("The reason: {reason}").format(reason=ended(earlier.reason))
        yield Paragraph(joined([said, reason]))


def cautions_on_details(details: ReportDetails) -> Iterator[Caution]:
    yield from _expired_calibrations(details)
    if details.organisation.accreditation and (missing := _missing_items(details)):
        message = _("ISO/IEC 17025 (7.8) asks an accredited laboratory to state also {items}.")
        yield Caution("incomplete", message.format(items=", ".join(missing)))


def cautions(details: ReportDetails, formulas: Sequence[Formula]) -> Iterator[Caution]:
    yield from cautions_on_details(details)
    symbols = dict.fromkeys(symbol_of(one) for one in formulas if one.origin is Origin.RECONSTRUCTED)
    for check in details.formula_checks:
        if _key(check.formula) not in map(_key, symbols):
            message = _(
                'A comparison is recorded for the formula "{formula}", but no formula marked † has that symbol. '
                "Their symbols are: {symbols}."
            )
            yield Caution("formula-not-found", message.format(formula=check.formula, symbols=listed(symbols) or "—"))
        elif check.difference:
            yield formula_differs(check)


def formula_differs(check: FormulaCheck) -> Caution:
    message = _("The formula for {formula} differs from a clean copy of the source: {difference}")
    message = message.format(formula=check.formula, difference=ended(check.difference or ""))
    return Caution("formula-differs", message, could_change_verdict=True)


def with_comparisons(formula: Formula, checks: Sequence[FormulaCheck]) -> Formula:
    """A reconstructed formula, with the record of who compared it with a clean copy."""
    if formula.origin is not Origin.RECONSTRUCTED or not checks:
        return formula
    key = _key(symbol_of(formula))
    return replace(formula, compared=" ".join(_comparison(one) for one in checks if _key(one.formula) == key))


def symbol_of(formula: Formula) -> str:
    """The left side of its first line, without an argument. Unlike its number, that does not change with the data."""
    left = spoken(formula.lines[0]).partition("=")[0] if formula.lines else ""
    left = re.sub(r"(?<![_^])\(.*", "", left)
    return unicodedata.normalize("NFKC", re.sub(r"[()\s]", "", left)).replace("−", "-")


def ended(sentence: str) -> str:
    sentence = sentence.strip()
    return sentence if sentence.endswith((".", "!", "?")) else sentence + "."


def _key(symbol: str) -> str:
    """A Greek letter may be typed by its name, and an index with or without its sign."""

    def named(letter: re.Match[str]) -> str:
        name = unicodedata.name(letter[0]).rpartition(" ")[2].lower().replace("lamda", "lambda")
        return name.title() if letter[0].isupper() else name

    symbol = unicodedata.normalize("NFKC", symbol).replace("−", "-")
    return re.sub(r"[_^{}()\\\s]", "", re.sub("[Α-ΡΣ-Ωα-ω]", named, symbol))


def _comparison(check: FormulaCheck) -> str:
    edition = f" ({check.edition})" if check.edition else ""
    who = ", ".join(filter(None, (check.by, day(check.date) if check.date else "")))
    record = ended(_("Compared with a clean copy{edition} by: {who}").format(edition=edition, who=who))
    if check.difference:
        return f"{record} {_('It differs: {difference}').format(difference=ended(check.difference))}"
    return f"{record} {_('The two agree.')}"


def _sentences(sentences: Sequence[str]) -> Part:
    return Paragraph(ended(sentences[0])) if len(sentences) == 1 else Items(sentences)


def _expired_calibrations(details: ReportDetails) -> Iterator[Caution]:
    end = details.period.end if details.period else details.date
    for one in details.equipment:
        needed = one.last_used or end
        if one.calibrated_until and needed and one.calibrated_until < needed:
            name = _("{name} No. {number}").format(name=one.name, number=one.number) if one.number else one.name
            message = _("{equipment}: its calibration ends on {until}, but it must hold until {needed}.")
            message = message.format(equipment=name, until=day(one.calibrated_until), needed=day(needed))
            yield Caution("calibration-expired", message)


def _missing_items(details: ReportDetails) -> list[str]:
    """Those of 7.8.2.1 and 7.8.8 whose lack does not already make the report a draft."""
    approvers = [one for one in details.signatures if one.role == "approved" and (one.name or one.position)]
    equipment = details.equipment
    required = [
        (_("the report's number"), "number", details.number),
        (_("the date of issue"), "date", details.date),
        (_("the laboratory's name"), "organisation.name", details.organisation.name),
        (_("the laboratory's address"), "organisation.address", details.organisation.address),
        (_("the customer"), "customer.name", details.customer.name),
        (_("the place of the test"), "location", details.location),
        (_("who approves the report"), "signatures", approvers),
        (_("each instrument's number"), "equipment", all(one.number for one in equipment)),
        (_("each instrument's calibration"), "equipment", all(one.calibrated_until for one in equipment)),
        (_("the reason for the replacement"), "supersedes.reason", not details.supersedes or details.supersedes.reason),
    ]
    return [f"{name} (report.{key})" for name, key, value in required if not value]
