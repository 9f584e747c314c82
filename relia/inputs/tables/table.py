"""A table that has been read, and the wording of problems in its rows."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from relia.errors import SHOWN_PROBLEMS, Problems
from relia.inputs.tables.sheet import quoted
from relia.language import _

Message = str | Callable[[int], str]


@dataclass(frozen=True, eq=False)
class Table:
    frame: pd.DataFrame  # indexed by the spreadsheet's row numbers, with every column of the spec
    name: str  # the file and sheet, for messages
    headers: Mapping[str, str] = field(default_factory=dict)  # of the columns that the file has
    typed: Mapping[str, np.ndarray] = field(default_factory=dict, repr=False)  # their cells, as they were typed
    unused: frozenset[str] = frozenset()  # those of them that are optional and wholly empty

    def has(self, key: str) -> bool:
        """Whether the file has the column. An optional one with nothing under its header does not count."""
        return key in self.headers and key not in self.unused

    def refuse(self, problems: Problems, mask: ArrayLike, key: str, message: Message) -> None:
        """Add a problem for each row where `mask` is true. `{value}` in the message is the cell as typed.

        A Series is matched to the rows by its index. A function is given the row's number.
        """
        self.refuse_all(problems, [(mask, key, message)])

    def refuse_all(self, problems: Problems, faults: Iterable[tuple[ArrayLike, str, Message]]) -> None:
        """As `refuse` for each fault, with the problems in the order of their rows."""
        first, total = [], 0
        for mask, key, message in faults:
            if isinstance(mask, pd.Series):
                mask = mask.astype("boolean").reindex(self.frame.index).fillna(False)
            positions = np.flatnonzero(np.asarray(mask, dtype=bool))
            first += [(position, key, message) for position in positions[:SHOWN_PROBLEMS].tolist()]
            total += len(positions)
        first.sort(key=lambda fault: fault[0])
        problems.add_many((self._problem(*fault) for fault in first), total)

    def _problem(self, position: int, key: str, message: Message) -> str:
        row = int(self.frame.index[position])
        value = quoted(self.typed[key][position]) if key in self.typed else ""
        # Not `format`: a worded message may quote the user's text, braces and all.
        text = (message if isinstance(message, str) else message(row)).replace("{value}", value)
        place = _('{file}, row {row}, column "{column}"')
        return f"{place.format(file=self.name, row=row, column=self.headers.get(key, key))}: {text}"
