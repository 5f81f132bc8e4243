"""Which steps stand together, which go into a sentence, and which lines each must cite."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.model import Step
from derive.notation.layout import tree
from derive.notation.layout.as_latex import Typesetter
from thiele.publish.notes.content.chapter import Chapter
from thiele.publish.notes.content.selection import defined_by, names_in

Role = Literal["assumption", "condition", "definition", "applied", "solved", "derived", "approximation"]
"""Constants are fitted in two moves: the conditions are applied, and the outcome is solved."""

CONSTANT = "integration constant"
_FITTING = ("applied", "solved")
# In ems.
_WIDEST_INLINE, _WIDEST_FITTING, _WIDEST_RESTATED, _WIDEST_LINK = 15, 19, 7.5, 24
_WIDEST_GENERAL = 9
"""A general solution is what the next lines work on, so it is soon displayed."""
_MOST_INLINE = 3
"""In a row. A longer run of them is hard to read."""


@dataclass(eq=False)
class Passage:
    """Consecutive steps that share a sentence or a display."""

    steps: list[Step]
    role: Role
    chained: bool = False
    """Each step rewrites the right side of the one before."""
    inline: bool = False
    numbered: bool = False
    cites: list[Step] = field(default_factory=list)
    """The lines that it rests on, other than those just above."""
    restates: list[Step] = field(default_factory=list)
    """Such lines that are short enough to repeat."""
    follows: bool = False
    """It rests on a line just above, too."""

    @property
    def section(self) -> str:
        return self.steps[0].section

    @property
    def has_result(self) -> bool:
        return any(step.results for step in self.steps)


def is_carried(text: str) -> bool:
    """A method's stock sentence for a condition in new variables."""
    return bool(re.fullmatch(r"(Scale|Transform|Carry|So it is with) the condition( over)?\.", text))


def passages(chapter: Chapter) -> list[Passage]:
    found: list[Passage] = []
    for step in chapter.steps:
        role = _role(chapter, step)
        last = found[-1] if found and found[-1].section == step.section else None
        if last and _rewrites(chapter, last, step):
            last.steps.append(step)
            last.chained = True
        elif last and _stands_beside(chapter, last, step, role):
            last.steps.append(step)
        else:
            found.append(Passage([step], role))
    run = 0
    for passage in found:
        passage.inline = _is_small(chapter, passage) and (run < _MOST_INLINE or passage.role in _FITTING)
        run = run + 1 if passage.inline else 0
    # A line that is cited needs a number, and its display may put other lines out of sight.
    while needed := [each for each in _cited(chapter, found) if not each.numbered]:
        for passage in needed:
            passage.inline, passage.numbered = False, True
    return found


def _role(chapter: Chapter, step: Step) -> Role:
    if (
        step.kind != "derived"
        or step.results
        or step.equation.has(AppliedUndef)
        or not _has_constant(chapter, step)
    ):
        return step.kind
    applies = any(chapter.derivation.steps[source - 1].at for source in step.sources)
    return "applied" if applies else "solved"


def _has_constant(chapter: Chapter, step: Step) -> bool:
    quantities = chapter.derivation.quantities
    return any(quantities[name].meaning == CONSTANT for name in names_in(step.equation) & quantities.keys())


def _fixes_a_root(chapter: Chapter, step: Step) -> bool:
    return not step.lhs.is_Symbol and any(step.number in each.needs for each in chapter.derivation.steps)


def _completes_a_result(chapter: Chapter, step: Step) -> bool:
    """As an eigenvalue equation does its series."""
    legends = (result.legend for result in chapter.derivation.results.values())
    return not step.lhs.is_Symbol and any(step.equation in legend for legend in legends)


def _rewrites(chapter: Chapter, passage: Passage, step: Step) -> bool:
    before = passage.steps[-1]
    if passage.has_result or (len(passage.steps) > 1 and not passage.chained):
        return False
    if step.kind != "derived" or chapter.is_approximate(step) or before.at:
        return False
    if before.number not in step.sources or before.lhs != step.lhs or before.rhs.has(step.lhs):
        return False
    widths = (_width(chapter, chapter.arranged(each.rhs), "display") for each in (before, step))
    return isinstance(step.lhs, sp.Symbol | AppliedUndef) and max(widths) <= _WIDEST_LINK


def _stands_beside(chapter: Chapter, passage: Passage, step: Step, role: Role) -> bool:
    if role != passage.role or passage.chained or role == "approximation":
        return False
    boxed = {chapter.is_boxed(each) for each in (step, *passage.steps)}
    if True in boxed and (
        False in boxed or step.text != passage.steps[-1].text or chapter.is_approximate(step)
    ):
        return False
    if role in _FITTING:
        return step.text.split()[:1] == passage.steps[-1].text.split()[:1]
    if any(each.number in step.sources for each in passage.steps):
        return False
    if role == "definition":
        return _is_scaling(step) == _is_scaling(passage.steps[-1])
    if role == "derived":
        pair = (step, passage.steps[-1])
        return pair[0].text == pair[1].text or all(map(_is_differential, pair))
    return True


def _is_scaling(step: Step) -> bool:
    return not step.rhs.has(sp.Integral, sp.Subs, sp.Derivative)


def _is_differential(step: Step) -> bool:
    return bool(step.equation.has(sp.Derivative))


def _is_small(chapter: Chapter, passage: Passage) -> bool:
    fitting = passage.role in _FITTING
    if passage.has_result or passage.chained or len(passage.steps) > (3 if fitting else 1):
        return False
    for step in passage.steps:
        node = chapter.stated(step).node
        governs = any(found.derivative_count > 1 for found in step.equation.atoms(sp.Derivative))
        nested = any(
            each.top.holds(tree.Fraction) or each.bottom.holds(tree.Fraction) for each in _fractions(node)
        )
        if governs or nested or node.holds(tree.Operator, tree.Cases, tree.Evaluated):
            return False
        widest = _WIDEST_FITTING if fitting else _WIDEST_INLINE
        if passage.role == "derived" and _has_constant(chapter, step) and not _is_differential(step):
            widest = _WIDEST_GENERAL
        if _width(chapter, node, "flat") > widest or _fixes_a_root(chapter, step):
            return False
    return passage.steps[0] is not chapter.steps[0]


def _fractions(node: tree.Node) -> list[tree.Fraction]:
    return [each for each in tree.walk(node, skip="exponent") if isinstance(each, tree.Fraction)]


def _width(chapter: Chapter, node: tree.Node, style: Literal["display", "flat"]) -> float:
    return Typesetter(chapter.notation, style).box(node).width


def _cited(chapter: Chapter, found: Sequence[Passage]) -> list[Passage]:
    """Settle what each passage cites, and give those that need a number."""
    home = {step.number: passage for passage in found for step in passage.steps}
    needed = [passage for passage in found if passage.has_result]
    needed += [home[step.number] for step in chapter.steps if _completes_a_result(chapter, step)]
    above: list[Passage] = []
    for passage in found:
        above = [each for each in above if each.section == passage.section]
        sources = [each for each in _sources(chapter, passage) if each.number in home]
        sources = [each for each in sources if home[each.number].role not in _FITTING]
        far = [each for each in sources if home[each.number] not in above]
        passage.follows = len(far) < len(sources)
        passage.restates = [each for each in far if home[each.number].inline and _is_brief(chapter, each)]
        passage.cites = [each for each in far if each not in passage.restates]
        needed += [home[each.number] for each in passage.cites]
        # An equation is still in sight below its conditions, and a solution below its constants.
        interrupts = not passage.inline and passage.role not in ("condition", *_FITTING)
        above = [passage] if interrupts else [*above, passage]
    return needed


def _sources(chapter: Chapter, passage: Passage) -> list[Step]:
    """A definition is not cited for a line that merely uses its symbol."""
    own = {step.number for step in passage.steps}
    numbers = {source for step in passage.steps for source in step.sources} - own
    used = {name for step in passage.steps for name in names_in(step.equation)}
    subjects = {step.lhs for step in passage.steps if not _is_differential(step) and not step.at}
    sources = []
    for source in (chapter.derivation.steps[number - 1] for number in sorted(numbers)):
        if defined_by(source) in used and source.lhs not in subjects:
            continue
        if passage.role == "applied" and source.at:  # it is named by its place
            continue
        if passage.role != "condition" or (source.at and is_carried(passage.steps[0].text)):
            sources.append(source)
    return sources


def _is_brief(chapter: Chapter, step: Step) -> bool:
    return step.at is None and _width(chapter, chapter.stated(step).node, "flat") <= _WIDEST_RESTATED
