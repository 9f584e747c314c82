"""A Papermill engine that runs the cells in this process. Each report has its own, so nothing is shared."""

import io
import json
import sys
import tempfile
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

from relia.render.outputs import numbered_cells

ENGINE = "relia"


@dataclass
class Execution:
    notebook: NotebookNode | None = None
    failed_cell: int | None = None
    error: BaseException | None = None


class _Publisher(DisplayPublisher):
    def publish(self, data: Any, metadata: Any = None, *_source: Any, **_options: Any) -> None:
        Shell.instance().record("display_data", data=data, metadata=metadata or {})

    def clear_output(self, wait: bool = False) -> None:
        Shell.instance().outputs.clear()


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
    cell_count: int
    error: BaseException | None

    def record(self, output_type: str, **content: Any) -> None:
        if "data" in content:
            data = content["data"].items()
            content["data"] = {kind: json_default(item) if isinstance(item, bytes) else item for kind, item in data}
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
            result = self.run_cell(cell.source, store_history=True)
        self.error = result.error_before_exec or result.error_in_exec or self.error


def shell() -> Shell:
    if not Shell.initialized():
        config = Config({"HistoryManager": {"enabled": False}})
        classes = {"display_pub_class": _Publisher, "displayhook_class": _ResultHook}
        main = sys.modules["__main__"]
        with tempfile.TemporaryDirectory(prefix="relia-") as profile:
            Shell.instance(config=config, ipython_dir=profile, colors="nocolor", **classes).cell_count = 0
        sys.modules["__main__"] = main
    return Shell.instance()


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
