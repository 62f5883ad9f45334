"""What a built-in function declares. The parser, the solver, the book and the docs all read it."""

import re
from collections.abc import Callable, Container, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Protocol

import sympy

from ...units.kinds import Kind
from ..arithmetic import Arithmetic
from ..expression import Body, Expression
from ..itemwise import each_item, length_of, pick
from ..unit_rules import Context

_MANY = 10**6
# A kink this near, as a share of the value, is one that a change of an input would run into.
NEAR_A_KINK = 0.02
# A list of more items than this is not written out within a formula.
MOST_WRITTEN_OUT = 8


class Inapplicable(Exception):
    """A step that has no value here, like blowout of an anchor far from any edge."""

    def __init__(self, reason: str) -> None:
        self.reason = reason


class Surroundings(Context, Protocol):
    """Where a call is worked out. Environment has the meanings."""

    arithmetic: Arithmetic

    def evaluate(self, node: Expression) -> Any: ...

    def whole(self, node: Expression) -> Any: ...

    def apply(self, builtin: "Builtin", values: Sequence[Any]) -> Any: ...

    def need(self, names: Iterable[str]) -> None: ...

    def given(self, name: str) -> bool: ...

    def at(self, values: Mapping[str, Any], pieces: list[Any] | None = None) -> "Surroundings": ...

    def items(self, length: int) -> Callable[[int], "Surroundings"]: ...

    def as_long_as(self, value: Any, skipped: Sequence[Expression]) -> Any: ...

    def derivative(self, body: Body, order: int) -> Expression | None: ...


class Builtin:
    """`signature` is like `round(x, places?)` or `min(x, ...)`. `example` is an expect line."""

    signature: str
    description: str
    example: str
    example_needs = ""
    # Other programs' names for it.
    also_called: tuple[str, ...] = ()
    # The marks that it prints as, in place of its name.
    brackets = ""
    # What a book says of it, if a checker would not find it in a code or on a calculator.
    legend = ""
    # Whether it has a derivative everywhere, which is then taken from `form`.
    smooth = False
    only_in_editions = False
    # Which arguments are lists as a whole. The others go item by item.
    takes_whole: Container[int] = ()
    gives_list = False
    # Its formula, if it is written in the language itself.
    written = ""

    @cached_property
    def name(self) -> str:
        return self.signature.partition("(")[0]

    @cached_property
    def parameters(self) -> list[str]:
        return re.findall(r"\w+", self.signature)[1:]

    @cached_property
    def arity(self) -> tuple[int, int]:
        """The least and the most arguments."""
        count = self.signature.count(",") + 1
        if "..." in self.signature:
            return count - 1, _MANY
        return count - self.signature.count("?"), count

    def itemwise_args(self, call: Expression) -> list[Expression]:
        return [arg for index, arg in enumerate(call.typed_args) if index not in self.takes_whole]

    def check(self, call: Expression, context: Context) -> Kind:
        kinds = [*map(context.kind_of, call.typed_args)]
        itemwise = (kind for index, kind in enumerate(kinds) if index not in self.takes_whole)
        return self.kind(call, kinds, context).like(itemwise)

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        """The unit rule, for one item of the arguments that go item by item."""
        raise NotImplementedError

    def evaluate(self, call: Expression, where: Surroundings) -> Any:
        whole = self.takes_whole
        values = [
            where.whole(arg) if index in whole else where.evaluate(arg)
            for index, arg in enumerate(call.typed_args)
        ]
        if tuple not in map(type, values):
            return self.result(call, values, where)
        length = length_of(value for index, value in enumerate(values) if index not in whole)
        if length is None:
            return self.result(call, values, where)
        return each_item(
            length,
            lambda item: self.result(
                call, [v if i in whole else pick(v, item) for i, v in enumerate(values)], where
            ),
        )

    def result(self, call: Expression, values: Sequence[Any], where: Surroundings) -> Any:
        return where.apply(self, values)

    def value(self, arithmetic: Arithmetic, values: Sequence[Any]) -> Any:
        """On floats and arrays alike, so it decides and chooses only through `arithmetic`."""
        raise NotImplementedError

    def form(self, args: Sequence[Any]) -> Any:
        """As sympy has it. A list is a Tuple."""
        return sympy.Function(self.name)(*args)

    def inverse(self, result: Expression) -> list[Expression]:
        """The arguments that might give `result`."""
        return []

    def roughness(self, values: Sequence[Any], result: Any) -> str:
        """kink or step, where a derivative at these values does not tell all."""
        return ""

    def piece(self, values: Sequence[Any], result: Any) -> Hashable:
        """Something that changes wherever it has a kink or a jump."""
        return None

    def opened(self, call: Expression, where: Surroundings) -> Expression | None:
        """A formula that a checker can redo, and that is the same for these values."""
        return None

    def item(self, call: Expression, index: int, where: Surroundings) -> Expression | None:
        """The same, for one item of the list that it gives."""
        return None


def is_near(left: float, right: float) -> bool:
    return abs(left - right) <= NEAR_A_KINK * min(abs(left), abs(right))
