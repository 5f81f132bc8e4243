"""A stable form as short assignments, with each shared part computed once: what every language prints."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count

from sympy import (
    Add,
    Basic,
    Expr,
    Function,
    Le,
    Mul,
    Piecewise,
    Rational,
    S,
    Symbol,
    besseli,
    besselk,
    coth,
    cse,
    default_sort_key,
    exp,
    sign,
    tanh,
    true,
)

from derive.codegen.code.names import Names
from derive.codegen.code.printer import PYTHON
from derive.codegen.contours import LEAST_MIDDLE, line_of
from derive.codegen.formula import Formula
from derive.codegen.special import SCALED_BESSEL, polynomial, spline
from derive.codegen.splines.stored import table_of
from derive.evaluate.inverse_arrays import magnitude, propagated_error
from derive.expression.symbolic import InverseTransform
from derive.model import Domain, Root

Assignment = tuple[Symbol, Expr]
Tables = dict[tuple[float, ...], Symbol]
"""The series and splines of one source file, each under the name that it is declared by."""

_WIDTH = 84
_ASSURED = Rational(1, 10**8)


class where(Function):
    """A condition, the value where it holds, and the value elsewhere."""

    def _eval_is_commutative(self) -> bool:
        return True


@dataclass(frozen=True)
class Block:
    steps: tuple[Assignment, ...]
    values: tuple[Expr, ...]


@dataclass(frozen=True)
class Search:
    """Finds a root. `bracket` gives its two ends and a guess, and sets up the residual's constants."""

    root: Symbol
    bracket: Block
    residual: Block
    constants: tuple[Symbol, ...]


@dataclass(frozen=True)
class ContourSum:
    """Sums a complex `term` over the nodes of a line. `frame` gives its middle, and sets up the constants."""

    total: Symbol
    error: Symbol
    node: Symbol
    frame: Block
    term: Block
    constants: tuple[Symbol, ...]


@dataclass(frozen=True)
class Program:
    parameters: Mapping[str, Symbol]
    """By the name that the result knows them by, in its order."""
    domains: Mapping[Symbol, Domain]
    searches: tuple[Search, ...]
    contours: tuple[ContourSum, ...]
    body: Block
    series: frozenset[Symbol]
    """The tables that it uses."""


def program_of(formula: Formula, order: list[str], names: Names, tables: Tables) -> Program:
    by_name = {symbol.name: symbol for symbol in formula.domains}
    originals = [*(by_name[name] for name in order), *(root.symbol for root in formula.roots)]
    # The new symbols know no signs, so that SymPy finds nothing more to simplify.
    renamed = {symbol: Symbol(names.like(symbol.name)) for symbol in originals}
    temporaries = (Symbol(names.numbered("w")) for _ in count())

    def lowered(part: Expr) -> Expr:
        return _in_basic_functions(part, tables).xreplace(renamed)

    inverses = sorted(formula.expression.atoms(InverseTransform), key=default_sort_key)
    totals = {inverse: next(temporaries) for inverse in inverses}
    errors = {total: next(temporaries) for total in totals.values()}
    value, *others = (part.xreplace(totals) for part in formula.parts)
    if errors:
        value = assured(value, errors)
    lower = formula.with_parts([lowered(part) for part in (value, *others)])
    searches = [_search(root, renamed[root.symbol], {*tables.values()}, temporaries) for root in lower.roots]
    contours = []
    for inverse, total in totals.items():
        node = next(temporaries)
        line = line_of(inverse, node)
        middle, term = lowered(line.middle), lowered(line.term)
        if line.slope is not None:
            saddle = next(temporaries)
            slope = lowered(line.slope).xreplace({node: saddle})
            searches.append(
                _search(
                    Root(saddle, slope, S(LEAST_MIDDLE), middle, S(LEAST_MIDDLE)), saddle, set(), temporaries
                )
            )
            middle = saddle
        contours.append(
            ContourSum(total, errors[total], node, *_loop([middle], term, node, set(), temporaries))
        )
    return Program(
        {name: renamed[by_name[name]] for name in order},
        {
            renamed[s]: Domain(lowered(d.low), lowered(d.high), d.low_open, d.high_open)
            for s, d in formula.domains.items()
        },
        tuple(searches),
        tuple(contours),
        _block([lower.expression], temporaries),
        frozenset(call.args[-1] for part in lower.parts for call in part.atoms(polynomial, spline)),
    )


def assured(value: Expr, errors: Mapping[Expr, Expr]) -> Expr:
    """Return the value where the errors of these of its parts leave it eight digits, and NaN elsewhere."""
    is_assured = Le(propagated_error(value, errors), _ASSURED * magnitude(value), evaluate=False)
    return where(is_assured, value, S.NaN)


def _in_basic_functions(node: Basic, tables: Tables) -> Basic:
    if not node.args:
        return node
    if isinstance(node, Piecewise):
        value = S.NaN
        for branch, holds in reversed(node.args):
            then = _in_basic_functions(branch, tables)
            value = then if holds is true else where(_in_basic_functions(holds, tables), then, value)
        return value
    parts = [_in_basic_functions(part, tables) for part in node.args]
    x = parts[-1]
    if isinstance(node, polynomial):
        coefficients = tuple(float(coefficient.evalf(30)) for coefficient in parts[1:])
        return polynomial(parts[0], tables.setdefault(coefficients, Symbol(f"SERIES_{len(tables) + 1}")))
    if isinstance(node, spline):
        return spline(*parts[:-1], tables.setdefault(table_of(x.name), Symbol(f"SERIES_{len(tables) + 1}")))
    if isinstance(node, besseli | besselk):
        return exp(abs(x) if isinstance(node, besseli) else -x) * SCALED_BESSEL[node.func, parts[0]](x)
    if isinstance(node, sign):
        return where(x > 0, 1, where(x < 0, -1, 0))
    if isinstance(node, coth):
        return 1 / tanh(x)
    return node if parts == [*node.args] else node.func(*parts)


def _search(root: Root, unknown: Symbol, series: set[Symbol], temporaries: Iterator[Symbol]) -> Search:
    return Search(
        unknown, *_loop([root.low, root.high, root.guess], root.residual, unknown, series, temporaries)
    )


def _loop(
    settings: list[Expr], body: Expr, unknown: Symbol, series: set[Symbol], temporaries: Iterator[Symbol]
) -> tuple[Block, Block, tuple[Symbol, ...]]:
    """What comes before a loop, what is done in it, and the constants that pass between them."""
    fixed: dict[Expr, Symbol] = {}

    def hoisted(node: Expr) -> Expr:
        """What does not depend on the unknown is computed once, before the loop."""
        if node.is_Mul and node.args[0] == -1:
            return -hoisted(-node)
        if not node.has(unknown):
            plain = not node.args or not isinstance(node, Expr) or node.is_number
            return node if plain else fixed.setdefault(node, Symbol(f"fixed {len(fixed):04}"))
        if node.is_Mul:
            constant, varying = node.as_independent(unknown)
            return Mul(hoisted(constant), *map(hoisted, Mul.make_args(varying)))
        return node.func(*map(hoisted, node.args)) if node.args else node

    body, first = hoisted(body), len(settings)
    shared = _block([*settings, *fixed], temporaries)
    named = [(next(temporaries) if value.args else value, value) for value in shared.values]
    steps = (*shared.steps, *(step for step in named if step[1].args))
    body = body.xreplace(dict(zip(fixed.values(), (name for name, _ in named[first:]), strict=True)))
    constants = tuple(sorted(body.free_symbols - series - {unknown}, key=str))
    return Block(steps, tuple(name for name, _ in named[:first])), _block([body], temporaries), constants


def _block(values: list[Expr], temporaries: Iterator[Symbol]) -> Block:
    shared, reduced = cse(values, (Symbol(f"shared {n:04}") for n in count()))
    steps: list[Assignment] = []
    given: dict[Symbol, Basic] = {}

    def named(node: Basic) -> Basic:
        """Conditions stay where they are used, so that every variable is a number."""
        if not isinstance(node, Expr) or node.is_Symbol or (-node).is_Symbol:
            return node
        if node.is_Pow and node.exp.is_Number and node.exp < 0:  # a division stays one rounding
            return 1 / named(1 / node)
        node = shortened(node)
        steps.append((next(temporaries), node))
        return steps[-1][0]

    def shortened(node: Expr) -> Expr:
        while len(PYTHON(node)) > _WIDTH:
            lengths = {part: len(PYTHON(part)) for part in _parts(node)}
            part = max(lengths, key=lambda part: (lengths[part] <= _WIDTH, lengths[part]), default=None)
            if part is not None:
                node = node.xreplace({part: named(part)})
            elif len(node.args) > 3 and (node.is_Add or node.is_Mul):
                half = len(node.args) // 2
                node = node.func(named(node.func(*node.args[:half])), *node.args[half:])
            else:
                break
        return node

    for n, (symbol, node) in enumerate(shared):
        users = (
            part
            for later in (*(e for _, e in shared[n + 1 :]), *reduced)
            for part in later.atoms(Add, Mul, Function)
        )
        # cse takes the sign out of -2 x, and every use would then spend a pass on putting it back.
        negated = (
            node.is_Mul
            and node.args[0].is_Number
            and all(user.is_Mul and user.args[0] == -1 for user in users if symbol in user.args)
        )
        given[symbol] = -named(-node.xreplace(given)) if negated else named(node.xreplace(given))
    finals = tuple(shortened(value.xreplace(given)) for value in reduced)
    return Block(tuple(steps), finals)


def _parts(node: Basic) -> Iterator[Expr]:
    """The inner parts that a variable would shorten."""
    for part in node.args:
        if isinstance(part, Expr) and part.args and not ((-part).is_Symbol or (1 / part).is_Symbol):
            yield part
        yield from _parts(part)
