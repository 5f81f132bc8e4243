"""A line that follows from earlier ones."""

from collections.abc import Sequence

from derive.expression.tree import Op, contains, names_in
from thiele.checker.argument.inference import Inference
from thiele.checker.argument.line import Line
from thiele.checker.link import Link
from thiele.checker.verdict import Verdict, listed


def consequence(link: Link) -> Verdict | None:
    return link.by_argument()


def verdict_of(inference: Inference, lines: Sequence[Line], original: Verdict | None) -> Verdict | None:
    """`original` is the verdict on the first of its premises. A copy is no better than that."""
    if inference.kind == "open":
        return None
    if not inference.positions:
        return Verdict("correct", "It holds by the rules of calculus.", "numerical")
    if inference.kind == "repeats" and not (original and original.upheld):
        number = lines[inference.positions[0]].number
        if original and original.verdict == "definition":
            return _of_repeated_definition(inference, number)
        return Verdict("undecided", f"It repeats line {number}, which nothing confirms.")
    used = listed(lines[position].number for position in inference.positions)
    manner = f", {inference.manner}" if inference.manner else ""
    if inference.kind == "satisfies":
        return Verdict(
            "undecided", f"It satisfies {used}, as other formulas do. Its conditions would decide it."
        )
    if inference.kind == "repeats" and original:
        return Verdict(original.verdict, f"It repeats {used}.", original.evidence)
    if inference.kind == "integrates":
        return Verdict("correct", f"It is the integral of {used}{manner}.", "numerical")
    if inference.kind == "rounded":
        return Verdict(
            "approximate", f"It follows from {used}{manner}, with its numbers rounded.", "numerical"
        )
    return Verdict("correct", f"It follows from {used}{manner}.", "numerical")


def _of_repeated_definition(inference: Inference, number: int) -> Verdict:
    """What a symbol was defined as holds. A model or a value is only stated again."""
    assert inference.claim
    left, right, _ = inference.claim
    if left.op == Op.NAME and names_in(right) and not contains(right, Op.DIFF, Op.APPLY, Op.AT, Op.INTEGRAL):
        return Verdict("correct", f"It repeats the definition on line {number}.", "numerical")
    return Verdict("definition", f"It repeats line {number}.")
