"""The process that builds reports, and the host's handle on it.

A worker builds one report after another for as long as it has run nothing but relia's own code on the user's own
files. Any other job gets a new worker, which ends with that job.
"""

import contextlib
import contextvars
import gc
import multiprocessing
import os
import re
import signal
import sys
import tempfile
import threading
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import psutil

from relia import installation
from relia.errors import InputError
from relia.language import choose_language
from relia.run.job import Built, Job, Task
from relia.run.streams import provide_streams


@dataclass(frozen=True)
class Reply:
    outcome: Any  # None from a used worker, for a job that needs a new one
    can_go_on: bool


def start_method() -> str:
    # macOS has fork, but its system libraries do not survive it.
    return os.environ.get("RELIA_START_METHOD") or ("fork" if sys.platform == "linux" else "spawn")


def is_trusted(job: Job | Task[Any]) -> bool:
    """False for every step of a verification, whose files may come from anyone."""
    return isinstance(job, Job) and job.software is None and job.prelude is None


def guess_method_and_language(job: Job) -> tuple[str, str]:
    """Without parsing: only to load the right code and to word a crash."""
    try:
        text = job.input_files().read(job.params_name, limit=1_000_000).decode(errors="replace")
    except InputError:
        text = ""
    found = dict(re.findall(r"^\W?(method|language)\s*[:=]\s*[\"']?([\w-]+)", "\n".join([text, *job.overrides]), re.M))
    return found.get("method", ""), found.get("language", "en")


class Worker:
    """It starts on `job` at once. `scratch` is the folder for that job's temporary files."""

    def __init__(self, job: Job | Task[Any], scratch: str) -> None:
        context: Any = multiprocessing.get_context(start_method())
        self.connection, theirs = context.Pipe()
        self._child = context.Process(target=_serve, args=(job, scratch, theirs))
        # The child must not inherit the language chosen here as one that overrides its own.
        contextvars.Context().run(self._child.start)
        theirs.close()
        self._watched = psutil.Process(self._child.pid)

    def give(self, job: Job | Task[Any], scratch: str) -> None:
        self.connection.send((job, scratch))

    def reply(self, seconds: float) -> Reply | None:
        """None while it is at work. Raises EOFError or OSError if it has died."""
        is_alive = self._child.is_alive()
        if self.connection.poll(seconds):
            return self.connection.recv()
        if not is_alive:  # a program that it started may still hold the pipe open
            raise EOFError
        return None

    def memory(self) -> int:
        """In bytes."""
        try:
            return int(self._watched.memory_info().rss)
        except psutil.Error:
            return 0

    def exit_code(self) -> int | None:
        self._child.join(1)
        return self._child.exitcode

    def stop(self) -> None:
        kill_tree(self._watched)
        self._child.join()
        self.connection.close()


def kill_tree(process: psutil.Process) -> None:
    family = []
    with contextlib.suppress(psutil.Error):
        family = [process, *process.children(recursive=True)]
    for member in reversed(family):
        with contextlib.suppress(psutil.Error):
            member.kill()
    if sys.platform == "win32":
        with contextlib.suppress(psutil.Error):
            psutil.wait_procs(family, timeout=3)  # until then they hold their files and folders
    else:
        with contextlib.suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)


def _serve(job: Job | Task[Any], scratch: str, host: Any) -> None:
    _set_up()
    tempfile.tempdir = scratch
    if isinstance(job, Job):
        gc.disable()  # loading the libraries makes no garbage, and the collector would only slow it
        from relia.run.warm_up import warm_up

        warm_up(*guess_method_and_language(job))
    gc.enable()
    reply = _work(job, scratch)
    with contextlib.suppress(EOFError, OSError):
        host.send(reply)
        while reply.can_go_on:
            del job, reply
            choose_language("en")
            job, scratch = host.recv()
            tempfile.tempdir = scratch
            reply = _work(job, scratch) if _is_built_in(job) else Reply(None, can_go_on=True)
            host.send(reply)
    threading.Event().wait()  # until this process is killed, with all that the notebook started


def _set_up() -> None:
    if sys.platform != "win32":
        os.setsid()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    with contextlib.suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")  # if Linux must kill something, let it be this report
    threading.Thread(target=_die_with_host, daemon=True).start()
    provide_streams()


def _work(job: Job | Task[Any], scratch: str) -> Reply:
    if isinstance(job, Task):
        choose_language(job.language)
        return Reply(job.work(), can_go_on=False)
    from relia.run.build import build

    if job.prelude:
        job.prelude()
    if job.software:
        installation.stand_in_for(job.software)
    was_built_in = _is_built_in(job)
    # A job that brought its files may come from a machine whose folders are not here.
    outcome = build(job if job.inputs is None else replace(job, folder=Path(scratch)))
    ended_in_order = isinstance(outcome, Built) or outcome.status == InputError.status
    # Asked again, since the user may have saved the parameter file meanwhile.
    return Reply(outcome, can_go_on=was_built_in and ended_in_order and _is_built_in(job))


def _is_built_in(job: Job | Task[Any]) -> bool:
    """Whether the job runs no notebook, template or plug-in of anyone else's."""
    from relia.inputs.parameter_file import read_parameter_file
    from relia.methods import FOLDERS

    if not (isinstance(job, Job) and is_trusted(job)):
        return False
    try:
        values = read_parameter_file(job.input_files(), job.params_name, job.overrides).values
    except InputError:
        return True  # it will be refused before anything runs
    except Exception:  # the build will word it
        return False
    return str(values.get("method")) in FOLDERS and not values.get("notebook") and not values.get("templates")


def _die_with_host() -> None:
    host = multiprocessing.parent_process()
    assert host is not None
    host.join()
    kill_tree(psutil.Process())
