"""Find the mathematics, headings, comments and pictures in the text of a document."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from derive.notation.reading.macros import Macro, definitions_in
from thiele.documents.accounting import Ledger, macro_shows_mathematics
from thiele.documents.parts import Flaw, Heading, Inclusion, Math, Part, Prose, Skipped, blanked

Yielded = TypeVar("Yielded", bound=Part | Inclusion)
LISTINGS = (
    r"(?:source|test)?code(?:-block|-cell)?|literalinclude|doctest|test(?:setup|output)|jupyter-\w+|plot"
    r"|mermaid|graphviz|dot|i?python3?|pyodide|r|webr(?:-r)?|rcpp|julia|octave|matlab|fortran\d*|c|cpp|stan"
    r"|sql|bash|sh|o?js|css"
)
"""The names of the directives and cells that hold a program. Any other may hold text."""
_ENVIRONMENTS = (
    "equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|math|dmath"
    "|aligned|split|cases|empheq|IEEEeqnarray"
)
_OPENING = re.compile(
    rf"\\\\|\\\$|\$\$|\$|\\\[|\\\(|\\begin\{{((?:{_ENVIRONMENTS})\*?)\}}(?:\{{(?:\d|[rRcClL]+|align\*?|equation\*?)\}})?"
)
_CLOSING = {"$$": r"\$\$", "$": r"(?<!\\)\$", r"\[": r"(?<!\\)\\\]", r"\(": r"\\\)"}
_REMARK = re.compile(r"\s*thiele\s*:\s*(.*?)\s*", re.IGNORECASE | re.DOTALL)
_LONGEST_SEARCH = 20_000
UNREAD_PICTURE = "This picture may be an equation, and pictures are not read."
_HINT = re.compile(
    r"(?i)(?<![a-z])(eqn?s?|equations?|formul[ae]s?|latex|math|codecogs|mathtex)(?![a-z])|\\frac"
)
_PICTURE = re.compile(
    r"!\[[^\]\n]{0,300}\]\([^)\n]*|<img\b[^>]*|\\includegraphics[^{\n]*\{[^}\n]*|\.\. (?:image|figure)::.*"
    r"|\[\[[^\]\n]*\.(?:png|svg|gif|jpe?g)|\bimage\(\"[^\"\n]*"
)


class Page:
    """One file or notebook cell. What is taken out of its text is blanked, so that places stay true."""

    def __init__(self, text: str, file: Path, macros: dict[str, Macro], lines: Sequence[int] = ()) -> None:
        """`text` is the raw source, against which `accounted` holds the parts in the end."""
        self.text, self.file, self.macros = text, file, macros
        self.ledger = Ledger(text, file, lines)
        self._inclusions: dict[int, list[Inclusion]] = defaultdict(list)
        self._numbers = lines
        self._breaks = [match.start() for match in re.finditer("\n", text)]
        self._remarks: list[tuple[int, str]] = []
        self._definitions: list[tuple[str, Macro, int, int]] = []

    def line_at(self, place: int) -> int:
        return self.number_of(bisect_left(self._breaks, place))

    def number_of(self, index: int) -> int:
        """Give the file's number for the line of the page that has this index."""
        return self._numbers[index] if self._numbers else index + 1

    def rewrite(self, text: str) -> None:
        """Replace the text by one of as many lines. Places move, so do it before `take_definitions`."""
        self.text = text
        self._breaks = [match.start() for match in re.finditer("\n", text)]

    def blank(self, pattern: str) -> None:
        self.text = re.sub(pattern, lambda match: blanked(match[0]), self.text)

    def set_aside(self, spans: Iterable[tuple[int, int]]) -> None:
        """Account for these stretches of the text as code, comments or commands that were obeyed."""
        self.ledger.set_aside(
            (bisect_left(self._breaks, start), self.text[start:end]) for start, end in spans
        )

    def take_comments(self, pattern: str) -> None:
        """Blank the code and the comments that match, apart from a start that the group `keep` matches.

        The group `comment` may hold a remark to the checker. A match of `unread` is neither code nor
        comment, so any mathematics in it will be reported.
        """

        def kept(match: re.Match[str]) -> str:
            return match.groupdict().get("keep") or ""

        matches = [each for each in re.finditer(pattern, self.text) if not each.groupdict().get("unread")]
        comments = [match for match in matches if match["comment"] is not None]
        self.set_aside((match.start() + len(kept(match)), match.end()) for match in matches)
        self.text = re.sub(pattern, lambda each: kept(each) + blanked(each[0][len(kept(each)) :]), self.text)
        silent_from = None
        for match in comments:
            if not (remark := _REMARK.fullmatch(match["comment"])):
                continue
            if remark[1] == "off":
                silent_from = match.start() if silent_from is None else silent_from
            elif remark[1] == "on":
                self._silence(silent_from, match.start())
                silent_from = None
            else:
                self._remarks.append((self.line_at(self._target(match.start())), remark[1]))
        self._silence(silent_from, len(self.text))

    def _silence(self, start: int | None, end: int) -> None:
        if start is not None:
            self.text = self.text[:start] + blanked(self.text[start:end]) + self.text[end:]
            self.ledger.set_aside_lines(bisect_left(self._breaks, start), bisect_left(self._breaks, end) + 1)

    def _target(self, place: int) -> int:
        """A comment after text is about its own line, and one that stands alone about the next."""
        if self.text[self.text.rfind("\n", 0, place) + 1 : place].strip():
            return place
        following = re.compile(r"\S").search(self.text, place)
        return following.start() if following else place

    def take_inclusions(self, pattern: str) -> None:
        """Blank what matches, and note the file that its group `name` gives. Without one it is a listing."""
        for match in re.finditer(pattern, self.text):
            self.set_aside([match.span()])
            if match["name"]:
                line = self.line_at(match.start())
                self._inclusions[line].append(Inclusion(match["name"].strip(), line))
        self.blank(pattern)

    def accounted(self, parts: Iterable[Yielded]) -> Iterator[Yielded | Skipped]:
        """Pass on the page's parts, and then report what its raw source holds beyond them."""
        own: list[Part] = [Skipped(None, line, text) for line, text in self._remarks if text == "ignore"]
        for part in parts:
            if isinstance(part, Math | Flaw | Skipped) and str(part.file) == str(self.file):
                own.append(part)
            yield part
        yield from self.ledger.gaps(own, self.macros)

    def pictures(self) -> Iterator[Skipped]:
        """Report the pictures that may be equations."""
        for found in _PICTURE.finditer(self.text):
            if may_be_equation(found[0]):
                yield Skipped(str(self.file), self.line_at(found.start()), UNREAD_PICTURE)

    def take_definitions(self) -> None:
        self._definitions = definitions_in(self.text)
        self.set_aside(
            (start, end)
            for _, macro, start, end in self._definitions
            if macro.arguments or not macro_shows_mathematics(macro)
        )
        pieces: list[str] = []
        done = 0
        for _, _, start, end in self._definitions:
            if start >= done:
                pieces += self.text[done:start], blanked(self.text[start:end])
                done = end
        self.text = "".join(pieces) + self.text[done:]

    def define_until(self, place: int) -> None:
        while self._definitions and self._definitions[0][2] < place:
            name, macro, _, _ = self._definitions.pop(0)
            self.macros[name] = macro

    def math(self, start: int, end: int, display: bool, tex: bool = True) -> Math:
        self.define_until(end)
        text = self.text[start:end]
        places = (start, *(start + match.end() for match in re.finditer("\n", text)))
        lines = tuple(map(self.line_at, places))
        remarks = tuple(remark for remark in self._remarks if lines[0] <= remark[0] <= lines[-1])
        return Math(text, self.file, lines, display, tex, dict(self.macros), remarks)

    def parts(self, start: int, end: int, prices: bool) -> Iterator[Part]:
        done = place = start
        while opening := _OPENING.search(self.text, place, end):
            place = opening.end()
            pattern = rf"\\end\{{{re.escape(opening[1])}\}}" if opening[1] else _CLOSING.get(opening[0])
            if pattern is None:
                continue
            closing = re.compile(pattern).search(self.text, place, min(end, place + _LONGEST_SEARCH))
            display = opening[0] not in ("$", r"\(") and opening[1] != "math"
            if closing is None or (opening[0] == "$" and not self._is_inline_math(place, closing, prices)):
                if display and (opening[0] != r"\[" or not prices):
                    yield Flaw(opening[0], "This display is never closed.", self.file, self.line_at(place))
                continue
            yield Prose(self.text[done : opening.start()])
            if opening[1] == "cases":  # it is part of its formula
                yield self.math(opening.start(), closing.end(), display)
            else:
                yield self.math(place, closing.start(), display)
            done = place = closing.end()
        yield Prose(self.text[done:end])
        self.define_until(end)

    def _is_inline_math(self, start: int, closing: re.Match[str], prices: bool) -> bool:
        content = self.text[start : closing.start()]
        if re.search(r"\n\s*\n", content):
            return False
        if not prices or not re.match(r"\s?\d", content):
            return True
        wordy = "\\" not in content and re.search(r"[a-z]{2} +[a-z]{2}|\d +[a-z]{3}", content)
        next_price = self.text[closing.end() : closing.end() + 1].isdigit()
        return not (wordy or next_price or (content[-1].isspace() and not content[0].isspace()))

    def under_titles(self, titles: Mapping[int, Heading], prices: bool) -> Iterator[Part | Inclusion]:
        """Yield all the page's parts, with each title and inclusion before the line of its number."""
        done = 0
        for start in (0, *(end + 1 for end in self._breaks)):
            line = self.line_at(start)
            for landmark in filter(None, (titles.get(line), *self._inclusions.pop(line, ()))):
                yield from self.parts(done, start, prices)
                yield landmark
                done = start
        yield from self.parts(done, len(self.text), prices)


def may_be_equation(description: str) -> bool:
    """Whether a picture's name, address or alternative text suggests an equation."""
    return bool(_HINT.search(description[:2000].partition("base64,")[0]))
