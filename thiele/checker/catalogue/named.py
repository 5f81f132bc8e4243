"""Judge a claim against the result that the user has named."""

from thiele.checker.catalogue.against import against
from thiele.checker.catalogue.data import Data
from thiele.checker.catalogue.problem import as_profile
from thiele.checker.settings import ReferenceResult
from thiele.checker.testing.claim import Claim
from thiele.checker.verdict import Verdict


def against_named(
    reference: ReferenceResult, claim: Claim, data: Data, literal: set[str], search: bool
) -> Verdict:
    """The profile of a user's problem is judged by the problem itself, which names what is broken."""
    record = reference.record
    is_profile = record.short_name == "profile" and not record.origin.settings()
    profile = as_profile(reference, claim) if is_profile else None
    if profile is None:
        return against(reference, claim, data, literal, search)
    if profile.upheld or record.solver or not search:
        return profile
    limit = against(reference, claim, data, literal, search=False)
    if not limit.upheld:
        return profile
    return limit.adding(profile.reason) if claim.relation == "≈" else profile.adding(limit.reason)
