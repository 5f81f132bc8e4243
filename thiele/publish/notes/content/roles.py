"""What a stated problem says of its own symbols and boundaries, where its author gave no words."""

from collections.abc import Iterator

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.normal_form import normal_form, order_in
from derive.model import Problem, Quantity, name_of
from derive.notation.layout import tree
from thiele.publish.notes import document as doc
from thiele.publish.notes.content.chapter import Chapter

PLACEHOLDERS = ("", "parameter", "result", "solution")
"""What a problem file's symbols are called where it gives no meaning."""


def meaning_of(chapter: Chapter, quantity: Quantity) -> doc.Prose:
    results = chapter.derivation.results.values()
    if quantity.meaning not in PLACEHOLDERS or not results:
        return chapter.prose(quantity.meaning)
    if quantity.meaning == "solution":
        return ["unknown of the problem"]
    if quantity.meaning == "result":
        name = next((each.name for each in results if name_of(each.symbol) == quantity.name), "")
        reference = chapter.reference_to(name)
        return ["result, given by ", reference] if reference else ["result"]
    problem = next(iter(results)).problem
    return next(_roles(chapter, problem, quantity.name), ["parameter of a result"])


def _roles(chapter: Chapter, problem: Problem, name: str) -> Iterator[doc.Prose]:
    """From the most telling on."""

    def holds(part: sp.Basic) -> bool:
        return name in map(str, part.free_symbols)

    if any(holds(end) for unknown in problem.fields for end in problem.region_of(unknown)):
        yield ["sets the place of a boundary"]
    for equation in problem.equations:
        yield from ([words] for part, words in _terms(problem, equation) if holds(part))
    for condition in problem.conditions:
        if condition.equation is not None and holds(condition.equation):
            word, position = chapter.place(condition.variable, condition.point)
            where: doc.Prose = [f" {word} ", chapter.formula(position)]
            unknown, value = condition.equation.args
            if unknown in problem.unknowns and str(value) == name:
                yield ["value of ", chapter.formula(tree.Name(name_of(unknown))), *where]
            yield ["constant in the condition", *where]
    if problem.period is not None and holds(problem.period):
        yield ["sets the period"]


def _terms(problem: Problem, equation: sp.Eq) -> Iterator[tuple[sp.Expr, str]]:
    form = normal_form(equation)
    if equation not in problem.balances:
        yield form.residual, "constant in the balance of a front or a bath"
    derivatives = [part for part in form.symbols if not isinstance(part, AppliedUndef)]
    for order, words in ((2, "diffusion term"), (1, "term with the slope"), (0, "accumulation term")):
        for part in derivatives:
            if sum(order_in(part, x) for x in problem.positions) == order:
                yield form.coefficient(part), f"constant in the {words}"
    yield form.residual, "constant in the source or sink"


def boundaries(chapter: Chapter) -> list[doc.Inline]:
    """A sentence on what happens at each, if that can be said simply of all."""
    from thiele.publish.figures.system.scene import scene_of  # `thiele show` does without Matplotlib

    scene = next(filter(None, map(scene_of, chapter.derivation.results.values())), None)
    if scene is None:
        return []
    places: dict[str, list[doc.Prose]] = {}
    for boundary in scene.boundaries:
        is_held = bool(boundary.conditions) and all(
            isinstance(each, sp.Eq) and each.lhs in scene.problem.fields and not each.rhs.has(AppliedUndef)
            for each in boundary.conditions
        )
        if words := _BOUNDARIES.get("held" if is_held and boundary.kind == "face" else boundary.kind):
            _, position = chapter.place(scene.coordinate, boundary.place)
            places.setdefault(words, []).append([chapter.formula(position)])
        elif boundary.kind != "far":
            return []
    clauses: list[doc.Prose] = [
        [f"{words if count else words.capitalize()} ", *doc.listed(where)]
        for count, (words, where) in enumerate(places.items())
    ]
    joined = [part for clause in clauses[:-1] for part in (*clause, ", ")]
    return [*joined, "and " * bool(joined), *clauses[-1], ". "] if clauses else []


_BOUNDARIES = {
    "held": "the value is given at",
    "wall": "nothing diffuses across",
    "film": "the flux depends on the value at",
    "centre": "the centre lies at",
    "interface": "regions meet at",
    "front": "a front lies at",
}
