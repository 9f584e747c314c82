"""A Papermill engine that runs the cells in this process."""

import io
import json
import re
import sys
import tempfile
import warnings
from collections.abc import Mapping
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import papermill
from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from jupyter_client.jsonutil import json_default
from nbformat import NotebookNode
from papermill.engines import Engine, papermill_engines
from traitlets.config import Config

from relia.document.ledger import Ledger
from relia.render.outputs import numbered_cells

ENGINE = "relia"


@dataclass
class Execution:
    notebook: NotebookNode | None = None
    failed_cell: int | None = None
    error: BaseException | None = None


class _Publisher(DisplayPublisher):
    def publish(self, data: Any, metadata: Any = None, *_source: Any, **options: Any) -> None:
        shell = Shell.instance()
        same = shell.displays.setdefault((options.get("transient") or {}).get("display_id"), [])
        if options.get("update"):
            for output in same:
                output.update(data=_as_json(data), metadata=metadata or {})
        else:
            shell.record("display_data", data=data, metadata=metadata or {})
            same.append(shell.outputs[-1])

    def clear_output(self, wait: bool = False) -> None:
        Shell.instance().outputs.clear()


def _as_json(data: Mapping[str, Any]) -> dict[str, Any]:
    return {kind: json_default(item) if isinstance(item, bytes) else item for kind, item in data.items()}


class _ResultHook(DisplayHook):
    def write_output_prompt(self) -> None:
        pass

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        shell = Shell.instance()
        shell.record("execute_result", data=format_dict, metadata=md_dict or {}, execution_count=shell.cell_count)

    def finish_displayhook(self) -> None:
        self._is_active = False


class _Stream(io.TextIOBase):
    def __init__(self, name: str) -> None:
        self._name = name

    def write(self, text: str) -> int:
        shell = Shell.instance()
        if shell.outputs and shell.outputs[-1].get("name") == self._name:
            shell.outputs[-1].text += text
        elif text:
            shell.record("stream", name=self._name, text=text)
        return len(text)


class Shell(InteractiveShell):
    """Gives a cell the outputs that a Jupyter kernel would."""

    outputs: list[NotebookNode]
    displays: dict[str | None, list[NotebookNode]]  # the outputs that each display id can update
    cell_count: int
    error: BaseException | None

    def record(self, output_type: str, **content: Any) -> None:
        if "data" in content:
            content["data"] = _as_json(content["data"])
        # Not `from_dict`, which would copy every cell of a long table.
        self.outputs.append(NotebookNode(output_type=output_type, **content))

    def enable_gui(self, gui: Any = None) -> None:
        """pyplot asks for an event loop, which inline figures do not need."""

    def _showtraceback(self, etype: Any, evalue: Any, stb: Any) -> None:
        # An error in a display formatter arrives only here, and must fail the cell too.
        self.error = self.error or (evalue if isinstance(evalue, BaseException) else RuntimeError(evalue))
        self.record("error", ename=getattr(etype, "__name__", str(etype)), evalue=str(evalue), traceback=list(stb))

    def run(self, cell: NotebookNode) -> None:
        self.cell_count += 1
        cell.execution_count = self.cell_count
        cell.outputs = []
        self.outputs, self.error = cell.outputs, None
        with redirect_stdout(_Stream("stdout")), redirect_stderr(_Stream("stderr")):
            result = self.run_cell(cell.source, store_history=True, cell_id=f"cell-{self.cell_count}")
        self.error = result.error_before_exec or result.error_in_exec or self.error


def shell() -> Shell:
    if not Shell.initialized():
        config = Config({"HistoryManager": {"enabled": False}})
        classes = {"display_pub_class": _Publisher, "displayhook_class": _ResultHook}
        main = sys.modules["__main__"]
        with tempfile.TemporaryDirectory(prefix="relia-", ignore_cleanup_errors=True) as profile:
            Shell.instance(config=config, ipython_dir=profile, colors="nocolor", **classes)
        Shell.instance().cell_count, Shell.instance().displays = 0, {}
        sys.modules["__main__"] = main
    return Shell.instance()


def start_afresh() -> None:
    """Forget the last notebook, and free its data. Only after a built-in one is that enough for another to run."""
    Ledger.stop_following()
    used = shell()
    used.cell_count, used.displays, used.outputs, used.error = 0, {}, [], None
    used.reset()
    with warnings.catch_warnings():
        pass  # which makes Python forget the warnings that it shows only once


class InProcessEngine(Engine):
    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, **kwargs: Any) -> None:
        execution: Execution = kwargs["execution"]
        # Papermill would go on to serialise every output, only to write it nowhere. It gets the metadata back.
        execution.notebook, nb_man.nb = nb_man.nb, nbformat.v4.new_notebook(metadata=nb_man.nb.metadata)
        for number, cell in numbered_cells(execution.notebook):
            if cell["cell_type"] == "code":
                shell().run(cell)  # type: ignore[arg-type]
                if shell().error is not None:
                    execution.failed_cell, execution.error = number, shell().error
                    return


papermill_engines.register(ENGINE, InProcessEngine)


def prepare(notebook: NotebookNode) -> None:
    """Clear a notebook's outputs, and give one of any age what Papermill expects of today's."""
    notebook.nbformat_minor = nbformat.v4.nbformat_minor
    notebook.metadata = {key: value for key, value in notebook.get("metadata", {}).items() if "orig_nb" not in key}
    notebook.metadata["papermill"] = {}
    for number, cell in enumerate(notebook.cells, 1):
        cell["id"] = f"given-{number}"
        cell.setdefault("metadata", {})
        cell.metadata.setdefault("tags", [])
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    if not any("parameters" in cell.metadata.tags for cell in notebook.cells):
        # Or Papermill would set the parameters first, and this cell would then undo that.
        code = (cell for cell in notebook.cells if cell.cell_type == "code" and "open_report(" not in cell.source)
        for cell in [one for one in code if re.search(r"^params_file\s*=", one.source, re.MULTILINE)][:1]:
            cell.metadata.tags.append("parameters")


def execute(notebook: NotebookNode, parameters: Mapping[str, Any], folder: Path) -> Execution:
    """Run the notebook in `folder`, up to its first failing cell."""
    execution = Execution()
    papermill.execute_notebook(
        notebook,
        None,
        dict(parameters),
        engine_name=ENGINE,
        kernel_name="python3",
        language="python",
        progress_bar=False,
        request_save_on_cell_execute=False,
        cwd=str(folder),
        execution=execution,
    )
    return execution


def serialised(notebook: NotebookNode) -> bytes:
    """Without Papermill's clock times and random cell ids, so that the same run gives the same file."""
    notebook.metadata.pop("papermill", None)
    for number, cell in enumerate(notebook.cells, 1):
        cell.metadata.pop("papermill", None)
        cell["id"] = f"cell-{number}"
    notebook.nbformat_minor = max(notebook.nbformat_minor, nbformat.v4.nbformat_minor)
    return json.dumps(notebook, ensure_ascii=False, sort_keys=True).encode(errors="replace") + b"\n"
