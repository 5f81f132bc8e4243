"""The short-time form of a transform, and the range in which an approximation holds."""

from collections.abc import Mapping

import numpy as np
import sympy as sp

from derive.algebra.decaying import leading_form
from derive.algebra.laplace import inverse_transform
from derive.algebra.laurent import laurent
from derive.algebra.points import Quantities, sample_points
from derive.evaluate.arrays import array_function
from derive.evaluate.inverse_arrays import InverseFunction
from derive.expression.symbolic import InverseTransform
from derive.model import Span
from derive.support.errors import NoClosedForm

_TIMES = np.geomspace(1e-7, 1e2, 271)
_CLOSE = 0.01


def short_time_form(transform: sp.Expr, p: sp.Symbol, t: sp.Symbol, quantities: Quantities) -> sp.Expr:
    """The body is as good as endless while nothing has crossed it."""
    leading = sp.powsimp(
        sp.expand_mul(sp.factor_terms(leading_form(transform, p, quantities))), combine="exp"
    )
    marks = {wave: sp.Dummy() for wave in leading.atoms(sp.exp) if wave.has(p)}
    waves = {mark: wave for wave, mark in marks.items()}
    top, bottom = sp.fraction(sp.factor(leading.xreplace(marks)))
    terms = [
        sp.powsimp((term / bottom).xreplace(waves), combine="exp")
        for term in sp.Add.make_args(sp.expand_mul(top))
    ]
    by_wave: dict[sp.Expr, sp.Expr] = {}
    for term in terms:
        wave = sp.Mul(*(each for each in sp.Mul.make_args(term) if isinstance(each, sp.exp)))
        by_wave[wave] = by_wave.get(wave, 0) + term / wave
    if transform.has(sp.besseli, sp.besselk):
        by_wave = {wave: _two_terms(rest, p, quantities) for wave, rest in by_wave.items()}
    return sp.Add(*(inverse_transform(sp.factor(rest) * wave, p, t) for wave, rest in by_wave.items()))


def _two_terms(rest: sp.Expr, p: sp.Symbol, quantities: Quantities) -> sp.Expr:
    w = sp.Dummy(positive=True)
    terms = laurent(sp.factor(rest.subs(p, 1 / w**2)), w, 6, quantities)
    return sp.Add(*(sp.factor(terms[power]) / sp.sqrt(p) ** power for power in sorted(terms)[:2]))


def reach(
    approximation: sp.Expr,
    exact: sp.Expr,
    base: sp.Expr | None,
    time: sp.Symbol,
    space: Span,
    quantities: Quantities,
) -> str:
    """In words, where it is within 1% of the distance from `base`, or else from the start."""
    parameters = sorted((exact.free_symbols | approximation.free_symbols) - {time, space.variable}, key=str)
    (drawn,) = sample_points({*parameters, *sp.Tuple(space.low, space.high).free_symbols}, quantities, 1)
    point = {symbol: _round(value) for symbol, value in drawn.items()}

    def edge_at(values: Mapping[sp.Symbol, sp.Expr]) -> float:
        return _edge(approximation, exact, base, time, space, values)

    edge = edge_at(point)
    telling = [
        each for each in parameters if edge_at({**point, each: point[each] * sp.Rational(2, 3)}) != edge
    ]
    given = ", ".join(f"{{{each}}} = {float(point[each]):g}" for each in telling)
    span = f"{{{time}}} {'<' if base is None else '>'} {edge:.2g}"
    where = f"for {span}" if _TIMES[0] < edge < _TIMES[-1] else "at all times that were tried"
    return f"It is within 1% {where}{' at ' * bool(given)}{given}."


def _round(value: sp.Expr) -> sp.Expr:
    return sp.Rational(f"{float(value):.2g}")


def _edge(
    approximation: sp.Expr,
    exact: sp.Expr,
    base: sp.Expr | None,
    time: sp.Symbol,
    space: Span,
    point: Mapping[sp.Symbol, sp.Expr],
) -> float:
    low, high = (float(end.xreplace(point)) for end in (space.low, space.high))
    arrays = (np.linspace(low, high, 12)[1:, None] * (1 - 1e-9), _TIMES)
    if space.variable not in exact.free_symbols:
        arrays = (arrays[0][:1], _TIMES)

    def values(expr: sp.Expr) -> np.ndarray:
        expr, arguments = expr.xreplace(point), (space.variable, time)
        nodes = {node: sp.Dummy() for node in expr.atoms(InverseTransform)}
        inverses = [InverseFunction(arguments, node)(*arrays)[0] for node in nodes]
        found = array_function([*arguments, *nodes.values()], [expr.xreplace(nodes)])(*arrays, *inverses)[0]
        return np.broadcast_to(found, (len(arrays[0]), len(_TIMES)))

    with np.errstate(all="ignore"):
        true = values(exact)
        change = np.abs(true - (true[:, :1] if base is None else values(base))).max(axis=0)
        if base is None:
            change = np.minimum(np.abs(true).max(axis=0), np.maximum(change, 1e-3 * np.abs(true).max(axis=0)))
        misses = np.abs(values(approximation) - true).max(axis=0)
        bad = np.flatnonzero(~(misses <= _CLOSE * change + 1e-10 * np.abs(true).max()))
    if not bad.size:
        return float(_TIMES[-1])
    if bad[0] == 0 if base is None else bad[-1] == len(_TIMES) - 1:
        raise NoClosedForm("it is nowhere close")
    edge = _TIMES[bad[0] - 1] if base is None else _TIMES[bad[-1] + 1]
    return float(f"{edge * (0.95 if base is None else 1.05):.2g}")
