"""Read columns of numbers from a CSV or xlsx file, as people really save them."""

from thiele.publish.tables.reading.headings import Wanted
from thiele.publish.tables.reading.rows import FileColumn, Rows, TableFile, bad_rows, read_rows

__all__ = ["FileColumn", "Rows", "TableFile", "Wanted", "bad_rows", "read_rows"]
