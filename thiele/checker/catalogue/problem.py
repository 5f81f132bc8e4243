"""Put a claimed profile into the equation and the conditions of a user's problem."""

from dataclasses import replace
from typing import Any

from derive.expression.rearranging import in_fractions
from derive.expression.tree import INFINITY, Op, Term, name, names_in, substitute
from thiele.checker.catalogue.binding import Binding
from thiele.checker.context.candidate import ProposedSolution
from thiele.checker.context.conditions import Requirement
from thiele.checker.settings import USUAL, ReferenceResult
from thiele.checker.testing.claim import Claim
from thiele.checker.verdict import Verdict


def as_profile(reference: ReferenceResult, claim: Claim) -> Verdict | None:
    """None where the claim is not an explicit formula for the one unknown, in the problem's symbols."""
    from sympy import Piecewise

    from derive.expression.symbolic import PULSE, term_of

    record = reference.record
    result = record.derived()
    problem = result.problem
    equations = (each.equation for each in problem.conditions if each.equation is not None)
    # A series meets its start only in the limit, a pulse has no values, and a period has no place.
    is_unusual = (
        problem.period is not None or claim.is_slow or any(each.has(PULSE, Piecewise) for each in equations)
    )
    if (
        problem.unknowns != (result.definition,)
        or problem.constants
        or (is_unusual and problem.time is not None)
    ):
        return None
    unknown = in_fractions(term_of(problem.unknowns[0]))

    def term(expr: Any) -> Term:
        return _bare(in_fractions(term_of(expr)), unknown)

    aliases = {each: meanings[0] for each in claim.names if (meanings := reference.meanings_of(each))}
    if claim.left.op == Op.NAME and claim.left.text not in aliases:
        aliases[claim.left.text] = name(unknown.text)
    if set(aliases) != claim.names:
        return None
    binding = Binding(reference, USUAL, aliases)
    parameters = {parameter.name: name(parameter.name) for parameter in record.parameters}
    groups = {each: meaning for each, meaning in binding.meanings.items() if meaning != name(each)}
    subjects = binding.subjects()
    kept = claim.substituted({each: groups[each] for each in subjects if each in groups})
    if kept.solved_for(unknown.text) is None:
        return None
    candidate = ProposedSolution(
        kept,
        unknown.text,
        list(unknown.args),
        {each: groups[each] for each in groups if each not in subjects},
    )
    equation = Claim.between(map(term, problem.equations[0].args))
    requirements = [Requirement(f"the equation {equation}", equation)]
    for condition in problem.conditions:
        variable, point = term(condition.variable), term(condition.point)
        place = Claim(variable, point)
        if condition.equation is None:
            bounded = Claim(Term(Op.LIMIT, (name(unknown.text), variable, point)), INFINITY, "<")
            requirements.append(
                Requirement(f"the condition that {unknown.text} stays bounded at {place}", bounded)
            )
        else:
            stated = Claim.between(map(term, condition.equation.args))
            sides = (
                Term(Op.AT, (side, variable, point))
                if unknown.text in names_in(side)
                else substitute(side, {variable.text: point})
                for side in stated.sides
            )
            requirements.append(Requirement(f"the condition {stated} at {place}", Claim.between(sides)))
    trial = replace(binding, aliases=parameters).trial
    trial = replace(trial, by_solver=False, is_costly=False)
    outcomes = [candidate.meets(each, trial) for each in requirements]
    if False in outcomes:
        return replace(
            candidate.broken(requirements[outcomes.index(False)], requirements, trial), against=record.name
        )
    if all(outcomes):
        return Verdict(
            "correct", f"It satisfies {requirements[0].label} and every condition.", "numerical", record.name
        )
    return None


def _bare(term: Term, unknown: Term) -> Term:
    return (
        name(unknown.text)
        if term == unknown
        else term._replace(args=tuple(_bare(part, unknown) for part in term.args))
    )
