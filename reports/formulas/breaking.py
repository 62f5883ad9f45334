"""Break long formulas into lines, the same for every engine. Widths are estimates, in ems."""

from functools import lru_cache

from .boxes import (
    Box,
    Fenced,
    Figure,
    Fraction,
    Grid,
    Mark,
    Operator,
    Root,
    Row,
    Script,
    Symbol,
    Toned,
    Word,
)

TONES = {"formula": 1.0, "result": 1.13, "remark": 0.9}
_SCRIPT = 0.8
_OPERATOR_WIDTHS = {
    "": 0.17,
    "·": 0.72,
    "/": 0.84,
    ",": 0.45,
    " ": 1.0,
    "␣": 0.34,
    "and": 2.4,
    "or": 1.7,
}
_BREAK_RANK = {"*": 2, "/": 2, "+": 1, "-": 1, "space": 1}


@lru_cache(maxsize=8192)
def text_width(text: str, italic: bool = False) -> float:
    width = 0.0
    for char in text:
        if char in "MWmw":
            width += 1.08 if char.isupper() else 0.86
        elif char in ".,il·' ":
            width += 0.3
        else:
            width += 0.78 if char.isupper() else 0.54 if italic else 0.5
    return width


def width(box: Box) -> float:
    if type(box) is Operator:
        return 0.78 if box.sign == "neg" else _OPERATOR_WIDTHS.get(box.glyph, 1.3)
    if type(box) is Symbol:
        small = text_width(box.subscript + box.owner + "'" * (box.primes + box.starred))
        return text_width("".join(box.letters), True) + _SCRIPT * small
    if type(box) is Figure:
        return 0.5 * len(box.digits) + 0.2 + text_width(box.unit) + 2 * ("e" in box.digits)
    if isinstance(box, Row):
        return sum(map(width, box.items)) * (TONES[box.role] if isinstance(box, Toned) else 1)
    if isinstance(box, Fraction):
        return max(width(box.top), width(box.bottom)) + 0.3
    if isinstance(box, Script):
        scripts = [width(part) for part in (box.above, box.below) if part is not None]
        return width(box.base) + _SCRIPT * max(scripts)
    if isinstance(box, Fenced):
        return width(box.inner) + 1.3 + text_width(box.function)
    if isinstance(box, Root):
        return width(box.inner) + 1.1
    if isinstance(box, Grid):
        return max(sum(width(cell) + 1 for cell in row) for row in box.rows)
    return text_width(box.text) if isinstance(box, Word) else 0.6


def broken(box: Box, limit: float) -> list[Box]:
    """Lines no wider than `limit`, cut at the loosest operator in the later part of each."""
    if width(box) <= limit:
        return [box]
    lines = _lines(box, limit, limit - 2.5)
    if len(lines) <= 2:
        return lines
    # Opening brackets that would just fit on a line of their own may save a line.
    return min(lines, _lines(box, limit, 0.7 * (limit - 2.5)), key=len)


def _lines(box: Box, limit: float, widest_brackets: float) -> list[Box]:
    lines: list[Box] = []
    line: list[tuple[Box, int, float]] = []
    used = 0.0
    for piece, depth in _pieces(box, limit - 2.5, 0, widest_brackets):
        line.append((piece, depth, used))
        used += width(piece)
        if used > limit and (cut := _best_cut(line, limit)):
            lines.append(Row([item for item, _, _ in line[:cut]]))
            shift = line[cut][2]
            line, used = [(item, d, x - shift) for item, d, x in line[cut:]], used - shift
    return [*lines, Row([item for item, _, _ in line])]


def _best_cut(line: list[tuple[Box, int, float]], limit: float) -> int:
    options = []
    for index, (piece, depth, x) in enumerate(line):
        if isinstance(piece, Operator) and piece.sign != "neg" and index:
            # A line ends after a comma, but before any other operator.
            cut = index + (piece.sign in (",", "gap", "space"))
            rank = 3 * depth + _BREAK_RANK.get(piece.sign, 0) - (piece.sign == "gap")
            early = x < 0.3 * limit
            options += [((early, 0 if early else rank, -x), cut)] if cut < len(line) else []
    if not options:
        return 0
    cut = min(options)[1]
    piece, depth, x = line[cut]
    if isinstance(piece, Operator) and not piece.glyph:
        line[cut] = (Operator("*", "×"), depth, x)
    return cut


def _is_single(box: Box) -> bool:
    is_whole_number = isinstance(box, Figure) and box.digits.isdigit() and not box.unit
    return is_whole_number or isinstance(box, Symbol)


def _pieces(box: Box, limit: float, depth: int, fenced: float) -> list[tuple[Box, int]]:
    """The box opened up until every piece fits on a line."""
    if isinstance(box, Row):
        return [piece for item in box.items for piece in _pieces(item, limit, depth, fenced)]
    if width(box) <= (min(limit, fenced) if isinstance(box, Fenced) else limit):
        return [(box, depth)]
    if isinstance(box, Fraction):
        parts = [part if _is_single(part) else Fenced(part, "[]") for part in (box.top, box.bottom)]
        return _pieces(Row([parts[0], Operator("/", "/"), parts[1]]), limit, depth, fenced)
    if isinstance(box, Root):
        return _pieces(Script(Fenced(box.inner, "[]"), Word("1/2")), limit, depth, fenced)
    if isinstance(box, Script) and isinstance(box.base, Fenced):
        *pieces, (last, _) = _pieces(box.base, min(limit, width(box.base) - 0.1), depth, fenced)
        return [*pieces, (Script(last, box.above, box.below), depth)]
    if isinstance(box, Fenced):
        name = [Word(box.name)] if box.name else []
        opening = Row([*name, Mark(box.marks[0])])
        return [
            (opening, depth),
            *_pieces(box.inner, limit, depth + 1, fenced),
            (Mark(box.marks[1]), depth),
        ]
    return [(box, depth)]
