"""What a verification found, for people and for programs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import Enum
from itertools import chain, count
from pathlib import Path

from relia.errors import BuildError, InputError
from relia.language import N_, _

INCOMPLETE_STATUS = 4
Area = tuple[float, float, float, float]  # left, top, right and bottom, in points from the page's top left corner
_MM = 72 / 25.4


class Mark(Enum):
    AGREES = N_("agrees")
    DIFFERS = N_("DIFFERS")
    NOTE = N_("note")
    UNCHECKED = N_("unchecked")
    CORRECTED = N_("CORRECTED")
    WARNING = N_("WARNING")
    NEEDED = N_("NEEDED")
    UNCONFIRMED = N_("UNCONFIRMED")


@dataclass(frozen=True)
class Signer:
    """None stands for what was not checked."""

    name: str
    field: str
    signed_at: datetime | None  # by the signer's own clock
    intact: bool | None
    covers_content: bool | None
    trusted: bool | None


@dataclass(frozen=True)
class Finding:
    """`code` names the check, and never changes: programs test for it."""

    mark: Mark
    text: str
    code: str = ""
    page: int | None = None  # from 1
    area: Area | None = None
    signer: Signer | None = None

    @property
    def line(self) -> str:
        # Names come from the file, and must not be able to write a line of their own.
        shown = "".join(c if c.isprintable() else "?" for c in self.text.replace("\u00a0", " "))
        return f"{_(self.mark.value):<13} {shown}"


def differ(message: str) -> list[Finding]:
    """Why there is nothing to compare, line by line."""
    return [Finding(Mark.DIFFERS, line, "unreadable") for line in message.splitlines()]


def on_page(code: str, page: int, area: Area | None, fault: str) -> Finding:
    """A difference, with its place."""
    if area is None:
        return Finding(Mark.DIFFERS, _("page {page}: {fault}").format(page=page, fault=fault), code, page)
    left, top, right, bottom = (round(side / _MM) for side in area)
    message = _("page {page}, {top}–{bottom} mm from the top and {left}–{right} mm from the left: {fault}")
    text = message.format(page=page, left=left, top=top, right=right, bottom=bottom, fault=fault)
    return Finding(Mark.DIFFERS, text, code, page, area)


def excerpt(text: str, length: int = 70) -> str:
    flat = " ".join(text.split())
    return flat if len(flat) <= length else flat[: length - 1] + "…"


@dataclass(frozen=True)
class Verification:
    findings: tuple[Finding, ...]
    pages_compared: bool  # with pages that were built again
    pictures: Mapping[int, bytes] = field(default_factory=dict)  # on request, a PNG of each page that differs

    @property
    def passed(self) -> bool:
        return not self._has(Mark.DIFFERS, Mark.NEEDED, Mark.UNCONFIRMED)

    @property
    def complete(self) -> bool:
        """Whether all was compared, and left no doubt."""
        return self.passed and not self._has(Mark.UNCHECKED, Mark.CORRECTED, Mark.WARNING)

    @property
    def signers(self) -> tuple[Signer, ...]:
        return tuple(finding.signer for finding in self.findings if finding.signer)

    def status(self, *, strict: bool = False) -> int:
        """The command's exit status."""
        if self._has(Mark.DIFFERS, Mark.UNCONFIRMED):
            return BuildError.status
        if self._has(Mark.NEEDED):
            return INCOMPLETE_STATUS if strict else InputError.status
        return INCOMPLETE_STATUS if strict and not self.complete else 0

    @property
    def conclusion(self) -> str:
        if self._has(Mark.DIFFERS):
            return _("NOT VERIFIED: the report is not what its inputs give.")
        if self._has(Mark.UNCONFIRMED):
            return _("Not confirmed: only the release that built this report can check it. Better, ask for a new one.")
        if self._has(Mark.NEEDED):
            return _("No conclusion: the report cannot be checked without the authors' notebook or templates.")
        if self._has(Mark.UNCHECKED) or not self.pages_compared:
            sentences = [
                _("Verified in part: the results and the summary agree. The lines above say what was not compared.")
            ]
        else:
            sentences = [_("Verified: the report is what its inputs give.")]
        if self._has(Mark.CORRECTED):
            sentences.append(_("relia has since corrected some of its results: see above before you rely on them."))
        if self._has(Mark.WARNING):
            sentences.append(_("Read the warnings above."))
        return " ".join(sentences)

    def write_pictures(self, folder: Path) -> list[Path]:
        """As page-N.png. Nothing in the folder is overwritten."""
        written = []
        try:
            for page, picture in self.pictures.items():
                folder.mkdir(parents=True, exist_ok=True)
                names = chain([f"page-{page}.png"], (f"page-{page}-{copy}.png" for copy in count(2)))
                written.append(next(folder / name for name in names if not (folder / name).exists()))
                written[-1].write_bytes(picture)
        except OSError as error:
            message = _("{folder} cannot be written: {reason}.").format(folder=folder, reason=error.strerror)
            raise BuildError(message) from error
        return written

    def _has(self, *marks: Mark) -> bool:
        return any(finding.mark in marks for finding in self.findings)
