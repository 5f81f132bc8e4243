"""What a cross-check found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Kind = Literal["float", "digits", "laplace", "solver"]


@dataclass(frozen=True, repr=False)
class Check:
    """One comparison of a result with an independent computation, at a number of points."""

    result: str
    kind: Kind
    method: str
    error: float | None
    """The worst relative difference. None where the check could not be made: `note` says why."""
    tolerance: float
    points: int = 0
    where: Mapping[str, float] = field(default_factory=dict)
    """The inputs at which the error is worst."""
    note: str = ""

    def __repr__(self) -> str:
        verdict = "not made" if self.error is None else "passed" if self.passed else "FAILED"
        figure = self.note if self.error is None else f"{self.error:.0e}, allowed {self.tolerance:.0e}"
        return f"<Check {self.result}, {self.method}: {verdict} ({figure})>"

    @property
    def passed(self) -> bool:
        return self.error is not None and self.error <= self.tolerance

    @property
    def disagrees(self) -> bool:
        return self.error is not None and not self.passed


@dataclass(frozen=True)
class Outcome:
    """All the checks of one result."""

    result: str
    checks: tuple[Check, ...]
    approximation: str = ""
    """For an approximation, and if asked for: how far it is from the exact result."""
