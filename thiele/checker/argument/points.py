"""Draw random points at which a few equations all hold."""

import random
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

from derive.expression.tree import Op, name, names_in
from thiele.checker.argument.equation import EXACT, Equation
from thiele.checker.argument.jets import jet_of
from thiele.checker.testing.complex_values import FAILURES, Point, size_of, value_of

_WHOLE_NUMBERS = (3, 2, 5, 4, 1, 7, 6)
_NEWTON_STEPS = 14
_MOST_FALSE_STARTS = 3
_FAR = 1e9


class PremiseSystem:
    """Each equation gives one atom: by a formula where it can, and otherwise by Newton's method."""

    def __init__(self, equations: Sequence[Equation], indices: Collection[str] = ()) -> None:
        self.equations, self.indices = equations, indices
        self.atoms = sorted({atom for equation in equations for atom in equation.atoms})
        self.by_formula: list[tuple[str, Equation]] = []
        self.coupled = list(equations)
        while found := self._last_to_solve():
            self.by_formula.insert(0, found)
            self.coupled.remove(found[1])
        self.unknowns = self._matched()

    def _preferred(self, equation: Equation) -> list[str]:
        """What stands alone on the left is solved for first, so that the other atoms stay positive."""

        def rank(atom: str) -> tuple[bool, bool, int, str]:
            jet = jet_of(atom)
            is_variable = atom in equation.source.variation.variables
            return equation.claim.left != name(atom), is_variable, -len(jet.orders) - len(jet.places), atom

        return sorted((each for each in equation.essential if each not in self.indices), key=rank)

    def _last_to_solve(self) -> tuple[str, Equation] | None:
        counts = Counter(atom for equation in self.coupled for atom in equation.atoms)
        for equation in self.coupled:
            for atom in self._preferred(equation):
                if counts[atom] == 1 and atom in equation.solutions:
                    return atom, equation
        return None

    def _matched(self) -> list[str] | None:
        owners: dict[str, Equation] = {}
        awkward = Counter(atom for equation in self.coupled for atom in equation.awkward)

        def claim_atom(equation: Equation, seen: set[str]) -> bool:
            for atom in sorted(self._preferred(equation), key=awkward.__getitem__):
                if atom not in seen:
                    seen.add(atom)
                    if atom not in owners or claim_atom(owners[atom], seen):
                        owners[atom] = equation
                        return True
            return False

        return list(owners) if all(claim_atom(each, set()) for each in self.coupled) else None

    def points(
        self, others: Collection[str], tries: int, signed: bool = False, scale: float = 1
    ) -> Iterator[Point]:
        """With values for the `others` too. Unless `signed`, the free atoms are positive."""
        if self.unknowns is None or self._is_slow():
            return
        chance = random.Random(7 + signed)
        atoms = sorted({*self.atoms, *others})
        false_starts = 0
        for attempt in range(tries):
            # Shares below 1 and ratios above it are both common under a root or a logarithm.
            low, high = (0.3, 2.5) if attempt % 3 == 2 else (0.15, 0.95)
            point: dict[str, complex] = {each: scale * chance.uniform(low, high) for each in atoms}
            if signed:
                point = {each: value * chance.choice((1, -1)) for each, value in point.items()}
            for offset, index in enumerate(sorted(self.indices)):
                point[index] = _WHOLE_NUMBERS[(attempt + 3 * offset) % len(_WHOLE_NUMBERS)]
            try:
                is_found = self._completed(point)
            except FAILURES:
                is_found = False
            if is_found:
                yield point
            false_starts += -tries if is_found else 1
            if false_starts == _MOST_FALSE_STARTS:
                return

    def _is_slow(self) -> bool:
        """Newton's method would have to go through a quadrature at each step."""
        nodes = (node for each in self.coupled if each.tolerance > EXACT for node in each.claim.nodes())
        inside = names_in(*(node for node in nodes if node.op == Op.INTEGRAL))
        return len(self.coupled) > 1 and bool(inside.intersection(self.unknowns or ()))

    def _completed(self, point: dict[str, complex]) -> bool:
        if self.coupled:
            self._newton(point)
        for atom, equation in self.by_formula:
            point[atom] = value_of(equation.solutions[atom], point)
        for equation in self.equations:
            size = sum(size_of(side, point) for side in equation.claim.sides)
            if not abs(equation.residual(point)) <= 0.01 * equation.tolerance * size + 1e-14:
                return False
        return all(abs(value) < 1e30 for value in point.values())

    def _newton(self, point: dict[str, complex]) -> None:
        import numpy as np

        assert self.unknowns
        for atom in self.unknowns:
            point[atom] += 0.05j
        sizes: list[float] = []
        for _ in range(_NEWTON_STEPS):
            residuals = [equation.residual(point) for equation in self.coupled]
            sizes.append(max(map(abs, residuals)))
            if sizes[-1] < 1e-14:
                break
            if len(sizes) > 5 and sizes[-1] > max(0.1 * sizes[-4], 1e-9):
                raise ArithmeticError
            slopes = np.zeros((len(residuals), len(residuals)), complex)
            for column, atom in enumerate(self.unknowns):
                here = point[atom]
                nudge = 1e-7 * (abs(here) + 1e-3)
                point[atom] = here + nudge
                for row, equation in enumerate(self.coupled):
                    if atom in equation.atoms:
                        slopes[row, column] = (equation.residual(point) - residuals[row]) / nudge
                point[atom] = here
            steps = np.linalg.solve(slopes, residuals).tolist()
            for atom, step in zip(self.unknowns, steps, strict=True):
                point[atom] -= step
            if not max(map(abs, steps)) < _FAR:
                raise ArithmeticError
            if all(
                abs(step) < 1e-12 * (abs(point[atom]) + 1e-3)
                for atom, step in zip(self.unknowns, steps, strict=True)
            ):
                break
        for atom in self.unknowns:
            value = point[atom]
            point[atom] = value.real if abs(value.imag) < 1e-11 * abs(value) else value


def is_degenerate(first: Point, second: Point, equations: Sequence[Equation]) -> bool:
    """Lines that contradict each other can force an atom to one value, and then anything seems to follow."""
    placed = [each for each in equations if any(move.kind == "place" for move in each.moves)]
    fixed = {
        atom for each in equations if len(each.essential) == 1 or each in placed for atom in each.essential
    }
    paired = {atom for each in equations if len(each.essential) == 2 for atom in each.essential}
    atoms = sorted({atom for each in equations for atom in each.essential} - fixed)

    def same(one: complex, other: complex) -> bool:
        return abs(one - other) < 1e-7 * (abs(one) + 1e-2)

    if any(same(first[atom], second[atom]) for atom in atoms if not (fixed and atom in paired)):
        return True
    pairs = (pair for pair in combinations(atoms, 2) if not paired.issuperset(pair))
    return not placed and any(same(first[a], first[b]) and same(second[a], second[b]) for a, b in pairs)
