"""Expressions to boxes: the one place that decides brackets, fractions and signs."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from ...engine.formulas.building import applied, enclosed, signed_sum
from ...engine.formulas.builtins.calculus import Calculus, Diff, Integrate, Maximum
from ...engine.formulas.builtins.catalogue import builtin_of
from ...engine.formulas.builtins.declaration import MOST_WRITTEN_OUT
from ...engine.formulas.builtins.loads import PATTERNED, named_values
from ...engine.formulas.expression import (
    BY_NAME,
    INDEX,
    SHARE,
    Apply,
    Bare,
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
    as_number,
    is_call,
    is_named,
    number,
    unbracketed,
)
from ...engine.formulas.load_values import LEAST, SharePath
from ...engine.formulas.names import GREEK
from ...engine.units.figures import grouped
from .boxes import (
    COMMA,
    NEGATIVE,
    SPACE,
    Box,
    Fenced,
    Figure,
    Fraction,
    Operator,
    Root,
    Row,
    Script,
    Symbol,
    Typed,
    Word,
)

_GLYPHS = {"-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_ACCENTS = {"overbar": "bar", "dot": "dot", "ddot": "ddot", "hat": "hat"}
_SPLIT_MARKS = frozenset(" /e'")
_THIN = Operator("*", "")
FAR = Typed([Word("∞")], Word("far"))
_WORDS = re.compile(r"[a-z]{3,}(?=_[a-z]{2})(_[a-z]+)+")
_LOAD = re.compile(r"\b([A-Z])_([a-z]+)\b")
# What a sheet calls a list by combination is a name for typing, not for a checker to read.
_INNER_NAMES = (
    (re.compile(r"_by_combination(?=$|\[)"), "_i"),
    (re.compile(r"\bbriefest(?=$|\[)"), "shortest_load"),
)
_SUBSCRIPTS = {**GREEK, "perp": "⊥"}
_GREEK_START = re.compile(
    f"({'|'.join(sorted(GREEK, key=len, reverse=True))})([A-Z].*|(?<=phi)[rv]|[0-9]*)"
)


def operator(sign: str) -> Operator:
    return Operator(sign, _GLYPHS.get(sign, sign))


def symbol(name: str, key: str = "") -> Symbol:
    own = _symbol(name)
    return Symbol(
        own.name, own.letters, own.primes, own.subscript, own.owner, key, own.accent, own.starred
    )


@lru_cache(maxsize=4096)
def _symbol(name: str) -> Symbol:
    """`phiM_n` is φ, M and the subscript n; `F_p_max` has the subscript p,max."""
    for inner, printed in _INNER_NAMES:
        name = inner.sub(printed, name)
    owner, dot, local = name.rpartition(".")
    owner = _LOAD.sub(r"\1\2", owner)
    if local.endswith("]"):
        stem, _, index = name.rpartition("[")
        whole = _symbol(stem)
        return replace(whole, name=name, subscript=f"{whole.subscript}[{index}")
    base, *subscripts = [part for part in local.split("_") if part] or [local]
    primes, base = base.count("'"), base.replace("'", "")
    if _WORDS.fullmatch(local) and base not in GREEK:
        return Symbol(name, (local.replace("_", " "),), owner=owner + dot)
    letters: tuple[str, ...] = (base,)
    if greek := _GREEK_START.fullmatch(base):
        letters = (GREEK[greek[1]], greek[2]) if greek[2] else (GREEK[greek[1]],)
    accent = _accent(letters, subscripts)
    mark = subscripts.pop() if not primes and subscripts[-1:] in (["prime"], ["star"]) else ""
    primes += mark == "prime"
    parts = (_SUBSCRIPTS.get(part, part) for part in subscripts[bool(accent) :])
    subscript = ",".join(parts).replace("by,", "by ")
    return Symbol(name, letters, primes, subscript, owner + dot, "", accent, mark == "star")


def upright(text: str) -> Box:
    """The name of a load, like `L_r`, has its subscript."""
    load = _LOAD.fullmatch(text)
    return Script(Word(load[1]), None, Word(load[2])) if load else Word(text)


def share_name(path: Sequence[str]) -> Box:
    """`W.up` has the subscript up."""
    first, *rest = [part for name in path for part in name.split("_") if part] or path
    return Typed(
        [Script(Word(first), None, Word(",".join(rest))) if rest else Word(first)],
        Word(".".join(path)),
    )


def _accent(letters: tuple[str, ...], subscripts: list[str]) -> str:
    """`x_bar` has a bar over it, but `d_bar` and `A_bar` are those of a reinforcing bar."""
    if not subscripts or letters[1:] or letters[0][1:]:
        return ""
    if subscripts[0] == "bar":
        return "bar" if letters[0] in "xyzαεη" else ""
    return _ACCENTS.get(subscripts[0], "")


def unit_box(unit: str) -> list[Box]:
    """A unit's text as words and powers, for the emitters that typeset."""
    if unit.startswith("1/"):
        # Set after a number, 0.5 1/in would read as 0.51/in.
        divisors = re.findall(r"/([a-zA-Z%]+)(?:\^([\d.]+|\([\d/]+\)))?", unit)
        unit = "*".join(f"{name}^(−{power.strip('()') or 1})" for name, power in divisors)
    parts: list[Box] = []
    for word, power in re.findall(r"([^^]+)(?:\^([\d.]+|\([−\d/.]+\)))?", unit.replace("*", "·")):
        text = Word(word.replace("degF", "°F").replace("degC", "°C").replace("deg", "°"))
        parts.append(Script(text, Word(power.strip("()"))) if power else text)
    return parts


def figure_parts(figure: Figure) -> list[Box]:
    """A figure as the emitters that typeset show it: separators, a power of ten, its unit."""
    mantissa, _, power = figure.digits.partition("e")
    parts: list[Box] = [Word(grouped(mantissa).replace("'", "′").replace('"', "″"))]
    if power:
        parts += [Word("×"), Script(Word("10"), Word(str(int(power)).replace("-", "−")))]
    if figure.unit:
        parts += [] if figure.unit == "deg" else [Operator("*", "")]
        parts += unit_box(figure.unit)
    return parts


@dataclass
class Notation:
    """With `numbers`, those stand in for the names. `keys` link each symbol to its step."""

    numbers: Mapping[str, Expression] | None = None
    keys: Mapping[str, str] = field(default_factory=dict)
    flat: bool = False

    def of(self, node: Expression, flat: bool = False) -> Box:
        """`flat` is set within a fraction, an exponent or a cell, where division takes a slash."""
        form = type(node)
        if form is Name:
            if self.numbers and node.sign in self.numbers:
                return self.of(self.numbers[node.sign], flat)
            return symbol(node.sign, self.keys.get(node.sign, ""))
        if isinstance(node, Number):
            if node.sign in ("pi", "far"):
                return symbol("pi") if node.sign == "pi" else FAR
            return Figure(node.sign, "" if node.in_feet_and_inches else node.unit.text)
        if form in (Body, Bare):
            return self.of(node.args[0], flat)
        if form is Parameter:
            return symbol(node.sign)
        if form is Apply:
            if not node.sign:
                return self.of(applied(node), flat)
            function = symbol(node.sign.removesuffix("_at"), self.keys.get(node.sign, ""))
            function = replace(function, name=node.sign)
            return _as_one(function, Fenced(self._list(node, flat)))
        if form is Product:
            return self._product(node, flat)
        if form in (Terms, Compare, Logic):
            items = [self.of(node.args[0], flat)]
            for index, arg in enumerate(node.args[1:], 1):
                box = self.of(arg, flat)
                sign = node.sign[index] if form is Terms else node.sign
                items += [operator(sign), _unsigned(box) if form is Terms else box]
            return Row(items)
        if form is Brackets:
            return Fenced(self.of(node.args[0], flat))
        if form is Power:
            return Script(_as_base(self.of(node.args[0], flat)), self._bare(node.args[1], True))
        if form is Negative:
            inner = self.of(node.args[0], flat)
            is_zero = isinstance(inner, Figure) and inner.digits == "0"
            return inner if is_zero else Row([NEGATIVE, _unsigned(inner)])
        if form is Not:
            return Row([Operator("not", "not"), self.of(node.args[0], flat)])
        if form is Items:
            items_typed = Fenced(inner := self._list(node, flat), "[]")
            lone = len(node.args) == 1 and type(node.args[0]) in (Name, Number)
            return Typed([inner], items_typed) if lone else items_typed
        if form is Call:
            if node.sign == "sqrt":
                return Root(self._bare(node.args[0], flat))
            if node.sign == SHARE:
                return self._share(node, flat)
            if is_named(node):
                return self._load(node)
            if node.sign == "bounded":
                x, low, high = node.args
                return self.of(Call(Call(x, low, sign="max"), high, sign="min"), flat)
            if running := _running_sum(node):
                sign, items = running
                span = Row([symbol("j"), operator(sign), symbol("i")])
                inner = self.of(items, flat)
                inner = inner if type(items) is Name else Fenced(inner)
                typed = Fenced(self._list(node, flat), "()", node.sign)
                return Typed([Script(symbol("Sigma"), None, span), _THIN, inner], typed)
            if listed := self._of_lists(node, flat):
                return Typed(listed, Fenced(self._list(node, flat), "()", node.sign))
            if node.sign == INDEX:
                whole, item = (self.of(node.args[0], flat), self.of(node.args[1], True))
                if is_call(node.args[0], "cumsum", "reverse") and isinstance(whole, Typed):
                    whole = Typed([Fenced(whole)], whole.typed)
                return _as_one(whole, Fenced(item, "[]"))
            builtin = builtin_of(node)
            call = Fenced(self._list(node, flat), (builtin and builtin.brackets) or "()", node.sign)
            return self._calculus(node, call, flat) if isinstance(builtin, Calculus) else call
        if form is Truth:
            return Typed([Word("yes" if node.sign == "true" else "no")], Word(node.sign))
        return Typed([upright(node.sign)], Word(str(node))) if form is Text else Word(str(node))

    def whole(self, node: Expression) -> Box:
        """A sum that stands alone needs no brackets."""
        box = self.of(node)
        if is_call(node, "sum") and isinstance(box, Typed) and not box.items[1:]:
            return Typed([getattr(box.items[0], "inner", box.items[0])], box.typed)
        return box

    def _share(self, call: Expression, flat: bool) -> Box:
        load, path = self.of(call.args[0], flat), [name.sign for name in call.args[1:]]
        typed = Word("".join(f".{name}" for name in path))
        return Typed([load, Word("."), share_name(path)], Row([load, typed]))

    def _load(self, call: Expression) -> Box:
        """One short row by type, with the unit once if all its figures share it."""
        shares = {path: size.replaced(self.numbers or {}) for path, size in _shares(call)}
        figures = [*map(as_number, shares.values())]
        units = {"" if f is None or f.in_feet_and_inches else f.unit.text for f in figures}
        unit, items = units.pop() if len(units) == 1 and figures[1:] else "", list[Box]()
        for path, size in shares.items():
            figure = self.of(_without_unit(size) if unit else size, True)
            items += [Word(";"), SPACE, share_name(path), Word(":\xa0"), figure]
        pairs = [[COMMA, Word(f"{name} = "), self.of(x, True)] for name, x in named_values(call)]
        inner = Row([box for pair in pairs for box in pair][1:])
        row = [Fenced(Row(items[2:])), *([Word("\xa0"), *unit_box(unit)] if unit else [])]
        typed = Fenced(inner, "()", call.sign.removesuffix(BY_NAME))
        return Typed(row if items else [Figure("0")], typed)

    def _items(self, node: Expression) -> Sequence[Expression]:
        """Those of a short list that is written out."""
        node = (self.numbers or {}).get(node.sign, node) if type(node) is Name else node
        return node.args if type(node) is Items and len(node.args) <= MOST_WRITTEN_OUT else ()

    def _of_lists(self, call: Expression, flat: bool) -> list[Box]:
        """A function of lists, as it is written by hand."""
        lists = [*map(self._items, call.typed_args)]
        spread = [x for arg, own in zip(call.typed_args, lists, strict=True) for x in own or [arg]]
        if call.sign in ("min", "max") and any(lists):
            return [self.of(call.rebuilt(spread) if spread[1:] else enclosed(spread[0]), flat)]
        if call.sign == "sum" and any(lists):
            return [self.of(enclosed(signed_sum([("+", term) for term in spread])), flat)]
        if call.sign == "sum":
            return [symbol("Sigma"), Fenced(self._list(call, flat))]
        if call.sign == "sum_min":
            if len(lists[0]) == 1:
                return [self.of(Call(*spread, sign="min"), flat)]
            return [symbol("Sigma"), _THIN, Fenced(self._list(call, flat), "()", "min")]
        if call.sign != "lookup":
            return []
        key, keys, values = (self.of(arg, True) for arg in call.args)
        if lists[1] and len(lists[1]) == len(lists[2]):
            pairs: list[Box] = []
            for each, its in zip(*lists[1:], strict=True):
                pairs += [COMMA, self.of(its, True), SPACE, Word("for"), SPACE, self.of(each, True)]
            return [Fenced(Row([Word("by"), SPACE, key, Word(":"), SPACE, *pairs[1:]]), "[]")]
        return [values, Fenced(Row([keys, operator("=="), key]), "[]")]

    def _calculus(self, node: Expression, typed: Box, flat: bool) -> Box:
        builtin, formula = builtin_of(node), unbracketed(node.args[0].args[0])
        inner, x = self.of(formula, flat), symbol(node.args[0].sign)
        inner = Fenced(inner) if type(formula) in (Terms, Negative) else inner
        if isinstance(builtin, Diff):
            order = [self.of(arg) for arg in node.args[2:] if str(arg) != "1"]
            top, bottom = Script(Word("d"), *order), Script(x, *order)
            sign = (
                Fraction(top, Row([Word("d"), bottom]))
                if order
                else Fraction(Word("d"), Row([Word("d"), x]))
            )
            items: list[Box] = [
                sign,
                _THIN,
                inner if type(formula) is not Product else Fenced(inner),
            ]
            if str(node.args[1]) != node.args[0].sign:
                place = Row([x, operator("=="), self.of(node.args[1], True)])
                items = [Script(Fenced(Row(items), "[]"), None, place)]
                typed = Row(
                    [
                        self.of(
                            node.rebuilt([node.args[0], Parameter(sign=x.name), *node.args[2:]]),
                            flat,
                        ),
                        SPACE,
                        Word("at"),
                        SPACE,
                        place,
                    ]
                )
            return Typed(items, typed)
        low, high = (self._bare(end, True) for end in node.args[2:])
        if isinstance(builtin, Integrate):
            return Typed(
                [Script(Operator("∫", "∫"), high, low), _THIN, inner, _THIN, Word("d"), x], typed
            )
        assert isinstance(builtin, Maximum)
        name = "arg " * builtin.gives_place + ("max" if builtin.sense > 0 else "min")
        span = Row([low, operator("<="), x, operator("<="), high])
        return Typed([Script(Word(name), None, span), Fenced(self.of(formula, flat))], typed)

    def _bare(self, node: Expression, flat: bool) -> Box:
        """Without the outer brackets that a bar or a raised place makes needless."""
        return self.of(unbracketed(node), flat)

    def _list(self, node: Expression, flat: bool) -> Box:
        return Row([box for arg in node.typed_args for box in (COMMA, self.of(arg, flat))][1:])

    def _product(self, node: Expression, flat: bool) -> Box:
        factors = list(zip(node.sign, node.args, strict=True))
        if flat or self.flat:
            return self._run(factors, True)
        # Each / puts over its bar all that came since the last bar; a/b/c is (a/b) over c.
        boxes: list[Box] = []
        start = 0
        for index, (sign, factor) in enumerate(factors):
            if sign == "/" and node.sign[index + 1 : index + 2] != "/":
                above = factors[start:index]
                top = self._run(above, True) if above[1:] else self._bare(above[0][1], True)
                boxes.append(Fraction(top, self._bare(factor, True)))
                start = index + 1
        if not boxes:
            return self._run(factors, False)
        boxes += [_factor(self.of(factor)) for _, factor in factors[start:]]
        items = boxes[:1]
        for box in boxes[1:]:
            items += [self._times(items[-1], box), box]
        return Row(items) if items[1:] else items[0]

    def _run(self, factors: list[tuple[str, Expression]], flat: bool) -> Box:
        first = self.of(factors[0][1], flat)
        items = [first if type(factors[0][1]) is Negative else _factor(first)]
        divided = False
        for sign, factor in factors[1:]:
            box = _factor(self.of(factor, flat))
            if sign == "/":
                # 1/(3 ft) must not read as a third of a foot, nor P/(2 kip/ft) as two divisions.
                after_number = isinstance(items[-1], Figure) and not items[-1].unit
                if isinstance(box, Figure) and (after_number or re.search("[*/]", box.unit)):
                    box = _as_base(box)
                items += [operator("/"), box]
            else:
                items += [self._times(items[-1], box, explicit=divided), box]
            divided = sign == "/"
        return Row(items)

    def _times(self, left: Box, right: Box, explicit: bool = False) -> Operator:
        """Symbols stand side by side, as in the codes, wherever that cannot be misread."""
        if self.numbers is not None or isinstance(_core(right), Figure):
            return Operator("*", "×")
        clear = not explicit and all(map(_may_adjoin, (left, right)))
        return Operator("*", "" if clear and not isinstance(right, Fraction) else "·")


def _shares(call: Expression) -> Iterator[tuple[SharePath, Expression]]:
    for name, value in named_values(call):
        inner = _shares(value) if is_named(value) else [((), value)]
        is_patterned = is_call(value, PATTERNED.name)
        for path, size in inner:
            yield (name, *(() if is_patterned and path != (LEAST,) else path)), size


def _without_unit(size: Expression) -> Expression:
    return number(size.sign, 0.0) if isinstance(size, Number) else size.mapped(_without_unit)


def _running_sum(call: Expression) -> tuple[str, Expression] | None:
    """Whether it adds the items up to each one or from it on, and of which list."""
    inner = call.args[0]
    if call.sign == "reverse" and is_call(inner, "cumsum") and is_call(inner.args[0], "reverse"):
        return ">=", inner.args[0].args[0]
    return ("<=", inner) if call.sign == "cumsum" else None


def _as_one(head: Box, brackets: Box) -> Box:
    return Typed([head, brackets], Row([head, brackets]))


def _core(box: Box) -> Box:
    return box.base if isinstance(box, Script) else box


def _may_adjoin(box: Box) -> bool:
    core = _core(box)
    if isinstance(core, Symbol):
        return not core.owner and all(len(letter) == 1 for letter in core.letters)
    if isinstance(core, Figure):
        return not core.unit and core.digits.replace(".", "").isdigit()
    return isinstance(core, Root | Fraction) or (isinstance(core, Fenced) and not core.function)


def _unsigned(box: Box) -> Box:
    """`5 - (-3)`: a minus never follows another sign."""
    first = box
    while isinstance(first, Row) and first.items:
        first = first.items[0]
    return Fenced(box) if first is NEGATIVE else box


def _factor(box: Box) -> Box:
    """`1 1/2` and `2.5×10⁻⁷` are one number, so among factors they are bracketed."""
    if isinstance(box, Figure) and not _SPLIT_MARKS.isdisjoint(box.digits):
        return Fenced(box)
    return _unsigned(box)


def _as_base(box: Box) -> Box:
    """`(3 ft)^2`: a power must cover the number as well as its unit."""
    loose = isinstance(box, Typed) and not isinstance(box.typed, Row)
    return Fenced(box) if loose or (isinstance(box, Figure) and box.unit) else _factor(box)
