"""Boxes as Word's equations (OMML).

LibreOffice reads these by spelling them in its own formula language. So all but letters, plain
numbers and operators is marked as normal text, which it quotes, and no operator lacks an operand.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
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

GREY = "555555"
# Operators that are set as text.
WORDED = {
    "": "\u2009", " ": "\u2003", "␣": " ", ",": ", ", "and": " and ", "or": " or ", "not": "not ",
}  # fmt: skip
_SIGNS = {"−": "-", "·": "⋅", **{sign: sign for sign in "+=<>≤≥≠×/"}}
_NOTHING = "\u200b"
_KEEP_SPACES = ' xml:space="preserve"'
_ACCENTS = {"bar": "\u0305", "dot": "\u0307", "ddot": "\u0308", "hat": "\u0302"}
_UNFIT_FOR_XML = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_FONT = '<w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/>'
# These would end LibreOffice's quotation, or be printed with a backslash.
_LOOKALIKES = str.maketrans('"\\{}', "”∖❴❵")


def xml_text(text: str) -> str:
    """One control character would keep Word from opening the file."""
    return escape(_UNFIT_FOR_XML.sub(" ", text))


def omml(box: Box) -> str:
    return f"<m:oMath>{_Setter().of(box)}</m:oMath>"


def atoms(box: Box) -> Iterator[Box]:
    """What stands side by side in a box."""
    if isinstance(box, Row | Figure) and not isinstance(box, Toned):
        for item in box.items if isinstance(box, Row) else figure_parts(box):
            yield from atoms(item)
    else:
        yield box


def _joined(box: Box) -> list[Box]:
    """Its atoms, with text that stands together as one word. The operators left are signs."""
    found: list[Box] = []
    for atom in atoms(box):
        if isinstance(atom, Operator | Mark) and atom.glyph not in _SIGNS:
            atom = Word(WORDED.get(atom.glyph, atom.glyph))
        if isinstance(atom, Word) and found and isinstance(last := found[-1], Word):
            found[-1] = Word(last.text + atom.text)
        else:
            found.append(atom)
    return found


@dataclass
class _Setter:
    role: str = "formula"

    @property
    def bold(self) -> bool:
        return self.role == "result"

    @property
    def colour(self) -> str:
        return f'<w:color w:val="{GREY}"/>' * (self.role == "remark")

    def of(self, box: Box) -> str:
        parts, wants_operand = [], True
        for atom in _joined(box):
            if wants_operand and isinstance(atom, Operator) and atom.sign != "neg":
                parts.append(self._text(_NOTHING))
            parts.append(self._atom(atom))
            wants_operand = isinstance(atom, Operator)
        # Word shows a part that is quite empty as a dotted box.
        return "".join(parts) + (self._text(_NOTHING) if wants_operand else "")

    def _part(self, tag: str, box: Box) -> str:
        return f"<m:{tag}>{self.of(box)}</m:{tag}>"

    def _centred(self, tag: str, box: Box) -> str:
        """LibreOffice sets what starts with text flush left."""
        start = self._math(_NOTHING) if isinstance(next(atoms(box), None), Word) else ""
        return f"<m:{tag}>{start}{self.of(box)}</m:{tag}>"

    def _atom(self, box: Box) -> str:
        match box:
            case Toned():
                return _Setter(box.role).of(Row(box.items))
            case Operator():
                return self._math(_SIGNS[box.glyph])
            case Symbol():
                return self._symbol(box)
            case Word():
                is_number = re.fullmatch(r"[0-9]+(\.[0-9]+)?", box.text)
                return self._math(box.text) if is_number else self._text(box.text)
            case Fraction():
                return (
                    f"<m:f>{self._centred('num', box.top)}{self._centred('den', box.bottom)}</m:f>"
                )
            case Script():
                below, above = (self.of(part) if part else "" for part in (box.below, box.above))
                return _scripted(self.of(box.base), below, above)
            case Root():
                square = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
                return f"<m:rad>{square}{self._part('e', box.inner)}</m:rad>"
            # Stretched, these are hard to tell from round brackets.
            case Fenced(marks="⟨⟩"):
                return self._text("⟨") + self.of(box.inner) + self._text("⟩")
            case Fenced():
                opening, closing = map(xml_text, box.marks)
                marks = f'<m:dPr><m:begChr m:val="{opening}"/><m:endChr m:val="{closing}"/></m:dPr>'
                name = self._text(box.name) if box.name else ""
                return f"{name}<m:d>{marks}{self._part('e', box.inner)}</m:d>"
            case Grid():
                rows = ("".join(self._part("e", cell) for cell in row) for row in box.rows)
                return f"<m:m>{''.join(f'<m:mr>{row}</m:mr>' for row in rows)}</m:m>"
        return self.of(box)

    def _symbol(self, symbol: Symbol) -> str:
        if symbol.owner:
            return self._text(symbol.owner) + self._symbol(replace(symbol, owner=""))
        letters = "".join(map(self._letter, symbol.letters))
        letters = _accented(letters, symbol.accent) if symbol.accent else letters
        letters += self._text(symbol.marks) if symbol.marks else ""
        return _scripted(letters, self._text(symbol.subscript) if symbol.subscript else "", "")

    def _letter(self, letter: str) -> str:
        if len(letter) != 1 or not letter.isalpha():
            return self._text(letter, italic=True)
        if letter.isupper() and not letter.isascii():
            return self._text(letter)
        return self._math(letter.replace("φ", "ϕ"))

    def _math(self, text: str) -> str:
        style = '<m:rPr><m:sty m:val="bi"/></m:rPr>' if self.bold else ""
        # LibreOffice trims away a space of no width, unless it is preserved.
        words = f"<m:t{_KEEP_SPACES * (text == _NOTHING)}>{xml_text(text)}</m:t>"
        return f"<m:r>{style}<w:rPr>{_FONT}{self.colour}</w:rPr>{words}</m:r>"

    def _text(self, text: str, italic: bool = False) -> str:
        looks = f"<w:rPr>{_FONT}{'<w:b/>' * self.bold}{'<w:i/>' * italic}{self.colour}</w:rPr>"
        text = re.sub('"([^"]*)"', r"“\1”", text).translate(_LOOKALIKES)
        words = f"<m:t{_KEEP_SPACES}>{xml_text(text)}</m:t>"
        return f"<m:r><m:rPr><m:nor/></m:rPr>{looks}{words}</m:r>"


def _scripted(base: str, below: str, above: str) -> str:
    if not (below or above):
        return base
    tag = "sSubSup" if below and above else "sSub" if below else "sSup"
    parts = (("e", base), ("sub", below), ("sup", above))
    return f"<m:{tag}>{''.join(f'<m:{n}>{part}</m:{n}>' for n, part in parts if part)}</m:{tag}>"


def _accented(base: str, mark: str) -> str:
    return f'<m:acc><m:accPr><m:chr m:val="{_ACCENTS[mark]}"/></m:accPr><m:e>{base}</m:e></m:acc>'
