"""A process that hands each job from its standard input to a worker, and holds the worker to the job's limits.

Where it forks, it loads the libraries for its second worker and all later ones. Most hosts need only one, and a second
copy would cost memory. It never runs a notebook or Typst itself: a new worker must start clean, and forking after Typst
would hang it.
"""

import contextlib
import gc
import os
import pickle
import signal
import sys
import tempfile
import time
from typing import Any

import psutil

from relia.errors import BuildError
from relia.language import _, speaking
from relia.run.job import Failed, Job, Task, no_scratch_space
from relia.run.worker import Reply, Worker, guess_method_and_language, is_trusted, start_method

_WATCH_SECONDS = 0.1
# A process seldom gives memory back, so a worker that has grown is replaced: sooner where memory is short.
_MOST_BYTES_KEPT, _MOST_BYTES_KEPT_IF_SHORT = 1_000_000_000, 400_000_000
_SHORT_PERCENT_USED = 80


class _Lost(Exception):
    """A worker died, or took too much memory."""


class Host:
    def __init__(self, owner: psutil.Process, scratch_prefix: str) -> None:
        self._owner, self._scratch_prefix = owner, scratch_prefix
        self._warm: Worker | None = None
        self._has_had_a_worker = False

    def serve(self) -> None:
        requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        # Whatever a notebook's own programs print must not get into the replies.
        nothing = os.open(os.devnull, os.O_RDWR)
        os.dup2(nothing, 0)
        os.dup2(nothing, 1)
        signal.signal(signal.SIGTERM, lambda *_signal: sys.exit(1))
        if sys.platform != "win32" and start_method() == "fork":
            gc.disable()  # loading the libraries makes no garbage, and the collector would only slow it
            os.register_at_fork(after_in_child=lambda: os.dup2(nothing, replies.fileno()))
            os.register_at_fork(after_in_child=lambda: self._warm and self._warm.connection.close())
        try:
            with contextlib.suppress(EOFError, OSError):
                while True:
                    pickle.dump(self._outcome(pickle.load(requests)), replies)
                    replies.flush()
        finally:
            if self._warm:
                self._warm.stop()

    def _outcome(self, job: Job | Task[Any]) -> Any:
        method, language = guess_method_and_language(job) if isinstance(job, Job) else ("", job.language)
        try:
            folder = tempfile.TemporaryDirectory(prefix=self._scratch_prefix, ignore_cleanup_errors=True)
            with folder as scratch:
                with speaking(language):
                    if (outcome := self._from_warm_worker(job, scratch)) is not None:
                        return outcome
                if start_method() == "fork" and isinstance(job, Job) and self._has_had_a_worker:
                    from relia.run.warm_up import warm_up

                    warm_up(method, language)
                self._has_had_a_worker = True
                with speaking(language):
                    return self._from(Worker(job, scratch), job)
        except _Lost as loss:
            return Failed(BuildError.status, str(loss))
        except OSError as error:
            with speaking(language):
                return no_scratch_space(error)

    def _from_warm_worker(self, job: Job | Task[Any], scratch: str) -> Any:
        """None if a new worker must do it. That is so after a loss too, for which an earlier report may be to blame."""
        if self._warm is None or not is_trusted(job):
            return None
        worker, self._warm = self._warm, None
        with contextlib.suppress(OSError):  # if it has died, waiting for it will show that
            worker.give(job, scratch)
        try:
            return self._from(worker, job)
        except _Lost:
            return None

    def _from(self, worker: Worker, job: Job | Task[Any]) -> Any:
        try:
            reply = self._wait_for(worker, job)
            if reply.can_go_on and self._warm is None and worker.memory() < _most_bytes_kept():
                self._warm = worker
            return reply.outcome
        except (EOFError, OSError):
            message = _("the report's process died (exit code {code}). Code -9 often means that memory ran out.")
            raise _Lost(message.format(code=worker.exit_code())) from None
        finally:
            if worker is not self._warm:
                worker.stop()

    def _wait_for(self, worker: Worker, job: Job | Task[Any]) -> Reply:
        deadline = time.monotonic() + job.timeout
        while (reply := worker.reply(_WATCH_SECONDS)) is None:
            if _has_ended(self._owner):
                sys.exit(1)
            if time.monotonic() > deadline:
                message = _("the report was not done in {seconds} s. Raise --timeout, or mend the notebook.")
                return Reply(Failed(BuildError.status, message.format(seconds=f"{job.timeout:g}")), can_go_on=False)
            if job.memory and worker.memory() > job.memory:
                message = _("the report took more than {limit} MB of memory. Raise --memory, or lower --jobs.")
                raise _Lost(message.format(limit=job.memory // 1_000_000))
        return reply


def _has_ended(process: psutil.Process) -> bool:
    # Windows has no zombies, and to give a status it lists every process.
    return not process.is_running() or (sys.platform != "win32" and process.status() == psutil.STATUS_ZOMBIE)


def _most_bytes_kept() -> int:
    is_short = psutil.virtual_memory().percent > _SHORT_PERCENT_USED
    return _MOST_BYTES_KEPT_IF_SHORT if is_short else _MOST_BYTES_KEPT


if __name__ == "__main__":
    with contextlib.suppress(psutil.NoSuchProcess, SystemExit):
        Host(psutil.Process(int(sys.argv[1])), sys.argv[2]).serve()
    os._exit(0)  # unloading the libraries would take longer than some reports do
