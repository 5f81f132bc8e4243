"""A formula for an unknown function, put into what is required of that function."""

from collections.abc import Sequence
from typing import NamedTuple

from derive.evaluate import Undefined
from derive.expression.tree import Term, name
from thiele.checker.context.conditions import Requirement
from thiele.checker.context.functions import inserted
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.edits import Edit, search
from thiele.checker.testing.evaluation import evaluate
from thiele.checker.testing.refutation import refuted
from thiele.checker.testing.trial import Trial
from thiele.checker.verdict import Verdict


class ProposedSolution(NamedTuple):
    """A claim that gives an unknown function."""

    claim: Claim
    unknown: str
    variables: list[Term]
    definitions: dict[str, Term]

    def put_into(self, requirement: Requirement) -> Claim | None:
        formula = self.claim.solved_for(self.unknown)
        if formula is None:
            return None
        claim = inserted(requirement.claim, self.unknown, formula, self.variables)
        for symbol, term in self.definitions.items():
            claim = (
                inserted(claim, symbol, term)
                if any(node == name(symbol) for node in claim.nodes())
                else claim
            )
        return claim

    def meets(self, requirement: Requirement, trial: Trial) -> bool | None:
        """None where it cannot be told."""
        claim = self.put_into(requirement)
        if claim is None:
            return None
        if claim.relation == "<":
            try:
                return all(
                    abs(evaluate(claim.left, trial.values(point))) < 1e300 for point in trial.points(3)
                )
            except Undefined:
                return None
        comparison = trial.compare(claim)
        return False if comparison.differences else comparison.holds or None

    def broken(self, requirement: Requirement, requirements: Sequence[Requirement], trial: Trial) -> Verdict:
        def works(edit: Edit) -> bool:
            edited = self._replace(claim=edit.claim)
            first = edited.put_into(requirement)
            if (
                edit.claim.left != self.claim.left
                or first is None
                or not self.claim.names <= edit.claim.names
            ):
                return False
            return (first.relation == "<" or trial.holds(first)) and all(
                edited.meets(each, trial) for each in requirements
            )

        edit = search(self.claim, works)
        met = [each.label for each in requirements[: requirements.index(requirement)]]
        opening = (
            f"It satisfies {' and '.join(met)}, but breaks" if met else "It breaks"
        ) + f" {requirement.label}."
        claim = self.put_into(requirement)
        assert claim
        if claim.relation == "<":
            mended = str(edit.claim) if edit else None
            return Verdict(
                "wrong", f"{opening} It grows without bound there.", "counterexample", mended=mended
            )
        return refuted(opening, trial, claim, trial.compare(claim).differences, edit)
