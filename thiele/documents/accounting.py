"""Hold what a reader made of a file against its raw source, so that no mathematics is lost in silence.

The search here knows no format and no container. Whatever it finds must have been read, reported, or
expressly set aside by the reader as code or a comment.
"""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from derive.notation.reading.macros import Macro
from thiele.documents.parts import Flaw, Math, Part, Skipped

_RELATION = re.compile(r"[=≈≃≤≥]|\\(?:approx|simeq|equiv|propto|[lgn]eq?|\w*arrow|coloneqq?)(?![A-Za-z])")
_ENVIRONMENT = r"(?!subequations)\w*(?:eq|align|math|gather|multline|cases)\w*\*?"
_DELIMITER = re.compile(rf"(?<!\\)(?:\$|\\\[|\\\(|\\begin\{{{_ENVIRONMENT}|\\ensuremath)")
_IN_PARAGRAPH = r"(?:(?!\n[ \t]*\n)(?:\\.|[^$\\])){1,3000}+"
_SIGNS = {
    "display": (
        r"\$\$.{0,20000}?\$\$",
        r"\\\[.{0,3000}?\\\]|\\\\\[(?![-\d.]+\w\w\]).{0,3000}?\\\\\]",
        rf"\\begin\{{(?P<name>{_ENVIRONMENT})\}}"
        r".{0,20000}?\\end\{(?P=name)\}",
    ),
    "inline": (
        rf"\$(?!\d){_IN_PARAGRAPH}\$|\${_IN_PARAGRAPH}(?<!\s)\$(?!\d)",  # a price is no opening
        r"\\\(.{0,3000}?\\\)|\\\\\([^\n]{0,3000}?\\\\\)",
        r"(?:\{math\}|:math:)`[^`]{0,3000}`|`(?<![^\s(]`)[^`\n]{1,300}`:math:",
    ),
    "marked": (
        r"<(?P<tag>(?:\w+:)?math|mjx-container)[\s>].*?(?:</(?P=tag)>|\Z)",
        r"(?:```|~~~|:::) *\{?math\b[^\n]*\n?|\.\. +(?:[Mm]ath ?::|default-role:: *math)|#mi(?:tex)?\(",
        r"\\startformula|type=.math/",
    ),
    "command": (r"\\(?:[dt]?frac|sqrt|partial|nabla|int|sum|cdot|exp|ln|(?:sin|cos|tan)h?)(?![A-Za-z])",),
    "inclusion": (
        r"\\(?:input|include|subfile|(?:sub)?(?:import|inputfrom|includefrom)|InputIfFileExists"
        r"|includestandalone|includepdf)\*?(?:\[[^\]\n]*\])? *\{",
        r"\.\. +(?:md)?include ?::|(?:```|~~~|:::) *\{(?:include|embed)\}|#(?i:\+include:)",
        r"#include\b *[\"(\w]",
        r"\{(?:\{<|\{#|%-?) *(?:include|embed)|--8<--|\bchild *= *(?:c\()?[\"']|#\| *child:",
        r"!\[\[[^\].\n]+(?:\.md)?\]\]|<iframe\b[^<>]*src=.(?!\w+:|//)",
    ),
}
_SIGN = "|".join(f"(?P<{kind}>{'|'.join(patterns)})" for kind, patterns in _SIGNS.items())
_UNREAD_MATH = "This looks like mathematics, but its place or its markup is one that is not read."
_UNREAD_INCLUSION = "This seems to include a file, in a way that is not followed. Check that file by itself."


class Ledger:
    """The raw source of a file or a notebook's cell, less what its reader has set aside."""

    def __init__(self, source: str, file: Path, numbers: Sequence[int] = ()) -> None:
        """`numbers` are those of the source's lines in the file, if they do not count from 1."""
        self._lines, self._file = source.split("\n"), file
        self._numbers = numbers or range(1, len(self._lines) + 1)

    def set_aside_lines(self, first: int, end: int) -> None:
        """Account for the whole lines in this range of indices."""
        self._lines[first:end] = [""] * len(self._lines[first:end])

    def set_aside(self, passages: Iterable[tuple[int, str]]) -> None:
        """Account for passages of code or comment, given in order, each with the index of its first line."""
        by_line = defaultdict(list)
        for first, passage in passages:
            for index, piece in enumerate(passage.split("\n"), first):
                by_line[index].append(piece.strip())
        for index, pieces in by_line.items():
            line, kept, done = self._lines[index], [], 0
            for piece in filter(None, pieces):
                if (start := line.find(piece, done)) < 0:  # the reader has rewritten this line
                    done = len(line)
                    break
                kept.append(line[done:start])
                done = start + len(piece)
            self._lines[index] = " ".join((*kept, line[done:]))

    def gaps(self, parts: Iterable[Part], macros: Mapping[str, Macro]) -> Iterator[Skipped]:
        """Report each line with a sign of mathematics or of an included file that no part accounts for."""
        settled: set[int] = set()
        touched: set[int] = set()
        relations: Counter[int] = Counter()
        for part in parts:
            if isinstance(part, Math):
                touched.update(part.lines)
                settled.update(part.lines if part.display else ())
                relations.update(set(part.lines) if _RELATION.search(part.text) else ())
            elif isinstance(part, Skipped | Flaw):
                settled.add(part.line)
        for kind, lines in self._signs(macros):
            if not settled.isdisjoint(lines):
                continue
            if kind == "inline" and (line := next((each for each in lines if relations[each]), None)):
                relations[line] -= 1  # so that one formula on a line cannot stand for its neighbour
            elif kind in ("inline", "inclusion") or touched.isdisjoint(lines):
                settled.add(lines[0])
                reason = _UNREAD_INCLUSION if kind == "inclusion" else _UNREAD_MATH
                yield Skipped(str(self._file), lines[0], reason)

    def _signs(self, macros: Mapping[str, Macro]) -> Iterator[tuple[str, Sequence[int]]]:
        """Yield the kind and the lines of each sign. Mathematics counts only if it states a relation."""
        text = "\n".join(self._lines)
        breaks = [match.start() for match in re.finditer("\n", text)]
        wrappers = [name for name, macro in macros.items() if macro_shows_mathematics(macro)]
        names = "|".join(map(re.escape, ("ensuremath", *wrappers)))
        wrapped = rf"(?P<wrapped>\\(?:{names})(?=\{{(?:[^{{}}=$]|\{{[^{{}}]*\}}){{0,300}}=))"
        for sign in re.finditer(rf"(?s)(?=[-$\\{{:`<~.#!ct])(?:{_SIGN}|{wrapped}|\\[\\$])", text):
            kind, first = sign.lastgroup, bisect_left(breaks, sign.start())
            if kind == "command":
                is_sign = "=" in self._lines[first]
            else:
                is_sign = kind not in ("display", "inline") or bool(_RELATION.search(sign[0]))
            if kind and is_sign:
                yield kind, self._numbers[first : bisect_left(breaks, sign.end()) + 1]


def macro_shows_mathematics(macro: Macro) -> bool:
    """Whether a macro's body opens a formula of its own, so that it may be used outside one."""
    return bool(_DELIMITER.search(macro.body))
