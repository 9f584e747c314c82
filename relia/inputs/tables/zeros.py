"""Gives back the leading zeros that a spreadsheet took from identifiers, where other cells still have them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from relia.inputs.tables.parsed import Parsed
from relia.language import _


def restore_zeros(parsed: Parsed, others: Sequence[Parsed]) -> None:
    """`others` are the columns with the same key in all the tables, `parsed` among them."""
    if parsed.were_numbers is None or not parsed.were_numbers.any():
        return
    spellings: dict[str, set[str]] = {}
    for other in others:
        typed = other.values if other.were_numbers is None else other.values[~other.were_numbers]
        for text in pd.unique(typed):
            if text.isdigit():
                spellings.setdefault(text.lstrip("0") or "0", set()).add(text)
    numbers = parsed.values[parsed.were_numbers]
    known = {number: spellings.get(number, set()) for number in pd.unique(numbers)}
    restored = {number: min(texts) for number, texts in known.items() if len(texts) == 1 and number not in texts}
    if restored:
        parsed.values[parsed.were_numbers] = [restored.get(number, number) for number in numbers]
        number, text = next(iter(restored.items()))
        parsed.notes.append(_("leading zeros restored, as {number} to {text}").format(number=number, text=text))
    if unclear := {number for number, texts in known.items() if len(texts) > 1}:
        message = _(
            "{value} is a number, and could be any of several identifiers that differ in their leading zeros. Give "
            "the column a text format, and type it again."
        )
        parsed.refuse(parsed.were_numbers & np.array([value in unclear for value in parsed.values]), message)
