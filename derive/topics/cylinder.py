from sympy import besseli, symbols

from derive.model import Asymptote, Derivation
from derive.steps import Blackboard
from derive.topics._effectiveness import FIRST_ORDER, PELLET, round_pellet


def derive() -> Derivation:
    d = Blackboard(
        "cylinder",
        "A cylindrical catalyst pellet",
        "A reactant diffuses into a porous cylinder of radius {R} and reacts inside it. We want the profile, "
        "and the share of the catalyst that is put to use.",
        ["The state is steady.", FIRST_ORDER, "The cylinder is long, so its ends do not count."],
    )
    rho, phi = symbols("rho phi", positive=True)
    round_pellet(d, 1, besseli(0, phi * rho) / besseli(0, phi), 2 * besseli(1, phi) / (phi * besseli(0, phi)))
    d.plot("profile", phi="1,2,4,10")
    d.plot("effectiveness", phi="0.1:100:log")
    return d.finish()


SETTINGS = [
    PELLET.varied(
        "cylinder",
        cue=r"cylind(er|rical)(?! pore)|extrudate|\bfib(re|er)s?\b|\brods?\b",
        computed={"eta": "cylinder.effectiveness"},
        relations=["Phi = phi/2", "L = R/2", "N = R*k*c_s*eta/2"],
        aliases={"L": "L(c|p)?"},
    )
]

ASYMPTOTES = {
    "small_modulus": Asymptote("a small modulus", ("phi <= 1.5",)),
    "large_modulus": Asymptote("a large modulus", ("phi >= 5.8",)),
}
