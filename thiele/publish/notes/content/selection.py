"""Which steps are printed."""

from collections.abc import Iterable

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.model import Derivation, Result, Step, name_of


def names_in(expression: sp.Basic) -> set[str]:
    return {name_of(part) for part in expression.atoms(sp.Symbol, AppliedUndef)}


def defined_by(step: Step) -> str | None:
    """Name the quantity that a step defines, if it defines one."""
    defines = step.kind == "definition" and isinstance(step.lhs, sp.Symbol | AppliedUndef)
    return name_of(step.lhs) if defines else None


def steps_behind(derivation: Derivation, result: str) -> list[Step]:
    """The step that states the result, and all that it rests on."""
    (last,) = (step for step in derivation.steps if result in step.results)
    wanted = {step.number for step in (last, *explanations(derivation, last))}
    for step in reversed(derivation.steps):
        if step.number in wanted:
            wanted.update(step.sources, step.needs)
    return _with_definitions(derivation, wanted)


def result_steps(derivation: Derivation) -> list[Step]:
    """The results, with the lines that say what their symbols mean."""
    stating = [step for step in derivation.steps if step.results]
    explaining = [inner for step in stating for inner in explanations(derivation, step)]
    return _with_definitions(derivation, (step.number for step in stating + explaining))


def explanations(derivation: Derivation, step: Step) -> list[Step]:
    """The lines without which a result cannot be used: its problem, or the formulas for its inner symbols."""
    result = derivation.results[step.results[0]]
    if result.solver:
        return _statement(derivation, result)
    givers: dict[str, Step] = {}
    for earlier in sorted(derivation.steps[: step.number - 1], key=lambda each: bool(each.results)):
        if earlier.at is None and earlier.kind != "approximation" and not earlier.equation.has(AppliedUndef):
            subject = derivation.results[earlier.results[0]].symbol if earlier.results else earlier.lhs
            givers[str(subject)] = earlier
    legend = [each for each in derivation.steps if each.equation in result.legend and each is not step]
    given, found = {*map(name_of, result.parameters), name_of(result.symbol)}, [step, *legend]
    for line in found:
        for name in sorted(names_in(line.equation) & givers.keys() - given):
            given.add(name)
            if givers[name] not in found:
                found.append(givers[name])
    return found[1:]


def _statement(derivation: Derivation, result: Result) -> list[Step]:
    problem = result.problem
    introduced = set(result.parameters) - sp.Tuple(*problem.equations).free_symbols
    stated: set[tuple] = {(None, equation) for equation in problem.equations}
    stated |= {((each.variable, each.point), each.equation) for each in problem.conditions}
    bounded = {at for at, equation in stated if equation is None}
    return [
        step
        for step in derivation.steps
        if (step.at, step.equation) in stated
        or (step.at in bounded and step.equation.has(sp.oo))
        or (step.kind == "definition" and step.lhs in introduced)
    ]


def exercise_steps(derivation: Derivation) -> list[Step]:
    """What is given, and what is to be shown."""
    kept = {step.number for step in result_steps(derivation)}
    given = (step for step in derivation.steps if step.kind == "approximation" or not step.sources)
    kept |= {step.number for step in given}
    return [step for step in derivation.steps if step.number in kept]


def _with_definitions(derivation: Derivation, numbers: Iterable[int]) -> list[Step]:
    wanted, names, steps = set(numbers), set[str](), []
    for step in reversed(derivation.steps):
        if step.number in wanted or defined_by(step) in names:
            steps.append(step)
            names |= names_in(step.equation)
    return steps[::-1]
