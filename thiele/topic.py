"""Derivations as Python users get them."""

from dataclasses import dataclass, fields
from typing import Any

from derive import catalogue
from derive.catalogue.origins import stated_in_python
from derive.model import Derivation
from derive.support.turns import in_turn
from thiele.publish.notes.showing import show


@dataclass(frozen=True, repr=False)
class Topic(Derivation):
    """A derivation that prints as text, and is typeset in Jupyter."""

    only: str | None = None
    """The result to which the display is cut down."""

    def show(self, format: str = "text") -> str:
        """Write out the derivation as text, latex, markdown or html."""
        return show(self, format, self.only)

    def __str__(self) -> str:
        return self.show()

    def _repr_markdown_(self) -> str:
        return self.show("markdown")

    def _repr_html_(self) -> str:
        return self.show("html")


@in_turn
def derivation(name: "catalogue.Subject") -> Topic:
    """Get the steps and SymPy results of a topic or a problem file. For a result, only its steps are shown.

    >>> slab = derivation("slab")
    >>> "effectiveness" in slab, slab["effectiveness"].expression
    (True, tanh(phi)/phi)
    """
    origin, result = catalogue.locate(name)
    whole = origin.derivation()
    contents: dict[str, Any] = {
        each.name: getattr(whole, each.name) for each in fields(Derivation) if each.init
    }
    topic = Topic(**contents, only=result and origin.result(result).name)
    topic.found_in(origin)
    return topic


def problem(**keys: object) -> Topic:
    """State a problem with the keys of a problem file, and derive it. No file is written.

    >>> film = problem(
    ...     unknown="c(x)",
    ...     equation="D*c''(x) = 0",
    ...     domain={"x": [0, "L"]},
    ...     conditions=["c(0) = c0", "c(L) = 0"],
    ...     results={"flux": "-D*c'(0)"},
    ... )
    >>> film["flux"].expression
    D*c0/L
    """
    return derivation(stated_in_python(keys))
