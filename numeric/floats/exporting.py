"""Gather results for export, each with a true account of how accurate its stable form is alone."""

import re
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from sympy import Function, Piecewise, Pow

from derive import catalogue
from derive.codegen.code.kernels import plain_kernel
from derive.codegen.code.program import assured
from derive.codegen.contours import contour_formula
from derive.codegen.exports import LANGUAGES, Export, c, fortran
from derive.codegen.formula import Formula
from derive.codegen.primitives import TOLERANCE
from derive.codegen.special import bracketed
from derive.codegen.splines.frames import FRAMES, spline_accuracy, spline_formula
from derive.evaluate.inverse_arrays import ROUNDING, magnitude
from derive.model import Result
from derive.records import Origin
from derive.records.record import at_end
from derive.support.errors import InputError
from derive.support.turns import in_turn
from numeric.floats.accuracy import Sweep
from numeric.floats.compiling import is_switched, stable_form
from numeric.floats.contours import contour_accuracy

C_HEADER = "c-header"
_IDENTIFIER = re.compile(r"(?!.*__)[A-Za-z][A-Za-z0-9_]{0,30}")


@in_turn
def export(
    names: "catalogue.Subject | Iterable[catalogue.Subject]",
    language: str,
    stem: str | None = None,
    tell: Callable[[str], None] = lambda _: None,
    *,
    prefix: str = "",
    module: str | None = None,
) -> str:
    """Write standalone source code for results, topics or problem files, and return it as text.

    `stem` is the name of the file it will be saved in, without its suffix. `tell` hears of results that
    are left out of a topic, and of any that fall short of full accuracy. `prefix` starts every function's
    name, and `module` names Fortran's module. The language "c-header" declares what "c" defines.

    >>> "double slab_effectiveness(double phi)" in export("slab.effectiveness", "c")
    True
    """
    language, choices = language.lower(), [*LANGUAGES, C_HEADER]
    if language not in choices:
        raise InputError(f"Unknown language '{language}'. Choices: {', '.join(choices)}.")
    if module is not None and language != "fortran":
        raise InputError("Only Fortran has a module to name. In other languages, give a prefix.")
    for role, word in (("prefix", prefix or None), ("module name", module)):
        if word is not None and not _IDENTIFIER.fullmatch(word):
            raise InputError(
                f"'{word}' cannot be a {role}. Start with a letter, and use at most 31 letters, digits"
                " and single underscores."
            )
    exports = [each._replace(prefix=prefix) for each in _exports_of(names, tell)]
    if language == C_HEADER:
        return c.header(exports)
    return fortran.source(exports, stem, module) if module else LANGUAGES[language](exports, stem)


def _exports_of(
    names: "catalogue.Subject | Iterable[catalogue.Subject]", tell: Callable[[str], None]
) -> list[Export]:
    exports: dict[str, Export] = {}
    found = [catalogue.locate(each) for each in catalogue.several(names)]
    catalogue.distinct(
        each for origin, name in found for each in origin.records() if name in (None, each.name)
    )
    for origin, name in found:
        results = origin.derivation().results.values() if name is None else [origin.result(name)]
        for result in results:
            try:
                exports[result.name] = _with_ends(
                    export_of(result, origin.derivation().remarks, tell), origin
                )
            except InputError as error:
                if name is not None:
                    raise
                tell(f"Left out: {error}")
    if not exports:
        raise InputError("There is nothing to export. `thiele table` can write values instead.")
    return [*exports.values()]


def _with_ends(export: Export, origin: Origin) -> Export:
    """Warn in an export's comment of the closed ends at which its formula may not hold."""
    ends = next((each.delicate_ends for each in origin.records() if each.name == export.result.name), ())
    warnings = [
        f"With {at_end(name, side)} this is the formula's limit. The problem may have"
        " another value there, or none: `thiele value` tells."
        for name, side in ends
    ]
    return export._replace(remarks=[*export.remarks, *warnings])


def export_of(result: Result, remarks: Sequence[str], tell: Callable[[str], None]) -> Export:
    if result.solver in FRAMES:
        beyond = ["Beyond that it gives NaN."] if FRAMES[result.solver].covers else []
        return Export(result, spline_formula(result), [spline_accuracy(result), *beyond])
    if result.expression is None:
        raise InputError(
            f"{result.name} has no formula: a solver gives it. `thiele table` can write its values."
        )
    if result.computed is not None:
        formula = contour_formula(result)
        accuracy = contour_accuracy(result, plain_kernel(formula, [each.name for each in result.parameters]))
    else:
        formula, accuracy = _stable_form_and_accuracy(result, tell)
    return Export(result, formula, [accuracy, *(remarks if result.provisos else ())])


def _stable_form_and_accuracy(result: Result, tell: Callable[[str], None]) -> tuple[Formula, str]:
    formula, trust = stable_form(result)
    if formula.missing_routines:
        raise InputError(
            f"{result.name} needs {', '.join(formula.missing_routines)}, which cannot be exported."
        )
    if trust.throughout:
        accuracy = (
            f"The relative error is within {TOLERANCE:g} times max(1, condition number) for arguments"
            f" that are zero or between {1 / trust.reach:.0e} and {trust.reach:.0e} in size."
        )
    else:
        sweep = Sweep(result, 500)
        if is_switched(result):
            formula = _guarded_against_cancellation(formula)
        with np.errstate(all="ignore"):
            values = plain_kernel(formula, [*sweep.columns])(*sweep.columns.values())
            worst = sweep.worst(values)
        where = ", ".join(f"{name} = {value:.3g}" for name, value in worst.where.items())
        lost = np.count_nonzero(~np.isfinite(values))
        fault = (
            f"At {lost} of {len(sweep.points)} points tried it overflows or gives NaN, for one at {where}."
            if lost and not np.isfinite(worst.error)
            else f"The worst relative error measured at {len(sweep.points)} points is {worst.error:.1e} times"
            f" max(1, condition number), at {where}."
        )
        guard = " It gives NaN where its terms cancel to fewer than eight digits." * is_switched(result)
        accuracy = f"Full accuracy is not assured.{guard} {fault}"
        tell(f"{result.name}: {accuracy}")
    return formula, accuracy


def _guarded_against_cancellation(formula: Formula) -> Formula:
    """Make a formula give NaN where the rounding of its functions and powers leaves too few digits."""
    parts = formula.expression.atoms(Function, Pow)
    errors = {
        part: ROUNDING * magnitude(part) for part in parts if not isinstance(part, Piecewise | bracketed)
    }
    return formula.with_part(0, assured(formula.expression, errors))
