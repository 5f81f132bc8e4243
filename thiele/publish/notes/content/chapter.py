"""One derivation as it appears in a document: its notation, its equation numbers and its labels."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import sympy as sp

from derive.model import Derivation, Step
from derive.notation.layout import tree
from derive.notation.writing import Notation
from derive.notation.writing.arrange import arrange
from derive.support.names import split_name
from thiele.publish.notes.content.sentences import sentence
from thiele.publish.notes.document import (
    CrossReference,
    Inline,
    Prose,
    SectionTitle,
    TypesetFormula,
    listed,
    slug,
)


@dataclass(frozen=True)
class Chapter:
    derivation: Derivation
    notation: Notation
    steps: Sequence[Step]
    """Those that are printed."""
    key: str
    """The stem of its labels and file names."""
    number: str = ""
    """Empty where it stands alone."""
    level: int = 1
    """That of the headings inside it."""
    displays: Sequence[Sequence[Step]] | None = None
    """The steps under each equation number, unless each step has its own."""

    def numbered(self, count: int) -> str:
        return f"{self.number}.{count}" if self.number else str(count)

    def heading(self, text: str, deeper: int = 0) -> SectionTitle:
        return SectionTitle(self.level + deeper, text)

    def label(self, step: Step) -> str:
        """It depends on neither the other topics chosen nor the detail."""
        name = f".{slug(split_name(step.results[0])[1] or '')}" if step.results else f":{step.number}"
        return f"eq:{self.key}{name}"

    @cached_property
    def references(self) -> dict[int, CrossReference]:
        """By step, for those that have a number."""
        references: dict[int, CrossReference] = {}
        displays = [[step] for step in self.steps] if self.displays is None else self.displays
        for count, steps in enumerate(displays, 1):
            chief = next((step for step in steps if step.results), steps[0])
            references |= {
                step.number: CrossReference(self.label(chief), self.numbered(count)) for step in steps
            }
        return references

    def cited(self, numbers: Iterable[int], more: Sequence[Inline] = ()) -> list[Inline]:
        """(2), (4) to (7) and (9), for those of these steps that have a number."""
        wanted = {self.references.get(number) for number in numbers}
        items: list[Prose] = []
        for chosen, group in groupby(dict.fromkeys(self.references.values()), wanted.__contains__):
            run = list(group) if chosen else []
            items += [[run[0], " to ", run[-1]]] if len(run) > 2 else [[each] for each in run]
        return listed([*items, *more])

    def reference_to(self, result: str) -> CrossReference | None:
        return next((self.references[step.number] for step in self.steps if result in step.results), None)

    def arranged(self, expression: sp.Basic, values: Mapping[sp.Expr, str] | None = None) -> tree.Node:
        return arrange(expression, self.notation, values)

    def formula(self, first: tree.Node, *links: tuple[str, tree.Node]) -> TypesetFormula:
        return TypesetFormula(tree.Chain(first, links) if links else first, self.notation)

    def equation(self, relation: sp.Rel, approximate: bool, *after: tuple[str, tree.Node]) -> TypesetFormula:
        chain = self.arranged(relation)
        assert isinstance(chain, tree.Chain)
        ((sign, right),) = chain.links
        return self.formula(chain.first, ("~=" if approximate and sign == "=" else sign, right), *after)

    def is_approximate(self, step: Step) -> bool:
        results = (self.derivation.results[name] for name in step.results)
        return step.kind == "approximation" or any(result.approximation for result in results)

    def is_boxed(self, step: Step) -> bool:
        return any(not self.derivation.results[name].solver for name in step.results)

    def place(self, variable: sp.Symbol, point: sp.Expr) -> tuple[str, tree.Node]:
        word, sign = ("as", "->") if point.is_infinite else ("at", "=")
        return word, tree.Chain(self.arranged(variable), ((sign, self.arranged(point)),))

    def stated(self, step: Step) -> TypesetFormula:
        places = [self.place(*step.at)] if step.at else []
        return self.equation(step.equation, self.is_approximate(step), *places)

    def prose(self, text: str) -> list[Inline]:
        return list(sentence(text, self.notation))
