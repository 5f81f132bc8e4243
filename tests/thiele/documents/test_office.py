"""Word and PowerPoint files are read as their programs show them."""

from zipfile import ZipFile

import pypandoc
import pytest

from thiele.documents import Heading, Math, Skipped, pandoc, read_documents

TRANSITIONAL = "http://schemas.openxmlformats.org/{}/2006/{}"
STRICT = "http://purl.oclc.org/ooxml/{}/{}"


def package(file, parts, links, scheme=TRANSITIONAL):
    """`links` gives the kind and target of each relationship, under the name of its listing."""
    relations = scheme.format("officeDocument", "relationships")
    spaces = {
        "w": scheme.format("wordprocessingml", "main"),
        "a": scheme.format("drawingml", "main"),
        "p": scheme.format("presentationml", "main"),
        "m": scheme.format("officeDocument", "math"),
        "mc": "http://schemas.openxmlformats.org/markup-compatibility/2006",
        "r": relations,
    }
    declared = " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in spaces.items())
    with ZipFile(file, "w") as archive:
        for name, body in parts.items():
            archive.writestr(name, f"<root {declared}>{body}</root>")
        for name, targets in links.items():
            rows = (
                f'<Relationship Id="{kind}" Type="{relations}/{kind}" Target="{to}"/>' for kind, to in targets
            )
            archive.writestr(name, f"<Relationships>{''.join(rows)}</Relationships>")
    return next(read_documents(file))


def word(folder, body, scheme=TRANSITIONAL, **others):
    parts = {"text/main 2.xml": body, **{f"text/{kind}7.xml": xml for kind, xml in others.items()}}
    links = {
        "_rels/.rels": [("officeDocument", "/text/Main%202.xml")],
        "text/_rels/main 2.xml.rels": [(kind, f"{kind}7.xml") for kind in others],
    }
    return package(folder / "notes.docx", parts, links, scheme)


def formulas(parts):
    return ["".join(part.text.split()) for part in parts if isinstance(part, Math)]


def m(text):
    return f"<m:r><m:t>{text}</m:t></m:r>"


def w(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def equation(*pieces):
    return f"<w:p><m:oMath>{''.join(pieces)}</m:oMath></w:p>"


RAISED = '<w:vertAlign w:val="superscript"/>'
TAB, BREAK = "<w:r><w:tab/></w:r>", "<w:r><w:br/></w:r>"
GONE = "<m:fPr><m:ctrlPr><w:del><w:rPr/></w:del></m:ctrlPr></m:fPr>"
EQUATIONS = [
    (m("a=") + "<m:r><w:del><m:t>5</m:t></w:del></m:r><m:r><w:ins><m:t>4</m:t></w:ins></m:r>", ["a=4"]),
    (m("b=") + f"<w:del>{m(5)}</w:del><w:ins>{m(4)}</w:ins>", ["b=4"]),
    (f"<w:moveFrom>{m('2+')}</w:moveFrom>{m('c=1')}<w:moveTo>{m('+2')}</w:moveTo>", ["c=1+2"]),
    (m("d=") + f"<m:f>{GONE}<m:num>{m(3)}</m:num><m:den><w:del>{m(2)}</w:del></m:den></m:f>", ["d=3"]),
    (m("f=") + f"<m:f><m:num>{m(3)}</m:num><m:den>{m(2)}</m:den></m:f>", [r"f=\frac{3}{2}"]),
    (f"<w:del>{m('g=1')}</w:del>", []),
    (m("h=4") + "<m:r><w:br/></m:r>" + m("k=6"), ["h=4", "k=6"]),
    (m("n=4") + "<m:r><w:br/></m:r>" + m("+6"), ["n=4+6"]),
    (m("p=7") + "<m:r><w:noBreakHyphen/></m:r>" + m(2), ["p=7-2"]),
    (
        f"<m:eqArr><m:e>{m('q=2#')}<m:d><m:e>{m(3)}</m:e></m:d></m:e></m:eqArr>",
        [r"\begin{array}{r}q=2\end{array}"],
    ),
    (
        m("r=") + f'<m:d><m:dPr><m:begChr m:val="["/><m:endChr m:val="]"/></m:dPr><m:e>{m(3)}</m:e></m:d>',
        ["r=[3]"],
    ),
]


@pytest.mark.parametrize("scheme", [TRANSITIONAL, STRICT])
def test_equations_are_read_with_their_changes_accepted(tmp_path, scheme):
    read = formulas(word(tmp_path, "".join(equation(xml) for xml, _ in EQUATIONS), scheme))
    plain = [each.replace(r"\lbrack", "[").replace(r"\rbrack", "]") for each in read]
    assert plain == [formula for _, expected in EQUATIONS for formula in expected]


@pytest.mark.parametrize(
    ("runs", "expected"),
    [
        (w("9 ") + "<w:r><w:noBreakHyphen/></w:r>" + w(" 3 = 6"), ["9-3=6"]),
        (w("y = 4") + TAB + w("(12)"), ["y=4"]),
        (w("1 + 1 = 2") + BREAK + w("4 + 4 = 8"), ["1+1=2", "4+4=8"]),
        (w("y") + TAB + w("=") + TAB + w("4") + TAB + w("mm"), ["y=4mm"]),
        (w("9 = 4 +") + BREAK + w("5"), ["9=4+5"]),
        (f"<w:moveFrom>{w('1 + ')}</w:moveFrom>{w('y = 2')}<w:moveTo>{w(' + 1')}</w:moveTo>", ["y=2+1"]),
        (w("6 = 2 ") + '<w:r><w:sym w:font="Symbol" w:char="F0B4"/></w:r>' + w(" 3"), ["6=2×3"]),
        (w("y = 2") + w("p", '<w:rFonts w:ascii="Symbol"/>'), ["y=2π"]),
        (w("y = 10") + w("-", RAISED) + w("9", RAISED), ["y=10^(-9)"]),
        (w("y = 2") + w("5", f"<w:rPrChange><w:rPr>{RAISED}</w:rPr></w:rPrChange>"), ["y=25"]),
        (f"<w:pPr><w:rPr><w:del/></w:rPr></w:pPr>{w('y = 2')}</w:p><w:p>{w('5')}", ["y=25"]),
    ],
)
def test_typed_formulas(tmp_path, runs, expected):
    assert formulas(word(tmp_path, f"<w:p>{runs}</w:p>")) == expected


def test_text_boxes_and_footnotes_are_read_once_and_the_rest_is_reported(tmp_path):
    box = f"<w:txbxContent><w:p>{w('a = 1')}</w:p></w:txbxContent>"
    branches = f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
    both = f"<mc:AlternateContent>{branches}</mc:AlternateContent>"
    row = f"<w:tbl><w:tr><w:trPr><w:del/></w:trPr><w:tc><w:p>{w('c = 3')}</w:p></w:tc></w:tr></w:tbl>"
    body = f"<w:p><w:r>{both}</w:r></w:p>{row}<w:altChunk/>"
    body += "<w:p><w:r><w:instrText>EQ \\f(1,2)</w:instrText></w:r></w:p>"
    note, unread = f"<w:p>{w('b = 2')}</w:p>", equation(m("d=4"))
    parts = word(tmp_path, body, footnotes=note, chart=unread, comments=unread)
    assert formulas(parts) == ["a=1", "b=2"]
    included, field, chart = (part.reason for part in parts if isinstance(part, Skipped))
    assert "included" in included and "field" in field and "text/chart7.xml" in chart


def test_a_heading_is_what_has_an_outline_level(tmp_path):
    styles = {
        "BodyText2": '<w:name w:val="Body Text 2"/>',
        "Titre2": '<w:name w:val="heading 2"/>',
        "Chapter": '<w:pPr><w:outlineLvl w:val="0"/></w:pPr>',
        "Appendix": '<w:basedOn w:val="Chapter"/>',
        "Contents": '<w:basedOn w:val="Chapter"/><w:pPr><w:outlineLvl w:val="9"/></w:pPr>',
        "Circle": '<w:basedOn w:val="Circle"/>',
    }
    body = "".join(f'<w:p><w:pPr><w:pStyle w:val="{key}"/></w:pPr>{w(key)}</w:p>' for key in styles)
    body += f'<w:p><w:pPr><w:outlineLvl w:val="2"/></w:pPr>{w("Direct")}</w:p>'
    listed = "".join(f'<w:style w:styleId="{key}">{xml}</w:style>' for key, xml in styles.items())
    headings = [
        (each.text, each.level) for each in word(tmp_path, body, styles=listed) if isinstance(each, Heading)
    ]
    assert headings == [("Titre2", 2), ("Chapter", 1), ("Appendix", 1), ("Direct", 3)]


@pytest.mark.parametrize("scheme", [TRANSITIONAL, STRICT])
def test_slides_are_found_by_their_relationships(tmp_path, scheme):
    def shape(kind, *texts):
        runs = "<a:br/>".join(f"<a:r><a:t>{text}</a:t></a:r>" for text in texts)
        placeholder = f'<p:nvSpPr><p:nvPr><p:ph type="{kind}"/></p:nvPr></p:nvSpPr>'
        return f"<p:sp>{placeholder}<p:txBody><a:p>{runs}</a:p></p:txBody></p:sp>"

    parts = {
        "show/talk.xml": '<p:sldId id="256" r:id="slide"/>',
        "one.xml": shape("title", "Films") + shape("body", "a = 1", "b = 2"),
        "said.xml": shape("body", "c = 3"),
    }
    links = {
        "_rels/.rels": [("officeDocument", "show/talk.xml")],
        "show/_rels/talk.xml.rels": [("slide", "../one.xml")],
        "_rels/one.xml.rels": [("notesSlide", "said.xml")],
    }
    read = package(tmp_path / "talk.pptx", parts, links, scheme)
    assert formulas(read) == ["a=1", "b=2", "c=3"] and Heading("Films", 1) in read


def test_the_shipped_pandoc_is_used_whatever_pypandoc_would_choose(monkeypatch):
    monkeypatch.setattr(pypandoc, "get_pandoc_path", lambda: "another-pandoc")
    assert pandoc.run(b"*a*", "markdown", "html").stdout.strip() == b"<p><em>a</em></p>"
