"""Functions of a list."""

from collections.abc import Container, Hashable, Sequence
from functools import lru_cache, partial
from itertools import accumulate, chain, pairwise
from typing import Any

import sympy

from ... import limits
from ...errors import Refusal, listed
from ...units.figures import digits
from ...units.kinds import NUMBER, Kind
from ..arithmetic import FLOATS, Arithmetic
from ..building import interpolation, item_of, signed_sum
from ..expression import INDEX, Expression, number
from ..itemwise import length_of
from ..load_values import total_of
from ..unit_rules import (
    Context,
    alike,
    from_within,
    require_addable,
    require_list,
    require_number,
    require_numbers,
    require_plain,
    wrong_kind,
)
from .declaration import MOST_WRITTEN_OUT, Builtin, Surroundings, is_near


class OfList(Builtin):
    takes_whole: Container[int] = (0,)

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        return require_list(call.args[0], kinds[0], context)


class Index(OfList):
    signature = "list[n]"
    description = "An item, counted from 1"
    example = "[4 in, 6 in][2] = 6 in"
    name, arity = INDEX, (2, 2)

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        require_plain(call.args[1], kinds[1], context, "an index")
        return super().kind(call, kinds, context)

    def value(self, arithmetic: Arithmetic, values: Sequence[Any]) -> Any:
        items, index = values[0], arithmetic.single(arithmetic.snapped(values[1]))
        if index % 1 or not 1 <= index <= len(items):
            span = f"The first is [1], and the last [{len(items)}]." if items else "It is empty."
            raise Refusal(f"the list has no item {digits(index)}", span)
        return items[int(index) - 1]

    def form(self, args: Sequence[Any]) -> Any:
        if isinstance(args[0], sympy.Tuple) and args[1].is_Integer:
            return args[0][args[1] - 1]
        return sympy.Function("item")(*args)

    def piece(self, values: Sequence[Any], result: Any) -> Hashable:
        return float(values[1])


class Count(OfList):
    signature = "count(list)"
    description = "How many items it has"
    example = "count([4 in, 6 in]) = 2"
    legend = "count is the number of items in a list."

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        super().kind(call, kinds, context)
        return NUMBER

    def value(self, arithmetic: Arithmetic, values: Sequence[Any]) -> Any:
        return len(values[0]) * 1.0


class First(OfList):
    signature = "first(list)"
    description = "Its first item"
    example = "first([4 in, 6 in]) = 4 in"
    index = 0

    def value(self, arithmetic: Arithmetic, values: Sequence[Any]) -> Any:
        if not values[0]:
            raise Refusal(f"an empty list has no {self.name} value")
        return values[0][self.index]


class Last(First):
    signature = "last(list)"
    description = "Its last item"
    example = "last([4 in, 6 in]) = 6 in"
    index = -1


class Cumsum(OfList):
    signature = "cumsum(list)"
    description = "A list of the running sums"
    example = "cumsum([4 in, 6 in])[2] = 10 in"
    legend = (
        "For item i, a sum over j ≤ i adds the items up to it, and over j ≥ i those from it on."
    )
    gives_list = True

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        (each,) = require_addable(call, [super().kind(call, kinds, context)], context)
        return each.listed(kinds[0].rows)

    def value(self, arithmetic: Arithmetic, values: Sequence[Any]) -> Any:
        return tuple(accumulate(values[0], lambda *pair: total_of(pair, arithmetic)))

    def item(self, call: Expression, index: int, where: Surroundings) -> Expression | None:
        terms = [
            ("+", item_of(call.args[0], i)) for i in range(index + 1) if index < MOST_WRITTEN_OUT
        ]
        return signed_sum(terms) if terms else None


class Reverse(OfList):
    signature = "reverse(list)"
    description = "The list from its last item to its first"
    example = "reverse([4 in, 6 in])[1] = 6 in"
    gives_list = True

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        rows = kinds[0].rows and kinds[0].rows._replace(names=kinds[0].rows.names[::-1])
        return super().kind(call, kinds, context).listed(rows)

    def value(self, arithmetic: Arithmetic, values: Sequence[Any]) -> Any:
        return values[0][::-1]

    def item(self, call: Expression, index: int, where: Surroundings) -> Expression | None:
        return item_of(call.args[0], len(where.evaluate(call.args[0])) - 1 - index)


class Range(Builtin):
    signature = "range(from, to)"
    description = "A list of the whole numbers from one to the other, with both"
    example = "range(3, 5)[3] = 5"
    legend = "range lists the whole numbers from one to the other."
    takes_whole = (0, 1)
    gives_list = True

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        for arg, kind in zip(call.args, kinds, strict=True):
            if kind.many:
                raise wrong_kind(arg, kind, "one number", context)
            require_plain(arg, kind, context, "an end of a range")
        return NUMBER.listed()

    def value(self, arithmetic: Arithmetic, values: Sequence[Any]) -> Any:
        low, high = (arithmetic.single(arithmetic.snapped(end)) for end in values)
        if low % 1 or high % 1:
            raise Refusal("a range has whole numbers as its ends", "Scale it: 0.5*range(1, 4).")
        if high < low:
            raise Refusal("the range runs backwards", "Put the lower end first, and use reverse.")
        if high - low >= limits.LIST_ITEMS:
            raise Refusal(f"the list is past the limit of {limits.LIST_ITEMS:,} items")
        return tuple(map(float, range(int(low), int(high) + 1)))

    def item(self, call: Expression, index: int, where: Surroundings) -> Expression | None:
        return signed_sum([("+", call.args[0]), ("+", number(str(index), index))])

    def piece(self, values: Sequence[Any], result: Any) -> Hashable:
        return tuple(values)


class WorstRows(Builtin):
    signature = "worst_rows(list, ...)"
    description = (
        "The numbers of the rows that may govern a check that worsens with each list. A row is left"
        " out if another is as great in them all"
    )
    legend = "worst_rows lists the rows that no other row exceeds in every one of its lists."
    only_in_editions = True
    takes_whole = range(limits.STATEMENT_TOKENS)
    gives_list = True

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        for arg, kind in zip(call.args, kinds, strict=True):
            require_number(arg, require_list(arg, kind, context), context)
        rows = NUMBER.like(kinds).rows
        if rows and (numbers := context.try_value(call)):
            names = tuple(rows.names[round(number) - 1] for number in numbers)
            return NUMBER.listed(rows._replace(names=names))
        return NUMBER.listed()

    def value(self, arithmetic: Arithmetic, values: Sequence[Any]) -> Any:
        length_of(values)
        is_plain = arithmetic is FLOATS and {*map(type, chain(*values))} == {float}
        return (_known_worst if is_plain else _worst)(arithmetic, *values)

    def piece(self, values: Sequence[Any], result: Any) -> Hashable:
        return tuple(result)


def _worst(arithmetic: Arithmetic, *lists: Any) -> tuple[float, ...]:
    rows, at_least = [*zip(*lists, strict=True)], partial(arithmetic.compare, ">=")

    def covers(one: int, other: int) -> bool:
        return all(map(arithmetic.decide, map(at_least, rows[one], rows[other])))

    worst: list[int] = []
    for index in range(len(rows)):
        if not any(covers(other, index) for other in worst):
            worst = [*(other for other in worst if not covers(index, other)), index]
    return tuple(index + 1.0 for index in worst)


# The unit check and the book each ask again.
_known_worst = lru_cache(maxsize=1024)(_worst)


class Twice(OfList):
    signature = "twice(list)"
    description = "The list with each item twice over, so that a row can be checked in two ways"
    legend = "twice repeats each item of a list."
    only_in_editions = True
    gives_list = True

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        item, rows = super().kind(call, kinds, context), kinds[0].rows
        return item.listed(rows and rows._replace(names=_each_twice(rows.names)))

    def value(self, arithmetic: Arithmetic, values: Sequence[Any]) -> Any:
        return _each_twice(values[0])

    def item(self, call: Expression, index: int, where: Surroundings) -> Expression | None:
        return item_of(call.args[0], index // 2)


def _each_twice(items: Sequence[Any]) -> tuple[Any, ...]:
    return tuple(item for item in items for _ in range(2))


class Lookup(Builtin):
    signature = "lookup(key, keys, values)"
    description = "The value beside the key. A key that is missing or stands twice is refused"
    example = 'lookup("#5", ["#4", "#5"], [0.20 in^2, 0.31 in^2]) = 0.31 in^2'
    also_called: tuple[str, ...] = ("vlookup", "xlookup")
    takes_whole = (1, 2)

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        keys, values = (require_list(call.args[i], kinds[i], context) for i in (1, 2))
        alike(call.args[:2], [kinds[0].item, keys], "compare", context)
        return values

    def position(self, arithmetic: Arithmetic, values: Sequence[Any]) -> int:
        key, keys = values[:2]
        length_of(values[1:])
        if isinstance(key, str):
            found = _positions(keys).get(key.strip().casefold(), [])
        else:
            same = (arithmetic.decide(arithmetic.compare("==", key, other)) for other in keys)
            found = [index for index, matches in enumerate(same) if matches]
        named = f'the key "{key}"' if isinstance(key, str) else "the key"
        if found[1:]:
            items = listed(str(index + 1) for index in found[:9])
            raise Refusal(f"{named} stands more than once, as items {items}", "Make them differ.")
        if not found:
            few = isinstance(key, str) and len(keys) < _MOST_LISTED
            mend = f"They are {listed(keys)}." if few else "Between numbers, use interp."
            raise Refusal(
                f"{named} is missing from the keys",
                "" if not few and isinstance(key, str) else mend,
            )
        return found[0]

    def value(self, arithmetic: Arithmetic, values: Sequence[Any]) -> Any:
        return values[2][self.position(arithmetic, values)]

    def opened(self, call: Expression, where: Surroundings) -> Expression | None:
        return item_of(call.args[2], self.position(FLOATS, [*map(where.evaluate, call.args)]))


_MOST_LISTED = 25
# The last keys asked for: a list of keys looks each one up in the same list.
_indexed: list[tuple[Sequence[str], dict[str, list[int]]]] = [((), {})]


def _positions(keys: Sequence[str]) -> dict[str, list[int]]:
    known, positions = _indexed[0]
    if known is not keys:
        positions = {}
        for index, key in enumerate(keys):
            positions.setdefault(key.strip().casefold(), []).append(index)
        _indexed[0] = keys, positions
    return positions


class Interp(Lookup):
    signature = "interp(x, xs, ys)"
    description = "Linear interpolation. The xs rise or fall, and x outside them is refused"
    example = "interp(0.468, [0.4, 0.5], [1.9, 1.8]) = 1.832"
    also_called = ("linterp", "interpolate")

    def kind(self, call: Expression, kinds: Sequence[Kind], context: Context) -> Kind:
        require_numbers(call, kinds, context)
        return super().kind(call, kinds, context)

    def position(self, arithmetic: Arithmetic, values: Sequence[Any]) -> int:
        """That of the first of the two points used."""
        (x, xs), decide = values[:2], arithmetic.decide
        if (length_of(values[1:]) or 0) < 2:
            raise Refusal("interp needs at least two points")
        sign = "<" if decide(xs[0] < xs[-1]) else ">"
        if not all(decide(arithmetic.compare(sign, *pair)) for pair in pairwise(xs)):
            raise Refusal("the xs must all rise or all fall", "Put the points in order, each once.")
        if decide(arithmetic.compare(sign, x, xs[0]) | arithmetic.compare(sign, xs[-1], x)):
            mend = "Add a point, or hold x within them with bounded(x, low, high)."
            raise Refusal("x is outside the points, and interp does not extrapolate", mend)
        return sum(decide(arithmetic.compare(f"{sign}=", inner, x)) for inner in xs[1:-1])

    def value(self, arithmetic: Arithmetic, values: Sequence[Any]) -> Any:
        (x, xs, ys), i = values, self.position(arithmetic, values)
        return arithmetic.total([ys[i], (x - xs[i]) / (xs[i + 1] - xs[i]) * (ys[i + 1] - ys[i])])

    def roughness(self, values: Sequence[Any], result: Any) -> str:
        return "kink" if any(is_near(values[0], x) for x in values[1]) else ""

    def piece(self, values: Sequence[Any], result: Any) -> Hashable:
        return self.position(FLOATS, values)

    def opened(self, call: Expression, where: Surroundings) -> Expression | None:
        first = self.position(FLOATS, [*map(where.evaluate, call.args)])
        xs, ys = ([item_of(items, first + i) for i in (0, 1)] for items in call.args[1:])
        return interpolation(call.args[0], xs, ys)


class Written(OfList):
    """It is written in the language. The parser gives each call its Body."""

    takes_whole = (0, 1)

    def check(self, call: Expression, context: Context) -> Kind:
        kinds = [*map(context.kind_of, call.typed_args)]
        require_numbers(call, kinds, context)
        require_list(call.args[0], kinds[0], context)
        args = dict(zip(self.parameters, call.typed_args, strict=True))
        try:
            inside = context.binding(dict(zip(self.parameters, kinds, strict=True)), args)
            return inside.kind_of(call.args[-1].args[0])
        except Refusal as refusal:
            raise from_within(call, refusal) from None

    def result(self, call: Expression, values: Sequence[Any], where: Surroundings) -> Any:
        inside = where.at(dict(zip(self.parameters, values, strict=True)))
        return inside.evaluate(call.args[-1].args[0])


class SumMin(Written):
    signature = "sum_min(list, cap)"
    written = "sum(if(list < cap, list, cap))"
    description = "The sum of the items, each held to the cap"
    example = "sum_min([4 in, 9 in], 6 in) = 10 in"


class Centroid(Written):
    signature = "centroid(spacings)"
    written = "sum(cumsum(spacings)) / (count(spacings) + 1)"
    description = "For points in a line, the distance from the first to their centre"
    example = "centroid([4 in, 7 in]) = 5 in"
    legend = "centroid(spacings) is the distance from the first point to the points' centre."


class SumSqOffsets(Written):
    signature = "sum_sq_offsets(spacings)"
    written = "centroid(spacings)^2 + sum((cumsum(spacings) - centroid(spacings))^2)"
    description = "The sum of their squared distances from that centre"
    example = "sum_sq_offsets([4 in, 7 in]) = 62 in^2"
    legend = "sum_sq_offsets(spacings) adds the squared distances from the centre."


LISTS = (
    *(Index(), Count(), First(), Last(), Cumsum(), Reverse(), Range(), Lookup(), Interp()),
    *(SumMin(), Centroid(), SumSqOffsets(), WorstRows(), Twice()),
)
