"""The results that a claim may be about, by its names and by what the document has said so far."""

from dataclasses import replace

from derive.expression.tree import TWO, Op, call, contains, names_in, power
from thiele.checker.catalogue.binding import Binding, all_bindings, assignments, distinct
from thiele.checker.context.memory import Memory, formulas_of
from thiele.checker.context.prose import DISPLAY, INLINE, NearbyProse
from thiele.checker.settings import USUAL, ParsedSetting, recognisable, settings
from thiele.checker.testing.claim import Claim


class Leads:
    def __init__(self, claim: Claim, memory: Memory, prose: NearbyProse) -> None:
        self.claim, self.memory, self.prose = claim, memory, prose
        words = f"{prose.title} {prose.scope[-1500:]}"
        known = (
            each
            for each in recognisable()
            if not each.setting.stated.needs_cue or each.setting.mentioned_in(words)
        )
        every = [binding for each in known for binding in all_bindings(each, claim, special=True)]
        self.aside = distinct(each for each in every if not each.subjects() and not each.convention.fixes)
        """Those under which the claim does not involve the result."""
        every = [binding for binding in every if 0 < len(binding.subjects()) < len(claim.names)]
        every.sort(
            key=lambda binding: (
                not self.is_meant(binding.reference.setting),
                binding.convention is not USUAL,
            )
        )
        support = {binding: self._definitions_met(binding) for binding in every}
        most = {
            each.reference: max(support[b] for b in every if b.reference is each.reference) for each in every
        }
        self.defined = {binding for binding in every if support[binding]}
        self.candidates = distinct(each for each in every if support[each] == most[each.reference])
        self.ruled_out = distinct(each for each in every if support[each] < most[each.reference])

    def may_be_redefined(self, binding: Binding) -> bool:
        """The text defines a group in symbols of its own, and the claim holds for its square or its root."""
        return binding not in self.defined and any(
            binding.with_names({written: other}).trial.holds(self.claim)
            for written, term in binding.aliases.items()
            if written not in binding.subjects() and self.memory.definition_of(written)
            for other in (power(term, TWO), call("sqrt", term))
        )

    def _definitions_met(self, binding: Binding) -> int:
        """How many of the document's definitions of the claim's symbols hold under the binding."""
        met = 0
        for written in self.claim.names:
            fact = self.memory.definition_of(written)
            if fact is None or not fact.claim.names - self.claim.names:
                continue
            inner = formulas_of(self.memory.definitions_of(fact.claim.names - self.claim.names))
            lengths = {each: term for each, term in inner.items() if len(names_in(term)) == 1}  # as a = R/3
            fact = replace(fact, claim=fact.claim.substituted(lengths))
            further = sorted(fact.claim.names - self.claim.names)
            wider = (
                binding.with_names(more) for more in assignments(binding.reference, further, binding.aliases)
            )
            usable = (
                each for each in wider if not names_in(*each.aliases.values()) & set(each.convention.without)
            )
            met += any(each.trial.holds(fact.claim) and each.is_empty(fact.claim) for each in usable)
        return met

    def meant(self, setting: ParsedSetting) -> list[ParsedSetting]:
        """Those of the setting's family that the nearest cue points to."""
        family = setting.stated.family
        kin = [each for each in settings() if each is setting or (family and each.stated.family == family)]
        if labelled := self._labelled(kin):
            return labelled
        nearby = (self.prose.sentence,) if family == "exposure" else (self.prose.sentence, self.prose.passage)
        for window in nearby:
            if cued := [each for each in kin if each.mentioned_in(window)]:
                return cued
        for earlier in reversed(self.memory.recognised if family != "exposure" else []):
            if earlier.setting in kin:
                since = self.prose.since(earlier.place)
                return [each for each in kin if each.mentioned_in(since) or each is earlier.setting]
        for window in (self.prose.title, self.prose.scope) if family != "exposure" else ():
            if cued := [each for each in kin if each.mentioned_in(window)]:
                return cued
        return []

    def _labelled(self, kin: list[ParsedSetting]) -> list[ParsedSetting]:
        """In "for a slab ..., and for a sphere ...", each formula has its own cue before it."""
        prose = self.prose
        listed = [each for each in kin if each.mentioned_in(prose.sentence)]
        if len(listed) < 2 or sum(each.mentioned_in(prose.opening) for each in listed) != 1:
            return []
        return [each for each in listed if each.mentioned_in(prose.label)]

    def is_meant(self, setting: ParsedSetting) -> bool:
        return setting in self.meant(setting)

    def only_about(self, meant: list[ParsedSetting], matched: ParsedSetting) -> bool:
        if self._labelled([*meant, matched]) == meant:
            return True
        if any(each.mentioned_in(self.prose.sentence) for each in meant):
            return not matched.mentioned_in(self.prose.passage)
        return not matched.mentioned_in(f"{self.prose.title} {self.prose.scope}")

    def is_telling(self, binding: Binding) -> bool:
        """A plain rate law, such as N = k C, matches a result only by accident."""
        record = binding.reference.record
        borrowed = any(contains(term, Op.RESULT) for term in binding.meanings.values())
        named = len(record.parameters) == 1 and binding.trial.subject == record.symbol
        bare_limit = record.approximates and not named and not contains(self.claim.right, Op.ADD)
        plain = bare_limit or (borrowed and not contains(self.claim.right, Op.CALL, Op.DIVIDE))
        trivial = binding.convention.fixes and not contains(self.claim.right, Op.CALL, Op.POWER, Op.DIVIDE)
        return not trivial and (not plain or self.is_meant(binding.reference.setting))

    def is_distinctive(self, binding: Binding) -> bool:
        """Intricate enough that being one edit from the result is no accident."""
        nodes = self.claim.nodes()
        special = any(
            (node.op == Op.CALL and node.text not in ("sqrt", "exp")) or node.text == "pi" for node in nodes
        )
        borrowed = any(contains(term, Op.RESULT) for term in binding.meanings.values())
        intricate = (
            len(self.claim.names) > 2
            and contains(self.claim.right, Op.ADD)
            and contains(self.claim.right, Op.DIVIDE)
        )
        is_alone = not self.memory.facts and not self.prose.scope.strip(f" {INLINE}{DISPLAY}.")
        is_cued = binding.reference.setting.mentioned_in(f"{self.prose.title} {self.prose.scope}")
        return special or (intricate and not borrowed and (is_cued or is_alone))

    def is_plausible(self, binding: Binding) -> bool:
        setting, convention = binding.reference.setting, binding.convention
        if setting.mentioned_in(f"{self.prose.passage} {self.prose.title}", "unless"):
            return False
        if (convention.doubtful or (convention.special and convention.means)) and binding not in self.defined:
            return False
        if not self.keeps_convention(binding) or any(
            each.reference is binding.reference for each in self.aside
        ):
            return False
        meant = self.meant(setting)
        if meant:
            return setting in meant
        if self.claim.relation == "≈" and self._has_own_formula():
            return False
        return self.is_distinctive(binding) or (
            self.claim.relation == "≈" and not binding.absent_parameters()
        )

    def _has_own_formula(self) -> bool:
        """The text's latest formula for this quantity is none of the results, so that is what it expands."""
        latest = next(self.memory.formulas_for(self.claim.left.text), None)
        verdict = latest[0].verdict if latest and self.claim.left.op == Op.NAME else None
        return bool(verdict and verdict.verdict == "undecided" and not verdict.against)

    def keeps_convention(self, binding: Binding) -> bool:
        """A limit is in the convention of the formula that it is a limit of."""
        if binding in self.defined or self.prose.mentions("generali[sz]|volume|characteristic"):
            return True
        for earlier in reversed(self.memory.recognised):
            if earlier.setting is binding.reference.setting:
                return all(
                    earlier.aliases.get(each, term) == term for each, term in binding.in_convention().items()
                )
        return True
