"""The one walk that computes a value from a term, in whichever arithmetic it is given.

The term is walked once, into nested closures, so that a value at each further point costs no dispatch.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import cache, lru_cache, partial
from operator import itemgetter
from typing import Any, ClassVar

from derive.expression.functions import FUNCTIONS
from derive.expression.tree import Op, Term, name

Operation = Callable[..., Any]
"""Gives a node's value from the values of its operands."""
Evaluator = Callable[[Any], Any]
"""Gives a term's value at a point, which maps names to values."""
Folder = Callable[[Term], Evaluator]


class Arithmetic:
    """A kind of value, such as balls or arrays, and what each kind of node does to such values."""

    operations: ClassVar[Mapping[Op, Operation]] = {}

    def special(self, term: Term, folded: Folder) -> Evaluator | None:
        """Return an evaluator for a node that does not simply combine the values of all its operands.

        Such are numbers, branches and nodes that bind a variable. `folded` gives an operand's evaluator.
        """
        return None

    def operation(self, term: Term) -> Operation | None:
        """Return the operation of any other node, or None if it has none in this arithmetic."""
        return self.operations.get(term.op)

    def refusal(self, term: Term) -> Exception:
        """Return the error that is raised when evaluation reaches a node without an operation."""
        return ValueError(f"{term.text or term.op} has no value")


def fold(term: Term, arithmetic: Arithmetic, folded: Folder | None = None) -> Evaluator:
    """Return the function that evaluates the term at a point. `folded`, if given, folds its operands."""
    folded = folded or partial(fold, arithmetic=arithmetic)
    if special := arithmetic.special(term, folded):
        return special
    if term.op == Op.NAME:
        return itemgetter(term.text)
    if operation := arithmetic.operation(term):
        return _applied(operation, *map(folded, term.args))
    return partial(_refuse, arithmetic, term)


def cached_fold(arithmetic: Arithmetic) -> Folder:
    """Return the fold for this arithmetic with a cache, so that recent terms and parts are folded once."""

    @lru_cache(maxsize=4096)
    def folded(term: Term) -> Evaluator:
        return fold(term, arithmetic, folded)

    return folded


def fold_shared(term: Term, arithmetic: Arithmetic) -> Evaluator:
    """Fold so that a repeated part is computed once at each point. The arithmetic must bind no variables."""
    uses = _count_uses(term, Counter())

    @cache
    def folded(part: Term) -> Evaluator:
        evaluator = fold(part, arithmetic, folded)
        return _remembered(evaluator) if part.args and uses[part] > 1 else evaluator

    whole = folded(term)
    return lambda point: whole(dict(point))


def fixed(value: Any) -> Evaluator:
    """Return the evaluator that gives this value at every point."""
    return lambda point: value


def by_definition(call: Term, arithmetic: Arithmetic) -> Operation | None:
    """Return the called function's operation from its definition in the table, if it has one."""
    definition = FUNCTIONS[call.text].definition
    if definition is None:
        return None
    slots = [f"x{index}" for index in range(len(call.args))]
    formula = fold(definition(*map(name, slots)), arithmetic)
    return lambda *arguments: formula(dict(zip(slots, arguments, strict=True)))


def _applied(operation: Operation, *operands: Evaluator) -> Callable[..., Any]:
    # The usual counts are written out, since building a list takes longer than most operations.
    # Defaults hold the operands because cells would give the garbage collector twice as many objects.
    match operands:
        case [a]:
            return lambda point, f=operation, a=a: f(a(point))
        case [a, b]:
            return lambda point, f=operation, a=a, b=b: f(a(point), b(point))
        case [a, b, c]:
            return lambda point, f=operation, a=a, b=b, c=c: f(a(point), b(point), c(point))
    return lambda point, f=operation, parts=operands: f(*[part(point) for part in parts])


def _remembered(evaluator: Evaluator) -> Evaluator:
    """Wrap an evaluator so that it keeps its value in the point, which is a copy private to one call."""

    def recall(point: dict[Any, Any]) -> Any:
        if evaluator not in point:
            point[evaluator] = evaluator(point)
        return point[evaluator]

    return recall


def _count_uses(term: Term, uses: Counter[Term]) -> Counter[Term]:
    uses[term] += 1
    if uses[term] == 1:
        for operand in term.args:
            _count_uses(operand, uses)
    return uses


def _refuse(arithmetic: Arithmetic, term: Term, point: Any) -> Any:
    raise arithmetic.refusal(term)
