"""A claim that matches no result: is it a slip of one that the page is about?"""

from dataclasses import replace

from derive.expression.tree import ONE, Op, Term, contains, number, rebuild
from thiele.checker.catalogue.against import (
    approximated,
    contradicted,
    described,
    matches,
    mend_for,
    mend_for_limit,
)
from thiele.checker.catalogue.binding import Binding
from thiele.checker.catalogue.leads import Leads
from thiele.checker.settings import reference
from thiele.checker.testing.approximation import within_throughout
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.edits import Edit
from thiele.checker.verdict import Verdict

_MOST_SEARCHES = 8


class Departure:
    def __init__(self, leads: Leads) -> None:
        self.leads = leads
        self.claim, self.memory, self.prose = leads.claim, leads.memory, leads.prose

    def verdict(self, plausible: list[Binding]) -> Verdict | None:
        return self._counted(plausible) or self._of_slip(plausible)

    def _counted(self, plausible: list[Binding]) -> Verdict | None:
        """The claim is a result but for a number that its sentence accounts for."""
        for count in sorted(self.prose.counts):
            for right in _without(self.claim.right, number(count)):
                for each in matches(plausible, self.claim._replace(right=right)):
                    reason = f"It is {described(each)} but for a {count}, which the words may account for."
                    return Verdict("undecided", reason, against=each.reference.record.name)
        return None

    def _of_slip(self, plausible: list[Binding]) -> Verdict | None:
        claim = self.claim
        usual = [
            each for each in plausible if not each.reference.record.approximates and not each.convention.fixes
        ]
        for twin in matches(self.leads.ruled_out, claim):
            if self._length_is_open():
                return None
            for binding in usual:
                if binding.reference.setting is twin.reference.setting and binding in self.leads.defined:
                    edit = mend_for_limit(binding, claim) if twin.reference.record.approximates else None
                    verdict = contradicted(binding, claim, edit, twin)
                    note = " The text's own definition of its symbols rules that convention out."
                    return verdict and replace(verdict, reason=verdict.reason + note)
        telling = [
            each
            for each in plausible
            if self.leads.is_telling(each)
            and (self.leads.is_meant(each.reference.setting) or self.leads.is_distinctive(each))
        ]
        # Where -r may be the rate or its opposite, the slip is sought with the minus as part of the name.
        telling.sort(key=lambda each: claim.left.op == Op.NEGATE and not _negates(each))
        if nearest := self._nearest(telling):
            binding, edit = nearest
            approximates = binding.reference.record.approximates
            exact = reference(approximates) if approximates else None
            if exact and not exact.record.solver:
                binding = replace(binding, reference=exact)
                edit = edit._replace(claim=edit.claim._replace(relation="≈"))
            return approximated(binding, claim, within_throughout) or contradicted(binding, claim, edit)
        for binding in usual:
            if not self.leads.is_meant(binding.reference.setting) or binding.absent_parameters():
                continue
            if (claim.relation == "≈" or self.prose.takes_limit) and (edit := mend_for_limit(binding, claim)):
                return contradicted(binding, claim, edit)
            if self._is_firm(binding):
                return contradicted(binding, claim, None)
        return None

    def _nearest(self, telling: list[Binding]) -> tuple[Binding, Edit] | None:
        """Over all candidates: an exact result before a limit, and then the smallest change."""
        claim = self.claim
        found: list[tuple[tuple[bool, int, int], Binding, Edit]] = []
        is_exact = claim.relation == "="
        ordered = sorted(telling, key=lambda each: is_exact and bool(each.reference.record.approximates))
        for binding in ordered[:_MOST_SEARCHES]:
            is_limit, is_distinctive = (
                bool(binding.reference.record.approximates),
                self.leads.is_distinctive(binding),
            )
            if not (is_exact or is_limit or is_distinctive):
                continue
            edit = mend_for(binding, claim)
            if edit and _is_slip(claim, edit, is_distinctive) and (is_distinctive or self._is_in_page(edit)):
                change = abs(len(edit.claim.nodes()) - len(claim.nodes()))
                found.append(((is_exact and is_limit, change // 3, len(found)), binding, edit))
                if change < 3:
                    break
        return min(found, key=lambda option: option[0])[1:] if found else None

    def _is_in_page(self, edit: Edit) -> bool:
        """A plain formula does not lack a symbol that the lines before it never had."""
        gained = edit.claim.names - self.claim.names
        return not self.memory.facts or gained <= self.memory.names() or contains(self.claim.right, Op.CALL)

    def _length_is_open(self) -> bool:
        """A modulus is defined on an L, and nothing says whether that is a radius or volume over surface."""
        facts = self.memory.definitions_of(self.claim.names)
        said = self.memory.definition_of("L") or self.prose.mentions("volume|characteristic|half")
        return not said and any("L" in fact.claim.names for fact in facts)

    def _is_firm(self, binding: Binding) -> bool:
        """The text leaves no doubt that the claim is meant to be this result."""
        setting, prose = binding.reference.setting, self.prose
        return (
            binding.reference.record.name.partition(".")[2] in setting.stated.firm
            and self.claim.relation == "="
            and self.leads.meant(setting) == [setting]
            and prose.mentions("effectiveness")
            and not prose.compares
            and not setting.mentioned_in(f"{prose.title} {prose.scope}", "unless")
        )


def _without(term: Term, count: Term) -> list[Term]:
    return [Term(Op.DIVIDE, (term, count)), rebuild(term, lambda node: ONE if node == count else node)]


def _negates(binding: Binding) -> bool:
    return any(term.op == Op.NEGATE for term in binding.aliases.values())


def _is_slip(claim: Claim, edit: Edit, is_distinctive: bool) -> bool:
    """Not if the claim may be a more general formula, or only calls a quantity by another letter."""
    lost, gained = claim.names - edit.claim.names, edit.claim.names - claim.names
    more_general = lost and edit.slip.startswith(("the term", "the factor", "the divisor"))
    renamed = gained and any(len(each) == 1 or not is_distinctive for each in lost)
    return not (more_general or renamed)
