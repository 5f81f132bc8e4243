"""Identifiers that are safe in every target language, whatever a user called things."""

import keyword
import re
import unicodedata
from collections.abc import Iterable

from derive.codegen.special import ROUTINES
from derive.notation.layout.symbols import with_greek_named

_OF_ALL_CODE = """np special where find_root bisect midpoint formula quick arguments evaluate residual require
    sqrt abs max min pi inf nan low high value spline spline_at spline_of"""
_OF_C = """auto break case char const continue default do double else enum extern float for goto if inline int
    long register restrict return short signed sizeof static struct switch typedef union unsigned void
    volatile while bool true false pow fabs fmax fmin isinf infinity"""
_OF_FORTRAN = "dp real64 merge huge erfc_scaled ieee_value ieee_quiet_nan ieee_positive_inf"
_OF_MATLAB = """end function elseif otherwise global persistent try catch parfor spmd classdef until any all
    error struct zeros size real inside below"""
RESERVED = frozenset(
    word.casefold()
    for word in (*f"{_OF_ALL_CODE} {_OF_C} {_OF_FORTRAN} {_OF_MATLAB}".split(), *ROUTINES, *keyword.kwlist)
)
_LONGEST = 48


class Names:
    """Hands out identifiers, each once."""

    def __init__(self, taken: Iterable[str] = (), ignore_case: bool = False) -> None:
        self._fold = str.casefold if ignore_case else str
        self._taken = {self._fold(name) for name in taken}

    def like(self, wanted: str) -> str:
        name = re.sub(r"[^A-Za-z0-9]+", "_", "".join(map(_spelled, wanted))).strip("_")[:_LONGEST]
        if not name[:1].isalpha():
            name = f"v_{name}"
        if re.fullmatch(r"series_\d+", name, re.IGNORECASE):  # those are the tables of coefficients
            name += "_"
        while name.casefold() in RESERVED or self._fold(name) in self._taken:
            name += "_"
        self._taken.add(self._fold(name))
        return name

    def numbered(self, stem: str) -> str:
        number = 1
        while self._fold(f"{stem}{number}") in self._taken:
            number += 1
        return self.like(f"{stem}{number}")


def _spelled(character: str) -> str:
    """Greek letters by name, and others without their accents."""
    # Python reserves the word lambda.
    return with_greek_named(unicodedata.normalize("NFKD", character)[0]).replace("ambda", "amda")
