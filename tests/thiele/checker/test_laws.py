"""Stated laws. Their forms are held against dimensions that are given here, apart from the code."""

import pytest

from derive.laws.forms import LAWS
from thiele.checker.argument.scaling import ScalingSymmetries, combined, rows_of
from thiele.checker.rules.stated_law import _forms
from thiele.checker.stated_units import powers_of

FLUX, LEVEL, SPREAD, ENERGY = "mol/(m^2 s)", "mol/m^3", "m^2/s", "J/mol"
COMMON = {
    "D": SPREAD,
    "z": "m",
    "t": "s",
    "T": "K",
    "R": "J/(mol K)",
    "L": "m",
    "v": "m/s",
    "y": "1",
    "X": "1",
}
COMMON |= {"rho": "kg/m^3", "mu": "Pa s", "nu": SPREAD, "h": "W/(m^2 K)", "V": "m^3", "A": "m^2"}
FICK = {"r": "m", "J": FLUX, "N": FLUX, "M": FLUX, "c": LEVEL, "C": LEVEL}
HEAT = {"q": "W/m^2", "Q": "W", "k": "W/(m K)", "c": "J/(kg K)"}
UNITS = {
    "Fick": FICK,
    "Fourier": HEAT | {"Fo": "1"},
    "film": {"N": FLUX, "k": "m/s", "a": LEVEL, "b": LEVEL},
    "cooling": HEAT | {"a": "K", "b": "K"},
    "Arrhenius": {"k": "1/s", "A": "1/s", "K": "1/s", "E": ENERGY, "S": "K"},
    "ideal gas": {"P": "Pa", "n": "mol", "c": LEVEL, "M": "kg/mol"},
    "free energy": {"G": ENERGY, "K": "1"},
    "Hoff": {"H": ENERGY, "K": "1"},
    "Stokes": {"k": "J/K", "r": "m", "d": "m"},
    "Reynolds": {"Re": "1", "N": "1/s"},
    "Schmidt": {"Sc": "1"},
    "Sherwood": {"Sh": "1", "k": "m/s"},
    "Péclet": dict.fromkeys(("Pe", "Re", "Sc"), "1"),
    "Hatta number at": {"Ha": "1", "k": "m^3/(mol s)", "K": "m/s", "C_B": LEVEL},
    "Hatta": {"Ha": "1", "k": "1/s", "K": "m/s", "d": "m"},
    "Maxwell": FICK | {"w": "1"},
    "species": FICK | {"s": "mol/(m^3 s)"},
    "Prandtl": HEAT | {"Pr": "1", "a": SPREAD},
    "Nusselt": HEAT | {"Nu": "1"},
    "thermal": HEAT | {"a": SPREAD},
    "reactor": {"F": "mol/s", "G": "mol/s", "r": "mol/(m^3 s)", "s": "mol/(kg s)", "W": "kg", "N": "mol"}
    | {"M": "mol", "c": LEVEL},
    "conversion": {"F": "mol/s", "G": "mol/s", "N": "mol", "M": "mol", "c": LEVEL, "C": LEVEL, "e": "1"},
}


# A named law's forms are in the customary units of books, or for several kinds of rate constant.
@pytest.mark.parametrize(
    "law",
    [law for law in LAWS if not (law.needs_all or law.is_scale) or "Hatta" in law.title],
    ids=lambda law: law.title,
)
def test_each_form_has_its_dimensions(law):
    units = COMMON | next(each for word, each in UNITS.items() if word in law.title)
    for form in (each for each in _forms() if each.law is law):
        scaling = ScalingSymmetries()
        for symbol in form.symbols:
            powers = {f"#{base}": power for base, power in powers_of(units[symbol]).items()}
            scaling.take([combined({symbol: 1}, powers, -1)], symbol)
        assert scaling.allows(rows_of(form.claim, "", frozenset(units))), form.claim


@pytest.mark.parametrize(
    ("text", "sound", "slip"),
    [
        (r"$$J_B = %s D_{AB} \frac{dc_B}{dy}$$", "-", ""),
        (r"$$q_r = %s \lambda \nabla T$$", "-", ""),
        (r"$$k_1 = k_0 e^{%s E_a/(R T)}$$", "-", ""),
        (r"$$D_{AB} = \frac{k_B T}{%s \pi \mu r}$$", "6", "3"),
        (r"$$Sc = %s$$", r"\nu/D_{AB}", r"D_{AB}/\nu"),
        (r"In a PFR, $$F_{A0} \frac{dX}{dV} = %s r_A$$", "-", ""),
        (r"$$n_A = n_{A0} (1 %s X)$$", "-", "+"),
    ],
)
def test_a_law_is_confirmed_and_a_departure_only_doubted(page, text, sound, slip):
    (held,), (departed,) = page(text % sound), page(text % slip)
    assert held.verdict == "correct" and "stated and not derived" in held.reason
    assert departed.verdict == "undecided" and "departs" in departed.doubt


def test_a_flux_may_be_counted_the_other_way(page):
    assert page(r"The inward flux is $$N_A = D \frac{dc_A}{dr}$$").strictly_ok


def test_a_driving_force_is_a_difference_in_either_order(page):
    assert [page(rf"$$N_A = k_G (p_{{A1}} {sign} p_{{A2}})$$").label for sign in "-+"] == [
        "undecided",
        "doubt",
    ]


@pytest.mark.parametrize(
    ("formula", "doubt"),
    [
        ("Ha = sqrt(k_2*D_A)/k_L", "without its C_B"),
        ("phi = L*k/D", "departs from the definition of the Thiele"),
    ],
)
def test_a_group_that_is_misdefined_is_doubted(run, formula, doubt):
    status, out, _ = run("check", formula)
    assert status == 0 and out.startswith("doubt") and doubt in " ".join(out.split())


def test_an_undecided_formula_names_its_nearest_results(run):
    assert "series.overall_effectiveness" in run("check", "eta = 1/(1 + phi^2/7 + exp(-phi*Bi))").out
