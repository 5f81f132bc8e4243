import subprocess
import sys
import tracemalloc
from decimal import Decimal

import numpy as np
import pandas
import pint
import pytest

from derive.support.errors import InputError
from numeric.floats import function
from numeric.functions import film, first_order, second_order, slab, sphere


def test_scalars_lists_and_columns():
    expected = np.tanh([1, 2]) / [1, 2]
    assert isinstance(slab.effectiveness(2), float)
    assert isinstance(sphere.effectiveness(2), float)
    for given in (
        [1, 2],
        (1.0, Decimal(2)),
        np.array([1, 2], "float32"),
        pandas.Series([1, 2], dtype="Int64"),
    ):
        assert slab.effectiveness(phi=given) == pytest.approx(expected, rel=1e-15)
    assert slab.profile([], 1).shape == film.flux([], 1, 1).shape == (0,)


@pytest.mark.parametrize(
    "shapes", [((300, 1), (1, 400)), ((2, 1), (70_000,)), ((), (3, 2, 20_000)), ((140_001,), (1,))]
)
def test_broadcasting_across_blocks(shapes):
    zeta, phi = (np.random.default_rng(n).random(shape) for n, shape in enumerate(shapes))
    np.testing.assert_allclose(slab.profile(zeta, phi), np.cosh(phi * (1 - zeta)) / np.cosh(phi), rtol=2e-15)


def test_faults_of_the_quick_form_are_mended_in_place():
    values = sphere.profile(rho=[[0], [1 - 2**-10]], phi=[0, 1, 1024, 1e300])
    inner = [1, np.sinh(1 - 2**-10) / (1 - 2**-10) / np.sinh(1), np.exp(-1) / (1 - 2**-10), 0]
    np.testing.assert_allclose(values, [[1, 1 / np.sinh(1), 0, 0], inner], rtol=1e-15)
    assert film.flux(D=1e-200, delta=1e-300, dC=-1e-200) == pytest.approx(-1e-100, rel=1e-15, abs=0)


def test_the_callers_array_and_error_settings_are_left_alone():
    given = np.array([0.0, 1e3])
    with np.errstate(all="raise"):
        assert not np.shares_memory(first_order.fast_limit(given), given)
        assert sphere.profile(0.5, given)[0] == 1
        assert np.geterr()["over"] == "raise"
    assert given.tolist() == [0, 1e3]


@pytest.mark.parametrize("stray", [-1e-300, -1, np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("name", ["slab.effectiveness", "sphere.effectiveness"])
def test_a_stray_value_is_named(name, stray):
    with pytest.raises(ValueError, match=r"phi = .* is outside its domain, \[0, inf\)"):
        function(name)(phi=[1, stray, 2])


def test_ends_of_domains():
    assert slab.effectiveness(-0.0) == 1
    for call, name in [
        (lambda: film.flux(D=[1, 0], delta=1, dC=1), "D"),
        (lambda: film.flux(D=1, delta=1, dC=[-1, np.nan]), "dC"),
        (lambda: sphere.profile(rho=1.5, phi=1), "rho"),
        (lambda: second_order.van_krevelen(Ha=1, E_inf=1), "E_inf"),
        (lambda: second_order.interface_b(E=5, E_inf=4), "E"),
        (lambda: second_order.film(Ha=-1, E_inf=4), "Ha"),
    ]:
        with pytest.raises(ValueError, match=f"^{name} = "):
            call()


@pytest.mark.parametrize(
    "given", ["1", 1j, None, [[1], [1, 2]], np.ma.masked_array([1, 2], [0, 1]), pint.Quantity(1.0, "cm")]
)
def test_what_is_not_a_plain_real_number_is_refused(given):
    with pytest.raises(InputError, match="^delta "):
        film.coefficient(D=1, delta=given)


def test_shapes_that_clash_are_named():
    with pytest.raises(ValueError, match=r"zeta has shape \(2,\), phi has shape \(3,\)"):
        slab.profile([0, 1], [1, 2, 3])


def test_an_unknown_name_gets_the_nearest():
    with pytest.raises(InputError, match="sphere.effectiveness"):
        function("sphere.efectiveness")


@pytest.mark.parametrize("call", [sphere.effectiveness, lambda Ha: second_order.van_krevelen(Ha, 10)])
def test_extra_memory_stays_under_three_outputs(call):
    given = np.geomspace(1e-3, 1e3, 10**6)
    tracemalloc.start()
    call(given)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4 * given.nbytes


def test_no_sympy_is_imported_even_for_many_digits():
    script = (
        "import sys; from numeric.functions import sphere, reaction_plane;"
        "assert 2.9e-300 < sphere.effectiveness([0, 1e-300, 1e300])[2] < 3.1e-300;"
        "assert 'sympy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-W", "error", "-c", script], check=True)
