"""A result in terms of the data that a user has: R, k and D in place of the modulus that they form."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from derive.expression.rearranging import isolated
from derive.expression.tree import INFINITY, ZERO, Term, name, names_in, negative, number, substitute
from derive.laws.formulas import CONSTANTS
from derive.laws.glossary import GLOSSARY, SIGNED, GlossaryEntry
from derive.notation.layout.symbols import with_greek_named
from derive.records import Parameter, Record
from derive.records.record import ANSWER, Formed, Forming, described, range_in_words
from derive.records.settings import Setting
from derive.support.errors import InputError, unknown_name
from derive.units.amounts import text_of, unit_in
from derive.units.conversion import conversion
from derive.units.grammar import UnknownUnit

_BY_DIAMETER = "R = d/2"


class _Relation(NamedTuple):
    text: str
    left: Term
    right: Term
    is_one_way: bool

    @classmethod
    def of(cls, text: str, is_one_way: bool = False) -> "_Relation":
        left, right = read_relation(text)
        return cls(text, left, right, is_one_way)


@cache
def read_relation(text: str) -> tuple[Term, ...]:
    from derive.notation.reading.formula import declare, read_one

    constants = {key: number(value) for key, value in CONSTANTS.items()}
    return tuple(substitute(side, constants) for side in read_one(text, declare(whole_names=True)).sides)


def parameter_of(quantity: str, entry: GlossaryEntry) -> Parameter:
    interval = entry.range or "[0, oo)"
    ends = interval[1:-1].split(", ")
    low, high = ({"oo": INFINITY, "-oo": negative(INFINITY)}.get(end) or number(end) for end in ends)
    is_open = interval[0] == "(", interval[-1] == ")"
    domain = range_in_words(quantity, ends[0], ends[1], *is_open)
    return Parameter(quantity, quantity, entry.meaning, entry.unit, domain, low, high, *is_open, (1e-3, 1))


def in_terms_of(
    record: Record,
    inputs: Mapping[str, object],
    unknown: str | None = None,
    shared: bool = False,
    with_target: bool = False,
) -> Record:
    """The record that takes these inputs, and `unknown`, by the names typed.

    With `shared`, the inputs are for several results, and those that this one has no use for are passed over.
    With `with_target`, they also fix the result's value.
    """
    own = {each.name: each for each in (*record.parameters, *record.spare)}
    typed = {**inputs, **({unknown: ""} if unknown else {})}
    is_complete = all(each.name in typed for each in record.parameters)
    if (
        is_complete
        and not with_target
        and all(key in own and _fits(own[key], given, key) for key, given in typed.items())
    ):
        return record
    setting = _setting_for(record)
    if setting is None:
        return record
    return _Data(record, setting, unknown if with_target else None).record_for(typed, shared)


def relations_for(record: Record) -> list[str]:
    setting = _setting_for(record)
    return [*setting.relations, *setting.data] if setting else []


def _setting_for(record: Record) -> Setting | None:
    """The one that lists the result, or else the one that says most about its parameters."""
    names = {record.symbol, *(each.name for each in record.parameters)}

    def fit(setting: Setting) -> tuple[bool, int]:
        related = set(re.findall(r"\w+", " ".join(setting.relations)))
        return record.short_name in setting.results, len(names & related)

    return max(record.origin.settings(), key=fit, default=None)


def _fits(quantity: Parameter, given: object, typed: str) -> bool:
    """Whether the value's unit suits it. An unknown unit is left to be refused where it is read."""
    try:
        conversion(unit_in(text_of(given)), quantity.standard, typed)
    except InputError as error:
        return isinstance(error, UnknownUnit)
    return True


def _key(typed: str) -> str:
    """Spell a typed name as the patterns expect it: φ as phi, and C_A* as CstarA."""
    key = re.sub(r"[_{},\\]", "", with_greek_named(unicodedata.normalize("NFKC", typed)).replace("∞", "inf"))
    return re.sub(r"^(.)(.*)\*$", r"\1star\2", key)


def _listed(names: Iterable[str]) -> str:
    *others, last = sorted(names, key=str.casefold) or ["nothing"]
    return f"{', '.join(others)} and {last}" if others else last


class _Data:
    def __init__(self, record: Record, setting: Setting, sought: str | None) -> None:
        """With `sought`, the other data are to fix the result's value."""
        self.record, self.setting, self.sought = record, setting, sought
        self.relations = [
            *map(_Relation.of, setting.relations),
            *(_Relation.of(each, True) for each in setting.data),
        ]
        entries = setting.entries()
        own = {each.name: each for each in (*record.parameters, *record.spare)}
        names = names_in(*(side for each in self.relations for side in (each.left, each.right)))
        if "R" in names | own.keys() and record.symbol != "R" and "d" not in setting.quantities:
            self.relations.append(_Relation.of(_BY_DIAMETER))
            names |= {"R", "d"}
        others = {
            each: parameter_of(each, entries[each]) for each in sorted(names - own.keys()) if each in entries
        }
        self.quantities = own | others
        self.quantities.pop(record.symbol, None)
        if sought:
            answer = parameter_of(record.symbol, GlossaryEntry(record.meaning, range=SIGNED))
            self.quantities[record.symbol] = replace(
                answer, unit=record.unit, refined_unit=record.refined_unit
            )
        self.patterns = {
            each: setting.aliases.get(each) or self._usual(each, entries) for each in self.quantities
        }

    def _usual(self, quantity: str, entries: Mapping[str, GlossaryEntry]) -> str:
        """The glossary's names for it, unless the glossary means another thing by its letter."""
        entry, usual = entries.get(quantity), GLOSSARY.get(quantity)
        if entry and entry is not usual and entry.pattern:
            return entry.pattern
        return usual.pattern if usual and usual.unit == self.quantities[quantity].unit else ""

    def record_for(self, typed: Mapping[str, object], shared: bool) -> Record:
        self._fit_units_to_order(typed)
        meant = {}
        for key, given in typed.items():
            try:
                meant[key] = self._meaning_of(key, given)
            except InputError:
                if not shared:
                    raise
        known: dict[str, Formed] = {}
        repeated = []
        for key, quantity in meant.items():
            given = Formed(self.quantities[quantity], name(key), "")
            if known.setdefault(quantity, given) is not given:
                repeated.append((known[quantity], given))
        unused = list(self.relations)
        target = self._target(known) if self.sought else None
        sources = self._propagate(known, unused)
        repeated += self._repeated(known, unused)
        self._require(known)
        needed = {each.name for each in (*self.record.parameters, *self.record.spare) if each.name in known}
        while more := {each for key in needed for each in sources.get(key, ())} - needed:
            needed |= more
        known[self.record.symbol] = Formed(parameter_of(ANSWER, GlossaryEntry("")), name(ANSWER), "")
        self._propagate(known, unused)
        del known[self.record.symbol]
        groups = tuple(each for key, each in known.items() if key in needed)
        further = tuple(
            each for key, each in known.items() if key not in needed and each.how not in ("", _BY_DIAMETER)
        )
        used = names_in(*(each.term for each in (*groups, *further, *(f for pair in repeated for f in pair))))
        used |= names_in(target or ZERO)
        if (idle := meant.keys() - used) and not shared:
            raise InputError(f"{self.record.name} has no use for {_listed(idle)} beside the other data.")
        parameters = tuple(self._as_typed(key, self.quantities[meant[key]]) for key in meant if key in used)
        conventions = (f"{each.how} ({each.quantity.meaning})." for each in groups if each.how)
        return replace(
            self.record,
            parameters=parameters,
            spare=(),
            requires=(),
            remarks=(*self.record.remarks, *conventions),
            forming=Forming(self.record, groups, tuple(repeated), further, target),
        )

    def _target(self, known: dict[str, Formed]) -> Term | None:
        """Remove the result's own value from the data, and return it as a term if they fix it."""
        others = {key: each for key, each in known.items() if each.term.text != self.sought}
        self._propagate(others, list(self.relations))
        known.pop(self.record.symbol, None)
        del self.quantities[self.record.symbol]
        return others[self.record.symbol].term if self.record.symbol in others else None

    def _fit_units_to_order(self, typed: Mapping[str, object]) -> None:
        """A rate constant's unit depends on the reaction's order."""
        if "k_n" in self.quantities:
            with suppress(ValueError, ZeroDivisionError):
                unit = f"(m^3/mol)^({Fraction(text_of(typed.get('n'))) - 1})/s"
                self.quantities["k_n"] = replace(self.quantities["k_n"], unit=unit)

    def _as_typed(self, key: str, quantity: Parameter) -> Parameter:
        """Rename a quantity as the user typed it. Ends that name others are tested once all are formed."""
        low, high = (
            end if not names_in(end) else free
            for end, free in ((quantity.low, ZERO), (quantity.high, INFINITY))
        )
        domain = re.sub(rf"\b{quantity.name}\b", lambda _: key, quantity.domain)
        return replace(quantity, name=key, low=low, high=high, domain=domain)

    def _meaning_of(self, typed: str, given: object) -> str:
        key, is_bare = _key(typed), not unit_in(text_of(given))
        named = [each for each in self.quantities if _key(each) == key]
        usual = [each for each, pattern in self.patterns.items() if pattern and re.fullmatch(pattern, key)]
        if not named and is_bare and re.fullmatch(self.setting.unclear, key):
            raise InputError(f"Books use {typed} in several ways. {self._choices()}")
        if not named and not usual:
            nearest = str(unknown_name("parameter", typed, self.quantities)).partition(" Choices:")[0]
            raise InputError(f"{nearest} {self._choices()}")
        for options in (named, usual):
            fitting = [each for each in options if _fits(self.quantities[each], given, typed)]
            # A bare number goes to the result's own parameter, or to the one whose usual name it is.
            fitting.sort(key=lambda each: (each not in self._own(), not key.startswith(_key(each))))
            rivals = [
                each for each in fitting if self.quantities[each].unit == self.quantities[fitting[0]].unit
            ]
            if len(rivals) > 1:
                ways = " or ".join(f"{each} ({self.quantities[each].meaning})" for each in rivals)
                raise InputError(f"{typed} may mean {ways}. Give it under one of these names.")
            if fitting:
                return fitting[0]
        return (named or usual)[0]  # its unit is refused where it is read

    def _own(self) -> set[str]:
        return {each.name for each in self.record.parameters}

    def _choices(self) -> str:
        takes = ", ".join(map(described, self.record.parameters)) or "no parameters"
        ways = [
            each.text for each in self.relations if self.record.symbol not in names_in(each.left, each.right)
        ]
        return f"{self.record.name} takes {takes}." + f" It also knows that {'; '.join(ways)}." * bool(ways)

    def _propagate(self, known: dict[str, Formed], unused: list[_Relation]) -> dict[str, set[str]]:
        """Add what follows. Gives the quantities from which each new one comes."""
        sources = {}
        while step := next(self._steps(known, unused), None):
            relation, new, term = step
            unused.remove(relation)
            values = {key: each.term for key, each in known.items()}
            known[new] = Formed(self.quantities[new], substitute(term, values), relation.text)
            sources[new] = names_in(term)
        return sources

    def _steps(
        self, known: Mapping[str, Formed], unused: list[_Relation]
    ) -> Iterator[tuple[_Relation, str, Term]]:
        for relation in unused:
            lacking = names_in(relation.left, relation.right) - known.keys()
            if len(lacking) != 1 or not lacking <= self.quantities.keys():
                continue
            (new,) = lacking
            term = isolated(relation.left, relation.right, new)
            if term and (not relation.is_one_way or relation.left == name(new)):
                yield relation, new, term

    def _repeated(self, known: Mapping[str, Formed], unused: list[_Relation]) -> list[tuple[Formed, Formed]]:
        values = {key: each.term for key, each in known.items()}
        return [
            (first, Formed(first.quantity, substitute(each.right, values), each.text))
            for each in unused
            if names_in(each.left, each.right) <= known.keys() and (first := known.get(each.left.text))
        ]

    def _require(self, known: Mapping[str, Formed]) -> None:
        wants = []
        for parameter in (each for each in self.record.parameters if each.name not in known):
            want = described(parameter)
            ways = [
                (len(lacking), f"{_listed(lacking)} for {each.text}")
                for each in self.relations
                if parameter.name in (names := names_in(each.left, each.right))
                and self.record.symbol not in names
                if (lacking := names - known.keys() - {parameter.name})
                if each.left.text == parameter.name or each.text == _BY_DIAMETER
            ]
            wants.append(f"{want}, or {min(ways)[1]}" if ways else want)
        if wants:
            raise InputError(f"{self.record.name} needs {'; and '.join(wants)}.")
