"""Bring a computed solution into the form that a textbook would print."""

from collections.abc import Callable

import sympy as sp

_MOST_OPERATIONS = 600


def tidy(expr: sp.Expr) -> sp.Expr:
    """Write as one fraction, with products of hyperbolic functions joined by the addition theorems.

    Joined, cosh(m L) cosh(m x) - sinh(m L) sinh(m x) also loses its cancellation at a large modulus.
    """
    if sp.count_ops(expr) > _MOST_OPERATIONS or expr.has(sp.Piecewise):
        return expr
    return with_roots_as_symbols(_as_one_fraction, _logarithms_of_ratios(expr))


def with_roots_as_symbols(operation: Callable[[sp.Expr], sp.Expr], expr: sp.Expr) -> sp.Expr:
    """Apply an operation with a symbol for sqrt(p), whose square polynomial algebra would not know as p."""
    rooted = {
        power.base
        for power in expr.atoms(sp.Pow)
        if power.base.is_Symbol and power.exp.is_Rational and power.exp.q == 2
    }
    roots = {symbol: sp.Symbol(f"{symbol} root", positive=True) for symbol in rooted if symbol.is_positive}
    tidied = operation(expr.xreplace({symbol: root**2 for symbol, root in roots.items()}))
    return tidied.xreplace({root: sp.sqrt(symbol) for symbol, root in roots.items()})


def with_functions_as_symbols(operation: Callable[[sp.Expr], sp.Expr], expr: sp.Expr) -> sp.Expr:
    """Apply an operation with a symbol in the place of each function, whose argument is thus left alone."""
    marks = {call: sp.Dummy() for call in sorted(_outermost_functions(expr), key=sp.default_sort_key)}
    return operation(expr.xreplace(marks)).xreplace({mark: call for call, mark in marks.items()})


def _as_one_fraction(expr: sp.Expr) -> sp.Expr:
    marks = {part: sp.Dummy() for part in sorted(_outermost_functions(expr), key=sp.default_sort_key)}
    originals = {mark: part for part, mark in marks.items()}
    top, bottom = sp.fraction(sp.cancel(sp.together(expr.xreplace(marks))))
    waves = [originals[factor] for factor in sp.Mul.make_args(sp.factor(bottom)) if factor in originals]
    if len({wave.args for wave in waves if isinstance(wave, sp.sinh | sp.cosh)}) > 1:
        return _mode_by_mode(top, bottom, originals)
    top, bottom = (_grouped(_joined(part.xreplace(originals))) for part in (top, bottom))
    if bottom.could_extract_minus_sign():
        top, bottom = -top, -bottom
    if expr.has(sp.sinh, sp.cosh):
        return top / bottom
    return min(top / bottom, _grouped(expr), expr, key=sp.count_ops)


def _mode_by_mode(top: sp.Expr, bottom: sp.Expr, functions: dict[sp.Dummy, sp.Expr]) -> sp.Expr:
    """Write a term for each mode. Where each has its own divisor, joining them only makes more terms."""
    rest, divisor = sp.factor(bottom).as_independent(*functions, as_Add=False)
    terms = (
        sp.factor(weight) * (sp.Mul(*map(sp.Pow, functions, powers)) / divisor)
        for powers, weight in sp.Poly(top, *functions).terms()
    )
    return (sp.factor_terms(sp.Add(*terms)) / rest).xreplace(functions)


def _logarithms_of_ratios(expr: sp.Expr) -> sp.Expr:
    """Write ln r - ln a as ln(r/a), so that each argument is dimensionless."""
    logarithms = sorted((part for part in expr.atoms(sp.log) if part.args[0].is_Symbol), key=str)
    shift = sp.Dummy()
    if not logarithms or sp.cancel(expr.xreplace({part: part + shift for part in logarithms}) - expr) != 0:
        return expr
    return expr.xreplace({part: sp.log(part.args[0] / logarithms[0].args[0]) for part in logarithms})


def _outermost_functions(expr: sp.Basic) -> set[sp.Expr]:
    if isinstance(expr, sp.Function):
        return {expr}
    return set().union(*map(_outermost_functions, expr.args))


def _terms(expr: sp.Expr) -> tuple[sp.Expr, ...]:
    """The expanded terms, with the arguments of functions left alone."""
    return sp.Add.make_args(with_functions_as_symbols(lambda flat: sp.expand(flat, power_base=False), expr))


def _joined(expr: sp.Expr) -> sp.Expr:
    """Write each product of sinh and cosh as a sum."""
    total = sp.S.Zero
    for term in _terms(expr):
        waves = {sp.S.Zero: sp.S.One}
        for factor in sp.Mul.make_args(term):
            base, power = factor.as_base_exp()
            if isinstance(base, sp.sinh | sp.cosh) and power.is_Integer and power > 0:
                for _ in range(power):
                    waves = _times(waves, base)
            else:
                waves = {phase: weight * factor for phase, weight in waves.items()}
        for phase, weight in waves.items():
            sign = -1 if _prefers_opposite(phase) else 1
            argument = sp.factor(sign * phase)
            total += weight * (sp.cosh(argument, evaluate=argument == 0) + sign * _sinh(argument))
    return total


def _sinh(argument: sp.Expr) -> sp.Expr:
    return sp.sinh(argument, evaluate=argument == 0)


def _times(waves: dict[sp.Expr, sp.Expr], factor: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """Multiply a sum of weight exp(phase) by one sinh or cosh."""
    product: dict[sp.Expr, sp.Expr] = {}
    for phase, weight in waves.items():
        for sign in (1, -1):
            moved = sp.expand(phase + sign * factor.args[0])
            share = weight * (sign if isinstance(factor, sp.sinh) else 1) / 2
            product[moved] = product.get(moved, 0) + share
    return product


def _prefers_opposite(phase: sp.Expr) -> bool:
    return bool(sp.factor(phase).could_extract_minus_sign())


def _grouped(expr: sp.Expr) -> sp.Expr:
    """Collect one term for each product of functions, and put their common factor in front."""
    groups: dict[sp.Expr, sp.Expr] = {}
    for term in _terms(expr):
        factors = sp.Mul.make_args(term)
        shape = sp.powsimp(sp.Mul(*(factor for factor in factors if factor.has(sp.Function))))
        groups[shape] = groups.get(shape, 0) + sp.Mul(*(f for f in factors if not f.has(sp.Function)))
    marks = {shape: sp.Dummy() for shape in sorted(groups, key=sp.default_sort_key) if shape != 1}
    total = sp.Add(*(sp.factor(weight) * marks.get(shape, 1) for shape, weight in groups.items()))
    return sp.factor_terms(total).xreplace({mark: shape for shape, mark in marks.items()})


def as_resistances(expr: sp.Expr) -> sp.Expr:
    """Write a flux as a driving force over a sum of resistances, where it has that form."""
    top, bottom = sp.fraction(sp.factor(expr))
    sums = [factor for factor in sp.Mul.make_args(bottom) if factor.is_Add]
    if len(sums) != 1:
        return expr
    shared = sums[0].free_symbols
    conductance = sp.Mul(*(f for f in sp.Mul.make_args(top) if not f.is_Add and f.free_symbols & shared))
    if conductance == 1 or conductance.has(sp.Function):
        return expr
    resistances = _grouped_by_divisor(sums[0] / conductance)
    return top / conductance / (bottom / sums[0]) / resistances


def _grouped_by_divisor(total: sp.Expr) -> sp.Expr:
    """Join the terms that share a divisor, so that (R - r)/D stays one resistance."""
    terms = sp.Add.make_args(sp.expand_mul(total))
    groups: dict[sp.Expr, sp.Expr] = {}
    for term in terms:
        # A coefficient of transport divides its own resistance and no other.
        divisors = frozenset(sp.denom(term).free_symbols - sp.Tuple(*map(sp.numer, terms)).free_symbols)
        groups[divisors] = groups.get(divisors, 0) + term
    return sp.Add(*map(sp.factor, groups.values()))
