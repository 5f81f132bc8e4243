"""The catalogue's generated files: the records of each topic and of the laws, and the settings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from derive import topics
from derive.catalogue.data import parameter_of, read_relation
from derive.catalogue.origins import RECORDS, SETTINGS, BuiltIn
from derive.expression.tree import Term, names_in, relation
from derive.laws.formulas import FORMULAS, StatedLaw
from derive.laws.glossary import GLOSSARY
from derive.model import Quantity
from derive.notation.writing import default_latex
from derive.records import Form, Record, dumps
from derive.records.record import LAW
from derive.records.recording import records_of
from derive.records.settings import Setting


def catalogue_files(names: Sequence[str]) -> Iterator[tuple[Path, str]]:
    """Yield the path and text of the settings, of the laws' records, and of these topics' records."""
    known_as = [_completed(each, topic) for topic in topics.all_names() for each in topics.settings_of(topic)]
    known_as += map(_setting_of, FORMULAS)
    yield SETTINGS, dumps(known_as)
    yield RECORDS / f"{LAW}.json", dumps(map(_record_of, FORMULAS))
    for topic in names:
        is_core = topic in topics.topic_names()
        records = (
            replace(each, is_generated=is_core, requires=_required(each))
            for each in records_of(BuiltIn(topic))
        )
        yield RECORDS / f"{topic}.json", dumps(records)


def _completed(setting: Setting, topic: str) -> Setting:
    """With the meaning, unit and range of each quantity that the derivation declares."""
    if topic in topics.stated_names():
        return setting
    used = set(re.findall(r"\w+", " ".join([*setting.relations, *setting.data])))
    declared = {
        name: [re.sub(r"[{}]", "", quantity.meaning), quantity.unit or "1", "", _interval(quantity)]
        for name, quantity in topics.derived(topic).quantities.items()
        if name in used
    }
    return replace(setting, quantities=declared | dict(setting.quantities))


def _interval(quantity: Quantity) -> str:
    """Spell the range of a datum. It may be zero, which is a limit, and no other quantity bounds it."""
    domain, usual = quantity.domain, GLOSSARY.get(quantity.name)
    if usual and usual.range and usual.meaning == quantity.meaning:
        return usual.range
    low = domain.low if domain.low.is_number else 0
    high = domain.high if domain.high.is_number else "oo"
    opening = "(" if domain.low_open and low != 0 else "["
    return f"{opening}{low}, {high}{')' if domain.high_open or high == 'oo' else ']'}"


def _required(record: Record) -> tuple[tuple[Term, str], ...]:
    found = []
    for setting in topics.settings_of(record.topic):
        for results, inequality, cause in setting.requires:
            if re.fullmatch(results, record.short_name):
                left, sign, right = re.split("([<>]=?)", inequality)
                sides = read_relation(f"{left} = {right}")
                found.append((relation(sides[0], sign, sides[1]), f"{cause}. It needs {inequality}"))
    return tuple(found)


def _setting_of(law: StatedLaw) -> Setting:
    quantities = {name: list(entry) for name, entry in law.quantities.items()}
    relations = list(law.relations)
    return Setting(
        f"{LAW}, {law.name}",
        [law.name],
        relations=relations,
        quantities=quantities,
        words=law.words,
        needs_cue=True,
        unclear="r.*'",  # a primed rate is per mass in some books, and per area in others
    )


def _record_of(law: StatedLaw) -> Record:
    entries, name = {**GLOSSARY, **law.quantities}, f"{LAW}.{law.name}"
    left, right = read_relation(law.formula)
    meaning = law.title[0].upper() + law.title[1:]
    return Record(
        name=name,
        title="Laws and correlations, which are stated and not derived",
        meaning=meaning,
        symbol=left.text,
        symbol_latex=default_latex(left.text),
        formula=law.formula,
        formula_latex="",
        unit=entries[left.text].unit,
        parameters=tuple(
            replace(parameter_of(each, entries[each]), latex=default_latex(each))
            for each in sorted(names_in(right))
        ),
        origin=BuiltIn(LAW),
        forms=(Form(right),),
        has_one_state=True,
        remarks=(f"{meaning} is stated and not derived, so the digits are those of its formula.",),
    )
