"""Name the regime of a gas-liquid reaction, by film theory.

Two comparisons decide it. Ha against 1 tells whether A reacts in the film. The demand for B, which is
E - 1 as it would be with B in plenty, against the supply q tells whether B runs short there.
"""

from dataclasses import dataclass

from derive import catalogue
from derive.catalogue.data import in_terms_of
from derive.support.errors import InputError
from derive.support.turns import in_turn
from derive.units.amounts import to_si
from numeric.functions import first_order, second_order
from numeric.solvers import dedicated
from numeric.values.groups import own_point
from numeric.values.inputs import read_inputs

SLOW_BELOW, FAST_ABOVE = 0.3, 3.0
"""In Ha."""
PLENTY_BELOW, EXHAUSTED_ABOVE = 0.2, 5.0
"""In the demand for B over its supply."""
KINETIC_BELOW, DIFFUSIONAL_ABOVE = 0.1, 10.0
"""In P, which is Ha^2 over the film-to-bulk ratio."""

_LARGEST = 1e14
_MEANINGS = {
    "slow": "A crosses the film unreacted, and reacts in the bulk.",
    "slow, kinetic": "The bulk is nearly saturated with A, and the reaction there sets the rate.",
    "slow, diffusional": "The bulk is nearly free of A, and physical mass transfer sets the rate.",
    "slow to fast": "Part of A reacts in the film, where B is in plenty.",
    "fast": "All A reacts in the film, where B is in plenty. The rate does not depend on k_L.",
    "fast to instantaneous": "B runs short near the interface, so both kinetics and its supply matter.",
    "instantaneous": "A and B meet at a plane in the film. The rate does not depend on the kinetics.",
}


@dataclass(frozen=True, repr=False)
class Regime:
    """The regime of a gas-liquid reaction, with the enhancement factor that it implies."""

    name: str
    meaning: str
    reason: str
    """The comparisons that decided it."""
    formula: str
    """The regime's own formula for the enhancement factor."""
    estimate: float
    """What that formula gives."""
    enhancement: float
    """From the coupled film equations, with no A in the bulk."""
    bulk_concentration: float | None
    """Of A, over that at the interface. Known in the slow regime, given the film-to-bulk ratio."""
    caution: str | None

    def __repr__(self) -> str:
        return f"<Regime {self.name}: E = {self.enhancement:.6g}>"

    def __str__(self) -> str:
        lines = [
            f"Regime: {self.name}",
            self.meaning,
            f"Because: {self.reason}.",
            f"E = {self.enhancement:.6g} from the coupled film equations.",
            f"{self.formula} gives {self.estimate:.6g} ({self.estimate / self.enhancement - 1:+z.2%}).",
        ]
        if self.bulk_concentration is not None:
            lines.append(f"A in the bulk is at {self.bulk_concentration:.4g} of saturation.")
        return "\n".join([*lines, self.caution] if self.caution else lines)

    def _repr_markdown_(self) -> str:
        heading, *lines = str(self).replace("_", r"\_").splitlines()
        return "\n\n".join([f"**{heading}**", *lines])


@in_turn
def regime(Ha: object = None, q: object = None, film_to_bulk: object = None, **other: object) -> Regime:
    """Name the regime of A + nu B, from Ha and either q = D_B C_B/(nu D_A C_A*) or E_inf = 1 + q.

    The data that form them serve as well: k_2, C_B, D_A, D_B, C_Ai, nu and k_L.

    `film_to_bulk`, the film's share of the liquid's volume, tells the slow sub-regimes apart.

    >>> regime(Ha=30, q=1000).name
    'fast'
    """
    E_inf = other.pop("E_inf", None)
    if other:
        given = {name: each for name, each in {"Ha": Ha, "q": q, "E_inf": E_inf}.items() if each is not None}
        asked = in_terms_of(catalogue.record("second_order.film"), given | other)
        assert asked.forming
        groups = own_point(asked.forming, read_inputs(asked, given | other))
        Ha, E_inf, q = groups["Ha"].limit_denominator(10**40), groups["E_inf"].limit_denominator(10**40), None
    if Ha is None or (q is None) == (E_inf is None):
        raise InputError("The regime needs Ha, and either q or E_inf = 1 + q.")
    hatta = to_si(Ha, "1", "Ha")
    supply = to_si(E_inf, "1", "E_inf") - 1 if q is None else to_si(q, "1", "q")
    share = None if film_to_bulk is None else to_si(film_to_bulk, "1", "film_to_bulk")
    if not 0 <= hatta <= _LARGEST:
        raise InputError(f"Ha must be from 0 to {_LARGEST:g}.")
    if not 1 / _LARGEST <= supply <= _LARGEST:
        raise InputError(f"q, which is E_inf - 1, must be from {1 / _LARGEST:g} to {_LARGEST:g}.")
    if share is not None and not 1 / _LARGEST <= share <= 1:
        raise InputError(f"film_to_bulk is a share of the liquid, so it must be from {1 / _LARGEST:g} to 1.")
    return _classified(float(hatta), float(supply), None if share is None else float(hatta**2 / share))


def _classified(Ha: float, q: float, P: float | None) -> Regime:
    E_inf = 1 + q
    enhancement = float(dedicated.floats("second_order.film", Ha=Ha, E_inf=E_inf))
    bulk = caution = None
    if Ha < SLOW_BELOW:
        name, reason = _slow(Ha, P)
        formula, estimate = "E = 1", 1.0
        if P is None:
            caution = "Give film_to_bulk to tell the kinetic sub-regime from the diffusional one."
        else:
            bulk = float(first_order.bulk_concentration(P=P))
    else:
        name, reason, formula, estimate = _in_film(Ha, q, E_inf)
        if P is not None and P < DIFFUSIONAL_ABOVE:
            caution = f"With P = {P:.3g} the bulk may hold some A, and the flux is then less than E implies."
    return Regime(name, _MEANINGS[name], reason, formula, estimate, enhancement, bulk, caution)


def _slow(Ha: float, P: float | None) -> tuple[str, str]:
    reason = f"Ha = {Ha:g} is below {SLOW_BELOW:g}"
    if P is None:
        return "slow", reason
    reason += f", and P = Ha^2/film_to_bulk = {P:.3g} is "
    if P < KINETIC_BELOW:
        return "slow, kinetic", f"{reason}below {KINETIC_BELOW:g}"
    if P > DIFFUSIONAL_ABOVE:
        return "slow, diffusional", f"{reason}above {DIFFUSIONAL_ABOVE:g}"
    return "slow", f"{reason}between the sub-regimes, from {KINETIC_BELOW:g} to {DIFFUSIONAL_ABOVE:g}"


def _in_film(Ha: float, q: float, E_inf: float) -> tuple[str, str, str, float]:
    plentiful = float(first_order.film(Ha=Ha))
    demand = (plentiful - 1) / q
    of_b = f"the demand for B, (Ha/tanh(Ha) - 1)/q = {demand:.3g}, is"
    if demand > EXHAUSTED_ABOVE:
        return "instantaneous", f"{of_b} above {EXHAUSTED_ABOVE:g}", "E = 1 + q", E_inf
    if demand > PLENTY_BELOW:
        reason = f"{of_b} from {PLENTY_BELOW:g} to {EXHAUSTED_ABOVE:g}"
        estimate = float(second_order.van_krevelen(Ha=Ha, E_inf=E_inf))
        return "fast to instantaneous", reason, "The formula of van Krevelen and Hoftijzer", estimate
    of_b += f" at most {PLENTY_BELOW:g}"
    if Ha > FAST_ABOVE:
        return "fast", f"Ha = {Ha:g} is above {FAST_ABOVE:g}, and {of_b}", "E = Ha", Ha
    reason = f"Ha = {Ha:g} is from {SLOW_BELOW:g} to {FAST_ABOVE:g}, and {of_b}"
    return "slow to fast", reason, "E = Ha/tanh(Ha)", plentiful
