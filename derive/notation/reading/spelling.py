"""Bring Unicode, typesetting hints and programming spellings down to the few forms that the lexer knows."""

import re
import unicodedata
from collections.abc import Mapping

from derive.notation.reading.macros import Macro, expand
from derive.notation.reading.rows import without_environments
from derive.notation.reading.source import BRACED, SourceText
from derive.notation.reading.vocabulary import GROUPS, UNICODE

_SCRIPT = rf"(?:(?:\\(?:mathrm|text\w*)\s*)?{BRACED}|\\[A-Za-z]+|[A-Za-z0-9*])"
_DEGREE = r"(?:\^\s*(?:\\circ|\{\s*\\circ\s*\})|\^?°|\^\{°\}|\\text\{°\}|\\(?:text)?degree\b)"
_TRIGONOMETRIC = r"(?:sin|cos|tan|cot|sec|csc)\}?(?:\^\d|\^\{\d\})?[\s({]*[\d.]+"
_LIMIT = rf"\\?lim\s*_\s*\{{((?:[^{{}}]|{BRACED})+?)"
_COMBINING = {"\u0304": "bar", "\u0305": "bar", "\u0302": "hat", "\u0303": "tilde", "\u0307": "dot"}
_REWRITES = (
    (rf"\\begin\{{(?:alignat\*?|alignedat)\}}\s*{BRACED}", " "),
    (
        r"\\(?:begin|end)\{(?:align|gather|split|multline|equation|eqnarray|flalign|subequations)[a-z]*\*?\}",
        " ",
    ),
    (r"\\(?:nonumber|notag|displaystyle|textstyle|limits|nolimits|strut|hline|xspace)(?![A-Za-z])", " "),
    (r"\\(?:scriptstyle|scriptscriptstyle|normalsize|small|footnotesize|tiny|[lL]arge|LARGE|[hH]uge)\b", " "),
    (r"\\(?:qedhere|hfill|allowbreak|protect|noindent|centering|boldmath|relax|mathstrut)\b", " "),
    (r"\\not\s*(?:=|\\(?:equiv|approx|sim|to|in|subseteq|[lg]eq?)\b)", r"\\neq "),
    (r"\{\s*\\q?quad\s*(?:\{\s*\\q?quad\s*\}\s*)?\}", r"\\quad "),
    (r"(?<![_^])\{\s*(=|\\(?:Rightarrow|implies|approx|equiv))\s*\}", r" \1 "),
    (rf"\^\{{\s*\{{\}}\s*\^({BRACED})\s*\}}", r"^\1"),
    (r"\(\\?#eq:[\w:-]+\)|\\(?:m?kern|[hm]skip)\s*-?[\d.]+\s*(?:pt|mu|em|ex|mm)", " "),
    (r"(=|\\approx|[-+]|\\times|\\cdot)(?=[\s&]*\\\\[\s&]*\1)", " "),  # repeated after a break
    (r"\\#", r"\\opaque{count}"),
    (r"\\intop(?![A-Za-z])", r"\\int "),
    (rf"{_LIMIT}\s*\^?(?:-|\{{\s*-\s*\}})\s*\}}", r"\\limfrombelow_{\1}"),
    (rf"{_LIMIT}\s*\^?(?:\+|\{{\s*\+\s*\}})\s*\}}", r"\\limfromabove_{\1}"),
    (rf"{_LIMIT}\\(?:up|ne)arrow", r"\\limfrombelow_{\1\\to"),
    (rf"{_LIMIT}\\(?:down|se)arrow", r"\\limfromabove_{\1\\to"),
    (r"(?<=[\d\s])\\(?:celsius|degreeCelsius)\b(?![\\}])", r" \\mathrm{degC}"),
    (r"\{\s*(?:\{\})?\s*_\{?1\}?\s*F_\{?1\}?\s*\}|\{\}_\{?1\}?\s*F_\{?1\}?", r"\\operatorname{hyp1f1}"),
    (
        r"\\partial\s*\^\{?2\}?\s*_\{([a-z])\1\}|\\partial\s*_\{([a-z])\2\}(?:\^\{?2\}?)?",
        r"\\partial_\1\2^2 ",
    ),
    (r"([_^])\{\s*(\{[^{}]*\})\s*\}", r"\1\2"),
    (r"\^\{\s*(?:\.|\\cdot)\s*\}", r"^{\\bullet}"),
    (r"(?<!\\)\\~(?=\{)", r"\\tilde"),
    (r"\\AA\b", r"\\mathrm{angstrom}"),
    (r"\\left\s*<", r"\\langle "),
    (r"\\right\s*>", r"\\rangle "),
    (r"(?<![\w)}\]])<([A-Za-z](?:_\w|\^\d)?)>|(?<=\})<([A-Za-z])>", r"\\langle \1\2\\rangle "),
    (r"(?:\\left|\\right)?\\(?:\||[lr]?Vert\b)", "|"),
    (r"(?:\\(?:left|right)\s*)?\\([lr])brack\b\s*", lambda match: "[" if match[1] == "l" else "]"),
    (r"\\(left|right)\s+(?=[.|])", r"\\\1"),
    (r"\\(?:vec|mathbf|boldsymbol|bm|overrightarrow|mathrm)\s*(?:\{\s*\\nabla\s*\}|\\nabla)", r"\\nabla "),
    (r"\\(?:[bB]igg?[lrm]?|middle)(?![A-Za-z])\.?", " "),
    (r"\\(?:left|right)(?![A-Za-z.|]|\\[lr]?vert)", ""),
    (r"\\(left|right)\\[lr]?vert", r"\\\1|"),
    (r"(?<=\d)\{,\}(?=\d{3}(?!\d))(?<![^\d]0\{,\})(?<!^0\{,\})|(?<=\d)\\,(?=\d{3}(?![\d^]))", ""),
    (r"(?<=\d)\{[,.]\}(?=\d)", "."),
    (r"(?:(?<!\\)(?:\\[;: ]|~)\s*){2,}", r"\\widespace "),
    (r"\\widespace\s*(?=\(\d+[a-z]?\)[\s.,]*$)", r"\\quad "),
    (r"(?<=\[[A-Z])\\!", ""),
    (r"(?<![_^])\{\s*\\widespace\s*\}", r"\\widespace "),
    (r"\\text\{([][()])\}", r"\1"),
    (rf"\\text\{{d({'|'.join(sorted(GROUPS))})\}}", r"\\mathrm{d}\\mathrm{\1}"),
    (r"(?<!\\)\\[,;:!> \n]|(?<!\\)\\$|\\(?:thinspace|enspace)(?![A-Za-z])|~(?!=)", " "),
    (r"\{\s*\\bf(?![A-Za-z])\s*([^{}]+)\}", r"{\\mathbf{\1}}"),
    (r"(?<!\\)\\[()]", " "),
    (r"(?<![\\A-Za-z{])(div|grad)(?=\s*\()", r"\\\1"),
    (
        r"\{\s*\\(?:rm|it|bf|cal)(?![A-Za-z])\s*([^{}]*)\}",
        lambda match: rf"{{\mathrm{{{match[1]}}}}}" if match[1] else " ",
    ),
    (r"\\(?:rm|it|bf|cal|sf)(?![A-Za-z])", " "),
    (r"(?<![_^])(?<!\\frac)\{\s*\}|(?:\\left)?\[\s*-\s*(?:\\right)?\]", " "),
    (r"\^\{\s*((?:\\prime\s*|')+)\}|\^(\\prime)", lambda match: "'" * len(re.findall("prime|'", match[0]))),
    (r"\^\{\s*(\*|\\ast|\\star|\\prime)\s*(\d)\}", r"^{\1}^{\2}"),
    (r"\^\{\\prime\}", "'"),
    (r"\^\{\s*(0|o|\\circ)\s*(?:\\prime|')\s*\}", r"^{\1}'"),
    (r"(?<![A-Za-z\\])e\^(?:\{-\}|-(?![\w({]|\\(?!right|to\b|long)))", r"\\opaque{electron}"),
    (rf"(\^{_SCRIPT})\s*(_{_SCRIPT})", r"\2\1"),
    (r"\\langle\s*(\\?[A-Za-z]+(?:_\w|_\{\w+\})?)\s*\\rangle", r"\\bar{\1}"),
    (r"\(\s*\\text\{([A-Za-z][a-z]{3}[^{}]*)\}\s*\)\s*(?=$|[.,;\\])", r"\\text{ \1 }"),
    (r"\\text\{\s*const(?:ant|\.)?\s+([^{}]+)\}", r"\\text{const}\\text{ \1 }"),
    (
        rf"({_TRIGONOMETRIC})\s*(?:{_DEGREE}|\^(?:o|\{{o\}})|deg\b|\\(?:text|mathrm)\{{\s*deg\}})",
        r"\1\\arcdegree ",
    ),
    (r"(?:\^\{?\\circ\}?|°|(?<=\d)\^\{?o\}?)\s*(?:C\b|\\(?:text|mathrm)\{\s*C\})", r" \\mathrm{degC}"),
    (rf"(?<=\d)\s*{_DEGREE}(?!\s*[A-Z])", r"\\arcdegree "),
    (r"(?<=\d) +(\d+/\d+)(?![\d.^]|\*\*)", r"{\1}"),
    (r"°|\\degree\b", r"^{\\circ}"),
    (r"(\\to|\\rightarrow)\s*(\w)\^(?:-(?![\w({])|\{-\})", r"\1 \\opaque{\2 from below}"),
    (r"(?<=0)\^(?:[-+](?![\w({])|\{[-+]\})", ""),
    (rf"\\nabla\s*(_{_SCRIPT})\s*\^\{{?2\}}?", r"\\laplacian\1 "),
    (r"\\nabla\s*\^\{?2\}?", r"\\laplacian "),
    (r"\\nabla\s*(?:\\cdotp?|\\bullet|\.)", r"\\operatorname{div}"),
    (r"\\nabla\s*\\times", r"\\curl "),
    (r"\\inf(?![A-Za-z])(?=\s*(?:_|\\\{|\\left))", r"\\infimum "),
    (r"\\nabla", r"\\grad "),
    (r"\\math(?:cal|scr)\s*(?:\{L\}|L)", r"\\laplace "),
    (r"\b(?:np|numpy|math|mp|mpmath|sp|sympy|scipy\.special|special)\.(?=[A-Za-z])", ""),
    (r"\bd(\d)([A-Za-z]\w*)/d([A-Za-z]+)\1\b", r"d^\1 \2/d\3^\1"),
    (r"(?i)\bpi\(\)", "pi"),
    (r"(?<=\S)\s{2,}(?=\(\d+[.\d]*[a-z]?\)[\s.,]*$)", r"\\quad "),
    (r"\$", " "),
)


def looks_like_tex(text: str) -> bool:
    return bool(re.search(r"\\|[_^]\{", text))


def normalise(text: str, macros: Mapping[str, Macro]) -> SourceText:
    source = expand(SourceText.of(text), macros)
    if not text.isascii():
        source = source.rewrite("(?<=[tτ])½", "_{1/2}")
        source = source.rewrite("[⁰¹²³⁴-⁹⁺⁻ⁿ]+", lambda match: f"^{{{_plain(match[0])}}}")
        source = source.rewrite("[₀-₉ₐ-ₜᵢ-ᵥ]+", lambda match: f"_{{{_plain(match[0])}}}")
        source = source.rewrite(r"(?<=[^\W\d_])∞", r"_\\infty ")
        source = source.rewrite("[^\x00-\x7f]|.[\u0302-\u0307]", lambda match: _plain(match[0]))
    source = source.rewrite(r"(?m)(?<![\d\\}])(?<!\d )%[^\n]*", " ")
    source = source.rewrite(r"\\\\\*?(?:\s*\[[-\d. ]+[a-z]{2}\])?|\\(?:cr|newline)\b", r"\\\\ ")
    source = without_environments(source)
    for pattern, new in _REWRITES:
        source = source.rewrite(pattern, new)
    return source


def _plain(characters: str) -> str:
    if characters in UNICODE:
        return UNICODE[characters]
    parts = unicodedata.normalize("NFKD", characters)
    if "⁄" in parts[1:]:  # a fraction in one character, such as ¾
        return "{" + parts.replace("⁄", "/") + "}"
    if parts[-1] in _COMBINING:
        return rf"\{_COMBINING[parts[-1]]}{{{UNICODE.get(parts[:-1], parts[:-1])}}}"
    return "".join(UNICODE.get(part, part) for part in parts if not unicodedata.combining(part))
