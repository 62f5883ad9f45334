"""The one walk up a dependency graph. It uses no recursion, and visits each value once."""

from collections.abc import Callable, Container, Hashable, Iterable, Iterator
from typing import TypeVar

_Item = TypeVar("_Item", bound=Hashable)


def in_dependency_order(
    starts: Iterable[_Item], uses: Callable[[_Item], Iterable[_Item]], done: Container[_Item] = ()
) -> list[_Item]:
    """`starts` and all that they use, each after what it uses, leaving out what is `done`."""
    order: list[_Item] = []
    seen: set[_Item] = set()
    path: list[tuple[_Item, Iterator[_Item]]] = []
    waiting = iter([*starts])
    while True:
        for item in waiting:
            if item not in seen and item not in done:
                seen.add(item)
                path.append((item, waiting))
                waiting = iter(uses(item))
                break
        else:
            if not path:
                return order
            item, waiting = path.pop()
            order.append(item)
