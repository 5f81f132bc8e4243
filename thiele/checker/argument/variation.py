"""What varies with what, as the lines around one line use their symbols."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from derive.expression.tree import Op, Term, contains, names_in, walk
from thiele.checker.argument.jets import words_in
from thiele.checker.argument.line import Line
from thiele.checker.context.functions import COORDINATE, is_unknown_function
from thiele.checker.testing.claim import Claim

NABLA = "∇"
"""Stands for the one coordinate along which a vector operator acts."""
VECTOR_OPERATORS = ("grad", "div", "laplacian")
_FIELD = re.compile(r"([cCNWJjTFufgvwpPqnr]|psi|Psi|phi|theta|Gamma)(_\w+)?'*|[xyXY]_[A-Zij]")
_FIXED = re.compile(r"\w+_\w*(0|inf|max|min)|\w+_[AB]?(s|b|in|out|avg?|mean|bulk|sat|eq|T|p|P|v|V)")
_CONSTANT = re.compile(r"([kKDRLAg]|rho|mu|nu|alpha|lambda|kappa)(_\w+)?'*|[A-CKc]_\d")


def looks_like_field(name: str) -> bool:
    return bool(_FIELD.fullmatch(name)) and not _FIXED.fullmatch(name)


def looks_constant(name: str) -> bool:
    return bool(_FIXED.fullmatch(name) or _CONSTANT.fullmatch(name))


@dataclass
class Usage:
    """How one line uses its symbols."""

    variables: set[str] = field(default_factory=set)
    """Those that something is differentiated by."""
    differentiated: set[tuple[str, str]] = field(default_factory=set)
    compounds: list[tuple[set[str], str]] = field(default_factory=list)
    """The names in a larger piece that is differentiated, or taken at a place."""
    calls: list[Term] = field(default_factory=list)
    formula: tuple[str, Term] | None = None


@lru_cache(maxsize=4096)
def usage_of(claim: Claim) -> Usage:
    usage = Usage()
    for node in claim.nodes():
        if is_unknown_function(node):
            usage.calls.append(node)
        if node.op in (Op.DIFF, Op.AT):
            variable = node.args[1].text
        elif node.op == Op.APPLY and node.text in VECTOR_OPERATORS:
            variable = NABLA
        else:
            continue
        body = node.args[0]
        while body.op in (Op.DIFF, Op.AT):
            body = body.args[0]
        if node.op != Op.AT and not is_unknown_function(body):
            usage.variables.add(variable)
        if body.op == Op.NAME:
            usage.differentiated.add((body.text, variable))
        elif not is_unknown_function(body):
            usage.compounds.append(
                ({each.text for each in walk(body) if each.op in (Op.NAME, Op.APPLY)}, variable)
            )
    left = claim.left.args[0] if claim.left.op == Op.NEGATE else claim.left
    is_general = is_unknown_function(left) and all(
        COORDINATE.fullmatch(part.text) or part.text in names_in(claim.right) for part in left.args
    )
    if (left.op == Op.NAME or is_general) and left.text not in names_in(claim.right):
        usage.formula = left.text, claim.right if left is claim.left else Term(Op.NEGATE, (claim.right,))
    return usage


class Change(NamedTuple):
    """A new variable, given in older ones."""

    old: tuple[str, ...]
    formula: Term
    position: int


class Variation:
    def __init__(self, lines: Sequence[Line]) -> None:
        """The last of the lines is the one to be judged."""
        usages = [usage_of(line.forms[-1]) for line in lines] + [
            usage_of(line.claim) for line in lines if line.head
        ]
        self.variables = {variable for usage in usages for variable in usage.variables}
        self.formulas = {
            usage.formula[0]: (usage.formula[1], line.position)
            for line, usage in zip(lines[:-1], usages, strict=False)
            if usage.formula and names_in(usage.formula[1])
        }
        self._with: dict[str, set[str]] = defaultdict(set)
        for usage in usages:
            for name, variable in usage.differentiated:
                self._with[name].add(variable)
        self.arguments = self._arguments([call for usage in usages for call in usage.calls])
        for function, variables in self.arguments.items():
            self._with[function].update(variables)
        self.changes = self._changes(lines)
        in_changes = names_in(*(change.formula for change in self.changes.values()))
        self.of_new_variable = {
            name: new
            for new in self.changes
            for name, variables in self._with.items()
            if new in variables and name not in in_changes
        }
        self._take_in_changes()
        self._take_in_formulas(lines)
        for usage in usages:
            for names, variable in usage.compounds:
                self._take_in_compound(names, variable)

    def varies(self, name: str, variable: str) -> bool:
        if name.startswith("⟨"):
            return any(each == variable or self.varies(each, variable) for each in words_in(name))
        return variable in self._with.get(name, ())

    def variables_of(self, name: str) -> set[str]:
        return self._with.get(name, set())

    def signature(self, names: Iterable[str]) -> tuple[object, ...]:
        """All that the table says of these names."""
        known = [
            (each, *sorted(self._with[each]), self.arguments.get(each))
            for each in names
            if each in self._with
        ]
        return *known, *self.changes.items()

    def _arguments(self, calls: list[Term]) -> dict[str, tuple[str, ...]]:
        """For each place in a function's bracket, the likeliest of the names that have stood there."""
        seen: dict[str, list[list[str]]] = {}
        for call in calls:
            places = seen.setdefault(call.text, [[] for _ in call.args])
            for names, argument in zip(places, call.args, strict=False):
                names += sorted(names_in(argument))
        found = {}
        for function, places in seen.items():
            own = sorted(self._with.get(function, ()))
            if not own and function in self.formulas:
                own = sorted(filter(COORDINATE.fullmatch, names_in(self.formulas[function][0])))
            chosen: list[str] = []
            for index, names in enumerate(places):
                options = [each for each in (*names, *own) if each not in chosen]
                ranked = sorted(options, key=lambda each: self._unlikeness(each, names, own))
                chosen.append(ranked[0] if ranked else f"argument{index}")
            found[function] = tuple(chosen)
        return found

    def _unlikeness(self, name: str, written: list[str], own: list[str]) -> tuple[bool, bool, bool]:
        is_variable = name in own or name in self.variables or bool(COORDINATE.fullmatch(name))
        return not is_variable, name not in written, name not in own

    def _changes(self, lines: Sequence[Line]) -> dict[str, Change]:
        """Those that tie a variable of the last line to one of an earlier line."""
        own = usage_of(lines[-1].claim).variables
        changes: dict[str, Change] = {}
        taken: set[str] = set()
        for line in reversed(lines[:-1]):
            claim = line.claim
            tied = claim.names & self.variables
            if len(tied) < 2 or not tied & own or tied & taken or line.is_value:
                continue
            if any(contains(side, Op.DIFF, Op.APPLY, Op.AT, Op.INTEGRAL, Op.SUM) for side in claim.sides):
                continue
            new = min(
                tied, key=lambda each: (each != claim.left.text, each not in names_in(claim.left), each)
            )
            formula = claim.solved_for(new)
            if formula and not any(self.varies(each, new) for each in names_in(formula)):
                old = tuple(sorted(tied - {new}, key=lambda each: (each == "t", each)))
                changes[new] = Change(old, formula, line.position)
                taken |= tied
        return changes

    def _take_in_changes(self) -> None:
        for new, change in self.changes.items():
            for variables in self._with.values():
                if new in variables or change.old[0] in variables:
                    variables.update((new, *change.old))
            self._with[new].update(change.old)

    def _take_in_formulas(self, lines: Sequence[Line]) -> None:
        """A name that is brought in for something that varies does so too."""
        first_use = {name: line.position for line in reversed(lines) for name in line.names}
        variables = self.variables.union(*self._with.values())
        for name, (formula, position) in sorted(self.formulas.items(), key=lambda entry: entry[1][1]):
            is_brought_in = first_use[name] >= position - 2 and not _FIXED.fullmatch(name)
            if is_brought_in and name not in self.variables:
                inside = names_in(formula)
                inherited = (inside & variables).union(*map(self.variables_of, inside))
                if inherited - {name}:
                    self._with[name] |= inherited - {name}
                if self.variables_of(name) - inherited:  # then something in its formula varies unseen
                    for each in inside - variables:
                        self._with[each] |= set() if looks_constant(each) else self._with[name]

    def _take_in_compound(self, names: set[str], variable: str) -> None:
        """Nobody differentiates a piece in which nothing varies."""
        names = names - {variable}
        fields = {each for each in names if self._with.get(each) and each not in self.arguments}
        if not any(self.varies(each, variable) for each in names):
            fields |= set(filter(looks_like_field, names - self.variables))
        for each in fields:
            self._with[each].add(variable)
