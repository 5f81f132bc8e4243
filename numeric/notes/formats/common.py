"""What the formats share."""

import io
import re

from derive.writing.as_latex import Typesetter
from derive.writing.breaking import Lines, break_lines
from numeric.notes.document import Formula, Picture

FIGURE_FOLDER = "figures"
_NO_DATES = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}


def one_line(text: str) -> str:
    """Line ends and control characters would end a heading or a cell, or steer a terminal."""
    return re.sub(r"[ \x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]+", " ", text)


def inline_latex(formula: Formula) -> str:
    return Typesetter(formula.notation, "flat").box(formula.node).source


def display_lines(formula: Formula, width: float) -> Lines:
    return break_lines(formula.node, Typesetter(formula.notation), width)


def picture_path(picture: Picture, kind: str) -> str:
    return f"{FIGURE_FOLDER}/{picture.name}.{kind}"


def picture_bytes(picture: Picture, kind: str) -> bytes:
    """The same bytes each time, so that notes kept in version control change only where they differ."""
    import matplotlib

    buffer = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": picture.name, "pdf.fonttype": 42}):
        picture.draw().savefig(buffer, format=kind, dpi=150, metadata=_NO_DATES[kind])
    return buffer.getvalue()
