"""Put a claimed solution into its differential equation and its conditions."""

import re

from derive.expression.tree import ZERO, Op, Term, contains, name, names_in, walk
from derive.notation.layout.terms import spell
from thiele.checker.context.candidate import ProposedSolution
from thiele.checker.context.conditions import Requirement, conditions_in, conditions_needed
from thiele.checker.context.functions import COORDINATE, evaluable, is_opaque
from thiele.checker.context.memory import Fact, Memory
from thiele.checker.context.prose import NearbyProse
from thiele.checker.link import Link
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.trial import Trial
from thiele.checker.verdict import Verdict

_THE_SOLUTION = re.compile(r"(?i)\W*(the|its|whose|has the) solution( is)?\W*")
_ARBITRARY = re.compile(r"[A-CKab]'?|[A-CKMabc]_?[1-4]")


def solution(link: Link) -> Verdict | None:
    return as_solution(link.whole, link.memory, link.prose, link.search)


def as_solution(
    claim: Claim, memory: Memory, prose: NearbyProse, search: bool, least_conditions: int = 0
) -> Verdict | None:
    """Against the latest differential equation for the symbol that the claim gives."""
    found = Fact(claim, 0, prose).formula() or _from_left(claim)
    if found is None or is_opaque(evaluable(claim, memory.dependents)):
        return None
    unknown, formula = found
    equation = next(
        (fact for fact in reversed(memory.facts) if _variables(fact.claim, unknown, formula)), None
    )
    if equation is None or names_in(formula) & memory.dependents:
        return None
    variables = _variables(equation.claim, unknown, formula)
    later = memory.facts[memory.facts.index(equation) + 1 :]
    operators = (node for fact in later for node in fact.claim.nodes() if node.op == Op.APPLY)
    if contains(formula, Op.CASES) or any(node.args == (name(unknown),) for node in operators):
        return None  # its pieces have equations of their own, or another equation has come since
    opening = equation.prose.sentence_start
    before = [fact for fact in memory.facts if opening <= fact.prose.place < equation.prose.place]
    conditions = conditions_in([*before, *later], unknown, variables)
    stated = equation.claim.names.union(names_in(*variables), *(each.claim.names for each in conditions))
    definitions = _definitions(
        names_in(formula), stated, {unknown, *(each.text for each in variables)}, memory
    )
    candidate = ProposedSolution(claim, unknown, variables, definitions)
    balance = Requirement(f"the equation on line {equation.line}", equation.claim)
    inside = candidate.put_into(balance)
    if inside is None or is_opaque(evaluable(inside, set())):
        return None
    own = _expanded_names(names_in(formula), definitions)
    constants = own - _expanded_names(stated, definitions)
    # A formula that lacks a symbol of some condition may be a special case, unless it is called the solution.
    special = {fact.claim.left.text for fact in memory.facts}
    mentioned = own | inside.names | (stated - special if _THE_SOLUTION.fullmatch(prose.lead) else set())
    usable = [
        each
        for each in conditions
        if _expanded_names(each.claim.names, definitions) - {unknown, unknown + "'"} <= mentioned
    ]
    requirements = [balance, *([] if constants else usable)]
    trial = Trial.free(own.union(*((candidate.put_into(each) or inside).names for each in requirements)))
    outcomes = [candidate.meets(each, trial) for each in requirements]
    if False in outcomes and (tied := _with_relations(trial, candidate, memory)):
        trial, outcomes = tied, [candidate.meets(each, tied) for each in requirements]
    if all(outcomes) and len(requirements) > least_conditions:
        needed = conditions_needed(equation.claim, unknown, variables)
        return _satisfied(requirements, needed, names_in(formula) - stated, constants)
    if False not in outcomes or not search or prose.takes_limit or prose.compares:
        return None
    solutions = [
        fact
        for fact in later
        if (given := fact.formula())
        and given[0] == unknown
        and names_in(given[1]) >= set(map(spell, variables))
    ]
    first = not any(not fact.claim.names - stated - set(definitions) for fact in solutions)
    complete = inside.names <= own and not any(
        node.op == Op.CALL and names_in(node) & constants for node in walk(formula)
    )
    if not (first and complete and claim.relation == "=") or _is_slope_of_formula(equation, unknown, memory):
        return None
    if _picks_eigenvalues(candidate, requirements[outcomes.index(False)], requirements, trial):
        return None
    verdict = candidate.broken(requirements[outcomes.index(False)], requirements, trial)
    # With free constants it may solve the equation without its source, on the way to the whole solution.
    announced = prose.mentions(r"solution|solv|integrat|profile") and not solutions and not constants
    return verdict if verdict.mended or announced else None


def _picks_eigenvalues(
    candidate: ProposedSolution, broken: Requirement, stated: list[Requirement], trial: Trial
) -> bool:
    """Where every condition is zero, the last one holds only at the roots that it is there to find."""
    balance, *conditions = stated
    claim = candidate.put_into(broken)
    is_homogeneous = broken is not balance and all(each.claim.right == ZERO for each in conditions)
    return is_homogeneous and claim is not None and trial.has_root(claim)


def _is_slope_of_formula(equation: Fact, unknown: str, memory: Memory) -> bool:
    """The line gives the derivative of an earlier formula, and is no equation to be solved."""
    is_explicit = sum(node.text.rstrip("'") == unknown for node in equation.claim.nodes()) == 1
    earlier = memory.facts[: memory.facts.index(equation)][-3:]
    return is_explicit and any((given := fact.formula()) and given[0] == unknown for fact in earlier)


def _with_relations(trial: Trial, candidate: ProposedSolution, memory: Memory) -> Trial | None:
    """A counterexample must keep what the text says of the constants, such as k_L = D/delta."""
    varying = {candidate.unknown, *names_in(*candidate.variables), *memory.dependents}
    constants = {axis.name for axis in trial.axes} - varying
    relations: list[Claim] = []
    for fact in memory.equations():
        relation = evaluable(fact.claim, memory.dependents)
        for symbol, term in candidate.definitions.items():
            relation = relation.substituted({symbol: term})
        says_more = relation.names <= constants and not Trial.given(relations, relation.names).holds(relation)
        relations += [relation] if says_more else []
    return Trial.given(relations, {axis.name for axis in trial.axes}) if relations else None


def _satisfied(requirements: list[Requirement], needed: int, new: set[str], undefined: set[str]) -> Verdict:
    """The equation alone vouches for a general solution, but not for a particular one."""
    balance, *conditions = requirements
    opening = f"It satisfies {balance.label}"
    if len(conditions) >= needed:
        return Verdict("correct", f"{opening} and {len(conditions)} of its conditions.", "numerical")
    if conditions:
        reason = (
            f"{opening} and {len(conditions)} of its conditions, but it takes {needed} to fix the solution."
        )
        return Verdict("undecided", reason)
    constants = set(filter(_ARBITRARY.fullmatch, new))
    if constants and new & undefined <= constants:
        return Verdict("correct", f"{opening}, for any {' and '.join(sorted(constants))}.", "numerical")
    return Verdict("undecided", f"{opening}, as other formulas do. Its conditions would decide it.")


def _from_left(claim: Claim) -> tuple[str, Term] | None:
    """As in (C - C_0)/(C_i - C_0) = ..."""
    found = claim.solved()
    return found if found and found[0] in names_in(claim.left) else None


def _variables(equation: Claim, unknown: str, formula: Term) -> list[Term]:
    """Those of a differential equation in this unknown alone, if the formula depends on them all."""
    derivatives = [node for node in equation.nodes() if node.op == Op.DIFF]
    bare = {node.args[0].text for node in derivatives if node.args[0].op == Op.NAME}
    defines_other = equation.left.op == Op.NAME and equation.left.text.rstrip("'") != unknown
    if (
        defines_other
        or any(node.op in (Op.AT, Op.APPLY) for node in equation.nodes())
        or equation.relation != "="
    ):
        return []
    variables = sorted(
        {node.args[1].text for node in derivatives}, key=lambda each: each in ("t", "theta", "tau")
    )
    if not derivatives and unknown + "''" in equation.names and unknown[0] not in "kr":
        bare, variables = {unknown}, [each for each in names_in(formula) if COORDINATE.fullmatch(each)][:1]
    first_order_value = (
        equation.left.op == Op.DIFF and equation.left.args[0].op == Op.NAME and not names_in(equation.right)
    )
    usable = bare == {unknown} and set(variables) <= names_in(formula) and not first_order_value
    return list(map(name, variables)) if usable else []


def _definitions(own: set[str], stated: set[str], kept: set[str], memory: Memory) -> dict[str, Term]:
    """The document's formulas for names that only the solution, or only the problem, mentions."""
    found: dict[str, Term] = {}
    for _ in range(3):
        for symbol in sorted(_expanded_names(own, found) ^ _expanded_names(stated, found)):
            fact = memory.definition_of(symbol, or_result=True) if symbol not in kept else None
            given = fact.formula() if fact else None
            if given and not names_in(given[1]) & (set(found) | memory.dependents):
                found[symbol] = given[1]
    return found


def _expanded_names(names: set[str], definitions: dict[str, Term]) -> set[str]:
    for symbol, term in definitions.items():
        names = names - {symbol} | names_in(term) if symbol in names else names
    return names
