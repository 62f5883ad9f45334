"""Boxes as MathML."""

from html import escape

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

_ACCENTS = {"bar": "¯", "dot": "˙", "ddot": "¨", "hat": "ˆ"}
_SPACES = {"": "0.17em", " ": "1em", "␣": "0.3em"}


def mathml(box: Box) -> str:
    match box:
        case Toned():
            return f'<mrow class="{box.role}">{"".join(map(mathml, box.items))}</mrow>'
        case Row():
            return f"<mrow>{''.join(map(mathml, box.items))}</mrow>"
        case Operator() if box.glyph in _SPACES:
            return f'<mspace width="{_SPACES[box.glyph]}"></mspace>'
        case Operator():
            form = "prefix" if box.sign == "neg" else "infix"
            return f'<mo form="{form}">{escape(box.glyph)}</mo>'
        case Symbol():
            return _symbol(box)
        case Figure():
            return mathml(Row(figure_parts(box)))
        case Word():
            tag = "mn" if box.text.replace(",", "").replace(".", "").isdigit() else "mtext"
            return f"<{tag}>{escape(box.text).replace(' ', '&nbsp;')}</{tag}>"
        case Fraction():
            return f"<mfrac>{mathml(box.top)}{mathml(box.bottom)}</mfrac>"
        case Script():
            tag = "msubsup" if box.above and box.below else "msup" if box.above else "msub"
            parts = "".join(mathml(part) for part in (box.base, box.below, box.above) if part)
            return f"<{tag}>{parts}</{tag}>"
        case Root():
            return f"<msqrt>{mathml(box.inner)}</msqrt>"
        case Fenced():
            name, inner = mathml(Word(box.name)) if box.name else "", mathml(box.inner)
            tall = "true" if "<mfrac" in inner or "<msqrt" in inner else "false"
            opening, closing = (f'<mo stretchy="{tall}">{mark}</mo>' for mark in box.marks)
            return f"<mrow>{name}<mrow>{opening}{inner}{closing}</mrow></mrow>"
        case Mark():
            return f'<mo stretchy="false">{box.glyph}</mo>'
    return _grid(box)


def _grid(grid: Grid) -> str:
    rows = ("".join(f"<mtd>{mathml(cell)}</mtd>" for cell in row) for row in grid.rows)
    style = "cells headed" if grid.headed else "cells"
    return f'<mtable class="{style}">{"".join(f"<mtr>{row}</mtr>" for row in rows)}</mtable>'


def _symbol(symbol: Symbol) -> str:
    letters = ""
    for letter in symbol.letters:
        upright = len(letter) == 1 and letter.isupper() and not letter.isascii()
        style = ' class="word"' if len(letter) > 1 else ' mathvariant="normal"' if upright else ""
        letters += f"<mi{style}>{escape(letter).replace('φ', 'ϕ')}</mi>"
    if symbol.accent:
        letters = f'<mover accent="true">{letters}<mo>{_ACCENTS[symbol.accent]}</mo></mover>'
    body = (
        f"<mrow>{letters}{'<mo>′</mo>' * symbol.primes}{'<mtext>*</mtext>' * symbol.starred}</mrow>"
    )
    if symbol.subscript:
        body = f"<msub>{body}<mtext>{escape(symbol.subscript)}</mtext></msub>"
    owner = f'<mtext class="owner">{escape(symbol.owner)}</mtext>' if symbol.owner else ""
    key = f' class="symbol" data-key="{escape(symbol.key)}"' if symbol.key else ""
    return f"<mrow{key}>{owner}{body}</mrow>"
