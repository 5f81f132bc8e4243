"""Beamer slides, with the same equation numbers as the handout."""

import math
from collections.abc import Sequence
from dataclasses import replace

from derive.notation.layout.as_latex import Typesetter
from thiele.publish.notes import document as doc
from thiele.publish.notes.formats import tex
from thiele.publish.notes.formats.common import display_lines, picture_path

_PREAMBLE = r"""\documentclass[10pt,aspectratio=169,t]{beamer}
\usepackage[T1]{fontenc}
\usepackage{lmodern,amsmath,array,booktabs,graphicx}
\usefonttheme[onlymath]{serif}
\definecolor{navy}{HTML}{12305C}
\setbeamercolor{structure}{fg=navy}
\setbeamerfont{frametitle}{size=\large,series=\bfseries}
\setbeamertemplate{navigation symbols}{}
\setbeamertemplate{footline}{\hspace{1cm}\insertsectionhead\hfill\insertframenumber\hspace*{1cm}\vskip4pt}
\setbeamercolor{footline}{fg=gray}
\setbeamertemplate{itemize items}[circle]
\setlength{\parskip}{5pt}
\setlength{\emergencystretch}{3em}
\setlength{\fboxsep}{5pt}
\relpenalty=3000
\binoppenalty=5000
\AtBeginDocument{%
  \abovedisplayskip=6pt \abovedisplayshortskip=5pt \belowdisplayskip=6pt \belowdisplayshortskip=6pt}
\hypersetup{unicode,psdextra}"""
# In ems: the width of a line and of a display, and the room under a frame's title.
_LINE, _DISPLAY, _HEIGHT = 39.5, 34, 21.5
_LETTER, _LEADING = 0.46, 1.2
_MOST_DISPLAYS = 4
_LOWEST_DRAWING = 11
"""The drawing of the system is flat, and shares a frame with the statement if it gets this height."""

_Filling = tuple[int, float, list[list[doc.Block]]]
"""The count of frames, the sum of the squares of the room left on them, and the frames."""


def render(document: doc.Document) -> str:
    title = tex.escaped(document.title)
    frames = [r"\begin{frame}[c,plain]\titlepage\end{frame}"]
    if len(document.chapters) > 1:
        rows = [[[each.number], [each.text]] for each in document.chapters]
        contents = doc.Tabular({"Chapter": 0.14, "Topic": 0.86}, rows)
        frames += [_frame(doc.SectionTitle(1, "Contents"), [part]) for part in _split(contents)]
    for heading, blocks in _sections(document):
        if heading.level == 1 and document.chapters:
            frames.append(rf"\section{{{tex.escaped(heading.text)}}}")
        frames += [_frame(heading, page) for page in _pages(blocks)]
    body = "\n\n".join(frames)
    lines = [_PREAMBLE, *tex.stand_ins(title + body), rf"\title{{{title}}}\author{{}}\date{{}}"]
    return "\n".join([*lines, "", r"\begin{document}", "", body, "", r"\end{document}", ""])


def _sections(document: doc.Document) -> list[tuple[doc.SectionTitle, list[doc.Block]]]:
    sections: list[tuple[doc.SectionTitle, list[doc.Block]]] = [(doc.SectionTitle(1, document.title), [])]
    for block in document.blocks:
        if isinstance(block, doc.SectionTitle):
            sections.append((block, []))
        elif isinstance(block, doc.Tabular | doc.Bullets):
            sections[-1][1].extend(_split(block))
        elif not (isinstance(block, doc.Paragraph) and block.aside):
            sections[-1][1].append(block)
    return sections


def _split(block: doc.Tabular | doc.Bullets) -> Sequence[doc.Block]:
    """Into parts of about equal length that each fit a frame."""
    length = len(block.rows if isinstance(block, doc.Tabular) else block.items)
    room = _HEIGHT if isinstance(block, doc.Tabular) else _HEIGHT - 3  # a list has words that go with it
    parts: list[doc.Block] = []
    for count in range(1, length + 1):
        each = math.ceil(length / count)
        cuts = (slice(start, start + each) for start in range(0, length, each))
        parts = [
            replace(block, rows=block.rows[cut])
            if isinstance(block, doc.Tabular)
            else doc.Bullets(block.items[cut])
            for cut in cuts
        ]
        if max(map(_height, parts)) <= room:
            break
    return parts


def _pages(blocks: Sequence[doc.Block]) -> list[list[doc.Block]]:
    """The fewest frames, filled evenly. A slip stays with its mend, and a remark with its result."""
    units: list[list[doc.Block]] = []
    for block in blocks:
        belongs = (
            block.continues
            if isinstance(block, doc.NumberedEquation)
            else isinstance(block, doc.Paragraph | doc.Bullets)
        )
        if belongs and units and sum(map(_height, [*units[-1], block])) <= _HEIGHT:
            units[-1].append(block)
        else:
            units.append([block])
    heights = [sum(map(_height, unit)) for unit in units]
    best: list[_Filling] = [(0, 0, [])]  # for the units up to each
    for end in range(1, len(units) + 1):
        choices: list[_Filling] = []
        for start in reversed(range(end)):
            page, room = (
                [block for unit in units[start:end] for block in unit],
                _HEIGHT - sum(heights[start:end]),
            )
            if choices and (room < 0 or _is_crowded(page)):
                break
            count, unevenness, pages = best[start]
            choices.append((count + 1, unevenness + room**2, [*pages, page]))
        best.append(min(choices, key=lambda choice: choice[:2]))
    return best[-1][2]


def _is_crowded(page: Sequence[doc.Block]) -> bool:
    displays = sum(isinstance(block, doc.NumberedEquation) for block in page)
    late_slip = any(isinstance(block, doc.NumberedEquation) and block.mark == "wrong" for block in page[1:])
    return displays > _MOST_DISPLAYS or late_slip


def _height(block: doc.Block) -> float:
    match block:
        case doc.Paragraph(prose):
            return _steps_height(prose)
        case doc.Bullets(items):
            return sum(_text_height(item, _LINE - 3) + 0.3 for item in items) + 1
        case doc.Tabular(columns, rows):
            widths = [share * _LINE - 1.2 for share in columns.values()]
            return 3 + sum(max(map(_text_height, row, widths)) for row in rows)
        case doc.Picture(caption=caption, drawing=True):
            return _LOWEST_DRAWING + _caption_height(caption)
        case doc.NumberedEquation():
            lines = display_lines(block, _DISPLAY)
            rows_high = sum(_row_height(row.source, row.tall or lines.left.tall) for row in lines.rows)
            return (
                _steps_height(block.lead) + rows_high + block.boxed + 0.9 + _text_height(block.after, _LINE)
            )
    return _HEIGHT


def _caption_height(caption: doc.Prose) -> float:
    return 0.8 * _text_height(["Figure 1.1. ", *caption], _LINE / 0.8) + 1


def _by_step(prose: doc.Prose) -> list[doc.Prose]:
    """A step that stands in a sentence gets a line of its own."""
    lines: list[list[doc.Inline]] = [[]]
    for part in prose:
        lines[-1].append(part)
        if part == ". " and any(isinstance(each, doc.Anchor) for each in lines[-1]):
            lines.append([])
    return [line for line in lines if line] or [[]]


def _steps_height(prose: doc.Prose) -> float:
    return sum(_text_height(line, _LINE) + 0.5 for line in _by_step(prose))


def _row_height(source: str, tall: bool) -> float:
    if r"\begin{cases}" in source:
        return 2.4 * (source.count("\\\\") + 1)
    if r"\dfrac" in source:
        return 4.6
    return 3.2 if r"\sum" in source or r"\sqrt{\frac" in source else 2.5 if tall else 1.5


def _text_height(prose: doc.Prose, width: float) -> float:
    length = 0.0
    for part in prose:
        if isinstance(part, doc.TypesetFormula):
            length += Typesetter(part.notation, "flat").box(part.node).width
        elif not isinstance(part, doc.Anchor):
            length += _LETTER * len(part if isinstance(part, str) else part.text)
    return _LEADING * math.ceil(length / width)


def _frame(heading: doc.SectionTitle, blocks: Sequence[doc.Block]) -> str:
    title = r"\quad ".join(filter(None, [heading.number, tex.escaped(heading.text)]))
    room = _HEIGHT - sum(_height(block) for block in blocks if not isinstance(block, doc.Picture))
    return tex.environment("frame", f"{{{title}}}", "\n\n".join(_block(block, room) for block in blocks))


def _block(block: doc.Block, room: float) -> str:
    """`room` is the height that is left for a picture."""
    match block:
        case doc.Picture(name, number, caption):
            size = rf"width=\linewidth,height={room - _caption_height(caption) - 0.5:.1f}em,keepaspectratio"
            image = rf"\centerline{{\includegraphics[{size}]{{{picture_path(name, tex.PICTURE_KIND)}}}}}"
            return (
                f"\\smallskip{image}\n{{\\footnotesize\\textbf{{Figure {number}.}} {_prose(caption)}\\par}}"
            )
        case doc.NumberedEquation():
            *steps, lead = _by_step(block.lead)
            bare = replace(block, lead=_printed(lead), reference=None, mark=block.tag)
            display = f"{tex.block_source(bare, _DISPLAY + bool(block.tag))}\n{_prose(block.after)}"
            return "\n\n".join([*map(_prose, steps), display.strip()])
        case doc.Tabular(columns, rows):
            cells = [[_printed(cell) for cell in row] for row in rows]
            return rf"\smallskip{tex.whole_table(doc.Tabular(columns, cells))}\smallskip"
        case doc.Paragraph(prose):
            return "\n\n".join(map(_prose, _by_step(prose)))
        case doc.Bullets(items):
            return tex.block_source(doc.Bullets([_printed(item) for item in items]), _DISPLAY)
    return tex.block_source(block, _DISPLAY)


def _prose(prose: doc.Prose) -> str:
    return tex.prose_source(_printed(prose))


def _printed(prose: doc.Prose) -> doc.Prose:
    """Numbers are written out, so that a frame can be moved or dropped and still match the handout."""
    kept = (part for part in prose if not isinstance(part, doc.Anchor))
    return [part.text if isinstance(part, doc.CrossReference) else part for part in kept]
