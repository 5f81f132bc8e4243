"""A value, with what stands behind it."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any, Literal, NamedTuple

from derive.records import Record
from derive.support.errors import InputError

Evidence = Literal["certified", "converged"]


class Assumption(NamedTuple):
    """Something that a value rests on and that was not proved, with how far it was tested."""

    claim: str
    basis: Literal["sampled", "searched along one branch only", "not tested"]

    def __str__(self) -> str:
        return f"{self.claim}: {self.basis}"


class Computed(NamedTuple):
    """What a method of computing hands back. Only that method can say what evidence it has earned."""

    values: tuple[str, ...]
    digits: int
    evidence: Evidence
    assumptions: tuple[Assumption, ...] = ()
    notes: tuple[str, ...] = ()


def notes_on(record: Record) -> tuple[str, ...]:
    """List what everyone who uses a result's values must be told."""
    notes = []
    if record.approximates:
        notes.append(
            f"{record.name} is an approximation of {record.approximates}, "
            "so the digits are those of its formula and not of the exact solution."
        )
    if record.asymptote:
        notes.append(f"{record.name} is {record.asymptote}.")
    return (*notes, *record.remarks)


def assumed(assumption: Assumption) -> str:
    """Word an assumption as the line that stands beside a value."""
    return f"Assumed that {assumption}."


def typeset(decimal: str) -> str:
    mantissa, _, exponent = decimal.lower().partition("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else mantissa


def _on_floats(operation: Callable[..., Any], reflected: bool = False) -> Callable[..., Any]:
    def method(self: "Value", *others: Any) -> Any:
        operands = [float(each) if isinstance(each, Value | Decimal) else each for each in (self, *others)]
        return operation(*reversed(operands) if reflected else operands)

    return method


@Real.register
@dataclass(frozen=True, repr=False, eq=False)
class Value:
    """A result's value as decimal digits, with the evidence for them and the assumptions that remain.

    `str` gives the decimal, and `float` the nearest float, which is what it is in arithmetic. Where there
    are several values, `float` refuses to choose.
    """

    result: str
    symbol: str
    symbol_latex: str
    values: tuple[str, ...]
    """Decimal strings: one, unless there are several steady states or an inverse has several answers."""
    digits: int
    unit: str | None
    evidence: Evidence
    approximates: str | None
    notes: tuple[str, ...]
    assumptions: tuple[Assumption, ...] = ()
    exhaustive: bool = False
    """It is proved, with no assumption left, that there is no other value, as of another steady state."""
    asymptote: str | None = None
    """The limit in which the result holds, such as "a large modulus", if it is a limiting form."""

    @classmethod
    def of(cls, record: Record, computed: Computed, symbol: str, latex: str, unit: str | None) -> "Value":
        """Label what was computed from a result as the value of `symbol`."""
        return cls(
            result=record.name,
            symbol=symbol,
            symbol_latex=latex,
            values=computed.values,
            digits=computed.digits,
            unit=unit,
            evidence=computed.evidence,
            approximates=record.approximates,
            asymptote=record.limit,
            notes=(*notes_on(record), *computed.notes),
            assumptions=tuple(dict.fromkeys(computed.assumptions)),
            exhaustive=record.has_one_state and len(computed.values) == 1 and not computed.assumptions,
        )

    @property
    def value(self) -> str:
        if len(self.values) > 1:
            raise InputError(
                f"{self.symbol} has {len(self.values)} values here: {', '.join(self.values)}. "
                "Choose one from .values."
            )
        return self.values[0]

    def as_json(self) -> dict[str, object]:
        return {
            "result": self.result,
            "symbol": self.symbol,
            "value": self.values[0],
            "values": self.values,
            "digits": self.digits,
            "unit": self.unit,
            "evidence": self.evidence,
            "assumptions": [each._asdict() for each in self.assumptions],
            "exhaustive": self.exhaustive,
            "stable": [None] * len(self.values),
            "approximates": self.approximates,
            "asymptote": self.asymptote,
            "notes": self.notes,
        }

    def __float__(self) -> float:
        return float(self.value)

    __add__, __radd__ = _on_floats(operator.add), _on_floats(operator.add, reflected=True)
    __sub__, __rsub__ = _on_floats(operator.sub), _on_floats(operator.sub, reflected=True)
    __mul__, __rmul__ = _on_floats(operator.mul), _on_floats(operator.mul, reflected=True)
    __truediv__, __rtruediv__ = _on_floats(operator.truediv), _on_floats(operator.truediv, reflected=True)
    __pow__, __rpow__ = _on_floats(operator.pow), _on_floats(operator.pow, reflected=True)
    __neg__, __pos__, __abs__ = _on_floats(operator.neg), _on_floats(operator.pos), _on_floats(abs)
    __lt__, __le__ = _on_floats(operator.lt), _on_floats(operator.le)
    __gt__, __ge__ = _on_floats(operator.gt), _on_floats(operator.ge)
    __round__ = _on_floats(round)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Value):
            return vars(self) == vars(other)
        if not isinstance(other, Real | Decimal):
            return NotImplemented
        return len(self.values) == 1 and float(self) == float(other)

    def __hash__(self) -> int:
        return hash(float(self.values[0]))

    def __str__(self) -> str:
        return self.value if len(self.values) == 1 else ", ".join(self.values)

    def __format__(self, specification: str) -> str:
        return format(Decimal(self.value), specification) if specification else str(self)

    @property
    def headline(self) -> str:
        """A line for each value, with its unit, its digits and their evidence."""
        unit = "" if self.unit in (None, "1") else f" {self.unit}"
        return "\n".join(f"{self.symbol} = {each}{unit}  ({self._standing})" for each in self.values)

    def __repr__(self) -> str:
        return "\n".join([self.headline, *map(assumed, self.assumptions)])

    def _repr_latex_(self) -> str:
        from derive.notation.writing import unit_latex

        unit = "" if self.unit in (None, "1") else rf"\,{unit_latex(self.unit)}"
        values = r",\; ".join(typeset(each) + unit for each in self.values)
        standing = "; ".join([self._standing, *map(str, self.assumptions)]).replace("_", r"}\_\text{")
        return rf"$\displaystyle {self.symbol_latex} = {values} \quad \text{{({standing})}}$"

    @property
    def _standing(self) -> str:
        approximation = f"; an approximation of {self.approximates}" if self.approximates else ""
        if self.asymptote and not approximation:
            approximation = f"; an asymptote for {self.asymptote}"
        return f"{self.digits} digit{'s' * (self.digits > 1)}, {self.evidence}{approximation}"
