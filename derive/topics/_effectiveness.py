"""What the slab, the cylinder and the sphere have in common."""

from dataclasses import replace

from sympy import Derivative, Eq, Expr, Integral, Subs, oo, sqrt

from derive.algebra.expressions import equal
from derive.laws.glossary import usual_names
from derive.model import Approximation, Condition, Problem, Step
from derive.records.settings import Convention, Setting
from derive.steps import NON_NEGATIVE, POSITIVE, REAL, Blackboard, between

OTHER_KINETICS = (
    "(second|zero(th)?|half|nth|n-th|higher|other|third|fractional|negative"
    r"|\ue000-?(th)?)[- ]order(?! (ordinary|linear|differential|ode|equation|term|correction))"
    r"|(?<!first[- ])\border (is |of )?(zero|two|three|(one[- ])?half|[n02]\b|\ue000)|\breversible"
    "|non-?isothermal|langmuir|michaelis|monod|poison|dead (core|zone)|autocatal|inhibit"
    "|deactivat"
)
"""Words which show that notes are about some other rate law than the first-order one."""
FIRST_ORDER = "The reaction is irreversible and of first order, and the temperature is uniform."


def limits(d: Blackboard, exact: Step, pellet: Problem, outer: Expr, flux: Expr, mean: Expr) -> None:
    """Derive both limits of the effectiveness factor, each with the problem that it solves exactly.

    `outer` is the concentration at the exposed face. `flux` and `mean` are the
    effectiveness factor written through the gradient at that face and through the mean concentration.
    """
    (phi,) = exact.rhs.free_symbols
    (balance,), (c,), (space,) = pellet.equations, pellet.unknowns, pellet.coordinates
    name = f"{d.name}.effectiveness"

    d.section("Limits")
    slow = d.expand(exact, phi, 4, "For a small modulus, keep the first correction.")
    uniform_rate = replace(pellet, equations=(equal(balance.lhs, balance.rhs.subs(c, outer)),))
    dropped = Approximation(name, "terms of fourth and higher order in the modulus")
    meaning = "Effectiveness factor for a small modulus"
    d.result("small_modulus", slow, [phi], meaning, uniform_rate, mean, approximates=dropped)

    fast = d.expand(exact, 1 / phi, 2, "For a large modulus, only a thin outer layer reacts.")
    x = space.variable
    flat = equal(balance.lhs.xreplace({c.diff(x): 0}), balance.rhs)
    faces = Condition(x, space.low, equal(c, outer)), Condition(x, oo, equal(c, 0))
    deep = d.problem(flat, *faces, space=(x, 0, oo))
    dropped = Approximation(name, "the curvature and the finite depth")
    meaning = "Effectiveness factor for a large modulus"
    d.result("large_modulus", fast, [phi], meaning, deep, flux, approximates=dropped, domains={phi: POSITIVE})


def round_pellet(d: Blackboard, power: int, profile_form: Expr, effectiveness_form: Expr) -> Step:
    """Derive a pellet whose shell area goes as the radius to this `power`, and return its profile."""
    D = d.symbol("D", "D_e", "effective diffusivity", "m^2/s", typical=(5e-7, 5e-6))
    k = d.symbol("k", "k", "rate constant, per volume of pellet", "1/s", typical=(0.5, 20))
    R = d.symbol("R", "R", "radius", "m", typical=(1e-3, 3e-3))
    r = d.symbol("r", "r", "distance from the centre", "m", between(0, R))
    dr = d.symbol("dr", r"\Delta r", "thickness of a shell", "m")
    c = d.function("c", "c", "concentration", "mol/m^3")
    c_s = d.symbol("c_s", "c_s", "concentration at the surface", "mol/m^3", typical=(1, 50))
    N = d.function("N", "N", "outward flux", "mol/(m^2 s)", REAL)
    rho = d.symbol("rho", r"\rho", "scaled radius, 1 at the surface", domain=between(0, 1))
    psi = d.function("psi", r"\psi", "scaled concentration")
    phi = d.symbol("phi", r"\phi", "Thiele modulus on the radius", "1", NON_NEGATIVE, (0.1, 20))
    Phi = d.symbol("Phi", r"\Phi", "Thiele modulus on volume over surface", "1", NON_NEGATIVE, (0.1, 10))
    eta = d.symbol("eta", r"\eta", "effectiveness factor", domain=between(0, 1, "(]"))
    C_WP = d.symbol("C_WP", r"C_{\mathrm{WP}}", "Weisz–Prater number", domain=NON_NEGATIVE)
    shape = power + 1

    d.section("The balance")
    through = r**power * N(r)
    shell = d.assume(
        Eq(through - through.subs(r, r + dr) - k * c(r) * r**power * dr, 0),
        "What enters a thin shell either leaves it or reacts in it.",
    )
    local = d.shrink(
        shell,
        dr,
        "Divide by {dr} and let it go to zero.",
        Eq(Derivative(through, r) + k * r**power * c(r), 0),
    )
    fick = d.assume(Eq(N(r), -D * c(r).diff(r)), "Fick's law holds with an effective diffusivity.")
    diffusion = D * (c(r).diff(r, 2) + power / r * c(r).diff(r))
    balance = d.substitute(local, [fick], "Diffusion feeds the reaction.", Eq(diffusion, k * c(r)))
    centre = d.bounded(r, 0, c(r), "The concentration is finite at the centre.")
    surface = d.condition(r, R, Eq(c(r), c_s), "It is known at the surface.")
    pellet = d.problem(balance, centre, surface, space=(r, 0, R))

    d.section("The profile")
    scales = [
        d.define(rho, r / R, "Measure distance in radii."),
        d.define(psi(rho), c(r) / c_s, "Measure concentration against that at the surface."),
        d.define(phi, R * sqrt(k / D), "The Thiele modulus compares reaction with diffusion."),
    ]
    form = Eq(psi(rho).diff(rho, 2) + power / rho * psi(rho).diff(rho) - phi**2 * psi(rho), 0)
    scaled = d.rescale(balance, scales, "The modulus is the one parameter left.", form)
    finite = d.bounded(rho, 0, psi(rho), "The scaled profile is finite at the centre too.")
    outer = d.rescale(surface, scales[:2], "At the surface it is 1.", Eq(psi(rho), 1))
    solutions = {1: "The modified Bessel functions I and K", 2: "Hyperbolic functions over {rho}"}[power]
    general = d.solve(scaled, psi(rho), f"{solutions} solve the equation.")
    profile = d.fit(general, [finite, outer], "This is the profile.", profile_form)
    d.result("profile", profile, [rho, phi], f"Scaled concentration in a {d.name}", pellet)

    d.section("The effectiveness factor")
    supplied = d.define(
        eta,
        shape / phi**2 * Subs(psi(rho).diff(rho), rho, 1),
        "Compare what diffuses in with what would react if the whole pellet were at {c_s}.",
    )
    effectiveness = d.substitute(supplied, [profile], "Differentiate the profile.", effectiveness_form)
    mean = shape * Integral(c(r) * r**power, (r, 0, R)) / (c_s * R**shape)
    d.result("effectiveness", effectiveness, [phi], f"Effectiveness factor of a {d.name}", pellet, mean)

    generalized = d.define(Phi, phi / shape, "Shapes compare best with a modulus on volume over surface.")
    on_radius = d.solve_for(phi, [generalized], "Solve for the modulus on the radius.")
    rescaled = d.substitute(effectiveness, [on_radius], "Put that into the effectiveness factor.")
    meaning = f"Effectiveness factor of a {d.name}, with the modulus on volume over surface"
    d.result("generalized_effectiveness", rescaled, [Phi], meaning, pellet, mean)

    observable = d.define(
        C_WP, eta * phi**2, "The Weisz–Prater number holds the observed rate, and not the unknown {k}."
    )
    criterion = d.substitute(
        observable, [effectiveness], "Well below 1, pore diffusion does not limit the rate."
    )
    gradient = shape * R * Subs(c(r).diff(r), r, R) / c_s
    d.result("weisz_prater", criterion, [phi], f"Weisz–Prater number of a {d.name}", pellet, gradient)

    into_flat_face = -shape * D * Subs(c(r).diff(r), r, 0) / (k * c_s * R)
    limits(d, effectiveness, pellet, c_s, into_flat_face, mean)
    return profile


CATALYST = ["k = k_w*rho_p", "k = k_s*S_a*rho_p", "D = D_AB*porosity/tortuosity"]
PELLET_QUANTITIES = {
    "k_obs": ["observed rate constant", "1/s"],
    "rate": ["observed rate per volume of pellet", "mol/(m^3 s)", "-?[rR]A?(obs)?'*"],
    "rate_w": ["observed rate per mass of catalyst", "mol/(kg s)", "rate|-?[rR]A?(obs)?'*"],
    "L": ["volume over surface", "m"],
}
PELLET = Setting(
    words="catalyst pellet particle porous pore internal diffusion Thiele modulus first-order",
    data=[*CATALYST, "rate = eta*k*c_s", "C_WP = rate*R^2/(D*c_s)", "rate = rate_w*rho_p"],
    quantities=PELLET_QUANTITIES,
    unclear="Th|h(T|s)?|lambda|MW|-?[krR].*'",
    family="shapes",
    unless=(
        rf"{OTHER_KINETICS}|outside (of )?(an?|the) (\w+ )?(sphere|cylinder) (in|that|which)"
        r"|per ?cent|hollow|annul|egg|\bfinite cylinder|overall effectiveness|external"
        "|film resistance"
    ),
    foreign=OTHER_KINETICS,
    own="first[- ]order",
    firm=["effectiveness"],
    results=["effectiveness", "profile", "small_modulus", "large_modulus"],
    relations=[
        "phi = R*sqrt(k/D)",
        "rho = r/R",
        "c = psi*c_s",
        "c_avg = eta*c_s",
        "k_obs = eta*k",
        "C_WP = eta*phi^2",
    ],
    conventions=[
        Convention("with the modulus on volume over surface", means={"phi": "Phi"}),
        Convention("with r scaled by the radius", means={"r": "rho"}, without=["R"]),
        Convention("at the centre", fixes={"rho": "0"}, without=["r"], special=True),
        Convention("for the opposite direction", means={"N": "-N"}, special=True, doubtful=True),
    ],
    aliases={
        "phi": "phi(1|s|c|p|R|sphere|cyl)?|varphi1?|Th|h(T|s)?|Phi(1|s)?|lambda",
        "Phi": usual_names("Phi"),
        "phi^2": "Da(II|2)?",
        "sqrt(k/D)": "m|alpha|kappa|lambda",
        "eta": usual_names("eta"),
        "rho": "lambda|xi|x|zeta|r(bar|hat|star|tilde)|s|y|X",
        "psi": usual_names("psi"),
        "c": usual_names("c"),
        "c_s": f"{usual_names('c_s')}|{usual_names('c_0')}|[cC][Aa]?R",
        "c_avg": "[cC](bar[Aa]?|[Aa]?(av|avg|ave|mean))",
        "k_obs": "k(obs|app|eff)",
        "R": "R(p|P|s|0|c)?|r(p|P|s|0|o)|a",
        "2*R": "d(p|P)?|Dp",
        "D": usual_names("D"),
        "k": usual_names("k"),
        "C_WP": "CWP|NWP|WP|Phi|MW",
        "N": "[NJj][Aa]?r?s?",
    },
)
