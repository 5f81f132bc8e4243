"""Laws and definitions that are stated and not derived, with the names under which people write them.

A pattern is a regular expression for a whole name without its underscores, as in a topic's settings.
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from derive.laws.formulas import FORMULAS, StatedLaw
from derive.laws.glossary import GLOSSARY


class Law(NamedTuple):
    title: str
    forms: Sequence[str]
    """Each is the law in another convention or case."""
    names: Mapping[str, str]
    cue: str = ""
    """Words that must stand nearby, where the symbols alone would fit other things too."""
    either_way: bool = False
    """It fits with either sign, so a line that has its form is not thereby right."""
    is_scale: bool = False
    """Books take any multiple of it, or its square. Any other formula in its symbols is doubted."""
    needs_all: bool = False
    """Its cue or its left side names it, so a line that lacks one of its symbols is doubted."""


_SPECIES = "(A|B|C|D|i|j|1|2|O2|CO2|w)"
_DIFFUSIVITY = "D([A-E]{1,2}|ij?|12|e|eff|Ae|m|K|k|L|G|[xyz]|A[xyz]|O2|CO2)?"
_CONCENTRATION = f"[cC]{_SPECIES}?"
_FRACTION = f"[xy]{_SPECIES}"
_TOTAL = "[cC](T|t|tot)?"
_FLUX = f"[NJjW](star)?{_SPECIES}?[xyzr]?'{{0,2}}"
_PLACE = "[xyzr]"
_LENGTH = "[LdDxlR]|[dDLR](p|P|c|h|H|b|t)|ell"
_SPEED = "[uUvVw](inf|0|m|b|s|avg|z)?|[uUv]bar"
_DENSITY, _VISCOSITY = "rho(f|L|G|g|l)?", "(mu|eta)(f|L|G|g|l)?"
_TRANSFER = "k(c|L|l|m|G|g|f)'?|beta|hm"
_CONDUCTIVITY = "k|kf|lambda|kappa"
_GAS_CONSTANT = "R(g|u)?|kB"
_RATE_CONSTANT = r"k(\d|[fbrijds]|app|A|obs|-\d)?'*"
_ACTIVATION = r"E(a|A|act|app)?[\dfbrijd]?"
_RATE = "r(A|j|i)"

_BY_FORM = (
    Law(
        "Fick's first law",
        ["J = -D*diff(c, z)", "J = -D*grad(c)", "J = -C*D*diff(y, z)", "J = -C*D*grad(y)"],
        {"J": _FLUX, "D": _DIFFUSIVITY, "c": _CONCENTRATION, "z": _PLACE, "C": _TOTAL, "y": _FRACTION},
    ),
    Law(
        "Fick's law with bulk flow",
        [
            "N = -C*D*diff(y, z) + y*(N + M)",
            "N = -C*D*grad(y) + y*(N + M)",
            "N = -D*diff(c, z) + c/C*(N + M)",
            "N = -D*diff(c, z) + y*(N + M)",
            "N = J + y*(N + M)",
            "N = J + c/C*(N + M)",
            "N = -D*diff(c, z) + c*v",
            "N = -D*grad(c) + c*v",
        ],
        {"N": "[NWn]A?[xyzr]?'*", "M": "[NWn]B[xyzr]?'*", "J": "[Jj](star)?A[xyzr]?'*", "D": _DIFFUSIVITY}
        | {"c": "[cC]A?", "y": "[xy]A", "C": _TOTAL, "z": _PLACE, "v": _SPEED},
    ),
    Law(
        "Fick's second law",
        ["diff(c, t) = D*diff(c, z, 2)", "diff(c, t) = D*laplacian(c)"],
        {"c": _CONCENTRATION, "t": "t", "z": "[xyz]", "D": _DIFFUSIVITY},
    ),
    Law(
        "Fourier's law",
        ["q = -k*diff(T, z)", "q = -k*grad(T)", "Q = -k*A*diff(T, z)"],
        {"q": "q[xyzr]?'{0,2}|qdot[xyzr]?", "Q": "[qQ](dot)?([xyzr]|cond)?", "k": _CONDUCTIVITY}
        | {"T": "T", "z": _PLACE, "A": "[AS]c?"},
    ),
    Law(
        "the law of transfer across a film",
        ["N = k*(a - b)"],
        {"N": _FLUX, "k": "[kK](c|L|G|x|y|m|OL|OG)'?", **dict.fromkeys("ab", r"[cCpxy](star)?[A1]\w{0,4}")},
        either_way=True,
    ),
    Law(
        "Newton's law of cooling",
        ["q = h*(a - b)", "Q = h*A*(a - b)"],
        {"q": "q(conv)?''|q", "Q": "[qQ](dot)?(conv)?", "h": "h(bar)?[cio]?", "A": "[AS][sio]?"}
        | dict.fromkeys("ab", r"T\w{0,4}"),
        either_way=True,
    ),
    Law(
        "the Arrhenius law",
        [
            "k = A*exp(-E/(R*T))",
            "ln(k) = ln(A) - E/(R*T)",
            "diff(ln(k), T) = E/(R*T^2)",
            "k = K*exp(E/R*(1/S - 1/T))",
            "ln(k/K) = E/R*(1/S - 1/T)",
        ],
        {"k": f"{_RATE_CONSTANT}|kT2", "E": _ACTIVATION, "R": _GAS_CONSTANT}
        | {"A": r"A([\dfbrij]|app)?|k(0|inf|o)[\dfbrij]?|k[\dfbrij]0"}
        | {"T": "T2?", "K": "k(T?1|ref)", "S": "T(1|ref)"},
    ),
    Law(
        "the ideal gas law",
        ["P*V = n*R*T", "P = c*R*T", "P*M = rho*R*T"],
        {"P": "[pP](A|T|i|j|tot)?", "V": "V(dot)?", "n": "[nN](dot)?(A|T|i|j|tot)?", "R": "R(g|u)?", "T": "T"}
        | {"c": "[cC](A|T|t|i|j|tot)?", "M": "M|MW", "rho": "rho"},
    ),
    Law(
        "the relation of an equilibrium constant to the free energy",
        ["G = -R*T*ln(K)"],
        {"G": r"DeltaG\w{0,4}0\w{0,4}", "R": _GAS_CONSTANT, "T": "T", "K": "K(a|eq|p)?"},
    ),
    Law(
        "van 't Hoff's equation",
        ["diff(ln(K), T) = H/(R*T^2)"],
        {"H": r"DeltaH\w{0,5}", "R": _GAS_CONSTANT, "T": "T", "K": "K(a|eq|p)?"},
    ),
    Law(
        "the Stokes–Einstein equation",
        ["D = k*T/(6*pi*mu*r)", "D = k*T/(3*pi*mu*d)"],
        {"D": _DIFFUSIVITY, "k": "kB?", "T": "T", "mu": "(mu|eta)B?", "r": "[rRa](A|0|h|p)?", "d": "d(A|p)?"},
    ),
    Law(
        "the definition of the Reynolds number",
        ["Re = rho*v*L/mu", "Re = v*L/nu", "Re = rho*N*L^2/mu", "Re = N*L^2/nu"],
        {
            "N": "[Nnw]|[oO]mega",
            "Re": "(Re|NRe)(x|L|D|d|p)?",
            "rho": _DENSITY,
            "v": _SPEED,
            "L": _LENGTH,
            "mu": _VISCOSITY,
            "nu": "nu",
        },
    ),
    Law(
        "the definition of the Schmidt number",
        ["Sc = nu/D", "Sc = mu/(rho*D)"],
        {"Sc": "N?Sc", "rho": _DENSITY, "mu": _VISCOSITY, "nu": "nu", "D": _DIFFUSIVITY},
    ),
    Law(
        "the definition of the Sherwood number",
        ["Sh = k*L/D"],
        {"Sh": "N?Sh(x|L|D)?", "k": _TRANSFER, "L": _LENGTH, "D": _DIFFUSIVITY},
    ),
    Law(
        "the definition of the Péclet number",
        ["Pe = v*L/D", "Pe = Re*Sc"],
        {"Pe": "N?Pe(m|L|r|ax)?", "v": _SPEED, "L": _LENGTH, "D": f"{_DIFFUSIVITY}|D(a|ax)"}
        | {"Re": "Re", "Sc": "Sc"},
    ),
    Law(
        "the definition of the Fourier number",
        ["Fo = D*t/L^2"],
        {"Fo": "Fo[mM]?", "D": f"{_DIFFUSIVITY}|alpha", "t": "t", "L": _LENGTH},
    ),
    Law(
        "the definition of the Hatta number",
        ["Ha = sqrt(k*D)/K", "Ha = d*sqrt(k/D)"],
        {"Ha": "Ha|MH", "k": "k1?", "D": _DIFFUSIVITY, "K": "k[Ll]", "d": "deltaL?"},
        is_scale=True,
    ),
    Law(
        "the definition of the Hatta number at second order",
        ["Ha = sqrt(k*D*C_B)/K"],
        {"Ha": "Ha2?|MH", "k": "k2", "D": _DIFFUSIVITY, "K": "k[Ll]", "C_B": "[cC]B(b|0|L|l)?"},
        is_scale=True,
        needs_all=True,
    ),
    Law(
        "the definition of the Thiele modulus",
        ["phi = L*sqrt(k/D)"],
        {"phi": "(var)?phi1?|MT", "k": "k(1|v)?", "D": _DIFFUSIVITY, "L": "[LR]p?|dp"},
        is_scale=True,
    ),
    Law(
        "the definition of the Thiele modulus at order n",
        [
            "phi = L*sqrt(k*C^(n - 1)/D)",
            "phi = L*sqrt((n + 1)*k*C^(n - 1)/D)",
            "phi = L*sqrt(n*k*C^(n - 1)/D)",
            "phi = V/S*sqrt(k*C^(n - 1)/D)",
            "phi = V/S*sqrt((n + 1)*k*C^(n - 1)/D)",
        ],
        {"phi": "(var)?[pP]hi[npP]?|MT", "k": "k[nv]?", "D": _DIFFUSIVITY, "L": "[LR][pc]?|dp", "n": "n"}
        | {"C": "[cC]A?[sS0b]", "V": "V[pP]?", "S": "[SAO]([pPx]|ext)?"},
        is_scale=True,
    ),
    Law(
        "the Maxwell–Stefan equation for two species",
        ["diff(y, z) = (y*M - w*N)/(C*D)", "grad(y) = (y*M - w*N)/(C*D)"],
        {"y": "[xy](A|1)", "w": "[xy](B|2)", "N": "N(A|1)[xyzr]?", "M": "N(B|2)[xyzr]?", "C": _TOTAL}
        | {"D": _DIFFUSIVITY, "z": "z"},
    ),
    Law(
        "the species balance",
        [
            "diff(c, t) = D*diff(c, z, 2) + s",
            "diff(c, t) = D*laplacian(c) + s",
            "diff(c, t) + v*diff(c, z) = D*diff(c, z, 2) + s",
            "diff(c, t) + diff(N, z) = s",
        ],
        {
            "c": _CONCENTRATION,
            "t": "t",
            "z": "[xz]",
            "D": _DIFFUSIVITY,
            "v": _SPEED,
            "N": _FLUX,
            "s": "[rR]A",
        },
        either_way=True,
    ),
    Law(
        "Fick's second law in a cylinder or a sphere",
        ["diff(c, t) = D/r*diff(r*diff(c, r), r)", "diff(c, t) = D/r^2*diff(r^2*diff(c, r), r)"],
        {"c": _CONCENTRATION, "t": "t", "r": "r", "D": _DIFFUSIVITY},
    ),
    Law(
        "the definition of the Prandtl number",
        ["Pr = nu/a", "Pr = mu*c/k"],
        {"Pr": "N?Pr", "nu": "nu", "a": "alpha|a", "mu": _VISCOSITY, "c": "[cC][pP]", "k": _CONDUCTIVITY},
    ),
    Law(
        "the definition of the Nusselt or the Biot number",
        ["Nu = h*L/k"],
        {"Nu": "(Nu|NNu|Nubar|Bi)(x|L|D)?", "h": "h(bar)?(x|L|c)?", "L": _LENGTH, "k": _CONDUCTIVITY},
    ),
    Law(
        "the definition of the thermal diffusivity",
        ["a = k/(rho*c)"],
        {"a": "alpha|a", "k": _CONDUCTIVITY, "rho": "rho", "c": "[cC][pP]?"},
    ),
    Law(
        "the balance of an ideal reactor",
        [
            "V = F*X/(-r)",
            "F*diff(X, V) = -r",
            "V = F*integral(1/(-r), X, 0, X)",
            "W = F*X/(-s)",
            "F*diff(X, W) = -s",
            "N*diff(X, t) = -r*V",
            "diff(G, V) = r",
            "diff(M, t) = r*V",
            "diff(c, t) = r",
        ],
        {"V": "V(CSTR|PFR)?", "W": "W", "F": "FA0", "X": "XA?", "r": _RATE, "s": f"{_RATE}'", "N": "[Nn]A0"}
        | {"t": "t", "G": "F(A|j|i)", "M": "[Nn](A|j|i)", "c": "[cC](A|j|i)"},
        cue=r"CSTR|PFR|PBR|batch|plug|stirred|mole balance|design equation",
    ),
    Law(
        "the definition of the conversion",
        ["F = G*(1 - X)", "N = M*(1 - X)", "c = C*(1 - X)", "c = C*(1 - X)/(1 + e*X)"],
        {"F": "FA", "G": "FA0", "N": "[Nn]A", "M": "[Nn]A0", "c": "[cC]A", "C": "[cC]A0", "X": "XA?"}
        | {"e": "(var)?epsilonA?"},
    ),
)


def _as_printed(formula: StatedLaw) -> Law:
    entries = {**GLOSSARY, **formula.quantities}
    names = {
        name: "|".join(filter(None, [name.replace("_", ""), entry.pattern]))
        for name, entry in entries.items()
    }
    forms = formula.printed or [formula.formula]
    used = set(re.findall(r"[A-Za-z]\w*", " ".join(forms)))
    names = {name: pattern for name, pattern in (names | {"R_g": "R[gu]?"}).items() if name in used}
    return Law(formula.title, forms, names, formula.cue, needs_all=True)


LAWS = (*_BY_FORM, *(_as_printed(formula) for formula in FORMULAS if formula.cue))
