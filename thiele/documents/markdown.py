"""Markdown, Quarto, plain text and the text cells of notebooks."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from derive.notation.reading.macros import Macro
from derive.support.errors import InputError
from thiele.documents.parts import Heading, Math, Part, Prose, Skipped, blanked
from thiele.documents.plain import formulas_in
from thiele.documents.scanning import Page

_DEEPEST_BOXES = 6
_ROLE = re.compile(r"\{math\}`([^`]*)`")
_TEXT_FENCE = re.compile(
    r"\{(=(la)?tex|note|tip|hint|warning|important|attention|caution|danger|error|seealso|admonition|dropdown"
    r"|margin|sidebar|toggle|card|tab-\w+|exercise\S*|solution\S*|prf:\w+|topic|epigraph|list-table|table|figure)\}"
)
_COMMENT_OR_CODE = (
    r"(?s)(?P<keep>\$`[^`\n]*`\$|\{math\}`[^`]*`)|<!--(?P<comment>.*?)(?:-->|\Z)|(?<!`)(?P<ticks>`{1,3})[^`\n]+(?P=ticks)"
    r"|<(?P<tag>pre|code|script)\b.{0,20000}?</(?P=tag)>"
)


def markdown_parts(
    text: str, file: Path, macros: dict[str, Macro], numbers: Sequence[int] = (), plain: bool = False
) -> Iterator[Part]:
    """With `plain`, indentation marks no code, and formulas need no dollars."""
    lines = text.split("\n")
    titles: dict[int, Heading] = {}
    for line in _unwrap(lines, titles, plain):
        yield Skipped(
            str(file), numbers[line] if numbers else line + 1, "This block of LaTeX code was not read."
        )
    page = Page("\n".join(lines), file, macros, numbers)
    page.take_comments(_COMMENT_OR_CODE)
    yield from page.pictures()
    page.blank(
        r"(?<=\$)`|`(?=\$)|!\[[^\]\n$]*\]\([^)\n]*\)|\]\([^)\s]*\)|</?(?:img|a|div|span|font|td|th|table|p)\b[^<>$]*>|\{[#.][^{}\n]*\}|\{\{<.*?>\}\}|\bhttps?://\S+"
    )
    page.rewrite(_ROLE.sub(r"\\(\1\\)", page.text))
    page.take_definitions()
    by_number = {numbers[line] if numbers else line + 1: title for line, title in titles.items()}
    parts = list(page.under_titles(by_number, prices=True))
    is_typeset = bool(numbers) or (not plain and any(isinstance(part, Math) for part in parts))
    place = 0
    for part in parts:
        if isinstance(part, Prose):
            place = page.text.find(part.text, place)
            yield from formulas_in(page, place, place + len(part.text), numbers_only=is_typeset)
            place += len(part.text)
        elif isinstance(part, Math):
            yield replace(part, text=_unescaped(part.text))
        else:
            yield part


def _unescaped(formula: str) -> str:
    """Editors escape what Markdown would take for emphasis or a link. In TeX, \\_ stands only in words."""
    if "\\_" not in re.sub(r"\\(?:text|math|mbox|oper)\w*\{[^{}]*\}", "", formula):
        return formula
    return re.sub(r"(?<!\\)\\([_*\[\]]|\}(?=\}))", r"\1", formula)


def _unwrap(lines: list[str], titles: dict[int, Heading], plain: bool) -> list[int]:
    """Blank the code and open the boxes, in place. Gives the lines of the code that may be mathematics."""
    from markdown_it import MarkdownIt
    from mdit_py_plugins.dollarmath import dollarmath_plugin
    from mdit_py_plugins.front_matter import front_matter_plugin

    parser = MarkdownIt().use(dollarmath_plugin).use(front_matter_plugin).disable("inline")
    unread = []
    for _ in range(_DEEPEST_BOXES):
        before = list(lines)
        for token in parser.parse("\n".join(lines)):
            first, last = token.map or (0, 0)
            last = min(last, len(lines))
            if token.type == "fence":
                if token.info.strip() in ("latex", "tex") and "=" in token.content:
                    unread.append(first)
                lines[first:last] = _unfenced(lines[first:last], token.info.strip())
            elif token.type == "code_block" and (plain or _is_indented_text(lines, first, token.content)):
                lines[first:last] = (line.lstrip() for line in lines[first:last])
            elif token.type in ("front_matter", "code_block"):
                lines[first:last] = map(blanked, lines[first:last])
            elif token.type == "heading_open" and (
                token.markup[0] == "#" or _is_title(lines[first : last - 1])
            ):
                titles[first] = Heading(lines[first].strip("# "), int(token.tag[1]))
            elif token.type == "blockquote_open":
                lines[first:last] = (re.sub(r"^[ >]*>", "", line) for line in lines[first:last])
        if lines == before:
            break
    return unread


def _unfenced(block: list[str], info: str) -> list[str]:
    is_closed = len(block) > 1 and block[-1].strip()[:3] in ("```", "~~~")
    body = [re.sub(r"^\s*:[\w-]+:.*", "", line) for line in block[1 : len(block) - is_closed]]
    if info == "math" or info.startswith("{math}"):
        return ["$$" + info[6:], *(line or " " for line in body), *["$$"] * is_closed]
    if _TEXT_FENCE.match(info):
        return ["", *body, *[""] * is_closed]
    return [""] * len(block)


def _is_indented_text(lines: list[str], first: int, content: str) -> bool:
    """The inside of a box, or mathematics that its author indented too far."""
    above = next((line for line in reversed(lines[:first]) if line.strip()), "")
    return above.lstrip().startswith(("!!!", "???", "===")) or bool(
        re.search(r"\$\$|\\\[|\\begin\{|\$[^$\n]*[\\=][^$\n]*\$", content)
    )


def _is_title(lines: list[str]) -> bool:
    """A line of = signs under a formula is part of the formula."""
    return len(lines) == 1 and not re.search(r"[$\\=]", lines[0])


def notebook_parts(text: str, file: Path) -> Iterator[Part]:
    """Lines are those of the notebook's file, where an editor or grep finds them."""
    try:
        cells = [(cell["cell_type"], "".join(cell["source"])) for cell in json.loads(text)["cells"]]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{file} is not a Jupyter notebook of format 4.") from None
    macros: dict[str, Macro] = {}
    place, line = 0, 1
    for kind, source in cells:
        numbers = []
        for number, row in enumerate(source.split("\n")):
            start = max(place, text.find('"source"', place)) if number == 0 else place
            spellings = (json.dumps(row, ensure_ascii=escaped)[1:-1] for escaped in (False, True))
            found, length = next(
                ((at, len(each)) for each in spellings if (at := text.find(each, start)) >= 0), (place, 0)
            )
            line += text.count("\n", place, found)
            place = found + length
            numbers.append(line)
        if kind == "markdown" or source.startswith(("%%latex", "%%markdown")):
            yield from markdown_parts(source.replace("\r", " "), file, macros, numbers)
            yield Prose("\n\n")
