"""The one walk that computes a value from a term, in whichever arithmetic it is given.

The term is walked once, into nested closures, so that a value at each further point costs no dispatch.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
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


def fold(term: Term, arithmetic: Arithmetic, share: bool = False) -> Evaluator:
    """Return the function that evaluates the term at a point.

    With `share`, a part that occurs several times is computed once at each point. That is sound only if the
    arithmetic binds no variables.
    """
    uses = _count_uses(term, Counter()) if share else None
    shared: dict[Term, Evaluator] = {}

    def afresh(node: Term) -> Evaluator:
        if special := arithmetic.special(node, folded):
            return special
        if node.op == Op.NAME:
            return itemgetter(node.text)
        if operation := arithmetic.operation(node):
            return _applied(operation, *map(folded, node.args))
        return partial(_refuse, arithmetic, node)

    def once(node: Term) -> Evaluator:
        if not (uses and node.args and uses[node] > 1):
            return afresh(node)
        if node not in shared:
            shared[node] = _remembered(afresh(node))
        return shared[node]

    folded = once if share else afresh
    whole = folded(term)
    return (lambda point: whole(dict(point))) if shared else whole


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


def _applied(operation: Operation, *operands: Evaluator) -> Evaluator:
    # The usual counts are written out, since building a list takes longer than most operations.
    match operands:
        case [first]:
            return lambda point: operation(first(point))
        case [first, second]:
            return lambda point: operation(first(point), second(point))
        case [first, second, third]:
            return lambda point: operation(first(point), second(point), third(point))
    return lambda point: operation(*[operand(point) for operand in operands])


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
