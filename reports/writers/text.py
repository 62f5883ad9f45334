"""A document as terminal text."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest

from ...engine.errors import printable
from ..document import (
    Attachment,
    Badge,
    Block,
    Calculation,
    Callout,
    Display,
    Document,
    Heading,
    Inlines,
    Item,
    Line,
    LineBreak,
    Link,
    Listing,
    Math,
    Paragraph,
    Picture,
    Styled,
    Subhead,
    Table,
)
from ..formulas.plain import plain
from .fitting import packed

WIDTH = 100
_BADGE = 14
_LONG_WORD = re.compile(r"[^\s]{19,}")


def inline_text(content: Inlines) -> str:
    parts = []
    for part in content:
        if isinstance(part, str):
            parts.append(part)
        elif isinstance(part, Math):
            parts.append(part.text)
        elif isinstance(part, LineBreak):
            parts.append("\n")
        elif isinstance(part, Styled | Link):
            parts.append(inline_text(part.content))
        elif isinstance(part, Badge):
            parts.append("OK" if part.ok else "** FAIL **")
    return "".join(parts).replace("\u2002", " ").replace("\u2003", "  ")


def to_text(document: Document) -> str:
    title = document.fields.get("title", "")
    lines = [title, "=" * min(len(title), WIDTH)] if title else []
    lines += _blocks(document.blocks, WIDTH)
    text = "\n".join(line.rstrip() for line in lines)
    return printable(re.sub(r"\n{3,}", "\n\n", text).strip("\n")) + "\n"


def _wrapped(text: str, width: int, indent: str = "") -> list[str]:
    lines = []
    for part in text.split("\n"):
        fits = 0 < len(part) <= width and part[-1] != " " and "\t" not in part
        lines += [part] if fits else _in_lines(part, max(width, 20), indent)
    return lines


@lru_cache(maxsize=1024)
def _in_lines(text: str, width: int, indent: str) -> list[str]:
    return textwrap.wrap(text, width, subsequent_indent=indent, break_on_hyphens=False)


def _blocks(blocks: Sequence[Block], width: int) -> Iterator[str]:
    for block in blocks:
        match block:
            case Calculation():
                yield from _calculation(block)
            case Heading():
                yield from (
                    "",
                    block.title,
                    ("=" if block.level == 1 else "-") * len(block.title),
                    "",
                )
            case Paragraph():
                yield from ("", *_wrapped(inline_text(block.content), width), "")
            case Subhead():
                source = f"  [{block.source}]" if block.source else ""
                yield from (
                    "",
                    f"-- {inline_text(block.content)}{source}" if block.content else "--",
                    "",
                )
            case Callout():
                text = ": ".join(filter(None, (block.label, inline_text(block.content))))
                text = f"!! {text}" if block.tone != "note" else text
                yield from ("", *_wrapped(text, width, "   "), "")
            case Item():
                marker = {"•": "-", "": ">"}.get(block.marker, block.marker) + " "
                for index, line in enumerate(
                    filter(None, _blocks(block.blocks, width - len(marker)))
                ):
                    yield (" " * len(marker) if index else marker) + line
            case Listing():
                yield from ("", *block.text.split("\n"), "")
            case Display():
                yield from (f"    {plain(line)}" for line in block.lines)
            case Table():
                yield from ("", *_table(block, width), "")
            case Picture() if block.asset.suffix == "svg":
                pass  # A sketch says nothing that the steps do not.
            case Picture():
                yield f"[picture: {block.caption}]" if block.caption else "[picture]"
                yield from _blocks(block.asset.callouts, width)
            case Attachment():
                yield f"[{block.title}]"


def _calculation(block: Calculation) -> Iterator[str]:
    source = "; ".join(filter(None, (block.citation, block.tag)))
    heading = "  ".join(filter(None, (block.description, f"[{source}]" if source else "")))
    room = WIDTH - 5 - max(len(_lead(line)) for line in block.lines)
    rows = packed(block.lines, _line_width, room, 0 if block.verdict is None else _BADGE)
    width = max(len(_lead(line)) for line in rows)
    lines = []
    for line in rows:
        start = f"  {_lead(line):>{width}} {line.sign or ' '} "
        lines.append(start + plain(line.box).replace("\n", "\n" + " " * len(start)))
    if block.verdict is not None:
        lines[-1] += f"    {inline_text([Badge(block.verdict)])}"
    is_worked = len(block.lines) > 1
    yield from (
        ("", *filter(None, [heading]), *lines) if is_worked else [f"{lines[0]:<38}  {heading}"]
    )
    for note in block.notes:
        text = f"Note: {inline_text(note)}"
        yield from (f"  {line}" for line in _wrapped(text, WIDTH - 2, "      "))
    yield from [""] * is_worked


def _lead(line: Line) -> str:
    return "" if line.lead is None else plain(line.lead)


def _line_width(line: Line) -> float:
    return len(plain(line.box))


def _table(table: Table, width: int) -> Iterator[str]:
    kept = [index for index, column in enumerate(table.columns) if not column.paged]
    rows = [[column.heading for column in table.columns]] if table.headed else []
    texts = [[inline_text(row[i]) for i in kept] for row in (*rows, *(r.cells for r in table.rows))]
    widths = [
        max(len(line) for cell in column for line in cell.split("\n"))
        for column in zip(*texts, strict=True)
    ]
    while sum(widths) + 2 * (len(widths) - 1) > width and max(widths) > 20:
        widths[widths.index(max(widths))] = min(max(widths) - 1, width)
    sides = [">" if table.columns[index].align == "right" else "<" for index in kept]
    formats = [f"{side}{size or ''}" for side, size in zip(sides, widths, strict=True)]
    for number, row in enumerate(texts):
        cells = [
            _wrapped(cell, size) if len(cell) > size or "\n" in cell else [cell]
            for cell, size in zip(row, widths, strict=True)
        ]
        for parts in zip_longest(*cells, fillvalue=""):
            yield "  ".join(map(format, parts, formats))
        if table.headed and number == 0:
            yield "  ".join("-" * size for size in widths)


def breakable(text: str) -> list[str]:
    """Text cut inside its very long words, which could otherwise run past the margin."""
    if not _LONG_WORD.search(text):
        return [text]
    return _LONG_WORD.sub(
        lambda word: "\0".join(re.findall(".{1,8}", word[0])), text.replace("\0", "")
    ).split("\0")
