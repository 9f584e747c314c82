"""Setting a document in as little memory as it needs, and giving that back before the other formats are made."""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import typst

# Typst keeps every piece of layout until this many later documents have had no use for it.
_DOCUMENTS_REMEMBERED = 10
# glibc maps a block of this size or more by itself, and so can give it back. Left alone, it raises the first to the
# second as NumPy frees its arrays, and Typst's growing buffers then leave holes in the heap.
_LEAST_MAPPED_BYTES, _MOST_UNMAPPED_BYTES = 128 * 1024, 32 * 1024 * 1024
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


@contextmanager
def sparing_memory() -> Iterator[None]:
    """It costs about half a second, so it is not for a short document."""
    _return_free_memory(mapping_from=_LEAST_MAPPED_BYTES)
    try:
        yield
    finally:
        _age_the_layout(_DOCUMENTS_REMEMBERED)
        _return_free_memory(mapping_from=_MOST_UNMAPPED_BYTES)


def forget_earlier_documents() -> None:
    """Keep only the last document's layout, which has all that the next report can use again."""
    _age_the_layout(_DOCUMENTS_REMEMBERED - 1)


def _age_the_layout(documents: int) -> None:
    compiler = typst.Compiler(ignore_system_fonts=True)
    for _document in range(documents):
        compiler.compile(b"", format="svg")


def _return_free_memory(*, mapping_from: int) -> None:
    """glibc keeps what was freed for the process's own later use. Other systems return it unasked."""
    if sys.platform == "linux":
        with suppress(AttributeError):  # musl lacks these calls
            libc = ctypes.CDLL(None)
            libc.malloc_trim(0)
            libc.mallopt(_M_MMAP_THRESHOLD, mapping_from)
            libc.mallopt(_M_TRIM_THRESHOLD, 2 * mapping_from)
