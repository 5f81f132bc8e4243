"""What the writers of all four languages share."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from importlib import resources
from typing import NamedTuple

from sympy import And, Expr, Ge, Gt, Le, Lt, S, Symbol

from derive.codegen.code.describing import description
from derive.codegen.code.names import Names
from derive.codegen.code.program import Program, Tables, program_of
from derive.codegen.formula import Formula
from derive.model import Result
from derive.support.names import split_name, stem_of

HEADER = "Written by `thiele export`. Arguments and values are in SI units."
NODES, STEP = 140, 0.08
"""The rule along a contour, as in `primitives.along_contour`."""
COMPLEX_CALLS = {name: name + "({all})" for name in ("rise", "ive", "kve")}
"""The helpers that a contour's term may call."""
_OF_CONTOURS = [*COMPLEX_CALLS, "I", "complex", "cexp", "csqrt", "cpow", "cmplx", "node", "terms", "cell"]
_OF_CONTOURS += ["contour_sum", "contour_error", "along_contour", "far_bessel"]


class Export(NamedTuple):
    result: Result
    formula: Formula
    remarks: Sequence[str]
    """What the reader must be told about its accuracy and its limits."""
    prefix: str = ""
    """What its function's name starts with."""


class Routine(NamedTuple):
    name: str
    program: Program
    comment: list[str]

    @property
    def parameters(self) -> list[str]:
        return [symbol.name for symbol in self.program.parameters.values()]

    def requirements(self) -> Iterator[tuple[Expr, str]]:
        """For each parameter, the condition that it is in its domain, and what to say if it is not."""
        for symbol, domain in self.program.domains.items():
            above = (Gt if domain.low_open else Ge)(symbol, domain.low, evaluate=False)
            below = (Lt if domain.high_open else Le)(symbol, domain.high, evaluate=False)
            yield And(above, below, evaluate=False), f"{symbol} is outside its domain, {domain}."

    @property
    def variables(self) -> list[Symbol]:
        blocks = [block for search in self.program.searches for block in (search.bracket, search.residual)]
        blocks += [contour.frame for contour in self.program.contours]
        steps = [symbol for block in (*blocks, self.program.body) for symbol, _ in block.steps]
        return [
            *(search.root for search in self.program.searches),
            *steps,
            *(symbol for each in self.program.contours for symbol in (each.total, each.error)),
        ]


def routines_of(
    exports: Sequence[Export],
    ignore_case: bool = False,
    with_guesses: bool = False,
    reserved: Sequence[str] = (),
) -> tuple[list[Routine], Tables]:
    """Bisection needs no guesses, and compilers would warn of the unused variables."""
    if any(export.result.computed is not None for export in exports):
        reserved = [*reserved, *_OF_CONTOURS]
    names = Names(reserved, ignore_case)
    titles = [names.like(export.prefix + _title(export.result.name)) for export in exports]
    tables: Tables = {}
    routines = []
    for title, (result, formula, remarks, _) in zip(titles, exports, strict=True):
        order = [symbol.name for symbol in result.parameters]
        if not with_guesses:
            formula = replace(formula, roots=tuple(replace(root, guess=S.Zero) for root in formula.roots))
        program = program_of(formula, order, Names([*titles, *reserved], ignore_case), tables)
        spelling = {name: symbol.name for name, symbol in program.parameters.items()}
        limit = [f"It is {result.asymptote}. That is not tested here."] if result.asymptote else []
        routines.append(Routine(title, program, description(result, spelling, *limit, *remarks)))
    return routines, tables


def _title(name: str) -> str:
    topic, result = split_name(name)
    return f"{stem_of(topic)}_{result}"


def helpers_in(file: str, heading: str) -> dict[str, str]:
    """The functions of a file in helpers/, by the name that the pattern `heading` finds in each."""
    text = resources.files(__package__).joinpath("helpers", file).read_text(encoding="utf-8")
    return {re.findall(heading, block)[0]: block for block in text.rstrip().split("\n\n")}


def needed(helpers: Mapping[str, str], code: str) -> list[str]:
    """The helpers that the code calls, directly or through each other."""
    called = {name for name in helpers if re.search(rf"(?<![.\w]){name}\(", code)}
    further = {name for name in helpers for caller in called if f"{name}(" in helpers[caller]}
    if further <= called:
        return [text for name, text in helpers.items() if name in called]
    return needed(helpers, " ".join(f"{name}(" for name in called | further))


def uses_pi(*code: str) -> bool:
    return bool(re.search(r"\bpi\b", " ".join(code)))


def commented(lines: Sequence[str], mark: str) -> list[str]:
    return [f"{mark} {line}".rstrip() for line in lines]
