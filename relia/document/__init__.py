"""What a notebook and a method's wording write a report with."""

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
from relia.document.charts import Chart
from relia.document.latex import Latex, latex
from relia.document.listing import Listed, facts, listing
from relia.document.report import Report, open_report
from relia.document.reservations import standing
from relia.document.rich_text import Inline, joined, reference, text
from relia.language import _

__all__ = [
    "Caution", "Chart", "Check", "Figure", "Formula", "Heading", "Inline", "Items", "Latex", "Listed", "Notice",
    "Origin", "Outcome", "Paragraph", "Part", "Remark", "Report", "Reservation", "Statement", "Table", "_", "facts",
    "introduced", "joined", "latex", "listing", "open_report", "paragraph", "reference", "standing", "text",
]  # fmt: skip
