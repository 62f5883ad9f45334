"""The book of a job of members, as its reader has it."""

import re

import docx
import pdfplumber
import pytest

import calcbook
from helpers import EXAMPLES, printed

HOUSE = EXAMPLES / "house.md"


@pytest.fixture(scope="module")
def house():
    return calcbook.load(HOUSE).solve()


def marks():
    return re.findall(r"^(\w+) = design\.(\w+)", HOUSE.read_text("utf-8"), re.MULTILINE)


def test_the_house_is_short_and_sound(house):
    fences = re.findall(r"```calc\n(.*?)```", HOUSE.read_text("utf-8"), re.DOTALL)
    assert len(marks()) >= 16 and len("".join(fences).splitlines()) < 120
    assert house.ok and not [note for note in house.notes if note.level == "warning"]


def test_the_roofs_snow_reaches_the_centre_footing(house):
    # The leeward slope's 45 psf, on the 14 ft by 20 ft that the post carries.
    assert house["F2.R"]["S.unbalanced"].to("lb").magnitude == pytest.approx(45 * 14 * 20)


def test_each_member_starts_a_page_and_takes_one_or_two(house, tmp_path, pdf_engine):
    with pdfplumber.open(house.write(tmp_path / "h.pdf", pdf_engine=pdf_engine)) as pdf:
        pages = [page.extract_text(x_tolerance=1.5) for page in pdf.pages]
    assert len(pages) < 40
    starts = [next(i for i, p in enumerate(pages) if f"\n{mark}: " in p) for mark, _ in marks()]
    end = next(i for i, page in enumerate(pages) if i > starts[-1] and "\nSymbols\n" in page)
    for (mark, kind), first, after in zip(marks(), starts, [*starts[1:], end], strict=True):
        simple = kind in ("wood_beam", "wood_post") or mark == "F3"
        assert 1 <= after - first <= (1 if simple else 2), mark
        assert re.search(rf"^{mark} .* {first + 1}$", pages[1], re.MULTILINE), mark


def test_word_and_html_have_the_schedule_and_the_working(house, tmp_path):
    tables = docx.Document(house.write(tmp_path / "h.docx")).tables
    word = " ".join(cell.text for table in tables for row in table.rows for cell in row.cells)
    html = house.write(tmp_path / "h.html").read_text("utf-8")
    for words in ("Size and material", "5.125x15 24F-V4", "Bending, sagging", "0.7S (unbalanced)"):
        assert words in word and words in html


def test_a_page_has_the_combination_the_factors_and_the_numbers():
    calc = """B = design.wood_beam(length = 10 ft, species = "DF-L", grade = "No.2", size = "2x10",
        l_u = 0, l_b = 3 in, member = "floor", self_weight = false,
        loads = [uniform(load(D = 30 plf, L = 20 plf, S = 70 plf))])"""
    page = " ".join(printed(calc, front="codes: ibc-2021\n").partition("Summary")[0].split())
    # 100 plf on 10 ft, and 900 psi times 1.15 and 1.1.
    for words in ("D + S", "C_D = 1.15", "C_F = 1.1", "1250 lb*ft", "1139 psi", "Eq. 3.3-2"):
        assert words in page.replace("\xa0", " ")
    assert page.count("b * d^2 / 6") == 1


def test_a_greatest_value_works_only_the_row_that_it_chooses():
    text = printed("x = [1, 2, 9, 4, 5, 6, 7]*1 ft\ny = max(x^2/(3 ft) + 1 ft)")
    assert "(9 ft)^2" in text and "(7 ft)^2" not in text and "item 3" in text


@pytest.mark.parametrize(
    ("load", "added"), [("3000 lb", "3000 lb + 600 lb"), ("3 kip", "3 kip + 0.6 kip")]
)
def test_a_footings_weight_is_added_in_the_unit_of_its_load(load, added):
    calc = f"""F = design.pad_footing(P = load(D = {load}), c = 6 in, B = 2 ft, h = 12 in,
        f_c = 2500 psi, q_a = 1500 psf)"""
    assert added in " ".join(printed(calc, front="codes: ibc-2021\n").split())
