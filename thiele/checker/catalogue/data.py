"""Hold a number against a result, at the point that the user's data fix."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from derive.catalogue.data import in_terms_of
from derive.evaluate import Undefined
from derive.evaluate.precise.context import mp, working_digits
from derive.expression.tree import Op, Term, contains, name, names_in, negative, number, walk
from derive.notation.reading.names import key_of
from derive.records import Record
from derive.support.errors import InputError, ThieleError
from derive.units.conversion import si_unit
from numeric.values.forward import value_at
from numeric.values.groups import own_point
from numeric.values.inputs import read_inputs
from thiele.checker.settings import ReferenceResult
from thiele.checker.testing.arithmetic import arithmetic, without_units
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.evaluation import evaluate
from thiele.checker.verdict import Verdict

Data = Mapping[str, str]
"""Amounts by name, as `thiele value` takes them."""


def amount_of(term: Term) -> str | None:
    """Spell a term as a number and a unit, or return None if it is something else."""
    unit = term.args[-1].text if term.op == Op.MULTIPLY and term.args[-1].op == Op.UNIT else ""
    bare = Term(Op.MULTIPLY, term.args[:-1]) if unit else term
    if names_in(bare) or contains(bare, Op.UNIT):
        return None
    with suppress(Undefined), working_digits(70):
        return f"{mp.nstr(evaluate(bare, {}), 60)} {unit}".strip()
    return None


def _in_data(reference: ReferenceResult, record: Record, data: Data) -> tuple[Record, Data]:
    """Put a record in terms of the data, and pick those that it takes."""
    data = {reference.spellings.get(key_of(key), key): amount for key, amount in data.items()}
    asked = in_terms_of(record, data, shared=True)
    return asked, {each.name: data[each.name] for each in asked.parameters if each.name in data}


def fixed_parameters(reference: ReferenceResult, data: Data) -> dict[str, Term]:
    """Find each parameter of the result that the data give or form, in SI."""
    record, fixed = reference.record, {}
    for parameter in record.parameters if data else ():
        others = tuple(each for each in (*record.parameters, *record.spare) if each != parameter)
        with suppress(InputError):
            asked, taken = _in_data(reference, replace(record, parameters=(parameter,), spare=others), data)
            point = read_inputs(asked, taken)
            value = (own_point(asked.forming, point) if asked.forming else point)[parameter.name]
            fixed[parameter.name] = number(value)
    return fixed


def at_point(reference: ReferenceResult, claim: Claim, data: Data, on_page: Data) -> Verdict:
    """Judge a printed number. The page's numbers serve only where the user's own data do not suffice."""
    record = reference.record
    unit = next((node.text for node in walk(claim.right) if node.op == Op.UNIT), None)
    parameters = {name(each.name) for each in record.parameters}
    direct = {key: amount for key, amount in on_page.items() if parameters & set(reference.meanings_of(key))}
    if unit and record.unit and si_unit(unit, record.symbol) != si_unit(record.unit, record.symbol):
        wanted = "has no unit" if record.unit == "1" else f"is in {record.unit}"
        return Verdict(
            "wrong", f"{record.name} {wanted}, and cannot be in {unit}.", "dimensions", record.name
        )
    for given in (data, {**direct, **data}, {**on_page, **data}):
        try:
            asked, taken = _in_data(reference, record, given)
            found = value_at(asked, read_inputs(asked, taken), None, unit).values
        except ThieleError as error:
            refusal = error
            continue
        trues = (negative(number(each[1:])) if each[0] == "-" else number(each) for each in found)
        verdicts = [arithmetic(Claim(true, without_units(claim.right), claim.relation)) for true in trues]
        verdict = max(verdicts, key=lambda each: each.upheld)  # of several steady states, any may be meant
        point = ", ".join(f"{key} = {amount}" for key, amount in taken.items())
        shown = unit or record.unit
        proviso = record.name + f" at {point}" * bool(point) + f", in {shown}" * (shown not in (None, "1"))
        return replace(verdict.qualified(f"For {proviso}"), against=record.name)
    reason = f"It is one value of {record.name}. Say at which point with --where. {refusal}"
    return Verdict("undecided", reason, against=record.name)
