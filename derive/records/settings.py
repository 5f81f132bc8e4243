"""How people write about a topic: the names, conventions and words by which its formulas are known in notes.

A pattern for a name is a regular expression for all of it, without its underscores: C_{A,s} is CAs, C_A^* is
CstarA, \\bar{c} is cbar, and primes stay. Formulas are text in the topic's own quantities.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from derive.laws.glossary import GLOSSARY, GlossaryEntry


@dataclass(frozen=True)
class Convention:
    """Another way to use the same names."""

    says: str
    means: Mapping[str, str] = field(default_factory=dict)
    """What a quantity as written then stands for."""
    fixes: Mapping[str, str] = field(default_factory=dict)
    """The value of a quantity that the formula leaves out."""
    without: Sequence[str] = ()
    """Quantities that a formula in this convention does not mention."""
    special: bool = False
    """It is not tried against a result that the user has named."""
    doubtful: bool = False
    """It confirms nothing unless the document's definitions call for it."""


@dataclass(frozen=True)
class Setting:
    """One situation that some of a topic's results describe."""

    name: str = ""
    """The topic's, and after a comma that of the situation."""
    results: Sequence[str] = ()
    """Those that are recognised in running text. The topic's others can still be named."""
    cue: str | None = None
    """Words in the prose which say that it is about this setting."""
    unless: str | None = None
    """Words which say that it is not."""
    foreign: str | None = None
    """Words under which even the result's own formula is not confirmed, unless `own` ones are there too."""
    own: str | None = None
    family: str | None = None
    """Shared by settings whose formulas are mistaken for each other."""
    firm: Sequence[str] = ()
    """Results that the cue alone pins down, with no boundary conditions left to choose."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """For an expression in the topic's quantities, the pattern of the names that mean it."""
    relations: Sequence[str] = ()
    """How further quantities follow."""
    computed: Mapping[str, str] = field(default_factory=dict)
    """The further quantities that are results themselves."""
    conventions: Sequence[Convention] = ()
    needs_cue: bool = False
    """It is recognised only under its cue, and a departure from it is only a doubt."""
    words: str = ""
    """Everyday words by which `list` finds it."""
    data: Sequence[str] = ()
    """Further relations, which only serve to form their left sides from a user's data."""
    quantities: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The meaning, unit, pattern of names and range of each quantity, where the glossary's do not serve."""
    unclear: str = ""
    """Names that books use in several conventions, and that a user's data therefore may not have."""
    requires: Sequence[Sequence[str]] = ()
    """A pattern of results, an inequality that their inputs must meet, and what it means if they do not."""

    def entries(self) -> dict[str, GlossaryEntry]:
        """The glossary, with its own quantities over it."""
        return GLOSSARY | {name: GlossaryEntry(*parts) for name, parts in self.quantities.items()}

    def varied(self, name: str, **changes: Any) -> "Setting":
        """A setting like this one. Aliases and relations are added to its own."""
        changes["aliases"] = {**self.aliases, **changes.get("aliases", {})}
        changes["relations"] = [*self.relations, *changes.get("relations", ())]
        return replace(self, name=name, **changes)
