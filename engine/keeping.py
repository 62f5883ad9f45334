"""Work that one build leaves for the next, as from one save in the preview to another."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

_Work = TypeVar("_Work")


class Keeper:
    """It holds only what the last good build asked for."""

    def __init__(self) -> None:
        self.earlier: dict[Hashable, Any] = {}
        self.asked: dict[Hashable, Any] = {}

    @contextmanager
    def build(self) -> Iterator[None]:
        self.asked, token = {}, _keeper.set(self)
        try:
            yield
        finally:
            _keeper.reset(token)
        self.earlier = self.asked


_keeper: ContextVar[Keeper | None] = ContextVar("keeper", default=None)


def is_keeping() -> bool:
    return _keeper.get() is not None


def kept_while(slot: Hashable, holds: Callable[[_Work], bool], make: Callable[[], _Work]) -> _Work:
    """What `make` gave for this slot before, if it still `holds`. It must not be altered."""
    if (keeper := _keeper.get()) is None:
        return make()
    work: _Work | None = keeper.earlier.get(slot)
    if work is None or not holds(work):
        work = make()
    keeper.asked[slot] = work
    return work


def kept(slot: Hashable, inputs: object, make: Callable[[], _Work]) -> _Work:
    """The same, for work that follows from its slot and its inputs alone."""
    return kept_while(slot, lambda old: old[0] == inputs, lambda: (inputs, make()))[1]
