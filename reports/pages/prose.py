"""A sheet's Markdown as blocks."""

import re
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from itertools import zip_longest
from typing import Any
from urllib.parse import unquote

from ...engine.errors import Place, Refusal
from ...engine.explaining.book_order import Layout
from ...engine.formulas.literals import literal
from ...engine.keeping import kept
from ...engine.reading.fences import LISTINGS
from ...engine.reading.mentions import MENTION, is_tex_group, key_of
from ...engine.reading.sheet import ProseBlock
from ..assets import read_picture
from ..document import (
    Block,
    Column,
    Display,
    Inline,
    Inlines,
    Item,
    LineBreak,
    Listing,
    Math,
    PageBreak,
    Paragraph,
    Picture,
    Styled,
    Table,
    TableRow,
)
from ..formulas.breaking import broken
from ..formulas.notation import Notation
from ..formulas.typed_math import typed_math
from ..writers.text import inline_text
from .drawn import drawn_or_about, is_drawn
from .markdown import DEEPEST, parse

_STYLES = {"strong": "strong", "em": "emphasis"}
_ADDRESS = re.compile(r"^(?:[A-Za-z][\w+.-]*:|#|www\.)|\.[A-Za-z]\w{1,4}(?:[#/?]|$)")
_REFERENCE = re.compile(r"\[[^\[\]]+\]:")
_PAGE_BREAKS = (r"\newpage", r"\pagebreak")
_DISPLAY_WIDTH = 42


class Prose:
    """`heading` numbers a heading and enters it in the contents."""

    def __init__(
        self, block: ProseBlock, layout: Layout, heading: Callable[[int, Inlines], Block]
    ) -> None:
        self.block, self.layout, self.heading = block, layout, heading
        self._pictures: list[Picture] = []
        self._lines, self._line = block.text.split("\n"), 0

    def blocks(self) -> list[Block]:
        from markdown_it.tree import SyntaxTreeNode

        tokens = kept((Prose, self.block.text), None, partial(parse, self.block.text))
        for token in tokens:
            if token.level >= DEEPEST - 1 and token.map:
                # Markdown would skip whatever follows.
                self._line = token.map[0]
                raise Refusal("lists or quotations are nested too deeply", "", self._place(""))
        return self._blocks(SyntaxTreeNode(tokens))

    def _place(self, typed: str) -> Place:
        """Where `typed` next stands, from the start of the block in hand."""
        rows = range(self._line, len(self._lines))
        row = next((row for row in rows if typed in self._lines[row]), self._line)
        text, start = self._lines[row], self.block.place
        return Place(start.file, start.line + row, text.find(typed) + 1, text)

    def _blocks(self, parent: Any) -> list[Block]:
        blocks: list[Block] = []
        for node in parent.children:
            self._line = node.map[0] if node.map else self._line
            blocks += self._block(node)
            blocks += self._pictures
            self._pictures = []
        return blocks

    def _block(self, node: Any) -> Iterator[Block]:
        match node.type:
            case "heading":
                yield self.heading(int(node.tag[1]), self._inlines(node))
            case "paragraph" if node.children[0].content in _PAGE_BREAKS:
                yield PageBreak()
            case "paragraph":
                content = self._inlines(node)
                if any(part != " " for part in content):
                    yield Paragraph(content)
            case "bullet_list" | "ordered_list":
                yield from self._items(node)
            case "blockquote":
                yield Item("", self._blocks(node) or [Paragraph([">"])])
            case "fence":
                language, _, rest = node.info.strip().partition(" ")
                if title := (rest if language.lower() in LISTINGS else node.info).strip():
                    yield Paragraph([Styled("emphasis", [title])])
                yield from _listing(node.content)
            case "code_block":
                yield from _listing(self._filled(node.content))
            case "math_block":
                box = typed_math(self._filled(node.content, math=True, tex=True))
                if box:
                    yield Display(broken(box, _DISPLAY_WIDTH))
                else:
                    yield Listing(self._filled(node.content, math=True).strip())
            case "table":
                yield self._table(node)
            case "hr" if "____" not in self._lines[self._line]:
                # A mere divider. A longer run of underscores is a line to sign on.
                pass
            case _:
                yield from _listing("\n".join(self._lines[slice(*node.map)]))

    def _items(self, node: Any) -> Iterator[Block]:
        """Numbers stay as typed, since notes are cited by them; but 1. 1. 1. is counted."""
        counted = all(item.info == "1" for item in node.children)
        for count, item in enumerate(node.children, 1):
            if node.type == "ordered_list":
                marker = f"{count if counted else item.info}{item.markup}"
            else:
                # A wrapped sum may start a line with +.
                marker = "+" if item.markup == "+" else "•"
            blocks = self._blocks(item)
            yield Item(marker, blocks) if blocks else Paragraph([marker])

    def _table(self, node: Any) -> Table:
        typed = [row.children for part in node.children for row in part.children]
        rows = [[self._inlines(cell) for cell in row] for row in typed]
        width = max(map(len, rows))
        rows = [row + [[]] * (width - len(row)) for row in rows]
        styles = [str(cell.attrs.get("style", "left")) for cell in typed[0]]
        columns = []
        for index, style in zip_longest(range(width), styles):
            longest = max(len(inline_text(row[index])) for row in rows)
            align = (style or "left").removeprefix("text-align:")
            columns.append(Column(rows[0][index], min(longest, 45) + 6, align))
        return Table(columns, [TableRow(row) for row in rows[1:]])

    def _inlines(self, parent: Any) -> list[Inline]:
        parts: list[Inline] = []
        for node, following in zip_longest(parent.children, parent.children[1:]):
            listed = following and following.type == "text" and _REFERENCE.match(following.content)
            parts += [LineBreak()] if node.type == "softbreak" and listed else self._inline(node)
        return [part for part in parts if part != ""]

    def _inline(self, node: Any) -> Inlines:
        match node.type:
            case "strong" | "em":
                return [Styled(_STYLES[node.type], self._inlines(node))]
            case "code_inline":
                return [Styled("code", [node.content])]
            case "softbreak" | "hardbreak":
                return [" " if node.type == "softbreak" else LineBreak()]
            case "math_inline" | "math_inline_double":
                box = typed_math(self._filled(node.content, math=True, tex=True))
                if box:
                    return [Math(line) for line in broken(box, 20)]
                return [self._filled(node.content, math=True)]
            case "mention":
                return [self._value(node.content)]
            case "link":
                return self._link(node)
            case "image":
                self._pictures.append(self._picture(node))
                return []
        return self._inlines(node) if node.children else [node.content]

    def _value(self, typed: str) -> Inline:
        """What `{{ ... }}` stands for."""
        mention = self.block.mentions.get(key_of(typed[2:-2]))
        if mention is None:
            if typed == "{{" or re.search(r"\w", typed):
                place, words = self._place(typed.split("\n")[0]), " ".join(typed.split())
                warnings.warn(
                    f"{place}: {words} is not read as a formula, and prints as it was typed."
                    " If that is meant, put it between backticks",
                    stacklevel=1,
                )
            return typed.replace("\n", " ")
        step = self.layout.mentions[mention]
        if isinstance(step.value, str) or step.inapplicable:
            return step.value if isinstance(step.value, str) else step.shown()
        if is_drawn(step):
            return Math(drawn_or_about(step, step.value))
        return Math(Notation().of(literal(step.value, step.unit)))

    def _filled(self, text: str, math: bool = False, tex: bool = False) -> str:
        """Plain text, or typed mathematics, with its values put in."""

        def value(match: re.Match[str]) -> str:
            if math and (is_tex_group(match) or key_of(match[1]) not in self.block.mentions):
                return match[0]
            shown = inline_text([self._value(match[0])])
            if text[match.end() :].lstrip().startswith("^") and not re.fullmatch(r"[\d.,]+", shown):
                # The power is that of the whole value, not of its unit.
                shown = f"({shown})"
            if not tex:
                return shown
            raised = re.sub(r"\^(-?[\d.]+)", r"}^{\1}\\text{", shown.replace("*", "·"))
            return rf"{{\text{{{raised}}}}}"

        return MENTION.sub(value, text)

    def _link(self, node: Any) -> Inlines:
        words, address = self._inlines(node), self._filled(str(node.attrs["href"]))
        if node.markup == "autolink":
            return words
        title = f' "{self._filled(str(node.attrs["title"]))}"' if node.attrs.get("title") else ""
        if not _ADDRESS.search(address):
            # 2[a + b](c) is arithmetic.
            return ["[", *words, f"]({address}{title})"]
        return [*words, title if address == inline_text(words) else f" ({address}{title})"]

    def _picture(self, node: Any) -> Picture:
        name, place = unquote(str(node.attrs["src"])), self._place("![")
        if re.match(r"[A-Za-z][\w+.-]+:", name):
            raise Refusal("a picture must be a file", "Save it in the sheet's folder.", place)
        asset = read_picture(self.layout.instance.sheet.file(name, place), place)
        words = [inline_text(self._inlines(node)), self._filled(str(node.attrs.get("title", "")))]
        return Picture(asset, ": ".join(dict.fromkeys(filter(None, words))))


def _listing(text: str) -> list[Block]:
    return [Listing(text.rstrip("\n").expandtabs(4))] if text.strip() else []
