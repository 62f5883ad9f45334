"""A mapping whose values are each made when they are first asked for."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TypeVar

_Built = TypeVar("_Built")


class Lazy(Mapping[str, _Built]):
    def __init__(self, names: Iterable[str], make: Callable[[str], _Built]) -> None:
        self._makers = dict.fromkeys(names, make)
        self._made: dict[str, _Built] = {}

    def __getitem__(self, name: str) -> _Built:
        if name not in self._made:
            self._made[name] = self._makers[name](name)
        return self._made[name]

    def add(self, name: str, make: Callable[[], _Built]) -> None:
        self._makers[name] = lambda _: make()

    def __contains__(self, name: object) -> bool:
        return name in self._makers

    def __iter__(self) -> Iterator[str]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)
