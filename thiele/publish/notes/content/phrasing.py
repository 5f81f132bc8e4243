"""Turn the steps' own sentences into words that lead up to their formulas."""

import re
from collections.abc import Sequence

from sympy import Derivative

from derive.model import Step
from thiele.publish.notes import document as doc
from thiele.publish.notes.content.basis import caveat
from thiele.publish.notes.content.chapter import Chapter
from thiele.publish.notes.content.passages import Passage, is_carried
from thiele.publish.notes.content.roles import boundaries

_COMMAND = re.compile(
    r"(Add|Apply|Average|Call|Carry|Collect|Combine|Compare|Define|Differentiate|Divide|Eliminate|Equate"
    r"|Evaluate|Expand|Insert|Integrate|Invert|Keep|Let|Measure|Multiply|Name|Put|Refer|Return|Scale|Solve"
    r"|Substitute|Take|Transform|Undo|Use|Work|Write)\b"
)
_ORDINARY_START = re.compile(r"(The|It|Its|This|That|Nothing|No|Each|Every|Both|At|In|Far|They|An)\b")
"""Words that are no names, and so lose their capital inside a sentence."""
_SYMBOL_START = re.compile(r"\{|[B-H] ")
_NAMING = re.compile(r"This is (the [^.,:;]+)\.")
_PLURALS = {
    "This is one governing equation.": "The governing equations are",
    "This is the general solution.": "The general solutions are",
    "In these variables the equation is simpler.": "In these variables the equations are simpler:",
}
_STOCK_CONDITION = re.compile(r"This holds (at|where|far) .*")
_STOCK_DEFINITION = re.compile(r"Define the result \{\w+\}\.")
_ACCURACY = re.compile(r" It (is within .*)")
_LONGEST_CLAUSE = 58


def lead(chapter: Chapter, passage: Passage) -> list[doc.Inline]:
    """It ends where the formula starts."""
    texts = list(dict.fromkeys(filter(None, map(_sentence, passage.steps))))
    if passage.role == "condition":
        return _conditions(chapter, passage, texts)
    if passage.role == "applied" and all(text.startswith("Apply the condition") for text in texts):
        return _applied(chapter, passage)
    if passage.role == "solved" and all(text.startswith("Solve for") for text in texts):
        return ["Hence"]
    if texts and _STOCK_DEFINITION.fullmatch(texts[0]):
        if passage.chained and len(texts) == 2 and _COMMAND.match(texts[1]):
            texts = [f"For {texts[0].split()[-1][:-1]}, {_lowered(texts[1])}"]
        elif all(map(_STOCK_DEFINITION.fullmatch, texts)):
            return ["We want"]
    if passage.role == "applied" and len(texts) == 1 and not (passage.cites or _COMMAND.match(texts[0])):
        return [*chapter.prose(texts[0].removesuffix(".")), ", so"]
    *before, last = (texts if passage.chained else _paired(texts)) or ["Then"]
    return [*chapter.prose("".join(f"{text} " for text in before)), *_closing(chapter, passage, last)]


def _sentence(step: Step) -> str:
    text = _ACCURACY.sub("", step.text).strip()
    if step.kind == "definition" and step.lhs.is_Symbol:  # it may share its display with others
        return re.sub(r"^This (group|ratio|number)\b", lambda found: f"The {found[1]} {{{step.lhs}}}", text)
    return text


def afterthought(chapter: Chapter, passage: Passage) -> list[doc.Inline]:
    """How good an approximation is, or that a line is only asserted, is said once it has been shown."""
    found = (_ACCURACY.search(step.text) for step in passage.steps)
    sentences = [*(f"This approximation {each[1]}" for each in found if each), caveat(passage.steps)]
    return chapter.prose(" ".join(filter(None, sentences)))


def _closing(chapter: Chapter, passage: Passage, text: str) -> list[doc.Inline]:
    """The last sentence, with the lines that are cited."""
    restated = [chapter.stated(step) for step in passage.restates]
    cited = chapter.cited((step.number for step in passage.cites), restated)
    cites = bool(cited)
    several = len(passage.steps) > 1 and not passage.chained
    derived = passage.steps[-1].kind == "derived"
    if several and text in _PLURALS:
        return [_PLURALS[text]] if not cites else ["By ", *cited, ", ", _lowered(_PLURALS[text])]
    if (naming := _NAMING.fullmatch(text)) and not several:
        if cites:
            return ["By ", *cited, ", ", *chapter.prose(naming[1]), " is"]
        return [*chapter.prose("T" + naming[1][1:]), " is"]
    words = chapter.prose(text.removesuffix("."))
    commands = _COMMAND.match(text) and ". " not in text
    if not cites:
        plain = commands and derived and not re.search(r",| to ", text)
        return [*words, " to get" if plain else ". Then" if ":" in text else ":"]
    if commands:
        return [*words, ", using ", *cited, ":"]
    if passage.follows or restated or passage.chained:
        return [*words, ". With ", *cited, ", we find"]
    if sum(isinstance(part, doc.CrossReference) for part in cited) > 1:
        return [*words, ". Equations ", *cited, " give"]
    if several:
        return [*words, ". Equations ", *cited, " become"]
    if _transforms(chapter, passage):
        return [*words, ". Equation ", *cited, " becomes"]
    return [*words, ". From ", *cited, " we get"]


def _transforms(chapter: Chapter, passage: Passage) -> bool:
    """Whether it is the one cited equation in another form."""
    source, step = passage.cites[0], passage.steps[0]
    alone = list(chapter.references.values()).count(chapter.references[source.number]) == 1
    return alone and (source.lhs == step.lhs or all(each.equation.has(Derivative) for each in (source, step)))


def _conditions(chapter: Chapter, passage: Passage, texts: Sequence[str]) -> list[doc.Inline]:
    several = len(passage.steps) > 1
    own = [text for text in texts if not (_STOCK_CONDITION.fullmatch(text) or is_carried(text))]
    if len(own) == len(texts):
        return [*chapter.prose(" ".join(_paired(own)).removesuffix(".")), ":"]
    opening = chapter.prose("".join(f"{text} " for text in own))
    if any(map(is_carried, texts)):
        cited = _spaced(chapter.cited(step.number for step in passage.cites))
        return [
            *opening,
            "The conditions" if several else "The condition",
            *cited,
            " become" + "s" * (not several),
        ]
    times = {result.problem.time for result in chapter.derivation.results.values()}
    kinds = {"initial" if step.at and step.at[0] in times else "boundary" for step in passage.steps}
    named = " and ".join(sorted(kinds, reverse=True))
    if passage.steps[0] is next(step for step in chapter.steps if step.kind == "condition"):
        opening = [*boundaries(chapter), *chapter.prose("".join(f"{text} " for text in own))]
    return [*opening, f"The {named} conditions are" if several else f"The {named} condition is"]


def _applied(chapter: Chapter, passage: Passage) -> list[doc.Inline]:
    steps = chapter.derivation.steps
    sources = sorted({source for step in passage.steps for source in step.sources})
    conditions = [at for source in sources if (at := steps[source - 1].at)]
    places = [chapter.place(*at) for at in dict.fromkeys(conditions)]
    named = doc.listed([[f"{word} ", chapter.formula(position)] for word, position in places])
    solutions = chapter.cited(step.number for step in passage.cites)
    opening: doc.Prose = ["In ", *solutions, ", the"] if solutions else ["The"]
    if len(conditions) == 1:
        return [*opening, " condition ", *named, " gives"]
    return [*opening, " conditions", *_spaced(named if len(places) <= 2 else []), " give"]


def _spaced(prose: doc.Prose) -> doc.Prose:
    return [" ", *prose] if prose else []


def _paired(texts: Sequence[str]) -> list[str]:
    """Two short sentences of one mood become one."""
    joined: list[str] = []
    for text in texts:
        last = joined[-1] if joined else ""
        same_mood = bool(_COMMAND.match(last)) == bool(_COMMAND.match(text))
        joinable = _COMMAND.match(text) or _ORDINARY_START.match(text) or _SYMBOL_START.match(text)
        if _is_clause(last) and _is_clause(text) and same_mood and joinable:
            joined[-1] = f"{last[:-1]}, and {_lowered(text)}"
        else:
            joined.append(text)
    return joined


def _is_clause(text: str) -> bool:
    simple = not re.search(r"[,:;]|\. | and ", text) and not _NAMING.fullmatch(text)
    return text.endswith(".") and len(text) <= _LONGEST_CLAUSE and simple


def _lowered(text: str) -> str:
    return text if _SYMBOL_START.match(text) else text[0].lower() + text[1:]
