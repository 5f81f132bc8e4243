from sympy import Eq, Subs

from derive.laws.glossary import usual_names
from derive.model import Derivation
from derive.records.settings import Convention, Setting
from derive.steps import NON_NEGATIVE, REAL, Blackboard, between


def derive() -> Derivation:
    d = Blackboard(
        "film",
        "The stagnant film",
        "A solute crosses a still layer of fluid, from a well-mixed bulk at {x} = {delta} to a surface at "
        "{x} = 0. We want its profile, its flux and the mass transfer coefficient.",
        [
            "The state is steady, and nothing reacts in the film.",
            "The film is thin enough to be flat.",
            "There is no bulk flow: the solute is dilute, or the diffusion is equimolar.",
        ],
    )
    D = d.symbol("D", "D", "diffusivity", "m^2/s", typical=(5e-10, 5e-9))
    delta = d.symbol("delta", r"\delta", "film thickness", "m", typical=(1e-5, 1e-4))
    x = d.symbol("x", "x", "distance from the surface", "m", between(0, delta))
    dx = d.symbol("dx", r"\Delta x", "thickness of a shell", "m")
    C = d.function("C", "C", "concentration", "mol/m^3")
    C_s = d.symbol("C_s", "C_s", "concentration at the surface", "mol/m^3", NON_NEGATIVE, (1, 10))
    C_b = d.symbol("C_b", "C_b", "concentration in the bulk", "mol/m^3", NON_NEGATIVE, (20, 60))
    dC = d.symbol("dC", r"\Delta C", "concentration difference across the film", "mol/m^3", REAL, (10, 50))
    J = d.function("J", "J", "local flux towards the surface", "mol/(m^2 s)", REAL)
    N = d.symbol("N", "N", "flux into the surface", "mol/(m^2 s)", REAL)
    theta = d.symbol("theta", r"\theta", "scaled concentration", domain=between(0, 1))
    k_c = d.symbol("k_c", "k_c", "mass transfer coefficient", "m/s")

    d.section("The profile")
    shell = d.assume(Eq(J(x + dx) - J(x), 0), "Whatever enters a thin shell leaves it again.")
    uniform = d.shrink(shell, dx, "Divide by {dx} and let it go to zero.")
    fick = d.assume(Eq(J(x), D * C(x).diff(x)), "Fick's law gives the flux, counted towards the surface.")
    balance = d.substitute(uniform, [fick], "So the profile has no curvature.", Eq(C(x).diff(x, 2), 0))
    surface = d.condition(x, 0, Eq(C(x), C_s), "The concentration is known at the surface.")
    bulk = d.condition(x, delta, Eq(C(x), C_b), "At its outer edge the film meets the bulk.")
    film = d.problem(balance, surface, bulk, space=(x, 0, delta))

    once = d.integrate(balance, x, "Integrate once.")
    twice = d.integrate(once, x, "Integrate again.")
    line = d.fit(twice, [surface, bulk], "The profile is a straight line.", C_s + (C_b - C_s) * x / delta)
    scaled = d.define(theta, (C(x) - C_s) / (C_b - C_s), "Scale it to run from 0 to 1.")
    profile = d.substitute(scaled, [line], "Only the position in the film is left.", x / delta)
    d.result("profile", profile, [x, delta], "Scaled concentration in a stagnant film", film)

    d.section("Flux and coefficient")
    difference = d.define(dC, C_b - C_s, "The driving force is the difference across the film.")
    arriving = d.define(N, Subs(J(x), x, 0), "We want the flux that reaches the surface.")
    flux = d.substitute(arriving, [fick, line, difference], "It is the same at every depth.", D * dC / delta)
    gradient_flux = D * Subs(C(x).diff(x), x, 0)
    d.result("flux", flux, [D, delta, dC], "Flux across a stagnant film", film, gradient_flux)
    ratio = d.define(k_c, N / dC, "The mass transfer coefficient is the flux per unit of driving force.")
    coefficient = d.substitute(ratio, [flux], "Film theory makes it proportional to the diffusivity.")
    meaning = "Mass transfer coefficient of a stagnant film"
    d.result("coefficient", coefficient, [D, delta], meaning, film, gradient_flux / dC)
    return d.finish()


SETTINGS = [
    Setting(
        "film",
        words="stagnant film theory Nernst Whitman Fick equimolar counterdiffusion",
        cue="film (theory|model)|stagnant|two-film|whitman",
        unless="react|stefan|drift|spher",
        results=["profile", "flux", "coefficient"],
        relations=["dC = C_b - C_s", "dC = C_i - C_L", "theta = (C - C_s)/(C_b - C_s)", "zeta = x/delta"],
        computed={"k_c": "film.coefficient"},
        conventions=[
            Convention(
                "with the position measured from the other face", means={"x": "delta - x", "zeta": "1 - zeta"}
            ),
            Convention("for the opposite direction", means={"N": "-N"}, special=True, doubtful=True),
        ],
        aliases={
            "x": "z|y",
            "zeta": "xi",
            "theta": "Theta|psi|Gamma|a",
            "C": usual_names("c"),
            "C_s": f"{usual_names('c_s')}|{usual_names('C_i')}|{usual_names('c_0')}|[cC][Aa]?1",
            "C_b": f"{usual_names('c_b')}|{usual_names('c_0')}|[cC][Aa]?2",
            "C_i": f"{usual_names('C_i')}|{usual_names('c_0')}|[cC][Aa]?1",
            "C_L": f"{usual_names('c_b')}|{usual_names('c_0')}|[cC][Aa]?2",
            "dC": usual_names("dC"),
            "N": usual_names("N"),
            "k_c": f"{usual_names('k_L')}|k|hm",
            "delta": usual_names("delta"),
            "D": usual_names("D"),
        },
    )
]
