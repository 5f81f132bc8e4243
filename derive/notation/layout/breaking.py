"""Break a long formula into lines: at relations, then between terms, then between factors or in brackets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from derive.notation.layout import tree
from derive.notation.layout.as_latex import TIMES, Typesetter, link
from derive.notation.layout.boxes import BRACKETS, EMPTY, Box, glyphs, joined, scripted
from derive.notation.layout.tree import Node

_HALF = tree.Fraction(tree.ONE, tree.Numeral("2"))
_INDENT = glyphs(r"\quad")
_COMMA, _GAP = glyphs(","), Box(r" \qquad ", 3.5)  # browsers set such rows wider than TeX does
_WIDEST_LEFT_SIDE = 0.3
"""The share of the line up to which the left side gets a column of its own."""


@dataclass(frozen=True)
class BrokenLines:
    left: Box
    rows: tuple[Box, ...]
    """Aligned on their left ends. `left` stands before the first."""

    @property
    def width(self) -> float:
        return self.left.width + max(row.width for row in self.rows)

    def ending(self, stop: str) -> "BrokenLines":
        return replace(self, rows=(*self.rows[:-1], self.rows[-1] + glyphs(stop)))

    @property
    def source(self) -> str:
        if len(self.rows) == 1:
            return (self.left + self.rows[0]).source
        rows = " \\\\\n".join(f"&{row.source.strip()}" for row in self.rows)
        return f"\\begin{{aligned}}\n{self.left.source} {rows}\n\\end{{aligned}}".replace("\n &", "\n&")


@dataclass(frozen=True)
class _Piece:
    box: Box
    joint: Box = EMPTY
    """What stands before it within a line."""
    opener: Box = EMPTY
    """What stands before it at the start of a line."""


def break_lines(node: Node, setter: Typesetter, width: float) -> BrokenLines:
    """Lines of at most `width` ems, as far as the formula can be broken."""
    whole = setter.box(node)
    if whole.width <= width:
        return BrokenLines(EMPTY, (whole,))
    first, links = (node.first, node.links) if isinstance(node, tree.Chain) else (node, ())
    left, rows = setter.box(first), []
    if not links or left.width > _WIDEST_LEFT_SIDE * width:
        left, rows = EMPTY, _fill(EMPTY, first, setter, width)
    for word, part in links:
        sign = link(word) if left.source else _INDENT + link(word)
        rest = link(word) + setter.box(part)
        if not left.source and len(links) == 1 and rows[-1].width + rest.width <= width:
            rows[-1] += rest
        else:
            rows += _fill(sign, part, setter, width - left.width)
    return BrokenLines(left, tuple(rows))


def side_by_side(nodes: Sequence[Node], setter: Typesetter, width: float) -> BrokenLines:
    """Several formulas with commas between, in rows of equal count as far as they fit."""
    boxes = [setter.box(node) for node in nodes]
    for row_count in range(1, len(boxes)):
        each = -(-len(boxes) // row_count)
        rows = [joined(boxes[start : start + each], _COMMA + _GAP) for start in range(0, len(boxes), each)]
        if max(row.width for row in rows) <= width:
            return BrokenLines(EMPTY, (*(row + _COMMA for row in rows[:-1]), rows[-1]))
    rows = []
    for count, node in enumerate(nodes, 1):
        lines = break_lines(node, setter, width - _INDENT.width).ending("," * (count < len(nodes)))
        rows += [lines.left + lines.rows[0], *(_INDENT + row for row in lines.rows[1:])]
    return BrokenLines(EMPTY, tuple(rows))


def _fill(start: Box, node: Node, setter: Typesetter, width: float) -> list[Box]:
    if (line := start + setter.box(node)).width <= width:
        return [line]
    first, *rest = _pieces(node, False, setter, width - _INDENT.width - TIMES.width - 1)
    rows = [start + first.box]
    for piece in rest:
        longer = rows[-1] + piece.joint + piece.box
        if longer.width <= width:
            rows[-1] = longer
        else:
            rows.append(_INDENT + piece.opener + piece.box)
    return rows


def _pieces(node: Node, in_brackets: bool, setter: Typesetter, room: float) -> list[_Piece]:
    """The node cut into the fewest pieces that fit."""
    whole = setter.part(node, in_brackets)
    if whole.width <= room:
        return [_Piece(whole)]
    if in_brackets:
        return _enclosed(EMPTY, node, EMPTY, setter, room)
    match node:
        case tree.Sum() | tree.Product():
            pieces: list[_Piece] = []
            for joint, part, closed in setter.parts(node):
                head, *tail = _pieces(part, closed, setter, room)
                if pieces:
                    head = _Piece(head.box, joint, joint if isinstance(node, tree.Sum) else TIMES)
                pieces += [head if pieces else _Piece(joint + head.box), *tail]
            return pieces
        case tree.Fraction(top, bottom):
            above = [] if top == tree.ONE else list(top.factors) if isinstance(top, tree.Product) else [top]
            small = len(list(takewhile(lambda factor: not factor.holds(tree.Sum, tree.Call), above[:-1])))
            if (
                above
                and setter.box(front := tree.Fraction(tree.product(above[:small]), bottom)).width <= room
            ):
                return _pieces(tree.product([front, *above[small:]]), False, setter, room)
            base, power = (bottom.body, _HALF) if isinstance(bottom, tree.Radical) else (bottom, tree.ONE)
            inverse = tree.Power(base, tree.signed(True, power))
            return _pieces(tree.product([*above, inverse]), False, setter, room)
        case tree.Radical(body):
            return _pieces(tree.Power(body, _HALF), False, setter, room)
        case tree.Power(base, exponent):
            raised = scripted(EMPTY, "^", replace(setter, style="flat").box(exponent))
            return _enclosed(EMPTY, base, raised, setter, room)
        case tree.Call(function, (argument,)):
            return _enclosed(setter.head(function), argument, EMPTY, setter, room)
        case tree.Operator(_, body):
            before, after = setter.around(node)
            return _enclosed(before, body, after, setter, room)
    return [_Piece(whole)]


def _enclosed(before: Box, body: Node, after: Box, setter: Typesetter, room: float) -> list[_Piece]:
    r"""Brackets of a fixed size, since \left and \right cannot part across lines."""
    inner = setter.box(body)
    opening, closing = BRACKETS[inner.depth % len(BRACKETS)]
    size, width = (r"\bigg", 0.8) if inner.tall else (r"\big", 0.5)
    before += Box(f"{size}l{opening}", width)
    after = Box(f"{size}r{closing}", width) + after
    pieces = _pieces(body, False, setter, room - max(before.width, after.width))
    pieces[0] = replace(pieces[0], box=before + pieces[0].box)
    pieces[-1] = replace(pieces[-1], box=pieces[-1].box + after)
    return pieces
