"""A drawing of the system, made from its stated problem."""

from dataclasses import replace
from functools import partial

import sympy as sp
from sympy.core.function import AppliedUndef

from derive import catalogue
from derive.model import Derivation, name_of
from thiele.publish.figures.sheet import Plot
from thiele.publish.figures.system.drawing import draw
from thiele.publish.figures.system.scene import Scene, scene_of


def system_of(topic: "catalogue.Subject", solved: bool = True) -> Plot | None:
    """Draw the system of the first of a topic's problems that is set in space."""
    origin = catalogue.origin(topic)
    derivation = origin.derivation()
    for result in derivation.results.values():
        if scene := scene_of(result):
            scene = replace(scene, shell=_shell(derivation, scene.coordinate))
            return Plot(
                "system", _caption(scene, solved), origin.name, partial(draw, scene, solved), origin=origin
            )
    return None


def _shell(derivation: Derivation, coordinate: sp.Symbol) -> sp.Symbol | None:
    """As dz in N(z + dz)."""
    balances = sp.Tuple(*(step.equation for step in derivation.steps if step.kind == "assumption"))
    offsets = (place - coordinate for unknown in balances.atoms(AppliedUndef) for place in unknown.args)
    return min((each for each in offsets if each.is_Symbol), key=str, default=None)


def _caption(scene: Scene, solved: bool) -> str:
    caption = f"{scene.name}, with each condition at its boundary."
    if scene.shell:
        caption += " The balance is taken over the dark strip."
    meanings = {name: scene.result.quantities[name].meaning for name in map(name_of, scene.problem.fields)}
    named = [f"{{{name}}} is the {meaning}" for name, meaning in meanings.items() if meaning != "solution"]
    if named:
        caption += f" Here {' and '.join(named)}."
    return f"{caption} The profiles are solved numerically, for the values given." if solved else caption
