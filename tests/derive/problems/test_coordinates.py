"""Problems with no space variable, or with several, are read as such and refused by name."""

import pytest
import sympy as sp

from derive.algebra.classification import PERIODIC, STEADY, TRANSIENT
from derive.methods.choosing import METHODS, methods_for
from derive.methods.method import Method
from derive.problems.deriving import derive_problem
from derive.problems.file import problem_from
from derive.problems.statement import state
from derive.support.errors import InputError
from numeric.solvers.general import solve
from numeric.solvers.general.solving import GENERAL_SOLVERS

PLATE = {
    "unknown": "T(t, x, y)",
    "equation": "dT/dt = d^2T/dx^2 + d^2T/dy^2",
    "domain": {"x": [0, 1], "y": [0, "H"]},
    "conditions": ["T(0, x, y) = 0", "T(t, x, 0) = 0", "T(t, x, H) = 1", "T(t, 0, y) = 0", "T(t, 1, y) = 0"],
    "results": {"probe": "T(t, 1/2, a)"},
}
PELLET = {
    "unknown": "c(r, z)",
    "equation": "d^2c/dr^2 + dc/dr/r + d^2c/dz^2 = k*c(r, z)",
    "domain": {"r": [0, 1], "z": [0, 2]},
    "conditions": ["c(0, z) finite", "c(1, z) = 1", "c(r, 0) = 1", "c(r, 2) = 1"],
}
TANK = {"unknown": "X", "equation": "X = Da*(1 - X)", "ranges": {"X": "[0, 1]"}}
SHEET = {
    "unknown": "c(x, t)",
    "equation": "dc/dt = c''(x, t)",
    "domain": {"x": [0, 1]},
    "conditions": ["c(0, t) = 1", "c(1, t) = 0", "c(x, 0) = 0"],
}
WAVE = SHEET | {"conditions": ["c(0, t) = cos(t)", "c(1, t) = 0", "c(x, t + 2*pi) = c(x, t)"]}


def stated(keys):
    return state("made", problem_from(keys, "made"))


def spans(each):
    return [(str(span.variable), str(span.low), str(span.high)) for span in each]


def test_a_transient_in_a_plane_has_two_coordinates_and_its_time_comes_last():
    plate = stated(PLATE)
    problem = plate.problem
    assert spans(problem.coordinates) == [("x", "0", "1"), ("y", "0", "H")]
    assert list(map(str, problem.fields)) == ["T(x, y, t)"]
    places = [f"{each.variable} = {each.point}" for each in problem.conditions]
    assert places == ["t = 0", "y = 0", "y = H", "x = 0", "x = 1"]
    assert str(plate.board.quantities["a"].domain.high) == "H"
    with pytest.raises(InputError, match=r"several space variables \(x, y\)"):
        _ = problem.space


def test_an_algebraic_problem_has_no_coordinate():
    problem = stated(TANK).problem
    assert problem.space is None
    assert spans(problem.constants) == [("X", "0", "1")]
    assert solve(problem, {sp.Symbol("Da", positive=True): 3}).measure(
        problem.constants[0].variable
    ) == pytest.approx(3 / 4)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (PLATE, "a transient with two space variables: no method solves that yet"),
        (PELLET, "a steady problem with two space variables: no method solves that yet"),
        (TANK, "no space variable: no method solves that yet"),
        (WAVE | {"equation": "dc/dt = c''(x, t) - c^2"}, "a sustained oscillation that is nonlinear"),
        (SHEET | {"equation": "d^2c/dt^2 = c''(x, t)"}, "not of first order in time"),
        (PELLET | {"results": {"beyond": "c(0, 3)"}}, "z = 3 lies outside the domain"),
        (PELLET | {"domain": {"r": [0, 1]}}, "domain.z: its ends are missing"),
    ],
)
def test_the_refusal_names_what_is_in_the_way(keys, message):
    with pytest.raises(InputError, match=message):
        derive_problem("made", problem_from(keys, "made"))


def test_the_numerical_solvers_refuse_by_name_too():
    with pytest.raises(InputError, match="two space variables: no method solves that yet"):
        solve(stated(PELLET).problem, {sp.Symbol("k", positive=True): 1})


@pytest.mark.parametrize(
    ("keys", "names"),
    [
        (SHEET, "Kernel Transient Similarity Modes"),
        (SHEET | {"equation": "dc/dt = c''(x, t) - c^2"}, "Similarity"),
        (WAVE, "Periodic"),
    ],
)
def test_methods_are_chosen_by_what_they_accept(keys, names):
    assert [each.__name__ for each in methods_for(stated(keys).kind)] == names.split()


@pytest.mark.parametrize("method", [*METHODS, Method])
def test_a_numerical_solver_stands_behind_every_method(method):
    wanted = method.accepts
    for timing in (each for each in (STEADY, TRANSIENT, PERIODIC) if each in wanted.time_dependence):
        assert any(
            scope.coordinates == wanted.coordinates
            and timing in scope.time_dependence
            and scope.linear in (None, wanted.linear)
            and scope.lumped >= wanted.lumped
            and scope.immobile >= (wanted.immobile and timing != STEADY)
            for scope, _ in GENERAL_SOLVERS
        )
