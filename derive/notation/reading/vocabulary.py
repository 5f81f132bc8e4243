"""The words and signs that formulas are made of."""

from derive.expression import functions
from derive.notation.layout import symbols

words = str.split

_RARE_LETTERS = words("""ell varsigma varpi varkappa omicron varGamma varDelta varTheta varPhi varPsi varOmega
    hbar hslash imath jmath aleph emptyset varnothing wp""")
GREEK = frozenset({*symbols.GREEK, *symbols.VARIANTS, *_RARE_LETTERS} - {"pi"})
GROUPS = frozenset(words("Ha Bi Sh Re Sc Da Pe Nu Pr Fo Le Th"))
CONSTANTS = {"pi": "pi", "PI": "pi", "infty": "oo", "oo": "oo", "inf": "oo", "infinity": "oo", "Inf": "oo"}

FUNCTIONS = {
    **{word: function.name for function in functions.FUNCTIONS.values() for word in function.spellings},
    **{word: word for word in words("log cbrt integral diff limit sum power hypot piecewise")},
    "pow": "power",
    "integrate": "integral",
    "derivative": "diff",
}
OPAQUE_FUNCTIONS = frozenset(
    words("""laplace laplacian div grad curl sum_of product_of plus_or_minus sup infimum det dim ker deg arg
    gcd sgn Im tr trace liminf limsup""")
)
"""Read, so that a balance or a transform is not refused, but never evaluated."""

OPAQUE_FORMS = frozenset(
    words("""list angled at condition slope operator differential marked material inverse_laplace prime
    integral_over limit_of inverse""")
)
"""What the reader makes of notation that it does not evaluate. Unlike these, f(x) is an unknown function."""

OPAQUE_JOINTS = {
    **{rf"\{word}": "∪" for word in words("cup sqcup vee lor")},
    **{rf"\{word}": "∩" for word in words("cap wedge land")},
    **{
        rf"\{word}": "∘"
        for word in words("circ circledast otimes oplus odot star setminus smallsetminus bmod mod")
    },
}
"""Operations of other fields. What they join is read, and not evaluated."""
JOINT_NAMES = {"∪": "union", "∩": "intersection", "∘": "composed"}

RELATIONS = {
    **{
        rf"\{word}": "∈"
        for word in words("in notin ni subset subseteq supset supseteq subsetneq perp parallel")
    },
    **{
        rf"\{word}": "->"
        for word in words("mapsto longmapsto leftarrow leftrightarrow longleftrightarrow gets")
    },
    **{rf"\{word}": "->" for word in words("rightleftarrows leftrightharpoons nrightarrow nearrow searrow")},
    **dict.fromkeys((r"\lneq", r"\nless", r"\ngtr", r"\ncong", r"\nequiv", r"\lessgtr", r"\gtrless"), "!="),
    **dict.fromkeys(("=", "=="), "="),
    **dict.fromkeys(
        (":=", r"\equiv", r"\coloneqq", r"\triangleq", r"\doteq", r"\eqqcolon", r"\eqdef", "=:"), ":="
    ),
    **dict.fromkeys((r"\approx", r"\simeq", r"\cong", r"\approxeq", "~="), "≈"),
    **dict.fromkeys((r"\sim", r"\propto"), "~"),
    **dict.fromkeys(("<", "<<", r"\lt", r"\ll", r"\lesssim"), "<"),
    **dict.fromkeys((">", ">>", r"\gt", r"\gg", r"\gtrsim"), ">"),
    **dict.fromkeys(("<=", r"\le", r"\leq", r"\leqslant"), "<="),
    **dict.fromkeys((">=", r"\ge", r"\geq", r"\geqslant"), ">="),
    **dict.fromkeys(("!=", r"\ne", r"\neq"), "!="),
    **dict.fromkeys(
        ("->", "<->", "<-->", r"\to", r"\rightarrow", r"\longrightarrow", r"\rightleftharpoons"), "->"
    ),
}

SIGNS = {
    **{sign: ("RELATION", meaning) for sign, meaning in RELATIONS.items()},
    **dict.fromkeys(("*", ".*", r"\cdot", r"\cdotp", r"\centerdot", r"\times", r"\ast"), ("TIMES", "*")),
    **{sign: ("TIMES", joint) for sign, joint in OPAQUE_JOINTS.items()},
    **dict.fromkeys((r"\langle", r"\lceil", r"\lfloor"), ("OPEN", "<")),
    **dict.fromkeys((r"\rangle", r"\rceil", r"\rfloor"), ("CLOSE", ">")),
    **dict.fromkeys((r"\iint", r"\iiint", r"\oint", r"\oiint"), ("OPERATOR", "integrals")),
    **dict.fromkeys((r"\prod", r"\bigcup", r"\bigcap", r"\bigoplus"), ("OPERATOR", "product")),
    "@": ("BREAK", "at"),
    **dict.fromkeys(("/", "./", r"\div"), ("SLASH", "/")),
    **dict.fromkeys(("^", "**", ".^"), ("POWER", "^")),
    **dict.fromkeys((r"\pm", r"\mp"), ("SIGN", "±")),
    **dict.fromkeys(
        ("...", r"\dots", r"\ldots", r"\cdots", r"\dotsb", r"\dotsc", r"\vdots", r"\ddots"), ("REST", "...")
    ),
    **dict.fromkeys((r"\frac", r"\dfrac", r"\tfrac", r"\cfrac", r"\nicefrac", r"\sfrac"), ("FRAC", "")),
    **dict.fromkeys(("%", r"\%"), ("MARK", "%")),
    **dict.fromkeys(("(", "[", r"\{", r"\lbrack", r"\lbrace"), ("OPEN", "(")),
    **dict.fromkeys((")", "]", r"\}", r"\rbrack", r"\rbrace"), ("CLOSE", ")")),
    **dict.fromkeys(("|", r"\vert", r"\lvert", r"\rvert", r"\mid"), ("BAR", "|")),
    **dict.fromkeys(
        ("=>", "<=>", r"\Rightarrow", r"\Longrightarrow", r"\implies", r"\therefore", r"\iff"),
        ("BREAK", "so"),
    ),
    **dict.fromkeys((r"\Leftrightarrow", r"\Longleftrightarrow"), ("BREAK", "so")),
    **dict.fromkeys(
        (";", ":", r"\Leftarrow", r"\because", r"\forall", r"\exists", r"\colon", r"\bullet"), ("BREAK", "")
    ),
    **dict.fromkeys(
        (r"\checkmark", r"\downarrow", r"\uparrow", r"\square", r"\Downarrow", r"\blacksquare"), ("BREAK", "")
    ),
    **dict.fromkeys((r"\quad", r"\qquad"), ("GAP", "")),
    r"\widespace": ("GAP", "space"),
    "&": ("GAP", "&"),
    "\\\\": ("GAP", "row"),
    "+": ("SIGN", "+"),
    "-": ("SIGN", "-"),
    "_": ("UNDER", "_"),
    "'": ("MARK", "'"),
    "!": ("MARK", "!"),
    ",": ("COMMA", ","),
    ".": ("BREAK", "."),
    "{": ("BEGIN", "{"),
    "}": ("END", "}"),
    r"\left.": ("OPEN", "."),
    r"\right.": ("CLOSE", "."),
    r"\over": ("OVER", ""),
    r"\sqrt": ("ROOT", ""),
    r"\partial": ("DIFFERENTIAL", "d"),
    r"\int": ("OPERATOR", "integral"),
    r"\sum": ("OPERATOR", "sum"),
    r"\lim": ("OPERATOR", "limit+-"),
    r"\limfromabove": ("OPERATOR", "limit+"),
    r"\limfrombelow": ("OPERATOR", "limit-"),
    r"\arcdegree": ("MARK", "°"),
}

RAISED_MARKS = frozenset(words(r"* \ast \star \dagger \ddagger \perp \top \bullet \ominus"))
"""On a bracket they make a conjugate or an adjoint, which is read and not evaluated."""

FONTS = frozenset(
    words("""text textrm textit textbf textsf textnormal mbox mathrm mathit mathbf mathsf mathcal
    mathscr mathfrak mathbb mathbbm mathds boldsymbol bm operatorname vec textup textsc texttt mathtt
    mathnormal pmb overrightarrow vv hbox emph""")
)
ACCENTS = {
    "bar": "bar",
    "overline": "bar",
    "hat": "hat",
    "widehat": "hat",
    "tilde": "tilde",
    "widetilde": "tilde",
    "dot": "dot",
    "ddot": "ddot",
    "breve": "breve",
    "check": "check",
    "mathring": "ring",
}
PROSE = frozenset(
    words("""all and any are as at but by for from hence if in is let of on or since so that the then
    therefore thus to when where which while with gives""")
)

CONJUNCTIONS = frozenset(
    words("""also otherwise using given avec donc pour soit alors wobei somit sowie oder donde para
    entonces onde dove quindi""")
)
"""Those beyond PROSE, in several languages, that are never a quantity."""
UNICODE = {
    **{letter: rf"\{word} " for word, letter in symbols.GREEK.items()},
    "ϵ": r"\epsilon ",
    "ϑ": r"\theta ",
    "ϕ": r"\phi ",
    "∆": r"\Delta ",
    "ℓ": r"\ell ",
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys("×·⋅∙", r"\cdot "),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("≈≃≅", r"\approx "),
    **dict.fromkeys("⇒⟹∴⇔", r"\Rightarrow "),
    **dict.fromkeys("→⟶", r"\to "),
    **dict.fromkeys("∑Σ", r"\sum "),
    **dict.fromkeys("′’", "'"),
    **dict.fromkeys("\u200b\u2061\u2062\ufeff", ""),
    **dict.fromkeys("✓✗•", ";"),
    "″": "''",
    "‴": "'''",
    "∗": "*",
    "√": " sqrt ",
    "∞": r"\infty ",
    "∂": r"\partial ",
    "đ": r"\mathrm{d}",
    "∫": r"\int ",
    "∇": r"\nabla ",
    **dict.fromkeys("≡≔≜", ":="),
    **dict.fromkeys("∮∬∭∳∲", r"\iint "),
    **dict.fromkeys("∈∉⊂⊆", r"\in "),
    **dict.fromkeys("⇌↔⇄", r"\to "),
    "∏": r"\prod ",
    "ℏ": r"\hbar ",
    "…": "...",
    **dict.fromkeys("⚬∘○", r"\circ "),
    "⊖": r"\ominus ",
    "‡": r"\ddagger ",
    "†": r"\dagger ",
    "º": "°",
    **dict.fromkeys("\u00c5\u212b", r"\mathrm{angstrom}"),
    "≤": "<=",
    "≥": ">=",
    "≪": "<",
    "≫": ">",
    "≠": "!=",
    "∼": r"\sim ",
    "∝": r"\propto ",
    "±": r"\pm ",
    "⟨": r"\langle ",
    "⟩": r"\rangle ",
}
