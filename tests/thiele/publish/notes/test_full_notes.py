"""The notes on every topic, through TeX, a browser and the checker."""

import html
import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import sympy as sp

from derive import catalogue
from derive.notation.writing.arrange import arrange
from thiele.checker import check
from thiele.publish.notes import document as doc
from thiele.publish.notes import handout
from thiele.publish.notes.formats import markdown, pdf, tex
from thiele.publish.notes.gathering import ChapterRequest, gathered
from thiele.publish.notes.publishing import write_notes

# An overfull line or an undefined reference is a UserWarning.
pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error::UserWarning")]

EXAMPLES = Path(__file__).parents[4] / "docs" / "examples"
AWKWARD = r"50% of $x_1 & {y} \input{z} ~^# <b> [é] φ CO₂"
PROBE = """<iframe src="notes.html" style="width:320px;height:600px;border:0"></iframe><pre></pre>
<script>onload = async () => {
  const page = frames[0].document, all = (selector) => [...page.querySelectorAll(selector)];
  await page.fonts.ready;
  document.querySelector("pre").textContent = JSON.stringify({
    sideways: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    clipped: all(".lines").filter((e) => e.scrollWidth > e.clientWidth + 1).map((e) => e.textContent),
    requests: frames[0].performance.getEntriesByType("resource").map((entry) => entry.name.slice(0, 60)),
    fractions: all("mfrac").filter((box) => box.getBoundingClientRect().height > 20).length,
    images: all("img").map((image) => image.naturalWidth),
    fonts: [...page.fonts].map((font) => font.status),
  });
}</script>"""


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pdf")
    write_notes([], folder, format="pdf")
    return folder


def pdf_text(path):
    return subprocess.run(["pdftotext", path, "-"], capture_output=True, text=True, check=True).stdout


def test_the_full_notes_compile_cleanly(printed):
    words = " ".join(pdf_text(printed / "notes.pdf").split())
    assert words.count("Every result agrees") == len(catalogue.topic_names())
    assert "??" not in words
    assert "not made" not in words
    included = (printed / "notes.tex").read_text(encoding="utf-8").count(r"\includegraphics")
    assert included == len(list((printed / "figures").iterdir()))


def test_the_checker_finds_only_the_marked_slips(printed, tmp_path):
    topics = catalogue.topic_names()
    outlines = handout.outlines(topics, "notes", titled=False, fragments=False)
    kept = gathered(
        [
            (ChapterRequest(catalogue.origin(topic), {}), each)
            for topic, each in zip(topics, outlines, strict=True)
        ],
        "pdf",
        True,
        False,
    )
    page = markdown.render(handout.document(list(zip(outlines, kept, strict=True)), None))
    (tmp_path / "notes.md").write_text(page, encoding="utf-8")
    slips = sum(len(catalogue.derivation(topic).slips) for topic in catalogue.topic_names())
    for path in (printed / "notes.tex", tmp_path / "notes.md"):
        findings = check(path)
        assert [each for each in findings if each.verdict == "unreadable" or each.fails or each.doubt] == []
        assert [each.verdict for each in findings if each.expected] == ["wrong"] * slips


def test_all_fragments_fit_into_a_standard_class_and_every_label_resolves(tmp_path):
    written = write_notes([], tmp_path, format="tex", fragments=True, checks=False)
    files = {path.relative_to(tmp_path).as_posix(): path.read_bytes() for path in written}
    inputs = "".join(rf"\input{{{name}}}" for name in files if name.endswith(".tex"))
    # The slab's step 3 is inside a sentence, 4 is its balance, and 7 and 8 share the display of scalings.
    cited = r"Cited: \eqref{eq:slab:4} \eqref{eq:slab:7} \eqref{eq:slab:8} \eqref{eq:slab:3}."
    files["main.tex"] = (
        r"\documentclass[12pt]{article}\usepackage{amsmath,array,booktabs,graphicx,longtable}"
        rf"\begin{{document}}{inputs}\par {cited}\end{{document}}"
    ).encode()
    (tmp_path / "main.pdf").write_bytes(pdf.compiled("main.tex", files))
    found = re.search(
        r"Cited: \((\d+)\) \((\d+)\) \((\d+)\) \(before (\d+)\)", pdf_text(tmp_path / "main.pdf")
    )
    balance, depth, level, law = map(int, found.groups())
    assert depth == level == balance + 1 == law + 1


def test_no_slide_overflows(printed, tmp_path):
    write_notes([], tmp_path, format="slides", title=AWKWARD)
    assert "??" not in pdf_text(tmp_path / "slides.pdf")


def test_a_heading_stays_with_its_long_table(tmp_path):
    table = doc.Tabular({"Symbol": 1}, [[["row"]]] * 12)
    blocks = []
    for lines in range(26, 38):  # one of these leaves room for the heading alone
        filling = [doc.Paragraph(["A line."])] * lines
        blocks += [
            doc.SectionTitle(1, "Topic", f"sec:{lines}", str(lines)),
            *filling,
            doc.SectionTitle(2, "Above"),
            table,
        ]
    source = tex.render(doc.Document("Tables", blocks))
    (tmp_path / "main.pdf").write_bytes(pdf.compiled("main.tex", {"main.tex": source.encode()}))
    pages = [page for page in pdf_text(tmp_path / "main.pdf").split("\f") if "Above" in page]
    assert ["row" in page for page in pages] == [True] * 12


def test_a_line_that_is_too_wide_is_noticed():
    source = rb"\documentclass{article}\begin{document}\noindent\rule{30cm}{1pt}\end{document}"
    with pytest.warns(UserWarning, match="Overfull"):
        pdf.compiled("main.tex", {"main.tex": source})


def test_tex_may_run_no_program():
    source = (
        rb"\documentclass{article}\begin{document}\ifnum\pdfshellescape=0 off\else\undefined\fi\end{document}"
    )
    assert pdf.compiled("main.tex", {"main.tex": source}).startswith(b"%PDF")


def test_a_problem_files_words_are_printed_as_typed(tmp_path):
    source = (EXAMPLES / "biofilm.toml").read_text(encoding="utf-8")
    problem = tmp_path / "my film #1.toml"
    problem.write_text(re.sub("(?m)^title = .*", lambda _: f"title = '{AWKWARD}'", source), encoding="utf-8")
    notation = EXAMPLES / "notation" / "course.toml"
    write_notes([problem, "film"], tmp_path, format="pdf", title=AWKWARD, notation=notation, exercises=True)
    for sheet in ("exercises.pdf", "solutions.pdf"):
        assert pdf_text(tmp_path / sheet).count(r"50% of $x_1 & {y} \input{z} ~^# <b> [é]") >= 2


def test_the_html_fits_a_phone_and_asks_for_nothing(tmp_path):
    write_notes([], tmp_path, checks=False)
    (tmp_path / "probe.html").write_text(PROBE)
    browser = shutil.which("chromium") or "chromium-browser"
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--allow-file-access-from-files", "--dump-dom"]
    options += ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    options += ["--virtual-time-budget=20000", f"--user-data-dir={tmp_path / 'profile'}"]
    command = [browser, *options, (tmp_path / "probe.html").as_uri()]
    page = subprocess.run(command, capture_output=True, text=True, check=True, timeout=300).stdout
    seen = json.loads(html.unescape(re.search("<pre>(.+?)</pre>", page)[1]))
    assert (seen["sideways"], seen["clipped"], seen["fonts"]) == (0, [], ["loaded"])
    assert [name for name in seen["requests"] if not name.startswith("data:")] == []
    assert seen["fractions"] > 200
    assert len(seen["images"]) > 10
    assert all(seen["images"])


@pytest.mark.parametrize(
    "symbols", [{}, {"z": r"\mathcal{W}_{\mathrm{wall}}", "t": "M'", "k": r"\Omega^{*}"}]
)
def test_long_formulas_fit_the_page(symbols):
    z, t, k = sp.symbols("z t k", positive=True)
    long = sp.expand((1 + z / k + sp.cosh(t)) ** 4)
    rights = [long, long / (1 + k), k / long, sp.sqrt(long), sp.erfc(long), sp.Integral(long, (z, 0, k))]
    rights += [sp.expand((z + t + k) ** 5), sp.Mul(*(sp.tanh(z + n * t) for n in range(9))), sp.exp(-long)]
    blocks = [
        doc.NumberedEquation(
            doc.TypesetFormula(arrange(sp.Eq(left, right, evaluate=False)), symbols),
            ["So"],
            boxed=True,
            mark="10.10",
        )
        for left in (k, long)
        for right in rights
    ]
    assert pdf.compiled("main.tex", {"main.tex": tex.render(doc.Document("Long", blocks)).encode()})
