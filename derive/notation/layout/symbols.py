"""The LaTeX of one symbol or unit: made from a name, or checked where a user wrote it."""

import re
import unicodedata
from contextlib import suppress
from fractions import Fraction

from derive.support.errors import InputError
from derive.units.grammar import factors, has_open_denominator, readings, unit_tokens, written


def with_greek_named(text: str) -> str:
    """Replace each Greek letter by its name: φ by phi, and Φ by Phi."""

    def named(letter: str) -> str:
        words = unicodedata.name(letter, "").partition(" WITH ")[0].replace("LAMDA", "LAMBDA").split()
        if words[:1] != ["GREEK"] or "LETTER" not in words:
            return letter
        return words[-1].capitalize() if letter.isupper() else words[-1].lower()

    return "".join(map(named, text))


GREEK = {with_greek_named(letter): letter for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"}
"""The Greek letters for which LaTeX has a command, by name."""
GROUPS = ("Ha", "Bi", "Da", "Sh", "Re", "Sc", "Pe")
_SPELLED = {letter: name for name, letter in GREEK.items()} | {"∞": "infty"}
VARIANTS = {"varepsilon", "vartheta", "varphi", "varrho"}
_SIGNS = {*GREEK, *VARIANTS, "ell", "infty", "ast", "star", "prime", "circ"}
_ACCENTS = {"bar", "hat", "tilde", "dot", "overline"}
_FONTS = {"mathrm", "mathit", "mathbf", "mathsf", "mathcal", "text"}
_TOKEN = re.compile(r"\\[A-Za-z]+|\S")
_GROUPS = {*GROUPS, "pH", "Nu", "Pr", "Le", "Gr", "Gz", "Fo", "Kn", "St", "Th"}
_RUN_ON = re.compile(r"([A-Za-ce-z])([A-Za-z]|AB|max|min|eff|inf|in|out|sat|eq)")
"""A subscript typed without its underscore, as in cb, Km or Vmax."""
_LONGEST = 80
_IN_UNITS = {
    **dict.fromkeys("µμ", r"\mu "),
    **dict.fromkeys("\u00c5\u212b", r"\mathring{A}"),
    **dict.fromkeys("\u03a9\u2126", r"\Omega "),
    **dict.fromkeys(" *", r"\,"),
    "°": r"{}^{\circ}",
    "%": r"\%",
}


def default_latex(name: str) -> str:
    r"""Make harmless LaTeX from any name: phi is \phi, Ha is upright, E_inf is E_{\infty}, c0 is c_{0}."""
    bare = name.rstrip("'*")
    marks = name[len(bare) :]
    head, *subscripts = re.findall(r"[^\W\d_]+\d*|\d+|∞", bare) or ["x"]
    letters = head.rstrip("0123456789") or head
    subscripts = [part for part in (head[len(letters) :], *subscripts) if part]
    if letters not in _GROUPS | _SIGNS and (run_on := _RUN_ON.fullmatch(letters)):
        letters, subscripts = run_on[1], [run_on[2], *subscripts]
    source = _word(letters, upright=len(letters) > 1)
    for accent in [part for part in subscripts if part in _ACCENTS]:
        subscripts.remove(accent)
        source = rf"\{accent}{{{source}}}"
    if subscripts:
        words = (_word(part, upright=bool(re.search("[a-z]{3}|^(in|eq)$", part))) for part in subscripts)
        source += f"_{{{','.join(words)}}}"
    if "*" in marks:
        return source + "^{" + r"\prime" * marks.count("'") + "*}"
    return source + marks


def _word(word: str, upright: bool) -> str:
    word = unicodedata.normalize("NFKC", word)
    word = {"inf": "infty", "oo": "infty"}.get(word, _SPELLED.get(word, word))
    if word in _SIGNS:
        return "\\" + word
    word = "".join(
        rf"\{_SPELLED[letter]} " if letter in _SPELLED else letter
        for letter in unicodedata.normalize("NFKD", word)
        if letter in _SPELLED or (letter.isascii() and letter.isalnum())
    )
    return rf"\mathrm{{{word}}}" if upright else word or "?"


def unit_latex(unit: str) -> str:
    """Set a unit in upright type. One such as mol/m^2 s stays as typed, and any text is harmless."""
    if not has_open_denominator(unit):
        with suppress(InputError):
            found = factors(unit)
            unit = written(found, solidus="/" in readings(unit)[0] and len(found) > 1)
    return rf"\mathrm{{{''.join(map(_unit_token_latex, unit_tokens(unit)))}}}"


def _unit_token_latex(token: str) -> str:
    if token.startswith("^") and token != "^":
        exponent = token.strip("^()")
        return f"^{{{Fraction(exponent) if exponent.endswith('.5') else exponent}}}"
    kept = re.findall(f"[A-Za-z0-9/(){''.join(_IN_UNITS)}.-]", token)
    return "".join(_IN_UNITS.get(each, each) for each in kept)


def checked_markup(source: str) -> str:
    """Return `source` with every brace written out, or raise unless it is one symbol and nothing else."""
    if len(source) > _LONGEST:
        raise InputError(f"it is longer than {_LONGEST} characters")
    if re.search(r"[\x00-\x1f]", source):
        raise InputError("TOML took a backslash for an escape; put LaTeX in single quotes")
    tokens = [
        "\\" + _SPELLED.get(unicodedata.normalize("NFKC", token), "") if not token.isascii() else token
        for token in reversed(_TOKEN.findall(source.strip().strip("$")))
    ]
    if "\\" in tokens and not source.isascii():
        raise InputError("only Latin and Greek letters can be typeset")
    markup = _row(tokens)
    if tokens:
        raise InputError("a closing brace has no opening one")
    if not re.match(r"[A-Za-z]", re.sub(rf"\\({'|'.join(_ACCENTS | _FONTS)})\{{|\\", "", markup)):
        raise InputError("it must start with a letter")
    return markup


def appearance(source: str) -> str:
    """Return a spelling that two symbols share if they look alike, as D_A, D_{A} and D_\\mathrm{A} do."""
    with suppress(InputError):
        source = checked_markup(source)
    source = source.replace("'", r"^\prime").replace(r"\ast", "*").replace(r"\overline", r"\bar")
    return re.sub(r"\\(mathrm|mathit|text)\b|[{},\s]", "", source).replace(r"\prime^", r"\prime")


def alphabetical(source: str) -> tuple[str, str]:
    """Return the key that sorts a table of symbols: Latin letters, then Greek."""
    letters = re.sub(r"\\([A-Za-z]+)", lambda found: GREEK.get(found[1].removeprefix("var"), ""), source)
    letters = re.sub(r"[\W_]|^Δ(?= )", "", letters)
    return letters[:1].lower(), letters.swapcase()


def _row(tokens: list[str]) -> str:
    items = []
    while tokens and tokens[-1] != "}":
        grouped, base = tokens[-1] == "{", _item(tokens)
        scripts: dict[str, str] = {}
        while tokens and tokens[-1] in ("_", "^", "'"):
            mark = tokens.pop()
            side = "_" if mark == "_" else "^"
            if side in scripts and not (mark == "'" and scripts[side].endswith("'")):
                raise InputError("it has a double subscript or superscript")
            scripts[side] = scripts.get(side, "") + mark + ("" if mark == "'" else f"{{{_item(tokens)}}}")
        if scripts and grouped and re.search("[_^']", base):
            base = f"{{{base}}}"
        items.append(base + scripts.get("_", "") + scripts.get("^", ""))
    return re.sub(r"(\\[A-Za-z]+)\0(?=[A-Za-z])", r"\1 ", "\0".join(items)).replace("\0", "")


def _item(tokens: list[str]) -> str:
    token = tokens.pop() if tokens else "}"
    command = token[1:] if token.startswith("\\") else None
    if token == "{":
        group = _row(tokens)
        if not tokens:
            raise InputError("a brace is not closed")
        tokens.pop()
        if not group:
            raise InputError("a pair of braces is empty")
        return group
    if command in _SIGNS or re.fullmatch(r"[A-Za-z0-9,*]", token):
        return token
    if command in _ACCENTS | _FONTS:
        body = _item(tokens)
        if command == "text" and not re.fullmatch("[A-Za-z0-9,]+", body):
            raise InputError(r"\text may hold letters and digits only")
        if command == "mathcal" and not re.fullmatch("[A-Z]+", body):
            raise InputError(r"\mathcal may hold capital letters only")
        return f"{token}{{{body}}}"
    if token in ("}", "_", "^", "'"):
        raise InputError("a letter, subscript, superscript or argument is missing")
    allowed = ", ".join("\\" + name for name in sorted(_ACCENTS | _FONTS))
    raise InputError(f"{token} is not symbol markup (letters, digits, Greek, _, ^, primes, {allowed})")
