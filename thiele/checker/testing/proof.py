"""Turn agreement at sample points into a proof, where a little algebra can."""

from collections.abc import Mapping

from derive.expression.tree import Op, Term, difference, names_in, substitute
from derive.support.budget import OutOfTime, within
from derive.support.errors import InputError
from thiele.checker.testing.claim import Claim
from thiele.checker.verdict import Evidence

PROOF_SECONDS = 0.25
_LARGEST = 120


def evidence_for(claim: Claim, meanings: Mapping[str, Term] | None = None) -> Evidence:
    """For a claim that holds at every sample point. Its symbols are positive."""
    claim = claim.substituted(meanings or {})
    nodes = claim.nodes()
    if len(nodes) > _LARGEST or any(
        node.op in (Op.RESULT, Op.INTEGRAL, Op.SUM, Op.LIMIT, Op.ROOT, Op.INVERSE) for node in nodes
    ):
        return "numerical"
    import sympy

    from derive.algebra.zero import decide_zero
    from derive.expression.symbolic import to_sympy

    def prove() -> bool:
        gap = difference(claim.left, claim.right)
        plain = {text: Term(Op.NAME, text=f"x{index}") for index, text in enumerate(sorted(names_in(gap)))}
        expr = to_sympy(substitute(gap, plain)).doit()
        positive = {symbol: sympy.Symbol(symbol.name, positive=True) for symbol in expr.free_symbols}
        return decide_zero(expr.xreplace(positive)).outcome == "proved"

    try:
        return "proved" if within(PROOF_SECONDS, prove) else "numerical"
    except (OutOfTime, InputError, ArithmeticError, ValueError, TypeError, NotImplementedError):
        return "numerical"
