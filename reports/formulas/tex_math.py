"""Boxes as LaTeX mathematics."""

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
from .notation import figure_parts
from .tex_text import MATH, tex_text

_MARKS = {
    "⟨": r"\langle ",
    "⟩": r"\rangle ",
    "⌈": r"\lceil ",
    "⌉": r"\rceil ",
    "⌊": r"\lfloor ",
    "⌋": r"\rfloor ",
}
_OPERATORS = {
    "": r"\,", " ": r"\quad ", "␣": r"\ ", "/": r"\,/\,", ",": r",\;", "and": r"\text{ and }",
    "or": r"\text{ or }", "not": r"\text{not }", "∫": r"\int",
}  # fmt: skip


def tex_math(box: Box) -> str:
    if isinstance(box, Toned):
        return rf"\calcinline{box.role}{{{tex_math(Row(box.items))}}}"
    if isinstance(box, Row):
        return "".join(map(tex_math, box.items))
    if isinstance(box, Operator):
        if box.sign == "neg":
            return "{-}"
        return _OPERATORS.get(box.glyph) or f" {MATH.get(box.glyph, box.glyph)} "
    if isinstance(box, Symbol):
        return _symbol(box.owner, box.letters, box.marks, box.subscript, box.accent)
    if isinstance(box, Figure):
        return _figure(box.digits, box.unit)
    if isinstance(box, Word):
        return _word(box.text)
    if isinstance(box, Fraction):
        return rf"\frac{{{tex_math(box.top)}}}{{{tex_math(box.bottom)}}}"
    if isinstance(box, Script):
        primed = isinstance(box.base, Symbol) and box.base.marks and box.above
        base = (
            f"{{{tex_math(box.base)}}}"
            if primed or isinstance(box.base, Script | Row)
            else tex_math(box.base)
        )
        below = "" if box.below is None else f"_{{{tex_math(box.below)}}}"
        return base + below + ("" if box.above is None else f"^{{{tex_math(box.above)}}}")
    if isinstance(box, Root):
        return rf"\sqrt{{{tex_math(box.inner)}}}"
    if isinstance(box, Fenced):
        opening, closing = (_MARKS.get(mark, mark) for mark in box.marks)
        name, inner = _word(box.name) if box.name else "", tex_math(box.inner)
        if r"\frac" in inner or r"\sqrt" in inner:
            return rf"{name}{{\left{opening}{inner}\right{closing}}}"
        return rf"{name}\mathopen{opening}{inner}\mathclose{closing}"
    if isinstance(box, Mark):
        side = "l" if box.glyph in "([⌈⌊" else "r"
        return rf"\big{side}{_MARKS.get(box.glyph, box.glyph)}"
    return _grid(box)


def _grid(grid: Grid) -> str:
    rows = [" & ".join(map(tex_math, row)) for row in grid.rows]
    rule = r"\hline " if grid.headed else ""
    body = rows[0] + "".join(rf"\\ {rule if i == 0 else ''}{row}" for i, row in enumerate(rows[1:]))
    return rf"\begin{{array}}{{@{{}}l|{'c' * (len(grid.rows[0]) - 1)}}}{body}\end{{array}}"


def _word(text: str) -> str:
    return (
        text
        if text.replace(".", "").isdigit() and text.isascii()
        else rf"\text{{{tex_text(text)}}}"
    )


@lru_cache(maxsize=4096)
def _figure(digits: str, unit: str) -> str:
    return "".join(map(tex_math, figure_parts(Figure(digits, unit))))


@lru_cache(maxsize=4096)
def _symbol(owner: str, letters: tuple[str, ...], marks: str, subscript: str, accent: str) -> str:
    parts = [rf"\text{{\footnotesize {tex_text(owner)}}}"] if owner else []
    for letter in letters:
        if letter in MATH or (len(letter) == 1 and letter.isascii()):
            parts.append(f"{{{MATH[letter]}}}" if letter in MATH else letter)
        else:
            parts.append(rf"\textit{{{tex_text(letter)}}}")
    parts[-1] = rf"\{accent}{{{parts[-1]}}}" if accent else parts[-1]
    plain = subscript.replace(",", "").isalnum() and subscript.isascii()
    lowered = rf"\mathrm{{{subscript}}}" if plain else _word(subscript)
    return (
        "".join(parts)
        + marks.replace("′", "'").replace("*", "^*")
        + (f"_{{{lowered}}}" if subscript else "")
    )
