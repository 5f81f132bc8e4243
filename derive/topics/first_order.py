from sympy import Eq, Integral, Subs, erf, erfc, exp, oo, pi, sinh, sqrt, tanh

from derive.laws.glossary import usual_names
from derive.model import Approximation, Asymptote, Condition, Derivation
from derive.records.settings import Convention, Setting
from derive.steps import NON_NEGATIVE, Blackboard, between

LEVEL = "mol/m^3"


def derive() -> Derivation:
    d = Blackboard(
        "first_order",
        "Absorption with a first-order reaction",
        "A gas dissolves in a liquid and reacts there. The enhancement factor {E} is the flux over that "
        "without reaction. We find it by film theory and by both theories of surface renewal.",
        [
            "The reaction is irreversible, and of first order because the other reactant is plentiful.",
            "The gas side offers no resistance.",
            "The bulk holds no dissolved gas, except in the slow regime.",
        ],
    )
    d.symbol("Ha", r"\mathrm{Ha}", "Hatta number", domain=NON_NEGATIVE, typical=(0.2, 10))
    d.symbol("E", "E", "enhancement factor")
    d.function("a", "a", "concentration over that at the interface", domain=between(0, 1))
    d.symbol("k", "k", "first-order rate constant", "1/s", NON_NEGATIVE, (0.01, 100))
    d.symbol("k_L", "k_L", "mass transfer coefficient without reaction", "m/s", typical=(5e-5, 5e-4))
    d.symbol("C_i", "C_i", "concentration at the interface", LEVEL, NON_NEGATIVE, (1, 50))
    _film(d)
    _renewal(d)
    _slow_regime(d)
    return d.finish()


def _film(d: Blackboard) -> None:
    Ha, E, k, k_L, C_i, scaled_level = d.declared("Ha", "E", "k", "k_L", "C_i", "a")
    D = d.symbol("D", "D", "diffusivity", "m^2/s", typical=(1e-9, 4e-9))
    x = d.symbol("x", "x", "distance from the interface", "m", NON_NEGATIVE)
    C = d.function("C", "C", "concentration", LEVEL)(x)
    zeta = d.symbol("zeta", r"\zeta", "scaled depth in the film", domain=between(0, 1))
    a = scaled_level(zeta)

    d.section("Film theory")
    balance = d.assume(Eq(D * C.diff(x, 2), k * C), "In the film, diffusion feeds the reaction.")
    depth = d.define(zeta, x * k_L / D, "Measure depth in film thicknesses, which {k_L} gives.")
    level = d.define(a, C / C_i, "Scale the concentration by that at the interface.")
    hatta = d.define(Ha, sqrt(k * D) / k_L, "The Hatta number compares reaction with mass transfer.")
    scaled = d.rescale(
        balance, [depth, level, hatta], "It is the one parameter left.", Eq(a.diff(zeta, 2), Ha**2 * a)
    )
    interface = d.condition(zeta, 0, Eq(a, 1), "The interface is saturated.")
    bulk = d.condition(zeta, 1, Eq(a, 0), "The bulk holds none of the gas.")
    film = d.problem(scaled, interface, bulk, space=(zeta, 0, 1))
    general = d.solve(scaled, a, "Hyperbolic functions solve the equation.")
    profile = d.fit(general, [interface, bulk], "This is the profile.", sinh(Ha * (1 - zeta)) / sinh(Ha))
    d.result("film_profile", profile, [zeta, Ha], "Scaled concentration in a reacting film", film)
    slope = d.define(E, -Subs(a.diff(zeta), zeta, 0), "Without reaction the slope would be −1.")
    factor = d.substitute(slope, [profile], "This is Hatta's enhancement factor.", Ha / tanh(Ha))
    d.result("film", factor, [Ha], "Enhancement factor by film theory", film)

    fast = d.expand(
        factor, 1 / Ha, 1, "A fast reaction is complete within the film, and {k_L} no longer matters."
    )
    deep = d.problem(scaled, interface, Condition(zeta, oo, Eq(a, 0)), space=(zeta, 0, oo))
    dropped = Approximation("first_order.film", "the gas that reaches the far side of the film")
    d.result("fast_limit", fast, [Ha], "Enhancement factor in the fast regime", deep, approximates=dropped)


def _renewal(d: Blackboard) -> None:
    Ha, E, scaled_level = d.declared("Ha", "E", "a")
    xi = d.symbol("xi", r"\xi", "depth, scaled as in the film", domain=NON_NEGATIVE, typical=(0.05, 0.6))
    theta = d.symbol("theta", r"\theta", "age over the time scale of renewal", typical=(0.2, 2))
    tau = d.symbol("tau", r"\tau", "an earlier scaled age")
    p = d.symbol("p", "p", "Laplace variable")
    a = scaled_level(xi, theta)
    A = d.function("A", r"\bar{a}", "Laplace transform of the scaled concentration")(xi, p)
    j = d.function("j", "j", "flux over the mean flux without reaction")(theta)
    J = d.function("J", r"\bar{j}", "Laplace transform of the scaled flux")(p)
    m = d.function("m", "m", "scaled amount absorbed")(theta)
    M = d.function("M", r"\bar{m}", "Laplace transform of the scaled amount")(p)
    a_avg = d.symbol(
        "a_avg", r"a_{\mathrm{avg}}", "scaled concentration, averaged over ages", domain=between(0, 1)
    )

    d.section("One surface element")
    balance = d.assume(
        Eq(a.diff(theta), a.diff(xi, 2) - Ha**2 * a), "In an element, the gas also accumulates."
    )
    start = d.condition(theta, 0, Eq(a, 0), "The element arrives empty.")
    interface = d.condition(xi, 0, Eq(a, 1), "Its surface is saturated.")
    deep = d.condition(xi, oo, Eq(a, 0), "The gas does not get far.")
    element = d.problem(balance, start, interface, deep, space=(xi, 0, oo), time=theta)
    image = d.define_transform(A, a, "Transform over age.")
    form = Eq(A.diff(xi, 2), (p + Ha**2) * A)
    ordinary = d.transform(balance, image, start, "The reaction merely shifts {p}.", form)
    top = d.transform(interface, image, start, "Transform the surface condition.")
    finite = d.bounded(xi, oo, A, "The transform stays finite far below.")
    general = d.solve(ordinary, A, "One solution grows with depth and one decays.", unbounded=True)
    transform = d.fit(general, [finite, top], "This is the transform of the profile.")
    front, shift = xi / (2 * sqrt(theta)), Ha * sqrt(theta)
    form = (exp(-Ha * xi) * erfc(front - shift, evaluate=False) + exp(Ha * xi) * erfc(front + shift)) / 2
    profile = d.invert(transform, a, theta, "Invert it.", form, solves=[balance, interface])
    meaning = "Scaled concentration in a reacting surface element"
    d.result("higbie_profile", profile, [xi, theta, Ha], meaning, element, transform=(p, transform.rhs))

    slope = d.define(j, -Subs(a.diff(xi), xi, 0), "The gradient at the surface is the scaled flux.")
    form = Ha * erf(shift) + exp(-(shift**2)) / sqrt(pi * theta)
    flux = d.substitute(slope, [profile], "It settles at {Ha}, where reaction uses all that enters.", form)
    slope_image = d.define(J, -Subs(A.diff(xi), xi, 0), "The same gradient gives its transform.")
    flux_image = d.substitute(slope_image, [transform], "Both averages start from this.")
    meaning = "Flux into an element of one age, over the mean flux without reaction"
    d.result("point_flux", flux, [theta, Ha], meaning, element, transform=(p, flux_image.rhs))

    d.section("Higbie's ages")
    d.define(m, Integral(j.subs(theta, tau), (tau, 0, theta)), "The flux adds up to the amount absorbed.")
    d.define_transform(M, m, "Transform that too.")
    divided = d.assume(Eq(M, J / p), "Integrating over age divides a transform by {p}.")
    known = d.substitute(divided, [flux_image], "Put in the transform of the flux.")
    form = (Ha * theta + 1 / (2 * Ha)) * erf(shift) + sqrt(theta / pi) * exp(-(shift**2))
    amount = d.invert(known, m, theta, "Invert it.", form)
    average = d.define(E, pi / 4 * m.subs(theta, 4 / pi), "Every element stays until {theta} = 4/π.")
    form = (Ha + pi / (8 * Ha)) * erf(2 * Ha / sqrt(pi)) + exp(-4 * Ha**2 / pi) / 2
    higbie = d.substitute(average, [amount], "This is the enhancement factor by Higbie's theory.", form)
    by_higbie = pi / 4 * Integral(slope.rhs, (theta, 0, 4 / pi))
    d.result("higbie", higbie, [Ha], "Enhancement factor by Higbie's theory", element, by_higbie)

    d.section("Danckwerts' ages")
    average = d.define(E, J.subs(p, 1), "An average over exponential ages is a Laplace transform at {p} = 1.")
    danckwerts = d.substitute(average, [flux_image], "So no inversion is needed.")
    by_danckwerts = Integral(slope.rhs * exp(-theta), (theta, 0, oo))
    d.result(
        "danckwerts", danckwerts, [Ha], "Enhancement factor by Danckwerts' theory", element, by_danckwerts
    )
    average = d.define(a_avg, A.subs(p, 1), "The profile is averaged in the same way.")
    mean = d.substitute(average, [transform], "It decays exponentially with depth.")
    d.result(
        "danckwerts_profile", mean, [xi, Ha], "Scaled concentration averaged over Danckwerts' ages", element
    )


def _slow_regime(d: Blackboard) -> None:
    k, k_L, C_i = d.declared("k", "k_L", "C_i")
    a_v = d.symbol("a_v", "a_v", "interfacial area per volume of liquid", "1/m", typical=(100, 2000))
    C_b = d.symbol("C_b", "C_b", "concentration in the bulk", LEVEL, NON_NEGATIVE)
    a_b = d.symbol("a_b", "a_b", "bulk concentration over that at the interface", domain=between(0, 1, "(]"))
    P = d.symbol(
        "P", "P", "reaction in the bulk over transfer to it", domain=NON_NEGATIVE, typical=(0.05, 20)
    )
    R = d.symbol("R", "R", "rate of absorption per volume of liquid", "mol/(m^3 s)", NON_NEGATIVE)

    d.section("The slow regime")
    supply = d.assume(Eq(R, k_L * a_v * (C_i - C_b)), "For a small {Ha}, the gas crosses the film unreacted.")
    reaction = d.assume(Eq(R, k * C_b), "It reacts in the bulk instead.")
    unknown = [(C_b, 0, 2 * C_i), (R, 0, 2 * (k + k_L * a_v) * C_i)]
    tank = d.problem(supply, reaction, constants=unknown)
    ratio = d.define(P, k / (k_L * a_v), "This is the square of {Ha} over the film's share of the liquid.")
    level = d.solve_for(C_b, [supply, reaction], "Equate the two rates.", C_i / (1 + P), [ratio])
    scaled = d.define(a_b, C_b / C_i, "Scale by the concentration at the interface.")
    bulk = d.substitute(scaled, [level], "The bulk empties as {P} grows.")
    d.result("bulk_concentration", bulk, [P], "Scaled bulk concentration in the slow regime", tank)
    form = C_i / (1 / k + 1 / (k_L * a_v))
    rate = d.substitute(reaction, [level, ratio], "Reaction and transfer act in series.", form)
    d.result("slow_rate", rate, [k, k_L, a_v, C_i], "Rate of absorption in the slow regime", tank)

    kinetic = d.expand(rate, k, 2, "For a small {P} the bulk is saturated: the kinetic sub-regime.")
    saturated = d.limiting(tank, k_L, k / a_v)
    dropped = Approximation("first_order.slow_rate", "the resistance to transfer")
    d.result(
        "kinetic_rate", kinetic, [k, C_i], "Rate in the kinetic sub-regime", saturated, approximates=dropped
    )
    starved = d.expand(rate, 1 / k, 1, "For a large {P} it is empty: the diffusional sub-regime.")
    empty = d.limiting(tank, k, k_L * a_v)
    dropped = Approximation("first_order.slow_rate", "the resistance of the reaction")
    meaning = "Rate in the diffusional sub-regime"
    d.result("diffusional_rate", starved, [k_L, a_v, C_i], meaning, empty, approximates=dropped)


_ENHANCEMENT = Setting(
    family="theories",
    unless=(
        r"(?<!pseudo-)(?<!pseudo )\breversible|bulk concentration|in the bulk is not|instantaneous"
        "|impermeable|leav(es?|ing) the film|(reach(es|ing)?|into) the bulk"
    ),
    relations=["Ha = sqrt(k*D)/k_L", "k = k_2*C_B", "N = E*k_L*C_i", "k_R = E*k_L"],
    aliases={
        "Ha": usual_names("Ha"),
        "Ha^2": "M",
        "E": usual_names("E"),
        "k": usual_names("k"),
        "k_2": "k(2|r|R)?",
        "C_B": "[cC]B(0|o|b|L|bulk)?|B(0|o)",
        "k_L": usual_names("k_L"),
        "k_R": "kLR|kL'|kstarL|kL",
        "C_i": f"{usual_names('C_i')}|{usual_names('c_0')}|{usual_names('c_s')}",
        "N": f"{usual_names('N_avg')}|{usual_names('N')}|R[Aa]?",
        "D": usual_names("D"),
    },
)


SETTINGS = [
    _ENHANCEMENT.varied(
        "first_order, film",
        words="pseudo-first-order gas-liquid chemical absorption enhancement Hatta",
        cue=r"\bfilm\b",
        results=["film", "film_profile", "fast_limit"],
        relations=["delta = D/k_L", "zeta = x/delta", "C = a*C_i"],
        conventions=[
            Convention(
                "with the position measured from the bulk",
                means={"zeta": "1 - zeta", "x": "delta - x"},
                special=True,
            )
        ],
        aliases={
            "delta": usual_names("delta"),
            "x": "z|y",
            "zeta": "xi|x",
            "a": usual_names("psi"),
            "C": usual_names("c"),
            "sqrt(k/D)": "m|alpha",
        },
    ),
    _ENHANCEMENT.varied(
        "first_order, Higbie",
        cue="higbie|penetration",
        results=["higbie", "higbie_profile", "point_flux"],
        relations=["t_e = 4*D/(pi*k_L^2)", "x = xi*D/k_L", "t = theta*D/k_L^2", "C = a*C_i"],
        aliases={"t_e": f"{usual_names('t_e')}|t", "x": "z|y", "C": usual_names("c")},
    ),
    _ENHANCEMENT.varied(
        "first_order, Danckwerts",
        quantities={"s": ["rate of surface renewal", "1/s"]},
        cue="danckwerts|renewal",
        results=["danckwerts", "danckwerts_profile"],
        relations=["s = k_L^2/D", "x = xi*D/k_L"],
    ),
    Setting(
        "first_order, slow",
        cue="slow[- ]reaction|slow regime",
        results=["bulk_concentration", "slow_rate"],
        relations=["P = k/(k_L*a_v)", "C_b = a_b*C_i"],
        aliases={
            "a_v": "a|ahat",
            "k_L": usual_names("k_L"),
            "k": usual_names("k"),
            "C_i": usual_names("C_i"),
            "C_b": f"{usual_names('c_b')}|{usual_names('c_0')}",
            "R": "R[Aa]?|r[Aa]?",
        },
    ),
]

ASYMPTOTES = {
    "fast_limit": Asymptote("a fast reaction", ("Ha >= 1.48",)),
    "bulk_concentration slow_rate": Asymptote("a reaction too slow to act in the film"),
    "kinetic_rate": Asymptote("a saturated bulk", ("k/(k_L*a_v) <= 0.1",)),
    "diffusional_rate": Asymptote("an empty bulk", ("k/(k_L*a_v) >= 10",)),
}
