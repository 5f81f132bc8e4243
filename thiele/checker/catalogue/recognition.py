"""Find the result that a claim equals or approximates, and whether that is the one the page is about."""

from dataclasses import replace

from derive.expression.tree import Op, contains, names_in
from thiele.checker.catalogue.against import (
    approximated,
    confirmed,
    contradicted,
    described,
    mend_for,
    mend_for_limit,
)
from thiele.checker.catalogue.binding import Binding
from thiele.checker.catalogue.departure import Departure
from thiele.checker.catalogue.leads import Leads
from thiele.checker.context.memory import Memory
from thiele.checker.context.prose import INLINE, NearbyProse
from thiele.checker.settings import ParsedSetting, reference
from thiele.checker.testing.approximation import approximation, within_throughout
from thiele.checker.testing.claim import Claim
from thiele.checker.verdict import Verdict


class Recognition:
    def __init__(self, claim: Claim, memory: Memory, prose: NearbyProse) -> None:
        self.claim, self.memory, self.prose = claim, memory, prose
        self.leads = Leads(claim, memory, prose)
        self.found: Binding | None = None
        """The binding under which the claim was upheld."""
        self.is_definition = False

    def verdict(self, search: bool) -> Verdict | None:
        holding = [each for each in self.leads.candidates if each.trial.holds(self.claim)]
        empty = [each for each in holding if each.is_empty(self.claim)]
        self.is_definition = bool(empty) or any(map(self._defines, self.leads.aside))
        exact = [each for each in holding if each not in empty and self.leads.is_telling(each)]
        if self.is_definition:
            exact = [
                each for each in exact if not (each.convention.fixes or each.reference.record.approximates)
            ]
        sure = [each for each in exact if not each.convention.doubtful or each in self.leads.defined]
        if sure:
            return self._of_match(sure, search)
        if self.is_definition:
            return None
        if exact:
            reason = f"It is {described(exact[0])}. Whether that is meant, the text would have to say."
            return Verdict("undecided", reason, against=exact[0].reference.record.name)
        plausible = [each for each in self.leads.candidates if self.leads.is_plausible(each)]
        test = approximation if self.claim.relation == "≈" or self.prose.takes_limit else within_throughout
        for binding in plausible:
            usable = self.leads.is_telling(binding) and not binding.reference.record.approximates
            if usable and (close := approximated(binding, self.claim, test)):
                return close
        if not search or any(map(self.leads.may_be_redefined, plausible)):
            return None
        return Departure(self.leads).verdict(plausible)

    def _defines(self, binding: Binding) -> bool:
        borrowed = any(contains(term, Op.RESULT) for term in binding.meanings.values())
        return not borrowed and binding.trial.holds(self.claim)

    def _of_match(self, sure: list[Binding], search: bool) -> Verdict:
        kept = [
            each
            for each in sure
            if not each.reference.record.approximates or self.leads.keeps_convention(each)
        ]
        match = min(
            kept or sure,
            key=lambda each: (not self.leads.is_meant(each.reference.setting), not each.is_direct),
        )
        if search and (mistaken := self._mistaken(match, bool(kept)) or self._out_of_place(match)):
            return mistaken
        if words := self._foreign_words(match.reference.setting):
            reason = f"It is {described(match)}, but '{words}' in the text points to another problem."
            return Verdict("undecided", reason, against=match.reference.record.name)
        self.found = match
        exact = match.reference.record.approximates
        if exact and not (target := reference(exact)).record.solver:
            close = approximated(replace(match, reference=target), self.claim)
            return close or confirmed(match, self.claim)
        return confirmed(match, self.claim)

    def _foreign_words(self, setting: ParsedSetting) -> str | None:
        """The nearest words decide: the sentence, the one before, and then the heading."""
        for window in (self.prose.sentence, self.prose.passage, self.prose.title):
            if setting.mentioned_in(window, "own"):
                return None
            if words := setting.words_in(window, "foreign"):
                return words.replace(INLINE, "n")
        return None

    def _mistaken(self, match: Binding, kept: bool) -> Verdict | None:
        """The claim is a result, but the text is about another of its family."""
        setting = match.reference.setting
        meant = self.leads.meant(setting)
        if not meant or (kept and setting in meant) or self.prose.compares:
            return None
        if kept and setting.stated.family != "exposure" and not self.leads.only_about(meant, setting):
            return None
        for rival in self.leads.candidates:
            other = rival.reference
            if other.setting in meant and not other.record.approximates and self.leads.is_plausible(rival):
                # On volume over surface, one shape's formula customarily stands in for another's.
                generalised = "Phi" in names_in(*rival.in_convention().values()) and contains(
                    self.claim.right, Op.CALL
                )
                if generalised:
                    return None
                if close := approximated(rival, self.claim):
                    return close if other.setting.mentioned_in(self.prose.sentence) else None
                edit = (
                    mend_for_limit(rival, self.claim)
                    if match.reference.record.approximates
                    else mend_for(rival, self.claim)
                )
                return contradicted(rival, self.claim, edit, match)
        return None

    def _out_of_place(self, match: Binding) -> Verdict | None:
        """The claim is a result that the text never mentions, and one edit from one that it is deriving."""
        setting, earlier = match.reference.setting, self.memory.recognised[-1:]
        if (
            not earlier
            or setting.mentioned_in(f"{self.prose.title} {self.prose.scope}")
            or self.leads.is_meant(setting)
        ):
            return None
        if earlier[0].setting.stated.family == setting.stated.family:
            return None
        for rival in self.leads.candidates:
            if (
                rival.reference.setting is earlier[0].setting
                and self.leads.is_plausible(rival)
                and self.leads.is_distinctive(rival)
            ) and (edit := mend_for(rival, self.claim)):
                restated = any(
                    fact.is_condition for fact in self.memory.facts if fact.prose.place > earlier[0].place
                )
                if (
                    restated
                    or self.prose.compares
                    or self.prose.mentions(r"\b(if|when|case|now|held|kept|fixed)\b")
                ):
                    return Verdict(
                        "undecided",
                        f"It is {described(match)}, but the text was about {rival.reference.title}.",
                    )
                return contradicted(rival, self.claim, edit, match)
        return None
