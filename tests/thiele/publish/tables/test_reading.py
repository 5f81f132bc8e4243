import re
import zipfile
from decimal import Decimal

import openpyxl
import pytest

from derive.support.errors import InputError
from derive.units.amounts import to_si
from thiele.publish.tables.reading.headings import Wanted
from thiele.publish.tables.reading.rows import TableFile, read_rows

WANTED = [Wanted("D", "m^2/s"), Wanted("t", "s", meaning="exposure time")]
CLEAN = {"D": ["1.8e-9", "2.5e-9"], "t": ["0.5", "1250"]}


def in_si(path, wanted=WANTED, **options):
    columns = [column for column in read_rows(TableFile(path, **options), wanted).columns if column.wanted]
    return {
        each.wanted.name: [to_si(f"{cell} {each.unit}", each.wanted.si_unit, "x") for cell in each.cells]
        for each in columns
    }


def expected(columns=CLEAN):
    return {name: list(map(Decimal, cells)) for name, cells in columns.items()}


@pytest.fixture
def saved(tmp_path):
    def saved(content, encoding="utf-8"):
        path = tmp_path / "rows.csv"
        path.write_bytes(content.encode(encoding))
        return path

    return saved


@pytest.fixture
def workbook(tmp_path):
    def workbook(number_format="General", **sheets):
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
            for row in sheet.iter_rows():
                for cell in row:
                    cell.number_format = number_format
        book.save(tmp_path / "rows.xlsx")
        return tmp_path / "rows.xlsx"

    return workbook


@pytest.mark.parametrize(
    "text",
    [
        "D,t\n1.8e-9,0.5\n2.5e-9,1250",
        "t,run,D\r\n0.5,#1,1.8e-9\r\n1250,#2,2.5e-9\r\n",
        "run,t,D\n#1,0.5,1.8e-9\n# a remark, or two\n#2,1250,2.5e-9\n",
        "D;t\n1,8E-09;0,5\n2,5E-09;1.250,0\n",
        "sep=;\nD ; t\n1,8e-9 ; 0,5\n2,5e-9 ; 1 250\n",
        '"D","t"\n"1,8e-9","0,5"\n"2,5e-9","1250"\n',
        'D, t\n1.8e-9, .5\n2.5e-9, "1,250.0"\n',
        "D\tt\n1.8e-9\t0.5\n2.5e-9\t1250\n",
        "# D t\n1.8e-09 5.0e-01\n2.5e-09   1.25e+03\n",
        "D (cm^2/s)   t [ms]\n1.8D-5   500\n2.5D-5   1250000\n",
        "| D | t |\n|---|---|\n| 1.8e-9 | 0.5 |\n| 2.5e-9 | 1250 |\n",
        'Values of D, t\n"Run" 3\n\n,,\nD,t,\n\n1.8e-9,0.5,\n,,\n2.5e-9,1250,\n\nSource: our lab\n',
        ",D,t\n0,1.8e-9,0.5\n1,2.5e-9,1250\n",
        "D,t\nm^2/s,s\n1.8e-9,0.5\nD,t\n2.5e-9,1250\n",
        "D （m²/s）,t,t/t0\n1.8e-9,０．５,1\n2.5e-9,1250,2\n",
        "D,t\n1.8e-9,0.5\nD,t\n2.5e-9,1250\n",
        '"D\n(cm²/s)",t / s\n1.8e-5,0.5\n2.5e-5,1250\n',
        "D, cm2/s;t in s\n1,8e-5;0,5\n2,5e-5;1250\n",
        "D cm2/s,Exposure time (s)\n1.8e-5,0.5\n2.5e-5,1250\n",
        "$D$ / ($\\mathrm{cm^{2}/s}$),t\n1.8e-5,0.5\n2.5e-5,1250\n",
        "D,t\n[cm^2/s],s\n1.8e-5,0.5\n2.5e-5,1250\n",
        "D,t\n1.8e-5 cm^2/s,0.5 s\n2.5e-5 cm2/s,1250 s\n",
    ],
)
def test_files_as_people_save_them(saved, text):
    assert in_si(saved(text)) == expected()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(saved, encoding):
    path = saved("Messwerte für CO2\r\nD (µm²/s);t (s)\r\n1800;0,5\r\n2500;1250\r\n", encoding)
    assert in_si(path) == expected()


@pytest.mark.parametrize("heading", ["φ", "ϕ [-]", r"$\varphi$", "PHI", "Thiele modulus"])
def test_spellings_of_a_name_over_one_column_of_decimal_commas(saved, heading):
    wanted = [Wanted("phi", "1", meaning="Thiele modulus")]
    assert in_si(saved(f"Table of phi\n{heading}\n0,5\n2,25\n"), wanted) == expected({"phi": ["0.5", "2.25"]})


def test_a_million_empty_rows_after_the_last(saved):
    assert in_si(saved("D,t\n1.8e-9,0.5\n2.5e-9,1250\n" + ",\n" * 10**6)) == expected()


def test_an_ambiguous_number_is_settled_by_the_file_or_the_user(saved):
    assert in_si(saved("D;t\n1,250;0,5\n"))["D"] == [Decimal("1.25")]
    assert in_si(saved("D;t\n1,250;5\n"), decimal=".")["D"] == [1250]
    assert in_si(saved("D;t\n1.250;5\n"), decimal=",")["D"] == [1250]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("D;t\n1,250;5\n", "row 2: '1,250' may be 1.250 or 1250"),
        ("D;t\n0,5;1.250\n", "row 2: '1.250' may be 1.250 or 1250"),
        ("D,t\n1,2\n\n1,5,2\n", "row 4: it has 3 cells"),
        ("D,t\n1,2\n1,x\n,3\n", "row 3: t = 'x' is not a number.\n"),
        ("D,t\n1,2\n1,x\n,3\n", "row 4: D is empty"),
        ("D,t\n#N/A,2\n1,2\n", "row 2: D = '#N/A' is not a number"),
        ("D,t\nabc,def\n1,2\n", "row 2: D = 'abc'"),
        ("D,t\n1,2\n1,2 ms\n", "row 3: t is in ms here, but in SI units above"),
        ("D,t\n1,2 ms\n1,2\n", "row 3: t has no unit here"),
        ('D,t,note\n1,2,"open\n3,4,x\n', "row 2: a quotation mark is never closed"),
        ("D,T\n1,2\n", "no column for 't' among 'D', 'T'"),
        ("1,2\n3,4\n", "no column for 'D'"),
        ("D,t,t\n1,2,3\n", "could each be t"),
        ("D (cm/s),t\n1,2\n", "D needs the dimension of m^2/s"),
        ("D (1e-9 m^2/s),t\n1,2\n", "not a known unit"),
        ("D,t\n", "no rows"),
        ("\n\n", "is empty"),
        ("D,t\n" + "1,2\n" * 100_001, "limit of 100,000"),
        ("D,t" + ",x" * 150 + "\n" + "1,2\n" * 20_000, "limit of 2,000,000"),
        ("D,t" + ",x" * 300 + "\n1,2\n", "limit of 200"),
    ],
    ids=lambda each: each[:25],
)
def test_what_cannot_be_read_is_named(saved, text, words):
    with pytest.raises(InputError) as refusal:
        in_si(saved(text))
    assert words in str(refusal.value)


def test_a_workbook_with_a_title_and_a_sheet_of_prose(workbook):
    rows = [
        ["Exposure"],
        [],
        [None, "D (cm²/s)", "t"],
        [None, 1.8e-5, "0,5", "a remark"],
        [],
        [None, 2.5e-5, 1250],
    ]
    assert in_si(workbook(About=[["D is the diffusivity"]], Data=rows)) == expected()


def test_two_sheets_that_fit_need_a_choice(workbook):
    path = workbook(One=[["D", "t"], [1, 2]], Two=[["D", "t"], [3, 4.125]])
    with pytest.raises(InputError, match="One, Two"):
        in_si(path)
    assert in_si(path, sheet="Two") == {"D": [3], "t": [4.125]}


@pytest.mark.parametrize(
    ("number_format", "cells"), [("0.000", ["0.100", "20.000"]), ("General", ["0.1", "20"])]
)
def test_a_cell_keeps_the_zeros_that_its_format_shows(workbook, number_format, cells):
    path = workbook(number_format, Data=[["E"], [0.1], [20]])
    assert read_rows(TableFile(path), [Wanted("E", "1", "E", compared=True)]).columns[0].cells == cells


def test_archives_that_are_no_workbook_or_unpack_too_far(tmp_path, monkeypatch):
    path = tmp_path / "rows.xlsx"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", "0" * 5000)
    with pytest.raises(InputError, match="not a readable xlsx"):
        in_si(path)
    monkeypatch.setattr("thiele.publish.tables.reading.grids._MOST_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more"):
        in_si(path)


@pytest.mark.parametrize("place", [1, 2, 3])
@pytest.mark.parametrize("column", [0, 1])
def test_a_formula_that_was_never_calculated_is_no_blank(workbook, run, place, column):
    rows = [["phi", "eta"], [1, 0.762], [2, 0.482], [3, 0.332]]
    rows[place][column] = "=TANH(1)"
    outcome = run("table", "slab.effectiveness", "--from", workbook(data=rows), "--compare", "eta")
    assert outcome.status == 2 and f"row {place + 1}: it has a formula with no stored value" in outcome.err


def test_a_formula_gives_its_stored_value_and_a_gap_elsewhere_is_named(workbook, run):
    path = workbook(data=[["phi", "eta", "remark"], [1, "=TANH(1)", "=A2"], [2, '=""', "x"]])
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            data = re.sub(rb"(TANH\(1\)</f>)<v ?(/>|></v>)", rb"\1<v>0.762</v>", data)
            archive.writestr(name, data.replace(b'r="B3"', b'r="B3" t="str"'))
    outcome = run("table", "slab.effectiveness", "--from", path, "--compare", "eta")
    first, second = (line for line in outcome.out.splitlines() if line[:2] in ("1 ", "2 "))
    assert "no stored value" in first and first.endswith("ok") and second.endswith("blank")
