"""Tables for documents: Markdown, and LaTeX with booktabs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from derive.notation.writing import unit_latex
from numeric.values.answer import typeset
from thiele.publish.notes.formats import markdown, tex
from thiele.publish.tables.model import Column, Contents

_ROWS_ON_A_PAGE = 40


@dataclass(frozen=True)
class _Markup:
    text: Callable[[str], str]
    math: Callable[[str], str]
    number: Callable[[str], str]
    strong: str


_MARKDOWN = _Markup(markdown.escaped, lambda source: f"${markdown.portable(source).strip()}$", str, "**{}**")
_LATEX = _Markup(tex.escaped, "${}$".format, lambda cell: f"${typeset(cell)}$", r"{{\bfseries\boldmath {}}}")


def as_markdown(table: Contents) -> str:
    head, *rows = _cells(table, _MARKDOWN)
    return "\n".join(
        [markdown.table(head, rows), "", *(f"- {sentence}" for sentence in _legend(table, _MARKDOWN)), ""]
    )


def as_latex(table: Contents) -> str:
    """A fragment to \\input. One too long for a page is a longtable."""
    head, *rows = (" & ".join(row) + r" \\" for row in _cells(table, _LATEX))
    long = len(rows) > _ROWS_ON_A_PAGE
    environment = "longtable" if long else "tabular"
    lines = [
        rf"% Needs \usepackage{{amsmath,booktabs{',longtable' * long}}}",
        rf"\begin{{{environment}}}{{{'l' * len(table.varying)}}}",
        *(r"\toprule", head, r"\midrule" + r"\endhead" * long, *rows, r"\bottomrule"),
        rf"\end{{{environment}}}",
        "",
        r"\begingroup\footnotesize\raggedright\medskip",
        *(rf"\noindent {sentence}\par" for sentence in _legend(table, _LATEX)),
        r"\endgroup",
    ]
    return "\n".join([*lines, ""])


def _cells(table: Contents, markup: _Markup) -> list[tuple[str, ...]]:
    columns = [[_heading(column, table, markup), *_body(column, markup)] for column in table.varying]
    return list(zip(*columns, strict=True))


def _heading(column: Column, table: Contents, markup: _Markup) -> str:
    name = markup.math(column.latex) if column.latex else markup.text(column.name)
    if column.record and sum(other.latex == column.latex for other in table.columns) > 1:
        name += f", {markup.text(column.name)}"
    return name if column.unit in (None, "1") else f"{name} ({markup.math(unit_latex(str(column.unit)))})"


def _body(column: Column, markup: _Markup) -> Iterator[str]:
    for row, cell in enumerate(column.cells):
        is_number = column.role not in ("label", "verdict") and cell not in ("", "nan")
        written = markup.number(cell) if is_number else markup.text(cell)
        yield markup.strong.format(written) if column.verdicts[row : row + 1] == ["off"] else written


def _legend(table: Contents, markup: _Markup) -> Iterator[str]:
    for column in table.columns:
        if column.record:
            formula = markup.math(rf"\displaystyle {column.record.formula_latex}")
            yield f"{markup.text(column.provenance)}: {formula}."
    fixed = [
        f"{column.latex} = {typeset(column.cells[0])}"
        + ("" if column.unit in (None, "1") else rf"\,{unit_latex(str(column.unit))}")
        for column in table.fixed
    ]
    if fixed:
        yield f"With {', '.join(map(markup.math, fixed))}."
    yield from map(markup.text, table.notes)
