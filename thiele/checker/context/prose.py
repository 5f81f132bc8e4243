"""The words around a formula, and the few things that the checker reads from them."""

import re
from dataclasses import dataclass

INLINE, DISPLAY = "\ue000", "\ue001"
"""What stands for a statement in the running text."""
_SENTENCE_END = re.compile(
    r"(?<!\be\.g)(?<!\bi\.e)(?<![Ee]q)[.?!](?=\s+[^a-z\s]|\s*$)"
    rf"|{DISPLAY}(?=\s+[A-Z])|(?<=[^\s{DISPLAY}])[ \t]*\n\s*\n(?=\s*[^\s{DISPLAY}])"
)
_COMPARES = (
    r"compar|contrast|unlike|whereas|instead|other|regardless|analog|recall|respectively|\beach\b|as well"
    r"|any (shape|geometry)|all (shapes|geometries|three)|approximat|treat|as if|estimate"
    r"|within about|roughly"
)
_LIMITS = r"\b(small|large|limit|neglig|neglect|asymptot|approxim|expan|tends?\b|dilute|fast|slow|strong)"
_POSES = (
    r"\b(roots?|solve|satisf\w+|conditions?|requir\w+|set|setting|equate|equating|eigenvalues?|match\w*"
    r"|want|need|must|until|if|when|suppose|find|cross)\b"
)
_REWRITES = r"\b(that is|i\.e|equivalent|rewrit|rearrang|simplif|substitut|in terms of|becom)|^\W*so$"
_FOLLOWS = rf"{_REWRITES}|\b(so|hence|thus|therefore|solv\w+|gives?|giving|yields?|which is)\b"
_CONCLUDES = (
    rf"(?i)({_FOLLOWS}|\b(get|obtain\w*|find|then|arrive|leads?|results? in|donc|ainsi|alors|d.où"
    r"|obtient|conclu\w+|donne|somit|daher|ergibt|folgt|entonces|luego"
    r"|obtiene|portanto|quindi|следовательно|получ\w+)\b)[^.]{0,50}$"
)
_ASSUMES = (
    r"\b(if|when|case|limit|instead|other|neglect\w*|large|small|assum\w+|but|now|new|at)\b"
    r"|(?<!solving )(?<!solved )(?<!solve )\bfor\b"
)
_COUNTS = {2: "both|two|twice|half", 3: "three|thrice", 4: "four"}
_NO_COUNT = r"\b(?!-| (the )?(film|thick|width|resist|step|dimension))"
_REACH = 600
_LONGEST_SCOPE = 20_000


@dataclass(frozen=True)
class NearbyProse:
    text: str = ""
    """The whole document's."""
    place: int = 0
    scope_start: int = 0
    title: str = ""

    def _sentence_starts(self) -> list[int]:
        start = max(self.scope_start, self.place - _REACH)
        ends = _SENTENCE_END.finditer(self.text, start, self.place + 1)
        return [start, *(match.end() for match in ends if match.end() <= self.place)]

    @property
    def sentence_start(self) -> int:
        return self._sentence_starts()[-1]

    @property
    def sentence_end(self) -> int:
        match = _SENTENCE_END.search(self.text, self.place, self.place + _REACH)
        return match.end() if match else self.place + _REACH

    @property
    def sentence(self) -> str:
        return _one_line(self.text[self.sentence_start : self.sentence_end])

    @property
    def passage(self) -> str:
        """The sentence, and the one before it unless that belongs to an earlier display."""
        starts = self._sentence_starts()
        before = self.text[starts[-2] : starts[-1]] if len(starts) > 1 else ""
        return _one_line("" if DISPLAY in before else before) + " " + self.sentence

    @property
    def lead(self) -> str:
        """The words since the statement before."""
        return _one_line(
            re.split(
                f"[{INLINE}{DISPLAY}]", self.text[max(self.scope_start, self.place - _REACH) : self.place]
            )[-1]
        )

    @property
    def trail(self) -> str:
        """The words up to the next statement."""
        after = self.text[self.place + 1 : self.place + _REACH]
        return _one_line(re.split(f"[{INLINE}{DISPLAY}]", after)[0])

    @property
    def counts(self) -> set[int]:
        """Factors that the sentence gives in words, as in "through both faces"."""
        return {
            count
            for count, words in _COUNTS.items()
            if re.search(rf"(?i)\b({words}){_NO_COUNT}", self.sentence)
        }

    @property
    def opening(self) -> str:
        """The words before the sentence's first statement."""
        return re.split(f"[{INLINE}{DISPLAY}]", self.sentence)[0]

    @property
    def label(self) -> str:
        """Words such as "for a sphere" that run straight into the statement."""
        match = re.search(r"(?i)\b(for|in)( (?!and\b|or\b)[\w'-]+){1,4}:?$", self.lead)
        return match[0] if match else ""

    @property
    def scope(self) -> str:
        return self.since(self.scope_start)

    def since(self, place: int) -> str:
        return _one_line(self.text[max(place, self.place - _LONGEST_SCOPE) : self.sentence_end])

    def mentions(self, pattern: str) -> bool:
        return bool(re.search(pattern, self.passage, re.IGNORECASE))

    @property
    def compares(self) -> bool:
        """The formula may be brought in from another setting."""
        return self.mentions(_COMPARES)

    @property
    def takes_limit(self) -> bool:
        return self.mentions(_LIMITS)

    @property
    def poses_equation(self) -> bool:
        """The formula says what some value must be."""
        return bool(re.search(_POSES, self.sentence, re.IGNORECASE))

    @property
    def concludes(self) -> bool:
        """The words just before it, in one of several languages, draw a conclusion."""
        return bool(re.search(_CONCLUDES, self.lead))

    def infers(self, strictly: bool) -> bool:
        """The formula is said to follow from the one before, or strictly to be it in another form."""
        lead = self.lead.lower()
        follows = re.search(_REWRITES if strictly else _FOLLOWS, lead)
        return bool(follows) and not re.search(_ASSUMES, lead) and len(lead) < 120


def _one_line(text: str) -> str:
    return " ".join(text.split())
