"""Mathematics in any container is read or reported. Only code and comments are passed over."""

import json
import random
import re
import textwrap

import pytest

from thiele.checker import check
from thiele.documents import Flaw, Math, Skipped, read_documents

TEX = (
    "So $a = N$ holds.",
    "$$a = N$$",
    r"\[ a = N \]",
    r"So \(a = N\).",
    "\\begin{align}\na = N\n\\end{align}",
)
ODD = (r"a = \frac{N}{2}", "\\begin{subeqnarray}\na = N\n\\end{subeqnarray}", r"\ensuremath{a = N}")
RST = ("So :math:`a = N` holds.", ".. math::\n\n   a = N", ".. math:: a = N", "So `a = N`:math: holds.")
MARKDOWN = (
    (*TEX, *ODD, "{math}`a = N`", "```{math}\na = N\n```", ":::{math}\na = N\n:::", r"\\(a = N\\)"),
    (
        *(
            f"FENCE{{{name}}} Title\n@\nFENCE"
            for name in ("example", "note", "my-box", "grid-item", "eval-rst")
        ),
        *("FENCE{raw} html\n@\nFENCE", "FENCE{=typst}\n@\nFENCE", "::: {.callout-note}\n@\n:::", "> @"),
        *("!!! note\n\n    @", "- Item\n\n  @", "<details>\n\n@\n\n</details>", "Text.\n\n    @"),
    ),
    (
        "FENCE\n@\nFENCE",
        "FENCE{code-cell} ipython3\n@\nFENCE",
        "FENCE{r, echo=FALSE}\n@\nFENCE",
        "<!--\n@\n-->",
    ),
)
# For each format: formulas, containers that show them, and containers of code or comment.
FORMATS = {
    "md": MARKDOWN,
    "qmd": MARKDOWN,
    "ipynb": MARKDOWN,
    "tex": (
        (*TEX, *ODD, r"\section{On $a = N$}", r"\iffalse Draft. \else $a = N$ \fi"),
        (
            *(
                f"\\begin{{{name}}}\n@\n\\end{{{name}}}"
                for name in ("example", "tikzpicture", "subequations")
            ),
            *("\\footnote{\n@\n}", "\\item\n@"),
        ),
        ("\\begin{verbatim}\n@\n\\end{verbatim}", "% @", "\\iffalse\n@\n\\fi"),
    ),
    "rst": (
        (*RST, *TEX, *ODD, "With :math:`a = N`, run::\n\n   program"),
        (".. note::\n\n   @", ".. odd:: Title\n\n   @", ".. raw:: latex\n\n   @", ".. [1] Note.\n\n   @"),
        (".. code-block:: rst\n\n   @", "Type::\n\n   @", ".. A comment\n   @"),
    ),
    "org": (
        (*TEX, *ODD, "#+TITLE: $a = N$", "#+CAPTION: $a = N$", r"#+LATEX: \[a = N\]"),
        ("#+begin_quote\n@\n#+end_quote", "#+BEGIN_odd\n@\n#+END_odd", ":NOTES:\n@\n:END:", "- Item\n  @"),
        ("#+begin_src python\n@\n#+end_src", "#+begin_example\n@\n#+end_example", "# @", ": @"),
    ),
    "html": (
        (*TEX, *ODD, '<img alt="$a = N$">', '<script type="math/tex">a = N</script>'),
        ("<div>\n@\n</div>", "<svg>\n@\n</svg>", "<my-box>\n@\n</my-box>"),
        ("<pre>\n@\n</pre>", "<!--\n@\n-->"),
    ),
    "typ": (
        ("$a = N$", "$ a = N $", "$\na <= N\n$", "$a = unknown(N)$", "#let law = $a = N$"),
        ("#box[\n@\n]", "#theorem(title: [Law])[\n@\n]", "- Item\n  @"),
        ("```\n@\n```", "// @", "/*\n@\n*/"),
    ),
}


def inside(container, text):
    fence = "`" * (1 + max(map(len, re.findall("`+", text + " ``"))))
    before, after = container.replace("FENCE", fence).split("@")
    before, _, margin = before.rpartition("\n")
    return (before and before + "\n") + textwrap.indent(text, margin, lambda _: True) + after


def parts_of(file, text):
    if file.suffix == ".ipynb":
        text = json.dumps({"cells": [{"cell_type": "markdown", "source": text.splitlines(True)}]}, indent=1)
    file.write_text(text)
    return next(read_documents(file)), text.split("\n")


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_planted_formula_is_read_or_reported_and_code_is_neither(tmp_path, suffix):
    formulas, containers, listings = FORMATS[suffix]
    chance = random.Random(suffix)
    for _ in range(1 if suffix == "typ" else 25):
        blocks, shown = [], set()
        for number in range(7000, 7040 if suffix == "typ" else 7008):
            block = re.sub(r"\bN\b", str(number), chance.choice(formulas))
            for container in chance.sample(containers, chance.randrange(3)):
                block = inside(container, block)
            if chance.random() < 0.25:
                block = inside(chance.choice(listings), block)
            else:
                shown.add(str(number))
            blocks.append(block)
        parts, lines = parts_of(tmp_path / f"page.{suffix}", "\n\nText.\n\n".join(["Text.", *blocks, ""]))
        seen = " ".join(part.text for part in parts if isinstance(part, Math))
        for gap in (part for part in parts if isinstance(part, Skipped | Flaw)):
            # A report stands where its formula opens.
            seen += " " + re.search(r"7\d{3}", " ".join(lines[gap.line - 1 : gap.line + 2]))[0]
        assert set(re.findall(r"7\d{3}", seen)) == shown, "\n".join(lines)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.md", "---\nabstract: $a = 1$\n---"),
        ("a.md", "Text.\nSo $b = 2$, see http://a.b/$a=1$"),
        ("a.md", "```python\n$a = 1$"),
        ("a.md", "<!-- never closed\n$a = 1$"),
        ("a.md", '\n--8<-- "part.md"'),
        ("a.md", "\n{{< embed other.ipynb#law >}}"),
        ("a.rmd", '\n```{r child="part.Rmd"}\n```'),
        ("a.tex", "\\newcommand{\\law}[1]{\\[#1\\]}\n\\law{a = 1}"),
        ("a.tex", "\n\\subimport{parts}{one}"),
        ("a.rst", "\n.. default-role:: math"),
        ("a.rst", "\n.. include:: absent.rst"),
        ("a.typ", '\n#include folder + "/a.typ"'),
        ("a.ipynb", '{"cells": [{"cell_type": "raw",\n"source": "$a = 1$"}]}'),
    ],
)
def test_what_is_not_read_is_reported_on_its_line(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert [each.line for each in next(read_documents(tmp_path / name)) if isinstance(each, Skipped)][0] == 2


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.md", "It costs $5, and x = y costs $6. See \\[1\\], `$a = 1$` and `{{< include a >}}`."),
        ("a.md", "<!-- thiele: ignore -->\na = \\frac{1}{2}\n\n```{include} absent.py\n:literal:\n```"),
        ("a.md", "<!-- thiele: off -->\n```{eval-rst}\n:math:`a = 1`\n```"),
        ("a.tex", r"\newcommand{\fig}[1]{\begin{center}\includegraphics[#1]{a}\end{center}} \fig{width=2cm}"),
        ("a.rst", ".. include:: <isonum.txt>\n\n.. include:: absent.py\n   :code: python\n"),
        ("a.org", '#+INCLUDE: "absent.py" src python\n#+TBLFM: $3=$1*$2::@2$>=$<'),
        ("a.tex", r"\newcommand{\half}[1][a=b]{\frac{#1}{2}} \verb|$a = 1$| a \\[2pt] b = c \\[2pt]"),
    ],
)
def test_prices_listings_and_silenced_lines_raise_no_report(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert not [each for each in next(read_documents(tmp_path / name)) if isinstance(each, Skipped | Flaw)]


@pytest.mark.parametrize(
    ("suffix", "inclusion", "formula"),
    [
        ("md", "```{include} NAME\n```", "$N$"),
        ("md", ":::{include} /NAME\n:::", "$N$"),
        ("qmd", "{{< include NAME >}}", "$N$"),
        ("rst", ".. include:: NAME\n   :start-line: 0", ":math:`N`"),
        ("org", '#+INCLUDE: "NAME::*Title" :minlevel 2', "$N$"),
        ("org", "#+include: NAME", "$N$"),
        ("typ", '#include "NAME"', "$N$"),
    ],
)
def test_an_included_file_is_read_once_and_in_its_place(tmp_path, suffix, inclusion, formula):
    def write(name, first, other, last):
        blocks = formula.replace("N", first), inclusion.replace("NAME", other), formula.replace("N", last)
        (tmp_path / name).write_text("\n\n".join(blocks))

    write(f"main.{suffix}", "a=1", f"part.{suffix}", "d=4")
    write(f"part.{suffix}", "b=2", f"main.{suffix}", "c=3")
    (parts,) = read_documents(tmp_path)
    read = [(each.file.stem, each.text[0]) for each in parts if isinstance(each, Math)]
    assert read == [("main", "a"), ("part", "b"), ("part", "c"), ("main", "d")]
    assert not any(isinstance(each, Skipped) for each in parts)


def test_an_included_file_lends_its_macros(tmp_path):
    (tmp_path / "_macros.qmd").write_text(r"$$\newcommand{\two}{2}$$")
    (tmp_path / "page.qmd").write_text("{{< include _macros.qmd >}}\n\n$\\two + \\two = 4$")
    assert check(tmp_path / "page.qmd").verdict == "correct"


@pytest.mark.parametrize(
    "text",
    [
        "````{worked-problem} A title\nText.\n$$2 + 2 = 5$$\n````",
        "```{admonition}\n:class: tip\n$2 + 2 = 5$\n```",
        "\n\n```{example} Why $2 + 2 = 5$\n```",
        ":::{math}\n:label: sum\n2 + 2 = 5\n:::",
        "\n\n$\\frac{.5}{2} = 0.7$",
        "\n\n$L = 2$ cm^2^ and $L = 3$ cm^2^ but $2 + 2 = 5$",
    ],
)
def test_a_slip_in_any_directive_is_found(tmp_path, text):
    (tmp_path / "page.md").write_text(text)
    findings = check(tmp_path / "page.md")
    assert [each.line for each in findings if each.verdict == "wrong"] == [3] and not findings.skipped


def test_a_raised_power_belongs_to_its_unit(tmp_path):
    (tmp_path / "page.qmd").write_text("Take $D = 3$ cm^2^/s, $k = 2$ s^-1^ and $A = 4$ m<sup>2</sup>.")
    units = [each.read_as.split(" ", 3)[3] for each in check(tmp_path / "page.qmd")]
    assert units == ["cm^2/s", "s^-1", "m^2"]


def test_a_file_that_is_named_and_included_is_reported_once(tmp_path, run):
    (tmp_path / "main.tex").write_text(r"\input{part}")
    (tmp_path / "part.tex").write_text("$2 + 2 = 5$")
    (tmp_path / "link.tex").hardlink_to(tmp_path / "part.tex")
    names = [tmp_path / name for name in ("part.tex", "main.tex", "link.tex", "main.tex", ".")]
    assert len(json.loads(run("check", *names, "--json").out)["findings"]) == 1
