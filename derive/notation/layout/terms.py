"""Lay a term out in the order in which it was written."""

from itertools import pairwise

from derive.expression.tree import Op, Term
from derive.notation.layout import tree
from derive.notation.layout.as_text import as_text
from derive.notation.layout.tree import Node


def spell(term: Term) -> str:
    """Plain text, with each bracket that its reading implies."""
    return as_text(laid_out(term))


def laid_out(term: Term) -> Node:
    op, parts = term.op, term.args
    if op == Op.ADD:
        return tree.Sum(tuple(map(_signed, parts)))
    if op == Op.NEGATE:
        return tree.Sum((_signed(term),))
    if op == Op.MULTIPLY:
        return _product(parts)
    if op == Op.DIFF:
        return _derivative(term)
    if op == Op.CASES:
        return tree.Cases(tuple(map(_case, parts)))
    if op == Op.ROOT:
        return laid_out(parts[1])
    nodes = tuple(map(laid_out, parts))
    if op == Op.DIVIDE:
        return tree.Fraction(*nodes)
    if op == Op.POWER:
        return tree.Power(*nodes)
    if op == Op.AT:
        return tree.Evaluated(*nodes, as_typed=True)
    if op == Op.LIMIT and term.text in ("+", "-"):
        return tree.Operator(op, nodes[0], nodes[1], (tree.Power(nodes[2], tree.Name(term.text)),))
    if op in (Op.INTEGRAL, Op.SUM, Op.LIMIT):
        return tree.Operator(op, nodes[0], nodes[1], nodes[2:])
    if op in (Op.RELATION, Op.AND, Op.OR):
        return _condition(term, nodes)
    if op == Op.APPLY:
        return tree.ValueAt(tree.Name(term.text), nodes)
    if term.text == "sqrt" and nodes:
        return tree.Radical(nodes[0])
    return tree.Call(term.text or op, nodes) if nodes else _leaf(term)


def _leaf(term: Term) -> Node:
    if term.op == Op.NUMBER:
        digits, _, power = term.text.lower().partition("e")
        return tree.Numeral(digits, int(power or 0))
    if term.op == Op.UNIT:
        return tree.Unit(term.text)
    return tree.Name(term.text) if term.op == Op.NAME else tree.Constant(term.text)


def _signed(term: Term) -> tuple[str, Node]:
    return ("-", laid_out(term.args[0])) if term.op == Op.NEGATE else ("+", laid_out(term))


def _product(factors: tuple[Term, ...]) -> Node:
    nodes: list[Node] = []
    for node in map(laid_out, factors):
        if isinstance(node, tree.Unit) and nodes:
            nodes = [tree.Measure(tree.product(nodes), node)]
        elif isinstance(node, tree.Product):
            nodes += node.factors
        else:
            nodes.append(node)
    return tree.Product(tuple(nodes), as_typed=True) if len(nodes) > 1 else nodes[0]


def _derivative(term: Term) -> Node:
    body, variable, order = term.args[0], term.args[1], 1
    while body.op == Op.DIFF and body.args[1] == variable:
        body, order = body.args[0], order + 1
    return tree.Derivative(laid_out(body), ((laid_out(variable), order),), partial=False, as_typed=True)


def _case(case: Term) -> tuple[Node, Node | None]:
    value, *condition = map(laid_out, case.args)
    return value, condition[0] if condition else None


def _condition(term: Term, nodes: tuple[Node, ...]) -> Node:
    """a < x and x < b as a < x < b."""
    links = term.args
    is_chain = term.op == Op.AND and all(link.op == Op.RELATION for link in links)
    if is_chain and all(first.args[1] == second.args[0] for first, second in pairwise(links)):
        return tree.Chain(laid_out(links[0].args[0]), tuple((k.text, laid_out(k.args[1])) for k in links))
    return tree.Chain(nodes[0], tuple((term.text or term.op, node) for node in nodes[1:]))
