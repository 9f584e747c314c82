"""A table that has been read, and the wording of problems in its rows."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from relia.errors import SHOWN_PROBLEMS, Problem, Problems
from relia.inputs.tables.sheet import Place, quoted
from relia.language import _

Message = str | Callable[[Any], str]


@dataclass(frozen=True)
class Origin:
    """A file or sheet that rows came from."""

    place: Place
    headers: Mapping[str, str]


@dataclass(frozen=True, eq=False)
class Table:
    """`frame` has every column of the spec, and is indexed by the spreadsheet's row numbers.

    Where a number would not tell the rows apart, the index is text: `5 (north.csv)` in a table of several files or
    sheets, and `5/2` for the second of the records that row 5 stands for.
    """

    frame: pd.DataFrame
    name: str  # the file and sheet, for messages
    headers: Mapping[str, str] = field(default_factory=dict)  # of the columns that the file has
    typed: Mapping[str, np.ndarray] = field(default_factory=dict, repr=False)  # their cells, as they were typed
    unused: frozenset[str] = frozenset()  # those of them that are optional and wholly empty
    origins: tuple[Origin, ...] = ()
    # For each row, its position in `origins` and its number there. None while the index says as much.
    sources: np.ndarray | None = field(default=None, repr=False)

    def has(self, key: str) -> bool:
        """Whether the file has the column. An optional one with nothing under its header does not count."""
        return key in self.headers and key not in self.unused

    def row_sources(self) -> np.ndarray:
        if self.sources is not None:
            return self.sources
        return np.column_stack([np.zeros(len(self.frame), dtype=np.int64), self.frame.index.to_numpy()])

    def take(self, positions: np.ndarray) -> "Table":
        typed = {key: cells[positions] for key, cells in self.typed.items()}
        return replace(self, frame=self.frame.iloc[positions], typed=typed, sources=self.row_sources()[positions])

    def refuse(self, problems: Problems, mask: ArrayLike, key: str, message: Message) -> None:
        """Add a problem for each row where `mask` is true. `{value}` in the message is the cell as typed.

        A Series is matched to the rows by its index. A function is given the row's label in that index.
        """
        self.refuse_all(problems, [(mask, key, message)])

    def require(self, holds: pd.Series, key: str, message: Message) -> None:
        """Raise InputError with a problem, as `refuse` words it, for each row where `holds` is false."""
        problems = Problems()
        self.refuse(problems, ~holds, key, message)
        problems.raise_any()

    def refuse_all(self, problems: Problems, faults: Iterable[tuple[ArrayLike, str, Message]]) -> None:
        """As `refuse` for each fault, with the problems in the order of their rows."""
        first, total = [], 0
        for mask, key, message in faults:
            if isinstance(mask, pd.Series):
                mask = mask.astype("boolean").reindex(self.frame.index).fillna(False)
            positions = np.flatnonzero(np.asarray(mask, dtype=bool))
            if self.sources is not None:  # a row that stands for several records has one problem
                positions = positions[np.diff(self.sources[positions], axis=0, prepend=-1).any(axis=1)]
            first += [(position, key, message) for position in positions[:SHOWN_PROBLEMS].tolist()]
            total += len(positions)
        first.sort(key=lambda fault: fault[0])
        problems.add_many((self._problem(*fault) for fault in first), total)

    def _problem(self, position: int, key: str, message: Message) -> Problem:
        label = self.frame.index[position]
        part, row = (0, int(label)) if self.sources is None else self.sources[position].tolist()
        origin = self.origins[part] if self.origins else Origin(Place(self.name), self.headers)
        value = quoted(self.typed[key][position]) if key in self.typed else ""
        # Not `format`: a worded message may quote the user's text, braces and all.
        text = (message if isinstance(message, str) else message(label)).replace("{value}", value)
        place, column = origin.place, origin.headers.get(key, key)
        line = _('{file}, row {row}, column "{column}"').format(file=place, row=row, column=column)
        return Problem(
            f"{line}: {text}", message=text, file=place.file, sheet=place.sheet, row=row, column=column, value=value
        )
