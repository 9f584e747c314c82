"""What a method in another package is declared with. docs/adding-a-method.md is the guide.

Its report is written with `relia.document`, and its mathematics may use `relia.stats`.
"""

from relia.errors import InputError
from relia.inputs.analysis import Analysis
from relia.inputs.columns import Column, Kind, TableSpec
from relia.inputs.common import CommonParams
from relia.inputs.fields import (
    Conflict,
    Count,
    Date,
    Distance,
    Duration,
    Number,
    ParameterError,
    Positive,
    PositiveCount,
    Probability,
    Risk,
    Section,
    TableSource,
    Text,
    YesNo,
)
from relia.inputs.method import Document, Method, Resources
from relia.inputs.tables import Table, TableReader
from relia.language import N_, _, ngettext, pgettext
from relia.verdict import Caution, Reservation, ReservationCode, Verdict, worst

__all__ = [
    "N_", "Analysis", "Caution", "Column", "CommonParams", "Conflict", "Count", "Date", "Distance", "Document",
    "Duration", "InputError", "Kind", "Method", "Number", "ParameterError", "Positive", "PositiveCount", "Probability",
    "Reservation", "ReservationCode", "Resources", "Risk", "Section", "Table", "TableReader", "TableSource",
    "TableSpec", "Text", "Verdict", "YesNo", "_", "ngettext", "pgettext", "worst",
]  # fmt: skip
