"""Tokens to expressions."""

import math
import re
from collections.abc import Collection, Iterable, Sequence
from functools import cache

from .. import limits
from ..errors import Place, Refusal, Suggestion
from ..formulas.building import share_of
from ..formulas.builtins.calculus import Calculus, OverRange
from ..formulas.builtins.catalogue import BUILTINS, known_as
from ..formulas.builtins.declaration import Builtin
from ..formulas.builtins.loads import ByName
from ..formulas.expression import (
    BY_NAME,
    INDEX,
    Apply,
    Body,
    Brackets,
    Call,
    Compare,
    Expression,
    Items,
    Logic,
    Name,
    Negative,
    Not,
    Number,
    Parameter,
    Power,
    Product,
    Terms,
    Text,
    Truth,
    number,
)
from ..formulas.names import multiplied
from ..spelling import did_you_mean, nearest
from ..topics import Code
from ..units.registry import Unit, parse_unit, unknown_unit, word_parts
from .lexer import Lexer, Token

RESERVED = ("and", "or", "not", "true", "false", "pi")
_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=", "=")
_ENDS = (",", ")", "]", "end")
_MULTIPLY = "Write * to multiply, with brackets around all of a divisor."


class Parser:
    """`tables` is None for a sheet; for an edition it holds the tables that may be called."""

    def __init__(self, tokens: list[Token], tables: Collection[str] | None = None) -> None:
        self.tokens, self.tables = tokens, tables
        self.index = self.depth = 0
        self.token = tokens[0]

    def advance(self) -> Token:
        token = self.token
        if token.kind != "end":
            self.index += 1
            self.token = self.tokens[self.index]
        return token

    def peek(self, ahead: int = 1) -> Token:
        return self.tokens[min(self.index + ahead, len(self.tokens) - 1)]

    def accept(self, kind: str) -> bool:
        return self.token.kind == kind and bool(self.advance())

    def accept_word(self, word: str) -> bool:
        found = self.token.kind == "name" and self.token.text.lower() == word
        return found and bool(self.advance())

    def take(self, kind: str, wanted: str) -> Token:
        if self.token.kind != kind:
            raise self.unexpected(wanted)
        return self.advance()

    def shown_unit(self) -> Unit | None:
        if not self.accept("->"):
            return None
        token = self.advance()
        try:
            if not token.text:
                raise Refusal("a unit must follow ->", "Write it like -> kip*ft.")
            return parse_unit(re.sub(r"^\[(.*)\]$", r"\1", token.text))
        except Refusal as refusal:
            raise refusal.reworded(refusal.cause, token.place) from None

    def unexpected(self, wanted: str) -> Refusal:
        token, before = self.token, self.tokens[max(0, self.index - 1)]
        if token.kind == "with":
            return Refusal(
                "with belongs to a step or a function", "Give it a line of its own.", token.place
            )
        if token.kind == "end":
            mend = "To go on to the next line, put the formula in brackets."
            return Refusal(f"the statement ends where {wanted} should follow", mend, token.place)
        if self.index and before.kind in ("value", "name", ")"):
            if token.kind == "name":
                kinds = [each.kind for each in self.tokens]
                in_call = kinds[: self.index].count("(") > kinds[: self.index].count(")")
                if in_call and kinds[self.index + 1] == "=":
                    mend = "Put a comma between the inputs of a call."
                    return Refusal(f"a comma is missing before {token.text}", mend, token.place)
                return _stray_word(before, token)
            if token.kind in ("value", "("):
                mend = f"{_MULTIPLY} A number holds no spaces."
                cause = f"an operator is missing between {before.text} and {token.text}"
                return Refusal(cause, mend, token.place)
        found = "a comma" if token.kind == "," else token.text
        return Refusal(f"{found} stands where {wanted} should be", "", token.place)

    def _since(self, start: Place) -> Place:
        """From there to the last token taken, or to the end of its line."""
        last = self.tokens[self.index - 1].place
        return Place(*start[:-1], last.end - start.column if last.line == start.line else 0)

    def expression(self) -> Expression:
        # Most are one word or one figure, which need not go down through every level.
        is_plain = self.token.kind in ("name", "value") and self.token.text.lower() != "not"
        return self._signed() if is_plain and self.peek().kind in _ENDS else self._logic("or")

    def _logic(self, word: str) -> Expression:
        parts = [self._logic("and") if word == "or" else self._negation()]
        while self.token.kind == "name" and self.accept_word(word):
            parts.append(self._logic("and") if word == "or" else self._negation())
        return Logic(*parts, sign=word, place=parts[0].place) if parts[1:] else parts[0]

    def _negation(self) -> Expression:
        place = self.token.place
        if self.token.text.lower() == "not" and self.accept("name"):
            self._deeper()
            inner = self._negation()
            self.depth -= 1
            return Not(inner, place=place)
        left, links = self.terms(), []
        while self.token.kind in _COMPARISONS:
            token, right = self.advance(), self.terms()
            sign = "==" if token.kind == "=" else token.kind
            links.append(Compare(left, right, sign=sign, place=token.place))
            left = right
        return Logic(*links, sign="and", place=place) if links[1:] else (links or [left])[0]

    def terms(self) -> Expression:
        first = self._product()
        if self.token.kind not in ("+", "-"):
            return first
        signs, parts = ["+"], [first]
        while self.token.kind in ("+", "-"):
            signs.append(self.advance().kind)
            parts.append(self._product())
        return Terms(*parts, sign="".join(signs), place=self._since(first.place))

    def _product(self) -> Expression:
        first = self._signed()
        if self.token.kind not in ("*", "/"):
            return first
        signs, parts = ["*"], [first]
        while self.token.kind in ("*", "/"):
            operator = self.advance()
            signs.append(operator.kind)
            parts.append(self._signed())
            if operator.kind == "/" and len(parts) == 2:
                _refuse_loose_fraction(parts[0], parts[1], operator)
        return Product(*parts, sign="".join(signs), place=self._since(first.place))

    def _signed(self) -> Expression:
        token = self.token
        self._deeper()
        if token.kind in ("-", "+"):
            self.advance()
            node = self._signed()
            node = Negative(node, place=token.place) if token.kind == "-" else node
        else:
            node = self._atom()
            while self.token.kind == "[" and type(node) not in (Number, Text, Truth):
                place = self.advance().place
                node = Call(node, self.expression(), sign=INDEX, place=place)
                self.take("]", "a closing ]")
            if self.token.kind == "share":
                node = share_of(node, self.advance().text.split(".")[1:])
            if self.token.kind == "^":
                if isinstance(node, Number) and (node.unit.text or "/" in node.sign):
                    mend = f"Write ({node})^n for the whole. A unit's power has no spaces: 3 ft^2."
                    cause = f"the power could apply to all of {node} or to its last part"
                    raise Refusal(cause, mend, self.token.place)
                self.advance()
                node = Power(node, self._signed(), place=self._since(node.place))
        self.depth -= 1
        return node

    def _deeper(self) -> None:
        self.depth += 1
        if self.depth > limits.NESTING:
            cause = f"the formula is nested past the limit of {limits.NESTING} levels"
            raise Refusal(cause, "Split it into several steps.", self.token.place)

    def _atom(self) -> Expression:
        token = self.token
        if token.value is not None:
            self.advance()
            return token.value
        if token.kind == "name" and token.text.lower() not in ("and", "or", "not"):
            self.advance()
            is_call = self.token.kind == "(" and self.advance()
            return self._call(token) if is_call else self._word(token)
        if self.accept("("):
            inner = self.expression()
            self.take(")", "a closing bracket")
            return Brackets(inner, place=self._since(token.place))
        if self.accept("["):
            return Items(*self._arguments("]"), place=self._since(token.place))
        if self.accept("√"):
            self.take("(", "a bracket, as in √(x),")
            return self._call(token._replace(text="sqrt"))
        raise self.unexpected("a value")

    def _word(self, token: Token) -> Expression:
        if token.text.lower() in ("true", "false"):
            return Truth(sign=token.text.lower(), place=token.place)
        if token.text == "pi":
            return number("pi", math.pi, place=token.place)
        if token.text == "far" and self.tables is not None:
            return number("far", math.inf, place=token.place)
        return Name(sign=token.text, place=token.place)

    def _arguments(self, closer: str) -> list[Expression]:
        arguments = []
        while not self.accept(closer):
            arguments.append(self.expression())
            if self.token.kind != closer:
                self.take(",", f"a comma or {closer}")
        return arguments

    def _by_name(self, builtin: ByName, token: Token) -> Expression:
        arguments: dict[str, tuple[Expression, Expression]] = {}
        while not self.accept(")"):
            name = self.advance()
            if name.kind != "name" or "." in name.text or not self.accept("="):
                cause = f"each value of {token.text} needs a name"
                raise Refusal(cause, f"It is written {builtin.signature}.", name.place)
            if name.text in arguments:
                raise Refusal(f"{name.text} is given twice", "Add the two together.", name.place)
            arguments[name.text] = Text(sign=name.text, place=name.place), self.expression()
            if self.token.kind != ")":
                self.take(",", "a comma or )")
        try:
            builtin.admit([*arguments])
        except Refusal as refusal:
            raise refusal.at(token.place) from None
        pairs = (arg for pair in arguments.values() for arg in pair)
        return Call(*pairs, sign=builtin.name, place=self._since(token.place))

    def _call(self, token: Token) -> Expression:
        if self.tables is not None and token.text in self.tables:
            return Call(*self._arguments(")"), sign=token.text, place=token.place)
        builtin = BUILTINS.get(token.text.lower())
        if builtin and (self.tables is not None or not builtin.only_in_editions):
            return builtin_call(builtin, self._arguments(")"), self._since(token.place))
        named = BUILTINS.get(token.text.lower() + BY_NAME)
        if isinstance(named, ByName) and (self.token.kind == ")" or self.peek().kind == "="):
            return self._by_name(named, token)
        if self.tables is not None:
            raise no_function(token.text, self.tables, token.place)
        if self.peek().kind == "=" and self.token.kind == "name":
            mend = f"Give it a line of its own, like p = {token.text}(...), then use p.NAME."
            raise Refusal(
                "a provision or a part cannot be called inside a formula", mend, token.place
            )
        return Apply(*self._arguments(")"), sign=token.text, place=self._since(token.place))


def builtin_call(builtin: Builtin, arguments: list[Expression], place: Place) -> Expression:
    name, (least, most) = builtin.name, builtin.arity
    if not least <= len(arguments) <= most:
        wanted = f"{least}" if least == most else f"{least} or {'more' if most > 9 else most}"
        cause = f"{name} takes {wanted} value{'s' * (most > 1)}, not {len(arguments)}"
        mend = f"It is written {builtin.signature}. Check the commas. Decimals take a point."
        raise Refusal(cause, mend, place)
    if builtin.parameters == ["name"] and type(arguments[0]) is not Name:
        raise Refusal(f"{name} takes a name", "", place)
    if builtin.written:
        arguments.append(_body_of(builtin))
    if isinstance(builtin, Calculus):
        variable = arguments[1]
        if type(variable) is not Name or "." in variable.sign:
            cause = f"the second value of {name} is the name of its variable"
            raise Refusal(cause, f"It is written {builtin.signature}.", variable.place)
        arguments[0] = body_of(arguments[0], [variable.sign])
        if isinstance(builtin, OverRange):
            arguments[1] = body_of(variable, [variable.sign])
    return Call(*arguments, sign=name, place=place)


def body_of(formula: Expression, parameters: Sequence[str]) -> Body:
    def marked(node: Expression) -> Expression:
        own = type(node) is Name and node.sign in parameters
        return Parameter(sign=node.sign, place=node.place) if own else node.mapped(marked)

    return Body(marked(formula), sign=",".join(parameters), place=formula.place)


@cache
def _body_of(builtin: Builtin) -> Body:
    return body_of(parse_expression(Place(text=builtin.written)), builtin.parameters)


def no_function(name: str, own: Iterable[str], place: Place) -> Refusal:
    if named := BUILTINS.get(name.lower() + BY_NAME):
        cause = f"each value of {name} needs a name"
        return Refusal(cause, f"It is written {named.signature}.", place, Code.CALL)
    # One letter more or less makes another function, as with sin and sinh.
    alike = [other for other in BUILTINS if set(other) == set(name.lower())]
    mend = f"docs/library/functions.md lists the functions. {_MULTIPLY}"
    mend = known_as(name.lower()) or did_you_mean(name, [*alike, *own], mend)
    return Refusal(f"{name} is not a function", mend, place, Code.UNKNOWN_NAME)


def _refuse_loose_fraction(top: Expression, bottom: Expression, operator: Token) -> None:
    """`1.5/2 in` and `3 / 16 in` look like fractions of an inch but would divide by inches."""
    if not (isinstance(top, Number) and isinstance(bottom, Number)):
        return
    if top.unit.text or not bottom.unit.text:
        return
    tight = bottom.place.column == operator.place.column + 1
    drawn = bottom.unit.text == "in" and bottom.sign in ("2", "4", "8", "16", "32", "64")
    if tight or (drawn and top.sign.isdigit()):
        raise Refusal(f"{top}/{bottom} can be read two ways", both_ways(top, bottom), top.place)


def both_ways(top: Expression, bottom: Number) -> str:
    """How to write a fraction of a unit, and how to divide by the unit."""
    if isinstance(top, Number) and top.sign != "pi":
        fraction = f"{number(top.sign, top.value, bottom.unit)} / {bottom.sign}"
    else:
        fraction = f"{top} / {bottom.sign} * {number('1', 1, bottom.unit)}"
    return f"Write {fraction}, or {top} / ({bottom})."


def _stray_word(before: Token, token: Token) -> Refusal:
    word, place = token.text, token.place
    if isinstance(before.value, Number) and not before.value.unit.text:
        if re.fullmatch(r"x\d+", word) and before.place.end == place.column:
            size = before.text + word
            mend = f'Put a size in quotes: "{size}". To multiply, write {before.text}*{word[1:]}.'
            return Refusal(f"{size} is neither a number nor text", mend, place)
        unknown, product = unknown_unit(word), multiplied([before.text, word], before.place)
        mend, more = unknown.mend, f"To multiply, write {product}."
        if isinstance(mend, Suggestion):
            return Refusal(unknown.cause, Suggestion(word, mend.meant, more), place)
        return Refusal(unknown.cause, f"{mend} {more}", place)
    if word_parts(word) and isinstance(before.value, Number):
        figure, unit = before.value.sign, before.value.unit.text
        above, bar, below = unit.rpartition("/")
        mend = (
            f"Write {figure} [{above}/({below}*{word})]." if bar else f"Write {before.text}*{word}."
        )
        return Refusal("a unit holds no spaces", mend, place)
    if word_parts(word):
        mend = f"Write * 1 {word} to give it this unit, or -> {word} to show the result in it."
        return Refusal(f"the unit {word} must follow a number", mend, place)
    keyword = nearest(before.text, ("check", "expect", "solve"))
    mend = Suggestion(before.text, keyword) if keyword else f"{_MULTIPLY} Descriptions follow #."
    return Refusal(f"an operator is missing between {before.text} and {word}", mend, place)


def parse_expression(line: Place, tables: Collection[str] | None = None) -> Expression:
    """The whole of `line.text` as one expression."""
    lexer = Lexer()
    lexer.feed(line._replace(text=line.text.replace("\n", " ")) if "\n" in line.text else line)
    if not lexer.tokens:
        raise Refusal("a value is missing", "", line)
    parser = Parser(lexer.finish(), tables)
    expression = parser.expression()
    parser.take("end", "the end")
    return expression
