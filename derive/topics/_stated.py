"""The topics in stated/: each is a problem file that the general methods derive.

More tables stand in such a file. [quantities] has a meaning, a unit, a pattern of names and a range for
each symbol that the glossary lacks or has otherwise. That range binds a datum or what is formed from data,
while [ranges] binds the problem's own parameters. [setting] has the fields of a Setting. [asymptotes], if
there is one, gives the results that are limiting forms their limit in words, and then their ranges.
"""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from derive.laws.glossary import GLOSSARY, GlossaryEntry
from derive.model import Asymptote, Derivation
from derive.problems.deriving import derive_problem
from derive.problems.file import parsed, problem_from
from derive.records.settings import Convention, Setting

_FOLDER = Path(__file__).with_name("stated")


def derive(topic: str) -> Derivation:
    keys, glossary = _read(topic)
    keys.pop("asymptotes", None)
    relations = keys.pop("setting").get("relations", ())
    file = problem_from(keys, topic)
    used = set(re.findall(r"[A-Za-z]\w*", " ".join([*file.unknowns, *file.formulas, *file.results])))
    entries = {name: entry for name, entry in glossary.items() if name in used}
    meanings = {name: entry.meaning for name, entry in entries.items()}
    units = {name: entry.unit for name, entry in entries.items()}
    groups = [each for each in relations if each.partition(" =")[0] in used - file.results.keys()]
    derivation = derive_problem(topic, replace(file, meanings=meanings, units=units))
    return replace(derivation, scalings=tuple(groups))


def setting(topic: str) -> Setting:
    keys, glossary = _read(topic)
    own = {name: list(entry) for name, entry in glossary.items() if entry is not GLOSSARY.get(name)}
    conventions = [Convention(**each) for each in keys["setting"].pop("conventions", ())]
    return Setting(topic, **keys["setting"], conventions=conventions, quantities=own, needs_cue=True)


def asymptotes(topic: str) -> dict[str, Asymptote]:
    table = _read(topic)[0].get("asymptotes", {})
    return {names: Asymptote(limit, tuple(ranges)) for names, (limit, *ranges) in table.items()}


def _read(topic: str) -> tuple[dict[str, Any], dict[str, GlossaryEntry]]:
    keys = parsed((_FOLDER / f"{topic}.toml").read_text(encoding="utf-8"))
    glossary = dict(GLOSSARY)
    for name, parts in keys.pop("quantities").items():
        entry, usual = GlossaryEntry(*parts), GLOSSARY.get(name)
        if usual and usual.unit == entry.unit:
            entry = entry._replace(pattern=entry.pattern or usual.pattern, range=entry.range or usual.range)
        glossary[name] = entry
    return keys, glossary
