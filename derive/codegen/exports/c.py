"""C99, needing only math.h, and complex.h for a contour."""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace

from derive.codegen.code.kernels import rows_of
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

_CONSTANTS = "E LOG2E LOG10E LN2 LN10 PI PI_2 PI_4 1_PI 2_PI 2_SQRTPI SQRT2 SQRT1_2"
_OTHERS = """HUGE HUGE_VAL HUGE_VALF HUGE_VALL MAXFLOAT MATH_ERRNO MATH_ERREXCEPT math_errhandling SNAN
    SNANF SNANL FP_NAN FP_INFINITE FP_ZERO FP_SUBNORMAL FP_NORMAL FP_ILOGB0 FP_ILOGBNAN
    FP_FAST_FMA FP_FAST_FMAF float_t double_t DOMAIN SING OVERFLOW UNDERFLOW TLOSS PLOSS X_TLOSS
    errno linux unix i386 sun asm typeof typeof_unqual alignas alignof constexpr nullptr
    static_assert thread_local"""
_PREDEFINED = [
    f"M_{name}{width}" for name in _CONSTANTS.split() for width in ("", "f", "l")
] + _OTHERS.split()
"""What math.h or the compiler defines outside strict C99."""

C = Dialect(
    "c",
    calls={
        "pow": "pow({all})",
        "where": "({} ? {} : {})",
        "polynomial": "polynomial({0}, {1}, sizeof {1} / sizeof(double))",
    },
    symbols={"inf": "INFINITY", "nan": "NAN", "&": "&&", "|": "||", "~": "!"},
    whole="{}.0",
    assignment="const double {} = {};",
)
_COMPLEX = replace(
    C,
    calls={**COMPLEX_CALLS, "exp": "cexp({})", "sqrt": "csqrt({})", "pow": "cpow({all})"},
    assignment="const double complex {} = {};",
)


def source(exports: Sequence[Export], stem: str | None) -> str:
    routines, tables = routines_of(exports, reserved=_PREDEFINED)
    code = "\n\n".join("\n".join(_code(routine)) for routine in routines)
    helpers = needed(helpers_in("functions.c", r"static double (?:complex )?(\w+)"), code)
    blocks = [
        f"// {HEADER}\n// Outside its domain a function returns NAN. Link with -lm, and avoid -ffast-math.",
        ("#include <complex.h>\n" if "contour_sum(" in code else "") + "#include <math.h>",
        *(["static const double pi = 3.141592653589793;"] if uses_pi(code, *helpers) else []),
        *(_array(str(name), table) for table, name in tables.items()),
        *helpers,
        *("\n".join([*commented(routine.comment, "//"), *_code(routine)]) for routine in routines),
    ]
    return "\n\n".join(blocks) + "\n"


def header(exports: Sequence[Export]) -> str:
    """Write a header for C and C++. Parameters are named in comments, out of reach of a user's macros."""
    routines, _ = routines_of(exports, reserved=_PREDEFINED)
    names = " ".join(routine.name for routine in routines)
    guard = f"THIELE_{zlib.crc32(names.encode()):08X}_H"
    prototypes = []
    for routine in routines:
        parameters = ", ".join(f"double /* {name} */" for name in routine.parameters) or "void"
        prototypes.append(
            "\n".join([*commented(routine.comment, "//"), f"double {routine.name}({parameters});"])
        )
    blocks = [
        f"// {HEADER}\n// Outside its domain a function returns NAN.",
        f"#ifndef {guard}\n#define {guard}",
        '#ifdef __cplusplus\nextern "C" {\n#endif',
        *prototypes,
        "#ifdef __cplusplus\n}\n#endif",
        "#endif",
    ]
    return "\n\n".join(blocks) + "\n"


def _array(name: str, table: Sequence[float]) -> str:
    rows = "".join(f"    {row},\n" for row in rows_of(table))
    return f"static const double {name}[] = {{\n{rows}}};"


def _code(routine: Routine) -> Iterator[str]:
    yield f"double {routine.name}({', '.join(f'double {name}' for name in routine.parameters) or 'void'})"
    yield "{"
    for holds, _ in routine.requirements():
        yield f"    if (!({C(holds)})) return NAN;"
    for search in routine.program.searches:
        root, (low, high, _) = search.root, search.bracket.values
        yield from C.assignments(search.bracket.steps, "    ")
        yield f"    double {root};"
        yield f"    for (double low = {C(low)}, high = {C(high)};;) {{"
        yield f"        {root} = midpoint(low, high);"
        yield f"        if (!(low < {root} && {root} < high)) break;"
        yield from C.assignments(search.residual.steps, "        ")
        yield f"        if ({C(search.residual.values[0])} < 0.0)"
        yield from (f"            low = {root};", "        else", f"            high = {root};", "    }")
    for contour in routine.program.contours:
        yield from C.assignments(contour.frame.steps, "    ")
        if contour is routine.program.contours[0]:
            yield f"    double complex terms[{NODES}];"
        yield f"    for (int node = 0; node < {NODES}; node++) {{"
        place = f"{C(contour.frame.values[0])} + I * {STEP} * (node + 0.5)"
        yield f"        const double complex {contour.node} = {place};"
        yield from _COMPLEX.assignments(contour.term.steps, "        ")
        yield from (f"        terms[node] = {_COMPLEX(contour.term.values[0])};", "    }")
        yield f"    const double {contour.total} = {STEP} * contour_sum(terms, {NODES});"
        yield f"    const double {contour.error} = {STEP} * contour_error(terms, {NODES});"
    yield from C.assignments(routine.program.body.steps, "    ")
    yield from (f"    return {C(routine.program.body.values[0])};", "}")
