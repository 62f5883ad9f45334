"""The value of an expression, in base units."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from operator import neg
from typing import Any, Protocol

from ..errors import Refusal
from .builtins.catalogue import BUILTINS
from .builtins.declaration import Surroundings
from .expression import (
    Apply,
    Bare,
    Body,
    Brackets,
    Call,
    Compare,
    Computed,
    Expression,
    Items,
    Logic,
    Name,
    Negative,
    Number,
    Parameter,
    Power,
    Product,
    Terms,
    Text,
    Truth,
    unbracketed,
)
from .itemwise import each_item, itemwise
from .load_values import LoadValue, as_load, total_of
from .unit_rules import abridged, from_within


class Evaluating(Surroundings, Protocol):
    """What a formula asks of its Environment, which has the meanings."""

    item: int | None

    @property
    def may_be_far(self) -> bool: ...

    def value(self, name: str) -> Any: ...

    def parameter(self, name: str) -> Any: ...

    def picked(self, value: Any) -> Any: ...

    def compare(self, sign: str, left: Any, right: Any) -> Any: ...

    def divide(self, top: Any, bottom: Any, divisor: Expression) -> Any: ...

    def total(self, terms: Sequence[Any], formula: Expression) -> Any: ...

    def note_kinks(self, x: Any, kinks: Iterable[Any]) -> None: ...

    def at(self, values: Mapping[str, Any], pieces: list[Any] | None = None) -> "Evaluating": ...

    def items(self, length: int) -> Callable[[int], "Evaluating"]: ...


def evaluate(node: Expression, environment: Evaluating) -> Any:
    form = type(node)
    if form is Name:
        return environment.value(node.sign)
    if isinstance(node, Number):
        return node.value
    if form is Brackets:
        return evaluate(node.args[0], environment)
    if form is Parameter:
        return environment.parameter(node.sign)
    try:
        if environment.item is not None and form in (Call, Items, Apply):
            return _for_one_item(form, node, environment)
        return _operation(form, node, environment)
    except Refusal as refusal:
        raise _placed(refusal, node, environment) from None


def _placed(refusal: Refusal, node: Expression, environment: Evaluating) -> Refusal:
    cause = refusal.cause if refusal.place else f"{refusal.cause}, in {abridged(node, 80)}"
    if refusal.item is not None:
        cause = f"for {environment.kind_of(node).row(refusal.item)}, {cause}"
    return refusal.reworded(cause, refusal.place or node.place)


def _for_one_item(form: type, node: Expression, environment: Evaluating) -> Any:
    shared = form is Items or (form is Call and not BUILTINS[node.sign].itemwise_args(node))
    value = environment.whole(node) if shared else _operation(form, node, environment)
    return environment.picked(value)


def _operation(form: type, node: Expression, environment: Evaluating) -> Any:
    if form is Call:
        return BUILTINS[node.sign].evaluate(node, environment)
    if form is Logic:
        return _settled(node.sign == "or", node.args, environment)
    if form is Text or form is Truth:
        return node.sign if form is Text else node.sign == "true"
    if isinstance(node, Computed):
        return _computed(node, environment)
    values = [evaluate(arg, environment) for arg in node.typed_args]
    if form is Items:
        return tuple(values)
    if tuple in map(type, values):
        return itemwise(partial(_of_values, form, node, environment), values)
    return _of_values(form, node, environment, values)


def _computed(node: Computed, environment: Evaluating) -> Any:
    worker, arithmetic = node.worker, environment.arithmetic
    lists = {i: environment.whole(arg) for i, arg in enumerate(node.args) if i in worker.whole}

    def of_one(items: Sequence[Any]) -> Any:
        values = [lists.get(index, item) for index, item in enumerate(items)]
        environment.note_kinks(values[0], worker.kinks(values))
        return arithmetic.finite(worker.value(values, arithmetic, environment.system))

    others = (None if i in lists else evaluate(a, environment) for i, a in enumerate(node.args))
    return itemwise(of_one, [*others])


def _of_values(form: type, node: Expression, environment: Evaluating, values: Sequence[Any]) -> Any:
    arithmetic = environment.arithmetic
    if LoadValue in map(type, values) and form in (Product, Terms, Negative):
        return _of_loads(form, node, values, environment)
    if form is Product:
        result = values[0]
        for index in range(1, len(values)):
            if node.sign[index] == "*":
                result = result * values[index]
                continue
            if arithmetic.decide(values[index] == 0):
                factor = node.args[index]
                cause = f"division by zero: {abridged(unbracketed(factor), 80)} is zero"
                raise Refusal(cause, "Check that value, or guard it with if().", factor.place)
            result = environment.divide(result, values[index], node.args[index])
        return arithmetic.finite(result, environment.may_be_far)
    if form is Terms:
        terms = [v if sign == "+" else -v for sign, v in zip(node.sign, values, strict=True)]
        return arithmetic.finite(environment.total(terms, node), environment.may_be_far)
    if form is Power:
        return arithmetic.finite(arithmetic.power(*values), environment.may_be_far)
    if form is Compare:
        return environment.compare(node.sign, *values)
    if form is Apply:
        return _applied(node, values, environment)
    if form is Bare:
        return values[0] / values[1]
    return 0.0 - values[0] if form is Negative else values[0] ^ True


def _of_loads(form: type, node: Expression, values: Sequence[Any], environment: Evaluating) -> Any:
    arithmetic = environment.arithmetic
    if form is Product:
        index = [*map(type, values)].index(LoadValue)
        before, after = values[:index], values[index + 1 :]
        return values[index].scaled(
            lambda size: _of_values(form, node, environment, [*before, size, *after]), arithmetic
        )
    signed = zip(node.sign or "-", map(as_load, values), strict=True)
    return total_of([v if s == "+" else v.scaled(neg, arithmetic) for s, v in signed], arithmetic)


def _applied(call: Expression, values: Sequence[Any], environment: Evaluating) -> Any:
    body = call.args[-1]
    assert isinstance(body, Body)
    for function in body.args[1:]:
        evaluate(function, environment)
    try:
        return evaluate(
            body.args[0], environment.at(dict(zip(body.parameters, values, strict=True)))
        )
    except Refusal as refusal:
        raise from_within(call, refusal) from None


def _settled(settles: bool, parts: Sequence[Expression], environment: Evaluating) -> Any:
    """`and` and `or` stop at the first part that settles them, for each item."""
    for count, part in enumerate(parts, 1):
        environment.need(part.certain_names)
        value = evaluate(part, environment)
        if type(value) is tuple:
            return _settled_items(settles, value, parts[count:], environment)
        if environment.arithmetic.decide(value) == settles:
            return environment.as_long_as(settles, parts[count:])
    return not settles


def _settled_items(
    settles: bool, firsts: tuple[Any, ...], rest: Sequence[Expression], environment: Evaluating
) -> Any:
    decide, one = environment.arithmetic.decide, environment.items(len(firsts))
    return each_item(
        len(firsts),
        lambda i: settles if decide(firsts[i]) == settles else _settled(settles, rest, one(i)),
    )
