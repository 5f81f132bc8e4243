"""Test the cross-check: corrupt each derived result and each generated function, and count what it catches.

    python tests/benchmarks/corruption.py [TOPIC ...]

A corrupted result is evaluated as it stands, as if its function had been generated afresh, so only the
solvers can catch it. Whether a corruption changes a value is judged apart from the cross-check, by mpmath at
other points. The exit status is 1 if one that does was missed.
"""

import ast
import copy
import inspect
import random
import sys
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import numpy as np
import sympy as sp

from derive import catalogue
from derive.codegen.primitives import TOLERANCE
from derive.codegen.sampling import Spread, sample
from derive.model.domains import domains_of
from derive.support.errors import ThieleError
from numeric import floats
from numeric.crosscheck.checks import against_mpmath, against_solvers, sweep_of
from numeric.floats import accuracy
from numeric.values.reference import reference_value

SEED, EACH = 8, 5
MISTAKEN = {sp.sinh: sp.cosh, sp.cosh: sp.sinh, sp.tanh: sp.coth, sp.coth: sp.tanh, sp.erf: sp.erfc}
MISTAKEN |= {sp.erfc: sp.erf, sp.exp: sp.cosh, sp.besseli: sp.besselj}
OPERATORS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult, ast.Pow: ast.Mult}
OPERATORS |= {ast.USub: ast.UAdd}


def slips(expression):
    """Every expression that differs by one wrong sign, factor, exponent or function."""
    if expression.is_Atom or isinstance(expression, sp.Expr):
        yield from (-expression, 2 * expression)
    if expression.func in MISTAKEN:
        yield MISTAKEN[expression.func](*expression.args)
    for index, part in enumerate(expression.args):
        if isinstance(part, sp.Expr) and not (expression.func is sp.besseli and index == 0):
            for wrong in slips(part):
                with suppress(ValueError):  # SymPy builds no Max of a complex number
                    yield expression.func(*expression.args[:index], wrong, *expression.args[index + 1 :])


def changed(result, **parts):
    return replace(result, method=replace(result.method, **parts))


def corrupted_results(result, chance):
    options = [changed(result, expression=wrong) for wrong in slips(result.expression)]
    for index, root in enumerate(result.roots):
        for wrong in slips(root.residual):
            roots = (*result.roots[:index], replace(root, residual=wrong), *result.roots[index + 1 :])
            options.append(changed(result, roots=roots))
    slight = changed(result, expression=result.expression * sp.Rational("1.00001"))
    for wrong in [slight, *chance.sample(options, min(EACH - 1, len(options)))]:
        yield f"{wrong.expression} {[root.residual for root in wrong.roots]}", by_mpmath(wrong)


def by_mpmath(result):
    def value(**point):
        try:
            return float(reference_value(result, {k: float(v) for k, v in point.items()}, 17))
        except (ThieleError, TypeError):
            return np.nan

    return np.vectorize(value, otypes=[float])


def corrupted_functions(function, chance):
    """The function with one operator or number changed in the source of its formulas."""
    tree = ast.parse(inspect.getsource(function))
    formulas = [node for node in tree.body[0].body if isinstance(node, ast.FunctionDef)]
    inside = {node for formula in formulas for node in ast.walk(formula)}
    sites = [
        index
        for index, node in enumerate(ast.walk(tree))
        if node in inside and (type(getattr(node, "op", None)) in OPERATORS or isinstance(node, ast.Constant))
    ]
    yield "times 1.00001", lambda **point: 1.00001 * function(**point)
    if "by_spline" in function.__code__.co_names:
        return  # only a formula can tell a harmless change from a missed one
    for site in chance.sample(sites, min(EACH - 1, len(sites))):
        changed = copy.deepcopy(tree)
        node = list(ast.walk(changed))[site]
        before = ast.unparse(node)
        if isinstance(node, ast.Constant):
            node.value += 1
        else:
            node.op = OPERATORS[type(node.op)]()
        namespace = dict(function.__globals__)
        exec(compile(changed, "corrupted", "exec"), namespace)
        yield f"line {node.lineno}: {before} to {ast.unparse(node)}", namespace[function.__name__]


def changes_a_value(result, function, wrong, count, spread):
    if result.expression is None:
        return True
    columns = {s.name: v for s, v in sample(domains_of(result), count, SEED, spread).items()}
    true, given = function(**columns), wrong(**columns)
    gaps = np.nan_to_num(np.abs(given / true - 1), nan=np.inf) * (np.abs(true) > 1e-290)
    for index in np.argsort(-np.nan_to_num(gaps))[:5]:
        point = {name: float(values[index]) for name, values in columns.items()}
        if gaps[index] > 2 * TOLERANCE * max(1, accuracy.condition_number(result, point)):
            return True
    return False


def trials(result):
    """For each corruption: its kind, what it is, and "caught", "harmless" or "missed"."""
    chance, function = random.Random(f"{SEED} {result.name}"), floats.function(result.name)
    sweep = sweep_of(result) if result.expression is not None else None

    def caught(wrong, with_sweep):
        if with_sweep and not against_mpmath(result, wrong, sweep).passed:
            return True
        return not all(check.passed for check in against_solvers(result, wrong))

    assert not caught(function, sweep is not None), f"{result.name} fails as it stands"
    for what, wrong in corrupted_results(result, chance) if sweep else ():
        changed = caught(wrong, False) and "caught"
        missed = not changed and changes_a_value(result, function, wrong, 40, Spread(-3, 3))
        yield "derived results", what, changed or ("missed" if missed else "harmless")
    for what, wrong in corrupted_functions(function, chance):
        changed = caught(wrong, sweep is not None) and "caught"
        missed = not changed and changes_a_value(result, function, wrong, 3000, Spread(-12, 6))
        yield "generated functions", what, changed or ("missed" if missed else "harmless")


def main(topics):
    counts = Counter()
    with np.errstate(all="ignore"):
        for topic in topics or catalogue.topic_names():
            for result in catalogue.derivation(topic).results.values():
                for kind, what, fate in trials(result):
                    counts[kind, fate] += 1
                    if fate == "missed":
                        print(f"missed in {result.name}: {what}", flush=True)
    for kind in ("derived results", "generated functions"):
        print(f"{kind}: " + ", ".join(f"{counts[kind, f]} {f}" for f in ("caught", "missed", "harmless")))
    return counts


if __name__ == "__main__":
    sys.exit(any(fate == "missed" for _, fate in +main(sys.argv[1:])))
