"""Go through a document's relations in order, remembering what each has said."""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from derive.notation.reading.source import Unreadable
from derive.notation.reading.statements import UNREAD
from derive.support.budget import OutOfTime, within
from derive.support.errors import InputError, own_fault
from derive.support.workers import WorkerPool
from thiele.checker.chain import ChainSoFar
from thiele.checker.context.functions import without_arguments
from thiele.checker.context.memory import Fact, Memory, Recognised
from thiele.checker.explanations import LOOKAHEAD, explanations, glossed_units
from thiele.checker.finding import Finding
from thiele.checker.judged_page import JudgedPage
from thiele.checker.layout import Item, Placed
from thiele.checker.lines import lines_of
from thiele.checker.link import Link
from thiele.checker.orders import Orders, remarks_of
from thiele.checker.reasoning import Reasoning
from thiele.checker.relations import Relation, relations_in
from thiele.checker.review import reviewed
from thiele.checker.rules.consequence import verdict_of
from thiele.checker.rules.malformed_calculus import doubt_on_expression, doubt_on_refusal
from thiele.checker.rules.named_result import is_about_named_result
from thiele.checker.testing.claim import Claim
from thiele.checker.verdict import Verdict, doubted
from thiele.documents import Flaw, Skipped

SECONDS_EACH = 8
SECONDS_WITH_SOLVER = 40
_CALL = re.compile(r"[\w\\{}']+\((\s*[\w\\]+\s*\))?|log")
Progress = Callable[[int, int], None]
"""Of how many relations have been judged, and how many there are."""


class Proofreader:
    def __init__(self, items: Sequence[Item], orders: Orders, pool: WorkerPool | None = None) -> None:
        self.items, self.orders = items, orders
        self.relations = list(relations_in(items))
        self.lines = lines_of(self.relations)
        self._in_reasoning = list(self.lines)
        self.reasoning = Reasoning(list(self.lines.values()), pool)
        self.memory = Memory()
        self.chains: dict[int, ChainSoFar] = defaultdict(ChainSoFar)
        self.findings: dict[Relation, Finding] = {}
        self._upheld_as: dict[Relation, Claim | None] = {}
        """Where the argument upheld another reading, or the whole chain."""

    def outcomes(self, progress: Progress | None = None) -> Iterator[Finding | Skipped]:
        """If it is interrupted, those so far are still given."""
        done: list[Relation | Finding | Skipped] = []
        try:
            for outcome in self._in_order():
                done.append(outcome)
                if progress:
                    progress(len(self.findings), len(self.relations))
            self.findings = reviewed(JudgedPage(self.items, self.findings, self.lines, self.reasoning))
        except KeyboardInterrupt:
            yield from self._settled(done)
            raise
        yield from self._settled(done)

    def _settled(self, done: list[Relation | Finding | Skipped]) -> Iterator[Finding | Skipped]:
        for each in done:
            if not isinstance(each, Relation):
                yield each
            elif not remarks_of(each.item.remarks_for(each.index), self.orders).ignore:
                yield self.findings[each]

    def _in_order(self) -> Iterator[Relation | Finding | Skipped]:
        by_item = defaultdict(list)
        for relation in self.relations:
            by_item[id(relation.item)].append(relation)
        related = {
            id(each.math)
            for each in self.items
            if isinstance(each, Placed) and each.statement.relation_places
        }
        scope = 0
        for index, item in enumerate(self.items):
            if isinstance(item, Skipped):
                yield item
            elif isinstance(item, Flaw):
                yield Finding(
                    "unreadable", item.problem, file=str(item.file), line=item.line, formula=item.text
                )
            else:
                if item.prose.scope_start != scope:
                    self.memory, scope = Memory(), item.prose.scope_start
                upcoming = self.items[index + 1 : index + 1 + LOOKAHEAD]
                self.memory.units |= glossed_units(item, upcoming)
                if not by_item[id(item)] and not remarks_of(item.remarks_for(0), self.orders).ignore:
                    yield from _without_relation(item, id(item.math) in related)
                    related.add(id(item.math))
                explained = explanations(item, upcoming) if by_item[id(item)] else []
                for relation in by_item[id(item)]:
                    self.findings[relation] = self._finding(relation, explained)
                    yield relation

    def _finding(self, relation: Relation, explained: list[Fact]) -> Finding:
        item = relation.item
        if not relation.is_read:
            return _unread(relation)
        remarks = remarks_of(item.remarks_for(relation.index), self.orders)
        if relation.before is None:
            self.chains[relation.chain] = ChainSoFar()
        chain = self.chains[relation.chain]
        memory = replace(self.memory, facts=[*self.memory.facts, *explained])
        links = [
            Link(
                claim,
                chain.head,
                memory,
                item.prose,
                remarks.orders,
                lambda: self._argued(relation),
                is_last=relation.is_last,
            )
            for claim in self._claims(relation, chain)
        ]
        link, verdict = _judged(links, chain)
        self.memory.add(
            [Fact(claim, relation.line, item.prose, verdict) for claim in chain.extend(link.claim, verdict)]
        )
        if link.recognised and verdict.upheld:
            setting, aliases = link.recognised.reference.setting, link.recognised.in_convention()
            self.memory.recognised.append(Recognised(setting, aliases, item.prose.place))
        if remarks.problem:
            return _placed(item, relation.index, Verdict("unreadable", remarks.problem))
        if verdict.verdict == "definition" and is_about_named_result(link):
            verdict = Verdict("undecided", f"{verdict.reason} So the named result does not confirm it.")
        places = [
            each for each in item.statement.ambiguities if link is not links[0] or not _CALL.fullmatch(each)
        ]
        if len(links) > 1 and places and verdict.verdict != "definition":
            verdict = verdict.adding(
                f"There is more than one way to read {' and '.join(places[:2])}: the one shown was taken."
            )
        if remarks.expect_wrong and verdict.verdict != "wrong" and len(item.statement.relation_places) == 1:
            verdict = verdict.adding("A comment expects it to be wrong.")
        finding = _placed(
            item, relation.index, verdict, self._upheld_as.get(relation) or link.shown or link.claim
        )
        return replace(finding, expected=remarks.expect_wrong and verdict.verdict == "wrong")

    def _claims(self, relation: Relation, chain: ChainSoFar) -> list[Claim]:
        """A side keeps the reading that it was given in the link before."""
        claims: list[Claim] = []
        for left, right in relation.sides:
            functions = set() if claims else self.memory.dependents
            left = left and without_arguments(left, functions)
            if not claims:
                is_open = chain.head is None or chain.last == left
            if chain.head is None and left is None:
                left = without_arguments(relation.readings[0].left, functions)
            claims.append(
                Claim(
                    left if left and is_open else chain.last,
                    without_arguments(right, functions),
                    relation.sign,
                )
            )
        return list(dict.fromkeys(claims))

    def _argued(self, relation: Relation) -> Verdict | None:
        line = self.lines.get(relation)
        if line is None:
            return None
        inference = self.reasoning.inference(line.position)
        if inference.upholds and inference.claim != line.claim:
            self._upheld_as[relation] = inference.claim
        premise = self._in_reasoning[inference.positions[0]] if inference.positions else None
        return verdict_of(inference, self.reasoning.lines, self.findings.get(premise) if premise else None)


def _judged(links: list[Link], chain: ChainSoFar) -> tuple[Link, Verdict]:
    reference = links[0].orders.reference
    seconds = SECONDS_WITH_SOLVER if reference and reference.record.is_costly else SECONDS_EACH
    try:
        return within(seconds, lambda: chain.best_reading(links))
    except OutOfTime as error:
        return links[0], Verdict("undecided", f"The check was {error}.")
    except InputError as error:
        return links[0], Verdict("undecided", str(error))
    except Exception as fault:  # it must cost this relation alone
        if os.environ.get("THIELE_TRACEBACK"):
            raise
        return links[0], Verdict("undecided", f"It could not be judged. {own_fault(fault)}")


def _refused(refusal: Unreadable) -> Verdict:
    doubt = doubt_on_refusal(refusal)
    return Verdict("undecided" if doubt else "unreadable", str(refusal), doubt=doubt)


def _unread(relation: Relation) -> Finding:
    item, refusal = relation.item, relation.item.statement.refusal
    if refusal and (relation.sides[0][1] == UNREAD or (relation.index == 0 and relation.sides[0][0])):
        return _placed(item, relation.index, _refused(refusal))
    return _placed(item, relation.index, Verdict("undecided", "It goes on from a formula that was not read."))


def _without_relation(item: Placed, has_neighbour: bool) -> Iterator[Finding | Skipped]:
    """A lone symbol in a sentence claims nothing. All else is accounted for."""
    refusal, file = item.statement.refusal, str(item.math.file) if item.math.file else None
    ends_in_words = refusal and not item.math.display and refusal.problem == "it stops short"
    if refusal and item.statement.relation_places and not ends_in_words:
        yield _placed(item, 0, _refused(refusal))
    elif refusal and ("=" in item.formula or (item.math.display and not has_neighbour)):
        yield Skipped(file, item.line_of(0), str(refusal))
    elif refusal:
        return
    elif _is_set_apart(item) and (doubt := doubt_on_expression(item.statement.readings[0].sides[0])):
        yield _placed(item, 0, doubted(doubt))
    elif item.math.display and not has_neighbour and item.statement.readings[0].sides[0].args:
        yield Skipped(
            file, item.line_of(0), "This display states no relation, so nothing in it can be checked."
        )


def _is_set_apart(item: Placed) -> bool:
    """A display, or a formula that has a paragraph to itself."""
    text, place = item.prose.text, item.prose.place
    return item.math.display or (
        text[:place].rstrip(" ").endswith("\n") and text[place + 1 :].lstrip(" ")[:1] == "\n"
    )


def _placed(item: Placed, index: int, verdict: Verdict, claim: Claim | None = None) -> Finding:
    return Finding(
        **vars(verdict),
        file=str(item.math.file) if item.math.file else None,
        line=item.line_of(index),
        formula=item.formula,
        read_as=str(claim) if claim else None,
    )
