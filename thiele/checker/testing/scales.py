"""The sizes at which a formula's own numbers make it change its behaviour."""

import math
from collections.abc import Iterator
from contextlib import suppress

from derive.evaluate import Undefined
from derive.expression.tree import Op, Term, names_in
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.evaluation import evaluate

_ORDINARY = 8
_MOST_NUMBERS = 4


def scales_in(*claims: Claim) -> list[float]:
    """On both sides of each large or small number, of its reciprocal and of its root."""
    sizes = {size for claim in claims for side in claim.sides for size in _sizes(side)}
    unusual = sorted({max(size, 1 / size) for size in sizes if not 1 / _ORDINARY < size < _ORDINARY})
    found = []
    for size in unusual[-_MOST_NUMBERS:]:
        found += [10 * size, 0.3 / size, 3 * math.sqrt(size), 0.3 / math.sqrt(size)]
        has_logarithm = any(node.text in ("ln", "log10") for claim in claims for node in claim.nodes())
        if has_logarithm and size < 100:
            found += [10 ** (size + 1), 10 ** -(size + 1)]
    return found


def _sizes(term: Term) -> Iterator[float]:
    if names_in(term) or term.op in (Op.INTEGRAL, Op.SUM, Op.LIMIT, Op.RESULT):
        for part in term.args:
            yield from _sizes(part)
        return
    with suppress(Undefined):
        size = float(abs(evaluate(term, {})))
        if 1e-100 < size < 1e100:
            yield size
