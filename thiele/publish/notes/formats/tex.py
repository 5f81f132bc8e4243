"""LaTeX on standard packages: a whole document, or a fragment to \\input."""

import re
import unicodedata
from itertools import zip_longest

from derive.notation.layout.symbols import GREEK
from thiele.publish.notes import document as doc
from thiele.publish.notes.formats.common import display_lines, flowing, inline_latex, one_line, picture_path

PICTURE_KIND = "pdf"
# In ems, less the room for a number: the page below, and the narrowest of the standard classes.
_PAGE_WIDTH, _FRAGMENT_WIDTH = 34, 28
_MOST_WITHOUT_CONTENTS = 3
_MOST_ROWS_KEPT_TOGETHER = 10
_PACKAGES = "amsmath,array,booktabs,graphicx,longtable"
_PREAMBLE = rf"""\documentclass[11pt,a4paper]{{article}}
\usepackage[T1]{{fontenc}}
\usepackage{{lmodern,microtype,parskip}}
\usepackage[textwidth=152mm,textheight=240mm,centering]{{geometry}}
\usepackage{{{_PACKAGES}}}
\usepackage[font=small,labelfont=bf,labelsep=period]{{caption}}
\usepackage[hidelinks,unicode,psdextra]{{hyperref}}
\setlength{{\emergencystretch}}{{3em}}
\setlength{{\fboxsep}}{{5pt}}
\setcounter{{tocdepth}}{{1}}
\renewcommand{{\topfraction}}{{0.9}}
\renewcommand{{\bottomfraction}}{{0.7}}
\renewcommand{{\textfraction}}{{0.08}}
\renewcommand{{\floatpagefraction}}{{0.8}}
\renewcommand{{\arraystretch}}{{1.08}}
\renewcommand{{\numberline}}[1]{{\makebox[2em][l]{{#1}}}}
\clubpenalty=10000
\widowpenalty=10000
\relpenalty=3000
\binoppenalty=5000
\AtBeginDocument{{%
  \abovedisplayskip=5pt plus 2pt minus 1pt \abovedisplayshortskip=\abovedisplayskip
  \belowdisplayskip=6pt plus 2pt minus 1pt \belowdisplayshortskip=\belowdisplayskip}}"""
# A step without a number of its own is cited by the nearest equation that has one.
_STEP_LABEL = r"""\makeatletter
\providecommand{\steplabel}[3]{{\advance\c@equation#3\relax\edef\@currentlabel{#2\theequation}\label{#1}}}
\makeatother"""
# A long table starts by allowing a break, which would leave its heading behind.
_ROOM_FOR_A_TABLE = r"""\providecommand{\tableroom}{\par\penalty0
  \ifdim\dimexpr\pagegoal-\pagetotal\relax<9\baselineskip\newpage\fi}"""
_PLACES = {"at": "{}{1}", "before": "{before }{1}", "after": "{after }{0}"}
_RUNNING_HEAD = r"""\pagestyle{myheadings}
\renewcommand{\sectionmark}[1]{\markright{\small\thesection\quad #1}\thispagestyle{plain}}"""
_SECTIONS = ("section", "subsection", "subsubsection")
_SIGNS = {letter: name for name, letter in GREEK.items()}
_SIGNS |= {"ϕ": "phi", "∞": "infty", "≈": "approx", "≤": "le", "≥": "ge", "≪": "ll", "≫": "gg", "≠": "ne"}
_SIGNS |= {"→": "to", "⇌": "rightleftharpoons", "√": "surd", "∂": "partial"}
_ESCAPES = {sign: "\\" + sign for sign in "#$%&_{}"}
_ESCAPES |= {letter: rf"\ensuremath{{\{name}}}" for letter, name in _SIGNS.items()}
_ESCAPES |= {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    "[": "{[}",
    "]": "{]}",
    "−": r"\ensuremath{-}",
    "′": r"\ensuremath{'}",
    "″": r"\ensuremath{''}",
}
_BEYOND_THE_FONT = re.compile("[^\n -\u017f‘’“”„–—…•€‰]|[ĦħĸĿŀŉŦŧſ]")


def render(document: doc.Document) -> str:
    body = _blocks(document, _PAGE_WIDTH, new_pages=True)
    title = escaped(document.title)
    lines = [_PREAMBLE, _STEP_LABEL, _ROOM_FOR_A_TABLE, *stand_ins(title + body)]
    if document.chapters:
        lines += [r"\numberwithin{equation}{section}", r"\numberwithin{figure}{section}", _RUNNING_HEAD]
    lines += [rf"\hypersetup{{pdftitle={{{title}}}}}", "", r"\begin{document}"]
    lines.append(rf"\begin{{center}}\LARGE\bfseries {title}\par\end{{center}}")
    lines += [r"\tableofcontents", r"\clearpage"] * (len(document.chapters) > _MOST_WITHOUT_CONTENTS)
    return "\n".join([*lines, "", body, "", r"\end{document}", ""])


def fragment(document: doc.Document) -> str:
    opening = [rf"% Needs \usepackage{{{_PACKAGES}}}", r"\begingroup\setlength{\emergencystretch}{3em}"]
    body = _blocks(document, _FRAGMENT_WIDTH, new_pages=False)
    opening += [_STEP_LABEL] * (r"\steplabel" in body) + [_ROOM_FOR_A_TABLE] * (r"\tableroom" in body)
    return "\n".join([*opening, body, r"\par\endgroup", ""])


def missing_letters(source: str) -> list[str]:
    """Those that pdfLaTeX's Latin fonts lack."""
    return sorted(set(_BEYOND_THE_FONT.findall(source)))


def stand_ins(source: str) -> list[str]:
    """Lines of a preamble that print a question mark for each missing letter."""
    codes = (f"{ord(letter):04X}" for letter in missing_letters(source))
    return [
        rf"\ifdefined\DeclareUnicodeCharacter\DeclareUnicodeCharacter{{{code}}}{{?}}\fi" for code in codes
    ]


def _blocks(document: doc.Document, width: float, new_pages: bool) -> str:
    sources, starts = [], document.chapters[1:] if new_pages else []
    blocks = list(flowing(document.blocks))
    for block, following in zip_longest(blocks, blocks[1:]):
        source = block_source(block, width)
        if isinstance(block, doc.Paragraph) and isinstance(following, doc.Tabular):
            source = rf"{{\interlinepenalty=10000 {source}\par}}"  # it moves to the next page with its table
        if isinstance(following, doc.Tabular) and len(following.rows) > _MOST_ROWS_KEPT_TOGETHER:
            source = f"\\tableroom\n{source}"
        if isinstance(following, doc.NumberedEquation) and following.mark == "right":
            source = (
                f"{{\\postdisplaypenalty=10000\n{source}\n\\par}}\\nopagebreak"  # a slip stays with its mend
            )
        sources.append("\\clearpage\n" * (block in starts) + source)
    return "\n\n".join(sources)


def block_source(block: doc.Block, width: float) -> str:
    match block:
        case doc.SectionTitle(level, text, label, number):
            heading = rf"\{_SECTIONS[level - 1]}{'' if number else '*'}{{{escaped(text)}}}"
            return heading + (rf"\label{{{label}}}" if number else r"\markright{}" * (level == 1))
        case doc.Paragraph(prose):
            return prose_source(prose)
        case doc.Bullets(items):
            rows = [r"\raggedright\setlength{\itemsep}{0pt}\setlength{\parskip}{2pt}"]
            return environment("itemize", "", *rows, *(rf"\item {prose_source(item)}" for item in items))
        case doc.Tabular():
            return _table(block)
        case doc.Picture(name, _, caption):
            size = rf"width={0.94 if block.wide else 0.78}\linewidth,height=0.6\textheight,keepaspectratio"
            image = rf"\includegraphics[{size}]{{{picture_path(name, PICTURE_KIND)}}}"
            return environment(
                "figure",
                "[!htbp]",
                r"\centering",
                image,
                rf"\caption{{{prose_source(caption)}}}\label{{fig:{name}}}",
            )
        case doc.NumberedEquation():
            comment = f"% thiele: {block.comment}" if block.comment else ""
            return "\n".join(filter(None, [prose_source(block.lead), comment, _equation(block, width)]))


def _equation(block: doc.NumberedEquation, width: float) -> str:
    source = display_lines(block, width - bool(block.mark)).source
    source = rf"\boxed{{{source}}}" if block.boxed else source
    if block.reference:
        return environment("equation", rf"\label{{{block.reference.label}}}", source)
    return environment("equation*", rf"\tag{{{block.mark}}}" if block.mark else "", source)


def _table(table: doc.Tabular) -> str:
    if len(table.rows) <= _MOST_ROWS_KEPT_TOGETHER:
        return f"\\nopagebreak\\smallskip\\noindent\n{whole_table(table)}"
    columns, head, rows = _table_parts(table)
    return environment("longtable", columns, head, r"\midrule\endhead", r"\bottomrule\endfoot", *rows)


def whole_table(table: doc.Tabular) -> str:
    columns, head, rows = _table_parts(table)
    return environment("tabular", columns, head, r"\midrule", *rows, r"\bottomrule")


def _table_parts(table: doc.Tabular) -> tuple[str, str, list[str]]:
    columns = "".join(
        rf">{{\raggedright\arraybackslash}}p{{\dimexpr{share}\linewidth-2\tabcolsep}}"
        for share in table.columns.values()
    )
    rows = [" & ".join(map(prose_source, row)) + r" \\" for row in table.rows]
    return f"{{{columns}}}", "\\toprule\n" + " & ".join(table.columns) + r" \\", rows


def environment(name: str, options: str, *lines: str) -> str:
    return "\n".join([rf"\begin{{{name}}}{options}", *lines, rf"\end{{{name}}}"])


def prose_source(prose: doc.Prose) -> str:
    return (
        re.sub(r"(?<=\w) (?=\\eqref)", "~", "".join(map(_inline, prose)))
        .replace(" \\steplabel", "\n\\steplabel")
        .strip()
    )


def _inline(part: doc.Inline) -> str:
    match part:
        case doc.TypesetFormula():
            return f"${inline_latex(part)}$"
        case doc.CrossReference(label):
            return rf"Figure~\ref{{{label}}}" if part.to_figure else rf"\eqref{{{label}}}"
        case doc.Anchor(label, place):
            return f"\\steplabel{{{label}}}{_PLACES[place]}%\n"
        case doc.Code(text):
            return r"\texttt{" + re.sub(r"([./:]|\\_)", r"\1\\allowbreak{}", escaped(text)) + "}"
        case doc.Strong(text):
            return rf"\textbf{{{escaped(text)}}}"
    return escaped(part)


def escaped(text: str) -> str:
    source = "".join(map(_letter, unicodedata.normalize("NFC", one_line(text))))
    return re.sub(r"([-,])(?=\1)|^(?=\*)", r"\1{}", source)  # T1 fonts would join -- and ,,


def _letter(letter: str) -> str:
    script = {"<sub>": "sub", "<super>": "super"}.get(unicodedata.decomposition(letter).partition(" ")[0])
    if script:
        return rf"\text{script}script{{{escaped(unicodedata.normalize('NFKC', letter))}}}"
    return _ESCAPES.get(letter, " " if letter.isspace() else letter)
