"""The Word file: what is in it, and what LibreOffice makes of it."""

import io
import math
import re
import subprocess
import unicodedata
import zipfile
from dataclasses import replace
from pathlib import Path

import docx
import pdfplumber
import pikepdf
import pytest
from openxml_audit import OpenXmlValidator
from pikepdf import Dictionary, Name
from PIL import Image

import calcbook
from calcbook.reports.document import (
    Asset,
    Calculation,
    Display,
    Document,
    Heading,
    Line,
    Math,
    PageBreak,
    Paragraph,
    Picture,
)
from calcbook.reports.formulas.boxes import Fenced, Figure, Row, Word
from calcbook.reports.formulas.notation import operator, symbol
from calcbook.reports.output import write_document
from helpers import EXAMPLES, command, sheet_text, write

TEXT = "R&D <w:p> 100% café ≤"
TERMS = " + ".join(f"{n}*W_load" for n in range(1, 16))
ROWS = "\n".join(f"| B{n} | {n} |" for n in range(90))
AWKWARD = f"""---
title: {TEXT}
firm: Müller & Søn
job: 2020.180
logo: logo.png
paper: a4
append: [maker.pdf]
---
# Loads

Prose {TEXT}. Bell\x07and\x0bthe\x1brest. Math $\\frac{{a^2}}{{b_1}}$, **bold** and `code`.

- First
  1. Nested

> Quoted

| Mark | Load |
|---|--:|
{ROWS}

![The caption](logo.png)

## Working

```calc
W_load = 1234.5 lb  # Note {TEXT}
total = {TERMS}
huge = sqrt(({TERMS}) * ({TERMS}) / (1 + 2))
size = abs(-3 ft) + ceil(2.5) * 1 ft - floor(1.5) * 1 ft
left = -size / 2
mark = "a {{b}} % ## c"
f'_c = 4000 psi
tall = {" + ".join(["W_load"] * 40)}
check 1000.4 lb <= 1 kip  # Barely
```
"""
SVG = b"""<svg xmlns="http://www.w3.org/2000/svg" width="80" height="40">
<rect width="80" height="40" fill="#00f"/></svg>"""


def by_hand():
    """What no sheet above gives."""
    marks = [replace(symbol("x_c"), accent=mark) for mark in ("bar", "dot", "ddot", "hat")]
    plus = operator("+")
    chain = Row([*(part for mark in marks for part in (mark, plus)), Fenced(Row([]))])
    blocks = [
        PageBreak(),
        Paragraph(["One\0\ud800\uffff"]),
        PageBreak(),
        PageBreak(),
        Calculation("a", "", "", [Line(symbol("y"), "=", chain)]),
        Display([Row([plus, Word('a"b\\'), plus]), Figure("2.5e-7", "in^2")]),
        Paragraph([Math(marks[0])]),
        Picture(Asset(SVG, "svg", 60, 30), "Sketch\x01"),
        PageBreak(),
        Heading(1, ["Three"], "Three", "h", new_page=True),
        PageBreak(),
    ]
    return Document({"title": "By\x02hand"}, blocks)


def green_pages(path):
    """Under a red layer that is off."""
    with pikepdf.new() as pdf:
        off = pdf.make_indirect(Dictionary(Type=Name.OCG, Name="off"))
        pdf.Root.OCProperties = Dictionary(OCGs=[off], D=Dictionary(OFF=[off]))
        for size in ((612, 792), (1224, 792)):
            page = pdf.add_blank_page(page_size=size)
            page.Resources = Dictionary(Properties=Dictionary(Off=off))
            page.Contents = pdf.make_stream(
                b"0 1 0 rg 0 0 1224 792 re f /OC /Off BDC 1 0 0 rg 0 0 1224 792 re f EMC"
            )
        pdf.save(path)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("word")
    Image.new("RGB", (120, 60), "red").save(folder / "logo.png")
    green_pages(folder / "maker.pdf")
    command("build", write(folder / "awkward.md", AWKWARD), "-o", folder / "awkward.docx")
    command("build", EXAMPLES / "pole-sign.md", "-o", folder / "sign.docx")
    write_document(by_hand(), folder / "hand.docx")
    return folder


class Converted:
    def __init__(self, path):
        with pdfplumber.open(path) as pdf:
            texts = (page.extract_text(use_text_flow=True) for page in pdf.pages)
            self.pages = [folded(text) for text in texts]
            self.size = round(pdf.pages[0].width), round(pdf.pages[0].height)
            self.margin = min(p.width - c["x1"] for p in pdf.pages for c in p.chars)
        self.path, self.text = path, "".join(self.pages)

    def page_of(self, text):
        return next(n for n, page in enumerate(self.pages, 1) if folded(text) in page)

    def shows(self, colour, number):
        with pdfplumber.open(self.path) as pdf:
            image = pdf.pages[number - 1].to_image(40).original.convert("RGB")
        return any(math.dist(colour, found) < 20 for _, found in image.getcolors(1 << 20))


def folded(text):
    return re.sub(r"[\s\u200b]", "", unicodedata.normalize("NFKC", text))


@pytest.fixture(scope="module")
def books(folder, soffice):
    files = sorted(folder.glob("*.docx"))
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    words = [soffice, profile, "--headless", "--convert-to", "pdf", "--outdir", folder, *files]
    subprocess.run(words, check=True, capture_output=True, timeout=600)
    return {file.stem: Converted(file.with_suffix(".pdf")) for file in files}


def part(path, name="word/document.xml"):
    with zipfile.ZipFile(path) as archive:
        return archive.read(name).decode()


def test_libreoffice_shows_the_book(books):
    sign, awkward, hand = books["sign"], books["awkward"], books["hand"]
    assert (sign.size, awkward.size) == ((612, 792), (595, 842))
    for book in books.values():
        # LibreOffice's mark for a formula that it cannot read, and a field that has no value.
        assert "¿" not in book.text and "?" not in book.text
        assert book.margin > 54
        for number, page in enumerate(book.pages, 1):
            assert f"Page{number}of{len(book.pages)}" in page
    assert all("ExampleStructural" in page for page in sign.pages)
    assert sign.page_of("Engineer's stamp") == 1
    assert len(sign.pages) <= 6
    assert f"seebelow(p.{sign.page_of('in order of weight')})." in sign.text
    # 120 x 1,234.5 lb, which is only in an equation before the list of symbols.
    assert awkward.page_of("148,140 lb") < awkward.page_of("Symbol Meaning")
    for text in (f"Prose {TEXT}", "Bell and the rest", "Nested", "Quoted", "The caption", "FAIL"):
        assert folded(text) in awkward.text

    assert f"1Loads{awkward.page_of('Prose R&D')}" in awkward.pages[1]
    assert f"1.1Working{awkward.page_of('Note R&D')}" in awkward.pages[1]
    first, last = awkward.page_of("B0 0"), awkward.page_of("B89 89")
    assert first < last and "MarkLoad" in awkward.pages[last - 1]

    count = len(awkward.pages)
    assert awkward.page_of("Appendix 1: maker.pdf" + "calcbook") == count - 1
    assert all(awkward.shows((0, 255, 0), n) for n in (count - 1, count))
    assert [hand.page_of(text) for text in ("One", "Sketch", "Three")] == [1, 2, 3]
    assert len(hand.pages) == 3
    assert hand.shows((0, 0, 255), 2)


@pytest.mark.parametrize("name", ["awkward", "hand"])
def test_the_file_follows_the_schema(folder, name):
    result = OpenXmlValidator().validate(folder / f"{name}.docx")
    assert [str(error) for error in result.errors] == []


def test_styles_equations_and_references_are_words_own(folder):
    word, xml = docx.Document(folder / "awkward.docx"), part(folder / "awkward.docx")
    styles = {paragraph.text.split()[-1]: paragraph.style.name for paragraph in word.paragraphs
              if paragraph.text.strip()}  # fmt: skip
    assert (styles["Loads"], styles["Working"]) == ("Heading 1", "Heading 2")
    used = set(re.findall(r'<w:(?:p|r|tbl)Style w:val="(\w+)"', xml))
    assert used <= {style.style_id for style in word.styles}
    assert all(f"<m:{tag}>" in xml for tag in ("oMathPara", "f", "sSub", "sSup", "d"))
    placed = re.findall(r'<w:bookmarkStart [^>]*w:name="(\w+)"', xml)
    wanted = set(re.findall(r'(?:PAGEREF |w:anchor=")(\w+)', xml))
    assert wanted and wanted <= set(placed) and len(placed) == len(set(placed))
    assert "updateFields" in part(folder / "awkward.docx", "word/settings.xml")
    marks = re.findall('<m:chr m:val="(.)"', part(folder / "hand.docx"))
    assert marks == ["\u0305", "\u0307", "\u0308", "\u0302", "\u0305"]


def test_a_step_is_a_row_with_its_equation_on_one_line(sheet):
    write(sheet, sheet_text("a = 2 ft\nb = 3*a  # Width\nc = b/2  # Half"))
    command("build", sheet, "-o", "book.docx")
    tables = docx.Document("book.docx").tables
    table = next(table for table in tables if table.rows[-1].cells[0].text == "Half")
    about, working = table.rows[-2].cells
    (line,) = working.paragraphs
    assert about.text == "Width"
    assert folded(re.sub("<.*?>", "", line._p.xml)) == "b=3a=3×2ft=6ft"
    assert re.findall(r"<w:b/>.*?<m:t [^>]*>(.*?)<", line._p.xml, re.DOTALL) == ["6\u2009ft"]


def test_a_page_reference_names_its_section_until_word_has_numbered_the_pages(folder):
    tables = docx.Document(folder / "awkward.docx").tables
    checks = next(table for table in tables if table.cell(0, 0).text == "Check")
    assert checks.cell(1, len(checks.columns) - 1).text == "§1.1"
    assert ">?<" not in part(folder / "awkward.docx")


def test_the_same_sheet_gives_the_same_bytes(folder, tmp_path):
    command("build", folder / "awkward.md", "-o", tmp_path / "again.docx")
    assert (tmp_path / "again.docx").read_bytes() == (folder / "awkward.docx").read_bytes()
    with zipfile.ZipFile(tmp_path / "again.docx") as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}


@pytest.fixture
def sheet(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return write(Path("s.md"), sheet_text("a = 2 ft\nb = 3*a\ncheck b <= 9 ft"))


@pytest.mark.parametrize(
    "words",
    [
        ["run", "s.md"],
        ["trace", "s.md", "b"],
        ["sweep", "s.md", "--vary", "a=[1 ft, 2 ft]", "--show", "b"],
    ],
    ids=lambda words: words[0],
)
def test_other_commands_write_word(sheet, words):
    assert command(*words, "-o", "out.DOCX").exit_code == 0
    assert "6ft" in folded(re.sub("<.*?>", "", part("out.DOCX")))


def test_a_file_that_was_edited_is_kept(sheet):
    calculation = calcbook.load(sheet).solve()
    path = calculation.write("book.docx")
    calculation.write(path)
    word, edited = docx.Document(path), io.BytesIO()
    word.add_paragraph("My own words")
    word.save(edited)
    for content in (edited.getvalue(), b"locked with a password"):
        path.write_bytes(content)
        assert "Nothing was written" in command("build", sheet, "-o", path).output
        assert path.read_bytes() == content


@pytest.mark.parametrize("owner, step", [(Path, "replace"), (zipfile, "ZipFile")])
def test_a_file_that_is_open_in_word_is_kept(sheet, monkeypatch, owner, step):
    def locked(*_):
        raise PermissionError(13, "Access is denied")

    command("build", sheet, "-o", "book.docx")
    before = Path("book.docx").read_bytes()
    monkeypatch.setattr(owner, step, locked)
    result = command("build", sheet, "--set", "a=1 ft", "-o", "book.docx")
    assert result.exit_code == 2 and "close it there" in result.output
    assert Path("book.docx").read_bytes() == before
    assert sorted(path.name for path in Path().iterdir()) == ["book.docx", "s.md"]
