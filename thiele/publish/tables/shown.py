"""A table as Python users get it."""

from thiele.publish.tables.model import Contents
from thiele.publish.tables.writing import written

_ROWS_AT_EACH_END = 10


class Table(Contents):
    """`table["phi"]` gives floats, so `pandas.DataFrame(dict(table))` works. `rows` keeps every digit."""

    def text(self, format: str = "text") -> str:
        """Write out the table as text, csv, json, markdown or latex."""
        return written(self, format)

    def __str__(self) -> str:
        return self.text().rstrip("\n")

    def __repr__(self) -> str:
        lines, hidden = str(self).split("\n"), len(self.rows) - 2 * _ROWS_AT_EACH_END
        if hidden > 1:
            lines[-_ROWS_AT_EACH_END - hidden : -_ROWS_AT_EACH_END] = [
                f"... {hidden} more rows: print it for all"
            ]
        return "\n".join(lines)

    def _repr_markdown_(self) -> str:
        return self.text("markdown")
