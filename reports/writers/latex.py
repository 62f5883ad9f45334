"""A document as LaTeX. The macros that it uses are defined in the template style.tex.j2."""

from collections.abc import Sequence
from pathlib import Path

import pylatex
from pylatex import Command, NoEscape, Package

from ..document import (
    Asset,
    Attachment,
    Badge,
    Block,
    Calculation,
    Callout,
    Display,
    Document,
    Heading,
    Inline,
    Inlines,
    Item,
    Link,
    Listing,
    Math,
    PageBreak,
    Pages,
    Paragraph,
    Picture,
    Styled,
    Subhead,
    Table,
)
from ..formulas.tex_math import tex_math
from ..formulas.tex_text import tex_text
from ..svg import without_svg
from ..wording import with_symbols
from .fitting import fitted
from .fitting_tables import fitted_table, is_short
from .templates import PAGE_WIDTHS, listing_lines, picture_width, render, title_values
from .text import breakable

_PACKAGES = (
    "amsmath",
    "amssymb",
    "array",
    "graphicx",
    "xcolor",
    "colortbl",
    "fancyhdr",
    "refcount",
)
_STYLES = {"strong": r"\textbf", "emphasis": r"\emph", "code": r"\texttt", "muted": r"\calcmuted"}
_ALIGN = {"left": r"\raggedright", "center": r"\centering", "right": r"\raggedleft"}
# A list's indent must leave room for its text.
_DEEPEST_ITEM = 8
# An office's copy of the style may be older than these macros.
_FOR_OLDER_STYLES = r"""\providecommand{\calcwarn}{\calcfail}
\providecommand{\calcleadin}{\calcparagraph}
\providecommand{\calcinlineresult}[1]{#1}
\providecommand{\calcinlineremark}[1]{#1}"""


def _text(text: str) -> str:
    return r"\allowbreak{}".join(map(tex_text, breakable(text)))


def _macro(name: str, *arguments: object) -> str:
    return f"\\calc{name}" + "".join(f"{{{argument}}}" for argument in arguments)


class LatexWriter:
    """`folder` is where the .tex file will find its pictures; `assets` collects them."""

    def __init__(self, document: Document, folder: str, templates: Path | None = None) -> None:
        self.document, self.folder, self.templates = document, folder, templates
        self.assets: dict[str, Asset] = {}
        self._depth = 0

    def source(self) -> str:
        document = self.document
        paper = {"letter": "letterpaper", "a4": "a4paper"}[document.paper]
        tex = pylatex.Document(
            documentclass="article",
            document_options=["10pt", paper],
            inputenc=None,
            page_numbers=False,
            indent=True,
        )
        # The style numbers the pages itself: pylatex's way needs lastpage, which a small TeX lacks.
        tex.preamble.clear()
        tex.clear()
        tex.packages |= [Package(name) for name in _PACKAGES]
        values = title_values(document, _text, self._inlines)
        values["logo"] = self._file(document.logo) if document.logo else ""
        values["pdf_title"] = _bookmark(document.fields.get("title", ""))
        for name in ("style.tex.j2", "title_block.tex.j2"):
            tex.preamble.append(NoEscape(render(name, self.templates, **values)))
        tex.preamble.append(NoEscape(_FOR_OLDER_STYLES))
        if document.cover:
            tex.append(NoEscape(render("cover.tex.j2", self.templates, **values)))
        tex.append(NoEscape(self._blocks(document.blocks)))
        tex.append(Command("label", "last"))
        return str(tex.dumps()) + "\n"

    def _file(self, asset: Asset) -> str:
        asset = without_svg(asset, "pdf")
        self.assets[asset.name] = asset
        return f"{self.folder}/{asset.name}"

    def _blocks(self, blocks: Sequence[Block]) -> str:
        return "\n".join(map(self._block, blocks))

    def _block(self, block: Block) -> str:
        match block:
            case Calculation():
                return "\n".join(map(self._calculation, fitted(block)))
            case Heading():
                level, title = min(block.level, 3), self._inlines(block.content)
                if block.anchor:
                    title = _macro("bookmark", level, block.anchor, _bookmark(block.title)) + title
                return r"\clearpage" * block.new_page + _macro("heading", level, title)
            case PageBreak():
                return r"\clearpage"
            case Paragraph():
                return _macro(
                    "leadin" if block.leads else "paragraph", self._inlines(block.content)
                )
            case Subhead():
                head = _macro("subhead", self._inlines(block.content), _text(block.source))
                return head if block.content else _macro("rule")
            case Callout():
                return _macro(block.tone, _text(block.label), self._inlines(block.content))
            case Item():
                self._depth += 1
                inner = self._blocks(block.blocks)
                self._depth -= 1
                marker = tex_text(block.marker)
                if self._depth >= _DEEPEST_ITEM:
                    return rf"\par\leavevmode{{}}{marker}\enspace{{}}{inner}"
                return _macro("item", marker, inner)
            case Listing():
                lines = (tex_text(line).replace(" ", "~") for line in listing_lines(block.text))
                return "\n".join(_macro("listing", line) for line in lines)
            case Display():
                return "\n".join(_macro("display", tex_math(line)) for line in block.lines)
            case Table():
                return "\n".join(map(self._table, fitted_table(block)))
            case Picture():
                room = PAGE_WIDTHS[self.document.paper] - 18 * self._depth
                size = f"{picture_width(block.asset, room)}pt"
                picture = _macro("picture", size, self._file(block.asset), _text(block.caption))
                return picture + self._blocks(block.asset.callouts)
            case Attachment():
                file, pages = self._file(block.asset), range(1, block.pages + 1)
                return "\\clearpage\n".join(_macro("attached", file, page) for page in pages)

    def _calculation(self, block: Calculation) -> str:
        lines = [
            _macro(
                line.role, tex_math(line.lead) if line.lead else "", line.sign, tex_math(line.box)
            )
            for line in block.lines
        ]
        if block.verdict is not None:
            lines[-1] += _macro("tag", self._inline(Badge(block.verdict)))
        elif block.tag:
            lines[-1] += _macro("tag", _macro("muted", _text(block.tag)))
        lines += [_macro("stepnote", self._inlines(note)) for note in block.notes]
        name = {None: "step" if lines[1:] else "input", True: "check", False: "failedcheck"}
        about = (
            block.anchor,
            self._inlines(with_symbols(block.description)),
            _text(block.citation),
        )
        return _macro(name[block.verdict], *about, "".join(f"%\n  {line}" for line in lines))

    def _table(self, table: Table) -> str:
        total = sum(column.share for column in table.columns)
        spec = "".join(
            rf">{{{_ALIGN[c.align]}\arraybackslash}}p{{\calcshare{{{c.share / total:.4f}}}}}"
            for c in table.columns
        )
        heads = (rf"\textbf{{{self._inlines(column.heading)}}}" for column in table.columns)
        head = _macro("heads", " & ".join(heads)) if table.headed else ""
        rows = []
        for row in table.rows:
            cells = [_macro("cell", self._inlines(cell)) for cell in row.cells]
            cells[0] += _macro("anchor", row.anchor) if row.anchor else ""
            rows.append((rf"\rowcolor{{{row.tone}}}" if row.tone else "") + " & ".join(cells))
        rows[-1:] = [row + r"\\\hline" * table.headed for row in rows[-1:]]
        if is_short(table):
            grid = pylatex.Tabular("l" * len(table.columns))
            grid.arguments = pylatex.base_classes.Arguments(NoEscape(spec))
            grid.append(NoEscape(head + "\\\\\n".join(rows)))
            return _macro("shorttable", grid.dumps())
        return _macro("longtable", spec, head, "".join(f"%\n{_macro('row', row)}" for row in rows))

    def _inlines(self, content: Inlines) -> str:
        return "".join(map(self._inline, content))

    def _inline(self, part: Inline) -> str:
        match part:
            case str():
                return _text(part)
            case Math():
                return rf"\calcmath{{{tex_math(part.box)}}}"
            case Styled():
                return f"{_STYLES[part.style]}{{{self._inlines(part.content)}}}"
            case Link():
                return rf"\hyperlink{{{part.anchor}}}{{{self._inlines(part.content)}}}"
            case Pages():
                pages = _macro("pages", ",".join(part.anchors))
                return _text(part.before) + pages + _text(part.after)
            case Badge():
                return r"\calcpass{}" if part.ok else r"\calcfailure{}"
        return r"\leavevmode\newline{}"


def _bookmark(title: str) -> str:
    """Text for the PDF's outline, by code point, so that no character can be a command."""
    printable = (char for char in title[:200] if char.isprintable())
    return "".join(
        c if c.isascii() and (c.isalnum() or c in " .,:") else rf"\unichar{{{ord(c)}}}"
        for c in printable
    )
