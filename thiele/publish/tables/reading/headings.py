"""Tell which column is which, and in what unit."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from derive.notation.layout.symbols import with_greek_named
from derive.support.errors import InputError
from derive.units.conversion import conversion
from derive.units.grammar import UnknownUnit


@dataclass(frozen=True)
class Wanted:
    """A column to look for."""

    quantity: str
    si_unit: str | None
    heading: str | None = None
    """The heading that the user named. Without one, the quantity's name or meaning is looked for."""
    meaning: str = ""
    compared: bool = False

    @property
    def name(self) -> str:
        return self.heading or self.quantity


def places_of(wanted: Wanted, headings: list[str]) -> list[int]:
    """Find the columns that match best: as written, then however spelled, and only then in another case."""
    ranks = [_rank(wanted, heading) for heading in headings]
    best = max(ranks, default=0)
    return [place for place, rank in enumerate(ranks) if rank == best > 0]


def name_in(heading: str) -> str:
    return _split(heading)[0]


def unit_in(heading: str, wanted: Wanted) -> tuple[str, str | None]:
    """Return the unit that a heading gives its column, or "", and a message if part of it is passed over."""
    unit = _unit_after_space(heading, wanted) or _split(heading)[1]
    try:
        conversion(unit, wanted.si_unit, wanted.quantity)
    except InputError as error:
        # C/Cs, c(z) or "flux (mine)": the user has named it in full, and the rest is no unit.
        if wanted.heading and _spelled(heading) == _spelled(wanted.heading):
            if wanted.si_unit in ("1", None):
                return "", None
            if isinstance(error, UnknownUnit):
                return "", f"Column '{heading}' names no known unit, so it is read in {wanted.si_unit}."
        raise InputError(f"column '{heading}': {error}") from None
    return unit, None


def bare_unit(text: str) -> str:
    """Strip a unit of its LaTeX and of the brackets around it. A dash or a 1 stands for no unit."""
    if "\\" in text:
        from derive.notation.reading.units import without_markup  # slow to import, and seldom needed

        text = without_markup(re.sub(r"\\(?:si|unit)\b", "", text))
    text = text.replace("$", "").replace("~", " ").strip()
    enclosed = re.fullmatch(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)", text)
    text = (enclosed[1] or enclosed[2] or "").strip() if enclosed else text
    return "" if text in ("-", "–", "—", "−", "--", "1") else text


def _rank(wanted: Wanted, heading: str) -> int:
    """Grade the match between a heading and a wanted column, from 0 for none to 4 for the very text."""
    name, spelled = _spelled(name_in(heading)), _spelled(wanted.name)
    if wanted.name in (heading, name_in(heading)):
        return 4 if wanted.name == heading else 3
    if spelled in (_spelled(heading), name) or _unit_after_space(heading, wanted):
        return 2
    # One letter's case tells quantities apart: t and T, d and D.
    other_case = len(spelled) > 1 and spelled.casefold() in (name.casefold(), _spelled(heading).casefold())
    meant = not wanted.heading and name and name.casefold() == _spelled(wanted.meaning).casefold()
    return int(bool(other_case or meant))


def _unit_after_space(heading: str, wanted: Wanted) -> str:
    """Return the unit in "D cm2/s", where nothing but its being a fitting unit marks it as one."""
    name, _, unit = heading.partition(" ")
    if not unit or _spelled(name) != _spelled(wanted.name) or not unit[0].isalnum():
        return ""
    try:
        conversion(unit, wanted.si_unit, wanted.quantity)
    except InputError:
        return ""
    return unit


@lru_cache(maxsize=1024)
def _split(heading: str) -> tuple[str, str]:
    """Split name from unit in D (m^2/s), D [m^2/s], D / (m^2/s), "D, m^2/s" and D in m^2/s."""
    parts = re.split(r"(?<=\S)\s*(?:(?=[(\[])|/|,\s|\sin\s)", heading[:200], maxsplit=1)
    return parts[0], bare_unit(parts[1]) if len(parts) > 1 else ""


@lru_cache(maxsize=1024)
def _spelled(name: str) -> str:
    """Give one spelling to φ, $\\phi$ and phi, and for E∞, E_inf and Einf."""
    name = re.sub(r"\\(?:mathrm|text|var)|[\s$\\{}_*]", "", unicodedata.normalize("NFKC", name[:200]))
    return with_greek_named(name).replace("∞", "inf").replace("infty", "inf")
