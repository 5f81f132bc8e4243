"""Give a parsed formula its meaning: decide how far each function, slash and operator reaches."""

import re
import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from derive.expression.tree import (
    ONE,
    RELATIONS,
    REST,
    Op,
    Term,
    call,
    contains,
    name,
    names_in,
    negative,
    number,
    power,
    product,
    quotient,
    relation,
    total,
    walk,
)
from derive.notation.reading import calculus
from derive.notation.reading.building import Run
from derive.notation.reading.functions import (
    derivative,
    in_radians,
    inverse_of,
    known_call,
    lettered_call,
    special_call,
)
from derive.notation.reading.names import Declarations
from derive.notation.reading.places import bar_scripts, evaluated, evaluated_at_bar, without_bar
from derive.notation.reading.source import Choose, Unreadable
from derive.notation.reading.syntax import Factor, RelationChain, Sum
from derive.notation.reading.tokens import is_in_words, name_of_words
from derive.notation.reading.vocabulary import GREEK, JOINT_NAMES, OPAQUE_FORMS, OPAQUE_FUNCTIONS

_SIMPLE = ("NUMBER", "NAME", "CONSTANT", "root")
_LEAVES = {"NUMBER": Op.NUMBER, "CONSTANT": Op.CONSTANT, "UNIT": Op.UNIT, "REST": Op.REST}
_USUAL_FUNCTIONS = set("fghFG")
_NUMERALS = re.compile(r"(?:\\[a-z]*frac|\{)[\s{]*\d[\s{}/]*\d")
_EULER = Term(Op.CONSTANT, text="e")


@dataclass
class Builder:
    text: str
    declared: Declarations
    tex: bool
    choose: Choose
    deadline: float
    """In this thread's processor time. Nested reaches can take exponentially long to decide."""
    _built: dict[int, tuple[RelationChain, Term]] = field(default_factory=dict)

    def expression(self, chain: RelationChain) -> Term:
        if chain.relations:
            return Term(Op.APPLY, tuple(map(self.sum, chain.sides)), "condition")
        if id(chain) not in self._built:  # deciding a reach builds each bracket more than once
            self._built[id(chain)] = chain, self.sum(chain.sides[0])
        return self._built[id(chain)][1]

    def sum(self, runs: Sum) -> Term:
        terms = []
        for signs, run in calculus.with_whole_integrands(runs):
            term = self.product(run)
            if "±" in signs:
                term = Term(Op.APPLY, (term,), "plus_or_minus")
            terms.append(negative(term) if signs.count("-") % 2 else term)
        return total(*terms)

    def product(self, run: Run) -> Term:
        if time.thread_time() > self.deadline:
            raise RecursionError
        for at, factor in enumerate(run):
            if factor.kind == "OPERATOR" and factor.text == "integral":
                break  # a joint is then part of the integrand
            if at and factor.joint in JOINT_NAMES:
                sides = self.product(run[:at]), self.product([replace(factor, joint=""), *run[at + 1 :]])
                return Term(Op.APPLY, sides, JOINT_NAMES[factor.joint])
        run = calculus.with_slash_derivatives(calculus.without_idle_braces(run))
        factors: list[Term] = []
        at = 0
        while at < len(run):
            first = run[at]
            if first.joint == "/" and factors:
                reach = at + self._reach_of_slash(run, at)
                term, at = self.product(run[at:reach]), reach
                factors = [quotient(product(*factors), term)]
                continue
            term, at = self.operand(run, at)
            factors.append(negative(term) if first.negated else term)
            if scripts := bar_scripts(run[at - 1]):
                factors = evaluated_at_bar(self, factors, scripts, run[at - 1])
        return product(*factors)

    def _pick(self, options: Sequence[int], run: Run) -> int:
        distinct = list(dict.fromkeys(options))
        if len(distinct) == 1:
            return distinct[0]
        return distinct[self.choose(self.text[run[0].start : run[-1].end].strip(), len(distinct))]

    def _reach_of_slash(self, run: Run, at: int) -> int:
        """How many factors the denominator has: a/bc is a/(bc), or else (a/b)c."""
        first = self.operand(run, at)[1] - at
        juxtaposed = first
        while at + juxtaposed < len(run) and not run[at + juxtaposed].joint:
            following = run[at + juxtaposed :]
            if following[0].kind in ("UNIT", "OPERATOR") or calculus.starts_with_calculus(following):
                break
            juxtaposed = self.operand(run, at + juxtaposed)[1] - at
        simple = first
        while simple < juxtaposed and (run[at + simple].kind in _SIMPLE or run[at + simple].text == "sqrt"):
            simple = self.operand(run, at + simple)[1] - at
        if first < len(run) - at and run[at].kind == "NUMBER" and run[at + first].kind == "UNIT":
            return first + 1
        if run[at].kind == "NUMBER" and not run[at].scripts and (length := _scientific_length(run[at:])):
            # With a program's *, or a whole number as in 3/2 x 10^-3, the slash likelier stops short.
            is_one = "." in run[at].text and "*" not in self.text[run[at].start : run[at + 1].end]
            options = (length, first) if is_one else (first, length)
            return self._pick(options, run[at - 1 : at + length])
        plain_fraction = run[at].kind == run[at - 1].kind == "NUMBER" and not run[at - 1].scripts
        reaches = (first, juxtaposed) if plain_fraction else (simple, first, juxtaposed)
        return self._pick(reaches, run[at - 1 : at + juxtaposed])

    def operand(self, run: Run, at: int) -> tuple[Term, int]:
        """The term that starts at a factor, and the index of the first factor that it leaves."""
        factor = run[at]
        following = run[at + 1] if at + 1 < len(run) and not run[at + 1].joint else None
        if found := calculus.operand(self, run, at):
            return found
        if factor.kind == "FUNCTION":
            return self._function(run, at)
        bracket = following if factor.kind == "NAME" and following and following.text == "()" else None
        if bracket and (applied := self._application(factor, bracket)):
            return applied, at + 2
        if following and (mixed := self._mixed_number(run[at:])):
            return mixed, at + 2
        if following:
            self._refuse_neighbours(factor, following)
        return self.scripted(self.atom(factor), factor), at + 1

    def _mixed_number(self, run: Run) -> Term | None:
        """Read a whole number before a proper fraction as their sum, or return None for their product."""
        whole, fraction = run[:2]
        if (
            whole.scripts
            or not whole.text.isdigit()
            or not (fraction.kind == "fraction" or fraction.text == "{}")
        ):
            return None
        if any(sign in "^_" for sign, _ in fraction.scripts) or not _NUMERALS.match(
            self.text, fraction.start
        ):
            return None
        part = self.atom(fraction)
        if part.op != Op.DIVIDE or not all(each.text.isdigit() for each in part.args):
            return None
        is_proper = int(part.args[0].text) < int(part.args[1].text)
        is_coefficient = any(each.kind != "UNIT" and not each.joint for each in run[2:3])
        if is_proper and self._pick((0, 1) if is_coefficient else (1, 0), run[:2]):
            return self.scripted(total(number(whole.text), part), fraction)
        return None

    def _refuse_neighbours(self, factor: Factor, following: Factor) -> None:
        joined_name = following.start == factor.end and following.kind == "NAME"
        if joined_name and factor.scripts and factor.text == "e" and not self.tex:
            raise Unreadable("put the exponent in brackets", factor.start)
        if factor.kind == following.kind == "NUMBER" and not following.scripts:
            raise Unreadable("two numbers stand side by side", following.start)
        if factor.kind == following.kind == "NAME" and self._are_words(factor, following):
            raise Unreadable("this is prose, not mathematics", factor.start)

    def _are_words(self, *factors: Factor) -> bool:
        written = [self.text[factor.start : factor.end] for factor in factors]
        known = set(self.declared.known())
        words = [word for word in written if word.isalpha() and word.islower() and word not in known]
        return len(words) == 2 and any(len(word) > 4 and word not in GREEK for word in words)

    def atom(self, factor: Factor) -> Term:
        if factor.kind in _LEAVES:
            return Term(_LEAVES[factor.kind], text=factor.text)
        if factor.kind == "NAME":
            return self._function_of(factor.text, None, factor) or name(factor.text)
        if factor.kind == "fraction":
            return quotient(*map(self.expression, factor.parts))
        if factor.kind == "root":
            body, *index = map(self.expression, factor.parts)
            return power(body, quotient(ONE, index[0])) if index else call("sqrt", body)
        if factor.kind != "group":
            raise Unreadable("this needs an argument in brackets", factor.start)
        if len(factor.parts) > 1 or "<" in factor.text:
            return Term(
                Op.APPLY,
                tuple(map(self.expression, factor.parts)),
                "angled" if "<" in factor.text else "list",
            )
        if factor.text == "{}" and re.fullmatch(
            r"\{[a-z]{3,}( +[a-z]{2,})+\s*\}", self.text[factor.start : factor.end]
        ):
            return name(name_of_words(self.text[factor.start : factor.end]))
        inside = self.expression(factor.parts[0])
        return call("abs", inside) if factor.text == "||" else inside

    def scripted(self, term: Term, factor: Factor) -> Term:
        scripts = list(factor.scripts[: len(factor.scripts) - len(bar_scripts(factor))])
        while scripts:
            sign, carried = scripts[0]
            if sign == "_":
                return evaluated(self, term, scripts, factor)
            scripts.pop(0)
            if carried:
                tower = [self.expression(carried)]
                while scripts and scripts[0][0] == "^" and (higher := scripts.pop(0)[1]):
                    tower.append(self.expression(higher))
                term = _raised(term, tower)
            elif sign == "'":
                term = self._primed(term)
            elif sign == "°":
                term = in_radians(term)
            else:
                term = call("factorial", term) if sign == "!" else quotient(term, number(100))
        return term

    def _primed(self, term: Term) -> Term:
        functions = self.declared.functions
        inside = {node.text for node in walk(term)} & functions.keys()
        variables = {functions[each][0] for each in inside or functions} or names_in(term)
        if len(variables) != 1 or variables <= _USUAL_FUNCTIONS:
            return Term(Op.APPLY, (term,), "prime")
        return derivative(term, [name(*variables)])

    def _function_of(self, written: str, arguments: list[Term] | None, factor: Factor) -> Term | None:
        """A declared function or its primed derivative, at `arguments` or at its own variables."""
        function = written.rstrip("'")
        if function not in self.declared.functions or written in self.declared.symbols:
            return None
        variables = [name(variable) for variable in self.declared.functions[function]]
        if len(arguments or variables) != len(variables):
            raise Unreadable(f"{function} takes {len(variables)} arguments", factor.start)
        return calculus.primed(function, len(written) - len(function), variables, arguments or variables)

    def _application(self, factor: Factor, bracket: Factor) -> Term | None:
        """A name before a bracket, unless the two are a product."""
        function = factor.text.rstrip("'")
        places = [part for part in bracket.parts if part.relations]
        if any(len(part.sides) != 2 or part.relations[0].text not in ("=", "->") for part in places):
            return None
        if places:
            return evaluated(self, self.atom(factor), [("_", part) for part in bracket.parts], bracket)
        arguments = [self.expression(part) for part in bracket.parts]
        if function in self.declared.functions:
            is_product = factor.scripts or (
                len(arguments) == 1 and arguments[0].op == Op.ADD and self.tex and not _is_place(arguments[0])
            )
            term = None if is_product else self._function_of(factor.text, arguments, factor)
            return term and self.scripted(term, bracket)
        if factor.text == "O" and not factor.scripts:
            return REST
        is_free = function not in self.declared.known() and (self.tex or not self.declared.whole_names)
        if is_free and (term := lettered_call(factor.text, arguments, self.text)):
            return self.scripted(self.scripted(term, factor), bracket)
        may_be_special = len(arguments) == 1 and factor.text not in self.declared.known()
        if may_be_special and (term := special_call(factor.text, arguments[0], self.tex, self.choose)):
            return self.scripted(self.scripted(term, factor), bracket)
        if len(arguments) == 1:
            if function in self.declared.called and not factor.scripts and not _is_place(arguments[0]):
                return (
                    None
                    if self._pick((0, 1), (factor, bracket))
                    else self.scripted(Term(Op.APPLY, tuple(arguments), factor.text), bracket)
                )
            if factor.scripts or not _is_place(arguments[0]):
                return None
            is_constant = arguments[0].op == Op.NUMBER and factor.text[-1].isdigit()
            if self.declared.whole_names or self._pick((1, 0) if is_constant else (0, 1), (factor, bracket)):
                return None
        primes = len(factor.text) - len(function)
        if primes and function[0] not in "krqQR" and not self.choose(factor.text, 2):
            variables = [arguments[0] if arguments[0].op == Op.NAME else name("x"), *arguments[1:]]
            return self.scripted(calculus.primed(function, primes, variables, arguments), bracket)
        return self.scripted(self.scripted(Term(Op.APPLY, tuple(arguments), factor.text), factor), bracket)

    def _function(self, run: Run, at: int) -> tuple[Term, int]:
        factor, rest = run[at], run[at + 1 :]
        if factor.text in ("grad", "laplacian") and not rest:
            scripts = tuple(self.expression(carried) for _, carried in factor.scripts if carried)
            return Term(Op.APPLY, (name(factor.text), *scripts), "operator"), at + 1
        if not rest or rest[0].joint:
            raise Unreadable(f"{factor.text} has no argument", factor.start)
        if factor.text == "piecewise" and rest[0].kind == "group":
            return Term(Op.CASES, tuple(self._case(part, factor) for part in rest[0].parts)), at + 2
        function, outer, extra = factor.text, [], []
        for sign, carried in factor.scripts:
            script = self.expression(carried) if carried else None
            if sign == "^" and script == negative(ONE) and (inverse := inverse_of(function, self.choose)):
                function = inverse
            elif sign == "^":
                outer.append((sign, carried))
            elif sign == "_" and script and function == "log":
                extra.append(script)
            elif sign == "_" and script and function in (*OPAQUE_FUNCTIONS, "min", "max"):
                function = {"max": "sup", "min": "infimum"}.get(function, function)
                extra.append(script)
            else:
                raise Unreadable(f"{function} cannot carry this", factor.start)
        bracket = rest[0] if rest[0].kind == "group" and rest[0].text in ("()", "{}") else None
        raised_inside = bracket and function == "ln" and self.tex and [s for s, _ in bracket.scripts] == ["^"]
        if bracket and not (raised_inside and self._pick((0, 1), (factor, bracket))):
            arguments, used = [self.expression(part) for part in bracket.parts], 1
        else:
            used, bracket = self._reach_of_function(run, at), None
            arguments = [self.product([*rest[: used - 1], without_bar(rest[used - 1])])]
        term = known_call(function, arguments + extra, factor.start, self.choose)
        term = self.scripted(term, replace(factor, scripts=tuple(outer)))
        return self.scripted(term, bracket) if bracket else term, at + 1 + used

    def _case(self, pair: RelationChain, factor: Factor) -> Term:
        run = pair.only_run()
        if not run or len(run[1]) != 1 or run[1][0].text != "()":
            raise Unreadable("each case must be (value, condition)", factor.start)
        value, *conditions = run[1][0].parts
        if not conditions or re.search(
            r"otherwise|else|sinon|sonst", self.text[run[1][0].start : run[1][0].end]
        ):
            return Term(Op.CASE, (self.expression(value),))
        if (
            len(conditions) > 1
            or any(token.text not in RELATIONS for token in conditions[0].relations)
            or not conditions[0].relations
        ):
            return Term(
                Op.CASE,
                (
                    self.expression(value),
                    Term(Op.APPLY, tuple(map(self.expression, conditions)), "condition"),
                ),
            )
        sides = list(map(self.sum, conditions[0].sides))
        signs = [token.text for token in conditions[0].relations]
        if len(signs) == len(sides):
            raise Unreadable("a case's condition lacks its left side", factor.start)
        links = tuple(map(relation, sides, signs, sides[1:]))
        return Term(Op.CASE, (self.expression(value), links[0] if len(links) == 1 else Term(Op.AND, links)))

    def _reach_of_function(self, run: Run, at: int) -> int:
        """How many factors an argument without brackets has: cosh ab is cosh(ab), or else cosh(a) b."""
        rest = run[at + 1 :]
        if rest[0].kind == "FUNCTION":
            return self.operand(rest, 0)[1]
        length = 1
        while length < len(rest) and not rest[length].joint and not bar_scripts(rest[length - 1]):
            if ("°", None) in rest[length - 1].scripts:
                break
            if run[at].text == "div" and rest[length].text == "grad" and rest[0].kind != "group":
                return self.operand(rest, length)[1]  # a coefficient is no vector
            if rest[length].kind in ("FUNCTION", "OPERATOR", "UNIT") and rest[length].text != "sqrt":
                break
            if calculus.starts_with_calculus(rest[length:]) or rest[length].text == "e":
                break
            length = self.operand(rest, length)[1] if rest[length].kind == "FUNCTION" else length + 1
        options = [1, length] if run[at].text == "sqrt" or rest[0].kind == "group" else [length, 1]
        if rest[0].kind == "NUMBER" and run[at].text != "sqrt":
            is_multiple = not rest[0].scripts and any(("°", None) in each.scripts for each in rest[1:2])
            options = [max(length, 2) if is_multiple else length]  # as in sin 2 x 30°
        options += [index for index in range(2, length) if rest[index].kind == "group"]
        divisor = rest[length] if length < len(rest) and rest[length].joint == "/" else None
        if (
            divisor
            and divisor.kind in ("NUMBER", "NAME")
            and all(each.text != divisor.text for each in rest[:length])
        ):
            options.append(length + 1)
        return self._pick(options, run[at : at + 1 + max(options)])


def _scientific_length(run: Run) -> int:
    """How many factors a number such as 1.3 x 10^-6 has, with its unit. 0 if it has no power of ten."""
    if len(run) < 2 or (run[1].joint, run[1].text) != ("*", "10") or not run[1].scripts:
        return 0
    return 3 if run[2:] and run[2].kind == "UNIT" else 2


def _is_place(term: Term) -> bool:
    """What a function might be taken at: z, 4/pi or z + dz."""
    if term.op == Op.ADD and len(term.args) == 2:
        step = term.args[1].args[0] if term.args[1].op == Op.NEGATE else term.args[1]
        return step in (name(f"Delta_{term.args[0].text}"), name(f"d{term.args[0].text}"))
    if term.op == Op.APPLY:
        return term.text not in OPAQUE_FUNCTIONS | OPAQUE_FORMS
    return term.op == Op.NAME or not (names_in(term) or contains(term, Op.ADD, Op.UNIT))


def _raised(base: Term, tower: list[Term]) -> Term:
    exponent = tower[0]
    if (tower == [name("T")] or is_in_words(exponent.text)) and names_in(base):
        return Term(Op.APPLY, (base, exponent), "marked")
    if tower[1:]:
        signed = exponent.op == Op.NEGATE
        exponent = negative(_raised(exponent.args[0], tower[1:])) if signed else _raised(exponent, tower[1:])
    return call("exp", exponent) if base == _EULER else power(base, exponent)
