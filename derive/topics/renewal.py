from sympy import Eq, Integral, Subs, exp, oo, pi, sqrt

from derive.laws.glossary import usual_names
from derive.model import Calculation, Condition, Derivation
from derive.records.settings import Convention, Setting
from derive.steps import NON_NEGATIVE, REAL, Blackboard, between
from derive.topics import result_of
from derive.topics._two_reactants import declare_reactants, scaled_element


def derive() -> Derivation:
    d = Blackboard(
        "renewal",
        "Surface renewal",
        "Eddies bring elements of liquid to the surface, where each absorbs gas until it is swept away. The "
        "surface is a mosaic of ages, and the flux that we measure is the average over them.",
        [
            "Each element absorbs like a deep, still liquid.",
            "An element arrives with the composition of the bulk.",
        ],
    )
    D = d.symbol("D", "D", "diffusivity", "m^2/s", typical=(1e-9, 4e-9))
    t = d.symbol("t", "t", "age of an element", "s", NON_NEGATIVE, (0.05, 1))
    t_e = d.symbol("t_e", "t_e", "time of exposure", "s", typical=(0.05, 1))
    s = d.symbol("s", "s", "rate of surface renewal", "1/s", typical=(0.5, 5))
    dC = d.symbol("dC", r"\Delta C", "driving force, surface less bulk", "mol/m^3", REAL, (10, 50))
    psi_H = d.symbol("psi_H", r"\psi_H", "Higbie's density of ages", "1/s")
    psi = d.function("psi", r"\psi", "Danckwerts' density of ages", "1/s")(t)
    k_t = d.function("k_t", "k_t", "coefficient of an element of one age", "m/s")(t)
    k_L = d.symbol("k_L", "k_L", "mean mass transfer coefficient", "m/s", typical=(5e-5, 5e-4))
    N = d.symbol("N", "N", "mean flux", "mol/(m^2 s)", REAL)
    tau = d.symbol("tau", r"\tau", "time scale of renewal", "s")

    z = d.symbol("z", "z", "depth", "m", NON_NEGATIVE)
    u = d.function("u", "u", "share of saturation in an element", domain=between(0, 1))(z, t)
    edges = Condition(t, 0 * t, Eq(u, 0)), Condition(z, 0 * z, Eq(u, 1)), Condition(z, oo, Eq(u, 0))
    element = d.problem(Eq(u.diff(t), D * u.diff(z, 2)), *edges, space=(z, 0, oo), time=t)
    absorbing = -D * Subs(u.diff(z), z, 0)

    d.section("Higbie: one exposure for all")
    point = d.recall(
        result_of("penetration.point_coefficient"), k_t, "Penetration gives the coefficient at each age."
    )
    whole = d.assume(Eq(Integral(psi_H, (t, 0, t_e)), 1), "Every age up to {t_e} is equally common.")
    even = d.solve_for(psi_H, [whole], "That fixes the density.")
    uniform = d.problem(whole, constants=[(psi_H, 0, 2 / t_e)])
    d.result("higbie_ages", even, [t_e], "Higbie's density of ages, up to the exposure time", uniform)
    average = d.define(k_L, Integral(k_t * psi_H, (t, 0, t_e)), "Average the coefficient over the ages.")
    higbie = d.substitute(average, [point, even], "This is Higbie's coefficient.")
    by_higbie = Integral(absorbing, (t, 0, t_e)) / t_e
    d.result("higbie_coefficient", higbie, [D, t_e], "Coefficient with Higbie's ages", element, by_higbie)

    d.section("Danckwerts: renewal at random")
    chance = d.assume(
        Eq(psi.diff(t), -s * psi), "An element's chance of being replaced does not depend on its age."
    )
    fresh = d.condition(t, 0, Eq(psi, s), "Fresh surface appears as fast as old surface goes.")
    general = d.solve(chance, psi, "So the ages thin out exponentially.")
    ages = d.fit(general, [fresh], "This density integrates to 1.")
    random = d.problem(chance, fresh, space=(t, 0, oo))
    d.result("danckwerts_ages", ages, [t, s], "Danckwerts' density of ages", random)
    average = d.define(k_L, Integral(k_t * psi, (t, 0, oo)), "Average over these ages instead.")
    danckwerts = d.substitute(average, [point, ages], "The coefficient again grows as the root of {D}.")
    by_danckwerts = Integral(absorbing * s * exp(-s * t), (t, 0, oo))
    d.result("coefficient", danckwerts, [D, s], "Coefficient with Danckwerts' ages", element, by_danckwerts)
    product = d.define(N, k_L * dC, "The mean flux follows.")
    flux = d.substitute(product, [danckwerts], "It grows with the rate of renewal.")
    d.result("flux", flux, [D, s, dC], "Mean flux with Danckwerts' ages", element, by_danckwerts * dC)

    d.section("One time scale for both")
    scale = d.define(tau, D / k_L**2, "A measured coefficient sets a time.")
    d.substitute(scale, [higbie], "In Higbie's theory it is a little less than the exposure.", pi * t_e / 4)
    mean_age = d.substitute(scale, [danckwerts], "In Danckwerts' it is the mean age.")
    meaning = "Time scale of surface renewal"
    d.result("time_scale", scale, [D, k_L], meaning, element, mean_age.rhs, measured={k_L: by_danckwerts})

    _with_reaction(d)
    d.example(
        "The life of a surface element",
        "Estimate how long an element stays at the surface of an agitated liquid.",
        {D: "1e-9 m^2/s", k_L: "1e-4 m/s"},
        Calculation(tau, "It is a fraction of a second.", result="renewal.time_scale"),
    )
    d.slip(
        "The exponential density means that the chance of renewal is the same at every age. A chance that "
        "grew with age would give a different density.",
        ages.equation,
        2 * s / pi * exp(-(s**2) * t**2 / pi),
        "danckwerts_ages",
    )
    d.plot("danckwerts_ages", t="0:3", s="0.5,1,2")
    return d.finish()


def _with_reaction(d: Blackboard) -> None:
    d.section("Renewal with a second-order reaction")
    declare_reactants(d)
    Ha, q, r, xi, theta, b = d.declared("Ha", "q", "r", "xi", "theta", "b")
    _, for_b = scaled_element(d)

    d.section("When B is plentiful")
    text = "If the square of {Ha} is far below {q}, the reaction does not disturb B."
    inert = d.approximate(for_b, Ha**2 / q, 0, text)
    eta = d.symbol("eta", r"\eta", "similarity variable", domain=NON_NEGATIVE)
    B = d.function("B", "B", "scaled concentration of B along the similarity variable")(eta)
    similar = [
        d.define(
            eta, xi / (2 * sqrt(r * theta)), "The start and the depths look alike, so combine the variables."
        ),
        d.define(B, b(xi, theta), "Let B depend on that combination alone."),
    ]
    ordinary = d.rescale(
        inert, similar, "An ordinary equation is left.", Eq(B.diff(eta, 2) + 2 * eta * B.diff(eta), 0)
    )
    sealed = d.condition(eta, 0, Eq(B.diff(eta), 0), "B does not evaporate.")
    far = d.condition(eta, oo, Eq(B, 1), "The start and the depths now make one condition.")
    general = d.solve(ordinary, B, "Integrate twice.")
    d.fit(general, [sealed, far], "B is uniform, so the reaction is in effect of first order in A.")


SETTINGS = [
    Setting(
        "renewal",
        words="Danckwerts surface renewal age distribution",
        cue="renewal|danckwerts",
        unless="react|higbie|lifetime|older|younger|cumulative",
        results=["coefficient", "flux", "danckwerts_ages"],
        relations=["dC = C_i - C_0"],
        conventions=[Convention("with none in the bulk", fixes={"C_0": "0"})],
        aliases={
            "k_L": f"{usual_names('k_L')}|k|KL|kbar[LlcC]?|k[Llc]?(av|avg|ave|mean|m)",
            "s": "S",
            "t": "theta|tau",
            "t_e": f"t|{usual_names('t_e')}",
            "psi": "Psi|phi|Phi|varphi|E|f|I",
            "C_i": f"{usual_names('C_i')}|{usual_names('c_s')}",
            "C_0": f"{usual_names('c_0')}|{usual_names('c_b')}|A0",
            "dC": usual_names("dC"),
            "N": f"{usual_names('N_avg')}|{usual_names('N')}|R[Aa]?",
            "D": usual_names("D"),
        },
    )
]
