"""What typst is spared, to save memory, must not show on the page."""

import pdfplumber
import pytest

from calcbook.reports.document import (
    Calculation,
    Column,
    Document,
    Line,
    Math,
    Pages,
    Paragraph,
    Table,
    TableRow,
)
from calcbook.reports.formulas.boxes import Figure, Operator, Row, Word
from calcbook.reports.formulas.notation import symbol
from calcbook.reports.output import write_document


def words_by_page(blocks, path):
    write_document(Document({}, blocks), path, "typst")
    with pdfplumber.open(path) as pdf:
        return [{word["text"]: word for word in page.extract_words()} for page in pdf.pages]


def table(count):
    columns = [Column(["Mark"], 1), Column(["Note"], 2), Column(["On"], 1, "right")]
    rows = [
        TableRow([[f"B{n}"], [], ["p", Pages([f"r{n}"])]], anchor=f"r{n}") for n in range(count)
    ]
    return Table(columns, rows)


def test_a_long_table_is_set_like_a_short_one(tmp_path):
    short, long = (words_by_page([table(n)], tmp_path / f"{n}.pdf") for n in (20, 150))
    for text in ("Mark", "B0", "B19"):
        for edge in ("x0", "top"):
            assert long[0][text][edge] == pytest.approx(short[0][text][edge], abs=0.1)
    assert long[0]["p1"]["x1"] == pytest.approx(short[0]["p1"]["x1"], abs=0.1)
    assert (
        len(long) > 1
        and sum(text[1:].isdigit() and text[0] == "B" for p in long for text in p) == 150
    )
    for number, page in enumerate(long, 1):
        assert "Mark" in page
        assert [text for text in page if text[0] == "p"] == [f"p{number}"]


@pytest.mark.parametrize("text", ["W" * 40, "ж" * 60])
def test_a_line_that_is_too_wide_is_shrunk(tmp_path, text):
    step = Calculation("a", "", "", [Line(symbol("y"), "=", Word(text))])
    (page,) = words_by_page([step], tmp_path / "wide.pdf")
    assert next(word for found, word in page.items() if text in found)["x1"] < 556


def test_figures_that_are_run_together_keep_their_signs_and_may_still_break(tmp_path):
    sizes = [Figure(str(size), "in") for size in range(101, 141)]
    product = Row([box for size in sizes for box in (Operator("*", "×"), size)][1:])
    quotient = Row([Figure("6", "ft"), Operator("/", "/"), Figure("2")])
    blocks = [Paragraph([Math(box)]) for box in (product, quotient, quotient)]
    (page,) = words_by_page(blocks, tmp_path / "run.pdf")
    assert max(word["x1"] for word in page.values()) < 556
    with pdfplumber.open(tmp_path / "run.pdf") as pdf:
        text = "".join(pdf.pages[0].extract_text().split())
    assert "×".join(f"{size.digits}in" for size in sizes) + "6ft/2" * 2 in text
