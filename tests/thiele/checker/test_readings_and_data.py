"""Angles, inverses, mixed numbers, limits, rounded series, and the names and data beside a named result."""

import pytest

from thiele.checker import check


@pytest.mark.parametrize(
    ("formula", "verdict"),
    [
        ("cos 60° = 0.5", "correct"),
        (r"\frac{\tan 45^\circ}{4} = 0.25", "correct"),
        (r"v \cos 60^{\circ} A = v A/2", "correct"),
        (r"\sin 30^\circ \cos 60^\circ = 0.25", "correct"),
        (r"\cos 2 \cdot 30^\circ = 0.5", "correct"),
        (r"\tan^{-1} 1 = 45", "correct"),
        (r"\cos 30^\circ = 0.5", "wrong"),
        (r"\operatorname{erf}^{-1}(0.8427) = 1.000", "correct"),
        ("erfc^-1(2.088e-45) = 10.00", "correct"),
        (r"\operatorname{erf}^{-1}(0.8427) = 1.304", "wrong"),  # the reciprocal
        (r"\tanh^{-1} 0.6 = \ln 2", "correct"),
        (r"\log^{-1}(3) = 1000", "correct"),
        (r"3\frac{1}{4} = 3.25", "correct"),
        (r"3\frac{1}{4} = 0.75", "correct"),
        (r"3\frac{1}{4} = 3.75", "wrong"),
        ("1¾ - 1 1/2 = 0.25", "correct"),
        (r"\lim_{x \to 0^-} |x|/x = -1", "correct"),
        (r"\lim_{x \to 0^-} |x|/x = 1", "wrong"),
        (r"\lim_{x \to 0+} |x|/x = 1", "correct"),
        (r"\lim_{x \to 0} |x|/x = 1", "undecided"),
        (r"\lim_{x \to 0} |x|/x = 0", "wrong"),
        (r"\lim_{x \to 0} a|x|/x = a", "undecided"),
        (r"\lim_{x \uparrow 10} 1/(10 - x) = \infty", "correct"),
        (r"\lim_{X \to 1} (1 - X)\ln(1 - X) = 0", "correct"),
        (r"\lim_{X \to 1} \sqrt{1 - X} = 1", "wrong"),
        (r"\lim_{x \to \infty} x \cos x = \infty", "undecided"),
    ],
)
def test_notation_is_read_as_people_mean_it(formula, verdict):
    assert check(formula).verdict == verdict


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formula", "result", "where", "verdict"),
    [
        ("F = 1 - 0.811 exp(-2.467 Fo)", "sheet_uptake.F", [], "approximate"),  # 8/pi^2 and pi^2/4
        ("F = 1 - 0.831 exp(-2.467 Fo)", "sheet_uptake.F", [], "wrong"),
        ("F = 1 - 0.811 exp(-2.647 Fo)", "sheet_uptake.F", [], "wrong"),
        ("F = 1 - 0.608 exp(-9.87 Fo) - 0.152 exp(-39.5 Fo)", "sphere_uptake.F", [], "approximate"),
        ("F = 1 - 0.608 exp(-9.87 Fo) + 0.152 exp(-39.5 Fo)", "sphere_uptake.F", [], "wrong"),
        ("centre = 1 - 1.119 exp(-0.740 Fo)", "sheet_uptake_film.centre", ["Bi = 1"], "approximate"),
        ("centre = 1 - 1.119 exp(-0.740 Fo)", "sheet_uptake_film.centre", ["Bi = 2"], "wrong"),
        ("mean = 0.819 exp(-3.66 zeta)", "graetz.mean", [], "approximate"),
    ],
)
def test_a_series_of_exponentials_may_be_rounded(formula, result, where, verdict):
    assert check(formula, against=result, where=where).verdict == verdict


@pytest.mark.slow
@pytest.mark.parametrize("left", ["1 - F", "(c_avg - c_s)/(c_0 - c_s)"])
def test_a_series_in_dimensional_symbols_holds_for_a_large_group(left):
    found = check(f"{left} = 0.608 exp(-9.87 D t/R^2)", against="sphere_uptake.F")
    assert found.verdict == "approximate"
    assert "large Fo" in found.reason and "throughout" not in found.reason


@pytest.mark.parametrize(
    ("formula", "result", "verdict"),
    [
        ("t/tau = 1 - 3*(r_c/R)^2 + 2*(r_c/R)^3", "shrinking_core.ash_time", "correct"),
        ("t/tau = 1 - 3*(r_c/R)^2 - 2*(r_c/R)^3", "shrinking_core.ash_time", "wrong"),
        ("t/tau = X", "shrinking_core.film_time", "correct"),
        ("t/tau = 1 - (1 - X)^(1/3)", "shrinking_core.reaction_time", "correct"),
        ("tau = rho_B*R/(b*k_s*c_b)", "shrinking_core.reaction_time", "correct"),
        ("tau = rho_B*R*(1/(3*k_c) + R/(6*D) + 1/k_s)/(b*c_b)", "shrinking_core.time", "correct"),
        ("d = sqrt(24*D*c_s/k)", "critical_sphere.radius", "correct"),
        ("d = sqrt(6*D*c_s/k)", "critical_sphere.radius", "wrong"),
        ("d_0 = sqrt(6*D*c_s/k)", "critical_sphere.radius", "undecided"),
        ("R_c^2 = 6*D*c_s/k", "critical_sphere.radius", "correct"),
        ("Sh = sqrt(D*s)", "renewal.coefficient", "undecided"),
        ("phi = L*sqrt(k/D)", "slab.effectiveness", "undecided"),
        ("eta = c_avg/c_s", "sphere.effectiveness", "undecided"),
        ("eta := tanh(phi)/phi", "slab.effectiveness", "correct"),
        ("eta < 1", "slab.effectiveness", "undecided"),
        ("k_L = 0.02 m/s", "renewal.coefficient", "undecided"),
    ],
)
def test_names_keep_their_meaning_beside_a_named_result(formula, result, verdict):
    assert check(formula, against=result).verdict == verdict


SLAB = ["L = 2 mm", "D_e = 0.01 cm^2/s", "k = 60 1/min"]  # phi = 2, and tanh(2)/2 = 0.48201
RENEWAL = ["D = 4e-5 cm^2/s", "s = 10"]  # sqrt(D s) = 0.2 mm/s


@pytest.mark.parametrize(
    ("formula", "result", "where", "verdict"),
    [
        ("eta = 0.482", "slab.effectiveness", SLAB, "correct"),
        ("eta = 48.2%", "slab.effectiveness", SLAB, "correct"),
        ("eta = tanh(2)/2", "slab.effectiveness", SLAB, "correct"),
        ("eta = tanh(phi)/phi", "slab.effectiveness", SLAB, "correct"),
        ("eta = 0.842", "slab.effectiveness", SLAB, "wrong"),
        ("eta = 0.482", "slab.effectiveness", SLAB[:2], "undecided"),
        ("eta = 0.482", "slab.effectiveness", [*SLAB, "phi = 3"], "undecided"),
        ("eta = 0.482", "slab.effectiveness", ["L = 2 m", "D = 1 m^2/s", "k = 1/s"], "correct"),
        ("phi = 2", "slab.effectiveness", SLAB, "undecided"),
        ("k_L = 0.0200 cm/s", "renewal.coefficient", RENEWAL, "correct"),
        ("k_L = 0.0200 m/s", "renewal.coefficient", RENEWAL, "wrong"),
        ("k_L = 0.0200 cm^2/s", "renewal.coefficient", RENEWAL, "wrong"),
    ],
)
def test_data_fix_the_point_of_a_named_result(formula, result, where, verdict):
    assert check(formula, against=result, where=where).verdict == verdict


def test_a_value_in_a_file_is_held_against_the_named_result(tmp_path):
    notes = tmp_path / "notes.md"
    notes.write_text("We find $k_L = 0.02\\ \\mathrm{m/s}$.\n")
    assert check(notes, against="renewal.coefficient", where=RENEWAL).verdict == "wrong"
