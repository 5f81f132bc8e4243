"""Turn a side with calculus in it into plain algebra in jets, and differentiate that."""

import re
import zlib
from functools import cache

from derive.expression.functions import FUNCTIONS
from derive.expression.tree import (
    ONE,
    TWO,
    ZERO,
    Op,
    Term,
    call,
    contains,
    difference,
    name,
    names_in,
    negative,
    number,
    power,
    quotient,
    rebuild,
    substitute,
    walk,
)
from derive.notation.layout.terms import spell
from thiele.checker.argument.jets import Jet, jet_of, sealed, words_in
from thiele.checker.argument.variation import (
    NABLA,
    VECTOR_OPERATORS,
    Variation,
    looks_constant,
    looks_like_field,
)
from thiele.checker.context.functions import is_unknown_function

CURVATURE = "∇·e"
"""The divergence of the coordinate's direction: 0 in a slab, 1/r in a cylinder and 2/r in a sphere."""
_SOME_START = number("0.4")
_DEEPEST_FORMULAS = 4


class Intractable(Exception):
    """The piece cannot be put into algebra."""


def added(*terms: Term) -> Term:
    kept = tuple(term for term in terms if term != ZERO)
    return Term(Op.ADD, kept) if len(kept) > 1 else kept[0] if kept else ZERO


def multiplied(*factors: Term) -> Term:
    kept = tuple(factor for factor in factors if factor != ONE)
    if ZERO in kept:
        return ZERO
    return Term(Op.MULTIPLY, kept) if len(kept) > 1 else kept[0] if kept else ONE


def _over(top: Term, bottom: Term) -> Term:
    return top if top == ZERO or bottom == ONE else quotient(top, bottom)


def _minus(term: Term) -> Term:
    return ZERO if term == ZERO else negative(term)


@cache
def _slope(function: str, count: int) -> Term:
    """By the last argument, in names a0, a1 and so on."""
    from derive.expression.rearranging import in_fractions
    from derive.expression.symbolic import term_of, to_sympy

    if function in ("gamma", "factorial", "loggamma"):  # their slopes are not in the table
        raise Intractable
    arguments = [name(f"a{index}") for index in range(count)]
    found = to_sympy(call(function, *arguments)).diff(to_sympy(arguments[-1]))
    slope = in_fractions(term_of(found))
    if contains(slope, Op.DIFF, Op.AT) or any(
        node.op == Op.CALL and node.text not in FUNCTIONS for node in walk(slope)
    ):
        raise Intractable
    return slope


class Calculus:
    """For one line. It notes which other lines it had to use, and which names count whole numbers."""

    def __init__(self, variation: Variation, sides: tuple[Term, Term]) -> None:
        self.variation, self.sides = variation, sides
        self.used: set[int] = set()
        self.indices: set[str] = set()
        self.points: dict[str, Term] = {}
        """Each place by its text."""

    def flat(self, term: Term) -> Term:
        op, parts = term.op, term.args
        if op in (Op.NAME, Op.NUMBER, Op.CONSTANT):
            return term
        if op in (Op.ADD, Op.NEGATE, Op.MULTIPLY, Op.DIVIDE, Op.POWER, Op.CALL):
            return Term(op, tuple(map(self.flat, parts)), term.text)
        if op == Op.UNIT:
            return ONE
        if op == Op.REST:
            raise Intractable
        if op == Op.DIFF:
            return self._flat_derivative(term)
        if op == Op.AT:
            return self._flat_value(term)
        if op == Op.INTEGRAL:
            return self._flat_integral(term)
        if op == Op.SUM or term.text == "sum_of":
            return self._flat_sum(term)
        if term.text in VECTOR_OPERATORS and len(parts) == 1:
            return self._flat_operator(term)
        if is_unknown_function(term):
            return self._flat_call(term)
        return name(sealed(spell(term)))

    def _flat_call(self, term: Term) -> Term:
        variables = self.variation.arguments.get(term.text, ())
        if len(variables) != len(term.args):
            return name(sealed(spell(term)))
        found = name(term.text)
        for variable, argument in zip(variables, term.args, strict=True):
            found = self.at(found, variable, argument)
        return found

    def _flat_derivative(self, term: Term) -> Term:
        """The reader cannot know which variable the primes of u'(0) or u'(L) are about."""
        written, body, order = term.args[1], term, 0
        while body.op == Op.DIFF and body.args[1] == written:
            body, order = body.args[0], order + 1
        own = self.variation.arguments.get(body.text, ()) if is_unknown_function(body) else ()
        is_primed = len(own) == 1 and body.args == (written,)
        variable = own[0] if is_primed else written.text
        found = name(body.text) if is_primed else self.flat(body)
        for _ in range(order):
            found = self.derivative(found, variable)
        return self.at(found, variable, written) if is_primed else found

    def _flat_value(self, term: Term) -> Term:
        body, written, point = term.args
        functions = [
            node.text for node in walk(body) if is_unknown_function(node) and node.args == (written,)
        ]
        own = self.variation.arguments.get(functions[0], ()) if functions else ()
        if len(own) == 1 and own[0] != written.text:
            body = rebuild(body, lambda node: name(own[0]) if node == written else node)
            written = name(own[0])
        return self.at(self.flat(body), written.text, point)

    def _flat_operator(self, term: Term) -> Term:
        found = self.flat(term.args[0])
        if term.text != "div":
            found = self.derivative(found, NABLA)
        if term.text != "grad":
            found = added(self.derivative(found, NABLA), multiplied(name(CURVATURE), found))
        return found

    def _flat_sum(self, term: Term) -> Term:
        """One term stands for all, with a weight, unless the index has a meaning outside the sum too."""
        indices = names_in(*term.args[1:2]) or {"i", "j"}
        outside = names_in(*(rebuild(side, _without_sum) for side in self.sides))
        subscripts = "".join(each.partition("_")[2] for each in outside)
        if indices & outside or any(index in subscripts for index in indices):
            return name(sealed(spell(term)))
        self.indices |= indices
        weight = sealed("Σ " + " ".join(map(spell, term.args[2:])))
        return multiplied(name(weight), self.flat(term.args[0]))

    def _flat_integral(self, term: Term) -> Term:
        body, variable, *ends = term.args
        low, high = ends or (_SOME_START, variable)
        if body.op == Op.DIFF and body.args[1] == variable and ends:
            inner = self.flat(body.args[0])
            return difference(self.at(inner, variable.text, high), self.at(inner, variable.text, low))
        if contains(body, Op.INTEGRAL):
            return name(sealed(spell(term)))
        integrand = self.flat(self._made_explicit(body, variable.text))
        dummy, atoms = name(variable.text + "~"), names_in(integrand)
        has_variable = any(each == variable.text or self._varies(each, variable.text) for each in atoms)
        values = {variable.text: dummy}
        for each in atoms - {variable.text}:
            base = jet_of(each).base
            may_vary = looks_like_field(base) if has_variable else not looks_constant(base)
            if self._varies(each, variable.text) or (may_vary and each == base):
                # Any smooth function will do for an unknown one, if it is the same in every line.
                rate = 0.2 + zlib.crc32(each.encode()) % 1000 / 1500
                values[each] = Term(Op.ALONG, (name(each), dummy, variable), str(rate))
        return Term(Op.INTEGRAL, (substitute(integrand, values), dummy, self.flat(low), self.flat(high)))

    def _made_explicit(self, body: Term, variable: str, depth: int = 0) -> Term:
        """With the page's formulas put in for what depends on the variable."""
        values = {}
        for each in names_in(body) - {variable} if depth < _DEEPEST_FORMULAS else ():
            formula, position = self.variation.formulas.get(each, (None, 0))
            if formula is not None and not contains(formula, Op.INTEGRAL, Op.DIFF):
                explicit = self._made_explicit(formula, variable, depth + 1)
                if variable in names_in(explicit):
                    values[each] = explicit
                    self.used.add(position)
        return substitute(body, values)

    def _varies(self, atom: str, variable: str) -> bool:
        jet = jet_of(atom)
        if atom == CURVATURE:
            return variable == NABLA
        return not jet.is_fixed_in(variable) and self.variation.varies(jet.base, variable)

    def at(self, flat: Term, variable: str, point: Term) -> Term:
        if point == name(variable):
            return flat
        text = re.sub(r"[@∂ ]", "", spell(point))
        self.points[text] = point
        values = {variable: self.flat(point)}
        for each in names_in(flat):
            if self._varies(each, variable):
                values[each] = name(jet_of(each).placed(variable, text).text)
        return substitute(flat, values)

    def derivative(self, flat: Term, variable: str) -> Term:
        if change := self.variation.changes.get(variable):
            self.used.add(change.position)
            old = change.old[0]
            return _over(self._by(flat, old), self._by(self.flat(change.formula), old))
        return self._by(flat, variable)

    def _by(self, term: Term, variable: str) -> Term:
        op, parts = term.op, term.args
        if op == Op.NAME:
            return self._of_atom(term.text, variable)
        if op == Op.INTEGRAL:
            return self._of_integral(term, variable)
        if op == Op.ALONG:
            is_along_it = self._by(parts[2], variable) != ZERO
            slope = ZERO if is_along_it else self._by(parts[0], variable)
            return ZERO if slope == ZERO else term._replace(args=(slope, *parts[1:]))
        slopes = [self._by(part, variable) for part in parts]
        if all(slope == ZERO for slope in slopes):
            return ZERO
        if op == Op.ADD:
            return added(*slopes)
        if op == Op.NEGATE:
            return negative(slopes[0])
        if op == Op.MULTIPLY:
            return added(
                *(multiplied(*parts[:at], slope, *parts[at + 1 :]) for at, slope in enumerate(slopes))
            )
        if op == Op.DIVIDE:
            top, bottom = parts
            return added(
                _over(slopes[0], bottom), _minus(_over(multiplied(top, slopes[1]), power(bottom, TWO)))
            )
        if op == Op.POWER:
            base, exponent = parts
            of_base = multiplied(exponent, power(base, difference(exponent, ONE)), slopes[0])
            return added(of_base, multiplied(term, call("ln", base), slopes[1]))
        if any(slope != ZERO for slope in slopes[:-1]):
            raise Intractable
        arguments = {f"a{index}": part for index, part in enumerate(parts)}
        return multiplied(substitute(_slope(term.text, len(parts)), arguments), slopes[-1])

    def _of_atom(self, atom: str, variable: str) -> Term:
        jet = jet_of(atom)
        if atom == variable:
            return ONE
        if any(variable in words_in(point) for _, point in jet.places):
            raise Intractable
        if not self._varies(atom, variable):
            return ZERO
        if atom in self.variation.changes:
            return self._by(self.flat(self.variation.changes[atom].formula), variable)
        change = self.variation.changes.get(self.variation.of_new_variable.get(jet.base, ""))
        if change and variable in change.old[1:]:
            return self._through_similarity(jet, variable, change.old[0], self.flat(change.formula))
        return name(jet.differentiated(variable).text)

    def _through_similarity(self, jet: Jet, variable: str, first: str, formula: Term) -> Term:
        """A function of one combination of two variables: its slope by one gives that by the other."""
        ratio = _over(self._by(formula, variable), self._by(formula, first))
        found = multiplied(name(Jet(jet.base, (first,)).text), ratio)
        for each in jet.orders:
            found = self._by(found, each)
        return found

    def _of_integral(self, term: Term, variable: str) -> Term:
        body, dummy, low, high = term.args

        def at_end(end: Term) -> Term:
            there = rebuild(
                body, lambda node: node.args[0] if node.op == Op.ALONG and node.args[2] == end else node
            )
            return multiplied(substitute(there, {dummy.text: end}), self._by(end, variable))

        inner = self._by(body, variable)
        inside = ZERO if inner == ZERO else Term(Op.INTEGRAL, (inner, dummy, low, high))
        return added(at_end(high), _minus(at_end(low)), inside)


def _without_sum(node: Term) -> Term:
    return ZERO if node.op == Op.SUM or node.text == "sum_of" else node
