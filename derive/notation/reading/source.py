"""Text that is rewritten on its way to the parser, and still knows where each character came from."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from derive.support.errors import InputError

LONGEST = 10_000
"""In characters, of one formula or one argument."""
BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
"""A braced group, up to three deep."""
_ONE_TOKEN = re.compile(r"\\[A-Za-z]+|\\?.", re.DOTALL)
_BRACKET_OR_ESCAPE = re.compile(r"\\.|[][{}()]", re.DOTALL)
_CLOSERS = {"{": "}", "[": "]", "(": ")"}

Choose = Callable[[str, int], int]
"""Given an ambiguous piece of text and its number of readings, this picks one. 0 is the likeliest."""


class Unreadable(InputError):
    """A formula that is not understood. `place` counts characters from its start."""

    def __init__(self, problem: str, place: int, formula: str = "") -> None:
        self.problem, self.place = problem, place
        rest = " ".join(formula[place : place + 24].split())
        where = f"at character {place + 1}, '{rest}'" if rest else "at the end"
        super().__init__(f"Cannot read the formula {where}: {problem}.")


@dataclass(frozen=True)
class SourceText:
    text: str
    origins: tuple[int, ...]

    @classmethod
    def of(cls, text: str) -> "SourceText":
        return cls(text, tuple(range(len(text))))

    def __getitem__(self, part: slice) -> "SourceText":
        return SourceText(self.text[part], self.origins[part])

    def origin(self, place: int) -> int:
        if place < len(self.origins):
            return self.origins[place]
        return self.origins[-1] + 1 if self.origins else 0

    def splice(self, start: int, end: int, new: str) -> "SourceText":
        origins = self.origins[:start] + self._spread(start, end, new) + self.origins[end:]
        return SourceText(self.text[:start] + new + self.text[end:], origins)

    def rewrite(self, pattern: str, new: str | Callable[[re.Match[str]], str]) -> "SourceText":
        pieces: list[str] = []
        origins: list[int] = []
        done = 0
        for match in re.finditer(pattern, self.text):
            piece = match.expand(new) if isinstance(new, str) else new(match)
            pieces += self.text[done : match.start()], piece
            origins += self.origins[done : match.start()] + self._spread(*match.span(), piece)
            done = match.end()
        return SourceText("".join(pieces) + self.text[done:], (*origins, *self.origins[done:]))

    def _spread(self, start: int, end: int, new: str) -> tuple[int, ...]:
        """Origins for a replacement, which begins and ends where the replaced text did."""
        last = self.origin(max(start, end - 1))
        return ((self.origin(start),) * (len(new) - 1) + (last,)) if new else ()


def skip_spaces(text: str, place: int) -> int:
    while place < len(text) and text[place].isspace():
        place += 1
    return place


def enclosed(text: str, place: int, opener: str) -> tuple[str, int] | None:
    """What stands in the bracket that opens at `place` or after spaces, and where the text goes on."""
    start = skip_spaces(text, place)
    if not text.startswith(opener, start):
        return None
    depth = 0
    for match in _BRACKET_OR_ESCAPE.finditer(text, start, start + LONGEST):
        depth += (match[0] == opener) - (match[0] == _CLOSERS[opener])
        if depth == 0:
            return text[start + 1 : match.start()], match.end()
    return None


def argument(text: str, place: int) -> tuple[str, int] | None:
    """A TeX argument, which is a braced group or one token, and where the text goes on."""
    match = _ONE_TOKEN.match(text, skip_spaces(text, place))
    if match is None or match[0] == "}":
        return None
    return enclosed(text, place, "{") if match[0] == "{" else (match[0], match.end())
