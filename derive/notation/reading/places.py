"""Evaluation bars, and the scripts that name a place or a limit."""

from collections.abc import Sequence
from dataclasses import replace

from derive.expression.tree import (
    Op,
    Term,
    difference,
    name,
    names_in,
    product,
    walk,
)
from derive.notation.reading.building import Building
from derive.notation.reading.source import Unreadable
from derive.notation.reading.syntax import Factor, RelationChain

Scripts = Sequence[tuple[str, RelationChain | None]]
_OF_STATE = set("pPTVvSUH")
COORDINATES = ("x", "z", "y", "r", "t", "zeta", "xi", "rho", "lambda", "theta", "u", "eta")


def unbraced(script: RelationChain) -> tuple[RelationChain, ...]:
    run = script.only_run()
    if run and not run[0] and len(run[1]) == 1 and run[1][0].kind == "group" and not run[1][0].scripts:
        return run[1][0].parts
    if run is None and not script.relations and len(script.sides[0]) == 1:
        return script.sides[0][0][1][0].parts
    return (script,)


def assignment(build: Building, script: RelationChain) -> tuple[Term | None, Term]:
    """The variable and value of `z = 0` or `z -> 0`, or just a value."""
    chain = unbraced(script)[-1] if len(unbraced(script)) == 1 else script
    variable = build.sum(chain.sides[0])
    is_range = any(sign.text[0] in "<>" for sign in chain.relations)
    if len(chain.sides) == 2 and variable.op == Op.NAME and not is_range:
        return variable, build.sum(chain.sides[1])
    return None, build.expression(chain)


def bar_scripts(factor: Factor) -> tuple[tuple[str, RelationChain | None], ...]:
    signs = [sign for sign, _ in factor.scripts]
    return factor.scripts[signs.index("|") :] if "|" in signs else ()


def without_bar(factor: Factor) -> Factor:
    return replace(factor, scripts=factor.scripts[: len(factor.scripts) - len(bar_scripts(factor))])


def evaluated_at_bar(build: Building, factors: list[Term], scripts: Scripts, last: Factor) -> list[Term]:
    """A bar covers the factors before it, but for constants in front."""
    variables = {
        node.args[1].text
        for node in walk(evaluated(build, product(*factors), scripts, last))
        if node.op == Op.AT
    }
    first = next((index for index, term in enumerate(factors) if names_in(term) & variables), -1)
    return [*factors[:first], evaluated(build, product(*factors[first:]), scripts, last)]


def evaluated(build: Building, body: Term, scripts: Scripts, factor: Factor) -> Term:
    """A term at the point in its subscript, or between its two scripts."""
    lows = [part for sign, script in scripts if sign == "_" and script for part in unbraced(script)]
    highs = [script for sign, script in scripts if sign == "^" and script]
    if not lows and len(highs) == 1:  # at a level of time
        return Term(Op.APPLY, (body, build.expression(highs[0])), "at")
    if not lows or len(highs) > 1:
        raise Unreadable("the evaluation does not say where", factor.start)
    points = [assignment(build, low) for low in lows]
    variable, point = next((pair for pair in points if pair[0]), points[0])
    if variable is None and len(points) > 1:
        return Term(Op.APPLY, (body, *(place for _, place in points)), "at")
    variable = variable or _implied_variable(build, body, point, bool(highs), factor)
    if variable is None:
        return (
            Term(Op.APPLY, (point,), body.text) if body.op == Op.NAME else Term(Op.APPLY, (body, point), "at")
        )
    at_point = Term(Op.AT, (body, variable, point))
    if highs:
        return difference(Term(Op.AT, (body, variable, assignment(build, highs[0])[1])), at_point)
    for other, value in points:
        at_point = Term(Op.AT, (at_point, other, value)) if other and other != variable else at_point
    return at_point


def _implied_variable(build: Building, body: Term, point: Term, between: bool, factor: Factor) -> Term | None:
    inner = [node.args[1] for node in walk(body) if node.op == Op.DIFF]
    inner += [node.args[0] for node in walk(body) if node.text in build.declared.functions and node.args]
    if inner and {inner[0].text, point.text} <= _OF_STATE and inner[0] != point and not between:
        return None  # the subscript says what is held constant
    if inner and inner[0].op == Op.NAME:
        return inner[0]
    options = sorted(names_in(body) - names_in(point), key=lambda text: (text not in COORDINATES, text))
    if not between and len(options) == 1 and options[0] in "rsxyzt" and body.op != Op.NAME:
        return name(options[0])
    if not between or not options:
        return None
    return name(options[build.choose(build.text[factor.start : factor.end], len(options))])
