"""Text stays text, in every format."""

from html.parser import HTMLParser

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from derive.notation.layout import tree
from thiele.publish.notes import document as doc
from thiele.publish.notes.content.sentences import sentence
from thiele.publish.notes.formats import html, markdown, tex, text
from thiele.publish.notes.formats.mathml import mathml

PIECES = [*"\\`*_[]()<>$|&#~@{}^%!-+=:.\"'\n ", "1", "a", "<b>", "&amp;", "```", "](x)", "---", "é"]
texts = st.lists(st.sampled_from(PIECES), min_size=1, max_size=8).map("".join).filter(str.strip)


def document_of(words):
    table = doc.Tabular({"Title": 1}, [[[words]]])
    return doc.Document(
        words, [doc.SectionTitle(1, words), doc.Paragraph([words]), doc.Bullets([[words]]), table]
    )


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        if data.strip() and self.tags[-1] != "style":
            self.texts.append(" ".join(data.split()))


def from_markdown(document):
    return MarkdownIt("gfm-like", {"linkify": False}).use(dollarmath_plugin).render(markdown.render(document))


@pytest.mark.parametrize("render", [html.fragment, from_markdown])
@given(words=texts)
@example(words="1. <script>alert(1)</script> costs $5, or $6")
@example(words="10) ![x](y)")
def test_a_reader_sees_what_was_typed(render, words):
    page, plain = Page(render(document_of(words))), Page(render(document_of("plain")))
    assert page.tags == plain.tags
    assert page.texts == [" ".join(words.split()) if each == "plain" else each for each in plain.texts]


def test_latex_commands_are_disarmed():
    assert tex.escaped("\\input{a} 5% $x_1^2$ & #\n\n~ CO₂ φ") == (
        r"\textbackslash{}input\{a\} 5\% \$x\_1\textasciicircum{}2\$ \& \# \textasciitilde{} "
        r"CO\textsubscript{2} \ensuremath{\phi}"
    )


def test_control_characters_do_not_reach_the_terminal():
    assert "\x1b" not in text.render(document_of("a\x1b[2Jb"), 60)


def test_markdown_mathematics_has_nothing_for_github_to_eat():
    source = markdown.portable(r"\left\{z \operatorname{erfc}(x)\right\}\,C^{*} \left|\bar{c}_{A}\right|")
    for hazard in (r"\{", r"\,", "*", "|", "}_{", "operatorname"):
        assert hazard not in source


def test_mathml_has_upright_operators_and_spaced_functions():
    assert "<mtext>d</mtext>" in mathml(r"\mathrm{d}z", True)
    assert '<mi>cosh</mi><mspace width="0.167em"></mspace><mi>ϕ</mi>' in mathml(r"\cosh\phi", True)
    assert "<mo>&lt;</mo>" in mathml("a < b", True)
    assert "\\" not in mathml(r"\biggl\{ a", True)


def test_a_sentence_sets_only_known_names_as_symbols():
    prose = list(sentence("For {k}/{D} = 1e-05 in {braces}.", {"k": "k", "D": "D"}))
    ratio = tree.Fraction(tree.Name("k"), tree.Name("D"))
    assert [getattr(part, "node", part) for part in prose] == [
        "For ",
        tree.Chain(ratio, (("=", tree.Numeral("1", -5)),)),
        " in {braces}.",
    ]
