"""Put a counterexample and a mend into words."""

from collections.abc import Sequence

from numeric.judging.finding import Verdict
from numeric.judging.testing.claim import Claim
from numeric.judging.testing.edits import Edit
from numeric.judging.testing.trial import Sample, Trial


def refuted(
    opening: str,
    trial: Trial,
    claim: Claim,
    differences: Sequence[Sample],
    edit: Edit | None,
    against: str | None = None,
) -> Verdict:
    counterexample, sentence = trial.counterexample(claim, differences)
    reason = f"{opening} {sentence}" + (f" The likely slip: {edit.slip}." if edit else "")
    return Verdict(
        "wrong", reason, "counterexample", against, str(edit.claim) if edit else None, counterexample
    )
