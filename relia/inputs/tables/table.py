"""A table that has been read, and the wording of problems in its rows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from relia.errors import Problems
from relia.language import _


@dataclass(frozen=True, eq=False)
class Table:
    frame: pd.DataFrame  # indexed by the spreadsheet's row numbers, with every column of the spec
    name: str  # the file and sheet, for messages
    headers: Mapping[str, str] = field(default_factory=dict)  # of the columns that the file has
    typed: Mapping[str, np.ndarray] = field(default_factory=dict, repr=False)  # their cells, as they were typed

    def has(self, key: str) -> bool:
        return key in self.headers

    def refuse(self, problems: Problems, mask: ArrayLike, key: str, message: str | Callable[[int], str]) -> None:
        """Add a problem for each row where `mask` is true. `{value}` in the message is the cell as typed.

        A Series is matched to the rows by its index. A function is given the row's number.
        """
        if isinstance(mask, pd.Series):
            mask = mask.astype("boolean").reindex(self.frame.index).fillna(False)
        positions = np.flatnonzero(np.asarray(mask, dtype=bool))
        problems.add_many((self._problem(position, key, message) for position in positions), len(positions))

    def _problem(self, position: int, key: str, message: str | Callable[[int], str]) -> str:
        row = int(self.frame.index[position])
        value = str(self.typed[key][position]) if key in self.typed else ""
        # Not `format`: a worded message may quote the user's text, braces and all.
        text = (message if isinstance(message, str) else message(row)).replace("{value}", value)
        place = _('{file}, row {row}, column "{column}"')
        return f"{place.format(file=self.name, row=row, column=self.headers.get(key, key))}: {text}"
