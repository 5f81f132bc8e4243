"""General solutions of linear ordinary equations: region by region, or coupled ones through their modes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import sympy as sp

from derive.algebra.expressions import equal, evaluated, put, residual
from derive.algebra.normal_form import normal_form, order_in, standard_form
from derive.methods.method import Method
from derive.model import Step, StepCheck
from derive.support.errors import NoClosedForm

Region = tuple[sp.Expr, sp.Expr]
_LONG_ROOT = 3
"""Operations under a square root, from which it is given a name."""


def general_solutions(
    method: Method, equations: Sequence[Step], regions: Mapping[sp.Expr, Region]
) -> list[Step]:
    """The general solution for each unknown in `regions`, whose equations are in the same order."""
    unknowns = list(regions)
    if any(sum(step.equation.has(unknown) for unknown in unknowns) > 1 for step in equations):
        return _by_modes(method, equations, regions)
    return [
        _solved(method, step, unknown, regions[unknown], is_alone=len(unknowns) == 1)
        for step, unknown in zip(equations, unknowns, strict=True)
    ]


def _solved(method: Method, equation: Step, unknown: sp.Expr, region: Region, is_alone: bool) -> Step:
    unbounded = any(end.is_infinite for end in region)
    origin = next((end for end in region if end.is_finite), sp.S.Zero)
    _name_long_root(method, equation, unknown)
    text = "This is the general solution."
    return method.d.solve(equation, unknown, text, unbounded, sp.S.Zero if is_alone else origin)


def _name_long_root(method: Method, equation: Step, unknown: sp.Expr) -> None:
    """With drift, the root is taken relative to it, as in sqrt(1 + 4 Da/Pe)."""
    x, form = unknown.args[0], standard_form(equation.equation, unknown)
    if form is None or form[1].has(x) or form[1] == 0:
        return
    drift = sp.S.Zero if form[0].has(x) else form[0]
    square = sp.factor(form[1] + drift**2 / 4)
    sums = [factor for factor in sp.Mul.make_args(sp.numer(square)) if factor.is_Add]
    if len(sums) != 1 or not square.is_positive or sp.count_ops(square) < _LONG_ROOT:
        return
    root = sp.sqrt(sp.expand(4 * square / drift**2)) if drift != 0 else sp.sqrt(square)
    symbol = method.symbol(("q", "m", "mu"), "root of the characteristic equation", root)
    method.legend.append(method.d.abbreviate(symbol, root, sums[0], "Name the root that will recur."))


def _by_modes(method: Method, equations: Sequence[Step], regions: Mapping[sp.Expr, Region]) -> list[Step]:
    d, unknowns = method.d, list(regions)
    x, (region, *others) = unknowns[0].args[0], regions.values()
    operator, matrix, sources = _as_system(equations, unknowns)
    if any(other != region for other in others) or matrix.has(x):
        raise NoClosedForm("its equations do not come apart")
    rows, rates = _left_eigenvectors(matrix)
    modes = []
    for row, rate in zip(rows, rates, strict=True):
        mixture = row.dot(unknowns)
        mode = mixture
        named = []
        if mixture not in unknowns:
            mode = method.function(("w", "u", "v"), "a combination of the unknowns", mixture)(
                *unknowns[0].args
            )
            named = [d.define(mode, mixture, "This combination obeys an equation of its own.")]
        form = equal(operator(mode), rate * mode + sp.factor(row.dot(sources)))
        flows = row.dot([operator(each) for each in unknowns]) - row.dot(
            matrix * sp.Matrix(unknowns) + sources
        )

        def combines(
            line: sp.Eq, mode: sp.Expr = mode, mixture: sp.Expr = mixture, flows: sp.Expr = flows
        ) -> StepCheck:
            return d.require_zero(
                evaluated(put(residual(line), mode, mixture)) - flows, "it combines the equations"
            )

        alone = d.conclude(form, "Combine the equations.", [*equations, *named], combines)
        modes.append(_solved(method, alone, mode, region, is_alone=True))
    mixed = sp.Matrix.vstack(*rows).inv().applyfunc(sp.factor) * sp.Matrix([mode.rhs for mode in modes])
    solutions = [equal(unknown, value) for unknown, value in zip(unknowns, mixed, strict=True)]
    test = d.solves(equations, solutions)
    return [d.conclude(each, "Return to the unknowns.", modes, test) for each in solutions]


def _as_system(
    equations: Sequence[Step], unknowns: list[sp.Expr]
) -> tuple[Callable[[sp.Expr], sp.Expr], sp.Matrix, sp.Matrix]:
    """Write the equations as L u = M u + s, with one operator L for all unknowns. Return L, M and s."""
    x, operators, rows, sources = unknowns[0].args[0], set(), [], []
    for step, unknown in zip(equations, unknowns, strict=True):
        form = normal_form(step.equation)
        derivatives = sorted(
            (part for part in form.symbols if order_in(part, x)), key=lambda part: order_in(part, x)
        )
        if not derivatives or any(part.expr != unknown for part in derivatives):
            raise NoClosedForm("its equations are coupled through their derivatives")
        form = replace(form, residual=form.residual / form.coefficient(derivatives[-1]))
        operators.add(tuple((order_in(part, x), sp.cancel(form.coefficient(part))) for part in derivatives))
        rows.append([sp.factor(-form.coefficient(each)) for each in unknowns])
        sources.append(-form.source)
    if len(operators) > 1:
        raise NoClosedForm("its equations do not come apart")
    (terms,) = operators
    return (
        lambda y: sum(weight * y.diff(x, order) for order, weight in terms),
        sp.Matrix(rows),
        sp.Matrix(sources),
    )


def _left_eigenvectors(matrix: sp.Matrix) -> tuple[list[sp.Matrix], list[sp.Expr]]:
    """The left eigenvectors, each scaled so that its first nonzero entry is 1, and their eigenvalues."""
    rate = sp.Dummy()
    factors = sp.factor_list(sp.numer(sp.together(matrix.charpoly(rate).as_expr(rate))), rate)[1]
    rows, rates = [], []
    for factor, _ in factors:
        if sp.degree(factor, rate) > 1:
            raise NoClosedForm("its modes are no rational functions of the parameters")
        for value in sp.solve(factor, rate):
            for vector in (
                (matrix.T - value * sp.eye(matrix.rows)).applyfunc(sp.cancel).nullspace(simplify=sp.cancel)
            ):
                first = next(entry for entry in vector if sp.cancel(entry) != 0)
                rows.append((vector.T / first).applyfunc(sp.factor))
                rates.append(sp.factor(value))
    if len(rows) < matrix.rows:
        raise NoClosedForm("two of its modes coincide")
    order = sorted(
        range(len(rows)),
        key=lambda index: (sp.count_ops(rows[index]) + sp.count_ops(rates[index]), str(rates[index])),
    )
    return [rows[index] for index in order], [rates[index] for index in order]
