from sympy import coth, sinh, symbols

from derive.model import Asymptote, Calculation, Derivation
from derive.steps import Blackboard, between
from derive.topics._effectiveness import FIRST_ORDER, PELLET, round_pellet


def derive() -> Derivation:
    d = Blackboard(
        "sphere",
        "A spherical catalyst pellet",
        "A reactant diffuses into a porous sphere of radius {R} and reacts inside it. We want the profile, "
        "and the share of the catalyst that is put to use.",
        ["The state is steady.", FIRST_ORDER, "The pores are uniform, so one effective diffusivity holds."],
    )
    rho, phi = symbols("rho phi", positive=True)
    profile = round_pellet(d, 2, sinh(phi * rho) / (rho * sinh(phi)), 3 / phi**2 * (phi * coth(phi) - 1))
    R, D, k, eta = d.declared("R", "D", "k", "eta")

    share = between(0, 1)
    rho_1 = d.symbol("rho_1", r"\rho_1", "scaled radius of the measurement", domain=share)
    psi_1 = d.symbol("psi_1", r"\psi_1", "scaled concentration measured", domain=share)
    rho_2 = d.symbol("rho_2", r"\rho_2", "scaled radius asked about", domain=share)
    psi_2 = d.symbol("psi_2", r"\psi_2", "scaled concentration there", domain=share)
    eta_new = d.symbol("eta_new", r"\eta_{\mathrm{new}}", "effectiveness factor wanted", domain=share)
    phi_new = d.symbol("phi_new", r"\phi_{\mathrm{new}}", "modulus of the smaller pellet")
    d_new = d.symbol("d_new", r"d_{\mathrm{new}}", "diameter of the smaller pellet", "m")
    d.example(
        "Sizing a pellet",
        "Halfway to the centre of a pellet, the concentration is a tenth of that at its surface. Find the "
        "concentration at 70% of the radius, the effectiveness factor, and the diameter to which the "
        "catalyst must be ground for an effectiveness factor of 0.8.",
        {R: "1e-3 cm", D: "0.1 cm^2/s", rho_1: "0.5", psi_1: "0.1", rho_2: "0.7", eta_new: "0.8"},
        Calculation(
            phi,
            "The measurement fixes the modulus.",
            result="sphere.profile",
            arguments={"rho": rho_1, "phi": phi},
            target=psi_1,
        ),
        Calculation(
            psi_2,
            "The profile then gives any other point.",
            result="sphere.profile",
            arguments={"rho": rho_2, "phi": phi},
        ),
        Calculation(eta, "Less than half of the catalyst is put to use.", result="sphere.effectiveness"),
        Calculation(
            k, "The modulus gives the rate constant, which grinding leaves alone.", D * phi**2 / R**2
        ),
        Calculation(
            phi_new,
            "Find the modulus that gives the effectiveness wanted.",
            result="sphere.effectiveness",
            arguments={"phi": phi_new},
            target=eta_new,
        ),
        Calculation(d_new, "The modulus is proportional to the size.", 2 * R * phi_new / phi, unit="cm"),
    )
    d.slip(
        "The profile is divided by the scaled radius, not by the radius of the pellet.",
        profile.equation,
        sinh(phi * rho) / (R * sinh(phi)),
        "profile",
    )
    d.plot("profile", phi="1,3,6,15")
    return d.finish()


SETTINGS = [
    PELLET.varied(
        "sphere",
        cue=r"spher|\bbeads?\b",
        computed={"eta": "sphere.effectiveness"},
        relations=["Phi = phi/3", "L = R/3", "N = R*k*c_s*eta/3"],
        aliases={"L": "L(c|p)?"},
    )
]

ASYMPTOTES = {
    "small_modulus": Asymptote("a small modulus", ("phi <= 2.05",)),
    "large_modulus": Asymptote("a large modulus", ("phi >= 11",)),
}
