"""Draw random points at which a few equations all hold."""

import random
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations
from operator import sub

from derive.expression.tree import Op, name, names_in
from derive.support.iteration import newton
from thiele.checker.argument.equation import EXACT, Equation
from thiele.checker.argument.jets import jet_of
from thiele.checker.testing.complex_values import FAILURES, Point, size_of, value_of

_WHOLE_NUMBERS = (3, 2, 5, 4, 1, 7, 6)
_NEWTON_STEPS = 14
_MOST_FALSE_STARTS = 3
_LONGEST_STEP = 1e9


class PremiseSystem:
    """Equations that are each solved for one atom: by a formula if there is one, or by Newton's method."""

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
        """Rank the atoms to solve for. One alone on the left is first, so that the others stay positive."""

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
        """Match each coupled equation with an unknown of its own, by augmenting paths."""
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
        """Yield solutions, with values for the `others` too. Unless `signed`, free atoms are positive."""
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
        """Tell whether Newton's method would need a quadrature at each step."""
        nodes = (node for each in self.coupled if each.tolerance > EXACT for node in each.claim.nodes())
        inside = names_in(*(node for node in nodes if node.op == Op.INTEGRAL))
        return len(self.coupled) > 1 and bool(inside.intersection(self.unknowns or ()))

    def _completed(self, point: dict[str, complex]) -> bool:
        if self.coupled:
            self._solve_coupled(point)
        for atom, equation in self.by_formula:
            point[atom] = value_of(equation.solutions[atom], point)
        for equation in self.equations:
            size = sum(size_of(side, point) for side in equation.claim.sides)
            if not abs(equation.residual(point)) <= 0.01 * equation.tolerance * size + 1e-14:
                return False
        return all(abs(value) < 1e30 for value in point.values())

    def _solve_coupled(self, point: dict[str, complex]) -> None:
        """Move the point by Newton's method, from just off the real axis. The caller tests where it ends."""
        import numpy as np

        unknowns = self.unknowns or []
        norms: list[float] = []

        def correction(values: list[complex]) -> tuple[list[complex], float]:
            point.update(zip(unknowns, values, strict=True))
            residuals = [equation.residual(point) for equation in self.coupled]
            norms.append(max(map(abs, residuals)))
            if norms[-1] < 1e-14:
                return [0] * len(values), 0
            if len(norms) > 5 and norms[-1] > max(0.1 * norms[-4], 1e-9):
                raise ArithmeticError
            jacobian = np.zeros((len(residuals), len(residuals)), complex)
            for column, (atom, value) in enumerate(zip(unknowns, values, strict=True)):
                delta = 1e-7 * (abs(value) + 1e-3)
                point[atom] = value + delta
                for row, equation in enumerate(self.coupled):
                    if atom in equation.atoms:
                        jacobian[row, column] = (equation.residual(point) - residuals[row]) / delta
                point[atom] = value
            steps = np.linalg.solve(jacobian, residuals).tolist()
            if not max(map(abs, steps)) < _LONGEST_STEP:
                raise ArithmeticError
            return steps, max(abs(dx) / (abs(x - dx) + 1e-3) for x, dx in zip(values, steps, strict=True))

        start = [point[atom] + 0.05j for atom in unknowns]
        root, _ = newton(start, correction, 1e-12, _NEWTON_STEPS, lambda x, step: list(map(sub, x, step)))
        for atom, value in zip(unknowns, root, strict=True):
            point[atom] = value.real if abs(value.imag) < 1e-11 * abs(value) else value


def is_degenerate(first: Point, second: Point, equations: Sequence[Equation]) -> bool:
    """Tell whether two solutions share a value, as when the lines contradict and all seems to follow."""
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
