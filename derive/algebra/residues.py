"""The poles of a transform on a finite domain: those of its forcing, and one for each mode."""

import sympy as sp

from derive.algebra.expressions import linear_root, with_factored_radicands
from derive.algebra.laurent import laurent
from derive.algebra.points import Quantities
from derive.algebra.tidy import tidy, with_functions_as_symbols
from derive.support.errors import NoClosedForm

_WAVES = (sp.sin, sp.cos, sp.besselj, sp.bessely)


def characteristic(transform: sp.Expr, p: sp.Symbol) -> sp.Expr | None:
    """The characteristic function: the factor of a transform's denominator that is no polynomial, if any."""
    bottom = sp.fraction(sp.together(transform))[1]
    factors = [f for f in sp.Mul.make_args(bottom) if any(call.has(p) for call in f.atoms(sp.Function))]
    if any(factor.is_Pow for factor in factors) or len(factors) > 1:
        raise NoClosedForm("its modes are not all of one family")
    return factors[0] if factors else None


def principal_part(
    transform: sp.Expr, p: sp.Symbol, pole: sp.Expr, quantities: Quantities, more: int = 0
) -> dict[int, sp.Expr]:
    """The coefficient of each negative power of p - pole, and of `more` powers from 0 on."""
    q = sp.Dummy(positive=True)
    near = with_factored_radicands(transform.subs(p, pole + q**2), q)
    terms = laurent(near, q, 2 * more - 1, quantities)
    found = {power: tidy(_in_real_waves(weight)) for power, weight in terms.items()}
    if any(power % 2 and weight != 0 for power, weight in found.items()):
        raise NoClosedForm("the transform has a branch point")
    return {power // 2: weight for power, weight in found.items() if weight != 0}


def lasting_part(
    transform: sp.Expr, p: sp.Symbol, t: sp.Symbol, damping: sp.Expr, quantities: Quantities
) -> sp.Expr:
    """The sum of the residues at all poles but those of the waves."""
    poles = {-damping}
    for factor in sp.Mul.make_args(sp.fraction(sp.together(transform))[1]):
        base = factor.as_base_exp()[0]
        if base.has(p) and not any(call.has(p) for call in base.atoms(sp.Function)):
            roots = sp.roots(base, p) if base.is_polynomial(p) else {}
            if not roots or any(root.is_real is not True for root in roots):
                raise NoClosedForm("the transform has poles off the real axis")
            poles |= set(map(sp.expand, roots))
    total = sp.S.Zero
    for pole in sorted(poles, key=str):
        for power, weight in principal_part(transform, p, pole, quantities).items():
            total += weight * t ** (-power - 1) / sp.factorial(-power - 1) * sp.exp(pole * t)
    if total.has(sp.I):
        raise NoClosedForm("a residue has no real form")
    return total


def on_waves(expr: sp.Expr, p: sp.Symbol, damping: sp.Expr, beta: sp.Symbol) -> sp.Expr:
    """Evaluate at p = -damping - beta^2, where the poles of the modes lie, in real functions."""
    return _in_real_waves(with_factored_radicands(expr.subs(p, -damping - beta**2), beta))


def real_multiple(expr: sp.Expr) -> sp.Expr:
    """Reduce a purely real or purely imaginary expression to its real, oscillating factors."""
    real, imaginary = _by_parts(expr)
    if real != 0 and imaginary != 0:
        raise NoClosedForm("the equation of its modes is not real")
    factors = sp.Mul.make_args(with_functions_as_symbols(sp.factor, real + imaginary))
    return sp.Mul(*(factor for factor in factors if factor.has(*_WAVES)))


def residue_at_wave(
    transform: sp.Expr, p: sp.Symbol, damping: sp.Expr, beta: sp.Symbol, waves: sp.Expr
) -> sp.Expr:
    """The transform's residue at a zero of `waves`, a real multiple of its characteristic function."""
    divisor = characteristic(transform, p)
    if divisor is None:
        return sp.S.Zero
    mark = sp.Dummy()
    top, bottom = sp.fraction(sp.together(transform))
    share = on_waves(top / bottom.xreplace({divisor: mark}) * mark, p, damping, beta)
    scale = with_functions_as_symbols(
        sp.cancel, sp.expand(on_waves(divisor, p, damping, beta)) / sp.expand(waves)
    )
    if scale.has(*_WAVES):
        raise NoClosedForm("its modes are not all of one family")
    # The imaginary part is a multiple of the characteristic function, and so vanishes.
    top, bottom = sp.fraction(sp.together(-2 * beta * share / scale))
    real, imaginary = _by_parts(bottom)
    top = _by_parts(top)[0] / real if imaginary == 0 else _by_parts(top)[1] / imaginary
    return top / waves.diff(beta).replace(_is_second_order, _by_recurrence)


def _is_second_order(part: sp.Expr) -> bool:
    return isinstance(part, sp.besselj | sp.bessely) and part.args[0] == 2


def _by_recurrence(call: sp.Expr) -> sp.Expr:
    z = call.args[1]
    return 2 * call.func(1, z) / z - call.func(0, z)


def reduced(expr: sp.Expr, waves: sp.Expr) -> sp.Expr:
    """The shortest form that an expression takes where `waves` is zero."""
    calls = sorted(waves.atoms(*_WAVES), key=str)
    forms = [with_functions_as_symbols(sp.factor, expr)]
    marks = {call: sp.Dummy() for call in calls}
    for call, mark in marks.items():
        flat = waves.xreplace(marks)
        if len(calls) <= 2 and not flat.diff(mark).has(mark):
            value = linear_root(flat, mark).xreplace({m: c for c, m in marks.items()})
            forms.append(with_functions_as_symbols(sp.factor, expr.xreplace({call: value})))
    sound = (form for form in forms[len(calls) == 1 :] if not form.has(sp.nan, sp.zoo))
    return min(sound, key=lambda form: (len(form.atoms(*_WAVES) & {*calls}), sp.count_ops(form)))


def _by_parts(expr: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The real and imaginary parts of an expression whose functions all have real values."""
    expanded = with_functions_as_symbols(sp.expand, expr)
    return expanded.subs(sp.I, 0), expanded.coeff(sp.I)


def _in_real_waves(expr: sp.Expr) -> sp.Expr:
    def real(call: sp.Expr) -> sp.Expr:
        z = sp.factor(call.args[-1] / sp.I)
        if z.has(sp.I):
            return call
        if isinstance(call, sp.cosh | sp.sinh):
            return sp.cos(z) if isinstance(call, sp.cosh) else sp.I * sp.sin(z)
        order = call.args[0]
        if isinstance(call, sp.besseli):
            return sp.I**order * sp.besselj(order, z)
        return sp.pi / 2 * (-sp.I) ** (order + 1) * (sp.besselj(order, z) - sp.I * sp.bessely(order, z))

    kinds = (sp.cosh, sp.sinh, sp.besseli, sp.besselk)
    return expr.replace(lambda part: isinstance(part, kinds) and part.args[-1].has(sp.I), real)
