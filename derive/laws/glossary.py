"""The one table of what the field's symbols usually mean: each quantity's SI unit, and the names that it has.

A pattern is a regular expression for a whole name, without its underscores except under `presumed`.
"""

import re
from functools import lru_cache
from typing import NamedTuple


class GlossaryEntry(NamedTuple):
    """A quantity as laws, stated topics and a user's data know it."""

    meaning: str
    unit: str = "1"
    pattern: str = ""
    range: str = ""
    """The values that it can have, in SI, as "(0, 1]". If none is given, it is any that is not negative."""


class _Meaning(NamedTuple):
    """A row of the table. The less that a reader knows of the context, the fewer names it may trust."""

    meaning: str
    unit: str
    pattern: str = ""
    range: str = ""
    in_topic: str = ""
    """The names that mean it once a derived topic is recognised, if they differ from `pattern`."""
    usually: str = ""
    """The names for which this is the likeliest meaning in a formula that stands alone."""
    sometimes: str = ""
    """The names that usually mean something else there, but may mean this."""
    presumed: str = ""
    """The names that are taken to mean it throughout a page, unless the page shows otherwise."""


FRACTION, POSITIVE, SIGNED = "[0, 1]", "(0, oo)", "(-oo, oo)"
MOLAR_MASS = "(0, 1.5]"
"""A larger number was surely meant in g/mol."""

_FIRST_ORDER = "k(1|v|1v|V|r|R|A|eff|app|obs|rxn|ov|p)?'*"
_RATE = "k(1|2|v|1v|r|s|n)?'*"
_CONCENTRATION = "[cC]|[cC](star)?[AB]?(s|S|b|i|0|L|T|avg|bulk)|[cC](star)?[AB]"
_FLUX = "[NJW][AB]?[zxyr]?"
_GENERIC = "M|q|nu|zeta|psi|Gamma"
"""Names with several meanings: rate constants, concentrations, fluxes, and general-purpose letters."""

# fmt: off
_SHARED = {
    "x": _Meaning("distance", "m", "[xyz]", usually="[xyz]", sometimes="s", presumed="x|z"),
    "r": _Meaning("distance from the centre", "m", usually="r"),
    "t": _Meaning("time", "s", "time", usually="t", presumed="t|t_(0|L)"),
    "L": _Meaning("length", "m", "l|length", usually="L(c|p)?", presumed="L|L_c"),
    "R": _Meaning("radius", "m", "R(p|P|s|0)?|r(p|P|s|0|o)|radius", usually="Rp?", presumed="R_p"),
    "d": _Meaning("diameter", "m", "d(p|P|t|h)?|Dp|diameter", usually="dp", sometimes="D", presumed="d_p"),
    "thickness": _Meaning("whole thickness, with both faces exposed", "m"),
    "delta": _Meaning("thickness of the film", "m",
        in_topic="delta(L|l|f|c|m|D|eff)?|L|ell|l|[xyz](L|f|F|0)", usually="delta(L|f)?",
        presumed=r"delta(_\w+)?"),
    "A": _Meaning("area", "m^2", "area"),
    "V": _Meaning("volume", "m^3", "volume", presumed="V(_[A-Za-z]{3,})?"),
    "v": _Meaning("velocity", "m/s", "[uUvV](inf|0|m|b|s|avg|z)?|[uUv]bar|velocity"),
    "flow": _Meaning("volumetric flow", "m^3/s", "v(0|o)?|Q|q|Vdot", presumed="upsilon(_0)?"),
    "tau": _Meaning("residence time", "s", "t|tbar|theta", usually="tau", presumed="tau"),
    "omega": _Meaning("angular velocity", "rad/s", "Omega"),
    "D": _Meaning("diffusivity", "m^2/s",
        "D(A|AB|Ae|eA|A?eff|effA|ABeff|e|E|L|l|A[Ll]|Am|m|1|12|i|O2|CO2|f|w)?",
        usually="D(A|B|AB|Ae|eA|A?eff|e|L|A[Ll]|B[Ll]|K|O2|CO2)?",
        presumed="D(_(A|B|AB|BA|e|eff|L|K|ij|i|m|Ae))?"),
    "D_AB": _Meaning("molecular diffusivity", "m^2/s", "Dm"),
    "D_K": _Meaning("Knudsen diffusivity", "m^2/s", "D(Kn?|k)A?|DAK"),
    "porosity": _Meaning("porosity", "1", "(var)?epsilonp?|eps", "(0, 1]"),
    "tortuosity": _Meaning("tortuosity", "1", "tau", "[1, oo)"),
    "k": _Meaning("first-order rate constant", "1/s", _FIRST_ORDER, usually=_RATE),
    "k_2": _Meaning("second-order rate constant", "m^3/(mol s)", "k", sometimes=_RATE),
    "k_w": _Meaning("rate constant per mass of catalyst", "m^3/(kg s)", f"{_FIRST_ORDER}|km",
        sometimes=_RATE),
    "k_s": _Meaning("rate constant per area", "m/s", f"{_FIRST_ORDER}|kS", sometimes=_RATE),
    "S_a": _Meaning("inner area per mass of catalyst", "m^2/kg", "S[gBET]*"),
    "rho_p": _Meaning("density of the pellet", "kg/m^3", "rho(c|cat|s|P)", POSITIVE),
    "k_c": _Meaning("mass transfer coefficient", "m/s", "k(c|C|L|l|m|G|g|f)'?|beta|hm",
        usually="k(L|l|c|m)0?", presumed="k_(L|c|m)'?"),
    "k_L": _Meaning("liquid-side mass transfer coefficient", "m/s", "k(l|L0|c)",
        in_topic="k(L|l|c|C|m|f|A[Ll]|LA)(0|o|phys)?|kstar[Ll]"),
    "k_R": _Meaning("mass transfer coefficient with reaction", "m/s"),
    "h": _Meaning("heat transfer coefficient", "W/(m^2 K)", "h(bar)?c?"),
    "conductivity": _Meaning("thermal conductivity", "W/(m K)", "k|kf|lambda|kappa"),
    "c": _Meaning("concentration", "mol/m^3", "[cC][Aa]?", usually=_CONCENTRATION, sometimes=_GENERIC,
        presumed=r"[cC]_(A|B|T)(\d|s|b|i)?"),
    "c_0": _Meaning("concentration at the start", "mol/m^3", "[cC][Aa]?(0|o|O)"),
    "c_s": _Meaning("concentration at the surface", "mol/m^3", "[cC][Aa]?(s|S|surf|sat|i)|[cC]star[Aa]?",
        in_topic="[cC][Aa]?(s|S|surf)"),
    "c_b": _Meaning("concentration in the bulk", "mol/m^3", "[cC][Aa]?(b|bulk|inf|g)",
        in_topic="[cC][Aa]?(b|bulk|inf|L|l|delta)|[cC]AB"),
    "c_avg": _Meaning("mean concentration", "mol/m^3", "[cC](bar[Aa]?|[Aa]?(av|avg|ave|mean))"),
    "c_T": _Meaning("total concentration", "mol/m^3", "[cC](t|tot)?"),
    "C_B": _Meaning("concentration of B in the bulk", "mol/m^3", "[cC]B(b|0|L|l)?"),
    "N": _Meaning("flux", "mol/(m^2 s)", "[NJj][Aa]?[zxr]?", SIGNED,
        in_topic="([NJjW]|ndot)[Aa]?[zxyr]?(s|0|i)?'{0,2}|[Ff]lux", usually=_FLUX,
        presumed="[NJ]_(A|B)[xyzr]?"),
    "T": _Meaning("temperature", "K", range=POSITIVE, presumed="T"),
    "P": _Meaning("pressure", "Pa", "[pP](T|t|tot)?"),
    "rho": _Meaning("density", "kg/m^3", "rho(f|L|G|g|l)?", POSITIVE, presumed="rho"),
    "mu": _Meaning("viscosity", "Pa s", "(mu|eta)(f|L|G|g|l|B)?", POSITIVE),
    "nu": _Meaning("kinematic viscosity", "m^2/s", range=POSITIVE, sometimes=_GENERIC),
    "M": _Meaning("molar mass", "kg/mol", "M(A|i|W)?", MOLAR_MASS),
    "X": _Meaning("conversion", "1", "XA|xA?", FRACTION, presumed="X(_A)?"),
    "n": _Meaning("order of the reaction", "1"),
    "eta": _Meaning("effectiveness factor", "1", "eta(A|i|1|s|c|p|int)?",
        in_topic="eta(A|i|1|s|c|p|int|slab|sphere|sph|cyl)?|E|varepsilon|epsilon|Ef", usually="eta"),
    "Omega": _Meaning("overall effectiveness factor", "1", "eta(o|O|0|ov|G|g|overall|tot)?"),
    "E": _Meaning("enhancement factor", "1", "E(A|L)", "[1, oo)",
        in_topic="E(A|L|1|H|D|f|film)?|beta|Phi|I|FA?", usually="E"),
    "C_i": _Meaning("concentration at the interface", "mol/m^3",
        in_topic="[cC][Aa]?(i|I|int|sat|eq|e)|[cC]star[Aa]?|Astar"),
    "C_0": _Meaning("concentration in the bulk", "mol/m^3"),
    "C_L": _Meaning("concentration in the bulk liquid", "mol/m^3"),
    "t_e": _Meaning("time of exposure", "s", in_topic="t(e|E|c|exp|s|b|p)|tstar|theta|tau(c|e)?|T",
        usually="t(e|c|exp)", presumed="t_(e|c|exp)"),
    "Phi": _Meaning("Thiele modulus on volume over surface", "1",
        in_topic="Phi(1|s|L)?|Lambda|MT|phi(g|G|gen|L|p|V)", usually="Phi"),
    "Fo": _Meaning("Fourier number", "1", presumed="Fo"),
    "Re": _Meaning("Reynolds number", "1", "N?Re(x|L|D|d|p)?", presumed="Re"),
    "Sc": _Meaning("Schmidt number", "1", "N?Sc", POSITIVE, presumed="Sc"),
    "Sh": _Meaning("Sherwood number", "1", "N?Sh(bar)?(x|L|D|d|p|m|avg)?", usually="Sh", presumed="Sh"),
    "Pe": _Meaning("Péclet number", "1", "Pe(r|L|ax)?|Bo", presumed="Pe"),
    "Da": _Meaning("Damköhler number", "1", "Da(1|I)?", usually="Da", presumed="Da"),
}
_TABLE = {
    **_SHARED,
    "N_avg": _Meaning("mean flux", "mol/(m^2 s)",
        in_topic="([NJjWR]|ndot)(bar[Aa]?[zx]?|[Aa]?[zx]?(av|avg|ave|mean|m))"),
    "r_s": _Meaning("rate per area", "mol/(m^2 s)", in_topic="r[Aa]?s?('')?", sometimes="R|r"),
    "r_v": _Meaning("rate per volume", "mol/(m^3 s)", sometimes=f"R|r|{_FLUX}", presumed="r_[AB]"),
    "F": _Meaning("molar flow", "mol/s", sometimes=_FLUX, presumed="F_(A|B|T|j|i)0?"),
    "amount": _Meaning("amount of substance", "mol", sometimes=_FLUX),
    "loading": _Meaning("amount per area", "mol/m^2", sometimes=_GENERIC),
    "dC": _Meaning("difference of concentrations", "mol/m^3", in_topic="(d|Delta)[cC][Aa]?",
        usually="Delta[cC]A?"),
    "k_0": _Meaning("zero-order rate constant", "mol/(m^3 s)", sometimes=_RATE),
    "k_2s": _Meaning("second-order rate constant per area", "m^4/(mol s)", sometimes=_RATE),
    "s": _Meaning("rate of renewal, or Laplace variable", "1/s", usually="s", sometimes=_GENERIC),
    "psi": _Meaning("scaled concentration", "1",
        in_topic="Gamma|psi|Psi|theta|Theta|u|f|y|Y|varphi|[cC](hat|tilde|star|bar)[Aa]?|[cC]'|C|c|a",
        sometimes=f"{_CONCENTRATION}|Delta[cC]A?"),
    "scaled": _Meaning("scaled distance, time or amount", "1", usually=_GENERIC,
        sometimes=f"[rxyzs]|tau|{_FLUX}"),
    "y": _Meaning("mole fraction", "1", usually="[xy]A0?", presumed="[xy]_[AB]0?"),
    "phi": _Meaning("Thiele modulus", "1",
        in_topic="phi(1|s|c|p|L|R|slab|sphere|cyl)?|varphi1?|Th|h(T|s)?|Lambda|lambda|M(T)?|Phi(1|s|L)?",
        usually="phi(1|s)?|varphi|MT"),
    "Ha": _Meaning("Hatta number", "1", in_topic="Ha(1|2)?|gamma|MH|phi|varphi", usually="Ha|MH",
        presumed="Ha"),
    "Bi": _Meaning("Biot number", "1", usually="Bi", presumed="Bi"),
    "heat": _Meaning("Prandtl or Nusselt number", "1", presumed="Pr|Nu"),
    "E_inf": _Meaning("instantaneous enhancement factor", "1",
        in_topic="E(A)?(inf|i|max|inst|a|2inf)|(beta|Phi|phi)(inf|a|i)", usually="Einf"),
    "b": _Meaning("stoichiometric coefficient", "1", in_topic="nu(B)?|b|z|n"),
}
# fmt: on
GLOSSARY = {name: GlossaryEntry(*row[:4]) for name, row in _SHARED.items()}
"""The quantities that a law or a stated topic may use without declaring them."""


def usual_names(quantity: str) -> str:
    """Return the pattern of the names that a quantity has in notes on a derived topic."""
    return _TABLE[quantity].in_topic or _TABLE[quantity].pattern


@lru_cache(maxsize=1024)
def possible_units(key: str) -> tuple[str, ...]:
    """List the units that a name without underscores may have in a lone formula, the likeliest first."""
    units = [row.unit for row in _TABLE.values() if row.usually and re.fullmatch(row.usually, key)]
    units += [row.unit for row in _TABLE.values() if row.sometimes and re.fullmatch(row.sometimes, key)]
    return tuple(units)


@lru_cache(maxsize=1024)
def presumed_unit(name: str) -> str | None:
    """Return the unit that a name is taken to have on a page that does not state one."""
    fitting = (row.unit for row in _TABLE.values() if row.presumed and re.fullmatch(row.presumed, name))
    return next(fitting, None)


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
