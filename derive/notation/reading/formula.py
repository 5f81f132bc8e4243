"""Read one formula."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from derive.expression.tree import Op, relation
from derive.notation.reading.names import Declarations
from derive.notation.reading.source import Unreadable
from derive.notation.reading.statements import Reading, read_statements

if TYPE_CHECKING:
    from sympy import Expr, Rel


def read_formula(
    text: str,
    symbols: Iterable[str] | Mapping[str, str] = (),
    functions: Mapping[str, Sequence[str]] | None = None,
    whole_names: bool = False,
) -> "Expr | Rel":
    """The likeliest reading of an expression or a relation, in plain symbols and exact numbers.

    `symbols` are names to keep as they are, or a mapping from each to its LaTeX. `functions` gives each
    unknown function its variables; a prime differentiates by the first. With `whole_names`, a run of
    letters in plain text is one name even where it is not declared. Raises InputError.
    """
    from derive.expression.symbolic import to_sympy

    reading = read_one(text, declare(symbols, functions, whole_names))
    if not reading.relations:
        return to_sympy(reading.sides[0])
    return to_sympy(relation(reading.sides[0], reading.relations[0], reading.sides[1]))


def read_one(text: str, declared: Declarations | None = None) -> Reading:
    """The likeliest reading of a text that holds one expression or one relation, and nothing else."""
    statements = read_statements(text, declared)
    for statement in statements:
        if statement.refusal:
            raise Unreadable(statement.refusal.problem, statement.start + statement.refusal.place, text)
    if not statements:
        raise Unreadable("there is no formula", len(text), text)
    if len(statements) > 1:
        raise Unreadable("a second formula begins", statements[1].start, text)
    reading = statements[0].readings[0]
    if len(reading.relations) > 1 or len(reading.relations) == len(reading.sides):
        raise Unreadable("one relation between two sides is wanted", statements[0].relation_places[-1], text)
    return reading


def declare(
    symbols: Iterable[str] | Mapping[str, str] = (),
    functions: Mapping[str, Sequence[str]] | None = None,
    whole_names: bool = False,
) -> Declarations:
    typeset = symbols.items() if isinstance(symbols, Mapping) else ()
    spellings = {written: name for name, latex in typeset if (written := name_of_latex(latex))}
    return Declarations(frozenset(symbols) - set(functions or ()), functions or {}, spellings, whole_names)


@lru_cache(maxsize=1024)
def name_of_latex(latex: str) -> str | None:
    """The name that a symbol's LaTeX reads as, if it reads as one name."""
    statements = read_statements(latex, tex=True)
    sides = [side for statement in statements for reading in statement.readings[:1] for side in reading.sides]
    return sides[0].text if len(sides) == 1 and sides[0].op == Op.NAME else None
