"""Cut a run of letters into names, functions and words."""

import re

from derive.expression.functions import TRIGONOMETRIC
from derive.notation.reading import vocabulary as words
from derive.notation.reading.names import Declarations, WrittenName, key_of, with_suffixes
from derive.notation.reading.source import Choose, skip_spaces
from derive.notation.reading.tokens import OPERAND_ENDS, Token
from derive.notation.reading.units import RELATION, is_arithmetic, last_side

_STEP = re.compile(r"\s*(?:\\([A-Za-z]+)|([A-Za-z]))")
_RATE = re.compile(r"\s*\\dot\s*(?:\{(\w)\}|(\w))")
_LETTERS = re.compile("[A-Za-z]+")
_NUMBERED = re.compile(r"([A-Za-z]+)([0-9]+)(?![0-9]|[.,][0-9])")
IMAGINARY = (
    r"(?<![\w\\{{]){0}\s*\\?sin|(?:e\s*\^\s*\{{|exp\s*\()[-+\s\d]*(?:\\pm|\\pi)?\s*{0}(?:\s*\\|\s+\w|[kmn])"
)
_AS_INDEX = re.compile(r"_\s*\{?\s*i\b|(?<![\w\\])i\s*(?:=|\\in\b|\\[lg]e|<|>)|[\^,]\s*i\b|^\s*i\s*$")
_WORD = re.compile("[A-Za-z][A-Za-z0-9]*")
_MARKED = re.compile(rf"(?:[A-Za-z]|{'|'.join(words.GREEK)})(?:star|bar|hat|tilde|dot)+")


class Letters:
    """The part of the lexer that keeps its place in the text, and reads what starts with a letter."""

    def __init__(self, text: str, declared: Declarations, tex: bool, choose: Choose) -> None:
        self.text, self.declared, self.tex, self.choose = text, declared, tex, choose
        self.known = {key_of(name) for name in declared.known()}
        self.tokens: list[Token] = []
        self.brackets: list[str] = []
        self.place = 0

    def _emit(self, kind: str, text: str, end: int) -> None:
        if kind in ("OPEN", "BEGIN"):
            self.brackets.append(text)
        elif kind in ("CLOSE", "END") and self.brackets:
            self.brackets.pop()
        self.tokens.append(Token(kind, text, skip_spaces(self.text, self.place), end))
        self.place = end

    def _last(self, back: int = 1) -> Token:
        return self.tokens[-back] if len(self.tokens) >= back else Token("", "", 0, 0)

    def _letters(self) -> None:
        text, place = self.text, self.place
        run = (_WORD if not self.tex else _LETTERS).match(text, place)
        assert run
        word, end = run[0], run.end()
        if self.tex and (numbered := self._numbered_name()):
            return self._name(*numbered)
        if word == "x" and self._is_times(end):
            return self._emit("TIMES", "*", end)
        if self._starts_differential(word, end):
            return self._emit("NAME", "d", place + 1)
        if word in self.known or word in words.GREEK or word in words.GROUPS or _MARKED.fullmatch(word):
            return self._name(WrittenName(word), end)
        if self._reserved(word, end):
            return None
        if word in words.PROSE and (len(word) > 2 or not self.tex) and self._stands_apart(place, end):
            return self._emit("BREAK", word, end)
        if word[0] == "d" and (len(word) == 2 or word[1:] in words.GREEK or word[1:] in self.known):
            return (
                self._emit("NAME", "d", place + 1)
                if word[1].isalpha()
                else self._name(WrittenName(word), end)
            )
        if self.declared.whole_names and not self.tex:
            return self._name(WrittenName(word), end)
        stem = word.rstrip("0123456789")
        if stem != word and (len(stem) == 1 or stem in words.GREEK):
            return self._name(WrittenName(stem, word[len(stem) :]), end)
        return self._name(WrittenName(word), end) if self._is_one_name(word) else self._first_of_run(word)

    def _numbered_name(self) -> tuple[WrittenName, int] | None:
        """Read c0 as one name, in LaTeX too, since nobody writes a product so."""
        found = _NUMBERED.match(self.text, self.place)
        takes_one_token = (
            self._last().kind in ("POWER", "UNDER", "FRAC", "ROOT") or self._last(2).kind == "FRAC"
        )
        if not found or (takes_one_token and self._last().kind != "BEGIN"):
            return None
        letters, digits = found.groups()
        if found[0] in self.known or (self.declared.whole_names and len(letters) == 1):
            return WrittenName(found[0]), found.end()
        if len(letters) == 1 and letters not in "de" and (letters, digits) != ("x", "10"):
            return WrittenName(letters, digits), found.end()
        return None

    def _is_times(self, end: int) -> bool:
        """Tell whether an x means times, as in `1.9 x 0.016` and in any sum that has no other symbol."""
        before, after = self.text[: self.place], self.text[end:]
        between = self._last().kind in ("NUMBER", "UNIT", "CLOSE", "END") and re.match(r" +[\w(\\]", after)
        if not between or not before.endswith(" ") or "x" in self.known:
            return False
        side = last_side(before) + "x" + RELATION.split(after)[0]
        return bool(re.match(r" +\.?\d", after)) or (is_arithmetic(side) and bool(re.search(r"\d\.\d", side)))

    def _starts_differential(self, word: str, end: int) -> bool:
        """Tell whether a word starts with the d of dc/dt, even if dc or dt is also the name of a step."""
        if word[0] != "d" or not word[1:2].isalpha() or word == "delta":
            return False
        if self._last().kind == "SLASH" and any(token.text == "d" for token in self.tokens[-5:]):
            return True
        below = re.match(r"[\w{}']*\s*/\s*d(?!elta)\w*(\^)?", self.text[end:])
        return bool(below and not (below[1] and word in self.known))

    def _stands_apart(self, start: int, end: int) -> bool:
        before_operand = not re.match(r"\s*(?:$|[-+*/^_=)}])", self.text[end:])
        return before_operand and self._last().kind in (*OPERAND_ENDS, "", "COMMA", "GAP", "BREAK")

    def _is_one_name(self, word: str) -> bool:
        if len(word) == 1:
            return True
        if re.fullmatch(r"[A-Za-z][a-z]{2,}tan(?:t|ce)s?", word):  # no tangent
            return True
        if any(len(part) > 2 and part in word for part in (*TRIGONOMETRIC, "sqrt", "erf", "exp", "phi")):
            return False
        if re.fullmatch("[A-Za-z][a-z]{3,}(?:[A-Z]{2,})?", word) and re.search("[aeiou]", word[1:]):
            return True
        if self.tex:
            return False
        if len(word) == 2 and word[1] == "e" and not self.text.startswith("^", self.place + 2):
            return True  # te and De hold no Euler's number
        # Where products are written with *, as in a program, a run of letters is likelier one name.
        return self.choose("runs of letters", 2) != bool(re.search(r"\w\s*\*|\w{2}\s*=", self.text))

    def _first_of_run(self, word: str) -> None:
        """Take the first name or function from a run of letters that is a product."""
        for length in range(min(len(word) - 1, 10), 1, -1):
            part, end = word[:length], self.place + length
            spelled_greek = part in words.GREEK and (length > 2 or not self.tex)
            if spelled_greek or part in words.GROUPS or part in self.known:
                return self._name(WrittenName(part), end)
            is_function = part in words.FUNCTIONS and part[0] != "a" and part not in ("iv", "kv", "lg")
            if (is_function or part == "pi") and self._reserved(part, end):
                return None
        return self._name(WrittenName(word[0]), self.place + 1)

    def _reserved(self, word: str, end: int) -> bool:
        if word in words.CONSTANTS:
            self._emit("CONSTANT", words.CONSTANTS[word], end)
        elif word == "lim" or (word in ("int", "sum") and self.text.startswith("_", end)):
            self._emit(*words.SIGNS["\\" + word], end)
        elif self._is_function(word, end):
            # A spreadsheet's BESSELI takes the order last, and its LOG is decimal.
            spreadsheet = word == "LOG" or word.startswith("BESSEL")
            self._emit("FUNCTION", word if spreadsheet else words.FUNCTIONS[word.lower()], end)
        else:
            return False
        return True

    def _is_function(self, word: str, end: int) -> bool:
        bracket = self.text.startswith("(", skip_spaces(self.text, end))
        if word.lower() in ("iv", "kv", "lg") and (self.tex or not bracket):
            return self.text[end - 3] == "\\"
        if words.FUNCTIONS.get(word.lower()) in ("integral", "diff", "limit", "sum", "power"):
            return bracket
        return word in words.FUNCTIONS or (word.lower() in words.FUNCTIONS and (bracket or len(word) > 3))

    def _is_starred(self, name: WrittenName, end: int) -> bool:
        """In `A* sqrt(D)` the star clings to a concentration, and so is likelier its mark than a product."""
        clings = name.base in ("A", "C", "c", "p") and re.match(r"\* +[\w(\\]", self.text[end:])
        if not clings or self.declared.whole_names:
            return False
        return not self.choose("a star before a space", 2)

    def _name(self, name: WrittenName, end: int) -> None:
        if self._last().kind in ("POWER", "UNDER") and (self.tex or self._last().kind == "UNDER"):
            return self._emit("NAME", self.declared.resolve(str(name), self.tex), end)
        if name.base == "Delta":  # as in \Delta c and \Delta_r H
            labelled, after = (
                with_suffixes(name, self.text, end, False, frozenset()) if self.tex else (name, end)
            )
            step = _STEP.match(self.text, after)
            if rate := _RATE.match(self.text, after):
                name, end = WrittenName("Delta", (rate[1] or rate[2]) + "dot"), rate.end()
            elif step and (step[2] or step[1] in words.GREEK):
                name, end = WrittenName("Delta", (step[1] or step[2]) + labelled.subscript), step.end()
        long_subscripts = not self.tex
        if self.tex and (unbraced := re.match(r"_[A-Za-z0-9]{2,}(?![\w^])", self.text[end:])):
            long_subscripts = bool(self.choose(name.base + unbraced[0], 2))
        name, end = with_suffixes(name, self.text, end, long_subscripts, self.declared.labels)
        if self._is_starred(name, end):
            name, end = name._replace(base=name.base + "star"), end + 1
        whole = self.declared.resolve(str(name), self.tex)
        if name.primes and key_of(whole) not in self.known:
            whole = self.declared.resolve(str(name._replace(primes=0)), self.tex) + "'" * name.primes
        if whole == "e" and self._is_eulers(end):
            return self._emit("CONSTANT", "e", end)
        if whole in ("i", "j") and whole not in self.known and re.search(IMAGINARY.format(whole), self.text):
            return self._emit("CONSTANT", "i", end)
        if whole == "i" and self.declared.is_complex and not _AS_INDEX.search(self.text):
            return self._emit("CONSTANT", "i", end)
        return self._emit("NAME", whole, end)

    def _is_eulers(self, end: int) -> bool:
        """Where a document also has a symbol e, only one with a power other than a small whole number is."""
        if "e" not in self.known:
            return True
        return not self.declared.whole_names and bool(
            re.match(r"\s*\^(?!\s*\{?\s*\d\s*(?![\w\\.(]))", self.text[end:])
        )
