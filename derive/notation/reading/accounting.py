"""The invariant that a reading uses every token of its formula."""

from collections import Counter

from derive.expression.functions import FUNCTIONS
from derive.expression.tree import Op, Term, walk
from derive.notation.reading.source import Unreadable
from derive.notation.reading.tokens import Token


def require_every_token(tokens: list[Token], sides: tuple[Term, ...]) -> None:
    """A reading that leaves out a name or a number is none. A derivative's d and orders leave no text."""
    nodes = [node for side in sides for node in walk(side)]
    texts = " ".join(node.text for node in nodes).replace("_", "")
    numbers = Counter(node.text for node in nodes if node.op == Op.NUMBER)
    has_orders = any(
        node.op in (Op.DIFF, Op.REST, Op.CASE) or node.text in ("operator", "slope", "integral_over")
        for node in nodes
    )
    for token in tokens:
        if token.kind == "NUMBER":
            numbers[token.text] -= 1
            is_used = (
                numbers[token.text] >= 0
                or has_orders
                or (
                    token.text == "1"
                    and any(node.op in (Op.CALL, Op.POWER) or "inverse" in node.text for node in nodes)
                )
            )
        elif token.kind in ("NAME", "UNIT"):
            stem = token.text.rstrip("'").replace("_", "")
            is_used = (
                stem in texts
                or stem == "d"
                or (stem in ("D", "t") and any(node.text in ("material", "operator") for node in nodes))
                or any(node.op in (Op.REST, Op.CASE) for node in nodes)
                or _is_function_letter(stem, nodes)
            )
        else:
            continue
        if not is_used:
            raise Unreadable("no reading was found that uses this", token.start)


def _is_function_letter(stem: str, nodes: list[Term]) -> bool:
    """As I0 is for a Bessel function."""
    calls = {node.text for node in nodes if node.op == Op.CALL}
    letters = {FUNCTIONS[call].letter or {"gamma": "Gamma", "lambertw": "W"}.get(call) for call in calls}
    return any(
        letter and stem.rstrip("0123456789").lower() == letter.rstrip("'").lower() for letter in letters
    )
