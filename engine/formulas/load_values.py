"""A load as one value: an unfactored share for each type, and its arithmetic."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, repeat
from typing import Any, NamedTuple

from ..errors import Refusal, listed
from ..spelling import did_you_mean
from ..topics import Code
from .arithmetic import FLOATS, Arithmetic

ALWAYS, AT_TIMES, EITHER_WAY = ACTS = ("always", "at times", "either way")
LEAST = "least"
# What follows a load's name: a type, then perhaps an alternative, then perhaps LEAST.
SharePath = tuple[str, ...]


class LoadType(str):
    """The name of a type, with the `known` types of the job's tables and how each acts."""

    known: Mapping[str, str]

    def __new__(cls, name: str, known: Mapping[str, str]) -> "LoadType":
        made = super().__new__(cls, name)
        made.known = known
        return made


def known_beside(name: str) -> Mapping[str, str]:
    return name.known if isinstance(name, LoadType) else {}


def acts(name: str) -> str:
    return known_beside(name).get(name, "")


def no_such_type(name: str) -> Refusal:
    known = known_beside(name)
    types = f"They have {listed(known)}." if known else "Name an edition with them under codes."
    cause = f"the load combinations have no type of load called {name}"
    mend = did_you_mean(name, known)
    return Refusal(cause, f"{mend} {types}".strip(), code=Code.UNKNOWN_NAME)


class Slot(NamedTuple):
    """A patterned share has two `end`s that come and go apart: 1 all that adds, -1 all that lifts.

    Alternatives that are not yet in a load have no `type`.
    """

    type: str = ""
    alternative: str = ""
    end: int = 0

    @property
    def path(self) -> SharePath:
        return tuple(filter(None, (self.type, self.alternative, LEAST * (self.end < 0))))


@dataclass(frozen=True)
class LoadValue:
    """A plain share that acts either way stays beside the alternatives of its type."""

    parts: tuple[tuple[Slot, Any], ...] = ()

    def mapped(self, change: Callable[[Any], Any]) -> "LoadValue":
        return LoadValue(tuple((slot, change(size)) for slot, size in self.parts))

    def alternatives(self, of: str) -> list[str]:
        names = (slot.alternative for slot, _ in self.parts if slot.type == of)
        return [*filter(None, dict.fromkeys(names))]

    @property
    def types(self) -> list[str]:
        """Those that are not zero."""
        return [*dict.fromkeys(slot.type for slot, size in self.parts if size)]

    @property
    def all_paths(self) -> list[SharePath]:
        slots = (s for s, _ in self.parts if s.alternative or not self.alternatives(s.type))
        return [*dict.fromkeys(slot.path for slot in slots)]

    @property
    def shares(self) -> dict[SharePath, float]:
        """Those that are not zero."""
        return {path: size for path in self.all_paths if (size := self.share(path))}

    def share(self, path: SharePath, arithmetic: Arithmetic = FLOATS) -> Any:
        typeless = any(not slot.type for slot, _ in self.parts)
        of, *rest = ("", *path) if typeless else path
        names = self.alternatives(of)
        chosen = rest[:-1] if (least := rest[-1:] == [LEAST]) else rest
        if not any(slot.type == of for slot, _ in self.parts):
            if not acts(of):
                raise no_such_type(of)
            return 0.0
        if chosen[1:] or (chosen[0] not in names if chosen else names and not least):
            forms = listed((".".join(filter(None, (of, name))) for name in names), "or")
            cause = f"has the alternatives {listed(names)}" if names else "has no alternatives"
            mend = f"Name one: {forms}." if names else f"Write {of} or {of}.{LEAST}."
            raise Refusal(f"{of or 'this'} {cause}", mend)
        ends = [self._ends(of, name, arithmetic) for name in chosen or names or [""]]
        if not least:
            return ends[0][0]
        lowest = ends[0][1] if acts(of) == ALWAYS else 0.0
        for _, low in ends:
            lowest = arithmetic.lesser(lowest, low)
        return lowest

    def _ends(self, of: str, alternative: str, arithmetic: Arithmetic) -> tuple[Any, Any]:
        """The share, and the least that it can be while it acts."""
        sizes = {s.end: size for s, size in self.parts if s[:2] == (of, alternative)}
        high, low = (sizes.get(end, sizes.get(0, 0.0)) for end in (1, -1))
        if not alternative:
            return high, arithmetic.lesser(low, -high) if acts(of) == EITHER_WAY else low
        plain, plain_low = self._ends(of, "", arithmetic)
        if acts(of) == EITHER_WAY:
            plain = arithmetic.where(high < 0, plain_low, -plain_low)
        return high + plain, low + plain_low

    def with_share(self, path: SharePath, size: float) -> "LoadValue":
        slot = next((s for s, _ in self.parts if s.path == path), Slot(path[0]))
        return load_of([*self.parts, (slot, size - self.share(path))])

    def scaled(self, change: Callable[[Any], Any], arithmetic: Arithmetic) -> "LoadValue":
        """A change of sign swaps the ends of a patterned share."""
        sizes = {slot: arithmetic.finite(change(size)) for slot, size in self.parts}

        def settled(slot: Slot) -> Any:
            choose = arithmetic.greater if slot.end > 0 else arithmetic.lesser
            return choose(sizes[slot], sizes[slot._replace(end=-slot.end)])

        return LoadValue(tuple((s, settled(s) if s.end else sizes[s]) for s in sizes))


def as_load(value: Any) -> LoadValue:
    """Where a load is wanted, a bare 0 is one with no shares."""
    return value if type(value) is LoadValue else LoadValue()


def load_of(parts: Iterable[tuple[Slot, Any]], arithmetic: Arithmetic = FLOATS) -> LoadValue:
    """With the sizes of one slot added up, and the types in the order of their table."""
    sizes: dict[Slot, list[Any]] = {}
    for slot, size in parts:
        sizes.setdefault(slot, []).append(size)
    has_alternatives, has_ends = any(s.alternative for s in sizes), any(s.end for s in sizes)
    for plain in [slot for slot in sizes if has_alternatives and not slot.alternative]:
        names = [*dict.fromkeys(s.alternative for s in sizes if s.type == plain.type)]
        if any(names) and acts(plain.type) in (ALWAYS, AT_TIMES):
            own = sizes.pop(plain)
            for name in filter(None, names):
                sizes.setdefault(plain._replace(alternative=name), []).extend(own)
    for plain in [s for s in sizes if has_ends and not s.end and s._replace(end=1) in sizes]:
        # Beside a patterned share, a plain one may come and go on its own too.
        whole = arithmetic.total(sizes.pop(plain))
        sizes[plain._replace(end=1)].append(arithmetic.greater(whole, 0.0))
        sizes[plain._replace(end=-1)].append(arithmetic.lesser(whole, 0.0))
    order = [*chain.from_iterable((*known_beside(slot.type), slot.type) for slot in sizes)]
    slots = sorted(sizes, key=lambda slot: order.index(slot.type))
    return LoadValue(tuple((s, arithmetic.finite(arithmetic.total(sizes[s]))) for s in slots))


def alternatives_of(loads: Iterable[LoadValue]) -> dict[str, list[str]]:
    """By type. Those of loads that act together are matched by name, so each must have them all."""
    found: dict[str, list[str]] = {}
    for load in loads:
        for of in dict.fromkeys(slot.type for slot, _ in load.parts if slot.alternative):
            own = load.alternatives(of)
            if {*own} != {*(first := found.setdefault(of, own))}:
                cause = f"the alternatives {f'of {of} ' * bool(of)}cannot be matched"
                every = ", ".join(f"{name} = ..." for name in dict.fromkeys([*first, *own]))
                mend = f"Give each the same names, with 0 where there is none: one_of({every})."
                raise Refusal(f"{cause}: {listed(first)} meet {listed(own)}", mend)
    return found


def total_of(terms: Sequence[Any], arithmetic: Arithmetic) -> Any:
    """Of numbers, or of loads."""
    if LoadValue not in map(type, terms):
        return arithmetic.finite(arithmetic.total(terms), may_be_far=True)
    alternatives_of(loads := [*map(as_load, terms)])
    return load_of((part for load in loads for part in load.parts), arithmetic)


def each_number(change: Callable[[Any], Any], value: Any) -> Any:
    """A value, a list or a load, with `change` made to all that it holds."""
    if type(value) is tuple:
        return tuple(map(each_number, repeat(change), value))
    return value.mapped(change) if type(value) is LoadValue else change(value)


def numbers_in(value: Any) -> list[Any]:
    """In the order in which `each_number` meets them."""
    found: list[Any] = []
    each_number(found.append, value)
    return found


def with_numbers(value: Any, numbers: Iterable[Any]) -> Any:
    each = iter(numbers)
    return each_number(lambda _: next(each), value)
