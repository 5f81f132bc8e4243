"""A formula against the result that the user has named."""

from derive.expression.tree import Op, names_in
from thiele.checker.catalogue.binding import bindings
from thiele.checker.catalogue.named import against_named
from thiele.checker.context.functions import is_opaque
from thiele.checker.context.memory import formulas_of, is_condition
from thiele.checker.link import Link
from thiele.checker.verdict import Verdict


def is_about_named_result(link: Link) -> bool:
    reference = link.orders.reference
    if reference is None or link.orders.insistent:
        return reference is not None
    return not is_condition(link.whole) and any(bindings(reference, link.for_catalogue(link.whole), False))


def named_result(link: Link) -> Verdict:
    reference, claim = link.orders.reference, link.whole
    assert reference
    given = {each: fact.claim.right for each, fact in link.memory.numbers().items()}
    given |= {told.left.text: told.right for told in link.orders.where if not names_in(told.right)}
    parameters = reference.record.parameters
    if claim.left.op == Op.APPLY and len(claim.left.args) == len(parameters) == 1 and not claim.names:
        given[parameters[0].name] = claim.left.args[0]
    ready = link.for_catalogue(claim)
    formulas = formulas_of(link.memory.definitions_of(names_in(ready.right) - reference.quantities))
    usable = {
        each: term
        for each, term in formulas.items()
        if not reference.meanings_of(each) or all(map(reference.meanings_of, names_in(term)))
    }
    ready = link.evaluable(ready.substituted(usable))
    if is_opaque(ready):
        return Verdict("definition", "It is written in unknown functions, so it has no value to compare.")
    return against_named(reference, ready, given, link.literal_names, link.search)
