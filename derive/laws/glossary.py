"""The quantities that laws and stated topics share: what each means, its SI unit, and its usual names.

A pattern is a regular expression for a whole name without its underscores.
"""

from typing import NamedTuple


class GlossaryEntry(NamedTuple):
    meaning: str
    unit: str = "1"
    pattern: str = ""
    most: str = ""
    """In SI. A larger number was surely meant in another unit."""


DIFFUSIVITY = "D(A|AB|Ae|eA|A?eff|effA|ABeff|e|E|L|l|A[Ll]|Am|m|1|12|i|O2|CO2|f|w)?"
RATE_CONSTANT = "k(1|v|1v|V|r|R|A|eff|app|obs|rxn|ov|p)?'*"
_CONCENTRATION, _FLUX, _DIFFUSION = "mol/m^3", "mol/(m^2 s)", "m^2/s"

GLOSSARY = {
    "x": GlossaryEntry("distance", "m", "[xyz]"),
    "r": GlossaryEntry("distance from the centre", "m"),
    "t": GlossaryEntry("time", "s", "time"),
    "L": GlossaryEntry("length", "m", "l|length"),
    "R": GlossaryEntry("radius", "m", "R(p|P|s|0)?|r(p|P|s|0|o)|radius"),
    "d": GlossaryEntry("diameter", "m", "d(p|P|t|h)?|Dp|diameter"),
    "thickness": GlossaryEntry("whole thickness, with both faces exposed", "m"),
    "delta": GlossaryEntry("thickness of the film", "m"),
    "A": GlossaryEntry("area", "m^2", "area"),
    "V": GlossaryEntry("volume", "m^3", "volume"),
    "v": GlossaryEntry("velocity", "m/s", "[uUvV](inf|0|m|b|s|avg|z)?|[uUv]bar|velocity"),
    "flow": GlossaryEntry("volumetric flow", "m^3/s", "v(0|o)?|Q|q|Vdot"),
    "tau": GlossaryEntry("residence time", "s", "t|tbar|theta"),
    "omega": GlossaryEntry("angular velocity, in radians per time", "1/s", "Omega"),
    "D": GlossaryEntry("diffusivity", _DIFFUSION, DIFFUSIVITY),
    "D_AB": GlossaryEntry("molecular diffusivity", _DIFFUSION, "Dm"),
    "D_K": GlossaryEntry("Knudsen diffusivity", _DIFFUSION, "D(Kn?|k)A?|DAK"),
    "porosity": GlossaryEntry("porosity", "1", "(var)?epsilonp?|eps"),
    "tortuosity": GlossaryEntry("tortuosity", "1", "tau"),
    "k": GlossaryEntry("first-order rate constant", "1/s", RATE_CONSTANT),
    "k_2": GlossaryEntry("second-order rate constant", "m^3/(mol s)", "k"),
    "k_w": GlossaryEntry("rate constant per mass of catalyst", "m^3/(kg s)", f"{RATE_CONSTANT}|km"),
    "k_s": GlossaryEntry("rate constant per area", "m/s", f"{RATE_CONSTANT}|kS"),
    "S_a": GlossaryEntry("inner area per mass of catalyst", "m^2/kg", "S[gBET]*"),
    "rho_p": GlossaryEntry("density of the pellet", "kg/m^3", "rho(c|cat|s|P)"),
    "k_c": GlossaryEntry("mass transfer coefficient", "m/s", "k(c|C|L|l|m|G|g|f)'?|beta|hm"),
    "k_L": GlossaryEntry("liquid-side mass transfer coefficient", "m/s", "k(l|L0|c)"),
    "k_R": GlossaryEntry("mass transfer coefficient with reaction", "m/s"),
    "h": GlossaryEntry("heat transfer coefficient", "W/(m^2 K)", "h(bar)?c?"),
    "conductivity": GlossaryEntry("thermal conductivity", "W/(m K)", "k|kf|lambda|kappa"),
    "c": GlossaryEntry("concentration", _CONCENTRATION, "[cC][Aa]?"),
    "c_0": GlossaryEntry("concentration at the start", _CONCENTRATION, "[cC][Aa]?(0|o|O)"),
    "c_s": GlossaryEntry(
        "concentration at the surface", _CONCENTRATION, "[cC][Aa]?(s|S|surf|sat|i)|[cC]star[Aa]?"
    ),
    "c_b": GlossaryEntry("concentration in the bulk", _CONCENTRATION, "[cC][Aa]?(b|bulk|inf|g)"),
    "c_avg": GlossaryEntry("mean concentration", _CONCENTRATION, "[cC](bar[Aa]?|[Aa]?(av|avg|ave|mean))"),
    "c_T": GlossaryEntry("total concentration", _CONCENTRATION, "[cC](t|tot)?"),
    "C_B": GlossaryEntry("concentration of B in the bulk", _CONCENTRATION, "[cC]B(b|0|L|l)?"),
    "N": GlossaryEntry("flux", _FLUX, "[NJj][Aa]?[zxr]?"),
    "T": GlossaryEntry("temperature", "K"),
    "P": GlossaryEntry("pressure", "Pa", "[pP](T|t|tot)?"),
    "rho": GlossaryEntry("density", "kg/m^3", "rho(f|L|G|g|l)?"),
    "mu": GlossaryEntry("viscosity", "Pa s", "(mu|eta)(f|L|G|g|l|B)?"),
    "nu": GlossaryEntry("kinematic viscosity", _DIFFUSION),
    "M": GlossaryEntry("molar mass", "kg/mol", "M(A|i|W)?", "1.5"),
    "X": GlossaryEntry("conversion", "1", "XA|xA?"),
    "n": GlossaryEntry("order of the reaction"),
    "eta": GlossaryEntry("effectiveness factor", "1", "eta(A|i|1|s|c|p|int)?"),
    "Omega": GlossaryEntry("overall effectiveness factor", "1", "eta(o|O|0|ov|G|g|overall|tot)?"),
    "E": GlossaryEntry("enhancement factor", "1", "E(A|L)"),
    "C_i": GlossaryEntry("concentration at the interface", _CONCENTRATION),
    "C_0": GlossaryEntry("concentration in the bulk", _CONCENTRATION),
    "C_L": GlossaryEntry("concentration in the bulk liquid", _CONCENTRATION),
    "t_e": GlossaryEntry("time of exposure", "s"),
    "Phi": GlossaryEntry("Thiele modulus on volume over surface"),
    "Fo": GlossaryEntry("Fourier number"),
    "Re": GlossaryEntry("Reynolds number", "1", "N?Re(x|L|D|d|p)?"),
    "Sc": GlossaryEntry("Schmidt number", "1", "N?Sc"),
    "Sh": GlossaryEntry("Sherwood number", "1", "N?Sh(bar)?(x|L|D|d|p|m|avg)?"),
    "Pe": GlossaryEntry("Péclet number", "1", "Pe(r|L|ax)?|Bo"),
    "Da": GlossaryEntry("Damköhler number", "1", "Da(1|I)?"),
}

BANDS = {
    "Phi": (
        0.4,
        4,
        "reaction controls",
        "reaction and pore diffusion both matter",
        "pore diffusion controls",
    ),
    "Ha": (0.3, 3, "slow: A reacts in the bulk", "A reacts in film and bulk", "fast: A reacts in the film"),
    "Bi": (0.1, 100, "the film controls", "film and interior both resist", "the film hardly resists"),
    "Pe": (1, 100, "nearly mixed", "dispersion matters", "nearly plug flow"),
}
"""For a group: two customary thresholds, and the regime below, between and above them."""
