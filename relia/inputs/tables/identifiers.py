"""Identifiers that may not mean what they were read as: one name spelt in two ways, or several in one cell."""

import re
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from relia.inputs.columns import Kind
from relia.inputs.tables.layout import Layout
from relia.inputs.tables.parsed import DASHES, JOINT, Parsed
from relia.inputs.tables.sheet import quoted
from relia.inputs.tables.spelling import same_letters
from relia.language import _

_SEVERAL = re.compile(rf"{JOINT}(\d{{3,}})(?: ?(?:[{DASHES},;…÷]|\.\.\.?) ?| по )(\d{{3,}})[^{JOINT}]*")
_BESIDE_A_LETTER = re.compile(rf"(?<=[^\W\d])[{DASHES} ]+|[{DASHES} ]+(?=[^\W\d])")
_MOST_NAMES = 1000


def doubts(layout: Layout, columns: Mapping[str, Parsed], numbers: np.ndarray) -> Iterator[str]:
    for key, placed in layout.placed.items():
        if placed.column.kind is not Kind.IDENTIFIER:
            continue
        if placed is not layout.lead and key in ("type", "group"):  # each of these is judged apart
            yield from _about_spellings(columns[key].values, placed.header, numbers)
        elif placed is layout.lead and layout.names.spec.unique and "count" not in layout.placed:
            yield from _about_lists(columns[key].values, numbers)


def _about_spellings(names: np.ndarray, header: str, numbers: np.ndarray) -> Iterator[str]:
    seen: dict[str, str] = {}
    for name in pd.unique(names)[:_MOST_NAMES]:
        if (first := seen.setdefault(same_letters(_BESIDE_A_LETTER.sub("", name)), name)) != name:
            message = _(
                'in the column "{column}", "{value}" (row {row}) was taken to differ from "{other}". If they are one, '
                "spell them alike: with the same case, dashes and alphabet."
            )
            row = numbers[(names == name).argmax()]
            yield message.format(column=quoted(header), value=quoted(name), row=row, other=quoted(first))
            return


def _about_lists(names: np.ndarray, numbers: np.ndarray) -> Iterator[str]:
    """Among plain numbers, 108-120 is likelier a lot than a name."""
    listed = names.tolist()
    if "".join(listed).isdigit():
        return
    for found in _SEVERAL.finditer(JOINT + JOINT.join(listed)):
        if len(found[1]) == len(found[2]) and found[1] < found[2]:
            if any(len(name) == len(found[1]) and name.isdigit() for name in listed):
                message = _(
                    'row {row} ("{text}") was read as one record, but seems to name several. Give each a row of its '
                    "own."
                )
                name = found[0].removeprefix(JOINT)
                yield message.format(row=numbers[listed.index(name)], text=quoted(name))
            return
