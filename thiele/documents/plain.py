"""Find formulas in running text that has no delimiters."""

import re
from collections.abc import Iterator
from itertools import groupby

from derive.notation.reading.vocabulary import CONSTANTS, FUNCTIONS, GREEK, GROUPS, PROSE
from derive.units.grammar import UNIT_SYMBOL
from thiele.documents.parts import Part, Prose
from thiele.documents.scanning import Page

_WORD = re.compile(r"""["(]?([^\W\d_]{2,}(?:['’-][a-z]{2,}|['’]s)*|[aAI])[.,;:!?)"]*|[-*•]|\d+[.)]""")
_RELATION = re.compile(r"[^=\s]\s*[=≈≃]\s*[^=\s]|^\s*[=≈]\s*[^=\s]")
_VALUE = r"\s*[=≈]\s*[-−(]*\d[\d.,eE()×·*/^+\-−x \u00b2\u00b3\u2070-\u207b]*(?:[^\W\d][\w/^·°-]*)?"
_ENDS_IN_NUMBER = re.compile(rf"(?>(?:[^\W\d_]\w{{0,7}}|\d[\d.×*/^+\- ()]{{2,}})(?>{_VALUE})+[,.;]?\s*)+")
_OPERATORS = "=≈≃+-−*/^·×"


def formulas_in(page: Page, start: int, end: int, numbers_only: bool = False) -> Iterator[Part]:
    """`numbers_only` is for prose among typeset formulas, where only values and sums are typed so."""
    done = start
    lines = re.compile(r"[^\n]+").finditer(page.text, start, end)
    for line in (each for each in lines if re.search("[=≈≃]", each[0])):
        chunks = list(re.compile(r"\S+").finditer(page.text, *line.span()))
        for is_word, group in groupby(zip(chunks, _words_among(chunks), strict=True), lambda pair: pair[1]):
            run = [chunk for chunk, _ in group]
            first, last = run[0].start(), run[-1].end()
            wanted = _ENDS_IN_NUMBER.fullmatch if numbers_only else _RELATION.search
            if not is_word and wanted(page.text[first:last]):
                yield Prose(page.text[done:first])
                yield page.math(first, last, display=len(run) == len(chunks), tex=False)
                done = last
    yield Prose(page.text[done:end])


def _words_among(chunks: list[re.Match[str]]) -> Iterator[bool]:
    """Inside a formula's open bracket, a short run of letters such as `te` is a name."""
    texts, depth = ["", *(chunk[0] for chunk in chunks), ""], 0
    for before, text, after in zip(texts, texts[1:], texts[2:], strict=False):
        letters = text.strip(".,;:()")
        enclosed = depth > 0 and len(letters) <= 3 and letters not in PROSE
        is_word = not enclosed and _is_word(before, text, after)
        # A bracket that opens with a space before it may hold a remark instead.
        opens = len(re.findall(r"(?<=\S)\(", text)) if not depth else text.count("(")
        depth = 0 if is_word else max(0, depth + opens - text.count(")"))
        yield is_word


def _is_word(before: str, chunk: str, after: str) -> bool:
    match = _WORD.fullmatch(chunk)
    if not match:
        return False
    if not match[1]:
        return not before and after[:1] not in _OPERATORS
    if match[1] in GREEK | GROUPS or match[1] in CONSTANTS or not match[1].isascii():
        return False
    if match[1] in FUNCTIONS and match[1] not in (
        "limit",
        "sum",
        "power",
        "integral",
        "derivative",
        "integrate",
    ):
        return False
    if before[-1:].isdigit() and UNIT_SYMBOL.fullmatch(match[1]):
        return False
    joined_before = bool(before) and before[-1] in _OPERATORS
    joined_after = (
        bool(after)
        and after[0] in _OPERATORS
        and chunk[-1].isalpha()
        and (len(after) == 1 or "=" in after[0])
    )
    in_product = (
        len(match[1]) < 3 and (match[1].isupper() or len(match[1]) == 1) and len(before) == 1 and chunk != "a"
    )
    return not (joined_before or joined_after or in_product)
