"""A document as Typst. The functions that it calls are defined in the template style.typ.j2."""

import re
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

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
from ..formulas.boxes import Box
from ..formulas.breaking import TONES, width
from ..formulas.typst_math import typst_math, typst_string
from ..wording import with_symbols
from .fitting import fitted
from .fitting_tables import fitted_table, is_short
from .templates import PAGE_WIDTHS, listing_lines, picture_width, render, title_values
from .text import breakable

_STYLES = {"strong": "strong", "emphasis": "emph", "code": "mono", "muted": "muted"}
# An office's copy of the style may be older than these functions. A newer one shadows them.
_FOR_OLDER_STYLES = """\
#let warn(label, body) = block(width: 100%, inset: 6pt, stroke: 1pt, [*#label* #body])
#let aside(body) = text(0.9em, body)
#let lead-in(body) = block(sticky: true, body)
#let takes-ems = false"""
_AFTER_THE_STYLE = "#let step = if takes-ems { step } else { (ems: (), ..rest) => step(..rest) }"
# Scripts and tables whose widths we cannot estimate.
_UNKNOWN_WIDTH = re.compile(r"[^\0-\u03ff\u2000-\u23ff]|#cells")


@lru_cache(maxsize=4096)
def _text(text: str) -> str:
    return "#box()".join(f"#{typst_string(part)};" for part in breakable(text)) if text else ""


def _math(box: Box | None) -> str:
    return "none" if box is None else f"${typst_math(box)}$"


def _ems(box: Box | None, spelled: str, role: str = "formula") -> str:
    if box is None:
        return "0"
    return "float.inf" if _UNKNOWN_WIDTH.search(spelled) else f"{width(box) * TONES[role]:.1f}"


def _anchor(anchor: str) -> str:
    return f"#metadata(none)<{anchor}>" if anchor else ""


class TypstWriter:
    """`assets` collects the files that must lie beside the source."""

    def __init__(self, document: Document, templates: Path | None = None) -> None:
        self.document, self.templates = document, templates
        self.assets: dict[str, Asset] = {}
        # Each has a name, since Typst then lays it out only once, however often it is printed.
        self._formulas: dict[str, str] = {}

    def source(self) -> str:
        document = self.document
        values = title_values(document, _text, self._inlines)
        values["logo"] = self._file(document.logo) if document.logo else ""
        values["pdf_title"] = typst_string(document.fields.get("title", ""))
        names = [
            "style.typ.j2",
            "title_block.typ.j2",
            *(["cover.typ.j2"] if document.cover else []),
        ]
        style, *parts = [render(name, self.templates, **values) for name in names]
        body = self._blocks(document.blocks)
        formulas = (f"#let {name} = inline-math({own})" for own, name in self._formulas.items())
        return "\n".join([_FOR_OLDER_STYLES, style, *formulas, *parts, _AFTER_THE_STYLE, body, ""])

    def _file(self, asset: Asset) -> str:
        self.assets[asset.name] = asset
        return typst_string(asset.name)

    def _blocks(self, blocks: Sequence[Block]) -> str:
        return "\n".join(map(self._block, blocks))

    def _block(self, block: Block) -> str:
        match block:
            case Calculation():
                return "\n".join(map(self._calculation, fitted(block)))
            case Heading():
                start = "#pagebreak(weak: true)\n" if block.new_page else ""
                options = (
                    f"level: {min(block.level, 3)}, bookmarked: {str(bool(block.anchor)).lower()}"
                )
                label = f"<{block.anchor}>" if block.anchor else ""
                return f"{start}#heading({options})[{self._inlines(block.content)}]{label}"
            case PageBreak():
                return "#pagebreak(weak: true)"
            case Paragraph():
                return (
                    f"#{'lead-in' if block.leads else 'paragraph'}[{self._inlines(block.content)}]"
                )
            case Subhead():
                return (
                    f"#subhead[{self._inlines(block.content)}][{_text(block.source)}]"
                    if block.content
                    else "#rule()"
                )
            case Callout():
                return f"#{block.tone}[{_text(block.label)}][{self._inlines(block.content)}]"
            case Item():
                return f"#item[{_text(block.marker)}][{self._blocks(block.blocks)}]"
            case Listing():
                return f"#listing({', '.join(map(typst_string, listing_lines(block.text)))})"
            case Display():
                return "\n".join(f"#shown({_math(line)})" for line in block.lines)
            case Table():
                return "\n".join(map(self._table, fitted_table(block)))
            case Picture():
                size = picture_width(block.asset, PAGE_WIDTHS[self.document.paper])
                picture = f"#picture({size}pt, {self._file(block.asset)})[{_text(block.caption)}]"
                return picture + self._blocks(block.asset.callouts)
            case Attachment():
                pages = range(1, block.pages + 1)
                return "\n#pagebreak()\n".join(
                    f"#attached({self._file(block.asset)}, {n})" for n in pages
                )

    def _calculation(self, block: Calculation) -> str:
        lines = ems = ""
        for line in block.lines:
            lead, formula = _math(line.lead), _math(line.box)
            lines += f'("{line.role}", {lead}, "{line.sign}", {formula}),'
            ems += f"({_ems(line.lead, lead)}, {_ems(line.box, formula, line.role)}),"
        verdict = "none" if block.verdict is None else str(block.verdict).lower()
        tag = f"[{_text(block.tag)}]" if block.tag else "none"
        citation = f"[{_text(block.citation)}]" if block.citation else "none"
        notes = "".join(f"[{self._inlines(note)}]," for note in block.notes)
        description = f"[{_anchor(block.anchor)}{self._inlines(with_symbols(block.description))}]"
        parts = f"{description}, {citation}, ({lines}), {tag}, {verdict}, ({notes})"
        return f"#step({parts}, ems: ({ems}))"

    def _table(self, table: Table) -> str:
        shares = "".join(f"{column.share}fr," for column in table.columns)
        aligns = "".join(f"{column.align}," for column in table.columns)
        heads = (
            "".join(f"[{self._inlines(c.heading)}]," for c in table.columns) if table.headed else ""
        )
        rows = []
        for row in table.rows:
            cells = [self._inlines(cell) for cell in row.cells]
            cells[0] = _anchor(row.anchor) + cells[0]
            rows.append(f'("{row.tone}", {", ".join(f"[{cell}]" for cell in cells)}),\n')
        whole = str(is_short(table)).lower()
        return f"#sheet({whole}, ({shares}), ({aligns}), ({heads}), ({''.join(rows)}))"

    def _inlines(self, content: Inlines) -> str:
        return "".join(map(self._inline, content))

    def _inline(self, part: Inline) -> str:
        match part:
            case str():
                return _text(part)
            case Math():
                # A root's bar would touch the line above.
                strut = "#box(height: 1.1em)" * ("sqrt(" in (spelled := _math(part.box)))
                name = self._formulas.setdefault(spelled, f"math-{len(self._formulas)}")
                return f"{strut}#{name};"
            case Styled():
                return f"#{_STYLES[part.style]}[{self._inlines(part.content)}]"
            case Link():
                return f"#link(<{part.anchor}>)[{self._inlines(part.content)}]"
            case Pages():
                labels = ", ".join(f"<{anchor}>" for anchor in part.anchors)
                return f"{_text(part.before)}#pages({labels});{_text(part.after)}"
            case Badge():
                return f"#badge({str(part.ok).lower()})"
        return "#linebreak()"
