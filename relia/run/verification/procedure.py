"""The steps of a verification. The only code that it runs is the installed one, and what the verifier names."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from relia import installation, registry
from relia.errors import InputError
from relia.inputs.files import Files, digest
from relia.language import _, choose_language
from relia.run import helper_modules, manifest
from relia.run.builder import Builder
from relia.run.job import DEFAULT_TIMEOUT, Failed, Job, Task, fair_share_of_memory
from relia.run.verification.corrections import UNDONE, corrections_for, undo_all
from relia.run.verification.evidence import Evidence, Plugin, Record, Unverifiable, gather
from relia.run.verification.findings import Finding, Mark, Verification, differ, excerpt

ResultT = TypeVar("ResultT")


class _Undecided(Exception):
    """Nothing can be said for the report or against it."""

    def __init__(self, mark: Mark, code: str, *lines: str) -> None:
        self.findings = [Finding(mark, line, code) for line in lines]


def verify(
    path: str | Path,
    builder: Builder | None = None,
    *,
    notebook: str | Path | None = None,
    templates: str | Path | None = None,
    language: str | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    trust: Sequence[str | Path] = (),
    pictures: bool = False,
) -> Verification:
    """Check a report's folder, or a lone PDF, by building it again. Nothing is printed or written.

    `timeout` is in seconds, for each step. `trust` names certificate files. `pictures` asks for a PNG of each page
    that differs. Raises InputError only for a file named in `notebook`, `templates` or `trust` that cannot be read.
    """
    choose_language(language or "en")
    trusted = _certificates([Path(one) for one in trust])
    findings: list[Finding] = []
    examined = Verification((), pages_compared=False)
    with nullcontext(builder) if builder else Builder() as host:
        limits = _Limits(host, timeout, fair_share_of_memory(1))
        try:
            evidence = limits.run(partial(_gathered, Path(path).absolute()), language or "en")
            record = evidence.record
            choose_language(language := language or record.language)
            findings += _digests(evidence)
            findings += _detached_signatures(evidence)
            findings += _same_plugin(record)
            job = _job(evidence, _named_programs(record, notebook, templates), limits)
            computed = _built_again(job, record, host)
            findings += _same_request(record, computed)
            computed |= _with_corrections_undone(job, record, host)
            examined = limits.run(partial(_examined, evidence, job, computed, trusted, language, pictures), language)
        except Unverifiable as error:
            findings += differ(str(error))
        except _Undecided as error:
            findings += error.findings
    return replace(examined, findings=(*findings, *examined.findings))


@dataclass(frozen=True)
class _Limits:
    builder: Builder
    timeout: float
    memory: int

    def run(self, work: Callable[[], ResultT | Failed], language: str) -> ResultT:
        outcome = self.builder.run(Task(work, language, self.timeout, self.memory))
        if isinstance(outcome, Failed):
            raise Unverifiable(outcome.message)
        return outcome


def _gathered(path: Path) -> Evidence | Failed:
    try:
        return gather(path)
    except Unverifiable as error:
        return Failed(error.status, str(error))


def _examined(*arguments: object) -> Verification:
    # Only the process that compares loads the numerical libraries.
    from relia.run.verification.examination import Examination

    return Examination(*arguments)()  # type: ignore[arg-type]


def _certificates(paths: Sequence[Path]) -> list[bytes]:
    if not paths:
        return []
    from relia.run.verification.signatures import read_certificates

    return read_certificates(paths)


def _digests(evidence: Evidence) -> Iterator[Finding]:
    record, attached = evidence.record, evidence.attached_record
    changed = _("it is missing, or does not match its digest in the manifest")
    for entry in record.inputs:
        content = evidence.input(entry.attachment)
        subject = _("the input {file} (SHA-256 {digest})").format(file=excerpt(entry.attachment), digest=entry.sha256)
        if content is not None and digest(content) == entry.sha256:
            yield Finding(Mark.AGREES, subject, "input")
        else:
            yield Finding(Mark.DIFFERS, f"{subject}: {changed}", "input")
    for owner, files in ((record if evidence.in_folder else None, evidence.files), (attached, evidence.attached)):
        for name, expected in owner.outputs.items() if owner else ():
            # Signing changes a PDF's bytes, so its pages are judged instead.
            if name not in files or (name != manifest.PDF and digest(files[name]) != expected):
                yield Finding(Mark.DIFFERS, f"{excerpt(name)}: {changed}", "file")
    if attached:
        own = {"outputs", "pandoc", "formats"}
        if attached.model_dump(exclude=own) != record.model_dump(exclude=own):
            yield Finding(Mark.DIFFERS, _("manifest.json is not the one attached to the PDF"), "manifest")
        listed = {manifest.MANIFEST, *attached.outputs, *(entry.attachment for entry in attached.inputs)}
        for name in sorted(evidence.attached.keys() - listed):
            message = _("{file} was attached to the PDF later, and is no part of the report").format(file=excerpt(name))
            yield Finding(Mark.WARNING, message, "file")


def _detached_signatures(evidence: Evidence) -> Iterator[Finding]:
    for name in evidence.detached_signatures:
        message = _("{file}, a detached signature, is present and was not checked. Use your GOST signing program")
        yield Finding(Mark.NOTE, message.format(file=name), "detached-signature")


def _same_plugin(record: Record) -> Iterator[Finding]:
    """A plug-in is a program, so only the very one that built the report can confirm it."""
    described = registry.describe_plugin(record.method)
    installed = Plugin.model_construct(None, **described) if described else None
    if record.plugin is None:
        if installed:
            yield Finding(Mark.DIFFERS, _("the manifest does not name the method's plug-in"), "manifest")
    elif record.method in registry.built_in():
        yield Finding(Mark.DIFFERS, _("the manifest names a plug-in for a method that is built in"), "manifest")
    elif installed == record.plugin:
        yield Finding(Mark.AGREES, _("the plug-in {plugin}").format(plugin=installed), "plugin")
    else:
        message = _("the report was built with the plug-in {plugin}. Get it, read it, and install it.")
        message = message.format(plugin=record.plugin)
        if installed:
            message += " " + _("The one installed is {plugin}.").format(plugin=installed)
        raise _Undecided(Mark.NEEDED, "plugin", message)


def _named_programs(record: Record, notebook: str | Path | None, templates: str | Path | None) -> dict[str, bytes]:
    """Those that the verifier names, under the names that the parameter file has for them."""
    programs, needed = {}, []
    if record.notebook.own and notebook is None:
        needed.append(_("the report was built with an edited notebook. Get it, read it, and name it with --notebook."))
    elif record.notebook.own and notebook is not None:
        programs[record.notebook.own] = Files(Path(notebook).parent).read(Path(notebook).name)
        if digest(programs[record.notebook.own]) != record.notebook.sha256:
            needed.append(_("{file} is not the notebook that the report was built with.").format(file=notebook))
        digests = {entry.name: entry.sha256 for entry in record.inputs}
        programs |= helper_modules.beside_notebook(Path(notebook), record.notebook.own, digests)
    if (folder := record.own_templates.folder) and templates is None:
        needed.append(
            _(
                "the report was built with its own templates. Get them, read them, and name their folder "
                "with --templates."
            )
        )
    elif folder and templates is not None:
        named = Files(Path(templates)).read_folder(".")
        if manifest.digests(named) != record.own_templates.files:
            needed.append(
                _("{folder} does not hold the templates that the report was built with.").format(folder=templates)
            )
        programs |= {folder.rstrip("/\\") + "/" + name: content for name, content in named.items()}
    if needed:
        raise _Undecided(Mark.NEEDED, "programs", *needed)
    return programs


def _job(evidence: Evidence, programs: Mapping[str, bytes], limits: _Limits) -> Job:
    record = evidence.record
    inputs = {one.name: content for one in record.inputs if (content := evidence.input(one.attachment)) is not None}
    formats = [kind for kind in ("pdf", "html", "docx") if f"report.{kind}" in evidence.files]
    if "docx" in formats and not installation.pandoc_version():
        formats = [*{*formats, "html"} - {"docx"}]  # the Word file's summary is then held against the HTML's
    return Job(
        Path(),
        record.parameter_file,
        tuple(record.overrides),
        tuple(formats),
        timeout=limits.timeout,
        memory=limits.memory,
        inputs=inputs,
        programs=programs,
        software=installation.Software(record.versions, record.relia_sha256),
    )


def _built_again(job: Job, record: Record, builder: Builder) -> dict[str, bytes]:
    computed = builder.build(job)
    if not isinstance(computed, Failed):
        return dict(computed.files)
    if computed.status == InputError.status and not record.is_this_build:
        message = _("this relia refuses the report's inputs. To check it with the one that built it: {how}")
        lines = [message.format(how=record.how_to_install()), *computed.message.splitlines()]
        raise _Undecided(Mark.UNCONFIRMED, "release", *lines)
    raise Unverifiable(_("the report could not be computed again:") + "\n" + computed.message)


def _with_corrections_undone(job: Job, record: Record, builder: Builder) -> dict[str, bytes]:
    """The results as the report's own release computed them."""
    corrections = [one for one in corrections_for(record.method, record.release) if one.undo]
    if not corrections:
        return {}
    undone = builder.build(replace(job, formats=(), prelude=partial(undo_all, corrections)))
    return {} if isinstance(undone, Failed) else {UNDONE: undone.files[manifest.RESULTS]}


def _same_request(record: Record, computed: Mapping[str, bytes]) -> Iterator[Finding]:
    used = Record.model_validate_json(computed[manifest.MANIFEST])
    if {entry.name for entry in used.inputs} != {entry.name for entry in record.inputs}:
        yield Finding(Mark.DIFFERS, _("the manifest lists other inputs than the parameter file uses"), "manifest")
    described = [(one.method, one.language, one.object, one.notebook.own, one.own_templates) for one in (used, record)]
    if described[0] != described[1]:
        yield Finding(Mark.DIFFERS, _("the manifest describes another report than the parameter file does"), "manifest")
