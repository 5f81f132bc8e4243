"""Unknown functions: put a formula in for one, or seal off what cannot be evaluated without it."""

import re
from collections import Counter

from derive.expression.tree import BINDERS, INFINITY, Op, Term, contains, name, names_in, product, walk
from derive.notation.layout.terms import spell
from derive.notation.reading.vocabulary import OPAQUE_FORMS, OPAQUE_FUNCTIONS
from thiele.checker.testing.claim import Claim, in_order

COORDINATE = re.compile(r"[xyzrtXZ]|zeta|xi|rho|lambda|theta|tau|eta")
_ARGUMENT = re.compile(rf"{COORDINATE.pattern}|phi|Phi|Ha|M|s|p")


def is_unknown_function(term: Term) -> bool:
    return term.op == Op.APPLY and term.text not in OPAQUE_FUNCTIONS and term.text not in OPAQUE_FORMS


def has_unknown_derivative(term: Term) -> bool:
    return any(node.op == Op.DIFF and node.args[0].op in (Op.NAME, Op.APPLY) for node in walk(term))


def inserted(claim: Claim, symbol: str, formula: Term, variables: list[Term] | None = None) -> Claim:
    """With a formula in place of a name, also where that has primes or arguments."""
    coordinates = sorted(
        (each for each in names_in(formula) if COORDINATE.fullmatch(each)),
        key=lambda each: each in ("t", "tau", "theta"),
    )
    variables = variables or [name(each) for each in coordinates or names_in(formula)]

    def visit(term: Term) -> Term:
        if (
            term.op == Op.NAME
            and term.text.rstrip("'") == symbol
            and (term.text == symbol or len(variables) == 1)
        ):
            found = formula
            for _ in term.text[len(symbol) :]:
                found = Term(Op.DIFF, (found, variables[0]))
            return found
        if term.op == Op.APPLY and term.text == symbol and len(term.args) == len(variables):
            found = formula
            for variable, point in zip(variables, term.args, strict=True):
                found = found if variable == point else Term(Op.AT, (found, variable, point))
            return found
        if term.op in BINDERS:
            body, variable = visit(term.args[0]), term.args[1]
            if variable.text == symbol and term.op == Op.DIFF:
                return Term(Op.AT, (term, variable, formula))
            if variable.text == symbol:
                return term._replace(args=(term.args[0], variable, *map(visit, term.args[2:])))
            return term._replace(args=(body, variable, *map(visit, term.args[2:])))
        return term._replace(args=tuple(map(visit, term.args)))

    return Claim(visit(claim.left), visit(claim.right), claim.relation)


def without_arguments(term: Term, functions: set[str]) -> Term:
    """c(z) as c, unless c(y) stands beside it. The names of such functions are added to `functions`."""
    calls = {node for node in walk(term) if _is_general_call(node)}
    uses = Counter(call.text for call in calls)

    def visit(node: Term) -> Term:
        if node in calls:
            functions.add(node.text)
            return name(node.text) if uses[node.text] == 1 else node
        arguments = tuple(map(visit, node.args))
        node = node._replace(args=arguments)
        if _is_general_call(node):  # its arguments were such calls themselves
            functions.add(node.text)
            return name(node.text)
        if node.op == Op.DIFF and arguments[0].op == Op.NAME and arguments[0] != arguments[1]:
            functions.add(arguments[0].text)
        return node

    return visit(term)


def _is_general_call(term: Term) -> bool:
    return is_unknown_function(term) and all(
        part.op == Op.NAME and _ARGUMENT.fullmatch(part.text) for part in term.args
    )


def opaque(term: Term, dependents: set[str]) -> Term:
    """What cannot be evaluated, such as the derivative of an unknown, becomes a name of its own."""
    if term.op == Op.MULTIPLY and term.args[-1].op == Op.UNIT and names_in(term):
        return opaque(product(*term.args[:-1]), dependents)
    if term.op in (Op.APPLY, Op.UNIT, Op.REST) or (term.op in BINDERS and not _evaluable(term, dependents)):
        return name(f"⟨{spell(term)}⟩")
    return term._replace(args=tuple(opaque(part, dependents) for part in term.args))


def _evaluable(term: Term, dependents: set[str]) -> bool:
    body, variable = term.args[:2]
    inside = names_in(body)
    if term.op == Op.ROOT:
        return True
    if term.op == Op.INTEGRAL and len(term.args) == 2:
        return False
    if (inside - {variable.text}) & dependents or any(
        each.partition("_")[2] == variable.text for each in inside
    ):
        return False
    nested = all(_evaluable(node, dependents) for node in walk(body) if node.op in BINDERS)
    return (
        nested and (variable.text in inside or not inside) and not contains(body, Op.APPLY, Op.UNIT, Op.REST)
    )


def evaluable(claim: Claim, dependents: set[str]) -> Claim:
    return Claim(opaque(claim.left, dependents), opaque(claim.right, dependents), claim.relation)


def is_opaque(claim: Claim) -> bool:
    return any(each.startswith("⟨") for each in claim.names)


def may_be_no_number(claim: Claim) -> bool:
    """It has a unit vector, a differential, an infinity in arithmetic, or factors whose order matters."""
    one_sided = names_in(claim.left) ^ names_in(claim.right)
    if "i" in claim.names or any("hat" in each for each in one_sided):
        return True
    sums, products = ([node.args for node in claim.nodes() if node.op == op] for op in (Op.ADD, Op.MULTIPLY))
    if any(INFINITY in each for each in sums + products) or any(name("d") in each[:-1] for each in products):
        return True
    differences = ((each[0], each[1].args[0]) for each in sums if each[1].op == Op.NEGATE)
    return any(one != other and in_order(one) == in_order(other) for one, other in differences)


def counting_half_waves(claim: Claim) -> set[str]:
    phases = (node.args[0] for node in claim.nodes() if node.op == Op.CALL and node.text in ("sin", "cos"))
    with_pi = (phase for phase in phases if any(node.text == "pi" for node in walk(phase)))
    return names_in(*with_pi) & {"n"}
