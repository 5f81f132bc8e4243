"""The topics' aliases and conventions, joined to the records of the results."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property

from derive import catalogue
from derive.expression.rearranging import in_fractions
from derive.expression.tree import Op, Term, contains, name, rebuild
from derive.notation.reading.formula import declare, name_of_latex, read_one
from derive.notation.reading.names import key_of
from derive.records import Record
from derive.records.settings import Setting as Stated
from thiele.checker.testing.claim import Claim


@dataclass(frozen=True, eq=False)
class ParsedConvention:
    says: str = ""
    means: Mapping[str, Term] = field(default_factory=dict)
    fixes: Mapping[str, Term] = field(default_factory=dict)
    without: tuple[str, ...] = ()
    """Quantities that a formula in this convention does not mention."""
    special: bool = False
    doubtful: bool = False


USUAL = ParsedConvention()
_LABELLED_GROUPS = ("phi", "varphi", "Ha")
"""Whatever its subscript, such a name is that group."""


@dataclass(frozen=True, eq=False)
class ParsedSetting:
    """One situation that some results describe. Its formulas are read only when needed."""

    stated: Stated
    derived: tuple[Claim, ...] = ()
    """Definitions taken from a derivation, for a topic that states no setting."""

    @property
    def name(self) -> str:
        return self.stated.name

    def mentioned_in(self, prose: str, key: str = "cue") -> bool:
        return self.words_in(prose, key) is not None

    def words_in(self, prose: str, key: str) -> str | None:
        pattern = getattr(self.stated, key)
        found = re.search(rf"(?:{pattern})\w*", prose, re.IGNORECASE) if pattern else None
        return found[0] if found else None

    @cached_property
    def aliases(self) -> list[tuple[re.Pattern[str], Term]]:
        patterns = dict(self.stated.aliases)
        if self.stated.needs_cue:
            entries = self.stated.entries()
            patterns = {name: entry.pattern for name, entry in entries.items() if entry.pattern} | patterns
        return [(re.compile(pattern), _read(meaning)[0]) for meaning, pattern in patterns.items()]

    @cached_property
    def relations(self) -> list[Claim]:
        return [*self.derived, *(Claim.between(_read(relation)) for relation in self.stated.relations)]

    @cached_property
    def conventions(self) -> list[ParsedConvention]:
        def terms(formulas: Mapping[str, str]) -> dict[str, Term]:
            return {quantity: _read(text)[0] for quantity, text in formulas.items()}

        return [USUAL] + [
            ParsedConvention(
                each.says,
                terms(each.means),
                terms(each.fixes),
                tuple(each.without),
                each.special,
                each.doubtful,
            )
            for each in self.stated.conventions
        ]


@dataclass(frozen=True, eq=False)
class ReferenceResult:
    """A result that a claim can be held against."""

    record: Record
    setting: ParsedSetting

    @cached_property
    def quantities(self) -> set[str]:
        related = (relation.names for relation in self.setting.relations)
        own = {self.record.symbol, *(parameter.name for parameter in self.record.parameters)}
        return own.union(self.setting.stated.computed, *related)

    @cached_property
    def spellings(self) -> dict[str, str]:
        """Each quantity by its own name and by its own LaTeX."""
        typeset = {self.record.symbol: self.record.symbol_latex} | {
            each.name: each.latex for each in self.record.parameters
        }
        printed = {
            key_of(written): quantity
            for quantity, latex in typeset.items()
            if (written := name_of_latex(latex))
        }
        return printed | {key_of(quantity): quantity for quantity in self.quantities}

    def meanings_of(self, written: str) -> list[Term]:
        key = key_of(written)
        own = [name(self.spellings[key])] if key in self.spellings else []
        usual = [term for pattern, term in self.setting.aliases if pattern.fullmatch(key)]
        group, _, label = written.partition("_")
        if label and group in _LABELLED_GROUPS and not own and not usual:
            return self.meanings_of(group)
        return list(
            dict.fromkeys(own + [term for term in usual if Claim(term, term).names <= self.quantities])
        )

    @property
    def title(self) -> str:
        meaning = self.record.meaning.rstrip(".")
        named = meaning.startswith(("Higbie", "Danckwerts", "Weisz", "Thiele"))
        return f"{self.record.name} ({meaning if named else meaning[:1].lower() + meaning[1:]})"


@cache
def _read(text: str) -> tuple[Term, ...]:
    return read_one(text, declare(whole_names=True)).sides


@cache
def settings() -> list[ParsedSetting]:
    return list(map(ParsedSetting, catalogue.settings()))


def _settings_of(record: Record) -> list[ParsedSetting]:
    own = {each.name for each in record.origin.settings()}
    return [setting for setting in settings() if setting.name in own]


@cache
def recognisable() -> list[ReferenceResult]:
    """Each result, in each of the settings that list it."""
    found = []
    cued = [each.name for each in settings() if each.stated.needs_cue and each.stated.cue]
    records = [*catalogue.core(), *(each for topic in cued for each in catalogue.records(topic))]
    for record in (each for each in records if not each.is_costly):
        of_topic = _settings_of(record)
        listing = [each for each in of_topic if record.short_name in each.stated.results]
        found += [
            ReferenceResult(record, each)
            for each in (listing if of_topic else [ParsedSetting(Stated(record.topic))])
        ]
    return found


def reference_in_setting(record: Record) -> ReferenceResult:
    of_topic = _settings_of(record) or [ParsedSetting(Stated(record.topic))]
    listing = (each for each in of_topic if record.short_name in each.stated.results)
    return ReferenceResult(record, next(listing, of_topic[0]))


def reference(result: "catalogue.Subject") -> ReferenceResult:
    record = catalogue.record(result)
    setting = reference_in_setting(record).setting
    if not (setting.stated.results or setting.stated.needs_cue):
        return ReferenceResult(record, replace(setting, derived=_definitions(record)))
    return next((each for each in recognisable() if each.record is record), ReferenceResult(record, setting))


def _definitions(record: Record) -> tuple[Claim, ...]:
    from derive.expression.symbolic import term_of

    def bare(term: Term) -> Term:
        return (
            name(term.text) if term.op == Op.APPLY and all(part.op == Op.NAME for part in term.args) else term
        )

    pairs = (
        [rebuild(in_fractions(term_of(side)), bare) for side in pair]
        for pair in record.origin.derivation().definitions.items()
    )
    return tuple(Claim(left, right) for left, right in pairs if not contains(right, Op.APPLY))
