"""What a handout is made of, whatever its format. A string in it is always plain text."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from derive.notation.layout.tree import Node
from derive.support.names import stem_of


@dataclass(frozen=True)
class TypesetFormula:
    node: Node
    notation: Mapping[str, str]


@dataclass(frozen=True)
class CrossReference:
    """A reference to a numbered equation or a figure."""

    label: str
    number: str

    @property
    def to_figure(self) -> bool:
        return self.label.startswith("fig:")

    @property
    def text(self) -> str:
        return f"Figure {self.number}" if self.to_figure else f"({self.number})"


@dataclass(frozen=True)
class Anchor:
    """The label of a step that has no number of its own. It stands in the words that lead up to the step."""

    label: str
    place: Literal["at", "before", "after"]
    """The step stands at or before the next numbered equation, or after the last."""


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Strong:
    text: str


Inline = str | TypesetFormula | CrossReference | Anchor | Code | Strong
Prose = Sequence[Inline]


@dataclass(frozen=True)
class SectionTitle:
    level: int
    """1 is the highest below the title."""
    text: str
    label: str = ""
    number: str = ""


@dataclass(frozen=True)
class Paragraph:
    prose: Prose
    aside: bool = False
    """It only points to a figure, which a slide need not do."""


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Prose]


@dataclass(frozen=True)
class Tabular:
    columns: Mapping[str, float]
    """Each title, with its share of the width."""
    rows: Sequence[Sequence[Prose]]


@dataclass(frozen=True)
class NumberedEquation:
    formula: TypesetFormula
    lead: Prose = ()
    """The sentence that leads up to it, which is kept on its page."""
    reference: CrossReference | None = None
    boxed: bool = False
    mark: str = ""
    """A word in place of a number."""
    comment: str = ""
    """A remark to `thiele check`, written in the formats that it reads."""
    beside: Sequence[TypesetFormula] = ()
    """Further formulas in the same display."""
    stop: str = ""
    """The punctuation that follows it."""
    after: Prose = ()
    """The rest of its sentence."""
    continues: bool = False
    """It makes little sense without the display before."""

    @property
    def tag(self) -> str:
        """The number or the word that stands beside it, if any."""
        return self.reference.number if self.reference else self.mark


@dataclass(frozen=True)
class Picture:
    name: str
    number: str
    caption: Prose
    wide: bool = False
    """Its lettering needs the whole width of the text."""
    drawing: bool = False
    """It shows the system, and is no plot."""

    @property
    def reference(self) -> CrossReference:
        return CrossReference(f"fig:{self.name}", self.number)


Block = SectionTitle | Paragraph | Bullets | Tabular | NumberedEquation | Picture


Sheet = Literal["notes", "full", "results", "exercises", "solutions"]


@dataclass(frozen=True)
class Outline:
    """What is wanted of one topic, and where it stands."""

    sheet: Sheet
    key: str
    """The stem of its labels and file names."""
    number: str
    """The chapter's number, which is empty where the topic stands alone."""
    level: int
    """The level of the headings inside it."""


@dataclass(frozen=True)
class Part:
    """The text on one topic."""

    title: str
    blocks: Sequence[Block]
    symbols: Sequence[Block]
    results: Mapping[str, CrossReference]
    proofs: Prose
    """How many of its steps were computed, proved, checked numerically and asserted."""


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]
    images: Mapping[str, bytes] = field(default_factory=dict)
    """Each picture's file by its name, in the kind that the format takes."""

    @property
    def chapters(self) -> list[SectionTitle]:
        return [block for block in self.blocks if isinstance(block, SectionTitle) and block.number]


def listed(items: Sequence[Inline | Prose]) -> list[Inline]:
    """Join items as in "a, b and c"."""
    prose: list[Inline] = []
    for index, item in enumerate(items):
        prose.append("" if index == 0 else " and " if index == len(items) - 1 else ", ")
        prose += [item] if isinstance(item, Inline) else item
    return prose


def key_of(topic: str) -> str:
    return slug(stem_of(topic))


def slug(name: str) -> str:
    """Spell a name so that it is safe in a label, an anchor and a file name."""
    return re.sub(r"[^A-Za-z0-9_-]", lambda found: f"u{ord(found[0]):x}" if found[0].isalnum() else "-", name)
