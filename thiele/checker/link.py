"""One reading of one relation, with all that is known when it is judged."""

from collections.abc import Callable
from dataclasses import dataclass, field

from derive.expression.tree import Op, Term, contains, name, names_in, substitute
from derive.notation.reading.names import key_of
from thiele.checker.catalogue.binding import Binding
from thiele.checker.context.functions import evaluable
from thiele.checker.context.memory import Memory
from thiele.checker.context.prose import NearbyProse
from thiele.checker.context.roots import implicit_root, indexed_roots
from thiele.checker.orders import Orders
from thiele.checker.testing.claim import Claim
from thiele.checker.verdict import Verdict


@dataclass
class Link:
    claim: Claim
    head: Term | None
    """The first side of the chain, if this is a later link."""
    memory: Memory
    prose: NearbyProse
    orders: Orders
    by_argument: Callable[[], Verdict | None]
    """What the lines before it say."""
    search: bool = True
    """Look for a slip. Without it, only the ways to uphold the claim are tried."""
    is_last: bool = True
    """It ends its statement, so the words that follow may give its unit."""
    recognised: Binding | None = None
    shown: Claim | None = None
    """The chain's first side with this link's last, if that is what was judged."""
    is_usual_definition: bool = False
    literal_names: set[str] = field(default_factory=set)
    """Those that a `where` brought in, which are a result's own and no aliases."""

    @property
    def is_chained(self) -> bool:
        return self.head is not None

    @property
    def whole(self) -> Claim:
        """From the first side of its chain."""
        return self.claim if self.head is None else self.claim._replace(left=self.head)

    def evaluable(self, claim: Claim) -> Claim:
        return evaluable(claim, self.memory.dependents)

    def for_catalogue(self, claim: Claim) -> Claim:
        """A quantity at a named place, such as N at z = 0, is looked up by its name."""
        left = claim.left
        if left.op == Op.AT and left.args[0].op == Op.NAME:
            left = left.args[0]
        if left.op == Op.APPLY and not any(part.args for part in left.args):
            left = name(left.text)
        return self.evaluable(self._with_where(claim._replace(left=left)))

    def _is_datum(self, told: Claim) -> bool:
        """Tell whether a `where` gives a value to a quantity of the named result, whose symbol then stays."""
        reference, key = self.orders.reference, told.left.text
        if reference is None or key not in self.orders.data:
            return False
        if names_in(told.right):  # z = 0.5 L is no volume
            return not all(map(reference.meanings_of, names_in(told.right)))
        return key_of(key) in reference.spellings or (
            contains(told.right, Op.UNIT) and bool(reference.meanings_of(key))
        )

    def _with_where(self, claim: Claim) -> Claim:
        """With the user's `where` put in, each solved for the name that the claim uses."""
        values: dict[str, Term] = {}
        reference = self.orders.reference
        roots = indexed_roots(claim, [*self.orders.where, *(fact.claim for fact in self.memory.equations())])
        for told in (each for each in self.orders.where if not each.names & roots.keys()):
            if self._is_datum(told):
                continue
            ordered = sorted(told.names & claim.names, key=lambda each: each not in names_in(told.left))
            kept = reference.quantities if reference and told.left.text not in claim.names else set()
            for each in (each for each in ordered if each not in kept):
                if found := told.right if told.left == name(each) else told.solved_for(each):
                    values[each] = found
                    break
                if reference and not reference.meanings_of(each) and (root := implicit_root(each, told)):
                    roots[each] = root
                    break
        values |= {each: substitute(root, values) for each, root in roots.items()}
        indices = {root.args[2].text for root in roots.values()}
        self.literal_names = names_in(*values.values()) - indices
        return claim.substituted(values)
