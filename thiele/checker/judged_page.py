"""A whole page after each of its relations has been judged, for the rules that look both ways."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from derive.expression.tree import names_in
from thiele.checker.argument.inference import Inference
from thiele.checker.argument.line import Line
from thiele.checker.finding import Finding
from thiele.checker.layout import Item, Placed
from thiele.checker.reasoning import Reasoning
from thiele.checker.relations import Relation


class Doubt(NamedTuple):
    relation: Relation
    sentence: str
    mended: str | None = None


@dataclass
class JudgedPage:
    items: Sequence[Item]
    findings: dict[Relation, Finding]
    lines: dict[Relation, Line]
    """The equations among the relations, in the order of reasoning."""
    reasoning: Reasoning

    @cached_property
    def by_position(self) -> list[Relation]:
        return list(self.lines)

    @cached_property
    def uses(self) -> Counter[str]:
        """In how many statements each name stands, lone symbols in the prose included."""
        readings = (each.statement.readings for each in self.items if isinstance(each, Placed))
        return Counter(name for found in readings if found for name in names_in(*found[0].sides))

    def inference(self, relation: Relation) -> Inference:
        """A fault there has cost the relation its verdict already."""
        found = self.reasoning.outcome(self.lines[relation].position)
        return found if isinstance(found, Inference) else Inference()

    def is_flagged(self, relation: Relation) -> bool:
        finding = self.findings[relation]
        return finding.verdict == "wrong" or bool(finding.doubt)

    def unsettled(self) -> Iterator[Relation]:
        """Those that nothing has upheld, refuted or doubted. What is amiss in a copy is said of the first."""
        for relation, finding in list(self.findings.items()):
            is_copy = relation in self.lines and self.inference(relation).kind == "repeats"
            if relation.is_read and not (finding.upheld or is_copy or self.is_flagged(relation)):
                yield relation
