"""Builds that run while the page goes on answering. Each is `relia report`'s own, in its child processes."""

import threading
import time
from contextvars import copy_context
from dataclasses import dataclass, field, replace
from enum import Enum
from importlib.util import find_spec

from relia.errors import InputError, ReliaError
from relia.language import N_, _
from relia.run.batch import Options, run_batch
from relia.run.builder import Builder
from relia.run.job import DEFAULT_FORMATS, Built, Failed, Job
from relia.run.outcome import State
from relia.serve.checking import check
from relia.serve.report_file import ReportFile
from relia.serve.workspace import Workspace


class Stage(Enum):
    READING = N_("Reading the records")
    COMPUTING = N_("Computing and laying out the pages")
    SAVING = N_("Saving the files")


class _Cancelled(Exception):
    pass


@dataclass
class Build:
    builder: Builder
    started: float = field(default_factory=time.monotonic)
    stage: Stage | None = Stage.READING  # None once it has ended
    cancelled: bool = False
    unchanged: bool = False
    error: str | None = None
    is_news: bool = True

    @property
    def seconds(self) -> int:
        return int(time.monotonic() - self.started)


def can_make_word() -> bool:
    return find_spec("pypandoc") is not None


class Builds:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._lock = threading.Lock()
        self._builds: dict[str, Build] = {}
        self._spare: Builder | None = None  # its host has the libraries loaded

    def of(self, report: ReportFile) -> Build | None:
        """The state of its last build. An end is news only to the first who asks."""
        with self._lock:
            if (build := self._builds.get(report.name)) is None:
                return None
            state = replace(build)
            build.is_news = build.stage is not None
            return state

    def start(self, report: ReportFile, *, word: bool) -> None:
        options = Options((*DEFAULT_FORMATS, "docx") if word else DEFAULT_FORMATS)
        with self._lock:
            if (running := self._builds.get(report.name)) and running.stage:
                return
            build = self._builds[report.name] = Build(self._spare or Builder())
            self._spare = None
        # With the request's language.
        threading.Thread(target=copy_context().run, args=(self._run, report, options, build), daemon=True).start()

    def cancel(self, report: ReportFile) -> None:
        with self._lock:
            build = self._builds.get(report.name)
            if not build or build.stage in (None, Stage.SAVING):
                return
            build.cancelled, build.stage = True, None
        build.builder.close()

    def close(self) -> None:
        with self._lock:
            builders = [self._spare, *(build.builder for build in self._builds.values() if build.stage)]
        for builder in filter(None, builders):
            builder.close()

    def _run(self, report: ReportFile, options: Options, build: Build) -> None:
        try:
            self._build(report, options, build)
        except _Cancelled:
            pass
        except (ReliaError, OSError) as error:
            build.error = None if build.cancelled else str(error)
        except Exception:
            build.error = _("Something went wrong in relia. Your files are as they were last saved.")
            raise
        finally:
            with self._lock:
                build.stage = None
                is_kept = not build.cancelled and self._spare is None
                self._spare = build.builder if is_kept else self._spare
            if not is_kept:
                build.builder.close()

    def _build(self, report: ReportFile, options: Options, build: Build) -> None:
        checked = check(report)
        if checked.inputs is None:
            raise InputError(*checked.problems)
        params, checked_files = checked.inputs.params, dict(checked.inputs.files.used)

        def in_child(job: Job) -> Built | Failed:
            self._advance(build, Stage.COMPUTING)
            # It gets the very bytes that were checked. A notebook of the user's own may read the disk itself.
            built = build.builder.build(
                job if params.notebook or params.templates else replace(job, inputs=checked_files)
            )
            self._advance(build, Stage.SAVING)
            return built

        self._workspace.inside(report.built)
        (outcome,) = run_batch([report.source], self._workspace.out, options, build=in_child)
        build.error, build.unchanged = outcome.error, outcome.state is State.UNCHANGED

    def _advance(self, build: Build, stage: Stage) -> None:
        with self._lock:
            if build.cancelled:
                raise _Cancelled
            build.stage = stage
