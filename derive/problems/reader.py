"""Read the names, formulas and ranges that a problem file holds as text."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.expression.symbolic import to_sympy
from derive.expression.tree import ONE, ZERO, Op, Term, rebuild, relation
from derive.model import Domain
from derive.notation.reading.formula import declare, read_one
from derive.problems.file import ProblemFile
from derive.problems.names import erased, names_used, pulse_names
from derive.steps import NON_NEGATIVE, POSITIVE, REAL
from derive.support.errors import InputError, unknown_name

T = TypeVar("T")
_NAME = r"[A-Za-z][A-Za-z0-9_]*"
_NAMED_RANGES = {"positive": POSITIVE, "nonnegative": NON_NEGATIVE, "real": REAL}
_INFINITY = {"oo": sp.oo, "inf": sp.oo, "infinity": sp.oo}
_FINITE = r"(?:bounded|finite)"
_BOUNDED_AT = rf"(?:(\S+) (?:is |stays |remains )?)?{_FINITE} (?:at|as) (?:(\S+?) ?(?:=|->|→) ?)?(.+)"
_BOUNDED_SPELLINGS = (
    rf"{_FINITE}(?: |(?=\())(.+)",
    rf"(.+?) ?(?:is |stays |remains |= ?|: ?)?(?:\\text\{{ ?)?{_FINITE}\}}?",
)


@contextmanager
def under(key: str) -> Iterator[None]:
    """Name the key in any complaint about its content."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


@dataclass(frozen=True)
class Reader:
    """Reads text into plain symbols, knowing the file's unknowns and the names that it declares."""

    functions: dict[str, list[str]]
    names: tuple[str, ...]
    pulses: tuple[str, ...] = ()
    constants: tuple[str, ...] = ()
    """The unknowns of an algebraic problem, which are numbers and not functions."""
    warnings: list[str] = field(default_factory=list)
    """Warnings about the formulas that have been read so far."""

    @classmethod
    def of(cls, file: ProblemFile) -> "Reader":
        functions: dict[str, list[str]] = {}
        with under("unknown"):
            is_algebraic = not (file.domain or file.regions or file.conditions)
            constants = tuple(map(cls({}, ()).name, file.unknowns)) if is_algebraic else ()
            for text in () if is_algebraic else file.unknowns:
                call = re.fullmatch(r"([^(),]+)\(([^()]+)\)", text)
                if not call:
                    raise InputError(f"write '{text}' with its variables, as in c(x) or c(z, t).")
                name = cls({}, ()).name(call[1])
                if name in functions:
                    raise InputError(f"{name} is listed twice.")
                functions[name] = [cls({}, ()).name(variable) for variable in call[2].split(",")]
        declared = [name for name in file.declared if re.fullmatch(_NAME, name) and name not in functions]
        pulses = [name for name in pulse_names(file.formulas, declared) if name not in functions]
        # The fields come first, and then the unknowns of time alone.
        functions = dict(sorted(functions.items(), key=lambda each: -len(each[1])))
        names = names_used(file.formulas, [*declared, *constants], _with_pulses(functions, pulses))
        return cls(functions, names, tuple(pulses), constants)

    def name(self, text: str) -> str:
        """The plain name for phi, φ or \\phi."""
        if re.fullmatch(_NAME, text.strip()):
            return text.strip()
        symbol = self.formula(text)
        if not isinstance(symbol, sp.Symbol | AppliedUndef):
            raise InputError(f"'{text}' is not a name. Use letters, digits and underscores.")
        return str(symbol.func if isinstance(symbol, AppliedUndef) else symbol)

    def formula(self, text: str) -> sp.Basic:
        reading = read_one(
            text, declare(self.names, _with_pulses(self.functions, self.pulses), whole_names=True)
        )
        term = (
            Term(Op.RELATION, reading.sides, reading.relations[0]) if reading.relations else reading.sides[0]
        )
        term = rebuild(term, self._with_pulse)
        found = to_sympy(rebuild(term, _step_as_cases))
        if warning := erased(term, found):
            self.warnings.append(warning)
        for symbol in found.free_symbols:
            if not re.fullmatch(_NAME, symbol.name):
                raise InputError(f"{symbol} cannot name a parameter. Use letters, digits and underscores.")
        for call in found.atoms(AppliedUndef):
            if len(call.args) != len(self.functions.get(str(call.func), ())):
                raise InputError(f"{call} does not match an unknown of this file.")
        if found.has(sp.zoo, sp.nan, sp.I):
            raise InputError(f"'{text}' has no real value.")
        return found

    def _with_pulse(self, node: Term) -> Term:
        if node.op != Op.APPLY or node.text not in self.pulses:
            return node
        if len(node.args) != 1:
            raise InputError(f"{node.text} takes one argument.")
        return Term(Op.CALL, node.args, "pulse")

    def expression(self, text: str) -> sp.Expr:
        if text.lstrip("+-").lower() in _INFINITY:
            return -sp.oo if text.startswith("-") else sp.oo
        found = self.formula(text)
        if not isinstance(found, sp.Expr):
            raise InputError(f"'{text}' must be an expression, with no equals sign.")
        return found

    def equation(self, text: str) -> sp.Eq:
        found = self.formula(text)
        if not isinstance(found, sp.Eq):
            raise InputError(f"'{text}' must be an equation, with one equals sign.")
        return found

    def condition(self, text: str) -> sp.Basic:
        """Read an equation, or a demand of boundedness as the unknown at the point where it stays finite."""
        if found := re.fullmatch(_BOUNDED_AT, text, re.IGNORECASE):
            unknown = (found[1] or "").partition("(")[0]
            unknown = unknown if unknown in self.functions else next(iter(self.functions))
            variables = self.functions[unknown]
            named = self.name(found[2]) if found[2] else min(variables, key=lambda each: each == "t")
            if named not in variables:
                raise InputError(f"{named} is not a variable of {unknown}({', '.join(variables)}).")
            place = self.expression(found[3])
            return sp.Function(unknown)(*(place if each == named else sp.Symbol(each) for each in variables))
        for spelling in _BOUNDED_SPELLINGS:
            if found := re.fullmatch(spelling, text, re.IGNORECASE):
                return self.expression(found[1])
        stated = self.formula(text)
        if isinstance(stated, sp.StrictLessThan) and stated.rhs == sp.oo:
            return stated.lhs.args[0] if isinstance(stated.lhs, sp.Abs) else stated.lhs
        if not isinstance(stated, sp.Eq):
            raise InputError("write an equation such as c(0) = c0, or 'c(0) finite'.")
        return stated

    def range(self, text: str) -> Domain:
        word = re.sub(r"[\s-]", "", text.lower())
        if word in _NAMED_RANGES:
            return _NAMED_RANGES[word]
        interval = re.fullmatch(r"([\[(])([^,]+),([^,]+)([\])])", text)
        if not interval:
            raise InputError(f"write an interval such as [0, 1), or one of {', '.join(_NAMED_RANGES)}.")
        low, high = self.expression(interval[2].strip()), self.expression(interval[3].strip())
        if (high - low).is_nonpositive or low == sp.oo or high == -sp.oo:
            raise InputError(f"{text} is empty.")
        return Domain(low, high, interval[1] == "(" or low == -sp.oo, interval[4] == ")" or high == sp.oo)

    def table(self, key: str, entries: Mapping[str, T], known: list[str]) -> dict[str, T]:
        """A table of the file, keyed by plain names. A name that is not `known` is refused as a misprint."""
        with under(key):
            named = {self.name(name): text for name, text in entries.items()}
            for name in sorted(named.keys() - known):
                raise unknown_name("symbol", name, known)
        return named


def _with_pulses(functions: dict[str, list[str]], pulses: Sequence[str]) -> dict[str, list[str]]:
    return functions | {name: next(iter(functions.values()), [])[:1] for name in pulses}


def _step_as_cases(node: Term) -> Term:
    """Write a Heaviside step as a list of cases, in which methods and solvers can find the switch."""
    if node.op != Op.CALL or node.text != "Heaviside":
        return node
    return Term(Op.CASES, (Term(Op.CASE, (ZERO, relation(node.args[0], "<", ZERO))), Term(Op.CASE, (ONE,))))
