"""The steps of a verification. The only code that it runs is the installed one, and what the verifier names."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum
from itertools import islice
from pathlib import Path
from typing import Any

from relia import installation
from relia.inputs.files import Files, digest
from relia.language import N_, _, choose_language
from relia.run import manifest
from relia.run.builder import Builder
from relia.run.job import DEFAULT_TIMEOUT, Failed, Job, fair_share_of_memory
from relia.run.verification.comparison import TOLERANCE, differing_pages, differing_results, last_pages_text
from relia.run.verification.evidence import Evidence, Record, Unverifiable, gather

_SHOWN_DIFFERENCES = 10


class Mark(Enum):
    AGREES = N_("agrees")
    DIFFERS = N_("DIFFERS")
    NOTE = N_("note")


@dataclass(frozen=True)
class Finding:
    mark: Mark
    text: str

    @property
    def line(self) -> str:
        # Names come from the file, and must not be able to write a line of their own.
        return f"{_(self.mark.value):<12}{''.join(c if c.isprintable() else '?' for c in self.text)}"


@dataclass(frozen=True)
class Verification:
    findings: tuple[Finding, ...]
    pages_compared: bool

    @property
    def passed(self) -> bool:
        return all(finding.mark is not Mark.DIFFERS for finding in self.findings)

    @property
    def conclusion(self) -> str:
        if not self.passed:
            return _("NOT VERIFIED: the report is not what its inputs give.")
        if self.pages_compared:
            return _("Verified: the report is exactly what its inputs give.")
        return _("The results are verified, but the pages could not be compared. Check them against results.json.")


def verify(
    path: Path,
    builder: Builder,
    *,
    notebook: Path | None = None,
    templates: Path | None = None,
    language: str | None = None,
    timeout: float = DEFAULT_TIMEOUT,
) -> Verification:
    choose_language(language or "en")
    findings: list[Finding] = []
    same_software = word_skipped = False
    try:
        evidence = gather(path)
        record = evidence.record
        choose_language(language or record.language)
        findings += _digests(evidence, in_folder=path.is_dir())
        same_software = (record.versions, record.relia_sha256) == (
            installation.versions(),
            installation.source_digest(),
        )
        if "report.docx" in evidence.files and record.pandoc != installation.pandoc_version():
            message = _('report.docx was not compared: that needs the "word" extra, with pypandoc-binary {version}')
            findings.append(Finding(Mark.NOTE, message.format(version=record.pandoc)))
            evidence = replace(
                evidence, files={name: content for name, content in evidence.files.items() if name != "report.docx"}
            )
            word_skipped = True
        computed = builder.build(_job(evidence, _named_programs(record, notebook, templates), same_software, timeout))
        if isinstance(computed, Failed):
            raise Unverifiable(_("the report could not be computed again:") + "\n" + computed.message)
        findings += _same_inputs(record, computed.files)
        findings += _results(evidence, computed.files, exact=same_software)
        findings += _pages(evidence, computed.files) if same_software else _other_software(evidence)
    except Unverifiable as error:
        findings += [Finding(Mark.DIFFERS, line) for line in str(error).splitlines()]
    return Verification(tuple(findings), same_software and not word_skipped)


def _finding(agrees: bool, subject: str, fault: str) -> Finding:
    return Finding(Mark.AGREES, subject) if agrees else Finding(Mark.DIFFERS, f"{subject}: {fault}")


def _digests(evidence: Evidence, *, in_folder: bool) -> Iterator[Finding]:
    record, attached = evidence.record, evidence.attached_record
    changed = _("it is missing, or does not match its digest in the manifest")
    for entry in record.inputs:
        content = evidence.input(entry.attachment)
        subject = _("the input {file} (SHA-256 {digest})").format(file=entry.attachment, digest=entry.sha256)
        yield _finding(content is not None and digest(content) == entry.sha256, subject, changed)
    stated = [(record, evidence.files)] * in_folder + [(attached, evidence.attached)] * (attached is not None)
    for owner, files in stated:
        for name, expected in owner.outputs.items() if owner else ():
            if name not in files or digest(files[name]) != expected:
                yield Finding(Mark.DIFFERS, f"{name}: {changed}")
    if attached and attached.model_dump(exclude={"outputs", "pandoc"}) != record.model_dump(
        exclude={"outputs", "pandoc"}
    ):
        yield Finding(Mark.DIFFERS, _("manifest.json is not the one attached to the PDF"))


def _named_programs(record: Record, notebook: Path | None, templates: Path | None) -> dict[str, bytes]:
    """Those that the verifier names, under the names that the parameter file has for them."""
    programs = {}
    if record.notebook.own:
        if notebook is None:
            raise Unverifiable(
                _("the report was built with an edited notebook. Get it, read it, and name it with --notebook.")
            )
        programs[record.notebook.own] = Files(notebook.parent).read(notebook.name)
        if digest(programs[record.notebook.own]) != record.notebook.sha256:
            raise Unverifiable(_("{file} is not the notebook that the report was built with.").format(file=notebook))
    if folder := record.own_templates.folder:
        if templates is None:
            raise Unverifiable(
                _(
                    "the report was built with its own templates. Get them, read them, "
                    "and name their folder with --templates."
                )
            )
        named = Files(templates).read_folder(".")
        if manifest.digests(named) != record.own_templates.files:
            raise Unverifiable(
                _("{folder} does not hold the templates that the report was built with.").format(folder=templates)
            )
        programs |= {folder.rstrip("/\\") + "/" + name: content for name, content in named.items()}
    return programs


def _job(evidence: Evidence, programs: Mapping[str, bytes], with_pages: bool, timeout: float) -> Job:
    record = evidence.record
    inputs = {
        entry.name: content for entry in record.inputs if (content := evidence.input(entry.attachment)) is not None
    }
    formats = tuple(kind for kind in ("pdf", "html", "docx") if with_pages and f"report.{kind}" in evidence.files)
    limits: dict[str, Any] = {"timeout": timeout, "memory": fair_share_of_memory(1)}
    return Job(
        Path(), record.parameter_file, tuple(record.overrides), formats, inputs=inputs, programs=programs, **limits
    )


def _same_inputs(record: Record, computed: Mapping[str, bytes]) -> Iterator[Finding]:
    used = Record.model_validate_json(computed[manifest.MANIFEST])
    if {entry.name for entry in used.inputs} != {entry.name for entry in record.inputs}:
        yield Finding(Mark.DIFFERS, _("the manifest lists other inputs than the parameter file uses"))


def _results(evidence: Evidence, computed: Mapping[str, bytes], *, exact: bool) -> Iterator[Finding]:
    fresh = json.loads(computed[manifest.RESULTS])
    copies = {files[manifest.RESULTS] for files in (evidence.files, evidence.attached) if manifest.RESULTS in files}
    try:
        (stated,) = map(json.loads, copies)
        codes = [[warning["code"] for warning in results["warnings"]] for results in (stated, fresh)]
        stated["verdict"]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise Unverifiable(_("results.json is missing or damaged, or is not the one attached to the PDF.")) from None
    if not exact:
        # Another release may word its warnings otherwise, or know more of them.
        del stated["warnings"]
        if added := sorted(set(codes[1]) - set(map(str, codes[0]))):
            yield Finding(Mark.NOTE, _("this version warns of more: {codes}").format(codes=", ".join(added)))
    differences = list(islice(differing_results(stated, fresh, exact=exact), _SHOWN_DIFFERENCES))
    for key, was, now in differences:
        message = _("the result {key}: the report has {stated}, and the inputs give {computed}")
        yield Finding(Mark.DIFFERS, message.format(key=key, stated=str(was)[:80], computed=str(now)[:80]))
    if not differences:
        within = _("the results, within a relative {tolerance}; the verdict is {verdict}")
        message = _("the results, exactly; the verdict is {verdict}") if exact else within
        yield Finding(Mark.AGREES, message.format(tolerance=f"{TOLERANCE:g}", verdict=json.dumps(fresh["verdict"])))


def _pages(evidence: Evidence, computed: Mapping[str, bytes]) -> Iterator[Finding]:
    # The executed notebook may hold a library's own warnings, with this machine's paths. Its digest was checked.
    for name in sorted(set(evidence.files) - {manifest.MANIFEST, manifest.RESULTS, manifest.NOTEBOOK}):
        if not name.startswith(f"{manifest.INPUTS_FOLDER}/"):
            stated, fresh = evidence.files[name], computed.get(name, b"")
            fault = _pdf_fault(stated, fresh) if name == manifest.PDF and stated != fresh else _("it was changed")
            yield _finding(stated == fresh, _("{file}, byte for byte").format(file=name), fault)


def _pdf_fault(stated: bytes, computed: bytes) -> str:
    if pages := differing_pages(stated, computed):
        return _("these pages differ: {pages}").format(pages=", ".join(map(str, pages)))
    if stated.startswith(computed):
        return _("something was added to the genuine file, as a signature is. Ask for the file as it was built")
    return _("it was changed outside the pages' text: in an attachment, a picture, a font or its properties")


def _other_software(evidence: Evidence) -> Iterator[Finding]:
    record = evidence.record
    stated, running = record.versions | {"relia-code": record.relia_sha256[:12]}, installation.software_names()
    other = ", ".join(f"{name} {version}" for name, version in stated.items() if running.get(name) != version)
    yield Finding(
        Mark.NOTE,
        _("the pages were not compared, since the report was built with other versions: {versions}").format(
            versions=other
        ),
    )
    if manifest.PDF in evidence.files:
        # Or a manifest could be edited just to avoid the comparison.
        printed = last_pages_text(evidence.files[manifest.PDF])
        honest = bool(other) and all(name + version in printed for name, version in stated.items())
        yield _finding(honest, _("the versions in the manifest"), _("the last page names others"))
