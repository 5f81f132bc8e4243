"""The source of one module in numeric/functions: a topic's results as float64 functions."""

import math
import re
from collections.abc import Iterator

from sympy import Expr

from derive.codegen.code.describing import description
from derive.codegen.code.kernels import (
    HELPERS,
    docstring,
    kernels_of,
    listed,
    quick_kernel,
    signature,
    source_of,
    table_lines,
)
from derive.codegen.code.names import Names
from derive.codegen.code.printer import PYTHON
from derive.codegen.code.program import Tables, program_of
from derive.codegen.formula import formula_of
from derive.codegen.splines.frames import FRAMES, spline_accuracy, spline_formula
from derive.codegen.stabilise import stabilise
from derive.codegen.trust import trust_in
from derive.model import Derivation, Result
from derive.model.domains import domains_of
from derive.support.errors import StepError
from derive.support.names import split_name

REGENERATE = "python -m numeric.floats.regenerate"
_POINTS = 4000
_Declared = dict[str, str]
"""The source of each `FloatParameter` that a module declares, with the name that it is declared by."""


def module_source(derivation: Derivation) -> str:
    tables: Tables = {}
    declared: _Declared = {}
    functions = (_function(result, tables, declared) for result in derivation.results.values())
    body = "\n\n\n".join(map("\n".join, functions))
    header = f'"""{derivation.title}, in float64.\n\nWritten by `{REGENERATE}`. Do not edit.\n"""'
    constants = "\n".join([*table_lines(tables), *(f"{name} = {call}" for call, name in declared.items())])
    above = [header, _imports(constants + body), constants]
    return "\n\n".join(filter(None, above)) + f"\n\n\n{body}\n"


def _imports(body: str) -> str:
    code = re.sub(r'""".*?"""', "", body, flags=re.DOTALL)

    def taken(module: str, *names: str) -> str:
        used = [name for name in names if re.search(rf"\b{name}\b", code)]
        return f"from {module} import {', '.join(used)}" if used else ""

    groups = (
        [taken("typing", "Any")],
        [
            "import numpy as np" * ("np." in code),
            taken("numpy.typing", "ArrayLike"),
            taken("scipy", "special"),
        ],
        [
            taken("derive.codegen.primitives", *HELPERS),
            taken("derive.codegen.splines.stored", "stored_spline"),
            taken("numeric.floats", "FloatParameter", "Floats", "by_solver", "by_spline", "evaluate"),
        ],
    )
    return "\n\n".join("\n".join(filter(None, group)) for group in groups if any(group))


def _function(result: Result, tables: Tables, declared: _Declared) -> Iterator[str]:
    order = [symbol.name for symbol in result.parameters]
    names = Names()
    if unusable := [name for name in order if names.like(name) != name]:
        raise StepError(f"{result.name}: generated code cannot call a parameter {unusable[0]}.")
    yield from signature(str(split_name(result.name)[1]), [f"{name}: ArrayLike" for name in order], "Floats")
    remarks = [spline_accuracy(result)] if result.solver in FRAMES else []
    yield from docstring(description(result, {name: name for name in order}, *remarks))
    arguments = _arguments(result, declared)

    if result.solver in FRAMES:
        kernel = kernels_of(program_of(spline_formula(result), order, Names(), tables), tables)["formula"]
        yield from ("", *source_of("formula", kernel), "")
        yield from _returned("by_spline", f'"{result.solver}"', "formula", arguments)
        return
    if result.expression is None:
        yield from _returned("by_solver", f'"{result.solver}"', arguments)
        return
    derived = formula_of(result)
    formula = stabilise(derived)
    trust = trust_in(formula, _POINTS)
    if formula.missing_routines or not trust.throughout:
        raise StepError(f"{result.name}: the rewrites in derive/codegen find no stable float64 form.")
    kernels = kernels_of(program_of(formula, order, Names(), tables), tables)
    options = [f"reach=1e{math.log10(trust.reach):.0f}"]
    if quick := quick_kernel(derived, order, trust.reach, _POINTS):
        kernels |= {} if formula == derived else {"quick": quick}
        options.append("quick=formula" if formula == derived else "quick=quick")
    for name, kernel in kernels.items():
        yield from ("", *source_of(name, kernel))
    yield from ("", *_returned("evaluate", f'"{result.name}"', "formula", arguments, *options))


def _returned(function: str, *arguments: str) -> list[str]:
    return listed(f"return {function}(", arguments, ")", "    ")


def _arguments(result: Result, declared: _Declared) -> str:
    """Write the mapping from a result's parameters to its arguments, and declare each new parameter."""
    domains, entries = domains_of(result), []
    for symbol in result.parameters:
        domain = domains[symbol]
        call = f'FloatParameter("{symbol}", "{domain}", {_end(domain.low)}, {_end(domain.high)})'
        name = f"_{symbol}"
        while call not in declared and name in declared.values():  # the same letter, with another domain
            name += "_"
        entries.append(f"{declared.setdefault(call, name)}: {symbol}")
    return f"{{{', '.join(entries)}}}"


def _end(end: Expr) -> str:
    names = sorted(symbol.name for symbol in end.free_symbols)
    return f"lambda {', '.join(names)}, **_: {PYTHON(end)}" if names else PYTHON(end)
