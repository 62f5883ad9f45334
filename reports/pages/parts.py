"""Pieces that several pages share."""

import hashlib

from ...engine.explaining.solution import Solution
from ...engine.reading.front_matter import TEXTS
from ...engine.version import VERSION
from ..assets import read_picture
from ..document import Block, Column, Document, Heading, Paragraph, Styled, Table, TableRow
from ..wording import with_symbols

FOOTER = f"calcbook {VERSION}"
PAGE_COLUMN = Column(["Page"], 7, "right", paged=True)
CAUTION = (
    "The built-in equations were compiled from public secondary sources and were not checked"
    " against licensed copies of the standards. They replace neither the standards nor the"
    " judgement of the engineer."
)


def part(title: str, level: int = 2) -> Heading:
    return Heading(level, with_symbols(title), title, "")


def framed(solution: Solution, blocks: list[Block], title: str = "", depth: str = "") -> Document:
    """A document with this sheet's title block."""
    sheet, front = solution.sheet, solution.sheet.front
    fields = {key: front.text(key) for key in TEXTS}
    fields["title"] = ": ".join(filter(None, [fields["title"] or sheet.path.stem, title]))
    entry = front.values.get("logo")
    logo = read_picture(sheet.file(entry.text, entry.place), entry.place) if entry else None
    # By now the pictures and appendices have been read, so they are in the fingerprint.
    digest = hashlib.sha256(f"{VERSION} {depth} {solution.fingerprint}".encode()).hexdigest()
    footer = f"{FOOTER}, sheet, files and editions {digest[:16]}"
    return Document(fields, blocks, footer, front.text("paper", "letter"), logo, digest=digest)


def small_print(text: str) -> Block:
    """In the type of the tables."""
    return Table([Column([], 1)], [TableRow([with_symbols(text)])])


def muted(text: str) -> Block:
    return Paragraph([Styled("muted", with_symbols(text))])


def lead_in(text: str) -> Block:
    return Paragraph(with_symbols(text), leads=True)
