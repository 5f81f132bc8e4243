"""Lay a document's statements out along its prose."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from derive.notation.reading.names import Declarations
from derive.notation.reading.statements import Statement, read_statements
from thiele.checker.context.prose import DISPLAY, INLINE, NearbyProse
from thiele.checker.settings import settings
from thiele.checker.symbols import declared_by
from thiele.documents import Flaw, Heading, Math, Part, Skipped
from thiele.documents import Prose as Words

_POWER_OF_UNIT = re.compile(r"\s*(?:\{\})?\^\{?\s*(-?\d)\s*\}?\s*")
"""As in cm$^2$/s."""


@dataclass(frozen=True)
class Placed:
    statement: Statement
    math: Math
    prose: NearbyProse
    section: int = 0

    def line_of(self, link: int) -> int:
        places = self.statement.relation_places
        return self.math.line_at(places[link] if link < len(places) else self.statement.start)

    @property
    def formula(self) -> str:
        return " ".join(self.statement.text.split())

    @property
    def goes_on(self) -> bool:
        """It starts with a relation."""
        return any(len(reading.relations) == len(reading.sides) for reading in self.statement.readings[:1])

    def remarks_for(self, link: int) -> list[str]:
        """Those for its line, and those for a line without a relation, which are about the whole display."""
        rows = zip(self.math.lines, self.math.text.split("\n"), strict=True)
        other_rows = {line for line, row in rows if re.search(r"=|\\approx|≈", row)} - {self.line_of(link)}
        return [text for line, text in self.math.remarks if line not in other_rows]


Item = Placed | Flaw | Skipped


def laid_out(parts: Sequence[Part], declared: Declarations) -> list[Item]:
    """A heading that names another setting opens a new scope, in which symbols may change their meaning."""
    declared = declared_by([part for part in parts if isinstance(part, Math) and part.file], declared)
    pieces: list[str] = []
    found: list[Item] = []
    length = scope_start = section = 0
    titles: list[Heading] = []
    about: set[str] = set()

    def write(text: str) -> None:
        nonlocal length
        pieces.append(text)
        length += len(text)

    for part in parts:
        if isinstance(part, Words):
            write(re.sub(r"\\(?:label|ref|eqref|cite|begin|end)\{[^}]*\}|\\[A-Za-z]+|[{}*~]", " ", part.text))
        elif isinstance(part, Heading):
            titles = [*(each for each in titles if each.level < part.level), part]
            cued = {
                setting.name
                for setting in settings()
                for key in ("cue", "unless")
                if setting.mentioned_in(part.text, key)
            }
            write(". \n\n")
            section += 1
            if cued and cued != about:
                about, scope_start = cued, length
        elif isinstance(part, Flaw | Skipped):
            found.append(part)
        elif not part.display and (power := _POWER_OF_UNIT.fullmatch(part.text)):
            write("^" + power[1])
        else:
            title = next(
                (
                    each.text
                    for each in reversed(titles)
                    if any(s.mentioned_in(each.text) for s in settings())
                ),
                "",
            )
            title += " " + titles[-1].text if titles else ""
            for statement in read_statements(part.text, declared, part.tex, part.macros):
                write(f" {statement.lead} ")
                found.append(Placed(statement, part, NearbyProse("", length, scope_start, title), section))
                write(DISPLAY if part.display else INLINE)
            labels = re.findall(r"\\text\{([^{}]{4,})\}[\s.,)]*$", part.text)
            write(
                " ".join(("", *labels))
                + ("." if re.search(r"(?<!right)\.[\s\\}]*(end\{\w+\}\s*)?$", part.text) else "")
            )
    text = "".join(pieces)
    return [
        replace(each, prose=replace(each.prose, text=text)) if isinstance(each, Placed) else each
        for each in found
    ]
