"""Find results by everyday words."""

import re
import unicodedata

from derive.catalogue.lookup import library, records
from derive.records import Record
from derive.records.record import LAW
from derive.support.errors import unknown_name
from derive.support.names import is_problem_file, split_name

_FILLERS = {"a", "an", "the", "of", "in", "on", "for", "with", "and", "to", "s", "from", "through", "into"}
_GENERAL = {
    "model",
    "equation",
    "problem",
    "theory",
    "law",
    "formula",
    "number",
    "factor",
    "solution",
    "reaction",
}
"""Dropped if nothing is found with them."""


def search(word: str | None) -> list[Record]:
    """The results of a problem file, a topic or a name; failing that, those that mention all the words."""
    if word and is_problem_file(split_name(word)[0]):
        return records(word)
    if named := [each for each in library() if word in (each.topic, each.name)]:
        return named
    wanted = [each for each in _folded(word or "").split() if each not in _FILLERS]
    texts = {each.name: _text_of(each) for each in library()}
    for words in (wanted, [each for each in wanted if each not in _GENERAL] or wanted):
        stems = [re.compile(rf"\b{re.escape(_stem(each))}") for each in words]
        if found := [each for each in library() if all(stem.search(texts[each.name]) for stem in stems)]:
            return found
    raise unknown_name(
        "topic or result", str(word), [name for each in library() for name in (each.topic, each.name)]
    )


def _text_of(found: Record) -> str:
    is_law = found.topic == LAW
    words = (each.words for each in found.origin.settings() if found.short_name in each.results or not is_law)
    names = (f"{parameter.name} {parameter.meaning}" for parameter in found.parameters)
    title = "" if is_law else found.title
    return _folded(" ".join([found.name, title, found.meaning, found.symbol, *names, *words]))


def _folded(text: str) -> str:
    """Without case, accents or punctuation. An umlaut may be typed as a vowel and an e."""
    letters = (each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    plain = re.sub(r"[\W_]+", " ", "".join(letters).casefold())
    return re.sub(r"(?<=[aou])e", "", plain).replace("is", "iz")


def _stem(word: str) -> str:
    return re.sub(r"(?<=\w{4})(ical|ing|ion|es|s|e)$", "", word)
