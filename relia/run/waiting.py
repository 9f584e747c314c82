"""Waiting that Ctrl-C can end. On Windows it cannot end a read from a pipe, or a wait that has no time limit."""

from collections.abc import Callable, Collection, Iterator
from concurrent.futures import Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import TypeVar

ResultT = TypeVar("ResultT")

_SECONDS = 0.1


def as_they_finish(futures: Collection[Future[ResultT]]) -> Iterator[Future[ResultT]]:
    finished: SimpleQueue[Future[ResultT]] = SimpleQueue()
    left = len(futures)
    for future in list(futures):
        future.add_done_callback(finished.put)
    while left:
        with suppress(Empty):
            yield finished.get(timeout=_SECONDS)
            left -= 1


def interruptibly(work: Callable[[], ResultT]) -> ResultT:
    """After an interruption `work` goes on in the background, so the caller must end what it waits for."""
    future: Future[ResultT] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    Thread(target=run, daemon=True).start()
    return next(as_they_finish([future])).result()
