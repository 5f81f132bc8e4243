"""A claim with (-1)^n or sin(n pi ...) in it, such as a Fourier coefficient, is about whole numbers."""

from dataclasses import replace

from derive.expression.tree import ONE, Op, contains, names_in, negative, number
from thiele.checker.context.functions import counting_half_waves, is_opaque
from thiele.checker.link import Link
from thiele.checker.rules.identity import holds
from thiele.checker.testing.arithmetic import arithmetic
from thiele.checker.verdict import Verdict

_TRIED = (1, 2, 3, 4)


def whole_numbers(link: Link) -> Verdict | None:
    claim = link.evaluable(link.claim)
    alternating = (node for node in claim.nodes() if node.op == Op.POWER and node.args[0] == negative(ONE))
    indices = names_in(*(node.args[1] for node in alternating)) or counting_half_waves(claim)
    indices &= names_in(claim.left)
    if len(indices) != 1 or is_opaque(claim) or not names_in(claim.right) <= names_in(claim.left):
        return None
    (index,) = indices
    cases = [claim.substituted({index: number(each)}) for each in _TRIED]
    verdicts = [holds(each) if each.names else arithmetic(each) for each in cases]
    kinds = {each and each.verdict for each in verdicts}
    if kinds == {"correct"}:
        return Verdict("correct", f"The two sides are equal for {index} = 1 to {_TRIED[-1]}.", "numerical")
    # One that fails for some numbers only may be meant for the odd or the even ones.
    if kinds == {"wrong"} and verdicts[0] and contains(claim.left, Op.INTEGRAL):
        return replace(verdicts[0], mended=None).qualified(f"At {index} = 1")
    return None
