"""Check a formula, a file or a folder."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from derive.expression.tree import Op, name, names_in
from derive.notation.layout.terms import spell
from derive.notation.reading.source import Unreadable
from derive.notation.reading.spelling import looks_like_tex
from derive.notation.reading.statements import Reading
from derive.support.turns import in_turn
from derive.support.workers import WorkerPool
from thiele.checker.finding import Finding, Findings
from thiele.checker.layout import Placed, laid_out
from thiele.checker.orders import Orders, declarations_for, orders_of
from thiele.checker.proofreader import Progress, Proofreader
from thiele.documents import SUFFIXES, UNREAD_SUFFIXES, Math, Skipped, read_documents

if TYPE_CHECKING:
    from derive.catalogue import Subject

_DELIMITED = re.compile(r"(?s)\s*\\[\[(](.*)\\[\])]\s*")
_FILE_NAME = re.compile(
    rf"(?i)[^=]*({'|'.join(map(re.escape, (*SUFFIXES, *UNREAD_SUFFIXES, '.toml')))})|[\w.~/ -]*/"
)


@in_turn
def check(
    subject: str | os.PathLike[str],
    against: "Subject | None" = None,
    where: str | Iterable[str] = (),
    encoding: str | None = None,
) -> Findings:
    """Judge a formula, or every formula in a file or folder of notes.

    `against` is a result or its name, and `where` says what symbols mean, as in "M = Ha^2".

    >>> check("eta = tanh(phi)/phi", against="slab.effectiveness").verdict
    'correct'
    """
    return Findings.of(outcomes([subject], against, where, encoding))


def outcomes(
    subjects: Sequence[str | os.PathLike[str]],
    against: "Subject | None",
    where: str | Iterable[str],
    encoding: str | None,
    cores: int = 1,
    progress: Progress | None = None,
) -> Iterator[Finding | Skipped]:
    """One by one, so that what was found outlasts an interruption."""
    where = [where] if isinstance(where, str) else list(where)
    paths = []
    for subject in subjects:
        if is_path(subject):
            paths.append(Path(subject))
        else:
            yield from _in_formula(str(subject), orders_of(against, where, insistent=True))
    if not paths:
        return
    orders = orders_of(against, where, insistent=False)
    declared = declarations_for(orders.reference)
    with closing(WorkerPool(cores)) as pool:
        for parts in read_documents(paths, encoding):
            yield from Proofreader(laid_out(parts, declared), orders, pool).outcomes(progress)


def is_path(subject: str | os.PathLike[str]) -> bool:
    return (
        not isinstance(subject, str)
        or os.path.exists(subject)
        or bool(len(subject) < 1000 and _FILE_NAME.fullmatch(subject))
    )


def _in_formula(text: str, orders: Orders) -> Iterator[Finding]:
    text = match[1] if (match := _DELIMITED.fullmatch(text)) else text
    math = Math(text, None, tuple(range(1, text.count("\n") + 2)), True, looks_like_tex(text))
    items = [
        each for each in laid_out([math], declarations_for(orders.reference)) if isinstance(each, Placed)
    ]
    if refusal := _refusal(items, text):
        line = math.line_at(refusal.place)
        yield Finding("unreadable", str(refusal), file=None, line=line, formula=text)
        return
    reading = items[0].statement.readings[0]
    if len(reading.sides) == 1 and (len(items) == 1 or reading.relations):
        if orders.reference is None:
            reason = (
                "It is an expression, and claims nothing. Write an equation, or name a result with --against."
            )
            yield Finding(
                "undecided", reason, file=None, line=1, formula=text, read_as=spell(reading.sides[0])
            )
            return
        symbol = name(orders.reference.record.symbol)
        readings = tuple(Reading((symbol, each.sides[0]), ("=",)) for each in items[0].statement.readings)
        items[0] = replace(
            items[0], statement=replace(items[0].statement, readings=readings, relation_places=(0,))
        )
    asides = {each.formula for each in items if _is_aside(each, items[0])}
    findings = Findings.of(Proofreader(items, orders).outcomes())
    yield from [finding for finding in findings if finding.formula not in asides] or findings


def _refusal(items: list[Placed], text: str) -> Unreadable | None:
    """A formula given by itself must be read whole."""
    for item in items:
        statement = item.statement
        if statement.refusal:
            return Unreadable(statement.refusal.problem, statement.start + statement.refusal.place, text)
        if len(items) > 1 and not statement.relation_places:
            return Unreadable("this belongs to no equation", statement.start, text)
    return None if items else Unreadable("there is no formula", len(text), text)


def _is_aside(item: Placed, first: Placed) -> bool:
    """A condition beside the formula, such as "for phi > 3", "at z = 0" or "where M = Ha^2"."""
    reading = item.statement.readings[0]
    if re.search(r"\b(where|with|at|for|when|if|as)\b", item.statement.lead):
        return True
    if reading.relations[:1] in (("<",), (">",), ("<=",), (">=",), ("->",)):
        return True
    left, used = reading.sides[0], names_in(*first.statement.readings[0].sides[1:])
    return (
        item is not first and left.op == Op.NAME and (left.text in used or not names_in(*reading.sides[1:]))
    )
