"""What the core needs to know of a method."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, TypeVar

from relia.inputs.columns import TableSpec
from relia.inputs.common import CommonParams

if TYPE_CHECKING:
    from relia.inputs.tables import TableReader

ParamsT = TypeVar("ParamsT", bound=CommonParams)
DataT = TypeVar("DataT")


@dataclass(frozen=True)
class Method(Generic[ParamsT, DataT]):
    name: str
    params: type[ParamsT]
    # Reads the tables and checks them against each other and the parameters; raises InputError or ParameterError.
    read: Callable[[ParamsT, "TableReader"], DataT]
    # The tables of the blank workbook and the docs. Their columns may depend on the parameters.
    tables: Callable[[ParamsT], tuple[TableSpec, ...]]
