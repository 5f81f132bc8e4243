"""Tables of values: over ranges or over the rows of a file, written out or held against printed ones."""

from numeric.tables.building import table
from numeric.tables.model import Table

__all__ = ["Table", "table"]
