"""Fortran 2008: one module of elemental functions."""

import re
import textwrap
from collections.abc import Iterator, Sequence

from derive.codegen.code.names import Names
from derive.codegen.code.printer import Dialect
from derive.codegen.exports.common import (
    COMPLEX_CALLS,
    HEADER,
    NODES,
    STEP,
    Export,
    Routine,
    commented,
    helpers_in,
    needed,
    routines_of,
    uses_pi,
)
from derive.codegen.splines.stored import SplineTable
from derive.support.errors import InputError

_LONGEST_LIST = 600
"""Numbers in one statement, which may run over 255 lines at most."""

FORTRAN = Dialect(
    "fortran",
    calls={
        "where": "merge({1}, {2}, {0})",
        **COMPLEX_CALLS,
    },
    symbols={
        "inf": "ieee_value(1.0_dp, ieee_positive_inf)",
        "nan": "ieee_value(1.0_dp, ieee_quiet_nan)",
        "&": ".and.",
        "|": ".or.",
        "~": ".not. ",
        "!=": "/=",
    },
    whole="{}.0_dp",
    decimal="{}_dp",
)


def source(exports: Sequence[Export], stem: str | None, module: str | None = None) -> str:
    routines, tables = routines_of(exports, ignore_case=True)
    taken = [name for routine in routines for name in (routine.name, *routine.parameters)]
    free = Names(taken, ignore_case=True).like(module or exports[0].prefix + "thiele")
    module = module or free
    code = "\n".join(line for routine in routines for line in _code(routine))
    helpers = needed(helpers_in("functions.f90", r"end function (\w+)"), code)
    if free != module or re.search(
        rf"\b{module}\b", re.sub("!.*", "", "\n".join([code, *helpers])), re.IGNORECASE
    ):
        raise InputError(f"Fortran cannot call the module {module}: that name is in use or reserved.")
    declarations = [
        "  use, intrinsic :: iso_fortran_env, only: dp => real64",
        "  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_positive_inf, ieee_quiet_nan",
        "  implicit none",
        "  private",
        *(f"  public :: {routine.name}" for routine in routines),
        *(["  real(dp), parameter :: pi = 3.141592653589793_dp"] if uses_pi(code, *helpers) else []),
        *(line for table, name in tables.items() for line in _constants(str(name), table)),
    ]
    blocks = [
        f"! {HEADER}\n! Outside its domain a function returns NaN. Avoid -ffast-math and -ffpe-trap.",
        "\n".join([f"module {module}", *map(_folded, declarations)]),
        "contains",
        *("\n".join([*commented(each.comment, "  !"), *map(_folded, _code(each))]) for each in routines),
        *helpers,
        f"end module {module}",
    ]
    return "\n\n".join(blocks) + "\n"


def _constants(name: str, table: Sequence[float]) -> Iterator[str]:
    numbers = [f"{number!r}_dp" for number in table]
    if not isinstance(table, SplineTable):
        yield f"  real(dp), parameter :: {name}(*) = [{', '.join(numbers)}]"
        return
    yield f"  real(dp) :: {name}({len(numbers)})"
    for start in range(0, len(numbers), _LONGEST_LIST):
        part = numbers[start : start + _LONGEST_LIST]
        yield f"  data {name}({start + 1}:{start + len(part)}) / {', '.join(part)} /"


def _code(routine: Routine) -> Iterator[str]:
    variables = [*map(str, routine.variables), *(["low", "high"] if routine.program.searches else [])]
    yield f"  elemental real(dp) function {routine.name}({', '.join(routine.parameters)}) result(value)"
    for attributes, names in ((", intent(in)", routine.parameters), ("", variables)):
        if names:
            yield f"    real(dp){attributes} :: {', '.join(names)}"
    if contours := routine.program.contours:
        own = [name for each in contours for name in (each.node, *dict(each.term.steps))]
        yield from (f"    complex(dp) :: terms({NODES}), {', '.join(map(str, own))}", "    integer :: node")
    yield f"    value = {FORTRAN.symbols['nan']}"
    for holds, _ in routine.requirements():
        yield f"    if (.not. ({FORTRAN(holds)})) return"
    for search in routine.program.searches:
        root, (low, high, _) = search.root, search.bracket.values
        yield from FORTRAN.assignments(search.bracket.steps, "    ")
        yield from (f"    low = {FORTRAN(low)}", f"    high = {FORTRAN(high)}", "    do")
        yield f"      {root} = midpoint(low, high)"
        yield f"      if (.not. (low < {root} .and. {root} < high)) exit"
        yield from FORTRAN.assignments(search.residual.steps, "      ")
        yield f"      if ({FORTRAN(search.residual.values[0])} < 0) then"
        yield from (
            f"        low = {root}",
            "      else",
            f"        high = {root}",
            "      end if",
            "    end do",
        )
    for contour in contours:
        yield from FORTRAN.assignments(contour.frame.steps, "    ")
        yield f"    do node = 1, {NODES}"
        middle = FORTRAN(contour.frame.values[0])
        yield f"      {contour.node} = cmplx({middle}, {STEP}_dp * (node - 0.5_dp), dp)"
        yield from FORTRAN.assignments(contour.term.steps, "      ")
        yield from (f"      terms(node) = {FORTRAN(contour.term.values[0])}", "    end do")
        yield f"    {contour.total} = {STEP}_dp * sum(real(terms))"
        yield f"    {contour.error} = {STEP}_dp * contour_error(terms)"
    yield from FORTRAN.assignments(routine.program.body.steps, "    ")
    yield from (f"    value = {FORTRAN(routine.program.body.values[0])}", f"  end function {routine.name}")


def _folded(line: str) -> str:
    pieces = textwrap.wrap(
        line, 108, subsequent_indent=" " * 8, break_long_words=False, break_on_hyphens=False
    )
    return " &\n".join(pieces)
