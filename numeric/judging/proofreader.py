"""Go through a document's statements in order, remembering what each has said."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from derive.reading.documents import Flaw
from derive.reading.statements import Reading
from derive.reading.terms import Term, contains, names_in, walk
from derive.support.budget import OutOfTime, within
from derive.support.errors import InputError
from numeric.judging.alone.dimensions import clash
from numeric.judging.context.memory import Fact, Memory, Recognised, without_arguments
from numeric.judging.finding import Finding, Verdict
from numeric.judging.judge import Link, Orders
from numeric.judging.layout import Placed
from numeric.judging.remarks import Remarks, remarks_of
from numeric.judging.testing.claim import Claim

SECONDS_EACH = 8
SECONDS_WITH_SOLVER = 40
_LOOKAHEAD = 5
_CALL = re.compile(r"[\w\\{}']+\((\s*[\w\\]+\s*\))?|log")
_EXPLAINS = re.compile(r"(?i)\b(where|with|in which|here)\b.{0,60}$|\b(at|for|when)$")


@dataclass
class Chain:
    """The sides so far of a chain of relations, which a later row or display may continue."""

    head: Term
    last: Term
    sound: Term
    """The last side that was not found wrong."""
    is_display: bool = False
    approximate: bool = False


@dataclass
class Proofreader:
    orders: Orders
    memory: Memory = field(default_factory=Memory)
    chain: Chain | None = None
    scope: int = 0

    def findings(self, items: Sequence[Placed | Flaw]) -> Iterator[Finding]:
        for index, item in enumerate(items):
            if isinstance(item, Flaw):
                yield Finding(
                    "unreadable",
                    item.problem,
                    file=str(item.file),
                    line=item.line,
                    formula=item.text,
                    read_as=None,
                )
                continue
            if item.prose.scope_start != self.scope:
                self.memory, self.chain, self.scope = Memory(), None, item.prose.scope_start
            yield from self._statement(item, items[index + 1 : index + 1 + _LOOKAHEAD])

    def _statement(self, item: Placed, upcoming: Sequence[Placed | Flaw]) -> Iterator[Finding]:
        statement = item.statement
        goes_on = bool(statement.readings) and _goes_on(statement.readings[0])
        if not goes_on and (
            item.math.display or (statement.relation_places and not (self.chain and self.chain.is_display))
        ):
            self.chain = None
        if not statement.relation_places:
            return
        if statement.refusal:
            trails_off = not item.math.display and statement.refusal.place >= len(statement.text.rstrip())
            if (
                not (trails_off and statement.refusal.problem == "it stops short")
                and not self._remarks(item, 0).ignore
            ):
                yield self._finding(item, 0, Verdict("unreadable", str(statement.refusal)), None)
            return
        readings = [
            replace(each, sides=tuple(without_arguments(side, set()) for side in each.sides))
            for each in statement.readings
        ]
        for side in statement.readings[0].sides:
            without_arguments(side, self.memory.dependents)
        if goes_on and self.chain is None:
            reason = "It goes on from a formula that was not read."
            yield self._finding(item, 0, Verdict("undecided", reason), None)
            if len(readings[0].sides) < 2:
                return
        chain = (
            self.chain if goes_on and self.chain else Chain(*[readings[0].sides[0]] * 3, item.math.display)
        )
        offset = int(goes_on and self.chain is None)
        if goes_on and self.chain:
            readings = [replace(each, sides=(chain.last, *each.sides)) for each in readings]
        if item.math.display or not (self.chain and self.chain.is_display):
            self.chain = chain
        explained = _explanations(item, upcoming)
        for index, relation in enumerate(readings[0].relations[offset:]):
            pairs = dict.fromkeys(
                each.sides[index : index + 2]
                for each in readings
                if len(each.sides) == len(readings[0].sides)
            )
            claims = [
                Claim(
                    left if index == 0 or chain.last == readings[0].sides[index] else chain.last,
                    right,
                    relation,
                )
                for left, right in pairs
            ]
            yield from self._link(
                item,
                index + offset,
                list(dict.fromkeys(claims)),
                chain,
                explained,
                index > 0 or (goes_on and not offset),
            )

    def _remarks(self, item: Placed, link: int) -> Remarks:
        return remarks_of(
            [text for line, text in item.remarks() if line in (None, item.line_of(link))], self.orders
        )

    def _link(
        self, item: Placed, index: int, claims: list[Claim], chain: Chain, explained: list[Fact], later: bool
    ) -> Iterator[Finding]:
        remarks = self._remarks(item, index)
        memory = replace(self.memory, facts=[*self.memory.facts, *explained]) if explained else self.memory
        links = [
            Link(claim, chain.head if later else None, memory, item.prose, remarks.orders) for claim in claims
        ]
        reference = remarks.orders.reference
        try:
            seconds = SECONDS_WITH_SOLVER if reference and reference.record.solver else SECONDS_EACH
            link, verdict = within(seconds, lambda: _best(links, chain))
        except OutOfTime as error:
            link, verdict = links[0], Verdict("undecided", f"The check was {error}.")
        except InputError as error:
            link, verdict = links[0], Verdict("undecided", str(error))
        claim = next(claim for claim, each in zip(claims, links, strict=True) if each is link)
        self._remember(item, index, link, claim, verdict, chain, later)
        if remarks.problem:
            yield self._finding(item, index, Verdict("unreadable", remarks.problem), None)
        elif not remarks.ignore:
            places = [
                each
                for each in item.statement.ambiguities
                if link is not links[0] or not _CALL.fullmatch(each)
            ]
            if len(claims) > 1 and places and verdict.verdict != "definition":
                note = (
                    f"There is more than one way to read {' and '.join(places[:2])}: the one shown was taken."
                )
                verdict = replace(verdict, reason=f"{verdict.reason} {note}")
            yield replace(
                self._finding(item, index, verdict, link.shown or claim),
                expected=remarks.expect_wrong and verdict.verdict == "wrong",
            )

    def _remember(
        self, item: Placed, index: int, link: Link, claim: Claim, verdict: Verdict, chain: Chain, later: bool
    ) -> None:
        faulty = verdict.verdict == "wrong" or verdict.reason == _CARRIED
        chain.head = chain.head if later else claim.left
        chain.approximate |= claim.relation != "=" or verdict.verdict == "approximate"
        if not faulty:
            relation = (
                "≈"
                if chain.approximate and claim.relation == "=" and names_in(claim.right)
                else claim.relation
            )
            stated = [Claim(chain.head, claim.right, relation)]
            if later and not verdict.upheld and names_in(claim.left) and names_in(claim.right):
                stated.insert(0, claim)
            for each in stated:
                self.memory.add(Fact(each, item.line_of(index), item.prose, verdict))
            chain.sound = claim.right
        chain.last, self.memory.after_slip = claim.right, faulty
        if link.recognised and verdict.upheld:
            binding = link.recognised
            self.memory.recognised.append(
                Recognised(binding.reference.setting, binding.in_convention(), item.prose.place)
            )

    def _finding(self, item: Placed, index: int, verdict: Verdict, claim: Claim | None) -> Finding:
        return Finding(
            **vars(verdict),
            file=str(item.math.file) if item.math.file else None,
            line=item.line_of(index),
            formula=" ".join(item.statement.text.split()),
            read_as=str(claim) if claim else None,
        )


_CARRIED = "It follows from the side before it, but that is wrong."


def _goes_on(reading: Reading) -> bool:
    return len(reading.relations) == len(reading.sides)


def _best(links: list[Link], chain: Chain) -> tuple[Link, Verdict]:
    """The likeliest reading, unless another is upheld where that is not."""
    first = links[0]
    if chain.last != chain.sound:
        return _after_slip(first, chain)
    verdict = first.verdict()
    if verdict.verdict == "correct":
        return first, verdict
    for other in links[1:]:
        other.search = False
        second = other.verdict()
        if second.verdict == "correct" or (second.upheld and not verdict.upheld):
            return other, second
        if verdict.evidence == "dimensions" and not clash(other.claim):
            return other, second
    return first, verdict


def _after_slip(link: Link, chain: Chain) -> tuple[Link, Verdict]:
    """One slip is reported once: the next side is held against the last sound one."""
    from_sound = replace(
        link,
        claim=link.claim._replace(left=chain.sound),
        head=None if chain.sound == chain.head else chain.head,
    )
    verdict = from_sound.verdict()
    if verdict.upheld:
        return link, replace(
            verdict,
            reason=f"Leaving out the wrong side before it: {verdict.reason[0].lower()}{verdict.reason[1:]}",
        )
    step = replace(link, orders=Orders(), search=False).verdict()
    return link, Verdict("undecided", _CARRIED) if step.upheld else verdict


def _is_plain(term: Term) -> bool:
    return not contains(term, "diff", "integral") and all(
        node.op != "call" or node.text == "sqrt" for node in walk(term)
    )


def _explanations(item: Placed, upcoming: Sequence[Placed | Flaw]) -> list[Fact]:
    """What follows in the same sentence, as in "..., where M = ..." or "... at phi = 2"."""
    facts: list[Fact] = []
    sides = item.statement.readings[0].sides
    for later in upcoming:
        if not isinstance(later, Placed) or later.prose.scope_start != item.prose.scope_start:
            break
        lead = later.prose.lead
        attached = later.prose.place < item.prose.sentence_end or lead.lstrip(". ").startswith("Here")
        if not attached or not (facts or _EXPLAINS.search(lead) or item.math.file is None):
            break
        for reading in later.statement.readings[:1]:
            left, right = reading.sides[0], reading.sides[-1]
            defines = (
                reading.relations[:1] in (("=",), (":=",)) and len(names_in(left)) == 1 and _is_plain(right)
            )
            if defines and left != sides[0] and (names_in(left) <= names_in(*sides) or not names_in(right)):
                facts.append(Fact(Claim(left, right), later.line_of(0), later.prose))
    return facts
