"""MATLAB R2016b or later, and Octave: one function file.

A file offers one function only, so for several results that function returns a struct of handles.
"""

from collections.abc import Iterator, Sequence

from derive.codegen.code.kernels import rows_of
from derive.codegen.code.names import Names
from derive.codegen.code.printer import Dialect
from derive.codegen.code.program import Tables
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
)
from derive.support.errors import InputError

MATLAB = Dialect(
    "matlab",
    calls={**COMPLEX_CALLS, "spline": "spline_at({all})"},
    symbols={"inf": "Inf", "nan": "NaN", "*": ".*", "/": "./", "**": ".^", "!=": "~="},
    assignment="{} = {};",
)


def source(exports: Sequence[Export], stem: str | None) -> str:
    if stem is not None and Names().like(stem) != stem:
        raise InputError(
            f"MATLAB calls a function by its file's name, so use one such as {Names().like(stem)}.m."
        )
    routines, tables = routines_of(exports)
    if len(routines) == 1:
        front = []
        routines = [routines[0]._replace(name=stem or routines[0].name)]
    else:
        if any(routine.name == stem for routine in routines):
            raise InputError(f"{stem} is one of the functions in the file, so the file needs another name.")
        front = ["\n".join(_handles(stem or "thiele_results", routines))]
    functions = ["\n".join(_code(routine, tables)) for routine in routines]
    helpers = needed(helpers_in("functions.m", r"function (?:.+ = )?(\w+)"), "\n".join(functions))
    return "\n\n".join([*front, *functions, *helpers, f"% {HEADER}"]) + "\n"


def _handles(name: str, routines: Sequence[Routine]) -> Iterator[str]:
    yield f"function results = {name}()"
    yield f"    % Save as {name}.m. Then: f = {name}(); f.{routines[0].name}(...)"
    yield from (f"    results.{routine.name} = @{routine.name};" for routine in routines)
    yield "end"


def _code(routine: Routine, tables: Tables) -> Iterator[str]:
    program = routine.program
    yield f"function value = {routine.name}({', '.join(routine.parameters)})"
    yield from commented(routine.comment, "    %")
    yield from (f"    {name} = double({name});" for name in routine.parameters)
    for holds, message in routine.requirements():
        yield f"    require({MATLAB(holds)}, '{message}');"
    for coefficients, name in tables.items():
        if name in program.series:
            rows = (f"        {row}, ..." for row in rows_of(coefficients))
            yield from (f"    {name} = [ ...", *rows, "    ];")
    for search in program.searches:
        root, (low, high, _) = search.root, search.bracket.values
        yield from MATLAB.assignments(search.bracket.steps, "    ")
        yield from (f"    low = {MATLAB(low)};", f"    high = {MATLAB(high)};", "    while true")
        yield f"        {root} = midpoint(low, high);"
        yield f"        inside = low < {root} & {root} < high;"
        yield "        if ~any(inside(:)), break; end"
        yield from MATLAB.assignments(search.residual.steps, "        ")
        yield f"        below = real({MATLAB(search.residual.values[0])}) < 0;"
        yield f"        low = where(inside & below, {root}, low);"
        yield from (f"        high = where(inside & ~below, {root}, high);", "    end")
    for contour in program.contours:
        yield from MATLAB.assignments(contour.frame.steps, "    ")
        yield from (f"    terms = cell(1, {NODES});", f"    for node = 1:{NODES}")
        yield f"        {contour.node} = {MATLAB(contour.frame.values[0])} + {STEP}i * (node - 0.5);"
        yield from MATLAB.assignments(contour.term.steps, "        ")
        yield from (f"        terms{{node}} = {MATLAB(contour.term.values[0])};", "    end")
        yield f"    [{contour.total}, {contour.error}] = contour_sum(terms, {STEP});"
    yield from MATLAB.assignments(program.body.steps, "    ")
    yield from (f"    value = {MATLAB(program.body.values[0])};", "end")
