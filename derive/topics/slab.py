from sympy import Eq, Integral, Subs, cosh, sinh, sqrt, tanh

from derive.laws.glossary import usual_names
from derive.model import Asymptote, Derivation
from derive.records.settings import Convention, Setting
from derive.steps import NON_NEGATIVE, REAL, Blackboard, between
from derive.topics._effectiveness import CATALYST, FIRST_ORDER, OTHER_KINETICS, PELLET_QUANTITIES, limits


def derive() -> Derivation:
    d = Blackboard(
        "slab",
        "Diffusion and reaction in a slab",
        "A solute enters a layer of depth {L} through the face {z} = 0 and reacts as it diffuses. The far "
        "face is sealed. We want the profile, the mean concentration and the flux through the open face.",
        ["The state is steady.", FIRST_ORDER, "The solute is dilute, so there is no bulk flow."],
    )
    D = d.symbol("D", "D", "diffusivity", "m^2/s", typical=(5e-10, 5e-9))
    k = d.symbol("k", "k", "rate constant", "1/s", NON_NEGATIVE, (1e-3, 2e-2))
    L = d.symbol("L", "L", "depth of the slab", "m", typical=(5e-4, 2e-3))
    z = d.symbol("z", "z", "distance from the exposed face", "m", between(0, L))
    dz = d.symbol("dz", r"\Delta z", "thickness of a shell", "m")
    c = d.function("c", "c", "concentration", "mol/m^3")
    c0 = d.symbol("c0", "c_0", "concentration at the exposed face", "mol/m^3", NON_NEGATIVE, (1, 200))
    N = d.function("N", "N", "local flux", "mol/(m^2 s)", REAL)
    N_0 = d.symbol("N_0", "N_0", "flux through the exposed face", "mol/(m^2 s)", NON_NEGATIVE)
    zeta = d.symbol("zeta", r"\zeta", "scaled depth, 0 at the exposed face", domain=between(0, 1))
    Gamma = d.function("Gamma", r"\Gamma", "scaled concentration")
    phi = d.symbol("phi", r"\phi", "Thiele modulus on the depth", "1", NON_NEGATIVE, (0.1, 20))
    eta = d.symbol("eta", r"\eta", "effectiveness factor", domain=between(0, 1, "(]"))
    c_avg = d.symbol("c_avg", r"c_{\mathrm{avg}}", "mean concentration", "mol/m^3", NON_NEGATIVE)

    d.section("The balance")
    shell = d.assume(
        Eq(N(z) - N(z + dz) - k * c(z) * dz, 0), "What enters a thin shell either leaves it or reacts in it."
    )
    local = d.shrink(shell, dz, "Divide by {dz} and let it go to zero.", Eq(N(z).diff(z) + k * c(z), 0))
    fick = d.assume(Eq(N(z), -D * c(z).diff(z)), "Without bulk flow, Fick's law gives the whole flux.")
    balance = d.substitute(local, [fick], "Diffusion feeds the reaction.", Eq(D * c(z).diff(z, 2), k * c(z)))
    face = d.condition(z, 0, Eq(c(z), c0), "The exposed face is saturated.")
    base = d.condition(z, L, Eq(c(z).diff(z), 0), "Nothing crosses the far face.")
    slab = d.problem(balance, face, base, space=(z, 0, L))

    d.section("The profile")
    depth = d.define(zeta, z / L, "Measure depth against that of the slab.")
    level = d.define(Gamma(zeta), c(z) / c0, "Measure concentration against that at the exposed face.")
    modulus = d.define(phi, L * sqrt(k / D), "The Thiele modulus compares reaction with diffusion.")
    form = Eq(Gamma(zeta).diff(zeta, 2) - phi**2 * Gamma(zeta), 0)
    scaled = d.rescale(balance, [depth, level, modulus], "The modulus is the one parameter left.", form)
    top = d.rescale(face, [depth, level], "The scaled profile starts at 1.", Eq(Gamma(zeta), 1))
    bottom = d.rescale(base, [depth, level], "It ends flat.", Eq(Gamma(zeta).diff(zeta), 0))
    general = d.solve(scaled, Gamma(zeta), "Hyperbolic functions solve the equation.")
    fitted = d.fit(general, [top, bottom], "Put both constants in.")
    profile = d.rewrite(
        fitted, cosh(phi * (1 - zeta)) / cosh(phi), "The addition theorem joins the two terms."
    )
    d.result("profile", profile, [zeta, phi], "Scaled concentration in a slab", slab)
    form = Eq(c(z), c0 * cosh((L - z) * sqrt(k / D)) / cosh(L * sqrt(k / D)))
    dimensional = d.substitute(profile, [level, depth, modulus], "Return to the original variables.", form)
    d.result("concentration", dimensional, [z, c0, D, L, k], "Concentration in a slab", slab)

    d.section("Mean concentration and flux")
    average = d.define(
        eta,
        Integral(Gamma(zeta), (zeta, 0, 1)),
        "The rate is proportional to the concentration, so its mean is also the effectiveness factor.",
    )
    effectiveness = d.substitute(average, [profile], "Integrate the profile.", tanh(phi) / phi)
    mean = Integral(c(z), (z, 0, L)) / (c0 * L)
    meaning = "Effectiveness factor, or scaled mean concentration, of a slab"
    d.result("effectiveness", effectiveness, [phi], meaning, slab, mean)
    unscaled = d.define(c_avg, c0 * eta, "Undo the scaling.")
    mean_level = d.substitute(unscaled, [effectiveness, modulus], "This is the mean concentration.")
    d.result("mean_concentration", mean_level, [c0, D, L, k], "Mean concentration in a slab", slab, c0 * mean)

    entering = d.define(
        N_0, -D * Subs(c(z).diff(z), z, 0), "All that reacts enters through the exposed face."
    )
    form = c0 * D / L * phi * tanh(phi)
    flux = d.substitute(entering, [dimensional, modulus], "Differentiate the profile there.", form)
    d.result("flux", flux, [c0, D, L, k], "Flux into a slab", slab)

    limits(d, effectiveness, slab, c0, entering.rhs / (k * c0 * L), mean)

    d.slip(
        "The gradient brings one factor of the depth into the denominator, not two.",
        flux.equation,
        flux.rhs / L,
        "flux",
    )
    d.slip(
        "The chain rule gives the slope a factor {phi}. Losing it does no harm only where the slope is zero.",
        Eq(cosh(phi * zeta).diff(zeta, evaluate=False), phi * sinh(phi * zeta), evaluate=False),
        sinh(phi * zeta),
    )
    d.plot("profile", phi="0.5,1,2,5")
    d.plot("effectiveness", phi="0.1:100:log")
    return d.finish()


SETTINGS = [
    Setting(
        "slab",
        words="catalyst pellet plate porous pore internal diffusion Thiele modulus first-order",
        data=[*CATALYST, "L = thickness/2", "rate = eta*k*c0", "Phi = phi"],
        quantities={
            **PELLET_QUANTITIES,
            "L": ["half-thickness, or the thickness if one face is sealed", "m"],
        },
        unclear="-?[krR].*'",
        family="shapes",
        cue=(
            r"\bslabs?\b|\bflat|\bplates?\b|\bplan(e|ar)\b|(single|straight|cylindrical) pore|wafer"
            r"|\blayer|washcoat|\bsheet|cartesian|biofilm"
        ),
        unless=f"{OTHER_KINETICS}|overall effectiveness|external|film resistance|leak|per ?cent",
        foreign=OTHER_KINETICS,
        own="first[- ]order",
        firm=["effectiveness"],
        results=["effectiveness", "profile", "flux", "small_modulus", "large_modulus"],
        computed={"eta": "slab.effectiveness"},
        relations=["phi = L*sqrt(k/D)", "zeta = z/L", "c = Gamma*c0", "c_avg = eta*c0", "k_obs = eta*k"],
        conventions=[
            Convention(
                "with the position measured from the sealed face", means={"zeta": "1 - zeta", "z": "L - z"}
            ),
            Convention("with the position scaled by the depth", means={"z": "zeta"}, without=["L"]),
            Convention(
                "with L the whole thickness of a slab open on both faces",
                means={"L": "2*L", "phi": "2*phi"},
                special=True,
            ),
            Convention(
                "with L twice the depth that the modulus is based on",
                means={"L": "2*L"},
                special=True,
                doubtful=True,
            ),
            Convention("at the sealed face", fixes={"zeta": "1"}, without=["z"], special=True),
            Convention("for the opposite direction", means={"N_0": "-N_0"}, special=True, doubtful=True),
        ],
        aliases={
            "phi": usual_names("phi"),
            "phi^2": "Da(II|2)?",
            "sqrt(k/D)": "m|alpha|kappa|lambda|a",
            "eta": f"{usual_names('eta')}|(Gamma|psi|theta)(bar|av|avg)",
            "z": "x|y",
            "zeta": "xi|x|y|lambda|[xz](bar|hat|star|tilde)|X|Z|s|chi",
            "Gamma": usual_names("psi"),
            "c": usual_names("c"),
            "c0": f"{usual_names('c_0')}|{usual_names('c_s')}|{usual_names('C_i')}",
            "c_avg": "[cC](bar[Aa]?|[Aa]?(av|avg|ave|mean))",
            "k_obs": "k(obs|app|eff)",
            "N_0": usual_names("N"),
            "L": "L(p|c|f)?|l|ell|delta|H|h|b|B",
            "D": usual_names("D"),
            "k": usual_names("k"),
        },
    ),
    Setting(
        "slab, behind a film",
        cue="(slab|plate)[^.]*(biot|overall effectiveness|global effectiveness)",
        unless=OTHER_KINETICS,
        foreign=OTHER_KINETICS,
        own="first[- ]order",
        results=["effectiveness"],
        relations=["1/Omega = 1/eta + phi^2/Bi"],  # the film and the slab are resistances in series
        aliases={"Omega": "eta(o|O|0|ov|G|g|overall|tot)?", "phi": usual_names("phi"), "Bi": "Bi(m|M)?"},
    ),
]

ASYMPTOTES = {
    "small_modulus": Asymptote("a small modulus", ("phi <= 0.94",)),
    "large_modulus": Asymptote("a large modulus", ("phi >= 1.53",)),
}
