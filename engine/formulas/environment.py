"""Where a formula finds the values of its names and its parameters."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

from ..errors import Refusal
from ..units.kinds import UNKNOWN, Kind
from .arithmetic import FLOATS, Arithmetic
from .builtins.catalogue import builtin_of
from .builtins.declaration import Builtin, Inapplicable
from .evaluation import evaluate
from .expression import (
    Body,
    Expression,
    Items,
    Name,
    Number,
    Parameter,
)
from .itemwise import itemwise, length_of, pick
from .symbolic import derivative
from .unit_check import kind_of

# The names of more rows take longer to compare than the formula does to check.
_ROWS_COMPARED = 500


class Environment:
    """Values by name. The solver's own kind fetches them from the graph as they are needed."""

    arithmetic: Arithmetic = FLOATS
    system = "us"
    may_be_far = True
    # Set where lists stand for one of their items.
    item: int | None = None
    _values_tried = 0

    def __init__(self, values: Mapping[str, Any], given: Collection[str] = ()) -> None:
        self.values, self.arguments = values, given

    def value(self, name: str) -> Any:
        if name not in self.values:
            raise Refusal(f"{name} is a name, where a value is needed", 'Text goes in "quotes".')
        if isinstance(value := self.values[name], Inapplicable):
            raise Inapplicable(value.reason)
        return value

    def need(self, names: Iterable[str]) -> None:
        """Word that these names are about to be used."""

    def given(self, name: str) -> bool:
        return name in self.arguments

    def kind(self, name: str) -> Kind:
        return UNKNOWN

    def kind_of(self, node: Expression) -> Kind:
        """A formula is checked once for names of the same kinds, unless values come into it."""
        if type(node) is Name:
            return self.kind(node.sign)
        if not node.args or node.has_functions:
            return kind_of(node, self)
        kinds = (*map(self.kind, node.names),)
        for kind in kinds:
            if kind.rows and len(kind.rows.names) > _ROWS_COMPARED:
                return kind_of(node, self)
        if found := node.checked.get(key := (self.system, kinds)):
            return found
        tried, found = self._values_tried, kind_of(node, self)
        if tried == self._values_tried:
            node.checked[key] = found
        return found

    def evaluate(self, node: Expression) -> Any:
        return evaluate(node, self)

    def apply(self, builtin: Builtin, values: Sequence[Any]) -> Any:
        result = builtin.value(self.arithmetic, values)
        return result if builtin.takes_whole else self.arithmetic.finite(result, self.may_be_far)

    def compare(self, sign: str, left: Any, right: Any) -> Any:
        return self.arithmetic.compare(sign, left, right)

    def divide(self, top: Any, bottom: Any, divisor: Expression) -> Any:
        return top / bottom

    def note_kinks(self, x: Any, kinks: Iterable[Any]) -> None:
        """Word that a formula in x has these kinks."""

    def picked(self, value: Any) -> Any:
        return value

    @property
    def of_all_items(self) -> "Environment":
        return self

    def total(self, terms: Sequence[Any], formula: Expression) -> Any:
        return self.arithmetic.total(terms)

    def whole(self, node: Expression) -> Any:
        """Its value with every item, even where others are worked one item at a time."""
        return evaluate(node, self)

    def try_value(self, node: Expression, within: "Environment | None" = None) -> Any:
        self._values_tried += not isinstance(node, Number) and (
            bool(node.names) or node.has_parameters
        )
        try:
            value = evaluate(node, within or self)
        except (Refusal, Inapplicable):
            return None
        return itemwise(lambda items: self.arithmetic.single(items[0]), [value])

    def parameter(self, name: str) -> Any:
        raise Refusal(f"{name} has no one value here")

    def parameter_kind(self, name: str) -> Kind:
        return UNKNOWN

    def varies(self, node: Expression) -> bool:
        return False

    def binding(self, kinds: Mapping[str, Kind], args: Mapping[str, Expression]) -> "Environment":
        return _Typed(self, kinds, args)

    def at(self, values: Mapping[str, Any], pieces: list[Any] | None = None) -> "Environment":
        """Within a Body, with these values for its parameters.

        `pieces` collects each decision taken, so that it changes wherever the formula has a kink.
        """
        return _Bound(self, values) if pieces is None else _Watched(self, values, pieces)

    def items(self, length: int) -> Callable[[int], "Environment"]:
        """For work that only some items may do, like a branch."""
        wholes: dict[int, Any] = {}
        return lambda index: _OneItem(self, index, length, wholes)

    def as_long_as(self, value: Any, skipped: Sequence[Expression]) -> Any:
        """One value for every item, if it stands in for a list that was not worked out."""
        for node in skipped if self.item is None and type(value) is not tuple else ():
            if self.kind_of(node).many:
                return (value,) * self._length(node)
        return value

    def _length(self, node: Expression) -> int:
        """That of a list, with as little of it worked out as can be."""
        builtin = builtin_of(node)
        parts = (
            builtin.itemwise_args(node)
            if builtin
            else ()
            if type(node) is Items
            else node.typed_args
        )
        inner = next((part for part in parts if self.kind_of(part).many), None)
        if inner is not None:
            return self._length(inner)
        self.need(node.certain_names)
        return len(evaluate(node, self))

    def derivative(self, body: Body, order: int) -> Expression | None:
        return derivative(body, order)


class _Within(Environment):
    """A view of another environment."""

    def __init__(self, outer: Environment) -> None:
        self.outer, self.arithmetic, self.system = outer, outer.arithmetic, outer.system

    @property
    def may_be_far(self) -> bool:  # type: ignore[override]
        return self.outer.may_be_far

    def value(self, name: str) -> Any:
        return self.outer.value(name)

    def need(self, names: Iterable[str]) -> None:
        self.outer.need(names)

    def given(self, name: str) -> bool:
        return self.outer.given(name)

    def try_value(self, node: Expression, within: Environment | None = None) -> Any:
        return self.outer.try_value(node, within or self)

    def kind(self, name: str) -> Kind:
        return self.outer.kind(name)

    def kind_of(self, node: Expression) -> Kind:
        return kind_of(node, self)

    def apply(self, builtin: Builtin, values: Sequence[Any]) -> Any:
        return self.outer.apply(builtin, values)

    def compare(self, sign: str, left: Any, right: Any) -> Any:
        return self.outer.compare(sign, left, right)

    def divide(self, top: Any, bottom: Any, divisor: Expression) -> Any:
        return self.outer.divide(top, bottom, divisor)

    def total(self, terms: Sequence[Any], formula: Expression) -> Any:
        return self.outer.total(terms, formula)

    def parameter(self, name: str) -> Any:
        return self.outer.parameter(name)

    def parameter_kind(self, name: str) -> Kind:
        return self.outer.parameter_kind(name)

    def varies(self, node: Expression) -> bool:
        return self.outer.varies(node)


class _Bound(_Within):
    def __init__(self, outer: Environment, values: Mapping[str, Any]) -> None:
        super().__init__(outer.outer if isinstance(outer, _OneItem) else outer)
        self.bound = values

    def parameter(self, name: str) -> Any:
        return self.bound[name] if name in self.bound else self.outer.parameter(name)


class _Watched(_Bound):
    def __init__(self, outer: Environment, values: Mapping[str, Any], pieces: list[Any]) -> None:
        super().__init__(outer, values)
        self.pieces = pieces

    def apply(self, builtin: Builtin, values: Sequence[Any]) -> Any:
        result = super().apply(builtin, values)
        single = self.arithmetic.single
        plain = [itemwise(lambda item: single(item[0]), [value]) for value in (*values, result)]
        self.pieces.append(builtin.piece(plain[:-1], plain[-1]))
        return result

    def compare(self, sign: str, left: Any, right: Any) -> Any:
        holds = super().compare(sign, left, right)
        self.pieces.append(self.arithmetic.single(holds))
        return holds

    def note_kinks(self, x: Any, kinks: Iterable[Any]) -> None:
        for kink in kinks:
            self.compare(">", x, kink)

    def divide(self, top: Any, bottom: Any, divisor: Expression) -> Any:
        if divisor.has_parameters:
            self.pieces.append(self.arithmetic.single(bottom > 0))
        return super().divide(top, bottom, divisor)

    def total(self, terms: Sequence[Any], formula: Expression) -> Any:
        """A narrow patch or spike lies about the place where some x - a changes its sign."""
        result = super().total(terms, formula)
        if formula.has_parameters:
            self.pieces.append(self.arithmetic.single(result > 0))
        return result


class _Typed(_Within):
    """For the unit check, which asks for a value only now and then."""

    def __init__(
        self, outer: Environment, kinds: Mapping[str, Kind], args: Mapping[str, Expression]
    ) -> None:
        super().__init__(outer)
        self.kinds, self.args = kinds, args

    def parameter_kind(self, name: str) -> Kind:
        return self.kinds[name] if name in self.kinds else self.outer.parameter_kind(name)

    def parameter(self, name: str) -> Any:
        if name in self.args:
            return self.outer.evaluate(self.args[name])
        return Environment.parameter(self, name) if name in self.kinds else super().parameter(name)

    def varies(self, node: Expression) -> bool:
        def does(part: Expression) -> bool:
            if part.sign not in self.args:
                return part.sign in self.kinds or self.outer.varies(part)
            arg = self.args[part.sign]
            return (
                self.outer.varies(arg) or self.outer.kind_of(arg).many > self.kinds[part.sign].many
            )

        return any(does(part) for part in node.walk() if type(part) is Parameter)


class _OneItem(_Within):
    def __init__(self, outer: Environment, item: int, length: int, wholes: dict[int, Any]) -> None:
        super().__init__(outer)
        self.item, self.length, self.wholes = item, length, wholes

    @property
    def of_all_items(self) -> Environment:
        return self.outer

    def picked(self, value: Any) -> Any:
        if type(value) is tuple and len(value) != self.length:
            length_of([(None,) * self.length, value])
        return pick(value, self.item or 0)

    def value(self, name: str) -> Any:
        return self.picked(self.outer.value(name))

    def parameter(self, name: str) -> Any:
        return self.picked(self.outer.parameter(name))

    def whole(self, node: Expression) -> Any:
        if id(node) not in self.wholes:
            self.wholes[id(node)] = self.outer.whole(node)
        return self.wholes[id(node)]


def constant(expression: Expression) -> tuple[Any, Kind]:
    """The value and kind of an expression that holds no names."""
    nothing = Environment({})
    nothing.may_be_far = False
    kind = kind_of(expression, nothing)
    return evaluate(expression, nothing), kind
