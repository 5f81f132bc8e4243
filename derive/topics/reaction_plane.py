from sympy import Derivative, Eq, Integral, Max, Rational, Subs, erf, erfc, exp, log, oo, pi, sqrt

from derive.laws.glossary import usual_names
from derive.model import Calculation, Derivation
from derive.records.settings import Convention, Setting
from derive.steps import NON_NEGATIVE, REAL, Blackboard, between

LEVEL, FLUX = "mol/m^3", "mol/(m^2 s)"


def derive() -> Derivation:
    d = Blackboard(
        "reaction_plane",
        "The moving reaction plane",
        "Gas A enters a deep liquid that holds B, and each mole reacts at once with {nu} moles of B. The two "
        "meet at a plane that moves into the liquid. We want its position, both profiles and the flux.",
        [
            "The reaction is instantaneous and irreversible, so A and B never coexist.",
            "The liquid is still and deep, and starts with no A.",
            "The surface is saturated with A.",
        ],
    )
    D_A = d.symbol("D_A", "D_A", "diffusivity of A", "m^2/s", typical=(1e-9, 4e-9))
    D_B = d.symbol("D_B", "D_B", "diffusivity of B", "m^2/s", typical=(5e-10, 4e-9))
    C_Ai = d.symbol("C_Ai", "C_{Ai}", "concentration of A at the surface", LEVEL, typical=(20, 60))
    C_B0 = d.symbol("C_B0", "C_{B0}", "concentration of B in the bulk", LEVEL, typical=(20, 200))
    nu = d.symbol("nu", r"\nu", "moles of B per mole of A", typical=(1, 2))
    y = d.symbol("y", "y", "depth", "m", NON_NEGATIVE, (5e-6, 1.5e-4))
    t = d.symbol("t", "t", "time of exposure", "s", typical=(1, 4))
    C_A = d.function("C_A", "C_A", "concentration of A", LEVEL)(y, t)
    C_B = d.function("C_B", "C_B", "concentration of B", LEVEL)(y, t)
    y_R = d.function("y_R", "y_R", "depth of the reaction plane", "m")(t)
    beta = d.symbol("beta", r"\beta", "growth constant of the plane", "m/s^0.5")
    eta = d.symbol("eta", r"\eta", "similarity variable", "m/s^0.5", NON_NEGATIVE)
    A = d.function("A", "A", "concentration of A along the similarity variable", LEVEL)(eta)
    B = d.function("B", "B", "concentration of B along the similarity variable", LEVEL)(eta)
    u = d.symbol("u", "u", "scaled growth constant")
    system = [D_A, D_B, C_Ai, C_B0, nu]

    d.section("The problem")
    above = d.assume(Eq(C_A.diff(t), D_A * C_A.diff(y, 2)), "Above the plane, A diffuses without reacting.")
    below = d.assume(Eq(C_B.diff(t), D_B * C_B.diff(y, 2)), "Below it, B does.")
    fresh = d.condition(t, 0, Eq(C_B, C_B0), "At first B fills the liquid, and the plane is at the surface.")
    surface = d.condition(y, 0, Eq(C_A, C_Ai), "The surface is saturated with A.")
    no_a = d.condition(y, y_R, Eq(C_A, 0), "A runs out at the plane.")
    no_b = d.condition(y, y_R, Eq(C_B, 0), "So does B.")
    deep = d.condition(y, oo, Eq(C_B, C_B0), "Far below, B is undisturbed.")
    form = Eq(-nu * D_A * C_A.diff(y), D_B * C_B.diff(y))
    meeting = d.condition(y, y_R, form, "They arrive at the plane in the ratio in which they react.")
    statements = above, below, fresh, surface, no_a, no_b, deep, meeting
    liquid = d.problem(*statements, space=(y, 0, oo), time=t, regions={C_A: (0, y_R), C_B: (y_R, oo)})

    d.section("The similarity solution")
    variable = d.define(
        eta, y / (2 * sqrt(t)), "The problem has no length of its own, so combine the variables."
    )
    growth = d.define(beta, y_R / (2 * sqrt(t)), "The plane then stays at one value of the combination.")
    for_a = [variable, d.define(A, C_A, "Let A depend on it alone.")]
    for_b = [variable, d.define(B, C_B, "Let B do so too.")]
    form = Eq(D_A * A.diff(eta, 2) + 2 * eta * A.diff(eta), 0)
    general = d.solve(
        d.rescale(above, for_a, "The equation for A becomes ordinary.", form), A, "Integrate twice."
    )
    ends = [
        d.rescale(surface, for_a, "The surface is at zero.", Eq(A, C_Ai)),
        d.condition(eta, beta, Eq(A, 0), "The plane is at {beta}."),
    ]
    form = C_Ai * (1 - erf(eta / sqrt(D_A)) / erf(beta / sqrt(D_A)))
    similar_a = d.fit(general, ends, "This is the profile of A.", form)
    form = Eq(D_B * B.diff(eta, 2) + 2 * eta * B.diff(eta), 0)
    general = d.solve(d.rescale(below, for_b, "Likewise for B.", form), B, "Integrate twice.")
    ends = [
        d.condition(eta, beta, Eq(B, 0), "B starts at the plane."),
        d.rescale(deep, for_b, "The start and the depths make one condition.", Eq(B, C_B0)),
    ]
    form = C_B0 * (1 - erfc(eta / sqrt(D_B)) / erfc(beta / sqrt(D_B)))
    similar_b = d.fit(general, ends, "This is the profile of B.", form)

    d.section("The position of the plane")
    fluxes = d.rescale(
        meeting,
        [*for_a, for_b[1], growth],
        "The fluxes must still match.",
        Eq(-nu * D_A * A.diff(eta), D_B * B.diff(eta)),
    )
    supply = C_B0 / (nu * C_Ai) * sqrt(D_B / D_A)
    side_a = exp(beta**2 / D_A) * erf(beta / sqrt(D_A))
    side_b = exp(beta**2 / D_B) * erfc(beta / sqrt(D_B))
    arriving = d.substitute(fluxes, [similar_a, similar_b], "Put in both profiles.", at_point=True)
    text = "The left side falls with {beta} and the right side rises, so there is one root."
    implicit = d.rewrite(arriving, Eq(side_b, supply * side_a), text)
    scale = d.define(u, beta / sqrt(D_A), "The root is best sought in scaled form.")
    unscale = d.solve_for(beta, [scale], "It gives the growth constant.")
    scaled = d.substitute(implicit, [unscale], "Only two ratios are left.")
    # exp(u^2) erf(u) exceeds exp(u^2) - 1, which bounds the root; the guess is exact for a small one.
    linear = sqrt(pi) / (2 * supply)
    small = 2 * linear / (1 + sqrt(1 + 6 * linear * sqrt(D_A / D_B)))
    d.root(scaled, u, high=2 * sqrt(log(1 + 1 / supply)), guess=sqrt(log(1 + small**2)), by_ratio=True)
    meaning = "Growth constant of the reaction plane, which lies at twice this times the root of time"
    d.result("beta", implicit, system, meaning, liquid, symbol=beta, expression=unscale.rhs)
    position = d.solve_for(y_R, [growth], "The plane slows down, but never stops.")
    d.result("position", position, [*system, t], "Depth of the reaction plane", liquid)
    profile_a = d.substitute(
        similar_a, for_a[::-1], "Above the plane, A has this profile. Below, it is zero."
    )
    meaning = "Concentration of A, which is zero below the plane"
    d.result("concentration_a", profile_a, [*system, y, t], meaning, liquid, expression=Max(0, profile_a.rhs))
    profile_b = d.substitute(
        similar_b, for_b[::-1], "Below the plane, B has this profile. Above, it is zero."
    )
    meaning = "Concentration of B, which is zero above the plane"
    d.result("concentration_b", profile_b, [*system, y, t], meaning, liquid, expression=Max(0, profile_b.rhs))

    d.section("Flux and enhancement")
    N = d.function("N", "N", "flux of A through the surface", FLUX)(t)
    E = d.symbol("E", "E", "enhancement factor", domain=between(1, oo))
    s = d.symbol("s", "s", "rate of surface renewal", "1/s", typical=(0.5, 5))
    N_avg = d.symbol("N_avg", r"N_{\mathrm{avg}}", "flux averaged over ages", FLUX)
    gradient = d.define(N, -D_A * Subs(C_A.diff(y), y, 0), "The gradient of A at the surface gives the flux.")
    flux = d.substitute(gradient, [profile_a], "It falls with the root of time.")
    d.result("flux", flux, [*system, t], "Flux of A at one instant", liquid)
    ratio = d.define(E, N / (C_Ai * sqrt(D_A / (pi * t))), "Compare it with penetration without reaction.")
    factor = d.substitute(ratio, [flux], "The ratio is the same at every age.")
    d.result("enhancement", factor, system, "Enhancement factor of an instantaneous reaction", liquid)
    average = d.define(N_avg, Integral(N * s * exp(-s * t), (t, 0, oo)), "Average over Danckwerts' ages.")
    mean = d.substitute(average, [flux], "This is the flux that is measured.")
    d.result("average_flux", mean, [*system, s], "Flux of A averaged over Danckwerts' ages", liquid)

    _explicit_scheme(d)
    _cases(d)
    d.slip(
        "Each mole of A uses {nu} of B, so {nu} divides the concentration of B. It does not multiply it.",
        implicit.equation,
        nu**2 * supply * side_a,
        "beta",
    )
    d.slip(
        "The profiles keep their shape as they stretch, but never become steady: the plane goes on moving.",
        Eq(Derivative(position.rhs, t), beta / sqrt(t), evaluate=False),
        0 * t,
    )
    d.slip(
        "Each species spreads with its own diffusivity, in a formula as in a program.",
        profile_b.equation,
        profile_b.rhs.subs(D_B, D_A),
        "concentration_b",
    )
    return d.finish()


def _explicit_scheme(d: Blackboard) -> None:
    D = d.symbol("D", "D", "diffusivity of the species on the grid", "m^2/s", typical=(1e-9, 4e-9))
    dy = d.symbol("dy", r"\Delta y", "grid spacing", "m", typical=(1e-6, 1e-5))
    dt = d.symbol("dt", r"\Delta t", "time step", "s")
    F = d.symbol("F", "F", "Fourier number of the grid")
    before, here, after, new = (
        d.symbol(f"c_{name}", f"c_{name}", meaning, LEVEL, REAL)
        for name, meaning in zip(
            "WPEN",
            (
                "value at the node above",
                "value at a node",
                "value at the node below",
                "value at a node, one step on",
            ),
            strict=True,
        )
    )

    d.section("An explicit scheme")
    differences = d.assume(
        Eq((new - here) / dt, D * (before - 2 * here + after) / dy**2),
        "On a fixed grid, replace the derivatives by differences. Each species has its own diffusivity.",
    )
    fourier = d.define(F, D * dt / dy**2, "One number describes the grid.")
    form = F * before + (1 - 2 * F) * here + F * after
    update = d.solve_for(
        new, [differences], "The new value is a weighted mean of three old ones.", form, [fourier]
    )
    worst = d.assume(Eq(before, -here), "The error that grows fastest changes sign from node to node.")
    also = d.assume(Eq(after, -here), "Both neighbours are then opposite to the node.")
    amplified = d.substitute(
        update, [worst, also], "Each step multiplies that error by one factor.", (1 - 4 * F) * here
    )
    edge = d.assume(Eq(new, -here), "At the limit of stability the factor is −1.")
    limit = d.solve_for(dt, [edge, amplified, fourier], "No stable step is longer than this.")
    sawtooth = differences.equation.subs({before: -1, here: 1, after: -1, new: -1})
    marginal = d.problem(sawtooth, constants=[(dt, dy**2 / (100 * D), 100 * dy**2 / D)])
    d.result("stable_step", limit, [D, dy], "Longest stable time step of the explicit scheme", marginal)


def _cases(d: Blackboard) -> None:
    D_A, D_B, C_Ai, C_B0, nu, s = d.declared("D_A", "D_B", "C_Ai", "C_B0", "nu", "s")
    beta, E, N_avg = d.declared("beta", "E", "N_avg")
    cases = {
        "A dilute, slow reactant": ("B is dilute, and diffuses a hundred times more slowly than A.", "3e-4"),
        "Faster diffusion": ("Both diffusivities are a hundred times greater than in the last case.", "3e-2"),
    }
    for title, (statement, diffusivity) in cases.items():
        d.example(
            title,
            f"{statement} Find the plane, the enhancement factor and the mean flux.",
            {D_A: f"{diffusivity} m^2/s", C_Ai: "0.05 mol/m^3", C_B0: "0.01 mol/m^3", nu: "1", s: "1e-3 1/h"},
            Calculation(D_B, "B diffuses more slowly.", Rational(1, 100) * D_A),
            Calculation(beta, "Solve for the growth constant.", result="reaction_plane.beta"),
            Calculation(
                E, "So little B enhances the flux only slightly.", result="reaction_plane.enhancement"
            ),
            Calculation(
                N_avg, "The mean flux is per area, not per volume.", result="reaction_plane.average_flux"
            ),
        )


SETTINGS = [
    Setting(
        "reaction_plane",
        words="instantaneous reaction moving boundary front",
        cue="reaction (plane|front)|moving (plane|front|boundary)",
        results=["beta", "enhancement", "flux", "average_flux", "concentration_a", "concentration_b"],
        computed={"beta": "reaction_plane.beta"},
        relations=["u = beta/sqrt(D_A)", "y_R = 2*beta*sqrt(t)"],
        conventions=[
            Convention("for one mole of B to each of A", fixes={"nu": "1"}, special=True),
            Convention("for two moles of B to each of A", fixes={"nu": "2"}, special=True, doubtful=True),
            Convention(
                "with the plane at beta*sqrt(t)", means={"beta": "2*beta"}, special=True, doubtful=True
            ),
        ],
        aliases={
            "beta^2": "alpha|gamma",
            "y": "x|z",
            "y_R": "[xyz](R|r|1|f|p)",
            "C_A": "[cC][Aa]",
            "C_B": "[cC][Bb]",
            "C_Ai": f"{usual_names('C_i')}|[cC]A0",
            "C_B0": "[cC]B(0|o|b|L|bulk|inf)|B(0|o)",
            "nu": usual_names("b"),
            "E": f"{usual_names('E_inf')}|E",
            "N": f"{usual_names('N')}|rA''|R[Aa]?",
            "N_avg": f"{usual_names('N_avg')}|{usual_names('N')}|rbarA''",
        },
    )
]
