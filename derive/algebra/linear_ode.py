"""Linear ordinary differential equations of first and second order, solved in real textbook functions.

SymPy's dsolve answers the radial equations with Bessel functions of imaginary argument and the plane
one with bare exponentials, so those families are recognised here and dsolve takes the rest.
"""

from dataclasses import dataclass

import sympy as sp

from derive.algebra.expressions import evaluated, put
from derive.algebra.pieces import pieces_of
from derive.algebra.points import Quantities, sample_points
from derive.algebra.termwise import by_shape
from derive.support.errors import NoClosedForm

_SIGN_SAMPLES = 9


@dataclass(frozen=True)
class GeneralSolution:
    basis: tuple[sp.Expr, ...]
    particular: sp.Expr


def solve_linear(
    left_side: sp.Expr, unknown: sp.Expr, x: sp.Symbol, unbounded: bool, origin: sp.Expr = sp.S.Zero
) -> GeneralSolution:
    """Solve `left_side` = 0. If unbounded, growth and decay are kept apart. Waves start at `origin`."""
    terms = [unknown.diff(x, 2), unknown.diff(x), unknown]
    slots = sp.symbols("second first zeroth", cls=sp.Dummy)
    flat = evaluated(left_side).xreplace(dict(zip(terms, slots, strict=True)))
    a, b, c = (flat.diff(slot) for slot in slots)
    if sp.Tuple(a, b, c).has(*slots) or flat.has(unknown.func):
        raise NoClosedForm("the equation is not linear and of second order")
    source = -flat.subs(dict.fromkeys(slots, 0))
    if a == 0:
        if flat.has(sp.Piecewise):
            raise NoClosedForm("the equation is given by cases")
        factor = sp.exp(-sp.integrate(sp.cancel(c / b), x))
        return GeneralSolution((factor,), factor * antiderivative(source / b / factor, x))
    if sp.Tuple(a, b, c).has(sp.Piecewise):
        raise NoClosedForm("a coefficient is given by cases")
    drift, decay = (sp.factor(sp.cancel(part / a)) for part in (b, -c))
    forcing = source / a if source.has(sp.Piecewise) else sp.factor(sp.cancel(source / a))
    basis = _basis(drift, decay, x, unbounded, origin)
    return GeneralSolution(basis, _particular(drift, decay, forcing, basis, x))


def with_real_logs(solution: sp.Expr, quantities: Quantities) -> sp.Expr:
    """SymPy integrates 1/(1 - x) to -log(x - 1). Turning the argument's sign only adds a constant."""

    def real(argument: sp.Expr) -> sp.Expr:
        points = sample_points(argument.free_symbols, quantities, _SIGN_SAMPLES)
        negative = sum(bool(sp.N(argument.xreplace(point)).is_negative) for point in points)
        return sp.log(-argument if 2 * negative > _SIGN_SAMPLES else argument)

    return solution.replace(sp.log, real)


def _basis(
    drift: sp.Expr, decay: sp.Expr, x: sp.Symbol, unbounded: bool, origin: sp.Expr
) -> tuple[sp.Expr, ...]:
    """Two solutions of y'' + drift y' = decay y."""
    if decay == 0:
        slope = sp.exp(-antiderivative(drift, x))
        return sp.S.One, _without_constant(antiderivative(slope, x, unbounded), x)
    if not sp.Tuple(drift, decay).has(x):
        return tuple(sp.exp(-drift * x / 2) * f for f in _waves(decay + drift**2 / 4, x - origin, unbounded))
    if not decay.has(x) and drift == 2 / x:
        return tuple(wave / x for wave in _waves(decay, x - origin, unbounded))
    if not decay.has(x) and drift == 1 / x:
        kinds = (sp.besseli, sp.besselk) if _grows(decay) else (sp.besselj, sp.bessely)
        return tuple(kind(0, sp.sqrt(abs(decay)) * x) for kind in kinds)
    rise = sp.cancel(decay.diff(x))
    if drift == 0 and not rise.has(x) and rise.is_positive is not None:
        argument = sp.factor(decay) / abs(rise) ** sp.Rational(2, 3)
        return sp.airyai(argument), sp.airybi(argument)
    if sp.cancel(drift - decay * x) == 0:  # x is one, and lowers the order
        wronskian = sp.exp(-antiderivative(drift, x))
        return x, wronskian + x * antiderivative(decay * wronskian, x, unbounded)
    return _by_dsolve(drift, decay, x)


def _waves(square: sp.Expr, x: sp.Expr, unbounded: bool) -> tuple[sp.Expr, ...]:
    """Two solutions of y'' = square y."""
    square = sp.factor(square)
    if square == 0:
        return sp.S.One, x
    phase = sp.sqrt(abs(square)) * x
    if not _grows(square):
        return sp.cos(phase), sp.sin(phase)
    return (sp.exp(phase), sp.exp(-phase)) if unbounded else (sp.cosh(phase), sp.sinh(phase))


def _grows(square: sp.Expr) -> bool:
    if square.is_positive is None:
        raise NoClosedForm(f"the kind of solution depends on the sign of {square}")
    return bool(square.is_positive)


def _by_dsolve(drift: sp.Expr, decay: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, ...]:
    y = sp.Function("y")(x)
    equation = y.diff(x, 2) + drift * y.diff(x) - decay * y
    try:
        general = sp.dsolve(equation, y).rhs
    except (NotImplementedError, ValueError, AttributeError):
        raise NoClosedForm("SymPy cannot solve the equation") from None
    constants = sorted(general.free_symbols - equation.free_symbols, key=str)
    if len(constants) != 2 or general.has(sp.Order, sp.Integral, sp.I):
        raise NoClosedForm("SymPy finds no real closed form")
    return tuple(general.diff(constant) for constant in constants)


def _particular(
    drift: sp.Expr, decay: sp.Expr, forcing: sp.Expr, basis: tuple[sp.Expr, ...], x: sp.Symbol
) -> sp.Expr:
    """One solution of y'' + drift y' - decay y = forcing."""
    if forcing == 0:
        return sp.S.Zero
    if any(cases.has(x) for cases in forcing.atoms(sp.Piecewise)):
        return _joined_pieces(drift, decay, forcing, basis, x)
    if decay == 0:
        weight = sp.exp(antiderivative(drift, x))
        return antiderivative(sp.expand(antiderivative(weight * forcing, x) / weight), x)
    y = sp.Function("y")(x)
    operator = y.diff(x, 2) + drift * y.diff(x) - decay * y
    fitted = _undetermined(operator, y, forcing, x)
    if fitted is not None:
        return fitted
    first, second = basis
    wronskian = sp.simplify(sp.wronskian(basis, x))
    return sp.simplify(
        second * antiderivative(first * forcing / wronskian, x)
        - first * antiderivative(second * forcing / wronskian, x)
    )


def _joined_pieces(
    drift: sp.Expr, decay: sp.Expr, forcing: sp.Expr, basis: tuple[sp.Expr, ...], x: sp.Symbol
) -> sp.Expr:
    """Each jump of the forcing starts a solution of its own, with no value and no slope at the jump."""
    (_, *places), beyond = zip(*pieces_of(forcing, x, -sp.oo), strict=True)
    total = _particular(drift, decay, beyond[0], basis, x)
    first, second = basis
    wronskian = sp.simplify(sp.wronskian(basis, x))
    for place, before, after in zip(places, beyond, beyond[1:], strict=False):
        added = _particular(drift, decay, sp.factor(after - before), basis, x)
        of_first, of_second = (
            (sp.wronskian(pair, x) / wronskian).subs(x, place) for pair in ((added, second), (first, added))
        )
        total += sp.Piecewise((0, x < place), (added - of_first * first - of_second * second, True))
    return total


def _undetermined(operator: sp.Expr, y: sp.Expr, forcing: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """Undetermined coefficients, over the shapes that the forcing and its derivatives are made of."""

    shapes = sorted(
        {shape for order in range(5) for shape in by_shape(sp.expand(forcing.diff(x, order)), x)}, key=str
    )
    weights = [sp.Dummy() for _ in shapes]
    trial = sp.Add(*(weight * shape for weight, shape in zip(weights, shapes, strict=True)))
    solutions = sp.solve(
        by_shape(sp.expand(evaluated(put(operator, y, trial)) - forcing), x).values(), weights, dict=True
    )
    return trial.subs(solutions[0]).subs(dict.fromkeys(weights, 0)) if solutions else None


def antiderivative(integrand: sp.Expr, x: sp.Symbol, unbounded: bool = False) -> sp.Expr:
    if (bell := _of_bell(integrand, x, unbounded)) is not None:
        return bell
    exponent = sp.Wild("exponent", exclude=[x])
    powers = integrand.replace(sp.exp(exponent * sp.log(x)), lambda exponent: x**exponent)
    found = sp.integrate(powers, x, conds="none")
    if found.has(sp.Integral, sp.meijerg, sp.hyper, sp.I):
        raise NoClosedForm(f"no antiderivative of {integrand} was found")
    return found


def _without_constant(expr: sp.Expr, x: sp.Symbol) -> sp.Expr:
    return expr.as_independent(x, as_Add=False)[1]


def _of_bell(integrand: sp.Expr, x: sp.Symbol, unbounded: bool) -> sp.Expr | None:
    """The antiderivative of x^m exp(-c x^n) or of a Gaussian. If unbounded, the one that dies away."""
    waves = [factor for factor in sp.Mul.make_args(sp.powsimp(integrand)) if isinstance(factor, sp.exp)]
    if len(waves) != 1:
        return None
    exponent = sp.expand(-waves[0].args[0])
    weight, m = sp.powsimp(integrand / waves[0]).as_coeff_exponent(x)
    c, n = exponent.as_coeff_exponent(x)
    square = exponent.coeff(x, 2)
    if m == 0 and not weight.has(x) and square.is_positive and exponent.diff(x, 3) == 0:
        centre = sp.cancel(-exponent.coeff(x, 1) / (2 * square))
        argument = sp.sqrt(square) * (x - centre)
        height = weight * sp.exp(-sp.expand(exponent.subs(x, centre))) * sp.sqrt(sp.pi / square) / 2
        return height * (-sp.erfc(argument) if unbounded else sp.erf(argument))
    order = (m + 1) / n if n != 0 else sp.S.One
    if sp.Tuple(weight, c).has(x) or not (c.is_positive and n.is_positive and order.is_positive):
        return None
    if order.is_integer or not order.is_Rational:
        return None
    incomplete = -sp.uppergamma(order, exponent) if unbounded else sp.lowergamma(order, exponent)
    return weight * incomplete / (n * c**order)
