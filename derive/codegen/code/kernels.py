"""A program as NumPy functions, made by lambdify: to be called now, or written into a module."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from scipy import special
from sympy import Expr, Function, Symbol, lambdify

from derive.codegen import primitives
from derive.codegen.code.names import Names
from derive.codegen.code.printer import PYTHON
from derive.codegen.code.program import Assignment, Program, Tables, program_of
from derive.codegen.formula import Formula
from derive.codegen.splines.stored import SplineTable, stored_spline
from derive.codegen.trust import faults_show

HELPERS = ("along_contour", "find_root", "polynomial", "times_exp", "where")
"""What kernels call from derive.codegen.primitives."""


def kernels_of(program: Program, tables: Tables) -> dict[str, Callable[..., Any]]:
    """Compile the residual of each root, the term of each contour, and last `formula`, by their names."""
    known = {"np": np, "special": special, **{name: getattr(primitives, name) for name in HELPERS}}
    for table, symbol in tables.items():
        known[symbol.name] = stored_spline(table.name) if isinstance(table, SplineTable) else table
    kernels: dict[str, Callable[..., Any]] = {}
    steps: list[Assignment] = []
    for search in program.searches:
        name = "residual" if len(program.searches) == 1 else f"residual_of_{search.root}"
        residual = search.residual
        kernels[name] = lambdified(
            [search.root, *search.constants], residual.steps, residual.values[0], known
        )
        call = Function("find_root")(Symbol(name), *search.bracket.values, *search.constants)
        steps += [*search.bracket.steps, (search.root, call)]
    for contour in program.contours:
        name, term = f"term_of_{contour.total}", contour.term
        kernels[name] = lambdified([contour.node, *contour.constants], term.steps, term.values[0], known)
        call = Function("along_contour")(Symbol(name), *contour.frame.values, *contour.constants)
        steps += [*contour.frame.steps, (Symbol(f"{contour.total}, {contour.error}"), call)]
    steps += program.body.steps
    kernels["formula"] = lambdified(
        [*program.parameters.values()], steps, program.body.values[0], known | kernels
    )
    return kernels


def plain_kernel(formula: Formula, order: list[str]) -> Callable[..., Any]:
    """Compile a formula with no fallback, as an export has it. `order` names its parameters."""
    tables: Tables = {}
    return kernels_of(program_of(formula, order, Names(), tables), tables)["formula"]


def quick_kernel(derived: Formula, order: list[str], reach: float, points: int) -> Callable[..., Any] | None:
    """Compile the form as derived, if its faults show and it is short enough to take whole arrays."""
    whole = derived.expression.args and derived.expression.free_symbols == {*derived.domains}
    if not (order and whole and not derived.missing_routines and faults_show(derived, reach, points)):
        return None
    program = program_of(derived, order, Names(), {})
    short = len(program.body.steps) <= 1 and _depth(derived.expression) <= 4
    return kernels_of(program, {})["formula"] if short else None


def _depth(node: Expr) -> int:
    return max((1 + _depth(part) for part in node.args), default=0)


def lambdified(
    arguments: Sequence[Symbol], steps: Sequence[Assignment], value: Expr, known: dict[str, Any]
) -> Callable[..., Any]:
    """Compile steps and their value. Every symbol has come through `Names`, so no user's text is run."""
    kernel = lambdify(
        arguments, value, [known], lambda node: PYTHON(node), cse=lambda _: (steps, value), docstring_limit=0
    )
    kernel.__globals__.update(known)  # lambdify binds the name of a series to its symbol
    return kernel


def source_of(name: str, kernel: Callable[..., Any]) -> Iterator[str]:
    """Yield the source of a kernel, indented to stand inside a function."""
    yield from signature(
        name, [f"{each}: Any" for each in inspect.signature(kernel).parameters], "Any", "    "
    )
    yield from (f"    {line}" for line in inspect.getsource(kernel).splitlines()[1:])


def signature(name: str, parameters: Sequence[str], returns: str, indent: str = "") -> list[str]:
    return listed(f"def {name}(", parameters, f") -> {returns}:", indent)


def listed(opening: str, items: Sequence[str], closing: str, indent: str) -> list[str]:
    """Write items between brackets on one line, or each on its own if that line would be too long."""
    line = f"{indent}{opening}{', '.join(items)}{closing}"
    if len(line) <= 110:
        return [line]
    return [indent + opening, *(f"{indent}    {item}," for item in items), indent + closing]


def docstring(lines: Sequence[str]) -> list[str]:
    return [f'    """{lines[0]}', *(f"    {line}".rstrip() for line in lines[1:]), '    """']


def table_lines(tables: Tables, standalone: bool = False) -> Iterator[str]:
    for table, symbol in tables.items():
        if not isinstance(table, SplineTable):
            yield from (f"{symbol} = (", *(f"    {number!r},".replace("e+", "e") for number in table), ")")
        elif standalone:
            yield from (f"{symbol} = spline_of((", *(f"    {row}," for row in rows_of(table)), "))")
        else:
            yield f'{symbol} = stored_spline("{table.name}")'


def rows_of(table: Sequence[float]) -> list[str]:
    """Write a table's numbers as lines of source: one to a line for a series, and several for a spline."""
    width = 4 if isinstance(table, SplineTable) else 1
    numbers = [repr(number) for number in table]
    return [", ".join(numbers[start : start + width]) for start in range(0, len(numbers), width)]
