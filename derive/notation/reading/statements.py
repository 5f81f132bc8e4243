"""Split a stretch of mathematics into statements, and give every reading of each."""

import math
import re
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise, takewhile

from derive.expression.tree import Op, Term
from derive.notation.reading.accounting import require_every_token
from derive.notation.reading.lexer import tokens_of
from derive.notation.reading.macros import Macro
from derive.notation.reading.names import Declarations
from derive.notation.reading.products import Builder
from derive.notation.reading.source import LONGEST, SourceText, Unreadable
from derive.notation.reading.spelling import looks_like_tex, normalise
from derive.notation.reading.syntax import parse
from derive.notation.reading.tokens import OPERAND_ENDS, Token, is_in_words

READING_SECONDS = 2
MOST_TOKENS = 1000
MOST_READINGS = 24
LARGEST_EXPONENT = 300
DEEPEST_TERM = 80
_TAG = re.compile(r"[(\[]\s*[A-Z]?[\d.-]*\d[a-z']?\s*[)\]][\s*]*|[\s*]*")
_CONTINUING = ("RELATION", "SIGN", "TIMES", "SLASH", "CLOSE", "END", "POWER", "UNDER")

UNREAD = Term(Op.UNREAD, text="?")


@dataclass(frozen=True)
class Reading:
    sides: tuple[Term, ...]
    relations: tuple[str, ...]
    """As many as the sides where the statement starts with a relation, and so goes on from an earlier one."""


@dataclass(frozen=True)
class Statement:
    """An expression, a relation or a chain of relations. Places count from the start of the whole stretch."""

    text: str
    start: int
    relation_places: tuple[int, ...]
    lead: str
    """The words before it. An arrow of implication is "so"."""
    readings: tuple[Reading, ...] = ()
    """The likeliest first."""
    ambiguities: tuple[str, ...] = ()
    refusal: Unreadable | None = None
    """Beside readings, it is about the sides that stand there as UNREAD."""


def read_statements(
    text: str,
    declared: Declarations | None = None,
    tex: bool | None = None,
    macros: Mapping[str, Macro] | None = None,
) -> list[Statement]:
    declared = declared or Declarations()
    tex = looks_like_tex(text) if tex is None else tex
    try:
        if len(text) > LONGEST:
            raise Unreadable(f"it is longer than the limit of {LONGEST:,} characters", LONGEST)
        source = normalise(text, macros or {})
    except Unreadable as refusal:
        return [Statement(text, 0, (0,), "", refusal=Unreadable(refusal.problem, refusal.place, text))]
    statements: list[Statement] = []
    for lead, tokens in _pieces(tokens_of(source.text, declared, tex, lambda place, count: 0)):
        piece = source[tokens[0].start : tokens[-1].end]
        if not (_TAG.fullmatch(piece.text) and (statements or lead)):
            places = tuple(source.origin(token.start) for token in _outer_relations(tokens))
            statement = _statement(text, piece, places, lead, declared, tex)
            if statement.refusal and len(places) > 1:
                statement = _side_by_side(statement, source, tokens, declared, tex)
            statements.append(statement)
    return statements


def _depths(tokens: list[Token]) -> Iterator[tuple[Token, int]]:
    depth = 0
    for token in tokens:
        depth = max(0, depth - (token.kind in ("CLOSE", "END")))
        yield token, depth
        depth += token.kind in ("OPEN", "BEGIN", "INDEX")


def _outer_relations(tokens: list[Token]) -> list[Token]:
    return [token for token, depth in _depths(tokens) if token.kind == "RELATION" and depth == 0]


def _pieces(tokens: list[Token]) -> Iterator[tuple[str, list[Token]]]:
    """Cut at punctuation, words and arrows, and at gaps where what follows is not a continuation."""
    fragments: list[tuple[list[Token], list[Token]]] = [([], [])]
    for token, depth in _depths(_with_remark_apart(tokens)):
        if depth == 0 and (token.kind in ("GAP", "BREAK", "COMMA") or token.text == "->"):
            if fragments[-1][1]:
                fragments.append(([], []))
            fragments[-1][0].append(token)
        else:
            fragments[-1][1].append(token)
    lead = ""
    piece: list[Token] = []
    for index, (separators, fragment) in enumerate(fragments):
        if (
            piece
            and fragment
            and not _starts_own_row(piece, fragments[index:])
            and _goes_on(piece, separators, fragment)
        ):
            piece += [token for token in separators if token.text in ("->", "&")] + fragment
            continue
        if piece:
            yield lead, _trimmed(piece)
        words = ("so" if token.text == "->" else token.text for token in separators if token.kind != "GAP")
        lead, piece = " ".join(words), fragment
    if piece:
        yield lead, _trimmed(piece)


def _starts_own_row(piece: list[Token], fragments: list[tuple[list[Token], list[Token]]]) -> bool:
    """A row that starts with a sign at the margin, and has its own relation in a later column."""
    (separators, first), *later = fragments
    if [token.text for token in separators] != ["row"] or first[0].kind != "SIGN":
        return False
    columns = takewhile(lambda each: all(token.text == "&" for token in each[0]), later)
    is_whole = piece[-1].kind in OPERAND_ENDS and bool(_outer_relations(piece))
    return is_whole and any(_outer_relations(column) for _, column in columns)


def _with_remark_apart(tokens: list[Token]) -> list[Token]:
    """A range in brackets after a relation, as in y = 2 x (x > 0), is a statement of its own."""
    marked = list(_depths(tokens))
    for start, (token, depth) in reversed(list(enumerate(marked))):
        if depth == 0 and token.kind == "OPEN" and token.text == "(" and _outer_relations(tokens[:start]):
            end = next((at for at in range(start + 1, len(marked)) if marked[at][1] == 0), start)
            ends_side = end + 1 == len(tokens) or tokens[end + 1].kind in ("GAP", "BREAK", "COMMA")
            ends_side &= [each.kind for each in tokens[end + 1 : end + 3]] != ["GAP", "RELATION"]
            signs = [each.text for each in _outer_relations(tokens[start + 1 : end])]
            is_apart = "=" not in signs or token.start > tokens[start - 1].end
            if signs and ends_side and is_apart and tokens[start - 1].kind in OPERAND_ENDS:
                tokens = [
                    *tokens[:start],
                    token._replace(kind="BREAK", text="for"),
                    *tokens[start + 1 : end],
                    *tokens[end + 1 :],
                ]
    return tokens


def _goes_on(piece: list[Token], separators: list[Token], fragment: list[Token]) -> bool:
    both_relate = bool(_outer_relations(piece) and _outer_relations(fragment))
    if [token.text for token in separators if token.kind != "GAP"] == ["->"]:
        return not _outer_relations(fragment) and (not _outer_relations(piece) or len(fragment) > 3)
    if any(token.kind != "GAP" for token in separators):
        return False
    if all(token.text in ("space", "&") for token in separators) and not both_relate:
        return (
            "&" not in (token.text for token in separators)
            or fragment[0].kind in _CONTINUING
            or piece[-1].kind not in OPERAND_ENDS
            or _is_aligned_inside_product(piece, separators, fragment)
        )
    if fragment[0].kind == "SIGN":
        # Below `a &= b`, a row `& - c = d` goes on. Below `& a = b`, it is an equation of its own.
        aligned = [token.text for token in separators][:2] == ["row", "&"] and _is_aligned_at_relation(piece)
        return aligned or piece[-1].kind not in OPERAND_ENDS or not both_relate
    return fragment[0].kind in _CONTINUING or piece[-1].kind not in (*OPERAND_ENDS, "BAD")


def _is_aligned_inside_product(piece: list[Token], separators: list[Token], fragment: list[Token]) -> bool:
    """As in `a & \\frac{dy}{dt} = b`, where the rows are set in line after a coefficient."""
    is_coefficient = piece[-1].kind == "NAME" and not is_in_words(piece[-1].text)
    starts_factor = fragment[0].kind in ("FRAC", "OPERATOR") and bool(_outer_relations(fragment))
    return len(separators) == 1 and is_coefficient and starts_factor


def _is_aligned_at_relation(piece: list[Token]) -> bool:
    return any({first.kind, second.kind} == {"GAP", "RELATION"} for first, second in pairwise(piece))


def _trimmed(tokens: list[Token]) -> list[Token]:
    """Without the star that marks a result, and without brackets round a whole relation."""
    if len(tokens) > 2 and tokens[-1].kind == "TIMES" and tokens[-1].start > tokens[-2].end:
        tokens = tokens[:-1] if tokens[-1].end - tokens[-1].start == 1 else tokens
    enclosed = tokens[0].kind in ("OPEN", "BEGIN") and tokens[-1].kind in ("CLOSE", "END")
    if enclosed and all(depth for _, depth in list(_depths(tokens))[1:-1]) and _outer_relations(tokens[1:-1]):
        return tokens[1:-1]
    return tokens


def _statement(
    whole: str, piece: SourceText, places: tuple[int, ...], lead: str, declared: Declarations, tex: bool
) -> Statement:
    start, end = piece.origin(0), piece.origin(len(piece.text))
    start -= len(match[0]) if (match := re.search(r"\\left$", whole[:start][-5:])) else 0
    text = whole[start:end]
    readings: dict[Reading, None] = {}
    met: dict[str, int] = {}
    refusal = None
    queue: list[dict[str, int]] = [{}]
    for decided in queue:
        counts: dict[str, int] = {}
        try:
            readings[_read(piece.text, declared, tex, decided, counts)] = None
        except Unreadable as error:
            refusal = refusal or Unreadable(error.problem, piece.origin(error.place) - start, text)
            if not decided:
                break
        met |= counts
        for place, count in counts.items():
            for option in range(1, count if place not in decided else 0):
                if len(queue) < MOST_READINGS and {**decided, place: option} not in queue:
                    queue.append({**decided, place: option})
    ambiguities = tuple(place for place, count in met.items() if count > 1) if len(readings) > 1 else ()
    return Statement(text, start, places, lead, tuple(readings), ambiguities, None if readings else refusal)


def _side_by_side(
    whole: Statement, source: SourceText, tokens: list[Token], declared: Declarations, tex: bool
) -> Statement:
    """A chain with the sides that can be read, so that one bad link does not cost the others."""
    relations = _outer_relations(tokens)
    starts = [tokens[0].start, *(token.end for token in relations)]
    ends = [*(token.start for token in relations), tokens[-1].end]
    sides = []
    for start, end in zip(starts, ends, strict=True):
        try:
            # After a relation, so that a number's unit is read as it is in the whole.
            sides.append(_read("= " + source.text[start:end], declared, tex, {}, {}).sides[0])
        except Unreadable:
            sides += [UNREAD] if start < end else []
    signs = tuple(token.text for token in relations)
    if len(sides) < len(signs) or set(sides) == {UNREAD} or UNREAD not in sides:
        return whole
    return replace(whole, readings=(Reading(tuple(sides), signs),))


def _read(
    text: str, declared: Declarations, tex: bool, decided: dict[str, int], met: dict[str, int]
) -> Reading:
    def choose(place: str, count: int) -> int:
        met[place] = count
        return min(decided.get(place, 0), count - 1)

    tokens = [token for token in tokens_of(text, declared, tex, choose) if token.kind != "GAP"]
    if len(tokens) > MOST_TOKENS:
        raise Unreadable(f"it has more than the limit of {MOST_TOKENS:,} symbols", tokens[MOST_TOKENS].start)
    chain = parse(tokens)
    try:
        build = Builder(text, declared, tex, choose, time.thread_time() + READING_SECONDS)
        sides = tuple(map(build.sum, chain.sides))
        for side in sides:
            _rough_value(side, 0)
    except RecursionError:
        raise Unreadable("it is nested too deeply", 0) from None
    except OverflowError:
        raise Unreadable(f"it holds a number beyond the limit of 1e{LARGEST_EXPONENT}", 0) from None
    require_every_token(tokens, sides)
    return Reading(sides, tuple(token.text for token in chain.relations))


def _rough_value(term: Term, depth: int) -> float:
    """With every symbol near 1. It overflows where exact arithmetic would never finish."""
    if depth > DEEPEST_TERM:
        raise RecursionError
    values = [_rough_value(argument, depth + 1) for argument in term.args]
    value = 1.001
    if term.op == Op.NUMBER:
        if len(term.text) > 1100 or abs(int(term.text.lower().partition("e")[2] or 0)) > LARGEST_EXPONENT:
            raise OverflowError
        value = float(Fraction(term.text))
    elif term.op in (Op.ADD, Op.NEGATE):
        value = sum(values)
    elif term.op == Op.MULTIPLY:
        value = math.prod(values)
    elif term.op == Op.DIVIDE:
        value = values[0] / (values[1] or 1)
    elif term.op == Op.POWER:
        if abs(math.log10(values[0] or 1) * values[1]) > LARGEST_EXPONENT:
            raise OverflowError
        value = values[0] ** values[1]
    elif term.op == Op.CALL and term.text in ("factorial", "gamma"):
        value = math.gamma(values[0] + 1)
    elif term.text in ("abs", "sqrt", "min", "max"):
        value = max(values, default=value)
    if math.isinf(value):
        raise OverflowError
    return value
