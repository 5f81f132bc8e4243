import re
import subprocess
import sys

import pytest
import sympy as sp
from sympy.core.function import AppliedUndef

from derive import catalogue
from derive.model import name_of

topics = pytest.mark.parametrize("topic", catalogue.topic_names())


@topics
def test_every_computed_step_names_its_sources_or_is_asserted(topic):
    for step in catalogue.derivation(topic).steps:
        assert all(source < step.number for source in step.sources)
        if step.kind in ("derived", "approximation"):
            assert step.sources or step.basis == "asserted", step


@topics
def test_every_symbol_is_declared(topic):
    derivation = catalogue.derivation(topic)
    for step in derivation.steps:
        names = {name_of(atom) for atom in step.equation.atoms(sp.Symbol, AppliedUndef)}
        assert names | set(re.findall(r"\{(\w+)\}", step.text)) <= derivation.quantities.keys()


@topics
def test_no_solver_is_shown_the_closed_form(topic):
    for result in catalogue.derivation(topic).results.values():
        stated = sp.Tuple(*result.problem.equations, result.definition)
        special = (sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.erf, sp.erfc, sp.besseli, sp.LambertW)
        assert not stated.has(*special), result.name
        if result.expression is not None:
            known = {*result.parameters, *(root.symbol for root in result.roots)}
            assert result.expression.free_symbols <= known


def test_nothing_is_derived_at_import():
    program = (
        "import derive.steps.board as board, importlib, derive.catalogue as catalogue\n"
        "board.Board.__init__ = None\n"
        "print(len([importlib.import_module('derive.topics.' + name) for name in catalogue.topic_names()]))"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert int(done.stdout) == len(catalogue.topic_names())
