"""The LaTeX of one symbol: made from a name, or checked where a user wrote it."""

import re
import unicodedata

from derive.support.errors import InputError

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi "
    "chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
GREEK = {
    name: unicodedata.lookup(
        f"GREEK {'CAPITAL' if name.istitle() else 'SMALL'} LETTER {name.replace('mbda', 'mda')}"
    )
    for name in _GREEK_NAMES.split()
}
_SPELLED = {letter: name for name, letter in GREEK.items()} | {"∞": "infty"}
_SIGNS = {
    *GREEK,
    "varepsilon",
    "vartheta",
    "varphi",
    "varrho",
    "ell",
    "infty",
    "ast",
    "star",
    "prime",
    "circ",
}
_ACCENTS = {"bar", "hat", "tilde", "dot", "overline"}
_FONTS = {"mathrm", "mathit", "mathbf", "mathsf", "mathcal", "text"}
_TOKEN = re.compile(r"\\[A-Za-z]+|\S")
_LONGEST = 80


def default_latex(name: str) -> str:
    r"""phi is \phi, Ha is upright, E_inf is E_{\infty}, c0 is c_{0}. Any name gives harmless LaTeX."""
    bare = name.rstrip("'*")
    marks = name[len(bare) :]
    head, *subscripts = re.findall(r"[^\W\d_]+\d*|\d+|∞", bare) or ["x"]
    letters = head.rstrip("0123456789") or head
    subscripts = [part for part in (head[len(letters) :], *subscripts) if part]
    source = _word(letters, upright=len(letters) > 1)
    for accent in [part for part in subscripts if part in _ACCENTS]:
        subscripts.remove(accent)
        source = rf"\{accent}{{{source}}}"
    if subscripts:
        words = (_word(part, upright=bool(re.search("[a-z]{3}", part))) for part in subscripts)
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


def checked_markup(source: str) -> str:
    """`source` with Greek letters spelled out, if it is a symbol and nothing else."""
    letters = unicodedata.normalize("NFKC", source.strip().strip("$"))
    spelled = "".join(
        rf"\{_SPELLED[letter]} " if letter in _SPELLED else letter for letter in letters
    ).strip()
    appearance(spelled)
    return spelled


def appearance(source: str) -> str:
    """A spelling that two symbols share if they look alike, as D_A, D_{A} and D_\\mathrm{A} do."""
    if len(source) > _LONGEST:
        raise InputError(f"it is longer than {_LONGEST} characters")
    tokens = _TOKEN.findall(source)[::-1]
    if not tokens or not re.match(r"[A-Za-z\\{]", tokens[-1]):
        raise InputError("it must start with a letter")
    look = _row(tokens)
    if tokens:
        raise InputError("a closing brace has no opening one")
    return look


def _row(tokens: list[str]) -> str:
    look = ""
    while tokens and tokens[-1] != "}":
        look += _item(tokens)
        scripts: dict[str, str] = {}
        while tokens and tokens[-1] in "_^'":
            mark = tokens.pop()
            script = r"\prime " if mark == "'" else _item(tokens)
            while mark == "'" and tokens[-1:] == ["'"]:
                script += r"\prime " * len(tokens.pop())
            side = "_" if mark == "_" else "^"
            if side in scripts:
                raise InputError("it has a double subscript or superscript")
            scripts[side] = script
        look += "".join(f"{side}({scripts[side]})" for side in sorted(scripts))
    return look


def _item(tokens: list[str]) -> str:
    token = tokens.pop() if tokens else "}"
    command = token[1:] if token.startswith("\\") else None
    if token == "{":
        look = _row(tokens)
        if not tokens:
            raise InputError("a brace is not closed")
        tokens.pop()
        if not look:
            raise InputError("a pair of braces is empty")
        return look
    if command in _SIGNS:
        return "*" if command == "ast" else token + " "
    if command in _ACCENTS | _FONTS:
        body = _item(tokens)
        if command == "text" and not re.fullmatch("[A-Za-z0-9,]+", body):
            raise InputError(r"\text may hold letters and digits only")
        if command in ("mathrm", "mathit", "text"):
            return body
        return f"{'bar' if command == 'overline' else command}({body})"
    if re.fullmatch(r"[A-Za-z0-9,*]", token):
        return token
    if token in "}_^":
        raise InputError("a subscript, superscript or argument is missing")
    allowed = ", ".join("\\" + name for name in sorted(_ACCENTS | _FONTS))
    raise InputError(f"{token} is not symbol markup (letters, Greek, _, ^, primes, {allowed})")
