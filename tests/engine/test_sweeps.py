import csv
import datetime
import gc
import io

import openpyxl
import pytest

import calcbook
from calcbook.engine.sweeps.arrays import ArraySolver
from helpers import EXAMPLES, command, sheet_text, write

BEAM = "w = 1 klf\nL = 10 ft\nM = w*L^2/8 -> kip*ft\nk = 1 ft / L\ncheck M <= 30 kip*ft  # Flexure"


@pytest.fixture
def sheet(tmp_path):
    return write(tmp_path / "beam.md", sheet_text(BEAM))


def rows_of(result):
    return list(csv.DictReader(io.StringIO(result.stdout)))


def test_ranges_combine_and_end_on_their_last_value(sheet):
    result = command(
        "sweep",
        sheet,
        "--vary",
        "w=0.1..0.3 klf step 0.1",
        "--vary",
        "L=[10', 40 ft]",
        "--show",
        "M",
    )
    rows = rows_of(result)
    assert [float(row["M [kip*ft]"]) for row in rows] == [1.25, 20, 2.5, 40, 3.75, 60]
    assert [row["verdict"] for row in rows] == ["pass", "pass", "pass", "fail", "pass", "fail"]
    assert (rows[3]["governing check"], result.exit_code) == ("Flexure", 1)


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ("L=1..5 step 1", "must be a length"),
        ("L=1 ft..5 kip step 1 ft", "must be a length"),
        ("L=5 ft..1 ft step 1 ft", "does not lead"),
        ("L=1 ft..5 ft step 0 ft", "does not lead"),
        ("L=1 ft..5 ft", "no step"),
        ("l=1 ft..5 ft step 1 ft", "Did you mean L?"),
    ],
)
def test_a_faulty_range(sheet, vary, words):
    result = command("sweep", sheet, "--vary", vary)
    assert result.exit_code == 2 and words in result.stderr


TABLES = {
    "units in the heading": "Mark,w [klf],L [ft]\nB1,1.5,12.5\nB2,2,20\n",
    "round brackets": 'Mark,w (plf),L (in)\nB1,1500,150\nB2,"2,000",240\n',
    "units in the cells": "Mark,w,L\nB1,1.5 klf,12'-6\"\nB2,2000 plf,6.096 m\n",
    "semicolons": "Mark;w [klf];L [ft]\nB1;1,5;12,5\nB2;2;20\n",
    "grouped": "Mark;w [plf];L [ft]\nB1;1.500;12,5\nB2;2.000,0;20\n",
    "stated": "sep=;\nMark;w [klf];L [ft]\nB1;1,5;12,5\nB2;2;20\n",
    "tabs": "Mark\tw [klf]\tL [ft]\r\nB1\t1.5\t12 1/2\r\nB2\t2\t20\r\n",
    "title and gaps": "Beams,,\n\nMark, w [klf] ,L [ft],\n,,\nB1,1.5,12.5,\n\nB2,2,20,\n,,\n",
    "total": "Mark,w [klf],L [ft]\nB1,1.5,12.5\nB2,2,20\nTotal,3.5,32.5\n",
    "row of units": "Mark,w,L\n,klf,ft\nB1,1.5,12.5\nB2,2,20\n",
}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("name", TABLES)
def test_a_schedule_however_saved(sheet, name, encoding):
    table = sheet.with_name("poutres é.csv")
    table.write_bytes(TABLES[name].replace("B1", "Bé").encode(encoding))
    rows = rows_of(command("sweep", sheet, "--table", table, "--show", "M"))
    assert [row["Mark"] for row in rows] == ["Bé", "B2"]
    assert [float(row["M [kip*ft]"]) for row in rows] == pytest.approx([1.5 * 12.5**2 / 8, 100])


def test_a_bad_row_is_reported_by_number_and_the_rest_go_on(sheet):
    lines = ["Mark,L [ft]", "a,zero", "b,0", "c,10", "d,3 kip", "e,", "f,=1+1", "g,1,200", "h,2*5"]
    result = command("sweep", sheet, "--table", write(sheet.with_name("t.csv"), "\n".join(lines)))
    assert [row["verdict"] for row in rows_of(result)] == ["error", "error", "pass", *["error"] * 5]
    assert result.exit_code == 2
    assert "row 3: error: division by zero" in result.stderr and "row 4" not in result.stderr


def test_a_mark_that_could_be_either_is_never_guessed(sheet):
    table = write(sheet.with_name("t.csv"), "Mark;w [plf]\nB1;1,200\nB2;900\n")
    assert "--decimal" in command("sweep", sheet, "--table", table).stderr
    for decimal, load in (("comma", 1.2), ("point", 1200)):
        assert (
            float(
                rows_of(command("sweep", sheet, "--table", table, "--decimal", decimal))[0][
                    "w [plf]"
                ]
            )
            == load
        )


@pytest.mark.parametrize("heading", ["l", "Length [ft]", "W [klf]"])
def test_a_misspelt_column_is_not_taken_for_a_label(sheet, heading):
    result = command(
        "sweep", sheet, "--table", write(sheet.with_name("t.csv"), f"{heading},k\n12,1\n")
    )
    assert result.exit_code == 2 and "no such name" in result.stderr


def test_xlsx_in_and_out_and_text_never_becomes_a_formula(sheet):
    book = openpyxl.Workbook()
    for row in (
        ["Schedule"],
        [],
        ["Mark", "L [ft]"],
        ["x", 8],
        ["@B2", "4'-0\""],
        ["B3", datetime.date(2026, 3, 4)],
    ):
        book.active.append(row)
    book.active["A4"].value = "=1+1"
    book.active["A4"].data_type = "s"
    book.save(table := sheet.with_name("in.xlsx"))
    result = command(
        "sweep", sheet, "--table", table, "--show", "M", "-o", sheet.with_name("o.xlsx")
    )
    assert "row 6" in result.stderr and "date" in result.stderr
    written = openpyxl.load_workbook(sheet.with_name("o.xlsx")).active
    assert (written["A2"].value, written["A2"].data_type) == ("=1+1", "s")
    assert [written["C2"].value, written["C3"].value] == [8, 2]
    assert [row["Mark"] for row in rows_of(command("sweep", sheet, "--table", table))] == [
        "'=1+1",
        "'@B2",
        "B3",
    ]


@pytest.mark.parametrize(
    "ranges", [["L=5..20 ft step 5"], ["L=0..20 ft step 5", "w=1..2 klf step 1"]]
)
def test_a_plot_or_a_map(sheet, ranges):
    words = [word for text in ranges for word in ("--vary", text)]
    command("sweep", sheet, *words, "-o", sheet.with_name("p.svg"))
    assert all(
        text in sheet.with_name("p.svg").read_text(encoding="utf-8") for text in ("L (ft)", "Fails")
    )


def test_a_book_works_the_governing_row_in_full(tmp_path):
    out = tmp_path / "b.html"
    command(
        "sweep", EXAMPLES / "sculpture.md", "--table", EXAMPLES / "sculpture-sites.csv", "-o", out
    )
    text = out.read_text(encoding="utf-8")
    assert (
        "1 of 3 rows FAIL" in text and "Row 4, which governs" in text and "Set to 110 mph" in text
    )


def test_a_sheet_holds_a_table():
    text = sheet_text(BEAM) + "```sweep\nvary: L=[4 ft, 20 ft]\nshow: M\n```"
    lines = [line.split() for line in str(calcbook.loads(text).solve()).splitlines()]
    assert ["2", "20", "50", "Flexure", "1.667", "**", "FAIL", "**"] in lines


def test_progress_is_reported_in_step_with_the_rows():
    calls = []
    calcbook.loads(sheet_text(BEAM)).sweep(
        {"L": "1..100000 ft step 1"}, progress=lambda *done: calls.append(done)
    )
    assert len(calls) > 1 and calls == sorted(calls) and calls[-1] == (100_000, 100_000)


def test_a_sheets_own_schedule_counts_toward_its_verdict(sheet):
    write(sheet.with_name("t.csv"), "Tag,L [ft],Weight\nA,3/4,1\nB,x,1\nC,90,1\n")
    write(sheet, sheet_text(BEAM) + "```sweep\ntable: t.csv\n```")
    result = command("build", sheet, "-o", sheet.with_suffix(".html"))
    assert result.exit_code == 1 and "2 of the scheduled rows NOT passed" in result.stdout
    notes = " ".join(note.text for note in calcbook.load(sheet).solve().notes)
    assert all(words in notes for words in ("Row 3 was not", "Row 4 FAILS", "Tag and Weight"))


def test_an_edge_may_be_far_in_some_rows(tmp_path):
    call = 'p = code.anchor(kind = "headed", h_ef = 4 in, f_c = 4 ksi)'
    sheet = calcbook.loads(sheet_text(call, "aci318-19"))
    table = write(tmp_path / "t.csv", "p.c_left [in]\nfar\n1-1/2\n")
    assert list(sheet.sweep(table=table, show="p.psi_ed_N")["p.psi_ed_N"]) == pytest.approx(
        [1, 0.775]
    )
    with pytest.raises(calcbook.CalcError, match=r"Did you mean p\.f_c"):
        sheet.sweep(table=write(table, "p.c_left [in],f_c\n2,3000\n"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Mark,L [ft]\n,in\nA,20\n", "headed ft, but the row under it says in"),
        ("Mark,L [ft]\nA,20\nMark,L [in]\nB,20\n", "t.csv:3: error: the headings change"),
        ('L [ft],w [klf]\n"1,5",1.250\n2.125,2.375\n', "--decimal"),
        ("L [ft]\n#DIV/0!\n2\n", "error #DIV/0!"),
    ],
)
def test_a_table_that_contradicts_itself_is_refused(sheet, text, words):
    result = command("sweep", sheet, "--table", write(sheet.with_name("t.csv"), text))
    assert result.exit_code == 2 and words in result.stderr


@pytest.mark.parametrize("heading", ["r", "r [%]"])
def test_a_percentage_cell_counts_as_it_is_shown(tmp_path, heading):
    book = openpyxl.Workbook()
    for row in ([heading], [0.25]):
        book.active.append(row)
    book.active["A2"].number_format = "0%"
    book.save(table := tmp_path / "t.xlsx")
    sheet = write(tmp_path / "s.md", sheet_text("r = 5 %\ncheck r <= 10 %"))
    assert float(rows_of(command("sweep", sheet, "--table", table))[0]["ratio"]) == 2.5


def test_an_item_with_a_total_load_is_worked(sheet):
    table = write(sheet.with_name("t.csv"), "Mark,Load,L [ft]\nA,Live,1\nA,Total,100\n")
    rows = rows_of(command("sweep", sheet, "--table", table))
    assert [row["verdict"].lower() for row in rows] == ["pass", "fail"]


def test_a_total_that_is_left_out_is_noted(sheet):
    write(sheet.with_name("t.csv"), "Mark,L [ft]\nA,1\nSubtotal,100\nB,2\n")
    write(sheet, sheet_text(BEAM) + "```sweep\ntable: t.csv\n```")
    with pytest.warns(UserWarning, match="row 3"):
        calcbook.load(sheet).sweep(table=sheet.with_name("t.csv"))
    calculation = calcbook.load(sheet).solve()
    assert calculation.ok and any("Row 3 is marked as a total" in n.text for n in calculation.notes)


def test_a_batch_of_rows_is_freed_without_the_garbage_collector():
    """The command line seldom collects, so a cycle would keep every batch's arrays."""
    sculpture = calcbook.load(EXAMPLES / "sculpture.md")
    gc.collect()
    gc.disable()
    try:
        sculpture.sweep({"h_ef": "4..6 in step 0.5"}, show="F_w")
        assert not [each for each in gc.get_objects() if type(each) is ArraySolver]
    finally:
        gc.enable()
