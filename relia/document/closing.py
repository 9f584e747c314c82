"""The parts that `Report.finish` writes: the title page, the conclusion's end, and the last two appendices."""

import base64
from collections.abc import Iterator, Sequence
from typing import Any

from relia import installation, registry
from relia.document.blocks import (
    MARKS,
    Check,
    Figure,
    Formula,
    Heading,
    Items,
    Origin,
    Paragraph,
    Part,
    Preformatted,
    Remark,
    Signatures,
    Table,
    TitlePage,
    introduced,
    paragraph,
)
from relia.document.listing import facts
from relia.document.numbers import day
from relia.document.reservations import table_of_assumptions
from relia.document.rich_text import Inline, joined, text
from relia.inputs.common import ReportDetails
from relia.inputs.files import digest, display_name
from relia.inputs.loading import Inputs
from relia.inputs.logo import read_logo
from relia.language import _, ngettext


def title_page(inputs: Inputs[Any, Any], *, name: str, title: str, source: str, draft: bool) -> TitlePage:
    details: ReportDetails = inputs.params.report
    name, accreditation, earlier = details.title or name, details.organisation.accreditation, details.supersedes
    logo = None
    if details.organisation.logo:
        media_type, content = read_logo(inputs.files, details.organisation.logo.file)
        logo = Figure("", base64.b64encode(content).decode(), media_type)
    return TitlePage(
        language=inputs.params.language,
        name=_("{name} No. {number}").format(name=name, number=details.number) if details.number else name,
        title=title,
        source=_("Calculated according to {source}").format(source=source),
        subject=", ".join(filter(None, (details.object.name, details.object.designation))),
        date=day(details.date) if details.date else "",
        timestamp=details.date.isoformat() if details.date else "",
        draft=draft,
        organisation=details.organisation.name or "",
        address=details.organisation.address or "",
        logo=logo,
        approved=_signers(details, "approved"),
        agreed=_signers(details, "agreed"),
        city=details.organisation.city or "",
        accreditation=_("Accreditation: {number}").format(number=accreditation) if accreditation else "",
        supersedes=_("Replaces No. {number}").format(number=earlier.number) if earlier else "",
    )


def sign_off(details: ReportDetails, *, plan_only: bool, of_a_test: bool = True) -> Iterator[Part]:
    if of_a_test and not plan_only:
        yield Paragraph(_("The results relate only to the items tested and to the data that this report lists."))
    elif not plan_only:
        yield Paragraph(_("The results relate only to the items and the data that this report lists."))
    if details.organisation.accreditation:
        yield Paragraph(_("This document may be reproduced only in full, unless the laboratory agrees otherwise."))
    yield Signatures(_signers(details, "prepared"))


def assumptions(remarks: Sequence[Remark], formulas: Sequence[Formula], checks: Sequence[Check] = ()) -> Iterator[Part]:
    yield Heading(_("Assumptions and departures from the source"), label="assumptions")
    yield from table_of_assumptions(checks)
    headings = {
        Origin.DEFAULT: _("Values assumed by default"),
        Origin.RECONSTRUCTED: _("Formulas reconstructed from an illegible copy of the source"),
        Origin.OWN_RULE: _("Rules adopted where the source is silent"),
        Origin.DEPARTURE: _("Departures from the source"),
    }
    any_listed = False
    for origin, heading in headings.items():
        items: list[Inline] = [remark.text for remark in remarks if remark.origin is origin]
        if marked := [text("({n})", n=formula) for formula in formulas if formula.origin is origin]:
            sentence = ngettext(
                "In this report, formula {numbers}.", "In this report, formulas {numbers}.", min(len(marked), 2)
            )
            items.append(text(sentence, numbers=joined(marked, ", ")))
        if items:
            any_listed = True
            yield Heading(f"{heading} ({MARKS[origin]})" if origin in MARKS else heading, 2)
            yield Items(items)
    if not any_listed:
        yield Paragraph(_("No default was assumed, and the calculation does not depart from the source."))


def reproduction(inputs: Inputs[Any, Any]) -> Iterator[Part]:
    yield Heading(_("How to reproduce this report"), label="reproduction")
    files = [(display_name(name), len(content), digest(content)) for name, content in inputs.files.used.items()]
    yield introduced(
        _("The report was computed from the files of table {n}. They are attached to its PDF, with the results."),
        Table(_("Input files"), [_("File"), _("Bytes"), "SHA-256"], files, "lrl"),
    )
    for reading in inputs.readings:
        read_as = [
            (_("Column “{header}”").format(header=row[0]), "; ".join(filter(None, row[1:])))
            for row in reading.column_rows()
        ]
        table = facts(_("How {file} was read").format(file=reading.file), [*reading.facts(), *read_as])
        yield introduced(_("Table {n} says how {file} was understood."), table, file=reading.file)
    versions = ", ".join(f"{name}\u00a0{version}" for name, version in installation.software_names().items())
    yield paragraph(_("Software: {versions}. The pages are laid out after GOST 7.32-2017."), versions=versions)
    if plugin := registry.describe_plugin(inputs.params.method):
        sentence = _("The method is no part of relia. It comes from the plug-in {name} {version} (build {build}).")
        yield paragraph(sentence, name=plugin["name"], version=plugin["version"], build=plugin["sha256"][:12])


def command(overrides: Sequence[str], *, own_notebook: bool, own_templates: bool) -> Iterator[Part]:
    """The end of the last appendix."""
    if changes := [change for change in overrides if not change.startswith("language=")]:
        yield Paragraph(_("These values took the place of those in the parameter file:"))
        yield Items([_without_folders(change) for change in changes])
    line = "relia verify report.pdf"
    if own_notebook:
        yield Paragraph(_("An edited copy of the method's notebook was used. Ask the authors for it, and read it."))
        line += " --notebook NOTEBOOK.ipynb"
    if own_templates:
        yield Paragraph(_("The authors' own templates were used. Ask the authors for them."))
        line += " --templates FOLDER"
    yield Paragraph(_("This command computes the report again from the attached files, and says what agrees:"))
    yield Preformatted(line)


def _signers(details: ReportDetails, role: str) -> list[tuple[str, str]]:
    """One blank place where nobody is named."""
    return [(one.position or "", one.name or "") for one in details.signatures if one.role == role] or [("", "")]


def _without_folders(change: str) -> str:
    key, _equals, value = change.partition("=")
    return f"{key} = {display_name(value.strip())}"
