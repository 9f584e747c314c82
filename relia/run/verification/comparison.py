"""Where two results, or two PDFs, differ."""

import math
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from relia.run.verification.evidence import reading_pdf

TOLERANCE = 1e-6  # relative; it applies only under other versions


def differing_results(stated: Any, computed: Any, *, exact: bool, key: str = "") -> Iterator[tuple[str, Any, Any]]:
    """Unless `exact`, numbers may differ within the tolerance, and a later release may have added keys."""
    if isinstance(stated, dict) and isinstance(computed, dict):
        for name in stated | computed if exact else stated:
            inner = f"{key}.{name}".removeprefix(".")
            yield from differing_results(stated.get(name, "?"), computed.get(name, "?"), exact=exact, key=inner)
    elif isinstance(stated, list) and isinstance(computed, list) and len(stated) == len(computed):
        for index, pair in enumerate(zip(stated, computed, strict=True)):
            yield from differing_results(*pair, exact=exact, key=f"{key}.{index}")
    elif stated != computed and (exact or not _close(stated, computed)):
        yield key, stated, computed


def _close(stated: Any, computed: Any) -> bool:
    return (
        isinstance(stated, float) and isinstance(computed, float) and math.isclose(stated, computed, rel_tol=TOLERANCE)
    )


def differing_pages(stated: bytes, computed: bytes) -> list[int]:
    """By their drawing commands. A change in a font or a picture shows only in the files' bytes."""
    pairs = zip_longest(_page_contents(stated), _page_contents(computed))
    return [number for number, (one, other) in enumerate(pairs, 1) if one != other]


def _page_contents(pdf: bytes) -> list[tuple[bytes, int]]:
    with reading_pdf(pdf) as reader:
        pages = ((page.get_contents(), page.annotations) for page in reader.pages)
        return [(b"" if content is None else content.get_data(), len(notes or ())) for content, notes in pages]


def last_pages_text(pdf: bytes) -> str:
    """Without white space."""
    with reading_pdf(pdf) as reader:
        return "".join("".join(page.extract_text() for page in reader.pages[-3:]).split())
