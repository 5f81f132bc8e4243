"""What every kind of document is reduced to."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from derive.notation.reading.macros import Macro


@dataclass(frozen=True)
class Heading:
    text: str
    level: int


@dataclass(frozen=True)
class Prose:
    text: str


@dataclass(frozen=True)
class Math:
    text: str
    file: Path | None
    lines: tuple[int, ...]
    """The file's line for each line of the text. In Word it is the paragraph, and in PowerPoint the slide."""
    display: bool
    tex: bool = True
    macros: Mapping[str, Macro] = field(default_factory=dict)
    remarks: tuple[tuple[int, str], ...] = ()
    """What comments that start with `thiele:` say, each with the line that it is meant for."""

    def line_at(self, place: int) -> int:
        return self.lines[self.text.count("\n", 0, place)]


@dataclass(frozen=True)
class Flaw:
    """A place where mathematics may be lost: a missing file, or a display that is never closed."""

    text: str
    problem: str
    file: Path
    line: int


@dataclass(frozen=True)
class Skipped:
    """A file, block or formula that may hold mathematics, and was not read."""

    file: str | None
    line: int
    reason: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: skipped: {self.reason}"


Part = Heading | Prose | Math | Flaw | Skipped


@dataclass(frozen=True)
class Inclusion:
    """A place where a document takes in another file, whose parts are still to be read."""

    name: str
    line: int


def blanked(text: str) -> str:
    """Spaces in place of the text, so that every later place and line stays as it was."""
    return re.sub(r"[^\n]", " ", text)


def in_place_of(original: str, new: str) -> str:
    """The new text on as many lines as the original had, so that every later line keeps its number."""
    missing = original.count("\n") - new.count("\n")
    return new + "\n" * missing if missing >= 0 else " ".join(new.split("\n")) + "\n" * original.count("\n")
