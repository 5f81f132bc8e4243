"""A table of values. Every cell is text, so that no digit is lost."""

from dataclasses import dataclass, field
from typing import Literal

from derive.records import Record
from numeric.values.answer import Assumption, Evidence
from thiele.publish.convergence import Comparison

Verdict = Literal["ok", "off", "undecided", "blank"]


@dataclass(frozen=True)
class Column:
    name: str
    role: Literal["input", "fixed", "result", "compared", "difference", "verdict", "state", "label"]
    """A fixed input is the same in every row. A label is a file's column that is only carried along."""
    cells: list[str]
    unit: str | None = None
    latex: str | None = None
    record: Record | None = None
    digits: int | None = None
    evidence: Evidence | None = None
    """The fewest digits and the weakest evidence of any cell."""
    assumptions: tuple[Assumption, ...] = ()
    """What any cell rests on that was not proved."""
    verdicts: list[Verdict] = field(default_factory=list)
    """For a compared column, one to a cell."""

    @property
    def heading(self) -> str:
        return self.name if self.unit in (None, "1") else f"{self.name} [{self.unit}]"

    @property
    def provenance(self) -> str:
        """What a result's column holds, and what stands behind it."""
        assert self.record is not None
        unit = {None: "no unit stated", "1": "dimensionless"}.get(self.unit, f"in {self.unit}")
        digits = f"{self.digits} digit{'s' * (self.digits != 1)}, {self.evidence}"
        digits += "".join(f"; assumed that {each}" for each in self.assumptions)
        return f"{self.name}: {self.record.meaning.rstrip('.')} ({unit}; {digits})"


@dataclass(frozen=True, repr=False)
class Contents:
    columns: list[Column]
    notes: tuple[str, ...] = ()
    """What belongs with the values wherever they go."""
    messages: tuple[str, ...] = ()
    """How the user's file was read, and which of its rows are off."""
    comparisons: tuple[Comparison, ...] = ()
    """The errors of each compared column."""

    @property
    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))

    @property
    def fixed(self) -> list[Column]:
        return [column for column in self.columns if column.role == "fixed"]

    @property
    def varying(self) -> list[Column]:
        return [column for column in self.columns if column.role != "fixed"]

    @property
    def off(self) -> int:
        """The number of compared cells that are off."""
        return sum(column.verdicts.count("off") for column in self.columns)

    def keys(self) -> list[str]:
        return [column.name for column in self.columns]

    def __getitem__(self, name: str) -> list[float] | list[str]:
        column = {column.name: column for column in self.columns}[name]
        return (
            [float(cell or "nan") for cell in column.cells]
            if column.role in ("input", "fixed", "result")
            else column.cells
        )
