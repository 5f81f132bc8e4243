from dataclasses import replace

from sympy import Eq, Integral, S, Subs, exp, oo, pi, sinh, sqrt, tanh

from derive.laws.glossary import usual_names
from derive.model import Approximation, Asymptote, Condition, Derivation, Problem, Step
from derive.records.settings import Convention, Setting
from derive.steps import NON_NEGATIVE, Blackboard, between
from derive.topics import result_of
from derive.topics._two_reactants import declare_reactants, groups, scaled_element


def derive() -> Derivation:
    d = Blackboard(
        "second_order",
        "Absorption with a second-order reaction",
        "Gas A dissolves and reacts with B, which must diffuse up from the bulk. A fast reaction depletes B "
        "near the interface, and that caps the enhancement factor {E}.",
        [
            "The reaction is irreversible, and of first order in each reactant.",
            "B does not evaporate, and the bulk holds no A.",
            "The gas side offers no resistance.",
        ],
    )
    declare_reactants(d)
    D_A, D_B, k, nu, C_Ai, C_Bb, x, Ha, q = d.declared(
        "D_A", "D_B", "k", "nu", "C_Ai", "C_Bb", "x", "Ha", "q"
    )
    k_L = d.symbol("k_L", "k_L", "mass transfer coefficient without reaction", "m/s")
    zeta = d.symbol("zeta", r"\zeta", "scaled depth in the film", domain=between(0, 1))
    E_inf = d.symbol(
        "E_inf", r"E_\infty", "instantaneous enhancement factor", "1", between(1, oo, "()"), (2, 30)
    )
    E = d.symbol("E", "E", "enhancement factor", domain=between(1, E_inf))
    b_i = d.symbol("b_i", "b_i", "scaled concentration of B at the interface", domain=between(0, 1))
    C_A, C_B = (function(x) for function in d.declared("C_A", "C_B"))
    a, b = (function(zeta) for function in d.declared("a", "b"))

    d.section("The film equations")
    gas = d.assume(Eq(D_A * C_A.diff(x, 2), k * C_A * C_B), "In the film, diffusion feeds A to the reaction.")
    liquid = d.assume(
        Eq(D_B * C_B.diff(x, 2), nu * k * C_A * C_B), "It also feeds B, {nu} moles for each of A."
    )
    scales = [
        d.define(zeta, x * k_L / D_A, "Measure depth in film thicknesses, which {k_L} gives."),
        d.define(a, C_A / C_Ai, "Scale A by its value at the interface."),
        d.define(b, C_B / C_Bb, "Scale B by its value in the bulk."),
        *(defined_groups := groups(d)),
    ]
    for_a = d.rescale(
        gas, scales, "The square of {Ha} is often written M.", Eq(a.diff(zeta, 2), Ha**2 * a * b)
    )
    for_b = d.rescale(liquid, scales, "For B it is divided by {q}.", Eq(b.diff(zeta, 2), Ha**2 / q * a * b))
    saturated = d.condition(zeta, 0, Eq(a, 1), "The interface is saturated with A.")
    sealed = d.condition(zeta, 0, Eq(b.diff(zeta), 0), "B does not cross it.")
    no_a = d.condition(zeta, 1, Eq(a, 0), "The bulk holds no A.")
    all_b = d.condition(zeta, 1, Eq(b, 1), "It holds B at full strength.")
    film = d.problem(for_a, for_b, saturated, sealed, no_a, all_b, space=(zeta, 0, 1))
    slope = d.define(E, -Subs(a.diff(zeta), zeta, 0), "The slope of A gives {E}, which has no closed form.")
    limit = d.define(E_inf, 1 + q, "This will prove to be its greatest value.")
    d.result(
        "film", slope, [Ha, E_inf], "Enhancement factor from the coupled film equations", film, solver=True
    )
    meaning = "Scaled concentration of {} from the coupled film equations"
    d.result("film_a", scales[1], [zeta, Ha, E_inf], meaning.format("A"), film, solver=True)
    d.result("film_b", scales[2], [zeta, Ha, E_inf], meaning.format("B"), film, solver=True)

    d.section("B at the interface")
    rate = d.solve_for(a * b, [for_b], "Both equations hold the same rate.")
    joined = d.substitute(for_a, [rate], "Eliminate it.")
    once = d.integrate(joined, zeta, "Integrate once.")
    entering = d.condition(zeta, 0, Eq(a.diff(zeta), -E), "The slope of A at the interface is −{E}.")
    first = d.fit(once, [[entering, sealed]], "This relates the two slopes.")
    twice = d.integrate(first, zeta, "Integrate again.")
    second = d.fit(twice, [[no_a, all_b]], "This relates the two profiles, whatever the kinetics.")
    depleted = d.condition(zeta, 0, Eq(b, b_i), "Call the value of B at the interface {b_i}.")
    at_interface = d.apply(second, [saturated, depleted], "Evaluate the relation there.")
    form = (E_inf - E) / (E_inf - 1)
    relation = d.solve_for(b_i, [at_interface], "The more is absorbed, the less B is left.", form, [limit])
    meaning = "Scaled concentration of B at the interface"
    d.result("interface_b", relation, [E, E_inf], meaning, film, b.subs(zeta, 0))
    d.slip(
        "The conditions of the bulk hold at {zeta} = 1. Applied at the interface, they lose {E} altogether.",
        relation.equation,
        E_inf / (E_inf - 1),
        "interface_b",
    )

    _frozen_b(d, for_a, [saturated, no_a], slope, relation)
    _instantaneous(d, second, [saturated, all_b])
    _renewal(d, defined_groups, relation)
    return d.finish()


def _frozen_b(d: Blackboard, for_a: Step, ends: list[Step], slope: Step, relation: Step) -> None:
    zeta, Ha, E, E_inf, b_i, level_a, level_b = d.declared("zeta", "Ha", "E", "E_inf", "b_i", "a", "b")
    a, b = level_a(zeta), level_b(zeta)
    m = d.symbol("m", "m", "Hatta number with B at its interface value", domain=NON_NEGATIVE)

    d.section("The approximation of van Krevelen and Hoftijzer")
    frozen = d.approximate(for_a, b, b_i, "B starts flat, so take it as {b_i} wherever A reacts.")
    reduced = d.define(m, Ha * sqrt(b_i), "The reaction is then of first order, with a smaller Hatta number.")
    linear = d.substitute(
        frozen, [reduced], "The equation for A stands alone.", Eq(a.diff(zeta, 2), m**2 * a)
    )
    general = d.solve(linear, a, "Hyperbolic functions solve it.")
    profile = d.fit(general, ends, "This is the profile of A.", sinh(m * (1 - zeta)) / sinh(m))
    factor = d.substitute(slope, [profile], "Its slope gives the enhancement factor.", m / tanh(m))
    left = d.solve_for(b_i, [reduced], "The reduced number tells how much B is left.")
    form = 1 + (E_inf - 1) * (1 - m**2 / Ha**2)
    supplied = d.solve_for(E, [relation, left], "The supply of B gives the enhancement factor too.", form)
    closed = d.substitute(
        supplied, [factor], "One side rises with {m} and the other falls, so they meet once."
    )
    # The guess is the root with sqrt(1 + m^2) for m/tanh(m), written without a difference.
    q = E_inf - 1
    spread = Ha**2 + 2 * q * E_inf + sqrt(Ha**4 + 4 * q * E_inf * Ha**2 + 4 * q**2)
    d.root(closed, m, high=Ha, guess=Ha * sqrt(2 * q * (E_inf + 1) / spread))
    implicit = d.substitute(factor, [reduced, relation], "Written out, it is an implicit equation for {E}.")

    def with_frozen_b(*statements: Step | Condition, depth: float = 1) -> Problem:
        balance = Condition(zeta, 0 * zeta, Eq(b_i, relation.rhs.subs(E, -a.diff(zeta))))
        # The shortcut gives E < 1 for a slow reaction, and with that b_i > 1.
        level = (b_i, 0, E_inf / (E_inf - 1))
        return d.problem(frozen, balance, *statements, space=(zeta, 0, depth), constants=[level])

    d.result(
        "van_krevelen",
        implicit,
        [Ha, E_inf],
        "Enhancement factor by van Krevelen and Hoftijzer",
        with_frozen_b(*ends),
        expression=factor.rhs,
        approximates=Approximation("second_order.film", "the rise of B across the reaction zone"),
    )

    fast = d.approximate(
        implicit, tanh(Ha * sqrt(relation.rhs)), 1, "For a fast reaction the denominator is 1."
    )
    form = (Ha * sqrt(Ha**2 + 4 * E_inf * q) - Ha**2) / (2 * q)
    quadratic = d.solve_for(E, [fast], "Squaring then leaves a quadratic.", form)
    d.result(
        "quadratic",
        quadratic,
        [Ha, E_inf],
        "Enhancement factor by the quadratic shortcut",
        with_frozen_b(ends[0], Condition(zeta, oo, Eq(a, 0)), depth=oo),
        approximates=Approximation("second_order.film", "the rise of B, and the A that crosses the film"),
    )


def _instantaneous(d: Blackboard, profiles: Step, ends: list[Step]) -> None:
    zeta, q, E, level_a, level_b = d.declared("zeta", "q", "E", "a", "b")
    a, b = level_a(zeta), level_b(zeta)
    plane = d.symbol(
        "zeta_R", r"\zeta_R", "scaled position of the reaction plane", domain=between(0, 1, "()")
    )

    d.section("An instantaneous reaction")
    absent = d.condition(zeta, 0, Eq(b, 0), "A and B cannot coexist, so no B reaches the interface.")
    at_interface = d.apply(profiles, [ends[0], absent], "Evaluate the relation between the profiles there.")
    factor = d.solve_for(E, [at_interface], "This is the limit {E_inf}.")
    meeting = [
        d.condition(zeta, plane, Eq(a, 0), "A runs out at a plane in the film."),
        d.condition(zeta, plane, Eq(b, 0), "B runs out at the same plane."),
    ]
    at_plane = d.apply(profiles, meeting, "Evaluate the relation at that plane.")
    position = d.solve_for(plane, [at_plane, factor], "More B pushes the plane towards the interface.")
    two_zones = d.problem(
        Eq(a.diff(zeta, 2), 0),
        Eq(b.diff(zeta, 2), 0),
        *ends,
        *meeting,
        Condition(zeta, plane, Eq(-a.diff(zeta), q * b.diff(zeta))),
        space=(zeta, 0, 1),
        constants=[(plane, 0, 1)],
        regions={a: (0, plane), b: (plane, 1)},
    )
    d.result(
        "instantaneous", factor, [q], "Enhancement factor of an instantaneous reaction in a film", two_zones
    )
    d.result("plane_position", position, [q], "Scaled position of the reaction plane in a film", two_zones)


def _renewal(d: Blackboard, defined_groups: list[Step], relation: Step) -> None:
    Ha, q, r, E, E_inf, b_i = d.declared("Ha", "q", "r", "E", "E_inf", "b_i")
    xi, theta, a = d.declared("xi", "theta", "a")
    E_H = d.symbol("E_H", "E_H", "enhancement factor with Higbie's ages")
    E_D = d.symbol("E_D", "E_D", "enhancement factor with Danckwerts' ages")

    d.section("Surface renewal")
    d.symbol("t", "t", "age of an element", "s")
    element, _ = scaled_element(d, defined_groups)
    flux = -Subs(a(xi, theta).diff(xi), xi, 0)
    text = "Higbie averages the flux up to {theta} = 4/π. The equations are solved numerically."
    higbie = d.define(E_H, pi / 4 * Integral(flux, (theta, 0, 4 / pi)), text)
    meaning = "Enhancement factor from the coupled transient equations, with {} ages"
    d.result("higbie", higbie, [Ha, q, r], meaning.format("Higbie's"), element, solver=True)
    text = "Danckwerts weights it by exponential ages."
    danckwerts = d.define(E_D, Integral(flux * exp(-theta), (theta, 0, oo)), text)
    d.result("danckwerts", danckwerts, [Ha, q, r], meaning.format("Danckwerts'"), element, solver=True)

    d.section("DeCoursey's approximation")
    plentiful = d.recall(
        result_of("first_order.danckwerts"), E, "With B undisturbed, Danckwerts' theory has a closed form."
    )
    text = "Let B stand at its interface value, as in the film."
    frozen = d.approximate(plentiful, Ha**2, Ha**2 * b_i, text)
    implicit = d.substitute(frozen, [relation], "For equal diffusivities, {b_i} is related to {E} as before.")
    half = Ha**2 / (2 * (E_inf - 1))
    form = sqrt(half**2 + E_inf * Ha**2 / (E_inf - 1) + 1) - half
    explicit = d.solve_for(E, [implicit], "Squaring leaves a quadratic, so this formula is explicit.", form)
    d.result(
        "decoursey",
        explicit,
        [Ha, E_inf],
        "Enhancement factor by DeCoursey",
        d.problem(frozen, relation, constants=[(E, 1, E_inf), (b_i, 0, 1)]),
        approximates=Approximation(
            "second_order.danckwerts", "the variation of B with depth and age", {"q": E_inf - 1, "r": S.One}
        ),
    )


_FILM = Setting(
    "second_order",
    words="gas-liquid chemical absorption enhancement Hatta Hoftijzer",
    data=["N = E*k_L*C_Ai"],
    cue="krevelen|second[- ]order reaction|decoursey",
    results=["interface_b", "van_krevelen", "quadratic", "decoursey"],
    relations=[
        "E_inf = 1 + q",
        "q = D_B*C_Bb/(nu*D_A*C_Ai)",
        "r = D_B/D_A",
        "Ha = sqrt(k*D_A*C_Bb)/k_L",
        "b_i = (E_inf - E)/(E_inf - 1)",
        "C_Bi = b_i*C_Bb",
        "m = Ha*sqrt(b_i)",
    ],
    aliases={
        "Ha": usual_names("Ha"),
        "Ha^2": "M",
        "E": usual_names("E"),
        "E_H": usual_names("E"),
        "E_D": usual_names("E"),
        "E_inf": usual_names("E_inf"),
        "q": "Z",
        "k": "k(2|r|R)?",
        "k_L": usual_names("k_L"),
        "D_A": "D|DAL|DAl",
        "D_B": "DB[Ll]",
        "C_Ai": usual_names("C_i"),
        "C_Bb": "[cC]B(0|o|b|L|bulk|inf)?|B(0|o)",
        "C_Bi": "[cC]Bi|Bi",
        "nu": usual_names("b"),
    },
)


SETTINGS = [
    _FILM,
    replace(_FILM, relations=(), data=()).varied(
        "second_order, instantaneous",
        cue="instantaneous",
        unless=r"penetration|renewal|higbie|danckwerts|\breversible",
        results=["instantaneous", "plane_position"],
        conventions=[
            Convention("for one mole of B to each of A", fixes={"nu": "1"}, without=["q"], special=True),
            Convention(
                "for two moles of B to each of A",
                fixes={"nu": "2"},
                without=["q"],
                special=True,
                doubtful=True,
            ),
            Convention(
                "for three moles of B to each of A",
                fixes={"nu": "3"},
                without=["q"],
                special=True,
                doubtful=True,
            ),
            Convention(
                "for two moles of A to each of B",
                fixes={"nu": "1/2"},
                without=["q"],
                special=True,
                doubtful=True,
            ),
            Convention(
                "with the coefficient counting moles of A to each of B",
                means={"nu": "1/nu"},
                special=True,
                doubtful=True,
            ),
            Convention("for equal diffusivities", fixes={"D_B": "D_A"}, without=["q", "D_A"], special=True),
        ],
        aliases={
            "E": f"{usual_names('E')}|{usual_names('E_inf')}",
            "x_R": "[xyz](R|r|1|p|f)|delta(R|r|1|')",
            "zeta_R": "(zeta|xi)(R|r|1|p|star)",
            "N": usual_names("N"),
        },
        relations=["q = D_B*C_Bb/(nu*D_A*C_Ai)", "x_R = zeta_R*delta", "N = E*k_L*C_Ai", "delta = D_A/k_L"],
    ),
]

ASYMPTOTES = {
    "quadratic": Asymptote("a fast reaction", ("Ha >= 1.6",)),
    "instantaneous plane_position": Asymptote("an instantaneous reaction"),
}
