from sympy import Derivative, Eq, LambertW, exp, log

from derive.laws.glossary import usual_names
from derive.model import Approximation, Asymptote, Derivation
from derive.records.settings import Setting
from derive.steps import NON_NEGATIVE, REAL, Blackboard, between

_OTHER_TRANSFER = r"(tri|tetra|oligo|poly|iso)meri[sz]|crack|\bburn|combust|stefan tube|evaporat|sublim"


def derive() -> Derivation:
    d = Blackboard(
        "dimerization",
        "Dimerization behind a gas film",
        "Gas A crosses a film to a catalyst at {z} = {delta}, where two molecules join to give one of B. "
        "Fewer moles come back than arrive, so the gas as a whole flows towards the catalyst.",
        [
            "The state is steady, and the film is flat and at one temperature and pressure.",
            "The reaction takes place on the catalyst only, so it enters as a boundary condition.",
        ],
    )
    c = d.symbol("c", "c", "total concentration", "mol/m^3", typical=(20, 80))
    D = d.symbol("D", "D", "diffusivity", "m^2/s", typical=(1e-5, 5e-5))
    delta = d.symbol("delta", r"\delta", "film thickness", "m", typical=(5e-5, 5e-4))
    x0 = d.symbol("x0", "x_0", "mole fraction of A in the bulk", domain=between(0, 1))
    k = d.symbol("k", "k", "surface rate constant", "m/s", typical=(0.02, 2))
    z = d.symbol("z", "z", "distance from the bulk", "m", between(0, delta))
    zeta = d.symbol("zeta", r"\zeta", "scaled distance, 1 at the catalyst", domain=between(0, 1))
    x = d.function("x", "x", "mole fraction of A", domain=between(0, 1))(z)
    N = d.symbol("N", "N_A", "flux of A", "mol/(m^2 s)", NON_NEGATIVE)
    N_B = d.symbol("N_B", "N_B", "flux of B", "mol/(m^2 s)", REAL)
    Da = d.symbol("Da", r"\mathrm{Da}", "Damköhler number", typical=(0.1, 20))
    n = d.symbol("n", "n", "scaled flux", domain=between(0, 1, "[)"))
    x_s = d.symbol("x_s", "x_s", "mole fraction of A at the catalyst", domain=between(0, 1))
    bulk_term = log(1 / (1 - x0 / 2))

    d.section("The flux with bulk flow")
    returning = d.assume(Eq(N_B, -N / 2), "One mole of B leaves for every two of A that arrive.")
    law = d.assume(Eq(N, -c * D * x.diff(z) + x * (N + N_B)), "A diffuses, and is carried along by the flow.")
    local = d.solve_for(N, [law, returning], "Collect the flux.", -c * D * x.diff(z) / (1 - x / 2))
    uniform = d.assume(
        Eq(Derivative(N, z), 0, evaluate=False), "Nothing reacts in the film, so it is uniform."
    )
    form = Eq(Derivative(x.diff(z) / (1 - x / 2), z), 0)
    balance = d.substitute(uniform, [local], "This is the equation for the mole fraction.", form)
    once = d.integrate(balance, z, "Integrate once.")
    twice = d.integrate(once, z, "Integrate again.", left=-2 * log(1 - x / 2))
    bulk = d.condition(z, 0, Eq(x, x0), "The film starts at the composition of the bulk.")
    position = d.define(zeta, z / delta, "Measure distance in film thicknesses.")
    unknown_flux = [(N, 0, 2 * c * D / delta)]

    d.section("An instantaneous reaction")
    consumed = d.condition(z, delta, Eq(x, 0), "No A survives on the catalyst.")
    fast = d.problem(
        law.equation.subs(N_B, returning.rhs), bulk, consumed, space=(z, 0, delta), constants=unknown_flux
    )
    form = Eq(log(1 - x / 2), (1 - z / delta) * log(1 - x0 / 2))
    fitted = d.fit(twice, [bulk, consumed], "Put both constants in.", form)
    form = 2 * (1 - (1 - x0 / 2) ** (1 - zeta))
    profile = d.solve_for(x, [fitted], "The flow bends the profile away from a line.", form, [position])
    d.result("instantaneous_profile", profile, [zeta, x0], "Mole fraction of A, instantaneous reaction", fast)
    form = 2 * c * D / delta * bulk_term
    flux = d.substitute(local, [profile, position], "Differentiate it to get the flux.", form)
    d.result("instantaneous_flux", flux, [c, D, delta, x0], "Flux of A, instantaneous reaction", fast)

    d.section("A finite surface rate")
    reacting = d.condition(z, delta, Eq(x, N / (k * c)), "A now reacts in proportion to its concentration.")
    slow = d.problem(*fast.equations, bulk, reacting, space=(z, 0, delta), constants=unknown_flux)
    surface_term = 1 - N / (2 * k * c)
    form = Eq(fitted.lhs, fitted.rhs + z / delta * log(surface_term))
    fitted = d.fit(twice, [bulk, reacting], "Put the new constants in.", form)
    form = 2 * (1 - (1 - x0 / 2) ** (1 - zeta) * surface_term**zeta)
    profile = d.solve_for(
        x, [fitted], "The profile gains a factor, which holds the unknown flux.", form, [position]
    )
    form = 2 * c * D / delta * (log(surface_term) + bulk_term)
    implicit = d.substitute(local, [profile, position], "So the flux is given only implicitly.", form)

    number = d.define(Da, k * delta / D, "The Damköhler number compares reaction with diffusion.")
    scale = d.define(n, N * delta / (2 * c * D), "Scale the flux too.")
    form = Eq(n, log(1 - n / Da) + bulk_term)
    scaled = d.substitute(implicit, [scale, number], "Two parameters are left.", form)
    linearised = bulk_term / (1 + 1 / Da)
    d.root(scaled, n, high=5 * linearised / 4, guess=linearised)
    lambert = Da - LambertW(Da * (1 - x0 / 2) * exp(Da))
    root = d.solve_for(n, [scaled], "Lambert's function W solves this exactly.", lambert)
    unscaled = d.solve_for(N, [scale], "Undo the scaling.")
    exact = d.substitute(unscaled, [root], "This is the exact flux.")
    meaning = "Flux of A, finite surface rate"
    d.result("flux", exact, [c, D, delta, x0, k], meaning, slow, expression=unscaled.rhs)
    form = 2 * (1 - (1 - x0 / 2) ** (1 - zeta) * (1 - n / Da) ** zeta)
    scaled_profile = d.substitute(profile, [scale, number], "The profile follows from it.", form)
    d.result("profile", scaled_profile, [zeta, x0, Da], "Mole fraction of A, finite surface rate", slow)
    at_catalyst = d.define(x_s, N / (k * c), "So does the mole fraction at the catalyst.")
    remaining = d.substitute(at_catalyst, [scale, number], "It vanishes as {Da} grows.", 2 * n / Da)
    d.result(
        "surface_fraction", remaining, [x0, Da], "Mole fraction of A at the catalyst", slow, x.subs(z, delta)
    )

    d.section("A large rate constant")
    text = "The logarithm's argument is then close to 1, so keep the first term of its series."
    expanded = d.expand(implicit, 1 / k, 2, text, within=log(surface_term))
    form = 2 * c * D / delta * bulk_term / (1 + D / (k * delta))
    explicit = d.solve_for(N, [expanded], "The flux is now explicit.", form)
    d.result(
        "large_k_flux",
        explicit,
        [c, D, delta, x0, k],
        "Flux of A for a large surface rate constant",
        d.problem(expanded, constants=unknown_flux),
        approximates=Approximation("dimerization.flux", "the square of the mole fraction at the catalyst"),
    )

    first_term = Eq(log(1 - x_s / 2), -x_s / 2, evaluate=False)
    d.slip("The series of the logarithm starts at zero: it has no leading 1.", first_term, 1 - x_s / 2)
    d.slip(
        "The Damköhler number has the reaction on top, so the correction holds its reciprocal.",
        explicit.equation,
        2 * c * D / delta * bulk_term / (1 + k * delta / D),
        "large_k_flux",
    )
    d.slip(
        "The slope of the logarithmic profile carries a factor 2, and so does the flux.",
        flux.equation,
        flux.rhs / 2,
        "instantaneous_flux",
    )
    d.plot("profile", x0="0.9", Da="0.3,1,3,100")
    return d.finish()


SETTINGS = [
    Setting(
        "dimerization",
        words="bulk flow heterogeneous surface reaction Stefan flow",
        cue="dimeri[sz]",
        unless=_OTHER_TRANSFER,
        foreign=_OTHER_TRANSFER,
        own="dimeri[sz]",
        results=["instantaneous_profile", "instantaneous_flux", "flux", "profile", "large_k_flux"],
        relations=["zeta = z/delta", "Da = k*delta/D", "n = N*delta/(2*c*D)", "x_s = N/(c*k)", "c_A0 = c*x0"],
        computed={"N": "dimerization.flux"},
        aliases={
            "x": "[xy]A",
            "x0": "[xy]A?(0|o|b|inf)",
            "x_s": "[xy]A?(s|delta)",
            "z": "y",
            "zeta": "xi",
            "c": "C|[cC](t|T|tot)",
            "c_A0": "[cC]A0",
            "N": usual_names("N"),
            "k": "k(1|s|r)?'*",
            "delta": usual_names("delta"),
            "D": usual_names("D"),
        },
    )
]

ASYMPTOTES = {
    "instantaneous_profile instantaneous_flux": Asymptote("an instantaneous reaction"),
    "large_k_flux": Asymptote("a fast reaction", ("D/(k*delta) <= 0.99",)),
}
