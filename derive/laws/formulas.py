"""Laws and correlations that give a value. Formulas are in SI, and none of them is derived."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from derive.laws.glossary import MOLAR_MASS, POSITIVE, GlossaryEntry

CONSTANTS = {"R_g": "8.31446261815324", "k_B": "1.380649e-23", "N_Av": "6.02214076e23"}
"""Exact, by the definition of the SI."""


class StatedLaw(NamedTuple):
    name: str
    title: str
    formula: str
    source: str
    """What its constants are tested against."""
    quantities: Mapping[str, GlossaryEntry] = {}
    """Where the glossary's do not serve."""
    relations: Sequence[str] = ()
    holds: Mapping[str, tuple[float, float]] = {}
    """The range of each group for which it is meant."""
    words: str = ""
    cue: str = ""
    """Words near which the checker holds a line against it."""
    printed: Sequence[str] = ()
    """Its forms in books, where they differ from `formula`, as in their customary units."""


_DEFINITION = "a definition"
_FLUID = ("nu = mu/rho", "Sc = nu/D")
_ON_DIAMETER = (*_FLUID, "Re = v*d/nu", "Sh = k_c*d/D")
_ON_LENGTH = (*_FLUID, "Re = v*L/nu", "Sh = k_c*L/D")
_SIZE = {"L": GlossaryEntry("characteristic length", "m", "[ldDx]|[dD](p|P|h|t)|diameter|length")}
_PAIR = {
    "M_A": GlossaryEntry("molar mass of A", "kg/mol", "M(1|a|i)", MOLAR_MASS),
    "M_B": GlossaryEntry("molar mass of B", "kg/mol", "M(2|b|j)", MOLAR_MASS),
}
_ACTIVATION = {"E_a": GlossaryEntry("activation energy", "J/mol", "E(A|act|app)?")}
_SHERWOOD = "Sherwood correlation mass transfer coefficient forced convection"


def _sherwood(
    name: str, title: str, formula: str, source: str, reynolds: tuple[float, float], words: str, cue: str
) -> StatedLaw:
    relations = _ON_LENGTH if "plate" in name else _ON_DIAMETER
    return StatedLaw(
        name, title, formula, source, {}, relations, {"Re": reynolds}, f"{_SHERWOOD} {words}", cue
    )


FORMULAS = (
    StatedLaw("reynolds", "the Reynolds number", "Re = v*L/nu", _DEFINITION, _SIZE, _FLUID[:1]),
    StatedLaw("schmidt", "the Schmidt number", "Sc = nu/D", _DEFINITION, {}, _FLUID[:1]),
    StatedLaw("sherwood", "the Sherwood number", "Sh = k_c*L/D", _DEFINITION, _SIZE),
    StatedLaw("peclet", "the Péclet number", "Pe = v*L/D", _DEFINITION, _SIZE, words="Bodenstein"),
    StatedLaw("fourier", "the Fourier number", "Fo = D*t/L^2", _DEFINITION),
    StatedLaw(
        "biot", "the Biot number", "Bi = k_c*L/D", _DEFINITION, {"Bi": GlossaryEntry("Biot number on L")}
    ),
    StatedLaw("damkoehler", "the Damköhler number", "Da = k*tau", _DEFINITION, {}, ["tau = V/flow"]),
    StatedLaw(
        "hatta",
        "the Hatta number",
        "Ha = sqrt(k*D)/k_L",
        _DEFINITION,
        {"Ha": GlossaryEntry("Hatta number")},
        ["k = k_2*C_B"],
    ),
    StatedLaw(
        "weisz_prater",
        "the Weisz–Prater number, from the observed rate",
        "C_WP = rate*R^2/(D*c_s)",
        _DEFINITION,
        {
            "C_WP": GlossaryEntry("Weisz–Prater number on the radius"),
            "D": GlossaryEntry("effective diffusivity", "m^2/s", "D(e|eff)"),
            "rate": GlossaryEntry("observed rate per volume of pellet", "mol/(m^3 s)", "rA?(obs)?'*"),
            "rate_w": GlossaryEntry("observed rate per mass of catalyst", "mol/(kg s)", "rate|rA?(obs)?'*"),
        },
        ["rate = rate_w*rho_p"],
        words="criterion internal diffusion limitation",
    ),
    StatedLaw(
        "ideal_gas",
        "the ideal gas law",
        "c = P/(R_g*T)",
        "the SI",
        {"P": GlossaryEntry("pressure, or partial pressure", "Pa", "[pP](A|T|t|tot)?")},
        ["rho = c*M"],
        words="concentration density",
    ),
    StatedLaw(
        "arrhenius",
        "the Arrhenius law",
        "ratio = exp(E_a/R_g*(1/T_1 - 1/T_2))",
        "the SI",
        _ACTIVATION
        | {
            "ratio": GlossaryEntry("rate constant at the second temperature over that at the first"),
            "T_1": GlossaryEntry("first temperature", "K", "", POSITIVE),
            "T_2": GlossaryEntry("second temperature", "K", "", POSITIVE),
            "k_1": GlossaryEntry("rate constant at the first temperature", "1/s"),
            "k_2": GlossaryEntry("rate constant at the second temperature", "1/s"),
        },
        ["k_2 = ratio*k_1"],
        words="activation energy temperature rate constant",
    ),
    StatedLaw(
        "stokes_einstein",
        "the Stokes–Einstein equation",
        "D = k_B*T/(6*pi*mu*R)",
        "the SI",
        {"R": GlossaryEntry("radius of the solute", "m", "[rRa](A|0|h|H|p)?|radius")},
        words="liquid diffusivity diffusion coefficient protein colloid",
    ),
    StatedLaw(
        "knudsen",
        "the Knudsen diffusivity",
        "D_K = 2*R/3*sqrt(8*R_g*T/(pi*M))",
        "the mean speed in Maxwell's distribution",
        {"R": GlossaryEntry("radius of the pore", "m", "[rRa](p|P|pore|e)?|radius")},
        words="pore gas diffusion coefficient",
        cue="knudsen",
        printed=[
            "D_K = 2*R/3*sqrt(8*R_g*T/(pi*M))",
            "D_K = d/3*sqrt(8*R_g*T/(pi*M))",
            *(f"D_K = {form}*sqrt(T/M)" for form in ("97*R", "9700*R", "48.5*d", "4850*d")),
        ],
    ),
    StatedLaw(
        "bosanquet",
        "Bosanquet's formula",
        "D = 1/(1/D_AB + 1/D_K)",
        _DEFINITION,
        {"D": GlossaryEntry("diffusivity in one pore", "m^2/s", "D(e|eff|Ae|p|A|c|comb)?")},
        words="transition Knudsen pore combined diffusivity",
        cue="bosanquet|knudsen",
        printed=["1/D = 1/D_AB + 1/D_K"],
    ),
    StatedLaw(
        "effective_diffusivity",
        "the effective diffusivity in a porous solid",
        "D_e = porosity*D/tortuosity",
        _DEFINITION,
        {
            "D_e": GlossaryEntry("effective diffusivity", "m^2/s"),
            "D": GlossaryEntry("diffusivity in one pore", "m^2/s", "DAB"),
        },
        words="porosity tortuosity pellet",
    ),
    StatedLaw(
        "wilke_chang",
        "the Wilke–Chang correlation",
        "D = 7.4e-12*sqrt(psi*1000*M_B)*T/(1000*mu*(1e6*V_A)^0.6)",
        "polykin 0.8, DL_Wilke_Chang",
        {
            "psi": GlossaryEntry(
                "association factor of the solvent", "1", "(phi|varphi|Phi|psi|Psi|x|chi|alpha)B?", POSITIVE
            ),
            "M_B": GlossaryEntry("molar mass of the solvent", "kg/mol", "M(2|s|w|W)?", MOLAR_MASS),
            "V_A": GlossaryEntry(
                "molar volume of the solute at its boiling point",
                "m^3/mol",
                "[vV](bar)?(A|1|b|bA)?",
                "(0, 0.1]",
            ),
        },
        words="liquid diffusivity diffusion coefficient dilute",
        cue="wilke.{1,5}chang",
        printed=[f"D = {size}*sqrt(psi*M_B)*T/(mu*V_A^0.6)" for size in ("7.4e-8", "1.173e-16")],
    ),
    StatedLaw(
        "chapman_enskog",
        "the Chapman–Enskog equation",
        "D = 3/16*sqrt(2*pi*(k_B*T)^3*N_Av*(1/M_A + 1/M_B))/(P*pi*sigma^2*Omega)",
        "the constant in OpenPNM 3, gas_mixture_ce, and chemicals 1.5 for Neufeld's collision integral",
        _PAIR
        | {
            "sigma": GlossaryEntry("collision diameter of the pair", "m", "sigma(AB|12)", "(0, 1e-7]"),
            "sigma_A": GlossaryEntry("collision diameter of A", "m", "sigma1", "(0, 1e-7]"),
            "sigma_B": GlossaryEntry("collision diameter of B", "m", "sigma2", "(0, 1e-7]"),
            "Omega": GlossaryEntry("collision integral", "1", "OmegaD?(AB|12)?", POSITIVE),
            "well": GlossaryEntry(
                "depth of the pair's well over Boltzmann's constant", "K", "eps(ilon)?(AB|12)?", POSITIVE
            ),
            "well_A": GlossaryEntry(
                "depth of A's well over Boltzmann's constant", "K", "eps(ilon)?(A|1)", POSITIVE
            ),
            "well_B": GlossaryEntry(
                "depth of B's well over Boltzmann's constant", "K", "eps(ilon)?(B|2)", POSITIVE
            ),
            "T_r": GlossaryEntry("temperature over the well's depth", "1", "Tstar"),
        },
        [
            "sigma = (sigma_A + sigma_B)/2",
            "well = sqrt(well_A*well_B)",
            "T_r = T/well",
            "Omega = 1.06036/T_r^0.1561 + 0.193*exp(-0.47635*T_r) + 1.03587*exp(-1.52996*T_r)"
            " + 1.76474*exp(-3.89411*T_r)",
        ],
        {"T_r": (0.3, 100)},
        "gas diffusivity diffusion coefficient kinetic theory Lennard-Jones",
        "chapman|enskog",
        [
            f"D = {size}*T^(3/2)*sqrt(1/M_A + 1/M_B)/(P*sigma^2*Omega)"
            for size in ("0.0018583", "0.001858", "0.00186")
        ],
    ),
    StatedLaw(
        "fuller",
        "Fuller's correlation",
        "D = 0.0143*T^1.75*sqrt((1/M_A + 1/M_B)/2000)/(P*(V_A^(1/3) + V_B^(1/3))^2)",
        "OpenPNM 3, gas_mixture_fesg",
        _PAIR
        | {
            f"V_{s}": GlossaryEntry(f"diffusion volume of {s}, as tabulated", "1", f"v{s}", POSITIVE)
            for s in "AB"
        },
        words="Schettler Giddings gas diffusivity diffusion coefficient",
        cue="fuller",
        printed=[
            f"D = {size}*T^1.75*sqrt(1/M_A + 1/M_B)/(P*(V_A^(1/3) + V_B^(1/3))^2)"
            for size in ("1e-3", "(0, 1e-7]")
        ],
    ),
    _sherwood(
        "ranz_marshall",
        "the Ranz–Marshall correlation for a sphere",
        "Sh = 2 + 0.6*Re^(1/2)*Sc^(1/3)",
        "polykin 0.8, Nu_drop",
        (0, 1000),
        "Frössling Froessling drop particle",
        "ranz|marshall",
    ),
    _sherwood(
        "wakao",
        "Wakao's correlation for a packed bed",
        "Sh = 2 + 1.1*Re^0.6*Sc^(1/3)",
        "ht 1.2, Nu_Wakao_Kagei",
        (3, 3000),
        "Funazkri Kaguei fixed particles",
        "wakao",
    ),
    _sherwood(
        "laminar_plate",
        "the mean Sherwood number of a plate in laminar flow",
        "Sh = 0.664*Re^(1/2)*Sc^(1/3)",
        "ht 1.2, Nu_horizontal_plate_laminar_Baehr",
        (0, 5e5),
        "flat boundary layer Blasius Pohlhausen",
        "pohlhausen",
    ),
    _sherwood(
        "colburn",
        "the Chilton–Colburn correlation for turbulent flow in a tube",
        "Sh = 0.023*Re^0.8*Sc^(1/3)",
        "ht 1.2, turbulent_Colburn",
        (1e4, 1e5),
        "pipe analogy",
        "colburn",
    ),
    _sherwood(
        "sieder_tate",
        "the Sieder–Tate correlation for laminar flow in a tube",
        "Sh = 1.86*(Re*Sc*d/L)^(1/3)",
        "ht 1.2, laminar_entry_Seider_Tate",
        (0, 2300),
        "pipe entrance",
        "sieder|seider",
    ),
    _sherwood(
        "churchill_bernstein",
        "the Churchill–Bernstein correlation for a cylinder in cross flow",
        "Sh = 0.3 + 0.62*Re^(1/2)*Sc^(1/3)/(1 + (0.4/Sc)^(2/3))^(1/4)*(1 + (Re/282000)^(5/8))^(4/5)",
        "ht 1.2, Nu_cylinder_Churchill_Bernstein",
        (0.4, 1e7),
        "wire rod",
        "bernstein",
    ),
)
