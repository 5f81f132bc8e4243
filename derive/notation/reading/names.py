"""Names: a letter or word with its accent, star, subscript and primes, such as Cstar_A or k_1'''."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from derive.notation.reading.source import argument, skip_spaces
from derive.notation.reading.vocabulary import FONTS

_LABEL = re.compile(
    r"\s*(?:(?P<star>\*|\\ast|\\star)|0|o|\\infty|\((?:\d(?:,\d)?|[a-z](?:[-+]\d)?)\)(?:\*|\\ast)?|sat|eff|eq|obs|max|min|app|in|out|old|new"
    r"|\d?\s*[-+]+|\\pm|(?:\\(?:circ|d?dagger|ominus|top|perp|parallel|prime|bullet|standardstate)\s*|[*'])+"
    r"|[b-df-hl-z]*[aeou][a-z]+(?<=[a-z]{3})|[^()_]*,[^()_]*|[^\x00-\x7f]+|\{?\\(?:text\w*|mathrm)\s*\{(?![A-Z][a-z]\})(?:[^{}\d]{2,}|[A-Z]|[^\x00-\x7f])\}\}?)\s*"
)
"""What is raised to tell names apart, and is no exponent."""
_PLAIN_SUBSCRIPT = re.compile(r"(?:[A-Za-z0-9]|_(?=[A-Za-z0-9])|\\infty\b)+")
_TRAILING_STAR = re.compile(r"\*(?=\s*(?:[)\]/=,]|$)|\s+[-+*]\s)")


class WrittenName(NamedTuple):
    base: str
    subscript: str = ""
    primes: int = 0

    def __str__(self) -> str:
        subscript = self.subscript if re.fullmatch(r"\w*", self.subscript) else f"{{{self.subscript}}}"
        return self.base + ("_" + subscript if subscript else "") + "'" * self.primes


@dataclass(frozen=True)
class Declarations:
    """What the caller knows of a formula's names."""

    symbols: frozenset[str] = frozenset()
    functions: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Each unknown function's variables."""
    spellings: Mapping[str, str] = field(default_factory=dict)
    """The declared name for a name as LaTeX writes it."""
    whole_names: bool = False
    called: frozenset[str] = frozenset()
    """Names that a document uses as functions, of variables that it does not declare."""
    labels: frozenset[str] = frozenset()
    """What a document raises to tell names apart, such as a phase, a direction or a step in time."""
    is_complex: bool = False
    """A document uses i as the imaginary unit."""

    def known(self) -> Iterable[str]:
        yield from self.symbols
        for function, variables in self.functions.items():
            yield from (function, *variables)

    def resolve(self, written: str, tex: bool) -> str:
        known = sorted(self.known())
        if written in self.spellings and (tex or written not in known):
            return self.spellings[written]
        if written in known:
            return written
        return next((option for option in known if key_of(option) == key_of(written)), written)


def key_of(name: str) -> str:
    """What c0, c_0 and c_{0} have in common."""
    return name.replace("_", "")


def with_suffixes(
    name: WrittenName, text: str, place: int, long_subscripts: bool, labels: frozenset[str]
) -> tuple[WrittenName, int]:
    """Take in the subscript, primes and raised labels that follow at `place`."""
    while True:
        start = skip_spaces(text, place)
        sign = text[start : start + 1]
        if sign == "'":
            name, place = name._replace(primes=name.primes + 1), start + 1
        elif (
            sign == "_"
            and (found := _subscript(text, start + 1, long_subscripts))
            or sign == "^"
            and name != WrittenName("e")
            and (found := _script(text, start + 1))
            and found[0].replace(" ", "") in labels
        ):
            name, place = name._replace(subscript=name.subscript + found[0]), found[1]
        elif sign == "^" and (found := _script(text, start + 1)) and (label := _LABEL.fullmatch(found[0])):
            is_exponential = name == WrittenName("e") and not label["star"]
            is_zeroth_order = name.base.startswith("[") and found[0].strip() == "0"
            if (
                is_exponential
                or is_zeroth_order
                or re.match(r"0[.\d]|o[a-z]|[-+][\w({\\]", text[start + 1 :])
            ):
                return name, place
            if label["star"]:
                name, place = name._replace(base=name.base + "star"), found[1]
            else:
                name, place = name._replace(subscript=name.subscript + _label_text(found[0])), found[1]
        elif star := _TRAILING_STAR.match(text, place):
            name, place = name._replace(base=name.base + "star"), star.end()
        else:
            return name, place


def _script(text: str, place: int) -> tuple[str, int] | None:
    found = argument(text, place)
    if found and found[0][1:] in FONTS and (inner := argument(text, found[1])):
        return f"{found[0]}{{{inner[0]}}}", inner[1]
    return found


def _subscript(text: str, place: int, long_subscripts: bool) -> tuple[str, int] | None:
    if long_subscripts and (word := _PLAIN_SUBSCRIPT.match(text, place)):
        return word[0].replace("\\infty", "inf"), word.end()
    found = _script(text, place)
    if found is None or not (label := _label_text(found[0])) or label in "([^'":
        return None
    return label, found[1]


def _label_text(script: str) -> str:
    script = re.sub(r"\\([A-Za-z]+)", lambda match: "" if match[1] in FONTS else match[1], script)
    return (
        re.sub(r"[\s{}_,.\\]", "", script.replace("opaque", "").replace("widespace", ""))
        .replace("infty", "inf")
        .replace("circ", "0")
        .replace("ominus", "0")
    )
