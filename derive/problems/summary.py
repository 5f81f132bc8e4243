"""How a problem file was read, in a few lines."""

from sympy import Tuple

from derive.model import Derivation
from derive.notation.writing import text


def as_read(derivation: Derivation) -> str:
    results = list(derivation.results.values())
    problem = results[0].problem
    lines = [text(equation) for equation in problem.equations]
    stated = Tuple(*problem.equations)
    for condition in problem.conditions:
        demand = "bounded" if condition.equation is None else text(condition.equation)
        lines.append(f"{demand} at {condition.variable} = {text(condition.point)}")
        stated += Tuple(condition.point, 0 if condition.equation is None else condition.equation)
    if problem.period is not None:
        lines.append(f"period {text(problem.period)}")
    stated += Tuple(*(end for ends in problem.regions.values() for end in ends))
    lines += [f"{each.symbol} = {text(each.definition)}" for each in results if each.symbol.is_Symbol]
    symbols = stated.free_symbols.union(*(each.parameters for each in results)) - set(problem.variables)
    lines.append(f"parameters: {', '.join(sorted(map(str, symbols))) or 'none'}")
    return "\n".join([f"{derivation.name} is read as", *(f"    {line}" for line in lines)])
