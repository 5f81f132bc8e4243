"""What a cross-check found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Kind = Literal["float", "digits", "laplace", "solver"]


@dataclass(frozen=True)
class Check:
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

    @property
    def passed(self) -> bool:
        return self.error is not None and self.error <= self.tolerance

    @property
    def disagrees(self) -> bool:
        return self.error is not None and not self.passed


@dataclass(frozen=True)
class Outcome:
    result: str
    checks: tuple[Check, ...]
    approximation: str = ""
    """For an approximation, and if asked for: how far it is from the exact result."""
