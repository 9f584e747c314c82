"""Tables as people save them, read into typed frames or refused with the place and the remedy."""

from relia.inputs.tables.preview import Preview
from relia.inputs.tables.reader import TableReader
from relia.inputs.tables.reading import Reading
from relia.inputs.tables.table import Table

__all__ = ["Preview", "Reading", "Table", "TableReader"]
