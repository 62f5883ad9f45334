"""Formulas as written: unevaluated sympy expressions that keep their order and brackets.

sympy's own Add and Mul cannot tell `a - b` from `a + -1*b`, so each written form has its class.
`to_sympy` gives the ordinary sympy expression.
"""

import operator
import re
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Protocol, Self

import sympy

from ..errors import Place
from ..once import cached_property
from ..units.kinds import Kind, RowNames
from ..units.registry import NO_UNIT, Unit
from .arithmetic import Arithmetic

NOWHERE = Place()


class Expression(sympy.Expr):  # type: ignore[misc]
    """`sign` is whatever tells two nodes of one class apart: operators, or a function's name."""

    is_commutative = True
    # Plain attributes, since every walk reads them and sympy's property is slow.
    args: tuple["Expression", ...] = ()
    # Without the body that a call of a function carries with it.
    typed_args: tuple["Expression", ...]
    sign: str
    place: Place
    # Whether it or any of its parts is a parameter, a load by type or a share of one, or a
    # function of the author's own, the formula of an integral and the like.
    has_parameters = has_loads = has_functions = False

    def __new__(cls, *args: "Expression", sign: str = "", place: Place = NOWHERE) -> Self:
        node: Self = sympy.Basic.__new__(cls, *args)
        node.args = node.typed_args = args
        node.sign, node.place = sign, place
        if cls is Call and (sign == SHARE or sign.endswith(BY_NAME)):
            node.has_loads = True
        for arg in args:
            if arg.has_loads:
                node.has_loads = True
            if arg.has_parameters:
                node.has_parameters = True
            if arg.has_functions:
                node.has_functions = True
                node.typed_args = args[:-1] if type(args[-1]) is Body else args
        return node

    def rebuilt(self, args: Iterable["Expression"]) -> "Expression":
        return type(self)(*args, sign=self.sign, place=self.place) if self.args else self

    @property
    def func(self) -> Callable[..., "Expression"]:
        return lambda *args: self.rebuilt(args)

    def _hashable_content(self) -> tuple[Any, ...]:
        return (self.sign, *self.args)

    def __str__(self) -> str:
        return _spell(self)

    def __format__(self, spec: str) -> str:
        """sympy's first asks whether it is a number, which is slow."""
        return format(_spell(self), spec)

    __repr__ = __str__

    def walk(self) -> Iterator["Expression"]:
        stack: list[Expression] = [self]
        while stack:
            node = stack.pop()
            yield node
            stack += node.args[::-1]

    @cached_property
    def names(self) -> dict[str, "Name"]:
        """Every name, at its first use."""
        found: dict[str, Name] = {}
        stack: list[Expression] = [self]
        while stack:
            if type(node := stack.pop()) is Name:
                found.setdefault(node.sign, node)
            stack += node.args[::-1]
        return found

    @cached_property
    def called(self) -> set[str]:
        """The built-in functions and the tables that it calls."""
        return {node.sign for node in self.walk() if type(node) is Call}

    @cached_property
    def is_arithmetic(self) -> bool:
        """Whether it calls nothing, and makes no choice."""
        return type(self) not in (Call, Apply, Logic) and all(a.is_arithmetic for a in self.args)

    @cached_property
    def has_bare_names(self) -> bool:
        return Bare in map(type, self.walk())

    @cached_property
    def with_units(self) -> list["Number | Computed"]:
        """The parts that bring a unit of their own."""
        parts = (node for node in self.walk() if isinstance(node, Number | Computed))
        return [node for node in parts if isinstance(node, Computed) or node.unit.text]

    @cached_property
    def certain_names(self) -> tuple[str, ...]:
        """The names that are needed whichever way the conditions fall."""
        found: dict[str, None] = {}
        stack: list[Expression] = [self]
        while stack:
            node = stack.pop()
            if type(node) is Name:
                found[node.sign] = None
            elif type(node) is Logic or (type(node) is Call and node.sign == "if"):
                stack.append(node.args[0])
            elif node.args and not is_call(node, "given"):
                stack += node.args[::-1]
        return tuple(found)

    @cached_property
    def checked(self) -> dict[Hashable, Kind]:
        """What the unit check has found it to be, by the kinds of its names."""
        return {}

    @cached_property
    def size(self) -> int:
        """How many parts it has, with those of the functions that it calls."""
        return 1 + sum(arg.size for arg in self.args)

    def mapped(self, change: Callable[["Expression"], "Expression"]) -> "Expression":
        """With `change` made to each argument. It is the same node if none changes."""
        if not self.args:
            return self
        args = [*map(change, self.args)]
        return self if all(map(operator.is_, args, self.args)) else self.rebuilt(args)

    def replaced(self, names: Mapping[str, "Expression"]) -> "Expression":
        if type(self) is Name:
            return names.get(self.sign, self)
        return self.mapped(lambda arg: arg.replaced(names))


class Name(Expression):
    """A name, in `sign`. Where it is that of a call's result, the call may name it `otherwise`."""

    otherwise = ""


class Number(Expression):
    """`sign` holds the digits as typed (`1.50`, `3/16`, `19'-7 1/2"`), `value` is in base units."""

    value: float
    unit: Unit

    def _hashable_content(self) -> tuple[Any, ...]:
        return (self.sign, self.unit.text)

    @property
    def in_feet_and_inches(self) -> bool:
        return "'" in self.sign


class Text(Expression):
    """Quoted text, in `sign`."""


class Truth(Expression):
    """`sign` is true or false."""


class Terms(Expression):
    """A sum. `sign` has a + or - for each term, the first always +."""


class Product(Expression):
    """`sign` has a * or / for each factor, the first always *."""


class Negative(Expression):
    """A leading minus."""


class Power(Expression):
    """Base and exponent."""


class Brackets(Expression):
    """Brackets that the author wrote."""


class Call(Expression):
    """The function or table named in `sign`."""


class Compare(Expression):
    """`sign` is <, <=, >, >=, == or !=."""


class Logic(Expression):
    """`sign` is `and` or `or`."""


class Not(Expression):
    """A condition reversed."""


class Items(Expression):
    """A list. A table's column knows what its `rows` are called."""

    rows: RowNames | None = None

    def rebuilt(self, args: Iterable[Expression]) -> Expression:
        node = Items(*args, place=self.place)
        node.rows = self.rows
        return node


class Parameter(Expression):
    """A function's parameter, or the variable of an integral, in `sign`."""

    has_parameters = True


class Body(Expression):
    """A formula in the parameters that `sign` lists.

    That of the author's function also has its name, and one of the unit that it is shown in.
    """

    has_functions = True

    @property
    def parameters(self) -> list[str]:
        return self.sign.split(",") if self.sign else []


class Apply(Expression):
    """A call of the author's own function, named in `sign`. Linking adds its Body, last.

    With no name it is a formula that is worked for each item, and it prints as that formula.
    """

    has_functions = True


class Bare(Expression):
    """A name as a plain number, in the unit of the second argument, for an empirical formula."""


class Worker(Protocol):
    """A numerical method. Its first value is the variable, and `kinks` are values of that."""

    @property
    def whole(self) -> Container[int]:
        """Which of its values it takes as whole lists, and not item by item."""

    def loading(self, given: Sequence[Any], system: str) -> Any:
        """Which loads are in it, from all its values but the first."""

    def kind(self, kinds: Sequence[Kind], system: str) -> Kind: ...

    def value(self, given: Sequence[Any], arithmetic: Arithmetic, system: str) -> Any: ...

    def kinks(self, given: Sequence[Any]) -> Iterable[Any]: ...

    def unit(self, system: str, near: Iterable[Unit]) -> Unit: ...


class Computed(Expression):
    """What its `worker` makes of its arguments. It has no written form, only the name in `sign`."""

    worker: Worker

    @property
    def itemwise_args(self) -> list[Expression]:
        return [arg for index, arg in enumerate(self.args) if index not in self.worker.whole]

    def rebuilt(self, args: Iterable[Expression]) -> Expression:
        node = Computed(*args, sign=self.sign, place=self.place)
        node.worker = self.worker
        return node


# `F[2]` is a call of this built-in.
INDEX = "[]"
# `q.W.up` is a call of this one, with the load and then each name as text.
SHARE = "."
# It ends the name of a built-in whose arguments are named.
BY_NAME = "="
OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


def number(typed: str, magnitude: float, unit: Unit = NO_UNIT, place: Place = NOWHERE) -> Number:
    node = Number(sign=typed, place=place)
    node.value, node.unit = magnitude * unit.factor, unit
    return node


def is_call(node: Expression, *functions: str) -> bool:
    return type(node) is Call and node.sign in functions


def calls_functions(node: Expression) -> bool:
    return any(type(part) is Apply for part in node.walk())


def is_named(node: Expression) -> bool:
    return type(node) is Call and node.sign.endswith(BY_NAME)


def unbracketed(node: Expression) -> Expression:
    while type(node) is Brackets:
        node = node.args[0]
    return node


def factors_of(node: Expression, sign: int = 1) -> Iterator[tuple[int, Expression]]:
    """The factors of a product, with 1 or -1 for above or below the bar.

    Brackets around numbers alone, as in `/ (2*pi)`, are opened.
    """
    for mark, factor in zip(node.sign, node.args, strict=True):
        side, inner = sign if mark == "*" else -sign, unbracketed(factor)
        if type(inner) is Product and not inner.names:
            yield from factors_of(inner, side)
        else:
            yield side, factor


def as_number(node: Expression) -> Number | None:
    """The number that `node` spells, if it is one, with or without a minus."""
    if type(node) is Negative and isinstance(node.args[0], Number):
        return node.args[0]
    return node if isinstance(node, Number) else None


def is_literal(node: Expression) -> bool:
    """Whether this is a value typed in, with nothing to work out."""
    if type(node) is Items or (node.has_loads and is_named(node)):
        return all(map(is_literal, node.args))
    return type(node) in (Number, Text, Truth) or as_number(node) is not None


def _spell(node: Expression) -> str:
    parts = [_spell(arg) for arg in node.typed_args]
    match node:
        case Apply() if not node.sign:
            return re.sub(r"#(\d+)", lambda match: parts[int(match[1])], _spell(node.args[-1]))
        case Body() | Bare():
            return parts[0]
        case Computed():
            return f"{node.sign}({parts[0]})"
        case Call() if node.sign == INDEX:
            return f"{parts[0]}[{parts[1]}]"
        case Call() if node.sign == SHARE:
            return ".".join([parts[0], *(name.sign for name in node.args[1:])])
        case Call() if is_named(node):
            pairs = zip(node.args[::2], parts[1::2], strict=True)
            inner = ", ".join(f"{name.sign} = {value}" for name, value in pairs)
            return f"{node.sign.removesuffix(BY_NAME)}({inner})"
        case Number() if node.unit.text and not node.in_feet_and_inches:
            unit = node.unit.text
            return f"{node.sign} [{unit}]" if unit[0] == "1" else f"{node.sign} {unit}"
        case Text():
            return f'"{node.sign}"'
        case Terms() | Product():
            rest = zip(node.sign[1:], parts[1:], strict=True)
            return parts[0] + "".join(f" {sign} {part}" for sign, part in rest)
        case Negative():
            return f"-{parts[0]}"
        case Power():
            return "^".join(parts)
        case Brackets() | Call() | Apply():
            return f"{node.sign}({', '.join(parts)})"
        case Compare() | Logic():
            return f" {node.sign} ".join(parts)
        case Not():
            return f"not {parts[0]}"
        case Items():
            return f"[{', '.join(parts)}]"
    return node.sign
