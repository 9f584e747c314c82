"""The handle on a host process. The program that holds it loads no numerical library."""

import contextlib
import os
import pickle
import queue
import secrets
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any, Self

from relia.errors import BuildError
from relia.language import _
from relia.run.job import Built, Failed, Job, ResultT, Task
from relia.run.waiting import interruptibly

# One thread, a fixed hash seed and UTF-8: then the machine's cores and locale cannot change a report's bytes.
_ENVIRONMENT = {
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
    "PYTHONHASHSEED": "0",
    "PYTHONUTF8": "1",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
}
_GRACE_SECONDS = 3
# Apart from this program, so that Ctrl-C or a signal to its group does not reach a host, which is left to clear up.
_APART: dict[str, Any]
if sys.platform == "win32":
    _APART = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
else:
    _APART = {"start_new_session": True}


class Builder:
    """Builds jobs in other processes. Threads may share it: each job takes an idle host or starts one."""

    def __init__(self) -> None:
        self._idle: queue.SimpleQueue[subprocess.Popen[bytes]] = queue.SimpleQueue()
        self._hosts: list[subprocess.Popen[bytes]] = []
        self._lock = threading.Lock()
        self._closed = False
        self._scratch_prefix = f"relia-{secrets.token_hex(4)}-"

    def build(self, job: Job) -> Built | Failed:
        return self._in_host(job)

    def run(self, task: Task[ResultT]) -> ResultT | Failed:
        return self._in_host(task)

    def _in_host(self, job: Job | Task[Any]) -> Any:
        host = self._take_host()
        try:
            outcome = interruptibly(lambda: _exchange(host, job))
        except KeyboardInterrupt:
            _stop(host)
            raise
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            _stop(host)
            message = _("the process that builds reports stopped (exit code {code}). Run the command again.")
            return Failed(BuildError.status, message.format(code=host.returncode))
        self._idle.put(host)
        return outcome

    def _take_host(self) -> "subprocess.Popen[bytes]":
        with contextlib.suppress(queue.Empty):
            while (host := self._idle.get_nowait()).poll() is not None:
                _stop(host)
            return host
        with self._lock:
            if self._closed:
                raise BuildError("the builder is closed")
            host = subprocess.Popen(
                # -P: a file in the user's folder must not stand in for a library.
                [sys.executable, "-P", "-m", "relia.run.host", str(os.getpid()), self._scratch_prefix],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | _ENVIRONMENT,
                **_APART,
            )
            self._hosts.append(host)
        return host

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for host in self._hosts:
            _stop(host)
        if any(host.returncode for host in self._hosts):  # it was killed, and could not clear up
            with contextlib.suppress(OSError):
                for left in Path(tempfile.gettempdir()).glob(f"{self._scratch_prefix}*"):
                    shutil.rmtree(left, ignore_errors=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()


def _exchange(host: "subprocess.Popen[bytes]", job: Job | Task[Any]) -> Any:
    assert host.stdin and host.stdout
    pickle.dump(job, host.stdin)
    host.stdin.flush()
    return pickle.load(host.stdout)


def _stop(host: "subprocess.Popen[bytes]") -> None:
    if sys.platform == "win32" and host.poll() is None:  # where a process cannot be asked to stop
        import psutil

        from relia.run.worker import kill_tree

        with contextlib.suppress(psutil.Error):
            kill_tree(psutil.Process(host.pid))
    host.terminate()
    try:
        host.wait(_GRACE_SECONDS)
    except subprocess.TimeoutExpired:  # a library that is being imported can swallow the request to stop
        host.kill()
        host.wait()
    for pipe in filter(None, (host.stdin, host.stdout)):
        with contextlib.suppress(OSError):
            pipe.close()
