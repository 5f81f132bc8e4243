"""Tables of values: over ranges or over the rows of a file, written out or held against printed ones."""

from thiele.publish.tables.building import table
from thiele.publish.tables.writing import Table

__all__ = ["Table", "table"]
