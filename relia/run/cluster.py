"""The same jobs on a Dask cluster. A job carries its files there, and the report comes back as bytes."""

import logging
import queue
import threading
import time
import uuid
from collections import deque
from collections.abc import Generator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from distributed import Client, get_worker

from relia.errors import BuildError, InputError
from relia.language import _, choose_language, current_language
from relia.run.builder import Builder
from relia.run.discovery import Source
from relia.run.job import Built, Failed, Job, fair_share_of_memory

CONNECT_SECONDS = 15
WORKER_WAIT_SECONDS = 60

# On a worker: one builder for each run, so that its hosts stay warm from job to job.
_builders: dict[str, Builder] = {}
_lock = threading.Lock()


def build_on_cluster(jobs: Mapping[Source, Job], address: str) -> Generator[tuple[Source, Built | Failed], None, None]:
    logging.getLogger("distributed").setLevel(logging.ERROR)
    try:
        client = Client(
            address, timeout=min(CONNECT_SECONDS, *(job.timeout for job in jobs.values())), set_as_default=False
        )
    except (OSError, ValueError, TypeError) as error:
        message = _("no Dask scheduler answers at {address}: {reason}. Start `dask scheduler`, or correct the address.")
        yield from (
            (source, Failed(BuildError.status, message.format(address=address, reason=error))) for source in jobs
        )
        return
    run = uuid.uuid4().hex
    with client:
        try:
            yield from _dispatch(client, jobs, run)
        finally:
            with suppress(Exception):  # a worker that has gone has taken its hosts along
                client.run(_close_builder, run, on_error="ignore")


def _dispatch(
    client: Client, jobs: Mapping[Source, Job], run: str
) -> Generator[tuple[Source, Built | Failed], None, None]:
    waiting = deque(jobs)
    running: dict[Any, Source] = {}
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    idle_since = time.monotonic()
    while waiting or running:
        threads = _threads(client)
        idle_since = time.monotonic() if threads else idle_since
        if time.monotonic() - idle_since > WORKER_WAIT_SECONDS:
            message = _(
                "the cluster has had no worker for {seconds} s. Start `dask worker`, and run the command again."
            )
            failure = Failed(BuildError.status, message.format(seconds=WORKER_WAIT_SECONDS))
            yield from ((source, failure) for source in [*running.values(), *waiting])
            return
        # Only a few jobs are packed ahead, so that the batch's inputs are never all in memory.
        while waiting and len(running) < 2 * threads:
            source = waiting.popleft()
            job = _packed(jobs[source])
            if isinstance(job, Failed):
                yield source, job
                continue
            future = client.submit(_build, job, run, pure=False)
            future.add_done_callback(finished.put)
            running[future] = source
        with suppress(queue.Empty):
            future = finished.get(timeout=0.5)
            yield running.pop(future), _result(future)


def _threads(client: Client) -> int:
    try:
        return int(sum(client.nthreads().values())) if client.status == "running" else 0
    except Exception:  # the scheduler has gone, which Dask tells in many ways
        return 0


def _packed(job: Job) -> Job | Failed:
    from relia.run.opening import packed

    language = current_language()
    try:
        return packed(job)
    except InputError as error:
        return Failed(error.status, str(error))
    finally:
        choose_language(language)


def _result(future: Any) -> Built | Failed:
    try:
        return future.result()
    except Exception as error:  # such as KilledWorker, or relia missing on the worker
        message = _("the cluster could not build this report: {reason}. Check its workers, and relia on each.")
        return Failed(BuildError.status, message.format(reason=f"{type(error).__name__}: {error}"))


def _build(job: Job, run: str) -> Built | Failed:
    with _lock:
        builder = _builders.setdefault(run, Builder())
    return builder.build(replace(job, memory=job.memory or fair_share_of_memory(get_worker().state.nthreads)))


def _close_builder(run: str) -> None:
    with _lock:
        builder = _builders.pop(run, None)
    if builder:
        builder.close()
