"""Lists are tuples. A single value serves every item."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ..errors import Refusal, listed


def length_of(values: Iterable[Any]) -> int | None:
    """The length that the lists among these share, or None if there is no list."""
    lengths = {len(value): None for value in values if type(value) is tuple}
    if len(lengths) > 1:
        cause = f"lists of {listed(f'{length:,}' for length in lengths)} items cannot be paired"
        raise Refusal(cause, "Give each the same number of items.")
    return next(iter(lengths), None)


def each_item(length: int, function: Callable[[int], Any]) -> tuple[Any, ...]:
    return _mapped(function, range(length))


def _mapped(function: Callable[[Any], Any], rows: Iterable[Any]) -> tuple[Any, ...]:
    items: list[Any] = []
    try:
        for row in rows:
            items.append(function(row))
    except Refusal as refusal:
        refusal.item = len(items)
        raise
    return tuple(items)


def pick(value: Any, index: int) -> Any:
    return value[index] if type(value) is tuple else value


def itemwise(function: Callable[[Sequence[Any]], Any], values: Sequence[Any]) -> Any:
    if tuple not in map(type, values):
        return function(values)
    length = length_of(values) or 0
    rows = zip(*[v if type(v) is tuple else [v] * length for v in values], strict=True)
    return _mapped(function, rows)
