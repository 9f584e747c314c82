"""The Python modules under `extra_files`, which an edited notebook may import.

They are programs, as the notebook is. A report carries copies of them, but those copies are never run.
"""

import posixpath
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from relia.errors import InputError
from relia.inputs.common import CommonParams
from relia.inputs.files import Files, digest


def read_modules(params: CommonParams, programs: Files) -> dict[str, bytes]:
    """Those that `programs` has. A verifier needs only the ones that the notebook imports."""
    modules = {}
    for name in (one.file for one in params.extra_files if params.notebook):
        if name.endswith(".py"):
            with suppress(InputError):
                modules[name] = programs.read(name)
    return modules


def beside_notebook(notebook: Path, own_name: str, digests: Mapping[str, str]) -> dict[str, bytes]:
    """The verifier's copies: those beside `notebook` that are, by their `digests`, the report's own."""
    files, modules = Files(notebook.parent), {}
    for name, expected in digests.items():
        if name.endswith(".py") and (place := _import_path(name, own_name)):
            with suppress(InputError):
                if digest(files.read(place)) == expected:
                    modules[name] = files.read(place)
    return modules


@contextmanager
def importable(modules: Mapping[str, bytes], notebook_name: str) -> Iterator[None]:
    """From copies, so that a cluster's worker has them too, and the job's folder gets no __pycache__."""
    if not modules:
        yield
        return
    with tempfile.TemporaryDirectory(prefix="relia-", ignore_cleanup_errors=True) as folder:
        for name, content in modules.items():
            if place := _import_path(name, notebook_name):
                Path(folder, place).parent.mkdir(parents=True, exist_ok=True)
                Path(folder, place).write_bytes(content)
        # Where IPython puts the current folder: after the standard library, before the installed packages.
        packages = (n for n, entry in enumerate(sys.path) if Path(entry).name in ("site-packages", "dist-packages"))
        sys.path.insert(next(packages, 0), folder)
        try:
            yield
        finally:
            sys.path.remove(folder)


def _import_path(name: str, notebook_name: str) -> str | None:
    """From the notebook's folder; or else from the parameter file's."""
    name, notebook = (posixpath.normpath(one.replace("\\", "/")) for one in (name, notebook_name))
    place = name.removeprefix(posixpath.dirname(notebook) + "/") if "/" in notebook else name
    return None if place.startswith(("../", "/")) or ":" in place else place
