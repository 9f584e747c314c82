"""Many reports at once. Whatever goes wrong with one costs only that one."""

import os
from collections.abc import Callable, Generator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path

from relia.errors import BuildError, InputError
from relia.language import _
from relia.run.builder import Builder
from relia.run.discovery import Source, clashes
from relia.run.freshness import has_same_inputs, is_fresh, with_formats_kept
from relia.run.index import index_template, update_index
from relia.run.job import DEFAULT_FORMATS, DEFAULT_TIMEOUT, FORMATS, Built, Failed, Job, fair_share_of_memory
from relia.run.origins import Origins
from relia.run.outcome import Outcome, State
from relia.run.store import Held, Store
from relia.run.waiting import as_they_finish


@dataclass(frozen=True)
class Options:
    formats: Sequence[str] = DEFAULT_FORMATS
    overrides: Sequence[str] = ()
    jobs: int | None = None
    scheduler: str | None = None
    timeout: float = DEFAULT_TIMEOUT
    memory: int | None = None  # megabytes, for each report
    force: bool = False
    strict: bool = False

    def __post_init__(self) -> None:
        if unknown := [name for name in self.formats if name not in FORMATS]:
            message = _('"{value}" is not known. Choose one of: {choices}.')
            raise InputError("--format: " + message.format(value=unknown[0], choices=", ".join(FORMATS)))
        if "docx" in self.formats:
            _require_extra("word", "--format docx", "pypandoc")
        if self.scheduler:
            _require_extra("cluster", "--scheduler", "distributed")

    def job(self, source: Source) -> Job:
        formats = tuple(name for name in FORMATS if name in self.formats and name != "json")
        memory = self.memory and self.memory * 1_000_000
        folder = source.path.absolute().parent
        return Job(folder, source.path.name, tuple(self.overrides), formats, self.strict, self.timeout, memory)


def run_batch(
    sources: list[Source],
    out: Path,
    options: Options,
    notify: Callable[[Outcome], None] = lambda _outcome: None,
    build: Callable[[Job], Built | Failed] | None = None,
) -> list[Outcome]:
    """The outcomes are in the order of `sources`; `notify` hears of each as it comes.

    `build` is for a caller that keeps a builder of its own.
    """
    try:
        store = Store(out)
        store.keep_reserve()
    except OSError as error:
        raise _unwritable(out, error) from error
    outcomes: dict[Source, Outcome] = {}
    jobs: dict[Source, Job] = {}
    refused = clashes(sources) | {source: source.problem for source in sources if source.problem}
    origins = Origins(store)
    for source in sources:
        folder = out / source.name
        jobs[source] = with_formats_kept(options.job(source), folder)
        if problem := refused.get(source) or _obstacle(source, jobs[source], store, origins):
            outcomes[source] = _failure(source, store, Failed(InputError.status, problem))
        elif not options.force and is_fresh(jobs[source], folder):
            outcomes[source] = Outcome(source.name, source.path, folder, State.UNCHANGED)
        if source in outcomes:
            notify(outcomes[source])
    settled_at_once = list(outcomes.values())
    due = {source: job for source, job in jobs.items() if source not in outcomes}
    with closing(_built(due, options, build)) as finished:
        for source, built in finished:
            outcomes[source] = _published(source, jobs[source], store, built)
            with suppress(OSError):  # the last update, below, tells of it
                _register(store, {source: outcomes[source]}, survey=len(outcomes) == len(settled_at_once) + 1)
            notify(outcomes[source])
    try:
        _register(store, {source: one for source, one in outcomes.items() if one.state is not State.BUILT}, survey=True)
    except OSError as error:
        raise _unwritable(out, error) from error
    return [outcomes[source] for source in sources]


def _obstacle(source: Source, job: Job, store: Store, origins: Origins) -> str | None:
    """Why the report may not have its folder."""
    folder = store.folder / source.name
    try:
        store.check_name(source.name, source.path)
    except InputError as error:
        return str(error)
    except OSError as error:
        return str(_unwritable(folder, error))
    if (rival := origins.rival(source)) and not has_same_inputs(job, folder):
        message = _("{folder} holds the report of {other}. Rename one of the parameter files, or choose another --out.")
        return message.format(folder=folder, other=rival)
    return None


def _register(store: Store, outcomes: Mapping[Source, Outcome], *, survey: bool) -> None:
    """A file that was refused another's folder leaves that report's entry alone."""
    with store.locked():
        origins = Origins(store)
        own = {source: outcome for source, outcome in outcomes.items() if not origins.rival(source)}
        origins.record(own)
        update_index(store, list(own.values()), survey=survey)


def _built(
    jobs: Mapping[Source, Job], options: Options, build: Callable[[Job], Built | Failed] | None
) -> Generator[tuple[Source, Built | Failed], None, None]:
    if not jobs:
        return
    if options.scheduler:
        from relia.run.cluster import build_on_cluster

        yield from build_on_cluster(jobs, options.scheduler)
        return
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    slots = min(options.jobs or cores, len(jobs))
    fair_share = fair_share_of_memory(slots)
    pool = ThreadPoolExecutor(slots)
    with Builder() as builder:
        try:
            running = {
                pool.submit(build or builder.build, replace(job, memory=job.memory or fair_share)): source
                for source, job in jobs.items()
            }
            index_template()  # while there is nothing else to do
            for future in as_they_finish(running):
                yield running.pop(future), future.result()
        finally:
            pool.shutdown(wait=False, cancel_futures=True)


def _published(source: Source, job: Job, store: Store, built: Built | Failed) -> Outcome:
    if isinstance(built, Failed):
        return _failure(source, store, built)
    folder = store.folder / source.name
    try:
        with store.locked():
            origins = Origins(store)
            # Another run may have taken the folder meanwhile.
            if problem := _obstacle(source, job, store, origins):
                return _failure(source, store, Failed(InputError.status, problem))
            if not origins.rival(source):
                origins.record([source])
            is_new = store.publish(source.name, built.files)
    except OSError as error:
        store.free_reserve()
        return _failure(source, store, Failed(BuildError.status, str(_unwritable(folder, error))))
    return Outcome(source.name, source.path, folder, State.BUILT if is_new else State.UNCHANGED)


def _failure(source: Source, store: Store, built: Failed) -> Outcome:
    folder = store.folder / source.name
    message, kept = built.message, store.failed_notebook(source.name)
    with suppress(OSError):
        kept.unlink(missing_ok=True)
        if built.notebook:
            store.write(kept, built.notebook)
            message += "\n" + _("The notebook, as far as it ran, is in {path}").format(path=kept)
    return Outcome(source.name, source.path, folder, State.FAILED, built.status, message)


def _unwritable(folder: Path, error: OSError) -> BuildError:
    if isinstance(error, Held):
        message = _(
            "{folder} cannot be updated: a file in it is open in another program, or is protected. Close the PDF "
            "viewer or Word, and run the command again. What was there is untouched."
        )
        return BuildError(message.format(folder=folder))
    message = _("{folder} cannot be written: {reason}. Free some space, check the permissions, or close the report.")
    return BuildError(message.format(folder=folder, reason=error.strerror or error))


def _require_extra(extra: str, option: str, module: str) -> None:
    if not find_spec(module):
        message = _('{option} needs the "{extra}" extra. In relia\'s folder, run: pip install ".[{extra}]"')
        raise InputError(message.format(option=option, extra=extra))
