import pytest

from derive import catalogue
from derive.catalogue.origins import stated_in_python
from derive.support.errors import InputError

SLAB = {
    "unknown": "c(x)",
    "equation": "D*c''(x) = k*c(x)",
    "domain": {"x": ["0", "L"]},
    "conditions": ["c(0) = c0", "c'(L) = 0"],
    "results": {"flux": "-D*c'(0)"},
}
UNITS = {"c": "mol/m^3", "c0": "mol/m^3", "x": "m", "L": "m", "D": "m^2/s", "k": "1/s"}
SPHERE = SLAB | {"equation": "D*(c''(x) + 2*c'(x)/x) = k*c(x)"}
DEEP = {
    "unknown": "c(z, t)",
    "equation": "dc/dt = D*c''(z, t)",
    "domain": {"z": ["0", "oo"], "t": ["0", "oo"]},
    "conditions": ["c(z, 0) = 0", "c(0, t) = ci", "c(oo, t) = 0"],
}


def derived(keys):
    return catalogue.derivation(stated_in_python(keys))


def profile(keys):
    return next(iter(derived(keys).results.values()))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (SLAB | {"conditions": ["c(0) = c0"]}, "conditions: there are too few"),
        (SPHERE | {"conditions": ["c(L) = c0"]}, r"write 'c\(0\) finite'"),
        (SLAB | {"conditions": ["c(0) = c0", "c(L) = 0", "c'(L) = 0"]}, "conditions: there are too many"),
        (SLAB | {"conditions": ["c(0) = c0", "c(0) = 2*c0"]}, "conditions: those at x = 0 contradict"),
        (
            SLAB | {"equation": "c''(x) = 0", "conditions": ["c'(0) = 1", "c'(L) = 0"]},
            "conditions: .*contradict",
        ),
        (
            SLAB | {"domain": {"x": ["0", "oo"]}, "conditions": ["c(0) = 1", "c(oo) = 1"]},
            "conditions: no bounded",
        ),
        (SPHERE | {"conditions": ["c(0) = c0", "c(L) = c0"]}, "conditions: no bounded"),
        (SLAB | {"conditions": ["c(0) finite", "c(L) = c0"]}, "conditions: boundedness says nothing"),
        (SLAB | {"conditions": ["c(0) = c0", "c(L/2) = 0"]}, "conditions, .*not an end"),
        (SLAB | {"conditions": ["c(0) = c(L)", "c'(0) = 0"]}, "conditions, .*exactly one point"),
        (SLAB | {"units": UNITS | {"k": "m/s"}}, "equation: the dimensions clash"),
        (SLAB | {"units": UNITS | {"c0": "Pa"}}, "conditions, .*dimensions clash"),
        (SLAB | {"units": UNITS | {"L": "s"}}, "domain.x: the dimensions clash"),
        (SLAB | {"units": UNITS | {"flux": "m/s"}}, "results.flux: the dimensions clash"),
        (SLAB | {"units": UNITS | {"D": "furlongs per flux"}}, "units.D"),
        (SLAB | {"units": {"DD": "m"}}, "units: Unknown symbol 'DD'"),
        (SLAB | {"condition": "c(0) = 1"}, "Unknown key 'condition'. Nearest: conditions"),
        (SLAB | {"version": "2"}, "version: this Thiele reads format 1"),
        (SLAB | {"equation": ""}, "equation: this key is missing"),
        (SLAB | {"equation": "D*c''(x) - k*c(x)"}, "equation: .*one equals sign"),
        (SLAB | {"equation": "c''''(x) = c(x)"}, "equation: it is of order 4"),
        (SLAB | {"equation": "c''(x) = c(0)"}, "equation: .*not local"),
        (SLAB | {"equation": "__import__('os').getcwd() = 0"}, "equation: "),
        (SLAB | {"results": {"k": "c(0)"}}, "results.k: this name is taken"),
        (SLAB | {"ranges": {"k": "[2, 1]"}}, "ranges.k: .*empty"),
        (SLAB | {"ranges": {"k": "[0, D]", "D": "[0, k]"}}, "ranges: .*depends on itself"),
        (SLAB | {"domain": {"x": ["1", "0"]}}, "domain.x: the second end"),
        (SLAB | {"unknown": "c"}, "unknown: .*with its variables"),
        (
            DEEP | {"conditions": ["c(0, t) = ci", "c(oo, t) = 0"]},
            "conditions: the problem needs one at t = 0",
        ),
        (DEEP | {"unknown": "c(z, z)"}, "unknown: a variable is listed twice"),
    ],
)
def test_a_refusal_names_the_key_and_the_cause(keys, message):
    with pytest.raises(InputError, match=message):
        derived(keys)


@pytest.mark.parametrize(
    "centre",
    ["c'(0) = 0", "c(0) finite", "c(0) is bounded", "bounded(c(0))", "|c(0)| < oo", "c bounded at x = 0"],
)
def test_ways_to_state_the_centre(centre):
    expression = profile(SPHERE | {"conditions": [centre, "c(L) = c0"]}).expression
    assert str(expression) == "L*c0*sinh(sqrt(k)*x/sqrt(D))/(x*sinh(L*sqrt(k)/sqrt(D)))"


def test_latex_and_plain_text_state_the_same_problem():
    latex = {
        "equation": r"D \frac{d^2 c}{dx^2} - k c = 0",
        "conditions": ["c(0) = c0", r"\left.\frac{dc}{dx}\right|_{x=L} = 0"],
    }
    assert profile(SLAB | latex).expression == profile(SLAB).expression


def test_time_may_be_the_first_variable():
    swapped = {
        "unknown": "c(t, z)",
        "equation": "dc/dt = D*d^2c/dz^2",
        "conditions": ["c(0, z) = 0", "c(t, 0) = ci", "c(t, oo) = 0"],
    }
    assert str(profile(DEEP | swapped).expression) == "ci*erfc(z/(2*sqrt(D)*sqrt(t)))"


def test_a_result_gets_its_unit_and_other_units_become_si():
    derivation = derived(SLAB | {"units": UNITS | {"D": "cm^2/s", "c": "mol/L"}})
    assert derivation.quantities["flux"].unit == "mol/(m^2 s)"
    assert derivation.quantities["D"].unit == "m^2/s"
    assert "SI units" in derivation.remarks[0]


def test_symbolic_work_past_its_budget_falls_back_to_numbers(monkeypatch):
    def endless(self):
        self.d.assume(self.stated.equations[0].equation, "A step that must be erased.")
        while True:
            sum(range(1000))

    monkeypatch.setattr("derive.problems.deriving.BUDGET_SECONDS", 8)  # reading keeps its time
    monkeypatch.setattr("derive.methods.method.BUDGET_SECONDS", 0.05)
    monkeypatch.setattr("derive.methods.steady.Steady.profiles", endless)
    derivation = derived(SLAB | {"title": "Endless"})  # an equal problem would come from the cache
    assert {result.solver for result in derivation.results.values()} == {"steady"}
    assert "no formula was found within" in derivation.remarks[0]
    assert not any("erased" in step.text for step in derivation.steps)


@pytest.mark.parametrize("equation", [r'"D \frac{d^2c}{dx^2} = k c"', r'"D c_{xx} = \phi c"'])
def test_latex_in_double_quotes_is_explained(tmp_path, equation):
    file = tmp_path / "slab.toml"
    file.write_text(f'unknown = "c(x)"\nequation = {equation}\ndomain.x = [0, 1]\nconditions = ["c(0) = 1"]')
    with pytest.raises(InputError, match="single quotes"):
        catalogue.derivation(str(file))


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-16"),
        lambda text: f"```toml\n{text}\n```\n".encode(),
        lambda text: text.replace(" = ", "\u00a0=\u00a0").encode("cp1252"),
        lambda text: f'title = "表面での反応と拡散の問題"\n{text}'.encode("cp932"),
    ],
)
def test_a_file_as_people_save_it(tmp_path, saved):
    text = (
        """unknown = "c(x)"\nequation = "c'' = 0"\ndomain.x = [0, 1]\nconditions = ["c(0) = 0", "c(1) = 2"]"""
    )
    (tmp_path / "line.toml").write_bytes(saved(text))
    assert str(catalogue.result(f"{tmp_path}/line.toml:profile").expression) == "2*x"


def test_units_that_follow_from_others_are_inferred_in_the_files_style():
    units = {"c": "K", "x": "m", "D": "W/(m K)"}
    quantities = derived(SLAB | {"units": units}).quantities
    inferred = {name: quantities[name].unit for name in ("L", "c0", "k", "flux")}
    assert inferred == {"L": "m", "c0": "K", "k": "W/(m^3 K)", "flux": "W/m^2"}


def test_typical_values_take_units_and_respect_bounds():
    typical = {"D": ["1e-5 cm^2/s", "4e-5 cm^2/s"], "L": "2 mm", "a": ["0.5 mm", "1 mm"]}
    shell = {"domain": {"x": ["a", "L"]}, "conditions": ["c(a) = c0", "c(L) = 0"], "results": {}}
    quantities = derived(SLAB | shell | {"units": UNITS, "typical": typical}).quantities
    assert quantities["D"].typical == pytest.approx((1e-9, 4e-9), rel=1e-12, abs=0)
    assert quantities["a"].typical == pytest.approx((0.25, 0.5))
    with pytest.raises(InputError, match="typical.D: this must lie inside"):
        derived(SLAB | {"typical": {"D": "-1"}})
