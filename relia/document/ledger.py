"""What each cell of a notebook has given the report. A cell that is run again takes the place of its last run."""

import itertools
import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeVar

from IPython.core.getipython import get_ipython
from IPython.display import display, update_display

from relia.document import numbering
from relia.document.blocks import MIME_TYPE, Aside, Formula
from relia.document.numbering import Json
from relia.language import current_language

NotedT = TypeVar("NotedT")

_EVENTS = ("pre_run_cell", "post_run_cell")
_displays = itertools.count(1)


@dataclass
class _Output:
    payload: Json
    display_id: str = ""  # of one that a kernel shows
    numbers: object = None  # that it was last shown with


@dataclass
class _Run:
    outputs: list[_Output] = field(default_factory=list)
    asides: list[Aside] = field(default_factory=list)
    formulas: list[Formula] = field(default_factory=list)


class Ledger:
    """Follows the shell's cells from the moment that it is made. `after_cell` is called at the end of each."""

    _following: ClassVar["Ledger | None"] = None

    def __init__(self, after_cell: Callable[[], None]) -> None:
        self._after_cell = after_cell
        self._current = _Run()
        self._runs = {"": self._current}
        self._depth = 1  # a magic such as %%capture runs a cell inside a cell
        shell = get_ipython()
        # Relia's own engine has no kernel and no reader: it adds the views at the end, with the final numbers.
        self.kernel: Any = getattr(shell, "kernel", None)
        Ledger.stop_following()
        if shell is not None:
            for event in _EVENTS:
                shell.events.register(event, getattr(self, f"_{event}"))
        Ledger._following = self

    @staticmethod
    def stop_following() -> None:
        if (shell := get_ipython()) is not None:
            for event in _EVENTS:
                if (earlier := getattr(Ledger._following, f"_{event}", None)) in shell.events.callbacks[event]:
                    shell.events.unregister(event, earlier)
        Ledger._following = None

    def note(self, part: Aside | Formula) -> None:
        if isinstance(part, Formula):
            self._current.formulas.append(part)
        else:
            self._current.asides.append(part)

    def asides(self, kind: type[NotedT]) -> list[NotedT]:
        """Each once."""
        return list(dict.fromkeys(one for run in self._runs.values() for one in run.asides if isinstance(one, kind)))

    def formulas(self) -> list[Formula]:
        return [formula for run in self._runs.values() for formula in run.formulas]

    def payloads(self) -> Iterator[Json]:
        return (output.payload for run in self._runs.values() for output in run.outputs)

    def show(self, payloads: Sequence[Json], metadata: Json | None = None) -> None:
        outputs = [_Output(payload) for payload in payloads]
        self._current.outputs += outputs
        labelled = self._labelled() if self.kernel and outputs else {}
        for output in outputs:
            if self.kernel is None:
                display({MIME_TYPE: output.payload}, raw=True)
            elif metadata is not None:  # an update would drop it
                display(_bundle(output.payload, labelled), raw=True, metadata=metadata)
            else:
                output.display_id, output.numbers = f"relia-{next(_displays)}", _numbers_in(output.payload, labelled)
                display(_bundle(output.payload, labelled), raw=True, display_id=output.display_id)

    def _labelled(self) -> dict[str, Json]:
        places = numbering.arranged(self.payloads()).values()
        return numbering.number_blocks(itertools.chain(*places), current_language())

    def _pre_run_cell(self, cell: Any) -> None:
        self._depth += 1
        if self._depth > 1:
            return
        for deleted in self.kernel.get_parent().get("metadata", {}).get("deletedCells", ()) if self.kernel else ():
            self._runs.pop(deleted, None)
        # Where a client does not name its cells, two may have one text. Then no warning of either may be lost.
        key, earlier = cell.cell_id or cell.raw_cell, self._runs.get(cell.raw_cell, _Run())
        self._current = self._runs[key] = _Run(asides=[] if cell.cell_id else earlier.asides)

    def _post_run_cell(self, _result: Any) -> None:
        self._depth = max(self._depth - 1, 0)
        if self._depth:
            return
        self._after_cell()
        if self.kernel:
            self._renumber()

    def _renumber(self) -> None:
        labelled = self._labelled()
        for output in (output for run in self._runs.values() for output in run.outputs if output.display_id):
            if (numbers := _numbers_in(output.payload, labelled)) != output.numbers:
                output.numbers = numbers
                update_display(_bundle(output.payload, labelled), raw=True, display_id=output.display_id)


def _bundle(payload: Json, labelled: dict[str, Json]) -> Json:
    return {MIME_TYPE: payload, "text/html": numbering.view(payload, labelled)}


def _numbers_in(payload: Json, labelled: dict[str, Json]) -> list[str | None]:
    """Those of its blocks, and of the blocks that they refer to."""
    words = json.dumps(
        [{**block, "content": "", "values": "", "full_list": ""} for block in numbering.blocks_of(payload)]
    )
    labels = re.findall(r'(?:"label": |\["reference", )("(?:[^"\\]|\\.)*")', words)
    return [labelled.get(json.loads(label), {}).get("number") for label in labels]
