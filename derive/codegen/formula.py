"""What the generator rewrites: an expression, the roots it needs, and the domain it must hold on."""

from dataclasses import dataclass, replace

from sympy import (
    Expr,
    Function,
    I,
    Max,
    Min,
    Piecewise,
    Symbol,
    cosh,
    csch,
    erfc,
    preorder_traversal,
    sech,
    sinh,
)

from derive.codegen.special import ROUTINES, by_definition, erfc_of_minus, has_routine
from derive.evaluate.precise.settling import PreciseFunction
from derive.model import Domain, Result, Root
from derive.model.domains import Domains, domains_of


@dataclass(frozen=True)
class Formula:
    expression: Expr
    roots: tuple[Root, ...]
    domains: Domains

    @property
    def parts(self) -> list[Expr]:
        """List the expression, and then each root's residual, lower end, upper end and guess."""
        return [self.expression, *(p for r in self.roots for p in (r.residual, r.low, r.high, r.guess))]

    def with_parts(self, parts: list[Expr]) -> "Formula":
        roots = (Root(root.symbol, *parts[4 * n + 1 : 4 * n + 5]) for n, root in enumerate(self.roots))
        return replace(self, expression=parts[0], roots=tuple(roots))

    def with_part(self, index: int, part: Expr) -> "Formula":
        return self.with_parts([part if n == index else old for n, old in enumerate(self.parts)])

    def precisely(self) -> PreciseFunction:
        plain = self.with_parts([by_definition(part) for part in self.parts])
        return PreciseFunction(plain.expression, plain.roots, self.domains)

    @property
    def worst_routine_error(self) -> float:
        """Return the error, in roundings, of the least accurate routine that the formula calls."""
        called = {call.func.__name__ for part in self.parts for call in part.atoms(Function)}
        return max((ROUTINES[name].error for name in called & ROUTINES.keys()), default=0)

    @property
    def missing_routines(self) -> list[str]:
        """Name the functions in the formula for which float64 has no trusted routine."""

        def is_plain(node: Expr) -> bool:
            if isinstance(node, Function) and not isinstance(node, Piecewise):
                return has_routine(node) or bool(node.is_number and node.is_real)
            arithmetic = node.is_Atom or node.is_Add or node.is_Mul or node.is_Pow
            return (
                not isinstance(node, Expr) or node != I and (arithmetic or node.func in (Piecewise, Max, Min))
            )

        nodes = (node for part in self.parts for node in preorder_traversal(part))
        return sorted({node.func.__name__ for node in nodes if not is_plain(node)})


def formula_of(result: Result) -> Formula:
    """Return the result as derived, in symbols that know their sign."""
    domains = domains_of(result)
    signed: dict[Symbol, Symbol] = {}
    lows = [(symbol, domain.low, domain.low_open) for symbol, domain in domains.items()]
    for symbol, low, is_open in (*lows, *((root.symbol, root.low, False) for root in result.roots)):
        low = low.xreplace(signed)
        sign = (
            "real" if not low.is_nonnegative else "positive" if is_open or low.is_positive else "nonnegative"
        )
        signed[symbol] = Symbol(symbol.name, **{sign: True})

    def convert(part: Expr) -> Expr:
        part = part.replace(
            lambda node: isinstance(node, erfc) and node.args[0].could_extract_minus_sign(),
            lambda node: erfc_of_minus(-node.args[0]),
        )
        return part.xreplace(signed).replace(sech, lambda x: 1 / cosh(x)).replace(csch, lambda x: 1 / sinh(x))

    return Formula(
        convert(result.expression),
        tuple(Root(*map(convert, (r.symbol, r.residual, r.low, r.high, r.guess))) for r in result.roots),
        {
            signed[s]: Domain(convert(d.low), convert(d.high), d.low_open, d.high_open)
            for s, d in domains.items()
        },
    )
