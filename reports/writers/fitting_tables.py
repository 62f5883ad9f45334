"""Fit tables to the page, so that no figure is clipped and no cell runs off its foot."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import zip_longest

from ..document import (
    Badge,
    Column,
    Inline,
    Inlines,
    LineBreak,
    Link,
    Math,
    Styled,
    Table,
    TableRow,
)
from ..formulas.breaking import text_width
from .text import breakable, inline_text

# In ems of a table's type, on the narrower paper.
_PAGE, _PADDING, _BADGE = 58.0, 1.0, 3.4
_BOLD = 1.15
# Wider mathematics is broken or shrunk by the engine.
_WIDEST_MATH = 8.0
_LINES_IN_A_CELL = 36
_LETTER = 0.44
_WORD = re.compile(r"\S{1,40}\s*|\s+")
# In points: a line of a cell, what a row adds to its lines, and the room around a table.
_LINE, _ROW, _AROUND = 10.0, 1.5, 7.0


def is_short(table: Table) -> bool:
    """Whether a table is small enough to be kept on one page."""
    if len(table.rows) > 12:
        return False
    return sum(len(inline_text(cell)) for row in table.rows for cell in row.cells) < 1500


def fitted_table(table: Table) -> list[Table]:
    table.fitted = table.fitted or _in_parts(_spaced(table))
    return table.fitted


def _in_parts(table: Table) -> list[Table]:
    """A table too wide for the page comes in parts, each led by the first column."""
    needs = [
        _PADDING
        + max(
            [_BOLD * _narrowest(column.heading), *(_narrowest(r.cells[index]) for r in table.rows)]
        )
        for index, column in enumerate(table.columns)
    ]
    parts = [[0]]
    for index in range(1, len(needs)):
        if parts[-1][1:] and sum(needs[i] for i in parts[-1]) + needs[index] > _PAGE:
            parts.append([0])
        parts[-1].append(index)
    return [_part(table, indexes, needs, indexes is parts[0]) for indexes in parts]


def _spaced(table: Table) -> Table:
    """Figures keep clear of the words after them, and a few short columns stay together."""
    if not table.headed or any(column.paged for column in table.columns[:-1]):
        return table
    total = sum(column.share for column in table.columns)
    columns, cells = [*table.columns], [[*row.cells] for row in table.rows]
    if columns[-1].align == "right" and len(columns) < 5 and not columns[-1].paged:
        fills = [_fill(column, [row[i] for row in cells]) for i, column in enumerate(columns)]
        if sum(fills) < 0.7 * _PAGE:
            columns = [replace(c, share=fill) for c, fill in zip(columns, fills, strict=True)]
            columns.append(Column([], _PAGE - sum(fills)))
            cells, total = [[*row, []] for row in cells], _PAGE
    for index in range(len(table.columns) - 1, 0, -1):
        if (columns[index - 1].align, columns[index].align) == ("right", "left"):
            columns.insert(index, Column([], total * _PADDING / _PAGE))
            cells = [[*row[:index], [], *row[index:]] for row in cells]
    rows = [replace(row, cells=own) for row, own in zip(table.rows, cells, strict=True)]
    return replace(table, columns=columns, rows=rows)


def _fill(column: Column, cells: Sequence[Inlines]) -> float:
    """Ample room for its longest cell."""
    longest = max(len(inline_text(cell)) for cell in (column.heading, *cells))
    return 3 * _PADDING + 0.6 * longest


def _part(table: Table, indexes: list[int], needs: list[float], anchored: bool) -> Table:
    widths = _widths([table.columns[i].share for i in indexes], [needs[i] for i in indexes])
    rows = []
    for row in table.rows:
        cells = (_pieces(row.cells[i], room) for i, room in zip(indexes, widths, strict=True))
        for count, pieces in enumerate(zip_longest(*cells, fillvalue=())):
            rows.append(TableRow(pieces, row.tone, row.anchor if anchored and not count else ""))
    columns = zip(indexes, widths, strict=True)
    return Table([replace(table.columns[i], share=round(w, 2)) for i, w in columns], rows)


def _widths(shares: Sequence[float], needs: Sequence[float]) -> list[float]:
    """Columns with room to spare give to those that lack it."""
    wishes = [_PAGE * share / sum(shares) for share in shares]
    spares = [max(0.0, wish - need) for wish, need in zip(wishes, needs, strict=True)]
    kept = max(0.0, _PAGE - sum(needs)) / (sum(spares) or 1)
    return [need + kept * spare for need, spare in zip(needs, spares, strict=True)]


def _narrowest(content: Inlines) -> float:
    return max(map(_widest_word, content), default=0.0)


@lru_cache(maxsize=4096)
def _widest_of(text: str) -> float:
    return max(map(text_width, " ".join(breakable(text)).split()), default=0.0)


def _widest_word(part: Inline) -> float:
    if isinstance(part, str):
        return _widest_of(part)
    if isinstance(part, Styled | Link):
        return _BOLD * _narrowest(part.content)
    if isinstance(part, Math):
        return min(part.ems, _WIDEST_MATH)
    return _BADGE if isinstance(part, Badge) else 0.0


def _pieces(cell: Inlines, room: float) -> list[Inlines]:
    """A row never splits over pages, so a very long cell is carried on in further rows."""
    text, room = inline_text(cell), max(room - _PADDING, 1.0)
    if len(text) / room + text.count("\n") < _LINES_IN_A_CELL:
        return [cell]
    pieces: list[list[Inline]] = [[]]
    lines, filled = 1, 0.0
    for word in _words(cell):
        size = text_width(inline_text([word]))
        if isinstance(word, LineBreak) or filled + size > room:
            lines, filled = lines + 1, 0.0
        if lines > _LINES_IN_A_CELL:
            pieces.append([])
            lines = 1
        pieces[-1].append(word)
        filled += size
    return [*pieces] if pieces[1:] else [cell]


def _words(content: Inlines) -> Iterator[Inline]:
    for part in content:
        if isinstance(part, str):
            yield from _WORD.findall(part)
        elif isinstance(part, Styled | Link):
            yield from (replace(part, content=[word]) for word in _words(part.content))
        else:
            yield part


def height_of(table: Table) -> float:
    """In points, roughly."""
    total = sum(column.share for column in table.columns)
    rooms = [_PAGE * column.share / total - _PADDING for column in table.columns]
    rows = [[column.heading for column in table.columns]] * table.headed
    rows += [[*row.cells] for row in table.rows]
    return _AROUND + sum(_ROW + _LINE * max(map(_lines_in, row, rooms)) for row in rows)


def _lines_in(cell: Inlines, room: float) -> int:
    lines, filled = 1, 0.0
    for size in _sizes(cell):
        if size is None or (filled and filled + size > room):
            lines, filled = lines + 1, 0.0
        filled += size or 0.0
    return lines


@lru_cache(maxsize=4096)
def _word_sizes(text: str) -> list[float]:
    return [_LETTER * len(word) for word in _WORD.findall(inline_text([text]))]


def _sizes(content: Inlines) -> list[float | None]:
    """That of each word, and None for the end of a line."""
    sizes: list[float | None] = []
    for part in content:
        if isinstance(part, str):
            sizes += _word_sizes(part)
        elif isinstance(part, Math):
            sizes.append(part.ems)
        elif isinstance(part, LineBreak):
            sizes.append(None)
        elif isinstance(part, Styled | Link):
            sizes += _sizes(part.content)
        else:
            sizes.append(_LETTER * len(inline_text([part])))
    return sizes
