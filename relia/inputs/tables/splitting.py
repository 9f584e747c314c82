"""Splits regular CSV text into cells at once, several times as fast as the csv module does."""

import numpy as np

from relia.inputs.tables import limits

_QUOTE, _LINE_FEED = b'"\n'


def regular_rows(text: str, separator: str) -> np.ndarray | None:
    """None unless each line is one row, all rows are of one length, and quotes stand only around whole cells."""
    text = text.replace("\r\n", "\n")
    if "\r" in text or not text.endswith("\n") or not separator.isascii() or separator == " ":
        return None
    data = np.frombuffer(bytearray(text.encode()), np.uint8)
    is_end = (data == ord(separator)) | (data == _LINE_FEED)
    ends, quotes = np.flatnonzero(is_end), np.flatnonzero(data == _QUOTE)
    opening, closing = quotes[::2], quotes[1::2]
    if len(quotes):
        borders = is_end | (data == _QUOTE)
        if len(quotes) % 2 or not borders[opening - 1].all() or not borders[closing + 1].all():
            return None
        ends = ends[np.searchsorted(quotes, ends) % 2 == 0]
    rows = text.count("\n")
    width, uneven = divmod(len(ends), rows)
    if uneven or not 0 < width <= limits.MAX_COLUMNS or (data[ends[width - 1 :: width]] != _LINE_FEED).any():
        return None
    data[ends] = 0
    if len(quotes):
        doubled = data[closing + 1] == _QUOTE
        data = np.delete(data, np.concatenate([opening, closing[~doubled]]))
    return np.fromiter(data.tobytes().decode().split("\0"), object, len(ends)).reshape(rows, width)
