from sympy import Eq, Integral, sqrt

from derive.laws.glossary import usual_names
from derive.model import Approximation, Asymptote, Condition, Derivation, Step
from derive.records.settings import Convention, Setting
from derive.steps import NON_NEGATIVE, REAL, Blackboard, between
from derive.topics import result_of
from derive.topics._effectiveness import CATALYST, OTHER_KINETICS

FLUX = "mol/(m^2 s)"


def derive() -> Derivation:
    d = Blackboard(
        "series",
        "Resistances in series",
        "A reactant must cross a film before it can react on a catalyst. We want the rate in terms of the "
        "bulk concentration, which is the one that can be measured. The same argument joins a film to a "
        "porous pellet, and a gas film to a liquid film.",
        ["The state is steady, so nothing gathers at an interface.", "The reaction is of first order."],
    )
    _film_and_surface(d)
    _two_films(d)
    d.plot("overall_effectiveness", phi="0.1:100:log", Bi="1,10,100")
    return d.finish()


def _film_and_surface(d: Blackboard) -> None:
    k_r = d.symbol("k_r", "k_r", "rate constant, per outer area", "m/s", typical=(1e-3, 5e-2))
    k_c = d.symbol("k_c", "k_c", "mass transfer coefficient", "m/s", typical=(1e-3, 5e-2))
    C_b = d.symbol("C_b", "C_b", "concentration in the bulk", "mol/m^3", NON_NEGATIVE, (1, 50))
    C_s = d.symbol("C_s", "C_s", "concentration at the surface", "mol/m^3", NON_NEGATIVE)
    N = d.symbol("N", "N", "overall rate, per outer area", FLUX, NON_NEGATIVE)
    k_o = d.symbol("k_o", "k_o", "overall coefficient", "m/s")

    d.section("A film and a surface reaction")
    supply = d.assume(Eq(N, k_c * (C_b - C_s)), "The film carries the reactant to the surface.")
    reaction = d.assume(Eq(N, k_r * C_s), "It reacts there as fast as it arrives.")
    steady = d.problem(supply, reaction, constants=[(C_s, 0, C_b), (N, 0, k_c * C_b)])
    matched = d.substitute(supply, [reaction], "Equate the two rates.")
    surface = d.solve_for(C_s, [matched], "Solve for the concentration that cannot be measured.")
    d.result("surface_concentration", surface, [k_r, k_c, C_b], "Surface concentration behind a film", steady)
    rate = d.substitute(reaction, [surface], "The rate now depends on the bulk alone.")
    d.result("rate", rate, [k_r, k_c, C_b], "Overall rate of a film and a surface reaction", steady)
    ratio = d.define(k_o, N / C_b, "Write it with one overall coefficient.")
    overall = d.substitute(ratio, [rate], "The two resistances add.", 1 / (1 / k_r + 1 / k_c))
    d.result("overall_coefficient", overall, [k_r, k_c], "Overall coefficient of film and surface", steady)

    kinetic = d.expand(rate, 1 / k_c, 1, "If the film is fast, the reaction controls.")
    no_film = d.limiting(steady, k_c, k_r)
    dropped = Approximation("series.rate", "the resistance of the film")
    d.result(
        "kinetic_limit", kinetic, [k_r, C_b], "Rate under reaction control", no_film, approximates=dropped
    )
    starved = d.expand(
        rate, 1 / k_r, 1, "If the reaction is fast, the film controls and {C_s} falls to zero."
    )
    bare = d.limiting(steady, k_r, k_c)
    dropped = Approximation("series.rate", "the resistance of the reaction")
    d.result("transfer_limit", starved, [k_c, C_b], "Rate under film control", bare, approximates=dropped)
    d.slip(
        "A fast reaction empties the surface, not the bulk: {C_s} goes to zero, and {C_b} drives the rate.",
        rate.equation,
        k_c * surface.rhs,
        "rate",
    )

    d.section("A stirred tank")
    C_in = d.symbol("C_in", r"C_{\mathrm{in}}", "concentration in the feed", "mol/m^3", NON_NEGATIVE, (1, 50))
    a = d.symbol("a", "a", "outer catalyst area per volume of tank", "1/m", typical=(10, 100))
    tau = d.symbol("tau", r"\tau", "residence time", "s", NON_NEGATIVE, (1, 30))
    tank = d.assume(Eq(C_in - C_b, N * a * tau), "What the flow loses in the tank, the catalyst takes up.")
    outlet = d.solve_for(
        C_b,
        [tank, rate],
        "With the overall rate this gives the outlet.",
        C_in / (1 + k_o * a * tau),
        [overall],
    )
    unknown = [(C_b, 0, C_in), (C_s, 0, C_in), (N, 0, k_c * C_in)]
    stirred = d.problem(tank, supply, reaction, constants=unknown)
    meaning = "Concentration in a stirred tank with a film and a surface reaction"
    d.result("tank_concentration", outlet, [k_r, k_c, a, tau, C_in], meaning, stirred)

    _film_and_pellet(d, supply)


def _film_and_pellet(d: Blackboard, supply: Step) -> None:
    k_c, C_b, C_s, N = d.declared("k_c", "C_b", "C_s", "N")
    D = d.symbol("D", "D_e", "effective diffusivity in the pellet", "m^2/s", typical=(5e-7, 5e-6))
    k = d.symbol("k", "k", "rate constant, per volume of pellet", "1/s", typical=(0.5, 20))
    R = d.symbol("R", "R", "radius of the pellet", "m", typical=(1e-3, 3e-3))
    phi = d.symbol("phi", r"\phi", "Thiele modulus on the radius", domain=NON_NEGATIVE, typical=(0.1, 20))
    Bi = d.symbol("Bi", r"\mathrm{Bi}", "Biot number for mass, on the radius", typical=(0.5, 100))
    eta = d.symbol("eta", r"\eta", "internal effectiveness factor", domain=between(0, 1, "(]"))
    Omega = d.symbol("Omega", r"\Omega", "overall effectiveness factor", domain=between(0, 1, "(]"))

    d.section("A film and a porous sphere")
    modulus = d.define(phi, R * sqrt(k / D), "The Thiele modulus compares reaction with pore diffusion.")
    biot = d.define(Bi, k_c * R / D, "The Biot number compares the film with pore diffusion.")
    d.recall(result_of("sphere.effectiveness"), eta, "Inside the sphere, the effectiveness factor is known.")
    uptake = d.assume(Eq(N, eta * k * C_s * R / 3), "A sphere has a third of {R} as volume per outer area.")
    form = C_b / (1 + eta * phi**2 / (3 * Bi))
    surface = d.solve_for(C_s, [supply, uptake], "Equate that with the film's supply.", form, [modulus, biot])
    against_bulk = d.define(
        Omega, eta * C_s / C_b, "Compare the rate with that of a pellet full of bulk fluid."
    )
    overall = d.substitute(against_bulk, [surface], "Both resistances lower it.")

    r = d.symbol("r", "r", "distance from the centre", "m", between(0, R))
    c = d.function("c", "c", "concentration in the pellet", "mol/m^3")(r)
    pellet = d.problem(
        Eq(D * (c.diff(r, 2) + 2 / r * c.diff(r)), k * c),
        Condition(r, 0 * R, None),
        Condition(r, R, Eq(D * c.diff(r), k_c * (C_b - c))),
        space=(r, 0, R),
    )
    mean = 3 * Integral(c * r**2, (r, 0, R)) / (C_b * R**3)
    meaning = "Overall effectiveness factor of a sphere behind a film"
    d.result("overall_effectiveness", overall, [phi, Bi], meaning, pellet, mean)


def _two_films(d: Blackboard) -> None:
    k_G = d.symbol("k_G", "k_G", "gas film coefficient", "mol/(m^2 s Pa)", typical=(1e-7, 1e-5))
    k_L = d.symbol("k_L", "k_L", "liquid film coefficient", "m/s", typical=(5e-5, 5e-4))
    H = d.symbol("H", "H", "Henry's constant, pressure over concentration", "Pa m^3/mol", typical=(50, 3000))
    p = d.symbol("p", "p", "partial pressure in the gas", "Pa", NON_NEGATIVE, (2e4, 1e5))
    p_i = d.symbol("p_i", "p_i", "partial pressure at the interface", "Pa", NON_NEGATIVE)
    C_i = d.symbol("C_i", "C_i", "concentration at the interface", "mol/m^3", NON_NEGATIVE)
    C_L = d.symbol("C_L", "C_L", "concentration in the liquid", "mol/m^3", NON_NEGATIVE, (0.5, 5))
    J = d.symbol("J", "J", "flux from gas to liquid", FLUX, REAL)
    K_L = d.symbol("K_L", "K_L", "overall coefficient, on the liquid side", "m/s")

    d.section("A gas film and a liquid film")
    gas = d.assume(Eq(J, k_G * (p - p_i)), "The solute crosses the gas film.")
    liquid = d.assume(Eq(J, k_L * (C_i - C_L)), "The same flux crosses the liquid film.")
    henry = d.assume(Eq(p_i, H * C_i), "At the interface the two phases are in equilibrium.")
    unknown = [(C_i, 0, C_L + p / H), (p_i, 0, p + H * C_L), (J, -k_L * C_L, k_G * p)]
    films = d.problem(gas, liquid, henry, constants=unknown)
    interface = d.solve_for(C_i, [gas, liquid, henry], "Equate the fluxes, and solve for the interface.")
    given = [k_G, k_L, H, p, C_L]
    d.result("interface_concentration", interface, given, "Concentration between gas and liquid films", films)
    resistance = 1 / k_L + 1 / (H * k_G)
    flux = d.substitute(liquid, [interface], "The interface drops out.", (p / H - C_L) / resistance)
    d.result("two_film_flux", flux, given, "Flux across gas and liquid films", films)
    ratio = d.define(K_L, J / (p / H - C_L), "Refer the flux to the whole driving force.")
    overall = d.substitute(ratio, [flux], "Again the resistances add.", 1 / resistance)
    d.result("two_film_coefficient", overall, [k_G, k_L, H], "Overall coefficient of two films", films)


_TWO_FILMS = r"two-film|two film|overall (mass[- ]transfer |\w+-side )?coefficient"
SETTINGS = [
    Setting(
        "series",
        words="external mass transfer surface reaction Damköhler",
        cue="in series|external (mass|film|resistance|diffusion)|surface reaction",
        unless=OTHER_KINETICS,
        foreign=OTHER_KINETICS,
        own="first[- ]order",
        results=[
            "surface_concentration",
            "rate",
            "overall_coefficient",
            "kinetic_limit",
            "transfer_limit",
            "tank_concentration",
        ],
        computed={"C_s": "series.surface_concentration", "k_o": "series.overall_coefficient"},
        relations=["Da = k_r/k_c"],
        conventions=[
            Convention("for the opposite direction", means={"N": "-N"}, special=True, doubtful=True)
        ],
        aliases={
            "k_r": "k(r|R|s|S|1|rxn)?'*",
            "k_c": "k(c|C|m|g|G|f|L|l|ext|d)|h[mgG]?|beta",
            "k_o": "k(o|ov|O|eff|obs|app|overall|tot)|K",
            "C_s": f"{usual_names('c_s')}|[cC][Aa]?(i|w)",
            "C_b": f"{usual_names('c_b')}|{usual_names('c_0')}|{usual_names('c')}|[cC][Aa]?[gfB]",
            "C_in": "[cC][Aa]?(in|0|f)",
            "N": f"{usual_names('N')}|{usual_names('r_s')}|R[Aa]?|rate|robs",
            "-N": usual_names("r_s"),
            "a": "a(v|s|p|c)",
        },
    ),
    Setting(
        "series, pellet",
        data=CATALYST,
        unclear="k.*'",
        cue="overall effectiveness|global effectiveness|biot",
        unless=f"{OTHER_KINETICS}|slab|plate|cylind",
        foreign=OTHER_KINETICS,
        own="first[- ]order",
        results=["overall_effectiveness"],
        computed={"eta": "sphere.effectiveness"},
        relations=["phi = R*sqrt(k/D)", "Bi = k_c*R/D", "Phi = phi/3", "a = 3/R"],
        conventions=[
            Convention(
                "with the modulus and the Biot number on volume over surface",
                means={"phi": "Phi", "Bi": "Bi/3"},
                special=True,
            ),
            Convention("with the modulus on volume over surface", means={"phi": "Phi"}, special=True),
        ],
        aliases={
            "Omega": "eta(o|O|0|ov|G|g|overall|tot)|eta",
            "eta": "eta(i|int)",
            "phi": "phi(1|s)?|varphi|Phi",
            "Phi": usual_names("Phi"),
            "Bi": "Bi(m|M)?|B",
            "k_c": "k(c|m|g|f)",
            "k": "k(1|v)?'*",
            "a": "a(c|v|p)",
            "D": usual_names("D"),
        },
    ),
    Setting(
        "series, two films",
        words="two-film Whitman Henry overall coefficient",
        quantities={"K_G": ["overall coefficient on the gas basis", "mol/(m^2 s Pa)"]},
        cue=_TWO_FILMS,
        unless="react",
        results=["two_film_flux", "two_film_coefficient", "interface_concentration"],
        relations=["K_G = K_L/H"],
        conventions=[
            Convention(
                "with Henry's constant as concentration over pressure",
                means={"H": "1/H"},
                special=True,
                doubtful=True,
            ),
            Convention("for the opposite direction", means={"J": "-J"}, special=True, doubtful=True),
        ],
        aliases={
            "k_G": "k(A)?[gG]",
            "k_L": "k(A)?[lL]",
            "K_L": "K(O|o)?[lL]",
            "K_G": "K(O|o)?[gG]",
            "H": "H(A|e)?",
            "p": "[pP](A|G|g|b|Ab|AG)?",
            "C_L": f"{usual_names('c_b')}|{usual_names('c')}",
            "C_i": "[cC][Aa]?i",
            "J": usual_names("N"),
        },
    ),
    Setting(
        "series, two films in mole fractions",
        cue=_TWO_FILMS,
        unless="react",
        results=["two_film_coefficient"],
        relations=["K_G = K_L/H"],
        aliases={"k_G": "ky'?", "k_L": "kx'?", "K_L": "K(O|o)?x'?", "K_G": "K(O|o)?y'?", "H": "m'*"},
    ),
]

ASYMPTOTES = {
    "kinetic_limit": Asymptote("a fast film", ("k_r/k_c <= 0.1",)),
    "transfer_limit": Asymptote("a fast reaction", ("k_c/k_r <= 0.1",)),
}
