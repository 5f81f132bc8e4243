from sympy import Eq, Integral, Subs, erfc, exp, oo, pi, sqrt

from derive.laws.glossary import usual_names
from derive.model import Calculation, Derivation, Problem, Step
from derive.records.settings import Convention, Setting
from derive.steps import NON_NEGATIVE, REAL, Blackboard, between

LEVEL, FLUX = "mol/m^3", "mol/(m^2 s)"


def derive() -> Derivation:
    d = Blackboard(
        "penetration",
        "Penetration into a deep liquid",
        "At {t} = 0 a still liquid meets a gas, and its surface is saturated from then on. We want the "
        "profile, the flux at any depth, and Higbie's mass transfer coefficient.",
        [
            "The exposure is short, so the liquid is in effect infinitely deep.",
            "The surface is in equilibrium with the gas.",
            "The liquid does not move within itself, and nothing reacts.",
        ],
    )
    z = d.symbol("z", "z", "depth", "m", NON_NEGATIVE, (2e-5, 2e-4))
    t = d.symbol("t", "t", "time of exposure", "s", typical=(2, 20))
    D = d.symbol("D", "D", "diffusivity", "m^2/s", typical=(1e-9, 4e-9))
    C = d.function("C", "C", "concentration", LEVEL)(z, t)
    C_0 = d.symbol("C_0", "C_0", "concentration in the bulk", LEVEL, NON_NEGATIVE, (1, 10))
    C_i = d.symbol("C_i", "C_i", "concentration at the surface", LEVEL, NON_NEGATIVE, (20, 60))
    dC = d.symbol("dC", r"\Delta C", "driving force, surface less bulk", LEVEL, REAL, (10, 50))
    u = d.function("u", "u", "excess over the bulk concentration", LEVEL, REAL)(z, t)
    p = d.symbol("p", "p", "Laplace variable", "1/s")
    U = d.function("U", r"\bar{u}", "Laplace transform of the excess", "mol s/m^3", REAL)(z, p)
    theta = d.symbol("theta", r"\theta", "scaled concentration", domain=between(0, 1))

    d.section("The problem")
    fick = d.assume(Eq(C.diff(t), D * C.diff(z, 2)), "Fick's second law holds in the liquid.")
    fresh = d.condition(t, 0, Eq(C, C_0), "It starts at the bulk concentration.")
    surface = d.condition(z, 0, Eq(C, C_i), "Its surface is saturated.")
    deep = d.condition(z, oo, Eq(C, C_0), "Far below, nothing changes.")
    liquid = d.problem(fick, fresh, surface, deep, space=(z, 0, oo), time=t)
    excess = d.define(u, C - C_0, "Work with the excess over the bulk.")
    driving = d.define(dC, C_i - C_0, "At the surface, that is the driving force.")
    shifted = d.rescale(fick, [excess], "The equation keeps its form.", Eq(u.diff(t), D * u.diff(z, 2)))
    start = d.rescale(fresh, [excess], "The excess starts at zero.", Eq(u, 0))
    top = d.rescale(surface, [excess, driving], "It is fixed at the surface.", Eq(u, dC))
    bottom = d.rescale(deep, [excess], "It vanishes far below.", Eq(u, 0))

    d.section("Solution by Laplace transform")
    image = d.define_transform(U, u, "Transform over time.")
    text = "With a start at zero, an ordinary equation in {z} is left."
    ordinary = d.transform(shifted, image, start, text, Eq(U.diff(z, 2) - p / D * U, 0))
    top_image = d.transform(top, image, start, "Transform the surface condition.")
    finite = d.bounded(z, oo, U, "The transform stays finite far below.")
    general = d.solve(ordinary, U, "One solution grows with depth and one decays.", unbounded=True)
    transform = d.fit(general, [finite, top_image], "This is the transform of the profile.")
    front = z / (2 * sqrt(D * t))
    inverse = d.invert(
        transform,
        u,
        t,
        "The inverse is the complementary error function.",
        dC * erfc(front),
        solves=[shifted, start, top, bottom],
    )
    scaled = d.define(theta, u / dC, "Scale the excess to run from 1 to 0.")
    profile = d.substitute(scaled, [inverse], "Depth and time enter through one combination.")
    meaning = "Scaled concentration in a deep liquid"
    d.result("profile", profile, [z, t, D], meaning, liquid, transform=(p, transform.rhs / dC))

    d.section("Flux and coefficients")
    N = d.function("N", "N", "flux", FLUX, REAL)(z, t)
    k_t = d.function("k_t", "k_t", "point value of the mass transfer coefficient", "m/s")(t)
    k_L = d.symbol("k_L", "k_L", "mean mass transfer coefficient", "m/s")
    N_avg = d.symbol("N_avg", r"N_{\mathrm{avg}}", "mean flux through the surface", FLUX, REAL)
    tau = d.symbol("tau", r"\tau", "an earlier time", "s")
    gradient = d.define(N, -D * u.diff(z), "The flux follows from the gradient.")
    form = dC * sqrt(D / (pi * t)) * exp(-(front**2))
    flux = d.substitute(gradient, [inverse], "This holds at any depth.", form)
    flux_image = (-D * transform.rhs.diff(z)).subs(dC, driving.rhs)
    d.result("flux", flux, [z, t, D, dC], "Flux at a depth", liquid, transform=(p, flux_image))
    per_force = d.define(k_t, Subs(N, z, 0) / dC, "At the surface it defines a coefficient.")
    point = d.substitute(per_force, [flux], "That falls as the liquid fills.")
    d.result("point_coefficient", point, [D, t], "Mass transfer coefficient at one instant", liquid)
    average = d.define(
        k_L, Integral(k_t.subs(t, tau), (tau, 0, t)) / t, "Higbie averages it over the exposure."
    )
    mean = d.substitute(average, [point], "The mean is twice the final value.")
    d.result("coefficient", mean, [D, t], "Higbie's mean mass transfer coefficient", liquid)
    product = d.define(N_avg, k_L * dC, "The mean flux follows.")
    mean_flux = d.substitute(product, [mean], "Shorter exposures absorb faster.")
    d.result("mean_flux", mean_flux, [D, t, dC], "Mean flux over an exposure", liquid)
    d.slip(
        "The mean over the exposure is twice the value at its end.", mean.equation, point.rhs, "coefficient"
    )

    d.section("Where the gas goes")
    Q = d.function("Q", "Q", "amount per area that has passed a depth", "mol/m^2", REAL)(z, t)
    y = d.symbol("y", "y", "a greater depth", "m")
    f = d.symbol("f", "f", "share of the absorbed gas that lies above a depth", domain=between(0, 1))
    below = d.define(Q, Integral(u.subs(z, y), (y, z, oo)), "All that has passed a depth now lies below it.")
    form = dC * (2 * sqrt(D * t / pi) * exp(-(front**2)) - z * erfc(front))
    uptake = d.substitute(below, [inverse], "Integrate the profile.", form)
    passed = Integral(N.subs(t, tau), (tau, 0, t))
    meaning = "Amount per area that has passed a depth"
    d.result("uptake", uptake, [z, t, D, dC], meaning, liquid, passed, transform=(p, flux_image / p))
    share = d.define(f, 1 - Q / Subs(Q, z, 0), "The rest of what was absorbed lies above.")
    form = 1 - exp(-(front**2)) + sqrt(pi) * front * erfc(front)
    retained = d.substitute(share, [uptake], "The driving force cancels.", form)
    meaning = "Share of the absorbed gas that lies above a depth"
    d.result("retained_fraction", retained, [z, t, D], meaning, liquid, 1 - passed / passed.subs(z, 0))

    _surface_resistance(d, point, liquid)
    _ethanol(d)
    return d.finish()


def _surface_resistance(d: Blackboard, point: Step, liquid: Problem) -> None:
    D, t = d.declared("D", "t")
    h = d.symbol("h", "h", "transfer coefficient of the surface itself", "m/s", typical=(1e-5, 1e-3))
    R_L = d.symbol("R_L", "R_L", "resistance of the liquid", "s/m")
    w = d.symbol("w", "w", "share of the surface in the total resistance", domain=between(0, 1, "(]"))

    d.section("A resistance at the surface")
    reciprocal = d.define(R_L, 1 / point.lhs, "A resistance is the reciprocal of a coefficient.")
    growing = d.substitute(reciprocal, [point], "That of the liquid grows from zero.")
    d.result("liquid_resistance", growing, [D, t], "Resistance of the liquid at one instant", liquid)
    text = "Gas molecules reach the surface at a finite rate. Estimate its share by adding the resistances."
    added = d.define(w, 1 / (1 + h * R_L), text)
    share = d.substitute(added, [growing], "It matters only at the very start.")
    d.result("surface_share", share, [h, D, t], "Share of the surface in the summed resistance", liquid)
    time = d.solve_for(
        t, [share], "Solve for the time at which it has a given share.", D / pi * ((1 - w) / (w * h)) ** 2
    )
    d.result(
        "share_time", time, [h, D, w], "Time at which the surface has a given share of the resistance", liquid
    )

    v = d.symbol("v", "v", "greatest volume flux of gas", "m/s")
    V_m = d.symbol("V_m", "V_m", "molar volume of gas at the reference temperature", "m^3/mol")
    T_0 = d.symbol("T_0", "T_0", "reference temperature", "K")
    T = d.symbol("T", "T", "temperature", "K")
    R_s = d.symbol("R_s", "R_s", "resistance of the surface", "s/m")
    k_w = d.symbol("k_w", "k_w", "coefficient of the liquid at that moment", "m/s")
    (C_i,) = d.declared("C_i")
    givens = {v: "50 m/s", V_m: "22.4 m^3/kmol", T_0: "273 K", T: "293 K"}
    d.example(
        "How long the surface matters",
        "A pure gas meets fresh solvent, and its molecules can reach the surface no faster than {v}. Express "
        "that as a resistance, and find when it has fallen to a tenth of the total.",
        givens | {C_i: "0.04 kmol/m^3", D: "1.8e-9 m^2/s", w: "0.1"},
        Calculation(h, "Divide the greatest molar flux by the solubility.", v * T_0 / (V_m * T * C_i)),
        Calculation(R_s, "The resistance is its reciprocal.", 1 / h),
        Calculation(k_w, "The liquid must hold the other nine tenths.", w * h / (1 - w)),
        Calculation(t, "That is over far too soon to matter.", result="penetration.share_time"),
    )


def _ethanol(d: Blackboard) -> None:
    z, t, D, dC, f = d.declared("z", "t", "D", "dC", "f")
    Q_0 = d.symbol("Q_0", "Q_0", "amount per area absorbed", "mol/m^2")
    Q_z = d.symbol("Q_z", "Q_z", "amount per area below the layer", "mol/m^2")
    d.example(
        "Carbon dioxide in ethanol",
        "A deep pool of pure ethanol lies under carbon dioxide for 100 s. What share of the gas absorbed is "
        "still in the top millimetre? The solubility cancels, so take it as one unit.",
        {D: "4e-9 m^2/s", t: "100 s", z: "1 mm", dC: "1 mol/m^3"},
        Calculation(
            Q_0, "This much has crossed the surface.", result="penetration.uptake", arguments={"z": 0 * z}
        ),
        Calculation(Q_z, "This much has left the layer.", result="penetration.uptake"),
        Calculation(f, "The difference is retained.", 1 - Q_z / Q_0),
    )


SETTINGS = [
    Setting(
        "penetration",
        words="Higbie semi-infinite error function erf erfc carburizing contact time bubble",
        quantities={"eta": ["similarity variable", "1"]},
        cue="penetration|semi-infinite|higbie",
        unless="react|finite (slab|depth|thick)|surface resistance|two semi-infinite|diffusion couple",
        results=["profile", "flux", "uptake", "retained_fraction", "liquid_resistance"],
        relations=["dC = C_i - C_0", "theta = (C - C_0)/dC", "u = theta*dC", "eta = z/(2*sqrt(D*t))"],
        conventions=[
            Convention("with none in the liquid at the start", fixes={"C_0": "0"}),
            Convention("at the surface", fixes={"z": "0"}, without=["eta"], special=True),
            Convention(
                "at the surface, with none in the liquid at the start",
                fixes={"z": "0", "C_0": "0"},
                without=["eta"],
                special=True,
            ),
            Convention("for a surface kept free of solute", fixes={"C_i": "0"}, special=True),
            Convention(
                "with the scaled concentration counted from the surface",
                means={"theta": "1 - theta"},
                special=True,
                doubtful=True,
            ),
            Convention(
                "with the similarity variable z/sqrt(D*t)",
                means={"eta": "2*eta"},
                special=True,
                doubtful=True,
            ),
            Convention("for the opposite direction", means={"N": "-N"}, special=True, doubtful=True),
            Convention(
                "for the opposite direction at the surface",
                means={"N": "-N"},
                fixes={"z": "0"},
                special=True,
                doubtful=True,
            ),
        ],
        aliases={
            "z": "x|y",
            "t": "theta|tau",
            "eta": "xi|zeta|X|u",
            "C": f"{usual_names('c')}|A|a",
            "C_i": f"{usual_names('C_i')}|{usual_names('c_s')}|{usual_names('c_0')}|[cC][Aa]?1",
            "C_0": f"{usual_names('c_0')}|{usual_names('c_b')}|A0",
            "dC": f"{usual_names('dC')}|[cC][Aa]?i'",
            "u": "[cC][Aa]?'",
            "theta": "Theta|psi|Gamma|u|f|Y|[cC](hat|tilde)",
            "N": f"{usual_names('N')}|[NJ][Aa]?t|R[Aa]?",
            "Q": "Q[Aa]?|M(t|A)?|[nm][Aa]?",
            "D": usual_names("D"),
        },
    ),
    Setting(
        "penetration, at an instant",
        family="exposure",
        cue=r"instant|\bpoint\b|local|at (a |any )?time|\bage\b|moment",
        results=["point_coefficient"],
        aliases={
            "k_t": f"{usual_names('k_L')}|k|k[Ll]?(t|inst|loc)|KL",
            "t": "theta|tau",
            "D": usual_names("D"),
        },
    ),
    Setting(
        "penetration, on average",
        data=["t = L/v"],
        quantities={
            "L": ["path along which the surface is exposed, as a bubble's diameter", "m", "d[bpB]?|l"],
            "v": ["velocity of the surface", "m/s"],
        },
        family="exposure",
        cue=r"\bmean\b|averag",
        unless=r"instant|\bpoint\b|local|react",
        results=["coefficient", "mean_flux"],
        relations=["dC = C_i - C_0", "Q = N_avg*t"],
        conventions=[Convention("with none in the liquid at the start", fixes={"C_0": "0"})],
        aliases={
            "k_L": f"{usual_names('k_L')}|k|KL|kbar[LlcC]?|k[Llc]?(av|avg|ave|mean|m)",
            "t": usual_names("t_e"),
            "C_i": f"{usual_names('C_i')}|{usual_names('c_s')}|{usual_names('c_0')}",
            "C_0": f"{usual_names('c_0')}|{usual_names('c_b')}|A0",
            "dC": usual_names("dC"),
            "N_avg": f"{usual_names('N_avg')}|{usual_names('N')}",
            "Q": "Q[Aa]?",
            "D": usual_names("D"),
        },
    ),
]
