"""A process that has the libraries loaded, and starts a child for each job that arrives on its standard input.

The host never runs a notebook or Typst itself: children share no state, and forking after Typst would hang them.
"""

import contextlib
import contextvars
import gc
import multiprocessing
import os
import pickle
import re
import signal
import sys
import tempfile
import threading
import time
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import psutil

from relia import installation
from relia.errors import BuildError, InputError
from relia.language import _, choose_language, speaking
from relia.run.job import Failed, Job, Task, no_scratch_space
from relia.run.streams import provide_streams

_WATCH_SECONDS = 0.1


def start_method() -> str:
    # macOS has fork, but its system libraries do not survive it.
    return os.environ.get("RELIA_START_METHOD") or ("fork" if sys.platform == "linux" else "spawn")


def serve(owner: psutil.Process) -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Whatever a notebook's own programs print must not get into the replies.
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(nothing, 1)
    signal.signal(signal.SIGTERM, lambda *_signal: sys.exit(1))
    forking = start_method() == "fork"
    if forking:
        gc.disable()  # loading the libraries makes no garbage, and the collector would only slow it
        os.register_at_fork(after_in_child=lambda: os.dup2(nothing, replies.fileno()))
    with contextlib.suppress(EOFError, BrokenPipeError):
        while True:
            pickle.dump(_outcome(pickle.load(requests), owner, forking=forking), replies)
            replies.flush()


def _outcome(job: Job | Task[Any], owner: psutil.Process, *, forking: bool) -> Any:
    method, language = _peek(job) if isinstance(job, Job) else ("", job.language)
    with contextlib.ExitStack() as contexts:
        try:
            scratch = contexts.enter_context(tempfile.TemporaryDirectory(prefix="relia-", ignore_cleanup_errors=True))
            if forking and isinstance(job, Job):
                from relia.run.warm_up import warm_up

                warm_up(method, language)
        except OSError as error:
            with speaking(language):
                return no_scratch_space(error)
        with speaking(language):
            return _in_child(job, scratch, owner)


def _peek(job: Job) -> tuple[str, str]:
    """The method and language, guessed without parsing: only to load the right code and to word a crash."""
    try:
        text = job.input_files().read(job.params_name, limit=1_000_000).decode(errors="replace")
    except InputError:
        text = ""
    found = dict(re.findall(r"^\W?(method|language)\s*[:=]\s*[\"']?([\w-]+)", "\n".join([text, *job.overrides]), re.M))
    return found.get("method", ""), found.get("language", "en")


def _in_child(job: Job | Task[Any], scratch: str, owner: psutil.Process) -> Any:
    context: Any = multiprocessing.get_context(start_method())
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_child, args=(job, scratch, sender))
    # The child must not inherit the language chosen here as one that overrides its own.
    contextvars.Context().run(child.start)
    sender.close()
    watched, deadline = psutil.Process(child.pid), time.monotonic() + job.timeout
    try:
        while not receiver.poll(_WATCH_SECONDS):
            if not owner.is_running() or owner.status() == psutil.STATUS_ZOMBIE:
                sys.exit(1)
            if time.monotonic() > deadline:
                message = _("the report was not done in {seconds} s. Raise --timeout, or mend the notebook.")
                return Failed(BuildError.status, message.format(seconds=f"{job.timeout:g}"))
            if job.memory and _memory_of(watched) > job.memory:
                message = _("the report took more than {limit} MB of memory. Raise --memory, or lower --jobs.")
                return Failed(BuildError.status, message.format(limit=job.memory // 1_000_000))
            if not child.is_alive() and not receiver.poll():
                raise EOFError
        return receiver.recv()
    except (EOFError, OSError):
        child.join(1)
        message = _("the report's process died (exit code {code}). Code -9 often means that memory ran out.")
        return Failed(BuildError.status, message.format(code=child.exitcode))
    finally:
        _kill_tree(watched)
        child.join()
        receiver.close()


def _family(process: psutil.Process) -> list[psutil.Process]:
    try:
        return [process, *process.children(recursive=True)]
    except psutil.Error:
        return []


def _memory_of(process: psutil.Process) -> int:
    try:
        return int(process.memory_info().rss)
    except psutil.Error:
        return 0


def _kill_tree(process: psutil.Process) -> None:
    for member in reversed(_family(process)):
        with contextlib.suppress(psutil.Error):
            member.kill()
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)


def _child(job: Job | Task[Any], scratch: str, sender: Connection) -> None:
    if sys.platform != "win32":
        os.setsid()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    with contextlib.suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")  # if Linux must kill something, let it be this report
    threading.Thread(target=_die_with_host, daemon=True).start()
    tempfile.tempdir = scratch
    provide_streams()
    sender.send(_work(job, scratch))
    threading.Event().wait()  # until the host kills this process, with all that the notebook started


def _work(job: Job | Task[Any], scratch: str) -> Any:
    if isinstance(job, Task):
        gc.enable()
        choose_language(job.language)
        return job.work()
    from relia.run.build import build

    if job.prelude:
        job.prelude()
    if job.software:
        installation.stand_in_for(job.software)
    # A job that brought its files may come from a machine whose folders are not here.
    return build(job if job.inputs is None else replace(job, folder=Path(scratch)))


def _die_with_host() -> None:
    host = multiprocessing.parent_process()
    assert host is not None
    host.join()
    _kill_tree(psutil.Process())


if __name__ == "__main__":
    with contextlib.suppress(psutil.NoSuchProcess, SystemExit):
        serve(psutil.Process(int(sys.argv[1])))
    os._exit(0)  # unloading the libraries would take longer than some reports do
