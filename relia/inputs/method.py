"""What the core needs to know of a method."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, TypeVar

from relia.inputs.columns import TableSpec
from relia.inputs.common import CommonParams
from relia.inputs.planned import PlannedTest
from relia.language import N_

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
class Method(Generic[ParamsT, DataT]):
    name: str
    params: type[ParamsT]
    # Reads the tables and checks them against each other and the parameters; raises InputError or ParameterError.
    read: Callable[[ParamsT, "TableReader"], DataT]
    # The tables of the blank workbook and the docs. Their columns may depend on the parameters.
    tables: Callable[[ParamsT], tuple[TableSpec, ...]]
    document: Document = Document()
    # For a method that plans a test. It is given no data while the tables cannot be read; it may raise ParameterError.
    planned: Callable[[ParamsT, DataT | None], Iterable[PlannedTest]] | None = None
