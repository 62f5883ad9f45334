"""A document as a Word file."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from ..assets import page_pictures
from ..document import (
    Attachment,
    Block,
    Calculation,
    Callout,
    Display,
    Document,
    Heading,
    Item,
    Listing,
    PageBreak,
    Paragraph,
    Picture,
    Subhead,
    Table,
    TableRow,
)
from ..formulas.omml import GREY
from .fitting_tables import fitted_table, is_short
from .templates import picture_width
from .word_file import WordFile
from .word_frame import GAP, cover_page, framed, title_block
from .word_steps import displayed, steps
from .word_styles import FILLS
from .word_text import MUTED, STRONG, TextSetter
from .word_xml import BREAK, TAB, Cell, Cells, Layout, Look, lines, paragraph, run, table

_ITEM_INDENT, _DEEPEST_INDENT = 18.0, 144.0
# Left on an appended page for its heading, and for a title block that has grown.
_ABOVE_APPENDED = 70.0


def to_word(document: Document) -> bytes:
    file, text = WordFile(document), TextSetter(document.blocks)
    cover = cover_page(document, file, text)
    body = cover + _Setter(file, text).blocks(document.blocks, new_page=bool(cover))
    footer = paragraph(run(document.footer), Layout("Footer"))
    return file.saved(body or GAP, title_block(document, file), footer, text.refers_to_pages)


def _grouped(blocks: Sequence[Block]) -> Iterator[Block | list[Calculation]]:
    """Steps that follow one another share a table."""
    for are_steps, group in groupby(
        blocks, lambda b: isinstance(b, Calculation) and b.verdict is None
    ):
        if are_steps:
            yield [block for block in group if isinstance(block, Calculation)]
        else:
            yield from group


class _Setter:
    """Sets blocks at one indent."""

    def __init__(self, file: WordFile, text: TextSetter, indent: float = 0) -> None:
        self.file, self.text, self.indent, self.room = file, text, indent, file.width - indent

    def blocks(self, blocks: Sequence[Block], new_page: bool = False) -> str:
        """A page break belongs to what follows it, so none leaves an empty page."""
        parts: list[str] = []
        for block in _grouped(blocks):
            if isinstance(block, PageBreak):
                new_page = new_page or bool(parts or self.indent)
                continue
            if new_page and isinstance(block, Heading):
                block = replace(block, new_page=True)
            elif new_page:
                parts.append(paragraph("", Layout("Gap", keep=True, new_page=True)))
            new_page, xml = False, self._block(block)
            if xml.startswith("<w:tbl>") and parts and not parts[-1].endswith(GAP):
                parts.append(paragraph("", Layout("Gap", keep=True)))
            parts.append(xml + GAP if xml.endswith("</w:tbl>") else xml)
        return "".join(parts)

    def _paragraph(self, content: str, layout: Layout) -> str:
        return paragraph(content, replace(layout, indent=self.indent))

    def _block(self, block: Block | list[Calculation]) -> str:
        text = self.text
        match block:
            case list():
                return steps(block, text, self.indent, self.room)
            case Calculation():
                return steps([block], text, self.indent, self.room)
            case Heading():
                layout = Layout(f"Heading{min(block.level, 3)}", new_page=block.new_page)
                return self._paragraph(text.bookmark(block.anchor) + text.of(block.content), layout)
            case Paragraph():
                layout = Layout("Step", keep=True) if block.leads else Layout("BodyText")
                return self._paragraph(text.of(block.content), layout)
            case Subhead() if not block.content:
                return self._paragraph("", Layout("Rule"))
            case Subhead():
                words = text.of(block.content, STRONG) + TAB + run(block.source, MUTED)
                return self._paragraph(words, Layout("Subhead", right_tab=self.file.width))
            case Callout():
                words = run(f"{block.label}\u2003", STRONG) + text.of(block.content)
                if block.tone == "note":
                    return self._paragraph(words, Layout("Warning"))
                return framed(words, block.tone, self.indent, self.room)
            case Item():
                return self._item(block)
            case Listing():
                listed = BREAK.join(map(run, block.text.expandtabs(4).split("\n")))
                return self._paragraph(listed, Layout("Listing"))
            case Display():
                return displayed(block, self.indent, self.room)
            case Table():
                return GAP.join(map(self._table, fitted_table(block)))
            case Picture():
                return self._picture(block)
            case Attachment():
                return self._attachment(block)
            case PageBreak():
                return ""

    def _item(self, item: Item) -> str:
        inner = _Setter(self.file, self.text, min(self.indent + _ITEM_INDENT, _DEEPEST_INDENT))
        if not item.marker:
            return inner.blocks(item.blocks)
        rest, words = list(item.blocks), ""
        if rest and isinstance(first := rest[0], Paragraph):
            rest, words = rest[1:], self.text.of(first.content)
        layout = Layout("List", indent=inner.indent, hanging=_ITEM_INDENT)
        return paragraph(run(item.marker) + TAB + words, layout) + inner.blocks(rest)

    def _picture(self, block: Picture) -> str:
        asset, caption = block.asset, block.caption
        picture = self.file.picture(asset, max(picture_width(asset, self.room), 0.1), caption)
        parts = [self._paragraph(picture, Layout("Picture", keep=bool(caption)))]
        parts += [self._paragraph(run(caption), Layout("Caption"))] if caption else []
        return "".join(parts) + self.blocks(asset.callouts)

    def _attachment(self, block: Attachment) -> str:
        pages = page_pictures(block, self.room, self.file.height - _ABOVE_APPENDED)
        return "".join(
            self._paragraph(
                self.file.picture(page, page.width, f"Page {number} of {block.title}"),
                Layout("Picture", new_page=number > 1),
            )
            for number, page in enumerate(pages, 1)
        )

    def _table(self, block: Table) -> str:
        total = sum(column.share for column in block.columns)
        widths = [self.room * column.share / total for column in block.columns]
        kept = len(block.rows) - 1 if is_short(block) else 0
        rows = [self._row(block, row, index < kept) for index, row in enumerate(block.rows)]
        if block.headed:
            headings = TableRow([column.heading for column in block.columns])
            rows.insert(0, self._row(block, headings, bool(rows), heading=True))
        rules = lines(["top", "bottom"], 0.5) if block.headed else ""
        return table(widths, rows, rules, self.indent) if rows else ""

    def _row(self, block: Table, row: TableRow, keep: bool, heading: bool = False) -> Cells:
        look = Look(bold=heading, colour=GREY if row.tone == "muted" else "")
        edges = lines(["bottom"], 0.5) if heading else ""
        cells = []
        for column, content in zip(block.columns, row.cells, strict=True):
            words = self.text.bookmark(row.anchor) + self.text.of(content, look)
            layout = Layout("TableText", keep=keep, align=column.align)
            cells.append(Cell(paragraph(words, layout), FILLS.get(row.tone, ""), edges=edges))
        return Cells(cells, heading)
