"""The transient equations for A + νB, which surface renewal and the second-order topic share."""

from sympy import Eq, oo, sqrt

from derive.model import Problem, Step
from derive.steps import NON_NEGATIVE, Blackboard, between

LEVEL = "mol/m^3"


def declare_reactants(d: Blackboard) -> None:
    d.symbol("D_A", "D_A", "diffusivity of A", "m^2/s", typical=(1e-9, 4e-9))
    d.symbol("D_B", "D_B", "diffusivity of B", "m^2/s", typical=(1e-9, 4e-9))
    d.symbol("k", "k", "second-order rate constant", "m^3/(mol s)")
    d.symbol("nu", r"\nu", "moles of B per mole of A", typical=(1, 2))
    d.symbol("C_Ai", "C_{Ai}", "concentration of A at the interface", LEVEL)
    d.symbol("C_Bb", "C_{Bb}", "concentration of B in the bulk", LEVEL)
    d.symbol("x", "x", "distance from the interface", "m", NON_NEGATIVE)
    d.function("C_A", "C_A", "concentration of A", LEVEL)
    d.function("C_B", "C_B", "concentration of B", LEVEL)
    d.function("a", "a", "scaled concentration of A", domain=between(0, 1))
    d.function("b", "b", "scaled concentration of B", domain=between(0, 1))
    d.symbol("Ha", r"\mathrm{Ha}", "Hatta number", domain=NON_NEGATIVE, typical=(0.5, 20))
    d.symbol("q", "q", "supply of B over supply of A", typical=(0.5, 20))
    d.symbol("r", "r", "diffusivity of B over that of A", typical=(0.3, 3))
    d.symbol("xi", r"\xi", "scaled depth", domain=NON_NEGATIVE)
    d.symbol("theta", r"\theta", "scaled age")


def groups(d: Blackboard) -> list[Step]:
    """Define Ha and q."""
    Ha, q, D_A, D_B, k, k_L, nu, C_Ai, C_Bb = d.declared(
        "Ha", "q", "D_A", "D_B", "k", "k_L", "nu", "C_Ai", "C_Bb"
    )
    return [
        d.define(Ha, sqrt(k * C_Bb * D_A) / k_L, "The Hatta number compares reaction with mass transfer."),
        d.define(q, D_B * C_Bb / (nu * D_A * C_Ai), "This group compares how fast B and A can be supplied."),
    ]


def scaled_element(d: Blackboard, defined_groups: list[Step] | None = None) -> tuple[Problem, Step]:
    """Scale a surface element by the time and depth that k_L sets. Return its problem and B's equation."""
    D_A, D_B, k, nu, C_Ai, C_Bb, x = d.declared("D_A", "D_B", "k", "nu", "C_Ai", "C_Bb", "x")
    t, k_L, Ha, q, r, xi, theta = d.declared("t", "k_L", "Ha", "q", "r", "xi", "theta")
    C_A, C_B = (function(x, t) for function in d.declared("C_A", "C_B"))
    a, b = (function(xi, theta) for function in d.declared("a", "b"))

    rate = k * C_A * C_B
    gas = d.assume(
        Eq(C_A.diff(t), D_A * C_A.diff(x, 2) - rate), "In a surface element, A diffuses and reacts."
    )
    liquid = d.assume(
        Eq(C_B.diff(t), D_B * C_B.diff(x, 2) - nu * rate), "So does B, {nu} moles for each of A."
    )
    scales = [
        d.define(theta, t * k_L**2 / D_A, "Measure age against the time that {k_L} sets."),
        d.define(xi, x * k_L / D_A, "Measure depth against the distance that A diffuses in that time."),
        d.define(a, C_A / C_Ai, "Scale A by its value at the interface."),
        d.define(b, C_B / C_Bb, "Scale B by its value in the bulk."),
        *(defined_groups or groups(d)),
        d.define(r, D_B / D_A, "Unlike in a film, the ratio of diffusivities also counts by itself."),
    ]
    form = Eq(a.diff(theta), a.diff(xi, 2) - Ha**2 * a * b)
    for_a = d.rescale(gas, scales, "The square of {Ha}, often written M, weighs the reaction for A.", form)
    form = Eq(b.diff(theta) / r, b.diff(xi, 2) - Ha**2 / q * a * b)
    for_b = d.rescale(liquid, scales, "For B that weight is divided by {q}.", form)
    conditions = [
        d.condition(theta, 0, Eq(a, 0), "A fresh element holds no A."),
        d.condition(theta, 0, Eq(b, 1), "It holds B as the bulk does."),
        d.condition(xi, 0, Eq(a, 1), "The interface is saturated with A."),
        d.condition(xi, 0, Eq(b.diff(xi), 0), "B does not evaporate."),
        d.condition(xi, oo, Eq(a, 0), "A does not get far."),
        d.condition(xi, oo, Eq(b, 1), "B is undisturbed far below."),
    ]
    return d.problem(for_a, for_b, *conditions, space=(xi, 0, oo), time=theta), for_b
