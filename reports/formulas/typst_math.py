"""Boxes as Typst mathematics. Users' text only ever appears within a string."""

import re
from functools import lru_cache
from string import ascii_letters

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
_LONGEST_RUN = 24


def typst_string(text: str) -> str:
    escaped = re.sub(r"[\x00-\x1f\x7f]", " ", text).replace("\\", "\\\\").replace('"', '\\"')
    return f'"{escaped}"'


def typst_math(box: Box) -> str:
    match box:
        case Operator():
            return 'class("unary",−)' if box.sign == "neg" else _OPERATORS.get(box.glyph, box.glyph)
        case Symbol():
            return _symbol(
                box.owner, box.letters, box.accent, box.primes, box.starred, box.subscript
            )
        case Figure():
            return typst_math(_figure(box.digits, box.unit))
        case Word():
            return _word(box.text)
        case Toned():
            inner = typst_math(Row(box.items))
            return f"bold({inner})" if box.role == "result" else f"#aside($display({inner})$)"
        case Row():
            # With nothing before it, the sign that opens a continued line would lose its space.
            opens = not box.items or getattr(box.items[0], "sign", "neg") != "neg"
            return "#box()" * opens + "".join(map(typst_math, _run_together(box.items)))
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


def _run_together(items: list[Box]) -> list[Box]:
    """Typst sets each string apart, which is slow, so a short product of figures is made one."""
    boxes: list[Box] = []
    for item in items:
        boxes.append(_figure(item.digits, item.unit) if type(item) is Figure else item)
        match boxes[-3:]:
            case [Word(left), Operator(_, "×" | "/" as sign), Word(right)]:
                if len(left) <= _LONGEST_RUN:
                    space = "\u205f" if sign == "×" else "\u2009"
                    boxes[-3:] = [Word(f"{left}{space}{sign}{space}{right}")]
    return boxes


@lru_cache(maxsize=4096)
def _figure(digits: str, unit: str) -> Box:
    match parts := figure_parts(Figure(digits, unit)):
        case [Word() as alone]:
            return alone
        case [Word(size), Operator(), Word(name)]:
            return Word(f"{size}\u2009{name}")
        case [Word(size), Operator(), Script(Word(name), power)]:
            return Script(Word(f"{size}\u2009{name}"), power)
    return Row(parts)


@lru_cache(maxsize=4096)
def _word(text: str) -> str:
    """Each call takes memory in Typst, and only a lone letter or sign needs these."""
    if len(text) == 1 and text in ascii_letters:
        return f"upright({text})"
    string = typst_string(text)
    return string if text[1:] or text.isdigit() else f'class("normal",upright({string}))'


def _grid(grid: Grid) -> str:
    cells = ", ".join(f"${typst_math(cell)}$" for row in grid.rows for cell in row)
    return f"#cells({len(grid.rows[0])}, {str(grid.headed).lower()}, {cells})"


@lru_cache(maxsize=4096)
def _symbol(
    owner: str, parts: tuple[str, ...], accent: str, primes: int, starred: bool, subscript: str
) -> str:
    letters = ""
    for letter in parts:
        if len(letter) == 1 and letter.isalpha() and letter.isascii():
            letters += f"{letter}{_APART}"
        elif len(letter) == 1 and letter.isalpha():
            style = "upright" if letter.isupper() else "italic"
            letters += f"{style}({_LETTERS.get(letter, letter)})"
        else:
            letters += f"#word({typst_string(letter)})"
    letters = f"{_ACCENTS[accent]}({letters})" if accent else letters
    scripts = f",tr:primes(#{primes})" if primes else ""
    scripts += ",tr:ast" * starred
    scripts += f",b:{_word(subscript)}" if subscript else ""
    owner = owner and f"#owner({typst_string(owner)})"
    return owner + (f"attach({letters}{scripts})" if scripts else letters)
