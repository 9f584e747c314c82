"""What follows the conclusion: the lists of abbreviations and sources, the photographs and the user's appendices."""

import re
from collections.abc import Iterator
from typing import Any

from relia.document.blocks import Figure, Heading, Items, Paragraph, Part, introduced, paragraph
from relia.document.frames import from_grid
from relia.document.markdown import Markdown
from relia.document.rich_text import joined, reference
from relia.errors import BuildError, InputError
from relia.inputs.common import ReportDetails
from relia.inputs.loading import Inputs
from relia.inputs.method import Document
from relia.inputs.pictures import Picture
from relia.inputs.supplements import Grid, Supplements
from relia.language import N_, _, ngettext

_ABBREVIATIONS = (
    N_("CSV — a table as text, with a separator between its cells"),
    N_("GOST — an interstate standard, or with R a Russian national one"),
    N_("RMS — root mean square"),
    N_("MTBF — mean time between failures"),
    N_("SHA-256 — a file's digest, which changes if any byte of the file does"),
)


def lists(document: Document, details: ReportDetails, words: str) -> Iterator[Part]:
    """`words` are those of the report. Only the abbreviations among them are listed, and all the user's own."""
    sources = [_(source) for source in document.sources]
    sources.append(_("GOST 7.32-2017. The research report. Structure and rules of presentation."))
    if details.organisation.accreditation:
        sources.append(
            _("ISO/IEC 17025:2017. General requirements for the competence of testing and calibration laboratories.")
        )
    words = " ".join([words, *sources])
    offered = (re.split(r"\s—\s", _(entry), maxsplit=1) for entry in (*_ABBREVIATIONS, *document.abbreviations))
    used = {short: meaning for short, meaning in offered if _stands_in(words, short)} | details.abbreviations
    if used:
        yield Heading(_("Abbreviations"), label="abbreviations")
        for short in sorted(used, key=lambda short: short.casefold().lstrip("[")):
            yield Paragraph(f"{short}\u00a0— {used[short]}")
    yield Heading(_("Sources"), label="sources")
    yield Items([*sources, *details.sources], numbered=True)


def _stands_in(words: str, short: str) -> bool:
    return short in words and bool(re.search(rf"(?<![\w-]){re.escape(short)}(?![\w-])", words))


def mentions(details: ReportDetails) -> Iterator[Part]:
    """The text refers to each appendix."""
    if details.photographs:
        yield paragraph(_("The photographs are in appendix {n}."), n=reference("photographs"))
    if details.appendices:
        count = min(len(details.appendices), 2)
        numbers = joined([reference(f"own-appendix-{n}") for n in range(len(details.appendices))], ", ")
        sentence = ngettext(
            "The authors' further material is in appendix {numbers}.",
            "The authors' further material is in appendices {numbers}.",
            count,
        )
        yield paragraph(sentence, numbers=numbers)


def appendices(inputs: Inputs[Any, Any], supplements: Supplements) -> Iterator[Part]:
    details: ReportDetails = inputs.params.report
    if details.photographs:
        yield Heading(_("Photographs"), label="photographs")
        yield from _photographs(details, supplements.photographs)
    for position, (appendix, content) in enumerate(zip(details.appendices, supplements.appendices, strict=True)):
        yield Heading(appendix.title, label=f"own-appendix-{position}")
        if isinstance(content, Picture):
            yield introduced(_("See figure {n}."), Figure(appendix.title, content.content, content.media_type))
        elif isinstance(content, Grid):
            yield introduced(_("See table {n}."), from_grid(appendix.title, content))
        else:
            try:
                yield list(
                    Markdown(content.pictures.__getitem__, under=1, scope=f"{position}-tex").blocks(content.tokens)
                )
            except BuildError as error:
                problem = inputs.file.problem(f"report.appendices.{position}.file", f"{appendix.file}: {error}")
                raise InputError(problem) from error


def _photographs(details: ReportDetails, pictures: tuple[Picture, ...]) -> Iterator[Part]:
    for subject, caption in (("object", _("The object")), ("failure", _("A failure"))):
        figures = [
            Figure(photograph.caption or caption, picture.content, picture.media_type)
            for photograph, picture in zip(details.photographs, pictures, strict=True)
            if photograph.of == subject
        ]
        count = min(len(figures), 2)
        if subject == "object":
            sentence = ngettext("Figure {numbers} shows the object.", "Figures {numbers} show the object.", count)
        else:
            sentence = ngettext("Figure {numbers} shows a failure.", "Figures {numbers} show failures.", count)
        if figures:
            yield paragraph(sentence, numbers=joined([reference(figure.label) for figure in figures], ", "))
            yield from figures
