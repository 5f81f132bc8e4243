"""Environments of rows: a matrix, a function given by cases, or a system of relations."""

import re

from derive.notation.reading.source import BRACED, SourceText

_INNERMOST = (
    r"(?s)(?P<open>\\left\s*(?:\\\{|\\lbrace|\\lbrack|\\vert|[(\[|.])\s*\{?\s*)?"
    r"\\begin\{(?P<kind>[dr]?cases\*?|array|aligned|align\*?|gathered|[bpvBV]?matrix\*?|smallmatrix)\}"
    r"(?P<rows>(?:(?!\\begin\{).)*?)\\end\{(?P=kind)\}"
    r"(?(open)\s*\}?\s*(?:\\right\s*(?:\\\}|\\rbrace|\\rbrack|\\vert|[)\]|.]))?)"
)
_RELATION = re.compile(r"=|\\approx|\\equiv")
_LEADING_WORD = r"\\(?:text\w*|mathrm|mbox)\s*\{\s*(?:if|for|when|si|für|se|при)\b\s*\}"
_PLAIN_ROWS = ("aligned", "align", "align*", "gathered")
_DEEPEST = 4


def without_environments(source: SourceText) -> SourceText:
    for _ in range(_DEEPEST):
        found = re.search(_INNERMOST, source.text)
        while found:
            source, end = _rewritten(source, found)
            found = re.compile(_INNERMOST).search(source.text, end)
    return source


def _rewritten(source: SourceText, found: re.Match[str]) -> tuple[SourceText, int]:
    """The source, and where the rewritten stretch ends. A system's rows keep their places."""
    kind, opening = found["kind"], found["open"] or ""
    start, end = found.span("rows")
    if kind == "array" and (columns := re.compile(rf"\s*(?:\[\w\])?{BRACED}").match(source.text, start, end)):
        start = columns.end()
    rows = [row for row in source.text[start:end].split("\\\\") if row.strip()]
    is_system = any(_RELATION.search(row.split("&")[0]) for row in rows) or (
        "cases" not in kind and any(map(_RELATION.search, rows))
    )
    is_value = bool(
        re.search(r"(?:=|[-+*]|\\cdot|\\times|\\approx|\\equiv)[\s&]*$", source.text[: found.start()])
    )
    is_braced = "cases" in kind or bool(re.search(r"\\\{|lbrace", opening))
    if is_braced and (is_value or not is_system):
        new = _piecewise(rows)
    elif is_system or kind in _PLAIN_ROWS:
        apart = " ; " if is_braced or kind not in _PLAIN_ROWS else " "
        source = source.splice(end, found.end(), apart).splice(found.start(), start, apart)
        return source, found.start() + len(apart)
    else:
        cells = (" ".join(cell.split()) for row in rows for cell in row.split("&"))
        new = rf"\opaque{{matrix {' '.join(cells).replace('{', '').replace('}', '')}}}"
    return source.splice(found.start(), found.end(), new), found.start() + len(new)


def _piecewise(rows: list[str]) -> str:
    cases = []
    for row in rows:
        row = re.sub(rf"^\s*\[[^\]]*[a-z]\]|{_LEADING_WORD}|[,.;]\s*(?=&|$)", " ", row)
        value, *condition = [cell for cell in re.split(r"&|\\q?quad", row) if cell.strip()] or ["0"]
        cases.append(f"({value}, {' '.join(condition)})" if condition else f"({value})")
    return rf"\piecewise({', '.join(cases)})"
