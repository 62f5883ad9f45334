"""What stands within a line in Word: text, links, page references and small mathematics."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..document import (
    Badge,
    Block,
    Calculation,
    Heading,
    Inline,
    Inlines,
    Item,
    Link,
    Math,
    Pages,
    Styled,
    Table,
)
from ..formulas.boxes import Box, Fenced, Mark, Operator, Row, Script, Symbol, Toned, Word
from ..formulas.omml import WORDED, atoms, omml
from .word_styles import ACCENT, ALARM, FILLS
from .word_xml import BREAK, PLAIN, Look, field, run, tag

MUTED, STRONG = Look("Muted"), Look(bold=True)


def badge(ok: bool) -> str:
    if ok:
        return run("\xa0OK\xa0", Look(bold=True, colour=ACCENT, size=9, fill=FILLS["strong"]))
    return run("\xa0FAIL\xa0", Look(bold=True, colour="FFFFFF", size=9, fill=ALARM))


def is_flat(box: Box, in_script: bool = False) -> bool:
    """Whether italics, subscripts and superscripts are enough to set it."""
    match box:
        case Row():
            return all(is_flat(item, in_script) for item in box.items)
        case Fenced():
            return is_flat(box.inner, in_script)
        case Script():
            scripts = [part for part in (box.above, box.below) if part]
            simple = not in_script and len(scripts) == 1 and is_flat(scripts[0], True)
            return simple and is_flat(box.base)
        case Symbol():
            return not (box.accent or (in_script and box.subscript))
        case Word() | Operator() | Mark():
            return True
    parts = [*atoms(box)]
    return parts != [box] and is_flat(Row(parts), in_script)


def as_text(box: Box, look: Look = PLAIN) -> str:
    """A flat formula in the type around it, with which it wraps and is searched."""
    return "".join(_atom(atom, look) for atom in atoms(box))


def _atom(box: Box, look: Look) -> str:
    match box:
        case Toned():
            toned = (
                replace(look, bold=True) if box.role == "result" else replace(look, style="Remark")
            )
            return as_text(Row(box.items), toned)
        case Symbol():
            name = "".join(box.letters).replace("φ", "ϕ") + box.marks
            below = run(box.subscript, replace(look, script="subscript"))
            return run(box.owner, look) + run(name, replace(look, italic=True)) + below
        case Script():
            script = replace(look, script="superscript" if box.above else "subscript")
            return as_text(box.base, look) + as_text(box.above or box.below or Row([]), script)
        case Fenced():
            opening, closing = run(box.name + box.marks[0], look), run(box.marks[1], look)
            return opening + as_text(box.inner, look) + closing
        case Operator() if not box.glyph:
            return run("\xa0", look)
        case Operator() if box.sign not in ("neg", "/"):
            return run(WORDED.get(box.glyph, f" {box.glyph} "), look)
        case Operator() | Mark():
            return run(box.glyph, look)
    assert isinstance(box, Word)
    return run(box.text, look)


def _sections(blocks: Sequence[Block], section: str = "") -> Iterator[tuple[str, str]]:
    """The anchor of each step and row, with the numbered section that it is in."""
    for block in blocks:
        match block:
            case Heading() if block.anchor:
                number = re.match(r"\d[\d.]*(?=\s)", block.title)
                section = f"§{number[0]}" if number else ""
            case Calculation():
                yield block.anchor, section
            case Table():
                yield from ((row.anchor, section) for row in block.rows)
            case Item():
                yield from _sections(block.blocks, section)


class TextSetter:
    """It numbers the anchors, since Word takes few names for a bookmark."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        self._sections = dict(_sections(blocks))
        self._numbers: dict[str, int] = {}
        self._placed: set[str] = set()
        self.refers_to_pages = False

    def _name(self, anchor: str) -> str:
        return f"_Ref{self._numbers.setdefault(anchor, len(self._numbers) + 1):09}"

    def bookmark(self, anchor: str) -> str:
        if not anchor or anchor in self._placed:
            return ""
        self._placed.add(anchor)
        name, number = self._name(anchor), self._numbers[anchor]
        return tag("bookmarkStart", id=number, name=name) + tag("bookmarkEnd", id=number)

    def of(self, content: Inlines, look: Look = PLAIN) -> str:
        return "".join(self._inline(part, look) for part in content)

    def _inline(self, part: Inline, look: Look) -> str:
        match part:
            case str():
                return run(part, look)
            case Math():
                return as_text(part.box, look) if is_flat(part.box) else omml(part.box)
            case Styled() if part.style == "strong":
                return self.of(part.content, replace(look, bold=True))
            case Styled() if part.style == "emphasis":
                return self.of(part.content, replace(look, italic=True))
            case Styled():
                return self.of(part.content, replace(look, style=part.style.title()))
            case Link():
                return tag("hyperlink", self.of(part.content, look), anchor=self._name(part.anchor))
            case Pages():
                return self._pages(part, look)
            case Badge():
                return badge(part.ok)
        return BREAK

    def _pages(self, pages: Pages, look: Look) -> str:
        """Only the first is given: which anchors share a page is not known here."""
        if not (anchors := [*dict.fromkeys(pages.anchors)]):
            return ""
        self.refers_to_pages = True
        meanwhile = self._sections.get(anchors[0]) or "→"
        first = field(rf"PAGEREF {self._name(anchors[0])} \h", look, meanwhile)
        before = pages.before or ("from\xa0" if anchors[1:] else "")
        return run(before, look) + first + run(pages.after, look)
