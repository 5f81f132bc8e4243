"""Cut normalised text into the grammar's tokens. It never fails: what it cannot read becomes a BAD token."""

import re

from derive.notation.reading import vocabulary as words
from derive.notation.reading.letters import Letters
from derive.notation.reading.names import Declarations, WrittenName
from derive.notation.reading.source import Choose, argument, enclosed, skip_spaces
from derive.notation.reading.tokens import OPERAND_ENDS, Token, name_of_words, with_words_settled
from derive.notation.reading.units import unit_at

_NUMBER = re.compile(r"(?:[0-9]+(?:\.[0-9]+|\.(?=[*/)eE]))?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_COMMAND = re.compile(r"\\(?:left[.|]|right[.|]|[A-Za-z]+|.)", re.DOTALL)
_LETTERS = re.compile("[A-Za-z]+")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?(?![0-9])")
_WITH_COMMA = re.compile(r"[0-9]+,[0-9]+(?![0-9]|[.,]\s*[0-9.\\])")
_SPECIES = re.compile(
    r"\[\s*((?:\\(?:mathrm|text\w*|opaque|operatorname)\s*|[{}])*[A-Z]"
    r"(?:[A-Za-z0-9(){}_]|\\(?:mathrm|text\w*)\s*|\^\{?(?:\d?[-+*]+\d?|\\bullet)|[-+](?=\d\}|[}\s]*\])"
    r"|:(?=[A-Z])){0,30})\s*\]"
)
_OTHER_LETTERS = re.compile(r"[^\W\d_A-Za-z](?:[^\W\d_A-Za-z]|[\u0300-\u036f])*")
_PRESCRIPTED = re.compile(r"(?:[_^](?:\w|\{\w+\})\s*){1,2}(?:\\(?:mathrm|text)\{\w+\}|[A-Z][a-z]?)")
_COMPOUND = re.compile(
    r"(?<![A-Za-z])(?:(?:CO|NO|SO|NH|CH|HCO|HNO)_(?:[2-4]|\{[2-4]\})|H_(?:2|\{2\})(?:O|S)(?![A-Za-z]))"
)
_CLASS = re.compile(r"\[\s*\d+\s*\]")
_WORD = re.compile("[A-Za-z][A-Za-z0-9]*")
_BRACED_NAME = re.compile(
    r"\{\s*(\\?[A-Za-z]+(?:\{\w+\})?(?:_\w|_\{\w+\})?)\s*\}(?=[_']|\^\{?(?:\*|[nkm]\b))"
)
_SIGN = re.compile("|".join(re.escape(sign) for sign in sorted(words.SIGNS, key=len, reverse=True)))


def tokens_of(text: str, declared: Declarations, tex: bool, choose: Choose) -> list[Token]:
    return _Lexer(text, declared, tex, choose).run()


class _Lexer(Letters):
    def run(self) -> list[Token]:
        while skip_spaces(self.text, self.place) < len(self.text):
            if not self._unit():
                self.place = skip_spaces(self.text, self.place)
                before = self.place, self.text
                self._token()
                if (self.place, self.text) == before:  # whatever the text, the loop must end
                    self._emit("BAD", "this is not understood", self.place + 1)
        return with_words_settled(self.tokens)

    def _unit(self) -> bool:
        last = self._last(2) if self._last().kind == "GAP" and not self._last().text else self._last()
        if last.kind not in OPERAND_ENDS:
            return False
        after_number = bool(re.search(r"\d\}?$", self.text[: last.end][-2:])) and last.kind != "NAME"
        if not (found := unit_at(self.text, self.place, after_number, self.tex)):
            return False
        if last is not self._last():
            self.tokens.pop()
        self._emit("UNIT", *found)
        return True

    def _token(self) -> None:
        text, place = self.text, self.place
        if with_comma := self._number_with_comma():
            self._emit("NUMBER", *with_comma)
        elif text[place] == "." and self._is_full_stop_for_times():
            self._emit("TIMES", "*", place + 1)
        elif (species := _SPECIES.match(text, place)) and self._is_concentration(species):
            formula = re.sub(r"\\[a-z]+|[\s{}_^:]", "", species[1].replace("\\bullet", "*"))
            self._name(WrittenName(f"[{formula}]"), species.end())
        elif self._last().kind in ("", "RELATION", "SIGN") and (match := _CLASS.match(text, place)):
            self._name(WrittenName(match[0]), match.end())  # a residue class, or a citation
        elif text[place] == '"' and (closing := text.find('"', place + 1)) > 0:
            self._name(WrittenName(text[place : closing + 1]), closing + 1)
        elif self._last().kind in ("", "RELATION", "SIGN") and (match := _PRESCRIPTED.match(text, place)):
            self._name(WrittenName(name_of_words(match[0])), match.end())
        elif match := _OTHER_LETTERS.match(text, place):
            self._other_script(match)
        elif (
            text.startswith("!=", place)
            and text[place - 1 : place].strip()
            and (self.tex or text[place - 1] == ")")
        ):
            self._emit("MARK", "!", place + 1)
        elif match := _NUMBER.match(text, place):
            # \frac12 and \sqrt2x take single digits.
            single = self._last().kind in ("FRAC", "ROOT") or (
                self._last(2).kind == "FRAC" and self._last().kind != "BEGIN"
            )
            digits = match[0][0] if single and match[0][0] != "." else match[0]
            self._emit("NUMBER", digits, place + len(digits))
        elif (
            self.tex
            and self._last().kind not in ("POWER", "UNDER")
            and (match := _COMPOUND.match(text, place))
        ):
            self._name(WrittenName(re.sub(r"[_{}]", "", match[0])), match.end())
        elif _LETTERS.match(text, place):
            self._letters()
        elif (match := _BRACED_NAME.match(text, place)) and self._last().kind not in ("UNDER", "POWER"):
            self._decorated(match[1], "", match.end())
        elif match := _COMMAND.match(text, place) or _SIGN.match(text, place):
            self._sign(match[0], match.end())
        else:
            self._emit("BAD", f"'{text[place]}' has no meaning in a formula", place + 1)

    def _is_concentration(self, bracket: re.Match[str]) -> bool:
        """[F]_a^b is taken between limits, but [A]_0^2 beside another [A] is a square."""
        has_limits = re.compile(r"_\S+\^").match(self.text, bracket.end())
        is_repeated = sum(each[1].strip() == bracket[1].strip() for each in _SPECIES.finditer(self.text)) > 1
        return self._last().kind != "ROOT" and (is_repeated or not has_limits)

    def _number_with_comma(self) -> tuple[str, int] | None:
        """20,000 or 0,5. In round brackets, in a script and after i =, a comma makes a list."""
        in_script = any(token.kind in ("UNDER", "POWER") for token in self.tokens[-2:])
        is_listed = self._last().kind == "COMMA" or self._last(2).text in tuple("ijlmn")
        grouped, decimal = _GROUPED.match(self.text, self.place), _WITH_COMMA.match(self.text, self.place)
        if "(" in self.brackets[-1:] and not (grouped and self._last(2).kind not in ("NAME", "FUNCTION")):
            return None
        if grouped and not (decimal and not grouped[0].endswith("000") and self.choose(grouped[0], 2)):
            return grouped[0].replace(",", ""), grouped.end()
        if decimal and not (in_script and len(decimal[0]) == 3 and decimal[0][0] != "0") and not is_listed:
            return decimal[0].replace(",", "."), decimal.end()
        return None

    def _is_full_stop_for_times(self) -> bool:
        """a.b and 2.k, but not the stop that ends a sentence."""
        after = self.text[self.place + 1 :]
        is_spaced_evenly = self.text[: self.place].endswith(" ") or not after.startswith(" ")
        starts_operand = re.match(
            r"\s*(?:[A-Za-z({\[]|\\(?!q?quad|widespace|text|end|right|\\)[A-Za-z])", after
        )
        is_exponent = self._last().kind == "NUMBER" and re.match(r"10\^", after)
        return self._last().kind in OPERAND_ENDS and is_spaced_evenly and bool(starts_operand or is_exponent)

    def _other_script(self, letters: re.Match[str]) -> None:
        if len(letters[0]) == 1:
            self._name(WrittenName(letters[0]), letters.end())
        else:
            self._emit("WORDS", letters[0], letters.end())

    def _sign(self, sign: str, end: int) -> None:
        word = sign[1:]
        is_raised = self._last().kind == "POWER" or (self._last(2).kind, self._last().kind) == (
            "POWER",
            "BEGIN",
        )
        if is_raised and sign in words.RAISED_MARKS:
            self._emit("NAME", name_of_words(word or "star"), end)
        elif sign == r"\div" and self._last().kind not in OPERAND_ENDS:
            self._emit("FUNCTION", "div", end)
        elif sign in (r"\left|", r"\right|"):
            self._emit("OPEN" if word == "left|" else "CLOSE", "|", end)
        elif sign in words.SIGNS:
            kind, meaning = words.SIGNS[sign]
            if kind == "BAR":
                kind = self._bar_kind(end)
            elif kind == "OPEN" and sign == "[" and self._last().kind == "ROOT":
                kind = "INDEX"
                self.brackets.append(sign)
            self._emit(kind, meaning, end)
        elif word == "opaque" and (found := argument(self.text, end)):
            self._name(WrittenName(name_of_words(found[0]) if not found[0].isalnum() else found[0]), found[1])
        elif word in words.FONTS or word in words.ACCENTS:
            if found := argument(self.text, end + self.text.startswith("*", end)):
                self._decorated(found[0], words.ACCENTS.get(word, ""), found[1])
            else:
                self._emit("BAD", f"{sign} lacks its argument", end)
        elif word in words.GREEK:
            self._name(WrittenName(word), end)
        elif word in words.OPAQUE_FUNCTIONS:
            self._emit("FUNCTION", word, end)
        elif not self._reserved(word, end):
            self._emit("BAD", f"the command {sign} is not known", end)

    def _bar_kind(self, end: int) -> str:
        if self._last().kind not in OPERAND_ENDS:
            return "OPEN"
        is_open = self.brackets[-1:] == ["|"]
        if self.text.startswith(("_",) if is_open else ("_", "^"), skip_spaces(self.text, end)):
            return "BAR"
        if self.brackets[-1:] in (["<"], ["("]) and not re.match(
            r"[^|)]*\|", self.text[end:].partition("\\rangle")[0]
        ):
            return "COMMA"  # as in P(A|B)
        return "CLOSE" if self.brackets[-1:] == ["|"] else "OPEN"

    def _decorated(self, content: str, accent: str, end: int) -> None:
        """The argument of a font or an accent."""
        word = content.strip()
        is_bold = self.text.startswith((r"\mathbf", r"\boldsymbol", r"\bm", r"\vec"), self.place)
        if word == "d" and not (accent or is_bold) and not self.text.startswith("_", end):
            return self._emit("DIFFERENTIAL", "d", end)
        if word == "div" or (word == "W" and self.text.startswith(r"\operatorname", self.place)):
            return self._emit("FUNCTION", "lambertw" if word == "W" else word, end)
        if not accent and self._reserved(word.replace(" ", ""), end):
            return None
        is_text = re.match(r"\\(?:text(?!bf)|mbox|hbox|emph)", self.text[self.place :])
        spaced = word != content and len(word) > 3 and self._last().kind in OPERAND_ENDS
        is_wordy = spaced or word.lower() in words.PROSE or re.search(r"(?<![\\\w])[^\W\d_]{3,}\.? +\w", word)
        if not accent and (
            is_wordy or not word or (is_text and not re.fullmatch(r"[A-Za-z0-9_\\{}']+", word))
        ):
            if re.fullmatch(r"d\s*\\?[A-Za-z]+", word) and not is_text:
                return self._upright_differential()
            if not re.search(r"[^\W\d_]", word):
                return self._undecorated(end)
            if self.text.startswith("_", end):
                return self._name(WrittenName(name_of_words(word)), end)
            return self._emit("WORDS", word, end)
        if is_text and len(word) > 3 and word.isalpha() and not self.text.startswith(("_", "^", "("), end):
            is_factor = self._last().kind in OPERAND_ENDS or self._is_leading_factor(content, end)
            return self._name(WrittenName(word), end) if is_factor else self._emit("WORDS", word, end)
        if _WORD.fullmatch(word):
            if re.fullmatch("d[a-z]", word) and not accent and word not in self.known:
                return self._upright_differential()
            return self._name(WrittenName(word + accent), end)
        inner = tokens_of(word, Declarations(), True, self.choose) if len(word) < 60 else []
        if len(inner) != 1 or inner[0].kind != "NAME":
            return self._accented(accent) if accent else self._undecorated(end)
        bare = inner[0].text.rstrip("'")
        base, _, subscript = bare.partition("_")
        return self._name(
            WrittenName(base + accent, subscript.strip("{}"), len(inner[0].text) - len(bare)), end
        )

    def _is_leading_factor(self, word: str, end: int) -> bool:
        """A quantity in words that multiplies what follows. A label has a capital, a space or a wide gap."""
        is_noun = word.isalpha() and word.islower() and word not in words.CONJUNCTIONS
        return is_noun and bool(re.compile(r" *(?:[A-Za-z]|\\frac)").match(self.text, end))

    def _undecorated(self, end: int) -> None:
        """A font over more than a name means nothing: blank it, and read what it covers."""
        command = re.compile(r"\\[A-Za-z]+\*?\s*").match(self.text, self.place)
        start = command.end() if command else self.place
        inside = self.text[start:end]
        if inside.startswith("{") and not re.search(r"[^\W_]", inside):
            inside = f" {inside[1:-1]} "
        elif not command:
            return self._emit("BAD", "these braces hold no symbol", end)
        self.text = self.text[: self.place] + " " * (start - self.place) + inside + self.text[end:]
        return None

    def _accented(self, accent: str) -> None:
        """A mean or a rate of a whole expression."""
        command = re.compile(r"\\[A-Za-z]+").match(self.text, self.place)
        assert command
        self._emit("FUNCTION", accent, command.end())

    def _upright_differential(self) -> None:
        """\\mathrm{dx}: blank the braces, and go on from the variable."""
        opening = self.text.index("{", self.place)
        content, end = enclosed(self.text, opening, "{") or ("", opening + 2)
        self.text = f"{self.text[:opening]} {content} {self.text[end:]}"
        self._emit("DIFFERENTIAL", "d", self.text.index("d", opening) + 1)
