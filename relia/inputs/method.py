"""The contract between a method and the core."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeVar

from relia import installation
from relia.inputs.analysis import Analysis
from relia.inputs.columns import TableSpec
from relia.inputs.common import CommonParams
from relia.inputs.planned import PlannedTest
from relia.language import CATALOGUES, N_, add_catalogue

if TYPE_CHECKING:
    from relia.inputs.tables import TableReader

ParamsT = TypeVar("ParamsT", bound=CommonParams)
DataT = TypeVar("DataT")


@dataclass(frozen=True)
class Document:
    """What a method's report is called, and what it lists. Each text is English, marked with `N_` for translation."""

    name: str = N_("Test report")
    plan_name: str = N_("Test plan")  # of a report with no data
    of_a_test: bool = True  # or else of service, and then the common sections speak of no test
    sources: tuple[str, ...] = ()  # each cited in full
    abbreviations: tuple[str, ...] = ()  # as "RMS — root mean square". A report lists those that it uses
    # For the user who is choosing a method: what it is for in a few words, and what it decides in a sentence.
    topic: str = ""
    decides: str = ""


@dataclass(frozen=True)
class Resources:
    """Where a method's files are."""

    notebook: Path
    examples: Path  # a folder with example-en.yaml, example-ru.yaml and their tables
    catalogue: Path  # the Russian of its messages, as a gettext .po file

    @classmethod
    def beside(cls, module_file: str) -> "Resources":
        """`notebook.ipynb`, `examples/` and `ru.po` in the folder of a module: pass its `__file__`."""
        folder = Path(module_file).parent
        return cls(folder / "notebook.ipynb", folder / "examples", folder / "ru.po")

    @classmethod
    def bundled(cls, name: str) -> "Resources":
        """In relia's own folders."""
        return cls(installation.notebook(name), installation.EXAMPLES / name, CATALOGUES / "methods" / f"{name}.po")


@dataclass(frozen=True)
class Method(Generic[ParamsT, DataT]):
    """All that the core knows of a method. An entry point of the group `relia.methods` names it."""

    name: str  # the same as its entry point's
    params: type[ParamsT]
    # Reads the tables and checks them against each other and the parameters; raises InputError or ParameterError.
    read: Callable[[ParamsT, "TableReader"], DataT]
    # The tables of the blank workbook and the docs. Their columns may depend on the parameters.
    tables: Callable[[ParamsT], tuple[TableSpec, ...]]
    document: Document = Document()
    # For a method that plans a test. It is given no data while the tables cannot be read; it may raise ParameterError.
    planned: Callable[[ParamsT, DataT | None], Iterable[PlannedTest]] | None = None
    # The results of what `read` returned, with no document. It may raise ParameterError.
    analyse: Callable[[ParamsT, DataT], Analysis] | None = None
    resources: Resources | None = None  # by default, relia's own of this name

    def __post_init__(self) -> None:
        if self.resources:
            add_catalogue(self.name, self.resources.catalogue)

    @property
    def notebook(self) -> Path:
        return self._files.notebook

    def example(self, language: str = "en") -> Path:
        """The parameter file that `relia new` copies: the English one, if there is none in `language`."""
        path = self._files.examples / f"example-{language}.yaml"
        return path if path.is_file() else self._files.examples / "example-en.yaml"

    @property
    def _files(self) -> Resources:
        return self.resources or Resources.bundled(self.name)
