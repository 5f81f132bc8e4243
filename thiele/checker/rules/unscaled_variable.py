"""An equation in a scaled variable that still has the old one in it."""

import re
from collections.abc import Iterator

from derive.expression.tree import Op, contains, name
from thiele.checker.argument.variation import usage_of
from thiele.checker.judged_page import Doubt, JudgedPage

_SCALED = re.compile(r"([xyzrt])(?:bar|hat|tilde|star)")


def unscaled_variables(page: JudgedPage) -> Iterator[Doubt]:
    for relation in page.unsettled():
        claim = relation.readings[0]
        variables = usage_of(claim).variables
        is_balance = any(node.op == Op.DIFF and contains(node.args[0], Op.DIFF) for node in claim.nodes())
        for scaled in filter(None, map(_SCALED.fullmatch, sorted(variables) if is_balance else ())):
            new, old = scaled[0], scaled[1]
            is_argument = any(
                name(old) in node.args for node in claim.nodes() if node.op in (Op.APPLY, Op.AT)
            )
            is_whole = all(_SCALED.fullmatch(each) for each in variables) and not is_argument
            if is_whole and any(node.op == Op.DIVIDE and node.args[1] == name(old) for node in claim.nodes()):
                mended = claim.substituted({old: name(new)})
                yield Doubt(
                    relation, f"The equation is in {new}, but divides by {old}. Is {new} meant?", str(mended)
                )
