"""Say what a symbol means where it first appears."""

import re
from collections.abc import Sequence

from derive.model import Step
from derive.notation.layout import tree
from thiele.publish.notes import document as doc
from thiele.publish.notes.content.chapter import Chapter
from thiele.publish.notes.content.passages import CONSTANT
from thiele.publish.notes.content.roles import PLACEHOLDERS
from thiele.publish.notes.content.selection import defined_by


class Glossary:
    def __init__(self, chapter: Chapter) -> None:
        self._chapter = chapter
        statement, quantities = chapter.derivation.statement, chapter.derivation.quantities
        # As in "a layer of depth L".
        self._known = {
            name
            for word, name in re.findall(r"(\w{4,}) \{(\w+)\}", statement)
            if name in quantities and word in quantities[name].meaning.split()
        }

    def where(self, formulas: Sequence[doc.TypesetFormula], steps: Sequence[Step] = ()) -> list[doc.Inline]:
        """A clause on the new symbols, except those that the steps' own sentences explain."""
        quantities = self._chapter.derivation.quantities
        names = dict.fromkeys(node.name for node in tree.walk(list(formulas)) if isinstance(node, tree.Name))
        by_meaning: dict[str, list[doc.Inline]] = {}
        for name in names:
            if name in self._known or name not in quantities:
                continue
            self._known.add(name)
            meaning = quantities[name].meaning.partition(", ")[0].rstrip(".")
            said = " ".join(step.text for step in steps if _introduces(step, name))
            plain = said and (meaning.startswith("scaled ") or _is_told(meaning, said))
            if not plain and meaning not in (*PLACEHOLDERS, name):
                by_meaning.setdefault(meaning, []).append(self._chapter.formula(tree.Name(name)))
        if CONSTANT in by_meaning:  # once is enough
            self._known |= {name for name, each in quantities.items() if each.meaning == CONSTANT}
        clauses: list[doc.Prose] = []
        for meaning, symbols in by_meaning.items():
            verb = " are " if len(symbols) > 1 else " " if clauses else " is "
            words = self._chapter.prose(_noun(meaning, len(symbols) > 1))
            clauses.append([*doc.listed(symbols), verb, *words])
        return ["where ", *doc.listed(clauses)] if clauses else []


def _introduces(step: Step, name: str) -> bool:
    return defined_by(step) == name or f"{{{name}}}" in step.text


def _is_told(meaning: str, said: str) -> bool:
    words = re.findall(r"\w{4,}", meaning.lower())
    return bool(words) and sum(word in said.lower() for word in words) > len(words) / 2


def _noun(meaning: str, several: bool) -> str:
    if meaning == CONSTANT:
        return "constants" if several else "a constant"
    if re.match(r"(?i)(what|how|an?|the|its) |\w+'s? ", meaning):
        return meaning
    return f"each a {meaning}" if several and meaning[0] not in "aeiou" else f"the {meaning}"
