"""Lines of a statement to tokens."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from .. import limits
from ..errors import Place, Refusal
from ..formulas.builtins.catalogue import BUILTINS
from ..formulas.expression import Expression, Text, number
from ..formulas.names import canonical
from ..once import quickly
from ..units.registry import SUPERSCRIPTS
from .quantities import VULGAR, UnitWord, read_quantity

# One character for one, so that columns still point into the line as it was typed.
_PASTED = {
    "-": "−–—‐‑‒﹣－", "*": "×·⋅∙•∗＊", "/": "÷⁄∕", "'": "‘’′´", '"': "“”„″", "(": "（",
    ")": "）", "=": "＝", "°": "º˚", " ": "\t\xa0\u2002\u2003\u2007\u2008\u2009\u200a\u202f\u3000",
}  # fmt: skip
_PLAIN = str.maketrans({odd: plain for plain, odds in _PASTED.items() for odd in odds})
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\xad"))
_OPERATORS = {
    "≤": "<=", "⩽": "<=", "≦": "<=", "≥": ">=", "⩾": ">=", "≧": ">=", "≠": "!=", "<>": "!=",
    "**": "^", "→": "->", ":=": "=",
}  # fmt: skip
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LETTER = rf"(?:[^\W\d{_RAISED}{VULGAR}]|∆)"
_WORD = rf"{_LETTER}(?:[^\W{_RAISED}{VULGAR}]|['\u0300-\u036f])*"
_TOKEN = re.compile(
    rf""" *(?:(?P<name>{_WORD}(?:\.{_WORD})*)
        |(?P<share>(?<=[)\]])(?:\.{_WORD})+)
        |(?P<number>(?=[0-9{VULGAR}]|\.[0-9]))
        |(?P<operator>->|<=|>=|==|!=|<>|:=|\*\*|[-+*/^<>=,()\[\]≤⩽≦≥⩾≧≠→√])
        |(?P<text>"[^"]*"|'[^']*')
        |(?P<raised>⁻?[{_RAISED}]{{1,4}})
        |(?P<comment>\#.*)
        |(?P<other>[^ ]))""".replace("\n        ", ""),
    re.DOTALL,
)
_AFTER_UNIT = re.compile(r"#|\b(?:from|within|with)\b")
_WITH_UNITS = re.compile(rf" +{_WORD}(?:\.{_WORD})* +in +[^#]*")
_POUNDS = re.compile(r"#| +#(?:/|-?(?:ft|in) *$)")
_DECIMAL_COMMA = re.compile(r",[0-9]+")
_VALUE_ENDS = ("name", "share", "value", "unit", ")", "]")
_NAMED_ARGUMENT = re.compile(rf" *(?:{_WORD} *=(?!=)|#|$)")
_CLOSES = {")": "(", "]": "["}


class Token(NamedTuple):
    """`kind` is name, share, value, unit, with or end, or else the operator itself."""

    kind: str
    text: str
    place: Place
    value: Expression | None = None


@dataclass
class Lexer:
    """Takes the lines of one statement, until no bracket is open."""

    tokens: list[Token] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    unit_words: list[UnitWord] = field(default_factory=list)
    open_brackets: list[tuple[Token, bool]] = field(default_factory=list)

    def feed(self, line: Place) -> None:
        file, row, _, text, key, _ = line
        if not text.isascii():
            text = text.translate(_INVISIBLE)
        code = text.translate(_PLAIN) if "\t" in text or not text.isascii() else text
        position = 0
        while match := _TOKEN.match(code, position):
            kind = match.lastgroup or ""
            start, position = match.span(kind)
            place = quickly(Place, (file, row, start + 1, text, key, position - start))
            try:
                position = self._take(kind, code, start, position, place)
            except Refusal as refusal:
                raise refusal.at(place) from None

    def _take(self, kind: str, code: str, start: int, end: int, place: Place) -> int:
        if len(self.tokens) > limits.STATEMENT_TOKENS:
            cause = f"the statement is past the limit of {limits.STATEMENT_TOKENS:,} parts"
            raise Refusal(cause, "Split it into several steps.")
        word = code[start:end]
        if kind == "name":
            if len(word) > limits.NAME_CHARACTERS:
                raise Refusal(f"this name is past the limit of {limits.NAME_CHARACTERS} characters")
            if word == "with" and (units := _WITH_UNITS.match(code, end)) and self._ends_a_value():
                self.tokens.append(Token("with", units[0].strip(), place))
                return units.end()
            self.tokens.append(quickly(Token, ("name", canonical(word), place, None)))
        elif kind == "share":
            self.tokens.append(Token(kind, canonical(word), place))
        elif kind == "number":
            return self._number(code, start, place)
        elif kind == "operator":
            return self._operator(_OPERATORS.get(word, word), code, end, place)
        elif kind == "text":
            quoted = Text(sign=place.text[start + 1 : end - 1], place=place)
            self.tokens.append(Token("value", word, place, quoted))
        elif kind == "raised":
            typed = word.translate(SUPERSCRIPTS)
            power = number(typed.lstrip("-"), abs(float(typed)), place=place)
            self.tokens += [Token(sign, sign, place) for sign in "^-"[: 1 + (typed[0] == "-")]]
            self.tokens.append(Token("value", word, place, power))
        elif kind == "comment":
            self.comments.append(place.text[start:].removeprefix("#").strip())
        elif word in "\"'":
            mend = 'Close it, like "B". A foot or inch mark follows its number with no space.'
            raise Refusal("this quotation mark is not closed", mend)
        else:
            shown = word if word.isprintable() else f"U+{ord(word):04X}"
            mend = "Use a comma between values." if word == ";" else "Remove it, or put it after #."
            raise Refusal(f"the character {shown} has no meaning in a statement", mend)
        return end

    def _ends_a_value(self) -> bool:
        solving = bool(self.tokens) and self.tokens[0].text.lower() == "solve"
        return not solving and self.tokens[-1:] != [] and self.tokens[-1].kind in _VALUE_ENDS

    def _number(self, code: str, start: int, place: Place) -> int:
        commas_separate = bool(self.open_brackets) and self.open_brackets[-1][1]
        node, end, words = read_quantity(code, start, place, commas_separate)
        if _POUNDS.match(code, end) and not node.unit.text:
            mend = f"Write {node.sign} lb for pounds, or put spaces around the # of a description."
            raise Refusal(f"{node.sign}# could be pounds, or the start of a description", mend)
        if not commas_separate and (comma := _DECIMAL_COMMA.match(code, end, end + 20)):
            typed = code[start:end] + comma[0]
            mend = "Use a point for decimals, and a comma only between thousands."
            raise Refusal(f"{typed} has a comma that is not between thousands", mend)
        self.unit_words += words
        node.place = place = Place(*place[:-1], end - start)
        self.tokens.append(Token("value", code[start:end], place, node))
        return end

    def _operator(self, sign: str, code: str, end: int, place: Place) -> int:
        token = quickly(Token, (sign, sign, place, None))
        if sign in "([":
            # A provision's or a part's arguments are all named, so 8,095 there is one number.
            last = self.tokens[-1] if self.tokens else token
            named = _NAMED_ARGUMENT.match(code, end) and last.text.lower() not in BUILTINS
            function = last.kind == "name" and not named
            self.open_brackets.append((token, function or sign == "["))
        elif sign in _CLOSES and (
            not self.open_brackets or self.open_brackets.pop()[0].kind != _CLOSES[sign]
        ):
            raise Refusal(f"this {sign} closes no {_CLOSES[sign]}", "Check the brackets.")
        self.tokens.append(token)
        if sign != "->":
            return end
        unit = _AFTER_UNIT.split(code[end:], maxsplit=1)[0]
        column = end + len(unit) - len(unit.lstrip()) + 1
        self.tokens.append(Token("unit", unit.strip(), place._replace(column=column, width=0)))
        return end + len(unit)

    def finish(self) -> list[Token]:
        if self.open_brackets:
            bracket = self.open_brackets[-1][0]
            mend = f"Add the {')' if bracket.text == '(' else ']'} that closes it."
            raise Refusal(f"this {bracket.text} is never closed", mend, bracket.place)
        last = self.tokens[-1] if self.tokens else Token("end", "", Place())
        file, row, column, text, key, _ = last.place
        return [
            *self.tokens,
            Token("end", "", Place(file, row, column + len(last.text), text, key)),
        ]
