"""The float64 value of SymPy's expressions, at many points at once. No source is compiled for it."""

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial, reduce
from typing import Any

import numpy as np
from scipy import special
from sympy import Basic, Expr, S, Symbol, cse, false, numbered_symbols, preorder_traversal, true

from derive.evaluate.precise.context import working_digits
from derive.evaluate.precise.expressions import evaluator
from derive.expression.fold import Arithmetic, Evaluator, Folder, Operation, fixed, fold
from derive.expression.functions import FUNCTIONS
from derive.expression.symbolic import NthRoot, term_of
from derive.expression.tree import COMPARISONS, Op, Term
from derive.support.errors import InputError


def _joined(join: Operation, *parts: Any) -> Any:
    return reduce(join, parts)


def _chosen(*cases: tuple[Any, Any]) -> Any:
    chosen: Any = np.nan
    for value, holds in reversed(cases):
        chosen = np.where(holds, value, chosen)
    return chosen


_JOINS: dict[Op, Operation] = {
    Op.ADD: operator.add,
    Op.MULTIPLY: operator.mul,
    Op.AND: np.logical_and,
    Op.OR: np.logical_or,
}
_OPERATIONS: dict[Op, Operation] = {
    **{op: partial(_joined, join) for op, join in _JOINS.items()},
    Op.POWER: operator.pow,
    Op.CASES: _chosen,
    Op.CASE: lambda value, holds=np.True_: (value, holds),
}
LOGIC: dict[str, Operation] = {"Not": np.logical_not, "ITE": np.where}
"""SymPy's connectives that a term holds as unknown functions."""


def numpy_operation(op: Op, text: str) -> Operation | None:
    """Return NumPy's routine for a node with this op and text, or None if it has none."""
    if op == Op.RELATION:
        return COMPARISONS[text]
    if op == Op.CALL and (routine := FUNCTIONS[text].numpy):
        return partial(routine, np, special)
    return LOGIC.get(text) if op == Op.APPLY else _OPERATIONS.get(op)


@lru_cache(maxsize=4096)
def constant(node: Basic) -> Any:
    """Return a constant expression rounded to float64, or NaN if it is not real."""
    if node is true or node is false:
        return np.bool_(node is true)
    if node.has(NthRoot):
        with working_digits(20):
            return np.float64(evaluator(node)({}))
    value = node.evalf(30)
    return np.float64(float(value) if value.is_extended_real else "nan")


def is_constant(node: Basic) -> bool:
    if isinstance(node, NthRoot):
        return not node.free_symbols
    return node is true or node is false or (isinstance(node, Expr) and bool(node.is_number))


class Arrays(Arithmetic):
    """NumPy's arrays. A point gives each of the `symbols` by its entry in `names`.

    `routines` take the place of those in the table of functions, by SymPy's name for the function.
    """

    def __init__(self, symbols: Sequence[Symbol], routines: Mapping[str, Operation] | None = None) -> None:
        self.names = [f"argument {index}" for index in range(len(symbols))]
        self.constants: dict[str, Basic] = {}
        self._named: dict[Basic, str] = dict(zip(symbols, self.names, strict=True))
        self._routines = routines or {}

    def term(self, expression: Expr) -> Term:
        """Convert an expression, with a name for each constant part, so that it is rounded only once."""
        nodes = preorder_traversal(expression)
        for node in nodes:
            if node in self._named:
                nodes.skip()
            elif is_constant(node):
                self._named[node] = f"constant {len(self.constants)}"
                self.constants[self._named[node]] = node
                nodes.skip()
            elif node.is_Symbol:
                raise InputError(f"{node} cannot be evaluated in float64.")
        return term_of(expression, self._named)

    def special(self, term: Term, folded: Folder) -> Evaluator | None:
        return fixed(constant(self.constants[term.text])) if term.text in self.constants else None

    def operation(self, term: Term) -> Operation:
        if term.op in _JOINS and len(term.args) == 2:
            return _JOINS[term.op]
        exponent = self.constants.get(term.args[1].text) if term.op == Op.POWER else None
        if exponent is not None and exponent.is_Rational and exponent.q <= 2 and abs(exponent.p) < 100:
            return partial(_small_power, exponent.p, exponent.q == 2)
        head = (term.op == Op.CALL and FUNCTIONS[term.text].sympy) or term.text
        found = self._routines.get(head) or numpy_operation(term.op, term.text)
        if found is None:
            raise InputError(f"{head or term.op.capitalize()} cannot be evaluated in float64.")
        return found


def array_function(
    arguments: Sequence[Symbol], expressions: Sequence[Expr], routines: Mapping[str, Operation] | None = None
) -> Callable[..., list[Any]]:
    """Return a function of arrays that gives each expression's value, computing common parts once."""
    common, reduced = cse([S(each) for each in expressions], numbered_symbols("shared part "))
    arithmetic = Arrays([*arguments, *(symbol for symbol, _ in common)], routines)
    names = arithmetic.names
    definitions = [
        (name, fold(arithmetic.term(part), arithmetic))
        for name, (_, part) in zip(names[len(arguments) :], common, strict=True)
    ]
    wanted = [fold(arithmetic.term(expression), arithmetic) for expression in reduced]

    def evaluate(*arrays: Any) -> list[Any]:
        point = dict(zip(names, arrays, strict=False))
        for name, definition in definitions:
            point[name] = definition(point)
        return [evaluator(point) for evaluator in wanted]

    return evaluate


def _small_power(whole: int, of_root: bool, base: Any, _exponent: Any) -> Any:
    """Raise the base, or its square root, to a whole power. A general complex power costs far more."""
    base = np.sqrt(base) if of_root else base
    return base if whole == 1 else np.true_divide(1, base) if whole == -1 else base ** float(whole)
