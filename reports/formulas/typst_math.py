"""Boxes as Typst mathematics. Users' text only ever appears within a string."""

import re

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

# No white space is written between atoms: beside a string, Typst would print it.
_APART, _THIN = "/**/", "#h(0.17em)"
_OPERATORS = {
    "": _THIN, " ": "#h(1em)", "␣": '" "', "/": rf"{_THIN}\/{_THIN}", ",": r"\,#h(0.3em)", "·": "⋅",
    "and": '" and "', "or": '" or "', "not": '"not "', "<": r" \< ", ">": r" \> ",
}  # fmt: skip
_ACCENTS = {"bar": "macron", "dot": "dot", "ddot": "dot.double", "hat": "hat"}
_LETTERS = {"φ": "ϕ"}


def typst_string(text: str) -> str:
    escaped = re.sub(r"[\x00-\x1f\x7f]", " ", text).replace("\\", "\\\\").replace('"', '\\"')
    return f'"{escaped}"'


def typst_math(box: Box) -> str:
    match box:
        case Toned():
            inner = typst_math(Row(box.items))
            return f"bold({inner})" if box.role == "result" else f"#aside($display({inner})$)"
        case Row():
            # With nothing before it, the sign that opens a continued line would lose its space.
            opens = not box.items or getattr(box.items[0], "sign", "neg") != "neg"
            return "#box()" * opens + "".join(map(typst_math, box.items))
        case Operator():
            return 'class("unary",−)' if box.sign == "neg" else _OPERATORS.get(box.glyph, box.glyph)
        case Symbol():
            return _symbol(box)
        case Figure():
            return _figure(box)
        case Word():
            return _word(box.text)
        case Fraction():
            return f"frac({typst_math(box.top)},{typst_math(box.bottom)})"
        case Script():
            scripts = (("t", box.above), ("b", box.below))
            parts = "".join(f",{side}:{typst_math(part)}" for side, part in scripts if part)
            return f"attach({typst_math(box.base)}{parts})"
        case Root():
            return f"sqrt({typst_math(box.inner)})"
        case Fenced():
            name = typst_math(Word(box.name)) if box.name else ""
            return f"{name}lr(\\{box.marks[0]}{typst_math(box.inner)}\\{box.marks[1]})"
        case Mark():
            return f"stretch(\\{box.glyph},size:#1.2em)"
    return _grid(box)


def _figure(figure: Figure) -> str:
    match parts := figure_parts(figure):
        case [Word(digits), Operator(), Word(unit)]:
            return _word(f"{digits}\u2009{unit}")
    return typst_math(Row(parts))


def _word(text: str) -> str:
    """Each call takes memory in Typst, and only a lone letter or sign needs these."""
    string = typst_string(text)
    return string if text[1:] or text.isdigit() else f'class("normal",upright({string}))'


def _grid(grid: Grid) -> str:
    cells = ", ".join(f"${typst_math(cell)}$" for row in grid.rows for cell in row)
    return f"#cells({len(grid.rows[0])}, {str(grid.headed).lower()}, {cells})"


def _symbol(symbol: Symbol) -> str:
    letters = ""
    for letter in symbol.letters:
        if len(letter) == 1 and letter.isalpha() and letter.isascii():
            letters += f"{letter}{_APART}"
        elif len(letter) == 1 and letter.isalpha():
            style = "upright" if letter.isupper() else "italic"
            letters += f"{style}({_LETTERS.get(letter, letter)})"
        else:
            letters += f"#word({typst_string(letter)})"
    letters = f"{_ACCENTS[symbol.accent]}({letters})" if symbol.accent else letters
    scripts = f",tr:primes(#{symbol.primes})" if symbol.primes else ""
    scripts += ",tr:ast" * symbol.starred
    scripts += f",b:{typst_math(Word(symbol.subscript))}" if symbol.subscript else ""
    owner = f"#owner({typst_string(symbol.owner)})" if symbol.owner else ""
    return owner + (f"attach({letters}{scripts})" if scripts else letters)
