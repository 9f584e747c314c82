"""What a notebook and a method's wording write a report with."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from relia.document.blocks import (
    Caution,
    Check,
    Figure,
    Formula,
    Heading,
    Items,
    Notice,
    Origin,
    Outcome,
    Paragraph,
    Part,
    Remark,
    Reservation,
    Statement,
    Table,
    introduced,
    paragraph,
)
from relia.document.latex import Latex, latex
from relia.document.listing import Listed, facts, listing
from relia.document.reservations import standing
from relia.document.rich_text import Inline, joined, reference, text
from relia.language import _

if TYPE_CHECKING:
    from relia.document.charts import Chart
    from relia.document.report import Report, open_report

_LATE = {"Chart": "charts", "Report": "report", "open_report": "report"}

__all__ = [
    "Caution", "Chart", "Check", "Figure", "Formula", "Heading", "Inline", "Items", "Latex", "Listed", "Notice",
    "Origin", "Outcome", "Paragraph", "Part", "Remark", "Report", "Reservation", "Statement", "Table", "_", "facts",
    "introduced", "joined", "latex", "listing", "open_report", "paragraph", "reference", "standing", "text",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    """matplotlib and IPython are loaded only for a program that draws or displays."""
    if name not in _LATE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_LATE[name]}"), name)
