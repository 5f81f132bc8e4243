"""The real value of a claim's side, which may hold results of the catalogue."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any, cast

from mpmath import libmp

from derive.evaluate import Undefined
from derive.evaluate.precise.context import mp
from derive.evaluate.precise.evaluation import QuickEvaluation
from derive.expression.tree import Op, Term, name
from derive.records import Record
from derive.support.errors import ThieleError
from numeric.values.forward import value_at

Real = Any
Values = Mapping[str, Real]

SOLVER_DIGITS = 8
_LARGEST = mp.mpf("1e3000")


class _ResultName(str):
    """The text of a RESULT node, which carries the result itself. Two results may have one name."""

    record: Record
    __hash__ = str.__hash__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ResultName) and (self.record,) == (other.record,)


def value_of(record: Record) -> Term:
    """Build the term that stands for a result's value, as a function of its parameters."""
    text = _ResultName(record.name)
    text.record = record
    return Term(Op.RESULT, tuple(name(each.name) for each in record.parameters), text)


def evaluate(term: Term, values: Values, known: Mapping[int, Real] | None = None) -> Real:
    """`known` holds the values of some nodes by their id, which spares work on an edited copy."""
    try:
        value = _RealEvaluation(values, known)(term)
    except (
        ArithmeticError,
        ValueError,
        TypeError,
        KeyError,
        NotImplementedError,
        libmp.NoConvergence,
    ) as error:
        raise Undefined from error
    if isinstance(value, mp.mpc):
        raise Undefined
    return value


class _RealEvaluation(QuickEvaluation):
    def power(self, base: Real, exponent: Real) -> Real:
        _refuse_huge([base, exponent])
        return _real(base**exponent)

    def call(self, text: str, arguments: list[Real]) -> Real:
        _refuse_huge(arguments)
        return _real(super().call(text, arguments))

    def other(self, term: Term, arguments: list[Real]) -> Real:
        if term.op != Op.RESULT:
            raise Undefined
        _refuse_huge(arguments)
        return _result(cast(_ResultName, term.text).record, tuple(arguments), mp.dps)


def _refuse_huge(arguments: list[Real]) -> None:
    if any(_LARGEST < abs(argument) < mp.inf for argument in arguments):
        raise Undefined


def _real(value: Any) -> Real:
    if not isinstance(value, mp.mpf) or mp.isnan(value):
        raise Undefined
    return value


@lru_cache(maxsize=20_000)
def _result(found: Record, arguments: tuple[Real, ...], digits: int) -> Real:
    """Compute a result, with certified digits wherever it has a formula."""
    if found.solver and digits != SOLVER_DIGITS:
        return _result(found, arguments, SOLVER_DIGITS)
    exact = (Fraction(*map(int, libmp.to_rational(argument._mpf_))) for argument in arguments)
    point = {parameter.name: value for parameter, value in zip(found.parameters, exact, strict=True)}
    try:
        value = mp.mpf(
            _by_solver(found, point) if found.solver else value_at(found, point, digits, None).value
        )
    except ThieleError as error:
        raise Undefined from error
    if not value:  # a profile beyond its reaction plane, where the printed formula does not apply
        raise Undefined
    return value


def _by_solver(record: Record, point: Mapping[str, Fraction]) -> float:
    from numeric.floats.lookup import finest_value

    return finest_value(record, {parameter: float(value) for parameter, value in point.items()})
