"""Is an unequal claim still an approximation: close throughout, or an expansion cut short?"""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import NamedTuple

from derive.evaluate import Undefined
from derive.evaluate.precise.comparing import close
from derive.evaluate.precise.context import mp, working_digits
from derive.expression.tree import ONE, ZERO, Op, Term, name, names_in, number, product, rebuild
from derive.notation.layout.terms import spell
from derive.support.iteration import bisection
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.edits import Edit, changed, search, swapped_functions
from thiele.checker.testing.evaluation import Real, evaluate
from thiele.checker.testing.rounding import unrounded
from thiele.checker.testing.trial import Point, Trial, TrialAxis

CLOSE = 0.1
_DIGITS = 60
_APPROACH: tuple[float, ...] = (0.3, 0.1, 0.03, 1e-2, 1e-3, 1e-4, 1e-6)
_SETTLED = 1e-5
_NUDGE = number("1.01")


class AxisEnd(NamedTuple):
    axis: TrialAxis
    upper: bool

    def near(self, base: Point, closeness: float) -> Point:
        return {**base, self.axis.name: self.axis.towards(self.upper, closeness)}


def approximation(trial: Trial, claim: Claim) -> str | None:
    """How good the claim is, if it is an approximation."""
    return within_throughout(trial, claim) or expansion(trial, claim)


def _error(trial: Trial, claim: Claim, point: Point) -> float:
    """Relative to the true value. A large one is believed only if more digits confirm it."""
    before = None
    for digits in (20, 30) if claim.is_slow else (_DIGITS, 3 * _DIGITS, 10 * _DIGITS):
        with working_digits(digits):
            true, claimed = trial.true_and_claimed(claim, trial.values(point))
            if not true or not mp.isfinite(true):
                raise Undefined
            error = min(float(abs(claimed / true - 1)), 1e300)
        if error <= CLOSE or (
            before is not None and (claimed or abs(true) > 1e-50) and close(error, before, 1e-6)
        ):
            return error
        before = error
    raise Undefined


def _errors(trial: Trial, claim: Claim, points: Iterable[Point]) -> Iterator[tuple[float, Point]]:
    for point in points:
        with suppress(Undefined):
            yield _error(trial, claim, point), point


def _sweep(trial: Trial) -> Iterator[Point]:
    """Ordinary points, then each axis from end to end, then corners."""
    yield from trial.points(4)
    per_decade, decades, corners = (2, 3, 20) if trial.by_solver or trial.is_costly else (4, 6, 60)
    for base in trial.points(1):
        for end in _ends(trial):
            yield from (
                end.near(base, 10 ** (-step / per_decade)) for step in range(per_decade * decades + 1)
            )
            yield from (end.near(base, closeness) for closeness in (1e-9, 1e-12) if not trial.by_solver)
    yield from trial.points(corners if len(trial.axes) > 1 else 0, decades / 2)


def _ends(trial: Trial) -> list[AxisEnd]:
    """The last parameter first, as that is usually the modulus or the rate constant."""
    return [AxisEnd(axis, upper) for axis in reversed(trial.axes) for upper in (True, False)]


def within_throughout(trial: Trial, claim: Claim) -> str | None:
    errors: list[tuple[float, Point]] = []
    for tried, point in enumerate(_sweep(trial), 1):
        errors += _errors(trial, claim, [point])
        if errors[-1][0] > CLOSE if errors else tried > 8:
            return None
    if len(errors) < tried / 3:
        return None
    worst, point = max(errors, key=lambda pair: pair[0])
    if close(worst, min(error for error, _ in errors), 1e-3):
        return f"It is off by {_percent(worst)} throughout."
    for stride in (1.5, 1.25, 1.1, 1.04):
        for axis in trial.axes:
            nearby = [{**point, axis.name: point[axis.name] * factor} for factor in (stride, 1 / stride)]
            inside = [each for each in nearby if not axis.bounded or each[axis.name] < 1]
            worst, point = max([(worst, point), *_errors(trial, claim, inside)], key=lambda pair: pair[0])
    if worst > CLOSE:
        return None
    where = ", ".join(f"{axis} = {mp.nstr(value, 3)}" for axis, value in _shown(trial, claim, point).items())
    return f"Its worst error is {_percent(worst)}, near {where}."


def _shown(trial: Trial, claim: Claim, point: Point) -> dict[str, float]:
    values = trial.values(point)
    names = claim.names.union(trial.unwritten) - {trial.subject}
    return {each: values[each] for each in sorted(names)} or trial.axis_values(point)


def _percent(error: float) -> str:
    return f"{100 * error:.2g}%" if error > 1e-6 else f"{error:.1e} of the value"


def _nudges(term: Term, parent: Term | None) -> Iterator[tuple[Term, str]]:
    if term != ZERO and not (parent and parent.text.startswith("bessel") and parent.args[0] is term):
        yield product(_NUDGE, term), ""


def _variants(trial: Trial, claim: Claim) -> list[tuple[Claim, float]]:
    """The claim with each piece disturbed, and by how much."""
    without_functions = rebuild(
        claim.right, lambda node: ONE if node.op == Op.CALL and node.text != "sqrt" else node
    )
    found = [(edit, 0.01) for edit in changed(claim, _nudges)]
    found += [
        (edit, 1.0)
        for edit in (*changed(claim, swapped_functions), Edit(claim._replace(right=without_functions), ""))
    ]
    implicit = trial.subject in names_in(claim.right)
    return [
        (edit.claim, size)
        for edit, size in found
        if (implicit or edit.claim.left == claim.left) and not edit.slip.endswith("each time")
    ]


def _earned_end(trial: Trial, claim: Claim) -> AxisEnd | None:
    """The end at which the claim's error falls faster than the effect of any piece of it.

    That is what makes it an expansion cut short. A misprinted piece also leaves the limit intact if it
    is small there, but then the error is as large as the piece.
    """
    written = names_in(*(trial.meanings.get(each, name(each)) for each in claim.names - {trial.subject}))
    fallback = None
    for end in sorted(_ends(trial), key=lambda end: end.axis.name in written):
        with suppress(Undefined), working_digits(25 if claim.is_slow else _DIGITS):
            if all(_is_earned(trial, claim, end, base) for base in trial.points(2)):
                # If it is as good at the other end, the sample point may be near the end of another axis.
                opposite = end._replace(upper=not end.upper).near(next(trial.points(1)), 0.01)
                if not any(error < 1e-12 for error, _ in _errors(trial, claim, [opposite])):
                    return end
                fallback = fallback or end
    return fallback


def _as_expansion(trial: Trial, claim: Claim) -> tuple[Claim, AxisEnd] | None:
    """Find the form in which the claim is an expansion, and the end at which it is one.

    Its decimals may be unrounded there, and it may be solved for the subject, as 1 - F loses every digit.
    """
    solved = trial.subject and claim.left.op != Op.NAME and claim.solved_for(trial.subject)
    forms = (
        [claim, Claim(name(trial.subject), solved, claim.relation)] if trial.subject and solved else [claim]
    )
    for form in forms:
        if earned := _earned_end(trial, form):
            return form, earned
    for end in _ends(trial) if not claim.is_slow else ():
        exact = unrounded(trial, forms[-1], end.near)
        if exact and (earned := _earned_end(trial, exact)):
            return exact, earned
    return None


def _is_earned(trial: Trial, claim: Claim, end: AxisEnd, base: Point) -> bool:
    def sides(variant: Claim, closeness: float) -> tuple[Real, Real]:
        return trial.true_and_claimed(variant, trial.values(end.near(base, closeness)))

    def ratio(variant: Claim, closeness: float) -> Real:
        true, claimed = sides(variant, closeness)
        if not true:
            raise Undefined
        return claimed / true

    def is_within_reach(closeness: float) -> bool:
        with suppress(Undefined):
            return bool(ratio(claim, closeness))
        return False

    def effects(variants: list[tuple[Claim, float]], closeness: float) -> Iterator[tuple[Real, Claim, float]]:
        own = ratio(claim, closeness)
        for variant, size in variants:
            with suppress(Undefined):
                yield abs(ratio(variant, closeness) - own) / size, variant, size

    floor, approach = (1e-6, _APPROACH[:5]) if trial.by_solver else (10 ** (-mp.dps * 2 / 3), _APPROACH)
    while trial.by_solver and len(approach) > 3 and not is_within_reach(approach[-1]):
        approach = approach[:-1]
    if abs(ratio(claim, approach[-1]) - 1) > 0.02:
        return False
    # An exponential may have died before the approach begins, and every piece of it would seem not to matter.
    while not end.axis.bounded and approach[0] < 1e4 and abs(ratio(claim, approach[0]) - 1) < _SETTLED:
        if not is_within_reach(2.5 * approach[0]):
            break
        approach = (2.5 * approach[0], *approach)
    # Some pieces matter nowhere, such as a 1 under an exponent.
    noise = 10 ** (-mp.dps * 5 / 6)
    variants = [found[1:] for found in effects(_variants(trial, claim), approach[0]) if found[0] > noise]
    varies = not close(sides(claim, approach[0])[1], sides(claim, approach[1])[1], 1e-12)
    shares = []
    for closeness in approach:
        with suppress(Undefined):
            true, claimed = sides(claim, closeness)
            least = min((found[0] for found in effects(variants, closeness)), default=0)
            if varies:
                least = min(least, 100 * abs((sides(claim, closeness / 1.01)[1] - claimed) / true))
            if least < floor:
                break
            shares.append(abs(claimed / true - 1) / least)
    return (
        len(shares) > 1
        and shares[-1] < 0.02
        and (shares[-1] <= shares[-2] / 1.5 or shares[-1] < (1e-5 if trial.by_solver else 1e-15))
    )


def expansion(trial: Trial, claim: Claim) -> str | None:
    found = _as_expansion(trial, claim)
    if found is None:
        return None
    form, end = found
    at_end = _errors(trial, claim, [end.near(next(trial.points(1)), 1e-6)])
    has_exponential = any(node.text == "exp" for node in form.nodes())
    if form == claim or not has_exponential or any(error <= 0.01 for error, _ in at_end):
        return _ranges(trial, claim, end)
    # A rounded exponent spoils a decaying value at the very end, so the range is that of the exact one.
    is_refitted = any(node.op == Op.NUMBER and node not in form.nodes() for node in claim.nodes())
    return _ranges(trial, form, end) + " That is with its decimals unrounded." * is_refitted


def _ranges(trial: Trial, claim: Claim, end: AxisEnd) -> str:
    base = next(trial.points(1))
    # In the writer's own symbol, if that is just a multiple of the axis.
    written = [each for each in sorted(claim.names) if trial.meanings.get(each) == name(end.axis.name)]
    if not written and len(trial.axes) == 1:
        written = [each for each in sorted(claim.names - {trial.subject}) if each in trial.meanings]
    shown = written[0] if written else end.axis.name

    def value_at(point: Point) -> float:
        return float(evaluate(trial.meanings[shown] if written else name(shown), trial.axis_values(point)))

    rising = value_at(end.near(base, 0.01)) > value_at(end.near(base, 0.1))
    ranges = []
    for tolerance in (0.01, CLOSE):
        edge = _edge(trial, claim, end, base, tolerance)
        if edge is None:
            ranges.append(f"within {tolerance:.0%} throughout")
        elif edge:
            span = f"{shown} {'>' if rising else '<'} {_inside(value_at(edge), rising):.3g}"
            ranges.append(f"within {tolerance:.0%} for {span}")
    others = {
        each: value
        for each, value in _shown(trial, claim, base).items()
        if end.axis.name not in names_in(trial.meanings.get(each, name(each)))
    }
    fixed = ", ".join(f"{each} = {mp.nstr(value, 3)}" for each, value in others.items())
    limit = (
        f"{shown} near {spell(end.axis.high)}"
        if end.axis.bounded and rising
        else f"{'large' if rising else 'small'} {shown}"
    )
    sized = (
        f" (at {fixed})"
        if fixed and names_in(*(trial.meanings.get(each, name(each)) for each in others))
        else ""
    )
    return f"It holds for {limit}: {', and '.join(ranges) or 'no range was found'}{sized}."


def _inside(edge: float, is_lower_end: bool) -> float:
    """To three digits, rounded into the range."""
    return float(Context(3, ROUND_CEILING if is_lower_end else ROUND_FLOOR).create_decimal(f"{edge:.4g}"))


def _edge(trial: Trial, claim: Claim, end: AxisEnd, base: Point, tolerance: float) -> Point | None:
    """Walk away from the end to where the error first passes the tolerance.

    That is None if it never does, and an empty point if it does so from the start.
    """

    def point(place: float) -> Point:
        return (end if place < 0 else end._replace(upper=not end.upper)).near(base, 10 ** -abs(place))

    def good(place: float) -> bool:
        return all(error <= tolerance for error, _ in _errors(trial, claim, [point(place)]))

    reach = 3 if trial.by_solver else 6
    outside = next((step / 2 for step in range(-2 * reach, 2 * reach + 1) if not good(step / 2)), None)
    if outside is None:
        return None
    if outside == -reach:
        return {}
    inside, _ = bisection(good, outside - 0.5, outside, 15)
    return point(inside)


def mend_to_expansion(trial: Trial, claim: Claim, acceptable: Callable[[Claim], bool]) -> Edit | None:
    """The edit of the right side that makes it an expansion. Leaving out a term is the last resort."""

    def works(edit: Edit, drops_term: bool) -> bool:
        fits = edit.claim.left == claim.left and edit.slip.startswith("the term") == drops_term
        return fits and acceptable(edit.claim) and bool(_earned_end(trial, edit.claim)) and varies(edit.claim)

    def varies(edited: Claim) -> bool:
        values = [sample.right for sample in trial.samples(edited, 2)]
        return len(values) == 2 and not close(values[0], values[1], 1e-9)

    edit = search(claim, lambda edit: works(edit, False)) or search(claim, lambda edit: works(edit, True))
    return edit and edit._replace(claim=edit.claim._replace(relation="≈"))


def end_named_in(quality: str) -> tuple[str, bool] | None:
    """From what `expansion` has said: the symbol, and whether the formula holds where that is large."""
    found = re.search(r"It holds for (large|small) (\w+):", quality)
    return (found[2], found[1] == "large") if found else None
