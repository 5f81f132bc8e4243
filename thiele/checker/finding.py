"""A verdict with its place, and all those on a document."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from thiele.checker.display import as_html, row
from thiele.checker.verdict import KINDS, Kind, Verdict
from thiele.documents import Skipped

_MOST_SHOWN = 5


@dataclass(frozen=True, kw_only=True)
class Finding(Verdict):
    file: str | None
    line: int
    formula: str
    read_as: str | None = None
    expected: bool = False
    """A comment marks it as a deliberate slip."""

    @property
    def fails(self) -> bool:
        return self.verdict == "wrong" and not self.expected

    @property
    def is_checked(self) -> bool:
        """It was held against something."""
        return self.upheld or self.verdict == "wrong" or bool(self.doubt)

    @property
    def gravity(self) -> tuple[bool, float]:
        """Lowest for what most needs attention. A doubt comes just after what is wrong."""
        return self.expected, 0.5 if self.doubt else KINDS.index(self.verdict)

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}" if self.file else ""

    def as_json(self) -> dict[str, Any]:
        first = ("file", "line", "formula", "read_as", "verdict", "evidence", "reason")
        fields = asdict(self)
        return {**{key: fields[key] for key in first}, **fields}

    def __repr__(self) -> str:
        head = " ".join(filter(None, (self.place, f"{self.label}:", self.read_as or self.formula)))
        lines = [head, self.message]
        if self.mended:
            lines.append(f"Mended: {self.mended}")
        return "\n  ".join(lines)

    def _repr_html_(self) -> str:
        return Findings((self,))._repr_html_()


class Findings(tuple[Finding, ...]):
    """In the order of the text. `verdict`, `reason` and the like are those of the gravest finding."""

    skipped: tuple[Skipped, ...] = ()
    """What may hold mathematics, and was not read."""

    @classmethod
    def of(cls, outcomes: Iterable[Finding | Skipped]) -> "Findings":
        outcomes = list(outcomes)
        findings = cls(each for each in outcomes if isinstance(each, Finding))
        findings.skipped = tuple(each for each in outcomes if isinstance(each, Skipped))
        return findings

    @property
    def ok(self) -> bool:
        """Nothing is wrong."""
        return not any(finding.fails for finding in self)

    @property
    def strictly_ok(self) -> bool:
        """Nor is anything doubted, unreadable or skipped."""
        meant = [finding for finding in self if not finding.expected]
        has_open = any(finding.doubt or finding.verdict == "unreadable" for finding in meant)
        return self.ok and not has_open and not self.skipped

    def by_gravity(self) -> list[Finding]:
        return sorted(self, key=lambda finding: finding.gravity)

    @property
    def counts(self) -> dict[Kind, int]:
        counted = Counter(finding.verdict for finding in self)
        return {kind: counted[kind] for kind in KINDS}

    @property
    def checked(self) -> int:
        return sum(finding.is_checked for finding in self)

    @property
    def doubts(self) -> int:
        return sum(bool(finding.doubt) for finding in self)

    @property
    def summary(self) -> str:
        marked = sum(finding.expected for finding in self)
        counts = [f"{count} {kind}" for kind, count in self.counts.items()]
        counts[0] += f" ({marked} on purpose)" if marked else ""
        return ", ".join(counts) + ("s" if self.counts["definition"] != 1 else "")

    @property
    def coverage(self) -> str:
        """How much was checked and how much was not, so that "0 wrong" is not taken for approval."""
        parts = [f"Checked {self.checked} of {_counted(len(self), 'relation')}"]
        if self.doubts:
            parts[0] += f", with {_counted(self.doubts, 'doubt')}"
        if self.checked < len(self):
            parts.append(f"{len(self) - self.checked} had nothing to be held against")
        if self.skipped:
            parts.append(f"{_counted(len(self.skipped), 'piece')} skipped")
        return "; ".join(parts) + "."

    def as_json(self) -> dict[str, Any]:
        return {
            "findings": [finding.as_json() for finding in self],
            "skipped": [asdict(each) for each in self.skipped],
            "summary": {**self.counts, "checked": self.checked, "doubts": self.doubts},
        }

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or not self:
            raise AttributeError(name if self else f"No formula was found, so there is no {name}.")
        return getattr(self.by_gravity()[0], name)

    def _closing(self) -> list[str]:
        if len(self) == 1 and not self.skipped:
            return []
        return [*map(str, self.skipped), self.summary, self.coverage]

    def __str__(self) -> str:
        return "\n".join([*map(repr, self.by_gravity()), *self._closing()])

    def __repr__(self) -> str:
        shown, hidden = self.by_gravity()[:_MOST_SHOWN], len(self) - _MOST_SHOWN
        rest = [f"... {hidden} more findings: print them for all"] if hidden > 0 else []
        return "\n".join([*map(repr, shown), *rest, *self._closing()])

    def _repr_html_(self) -> str:
        rows = [row(each, each.place, each.formula, each.read_as) for each in self.by_gravity()]
        return as_html(rows, self._closing())


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
