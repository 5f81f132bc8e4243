"""Plain text for a terminal."""

import re
import textwrap
from itertools import zip_longest

from derive.notation.layout.as_text import as_text
from thiele.publish.notes import document as doc
from thiele.publish.notes.formats.common import one_line

_GLUE = "\0"
"""A space at which no line breaks."""
_INDENT = "    "
_JOINTS = re.compile(r"(?<= )(?:(~?=|at|as)|([-+])) |(?<=[\w)])(\*|(?<=\))/)")


def render(document: doc.Document, width: int) -> str:
    blocks = [_underlined(document.title, "=", width), *(_block(block, width) for block in document.blocks)]
    return "\n\n".join(blocks) + "\n"


def _block(block: doc.Block, width: int) -> str:
    match block:
        case doc.SectionTitle(level, text):
            return _underlined(text, "-" if level == 1 else ".", width)
        case doc.Paragraph(prose):
            return "\n".join(_wrapped(_prose(prose), width))
        case doc.Bullets(items):
            return "\n".join(line for item in items for line in _wrapped(_prose(item), width, "- ", "  "))
        case doc.Tabular():
            return _table(block, width)
        case doc.NumberedEquation():
            return "\n".join([*_wrapped(_prose(block.lead), width), *_equation(block, width)])
    raise TypeError(f"no text for {block}")


def _prose(prose: doc.Prose) -> str:
    return "".join(map(_inline, prose))


def _inline(part: doc.Inline) -> str:
    match part:
        case doc.TypesetFormula(node):
            return one_line(as_text(node)).replace(" ", _GLUE)
        case doc.CrossReference():
            return part.text
        case doc.Anchor():
            return ""
        case doc.Code(text) | doc.Strong(text):
            return one_line(text)
    return one_line(part)


def _wrapped(text: str, width: int, first: str = "", later: str = "") -> list[str]:
    lines = textwrap.wrap(
        text,
        width,
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace(_GLUE, " ") for line in lines]


def _underlined(text: str, rule: str, width: int) -> str:
    lines = _wrapped(one_line(text), width)
    return "\n".join([*lines, rule * max(map(len, lines), default=0)])


def _equation(block: doc.NumberedEquation, width: int) -> list[str]:
    tag = f"({block.tag})" if block.tag else ""
    lines = [(" => " if block.boxed else _INDENT) + as_text(block.formula.node)]
    while len(lines[-1]) > width - len(tag) - 2 and (cut := _best_cut(lines, width - len(tag) - 2)):
        lines[-1:] = lines[-1][:cut].rstrip(), _INDENT * 2 + lines[-1][cut:]
    lines[-1] = f"{lines[-1].ljust(width - len(tag) - 2)}  {tag}".rstrip()
    return lines


def _best_cut(lines: list[str], room: int) -> int | None:
    """Where to break the last line: outside brackets and before a relation, if that can be had."""
    line = lines[-1]
    places = []
    for found in _JOINTS.finditer(line, len(_INDENT) * 2 + 4):
        before = "".join(lines[:-1]) + line[: found.start()]
        depth, overrun = before.count("(") - before.count(")"), max(0, found.start() - room)
        places.append((overrun, found.start() < room / 3, 2 * depth + (found.lastindex or 0), -found.start()))
    return -min(places)[-1] if places else None


def _table(table: doc.Tabular, width: int) -> str:
    cells = [list(table.columns), *([_prose(cell) for cell in row] for row in table.rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    widest = widths.index(max(widths))
    widths[widest] = max(12, min(widths[widest], width - sum(widths) + widths[widest] - 2 * len(widths)))
    lines = []
    for row in cells:
        wrapped = [_wrapped(cell, room) for cell, room in zip(row, widths, strict=True)]
        for parts in zip_longest(*wrapped, fillvalue=""):
            lines.append(
                "".join(f"  {part:{room}}" for part, room in zip(parts, widths, strict=True)).rstrip()
            )
    return "\n".join(lines)
