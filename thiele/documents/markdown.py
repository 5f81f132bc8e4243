"""Markdown, Quarto, plain text and the text cells of notebooks."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from derive.notation.reading.macros import Macro
from derive.support.errors import InputError
from thiele.documents.accounting import Ledger
from thiele.documents.parts import Heading, Inclusion, Math, Part, Prose, Skipped, blanked
from thiele.documents.plain import formulas_in
from thiele.documents.scanning import LISTINGS, Page

_DEEPEST_BOXES = 6
_ROLE = re.compile(r"\{math\}`([^`]*)`")
_LISTING = re.compile(rf"(?i)(?!math\b)(?:[^{{]|$|\{{ *[.#]|\{{(?:{LISTINGS})[ ,}}](?!.*\bchild *=))")
_OTHER_MARKUP = re.compile(
    r"\{(?:=(?!(?:la)?tex\})|raw\} *(?! |(?:la)?tex)|eval-rst|embed|tikz|.*\bchild *=)"
)
_COLON_FENCE = re.compile(
    rf"(?ms)^([ \t]*):{{3,}}(\{{(?:math|include|{LISTINGS})\}}.{{0,20000}}?^[ \t]*):{{3,}}"
)
_INCLUSION = r"(?<!\{)\{\{< *include +[\"']?(?P<name>[^\n>\"']+)[\"']? *>\}\}"
_SUPERSCRIPT = re.compile(r"\^([-−]?\d+)\^|<sup>([-−]\d+|(?<=[ms]<sup>)[23])</sup>")
_COMMENT_OR_CODE = (
    r"(?s)(?P<keep>\$`[^`\n]*`\$|\{math\}`[^`]*`)|<!--(?P<comment>.*?)-->|(?<!`)(?P<ticks>`{1,3})[^`\n]+(?P=ticks)"
    r"|<(?P<tag>pre|code|style|script(?![^>]*math/))\b.{0,20000}?</(?P=tag)>|(?P<unread><!--.*)"
)


def markdown_parts(page: Page, plain: bool = False, in_notebook: bool = False) -> Iterator[Part | Inclusion]:
    """With `plain`, indentation marks no code, and formulas need no dollars."""
    lines = _COLON_FENCE.sub(r"\1~~~\2~~~", page.text).split("\n")
    titles: dict[int, Heading] = {}
    for index in _unwrap(lines, titles, plain, page.ledger):
        yield Skipped(str(page.file), page.number_of(index), "This block of LaTeX code was not read.")
    page.rewrite("\n".join(lines))
    page.take_comments(_COMMENT_OR_CODE)
    page.take_inclusions(_INCLUSION)
    yield from page.pictures()
    page.blank(
        r"(?<=\$)`|`(?=\$)|!\[[^\]\n$]*\]\([^)\n]*\)|\]\([^)\s]*\)|</?(?:img|a|div|span|font|td|th|table|p)\b[^<>$]*>|\{[#.][A-Za-z][^{}\n]*\}|\{\{<.*?>\}\}|\bhttps?://\S+"
    )
    text = _SUPERSCRIPT.sub(lambda found: f"^{found[1] or found[2]}", page.text)
    page.rewrite(_ROLE.sub(r"\\(\1\\)", text))
    page.take_definitions()
    trial = Page(page.text, page.file, {}).parts(0, len(page.text), prices=True)
    is_typeset = in_notebook or (not plain and any(isinstance(part, Math) for part in trial))
    place = 0
    for part in page.under_titles({page.number_of(index): title for index, title in titles.items()}, True):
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


def _unwrap(lines: list[str], titles: dict[int, Heading], plain: bool, ledger: Ledger) -> list[int]:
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
                if _LISTING.match(token.info.strip()) or _includes_listing(token.info, token.content):
                    if _is_closed(lines[first:last]):  # or else it has swallowed the text after it
                        ledger.set_aside_lines(first, last)
                    lines[first:last] = [""] * (last - first)
                else:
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
    """Open a directive. One that is not known is taken for a box of text, with its argument as a title."""
    is_closed = _is_closed(block)
    body = [re.sub(r"^\s*:[\w-]+:.*", "", line) for line in block[1 : len(block) - is_closed]]
    if info == "math" or info.startswith("{math}"):
        return ["$$" + info[6:], *(line or " " for line in body), *["$$"] * is_closed]
    if _OTHER_MARKUP.match(info):
        return [""] * len(block)
    directive, _, argument = info.partition("}")
    if directive == "{include":
        argument = f"{{{{< include {argument.strip()} >}}}}"  # as Quarto writes it
    elif directive in ("{figure", "{image"):
        argument = f"![]({argument.strip()})"
    return [argument.strip(), *body, *[""] * is_closed]


def _is_closed(block: list[str]) -> bool:
    return len(block) > 1 and block[-1].strip()[:3] in ("```", "~~~")


def _includes_listing(info: str, options: str) -> bool:
    return "{include}" in info and bool(re.search(r"(?m)^\s*:(?:literal|code|lang\w*):", options))


def _is_indented_text(lines: list[str], first: int, content: str) -> bool:
    """The inside of a box, or mathematics that its author indented too far."""
    above = next((line for line in reversed(lines[:first]) if line.strip()), "")
    return above.lstrip().startswith(("!!!", "???", "===")) or bool(
        re.search(r"\$\$|\\\[|\\begin\{|\$[^$\n]*[\\=][^$\n]*\$", content)
    )


def _is_title(lines: list[str]) -> bool:
    """A line of = signs under a formula is part of the formula."""
    return len(lines) == 1 and not re.search(r"[$\\=]", lines[0])


def notebook_parts(text: str, file: Path, macros: dict[str, Macro]) -> Iterator[Part | Inclusion]:
    """Lines are those of the notebook's file, where an editor or grep finds them."""
    try:
        cells = [(cell["cell_type"], "".join(cell["source"])) for cell in json.loads(text)["cells"]]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{file} is not a Jupyter notebook of format 4.") from None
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
        page = Page(source.replace("\r", " "), file, macros, numbers)
        if kind == "markdown" or source.startswith(("%%latex", "%%markdown")):
            yield from page.accounted(markdown_parts(page, in_notebook=True))
            yield Prose("\n\n")
        elif kind != "code" or source.startswith("%%html"):
            yield from page.ledger.gaps((), macros)
