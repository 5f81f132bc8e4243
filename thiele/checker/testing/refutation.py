"""Put a counterexample and a mend into words."""

from collections.abc import Sequence

from derive.evaluate.precise.context import mp, working_digits
from derive.expression.tree import BINDERS, ZERO, Op, names_in
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.edits import Edit
from thiele.checker.testing.evaluation import Values, evaluate
from thiele.checker.testing.trial import SCREENING_DIGITS, Trial, TrialSample
from thiele.checker.verdict import Counterexample, Verdict


def refuted(
    opening: str,
    trial: Trial,
    claim: Claim,
    differences: Sequence[TrialSample],
    edit: Edit | None,
    against: str | None = None,
) -> Verdict:
    sample = max(differences, key=_plainness)
    with working_digits(SCREENING_DIGITS):
        values = trial.values(sample.point)
        left, right = (evaluate(side, values) for side in claim.sides) if ZERO in claim else sample[1:3]
    explicit = trial.subject and claim.left.op == Op.NAME and trial.subject not in names_in(claim.right)
    point = _point(trial, values, names_in(claim.right) if explicit else claim.names)
    digits = next((count for count in range(4, 40) if mp.nstr(left, count) != mp.nstr(right, count)), 40)
    wording = (
        "it gives {1}, but the true value is {0}"
        if explicit
        else "the left side is {0}, but the right is {1}"
    )
    sentence = wording.format(mp.nstr(left, digits), mp.nstr(right, digits))
    sentence = f"At {_listed(point)} {sentence}" if point else sentence.capitalize()
    return _wrong(f"{opening} {sentence}.", edit, against, Counterexample.of(point, right, left))


def _plainness(sample: TrialSample) -> float:
    """A difference of a third is plain enough, and the first such point is the most ordinary."""
    return min(0.3, abs(sample.left - sample.right) / (abs(sample.left) + abs(sample.right)))


def _point(trial: Trial, values: Values, names: set[str]) -> Values:
    return {
        name: values[name] for name in sorted({*names, *trial.unwritten}, key=lambda x: (x.casefold(), x))
    }


def _listed(point: Values) -> str:
    return ", ".join(f"{name} = {mp.nstr(value, 4)}" for name, value in point.items())


def without_value(
    opening: str, trial: Trial, claim: Claim, edit: Edit | None, against: str
) -> Verdict | None:
    """Wrong, if plain arithmetic on ordinary values never gives a real number, as under a root of -1."""
    values = trial.first_values(Claim(ZERO, ZERO))
    calculus = any(node.op in BINDERS for node in claim.nodes())
    if values is None or trial.subject is None or trial.first_values(claim) or (calculus and not edit):
        return None
    point, true = _point(trial, values, claim.names - {trial.subject}), values[trial.subject]
    reason = f"{opening} At {_listed(point)} it has no real value, but the true value is {mp.nstr(true, 4)}."
    return _wrong(reason, edit, against, Counterexample.of(point, None, true))


def _wrong(reason: str, edit: Edit | None, against: str | None, counterexample: Counterexample) -> Verdict:
    reason += f" The likely slip: {edit.slip}." if edit else ""
    return Verdict("wrong", reason, "counterexample", against, edit and str(edit.claim), counterexample)
