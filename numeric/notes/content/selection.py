"""Which steps are printed."""

from collections.abc import Iterable

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.model import Derivation, Step, name_of


def names_in(expression: sp.Basic) -> set[str]:
    return {name_of(part) for part in expression.atoms(sp.Symbol, AppliedUndef)}


def steps_behind(derivation: Derivation, result: str) -> list[Step]:
    """The step that states the result, and all that it rests on."""
    wanted = {step.number for step in derivation.steps if result in step.results}
    for step in reversed(derivation.steps):
        if step.number in wanted:
            wanted.update(step.sources)
    return _with_definitions(derivation, wanted)


def result_steps(derivation: Derivation) -> list[Step]:
    """The results, with the lines that say what their symbols mean."""
    by_number = {step.number: step for step in derivation.steps}
    wanted = set()
    for step in derivation.steps:
        for name in step.results:
            result = derivation.results[name]
            inner = step.rhs.free_symbols - {*result.parameters, result.symbol}
            explaining = (by_number[number] for number in step.sources)
            wanted |= {step.number} | {
                source.number
                for source in explaining
                if source.equation.has(*inner) and not source.equation.has(AppliedUndef)
            }
    return _with_definitions(derivation, wanted)


def exercise_steps(derivation: Derivation) -> list[Step]:
    """What is given, and what is to be shown."""
    kept = {step.number for step in result_steps(derivation)}
    return [step for step in derivation.steps if step.kind != "derived" or step.number in kept]


def _with_definitions(derivation: Derivation, numbers: Iterable[int]) -> list[Step]:
    wanted, names, steps = set(numbers), set[str](), []
    for step in reversed(derivation.steps):
        defines = step.kind == "definition" and isinstance(step.lhs, sp.Symbol | AppliedUndef)
        if step.number in wanted or (defines and name_of(step.lhs) in names):
            steps.append(step)
            names |= names_in(step.equation)
    return steps[::-1]
