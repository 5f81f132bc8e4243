"""Inverse Laplace transforms of diffusion problems.

The classic pairs all follow from one, with q the square root of p:

    exp(-a q)/(q + h)  <->  exp(-a^2/4t)/sqrt(pi t) - h exp(a h + h^2 t) erfc(a/(2 sqrt t) + h sqrt t)

Differentiating by h raises the pole's order, differentiating by a multiplies by q, and q = sqrt(p + k)
adds a factor exp(-k t). Partial fractions in q then invert any rational multiple of exp(-a q).
"""

from collections import Counter

import sympy as sp

from derive.algebra.expressions import equal, is_radical, with_factored_radicands
from derive.algebra.pieces import centre_of, pieces_of
from derive.algebra.points import Quantities, sample_points
from derive.algebra.tidy import with_roots_as_symbols
from derive.evaluate.precise.context import mp, working_digits
from derive.evaluate.precise.evaluation import QuickEvaluation
from derive.evaluate.precise.expressions import as_number, evaluator
from derive.expression.symbolic import PULSE, InverseTransform
from derive.support.errors import NoClosedForm


def forward_transform(forcing: sp.Expr, t: sp.Symbol, p: sp.Symbol) -> sp.Expr:
    """The Laplace transform of a given function of time, which may hold pulses and may switch."""
    total = sp.S.Zero
    for pulse in (each for each in forcing.atoms(PULSE) if each.has(t)):
        mark, pace = sp.Dummy(), pulse.args[0].diff(t)
        moment, forcing = centre_of(pulse, t), forcing.xreplace({pulse: mark})
        total += forcing.diff(mark).subs(t, moment) * sp.exp(-p * moment) / abs(pace)
        forcing = forcing.subs(mark, 0)
    before = sp.S.Zero
    for moment, piece in pieces_of(forcing, t, sp.S.Zero):
        change = sp.laplace_transform(sp.expand((piece - before).subs(t, t + moment)), t, p, noconds=True)
        total, before = total + sp.exp(-p * moment) * change, piece
    if total.has(sp.LaplaceTransform, t):
        raise NoClosedForm("a source depends on time in a way that has no transform")
    return total


def by_delay(transform: sp.Expr, p: sp.Symbol) -> dict[sp.Expr, sp.Expr]:
    """Split into terms exp(-p delay) F, as {delay: F}."""
    waves = {wave: sp.Dummy() for wave in transform.atoms(sp.exp) if _delay(wave, p) != 0}
    marked = transform.xreplace(waves)
    if any(marked.diff(one).has(*waves.values()) for one in waves.values()):
        raise NoClosedForm("the transform holds a delay that is no factor of a term")
    parts = {sp.S.Zero: marked.xreplace(dict.fromkeys(waves.values(), sp.S.Zero))}
    for wave, mark in waves.items():
        delay = _delay(wave, p)
        parts[delay] = parts.get(delay, 0) + marked.diff(mark) * sp.exp(sp.expand(wave.args[0] + p * delay))
    return {delay: part for delay, part in parts.items() if part != 0} or parts


def _delay(wave: sp.Expr, p: sp.Symbol) -> sp.Expr:
    terms = (term / p for term in sp.Add.make_args(sp.expand_mul(wave.args[0])))
    return -sp.Add(*(term for term in terms if not term.has(p)))


def delayed(expr: sp.Expr, t: sp.Symbol, delay: sp.Expr) -> sp.Expr:
    return expr if delay == 0 else sp.Piecewise((0, t <= delay), (expr.subs(t, t - delay), True))


def inverse_transform(transform: sp.Expr, p: sp.Symbol, t: sp.Symbol) -> sp.Expr:
    """The inverse Laplace transform. It is unchecked, so confirm it with `inverts_numerically`."""
    if transform.has(sp.Piecewise):
        raise NoClosedForm("the transform is given by cases")
    shifts = {_shift(power.base, p) for power in transform.atoms(sp.Pow) if is_radical(power, p)}
    if len(shifts) != 1:
        return _by_sympy(transform, p, t)
    (shift,) = shifts
    q = sp.Dummy("q", positive=True)
    in_q = with_factored_radicands(transform.subs(p, q**2 - shift), q)
    total = sp.S.Zero
    for depth, rational in _by_depth(in_q, q).items():
        total += _invert_term(rational, depth, q, t) * sp.exp(-shift * t)
    return _collected(total)


def pair_used(original: sp.Expr, p: sp.Symbol, t: sp.Symbol) -> sp.Eq | None:
    """The tabulated transform pair, in constants a and h, from which an inverse was found."""
    a, h, root = sp.Symbol("a ", positive=True), sp.Symbol("h ", real=True), sp.sqrt(p)
    tails = original.atoms(sp.erf, sp.erfc)
    if not tails:
        return None
    if not any(tail.args[0].has(t) and (tail.args[0] * sp.sqrt(t)).simplify().has(t) for tail in tails):
        return equal(InverseTransform(sp.exp(-a * root) / p, p, t, 0), sp.erfc(a / (2 * sp.sqrt(t))))
    return equal(InverseTransform(sp.exp(-a * root) / (root + h), p, t, 0), _pair(a, h, t))


def _pair(a: sp.Symbol, h: sp.Symbol, t: sp.Symbol) -> sp.Expr:
    gaussian = sp.exp(-(a**2) / (4 * t)) / sp.sqrt(sp.pi * t)
    return gaussian - h * sp.exp(a * h + h**2 * t) * sp.erfc(a / (2 * sp.sqrt(t)) + h * sp.sqrt(t))


def _shift(radicand: sp.Expr, p: sp.Symbol) -> sp.Expr:
    slope = radicand.diff(p)
    if slope.has(p):
        raise NoClosedForm("the transform is not in the table of diffusion pairs")
    return sp.cancel(radicand.subs(p, 0) / slope)


def _by_depth(expr: sp.Expr, q: sp.Symbol) -> dict[sp.Expr, sp.Expr]:
    """Split into terms R(q) exp(-a q), as {a: R}."""
    marks = {wave: sp.Dummy() for wave in sorted(expr.atoms(sp.exp), key=str) if wave.has(q)}
    waves = {mark: wave for wave, mark in marks.items()}
    terms: dict[sp.Expr, sp.Expr] = {}
    for shape, rational in sp.collect(
        sp.expand_mul(expr.xreplace(marks)), list(waves), evaluate=False
    ).items():
        exponent = sp.expand(sp.expand_log(sp.log(shape.xreplace(waves)), force=True))
        depth = -exponent.diff(q)
        if depth.has(q) or rational.has(*waves) or not rational.is_rational_function(q):
            raise NoClosedForm("the transform is not in the table of diffusion pairs")
        terms[depth] = terms.get(depth, 0) + rational * sp.exp(exponent.subs(q, 0))
    return terms


def _invert_term(rational: sp.Expr, depth: sp.Expr, q: sp.Symbol, t: sp.Symbol) -> sp.Expr:
    a, h = sp.Dummy("a", real=True), sp.Dummy("h", real=True)
    gaussian, pair = _pair(a, sp.S.Zero, t), _pair(a, h, t)
    numerator, denominator = sp.together(rational).as_numer_denom()
    top, bottom = sp.Poly(numerator, q), sp.Poly(denominator, q)
    poles: Counter[sp.Expr] = Counter()
    for base, power in (
        factor.as_base_exp() for factor in sp.Mul.make_args(with_roots_as_symbols(sp.factor, denominator))
    ):
        found = sp.roots(base, q, cubics=False, quartics=False) if base.has(q) else {}
        poles.update({sp.factor(pole): count * int(power) for pole, count in found.items()})
    if sum(poles.values()) != bottom.degree() or any(pole.is_real is not True for pole in poles):
        raise NoClosedForm("the transform has poles that the table of diffusion pairs does not cover")
    if depth == 0 and top.degree() >= bottom.degree():
        raise NoClosedForm("the inverse holds an impulse at the start")
    total = sp.S.Zero
    for (power,), coefficient in sp.quo(top, bottom).terms():
        total += coefficient * (-1) ** (power + 1) * gaussian.diff(a, power + 1)
    for pole, order in poles.items():
        others = sp.Mul(*((q - other) ** count for other, count in poles.items() if other != pole))
        regular = top.as_expr() / (bottom.LC() * others)
        for lower in range(order):
            weight = regular.diff(q, lower).subs(q, pole) / sp.factorial(lower)
            raised = order - lower - 1
            total += weight * ((-1) ** raised / sp.factorial(raised) * pair.diff(h, raised)).subs(h, -pole)
    return total.subs(a, sp.factor(depth))


def _collected(expr: sp.Expr) -> sp.Expr:
    """One term for each product of exponentials and error functions, with its coefficient factored."""
    marks = {part: sp.Dummy() for part in sorted(expr.atoms(sp.exp, sp.erfc, sp.erf), key=str)}
    originals = {mark: part for part, mark in marks.items()}
    groups: dict[sp.Expr, sp.Expr] = {}
    for powers, coefficient in sp.Poly(expr.xreplace(marks), *originals, sp.Dummy(), domain="EX").terms():
        shape = sp.powsimp(sp.Mul(*(part**n for part, n in zip(marks, powers, strict=False))))
        shape = shape.replace(sp.exp, lambda exponent: sp.exp(sp.expand(exponent)))
        for term in sp.Add.make_args(sp.expand_mul(shape, deep=False)):
            number, bare = term.as_coeff_Mul()
            groups[bare] = groups.get(bare, 0) + number * coefficient
    terms = []
    for shape in sorted(groups, key=lambda shape: not shape.has(sp.erfc)):
        weight = groups[shape]
        for tail in shape.atoms(sp.erfc):
            # 1 - erfc(x) and 2 - erfc(x) cancel in floating point, and books print neither.
            (x,) = tail.args
            share = sp.cancel(-groups.get(shape / tail, 0) / weight) if weight != 0 else 0
            if share in (1, 2):
                groups[shape / tail] = 0
                weight, shape = (
                    -weight,
                    shape / tail * (sp.erf(x) if share == 1 else sp.erfc(-x, evaluate=False)),
                )
        terms.append(sp.factor(weight) * shape)
    return sp.Add(*terms)


def _by_sympy(transform: sp.Expr, p: sp.Symbol, t: sp.Symbol) -> sp.Expr:
    if any(function.has(p) for function in transform.atoms(sp.Function)):
        raise NoClosedForm("the transform is not in the table of diffusion pairs")
    # With a positive variable, SymPy returns some inverses with the exponent's sign flipped.
    plain = sp.Dummy("p")
    found = sp.inverse_laplace_transform(transform.subs(p, plain), plain, t)
    if found.has(sp.InverseLaplaceTransform, sp.DiracDelta, sp.meijerg, sp.I):
        raise NoClosedForm("SymPy cannot invert the transform")
    return found


def inverts_numerically(
    transform: sp.Expr, inverse: sp.Expr, p: sp.Symbol, t: sp.Symbol, quantities: Quantities
) -> bool:
    """Hold a claimed inverse against Talbot's contour integral, to 15 digits at sample points."""
    image, original = evaluator(transform, QuickEvaluation), evaluator(inverse)
    symbols = (transform.free_symbols | inverse.free_symbols | {t}) - {p}
    with working_digits(30):
        for point in sample_points(symbols, quantities, 2):
            expected = mp.invertlaplace(
                lambda s, point=point: image({**point, p: s}), as_number(point[t]), method="talbot"
            )
            if not mp.almosteq(original(point), expected, rel_eps=1e-15, abs_eps=1e-25):
                return False
    return True
